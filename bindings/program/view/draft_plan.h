/* The sizes of a recipe's drafts, from what its runs have shown so far. Zero is a plan that knows nothing yet. */
#pragma once

#include "bindings/lua/state/outcome.h"

enum { DRAFT_PLAN_STEPS = 256 };

typedef struct DraftPlan {
  int land_side;                       /* Of the largest map of the true run. */
  int side;                            /* That is in time, or 0 before the first draft. */
  double step_costs[DRAFT_PLAN_STEPS]; /* In seconds a sample, when they were last computed. */
} DraftPlan;

/* The finest draft that is ready in time even if the edit leaves nothing cached. `size` is --size, or 0. It gives 0
 * where a draft would be no quicker than the true run. */
int draft_plan_first_side(const DraftPlan *plan, int size);

/* A finer one for the time that a long run takes, or 0. */
int draft_plan_second_side(const DraftPlan *plan, int size);

/* Takes in how long a first draft took. One that failed or was stopped can only show that it is too slow. */
void draft_plan_learn(DraftPlan *plan, const Outcome *draft, int side, bool shared_cores);
