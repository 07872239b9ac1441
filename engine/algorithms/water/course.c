#include "engine/algorithms/water/course.h"

#include "engine/base/fmath.h"

#define PIECES_PER_SCALE 2
#define CROSSING_GAP 0.8 /* In pieces: where two cross, a station of one is nearer than this to one of the other. */
enum { SHORTEST_LOOP = 6, SHORTEST_HAIRPIN = 20 }; /* In stations. */
#define KINK_OFFSET 0.065    /* In scales, from the middle of its neighbors: a station on a radius of about two. */
enum { MOST_SCALES = 4000 }; /* In the length of a line, so that a vast one takes no more stations. */

static bool make_room(Run *run, Course *course, int count) {
  if (count <= course->room) return true;
  int room = count + count / 2;
  Station *stations = run_scratch(run, (size_t)room, sizeof *stations);
  if (!stations) return false;
  if (course->count > 0) memcpy(stations, course->stations, (size_t)course->count * sizeof *stations);
  run_free_scratch(run, course->stations);
  course->stations = stations;
  course->room = room;
  return true;
}

bool course_add(Run *run, Course *course, Station station) {
  if (!make_room(run, course, course->count + 1)) return false;
  course->stations[course->count++] = station;
  return true;
}

bool course_copy(Run *run, const Course *from, int first, int count, Course *to) {
  *to = (Course){.finest = from->finest};
  if (!make_room(run, to, count)) return false;
  memcpy(to->stations, from->stations + first, (size_t)count * sizeof(Station));
  to->count = count;
  return true;
}

bool course_list_add(Run *run, List *courses, const Course *course) {
  Course *added = list_add(run, courses, sizeof *added);
  if (added) *added = *course;
  return added != NULL;
}

bool course_from_line(Run *run, const Line *line, const Site *site, Course *course) {
  *course = (Course){0};
  if (!make_room(run, course, line->count)) return false;
  double length = 0;
  for (int i = 0, point = -1; i < line->count; i++) {
    const LinePoint *from = &line->points[i];
    point += from->drawn;
    course->stations[course->count++] = (Station){
        from->x,      from->z,        from->height,         from->width,          COURSE_DEPTH_SHARE * from->width,
        .meets = NAN, .point = point, .drawn = from->drawn, .pinned = from->drawn};
    if (i > 0) length += station_distance(&course->stations[i - 1], &course->stations[i]);
  }
  course->finest = fmax(COURSE_FINEST_CELLS * site->cell, length / MOST_SCALES);
  return true;
}

Line *course_to_line(Run *run, const Course *course, LineKind kind, const char *name) {
  Line *line = line_create(run, kind, name, course->count);
  for (int i = 0; line && i < course->count; i++) {
    const Station *from = &course->stations[i];
    line->points[i] = (LinePoint){from->x, from->z, from->level, from->width, from->drawn};
  }
  return line;
}

static Station between(const Station *from, const Station *to, double share) {
  return (Station){from->x + share * (to->x - from->x),
                   from->z + share * (to->z - from->z),
                   from->level + share * (to->level - from->level),
                   from->width + share * (to->width - from->width),
                   from->depth + share * (to->depth - from->depth),
                   .meets = NAN,
                   .cut = from->cut + share * (to->cut - from->cut),
                   .point = from->point};
}

/* How many new pieces the old one after a station is worth. */
static double worth(const Course *course, const Station *from) {
  return PIECES_PER_SCALE * station_distance(from, from + 1) / course_scale(course, from);
}

/* Adds what comes after `first`, up to and with `last`. */
static bool respace_stretch(Run *run, const Course *course, const Station *first, const Station *last, Course *to) {
  double total = 0;
  for (const Station *from = first; from < last; from++) total += worth(course, from);
  int pieces = (int)fmin(fmax(total + 0.5, 1), 16 * MOST_SCALES);
  if (!make_room(run, to, to->count + pieces)) return false;
  double passed = 0, here = worth(course, first);
  for (int i = 1; i < pieces; i++) {
    double wanted = total * i / pieces;
    while (passed + here < wanted && first + 1 < last) {
      passed += here;
      here = worth(course, ++first);
    }
    to->stations[to->count++] = between(first, first + 1, here > 0 ? (wanted - passed) / here : 0);
  }
  to->stations[to->count++] = *last;
  return true;
}

bool course_respace(Run *run, Course *course, Course *spare) {
  spare->count = 0;
  spare->finest = course->finest;
  const Station *first = course->stations, *mouth = course_mouth(course);
  if (!course_add(run, spare, *first)) return false;
  for (const Station *last = first + 1; last <= mouth; last++) {
    if (!last->pinned && last < mouth) continue;
    if (!respace_stretch(run, course, first, last, spare)) return false;
    first = last;
  }
  Course old = *course;
  *course = *spare;
  *spare = old;
  return true;
}

void course_relax(Course *course, int passes) {
  for (int pass = 0; pass < passes; pass++) {
    Point before = {course->stations->x, course->stations->z};
    for (Station *station = course->stations + 1; station < course_mouth(course); station++) {
      Point here = {station->x, station->z};
      if (!station->pinned) {
        station->x = (before.x + 2 * here.x + station[1].x) / 4;
        station->z = (before.z + 2 * here.z + station[1].z) / 4;
      }
      before = here;
    }
  }
}

Point course_across(const Course *course, int index) {
  const Station *before = &course->stations[int_max(index - 1, 0)];
  const Station *after = &course->stations[int_min(index + 1, course->count - 1)];
  double length = station_distance(before, after);
  return length > 0 ? (Point){(before->z - after->z) / length, (after->x - before->x) / length} : (Point){1, 0};
}

double course_bend(const Course *course, int index) {
  if (index == 0 || index == course->count - 1) return 0;
  const Station *here = &course->stations[index];
  Point in = {here->x - here[-1].x, here->z - here[-1].z}, out = {here[1].x - here->x, here[1].z - here->z};
  double square = (in.x * in.x + in.z * in.z + out.x * out.x + out.z * out.z) / 2;
  return square > 0 ? course_scale(course, here) * (in.x * out.z - in.z * out.x) / (square * sqrt(square)) : 0;
}

static void shift(Station *station, Point way, double share) {
  if (station->pinned) return;
  station->x += share * way.x;
  station->z += share * way.z;
}

void course_round_kinks(Course *course, int passes) {
  for (int pass = 0; pass < passes; pass++)
    for (int i = 1; i < course->count - 1; i++) {
      Station *here = &course->stations[i];
      Point inward = {(here[-1].x + here[1].x) / 2 - here->x, (here[-1].z + here[1].z) / 2 - here->z};
      double most = KINK_OFFSET * course_scale(course, here), square = inward.x * inward.x + inward.z * inward.z;
      if (square <= most * most) continue;
      double excess = 1 - most / sqrt(square);
      shift(here, inward, excess * 2 / 3);
      shift(here - 1, inward, -excess / 3);
      shift(here + 1, inward, -excess / 3);
    }
}

int course_nearest(const Course *course, double x, double z, double *distance) {
  int nearest = 0;
  double least = INFINITY;
  for (int i = 0; i < course->count; i++) {
    double east = course->stations[i].x - x, south = course->stations[i].z - z, square = east * east + south * south;
    if (square >= least) continue;
    least = square;
    nearest = i;
  }
  *distance = sqrt(least);
  return nearest;
}

bool course_find_crossing(Run *run, const Course *course, Crossing *crossing) {
  const Station *stations = course->stations;
  double longest = 0;
  for (int i = 1; i < course->count; i++) longest = fmax(longest, station_distance(&stations[i - 1], &stations[i]));
  *crossing = (Crossing){0};
  for (int i = 0; i < course->count && !crossing->first; i++) {
    if (!run_progress(run, 0)) return false;
    for (int k = i + SHORTEST_LOOP; k < course->count && !crossing->first;) {
      const Station *first = &stations[i], *second = &stations[k];
      double distance = station_distance(first, second);
      double piece = fmax(station_distance(first, first + 1), station_distance(second - 1, second));
      double gap = k - i < SHORTEST_HAIRPIN ? CROSSING_GAP * piece : course_scale(course, second);
      if (distance < gap) *crossing = (Crossing){first, second};
      k += (int)fmin(fmax(distance / longest - 3, 1), course->count);
    }
  }
  return true;
}
