#include "engine/map/map.h"

#include "engine/base/fmath.h"

static Map *create_without_heights(Run *run, const Grid *grid) {
  Map *map = run_alloc(run, 1, sizeof *map);
  if (map) *map = (Map){.references = 1, .grid = *grid};
  return map;
}

Map *map_create(Run *run, const Grid *grid) {
  Map *map = grid_check(run, grid) ? create_without_heights(run, grid) : NULL;
  if (!map) return NULL;
  map->heights = run_alloc(run, grid_count(grid), sizeof(float));
  if (map->heights) return map;
  run_blame(run, "cannot make a %dx%d map", grid->cols, grid->rows);
  return map_discard(map);
}

Map *map_defer(Run *run, const Grid *grid, const Formula *formula, float low, float high) {
  Map *map = create_without_heights(run, grid);
  if (!map) return NULL;
  map->formula = *formula;
  map->formulas = 1;
  for (int i = 0; i < FORMULA_OPERANDS; i++)
    if (map_retain(formula->operands[i].map)) map->formulas += formula->operands[i].map->formulas;
  map->sealed = true;
  map->low = low;
  map->high = high;
  return map;
}

typedef struct CopyJob {
  const Grid *grid;
  const float *from;
  float *to;
} CopyJob;

SCALAR_KERNEL(copy_rows, CopyJob) {
  size_t first = grid_index(job->grid, 0, span.begin), count = grid_index(job->grid, 0, span.end - span.begin);
  memcpy(job->to + first, job->from + first, count * sizeof(float));
}

bool map_copy_values(Run *run, const Grid *grid, const float *from, float *to) {
  return parallel_for(run, grid->rows, kernel_row_grain(grid->cols), &copy_rows, &(CopyJob){grid, from, to});
}

Map *map_copy(Run *run, const Map *map) {
  Map *copy = map_create(run, &map->grid);
  return copy && map_copy_values(run, &map->grid, map->heights, copy->heights) ? copy : map_discard(copy);
}

Map *map_of_values(Run *run, const Grid *grid, const float *values) {
  Map *map = create_without_heights(run, grid);
  if (map) map->heights = (float *)memory_retain(values);
  return map;
}

Map *map_share(Run *run, const Map *map) {
  Map *shared = map_of_values(run, &map->grid, map->heights);
  if (!shared) return NULL;
  shared->sealed = map->sealed;
  shared->low = map->low;
  shared->high = map->high;
  return shared;
}

typedef struct FlatJob {
  Map *map;
  float height;
} FlatJob;

KERNEL(flat_rows, FlatJob) {
  float *heights = map_writable_row(job->map, span.begin), height = job->height;
  size_t count = grid_index(&job->map->grid, 0, span.end - span.begin);
  for (size_t i = 0; i < count; i++) heights[i] = height;
}

Map *map_flat(Run *run, const Grid *grid, float height) {
  FlatJob job = {map_create(run, grid), height};
  return map_fill(run, job.map, &flat_rows, &job);
}

Map *map_zeros(Run *run, const Grid *grid) {
  Map *map = grid_check(run, grid) ? create_without_heights(run, grid) : NULL;
  if (!map) return NULL;
  map->heights = memory_alloc_unwritten(run->engine->memory, grid_count(grid) * sizeof(float));
  map->sealed = true;
  if (map->heights) return map;
  map_release(map);
  return map_flat(run, grid, 0);
}

Carried *map_carry_on(Run *run, Map *result, const Map *input) {
  Carried *carried = carried_copy(run, input->carried);
  if (!carried) return NULL;
  carried_release(result->carried);
  result->carried = carried;
  return carried;
}

float *map_copy_water(Run *run, const Map *map) {
  const Water *water = carried_water(map->carried);
  Map *copy = water ? map_copy(run, &(Map){.grid = map->grid, .heights = (float *)water->levels})
                    : map_flat(run, &map->grid, WATER_DRY);
  float *levels = copy ? (float *)memory_retain(copy->heights) : NULL;
  map_release(copy);
  return levels;
}

const Map *map_retain(const Map *map) {
  if (map) ((Map *)map)->references++;
  return map;
}

void map_release(const Map *map) {
  if (!map || --((Map *)map)->references > 0) return;
  surface_release(map->surface);
  carried_release(map->carried);
  map_release(map->base);
  for (int i = 0; i < FORMULA_OPERANDS; i++) map_release(map->formula.operands[i].map);
  memory_release(map->warnings);
  memory_release(map->heights);
  memory_release(map);
}

Map *map_discard(Map *map) {
  map_release(map);
  return NULL;
}

size_t map_bytes(const Map *map) {
  if (map_is_deferred(map)) return sizeof *map;
  size_t per_sample = sizeof(float) + (map->surface ? sizeof(Color) + (size_t)map->surface->layer_count : 0);
  return sizeof *map + grid_count(&map->grid) * per_sample + carried_bytes(map->carried, grid_count(&map->grid));
}

/* Turns a float's bits into an integer of the same order, and back. NaNs land beyond the infinities, so one pass of
 * integer minimum and maximum finds both the range and any bad sample. */
KERNEL_INLINE int32_t ordered(int32_t bits) { return bits ^ ((bits >> 31) & INT32_MAX); }

typedef struct Extremes {
  int32_t low, high;
} Extremes;

typedef struct SealJob {
  const Run *run;
  const Map *map;
  const Kernel *fill; /* NULL when the heights are there already. */
  const void *fill_job;
  Extremes *by_worker;
} SealJob;

KERNEL(seal_rows, SealJob) {
  if (job->fill) kernel_call(job->run, job->fill, job->fill_job, span);
  const float *heights = map_row(job->map, span.begin);
  size_t count = grid_index(&job->map->grid, 0, span.end - span.begin);
  int32_t low = job->by_worker[span.worker].low, high = job->by_worker[span.worker].high;
  for (size_t i = 0; i < count; i++) {
    int32_t value = ordered(fmath_bits(heights[i]));
    low = int_min(low, value);
    high = int_max(high, value);
  }
  job->by_worker[span.worker] = (Extremes){low, high};
}

static bool name_bad_sample(Run *run, const Map *map) {
  size_t i = 0, cols = (size_t)map->grid.cols;
  while (isfinite(map->heights[i])) i++;
  return run_fail(run, "the result is %s at sample (%zu, %zu)",
                  isnan(map->heights[i]) ? "not a number (NaN)" : "infinite", i % cols, i / cols);
}

static bool fill_and_seal(Run *run, Map *map, int band_rows, const Kernel *kernel, const void *fill_job) {
  Extremes by_worker[WORKERS_MAX], all = {INT32_MAX, INT32_MIN};
  int threads = run_threads(run);
  for (int i = 0; i < threads; i++) by_worker[i] = all;
  if (!parallel_for(run, map->grid.rows, band_rows, &seal_rows, &(SealJob){run, map, kernel, fill_job, by_worker}))
    return false;
  for (int i = 0; i < threads; i++)
    all = (Extremes){int_min(all.low, by_worker[i].low), int_max(all.high, by_worker[i].high)};
  map->low = fmath_from_bits(ordered(all.low));
  map->high = fmath_from_bits(ordered(all.high));
  map->sealed = isfinite(map->low) && isfinite(map->high);
  return map->sealed || name_bad_sample(run, map);
}

bool map_seal(Run *run, Map *map) {
  return map->sealed || fill_and_seal(run, map, kernel_row_grain(map->grid.cols), NULL, NULL);
}

Map *map_fill_bands(Run *run, Map *map, int band_rows, const Kernel *kernel, const void *job) {
  return map && fill_and_seal(run, map, band_rows, kernel, job) ? map : map_discard(map);
}

Map *map_fill(Run *run, Map *map, const Kernel *kernel, const void *job) {
  return map ? map_fill_bands(run, map, kernel_row_grain(map->grid.cols), kernel, job) : NULL;
}
