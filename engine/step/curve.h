/* A curve option as a table, so that a Lua function runs at C speed and can be part of a key. */
#pragma once

#include "engine/base/fmath.h"
#include "engine/step/option.h"

/* Linear interpolation in this many steps is within 1e-6 of the named curves. A draft calls a function at only some
 * of them. */
enum { CURVE_STEPS = 2048, CURVE_DRAFT_STRIDE = 16 };

/* Every name that a curve option may list in its `choices`, ending in NULL:
 *   linear  t                    step    1 where t > 0, else -1
 *   smooth  t^2 (3 - 2 t)        sine    sin(pi t / 2)
 *   square  t^2                  cosine  (1 + cos(pi t)) / 2
 *   root    sqrt(t)              dome    sqrt(1 - t^2)
 *   cone    1 - |t| */
extern const char *const curve_names[];

typedef struct Curve {
  float from, steps_per_unit;
  float samples[CURVE_STEPS + 2]; /* The last repeats, so that the end of the domain needs no special case. */
} Curve;

/* The interval that the option's function is sampled over. */
Bounds curve_domain(const Option *option, const Map *input);

/* The argument of sample `step`, 0..CURVE_STEPS. A function's Value holds its results there, in `table`. */
static inline double curve_argument(Bounds domain, int step) {
  return domain.min + (domain.max - domain.min) * step / CURVE_STEPS;
}

/* The name that a curve value has, or NULL for a function. */
static inline const char *curve_name(const Option *option, const Value *value) {
  return value->table.numbers ? NULL : option->choices[value->choice];
}

/* The table for a value, named or not, in scratch. A name is sampled over the option's range. */
const Curve *curve_create(Run *run, const Option *option, const Value *value, const Map *input);

/* Arguments beyond the domain take the value at its end. */
KERNEL_INLINE float curve_at(const Curve *curve, float t) {
  float place = fmath_clamp((t - curve->from) * curve->steps_per_unit, 0, CURVE_STEPS);
  int step = (int)place;
  return fmath_mix(curve->samples[step], curve->samples[step + 1], place - (float)step);
}
