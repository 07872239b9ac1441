/* The two questions that a triangulation asks, with signs that are always right. Each is first answered in plain
 * doubles with Shewchuk's bound on the rounding error, and only when that leaves doubt in exact arithmetic.
 * Coordinates must be 0, or between PREDICATE_SMALLEST and 1e60 in size, so that no product leaves the doubles. */
#pragma once

#include "engine/map/grid.h"

#include <math.h>

#define PREDICATE_SMALLEST 1e-40

double predicate_exact_turn(Point a, Point b, Point c);
double predicate_exact_in_circle(Point a, Point b, Point c, Point d);

/* Twice the area of the triangle, roughly: positive when a, b, c turn from +x toward +z, and 0 when they are in line.
 */
static inline double predicate_turn(Point a, Point b, Point c) {
  double left = (a.x - c.x) * (b.z - c.z), right = (a.z - c.z) * (b.x - c.x), area = left - right;
  return fabs(area) >= 4e-16 * (fabs(left) + fabs(right)) ? area : predicate_exact_turn(a, b, c);
}

/* For a, b, c of positive turn: positive when d is inside their circle, and 0 when it is on it. */
static inline double predicate_in_circle(Point a, Point b, Point c, Point d) {
  double ax = a.x - d.x, az = a.z - d.z, bx = b.x - d.x, bz = b.z - d.z, cx = c.x - d.x, cz = c.z - d.z;
  double a_lift = ax * ax + az * az, b_lift = bx * bx + bz * bz, c_lift = cx * cx + cz * cz;
  double volume = a_lift * (bx * cz - cx * bz) + b_lift * (cx * az - ax * cz) + c_lift * (ax * bz - bx * az);
  double size = a_lift * (fabs(bx * cz) + fabs(cx * bz)) + b_lift * (fabs(cx * az) + fabs(ax * cz)) +
                c_lift * (fabs(ax * bz) + fabs(bx * az));
  return fabs(volume) >= 1.2e-15 * size ? volume : predicate_exact_in_circle(a, b, c, d);
}
