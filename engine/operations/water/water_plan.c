#include "engine/operations/water/water_plan.h"

#include "engine/algorithms/water/grade.h"
#include "engine/base/fmath.h"

enum { OVERLAP = 4 };    /* Stations that are drawn again beyond each end of a drained stretch. */
#define BESIDE_CELLS 2.5 /* From the edge of a channel to where any water is other water. */

/* A line does not say how deep its river is, so that is read from the ground. */
static void sound(Course *course, const Site *site) {
  for (Station *station = course->stations; station <= course_mouth(course); station++) {
    double sounded = station->level - site_ground(site, station->x, station->z);
    if (sounded > station->depth && sounded < station->width / 2) station->depth = sounded;
  }
}

bool water_plan_start(WaterPlan *plan, const Call *call, double sea) {
  const Map *own = call_at_own_size(call)->input;
  *plan = (WaterPlan){call, call->run, site_of(own, sea)};
  for (int i = 0; plan->site.levels && i < carried_line_count(own->carried); i++) {
    const Line *line = own->carried->lines[i];
    bool is_oxbow = line->kind == LINE_PLAIN && strcmp(line->name, OXBOW_NAME) == 0;
    if (line->kind != LINE_RIVER && !is_oxbow) continue;
    OlderRiver *river = list_add(plan->run, is_oxbow ? &plan->oxbows : &plan->older, sizeof *river);
    if (!river || !course_from_line(plan->run, line, &plan->site, &river->course)) return false;
    river->line = i;
    sound(&river->course, &plan->site);
  }
  return true;
}

/* A lake that the river runs through keeps its level, so the river must too. */
static void hold_in_lakes(Course *course, const Site *site) {
  for (int i = 0; i < course->count; i++) {
    Station *station = &course->stations[i];
    Point across = course_across(course, i);
    double offset = station->width / 2 + BESIDE_CELLS * site->cell;
    WetSpot right = site_find_water(site, station->x + offset * across.x, station->z + offset * across.z, site->cell);
    WetSpot left = site_find_water(site, station->x - offset * across.x, station->z - offset * across.z, site->cell);
    bool in_a_lake = right.level == (float)station->level && left.level == right.level;
    if (in_a_lake && isnan(station->meets)) station->meets = station->level;
  }
}

static Course stretch_of(const Course *course, int first, int end) {
  first = int_clamp(first, 0, course->count - 2);
  end = int_clamp(end, first + 2, course->count);
  return (Course){course->stations + first, end - first, .finest = course->finest};
}

static bool mend_tributaries(WaterPlan *plan, const Course *stretch) {
  for (int i = 0; i < plan->older.count; i++) {
    OlderRiver *river = water_plan_older(plan, i);
    Station *mouth = course_mouth(&river->course);
    double distance;
    if (river->changed) continue;
    const Station *junction = &stretch->stations[course_nearest(stretch, mouth->x, mouth->z, &distance)];
    if (distance > course_scale(stretch, junction) || mouth->level == junction->level) continue;
    Course before;
    if (!course_copy(plan->run, &river->course, 0, river->course.count, &before)) return false;
    if (isnan(mouth->meets)) mouth->meets = junction->level;
    if (!water_plan_mend(plan, river, &before)) return false;
  }
  return true;
}

static void widen(Span *span, int index) { *span = (Span){int_min(span->begin, index), int_max(span->end, index + 1)}; }

bool water_plan_mend(WaterPlan *plan, OlderRiver *river, const Course *before) {
  Course *course = &river->course;
  Span changed = {course->count, 0};
  for (int i = 0; i < course->count; i++)
    if (!isnan(course->stations[i].meets)) widen(&changed, i);
  river->changed = true;
  hold_in_lakes(course, &plan->site);
  grade_meet_water(course);
  for (int i = 0; i < course->count; i++) {
    const Station *station = &course->stations[i];
    if (i >= before->count || station->level != before->stations[i].level) widen(&changed, i);
    if (station->level - station->meets > WATER_PLAN_MOST_STEP * course_scale(course, station))
      return run_fail(plan->run,
                      "the river at (%.0f, %.0f) would run uphill, from water at height %.1f to water at %.1f",
                      station->x, station->z, station->meets, station->level);
  }
  grade_measure_floor(course, &plan->site);
  Course drained = stretch_of(before, changed.begin, changed.end == course->count ? before->count : changed.end);
  Course redrawn = stretch_of(course, changed.begin - OVERLAP, changed.end + OVERLAP);
  if (!course_list_add(plan->run, &plan->drained, &drained)) return false;
  return course_list_add(plan->run, &plan->channels, &redrawn) && mend_tributaries(plan, &redrawn);
}

static bool meets_any_water(const Course *course) {
  for (int i = 0; i < course->count; i++)
    if (!isnan(course->stations[i].meets)) return true;
  return false;
}

bool water_plan_dry_oxbow(WaterPlan *plan, OlderRiver *oxbow) {
  if (oxbow->changed) return true;
  oxbow->changed = true;
  return course_list_add(plan->run, &plan->drained, &oxbow->course);
}

static bool find_lakes(Run *run, const List *older, LevelAt *level_at, const void *job) {
  for (int i = 0; i < older->count; i++) {
    Course *course = &((OlderRiver *)older->items)[i].course;
    if (!run_progress(run, 0)) return false;
    for (int k = 0; k < course->count; k++) course->stations[k].meets = level_at(job, &course->stations[k]);
  }
  return true;
}

bool water_plan_meet_lakes(WaterPlan *plan, LevelAt *level_at, const void *job) {
  if (!find_lakes(plan->run, &plan->older, level_at, job) || !find_lakes(plan->run, &plan->oxbows, level_at, job))
    return false;
  for (int i = 0; i < plan->oxbows.count; i++) {
    OlderRiver *oxbow = (OlderRiver *)plan->oxbows.items + i;
    if (meets_any_water(&oxbow->course) && !water_plan_dry_oxbow(plan, oxbow)) return false;
  }
  for (int i = 0; i < plan->older.count; i++) {
    OlderRiver *river = water_plan_older(plan, i);
    Course before;
    if (river->changed || !meets_any_water(&river->course)) continue;
    if (!course_copy(plan->run, &river->course, 0, river->course.count, &before)) return false;
    if (!water_plan_mend(plan, river, &before)) return false;
  }
  return true;
}

static bool replace_mended_lines(const WaterPlan *plan, Carried *carried) {
  for (int i = 0; i < plan->older.count; i++) {
    const OlderRiver *river = water_plan_older(plan, i);
    if (!river->changed || river->line >= carried->line_count) continue;
    const Line **slot = &carried->lines[river->line];
    Line *line = course_to_line(plan->run, &river->course, LINE_RIVER, (*slot)->name);
    if (!line) return false;
    memory_release(*slot);
    *slot = line;
  }
  return true;
}

static void drop_dry_oxbows(const WaterPlan *plan, Carried *carried) {
  for (int i = plan->oxbows.count - 1; i >= 0; i--) {
    const OlderRiver *oxbow = (const OlderRiver *)plan->oxbows.items + i;
    if (!oxbow->changed || oxbow->line >= carried->line_count) continue;
    memory_release(carried->lines[oxbow->line]);
    carried->line_count--;
    for (int k = oxbow->line; k < carried->line_count; k++) carried->lines[k] = carried->lines[k + 1];
  }
}

static bool add_lines(Run *run, const List *courses, LineKind kind, const char *name, Carried *carried) {
  for (int i = 0; i < courses->count; i++) {
    Line *line = course_to_line(run, (const Course *)courses->items + i, kind, name);
    bool added = line && carried_add_line(run, carried, line);
    memory_release(line);
    if (!added) return false;
  }
  return true;
}

static bool carry_lines(const WaterPlan *plan, Carried *carried) {
  if (!replace_mended_lines(plan, carried)) return false;
  drop_dry_oxbows(plan, carried);
  if (!add_lines(plan->run, &plan->rivers, LINE_RIVER, plan->name, carried)) return false;
  return add_lines(plan->run, &plan->new_oxbows, LINE_PLAIN, OXBOW_NAME, carried);
}

static bool draw(const WaterPlan *plan, Waterworks *works) {
  const StillWater *still = &plan->still;
  if (!waterworks_start(works, plan->run, plan->call->input, plan->site.sea, plan->call->seed)) return false;
  if (!carry_lines(plan, (Carried *)works->result->carried) || !waterworks_drain(works, &plan->drained)) return false;
  if (still->clear && !still->clear(still->job, works)) return false;
  if (!waterworks_guard(works) || !waterworks_open_valleys(works, &plan->channels)) return false;
  if (still->pour && !still->pour(still->job, works)) return false;
  return waterworks_cut_channels(works, &plan->channels);
}

Map *water_plan_draw(WaterPlan *plan, bool planned) {
  Waterworks works = {0};
  bool drawn = planned && draw(plan, &works);
  List *lists[] = {&plan->older, &plan->rivers, &plan->drained, &plan->oxbows, &plan->new_oxbows, &plan->channels};
  for (int i = 0; i < COUNT_OF(lists); i++) list_free(lists[i]);
  return waterworks_finish(&works, drawn);
}
