#include "engine/algorithms/water/grade.h"

#include "engine/base/fmath.h"

enum { SMOOTHING_PASSES = 12, SLOPE_STATIONS = 10 };
#define STEEP_SLOPE 0.08  /* A river that is much steeper has only a narrow floor. */
#define EASING_SLOPE 0.06 /* How much steeper a river gets to come down to other water. */
#define SPILL_SLOPE 0.2   /* How steeply it leaves water that was dammed above its own level. */

/* In scales. */
#define BANK_OFFSET 0.9
#define LEAST_EASING 6
#define NARROW_FLOOR 0.9
#define WIDE_FLOOR 3.5
#define OPEN_RISE 0.7 /* Ground that is this high at the edge of a wide floor leaves only a narrow one. */

typedef struct Section {
  double low, high;
} Section;

/* The ground at a station, and at some distance on either side. */
static Section section_at(const Course *course, int index, const Site *site, double offset) {
  const Station *station = &course->stations[index];
  Point across = course_across(course, index);
  Section section = {INFINITY, -INFINITY};
  for (int side = -1; side <= 1; side++) {
    double x = station->x + side * offset * across.x, z = station->z + side * offset * across.z;
    double ground = site_ground(site, x, z);
    WetSpot water = site_find_water(site, x, z, 1.5 * site->cell);
    if (!isnan(water.level)) ground = fmax(ground, water.level + station_bank(station));
    section = (Section){fmin(section.low, ground), fmax(section.high, ground)};
  }
  return section;
}

/* Rounds off the brink of each step. It only lowers, so the water stays below its banks. */
static void smooth_levels(Course *course) {
  for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
    double before = course->stations->level;
    for (Station *station = course->stations + 1; station < course_mouth(course); station++) {
      double here = station->level;
      station->level = fmin(here, (before + 2 * here + station[1].level) / 4);
      before = here;
    }
  }
}

void grade_to_ground(Course *course, const Site *site) {
  double lowest = INFINITY;
  int entry = -1;
  for (int i = 0; i < course->count; i++) {
    Station *station = &course->stations[i];
    bool is_last_chance = entry < 0 && i == course->count - 1;
    if (is_last_chance || grid_contains(site->grid, station->x, station->z)) {
      Section section = section_at(course, i, site, BANK_OFFSET * station->width);
      lowest = fmin(lowest, section.low - station_bank(station));
      if (entry < 0) entry = i;
    }
    lowest = fmin(lowest, station->level);
    station->level = fmax(lowest, site->sea);
  }
  for (int i = 0; i < entry; i++) course->stations[i].level = course->stations[entry].level;
  smooth_levels(course);
}

static double length_between(const Course *course, int first, int last) {
  double length = 0;
  for (int i = first; i < last; i++) length += station_distance(&course->stations[i], &course->stations[i + 1]);
  return length;
}

/* Lowers the stations from `index` back to `first`: by `drop` at first, and by nothing after `length`. */
static void ease_upstream(Course *course, int first, int index, double drop, double length) {
  double passed = 0;
  for (int i = index - 1; i >= first; i--) {
    passed += station_distance(&course->stations[i], &course->stations[i + 1]);
    if (passed >= length) return;
    course->stations[i].level -= drop * (1 - passed / length);
  }
}

void grade_lower(Course *course, int first, int index, double level) {
  double drop = course->stations[index].level - level;
  if (drop <= 0) return;
  ease_upstream(course, first, index, drop, length_between(course, first, index));
  for (int i = index; i < course->count && course->stations[i].level > level; i++) course->stations[i].level = level;
}

void grade_find_water(Course *course, const Site *site) {
  for (Station *station = course->stations; station <= course_mouth(course); station++) {
    station->meets = site_find_water(site, station->x, station->z, grade_contact_radius(site, station)).level;
    bool on_map = grid_contains(site->grid, station->x, station->z);
    if (on_map && site_ground(site, station->x, station->z) <= site->sea)
      station->meets = fmax(station->meets, site->sea);
  }
}

static void come_down_to_water(Course *course) {
  double lowest = INFINITY;
  for (int i = 0, first = 0; i < course->count; i++) {
    Station *station = &course->stations[i];
    station->level = fmin(station->level, lowest);
    if (isnan(station->meets)) continue;
    double drop = station->level - station->meets;
    if (drop > 0) {
      ease_upstream(course, first, i, drop, fmax(drop / EASING_SLOPE, LEAST_EASING * course_scale(course, station)));
      station->level = station->meets;
    }
    lowest = station->meets;
    first = i + 1;
  }
}

static Backwater back_up(Course *course) {
  Backwater most = {0};
  int source = 0;
  double highest = -INFINITY;
  for (int i = course->count - 1; i >= 0; i--) {
    Station *station = &course->stations[i];
    if (station->meets > highest) {
      highest = station->meets;
      source = i;
    }
    if (highest - station->level > most.rise) most = (Backwater){highest - station->level, source};
    highest = fmax(highest, station->level);
    station->level = highest;
  }
  return most;
}

static void spill(Course *course) {
  double least = -INFINITY;
  for (Station *station = course->stations + 1; station <= course_mouth(course); station++) {
    if (!isnan(station[-1].meets)) least = station[-1].level;
    least -= SPILL_SLOPE * station_distance(station - 1, station);
    if (isnan(station->meets)) station->level = fmax(station->level, least);
  }
}

Backwater grade_meet_water(Course *course) {
  come_down_to_water(course);
  Backwater most = back_up(course);
  spill(course);
  return most;
}

void grade_measure_earth(Course *course, const Site *site) {
  for (int i = 0; i < course->count; i++) {
    Station *station = &course->stations[i];
    double floor = station->level + station_bank(station);
    bool on_map = grid_contains(site->grid, station->x, station->z);
    station->cut = on_map ? fmax(section_at(course, i, site, station->floor).high - floor, 0) : 0;
    station->fill = on_map ? fmax(floor - section_at(course, i, site, 0).low, 0) : 0;
  }
}

double grade_slope(const Course *course, int index) {
  int first = int_max(index - SLOPE_STATIONS, 0), last = int_min(index + SLOPE_STATIONS, course->count - 1);
  double drop = course->stations[first].level - course->stations[last].level;
  return 2 * drop / ((last - first) * course_scale(course, &course->stations[index]));
}

void grade_measure_floor(Course *course, const Site *site) {
  for (int i = 0; i < course->count; i++) {
    Station *station = &course->stations[i];
    Section section = section_at(course, i, site, WIDE_FLOOR * station->width);
    double walls = (section.high - station->level) / (OPEN_RISE * station->width) - 0.5;
    double confined = fmath_smoothstep((float)fmax(walls, grade_slope(course, i) / STEEP_SLOPE - 0.3));
    station->floor = station->width * (WIDE_FLOOR + confined * (NARROW_FLOOR - WIDE_FLOOR));
  }
  for (int pass = 0; pass < SMOOTHING_PASSES; pass++)
    for (Station *station = course->stations + 1; station < course_mouth(course); station++)
      station->floor = (station[-1].floor + station->floor + station[1].floor) / 3;
  grade_measure_earth(course, site);
}
