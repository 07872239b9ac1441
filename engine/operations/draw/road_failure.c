#include "engine/operations/draw/road_failure.h"

#include "engine/base/fmath.h"

static const double round_grades[] = {0.005, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.08,
                                      0.1,   0.12, 0.15, 0.2,  0.25, 0.3,  0.4,  0.5,
                                      0.6,   0.8,  1,    1.5,  2,    3,    5,    ROAD_STEEPEST_GRADE};

Phrase road_stop_phrase(const RoadStop *stop) {
  return text_phrase("point %d (%g, %g)", stop->number, stop->place.x, stop->place.z);
}

static bool check_stop(Run *run, const RoadSite *site, const RoadStop *stop) {
  Phrase name = road_stop_phrase(stop);
  Spot spot;
  if (!road_site_look(site, stop->place.x, stop->place.z, &spot)) return run_fail(run, "%s is off the map", name.text);
  if (spot.to_avoid < site->wet_reach)
    return run_fail(run, "%s is in 'avoid', or too near to it for the road's width", name.text);
  if (spot.to_water >= site->wet_reach) return true;
  double least =
      road_site_water_near(site, stop->place.x, stop->place.z, site->wet_reach + site->cell) + site->headroom;
  if (stop->height < least)
    return run_fail(run, "%s is at the water, where a bridge needs a height of at least %g, got %g", name.text, least,
                    stop->height);

  return true;
}

static size_t sample_of(const Grid *grid, const RoadStop *stop) {
  int col = int_clamp((int)(grid_col(grid, stop->place.x) + 0.5), 0, grid->cols - 1);
  return grid_index(grid, col, int_clamp((int)(grid_row(grid, stop->place.z) + 0.5), 0, grid->rows - 1));
}

/* Marks the samples that can be reached from one without coming too near to forbidden ground. */
static bool flood(Run *run, const RoadSite *site, size_t first, bool *reached) {
  size_t cols = (size_t)site->grid->cols, count = grid_count(site->grid), waiting = 1;
  uint32_t *stack = run_scratch(run, count, sizeof *stack);
  if (!stack) return false;
  stack[0] = (uint32_t)first;
  reached[first] = true;
  for (size_t taken = 0; waiting > 0; taken++) {
    if (taken % 65536 == 0 && !run_progress(run, 1)) return false;
    size_t at = stack[--waiting], col = at % cols;
    size_t around[] = {at - (col > 0), at + (col < cols - 1), at >= cols ? at - cols : at, at + cols};
    for (int i = 0; i < COUNT_OF(around); i++) {
      if (around[i] >= count || reached[around[i]] || site->to_avoid[around[i]] < site->bench / 2) continue;
      reached[around[i]] = true;
      stack[waiting++] = (uint32_t)around[i];
    }
  }
  run_free_scratch(run, stack);
  return true;
}

static bool check_connected(Run *run, const RoadSite *site, const RoadPlan *plan) {
  bool *reached = run_scratch_zeros(run, grid_count(site->grid), sizeof *reached);
  if (!reached || !flood(run, site, sample_of(site->grid, plan->stops), reached)) return false;
  for (const RoadStop *stop = plan->stops + 1; stop < plan->stops + plan->count; stop++)
    if (!reached[sample_of(site->grid, stop)])
      return run_fail(run, "'avoid' shuts %s off from %s", road_stop_phrase(stop).text,
                      road_stop_phrase(stop - 1).text);
  run_free_scratch(run, reached);
  return true;
}

bool road_failure_check_stops(Run *run, const RoadSite *site, const RoadPlan *plan) {
  for (int i = 0; i < plan->count; i++)
    if (!check_stop(run, site, &plan->stops[i])) return false;
  return !site->to_avoid || check_connected(run, site, plan);
}

/* Sets `stuck` as in RoadRoute: to 0 if there is a route. */
static bool try_plan(Run *run, RoadSite *site, const RoadPlan *plan, int *stuck) {
  RoadRoute route;
  if (!road_route_find(run, site, plan, &route)) return false;
  memory_release(route.line);
  *stuck = route.stuck;
  return true;
}

static void explain_any_grade(Run *run, RoadSite *site, const RoadPlan *plan, int stuck) {
  Phrase from = road_stop_phrase(&plan->stops[stuck - 1]), to = road_stop_phrase(&plan->stops[stuck]);
  RoadPlan nimble = *plan;
  nimble.grade = ROAD_STEEPEST_GRADE;
  nimble.radius = 0;
  if (!try_plan(run, site, &nimble, &stuck)) return;
  if (stuck == 0)
    run_fail(run, "no route leads from %s to %s: there is no room to turn with a radius of %g", from.text, to.text,
             plan->radius);
  else
    run_fail(run, "no route leads from %s to %s at any grade: cliffs, other roads or 'avoid' leave no room for it",
             from.text, to.text);
}

void road_failure_explain(Run *run, RoadSite *site, const RoadPlan *plan, int stuck) {
  RoadPlan steeper = *plan;
  int fails = -1, works = COUNT_OF(round_grades), last_stuck = stuck;
  while (fails + 1 < works && round_grades[fails + 1] <= plan->grade) fails++;
  for (int next = works - 1; works - fails > 1; next = (fails + works) / 2) {
    steeper.grade = round_grades[next];
    if (!try_plan(run, site, &steeper, &last_stuck)) return;
    if (last_stuck == 0) works = next;
    else fails = next;
  }
  if (works == COUNT_OF(round_grades)) {
    explain_any_grade(run, site, plan, last_stuck);
    return;
  }
  run_fail(run, "no route from %s to %s keeps a grade of %g; grade = %g would do",
           road_stop_phrase(&plan->stops[stuck - 1]).text, road_stop_phrase(&plan->stops[stuck]).text, plan->grade,
           round_grades[works]);
}
