/* In each sweep, every sample trades material with eight partners, from the higher to the lower, wherever the slope
 * between them is too steep. Both compute the same amount, so nothing is lost. Trading only with neighbors would take
 * thousands of sweeps to build a scree slope, so partners move apart, and then close in again. */
#include "engine/base/fmath.h"
#include "engine/map/wrap.h"
#include "engine/step/operation.h"

enum { ANGLE, ITERATIONS };
static const Option options[] = {
    [ANGLE] = {"angle", OPTION_NUMBER, "The angle of repose: the steepest slope that stands.", "degrees",
               .range = {0, 89}, .initial = {35}},
    [ITERATIONS] = {"iterations", OPTION_INTEGER, "More carry material further, and settle taller cliffs.",
                    .range = {0, 10000}, .initial = {100}},
    {0},
};

enum { PARTNERS = 8 };
#define REACH 0.0006 /* As a share of the extent, for each iteration. */
#define MAX_REACH 0.2
#define TILE_CELLS                                                                                                     \
  128 /* In a world, the extent counts as this many cells at most: the base holds the larger slopes.                   \
       */
#define FARTHEST_AT 0.55f    /* The share of the sweeps after which partners are farthest apart, */
#define NEAR_AGAIN_AT 0.85f  /* and after which they are neighbors again. */
#define GOLDEN_TURN 0.381966 /* Far partners turn by this each sweep, so that heaps come out round. */

typedef struct Partner {
  int cols, rows;
  float standing; /* The greatest difference in height that stays. */
} Partner;

typedef struct SweepJob {
  const Grid *grid;
  const float *from;
  float *to;
  Partner partners[PARTNERS];
} SweepJob;

KERNEL_INLINE void trade_cols(const SweepJob *job, Partner partner, int row, Span cols, float *restrict gains) {
  const float *here = job->from + grid_index(job->grid, 0, row);
  const float *there = job->from + grid_index(job->grid, 0, row + partner.rows);
  for (int col = cols.begin; col < cols.end; col++) {
    float rise = there[col + partner.cols] - here[col];
    gains[col] += rise - fmath_clamp(rise, -partner.standing, partner.standing);
  }
}

KERNEL_INLINE void trade(const SweepJob *job, Partner partner, int row, float *gains) {
  const Grid *grid = job->grid;
  if (grid->wraps) {
    partner.rows = wrap_row(grid, row + partner.rows) - row;
    partner.cols = wrap_col(grid, partner.cols);
    int seam = wrap_cols(grid) - partner.cols;
    trade_cols(job, partner, row, (Span){0, seam}, gains);
    partner.cols = -seam;
    trade_cols(job, partner, row, (Span){seam, grid->cols}, gains);
  } else if (row + partner.rows >= 0 && row + partner.rows < grid->rows) {
    trade_cols(job, partner, row, (Span){int_max(0, -partner.cols), grid->cols - int_max(0, partner.cols)}, gains);
  }
}

KERNEL(sweep_rows, SweepJob) {
  for (int row = span.begin; row < span.end; row++) {
    const float *from = job->from + grid_index(job->grid, 0, row);
    float *restrict to = job->to + grid_index(job->grid, 0, row);
    int cols = job->grid->cols;
    memset(to, 0, (size_t)cols * sizeof(float));
    for (int i = 0; i < PARTNERS; i++) trade(job, job->partners[i], row, to);
    for (int col = 0; col < cols; col++) to[col] = from[col] + to[col] * (1.f / PARTNERS);
  }
}

/* An offset along one axis: at least one sample, unless the direction is nearly across it. */
static int offset_along(float direction, double reach, double spacing) {
  return (int)round(direction * fmin(fmax(reach / spacing, 1), GRID_MAX_SIDE));
}

static void pick_partners(SweepJob *job, double slope, int sweep, int sweeps) {
  double dx = grid_spacing_x(job->grid), dz = grid_spacing_z(job->grid), nearest = fmin(dx, dz);
  double extent = fmin(grid_extent(job->grid), grid_is_tile(job->grid) ? TILE_CELLS * nearest : INFINITY);
  double farthest = fmax(extent * fmin(REACH * sweeps, MAX_REACH), nearest);
  float done = (float)sweep / (float)sweeps;
  float apart =
      fmath_clamp(fmath_min(done / FARTHEST_AT, (NEAR_AGAIN_AT - done) / (NEAR_AGAIN_AT - FARTHEST_AT)), 0, 1);
  double reach = nearest * fmath_pow((float)(farthest / nearest), apart);
  for (int i = 0; i < PARTNERS / 2; i++) {
    float turns = (float)((reach > 1.5 * nearest ? fmod(sweep * GOLDEN_TURN, 1) : 0) + (double)i / PARTNERS);
    int cols = offset_along(fmath_cos_turns(turns), reach, dx), rows = offset_along(fmath_sin_turns(turns), reach, dz);
    float standing = (float)(slope * sqrt(cols * dx * cols * dx + rows * dz * rows * dz));
    job->partners[2 * i] = (Partner){cols, rows, standing};
    job->partners[2 * i + 1] = (Partner){-cols, -rows, standing};
  }
}

static Map *thermal(const Call *call) {
  Run *run = call->run;
  const Grid *grid = &call->input->grid;
  int sweeps = (int)call->options[ITERATIONS].integer;
  if (sweeps == 0) return map_share(run, call->input);
  double angle = call->options[ANGLE].number, slope = fmath_sin_degrees(angle) / fmath_cos_degrees(angle);
  Map *result = map_create(run, grid);
  float *spare = result ? run_scratch(run, grid_count(grid), sizeof(float)) : NULL;
  if (!spare) return map_discard(result);
  SweepJob job = {grid, call->input->heights};
  for (int sweep = 0; sweep < sweeps; sweep++) {
    job.to = (sweeps - sweep) % 2 ? result->heights : spare;
    pick_partners(&job, slope, sweep, sweeps);
    run_stage(run, (double)sweep / sweeps, (sweep + 1.0) / sweeps);
    if (!parallel_for(run, grid->rows, kernel_row_grain(grid->cols), &sweep_rows, &job)) return map_discard(result);
    job.from = job.to;
  }
  return result;
}

static double reach(const Call *call) {
  SweepJob job = {&call->input->grid};
  int sweeps = (int)call->options[ITERATIONS].integer, total = 0;
  for (int sweep = 0; sweep < sweeps; sweep++) {
    pick_partners(&job, 0, sweep, sweeps);
    int farthest = 0;
    for (int i = 0; i < PARTNERS; i++)
      farthest = int_max(farthest, int_max(job.partners[i].cols, job.partners[i].rows));
    total += farthest;
  }
  return total;
}

const Operation thermal_operation = {
    .name = "thermal",
    .help = "Lets steep ground crumble and pile up below as scree, at its angle of repose.",
    .details = "Material only moves, so the volume stays the same, and none leaves the map. Land with no slope above "
               "`angle` is unchanged. Use a few iterations to keep cliffs standing above their scree.",
    .options = options,
    .run = thermal,
    .reach = reach,
};
