/* The whole-map math that takes each height by itself. */
#include "engine/base/fmath_double.h"
#include "engine/operations/shared/pointwise.h"

/* In every formula `a` is the height, and `b` and `c` are the operation's options in order. */
POINTWISE(absolute, FORMULA_EVEN, fabsf(a))
POINTWISE(round_down, FORMULA_MONOTONE, floorf(a))
POINTWISE(square_root, FORMULA_MONOTONE, sqrtf(a))
POINTWISE(exponential, FORMULA_MONOTONE, (float)fmath_double_exp(a))
POINTWISE(logarithm, FORMULA_MONOTONE, (float)fmath_double_log(a))
POINTWISE(sine, FORMULA_WAVE, fmath_sin_turns(fmath_double_turns(a)))
POINTWISE(cosine, FORMULA_WAVE, fmath_cos_turns(fmath_double_turns(a)))
POINTWISE(minimum, FORMULA_MONOTONE, fmath_min(a, b))
POINTWISE(maximum, FORMULA_MONOTONE, fmath_max(a, b))
POINTWISE(is_greater, FORMULA_SHARE, a > b ? 1.f : 0.f)
POINTWISE(is_less, FORMULA_SHARE, a < b ? 1.f : 0.f)
POINTWISE(clamped, FORMULA_MONOTONE, fmath_clamp(a, b, c))
POINTWISE(mixed, FORMULA_UNKNOWN, a == b ? a : fmath_mix(a, b, c))

static bool apply_function(const Call *call, Formula *formula) {
  *formula = (Formula){call->operation->data, .a = {call->input}};
  int count = options_count(call->operation->options);
  for (int i = 0; i < count; i++) formula->operands[1 + i] = pointwise_operand(&call->options[i]);
  return true;
}

enum { MIN, MAX };
static const Option clamp_options[] = {
    [MIN] = {"min", OPTION_FIELD, "The lowest height to allow.", "height", .initial = {0}, .chained = true},
    [MAX] = {"max", OPTION_FIELD, "The highest height to allow.", "height", .initial = {1}, .chained = true},
    {0},
};

static bool clamp(const Call *call, Formula *formula) {
  const Value *min = &call->options[MIN], *max = &call->options[MAX];
  if (min->map || max->map || min->number <= max->number) return apply_function(call, formula);
  return run_fail(call->run, "'min' must not be above 'max', got %s and %s", text_number(min->number).text,
                  text_number(max->number).text);
}

static const Option compare_options[] = {
    {"other", OPTION_FIELD, "What to compare each height with.", "height", .chained = true}, {0}};
static const Option mix_options[] = {
    {"other", OPTION_FIELD, "What to blend toward.", "height", .chained = true},
    {"weight", OPTION_FIELD, "0 gives this map and 1 the other. Weights beyond those extrapolate.", .initial = {0.5},
     .chained = true},
    {0},
};

#define FUNCTION(kernel) POINTWISE_OPERATION(apply_function), .data = &(kernel)

const Operation abs_operation = {"abs", "The absolute value of each height.", FUNCTION(absolute)};
const Operation floor_operation = {"floor", "Rounds each height down to a whole number.", FUNCTION(round_down)};
const Operation sqrt_operation = {"sqrt", "The square root of each height.",
                                  "A negative height is an error; `map:max(0):sqrt()` avoids it.",
                                  FUNCTION(square_root)};
const Operation exp_operation = {"exp", "e to the power of each height.",
                                 "A height above 88 is an error, since the result is past the largest float.",
                                 FUNCTION(exponential)};
const Operation log_operation = {"log", "The natural logarithm of each height.", "A height of 0 or less is an error.",
                                 FUNCTION(logarithm)};
const Operation sin_operation = {"sin", "The sine of each height, taken in radians like math.sin.", FUNCTION(sine)};
const Operation cos_operation = {"cos", "The cosine of each height, taken in radians like math.cos.", FUNCTION(cosine)};
const Operation min_operation = {"min", "The lower of each height and a number or another map.",
                                 .options = compare_options, FUNCTION(minimum)};
const Operation max_operation = {"max", "The higher of each height and a number or another map.",
                                 .options = compare_options, FUNCTION(maximum)};
const Operation greater_operation = {"greater", "A mask: 1 where the height is above a number or another map, else 0.",
                                     .options = compare_options, .measures = true, FUNCTION(is_greater)};
const Operation less_operation = {"less", "A mask: 1 where the height is below a number or another map, else 0.",
                                  .options = compare_options, .measures = true, FUNCTION(is_less)};
const Operation mix_operation = {"mix", "Blends toward a number or another map.",
                                 "The result is h × (1 − weight) + other × weight.", mix_options, FUNCTION(mixed)};
const Operation clamp_operation = {
    "clamp",       "Limits the heights to a range.", "Where a map given as `min` lies above `max`, `max` wins.",
    clamp_options, POINTWISE_OPERATION(clamp),       .data = &clamped};
