/* Drainage on a grid that wraps. Only owned cells take part. Those along the seam have neighbors on the other side,
 * which receivers name by codes of their own, and every twin is an outlet that gets no water. */
#pragma once

#include "engine/algorithms/drainage/drainage.h"

/* Whether a cell is owned, and so are its eight neighbors. */
static inline bool seam_is_inside(const Grid *grid, int col, int row) {
  int first = grid->margin;
  return col > first && row > first && col < first + wrap_cols(grid) - 1 && row < first + wrap_rows(grid) - 1;
}

static inline bool seam_owns_row(const Grid *grid, int row) {
  return row >= grid->margin && row < grid->margin + wrap_rows(grid);
}

/* Loops over the columns of one row that are owned, but not inside. There are none if the grid does not wrap. */
#define FOR_SEAM_COLS(col, grid, row)                                                                                  \
  for (int col = (grid)->margin, end_ = (grid)->wraps && seam_owns_row(grid, row) ? col + wrap_cols(grid) : 0;         \
       col < end_; col = seam_is_inside(grid, col + 1, row) ? end_ - 1 : col + 1)

/* The receiver that takes water from an owned cell in a direction. */
static inline uint8_t seam_code(const Drainage *drainage, int cell, int direction) {
  const Grid *grid = &drainage->grid;
  if (!grid->wraps) return (uint8_t)direction;
  int col = cell % grid->cols + direction_cols[direction], row = cell / grid->cols + direction_rows[direction];
  int across_x = wrap_col(grid, col) != col ? DRAINAGE_ACROSS_X : 0;
  int across_z = wrap_row(grid, row) != row ? DRAINAGE_ACROSS_Z : 0;
  return (uint8_t)(direction + across_x + across_z);
}

/* From an owned cell to its eight neighbors. */
static inline void seam_offsets(const Drainage *drainage, int cell, ptrdiff_t offsets[DIRECTIONS]) {
  for (int direction = 0; direction < DIRECTIONS; direction++)
    offsets[direction] = drainage->offsets[seam_code(drainage, cell, direction)];
}
