/* `road`: its options. engine/algorithms/routing/ finds the route, and road_bed.c builds it. */
#include "engine/algorithms/routing/road_route.h"
#include "engine/operations/draw/road_bed.h"
#include "engine/operations/draw/road_failure.h"
#include "engine/operations/shared/line_options.h"

#define RADIUS_WIDTHS 2.5

enum { POINTS, GRADE, WIDTH, RADIUS, AVOID, NAME, SEA_LEVEL };
static const Option options[] = {
    [POINTS] = {"points", OPTION_POINTS,
                "The places to pass, in order: a list of {x, z} on the ground, or of {x, z, h} at a height.", "length",
                .required = true, .flat_points = true},
    [GRADE] = {"grade", OPTION_NUMBER, "The steepest that it may be, as rise over run: 0.1 is 10%.",
               .range = {0.001, ROAD_STEEPEST_GRADE}, .initial = {0.1}},
    [WIDTH] = {"width", OPTION_NUMBERS, "Its width, or a list with one for each point.", "length",
               .range = {OPTION_TINY, GRID_MAX_EXTENT}, .share = 0.0015},
    [RADIUS] = {"radius", OPTION_NUMBER, "The radius of the tightest bend that its middle may make.", "length",
                .range = {OPTION_TINY, GRID_MAX_EXTENT}, .absent = "2.5 times its greatest width"},
    [AVOID] = {"avoid", OPTION_MAP, "A mask. The road and its banks keep off all ground where this is 0.5 or more.",
               .absent = "it may go anywhere"},
    [NAME] = {"name", OPTION_TEXT, "What `map:lines` knows it by.", .absent = "\"road\""},
    [SEA_LEVEL] = {"sea_level", OPTION_NUMBER, "Ground below this is water too, to be gone around or bridged.",
                   "height", .absent = "only the water that the map carries counts"},
    {0},
};

static RoadSitePlan site_plan(const Call *call) {
  const Value *values = call->options;
  return (RoadSitePlan){call->input, values[AVOID].given ? values[AVOID].map : NULL,
                        values[SEA_LEVEL].given ? (float)values[SEA_LEVEL].number : WATER_DRY,
                        line_options_widths(&values[WIDTH]).max};
}

/* A point that repeats the one before it counts once, with the height of either. */
static bool read_stops(Run *run, const Value *values, const Grid *grid, RoadPlan *plan) {
  const Table *points = &values[POINTS].table;
  RoadStop *stops = run_scratch(run, (size_t)points->rows, sizeof *stops);
  if (!stops) return false;
  plan->stops = stops;
  for (int i = 0; i < points->rows; i++) {
    const double *point = points->numbers + 3 * (size_t)i;
    RoadStop stop = {{point[0], point[1]}, point[2], value_number_at(&values[WIDTH], i), i + 1};
    if (!grid_contains(grid, point[0], point[1]))
      return run_fail(run, "%s is off the map, which spans x from %g to %g and z from %g to %g",
                      road_stop_phrase(&stop).text, grid_x(grid, 0), grid_x(grid, grid->cols - 1), grid_z(grid, 0),
                      grid_z(grid, grid->rows - 1));
    RoadStop *last = plan->count > 0 ? &stops[plan->count - 1] : NULL;
    if (!last || plane_distance(last->place, stop.place) > 1e-6 * grid_extent(grid)) stops[plan->count++] = stop;
    else if (isnan(last->height)) last->height = stop.height;
    else if (!isnan(stop.height) && stop.height != last->height)
      return run_fail(run, "%s repeats point %d at another height", road_stop_phrase(&stop).text, last->number);
  }
  return plan->count > 1 || run_fail(run, "'points' must hold at least two different places, but all repeat point 1");
}

static bool find_shore(Run *run, const RoadSite *site, Point place, Point *shore) {
  const Grid *grid = site->grid;
  double least = INFINITY;
  for (int row = 0; row < grid->rows; row++) {
    for (int col = 0; col < grid->cols && fabs(grid_z(grid, row) - place.z) < least; col++) {
      size_t at = grid_index(grid, col, row);
      if (site->to_water[at] < site->wet_reach + site->bench) continue;
      if (site->to_avoid && site->to_avoid[at] < site->wet_reach) continue;
      Point here = {grid_x(grid, col), grid_z(grid, row)};
      if (plane_distance(here, place) >= least) continue;
      least = plane_distance(here, place);
      *shore = here;
    }
    if (!run_progress(run, 1)) return false;
  }
  return true;
}

/* A road to a place in the water ends on the nearest shore, unless a height makes it a pier. */
static bool bring_ashore(Run *run, const RoadSite *site, RoadStop *end, const RoadStop *neighbor) {
  Spot spot;
  if (!isnan(end->height) || !road_site_look(site, end->place.x, end->place.z, &spot)) return true;
  if (spot.to_water >= site->wet_reach) return true;
  Point shore = neighbor->place;
  if (!find_shore(run, site, end->place, &shore)) return false;
  if (plane_distance(shore, neighbor->place) < site->bench)
    return run_fail(run, "%s is in the water, with no shore for the road to end on", road_stop_phrase(end).text);
  run_warn(run, "%s is in the water or at its edge, so the road ends on the shore at (%g, %g)",
           road_stop_phrase(end).text, shore.x, shore.z);
  end->place = shore;
  return true;
}

static Line *find_road(const Call *call) {
  Run *run = call->run;
  const Value *values = call->options;
  RoadSitePlan survey = site_plan(call);
  RoadPlan plan = {.grade = values[GRADE].number,
                   .radius = values[RADIUS].given ? values[RADIUS].number : RADIUS_WIDTHS * survey.width,
                   .name = values[NAME].text};
  if (!line_options_check(run, &values[POINTS].table, &values[WIDTH])) return NULL;
  if (survey.width > grid_extent(&call->input->grid)) {
    run_fail(run, "'width' must be at most the map's extent, %g, got %g", grid_extent(&call->input->grid),
             survey.width);
    return NULL;
  }
  run_stage(run, 0, 0.1);
  RoadSite site;
  if (!read_stops(run, values, &call->input->grid, &plan) || !road_site_survey(run, &survey, &site)) return NULL;
  RoadStop *first = plan.stops, *last = first + plan.count - 1;
  if (!bring_ashore(run, &site, first, first + 1) || !bring_ashore(run, &site, last, last - 1)) return NULL;
  if (!road_failure_check_stops(run, &site, &plan)) return NULL;
  RoadRoute route;
  if (!road_route_find(run, &site, &plan, &route)) return NULL;
  if (!route.line && !run->draft_side) road_failure_explain(run, &site, &plan, route.stuck);
  return route.line;
}

/* A coarse grid may have no way where the true one has, so a draft goes on without the road. */
static Map *road(const Call *call) {
  Line *line = find_road(call_at_own_size(call));
  if (!line) return call->run->draft_side && !run_stopped(call->run) ? map_share(call->run, call->input) : NULL;
  run_stage(call->run, 0.9, 1);
  RoadSitePlan plan = site_plan(call);
  Map *result = road_bed_build(call->run, &plan, line);
  Carried *carried = result ? map_carry_on(call->run, result, call->input) : NULL;
  bool added = carried && carried_add_line(call->run, carried, line);
  memory_release(line);
  return added ? result : map_discard(result);
}

const Operation road_operation = {
    .name = "road",
    .help = "Finds a route through the points, then cuts, fills and paints a road along it.",
    .details = "The road never passes `grade` or turns tighter than `radius`, and climbs steep ground by switchbacks. "
               "It crosses water on bridges, and meets earlier roads at their level. It adds a line and the layer "
               "\"road\", so it belongs after `biome`. If there is no route, the error says what grade would do. See "
               "[Roads](roads.md).",
    .options = options,
    .chaotic = true,
    .run = road,
    .reach = reach_whole,
};
