/* For the options that say where on the map something lies, and which way it faces. */
#pragma once

#include "engine/base/fmath.h"
#include "engine/step/option.h"

static inline Point place_pair(const Value *value, double absent_x, double absent_z) {
  return value->given ? (Point){value->vector[0], value->vector[1]} : (Point){absent_x, absent_z};
}

/* A place that is the map's center unless it is given. */
static inline Point place_center(const Value *value, const Grid *grid) {
  return place_pair(value, grid_axis_x(grid).center, grid_axis_z(grid).center);
}

/* Warns, with both places, if `what` lies wholly off the map. `from` and `to` are the corners of its bounding box. */
void place_warn_off_map(Run *run, const Grid *grid, const char *what, Point from, Point to);

/* The same for rows of (x, z, h), each of which reaches out by `reach`. */
void place_warn_points_off_map(Run *run, const Grid *grid, const char *what, const Table *points, double reach);

/* The unit vector toward an azimuth. */
static inline Point place_direction(double degrees) {
  return (Point){fmath_sin_degrees(degrees), -fmath_cos_degrees(degrees)};
}

/* Where an offset lay before it was turned clockwise, so that its north came to face `direction`. */
KERNEL_INLINE Point place_unturn(Point offset, Point direction) {
  return (Point){offset.z * direction.x - offset.x * direction.z, -offset.x * direction.x - offset.z * direction.z};
}
