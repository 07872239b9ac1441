#include "engine/operations/geology/ice/thaw.h"

#include "engine/algorithms/drainage/drainage.h"
#include "engine/algorithms/sampling/gaussian.h"
#include "engine/base/random.h"

enum { PASSES = 6, PATCH_STREAM = 200 };

#define GULLY_AREA 2e4f /* A gully that drains this much takes GULLY_RATE of its drop in a pass. */
#define GULLY_RATE 0.3f
#define FAN_SLOPE 0.3f /* Rubble comes to rest on gentler ground. */
#define FAN_SPREAD 55.0
#define FAN_HEIGHT 45.0f /* The most. */

typedef struct Thaw {
  const Maquette *model;
  Drainage drainage;
  float *heights;
  const float *slopes;
  float *open;        /* 0..1: how freely gullies form. */
  float *area, *cut;  /* Of one pass. */
  float *load, *fans; /* Rubble on its way, and at rest. */
} Thaw;

KERNEL(measure_cuts, Thaw) {
  FOR_CELLS(cell, &job->model->grid, span) {
    float drop = job->heights[cell] - job->heights[drainage_receiver(&job->drainage, (int)cell)];
    job->cut[cell] = job->open[cell] * drop * fmath_min(GULLY_RATE * sqrtf(job->area[cell] / GULLY_AREA), 0.6f);
  }
}

static void carry_rubble(const Drainage *drainage, const void *job, const int *cells, int count) {
  const Thaw *thaw = job;
  for (int i = 0; i < count; i++) {
    int cell = cells[i], receiver = drainage_receiver(drainage, cell);
    float settled = thaw->load[cell] * 0.5f * fmath_ramp(1.5f * FAN_SLOPE, 0.5f * FAN_SLOPE, thaw->slopes[cell]);
    thaw->fans[cell] = settled;
    thaw->load[receiver] += thaw->load[cell] - settled;
  }
}

static bool cut_gullies(Thaw *thaw, int pass) {
  const Maquette *model = thaw->model;
  uint32_t seed = (uint32_t)random_derive(model->seed, PATCH_STREAM + 1 + (uint64_t)pass);
  if (!drainage_route(&thaw->drainage, thaw->heights, DRAINAGE_WANDERING, seed, NULL)) return false;
  if (!drainage_order(&thaw->drainage, thaw->area) || !drainage_for_rows(&thaw->drainage, &measure_cuts, thaw))
    return false;
  if (!gaussian_blur(model->run, &model->grid, 0.55 * model->cell, thaw->cut, thaw->cut)) return false;
  for (int cell = 0; cell < model->count; cell++) {
    thaw->heights[cell] -= thaw->cut[cell];
    thaw->load[cell] += thaw->cut[cell];
  }
  return true;
}

bool thaw_troughs(const Maquette *model, const float *before, float sea, Troughs *troughs) {
  Thaw thaw = {model,
               .heights = troughs->heights,
               .area = maquette_zeros(model),
               .cut = maquette_zeros(model),
               .load = maquette_zeros(model),
               .fans = maquette_zeros(model)};
  thaw.slopes = maquette_slopes(model, maquette_blur(model, thaw.heights, model->cell));
  thaw.open = maquette_noise(model, PATCH_STREAM, 1500, 1);
  if (!thaw.area || !thaw.cut || !thaw.load || !thaw.fans || !thaw.slopes || !thaw.open) return false;
  for (int cell = 0; cell < model->count; cell++) {
    float fresh = fmath_ramp(0, 60, before[cell] - thaw.heights[cell]) * fmath_ramp(0, -0.2f, troughs->ice[cell]);
    thaw.open[cell] = fresh * fmath_ramp(0.1f, 0.8f, thaw.slopes[cell]) * fmath_ramp(-2, 1, thaw.open[cell]);
  }
  if (!drainage_start(&thaw.drainage, model->run, &model->grid, sea)) return false;
  for (int pass = 0; pass < PASSES; pass++)
    if (!cut_gullies(&thaw, pass)) return false;
  if (!drainage_downstream(&thaw.drainage, carry_rubble, &thaw)) return false;
  const float *fans = maquette_blur(model, thaw.fans, FAN_SPREAD);
  if (!fans) return false;
  for (int cell = 0; cell < model->count; cell++) {
    float depth = 0.8f * fmath_max(fans[cell], 0);
    thaw.heights[cell] += depth * FAN_HEIGHT / (depth + FAN_HEIGHT);
    troughs->ice[cell] -= 0.6f * fmath_ramp(0.6f, 1.1f, thaw.slopes[cell]);
  }
  return true;
}
