#include "engine/algorithms/sampling/line_filter.h"

#include "engine/algorithms/sampling/transpose.h"
#include "engine/base/fmath.h"
#include "engine/map/wrap.h"

enum { ROWS_AHEAD = 8, FLOATS_PER_CACHE_LINE = 16 };

/* The rows, or the columns. Where the grid wraps, they get a lead at each end, for the filter to forget its start. */
typedef struct Lines {
  const void *settings;
  int length, period, lead;
} Lines;

typedef struct LinesJob {
  const Run *run;
  const Kernel *kernel;
  const Grid *grid;
  const float *from;
  float *to;
  Lines rows, columns;
  size_t longest;
  Lanes *scratch; /* Two of the longest for each thread. */
} LinesJob;

static Lanes *start_lines(const LinesJob *job, Span span, const Lines *lines) {
  Lanes *samples = job->scratch + (size_t)span.worker * 2 * job->longest + lines->lead;
  if (span.end - span.begin < LINE_FILTER_LANES) memset(samples, 0, (size_t)lines->length * sizeof(Lanes));
  return samples;
}

static void filter_lines(const LinesJob *job, Span span, const Lines *lines, Lanes *samples) {
  int first = job->grid->margin, whole = lines->length + 2 * lines->lead;
  for (int i = -lines->lead; job->grid->wraps && i < lines->length + lines->lead; i++) {
    int owned = first + wrap_index(i - first, lines->period);
    if (owned != i) memcpy(samples[i], samples[owned], sizeof(Lanes));
  }
  Bundle bundle = {samples - lines->lead, samples - lines->lead + whole, lines->settings, job->run};
  kernel_call(job->run, job->kernel, &bundle, (Span){0, whole, span.worker});
}

SCALAR_KERNEL(filter_rows, LinesJob) {
  int cols = job->grid->cols, count = span.end - span.begin;
  ptrdiff_t first = (ptrdiff_t)span.begin * cols;
  Lanes *samples = start_lines(job, span, &job->rows);
  transpose(job->run, job->from + first, cols, *samples, LINE_FILTER_LANES, cols, count);
  filter_lines(job, span, &job->rows, samples);
  transpose(job->run, *samples, LINE_FILTER_LANES, job->to + first, cols, count, cols);
}

KERNEL_INLINE void copy_lanes(float *to, const float *from, int count) {
  if (count == LINE_FILTER_LANES) memcpy(to, from, sizeof(Lanes)); /* A known size needs no call. */
  else memcpy(to, from, (size_t)count * sizeof(float));
}

/* A processor does not foresee steps as long as a row. */
KERNEL_INLINE void fetch_lanes(const float *values, int count) {
  for (int lane = 0; lane < count; lane += FLOATS_PER_CACHE_LINE) __builtin_prefetch(values + lane);
  __builtin_prefetch(values + count - 1);
}

KERNEL(filter_columns, LinesJob) {
  int rows = job->grid->rows, count = span.end - span.begin;
  ptrdiff_t cols = job->grid->cols;
  Lanes *samples = start_lines(job, span, &job->columns);
  const float *from = job->from + span.begin;
  float *to = job->to + span.begin;
  for (int row = 0; row < rows; row++) {
    fetch_lanes(from + int_min(row + ROWS_AHEAD, rows - 1) * cols, count);
    copy_lanes(samples[row], from + row * cols, count);
  }
  filter_lines(job, span, &job->columns, samples);
  for (int row = 0; row < rows; row++) {
    fetch_lanes(to + int_min(row + ROWS_AHEAD, rows - 1) * cols, count);
    copy_lanes(to + row * cols, samples[row], count);
  }
}

static int lead_of(const Grid *grid, double reach, int period) {
  return grid->wraps ? (int)fmin(ceil(reach), LINE_FILTER_MOST_TURNS * period) : 0;
}

bool line_filter_run(Run *run, const LineFilter *filter, const Grid *grid, const float *from, float *to) {
  LinesJob job = {run, filter->kernel, grid, from, to};
  job.rows =
      (Lines){filter->along_rows, grid->cols, wrap_cols(grid), lead_of(grid, filter->reach_cols, wrap_cols(grid))};
  job.columns =
      (Lines){filter->along_columns, grid->rows, wrap_rows(grid), lead_of(grid, filter->reach_rows, wrap_rows(grid))};
  job.longest = (size_t)int_max(grid->cols + 2 * job.rows.lead, grid->rows + 2 * job.columns.lead);
  job.scratch = run_scratch(run, 2 * (size_t)run_threads(run) * job.longest, sizeof(Lanes));
  bool ok = job.scratch != NULL;
  if (ok && filter->along_rows) {
    ok = parallel_for(run, grid->rows, LINE_FILTER_LANES, &filter_rows, &job);
    job.from = to;
  }
  if (ok && filter->along_columns) ok = parallel_for(run, grid->cols, LINE_FILTER_LANES, &filter_columns, &job);
  if (ok) wrap_close(grid, to);
  run_free_scratch(run, job.scratch);
  return ok;
}

Map *line_filter_map(Run *run, const LineFilter *filter, const Map *map) {
  Map *result = map_create(run, &map->grid);
  bool ok = result && line_filter_run(run, filter, &map->grid, map->heights, result->heights);
  return ok && map_seal(run, result) ? result : map_discard(result);
}
