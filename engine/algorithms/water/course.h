/* A river, an oxbow or a shore while it is planned: stations from head to mouth, about half a width apart. */
#pragma once

#include "engine/algorithms/water/site.h"
#include "engine/base/list.h"

#define COURSE_DEPTH_SHARE 0.125 /* Of the width: the depth of a river for which none is given. */
#define COURSE_BANK_SHARE 0.085  /* Of the width: how far the floor of the valley lies above the water. */
#define COURSE_FINEST_CELLS 2.5  /* Bends of a smaller scale would not show on the grid. */

typedef struct Station {
  double x, z;
  double level, width, depth; /* Of the water. */
  double meets;               /* The level of other water that lies here, or NaN. */
  double floor;               /* From the middle to the edge of the valley's floor. */
  double cut, fill;           /* How far the ground lies above that floor, and below it. */
  int point;                  /* The last of the user's points at or before it, from 0. */
  bool drawn;                 /* It is that point. */
  bool pinned;                /* It stays where it is. */
} Station;

typedef struct Course {
  Station *stations; /* In scratch. */
  int count, room;
  double finest; /* A narrower river bends as if it had this width. */
} Course;

/* The length that a river's bends and banks are measured in. */
static inline double course_scale(const Course *course, const Station *station) {
  return station->width > course->finest ? station->width : course->finest;
}

static inline double station_distance(const Station *a, const Station *b) {
  return site_length(a->x - b->x, a->z - b->z);
}

static inline Station *course_mouth(const Course *course) { return &course->stations[course->count - 1]; }
static inline double station_bank(const Station *station) { return COURSE_BANK_SHARE * station->width; }

/* Each returns false, with the error set, without room. Stations may move. */
bool course_add(Run *run, Course *course, Station station);
bool course_copy(Run *run, const Course *from, int first, int count, Course *to);

/* Adds a course to a List of them. */
bool course_list_add(Run *run, List *courses, const Course *course);

/* Has the line's places, heights, widths and drawn points, which are pinned. Drawn points are numbered in order. */
bool course_from_line(Run *run, const Line *line, const Site *site, Course *course);

/* The caller releases it with memory_release. */
Line *course_to_line(Run *run, const Course *course, LineKind kind, const char *name);

/* Spaces the stations evenly between the pinned ones. `spare` starts zeroed, and saves memory over many calls. */
bool course_respace(Run *run, Course *course, Course *spare);

/* Moves each station that is not pinned toward the middle of its neighbors. */
void course_relax(Course *course, int passes);

/* Eases the bends that are sharper than a river's can be. Pinned stations stay, and their neighbors give way. */
void course_round_kinks(Course *course, int passes);

/* The unit vector across the course, to the right of the flow on the map. */
Point course_across(const Course *course, int index);

/* Curvature times scale: positive where the course turns to the right. */
double course_bend(const Course *course, int index);

/* The index of the station nearest to a place, and in `distance` how near. */
int course_nearest(const Course *course, double x, double z, double *distance);

/* Two stations at which a course crosses or touches itself. Both are NULL if it does not. */
typedef struct Crossing {
  const Station *first, *second;
} Crossing;

/* False only if the run is stopped. */
bool course_find_crossing(Run *run, const Course *course, Crossing *crossing);
