#include "engine/formats/engines/export_resample.h"

#include "engine/algorithms/sampling/regrid.h"
#include "engine/algorithms/sampling/resampler.h"
#include "engine/formats/engines/export_grid.h"

typedef struct ExtendJob {
  const Map *land;
  Map *result;
  Surface *surface;
} ExtendJob;

/* One row of heights, colors or weights, whose samples have `size` bytes. */
static void extend_row(const ExtendJob *job, int row, const void *land, void *result, size_t size) {
  const Grid *small = &job->land->grid, *large = &job->result->grid;
  const uint8_t *from = (const uint8_t *)land + size * grid_index(small, 0, int_min(row, small->rows - 1));
  uint8_t *to = (uint8_t *)result + size * grid_index(large, 0, row);
  memcpy(to, from, size * (size_t)small->cols);
  const uint8_t *edge = from + size * (size_t)(small->cols - 1);
  for (int col = small->cols; col < large->cols; col++) memcpy(to + size * (size_t)col, edge, size);
}

SCALAR_KERNEL(extend_rows, ExtendJob) {
  const Surface *surface = job->land->surface;
  for (int row = span.begin; row < span.end; row++) {
    extend_row(job, row, job->land->heights, job->result->heights, sizeof(float));
    if (!surface) continue;
    extend_row(job, row, surface->colors, job->surface->colors, sizeof(Color));
    for (int i = 0; i < surface->layer_count; i++)
      extend_row(job, row, surface->layers[i].weights, job->surface->layers[i].weights, 1);
  }
}

static Map *extend_ground(Run *run, const Map *land, const Grid *fitted) {
  ExtendJob job = {land, map_create(run, fitted)};
  if (!job.result) return NULL;
  if (land->surface) {
    job.surface = regrid_surface(run, fitted, land->surface);
    if (!job.surface) return map_discard(job.result);
    job.result->surface = job.surface;
  }
  return map_fill(run, job.result, &extend_rows, &job);
}

typedef struct ValuesJob {
  ExtendJob extend;
  const float *from;
  float *to;
} ValuesJob;

SCALAR_KERNEL(extend_value_rows, ValuesJob) {
  for (int row = span.begin; row < span.end; row++) extend_row(&job->extend, row, job->from, job->to, sizeof(float));
}

/* A block from run_alloc. */
static float *extend_values(Run *run, ExtendJob extend, const float *values) {
  const Grid *grid = &extend.result->grid;
  ValuesJob job = {extend, values, run_alloc(run, grid_count(grid), sizeof(float))};
  if (job.to && parallel_for(run, grid->rows, kernel_row_grain(grid->cols), &extend_value_rows, &job)) return job.to;
  memory_release(job.to);
  return NULL;
}

/* Lines and objects are those of the whole map, since `land` lacks the part of a cell at its edge. */
static bool extend_carried(Run *run, const Map *whole, const Map *land, Map *result) {
  if (!land->carried) return true;
  Carried *carried = map_carry_on(run, result, whole);
  if (!carried) return false;
  for (const Data *data = land->carried->data; data < land->carried->data + land->carried->data_count; data++) {
    float *values = extend_values(run, (ExtendJob){land, result}, data->values);
    bool set = values && carried_set_data(run, carried, data->name, values);
    memory_release(values);
    if (!set) return false;
  }
  if (!land->carried->water) return true;
  float *levels = extend_values(run, (ExtendJob){land, result}, land->carried->water->levels);
  bool set = levels && carried_set_water(run, carried, &result->grid, result->heights, levels);
  memory_release(levels);
  return set;
}

const Map *export_resample(Run *run, const Map *map, const Grid *fitted) {
  const Grid *grid = &map->grid;
  if (fitted->extent_x == grid->extent_x && fitted->extent_z == grid->extent_z) return map_resample(run, map, fitted);
  Grid on_land = export_grid_land(grid, fitted);
  Region region = region_of_grid(grid);
  region.east *= fmin(on_land.extent_x / grid->extent_x, 1);
  region.south *= fmin(on_land.extent_z / grid->extent_z, 1);
  const Map *land = map_resample_region(run, map, region, &on_land, RESAMPLE_CUBIC);
  if (!land) return NULL;
  Map *extended = extend_ground(run, land, fitted);
  if (extended && !extend_carried(run, map, land, extended)) extended = map_discard(extended);
  map_release(land);
  return extended;
}
