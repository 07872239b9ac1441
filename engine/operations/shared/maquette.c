#include "engine/operations/shared/maquette.h"

#include "engine/algorithms/noise/fractal.h"
#include "engine/algorithms/sampling/distance_transform.h"
#include "engine/algorithms/sampling/gaussian.h"
#include "engine/algorithms/sampling/resampler.h"
#include "engine/base/random.h"

enum { LEAST_SIDE = 16, LEAST_DRAFT_SIDE = 97, MOST_ELONGATION = 32 };

#define UNIT_DEVIATION 4.5 /* The amplitude at which noise of a few octaves has it. */

Maquette maquette_over(Run *run, const Grid *like, int side, double extent, uint64_t seed) {
  if (run->draft_side) side = int_min(side, int_max(run->draft_side, LEAST_DRAFT_SIDE));
  double share_x = like->extent_x / grid_extent(like), share_z = like->extent_z / grid_extent(like);
  int cols = 1 + int_max((int)(share_x * (side - 1) + 0.5), 1),
      rows = 1 + int_max((int)(share_z * (side - 1) + 0.5), 1);
  Grid grid = grid_plain(cols, rows);
  double cell = extent / (side - 1);
  grid.extent_x = cell * (cols - 1);
  grid.extent_z = cell * (rows - 1);
  return (Maquette){run, grid, cols * rows, (float)cell, seed};
}

Maquette maquette_halve(const Maquette *model) {
  int side = int_max(model->grid.cols, model->grid.rows) / 2 + 1;
  return maquette_over(model->run, &model->grid, side, grid_extent(&model->grid), model->seed);
}

bool maquette_has_room(Run *run, const Grid *like, const char *what) {
  if (int_min(like->cols, like->rows) < LEAST_SIDE)
    run_warn(run, "changed nothing: a map of %d x %d samples is too small for %s, which need %d each way", like->cols,
             like->rows, what, LEAST_SIDE);
  else if (fmin(like->extent_x, like->extent_z) * MOST_ELONGATION < grid_extent(like))
    run_warn(run, "changed nothing: a strip of %g by %g is too narrow for %s, which need 1/%d of its length across",
             like->extent_x, like->extent_z, what, MOST_ELONGATION);
  else return true;
  return false;
}

float *maquette_zeros(const Maquette *model) {
  return run_scratch_zeros(model->run, (size_t)model->count, sizeof(float));
}

static float *room_for(const Maquette *model, const void *source) {
  return source ? run_scratch(model->run, (size_t)model->count, sizeof(float)) : NULL;
}

float *maquette_copy(const Maquette *model, const float *values) {
  float *copy = room_for(model, values);
  return copy ? memcpy(copy, values, (size_t)model->count * sizeof *copy) : NULL;
}

Map *maquette_to_map(const Maquette *model, const float *values, const Grid *grid) {
  if (!values) return NULL;
  Map bare = {.grid = model->grid, .heights = (float *)values};
  return map_resample_region(model->run, &bare, region_of_grid(&bare.grid), grid, RESAMPLE_CUBIC);
}

float *maquette_move(const Maquette *from, const float *values, const Maquette *to) {
  Map *moved = maquette_to_map(from, values, &to->grid);
  float *copy = maquette_copy(to, moved ? moved->heights : NULL);
  map_release(moved);
  return copy;
}

float *maquette_read(const Maquette *model, const Map *map, Datum datum) {
  float *heights = maquette_move(&(Maquette){model->run, map->grid}, map->heights, model);
  for (int cell = 0; heights && cell < model->count; cell++) heights[cell] = datum_to_model(datum, heights[cell]);
  return heights;
}

float *maquette_blur(const Maquette *model, const float *values, double sigma) {
  float *blurred = room_for(model, values);
  return blurred && gaussian_blur(model->run, &model->grid, sigma, values, blurred) ? blurred : NULL;
}

float *maquette_slopes(const Maquette *model, const float *heights) {
  float *slopes = room_for(model, heights);
  int cols = model->grid.cols, rows = model->grid.rows;
  for (int row = 0; slopes && row < rows; row++) {
    const float *here = heights + row * cols, *above = here - (row > 0) * cols, *below = here + (row < rows - 1) * cols;
    float *out = slopes + row * cols;
    for (int col = 1; col < cols - 1; col++) {
      float east = here[col + 1] - here[col - 1], south = below[col] - above[col];
      out[col] = sqrtf(east * east + south * south) / (2 * model->cell);
    }
    out[0] = out[1];
    out[cols - 1] = out[cols - 2];
  }
  return slopes;
}

float *maquette_noise(const Maquette *model, int stream, double wavelength, int octaves) {
  Noise noise = noise_plain(random_derive(model->seed, (uint64_t)stream), wavelength, octaves);
  noise.amplitude = UNIT_DEVIATION;
  float *values = room_for(model, model);
  return values && noise_fill(model->run, &noise, &model->grid, values) ? values : NULL;
}

bool maquette_measure_from(const Maquette *model, float *values, float limit) {
  for (int cell = 0; cell < model->count; cell++) values[cell] = values[cell] > 0 ? 0 : limit * limit;
  if (!distance_transform(model->run, &model->grid, limit * limit, values)) return false;
  for (int cell = 0; cell < model->count; cell++) values[cell] = sqrtf(values[cell]);
  return true;
}

float *maquette_signed_distance(const Maquette *model, const float *values, float limit) {
  float *outside = maquette_copy(model, values), *inside = room_for(model, outside);
  if (!inside) return NULL;
  for (int cell = 0; cell < model->count; cell++) inside[cell] = values[cell] <= 0;
  if (!maquette_measure_from(model, inside, limit) || !maquette_measure_from(model, outside, limit)) return NULL;
  for (int cell = 0; cell < model->count; cell++)
    inside[cell] = values[cell] > 0 ? inside[cell] - model->cell / 2 : model->cell / 2 - outside[cell];
  run_free_scratch(model->run, outside);
  return inside;
}
