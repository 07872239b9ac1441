#include "engine/step/deferral.h"

#include "engine/step/inherit.h"
#include "engine/step/reach.h"

enum { MOST_FORMULAS = 48, MOST_STORED = 8, MOST_MAPS = 1 + FORMULA_OPERANDS * MOST_FORMULAS };
enum { CORNERS = 1 << FORMULA_OPERANDS };

typedef struct Range {
  float low, high;
  bool is_exact; /* Some sample has each of the two. */
} Range;

static Range range_of(Operand operand) {
  const Map *map = operand.map;
  if (!map) return (Range){operand.number, operand.number, true};
  return (Range){map->low, map->high, !map_is_deferred(map) || map->has_exact_range};
}

/* Runs the formula on each combination of its operands' extremes. False if a result is not finite. */
static bool try_corners(const Run *run, const Formula *formula, const Range *ranges, Range *range) {
  float corners[FORMULA_OPERANDS][CORNERS], results[CORNERS];
  for (int i = 0; i < FORMULA_OPERANDS; i++)
    for (int corner = 0; corner < CORNERS; corner++)
      corners[i][corner] = corner >> i & 1 ? ranges[i].high : ranges[i].low;
  Pointwise job = {formula, {corners[0], corners[1], corners[2]}, results};
  kernel_call(run, formula->kernel->kernel, &job, (Span){0, CORNERS});
  *range = (Range){results[0], results[0]};
  for (int corner = 0; corner < CORNERS; corner++) {
    if (!isfinite(results[corner])) return false;
    *range = (Range){fmath_min(results[corner], range->low), fmath_max(results[corner], range->high)};
  }
  return true;
}

/* False if no finite bounds are known. */
static bool find_range(const Run *run, const Formula *formula, Range *range) {
  FormulaShape shape = formula->kernel->shape;
  Range ranges[FORMULA_OPERANDS] = {range_of(formula->a), range_of(formula->b), range_of(formula->c)};
  if (shape == FORMULA_UNKNOWN || (shape == FORMULA_QUOTIENT && ranges[1].low <= 0 && ranges[1].high >= 0))
    return false;
  if (shape == FORMULA_WAVE || shape == FORMULA_SHARE) {
    *range = (Range){shape == FORMULA_WAVE ? -1 : 0, 1};
    return true;
  }
  if (shape == FORMULA_EVEN && ranges[0].low < 0 && ranges[0].high > 0)
    ranges[0] = (Range){0, fmath_max(-ranges[0].low, ranges[0].high)};
  if (!try_corners(run, formula, ranges, range)) return false;
  int maps = (formula->a.map != NULL) + (formula->b.map != NULL) + (formula->c.map != NULL);
  range->is_exact = maps == 1 && ranges[0].is_exact && ranges[1].is_exact && ranges[2].is_exact;
  return true;
}

/* inherit_notes tells a mask by its range. */
static bool kind_is_known(const Step *step, Range range) {
  return step->operation->measures || !step->input->is_mask || range.is_exact || (range.low >= 0 && range.high <= 1);
}

const Map *deferral_take(Run *run, const Step *step) {
  const Operation *operation = step->operation;
  const Map *input = step->input;
  if (!operation->formula || step_mask(step) || input->should_wrap) return NULL;
  Formula formula;
  Range range;
  int spoiled;
  if (!operation->formula(&(Call){run, operation, input, step->values}, &formula)) return NULL;
  if (!find_range(run, &formula, &range) || !kind_is_known(step, range)) return NULL;
  Map *map =
      reach_check_maps(run, step, &spoiled) ? map_defer(run, &input->grid, &formula, range.low, range.high) : NULL;
  if (!map) return NULL;
  map->has_exact_range = range.is_exact;
  inherit_operands(map, input, &formula);
  return step_finish(run, step, map, spoiled);
}

/* The maps that a deferred one is made of, each before those that read it. */
typedef struct Parts {
  const Map *maps[MOST_MAPS];
  int count;
} Parts;

static int find_part(const Parts *parts, const Map *map) {
  int index = 0;
  while (index < parts->count && parts->maps[index] != map) index++;
  return index;
}

static void list_parts(Parts *parts, const Map *map) {
  if (!map || find_part(parts, map) < parts->count) return;
  for (int i = 0; i < FORMULA_OPERANDS; i++) list_parts(parts, map->formula.operands[i].map);
  parts->maps[parts->count++] = map;
}

bool deferral_is_due(const Map *map) {
  if (!map_is_deferred(map)) return false;
  if (map->formulas > MOST_FORMULAS) return true;
  Parts parts = {0};
  list_parts(&parts, map);
  int dropped[MOST_MAPS] = {0}; /* The references to each part that settling would give up. */
  int stored = 0, freed = 0;
  for (int index = parts.count - 1; index >= 0; index--) {
    const Map *part = parts.maps[index];
    bool goes = part == map || dropped[index] == part->references;
    stored += !map_is_deferred(part);
    freed += goes && !map_is_deferred(part);
    for (int i = 0; goes && i < FORMULA_OPERANDS; i++)
      if (part->formula.operands[i].map) dropped[find_part(&parts, part->formula.operands[i].map)]++;
  }
  return freed > 1 || stored > MOST_STORED;
}
