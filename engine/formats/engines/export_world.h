/* An engine's set for a world, which is made tile by tile on a grid that the engine takes. */
#pragma once

#include "engine/base/path.h"
#include "engine/formats/engines/exporter.h"
#include "engine/formats/worlds/world_output.h"

typedef struct WorldSet {
  World *world;
  Target target;
  Path folder, name, notes_path;
  bool has_range;
  double range[2];
  char notes[EXPORT_NOTES_SIZE]; /* Empty until all tiles are written, and in all processes but the one that leads. */
  ExportSet common;              /* What the set of each tile starts as. */
  Key contents;                  /* Of the layers, data and water that every tile must have. */
} WorldSet;

/* Fills `set`, and an output for world_write that it must outlive. The world has the order's size already. It fails for
 * one that is too large for the engine. It calls World.refine. */
bool export_world_plan(Run *run, const ExportOrder *order, World *world, WorldSet *set, WorldOutput *output);
