/* Small sums in double that the views share. */
#pragma once

#include "engine/base/fmath.h"

/* Gives `low` for NaN. */
static inline double double_clamp(double x, double low, double high) { return fmin(fmax(x, low), high); }

static inline double radians(double angle) { return angle * (PI / 180); }
static inline double degrees(double angle) { return angle * (180 / PI); }

/* The largest of 1, 2 and 5 times a power of ten that is at most `limit`, which must be positive. */
static inline double round_step(double limit) {
  double power = pow(10, floor(log10(limit)));
  return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

/* Between the north-west, north-east, south-west and south-east corners of a cell. */
static inline double mix_corners(const float corners[4], double east, double south) {
  return (corners[0] * (1 - east) + corners[1] * east) * (1 - south) +
         (corners[2] * (1 - east) + corners[3] * east) * south;
}

/* Narrows `*enter`..`*leave` to the t for which from + t * way lies within low..high. */
static inline void clip_between(double from, double way, double low, double high, double *enter, double *leave) {
  double a = (low - from) / way, b = (high - from) / way;
  *enter = fmax(*enter, fmin(a, b));
  *leave = fmin(*leave, fmax(a, b));
}
