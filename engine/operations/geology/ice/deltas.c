#include "engine/operations/geology/ice/deltas.h"

#include "engine/algorithms/drainage/basins.h"
#include "engine/algorithms/water/site.h"

enum { LOBE_STREAM = 300 };

#define LEAST_AREA 4e5f /* That a stream must drain. */
#define RADIUS 190.0f   /* For one square kilometer, in shallow water. */
#define DEPTH_COST 2.4f /* What a meter of depth takes off that. */
#define MOST_RADIUS 600.0f
#define TOP_SLOPE 0.03f
#define FRONT_SLOPE 0.3f
#define FRONT_LENGTH 400.0f

typedef struct Waters {
  const Maquette *model;
  Drainage drainage;
  float *levels; /* Of lakes and the sea, and elsewhere the ground. */
  float *area, *lobes;
  const float *ground;
} Waters;

/* It stays within its own water, so that it dams nothing. */
static void heap_delta(const Waters *waters, int mouth, float radius, Troughs *troughs) {
  const Maquette *model = waters->model;
  float x = maquette_x(model, mouth), z = maquette_z(model, mouth), level = waters->levels[mouth];
  float reach = radius + FRONT_LENGTH;
  Span rows = site_rows(&model->grid, z - reach, z + reach), cols = site_cols(&model->grid, x - reach, x + reach);
  for (int row = rows.begin; row < rows.end; row++)
    for (int col = cols.begin; col < cols.end; col++) {
      int cell = row * model->grid.cols + col;
      if (waters->levels[cell] != level) continue;
      float distance = (float)site_length(grid_x(&model->grid, col) - x, grid_z(&model->grid, row) - z);
      float depth = level - waters->ground[cell];
      float inside = radius * (1 + 0.14f * waters->lobes[cell]) - distance - DEPTH_COST * depth;
      float height = level + fmath_min(TOP_SLOPE * inside, 3) + FRONT_SLOPE * fmath_min(inside + 20, 0);
      height -= 1000 * fmath_ramp(reach - 100, reach, distance);
      if (height <= troughs->heights[cell]) continue;
      troughs->heights[cell] = height;
      troughs->scoured[cell] = 1;
    }
}

static bool find_waters(Waters *waters, float sea) {
  const Maquette *model = waters->model;
  if (!drainage_start(&waters->drainage, model->run, &model->grid, sea)) return false;
  if (!basins_route_areas(&waters->drainage, waters->ground, 0, waters->area)) return false;
  if (!basins_fill(&waters->drainage, waters->ground, 0, waters->levels)) return false;
  for (int cell = 0; cell < model->count; cell++) waters->levels[cell] = fmath_max(waters->levels[cell], sea);
  return true;
}

bool deltas_build(const Maquette *model, float sea, Troughs *troughs) {
  Waters waters = {model, .levels = maquette_zeros(model), .area = maquette_zeros(model),
                   .lobes = maquette_noise(model, LOBE_STREAM, 380, 2),
                   .ground = maquette_copy(model, troughs->heights)};
  if (!waters.levels || !waters.area || !waters.lobes || !waters.ground || !find_waters(&waters, sea)) return false;
  for (int cell = 0; cell < model->count; cell++) {
    int mouth = drainage_receiver(&waters.drainage, cell);
    bool enters = waters.ground[mouth] < waters.levels[mouth] && waters.ground[cell] > waters.levels[mouth];
    if (!enters || waters.area[cell] < LEAST_AREA || troughs->scoured[mouth] < 0.1f) continue;
    float radius = fmath_min(RADIUS * fmath_pow(waters.area[cell] / 1e6f, 0.4f), MOST_RADIUS);
    heap_delta(&waters, mouth, radius, troughs);
  }
  return true;
}
