/* What `erode` can keep beside the heights. */
#include "engine/base/random.h"
#include "engine/operations/erode/model/model.h"

enum { FLOW_ROUNDS = 8, FIRST_FLOW_USE = 200 };

typedef struct RecordJob {
  const Model *model;
  const float *values;
  float scale;
  Map *result;
} RecordJob;

KERNEL(record_rows, RecordJob) {
  for (int row = span.begin; row < span.end; row++) {
    const float *values = job->values + grid_index(&job->model->grid, MARGIN, row + MARGIN);
    float *restrict result = map_writable_row(job->result, row), scale = job->scale;
    for (int col = 0; col < job->result->grid.cols; col++) result[col] = fmath_min(values[col] * scale, 1e37f);
  }
}

static Map *record(const Model *model, float *values, double scale) {
  wrap_close(&model->grid, values);
  RecordJob job = {model, values, (float)fmin(scale, 1e37), map_create(model->run, &model->setup->wanted.input->grid)};
  return map_fill(model->run, job.result, &record_rows, &job);
}

Map *model_wear(Model *model) { return record(model, model->wear, 1 / model->setup->height_scale); }
Map *model_deposits(Model *model) { return record(model, model->deposits, 1 / model->setup->height_scale); }

typedef struct FlowJob {
  const Grid *grid;
  const float *areas;
  float *sums;
} FlowJob;

KERNEL(sum_rows, FlowJob) {
  const FlowJob own = *job;
  FOR_CELLS(cell, own.grid, span) own.sums[cell] += own.areas[cell];
}

/* The mean of several wandering routes, which spreads over fans and slopes as water does, and gathers in channels. */
Map *model_flow(Model *model) {
  float *areas = model_array(model);
  FlowJob job = {&model->grid, areas, run_scratch_zeros(model->run, grid_count(&model->grid), sizeof(float))};
  if (!areas || !job.sums) return NULL;
  for (uint64_t round = 0; round < FLOW_ROUNDS; round++) {
    uint32_t seed = (uint32_t)random_derive(model->setup->seed, FIRST_FLOW_USE + round);
    if (!drainage_route(&model->drainage, model->heights, DRAINAGE_WANDERING, seed, NULL)) return NULL;
    if (!drainage_order(&model->drainage, areas) || !model_for_rows(model, &sum_rows, &job)) return NULL;
  }
  const Grid *grid = &model->setup->wanted.input->grid;
  double areas_ratio = grid->extent_x / model->setup->extent_x * grid->extent_z / model->setup->extent_z;
  return record(model, job.sums, areas_ratio / FLOW_ROUNDS);
}
