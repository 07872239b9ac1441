#include "engine/base/fmath.h"
#include "engine/operations/shared/place_options.h"
#include "engine/operations/shared/sea_option.h"
#include "engine/operations/water/river_plan.h"
#include "engine/operations/water/river_sketch.h"

enum { POINTS, WIDTH, DEPTH, MEANDER, SEA_LEVEL, NAME };
static const Option options[] = {
    [POINTS] =
        {"points", OPTION_POINTS,
         "The places {x, z} that the river runs through, from its head to its mouth. As {x, z, h}, a point gives "
         "the height of the water there, unless the ground calls for a lower one.",
         "length", .required = true, .flat_points = true},
    [WIDTH] = {"width", OPTION_NUMBERS,
               "The width of the water at the mouth, which it grows to; or a list with one for each point.", "length",
               .range = {OPTION_TINY, GRID_MAX_EXTENT}, .share = 0.005},
    [DEPTH] = {"depth", OPTION_NUMBER, "How deep the water is where the river is widest.", "height",
               .range = {OPTION_TINY, GRID_MAX_EXTENT}, .absent = "an eighth of the width"},
    [MEANDER] = {"meander", OPTION_NUMBER, RIVER_MEANDER_HELP, .range = {0, 1}, .initial = {RIVER_MEANDER}},
    [SEA_LEVEL] = SEA_LEVEL_OPTION,
    [NAME] = {"name", OPTION_TEXT, "What `map:lines` knows it by.", .absent = "\"river\""},
    {0},
};

/* In scales. */
#define JOINING_DISTANCE 6 /* An older river that ends on dry land this near to the new one is led into it. */
#define JUNCTION_RADIUS 14
#define MOST_BACKWATER 1 /* How far a river's floor may be raised to let it reach higher water. */
#define NOTABLE_DROP 1   /* Below a given height. */
enum { TAIL_STATIONS = 16 };

/* An older river that flows into the new one. */
typedef struct Inflow {
  OlderRiver *river;
  int last; /* The station at which it is nearest. */
} Inflow;

typedef struct Drawing {
  WaterPlan plan;
  RiverSketch sketch;
  Course course;
  List inflows, loops;
} Drawing;

static bool ends_on_dry_land(const Site *site, const Course *course) {
  const Station *mouth = course_mouth(course);
  Point right = course_across(course, course->count - 1);
  double offset = mouth->width / 2 + 2.5 * site->cell;
  const Point ways[] = {right, {-right.x, -right.z}, {right.z, -right.x}};
  for (int i = 0; i < COUNT_OF(ways); i++) {
    double x = mouth->x + offset * ways[i].x, z = mouth->z + offset * ways[i].z;
    if (!grid_contains(site->grid, x, z) || site_is_wet(site, x, z)) return false;
  }
  return true;
}

/* The new river is pinned where it passes each, so that it does not wander off. */
static bool find_inflows(Drawing *drawing) {
  Course *course = &drawing->course;
  for (int i = 0; i < drawing->plan.older.count; i++) {
    OlderRiver *river = water_plan_older(&drawing->plan, i);
    if (!ends_on_dry_land(&drawing->plan.site, &river->course)) continue;
    double least = INFINITY, distance;
    int last = 0, junction = 0;
    for (int k = int_max(river->course.count - TAIL_STATIONS, 1); k < river->course.count; k++) {
      int nearest = course_nearest(course, river->course.stations[k].x, river->course.stations[k].z, &distance);
      if (distance >= least) continue;
      least = distance;
      last = k;
      junction = nearest;
    }
    if (least > JOINING_DISTANCE * course_scale(course, &course->stations[junction])) continue;
    Inflow *inflow = list_add(drawing->plan.run, &drawing->inflows, sizeof *inflow);
    if (!inflow) return false;
    *inflow = (Inflow){river, last};
    course->stations[junction].pinned = true;
  }
  return true;
}

/* An inflow ends where it first touches the new river. */
static void shorten_inflow(const Drawing *drawing, Inflow *inflow) {
  const Course *course = &drawing->course;
  const Station *older = inflow->river->course.stations, *mouth = course_mouth(&inflow->river->course);
  for (int i = inflow->last - 1; i > 0; i--) {
    double distance;
    const Station *nearest = &course->stations[course_nearest(course, older[i].x, older[i].z, &distance)];
    if (station_distance(&older[i], mouth) > JUNCTION_RADIUS * course_scale(course, nearest)) return;
    if (distance < grade_contact_radius(&drawing->plan.site, nearest) + older[i].width) inflow->last = i;
  }
}

/* An inflow comes down to the new river, which in turn lies no higher than the inflow's mouth. */
static void make_way_for_inflow(Drawing *drawing, Inflow inflow) {
  Course *course = &drawing->course;
  shorten_inflow(drawing, &inflow);
  const Course *older = &inflow.river->course;
  Course tail = {older->stations + inflow.last, older->count - inflow.last};
  double distance;
  for (Station *station = course->stations; station <= course_mouth(course); station++) {
    if (isnan(station->meets)) continue;
    course_nearest(&tail, station->x, station->z, &distance);
    if (distance < grade_contact_radius(&drawing->plan.site, station) + tail.stations->width) station->meets = NAN;
  }
  Station *junction = &course->stations[course_nearest(course, tail.stations->x, tail.stations->z, &distance)];
  if (junction->level > tail.stations->level) junction->meets = tail.stations->level;
}

static bool lead_in(Drawing *drawing, Inflow *inflow) {
  Run *run = drawing->plan.run;
  Course *older = &inflow->river->course, before, link = {.finest = older->finest};
  if (inflow->river->changed) return true;
  shorten_inflow(drawing, inflow);
  if (!course_copy(run, older, 0, older->count, &before)) return false;
  Station from = older->stations[inflow->last], to = from;
  double distance;
  const Station *junction = &drawing->course.stations[course_nearest(&drawing->course, from.x, from.z, &distance)];
  to.x = junction->x;
  to.z = junction->z;
  to.drawn = false;
  if (!course_add(run, &link, from) || !course_add(run, &link, to)) return false;
  if (!course_respace(run, &link, &(Course){0})) return false;
  older->count = inflow->last + 1;
  for (int i = 1; distance > 0 && i < link.count; i++)
    if (!course_add(run, older, link.stations[i])) return false;
  for (Station *station = course_mouth(older); station >= older->stations; station--) {
    if (station_distance(station, junction) > (junction->width + station->width) / 2) break;
    station->meets = junction->level;
  }
  return water_plan_mend(&drawing->plan, inflow->river, &before);
}

static void come_down_to_heights(Drawing *drawing) {
  Course *course = &drawing->course;
  for (int i = 0, first = 0; i < course->count; i++) {
    if (!course->stations[i].drawn) continue;
    double height = river_sketch_height(&drawing->sketch, course->stations[i].point);
    if (!isnan(height)) grade_lower(course, first, i, fmax(height, drawing->plan.site.sea));
    first = i;
  }
}

static bool check_junctions(const Drawing *drawing) {
  const Course *course = &drawing->course;
  for (const Station *station = course->stations; station <= course_mouth(course); station++)
    if (station->level - station->meets > WATER_PLAN_MOST_STEP * course_scale(course, station))
      return run_fail(
          drawing->plan.run,
          "after point %d the river meets water at height %.1f, and would have to climb from there to water at %.1f",
          station->point + 1, station->meets, station->level);
  return true;
}

static bool grade(Drawing *drawing) {
  Course *course = &drawing->course;
  const Site *site = &drawing->plan.site;
  grade_to_ground(course, site);
  come_down_to_heights(drawing);
  river_plan_find_water(&drawing->plan, course);
  for (int i = 0; i < drawing->inflows.count; i++) make_way_for_inflow(drawing, ((Inflow *)drawing->inflows.items)[i]);
  Backwater most = grade_meet_water(course);
  const Station *source = &course->stations[most.index];
  if (most.rise <= MOST_BACKWATER * course_scale(course, source)) return check_junctions(drawing);
  return run_fail(drawing->plan.run,
                  "after point %d the river meets water at height %.1f, but it has come down to %.1f before that",
                  source->point + 1, source->level, source->level - most.rise);
}

static void warn_of_heights(const Drawing *drawing) {
  const Course *course = &drawing->course;
  for (const Station *station = course->stations; station <= course_mouth(course); station++) {
    if (!station->drawn || !grid_contains(drawing->plan.site.grid, station->x, station->z)) continue;
    double height = river_sketch_height(&drawing->sketch, station->point);
    if (!(height - station->level > NOTABLE_DROP * course_scale(course, station))) continue;
    run_warn(drawing->plan.run, "point %d has height %g, but the ground holds the water no higher than %.1f there",
             station->point + 1, height, station->level);
    return;
  }
}

static bool touches_the_map(const Drawing *drawing) {
  const Course *course = &drawing->course;
  for (const Station *station = course->stations; station <= course_mouth(course); station++)
    if (grid_contains(drawing->plan.site.grid, station->x, station->z)) return true;
  return false;
}

static bool plan_river(Drawing *drawing) {
  WaterPlan *plan = &drawing->plan;
  Course *course = &drawing->course;
  if (!river_sketch_read(plan, &drawing->sketch, course)) return false;
  if (!touches_the_map(drawing)) {
    place_warn_points_off_map(plan->run, plan->site.grid, "the river", &drawing->sketch.points->table, 0);
    return true;
  }
  if (!find_inflows(drawing) || !river_plan_mouth(plan, course) || !grade(drawing)) return false;
  double amount = plan->call->options[MEANDER].number;
  if (!river_plan_seek(plan, course, amount, plan->call->seed) || !grade(drawing)) return false;
  if (!river_plan_meander(plan, course, amount, plan->call->seed, &drawing->loops)) return false;
  if (!grade(drawing)) return false;
  warn_of_heights(drawing);
  for (int i = 0; i < drawing->inflows.count; i++)
    if (!lead_in(drawing, (Inflow *)drawing->inflows.items + i)) return false;
  return river_plan_add(plan, course) && river_plan_add_oxbows(plan, course, &drawing->loops);
}

static Map *river(const Call *call) {
  const Value *values = call_at_own_size(call)->options;
  Drawing drawing = {.sketch = {&values[POINTS], &values[WIDTH], &values[DEPTH]}};
  bool planned = water_plan_start(&drawing.plan, call, sea_level_of(&values[SEA_LEVEL])) && plan_river(&drawing);
  drawing.plan.name = values[NAME].text;
  list_free(&drawing.inflows);
  list_free(&drawing.loops);
  return water_plan_draw(&drawing.plan, planned);
}

const Operation river_operation = {
    .name = "river",
    .help = "Draws a river with water in it, which never runs uphill.",
    .details = "The water lies just below the lowest ground that the river has crossed so far, and a valley opens "
               "through whatever stands in its way. It passes through each point, meanders between them where the "
               "floor is flat, and meets lakes, other rivers and the sea at their level. Heights that rise, and a line "
               "that crosses itself, are errors. See [Water](water.md).",
    .options = options,
    .random = true,
    .chaotic = true,
    .run = river,
    .reach = reach_whole,
};
