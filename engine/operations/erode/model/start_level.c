/* Starting a level of erosion: enlarging the one before, and giving it the flaws that new gullies grow from. */
#include "engine/algorithms/noise/fractal.h"
#include "engine/base/random.h"
#include "engine/operations/erode/model/model.h"
#include "engine/operations/erode/model/model_spot.h"

enum { NOISE_BEND_X, NOISE_BEND_Z, NOISE_BUMPS, NOISE_ROCK, NOISE_PATCHES };

/* Wavelengths. Those in cells give each level flaws of its own size. Patches are the same on all levels. */
enum { BEND_CELLS = 24, BUMP_CELLS = 8, ROCK_CELLS = 30, PATCH_METERS = 1700 };

#define FOOT_REPOSE 0.6f           /* Soil-covered foothills are gentler than the level's slope of repose, */
#define SUMMIT_REPOSE 1.25f        /* and bare summits are steeper. */
#define OLDER_WEAR 0.25f           /* What a coarser level's cuts still count. In full they would drown the gullies. */
#define SEDIMENT_ERODIBILITY 0.06f /* Enough for faint rills on a fan. More would trench the valley floors. */

float *model_noise(const Model *model, int use, double wavelength, int octaves) {
  Noise noise = noise_plain(random_derive(model->seed, (uint64_t)use), wavelength, octaves);
  noise.kind = NOISE_SIMPLEX;
  noise.amplitude = 2.2;
  noise.gain = 0.7;
  noise.lacunarity = 2.3;
  float *values = model_array(model);
  return values && noise_fill(model->run, &noise, &model->grid, values) ? values : NULL;
}

typedef struct ReadJob {
  const Model *model;
  const Map *map;
  double base, scale;
  float *values;
} ReadJob;

static inline double read_at(const ReadJob *job, double col, double row) {
  return grid_bilinear(&job->map->grid, job->map->heights, col, row);
}

KERNEL_INLINE float to_model(const ReadJob *job, double value) {
  return fmath_clamp((float)((value - job->base) * job->scale), 0, 1e9f);
}

/* Columns begin..end-1 of a row, counted without the margin. Beyond the border the ground goes on as it came, at half
 * the slope. */
static void read_between(const ReadJob *job, int row, int begin, int end) {
  const Grid *grid = &job->model->grid;
  int cols = grid->cols - 1 - 2 * MARGIN, rows = grid->rows - 1 - 2 * MARGIN;
  double per_col = (job->map->grid.cols - 1.0) / cols, per_row = (job->map->grid.rows - 1.0) / rows;
  float *values = job->values + grid_index(grid, MARGIN, row + MARGIN);
  int edge_row = int_clamp(row, 0, rows), mirror_row = int_clamp(2 * edge_row - row, 0, rows);
  for (int col = begin; col < end; col++) {
    int edge_col = int_clamp(col, 0, cols);
    double value = read_at(job, edge_col * per_col, edge_row * per_row);
    if (edge_col != col || edge_row != row)
      value += (value - read_at(job, int_clamp(2 * edge_col - col, 0, cols) * per_col, mirror_row * per_row)) / 2;
    values[col] = to_model(job, value);
  }
}

/* Where the cells fall on samples, as they do on a map of 2^n + 1, there is nothing to interpolate. */
KERNEL(read_rows, ReadJob) {
  const ReadJob own = *job;
  const Grid *grid = &own.model->grid, *samples = &own.map->grid;
  int cols = grid->cols - 1 - 2 * MARGIN, rows = grid->rows - 1 - 2 * MARGIN;
  bool on_samples = (samples->cols - 1) % cols == 0 && (samples->rows - 1) % rows == 0;
  ptrdiff_t stride = (samples->cols - 1) / cols;
  for (int row = span.begin - MARGIN; row < span.end - MARGIN; row++) {
    int taken = on_samples && row >= 0 && row <= rows ? cols + 1 : 0;
    read_between(job, row, -MARGIN, 0);
    read_between(job, row, taken, cols + 1 + MARGIN);
    if (taken == 0) continue;
    const float *heights = map_row(own.map, row * ((samples->rows - 1) / rows));
    float *restrict values = own.values + grid_index(grid, MARGIN, row + MARGIN);
    for (ptrdiff_t col = 0; col < taken; col++) values[col] = to_model(&own, heights[col * stride]);
  }
}

KERNEL(flood_rows, ReadJob) {
  float *heights = job->values;
  FOR_CELLS(cell, &job->model->grid, span) heights[cell] = heights[cell] > 0 ? heights[cell] + MODEL_SHORE : 0;
}

float *model_read_input(const Model *model) {
  const ErodeSetup *setup = model->setup;
  ReadJob job = {model, model->source->input, setup->base, setup->height_scale, model_array(model)};
  if (!job.values || !model_for_rows(model, &read_rows, &job)) return NULL;
  if (setup->has_sea && !model_for_rows(model, &flood_rows, &job)) return NULL;
  wrap_close(&model->grid, job.values);
  return job.values;
}

/* Bare rock, with the strength at each cell in `erodibility`. */
KERNEL(soften_rows, Model) {
  float *values = job->erodibility, strength = job->setup->strength;
  FOR_CELLS(cell, &job->grid, span) job->cover[cell] = 0;
  if (job->source->hardness)
    FOR_CELLS(cell, &job->grid, span) values[cell] = strength * fmath_clamp(values[cell], 0, 1);
  else
    FOR_CELLS(cell, &job->grid, span) values[cell] = strength;
}

static bool read_strength(const Model *model) {
  ReadJob softness = {model, model->source->hardness, .base = 1, .scale = -1, model->erodibility};
  if (softness.map && !model_for_rows(model, &read_rows, &softness)) return false;
  return model_for_rows(model, &soften_rows, model);
}

typedef struct EnlargeJob {
  const Model *model, *coarse;
  const float *coarse_input, *bend_x, *bend_z;
} EnlargeJob;

/* Valleys that were only enlarged would run straight along the coarse grid, so they are bent. */
KERNEL_INLINE void find_spots(const EnlargeJob *job, int first_col, int row, Spots *restrict spots) {
  const Model *model = job->model;
  const Grid *coarse = &job->coarse->grid;
  float per_col = (float)(grid_spacing_x(&model->grid) / grid_spacing_x(coarse));
  float per_row = (float)(grid_spacing_z(&model->grid) / grid_spacing_z(coarse)), bend = model->level.bending;
  size_t first = grid_index(&model->grid, first_col, row);
  const float *bend_x = job->bend_x + first, *bend_z = job->bend_z + first;
  int count = spots->count = int_min(SPOTS, model->grid.cols - first_col);
  for (int i = 0; i < count; i++) {
    spots->cols[i] = MARGIN + per_col * ((float)(first_col + i - MARGIN) + bend * bend_x[i]);
    spots->rows[i] = MARGIN + per_row * ((float)(row - MARGIN) + bend * bend_z[i]);
  }
  spots_weigh(spots, coarse);
}

/* What the input has that is too fine for the coarse level comes in too: a fifth of it at full strength, and none
 * under sediment. */
KERNEL_INLINE void enlarge_cells(const EnlargeJob *job, const Spots *spots, size_t first) {
  const Model *model = job->model, *coarse = job->coarse;
  float eroded[SPOTS], smooth[SPOTS], *cover = model->cover + first, *heights = model->heights + first;
  const float *strengths = model->erodibility + first;
  bool has_sea = model->setup->has_sea;
  spots_read(spots, coarse->cover, cover);
  spots_read(spots, coarse->heights, eroded);
  spots_read(spots, job->coarse_input, smooth);
  KERNEL_INDEPENDENT for (int i = 0, count = spots->count; i < count; i++) {
    float vigor = fmath_min(strengths[i], 1), input = heights[i];
    cover[i] = fmath_clamp(cover[i], 0, 1);
    float height = eroded[i] + (input - smooth[i]) * (1 - 0.8f * vigor) * (1 - cover[i]);
    heights[i] = has_sea ? model_keep_coast(0, input, fmath_min(height, 3 * input)) : height;
  }
}

KERNEL_INLINE void enlarge_record(const Spots *spots, const float *coarse, float share, float *record) {
  spots_read(spots, coarse, record);
  for (int i = 0, count = spots->count; i < count; i++) record[i] = share * fmath_max(record[i], 0);
}

KERNEL(enlarge_rows, EnlargeJob) {
  const Model *model = job->model;
  Spots spots;
  for (int row = span.begin; row < span.end; row++)
    for (int col = 0; col < model->grid.cols; col += SPOTS) {
      size_t first = grid_index(&model->grid, col, row);
      find_spots(job, col, row, &spots);
      enlarge_cells(job, &spots, first);
      if (model->wear) enlarge_record(&spots, job->coarse->wear, OLDER_WEAR, model->wear + first);
      if (model->deposits) enlarge_record(&spots, job->coarse->deposits, 1, model->deposits + first);
    }
}

static bool enlarge(Model *model, const Model *coarse) {
  Model reader = *coarse;
  reader.source = model->source;
  EnlargeJob job = {model, coarse, model_read_input(&reader)};
  job.bend_x = model_noise(model, NOISE_BEND_X, BEND_CELLS * model->spacing, 2);
  job.bend_z = model_noise(model, NOISE_BEND_Z, BEND_CELLS * model->spacing, 2);
  if (!job.coarse_input || !job.bend_x || !job.bend_z || !model_for_rows(model, &enlarge_rows, &job)) return false;
  const float *spent[] = {job.coarse_input, job.bend_x,   job.bend_z,      coarse->heights,
                          coarse->cover,    coarse->wear, coarse->deposits};
  for (int i = 0; i < COUNT_OF(spent); i++) model_free(model, spent[i]);
  return true;
}

/* Three noises. Each is turned into a result in place, to keep the peak of memory low. */
typedef struct WeatherJob {
  Model model;
  float *bumps;   /* Become the new heights. */
  float *patches; /* Become the share of the level's roughness that a cell gets. */
  float *rock;    /* Its hardness. Becomes the repose. */
} WeatherJob;

/* Takes the strength in `erodibility`. Strength beyond 1 goes partly into steeper sides, since more cutting alone
 * would wear the range down to a plain. */
KERNEL(vary_rows, WeatherJob) {
  const Model model = job->model;
  float *patches = job->patches, *rocks = job->rock;
  float repose = model.level.repose * model.setup->repose, per_summit = 1 / model.setup->summit;
  FOR_CELLS(cell, &model.grid, span) {
    float strength = model.erodibility[cell], vigor = fmath_min(strength, 1), excess = sqrtf(fmath_max(strength, 1));
    float rock = rocks[cell], patch = patches[cell];
    float gullied = fmath_mix(1, fmath_clamp(0.85f + 0.55f * patch, 0.3f, 1.25f), model.level.patchiness);
    float altitude = fmath_mix(FOOT_REPOSE, SUMMIT_REPOSE, fmath_min(model.heights[cell] * per_summit, 1));
    float cutting = excess * fmath_mix(vigor, sqrtf(vigor), model.level.patchiness); /* Gullies come before valleys. */
    patches[cell] = gullied * vigor;
    model.erodibility[cell] =
        cutting * gullied * fmath_mix(1, SEDIMENT_ERODIBILITY, model.cover[cell]) * fmath_exp2(-0.5f * rock);
    rocks[cell] =
        repose * altitude * sqrtf(excess) * fmath_max(1 + 0.2f * rock + 0.08f * patch, 0.5f) / sqrtf(vigor + 1e-4f);
  }
}

/* Bumps grow with the slope of bare rock. */
KERNEL(roughen_rows, WeatherJob) {
  const Model model = job->model;
  const float *shares = job->patches;
  float *bumps = job->bumps, sea = model_sea(&model);
  ptrdiff_t cols = model.grid.cols;
  FOR_INNER_CELLS(cell, &model.grid, span) {
    const float *here = model.heights + cell;
    float rise = 0.04f + fmath_min(model_slope(here, cols, model.spacing), 1) * (1 - model.cover[cell]);
    float bump = bumps[cell] * model.level.roughness * model.spacing * rise * shares[cell];
    bumps[cell] = model_keep_coast(sea, here[0], here[0] + fmath_max(bump, -here[0] / 2));
  }
  for (int row = span.begin; row < span.end; row++)
    FOR_BORDER_COLS(col, &model.grid, row)
      bumps[grid_index(&model.grid, col, row)] = model.heights[grid_index(&model.grid, col, row)];
}

/* Varies the rock from place to place, and roughens it. */
static bool weather(Model *model) {
  Model any_level = *model;
  any_level.seed = model->setup->seed;
  WeatherJob job = {*model};
  job.bumps = model_noise(model, NOISE_BUMPS, BUMP_CELLS * model->spacing, 2);
  job.patches = model_noise(&any_level, NOISE_PATCHES, PATCH_METERS, 2);
  job.rock = model_noise(model, NOISE_ROCK, ROCK_CELLS * model->spacing, 3);
  if (!job.bumps || !job.patches || !job.rock) return false;
  if (!model_for_rows(model, &vary_rows, &job) || !model_for_rows(model, &roughen_rows, &job)) return false;
  model->repose = job.rock;
  model_replace_heights(model, job.bumps);
  model_free(model, job.patches);
  return true;
}

static bool start_record(const Model *model, bool kept, float **record) {
  *record = kept ? run_scratch_zeros(model->run, grid_count(&model->grid), sizeof(float)) : NULL;
  return *record || !kept;
}

bool model_start_level(Model *model, const Model *coarse) {
  model->heights = model_read_input(model);
  model->cover = model_array(model);
  model->erodibility = model_array(model);
  if (!model->heights || !model->cover || !model->erodibility || !read_strength(model)) return false;
  if (!start_record(model, model->setup->keeps_wear, &model->wear)) return false;
  if (!start_record(model, model->setup->keeps_deposits, &model->deposits)) return false;
  if (coarse && !enlarge(model, coarse)) return false;
  model_close(model);
  if (!weather(model) || !(model->areas = model_array(model))) return false;
  return drainage_start_around(&model->drainage, model->run, &model->grid, model_sea(model));
}
