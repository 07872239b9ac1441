#include "engine/algorithms/water/waterworks.h"

#include "engine/algorithms/drainage/drainage.h"
#include "engine/algorithms/sampling/distance_transform.h"

#define SUPPORT_SHARE                                                                                                  \
  0.05 /* Of the extent: the squared distance from water at which its support is one unit lower.                       \
        */
#define NO_SUPPORT 1e37f

bool waterworks_start(Waterworks *works, Run *run, const Map *input, double sea, uint64_t seed) {
  *works = (Waterworks){run, input, map_copy(run, input), .sea = (float)sea, .seed = seed};
  if (!works->result || !map_carry_on(run, works->result, input)) return false;
  works->levels = map_copy_water(run, input);
  return works->levels != NULL;
}

static bool for_rows(const Waterworks *works, const Kernel *kernel) {
  const Grid *grid = &works->input->grid;
  return parallel_for(works->run, grid->rows, kernel_row_grain(grid->cols), kernel, works);
}

KERNEL(seed_support, Waterworks) {
  const Waterworks own = *job;
  float reach = (float)(SUPPORT_SHARE * grid_extent(&own.input->grid)), low = own.input->low;
  FOR_CELLS(cell, &own.input->grid, span) {
    float seed = fmath_max((low - own.levels[cell]) * reach, -NO_SUPPORT);
    own.support[cell] = own.levels[cell] == WATER_DRY ? 0 : fmath_min(seed, 0);
  }
}

KERNEL(finish_support, Waterworks) {
  const Waterworks own = *job;
  float reach = (float)(SUPPORT_SHARE * grid_extent(&own.input->grid)), low = own.input->low;
  FOR_CELLS(cell, &own.input->grid, span)
    own.support[cell] = own.support[cell] < 0 ? low - own.support[cell] / reach : -NO_SUPPORT;
}

KERNEL(dry_shoals, Waterworks) {
  const Waterworks own = *job;
  const float *heights = own.result->heights;
  FOR_CELLS(cell, &own.input->grid, span)
    own.levels[cell] = own.levels[cell] > heights[cell] ? own.levels[cell] : WATER_DRY;
}

bool waterworks_guard(Waterworks *works) {
  const Grid *grid = &works->input->grid;
  if (!carried_water(works->input->carried)) return true;
  works->support = run_scratch(works->run, grid_count(grid), sizeof(float));
  if (!works->support || !for_rows(works, &dry_shoals) || !for_rows(works, &seed_support)) return false;
  return distance_transform(works->run, grid, 0, works->support) && for_rows(works, &finish_support);
}

/* Whether a sample was wet, and as high, before. A leak that was there then is not this step's to mend. */
static bool is_unchanged(const Waterworks *works, size_t index) {
  const Water *old = carried_water(works->input->carried);
  return old && old->levels[index] == works->levels[index] &&
         works->input->heights[index] == works->result->heights[index];
}

static void hold_sample(const Waterworks *works, int col, int row) {
  const Grid *grid = &works->input->grid;
  size_t index = grid_index(grid, col, row);
  float *height = &works->result->heights[index];
  if (works->levels[index] != WATER_DRY || *height <= works->sea) return;
  bool unchanged = is_unchanged(works, index);
  for (int z = int_max(row - 1, 0); z <= int_min(row + 1, grid->rows - 1); z++)
    for (int x = int_max(col - 1, 0); x <= int_min(col + 1, grid->cols - 1); x++) {
      size_t other = grid_index(grid, x, z);
      if (works->levels[other] <= *height || (unchanged && is_unchanged(works, other))) continue;
      *height = works->levels[other];
    }
}

KERNEL_INLINE bool has_water(const Waterworks *works, Span cols, int row) {
  const Grid *grid = &works->input->grid;
  int wet = 0, end = int_min(cols.end + 1, grid->cols);
  for (int z = int_max(row - 1, 0); z <= int_min(row + 1, grid->rows - 1); z++) {
    const float *levels = works->levels + grid_index(grid, 0, z);
    for (int col = int_max(cols.begin - 1, 0); col < end; col++) wet |= levels[col] != WATER_DRY;
  }
  return wet;
}

enum { HOLD_COLS = 30 };

KERNEL(hold_rows, Waterworks) {
  int count = job->input->grid.cols;
  for (int row = span.begin; row < span.end; row++)
    for (int first = 0; first < count; first += HOLD_COLS) {
      Span cols = {first, int_min(first + HOLD_COLS, count)};
      if (!has_water(job, cols, row)) continue;
      for (int col = cols.begin; col < cols.end; col++) hold_sample(job, col, row);
    }
}

Map *waterworks_finish(Waterworks *works, bool done) {
  Map *result = works->result;
  done = done && for_rows(works, &dry_shoals) && for_rows(works, &hold_rows) &&
         carried_set_water(works->run, (Carried *)result->carried, &result->grid, result->heights, works->levels);
  memory_release(works->levels);
  return done ? result : map_discard(result);
}
