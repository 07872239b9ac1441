/* What Scarp knows about one engine's importer. Each has one file here, and one line in engine_export.c. */
#pragma once

#include "engine/formats/engine_export.h"
#include "engine/formats/engines/export_level.h"

/* How an engine takes a world. */
typedef struct WorldRules {
  /* Changes the world's grid to one that the engine takes: the nearest, or else one that is as fine. It sets the set's
   * tiling, scale and origin. */
  void (*plan)(ExportSet *set, Grid *grid, bool nearest);

  /* Adds the files of a tile's ground. */
  bool (*add_tile)(ExportSet *set, const MapPart *tile);

  /* Notes how to import all tiles. To list the files it adds them for `sample`, and they are thrown away. */
  bool (*describe)(ExportSet *set, const MapPart *sample);

  int most_side;     /* Of a world. 0 if the engine has no limit, */
  const char *limit; /* and else its cause. */
} WorldRules;

typedef struct Exporter {
  /* A grid that the engine takes, over the ground of `grid`, as export_resample wants it. `size` is 0, or the
   * number of samples that the user wants on the longer side. */
  Grid (*fit)(const Grid *grid, int size);

  /* Adds the files of the ground, which are its heights, its surface and export_level_add_pictures, and notes how to
   * import them. */
  bool (*add_ground)(ExportSet *set);

  const LevelRules *level;
  const WorldRules *world;
  Naming naming;
  bool has_range;   /* Its heights are whole numbers. */
  bool colors_only; /* It has no use for layers. */
} Exporter;

extern const LevelRules godot_level; /* For both of its plugins. */

extern const Exporter unity_exporter, unreal_exporter, godot_exporter, terrain3d_exporter, blender_exporter;

const Exporter *exporter_of(Target target);

/* The range that the user gave, or NULL. An engine that has no use for one gets NULL, with a warning. */
const double *exporter_take_range(Run *run, Target target, const double *range);

/* The map with the surface that the engine needs. The caller releases it. */
const Map *exporter_cover(Run *run, const Exporter *exporter, const Map *map);
