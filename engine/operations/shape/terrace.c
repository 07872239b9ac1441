#include "engine/operations/shared/pointwise.h"

enum { STEPS, HEIGHT, SHARPNESS, STRENGTH, OFFSET };
static const Option options[] = {
    [STEPS] = {"steps", OPTION_INTEGER, "How many steps lead from the lowest height to the highest.", .range = {1, 1e6},
               .initial = {8}},
    [HEIGHT] = {"height",
                OPTION_NUMBER,
                "The height of one step, in place of `steps`. The levels are then its multiples, on any map.",
                "height",
                {OPTION_TINY, OPTION_HUGE},
                .absent = "as `steps` makes it"},
    [SHARPNESS] = {"sharpness", OPTION_NUMBER, "The share of each step that is level. At 1 the rest is a sheer cliff.",
                   .range = {0, 1}, .initial = {0.6}},
    [STRENGTH] = {"strength", OPTION_NUMBER, "0 changes nothing. Below 1 the treads keep some of their slope.",
                  .range = {0, 1}, .initial = {1}},
    [OFFSET] = {"offset", OPTION_FIELD, "Raises the levels. A map here tilts or folds them, like strata.", "height"},
    {0},
};

typedef struct Stairs {
  float base, height, steepness, strength;
} Stairs;

/* A height moves toward the nearest level; the way from one level to the next is a smoothstep about the middle. */
KERNEL_INLINE float terraced(const Stairs *stairs, float height, float offset) {
  float base = stairs->base + offset, steps = (height - base) / stairs->height, below = floorf(steps);
  float level = base + stairs->height * (below + fmath_smoothstep(0.5f + (steps - below - 0.5f) * stairs->steepness));
  return fabsf(steps) < 0x1p23f ? fmath_mix(height, level, stairs->strength) : height;
}

POINTWISE(terrace_samples, FORMULA_UNKNOWN, terraced(formula.data, a, b))

static Map *terrace(const Call *call) {
  const Value *values = call->options;
  const Map *input = call->input;
  Stairs stairs = {0, (float)values[HEIGHT].number, (float)(1 / fmax(1 - values[SHARPNESS].number, 1e-9)),
                   (float)values[STRENGTH].number};
  if (!values[HEIGHT].given) {
    stairs.base = map_low(input);
    stairs.height = (float)(((double)map_high(input) - map_low(input)) / (double)values[STEPS].integer);
  }
  return pointwise_map(
      call, &(Formula){&terrace_samples, .a = {input}, .b = pointwise_operand(&values[OFFSET]), .data = &stairs});
}

const Operation terrace_operation = {
    .name = "terrace",
    .help = "Cuts slopes into level treads and steep risers.",
    .options = options,
    .run = terrace,
    .reach = reach_sample,
};
