/* The part of waterworks.h that moves earth along courses. */
#include "engine/algorithms/noise/fractal.h"
#include "engine/algorithms/water/sweep.h"
#include "engine/algorithms/water/waterworks.h"
#include "engine/base/fmath.h"

/* How far the blend into the land reaches, for each unit of height that was cut or filled. */
#define CUT_REACH 3.1
#define FILL_REACH 9.0
#define REACH_FADE 0.6    /* How fast the reach may shrink along a course. */
#define FOOT 0.2f         /* The share of a side that curves out into the floor. */
#define FLOOR_TILT 0.015f /* A floor that was cut falls toward its river. */
#define MOST_REACH 1e15
#define PIECES_PER_REACH 14 /* Wide valleys are drawn from fewer pieces, so that a sample has only so many near it. */
#define SPUR_WAVELENGTH 1.0 /* Of the widest reach. */

/* In widths. */
#define LEAST_CUT_REACH 2.0
#define LEAST_FILL_REACH 0.3
#define FILLED_FLOOR 0.8
#define BANK_REACH 0.75

/* In cells. Samples within 0.71 of a line form a chain that is joined by sides, and within 0.5 one joined by corners.
 */
#define CHANNEL_CELLS 0.85
#define THALWEG_CELLS 0.72
#define THALWEG_SHARE 0.62f /* Of a channel's half width, at most. */

#define SHORE_FILL 2   /* Ground is raised by at most this many times its height above the sea. */
#define MOST_LEAN 0.6f /* The inside of a bend is a long, low bar, and the outside a steep bank. */

typedef struct Marks {
  Mark *items;
  int count;
} Marks;

typedef Mark MarkOf(const Course *course, int index, double cell);

static bool mark_courses(const Waterworks *works, const List *courses, MarkOf *mark_of, Marks *marks) {
  const Course *first = courses->items;
  size_t total = 0;
  for (int i = 0; i < courses->count; i++) total += (size_t)first[i].count;
  *marks = (Marks){run_scratch(works->run, total + 1, sizeof(Mark))};
  if (!marks->items) return false;
  double cell = grid_spacing(&works->input->grid);
  for (int i = 0; i < courses->count; i++) {
    for (int k = 0; k < first[i].count; k++) marks->items[marks->count++] = mark_of(&first[i], k, cell);
    marks->items[marks->count - 1].last = true;
  }
  return true;
}

static bool sweep_courses(const Waterworks *works, const List *courses, MarkOf *mark_of, SweepVisit *visit) {
  Marks marks;
  if (!mark_courses(works, courses, mark_of, &marks)) return false;
  return sweep_marks(works->run, &works->input->grid, marks.items, marks.count, visit, works);
}

/* Changes dry ground. It does not undermine older water, and builds no wall along the sea. */
static void move_earth(const Waterworks *works, size_t index, float wanted) {
  float *height = &works->result->heights[index];
  if (works->levels[index] != WATER_DRY || *height <= works->sea) return;
  float least = works->support ? fmath_min(works->support[index], *height) : -INFINITY;
  float most = works->sea > -INFINITY ? *height + SHORE_FILL * (*height - works->sea) : INFINITY;
  *height = fmath_clamp(wanted, least, most);
}

static Mark floor_mark(const Station *station, double inner, double reach) {
  reach = fmin(reach, MOST_REACH);
  return (Mark){station->x, station->z, (float)(station->level + station_bank(station)), 0, (float)inner, (float)reach};
}

static Mark cut_mark(const Course *course, int index, double cell) {
  const Station *station = &course->stations[index];
  return floor_mark(station, station->floor, cell + LEAST_CUT_REACH * station->width + CUT_REACH * station->cut);
}

static Mark fill_mark(const Course *course, int index, double cell) {
  const Station *station = &course->stations[index];
  return floor_mark(station, FILLED_FLOOR * station->width + station->fill,
                    cell + LEAST_FILL_REACH * station->width + FILL_REACH * station->fill);
}

static float mark_distance(const Mark *a, const Mark *b) { return (float)site_length(a->x - b->x, a->z - b->z); }

/* Returns the widest reach. */
static float spread_reaches(Marks *marks) {
  Mark *items = marks->items;
  float widest = 0;
  for (int i = 1; i < marks->count; i++) {
    float passed_on = items[i - 1].reach - (float)REACH_FADE * mark_distance(&items[i - 1], &items[i]);
    if (!items[i - 1].last) items[i].reach = fmath_max(items[i].reach, passed_on);
  }
  for (int i = marks->count - 2; i >= 0; i--) {
    float passed_on = items[i + 1].reach - (float)REACH_FADE * mark_distance(&items[i], &items[i + 1]);
    if (!items[i].last) items[i].reach = fmath_max(items[i].reach, passed_on);
    widest = fmath_max(items[i].reach, widest);
  }
  return widest;
}

static void thin_marks(Marks *marks) {
  int kept = 0;
  for (const Mark *mark = marks->items; mark < marks->items + marks->count; mark++) {
    bool is_end = kept == 0 || marks->items[kept - 1].last || mark->last;
    float piece = mark->reach / PIECES_PER_REACH + mark->inner / 3;
    if (is_end || mark_distance(&marks->items[kept - 1], mark) >= piece) marks->items[kept++] = *mark;
  }
  marks->count = kept;
}

typedef struct ValleyJob {
  const Waterworks *works;
  const float *spurs; /* Noise that moves the sides in and out. */
  bool fills;
} ValleyJob;

/* Scaling the ground toward the floor, instead of cutting it off, leaves its gullies and spurs on the sides. */
static void shape_valley(const void *data, const SweptRow *row) {
  const ValleyJob *job = data;
  for (int col = row->cols.begin; col < row->cols.end; col++) {
    if (row->away[col] >= 1) continue;
    size_t index = row->start + (size_t)col;
    float ground = job->works->result->heights[index], floor = swept_mean_level(row, col);
    if (!job->fills) floor += FLOOR_TILT * row->inner[col] * (1 + fmath_min(row->away[col], 0));
    if ((floor > ground) != job->fills) continue;
    float away = fmath_max(row->away[col], 0);
    away += fmath_clamp(1.6f * job->spurs[index], -0.9f, 0.9f) * away * (1 - away);
    away *= (1 + FOOT) * away / (away + FOOT);
    move_earth(job->works, index, fmath_mix(floor, ground, away * (2 - away)));
  }
}

bool waterworks_open_valleys(Waterworks *works, const List *courses) {
  const Grid *grid = &works->input->grid;
  Marks cuts, fills;
  if (courses->count == 0) return true;
  if (!mark_courses(works, courses, cut_mark, &cuts) || !mark_courses(works, courses, fill_mark, &fills)) return false;
  double widest = fmath_max(spread_reaches(&cuts), spread_reaches(&fills));
  thin_marks(&cuts);
  thin_marks(&fills);
  float *spurs = run_scratch(works->run, grid_count(grid), sizeof *spurs);
  Noise noise = noise_plain(works->seed, fmax(SPUR_WAVELENGTH * widest, grid_extent(grid) / 25), 3);
  if (!spurs || !noise_fill(works->run, &noise, grid, spurs)) return false;
  return sweep_marks(works->run, grid, fills.items, fills.count, shape_valley, &(ValleyJob){works, spurs, true}) &&
         sweep_marks(works->run, grid, cuts.items, cuts.count, shape_valley, &(ValleyJob){works, spurs, false});
}

static Mark channel_mark(const Course *course, int index, double cell) {
  const Station *station = &course->stations[index];
  double bend = 0;
  for (int i = int_max(index - 3, 0); i <= int_min(index + 1, course->count - 1); i++) bend += course_bend(course, i);
  return (Mark){station->x,
                station->z,
                (float)station->level,
                (float)station->depth,
                (float)fmax(station->width / 2, CHANNEL_CELLS * cell),
                (float)fmax(BANK_REACH * station->width, 1.5 * cell),
                fmath_clamp((float)(0.5 * bend), -MOST_LEAN, MOST_LEAN)};
}

static void shape_bank(const Waterworks *works, const SweptRow *row, int col) {
  size_t index = row->start + (size_t)col;
  float away = fmath_max(row->away[col], 0), ground = works->result->heights[index];
  move_earth(works, index, fmath_mix(swept_mean_level(row, col), ground, away * (2 - away)));
}

/* The bed is flat along its middle, so that the samples there fall as steadily as the line does. */
static void shape_bed(const Waterworks *works, const SweptRow *row, int col, float thalweg) {
  size_t index = row->start + (size_t)col;
  float *height = &works->result->heights[index], *level = &works->levels[index];
  float distance = (1 + row->away[col]) * row->inner[col];
  thalweg = fmath_min(thalweg, THALWEG_SHARE * row->inner[col]);
  float out = fmath_max(distance - thalweg, 0) / (row->inner[col] - thalweg);
  float bed = row->level[col] - row->depth[col] * (1 - out * (1 + out) / 2);
  bed = fmath_min(bed, nextafterf(row->level[col], -INFINITY));
  bool was_wet = *level != WATER_DRY || *height <= works->sea;
  *height = was_wet ? fmath_min(*height, bed) : bed;
  if (*level == WATER_DRY) *level = row->level[col];
}

static void shape_channel(const void *job, const SweptRow *row) {
  const Waterworks *works = job;
  float thalweg = (float)(THALWEG_CELLS * grid_spacing(&works->input->grid));
  for (int col = row->cols.begin; col < row->cols.end; col++) {
    if (row->away[col] < 0) shape_bed(works, row, col, thalweg);
    else if (row->away[col] < 1) shape_bank(works, row, col);
  }
}

bool waterworks_cut_channels(Waterworks *works, const List *courses) {
  return sweep_courses(works, courses, channel_mark, shape_channel);
}

static void drain_channel(const void *job, const SweptRow *row) {
  const Waterworks *works = job;
  for (int col = row->cols.begin; col < row->cols.end; col++)
    if (row->away[col] < 0) works->levels[row->start + (size_t)col] = WATER_DRY;
}

bool waterworks_drain(Waterworks *works, const List *courses) {
  return sweep_courses(works, courses, channel_mark, drain_channel);
}

static Mark shore_mark(const Course *course, int index, double cell) {
  const Station *station = &course->stations[index];
  float reach = (float)fmax(station->width, 1.5 * cell);
  return (Mark){station->x, station->z, (float)station->level, 0, reach / 1000, reach};
}

static void shape_shore(const void *job, const SweptRow *row) {
  for (int col = row->cols.begin; col < row->cols.end; col++)
    if (row->away[col] < 1) shape_bank(job, row, col);
}

bool waterworks_open_shore(Waterworks *works, const Course *shore) {
  Course only = *shore;
  List list = {&only, 1};
  return waterworks_open_valleys(works, &list) && sweep_courses(works, &list, shore_mark, shape_shore);
}
