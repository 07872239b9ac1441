#include "engine/algorithms/routing/road_profile.h"

#include "engine/algorithms/geometry/piece.h"
#include "engine/algorithms/routing/min_heap.h"

enum { ROUNDING_PASSES = 16 };
#define GRADE_USED 0.985 /* The rest is for the grid, which draws the surface a little unevenly. */

/* What is known of the height at a station. */
typedef struct Range {
  double low, high;
  double rise; /* The most that it may differ from the one before. */
  double ground;
  Junction junction;
} Range;

Junction road_profile_junction(const List *roads, Point place) {
  Junction nearest = {INFINITY};
  const RoadStretch *stretches = roads->items;
  for (int road = 0; road < roads->count; road++)
    for (int i = 0; i < stretches[road].count - 1; i++) {
      PieceFoot foot = piece_foot(&stretches[road].points[i], place.x, place.z);
      double distance = foot.distance - foot.width / 2;
      if (distance < nearest.distance) nearest = (Junction){distance, foot.height};
    }
  return nearest;
}

double road_profile_floor_near(const RoadSite *site, Point place, double grade) {
  Spot spot;
  if (!road_site_look(site, place.x, place.z, &spot) || spot.to_water > 8 * site->bench) return -INFINITY;
  double level = road_site_water_near(site, place.x, place.z, fmax(spot.to_water, site->wet_reach) + 2 * site->bench);
  return level + site->headroom - LEG_SEARCH_GRADE * grade * fmax(spot.to_water - site->wet_reach - site->bench, 0);
}

/* A bridge clears the water, and a road beside it at least stays dry. */
static double floor_at(const RoadSite *site, Point place, const Spot *spot) {
  if (spot->to_water > site->wet_reach + site->bench) return -INFINITY;
  double level = road_site_water_near(site, place.x, place.z, fmax(spot->to_water, site->wet_reach) + site->cell);
  return level + (spot->to_water < site->wet_reach ? site->headroom : site->headroom / 8);
}

static void survey(const Leg *leg, RoadCourse *course, Range *ranges) {
  const RoadSite *site = leg->site;
  for (int i = 0; i < course->count; i++) {
    RoadStation *station = &course->stations[i];
    Spot spot = {.ground = station->height, .to_water = INFINITY, .to_road = INFINITY};
    road_site_look(site, station->place.x, station->place.z, &spot);
    station->floor = floor_at(site, station->place, &spot);
    station->pinned = false;
    double length = i > 0 ? plane_distance(station[-1].place, station->place) : 0;
    ranges[i] = (Range){
        station->floor, INFINITY, GRADE_USED * leg->grade * length, leg_ground(leg, station->place, &spot), {INFINITY}};
    if (road_site_is_viaduct(site, &spot, station->height)) ranges[i].ground = station->height;
    if (spot.to_road < 2 * site->bench) ranges[i].junction = road_profile_junction(leg->roads, station->place);
  }
}

/* Narrows each range to what the grade lets the road reach from the others. */
static void spread_limits(Range *ranges, int count) {
  for (int i = 1; i < count; i++) {
    ranges[i].low = fmax(ranges[i].low, ranges[i - 1].low - ranges[i].rise);
    ranges[i].high = fmin(ranges[i].high, ranges[i - 1].high + ranges[i].rise);
  }
  for (int i = count - 1; i > 0; i--) {
    ranges[i - 1].low = fmax(ranges[i - 1].low, ranges[i].low - ranges[i].rise);
    ranges[i - 1].high = fmin(ranges[i - 1].high, ranges[i].high + ranges[i].rise);
  }
}

static double within(const Range *range, double height) { return fmin(fmax(height, range->low), range->high); }

/* Fixes a station as near to a height as it can still come, and returns by how much it misses. */
static double pin(RoadCourse *course, Range *ranges, int index, double height) {
  double reached = within(&ranges[index], height);
  ranges[index].low = ranges[index].high = reached;
  course->stations[index].pinned = true;
  spread_limits(ranges, course->count);
  return fabs(reached - height);
}

static bool is_crossing(const RoadSite *site, const Range *ranges, int count, int index) {
  double distance = ranges[index].junction.distance;
  if (distance > site->plan.width / 2) return false;
  return distance <= ranges[int_max(index - 1, 0)].junction.distance &&
         distance <= ranges[int_min(index + 1, count - 1)].junction.distance;
}

/* In the order of their rights: given heights, the middles of junctions, the rest of those, and ends on the ground. */
static bool pin_all(const Leg *leg, RoadCourse *course, Range *ranges) {
  const RoadSite *site = leg->site;
  int last = course->count - 1;
  double exact = 1e-9 * site->bench, near = leg->grade * site->bench / 2;
  spread_limits(ranges, course->count);
  if (leg->start.fixed && pin(course, ranges, 0, leg->start.height) > exact) return false;
  if (leg->end.fixed && pin(course, ranges, last, leg->end.height) > exact) return false;
  for (int i = 0; i <= last; i++) {
    if (!is_crossing(site, ranges, course->count, i) || course->stations[i].pinned) continue;
    if (pin(course, ranges, i, ranges[i].junction.height) > near) return false;
  }
  for (int i = 0; i <= last; i++)
    if (ranges[i].junction.distance < site->bench) pin(course, ranges, i, ranges[i].junction.height);
  if (pin(course, ranges, 0, leg->start.height) > site->deepest) return false;
  return pin(course, ranges, last, leg->end.height) <= site->deepest;
}

/* The least sum of |height - ground| up to a station, as a function of its height, is convex and made of straight
 * parts. The heaps hold its corners below and above its lowest stretch, which the grade moves apart at each station. */
typedef struct Corners {
  List below, above;
  double spread;
} Corners;

static bool add_corners(Run *run, Corners *corners, double ground) {
  double spread = corners->spread;
  if (!min_heap_push(run, &corners->below, -ground - spread, 0)) return false;
  double highest = -min_heap_pop(&corners->below).key - spread;
  if (!min_heap_push(run, &corners->above, highest - spread, 0)) return false;
  if (!min_heap_push(run, &corners->above, ground - spread, 0)) return false;
  double lowest = min_heap_pop(&corners->above).key + spread;
  return min_heap_push(run, &corners->below, -lowest - spread, 0);
}

/* The heights within the grade that move the least earth. */
static bool follow_ground(Run *run, RoadCourse *course, const Range *ranges) {
  RoadStation *stations = course->stations;
  Corners corners = {0};
  bool done = true;
  for (int i = 0; done && i < course->count; i++) {
    corners.spread += ranges[i].rise;
    done = add_corners(run, &corners, within(&ranges[i], ranges[i].ground));
    if (done) stations[i].height = (min_heap_least(&corners.above) - min_heap_least(&corners.below)) / 2;
  }
  list_free(&corners.below);
  list_free(&corners.above);
  for (int i = course->count - 1; i > 0; i--) {
    Range reach = {stations[i].height - ranges[i].rise, stations[i].height + ranges[i].rise};
    stations[i - 1].height = within(&reach, stations[i - 1].height);
  }
  for (int i = 0; i < course->count; i++) stations[i].height = within(&ranges[i], stations[i].height);
  return done;
}

bool road_profile_fit(Run *run, const Leg *leg, RoadCourse *course, bool *fits) {
  Range *ranges = run_scratch(run, (size_t)course->count, sizeof *ranges);
  if (!ranges) return false;
  survey(leg, course, ranges);
  *fits = pin_all(leg, course, ranges);
  bool done = !*fits || follow_ground(run, course, ranges);
  run_free_scratch(run, ranges);
  return done;
}

/* A station that moves toward the straight line between its neighbors makes neither piece steeper than the steeper. */
void road_profile_round(RoadStation *stations, int count) {
  for (int pass = 0; pass < ROUNDING_PASSES; pass++)
    for (RoadStation *station = stations + 1; station < stations + count - 1; station++) {
      if (station->pinned) continue;
      double before = plane_distance(station[-1].place, station->place);
      double after = plane_distance(station->place, station[1].place);
      double straight = (station[-1].height * after + station[1].height * before) / (before + after);
      station->height = fmax((station->height + straight) / 2, station->floor);
    }
}
