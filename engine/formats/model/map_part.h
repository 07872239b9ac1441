/* The part of a map that goes into one file: all of it, or one of several tiles. */
#pragma once

#include "engine/base/fmath.h"
#include "engine/map/map.h"

typedef struct Tiling {
  int across, down;
  int overlap; /* The samples that neighbors share. */
} Tiling;

static inline int tiling_count(Tiling tiling) { return tiling.across * tiling.down; }

typedef struct MapPart {
  const Map *map;
  int col, row, cols, rows;
  bool flip;       /* The south row comes first. */
  double min, max; /* The heights that 0 and the largest value stand for, in a format of whole numbers. */
  int overlap;     /* With the next tile, if there is one. */
} MapPart;

static inline MapPart map_part_whole(const Map *map) {
  return (MapPart){map, 0, 0, map->grid.cols, map->grid.rows, false, map->low, map->high};
}

/* The map's row that is the file's row `row`. */
static inline int map_part_map_row(const MapPart *tile, int row) {
  return tile->row + (tile->flip ? tile->rows - 1 - row : row);
}

/* Where the file's row `row` starts among the map's samples. */
static inline size_t map_part_index(const MapPart *tile, int row) {
  return grid_index(&tile->map->grid, tile->col, map_part_map_row(tile, row));
}

static inline const float *map_part_row(const MapPart *tile, int row) {
  return tile->map->heights + map_part_index(tile, row);
}

/* The ground that the tile covers. */
Grid map_part_grid(const MapPart *tile);

/* A row as whole numbers from 0 to `full`, rounded to the nearest. */
KERNEL_INLINE void map_part_quantize(const MapPart *tile, int row, int full, uint16_t *restrict values) {
  const float *heights = map_part_row(tile, row);
  double min = tile->min, factor = tile->max > min ? full / (tile->max - min) : 0, top = full;
  int cols = tile->cols;
  for (int col = 0; col < cols; col++) {
    double value = (heights[col] - min) * factor + 0.5;
    value = value > 0 ? value : 0;
    values[col] = (uint16_t)(int32_t)(value < top ? value : top);
  }
}

/* Tile (x, z), counted east and south. */
MapPart map_part_cut(const MapPart *whole, Tiling tiling, int x, int z);

/* Each place has one owner among the tiles of a map or a world: the last that starts at or before it. What lies beyond
 * the outer edge goes to the nearest. */
bool map_part_owns(const MapPart *tile, double x, double z);

/* The first of its heights that lies outside `min` to `max`, or NULL. */
const float *map_part_find_clipped(const MapPart *tile);

/* The same part of one kind of data that its map carries, over the range of that. The caller releases the map, even
 * after a failure. */
bool map_part_of_data(Run *run, const MapPart *tile, int index, MapPart *data);
