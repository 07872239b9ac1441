/* Something that is written from a world, tile by tile: the files of a world:save, or an engine's set. */
#pragma once

#include "engine/formats/io/safe_output.h"
#include "engine/formats/model/map_part.h"
#include "engine/formats/worlds/world_survey.h"

typedef struct WorldTile {
  MapPart part; /* Its range is the survey's. */
  WorldArea area;
  int x, z;
  bool is_sample; /* It is a small piece from anywhere, which is written only to weigh it, and is never put in place. */
} WorldTile;

typedef struct WorldOutput WorldOutput;
struct WorldOutput {
  const char *path; /* The record of finished tiles is named after it, and lies beside it. */
  Grid grid;        /* From world_grid. Outputs with the same grid and tiling share the work. */
  Tiling tiling;
  Key key; /* Of all that decides the files' bytes, beside the world. */

  bool (*add_tile)(const WorldOutput *output, const WorldSurvey *survey, Batch *batch, WorldTile tile);

  /* Once all tiles are there: adds what describes the whole. May be NULL. */
  bool (*finish)(const WorldOutput *output, const WorldSurvey *survey, Batch *batch);
  void *job;
};

static inline WorldArea world_output_area(const WorldOutput *output, int x, int z) {
  MapPart whole = {.cols = output->grid.cols, .rows = output->grid.rows};
  MapPart part = map_part_cut(&whole, output->tiling, x, z);
  return (WorldArea){part.col, part.row, part.cols, part.rows};
}

/* Puts the `range` that the user gave on a tile, and warns if that clips it. With NULL, it fails if the heights do not
 * fit the survey's range, and the error ends in `advice`. `name` is for the warning. */
bool world_tile_set_range(Run *run, WorldTile *tile, const double *range, const char *name, const char *advice);
