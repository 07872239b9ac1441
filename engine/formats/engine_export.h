/* The sets of files that `scarp build --for` writes for other engines. Each has its file in engines/. */
#pragma once

#include "engine/map/map.h"

typedef enum Target { TARGET_UNITY, TARGET_UNREAL, TARGET_GODOT, TARGET_TERRAIN3D, TARGET_BLENDER } Target;

/* By Target, ending in NULL. */
extern const char *const target_names[];

typedef struct ExportOrder {
  Target target;
  const char *folder; /* It is made if need be. */
  const char *name;   /* The files' names start with it. */
  int size; /* The target's grid is the one nearest to this or, for 0, one at least as fine as the land's own. */
  const double *range; /* What black and white stand for, if its heights are whole numbers. NULL for the land's own. */
} ExportOrder;

/* Resamples the map to that grid, and writes the set. Returns the text of the numbers to type into the import dialog,
 * which the caller releases with memory_release. */
char *engine_export_write(Run *run, const ExportOrder *order, const Map *map);
