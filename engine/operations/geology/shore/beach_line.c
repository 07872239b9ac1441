/* Where sand comes to rest. Swell is fed in open or deep water, spreads, and is lost on the shore:
 *
 *   laplacian(swell) = feed * (swell - 1),   with a gradient of swell / length into the shore.
 *
 * A beach's waterline is one contour of it, which is a smooth curve from one side of a bay to the other. */
#include "engine/operations/geology/shore/seaboard.h"

enum { SWEEPS = 70 };

#define FEED_LENGTH 90.0f
#define LEAST_FEED 0.1f     /* The wind's own waves, which keep long inlets open. */
#define STEEP_LENGTH 120.0f /* A steep shore throws the swell back, */
#define GENTLE_LENGTH 32.0f /* and a gentle one, or the shallow head of a bay, takes it up. */
#define CALM 0.215f         /* Sand stays in less swell than this. */
#define LEAST_CALM 0.14f    /* Of the ground around: a mere speck of calm water gets no beach. */
#define OVERRELAXATION 1.8f

/* For each cell, swell = source + gain * the sum of its four neighbors' swell. All three are 0 on land. */
typedef struct Swell {
  Maquette model;
  float *wet, *source, *gain, *values;
} Swell;

static float neighbor_sum(const Grid *grid, const float *values, int col, int row) {
  const float *at = values + grid_index(grid, col, row);
  return (at[-(col > 0)] + at[col < grid->cols - 1]) +
         (at[row > 0 ? -grid->cols : 0] + at[row < grid->rows - 1 ? grid->cols : 0]);
}

static bool set_up(Swell *swell, const Seaboard *coast) {
  const Maquette *model = &swell->model, *fine = &coast->model;
  const float *cliff = maquette_move(fine, coast->cliff, model), *worn = maquette_move(fine, coast->worn, model);
  const float *heights = maquette_move(fine, coast->heights, model);
  float *upland = maquette_copy(model, heights), *depth = maquette_zeros(model);
  if (!cliff || !worn || !upland || !depth) return false;
  for (int cell = 0; cell < model->count; cell++) {
    swell->wet[cell] = cliff[cell] <= 0;
    depth[cell] = fmath_clamp(-heights[cell], 0, 100);
    upland[cell] = fmath_clamp(heights[cell], 0, 40);
  }
  upland = maquette_blur(model, upland, 60);
  depth = maquette_blur(model, depth, 60);
  const float *sea_around = maquette_blur(model, swell->wet, 320);
  if (!upland || !depth || !sea_around) return false;
  for (int cell = 0; cell < model->count; cell++) {
    if (swell->wet[cell] == 0) continue;
    float open = fmath_max(fmath_ramp(30, 220, -cliff[cell]), fmath_ramp(30, 70, -heights[cell]));
    float feed = fmath_max(open, LEAST_FEED) * (model->cell / FEED_LENGTH) * (model->cell / FEED_LENGTH);
    float water = neighbor_sum(&model->grid, swell->wet, cell % model->grid.cols, cell / model->grid.cols);
    float steep = fmath_ramp(0.5f, 5, upland[cell] + 1.5f * worn[cell]),
          embayed = fmath_ramp(0.5f, 0.28f, sea_around[cell]) * fmath_ramp(22, 10, depth[cell]);
    float length = fmath_mix(GENTLE_LENGTH, STEEP_LENGTH, steep * (1 - 0.75f * embayed));
    swell->gain[cell] = 1 / (water + feed + (4 - water) * model->cell / length);
    swell->source[cell] = feed * swell->gain[cell];
    swell->values[cell] = fmath_mix(0.3f, 1, open);
  }
  return true;
}

/* The cells are a checkerboard, and those of one color depend only on those of the other. */
static bool relax(Swell *swell) {
  const Grid *grid = &swell->model.grid;
  for (int pass = 0; pass < 2 * SWEEPS; pass++) {
    for (int row = 0; row < grid->rows; row++)
      for (int col = (row + pass) % 2; col < grid->cols; col += 2) {
        size_t cell = grid_index(grid, col, row);
        if (swell->wet[cell] == 0) continue;
        float balanced = swell->source[cell] + swell->gain[cell] * neighbor_sum(grid, swell->values, col, row);
        swell->values[cell] += OVERRELAXATION * (balanced - swell->values[cell]);
      }
    if (!run_progress(swell->model.run, pass / (2.0 * SWEEPS))) return false;
  }
  return true;
}

/* On land, the line goes on halfway between calm water and rough. */
static bool measure_from_waterline(Seaboard *coast, const Swell *swell) {
  const Maquette *model = &coast->model;
  float *calm = maquette_move(&swell->model, swell->values, model);
  float *rough = maquette_move(&swell->model, swell->wet, model);
  if (!calm || !rough) return false;
  float limit = CALM * fmath_pow(coast->strength, 0.25f);
  for (int cell = 0; cell < model->count; cell++) {
    bool wet = coast->cliff[cell] <= 0 && rough[cell] > 0.3f;
    bool stays = calm[cell] < limit * rough[cell] * (1.15f - 0.15f * coast->exposure[cell]);
    calm[cell] = wet && stays;
    rough[cell] = wet && !stays;
  }
  const float *calm_around = maquette_blur(model, calm, 22);
  if (!calm_around) return false;
  for (int cell = 0; cell < model->count; cell++) {
    if (calm_around[cell] > LEAST_CALM) continue;
    rough[cell] += calm[cell];
    calm[cell] = 0;
  }
  if (!maquette_measure_from(model, calm, SEABOARD_REACH) || !maquette_measure_from(model, rough, SEABOARD_REACH))
    return false;
  for (int cell = 0; cell < model->count; cell++) rough[cell] -= calm[cell];
  coast->beach = maquette_blur(model, rough, 12);
  return coast->beach != NULL;
}

bool seaboard_lay_beaches(Seaboard *coast) {
  Maquette model = maquette_halve(&coast->model);
  Swell swell = {model, maquette_zeros(&model), maquette_zeros(&model), maquette_zeros(&model), maquette_zeros(&model)};
  return swell.wet && swell.source && swell.gain && swell.values && set_up(&swell, coast) && relax(&swell) &&
         measure_from_waterline(coast, &swell);
}
