/* The straight ramp that the stages of `detail` and `strata` weigh the ground by. */
#pragma once

#include "engine/base/fmath.h"

/* 0 at `from` and 1 at `to`, which may be the lower, and level beyond. */
KERNEL_INLINE float unmix(float value, float from, float to) {
  return fmath_clamp((value - from) * (1 / (to - from)), 0, 1);
}
