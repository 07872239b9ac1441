#include "engine/formats/model/map_part.h"

#include <float.h>

Grid map_part_grid(const MapPart *tile) {
  const Grid *own = &tile->map->grid, world = grid_whole(own), *whole = &world;
  Grid grid = grid_plain(tile->cols, tile->rows);
  int col = own->whole.col + tile->col, row = own->whole.row + tile->row;
  double west = col / (whole->cols - 1.0), east = (col + tile->cols - 1) / (whole->cols - 1.0);
  double north = row / (whole->rows - 1.0), south = (row + tile->rows - 1) / (whole->rows - 1.0);
  grid.extent_x = whole->extent_x * ((tile->cols - 1.0) / (whole->cols - 1));
  grid.extent_z = whole->extent_z * ((tile->rows - 1.0) / (whole->rows - 1));
  grid.center_x = whole->center_x + whole->extent_x * ((west + east) / 2 - 0.5);
  grid.center_z = whole->center_z + whole->extent_z * ((north + south) / 2 - 0.5);
  grid.place = whole->place;
  return grid;
}

static int tile_start(int samples, int index, int tiles, int overlap) {
  return (int)((int64_t)index * (samples - overlap) / tiles);
}

MapPart map_part_cut(const MapPart *whole, Tiling tiling, int x, int z) {
  MapPart tile = *whole;
  int overlap = tile.overlap = tiling.overlap;
  tile.col = tile_start(whole->cols, x, tiling.across, overlap);
  tile.row = tile_start(whole->rows, z, tiling.down, overlap);
  tile.cols = tile_start(whole->cols, x + 1, tiling.across, overlap) + overlap - tile.col;
  tile.rows = tile_start(whole->rows, z + 1, tiling.down, overlap) + overlap - tile.row;
  return tile;
}

static bool owns_along(GridAxis axis, int first, int count, int overlap, double place) {
  first += axis.first;
  axis.first = 0;
  double index = grid_axis_index(axis, place);
  return (first == 0 || index >= first) && (first + count > axis.cells || index < first + count - overlap);
}

bool map_part_owns(const MapPart *tile, double x, double z) {
  return owns_along(grid_axis_x(&tile->map->grid), tile->col, tile->cols, tile->overlap, x) &&
         owns_along(grid_axis_z(&tile->map->grid), tile->row, tile->rows, tile->overlap, z);
}

/* A height of 0.1 is a float, and lies within a range that ends at 0.1. */
const float *map_part_find_clipped(const MapPart *tile) {
  float min = (float)fmax(tile->min, -FLT_MAX), max = (float)fmin(tile->max, FLT_MAX);
  if (tile->map->low >= min && tile->map->high <= max) return NULL;
  for (int row = 0; row < tile->rows; row++)
    for (const float *height = map_part_row(tile, row), *end = height + tile->cols; height < end; height++)
      if (*height < min || *height > max) return height;
  return NULL;
}

bool map_part_of_data(Run *run, const MapPart *tile, int index, MapPart *data) {
  Map *map = map_of_values(run, &tile->map->grid, tile->map->carried->data[index].values);
  *data = *tile;
  data->map = map;
  if (!map || !map_seal(run, map)) return false;
  data->min = map->low;
  data->max = map->high;
  return true;
}
