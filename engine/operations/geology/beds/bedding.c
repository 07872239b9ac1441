#include "engine/operations/geology/beds/bedding.h"

#include "engine/operations/geology/beds/column.h"
#include "engine/operations/geology/fine/transfer.h"
#include "engine/operations/shared/place_options.h"

#define FOLD_SPACING 14.0  /* In cycles. A fold is about five times as wide. */
#define LEVEL_ROLL 0.06    /* The height of the folds' noise over its spacing, for level beds. */
#define DIPPING_ROLL 0.9   /* What upright beds add to that. */
#define LEVEL_STEP 0x1p-16 /* Of a cycle. */

static bool fill_folds(Run *run, const Bedding *bedding) {
  const Grid *grid = bedding->grid;
  Sheet sheet = sheet_over(grid, fmax(FOLD_SPACING * bedding->cycle, grid_asked_spacing(grid)), SHEET_PAD);
  sheet.seed = random_derive(bedding->seed, UINT64_MAX);
  sheet.work = sheet_plane(run, &sheet);
  sheet.spare = sheet_plane(run, &sheet);
  if (!sheet.work || !sheet.spare) return false;
  double roll = LEVEL_ROLL + DIPPING_ROLL * fmath_sin_degrees(bedding->dip);
  double height = roll * fmin(sheet.spacing / bedding->cycle, FOLD_SPACING); /* In cycles. */
  return sheet_noise(run, &sheet, DRAW_SHAPE) && sheet_blur(run, &sheet, &sheet.work, 1) &&
         transfer_to_grid(run, &sheet, sheet.work, (float)height, grid, bedding->levels);
}

/* A plane cannot wrap. On a map that does, the beds dip and rise again in waves, which fit the map along each axis. */
typedef struct LayJob {
  const Bedding *bedding;
  float *east, *south; /* By column and by row: how far the beds have sunk, or on such a map the turns of the wave. */
  float wave;          /* Its height, in cycles. */
  float per_height;
} LayJob;

KERNEL(lay_rows, LayJob) {
  const Grid *grid = job->bedding->grid;
  const float *east = job->east, wave = job->wave, per_height = job->per_height;
  for (int row = span.begin; row < span.end; row++) {
    const float *heights = job->bedding->heights + grid_index(grid, 0, row), south = job->south[row];
    float *restrict levels = job->bedding->levels + grid_index(grid, 0, row);
    for (int col = 0; col < grid->cols; col++) {
      float along = east[col] + south;
      levels[col] += heights[col] * per_height + (grid->wraps ? wave * fmath_sin_turns(along) : along);
    }
  }
}

bool bedding_lay(Run *run, const Bedding *bedding) {
  const Grid *grid = bedding->grid;
  uint64_t mark = run_scratch_mark(run);
  LayJob job = {bedding, run_scratch(run, (size_t)grid->cols, sizeof(float)),
                run_scratch(run, (size_t)grid->rows, sizeof(float))};
  if (!job.east || !job.south || !fill_folds(run, bedding)) return false;
  job.per_height = (float)(fmath_cos_degrees(bedding->dip) / bedding->cycle);
  double sinking = fmath_sin_degrees(bedding->dip) / bedding->cycle;
  Point toward = place_direction(bedding->azimuth), rate = {toward.x * sinking, toward.z * sinking};
  if (grid->wraps) {
    double waves = 1.2 / fmax(fabs(toward.x) * grid->extent_x, fabs(toward.z) * grid->extent_z);
    rate.x = round(waves * toward.x * grid->extent_x) / grid->extent_x;
    rate.z = round(waves * toward.z * grid->extent_z) / grid->extent_z;
    job.wave = (float)(sinking / (2 * PI * sqrt(rate.x * rate.x + rate.z * rate.z)));
  }
  for (int col = 0; col < grid->cols; col++)
    job.east[col] = (float)rounded_position(grid_x(grid, col) * rate.x, LEVEL_STEP);
  for (int row = 0; row < grid->rows; row++)
    job.south[row] = (float)rounded_position(grid_z(grid, row) * rate.z, LEVEL_STEP);
  if (!parallel_for(run, grid->rows, kernel_row_grain(grid->cols), &lay_rows, &job)) return false;
  wrap_close(grid, bedding->levels);
  run_scratch_rewind(run, mark);
  return true;
}

typedef struct NumberJob {
  const Bedding *bedding;
  float *numbers;
} NumberJob;

KERNEL(number_rows, NumberJob) {
  const float *levels = job->bedding->levels;
  float *restrict numbers = job->numbers;
  uint32_t seed = chance_seed(job->bedding->seed, 0);
  size_t end = grid_index(job->bedding->grid, 0, span.end);
  for (size_t i = grid_index(job->bedding->grid, 0, span.begin); i < end; i++) numbers[i] = bed_number(seed, levels[i]);
}

bool bedding_number(Run *run, const Bedding *bedding, float *numbers) {
  NumberJob job = {bedding};
  job.numbers = numbers;
  return parallel_for(run, bedding->grid->rows, kernel_row_grain(bedding->grid->cols), &number_rows, &job);
}
