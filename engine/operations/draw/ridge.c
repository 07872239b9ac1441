#include "engine/base/fmath.h"
#include "engine/map/map_query.h"
#include "engine/operations/draw/sketch.h"
#include "engine/operations/shared/pointwise.h"

static const Option options[] = {
    [SKETCH_POINTS] =
        {"points", OPTION_POINTS,
         "The crest, as a list of {x, z, h}. A point without h takes it from those around it, or if none has "
         "one, stands about 0.3 of the width above the ground.",
         "length", .required = true, .flat_points = true},
    [SKETCH_WIDTH] = {"width", OPTION_NUMBERS,
                      "From foot to foot, or a list with one for each point. For slopes as in real "
                      "mountains, give three to four times the height above the ground.",
                      "length", .range = {GRID_MIN_EXTENT, GRID_MAX_EXTENT}, .share = 0.5},
    [SKETCH_NAME] = SKETCH_NAME_OPTION("ridge"),
    {0},
};

enum { WAVE_HEIGHT, WAVE_CREST, WAVE_CRAGS, WAVE_ROUNDNESS, NOISE_SPURS };

/* In widths. */
#define STRAYING 0.018
#define USUAL_HEIGHT 0.3
#define FOOT 0.6f          /* The flanks fade out so gently that they seem to end at half the width. */
#define STRAIGHTNESS 0.35f /* Of the flanks: at 0 they are a parabola, and at 1 they start out straight. */
#define SPUR_WAVELENGTH 0.5
#define SHARPEST 0.015 /* The radii over which the crest levels off. */
#define ROUNDEST 0.07

/* In heights above the ground. */
#define SADDLE 0.14
#define CREST_NOISE 0.1

static double ground_at(const Sketch *sketch, const LinePoint *point) {
  return map_height_at(sketch->call->input, point->x, point->z);
}

/* Gives each drawn point a height. */
static void complete_points(const Sketch *sketch) {
  Line *line = sketch->line;
  bool any = sketch_next(line, -1, true) < line->count;
  for (int i = 0, before = -1; i < line->count; i = sketch_next(line, i, false)) {
    LinePoint *point = &line->points[i];
    int after = sketch_next(line, i, true);
    if (!any)
      point->height =
          ground_at(sketch, point) + USUAL_HEIGHT * point->width * (1 + 0.2 * sketch_wave(sketch, WAVE_HEIGHT, i));
    else if (isnan(point->height) && (before < 0 || after == line->count))
      point->height = line->points[before < 0 ? after : before].height;
    else if (isnan(point->height))
      point->height =
          line_between(line->points[before], line->points[after],
                       (sketch->along[i] - sketch->along[before]) / (sketch->along[after] - sketch->along[before]))
              .height;
    before = i;
  }
}

/* Between two points the crest sags into a saddle, with lesser tops on the way. None is higher than the higher point.
 */
static void shape_leg(const Sketch *sketch, int from, int to) {
  LinePoint *points = sketch->line->points;
  const double *along = sketch->along;
  double length = along[to] - along[from], highest = fmax(points[from].height, points[to].height);
  for (int i = from + 1; i < to; i++) {
    double share = (along[i] - along[from]) / length, phase = along[i] / points[from].width;
    double eased = (share + fmath_smoothstep((float)share)) / 2, between = 4 * share * (1 - share);
    double height = points[from].height + eased * (points[to].height - points[from].height);
    double noise = 0.7 * sketch_wave(sketch, WAVE_CREST, 5 * phase) + 0.3 * sketch_wave(sketch, WAVE_CRAGS, 13 * phase);
    double sag = (SADDLE * between * between + CREST_NOISE * between * noise) * fmin(2 * length / points[i].width, 1);
    points[i].height = fmin(height - sag * fmax(height - ground_at(sketch, &points[i]), 0), highest);
  }
}

typedef struct FlankJob {
  const Grid *lattice;
  LineField field; /* Its values are the crest's height and its roundness. */
  const float *spurs, *valleys;
  float *shares;
} FlankJob;

/* The flanks are hollow, as those of eroded ranges are. They leave a gap for any valley that they meet. */
KERNEL(flank_rows, FlankJob) {
  const FlankJob own = *job;
  size_t end = grid_index(own.lattice, 0, span.end);
  KERNEL_INDEPENDENT for (size_t i = grid_index(own.lattice, 0, span.begin); i < end; i++) {
    float away = fmath_min(own.field.distances[i] / own.field.widths[i], 2), round = own.field.values[1][i];
    float bent = fmath_min(away * fmath_exp2(0.7f * own.spurs[i]), 2);
    float rounded = (sqrtf(bent * bent + round * round) - round) / (sqrtf(FOOT * FOOT + round * round) - round);
    float flank = fmath_max(1 - rounded, 0), gap = fmath_smoothstep(2 * own.valleys[i]);
    own.shares[i] = flank * flank * (1 + STRAIGHTNESS * (1 - flank)) * fmath_smoothstep((0.8f - away) * 5) * gap;
  }
}

POINTWISE(raise_rows, FORMULA_UNKNOWN, a + fmath_max(b - a, 0) * fmath_clamp(c, 0, 1))

static Map *raise_range(const Sketch *sketch) {
  Run *run = sketch->call->run;
  Stations stations;
  if (!stations_along(run, sketch->line, 0, &stations)) return NULL;
  double phase = 0, widths = 0;
  for (Station *each = stations.items; each < stations.items + stations.count; each++) {
    phase += each->length / each->width;
    widths += each->width;
    each->values[0] = (float)each->height;
    each->values[1] =
        (float)SHARPEST + (float)(ROUNDEST - SHARPEST) *
                              fmath_smoothstep((float)(0.35 + 0.9 * sketch_wave(sketch, WAVE_ROUNDNESS, 2 * phase)));
  }
  FlankJob job = {&sketch->lattice};
  job.spurs = sketch_noise(sketch, NOISE_SPURS, SPUR_WAVELENGTH * widths / stations.count);
  job.valleys = sketch_widths_from(sketch, LINE_VALLEY);
  if (!job.spurs || !job.valleys || !line_field_create(run, &stations, 1.2, job.lattice, &job.field)) return NULL;
  job.shares = job.field.distances;
  if (!parallel_for(run, job.lattice->rows, kernel_row_grain(job.lattice->cols), &flank_rows, &job)) return NULL;
  Map *crests = sketch_enlarge(sketch, job.field.values[0]), *shares = sketch_enlarge(sketch, job.shares),
      *result = NULL;
  if (crests && shares)
    result =
        pointwise_map(sketch->call, &(Formula){&raise_rows, .a = {sketch->call->input}, .b = {crests}, .c = {shares}});
  map_release(crests);
  map_release(shares);
  return result;
}

static void warn_if_sunken(const Sketch *sketch) {
  const Map *input = sketch->call->input;
  const Table *points = &sketch->call->options[SKETCH_POINTS].table;
  for (int i = 0; i < points->rows; i++) {
    const double *point = points->numbers + 3 * (size_t)i;
    if (!grid_contains(&input->grid, point[0], point[1]) || !(point[2] < map_height_at(input, point[0], point[1])))
      return;
  }
  run_warn(sketch->call->run,
           "every point lies below the ground, which is at %.4g at point 1 (h is a height, not a rise)",
           map_height_at(input, points->numbers[0], points->numbers[1]));
}

static Map *ridge(const Call *call) {
  Sketch sketch;
  Map *result = NULL;
  if (sketch_trace(call, LINE_RIDGE, STRAYING, &sketch)) {
    warn_if_sunken(&sketch);
    complete_points(&sketch);
    for (int from = 0, to; (to = sketch_next(sketch.line, from, false)) < sketch.line->count; from = to)
      shape_leg(&sketch, from, to);
    result = sketch_finish(&sketch, raise_range(&sketch));
  }
  memory_release(sketch.line);
  return result;
}

const Operation ridge_operation = {
    .name = "ridge",
    .help = "Raises a range along a smooth curve through points, to their heights.",
    .details = "The points are its summits, with saddles between them. The map carries the line, and `erode` keeps the "
               "crest on it and the points at their heights. Ridges may fork and cross, and leave a gap for a valley. "
               "See [Drawing](drawing.md).",
    .options = options,
    .random = true,
    .run = ridge,
    .reach = reach_whole,
};
