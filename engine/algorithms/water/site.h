/* The ground and the water that a river or a lake is planned on: those of the map at the recipe's own size. */
#pragma once

#include "engine/map/map.h"

#include <math.h>

typedef struct Site {
  const Grid *grid;
  const float *heights;
  const float *levels; /* NULL without any water. */
  double sea;          /* -INFINITY without one. */
  double cell;         /* The greater spacing. */
} Site;

/* A wet sample. `level` is NaN if none was found. */
typedef struct WetSpot {
  double x, z, level;
} WetSpot;

Site site_of(const Map *map, double sea);

static inline double site_ground(const Site *site, double x, double z) {
  return grid_value_at(site->grid, site->heights, x, z);
}

/* The nearest wet sample within a radius. */
WetSpot site_find_water(const Site *site, double x, double z, double radius);

/* Sets the dry samples within a radius to a level, in `levels` on the site's grid. */
void site_add_water(const Site *site, float *levels, WetSpot spot, double radius);

/* Whether a place is on the map, and at least `margin` from its edge. */
bool site_has_room(const Site *site, double x, double z, double margin);

/* Whether the nearest sample is under water or under the sea. */
bool site_is_wet(const Site *site, double x, double z);

/* The columns or rows from one fractional index to another, as far as they are among the `count`. It may be empty. */
static inline Span site_span(double from, double to, int count) {
  return (Span){(int)fmin(fmax(ceil(from), 0), count), (int)fmin(fmax(floor(to) + 1, 0), count)};
}

static inline Span site_cols(const Grid *grid, double west, double east) {
  return site_span(grid_col(grid, west), grid_col(grid, east), grid->cols);
}

static inline Span site_rows(const Grid *grid, double north, double south) {
  return site_span(grid_row(grid, north), grid_row(grid, south), grid->rows);
}

/* Of the sample nearest to a place on the map. */
static inline size_t site_index(const Grid *grid, double x, double z) {
  return grid_index(grid, (int)(grid_col(grid, x) + 0.5), (int)(grid_row(grid, z) + 0.5));
}

static inline double site_length(double x, double z) { return sqrt(x * x + z * z); }
