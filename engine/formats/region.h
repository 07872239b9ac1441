/* The part of a map that goes into one file: all of it, or a tile. */
#pragma once

#include "engine/core/fmath.h"
#include "engine/core/map.h"

typedef struct Region {
  const Map *map;
  int col, row, cols, rows;
  bool flip;       /* The south row comes first. */
  double min, max; /* The heights that 0 and the largest value stand for, in a format of whole numbers. */
} Region;

static inline Region region_whole(const Map *map) {
  return (Region){map, 0, 0, map->grid.cols, map->grid.rows, false, map->low, map->high};
}

/* The map's row that is the file's row `row`. */
static inline int region_map_row(const Region *region, int row) {
  return region->row + (region->flip ? region->rows - 1 - row : row);
}

/* Where the file's row `row` starts among the map's samples. */
static inline size_t region_index(const Region *region, int row) {
  return grid_index(&region->map->grid, region->col, region_map_row(region, row));
}

static inline const float *region_row(const Region *region, int row) {
  return region->map->heights + region_index(region, row);
}

/* The ground that the region covers. */
Grid region_grid(const Region *region);

/* A row as whole numbers from 0 to `full`, rounded to the nearest. */
KERNEL_INLINE void region_quantize(const Region *region, int row, int full, uint16_t *restrict values) {
  const float *heights = region_row(region, row);
  double min = region->min, factor = region->max > min ? full / (region->max - min) : 0, top = full;
  int cols = region->cols;
  for (int col = 0; col < cols; col++) {
    double value = (heights[col] - min) * factor + 0.5;
    value = value > 0 ? value : 0;
    values[col] = (uint16_t)(int32_t)(value < top ? value : top);
  }
}

/* Tile (x, z) of `across` by `down`, each sharing `overlap` samples with the next. */
Region region_tile(const Region *whole, int x, int z, int across, int down, int overlap);
