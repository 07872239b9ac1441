#include "bindings/program/view/draft_plan.h"

#include "engine/base/fmath.h"

/* A slider's value may have to wait for the draft of the one before it, and both must fit in a tenth of a second. */
static const double MOST_SECONDS = 0.04;

/* Where little of that is left for the steps, a coarser draft would hardly come sooner. */
static const double LEAST_SECONDS = 0.012;

/* A change of size empties the draft's cache, so it grows only with time to spare. */
static const double FINER_SHARE = 0.85;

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

/* Of a draft with an empty cache, in seconds. */
typedef struct Cost {
  double fixed; /* Lua's own time, and the reading of files. */
  double per_sample;
} Cost;

static Cost cold_cost(DraftPlan *plan, const Outcome *draft, int side, double share) {
  const StepRecord *steps = draft->steps.items;
  Cost cost = {share * draft->seconds};
  for (int i = 0; i < draft->steps.count; i++) {
    if (strncmp(steps[i].name, "load", strlen("load")) == 0) continue;
    double per_sample = share * steps[i].seconds / (side * side);
    if (i < DRAFT_PLAN_STEPS && steps[i].cached) per_sample = fmax(per_sample, plan->step_costs[i]);
    else if (i < DRAFT_PLAN_STEPS) plan->step_costs[i] = per_sample;
    cost.fixed -= share * steps[i].seconds;
    cost.per_sample += per_sample;
  }
  return cost;
}

void draft_plan_learn(DraftPlan *plan, const Outcome *draft, int side, bool shared_cores) {
  Cost cost = cold_cost(plan, draft, side, shared_cores ? 0.5 : 1);
  if (outcome_failed(draft)) { /* Its last step has no record. */
    cost.per_sample += cost.fixed / (side * side);
    cost.fixed = 0;
  }
  double time = fmax(MOST_SECONDS - cost.fixed, LEAST_SECONDS);
  double time_if_finer = outcome_failed(draft) ? 0 : FINER_SHARE * time;
  plan->side = sides[0];
  for (int i = 1; i < COUNT_OF(sides); i++)
    if (cost.per_sample * sides[i] * sides[i] < (sides[i] > side ? time_if_finer : time)) plan->side = sides[i];
}
