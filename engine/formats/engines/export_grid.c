#include "engine/formats/engines/export_grid.h"

#include <stdlib.h>

#define ROUNDING 1e-9      /* Lengths that differ by less than this share are the same. */
#define FILLER_WEIGHT 10.0 /* 1% less ground beyond the land is worth this many percent more samples. */

static int next_power_side(int side) { return side - 1 < EXPORT_TILE_CELLS ? 2 * side - 1 : side + EXPORT_TILE_CELLS; }

static int power_side(int samples, bool nearest, int least) {
  int below = least, above = least;
  while (above < samples) {
    below = above;
    above = next_power_side(above);
  }
  return nearest && samples - below < above - samples ? below : above;
}

Grid export_grid_of_powers(const Grid *grid, int size, int least) {
  Grid fitted = size ? grid_with_side(*grid, size) : *grid;
  int side = power_side(int_max(fitted.cols, fitted.rows), size != 0, least);
  int least_side = int_min(side, EXPORT_TILE_CELLS + 1);
  fitted.cols = power_side(fitted.cols, size != 0, least_side);
  fitted.rows = power_side(fitted.rows, size != 0, least_side);
  return fitted;
}

Tiling export_grid_tiling(const Grid *grid) {
  return (Tiling){int_max((grid->cols - 1) / EXPORT_TILE_CELLS, 1), int_max((grid->rows - 1) / EXPORT_TILE_CELLS, 1),
                  1};
}

/* `extent`, unless the cells reach beyond it. */
static double reach(double extent, int samples, double spacing) {
  double covered = (samples - 1) * spacing;
  return covered > extent * (1 + ROUNDING) ? covered : extent;
}

/* The smallest square cells that cover the ground with these samples on its longer and its shorter side. */
static Grid cover(const Grid *grid, int longer, int shorter) {
  bool wide = grid->extent_x >= grid->extent_z;
  Grid fitted = *grid;
  fitted.cols = wide ? longer : shorter;
  fitted.rows = wide ? shorter : longer;
  double spacing = fmax(grid_spacing_x(&fitted), grid_spacing_z(&fitted));
  fitted.extent_x = reach(grid->extent_x, fitted.cols, spacing);
  fitted.extent_z = reach(grid->extent_z, fitted.rows, spacing);
  fitted.center_x += (fitted.extent_x - grid->extent_x) / 2;
  fitted.center_z += (fitted.extent_z - grid->extent_z) / 2;
  return fitted;
}

/* Lower is better, and infinite for a grid that will not do. */
static double cost_of(const Grid *grid, int size, const Grid *fitted) {
  double filler = 1 - grid->extent_x / fitted->extent_x * (grid->extent_z / fitted->extent_z);
  if (size) return abs(int_max(fitted->cols, fitted->rows) - size) + filler;
  double finest = fmin(grid_spacing_x(grid), grid_spacing_z(grid));
  if (grid_spacing_x(fitted) > finest * (1 + ROUNDING)) return INFINITY;
  return (double)grid_count(fitted) * (1 + FILLER_WEIGHT * filler);
}

typedef struct Search {
  const Grid *grid;
  int size;
  const Blocks *blocks;
  Grid best;
  double cost;
} Search;

static void try_shorter_sides(Search *search, int block, int longer) {
  for (int shorter = block + search->blocks->shared; shorter <= longer; shorter += block) {
    Grid fitted = cover(search->grid, longer, shorter);
    double cost = cost_of(search->grid, search->size, &fitted);
    if (cost >= search->cost || !search->blocks->takes(fitted.cols, fitted.rows)) continue;
    search->best = fitted;
    search->cost = cost;
  }
}

static Search search_blocks(const Grid *grid, int size, const Blocks *blocks) {
  Search search = {grid, size, blocks, .cost = INFINITY};
  int reached = 0;
  for (const int *block = blocks->sizes; *block; block++) {
    int most = block[1] ? blocks->most : (GRID_MAX_SIDE - blocks->shared) / *block;
    for (int count = reached / *block + 1; count <= most; count++)
      try_shorter_sides(&search, *block, count * *block + blocks->shared);
    reached = most * *block;
  }
  return search;
}

Grid export_grid_of_blocks(const Grid *grid, int size, const Blocks *blocks) {
  Grid wanted = size ? grid_with_side(*grid, size) : *grid;
  bool square = fabs(grid_spacing_x(&wanted) / grid_spacing_z(&wanted) - 1) < ROUNDING;
  if (square && blocks->takes(wanted.cols, wanted.rows)) return wanted;
  Search search = search_blocks(grid, size, blocks);
  if (search.cost == INFINITY) search = search_blocks(grid, GRID_MAX_SIDE, blocks);
  return search.best;
}

/* Land that is narrower than a cell still gets one. */
static int samples_on(double extent, double spacing, int most) {
  return int_clamp((int)(extent / spacing * (1 + 2 * ROUNDING)) + 1, GRID_MIN_SIDE, most);
}

Grid export_grid_land(const Grid *grid, const Grid *fitted) {
  Grid land = *fitted;
  land.cols = samples_on(grid->extent_x, grid_spacing_x(fitted), fitted->cols);
  land.rows = samples_on(grid->extent_z, grid_spacing_z(fitted), fitted->rows);
  land.extent_x = (land.cols - 1) * grid_spacing_x(fitted);
  land.extent_z = (land.rows - 1) * grid_spacing_z(fitted);
  land.center_x -= (fitted->extent_x - land.extent_x) / 2;
  land.center_z -= (fitted->extent_z - land.extent_z) / 2;
  return land;
}

int export_grid_count_blocks(int length, int block, bool nearest) {
  return int_max((length + (nearest ? block / 2 : block - 1)) / block, 1);
}

Tiling export_grid_tile_by_powers(Grid *grid, bool nearest, int least) {
  int cells = power_side(int_min(int_min(grid->cols, grid->rows), EXPORT_WORLD_TILE_CELLS + 1), nearest, least) - 1;
  Tiling tiling = {export_grid_count_blocks(grid->cols - 1, cells, nearest),
                   export_grid_count_blocks(grid->rows - 1, cells, nearest), 1};
  grid->cols = tiling.across * cells + 1;
  grid->rows = tiling.down * cells + 1;
  return tiling;
}

int export_grid_shorter_side(const Grid *grid, int longer) {
  double share = fmin(grid->extent_x, grid->extent_z) / grid_extent(grid);
  return (int)ceil(share * (longer - 1) * (1 - ROUNDING)) + 1;
}

Grid export_grid_around(const Grid *grid, int longer, int shorter) {
  Grid fitted = cover(grid, longer, shorter);
  fitted.center_x = grid->center_x;
  fitted.center_z = grid->center_z;
  return fitted;
}
