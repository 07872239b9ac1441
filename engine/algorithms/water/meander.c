#include "engine/algorithms/water/meander.h"

#include "engine/algorithms/water/grade.h"
#include "engine/algorithms/water/lattice_noise.h"

enum { MOST_STEPS = 220, STEPS_PER_RESPACING = 3, MOST_PROBES = 10 };

/* In stations, which are half a scale apart. */
enum { FADE_STATIONS = 11, SPLICE_STATIONS = 7, SHORTEST_LOOP = 14 };

/* In scales. */
#define STEP 0.3
#define NECK 1.7
#define LOOK_AHEAD 2.0    /* How far beside itself a bend feels the ground. */
#define EASY_RISE 0.08    /* Ground that is no further than this from the height of the floor does not slow a bend, */
#define BLOCKING_RISE 0.3 /* and this stops it. */
#define MOST_INCISION 0.4
#define BANK_WAVELENGTH 9
#define FIRST_WAVELENGTH 3.5
#define FIRST_SWAY 1.1

#define SHARPEST_BEND 0.6 /* A sharper one moves no faster. */
#define LAG 0.635         /* The share of a bend's push that is left one station downstream. */
#define BEND_BLUR 0.27    /* Likewise, but both ways: for the bend itself, */
#define PUSH_BLUR 0.57    /* for its push, */
#define GROUND_BLUR 0.5   /* and for what the ground leaves of that. */
#define UPSTREAM_PUSH 2.3
#define LOCAL_PUSH 0.8
#define EASY_SLOPE 0.025    /* Rivers meander freely up to this slope, */
#define BLOCKING_SLOPE 0.06 /* and not at all from this on. */

typedef struct Motion {
  double bend, push, freedom;
  Point across;
} Motion;

typedef struct Growth {
  Run *run;
  const Meander *meander;
  Course *course, spare;
  Motion *motions; /* One for each station. */
  int room;
  bool growing;
  double scale; /* The greatest. */
} Growth;

static double ramp(double from, double to, double value) {
  return fmath_smoothstep((float)((value - from) / (to - from)));
}

/* How fast the bank gives way at a station: some are soft and some hard, and a steep river cuts down instead. */
static double mobility(const Growth *growth, int index) {
  const Course *course = growth->course;
  const Grid *grid = growth->meander->site->grid;
  const Station *station = &course->stations[index];
  if (!grid_contains(grid, station->x, station->z)) return 0;
  double wavelength = BANK_WAVELENGTH * growth->scale;
  double softness = lattice_noise(growth->meander->seed, (station->x - grid->center_x) / wavelength,
                                  (station->z - grid->center_z) / wavelength);
  return ramp(BLOCKING_SLOPE, EASY_SLOPE, grade_slope(course, index)) * (1 + 0.55 * softness);
}

static bool find_freedom(Growth *growth) {
  const Course *course = growth->course;
  if (!growth->motions || course->count > growth->room) {
    run_free_scratch(growth->run, growth->motions);
    growth->room = 2 * course->count;
    growth->motions = run_scratch(growth->run, (size_t)growth->room, sizeof(Motion));
    if (!growth->motions) return false;
  }
  for (int i = 0, pin = 0; i < course->count; i++) {
    if (course->stations[i].pinned) pin = i;
    growth->motions[i].freedom = ramp(0, FADE_STATIONS, i - pin);
  }
  for (int i = course->count - 1, pin = i; i >= 0; i--) {
    if (course->stations[i].pinned) pin = i;
    growth->motions[i].freedom *= ramp(0, FADE_STATIONS, pin - i) * mobility(growth, i);
  }
  return true;
}

/* 1 where the ground on one side of a station is part of the river's floor, and 0 at a wall, a drop or a shore. */
static double openness(const Growth *growth, int index, double side) {
  const Site *site = growth->meander->site;
  const Station *station = &growth->course->stations[index];
  Point across = growth->motions[index].across;
  double scale = course_scale(growth->course, station), offset = copysign(LOOK_AHEAD * scale, side);
  double x = station->x + offset * across.x, z = station->z + offset * across.z;
  if (!grid_contains(site->grid, x, z)) return 0;
  int probes = site->levels ? (int)fmin(fabs(offset) / (1.5 * site->cell) + 1, MOST_PROBES) : 1;
  for (int i = 1; i <= probes; i++)
    if (site_is_wet(site, station->x + offset * across.x * i / probes, station->z + offset * across.z * i / probes))
      return 0;
  double rise = site_ground(site, x, z) - station->level - station_bank(station);
  return ramp(BLOCKING_RISE, EASY_RISE, fmax(rise - station->cut, -rise) / scale);
}

/* Averages the pushes both ways along the course. Each station keeps `memory` of its neighbor's. */
static void blur_pushes(Motion *motions, int count, double memory) {
  for (int i = 1; i < count; i++) motions[i].push += memory * (motions[i - 1].push - motions[i].push);
  for (int i = count - 2; i >= 0; i--) motions[i].push += memory * (motions[i + 1].push - motions[i].push);
}

/* Moves each station to the right by its push, in scales, as far as the ground lets it. False if none could move. */
static bool move(Growth *growth) {
  Course *course = growth->course;
  Motion *motions = growth->motions;
  bool moved = false;
  for (int i = 0; i < course->count; i++) {
    motions[i].across = course_across(course, i);
    motions[i].push *= motions[i].freedom > 0 ? openness(growth, i, motions[i].push) : 0;
  }
  blur_pushes(motions, course->count, GROUND_BLUR);
  for (int i = 0; i < course->count; i++) {
    Station *station = &course->stations[i];
    double offset = motions[i].push * motions[i].freedom * course_scale(course, station);
    station->x += offset * motions[i].across.x;
    station->z += offset * motions[i].across.z;
    moved |= offset != 0;
  }
  return moved;
}

static void push_at_random(Growth *growth) {
  for (int i = 0; i < growth->course->count; i++) {
    double sway = lattice_noise(growth->meander->seed + 1, i / (2 * FIRST_WAVELENGTH), 0);
    growth->motions[i].push = FIRST_SWAY * sway * fmin(4 * growth->meander->amount, 1);
  }
}

static void push_outward(Growth *growth) {
  Motion *motions = growth->motions;
  int count = growth->course->count;
  for (int i = 0; i < count; i++) motions[i].push = course_bend(growth->course, i);
  blur_pushes(motions, count, BEND_BLUR);
  double lagged = 0;
  for (int i = 0; i < count; i++) {
    double sharpness = motions[i].push / SHARPEST_BEND;
    motions[i].bend = motions[i].push / sqrt(1 + sharpness * sharpness);
    lagged = LAG * lagged + (1 - LAG) * motions[i].bend;
    motions[i].push = lagged;
  }
  for (int pass = 0; pass < 2; pass++) blur_pushes(motions, count, PUSH_BLUR);
  for (int i = 0; i < count; i++)
    motions[i].push = STEP * (LOCAL_PUSH * motions[i].bend - UPSTREAM_PUSH * motions[i].push);
}

/* The station across a neck from the given one, or 0. */
static int find_neck(const Course *course, int index, double widest) {
  const Station *station = &course->stations[index];
  double scale = course_scale(course, station);
  for (int other = index + SHORTEST_LOOP; other < course->count;) {
    double gap = station_distance(station, &course->stations[other]) / scale - NECK;
    if (gap < 0) return other;
    other += 1 + (int)fmin(1.5 * gap * scale / widest, course->count);
  }
  return 0;
}

static bool holds_a_pin(const Course *course, int first, int last) {
  for (int i = first + 1; i < last; i++)
    if (course->stations[i].pinned) return true;
  return false;
}

/* A loop that holds a pinned station cannot be cut off, so its neck is pinned too, and narrows no further. */
static bool cut_necks(Growth *growth, List *loops) {
  Course *course = growth->course;
  for (int i = 0; i < course->count; i += 2) {
    int other = find_neck(course, i, growth->scale);
    if (!other) continue;
    if (holds_a_pin(course, i, other)) {
      course->stations[i].pinned = course->stations[other].pinned = true;
      i += FADE_STATIONS;
      continue;
    }
    Course loop;
    if (!course_copy(growth->run, course, i, other - i + 1, &loop)) return false;
    if (!course_list_add(growth->run, loops, &loop)) return false;
    memmove(&course->stations[i + 1], &course->stations[other], (size_t)(course->count - other) * sizeof(Station));
    course->count -= other - i - 1;
    int first = int_max(i - SPLICE_STATIONS, 0);
    Course splice = {course->stations + first, int_min(2 * SPLICE_STATIONS + 2, course->count - first)};
    course_relax(&splice, 10);
  }
  return true;
}

/* A river that has sunk a little into a plain still meanders over it. */
static void measure_incision(Course *course, const Site *site) {
  for (Station *station = course->stations; station <= course_mouth(course); station++) {
    double incision = site_ground(site, station->x, station->z) - station->level - station_bank(station);
    station->cut = fmin(fmax(incision, 0), MOST_INCISION * course_scale(course, station));
  }
}

static bool grow(Growth *growth, List *loops) {
  if (!find_freedom(growth)) return false;
  for (int i = 0; i < STEPS_PER_RESPACING; i++) {
    push_outward(growth);
    growth->growing = move(growth);
  }
  if (!cut_necks(growth, loops) || !course_respace(growth->run, growth->course, &growth->spare)) return false;
  course_round_kinks(growth->course, STEPS_PER_RESPACING);
  return true;
}

/* Where a line doubles back around a drawn point, the bends of its two legs can meet. That ends the growth. */
static bool grow_unless_tangled(Growth *growth, List *loops) {
  Course before;
  Crossing crossing;
  int loop_count = loops->count;
  if (!course_copy(growth->run, growth->course, 0, growth->course->count, &before)) return false;
  if (!grow(growth, loops) || !course_find_crossing(growth->run, growth->course, &crossing)) return false;
  if (!crossing.first) {
    run_free_scratch(growth->run, before.stations);
    return true;
  }
  *growth->course = before;
  loops->count = loop_count;
  growth->growing = false;
  return true;
}

bool meander_grow(Run *run, const Meander *meander, Course *course, List *loops) {
  Growth growth = {run, meander, course};
  if (meander->amount == 0) return true;
  for (int i = 0; i < course->count; i++) growth.scale = fmax(growth.scale, course_scale(course, &course->stations[i]));
  measure_incision(course, meander->site);
  if (!find_freedom(&growth)) return false;
  push_at_random(&growth);
  growth.growing = move(&growth);
  double steps = meander->amount * meander->amount * MOST_STEPS;
  for (int step = 0; growth.growing && step < steps; step += STEPS_PER_RESPACING)
    if (!grow_unless_tangled(&growth, loops)) return false;
  run_free_scratch(run, growth.motions);
  run_free_scratch(run, growth.spare.stations);
  return true;
}
