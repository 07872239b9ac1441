#include "engine/algorithms/noise/fractal.h"
#include "engine/operations/shared/place_options.h"
#include "engine/step/operation.h"

enum { SHAPE, SOFT, RAGGED, SIZE, CENTER };
enum { ROUND, SQUARE };
static const Option options[] = {
    [SHAPE] = {"shape", OPTION_CHOICE, "The outline of the window.", .choices = OPTION_CHOICES("round", "square")},
    [SOFT] = {"soft",
              OPTION_NUMBER,
              "The width of the slope from 0 at the outline to 1 inside.",
              "length",
              {0, OPTION_HUGE},
              .absent = "a quarter of the window's shorter side"},
    [RAGGED] = {"ragged", OPTION_NUMBER, "How deep noise bites into the outline: at 1, up to halfway to the center.",
                .range = {0, 1}, .initial = {0.4}},
    [SIZE] = {"size",
              OPTION_PAIR,
              "The width and length of the window.",
              "length",
              {OPTION_TINY, OPTION_HUGE},
              .absent = "the map's extent"},
    [CENTER] = {"center", OPTION_PAIR, "The middle {x, z} of the window.", "length", .absent = "the map's center"},
    {0},
};

typedef struct FalloffJob {
  const Run *run;
  const Map *input;
  Map *result;
  Noise noise;
  Point center, radius;
  bool square;
  float ragged;
  float softs_x, softs_z; /* How many times the slope fits into each radius. */
} FalloffJob;

/* `reach` is 0 at the center and 1 on the outline. The allowance is for its rounding, so that the edge is exactly 0. */
KERNEL_INLINE float slope_at(float reach, float softs) { return fmath_smoothstep((0.999999f - reach) * softs); }

/* Noise only ever stretches the distance from the center, so the center stays at 1 and the edge at 0. A square is the
 * product of two slopes, since the lower of them would leave a crease along each diagonal. */
KERNEL_INLINE float window_at(const FalloffJob *job, bool square, float u, float v, float noise) {
  float stretch = 1 + job->ragged * fmath_smoothstep(0.5f + 0.8f * noise);
  if (square) return slope_at(fabsf(u) * stretch, job->softs_x) * slope_at(fabsf(v) * stretch, job->softs_z);
  return slope_at(sqrtf(u * u + v * v) * stretch, fmath_min(job->softs_x, job->softs_z));
}

KERNEL(falloff_rows, FalloffJob) {
  const FalloffJob window = *job;
  const Grid *grid = &job->input->grid;
  NoiseTile tile;
  float u[NOISE_TILE_COLS];
  for (int col = 0; col < grid->cols && !run_stopped(job->run); col += NOISE_TILE_COLS) {
    int count = int_min(NOISE_TILE_COLS, grid->cols - col);
    noise_tile(job->run, &job->noise, grid, col, span, &tile);
    for (int i = 0; i < count; i++) u[i] = (float)((grid_x(grid, col + i) - window.center.x) / window.radius.x);
    for (int row = span.begin; row < span.end; row++) {
      const float *input = map_row(job->input, row) + col, *noise = tile.values[row - span.begin];
      float *restrict result = map_writable_row(job->result, row) + col;
      float v = (float)((grid_z(grid, row) - window.center.z) / window.radius.z);
      /* Adding 0 turns the -0 of a negative height into 0. */
      if (window.square)
        for (int i = 0; i < count; i++) result[i] = input[i] * window_at(&window, true, u[i], v, noise[i]) + 0;
      else
        for (int i = 0; i < count; i++) result[i] = input[i] * window_at(&window, false, u[i], v, noise[i]) + 0;
    }
  }
}

static Map *falloff(const Call *call) {
  const Value *values = call->options;
  const Grid *grid = &call->input->grid;
  Point size = place_pair(&values[SIZE], grid->extent_x, grid->extent_z);
  double shorter = fmin(size.x, size.z),
         soft = values[SOFT].given ? fmax(values[SOFT].number, shorter * 1e-9) : shorter / 4;
  FalloffJob job = {
      .run = call->run,
      .input = call->input,
      .result = map_create(call->run, grid),
      .noise = noise_plain(call->seed, shorter / 4, values[RAGGED].number > 0 ? 6 : 0),
      .center = place_center(&values[CENTER], grid),
      .radius = {size.x / 2, size.z / 2},
      .square = values[SHAPE].choice == SQUARE,
      .ragged = (float)values[RAGGED].number,
      .softs_x = (float)(size.x / 2 / soft),
      .softs_z = (float)(size.z / 2 / soft),
  };
  place_warn_off_map(call->run, grid, "the window", (Point){job.center.x - job.radius.x, job.center.z - job.radius.z},
                     (Point){job.center.x + job.radius.x, job.center.z + job.radius.z});
  return map_fill_bands(call->run, job.result, NOISE_TILE_ROWS, &falloff_rows, &job);
}

const Operation falloff_operation = {
    .name = "falloff",
    .help = "Multiplies by a window that is 1 inside and 0 at the edge, which makes an island.",
    .details = "Heights sink toward 0, so scale them to 0..1 first. On a flat map of height 1 it gives the window "
               "itself, as a mask.",
    .options = options,
    .random = true,
    .run = falloff,
    .reach = reach_whole,
};
