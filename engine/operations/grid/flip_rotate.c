/* `flip` and `rotate`. */
#include "engine/algorithms/sampling/cubic.h"
#include "engine/algorithms/sampling/move_carried.h"
#include "engine/algorithms/sampling/regrid.h"
#include "engine/algorithms/sampling/transpose.h"
#include "engine/operations/shared/place_options.h"
#include "engine/step/operation.h"

/* Going by tiles keeps the rows that a turn cuts across in the cache. */
enum { TILE = 64 };

typedef struct TurnJob {
  const Run *run;
  const Map *input;
  Map *result;
  Surface *surface;
  Point corner, per_col, per_row; /* The column (x) and row (z) of the input that a sample of the result comes from. */
} TurnJob;

KERNEL_INLINE void find_sources(const TurnJob *job, int col, int row, CubicBatch *restrict batch) {
  Point start = {job->corner.x + row * job->per_row.x, job->corner.z + row * job->per_row.z};
  for (int i = 0; i < TILE; i++) {
    batch->cols[i] = cubic_mirror(start.x + (col + i) * job->per_col.x, job->input->grid.cols - 1);
    batch->rows[i] = cubic_mirror(start.z + (col + i) * job->per_col.z, job->input->grid.rows - 1);
  }
}

KERNEL(interpolate_rows, TurnJob) {
  CubicBatch batch;
  for (int col = 0; col < job->result->grid.cols && !run_stopped(job->run); col += TILE)
    for (int row = span.begin; row < span.end; row++) {
      int count = int_min(TILE, job->result->grid.cols - col);
      find_sources(job, col, row, &batch);
      cubic_sample(job->run, job->input, &batch, count);
      memcpy(map_writable_row(job->result, row) + col, batch.heights, (size_t)count * sizeof(float));
    }
}

/* For flips and half turns, where a row comes from a row. */
KERNEL(copy_rows, TurnJob) {
  int cols = job->result->grid.cols;
  for (int row = span.begin; row < span.end; row++) {
    const float *first = map_row(job->input, (int)(job->corner.z + row * job->per_row.z)) + (int)job->corner.x;
    float *restrict result = map_writable_row(job->result, row);
    if (job->per_col.x > 0) memcpy(result, first, (size_t)cols * sizeof(float));
    else
      for (int col = 0; col < cols; col++) result[col] = first[-col];
  }
}

/* For quarter turns, where a row comes from a column. */
SCALAR_KERNEL(copy_columns, TurnJob) {
  int cols = job->result->grid.cols;
  int row = job->per_row.x > 0 ? span.begin : span.end - 1; /* The one that comes from the westernmost column. */
  const float *first = map_row(job->input, (int)job->corner.z) + (int)(job->corner.x + row * job->per_row.x);
  ptrdiff_t down = (ptrdiff_t)job->per_col.z * job->input->grid.cols;
  for (int col = 0; col < cols; col += 4 * TILE)
    transpose(job->run, first + col * down, down, map_writable_row(job->result, row) + col,
              (ptrdiff_t)job->per_row.x * cols, span.end - span.begin, int_min(4 * TILE, cols - col));
}

/* The surface takes the nearest sample, which keeps the sum of its weights. */
KERNEL(move_surface, TurnJob) {
  const Surface *old = job->input->surface;
  const Grid *grid = &job->result->grid;
  CubicBatch batch;
  for (int col = 0; col < grid->cols && !run_stopped(job->run); col += TILE)
    for (int row = span.begin; row < span.end; row++) {
      find_sources(job, col, row, &batch);
      for (int i = 0; i < int_min(TILE, grid->cols - col); i++) {
        size_t from = grid_index(&job->input->grid, (int)(batch.cols[i] + 0.5), (int)(batch.rows[i] + 0.5));
        size_t to = grid_index(grid, col + i, row);
        job->surface->colors[to] = old->colors[from];
        for (int layer = 0; layer < old->layer_count; layer++)
          job->surface->layers[layer].weights[to] = old->layers[layer].weights[from];
      }
    }
}

/* So do data and water, which must not overshoot. */
KERNEL(pick_rows, TurnJob) {
  CubicBatch batch;
  for (int col = 0; col < job->result->grid.cols && !run_stopped(job->run); col += TILE)
    for (int row = span.begin; row < span.end; row++) {
      find_sources(job, col, row, &batch);
      float *result = map_writable_row(job->result, row) + col;
      for (int i = 0; i < int_min(TILE, job->result->grid.cols - col); i++)
        result[i] = map_get(job->input, (int)(batch.cols[i] + 0.5), (int)(batch.rows[i] + 0.5));
    }
}

static Map *turn_values(Run *run, const Map *values, const void *shared) {
  TurnJob job = *(const TurnJob *)shared;
  job.input = values;
  job.result = map_create(run, &job.result->grid);
  return map_fill_bands(run, job.result, TILE, &pick_rows, &job);
}

/* The middle of the result comes from the middle of the input. */
static Map *turn(const Call *call, const Grid *grid, Point per_col, Point per_row, const Kernel *kernel) {
  const Map *input = call->input;
  Point corner = {(input->grid.cols - 1 - (grid->cols - 1) * per_col.x - (grid->rows - 1) * per_row.x) / 2,
                  (input->grid.rows - 1 - (grid->cols - 1) * per_col.z - (grid->rows - 1) * per_row.z) / 2};
  TurnJob job = {call->run, input, map_create(call->run, grid), NULL, corner, per_col, per_row};
  if (!map_fill_bands(call->run, job.result, TILE, kernel, &job)) return NULL;
  Move move = {{corner.x, corner.z}, {per_col.x, per_col.z}, {per_row.x, per_row.z}, turn_values, &job};
  if (!move_carried(call->run, input, &move, job.result)) return map_discard(job.result);
  if (!input->surface) return job.result;
  job.result->surface = job.surface = regrid_surface(call->run, grid, input->surface);
  bool ok = job.surface && parallel_for(call->run, grid->rows, TILE, &move_surface, &job);
  return ok ? job.result : map_discard(job.result);
}

static const Option flip_options[] = {
    {"axis", OPTION_CHOICE, "The coordinate to reverse: x swaps east and west, and z swaps north and south.",
     .choices = OPTION_CHOICES("x", "z")},
    {0},
};

static Map *flip(const Call *call) {
  double east = call->options[0].choice == 0 ? -1 : 1;
  return turn(call, &call->input->grid, (Point){east, 0}, (Point){0, -east}, &copy_rows);
}

static const Option rotate_options[] = {
    {"angle", OPTION_NUMBER, "How far to turn, clockwise as seen from above.", "degrees", .initial = {90}},
    {0},
};

static Map *rotate(const Call *call) {
  const Grid *old = &call->input->grid;
  double angle = call->options[0].number;
  Point direction = place_direction(angle);
  Point per_col = place_unturn((Point){1, 0}, direction), per_row = place_unturn((Point){0, 1}, direction);
  Grid sideways = {old->rows,     old->cols,     old->asked_rows, old->asked_cols,    old->extent_z,
                   old->extent_x, old->center_x, old->center_z,   old->enlarged_from, .place = old->place};
  if (fmod(angle, 180) == 0) return turn(call, old, per_col, per_row, &copy_rows);
  if (fmod(angle, 90) == 0) return turn(call, &sideways, per_col, per_row, &copy_columns);
  double aspect = grid_spacing_x(old) / grid_spacing_z(old);
  return turn(call, old, (Point){per_col.x, per_col.z * aspect}, (Point){per_row.x / aspect, per_row.z},
              &interpolate_rows);
}

const Operation flip_operation = {
    .name = "flip",
    .help = "Mirrors the map and all that it carries.",
    .options = flip_options,
    .run = flip,
    .reach = reach_whole,
};

const Operation rotate_operation = {
    .name = "rotate",
    .help = "Turns the map and its surface about its center.",
    .details = "A multiple of 90 degrees keeps every sample, so a quarter turn swaps the width and the length. Any "
               "other angle keeps the grid, interpolates by a cubic, and fills the corners with the mirrored map.",
    .options = rotate_options,
    .regrids = true,
    .run = rotate,
    .reach = reach_whole,
};
