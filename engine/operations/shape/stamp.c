#include "engine/algorithms/sampling/cubic.h"
#include "engine/algorithms/sampling/resampler.h"
#include "engine/operations/shared/place_options.h"
#include "engine/step/operation.h"

enum { STAMP, POSITION, SIZE, ANGLE, BLEND, SOFT, STRENGTH };
typedef enum Blend { BLEND_ADD, BLEND_MAX, BLEND_MIN, BLEND_REPLACE, BLEND_MULTIPLY } Blend;
static const Option options[] = {
    [STAMP] = {"map", OPTION_MAP, "The map to place. It may have any size.", .required = true, .any_grid = true},
    [POSITION] = {"position", OPTION_PAIR, "Where its center goes, as {x, z}.", "length", .absent = "the map's center"},
    [SIZE] = {"size",
              OPTION_PAIR,
              "The width and length that it is stretched to. Its heights stay as they are.",
              "length",
              {OPTION_TINY, OPTION_HUGE},
              .absent = "its own extent"},
    [ANGLE] = {"angle", OPTION_NUMBER, "How far it is turned, clockwise as seen from above.", "degrees"},
    [BLEND] = {"blend", OPTION_CHOICE, "How its heights combine with those that are there.",
               .choices = OPTION_CHOICES("add", "max", "min", "replace", "multiply")},
    [SOFT] = {"soft", OPTION_NUMBER, "The width over which it fades in from its edges.", "length", {0, OPTION_HUGE}},
    [STRENGTH] = {"strength", OPTION_NUMBER, "0 changes nothing, and 1 gives the full blend.", .range = {0, 1},
                  .initial = {1}},
    {0},
};

enum { BAND = 32, TILE = CUBIC_BATCH };

typedef struct StampJob {
  const Run *run;
  const Map *input, *stamp;
  Map *result;
  Point position, size, direction;
  Blend blend;
  double soft;
  float strength;
} StampJob;

KERNEL_INLINE float combine(Blend blend, float ground, float stamp) {
  float extreme = blend == BLEND_MAX ? fmath_max(ground, stamp) : fmath_min(ground, stamp);
  float combined = blend == BLEND_ADD ? ground + stamp : blend == BLEND_MULTIPLY ? ground * stamp : extreme;
  return blend == BLEND_REPLACE ? stamp : combined;
}

/* Where the samples of a short run lie on the stamp, and how much of it they take: nothing if they miss it. */
typedef struct Footing {
  CubicBatch places;
  float shares[TILE];
} Footing;

/* `along` runs from 0 to 1 across the stamp. The allowance keeps an edge that lies on samples from being lost. */
KERNEL_INLINE float fade_in(double along, double softs_across) {
  double inside = 0.5 + 1e-9 - fabs(along - 0.5);
  return fmath_smoothstep((float)(inside * softs_across));
}

KERNEL_INLINE double within(double along) { return along < 0 ? 0 : along > 1 ? 1 : along; }

KERNEL_INLINE void find_footing(const StampJob *job, int col, int row, Footing *restrict footing) {
  const Grid *grid = &job->input->grid;
  int first = grid_counting_col(grid, col), lead = col - first;
  Point offset = {grid_x(grid, first) - job->position.x, grid_z(grid, row) - job->position.z};
  Point start = place_unturn(offset, job->direction), size = job->size;
  Point step = place_unturn((Point){grid_spacing_x(grid), 0}, job->direction);
  Point softs = {size.x / fmax(job->soft, size.x * 1e-20), size.z / fmax(job->soft, size.z * 1e-20)};
  for (int i = 0; i < TILE; i++) {
    double u = (start.x / size.x + 0.5) + (lead + i) * (step.x / size.x),
           v = (start.z / size.z + 0.5) + (lead + i) * (step.z / size.z);
    footing->places.cols[i] = within(u) * (job->stamp->grid.cols - 1);
    footing->places.rows[i] = within(v) * (job->stamp->grid.rows - 1);
    footing->shares[i] = job->strength * fade_in(u, softs.x) * fade_in(v, softs.z);
  }
}

/* The samples that a rectangle covers are all in one stretch, so only that is read. */
KERNEL_INLINE void blend_run(const StampJob *job, Footing *footing, float *restrict heights, int count) {
  int first = 0;
  while (first < count && footing->shares[first] == 0) first++;
  while (count > first && footing->shares[count - 1] == 0) count--;
  for (int i = 0; i < first; i++) footing->places.cols[i] = footing->places.rows[i] = 1; /* Quicker than an edge. */
  if (first < count) cubic_sample(job->run, job->stamp, &footing->places, count);
  Blend blend = job->blend;
  for (int i = first; i < count; i++) {
    float blended = combine(blend, heights[i], footing->places.heights[i]);
    heights[i] = blended == heights[i] ? blended : fmath_mix(heights[i], blended, footing->shares[i]);
  }
}

/* Whether a tile comes within the circle around the stamp. */
static bool is_near(const StampJob *job, int col, Span span) {
  const Grid *grid = &job->input->grid;
  double radius = 0.501 * sqrt(job->size.x * job->size.x + job->size.z * job->size.z);
  return grid_x(grid, col) <= job->position.x + radius && grid_x(grid, col + TILE) >= job->position.x - radius &&
         grid_z(grid, span.begin) <= job->position.z + radius && grid_z(grid, span.end) >= job->position.z - radius;
}

KERNEL(stamp_rows, StampJob) {
  const Grid *grid = &job->input->grid;
  Footing footing;
  memcpy(map_writable_row(job->result, span.begin), map_row(job->input, span.begin),
         grid_index(grid, 0, span.end - span.begin) * sizeof(float));
  for (int col = 0; col < grid->cols && !run_stopped(job->run); col += TILE) {
    if (!is_near(job, col, span)) continue;
    for (int row = span.begin; row < span.end; row++) {
      find_footing(job, col, row, &footing);
      blend_run(job, &footing, map_writable_row(job->result, row) + col, int_min(TILE, grid->cols - col));
    }
  }
}

static int samples_needed(int samples, double size, double spacing) {
  return size / spacing * 1.5 < samples - 1 ? (int)ceil(size / spacing) + 1 : samples;
}

/* The stamp, coarsened if it is much finer than the map, so that its detail does not alias. */
static const Map *fit_stamp(const Call *call, Point size) {
  const Map *stamp = call->options[STAMP].map;
  double spacing = fmin(grid_spacing_x(&call->input->grid), grid_spacing_z(&call->input->grid));
  Grid grid =
      grid_plain(samples_needed(stamp->grid.cols, size.x, spacing), samples_needed(stamp->grid.rows, size.z, spacing));
  Map *bare = map_share(call->run, stamp), *fitted = bare ? map_resample(call->run, bare, &grid) : NULL;
  map_release(bare);
  return fitted;
}

static void warn_if_off_map(const Call *call, const StampJob *job) {
  double sine = fabs(job->direction.x), cosine = fabs(job->direction.z);
  Point half = {(job->size.x * cosine + job->size.z * sine) / 2, (job->size.x * sine + job->size.z * cosine) / 2};
  Point at = job->position;
  place_warn_off_map(call->run, &call->input->grid, "it", (Point){at.x - half.x, at.z - half.z},
                     (Point){at.x + half.x, at.z + half.z});
}

static Map *stamp(const Call *call) {
  const Value *values = call->options;
  const Grid *own = &values[STAMP].map->grid;
  StampJob job = {
      .run = call->run,
      .input = call->input,
      .position = place_center(&values[POSITION], &call->input->grid),
      .size = place_pair(&values[SIZE], own->extent_x, own->extent_z),
      .direction = place_direction(values[ANGLE].number),
      .blend = (Blend)values[BLEND].choice,
      .soft = values[SOFT].number,
      .strength = (float)values[STRENGTH].number,
  };
  warn_if_off_map(call, &job);
  job.stamp = fit_stamp(call, job.size);
  job.result = job.stamp ? map_create(call->run, &call->input->grid) : NULL;
  Map *result = map_fill_bands(call->run, job.result, BAND, &stamp_rows, &job);
  map_release(job.stamp);
  return result;
}

const Operation stamp_operation = {
    .name = "stamp",
    .help = "Places another map on this one, at any position, size and angle.",
    .details = "Samples outside its footprint are untouched. Only its heights are used, not its surface.",
    .options = options,
    .run = stamp,
    .reach = reach_sample,
};
