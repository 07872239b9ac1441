#include "engine/algorithms/routing/road_route.h"

#include "engine/algorithms/routing/road_easing.h"
#include "engine/algorithms/routing/road_profile.h"
#include "engine/algorithms/routing/road_search.h"
#include "engine/base/fmath.h"
#include "engine/map/map_query.h"

enum { JOINT_STATIONS = 6, RIM_PIECES = 2, MOST_RETRIES = 3 };
#define LEAST_RADIUS_BENCHES 1.5 /* In a tighter hairpin, the legs would overlap. */
#define HILLSIDE_BENCHES 4.0     /* The lie of the land at a stop is taken this far around it, */
#define HILLSIDE_SLACK 0.2       /* and earthworks make up for this much slope beyond the grade. */
#define TAIL_BENCHES 3.0         /* The last of a road is no other road to the leg that continues it. */

typedef struct Builder {
  Run *run;
  RoadSite *site;
  const RoadPlan *plan;
  const bool *reversed; /* By stop: it is passed against the natural direction. */
  List roads;           /* Of RoadStretch: those that the land carries, and last the legs so far. */
  List stations;        /* Of RoadStation, */
  List points;          /* and the same as LinePoint. */
  int marked;           /* The points up to this one are on the site. */
} Builder;

static bool list_roads(Builder *builder) {
  const Carried *carried = builder->site->plan.land->carried;
  for (int i = 0; i < carried_line_count(carried); i++) {
    if (carried->lines[i]->kind != LINE_ROAD) continue;
    RoadStretch *stretch = list_add(builder->run, &builder->roads, sizeof *stretch);
    if (!stretch) return false;
    *stretch = (RoadStretch){carried->lines[i]->points, carried->lines[i]->count};
  }
  return list_add(builder->run, &builder->roads, sizeof(RoadStretch)) != NULL;
}

/* The tangent of the circle through a stop and its neighbors, or zero at an end. */
static Point heading_at(const RoadPlan *plan, int index) {
  if (index == 0 || index == plan->count - 1) return (Point){0, 0};
  Point before = plane_from(plan->stops[index - 1].place, plan->stops[index].place);
  Point after = plane_from(plan->stops[index].place, plan->stops[index + 1].place);
  Point sum = plane_step(plane_step((Point){0, 0}, plane_unit(before), plane_length(after)), plane_unit(after),
                         plane_length(before));
  return plane_length(sum) > 0 ? plane_unit(sum) : plane_unit((Point){-before.z, before.x});
}

/* Turns a heading toward the contour, until the ground ahead is no steeper than a road can follow. */
static Point along_hillside(const RoadSite *site, Point place, Point heading, double grade) {
  double reach = HILLSIDE_BENCHES * site->bench;
  double east = grid_value_at(site->grid, site->ground, place.x + reach, place.z);
  double west = grid_value_at(site->grid, site->ground, place.x - reach, place.z);
  double south = grid_value_at(site->grid, site->ground, place.x, place.z + reach);
  double north = grid_value_at(site->grid, site->ground, place.x, place.z - reach);
  Point slope = {(east - west) / (2 * reach), (south - north) / (2 * reach)};
  double rise = plane_dot(slope, heading), most = grade + HILLSIDE_SLACK;
  if (fabs(rise) <= most) return heading;
  double uphill = copysign(most / plane_length(slope), rise);
  double across = copysign(sqrt(fmax(1 - uphill * uphill, 0)), plane_cross(slope, heading));
  return plane_turn(plane_unit(slope), (Point){uphill, across});
}

static LegEnd end_at(const Builder *builder, int index) {
  const RoadSite *site = builder->site;
  const RoadStop *stop = &builder->plan->stops[index];
  LegEnd end = {stop->place, heading_at(builder->plan, index), stop->height, .fixed = !isnan(stop->height)};
  end.heading = along_hillside(site, end.place, end.heading, builder->plan->grade);
  if (builder->reversed[index]) end.heading = plane_from(end.heading, (Point){0, 0});
  double ground = map_height_at(site->plan.land, stop->place.x, stop->place.z);
  if (end.fixed) {
    end.lift = end.height - grid_value_at(site->grid, site->ground, stop->place.x, stop->place.z);
    return end;
  }
  Junction junction = road_profile_junction(&builder->roads, stop->place);
  bool goes_on = index > 0 && index < builder->plan->count - 1;
  end.height = goes_on ? fmax(ground, road_profile_floor_near(site, stop->place, builder->plan->grade)) : ground;
  if (junction.distance < site->bench) end.height = junction.height;
  return end;
}

static bool add_course(Builder *builder, const RoadCourse *course, const RoadStop *from) {
  for (int i = builder->points.count > 0; i < course->count; i++) {
    RoadStation *station = list_add(builder->run, &builder->stations, sizeof *station);
    LinePoint *point = station ? list_add(builder->run, &builder->points, sizeof *point) : NULL;
    if (!point) return false;
    *station = course->stations[i];
    double width = from->width + (from[1].width - from->width) * i / (course->count - 1);
    *point = (LinePoint){station->place.x, station->place.z, station->height, width, i == 0 || i == course->count - 1};
  }
  return true;
}

/* Makes the legs so far a road that later ones must meet at its level. */
static bool mark_behind(Builder *builder) {
  const RoadStation *stations = builder->stations.items;
  const LinePoint *points = builder->points.items;
  int last = builder->points.count - 1, first = builder->marked;
  for (double tail = 0; last > first && tail < TAIL_BENCHES * builder->site->bench; last--)
    tail += plane_distance(stations[last - 1].place, stations[last].place);
  ((RoadStretch *)builder->roads.items)[builder->roads.count - 1] = (RoadStretch){points, last + 1};
  builder->marked = last;
  return last == first || road_site_add_road(builder->run, builder->site, points + first, last - first + 1);
}

/* The search does not look ahead to bridges and junctions, so its way may be too short to reach their heights. Then it
 * is asked for a gentler one. */
static bool build_leg(Run *run, const Leg *leg, RoadCourse *course) {
  static const double grade_shares[] = {1, 0.85, 0.65};
  bool fits = false;
  for (int i = 0; !fits && i < COUNT_OF(grade_shares); i++) {
    Leg gentler = *leg;
    gentler.grade *= grade_shares[i];
    if (!road_search(run, &gentler, course)) return false;
    if (course->count == 0) return true;
    if (!road_profile_fit(run, leg, course, &fits)) return false;
  }
  if (!fits) {
    course->count = 0;
    return true;
  }
  if (!road_ease(run, leg, course)) return false;
  road_profile_round(course->stations, course->count);
  return true;
}

/* Two legs meet with a kink in the profile, which may be rounded unless the height there was given. */
static void round_joint(Builder *builder, int joint) {
  RoadStation *stations = builder->stations.items;
  LinePoint *points = builder->points.items;
  int first = int_max(joint - JOINT_STATIONS, 0), last = int_min(joint + JOINT_STATIONS, builder->points.count - 1);
  stations[joint].pinned = false;
  road_profile_round(stations + first, last - first + 1);
  for (int i = first; i <= last; i++) points[i].height = stations[i].height;
}

/* Sets `stuck` if a leg has no way. */
static bool build_legs(Builder *builder, int *stuck) {
  const RoadPlan *plan = builder->plan;
  double radius = fmax(plan->radius, LEAST_RADIUS_BENCHES * builder->site->bench);
  Leg leg = {builder->site, &builder->roads, plan->grade, radius, end_at(builder, 0)};
  for (int stop = 1; stop < plan->count; stop++) {
    run_stage(builder->run, 0.1 + 0.8 * (stop - 1) / (plan->count - 1), 0.1 + 0.8 * stop / (plan->count - 1));
    if (stop > 1 && !mark_behind(builder)) return false;
    leg.end = end_at(builder, stop);
    RoadCourse course;
    uint64_t mark = run_scratch_mark(builder->run);
    if (!build_leg(builder->run, &leg, &course)) return false;
    if (course.count == 0) {
      *stuck = stop;
      return true;
    }
    int joint = builder->points.count - 1;
    if (!add_course(builder, &course, &plan->stops[stop - 1])) return false;
    if (stop > 1 && isnan(plan->stops[stop - 1].height)) round_joint(builder, joint);
    leg.start =
        (LegEnd){leg.end.place, course.last_heading, course.stations[course.count - 1].height, true, leg.end.lift};
    run_scratch_rewind(builder->run, mark);
  }
  return true;
}

/* In the order of their need for a bridge. */
typedef enum Footing { ON_LAND, FOOT_IN_WATER, OVER_WATER, OVER_GORGE } Footing;

static Footing footing_of(const RoadSite *site, const LinePoint *point) {
  Spot spot;
  if (!road_site_look(site, point->x, point->z, &spot)) return ON_LAND;
  if (road_site_is_viaduct(site, &spot, point->height)) return OVER_GORGE;
  if (spot.to_water < site->wet_reach) return OVER_WATER;
  return road_site_fill_meets_water(site, &spot, point->height) ? FOOT_IN_WATER : ON_LAND;
}

/* A bridge goes on from the water to where an embankment can stand clear of it, and back from the rim of a gorge. */
static void mark_bridges(const RoadSite *site, Line *line) {
  for (int first = 0; first < line->count; first++) {
    int end = first;
    Footing need = ON_LAND;
    for (; end < line->count; end++) {
      Footing footing = footing_of(site, &line->points[end]);
      if (footing == ON_LAND) break;
      if (footing > need) need = footing;
    }
    int more = need == OVER_GORGE ? RIM_PIECES : 0, last = int_min(end + more, line->count - 1);
    for (int i = int_max(first - 1 - more, 0); need >= OVER_WATER && i < last; i++) line->points[i].bridge = true;
    first = end;
  }
}

static Line *finish_line(const Builder *builder) {
  Line *line = line_create(builder->run, LINE_ROAD, builder->plan->name, builder->points.count);
  if (!line) return NULL;
  memcpy(line->points, builder->points.items, (size_t)line->count * sizeof(LinePoint));
  mark_bridges(builder->site, line);
  return line;
}

static bool attempt(Run *run, RoadSite *site, const RoadPlan *plan, const bool *reversed, RoadRoute *route) {
  Builder builder = {run, site, plan, reversed};
  *route = (RoadRoute){0};
  bool done = road_site_reset_roads(run, site) && list_roads(&builder) && build_legs(&builder, &route->stuck);
  if (done && route->stuck == 0) {
    route->line = finish_line(&builder);
    done = route->line != NULL;
  }
  list_free(&builder.roads);
  list_free(&builder.stations);
  list_free(&builder.points);
  return done;
}

/* A leg may be stuck only because the one before it arrived facing a dead end. Then that stop is passed the other way.
 */
bool road_route_find(Run *run, RoadSite *site, const RoadPlan *plan, RoadRoute *route) {
  bool *reversed = run_scratch_zeros(run, (size_t)plan->count, sizeof *reversed);
  if (!reversed || !attempt(run, site, plan, reversed, route)) return false;
  int first_stuck = route->stuck;
  for (int again = 0; again < MOST_RETRIES && route->stuck > 1 && !reversed[route->stuck - 1]; again++) {
    reversed[route->stuck - 1] = true;
    if (!attempt(run, site, plan, reversed, route)) return false;
  }
  if (!route->line) route->stuck = int_max(route->stuck, first_stuck);
  return true;
}
