/* What a map carries, in an engine's set: objects and lines as tables, water and bridges as meshes, and the water and
 * the data as pictures. A map that carries nothing adds no file and no note. */
#pragma once

#include "engine/formats/engines/export_set.h"
#include "engine/formats/model/frame.h"

/* Finds the range of each kind of data. Whether it fails or not, export_level_end must follow. */
bool export_level_start(ExportSet *set);
void export_level_end(ExportSet *set);

/* For each tile of the ground, on the same samples as its color map. */
bool export_level_add_pictures(ExportSet *set, const MapPart *tile);

/* How an engine takes a level. */
typedef struct LevelRules {
  Frame frame;       /* But for its scale and origin, which are the set's. */
  const char *axes;  /* The same, in words. */
  bool numbers_rows; /* See CsvTable. */

  /* NULL if the ground's own file holds the water and the bridges. Its importer gives `frame` from `mesh_axes`. */
  const Format *mesh_format;
  Direction mesh_axes[3];
} LevelRules;

/* For a map: once, after the ground. */
bool export_level_add(ExportSet *set, const LevelRules *rules);

/* What belongs to one tile of a world, and to no other. */
typedef struct TileLevel {
  const Map *listed;  /* Carries its objects and lines. */
  const Map *bridged; /* Carries its bridges. */
  MapPart water;
} TileLevel;

/* Adds only the files that would not be empty. */
bool export_level_add_tile(ExportSet *set, const LevelRules *rules, const TileLevel *level);

/* Notes the files that tiles may have. */
bool export_level_describe_tiles(ExportSet *set, const LevelRules *rules);
