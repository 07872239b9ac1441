/* One straight piece of a line, as the samples around it see it. */
#pragma once

#include "engine/base/fmath.h"
#include "engine/map/line.h"

/* Columns west..east and rows north..south, inclusive. It may be empty. */
typedef struct SampleBox {
  int west, east, north, south;
} SampleBox;

static inline int piece_index_within(double index, int low, int high) { return (int)fmin(fmax(index, low), high); }

/* The samples of a span of rows that may lie within `reach` of the piece from `from[0]` to `from[1]`. */
static inline SampleBox piece_box(const LinePoint *from, double reach, const Grid *grid, Span rows) {
  const LinePoint *to = from + 1;
  double north = grid_row(grid, fmin(from->z, to->z) - reach), south = grid_row(grid, fmax(from->z, to->z) + reach);
  if (south < rows.begin || north > rows.end - 1) return (SampleBox){0, -1, 0, -1};
  double west = grid_col(grid, fmin(from->x, to->x) - reach), east = grid_col(grid, fmax(from->x, to->x) + reach);
  return (SampleBox){piece_index_within(ceil(west), 0, grid->cols), piece_index_within(floor(east), -1, grid->cols - 1),
                     piece_index_within(ceil(north), rows.begin, rows.end),
                     piece_index_within(floor(south), rows.begin - 1, rows.end - 1)};
}

/* The point of a piece that is nearest to a place. */
typedef struct PieceFoot {
  double distance, height, width;
} PieceFoot;

KERNEL_INLINE PieceFoot piece_foot(const LinePoint *from, double x, double z) {
  const LinePoint *to = from + 1;
  double along_x = to->x - from->x, along_z = to->z - from->z, squared = along_x * along_x + along_z * along_z;
  double share = squared > 0 ? ((x - from->x) * along_x + (z - from->z) * along_z) / squared : 0;
  share = share < 0 ? 0 : share;
  share = share > 1 ? 1 : share;
  double off_x = x - from->x - share * along_x, off_z = z - from->z - share * along_z;
  return (PieceFoot){sqrt(off_x * off_x + off_z * off_z), from->height + share * (to->height - from->height),
                     from->width + share * (to->width - from->width)};
}

/* Positive to the right of the piece that starts at `from`, and negative to its left. */
static inline double piece_side(const LinePoint *from, double x, double z) {
  return (from[1].x - from->x) * (z - from->z) - (from[1].z - from->z) * (x - from->x);
}
