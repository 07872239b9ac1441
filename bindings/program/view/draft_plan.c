#include "bindings/program/view/draft_plan.h"

#include "engine/base/fmath.h"

/* A slider's value may have to wait for the draft of the one before it, and both must fit in a tenth of a second. */
static const double MOST_SECONDS = 0.04;

/* A change of size empties the draft's cache, so it grows only with time to spare. */
static const double SPARE_SECONDS = 0.006;

/* However quick a recipe has been, its next edit may add a slow step. So they go no finer. */
static const int sides[] = {49, 65, 97, 129};
enum { USUAL_SIDE = 97, SMALLEST_LAND = 129, SECOND_SIDE = 257, LARGE_SECOND_SIDE = 513, LARGE_LAND = 4097 };

/* Under --size a draft may always be quicker, as the true run erodes at the recipe's own size. */
static int largest_side(const DraftPlan *plan, int size) {
  return size ? int_min(size, plan->land_side) : plan->land_side / 2 + 1;
}

int draft_plan_first_side(const DraftPlan *plan, int size) {
  if (!size && plan->land_side < SMALLEST_LAND) return 0;
  return int_min(plan->side ? plan->side : USUAL_SIDE, largest_side(plan, size));
}

int draft_plan_second_side(const DraftPlan *plan, int size) {
  int side = int_min(plan->land_side >= LARGE_LAND ? LARGE_SECOND_SIDE : SECOND_SIDE, largest_side(plan, size));
  int first = draft_plan_first_side(plan, size);
  return first && 2 * side > 3 * first ? side : 0;
}

/* What each sample of the draft would have taken with an empty cache. */
static double cold_cost(DraftPlan *plan, const Outcome *draft, double per_second) {
  const StepRecord *steps = draft->steps.items;
  double cost = per_second * draft->seconds;
  for (int i = 0; i < int_min(draft->steps.count, DRAFT_PLAN_STEPS); i++) {
    if (steps[i].cached) cost += fmax(plan->step_costs[i] - per_second * steps[i].seconds, 0);
    else plan->step_costs[i] = per_second * steps[i].seconds;
  }
  return cost;
}

void draft_plan_learn(DraftPlan *plan, const Outcome *draft, int side, bool shared_cores) {
  double cost = cold_cost(plan, draft, (shared_cores ? 0.5 : 1) / (side * side));
  double time_if_finer = outcome_failed(draft) ? 0 : MOST_SECONDS - SPARE_SECONDS;
  plan->side = sides[0];
  for (int i = 1; i < COUNT_OF(sides); i++)
    if (cost * sides[i] * sides[i] < (sides[i] > side ? time_if_finer : MOST_SECONDS)) plan->side = sides[i];
}
