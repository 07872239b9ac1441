/* How far the sea has eaten into the land: a front that marches inland for one unit of time. */
#include "engine/algorithms/routing/min_heap.h"
#include "engine/operations/geology/shore/seaboard.h"

#define RETREAT 370.0f    /* Of a low headland that faces the open sea. */
#define HALF_HEIGHT 70.0f /* A cliff this high has so much rubble to clear that it retreats half as fast. */
#define HARMLESS 0.16f    /* Less exposure cuts nothing. */
#define NEVER 1e9f

typedef struct March {
  const Seaboard *coast;
  const float *land_around; /* The share of land nearby: little on a headland, on which waves converge. */
  float *times;
  List heap;
} March;

/* Soft beds become coves, and joints narrow inlets. */
static float softness(const Seaboard *coast, float x, float z) {
  float patch = seaboard_grain(coast, GRAIN_SOFTNESS, x, z, 260, 150);
  float bed = seaboard_grain(coast, GRAIN_BEDS, x, z + 25 * patch, 240, 42);
  float joint = seaboard_grain(coast, GRAIN_JOINTS, x + 20 * patch, z, 17, 190);
  return fmath_exp2(0.7f * patch + 0.75f * bed) * (1 + 2.2f * fmath_ramp(0.55f, 0.85f, joint));
}

static float crossing_time(const March *march, int cell) {
  const Seaboard *coast = march->coast;
  float exposure = fmath_max(coast->exposure[cell] - HARMLESS, 0) / (1 - HARMLESS);
  float headland = 0.1f + 0.9f * fmath_ramp(0.74f, 0.3f, march->land_around[cell]);
  float speed = coast->strength * RETREAT * exposure * exposure * headland / (1 + coast->heights[cell] / HALF_HEIGHT);
  speed *= softness(coast, maquette_x(&coast->model, cell), maquette_z(&coast->model, cell));
  return coast->model.cell / fmath_max(speed, 1e-3f);
}

/* The upwind solution of |grad time| = 1 / speed. */
static bool reach(March *march, int col, int row) {
  const Grid *grid = &march->coast->model.grid;
  int cols = grid->cols, cell = row * cols + col;
  float *times = march->times;
  float across = fmath_min(col > 0 ? times[cell - 1] : NEVER, col < cols - 1 ? times[cell + 1] : NEVER);
  float down = fmath_min(row > 0 ? times[cell - cols] : NEVER, row < grid->rows - 1 ? times[cell + cols] : NEVER);
  float earliest = fmath_min(across, down), gap = fabsf(across - down);
  if (earliest >= times[cell]) return true;
  float cost = crossing_time(march, cell);
  float time = gap >= cost ? earliest + cost : (across + down + sqrtf(2 * cost * cost - gap * gap)) / 2;
  if (time >= times[cell]) return true;
  times[cell] = time;
  return time > 1 || min_heap_push(march->coast->model.run, &march->heap, time, cell);
}

static bool reach_neighbors(March *march, int cell) {
  const Grid *grid = &march->coast->model.grid;
  int col = cell % grid->cols, row = cell / grid->cols;
  return (col == 0 || reach(march, col - 1, row)) && (col == grid->cols - 1 || reach(march, col + 1, row)) &&
         (row == 0 || reach(march, col, row - 1)) && (row == grid->rows - 1 || reach(march, col, row + 1));
}

static bool march_inland(March *march) {
  const Maquette *model = &march->coast->model;
  for (int cell = 0; cell < model->count; cell++)
    if (march->coast->heights[cell] <= 0 && !reach_neighbors(march, cell)) return false;
  for (int steps = 0; march->heap.count > 0; steps++) {
    HeapItem item = min_heap_pop(&march->heap);
    if (item.key == march->times[item.value] && !reach_neighbors(march, item.value)) return false;
    if (steps % 4096 == 0 && !run_progress(model->run, item.key)) return false;
  }
  return true;
}

bool seaboard_cut_cliffs(Seaboard *coast) {
  const Maquette *model = &coast->model;
  float *land = maquette_zeros(model), *taken = maquette_zeros(model);
  March march = {coast, .times = maquette_zeros(model)};
  if (!land || !taken || !march.times) return false;
  for (int cell = 0; cell < model->count; cell++) {
    land[cell] = coast->heights[cell] > 0;
    march.times[cell] = land[cell] * NEVER;
  }
  march.land_around = maquette_blur(model, land, 250);
  bool marched = march.land_around && march_inland(&march);
  list_free(&march.heap);
  if (!marched) return false;
  for (int cell = 0; cell < model->count; cell++) {
    taken[cell] = march.times[cell] <= 1 ? land[cell] : 0;
    land[cell] -= taken[cell];
  }
  coast->cliff = maquette_blur(model, maquette_signed_distance(model, land, SEABOARD_REACH), 0.75 * model->cell);
  coast->worn = maquette_blur(model, taken, 36);
  if (!coast->cliff || !coast->worn) return false;
  for (int cell = 0; cell < model->count; cell++) coast->worn[cell] = fmath_ramp(0.005f, 0.2f, coast->worn[cell]);
  return true;
}
