#include "engine/algorithms/routing/road_easing.h"

#include "engine/algorithms/routing/road_profile.h"
#include "engine/base/fmath.h"

enum { SWEEPS = 12, SHORTEST_REACH = 2, LONGEST_PUSH = 32, LONGEST_REACH = 1024, NONE = -1 };
enum { DRAFT_SAMPLES_PER_SWEEP = 32 };
#define FIRST_PUSH 0.05    /* In reaches. */
#define BOLDNESS_KEPT 0.75 /* From one sweep to the next. */
#define STEEPNESS_TOLL 6.0 /* For each unit of length that a piece lacks to keep the search's grade. */
#define JERK_TOLL 12.0     /* For a change from straight to the tightest bend within one piece. */
#define FORBIDDEN_TOLL 1e4

typedef struct Mark {
  Point place;
  Spot spot;
  double toll; /* For a unit of length there, bends apart. */
} Mark;

typedef struct Easing {
  const Leg *leg;
  RoadCourse *course;
  double spacing;
  Mark *marks, *trial;
  int *rivals; /* By station: the one on another stretch of the road that leaves it the least room, or NONE. */
} Easing;

static bool mark_at(const Easing *easing, Point place, double height, Mark *mark) {
  const RoadSite *site = easing->leg->site;
  mark->place = place;
  if (!road_site_look(site, place.x, place.z, &mark->spot)) return false;
  double works = road_site_works_toll(site, &mark->spot, height, height - leg_ground(easing->leg, place, &mark->spot));
  mark->toll = road_site_toll(site, &mark->spot) + (works < FORBIDDEN_TOLL ? works : FORBIDDEN_TOLL);
  return true;
}

/* The cost of the marks between the first and the last, which stand for `stations`. Infinite if they break a limit. */
static double cost_of(const Easing *easing, const Mark *marks, const RoadStation *stations, int count) {
  const Leg *leg = easing->leg;
  double cost = 0, bend_before = 0, per_rise = 1 / (LEG_SEARCH_GRADE * leg->grade);
  Point before = plane_from(marks[0].place, marks[1].place);
  double length_before = plane_length(before);
  for (int i = 1; i < count - 1; i++) {
    Point after = plane_from(marks[i].place, marks[i + 1].place);
    double length = plane_length(after), span = plane_distance(marks[i - 1].place, marks[i + 1].place);
    double bend = 2 * leg->radius * plane_cross(before, after) / (length_before * length * span);
    if (fabs(bend) > 0.995 || length < 0.6 * easing->spacing || length > 1.5 * easing->spacing) return INFINITY;
    double lack = fabs(stations[i + 1].height - stations[i].height) * per_rise - length;
    Point heading = {(before.x + after.x) / span, (before.z + after.z) / span};
    double toll = marks[i].toll + leg_steering_toll(leg->site, &marks[i].spot, heading, fabs(bend));
    if (i > 1) toll += JERK_TOLL * (bend - bend_before) * (bend - bend_before);
    cost += toll * (length_before + length) / 2 + (lack > 0 ? STEEPNESS_TOLL * lack : 0);
    before = after;
    length_before = length;
    bend_before = bend;
  }
  return cost;
}

static double room_for(const Easing *easing, int index, Point place, int other) {
  const RoadStation *stations = easing->course->stations;
  double distance = plane_distance(place, easing->marks[other].place);
  return road_site_room_between(easing->leg->site, distance, stations[index].height - stations[other].height);
}

static bool crowds(const Easing *easing, int index, const Mark *moved) {
  const Mark *mark = &easing->marks[index];
  if (moved->spot.to_avoid < mark->spot.to_avoid && moved->toll >= FORBIDDEN_TOLL) return true;
  int rival = easing->rivals[index];
  if (rival == NONE) return false;
  double room = room_for(easing, index, moved->place, rival);
  return room < easing->leg->site->bench && room < room_for(easing, index, mark->place, rival);
}

/* The stations between `from` and `to` move. That changes the cost of `count` from `first` on. */
typedef struct Stretch {
  int from, to;
  int first, count;
  double cost;
} Stretch;

static double cost_with(const Easing *easing, const Stretch *stretch, const Mark *marks) {
  return cost_of(easing, marks + stretch->first, easing->course->stations + stretch->first, stretch->count);
}

static Stretch stretch_around(const Easing *easing, int middle, int reach) {
  enum { AROUND = 2 };
  int last = easing->course->count - 1;
  int lowest = plane_length(easing->leg->start.heading) > 0,
      highest = last - (plane_length(easing->leg->end.heading) > 0);
  Stretch stretch = {int_max(middle - reach, lowest), int_min(middle + reach, highest)};
  stretch.first = int_max(stretch.from - AROUND, 0);
  stretch.count = int_min(stretch.to + AROUND, last) - stretch.first + 1;
  stretch.cost = stretch.to - stretch.from > 1 ? cost_with(easing, &stretch, easing->marks) : 0;
  return stretch;
}

/* The direction of the road at a station. At its ends, which are free to turn, it is `otherwise`. */
static Point heading_at(const Easing *easing, int index, Point otherwise) {
  if (index == 0 || index == easing->course->count - 1) return plane_unit(otherwise);
  return plane_unit(plane_from(easing->marks[index - 1].place, easing->marks[index + 1].place));
}

static void start_trial(Easing *easing, const Stretch *stretch) {
  memcpy(easing->trial + stretch->first, easing->marks + stretch->first, (size_t)stretch->count * sizeof(Mark));
}

/* Keeps the places of the trial if they are better. */
static bool judge_trial(Easing *easing, Stretch *stretch) {
  Mark *trial = easing->trial;
  for (int i = stretch->from + 1; i < stretch->to; i++)
    if (!mark_at(easing, trial[i].place, easing->course->stations[i].height, &trial[i]) || crowds(easing, i, &trial[i]))
      return false;
  double cost = cost_with(easing, stretch, trial);
  if (cost >= stretch->cost) return false;
  stretch->cost = cost;
  memcpy(easing->marks + stretch->first, trial + stretch->first, (size_t)stretch->count * sizeof(Mark));
  return true;
}

static bool push_sideways(Easing *easing, Stretch *stretch, double by) {
  start_trial(easing, stretch);
  for (int i = stretch->from + 1; i < stretch->to; i++) {
    double share = (double)(i - stretch->from) / (stretch->to - stretch->from), hump = 4 * share * (1 - share);
    Point along = heading_at(easing, i, (Point){0, 0});
    easing->trial[i].place = plane_step(easing->marks[i].place, (Point){-along.z, along.x}, by * hump * hump * hump);
  }
  return judge_trial(easing, stretch);
}

/* Moves a stretch by a share of the way to the cubic curve that joins its ends in their directions. */
static bool pull_taut(Easing *easing, Stretch *stretch, double by) {
  Point start = easing->marks[stretch->from].place, chord = plane_from(start, easing->marks[stretch->to].place);
  Point leaving = heading_at(easing, stretch->from, chord), arriving = heading_at(easing, stretch->to, chord);
  double length = plane_length(chord);
  start_trial(easing, stretch);
  for (int i = stretch->from + 1; i < stretch->to; i++) {
    double t = (double)(i - stretch->from) / (stretch->to - stretch->from);
    Point taut = plane_step(start, chord, t * t * (3 - 2 * t));
    taut = plane_step(taut, leaving, length * t * (1 - t) * (1 - t));
    taut = plane_step(taut, arriving, -length * t * t * (1 - t));
    easing->trial[i].place = plane_step(easing->marks[i].place, plane_from(easing->marks[i].place, taut), by);
  }
  return judge_trial(easing, stretch);
}

/* `boldness` falls from 1 as the sweeps go on. */
static void ease_stretch(Easing *easing, int middle, int reach, double boldness) {
  Stretch stretch = stretch_around(easing, middle, reach);
  if (stretch.to - stretch.from < 2) return;
  pull_taut(easing, &stretch, boldness);
  if (reach > LONGEST_PUSH) return;
  double by = boldness * fmin(FIRST_PUSH * reach * easing->spacing, 2 * easing->leg->site->bench);
  if (!push_sideways(easing, &stretch, by)) push_sideways(easing, &stretch, -by);
}

static int find_rival(const Easing *easing, int index) {
  double least = 4 * easing->leg->site->bench, most_closing = 1.5 * easing->spacing * (1 + easing->leg->grade);
  double own = 2.5 * easing->leg->radius / easing->spacing;
  int rival = NONE;
  for (int other = 0; other < easing->course->count; other++) {
    if (fabs((double)other - index) < own) continue;
    double room = room_for(easing, index, easing->marks[index].place, other);
    if (room < least) {
      least = room;
      rival = other;
    }
    other += (int)fmin((room - least) / most_closing, easing->course->count);
  }
  return rival;
}

static bool sweep(Run *run, Easing *easing, int number, double boldness) {
  RoadStation *stations = easing->course->stations;
  int count = easing->course->count;
  for (int i = 0; i < count; i++)
    if (!mark_at(easing, stations[i].place, stations[i].height, &easing->marks[i])) return true;
  for (int i = 0; i < count; i++) easing->rivals[i] = find_rival(easing, i);
  for (int reach = LONGEST_REACH; reach >= SHORTEST_REACH; reach /= 2) {
    if (reach > 2 * count) continue;
    for (int middle = number * (reach / 3 + 1) % reach; middle < count; middle += reach)
      ease_stretch(easing, middle, reach, boldness);
    if (!run_progress(run, 1)) return false;
  }
  for (int i = 0; i < count; i++) stations[i].place = easing->marks[i].place;
  return true;
}

bool road_ease(Run *run, const Leg *leg, RoadCourse *course) {
  size_t count = (size_t)course->count;
  Easing easing = {leg,
                   course,
                   plane_distance(course->stations[0].place, course->stations[1].place),
                   run_scratch(run, count, sizeof(Mark)),
                   run_scratch(run, count, sizeof(Mark)),
                   run_scratch(run, count, sizeof(int))};
  RoadStation *before = run_scratch(run, count, sizeof *before);
  if (!easing.marks || !easing.trial || !easing.rivals || !before) return false;
  double boldness = 1;
  int sweeps = run->draft_side ? int_min(run->draft_side / DRAFT_SAMPLES_PER_SWEEP, SWEEPS) : SWEEPS;
  for (int number = 0; number < sweeps; number++) {
    bool fits = false;
    memcpy(before, course->stations, count * sizeof *before);
    road_profile_round(course->stations, course->count);
    if (!sweep(run, &easing, number, boldness) || !road_profile_fit(run, leg, course, &fits)) return false;
    if (!fits) memcpy(course->stations, before, count * sizeof *before);
    boldness *= BOLDNESS_KEPT;
  }
  return true;
}
