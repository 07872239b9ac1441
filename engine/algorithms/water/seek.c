/* meander_seek: the cheapest chain of sideways offsets, one for each station, by dynamic programming. */
#include "engine/algorithms/water/lattice_noise.h"
#include "engine/algorithms/water/meander.h"

enum { SIDE_LANES = 44, LANES = 2 * SIDE_LANES + 1, MOST_TURN = 2, SMOOTHING_PASSES = 10, BEND_STATIONS = 8 };

/* In scales. */
#define LANE_WIDTH 0.16
#define LONG_SWAY 3.6
#define LONG_WAVELENGTH 13.0
#define GORGE_SWAY 6.0
#define GORGE_WAVELENGTH 10.0
#define GORGE_DEPTH 3.0
#define SHORT_SWAY 1.9
#define SHORT_WAVELENGTH 4.6

/* Costs, beside that of 1 for each scale of ground above the water. */
#define LOW_GROUND_GAIN 0.3
#define STRAY_COST 0.045 /* For each squared scale away from the sway. */
#define TURN_COST 0.03   /* For each squared lane that is changed. */
#define BARRED_COST 100  /* In other water, off the map, or so far inside a bend that the course would fold. */

typedef struct Search {
  const Meander *meander;
  const Course *course;
  double costs[LANES];    /* Of the cheapest way to each lane of the latest station. */
  int8_t (*turns)[LANES]; /* By station: the lanes changed on that way. */
} Search;

/* `depth` is that of the cut, in scales: a deep valley winds more widely than its river would. */
static double sway_at(const Meander *meander, int index, double depth) {
  double along = index / 2.0;
  double sway = LONG_SWAY * lattice_noise(meander->seed + 2, along / LONG_WAVELENGTH, 0) +
                SHORT_SWAY * lattice_noise(meander->seed + 3, along / SHORT_WAVELENGTH, 0);
  sway += GORGE_SWAY * fmath_smoothstep((float)(depth / GORGE_DEPTH)) *
          lattice_noise(meander->seed + 4, along / GORGE_WAVELENGTH, 0);
  return sway * fmin(2 * meander->amount, 1);
}

static double sharpest_bend_near(const Course *course, int index) {
  double sharpest = 0;
  for (int i = int_max(index - BEND_STATIONS, 0); i <= int_min(index + BEND_STATIONS, course->count - 1); i++)
    sharpest = fmax(sharpest, fabs(course_bend(course, i)));
  return sharpest;
}

static void add_ground_costs(Search *search, int index) {
  const Site *site = search->meander->site;
  const Station *station = &search->course->stations[index];
  Point across = course_across(search->course, index);
  double scale = course_scale(search->course, station);
  double sway = sway_at(search->meander, index, (site_ground(site, station->x, station->z) - station->level) / scale);
  double room =
      fmin(0.4 / sharpest_bend_near(search->course, index), 4 * search->meander->amount * SIDE_LANES * LANE_WIDTH);
  for (int lane = 0; lane < LANES; lane++) {
    double offset = (lane - SIDE_LANES) * LANE_WIDTH;
    double x = station->x + offset * scale * across.x, z = station->z + offset * scale * across.z;
    double rise = (site_ground(site, x, z) - station->level) / scale;
    bool barred = fabs(offset) > room || !grid_contains(site->grid, x, z) || site_is_wet(site, x, z);
    search->costs[lane] += STRAY_COST * (offset - sway) * (offset - sway);
    search->costs[lane] +=
        barred ? BARRED_COST * (1 + fabs(offset)) : fmin(fmax(rise, LOW_GROUND_GAIN * rise), BARRED_COST);
    if (station->pinned && lane != SIDE_LANES) search->costs[lane] = INFINITY;
  }
}

static void advance(Search *search, int index) {
  double before[LANES];
  memcpy(before, search->costs, sizeof before);
  for (int lane = 0; lane < LANES; lane++) {
    search->turns[index][lane] = 0;
    for (int from = int_max(lane - MOST_TURN, 0); from <= int_min(lane + MOST_TURN, LANES - 1); from++) {
      double cost = before[from] + TURN_COST * (lane - from) * (lane - from);
      if (!(cost < search->costs[lane])) continue;
      search->costs[lane] = cost;
      search->turns[index][lane] = (int8_t)(lane - from);
    }
  }
}

/* Smooths the offsets, and then takes out what that left at the pins, without a kink. */
static void smooth_offsets(const Course *course, double *offsets) {
  for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
    double before = offsets[0];
    for (int i = 1; i < course->count - 1; i++) {
      double here = offsets[i];
      offsets[i] = (before + 2 * here + offsets[i + 1]) / 4;
      before = here;
    }
  }
  for (int pin = 0; pin < course->count; pin++) {
    double error = course->stations[pin].pinned ? offsets[pin] : 0;
    for (int i = int_max(pin - BEND_STATIONS, 0); i < int_min(pin + BEND_STATIONS, course->count); i++)
      offsets[i] -= error * fmath_smoothstep(1 - fabsf((float)(i - pin)) / BEND_STATIONS);
  }
}

bool meander_seek(Run *run, const Meander *meander, Course *course) {
  if (meander->amount == 0) return true;
  Search search = {meander, course, .turns = run_scratch(run, (size_t)course->count, LANES)};
  double *offsets = run_scratch(run, (size_t)course->count, sizeof *offsets);
  Course axis;
  if (!search.turns || !offsets || !course_copy(run, course, 0, course->count, &axis)) return false;
  for (int i = 0; i < course->count; i++) {
    if (!run_progress(run, 0)) return false;
    advance(&search, i);
    add_ground_costs(&search, i);
  }
  for (int i = course->count - 1, lane = SIDE_LANES; i >= 0; i--) {
    offsets[i] = (lane - SIDE_LANES) * LANE_WIDTH * course_scale(course, &course->stations[i]);
    lane -= search.turns[i][lane];
  }
  smooth_offsets(course, offsets);
  for (int i = 0; i < course->count; i++) {
    if (course->stations[i].pinned) continue;
    course->stations[i].x += offsets[i] * course_across(&axis, i).x;
    course->stations[i].z += offsets[i] * course_across(&axis, i).z;
  }
  Crossing crossing;
  if (!course_find_crossing(run, course, &crossing)) return false;
  if (crossing.first) *course = axis;
  return course_respace(run, course, &(Course){0});
}
