/* Reading the arrays of a level at places between its cells, by Catmull-Rom's cubic. The places come in groups, so that
 * all but the reading itself runs on vectors, and so that several arrays can share the work. */
#pragma once

#include "engine/base/fmath.h"
#include "engine/map/grid.h"

enum { SPOTS = 128 };

/* Fill in `count`, `cols` and `rows`, and then weigh them. */
typedef struct Spots {
  int count;
  float cols[SPOTS], rows[SPOTS];
  ptrdiff_t stride;
  int corners[SPOTS]; /* The first of the sixteen cells around each. */
  float across[SPOTS][4], down[4][SPOTS];
} Spots;

/* The weight of cell 0..3, for a place at `t` between the middle two. */
KERNEL_INLINE float spots_weight(int cell, float t) {
  static const float terms[4][4] = {
      {-0.5f, 1, -0.5f, 0}, {1.5f, -2.5f, 0, 1}, {-1.5f, 2, 0.5f, 0}, {0.5f, -0.5f, 0, 0}};
  return ((terms[cell][0] * t + terms[cell][1]) * t + terms[cell][2]) * t + terms[cell][3];
}

/* A place too near the border is moved inward. */
KERNEL_INLINE void spots_weigh(Spots *spots, const Grid *grid) {
  int cols = grid->cols, rows = grid->rows, count = spots->count;
  spots->stride = cols;
  for (int i = 0; i < count; i++) {
    float col = fmath_clamp(spots->cols[i], 1, (float)cols - 3), row = fmath_clamp(spots->rows[i], 1, (float)rows - 3);
    spots->corners[i] = ((int)row - 1) * cols + (int)col - 1;
    for (int cell = 0; cell < 4; cell++) {
      spots->across[i][cell] = spots_weight(cell, col - (float)(int)col);
      spots->down[cell][i] = spots_weight(cell, row - (float)(int)row);
    }
  }
}

KERNEL_INLINE void spots_read(const Spots *spots, const float *values, float *restrict read) {
  float parts[SPOTS][4];
  const float *rows[4] = {values, values + spots->stride, values + 2 * spots->stride, values + 3 * spots->stride};
  ptrdiff_t count = spots->count;
  for (ptrdiff_t i = 0; i < count; i++) {
    Floats4 terms[4];
    for (int row = 0; row < 4; row++)
      terms[row] = *(const Floats4 *)(rows[row] + spots->corners[i]) * spots->down[row][i];
    *(Floats4 *)parts[i] = *(const Floats4 *)spots->across[i] * ((terms[0] + terms[1]) + (terms[2] + terms[3]));
  }
  for (ptrdiff_t i = 0; i < count; i++) read[i] = (parts[i][0] + parts[i][1]) + (parts[i][2] + parts[i][3]);
}
