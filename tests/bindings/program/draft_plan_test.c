/* The sizes of drafts, for recipes whose costs the tests make up. */
#include "bindings/program/view/draft_plan.h"
#include "tests/support/unit.h"

/* Runs a draft of a slow step and a quick one. `milliseconds` is what the slow one takes at 100 samples. Returns the
 * side of the next draft. */
static int draft(DraftPlan *plan, double milliseconds, bool cached, const char *error) {
  double side = draft_plan_first_side(plan, 0) / 100.0;
  StepRecord steps[] = {{"erode", .seconds = cached ? 0 : milliseconds / 1000 * side * side, .cached = cached},
                        {"scale", .seconds = 0.0001}};
  Outcome outcome = {.steps = {.items = steps, .count = 2}, .seconds = steps[0].seconds + steps[1].seconds};
  text_append(outcome.error, sizeof outcome.error, "%s", error);
  draft_plan_learn(plan, &outcome, draft_plan_first_side(plan, 0), false);
  return draft_plan_first_side(plan, 0);
}

TEST(one_draft_finds_the_finest_side_that_is_in_time) {
  const struct {
    double milliseconds;
    int side;
  } cases[] = {{1, 129}, {15, 129}, {30, 97}, {70, 65}, {150, 49}, {9000, 49}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    DraftPlan plan = {1025};
    for (int again = 0; again < 3; again++) CHECK(draft(&plan, cases[i].milliseconds, false, "") == cases[i].side);
  }
}

TEST(cached_steps_count_for_what_they_cost_before) {
  DraftPlan plan = {1025};
  CHECK(draft(&plan, 70, false, "") == 65);
  for (int again = 0; again < 3; again++) CHECK(draft(&plan, 70, true, "") == 65);
}

TEST(a_large_file_does_not_make_drafts_coarse) {
  DraftPlan plan = {4097};
  StepRecord steps[] = {{"load", .seconds = 2}, {"scale", .seconds = 0.001}};
  for (int again = 0; again < 2; again++) {
    Outcome outcome = {.steps = {.items = steps, .count = 2}, .seconds = steps[0].seconds + steps[1].seconds};
    draft_plan_learn(&plan, &outcome, draft_plan_first_side(&plan, 0), false);
    CHECK(draft_plan_first_side(&plan, 0) == 129);
    steps[0] = (StepRecord){"load", .seconds = 0.01, .cached = true};
  }
}

TEST(one_slow_moment_does_not_last) {
  DraftPlan plan = {1025};
  CHECK(draft(&plan, 300, false, "") == 49);
  CHECK(draft(&plan, 30, false, "") == 97);
}

TEST(a_draft_that_was_cut_short_can_only_make_the_next_coarser) {
  DraftPlan plan = {1025};
  CHECK(draft(&plan, 1, false, "superseded") == 97);
  CHECK(draft(&plan, 70, false, "superseded") == 65);
}

TEST(a_draft_is_coarser_than_the_land) {
  const struct {
    int land, size, first, second;
  } cases[] = {{0, 0, 0, 0},       {128, 0, 0, 0},    {129, 0, 65, 0},    {513, 0, 97, 257},
               {4097, 0, 97, 513}, {1025, 33, 33, 0}, {257, 257, 97, 257}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    DraftPlan plan = {cases[i].land};
    CHECK(draft_plan_first_side(&plan, cases[i].size) == cases[i].first);
    CHECK(draft_plan_second_side(&plan, cases[i].size) == cases[i].second);
  }
}
