/* Finding a grid that an engine takes. In all of these, `size` is the number of samples that
 * the user wants on the longer side, and the nearest grid is chosen. If it is 0, the grid is at least as fine as the
 * map's. A grid that the engine takes already is kept. */
#pragma once

#include "engine/formats/model/map_part.h"

enum { EXPORT_TILE_CELLS = 4096, EXPORT_WORLD_TILE_CELLS = 2048 };

/* For terrains of 2^n + 1 samples a side, from `least`, whose cells may be oblong. Beyond EXPORT_TILE_CELLS, each side
 * is a whole number of those. */
Grid export_grid_of_powers(const Grid *grid, int size, int least);

/* The terrains that make up such a grid. */
Tiling export_grid_tiling(const Grid *grid);

/* A terrain of square cells, which is made of square blocks. */
typedef struct Blocks {
  const int *sizes; /* Rising, and ending in 0. A side has size x count + shared samples. */
  int most;         /* Along a side, before the next size is used. The last size has no such limit. */
  int shared;       /* 1 if neighbors share their edge, or else 0. */
  bool (*takes)(int cols, int rows);
} Blocks;

/* Whole blocks seldom have just the shape of the ground. The grid then reaches a little beyond its east or south edge,
 * so that the land is neither cut nor stretched. */
Grid export_grid_of_blocks(const Grid *grid, int size, const Blocks *blocks);

/* The part of `fitted` that lies on the ground of `grid`. The two have the same north-west corner. */
Grid export_grid_land(const Grid *grid, const Grid *fitted);

/* The rest is for worlds, which are made on the grid and not resampled. */

/* The number of blocks that come `nearest` to a length, or else that cover it. At least 1. */
int export_grid_count_blocks(int length, int block, bool nearest);

/* Changes the grid to whole terrains of 2^n + 1 samples a side, from `least`, which share their edges. */
Tiling export_grid_tile_by_powers(Grid *grid, bool nearest, int least);

/* The samples that square cells need on the ground's shorter side, with `longer` on the other. */
int export_grid_shorter_side(const Grid *grid, int longer);

/* Square cells, with at least those samples on the shorter side. The center and the longer extent stay as they are,
 * since the steps of `refine` measure by them. So the grid reaches equally far beyond two opposite edges. */
Grid export_grid_around(const Grid *grid, int longer, int shorter);
