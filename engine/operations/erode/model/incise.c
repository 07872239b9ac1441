/* The steps of erosion. Rivers cut at a rate of area^m x slope, solved implicitly from the outlets up (Braun and
 * Willett 2013), steep ground slides, and soil creeps. */
#include "engine/algorithms/drainage/basins.h"
#include "engine/base/random.h"
#include "engine/operations/erode/model/guides.h"

enum { STEPS_PER_DRAIN = 4 };
#define DRAINED_SLOPE 0.002f /* Of filled pits and breached rims. */
#define RIVER_SLOPE 0.012f   /* Rivers stop cutting at this slope. */
#define AREA_EXPONENT 0.42f  /* m. More makes rivers flatter below and steeper above. */
#define THRESHOLD 22         /* The power of about 100 m² of catchment. Less does not cut at all. */
#define COAST_HEIGHT 250.f   /* Below this, uplift fades out, or it would raise a rim along the shore. */
#define UPLIFT_CELLS 11      /* The sigma of the blur that tells lost bulk from valleys. */

static uint32_t step_seed(const Model *model, int use) { return (uint32_t)random_derive(~model->seed, (uint64_t)use); }

typedef struct BlendJob {
  const Model *model;
  const float *other;
  float share;
} BlendJob;

KERNEL(blend_rows, BlendJob) {
  float *heights = job->model->heights, share = job->share;
  FOR_CELLS(cell, &job->model->grid, span) heights[cell] += share * (job->other[cell] - heights[cell]);
}

static bool route(Model *model, const float *heights, uint32_t seed) {
  float *labels = model_array(model);
  bool routed = labels && basins_route(&model->drainage, heights, seed, labels);
  model_free(model, labels);
  return routed;
}

bool model_route(Model *model, int use) { return route(model, model->heights, step_seed(model, -1 - use)); }
bool model_route_over(Model *model, const float *heights) { return route(model, heights, 0); }

bool model_drain(Model *model, float breaching) {
  float *filled = model_array(model);
  if (!filled || !basins_fill(&model->drainage, model->heights, DRAINED_SLOPE, filled)) return false;
  if (!model_for_rows(model, &blend_rows, &(BlendJob){model, filled, 1 - breaching})) return false;
  model_free(model, filled);
  return breaching == 0 || basins_breach(&model->drainage, model->heights, DRAINED_SLOPE, MODEL_SHORE);
}

typedef struct UpliftJob {
  Model model;
  const float *goal;
  float *losses; /* How far the ground lies below the goal. */
} UpliftJob;

KERNEL(measure_losses, UpliftJob) {
  const UpliftJob own = *job;
  FOR_CELLS(cell, &own.model.grid, span) own.losses[cell] = own.goal[cell] - own.model.heights[cell];
}

/* Rivers and sediment rise less than the rest, and the coast not at all. */
KERNEL(lift_rows, UpliftJob) {
  const Model model = job->model;
  const float *losses = job->losses;
  float sea = model.drainage.sea;
  FOR_CELLS(cell, &model.grid, span) {
    float height = model.heights[cell], river = fmath_min(sqrtf(model.areas[cell]) * (1.f / 900), 1);
    float share = model.level.uplift * (1 - model.cover[cell]) * (1 - 0.7f * river) *
                  fmath_min((height - sea) * (1 / COAST_HEIGHT), 1);
    model.heights[cell] = model_keep_coast(sea, height, height + share * fmath_max(losses[cell], 0));
  }
}

/* What uplift strives for: the level's first heights, with closed basins filled, so that they turn into foothills and
 * not into one blank plain. */
static float *find_goal(Model *model) {
  float *goal = model_route_over(model, model->heights) ? model_array(model) : NULL;
  return goal && basins_fill(&model->drainage, model->heights, 0, goal) ? goal : NULL;
}

static bool uplift(Model *model, const float *goal) {
  UpliftJob job = {*model, goal, model_array(model)};
  if (!job.losses || !model_for_rows(model, &measure_losses, &job)) return false;
  if (!gaussian_blur(model->run, &model->grid, UPLIFT_CELLS * model->spacing, job.losses, job.losses)) return false;
  if (!model_for_rows(model, &lift_rows, &job)) return false;
  model_free(model, job.losses);
  return true;
}

typedef struct CutJob {
  Model model;
  float *standing; /* The greatest drop to its receiver that stands. Routing leaves the run of that drop here. */
  float *kept;     /* The share of its drop that a cell keeps against its river. */
  float graded[DRAINAGE_CODES]; /* The drop below which a river does not cut. */
} CutJob;

/* A row at a time, and in short loops: in one long one, a processor could not overlap the work on two vectors. */
KERNEL(rate_rows, CutJob) {
  const Model model = job->model;
  float *standing = job->standing, *kept = job->kept, cutting = model.level.cutting / (float)model.level.steps;
  for (Span row = {span.begin, span.begin + 1}; row.begin < span.end; row.begin++, row.end++) {
    FOR_CELLS(cell, &model.grid, row) kept[cell] = AREA_EXPONENT * model_log_area(model.areas[cell]);
    FOR_CELLS(cell, &model.grid, row) kept[cell] = fmath_exp2_moderate(kept[cell]);
    FOR_CELLS(cell, &model.grid, row) {
      float run = standing[cell], power = fmath_max(1000 * kept[cell] - THRESHOLD, 0);
      kept[cell] = run / (run + cutting * model.erodibility[cell] * power);
      standing[cell] = run * model.repose[cell];
    }
  }
}

KERNEL_INLINE void cut_list(const Drainage *drainage, const CutJob *job, const int *cells, int count, float *wear) {
  const float *standing = job->standing, *kept = job->kept;
  float *heights = job->model.heights, sliding = job->model.level.sliding;
  KERNEL_UNROLLED for (ptrdiff_t i = count - 1; i >= 0; i--) {
    ptrdiff_t cell = cells[i];
    float below = heights[drainage_below(drainage, cell)], drop = heights[cell] - below;
    float graded = job->graded[drainage->receivers[cell]];
    float left = fmath_min(graded + (drop - graded) * kept[cell], drop);
    heights[cell] = below + fmath_min(left - sliding * (left - standing[cell]), left);
    if (wear) wear[cell] += drop - left;
  }
}

static void cut_cells(const Drainage *drainage, const void *shared, const int *cells, int count) {
  const CutJob *job = shared;
  if (job->model.wear) cut_list(drainage, job, cells, count, job->model.wear);
  else cut_list(drainage, job, cells, count, NULL);
}

static bool cut_rivers(Model *model, int step) {
  Drainage *drainage = &model->drainage;
  CutJob job = {*model};
  for (int code = 0; code < DRAINAGE_CODES; code++) job.graded[code] = RIVER_SLOPE * drainage->lengths[code];
  bool areas_are_spent = model->level.widening == 0 && model->level.uplift == 0; /* So on all large levels. */
  job.kept = areas_are_spent ? model->areas : model_array(model);
  job.standing = model_array(model);
  if (!job.kept || !job.standing) return false;
  if (!drainage_route(drainage, model->heights, DRAINAGE_WANDERING, step_seed(model, step), job.standing)) return false;
  if (!drainage_order(drainage, model->areas)) return false;
  if (!model_for_rows(model, &rate_rows, &job) || !drainage_upstream(drainage, cut_cells, &job)) return false;
  if (!areas_are_spent) model_free(model, job.kept);
  model_free(model, job.standing);
  return true;
}

/* An outlet follows the ground inside it down, and so never dams a river. */
static void lower_border(const Grid *grid, const float *before, float *after, int row) {
  int inner_row = int_clamp(row, 1, grid->rows - 2);
  FOR_BORDER_COLS(col, grid, row) {
    float inner = before[grid_index(grid, int_clamp(col, 1, grid->cols - 2), inner_row)];
    after[grid_index(grid, col, row)] = fmath_min(inner, before[grid_index(grid, col, row)]);
  }
}

typedef struct SettleJob {
  Model model;
  float *settled;
} SettleJob;

/* Creep, and the widening of large valleys. */
KERNEL_INLINE void settle_cells(const SettleJob *job, Span span, bool widens) {
  const Model model = job->model;
  ptrdiff_t cols = model.grid.cols;
  float *settled = job->settled, sea = model.drainage.sea;
  float creep = model.level.creep * fmath_min(model.setup->strength, 1);
  FOR_INNER_CELLS(cell, &model.grid, span) {
    const float *h = model.heights + cell, *a = model.areas + cell;
    float sides = (h[-1] + h[1]) + (h[-cols] + h[cols]);
    float corners = (h[-cols - 1] + h[-cols + 1]) + (h[cols - 1] + h[cols + 1]);
    float height = h[0] + creep * (0.2f * sides + 0.05f * corners - h[0]);
    if (widens) {
      float lowest = fmath_min(fmath_min(h[-1], h[1]), fmath_min(h[-cols], h[cols]));
      float area = fmath_max(fmath_max(fmath_max(a[-1], a[1]), fmath_max(a[-cols], a[cols])), a[0]);
      float river = fmath_clamp(sqrtf(area) * (1.f / 2000) - 0.3f, 0, 1) * fmath_min(model.erodibility[cell], 1);
      height -= model.level.widening * river * fmath_max(h[0] - lowest - 0.04f * model.spacing, 0);
    }
    settled[cell] = model_keep_coast(sea, h[0], height);
  }
}

KERNEL(settle_rows, SettleJob) {
  if (job->model.level.widening > 0) settle_cells(job, span, true);
  else settle_cells(job, span, false);
  for (int row = span.begin; row < span.end; row++)
    lower_border(&job->model.grid, job->model.heights, job->settled, row);
}

static bool settle(Model *model) {
  wrap_close(&model->grid, model->heights);
  wrap_close(&model->grid, model->areas);
  SettleJob job = {*model, model_array(model)};
  if (!job.settled || !model_for_rows(model, &settle_rows, &job)) return false;
  model_replace_heights(model, job.settled);
  return true;
}

static bool take_step(Model *model, int step, const float *goal) {
  if (step % STEPS_PER_DRAIN == 0) {
    if (goal && step > 0 && !uplift(model, goal)) return false;
    if (!model_route(model, step) || !model_drain(model, model->level.breaching)) return false;
  }
  if (!cut_rivers(model, step) || !settle(model)) return false;
  return !model->setup->guides || guides_hold_floors(model);
}

bool model_incise(Model *model, double from, double to) {
  const Level *level = &model->level;
  const float *goal = level->uplift > 0 ? find_goal(model) : NULL;
  if (level->uplift > 0 && !goal) return false;
  for (int step = 0; step < level->steps; step++) {
    double done = from + (to - from) * step / level->steps;
    run_stage(model->run, done, done);
    if (!take_step(model, step, goal)) return false;
  }
  model_free(model, goal);
  return true;
}
