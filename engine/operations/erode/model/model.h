/* The working state of `erode`, and its stages.
 *
 * Erosion works on a model: a range MODEL_SIZE meters across, of a standard steepness, with any sea at height 0. The
 * map is scaled to it and back, so one set of constants serves every extent and relief. The model is refined level by
 * level. Each has a margin of invented ground around the map, so that the outlets' marks fall outside it. Where
 * the map wraps, the margin repeats the other side instead, and water leaves only by the sea or the lowest basins. */
#pragma once

#include "engine/algorithms/drainage/drainage.h"
#include "engine/algorithms/sampling/gaussian.h"
#include "engine/map/map.h"

#define MODEL_SIZE 10000.0
#define MODEL_SHORE 0.01f /* The lowest that land gets. */
enum { MARGIN = 6 };      /* Cells. */

/* The maps that a level reads. */
typedef struct ErodeSource {
  const Map *input;
  const Map *hardness; /* NULL when it is the same everywhere, and so part of `strength`. */
} ErodeSource;

typedef struct Guides Guides;

/* What the user gave. */
typedef struct ErodeSetup {
  ErodeSource own;    /* At the recipe's own size, which defines the land. */
  ErodeSource wanted; /* On the grid of the result. Without --size it is the same. */
  float strength, sediment;
  float repose;  /* Scales every level's slope of repose. */
  float summit;  /* In the model. */
  float stretch; /* The result is h (1 + stretch h) for a model height h. */
  bool wraps, has_sea, has_angle, keeps_wear, keeps_deposits;
  Guides *guides;            /* NULL without ridges and valleys. */
  double base, height_scale; /* model height = (height - base) x height_scale */
  double length_scale;       /* model length = length x length_scale */
  double extent_x, extent_z; /* Of the map, in the model. */
  uint64_t seed;
} ErodeSetup;

/* How one level erodes. */
typedef struct Level {
  int steps;
  float cutting;    /* The rivers' work over all steps. */
  float repose;     /* The slope, as rise over run, beyond which ground slides. */
  float sliding;    /* The share of the excess that slides in one step. */
  float creep;      /* How far a step blends the ground toward the mean around it. */
  float widening;   /* How fast large rivers wear their banks back. */
  float uplift;     /* The share of lost bulk that comes back every few steps, keeping the range standing. */
  float breaching;  /* The share of a pit's depth that is cut out of its rim. The rest is filled. */
  float bending;    /* How far the coarser level's valleys are pushed sideways, in cells. */
  float roughness;  /* Bumps that seed new gullies, in cells of height on a slope of 1. */
  float patchiness; /* How much gullied and smooth faces differ, from 0 to 1. */
} Level;

typedef struct Model {
  Run *run;
  const ErodeSetup *setup;
  const ErodeSource *source;
  Level level;
  uint64_t seed; /* Of this level. */
  Grid grid;     /* In the model, with the margin. */
  float spacing; /* The larger of the two. */
  float *heights;
  float *cover;       /* 0 on rock, 1 on deep sediment. */
  float *erodibility; /* Near 1 for ordinary rock. */
  float *repose;      /* The steepest slope that stands. */
  float *areas;       /* What drains through each cell. A step may use it up. */
  float *wear;        /* How deep the rivers have cut. NULL unless it is kept, */
  float *deposits;    /* and so is the depth of the sediment. */
  Drainage drainage;
} Model;

/* fit.c */

/* Sets the scale of heights, the summit and, if the setup has an angle, the repose. The scale stays 0 when there is no
 * slope to erode. */
bool model_fit(Run *run, ErodeSetup *setup, double angle);

/* Sets the setup's stretch from a level's summit. */
void model_plan_stretch(const Model *model, ErodeSetup *setup);

/* levels.c */

/* The grid of a level, with its margin, on the way to a map of `samples`' size. */
Grid model_level_grid(const ErodeSetup *setup, const Grid *samples, int index);

/* Takes an empty model through all levels, to the wanted grid. */
bool model_erode(Model *model, ErodeSetup *setup);

/* resize.c */

/* The values of one level at the cells of another, in a new array. */
float *model_sample(const Model *model, const Grid *from, const float *values);

/* Takes back what the levels since `grid` have changed at its scale, unless that is next to nothing. `heights` are
 * those that it ended with. */
bool model_undo_drift(Model *model, const Grid *grid, const float *heights);

/* start_level.c */

/* The input's heights at the cells of a level, continued into the margin, in a new array. */
float *model_read_input(const Model *model);

/* Gives a level all its arrays: the level before, enlarged, on rock that varies from place to place. `coarse` is NULL
 * for the first level, and its arrays are freed. */
bool model_start_level(Model *model, const Model *coarse);

/* Smooth noise within about -1..1, another for each `use`, in a new array. */
float *model_noise(const Model *model, int use, double wavelength, int octaves);

/* records.c */

/* After model_erode: each gives one thing that the map can keep, on the wanted grid and in the map's units. */
Map *model_wear(Model *model);
Map *model_deposits(Model *model);
Map *model_flow(Model *model);

/* incise.c */

/* Runs the level's steps, and reports progress between the two shares. */
bool model_incise(Model *model, double from, double to);

/* Finds every cell's way out, by other random choices for each `use`. */
bool model_route(Model *model, int use);

/* The same with no choice of its own, for other heights than the model's. */
bool model_route_over(Model *model, const float *heights);

/* Makes those ways run downhill, which leaves no pit. `breaching` is as in Level. */
bool model_drain(Model *model, float breaching);

/* sediment.c */

/* Buries the valley floors, spreads fans, and cuts channels and terraces into them. Sets `cover`. */
bool model_deposit(Model *model);

/* Routes the water, and sharpens its channels on sediment, which enlarging has blurred. */
bool model_cut_channels(Model *model);

static inline float model_sea(const Model *model) { return model->setup->has_sea ? 0 : DRAINAGE_NO_SEA; }

/* Runs a kernel whose spans are rows of the level. */
static inline bool model_for_rows(const Model *model, const Kernel *kernel, const void *job) {
  return parallel_for(model->run, model->grid.rows, drainage_row_grain(&model->grid), kernel, job);
}

/* An uninitialized value for each cell. It is scratch, and a stage frees its own as soon as it can: the next one then
 * gets the same block, still in the cache. */
static inline float *model_array(const Model *model) {
  return run_scratch(model->run, grid_count(&model->grid), sizeof(float));
}

static inline float *model_copy(const Model *model, const float *values) {
  float *copy = model_array(model);
  return copy ? memcpy(copy, values, grid_count(&model->grid) * sizeof *copy) : NULL;
}

static inline void model_free(const Model *model, const float *array) { run_free_scratch(model->run, array); }

static inline void model_replace_heights(Model *model, float *heights) {
  model_free(model, model->heights);
  model->heights = heights;
}

/* Stages work on the cells of one period. This brings the margin up to date, for those that read around a cell. */
static inline void model_close(const Model *model) {
  float *arrays[] = {model->heights, model->cover, model->wear, model->deposits};
  for (int i = 0; i < COUNT_OF(arrays); i++) wrap_close(&model->grid, arrays[i]);
}

/* `sigma` is in cells, and `to` may be `from`. */
static inline bool model_blur(const Model *model, double sigma, const float *from, float *to) {
  return gaussian_blur(model->run, &model->grid, sigma * model->spacing, from, to);
}

/* Of an area in km²: its logarithm to base 2, and a power between -1/2 and 1/2. */
KERNEL_INLINE float model_log_area(float area) { return fmath_log2(area * 1e-6f); }
KERNEL_INLINE float model_power(float area, float exponent) {
  return fmath_exp2_moderate(exponent * model_log_area(area));
}

/* The slope at an inner cell, as rise over run. */
KERNEL_INLINE float model_slope(const float *here, ptrdiff_t cols, float spacing) {
  float x = here[1] - here[-1], z = here[cols] - here[-cols];
  return sqrtf(x * x + z * z) / (2 * spacing);
}

/* A changed height, unless it is that of the sea. Land stays land. */
KERNEL_INLINE float model_keep_coast(float sea, float before, float after) {
  return before <= sea ? before : fmath_max(after, MODEL_SHORE);
}
