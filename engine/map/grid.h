/* Where a map's samples lie. x runs east with `col` and z south with `row`; the outer samples are on the edge. */
#pragma once

#include "engine/map/earth_place.h"

enum { GRID_MIN_SIDE = 2, GRID_MAX_SIDE = 32769 };

/* Limits on extents, and on a center's distance from the origin, in world units. */
#define GRID_MIN_EXTENT 1e-6
#define GRID_MAX_EXTENT 1e12

/* A place on the ground, a direction or a size. */
typedef struct Point {
  double x, z;
} Point;

/* For a tile: the world that it is a part of, and where in that it lies. All zero for any other grid. */
typedef struct Whole {
  int cols, rows;
  int col, row; /* Of the tile's first sample. */
  double extent_x, extent_z;
  double center_x, center_z;
  float low, high; /* The range of the world's base. */
  bool bare;       /* No objects are wanted. */
} Whole;

/* The functions below measure a tile by its world, so that positions, spacings and default lengths have the same bits
 * in every tile. Only the fields are its own. */
typedef struct Grid {
  int cols, rows;
  int asked_cols, asked_rows; /* What the recipe asked for, before --size. `dim` speaks of these. */
  double extent_x, extent_z;
  double center_x, center_z;
  double enlarged_from; /* The spacing, as asked for, before `resample` last made it finer. 0 if it never did. */
  bool wraps;           /* Opposite edges are the same place: see wrap.h. */
  int margin;           /* Samples beyond those edges. Only a working grid has any, and never a map's. */
  EarthPlace place;
  Whole whole;
} Grid;

/* A grid of spacing 1 around the origin. */
Grid grid_plain(int cols, int rows);

/* The same ground with `side` samples on the longer side, as --size gives it. */
Grid grid_with_side(Grid grid, int side);

/* False, with the error set, for a grid past the limits above. */
bool grid_check(Run *run, const Grid *grid);

bool grid_same_size(const Grid *a, const Grid *b);
bool grid_same_ground(const Grid *a, const Grid *b); /* To within a hundredth of a's spacing. */
bool grid_is_same_tile(const Grid *a, const Grid *b);
void grid_add_to_key(const Grid *grid, Key *key);

/* GDAL's geotransform, in which each sample is the middle of a cell. The corner of the cells that is `col` across and
 * `row` down from the north-west lies at east = t[0] + col t[1] + row t[2], and north = t[3] + col t[4] + row t[5]. */
void grid_geotransform(const Grid *grid, double transform[6]);

/* The place that puts the corners of `grid` where those of `old` lie, for land that is stretched onto it. */
EarthPlace grid_stretched_place(const Grid *old, const Grid *grid);
static inline bool grid_is_tile(const Grid *grid) { return grid->whole.cols > 0; }

/* The grid of a tile's world, or else the grid itself. */
Grid grid_whole(const Grid *grid);

/* The same grid, moved so that its own center is the origin. */
static inline Grid grid_centered(Grid grid) {
  grid.whole.center_x -= grid.center_x;
  grid.whole.center_z -= grid.center_z;
  grid.center_x = grid.center_z = 0;
  return grid;
}

static inline size_t grid_count(const Grid *grid) { return (size_t)grid->cols * (size_t)grid->rows; }
static inline size_t grid_index(const Grid *grid, int col, int row) {
  return (size_t)row * (size_t)grid->cols + (size_t)col;
}

/* The samples along one axis. `first` is a tile's offset among them. */
typedef struct GridAxis {
  int first, cells;
  double extent, center;
} GridAxis;

static inline GridAxis grid_axis_x(const Grid *grid) {
  const Whole *whole = &grid->whole;
  if (grid_is_tile(grid)) return (GridAxis){whole->col, whole->cols - 1, whole->extent_x, whole->center_x};
  return (GridAxis){0, grid->cols - 1, grid->extent_x, grid->center_x};
}
static inline GridAxis grid_axis_z(const Grid *grid) {
  const Whole *whole = &grid->whole;
  if (grid_is_tile(grid)) return (GridAxis){whole->row, whole->rows - 1, whole->extent_z, whole->center_z};
  return (GridAxis){0, grid->rows - 1, grid->extent_z, grid->center_z};
}

static inline double grid_axis_spacing(GridAxis axis) { return axis.extent / axis.cells; }

/* A point that two sizes share has the same bits in both, as the quotient is rounded only once. */
static inline double grid_axis_place(GridAxis axis, int index) {
  return axis.center + axis.extent * ((double)(axis.first + index) / axis.cells - 0.5);
}

static inline double grid_axis_index(GridAxis axis, double place) {
  return ((place - axis.center) / axis.extent + 0.5) * axis.cells - axis.first;
}

static inline double grid_spacing_x(const Grid *grid) { return grid_axis_spacing(grid_axis_x(grid)); }
static inline double grid_spacing_z(const Grid *grid) { return grid_axis_spacing(grid_axis_z(grid)); }

/* The wider of the two. */
static inline double grid_spacing(const Grid *grid) {
  return grid_spacing_x(grid) > grid_spacing_z(grid) ? grid_spacing_x(grid) : grid_spacing_z(grid);
}

/* The same before --size. */
double grid_asked_spacing(const Grid *grid);

/* The longer side, which default lengths are a share of. */
static inline double grid_extent(const Grid *grid) {
  double x = grid_axis_x(grid).extent, z = grid_axis_z(grid).extent;
  return x > z ? x : z;
}

/* World positions. */
static inline double grid_x(const Grid *grid, int col) { return grid_axis_place(grid_axis_x(grid), col); }
static inline double grid_z(const Grid *grid, int row) { return grid_axis_place(grid_axis_z(grid), row); }

/* For a loop that adds the spacing from `col` on: the column to count from. In a tile that is the world's first, so
 * that rounding does not depend on where the tile begins. */
static inline int grid_counting_col(const Grid *grid, int col) { return grid_is_tile(grid) ? -grid->whole.col : col; }

/* The inverses: fractional, and not clamped. */
static inline double grid_col(const Grid *grid, double x) { return grid_axis_index(grid_axis_x(grid), x); }
static inline double grid_row(const Grid *grid, double z) { return grid_axis_index(grid_axis_z(grid), z); }

/* One value per sample, read at a fractional column and row that lie on the grid. */
static inline double grid_bilinear(const Grid *grid, const float *values, double col, double row) {
  int west = (int)col < grid->cols - 2 ? (int)col : grid->cols - 2;
  int north = (int)row < grid->rows - 2 ? (int)row : grid->rows - 2;
  const float *above = values + grid_index(grid, west, north), *below = above + grid->cols;
  double x = col - west, z = row - north;
  return (above[0] * (1 - x) + above[1] * x) * (1 - z) + (below[0] * (1 - x) + below[1] * x) * z;
}

/* The same at a place in the world, clamped at the edge. */
double grid_value_at(const Grid *grid, const float *values, double x, double z);

/* The edge counts, to within rounding. */
bool grid_contains(const Grid *grid, double x, double z);
