/* A leg: the part of a road from one given point to the next. It is searched for, eased and graded in turn. */
#pragma once

#include "engine/algorithms/routing/road_site.h"

#include <math.h>

static inline Point plane_from(Point from, Point to) { return (Point){to.x - from.x, to.z - from.z}; }
static inline Point plane_step(Point from, Point way, double by) {
  return (Point){from.x + way.x * by, from.z + way.z * by};
}
static inline double plane_dot(Point a, Point b) { return a.x * b.x + a.z * b.z; }
static inline double plane_cross(Point a, Point b) { return a.x * b.z - a.z * b.x; }
static inline double plane_length(Point a) { return sqrt(plane_dot(a, a)); }
static inline double plane_distance(Point a, Point b) { return plane_length(plane_from(a, b)); }

/* Zero stays zero. */
static inline Point plane_unit(Point a) {
  double length = plane_length(a);
  return length > 0 ? (Point){a.x / length, a.z / length} : a;
}

/* Turned by the angle that `by` makes with the x axis, and scaled by its length. */
static inline Point plane_turn(Point a, Point by) { return (Point){a.x * by.x - a.z * by.z, a.x * by.z + a.z * by.x}; }

typedef struct LegEnd {
  Point place;
  Point heading; /* That it must start with, or should end with. Zero leaves it free. */
  double height;
  bool fixed;  /* The height must hold. If not, it gives way to bridges and junctions. */
  double lift; /* Of a height that the user gave, over the ground. */
} LegEnd;

typedef struct Leg {
  const RoadSite *site;
  const List *roads; /* Of RoadStretch: those that it meets at their level. */
  double grade, radius;
  LegEnd start, end;
} Leg;

typedef struct RoadStretch {
  const LinePoint *points;
  int count;
} RoadStretch;

/* A point on the way. */
typedef struct RoadStation {
  Point place;
  double height;
  double floor; /* The least height that clears the water. */
  bool pinned;  /* Its height is that of a given point or of another road. */
} RoadStation;

/* The stations are in scratch. A count of 0 means that there is no way. */
typedef struct RoadCourse {
  RoadStation *stations;
  int count;
  Point last_heading; /* Only if the leg's end has a heading. */
} RoadCourse;

/* The search keeps this far inside the limits, so that easing and grading have room to work. */
#define LEG_SEARCH_GRADE 0.9
#define LEG_SEARCH_RADIUS 1.08

/* The ground that the road should follow: the real one, but for ramps up or down to heights that the user gave. */
static inline double leg_ramp(const Leg *leg, const LegEnd *end, Point place) {
  if (end->lift == 0) return 0;
  double left = fabs(end->lift) - LEG_SEARCH_GRADE * leg->grade * plane_distance(place, end->place);
  return left > 0 ? copysign(left, end->lift) : 0;
}

static inline double leg_ground(const Leg *leg, Point place, const Spot *spot) {
  double first = leg_ramp(leg, &leg->start, place), last = leg_ramp(leg, &leg->end, place);
  if (first * last <= 0) return spot->ground + first + last;
  return spot->ground + (fabs(first) > fabs(last) ? first : last);
}

/* The cost of a unit of length in a bend, whose `tightness` is 1 at the least radius. Bridges should be straight, and
 * square to the shore. */
static inline double leg_steering_toll(const RoadSite *site, const Spot *spot, Point heading, double tightness) {
  const double for_turning = 1.5, for_tightness = 3, on_bridges = 8, for_skew = 30;
  double toll = tightness * (for_turning + for_tightness * tightness);
  double near = 2 - spot->to_water / (site->wet_reach + site->bench / 2);
  if (near <= 0) return toll;
  double skew = plane_cross(heading, (Point){spot->inland_x, spot->inland_z});
  return toll + (near < 1 ? near : 1) * (on_bridges * toll + for_skew * skew * skew);
}
