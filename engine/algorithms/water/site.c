#include "engine/algorithms/water/site.h"

enum { MOST_PROBES = 128 }; /* Along each side of a search. */

Site site_of(const Map *map, double sea) {
  const Water *water = carried_water(map->carried);
  return (Site){&map->grid, map->heights, water ? water->levels : NULL, sea, grid_spacing(&map->grid)};
}

WetSpot site_find_water(const Site *site, double x, double z, double radius) {
  WetSpot found = {x, z, NAN};
  if (!site->levels) return found;
  const Grid *grid = site->grid;
  Span cols = site_cols(grid, x - radius, x + radius), rows = site_rows(grid, z - radius, z + radius);
  for (int row = rows.begin; row < rows.end; row += 1 + (rows.end - rows.begin) / MOST_PROBES)
    for (int col = cols.begin; col < cols.end; col += 1 + (cols.end - cols.begin) / MOST_PROBES) {
      float level = site->levels[grid_index(grid, col, row)];
      if (level == WATER_DRY) continue;
      double distance = site_length(grid_x(grid, col) - x, grid_z(grid, row) - z);
      if (distance >= radius) continue;
      radius = distance;
      found = (WetSpot){grid_x(grid, col), grid_z(grid, row), level};
    }
  return found;
}

void site_add_water(const Site *site, float *levels, WetSpot spot, double radius) {
  const Grid *grid = site->grid;
  Span cols = site_cols(grid, spot.x - radius, spot.x + radius),
       rows = site_rows(grid, spot.z - radius, spot.z + radius);
  for (int row = rows.begin; row < rows.end; row++)
    for (int col = cols.begin; col < cols.end; col++) {
      float *level = &levels[grid_index(grid, col, row)];
      if (*level == WATER_DRY && site_length(grid_x(grid, col) - spot.x, grid_z(grid, row) - spot.z) < radius)
        *level = (float)spot.level;
    }
}

bool site_has_room(const Site *site, double x, double z, double margin) {
  const Grid *grid = site->grid;
  return fabs(x - grid->center_x) + margin <= grid->extent_x / 2 &&
         fabs(z - grid->center_z) + margin <= grid->extent_z / 2;
}

bool site_is_wet(const Site *site, double x, double z) {
  if (!site->levels && site->sea == -INFINITY) return false;
  const Grid *grid = site->grid;
  double col = grid_col(grid, x) + 0.5, row = grid_row(grid, z) + 0.5;
  if (!(col >= 0 && col < grid->cols && row >= 0 && row < grid->rows)) return false;
  size_t index = grid_index(grid, (int)col, (int)row);
  return site->heights[index] <= site->sea || (site->levels && site->levels[index] != WATER_DRY);
}
