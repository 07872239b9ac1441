/* Within each cycle the slope is dealt out anew: talus, then a cliff as high as the hard bed is bare, then a bench. The
 * cycle's ends stay where they are, and so the land keeps its shape. */
#include "engine/operations/geology/beds/bedding.h"
#include "engine/operations/geology/beds/column.h"
#include "engine/operations/geology/fine/transfer.h"

enum { MOST_ORDERS = 3, NEAR = 3 };

#define THINNING 4.3 /* From one order to the next. */
#define THINNEST 1.5 /* The cycle of the last order, in spacings. */
#define CLIFF_SLOPE 5.f
#define CLIFF_SAMPLES 2.4 /* The least width of a cliff. A narrower one would have teeth. */
#define TALUS_SHARE 0.45f /* Of the ground that a cliff frees. The bench gets the rest. */
#define PATCH_SIZE 2.6    /* In cycles: the length over which a ledge comes and goes, */
#define BLOCK_SIZE 0.42   /* and the distance between its joints. */
#define PLACE_STEP 0x1p-12

static double cycle_of(const Bedding *bedding, int order) {
  double cycle = bedding->cycle;
  while (order-- > 0) cycle /= THINNING;
  return cycle;
}

int ledges_orders(const Bedding *bedding, double spacing) {
  int orders = bedding->cycle >= spacing / 4; /* On a gentle slope even so thin a bed is some samples wide. */
  while (orders < MOST_ORDERS && cycle_of(bedding, orders) >= THINNEST * spacing) orders++;
  return orders;
}

/* Where the columns or the rows of the grid lie on a lattice. */
typedef struct Places {
  uint32_t *keys[NEAR]; /* Of the cell before, the cell, and the one after. */
  float *parts;         /* How far into the cell. */
} Places;

static bool find_places(Run *run, Lattice lattice, double start, double spacing, int count, Places *places) {
  places->parts = run_scratch(run, (size_t)count, sizeof(float));
  uint32_t *keys = run_scratch(run, (size_t)count * NEAR, sizeof *keys);
  if (!places->parts || !keys) return false;
  for (int near = 0; near < NEAR; near++) places->keys[near] = keys + (ptrdiff_t)near * count;
  for (int i = 0; i < count; i++) {
    double position = rounded_position((start + i * spacing) / lattice.step, PLACE_STEP), cell = floor(position);
    places->parts[i] = (float)(position - cell);
    for (int near = 0; near < NEAR; near++) places->keys[near][i] = lattice_key(lattice, (int64_t)cell + near - 1);
  }
  return true;
}

typedef struct Cells {
  Places x, z;
} Cells;

static bool find_cells(Run *run, const Grid *grid, double size, Cells *cells) {
  Sheet sheet = sheet_over(grid, size, 0);
  return find_places(run, sheet.x, grid_x(grid, 0), grid_spacing_x(grid), grid->cols, &cells->x) &&
         find_places(run, sheet.z, grid_z(grid, 0), grid_spacing_z(grid), grid->rows, &cells->z);
}

/* Smooth noise of 0..1. */
KERNEL_INLINE float patch_at(const Cells *cells, uint32_t seed, int col, int row) {
  uint32_t west = cells->x.keys[1][col], east = cells->x.keys[2][col];
  uint32_t north = cells->z.keys[1][row], south = cells->z.keys[2][row];
  float x = fmath_smoothstep(cells->x.parts[col]), z = fmath_smoothstep(cells->z.parts[row]);
  float above = fmath_mix(random_unit(random_at(seed, west, north)), random_unit(random_at(seed, east, north)), x);
  float below = fmath_mix(random_unit(random_at(seed, west, south)), random_unit(random_at(seed, east, south)), x);
  return fmath_mix(above, below, z);
}

/* How far the block of the nearest random point stands out, about -1..1. It is less in the joints between blocks, whose
 * width is `joint` cells. */
KERNEL_INLINE float block_at(const Cells *cells, uint32_t seed, int col, int row, float joint) {
  float squares[NEAR * NEAR], stands[NEAR * NEAR], least = NEAR, sum = 0, total = 0;
#pragma GCC unroll 9
  for (int i = 0; i < NEAR * NEAR; i++) {
    int east = i % NEAR, south = i / NEAR;
    uint32_t bits = random_at(seed, cells->x.keys[east][col], cells->z.keys[south][row]);
    float x = (float)east - 0.9f + 0.8f * chance_part(bits, 0) - cells->x.parts[col];
    float z = (float)south - 0.9f + 0.8f * chance_part(bits, 1) - cells->z.parts[row];
    squares[i] = x * x + z * z;
    stands[i] = 2 * chance_part(bits, 2) - 0.8f;
    least = fmath_min(least, squares[i]);
  }
#pragma GCC unroll 9
  for (int i = 0; i < NEAR * NEAR; i++) {
    float weight = unmix(squares[i] - least, joint, 0);
    sum += weight * stands[i];
    total += weight;
  }
  return (sum + 0.7f) / total - 0.7f;
}

typedef struct LedgeJob {
  const Bedding *bedding;
  const float *freedom;
  float *smooth, *steepness, *bareness; /* Of the ground around each sample. */
  Cells patches, blocks;
  uint32_t seed;
  float cycle, thinning; /* Of this order: its thickness, and how many make one of the first. */
  float strength, tilt, per_bump, least_run, joint;
  float patchy; /* The noise below which a ledge is buried. */
} LedgeJob;

/* From a share of the way up a cycle to the new one. The cliff takes the share `run` of the old slope, which is less
 * than its height. */
KERNEL_INLINE float ledge_profile(float up, float rim, float cliff, float run) {
  float foot = rim - cliff, old_foot = foot + TALUS_SHARE * (cliff - run), old_rim = old_foot + run;
  float talus = unmix(up, 0, old_foot), face = unmix(up, old_foot, old_rim), bench = unmix(up, old_rim, 1);
  float clear = unmix(cliff - run, 0, 0.2f);
  talus -= 0.2f * clear * talus * (1 - talus);
  face = fmath_mix(face, fmath_smoothstep(face), 0.6f * clear);
  bench -= 0.8f * clear * bench * (1 - bench);
  return foot * talus + cliff * face + (1 - rim) * bench;
}

/* The ground around a sample. */
typedef struct Ground {
  float steep, bare;
  float bump; /* How far the sample stands above it, in cycles of this order. */
} Ground;

/* In cycles of this order. A cliff follows the ground without its bumps, which it would else turn into spikes. */
KERNEL_INLINE float ledge_rise(const LedgeJob *job, float level, Ground ground, int col, int row) {
  level -= ground.bump;
  Cycle cycle = cycle_at(job->seed, level);
  float up = (level - cycle.base) / cycle.thickness, rim = cycle_rim(cycle), height = cycle.thickness * job->cycle;
  float patch = patch_at(&job->patches, cycle.bits, col, row) + 0.5f * cycle.hard * cycle.thickness;
  float block = block_at(&job->blocks, ~cycle.bits, col, row, job->joint);
  float bare = ground.bare * fmath_smoothstep(unmix(patch, job->patchy, job->patchy + 0.55f));
  float hard = cycle.hard + 0.25f * unmix(ground.steep, 0.6f, 1.6f); /* Talus cannot lie much steeper. */
  float cliff = fmath_max(fmath_min(hard * job->strength, rim - 0.04f) * bare, 1e-4f);
  float width = fmath_max(cliff / CLIFF_SLOPE, job->least_run / height);
  float run = fmath_clamp((ground.steep + job->tilt) * width, 1e-4f, cliff), gain = cliff - run;

  /* Blocks move the cliff in and out, and the ground beside it less and less. */
  float middle = rim - (1 - TALUS_SHARE) * cliff, near = fmath_min(unmix(up, 0, middle), unmix(up, 1, middle));
  float push = block * fmath_min(0.4f * gain * fmath_min(ground.steep, 1), 0.4f * (1 - middle));
  float rise = (ledge_profile(up + push * near * near, rim, cliff, run) - up) * cycle.thickness;
  return gain > 0 ? rise - ground.bump * unmix(gain * near, 0, 0.15f) : 0;
}

KERNEL(cut_rows, LedgeJob) {
  const LedgeJob ledges = *job;
  const Grid *grid = job->bedding->grid;
  for (int row = span.begin; row < span.end; row++) {
    size_t first = grid_index(grid, 0, row);
    float *heights = job->bedding->heights + first, *levels = job->bedding->levels + first;
    float *bareness = job->bareness + first, *steepness = job->steepness + first, *smooth = job->smooth + first;
    int cols = grid->cols;
    for (int col = 0; job->freedom && col < cols; col++) bareness[col] *= job->freedom[first + (size_t)col];
    KERNEL_INDEPENDENT
    for (int col = 0; col < cols; col++) {
      Ground ground = {fmath_max(steepness[col], 0), unmix(bareness[col], 0.02f, 1),
                       (heights[col] - smooth[col]) * ledges.per_bump};
      float rise = ledge_rise(&ledges, levels[col] * ledges.thinning, ground, col, row);
      heights[col] += rise * ledges.cycle;
      levels[col] += rise / ledges.thinning;
    }
  }
}

KERNEL(measure_steepness, Sheet) {
  const Sheet sheet = *job;
  SHEET_EACH(&sheet, span, i) sheet.work[i] = slope_size(slope_at(sheet.heights + i, sheet.cols));
}

/* Rock is bare on slopes and most of all on spurs. Debris buries it in gullies, and where a slope runs out. */
KERNEL(measure_bareness, Sheet) {
  const Sheet sheet = *job;
  SHEET_EACH(&sheet, span, i) {
    Bend bend = bend_at(sheet.heights + i, sheet.cols);
    float hollow = (bend.xx + bend.zz) / (sheet.work[i] + 0.05f);
    sheet.spare[i] = fmath_smoothstep(unmix(sheet.work[i], 0.025f, 0.18f)) * (1 - 0.85f * unmix(hollow, 0.02f, 0.7f));
  }
}

static bool survey_ground(Run *run, double spacing, LedgeJob *job) {
  const Grid *grid = job->bedding->grid;
  Sheet sheet = sheet_over(grid, spacing, SHEET_PAD);
  sheet.heights = sheet_plane(run, &sheet);
  sheet.work = sheet_plane(run, &sheet);
  sheet.spare = sheet_plane(run, &sheet);
  if (!sheet.heights || !sheet.work || !sheet.spare) return false;
  float **planes[] = {&job->smooth, &job->steepness, &job->bareness};
  for (int i = 0; i < COUNT_OF(planes); i++) {
    *planes[i] = run_scratch(run, grid_count(grid), sizeof(float));
    if (!*planes[i]) return false;
  }
  if (!transfer_to_sheet(run, grid, job->bedding->heights, spacing, &sheet)) return false;
  if (!transfer_to_grid(run, &sheet, sheet.heights, (float)sheet.spacing, grid, job->smooth)) return false;
  if (!sheet_pass(run, &sheet, &measure_steepness, &sheet, sheet.work)) return false;
  if (!sheet_blur(run, &sheet, &sheet.work, 2) || !sheet_blur(run, &sheet, &sheet.heights, 2)) return false;
  if (!sheet_pass(run, &sheet, &measure_bareness, &sheet, sheet.spare)) return false;
  return transfer_to_grid(run, &sheet, sheet.work, 1, grid, job->steepness) &&
         transfer_to_grid(run, &sheet, sheet.spare, 1, grid, job->bareness);
}

bool ledges_cut(Run *run, const Bedding *bedding, int order, float strength, double spacing, const float *freedom) {
  const Grid *grid = bedding->grid;
  double cycle = cycle_of(bedding, order), block = fmax(BLOCK_SIZE * cycle, 4 * spacing);
  LedgeJob job = {bedding,
                  freedom,
                  .seed = chance_seed(bedding->seed, order),
                  .cycle = (float)cycle,
                  .thinning = (float)(bedding->cycle / cycle),
                  .strength = strength,
                  .per_bump = order == 0 ? (float)(0.8 * fmath_cos_degrees(bedding->dip) / cycle) : 0,
                  .tilt = 0.7f * fmath_sin_degrees(bedding->dip),
                  .least_run = (float)(CLIFF_SAMPLES * spacing),
                  .joint = (float)fmax(3 * spacing / block, 0.12),
                  .patchy = order == 0 ? 0.1f : 0.35f};
  uint64_t mark = run_scratch_mark(run);
  bool done = survey_ground(run, fmax(cycle / 4, 2 * spacing), &job) &&
              find_cells(run, grid, fmax(PATCH_SIZE * cycle, 12 * spacing), &job.patches) &&
              find_cells(run, grid, block, &job.blocks) &&
              parallel_for(run, grid->rows, 1 + kernel_row_grain(grid->cols) / 4, &cut_rows, &job);
  run_scratch_rewind(run, mark);
  wrap_close(grid, bedding->heights);
  wrap_close(grid, bedding->levels);
  return done;
}
