/* The exact Euclidean distance transform of Felzenszwalb and Huttenlocher: down the columns, then along the rows. */
#include "engine/analyze/distance.h"

#include "engine/core/fmath.h"
#include "engine/core/operation.h"

enum { LEVEL, SIGNED };
static const Option options[] = {
    [LEVEL] = {"level", OPTION_NUMBER, "Samples at or above this value are the ones to measure to.", .initial = {0.5}},
    [SIGNED] = {"signed", OPTION_BOOLEAN,
                .help = "Gives those samples minus their distance to the nearest other one, instead of 0."},
    {0},
};

/* More rows than any map has: the mark of a column without a target. */
#define NO_TARGET 1e6f

/* A parabola of a row's lower envelope: its column, its squared distance there, and where it takes over. */
typedef struct Parabola {
  double col, square, from;
} Parabola;

typedef struct DistanceJob {
  const Grid *grid;
  const float *values;
  float level;
  bool below;
  float *distances;    /* In rows after the first pass, and in world units after the second. */
  Parabola *envelopes; /* A row's worth for each thread. */
  int from_row, to_row;
} DistanceJob;

/* Carries the count of rows to the nearest target from `from_row` to `to_row`, in the columns of the span. */
KERNEL(sweep_columns, DistanceJob) {
  int step = job->to_row > job->from_row ? 1 : -1;
  float level = job->level;
  bool below = job->below;
  for (int row = job->from_row; row != job->to_row; row += step) {
    const float *values = job->values + grid_index(job->grid, 0, row);
    float *restrict here = job->distances + grid_index(job->grid, 0, row);
    if (step > 0)
      for (int col = span.begin; col < span.end; col++) here[col] = (values[col] < level) == below ? 0 : NO_TARGET;
    if (row - step < 0 || row - step >= job->grid->rows) continue;
    const float *before = job->distances + grid_index(job->grid, 0, row - step);
    for (int col = span.begin; col < span.end; col++) here[col] = fmath_min(here[col], before[col] + 1);
  }
}

static int lower_envelope(const float *row, int cols, double aspect, Parabola *envelope) {
  int count = 0;
  for (int col = 0; col < cols; col++) {
    if (row[col] >= NO_TARGET) continue;
    Parabola next = {col, row[col] * aspect * row[col] * aspect, -INFINITY};
    for (; count > 0; count--) {
      const Parabola *last = &envelope[count - 1];
      next.from = ((next.square - last->square) / (next.col - last->col) + next.col + last->col) / 2;
      if (next.from > last->from) break;
    }
    envelope[count++] = next;
  }
  return count;
}

SCALAR_KERNEL(measure_rows, DistanceJob) {
  const Grid *grid = job->grid;
  Parabola *envelope = job->envelopes + (size_t)span.worker * (size_t)grid->cols;
  double dx = grid_spacing_x(grid), diagonal = sqrt(grid->extent_x * grid->extent_x + grid->extent_z * grid->extent_z);
  for (int row = span.begin; row < span.end; row++) {
    float *distances = job->distances + grid_index(grid, 0, row);
    int count = lower_envelope(distances, grid->cols, grid_spacing_z(grid) / dx, envelope);
    for (int col = 0, at = 0; col < grid->cols; col++) {
      while (at + 1 < count && envelope[at + 1].from <= col) at++;
      const Parabola *nearest = &envelope[at];
      distances[col] =
          (float)(count ? dx * sqrt((col - nearest->col) * (col - nearest->col) + nearest->square) : diagonal);
    }
  }
}

bool distance_transform(Run *run, const Grid *grid, const float *values, float level, bool below, float *distances) {
  enum { SWEEP_ROWS = 1024, SWEEP_COLS = 1024 };
  DistanceJob job = {grid, values, level, below, distances};
  job.envelopes = run_scratch(run, (size_t)run_threads(run) * (size_t)grid->cols, sizeof(Parabola));
  if (!job.envelopes) return false;
  for (job.from_row = 0; job.from_row < grid->rows; job.from_row = job.to_row) {
    job.to_row = int_min(job.from_row + SWEEP_ROWS, grid->rows);
    if (!parallel_for(run, grid->cols, SWEEP_COLS, &sweep_columns, &job)) return false;
  }
  for (job.from_row = grid->rows - 1; job.from_row >= 0; job.from_row = job.to_row) {
    job.to_row = int_max(job.from_row - SWEEP_ROWS, -1);
    if (!parallel_for(run, grid->cols, SWEEP_COLS, &sweep_columns, &job)) return false;
  }
  return parallel_for(run, grid->rows, kernel_row_grain(grid->cols), &measure_rows, &job);
}

typedef struct InsideJob {
  Map *result;
  const float *inside;
} InsideJob;

KERNEL(subtract_inside, InsideJob) {
  const Grid *grid = &job->result->grid;
  float *restrict result = job->result->heights;
  for (size_t i = grid_index(grid, 0, span.begin), end = grid_index(grid, 0, span.end); i < end; i++)
    result[i] -= job->inside[i];
}

static Map *distance(const Call *call) {
  Run *run = call->run;
  const Map *input = call->input;
  float level = (float)call->options[LEVEL].number;
  Map *result = map_create(run, &input->grid);
  if (!result || !distance_transform(run, &input->grid, input->heights, level, false, result->heights))
    return map_discard(result);
  if (!call->options[SIGNED].boolean) return result;
  float *inside = run_scratch(run, grid_count(&input->grid), sizeof(float));
  if (!inside || !distance_transform(run, &input->grid, input->heights, level, true, inside))
    return map_discard(result);
  return map_fill(run, result, &subtract_inside, &(InsideJob){result, inside});
}

const Operation distance_operation = {
    .name = "distance",
    .help = "Gives the distance to the nearest sample of a mask, in world units.",
    .details = "`land:select{ max = 0 }:distance()` is the distance to the sea. Distances are exact and measured on "
               "the level. When no sample reaches `level`, each is the length of the map's diagonal.",
    .options = options,
    .run = distance,
};
