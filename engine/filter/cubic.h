/* Reading a map at any position, smoothly enough that a hillshade does not show the cells. */
#pragma once

#include "engine/core/fmath.h"
#include "engine/core/map.h"

/* The four samples of a row that a position needs. Every processor with vectors has them this wide. */
typedef float Four __attribute__((vector_size(4 * sizeof(float))));

/* Catmull-Rom's weights for the samples at -1, 0, 1 and 2. */
KERNEL_INLINE Four cubic_weights(float t) {
  const Four cubed = {-0.5f, 1.5f, -1.5f, 0.5f}, squared = {1, -2.5f, 2, -0.5f}, linear = {-0.5f, 0, 0.5f, 0};
  return ((cubed * t + squared) * t + linear) * t + (Four){0, 1, 0, 0};
}

/* The same four near an edge, past which the land goes on as it came. */
KERNEL_INLINE Four cubic_edge_row(const Map *map, int col, int row) {
  const float *heights = map_row(map, row) + col;
  return (Four){col > 0 ? heights[-1] : 2 * heights[0] - heights[1], heights[0], heights[1],
                col + 2 < map->grid.cols ? heights[2] : 2 * heights[1] - heights[0]};
}

/* The height at a column and row within the map. Level ground stays level to the bit. */
KERNEL_INLINE float cubic_at(const Map *map, double col, double row) {
  int cols = map->grid.cols, rows = map->grid.rows;
  int west = int_min((int)col, cols - 2), north = int_min((int)row, rows - 2);
  Four a, b, c, d;
  if (west > 0 && north > 0 && west < cols - 2 && north < rows - 2) {
    const float *first = map_row(map, north) + west - 1;
    memcpy(&a, first - cols, sizeof a);
    memcpy(&b, first, sizeof b);
    memcpy(&c, first + cols, sizeof c);
    memcpy(&d, first + 2 * cols, sizeof d);
  } else {
    b = cubic_edge_row(map, west, north);
    c = cubic_edge_row(map, west, north + 1);
    a = north > 0 ? cubic_edge_row(map, west, north - 1) : 2 * b - c;
    d = north < rows - 2 ? cubic_edge_row(map, west, north + 2) : 2 * c - b;
  }
  Four down = cubic_weights((float)(row - north));
  Four column = b + (down[0] * (a - b) + down[2] * (c - b) + down[3] * (d - b));
  Four parts = cubic_weights((float)(col - west)) * (column - column[1]);
  return column[1] + (parts[0] + parts[2] + parts[3]);
}

/* A position folded into 0..last, as if the map were mirrored at its edges. Repeating the edge would draw streaks. */
KERNEL_INLINE double cubic_mirror(double position, int last) {
  double folded = fabs(position - 2 * last * floor(position * (0.5 / last) + 0.5));
  return folded < last ? folded : last;
}
