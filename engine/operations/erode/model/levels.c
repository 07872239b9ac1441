/* The levels of erosion, and the way through them from coarse to fine.
 *
 * Erosion magnifies the least difference, so every size takes the levels of the recipe's own size, on that input. A
 * finer grid then goes on with levels that only add gullies, and a coarser one samples what is there. */
#include "engine/base/random.h"
#include "engine/operations/erode/model/guides.h"

/* The first level cuts the valleys, on cells of about 78 m. Each later one halves the cells and adds smaller gullies,
 * with steeper sides, so that faces are not flat. Levels past the table repeat its last row with half the cutting. */
enum { FIRST_CELLS = 128, SEDIMENT_LEVEL = 2, GULLY_LEVEL = 3 };

/* A draft cuts as deep in fewer steps. */
enum { DRAFT_SAMPLES_PER_STEP = 5 };

/* clang-format off */
static const Level levels[] = {
    {.steps = 64, .cutting = 3.0f, .repose = 0.45f, .sliding = 0.6f, .creep = 0.04f, .widening = 0,
     .uplift = 0.8f, .breaching = 0.95f, .bending = 0, .roughness = 0.25f, .patchiness = 0},
    {.steps = 24, .cutting = 0.7f, .repose = 0.52f, .sliding = 0.6f, .creep = 0.06f, .widening = 0.05f,
     .uplift = 0.6f, .breaching = 0.5f, .bending = 3.5f, .roughness = 0.3f, .patchiness = 0.4f},
    {.steps = 12, .cutting = 0.4f, .repose = 0.60f, .sliding = 0.42f, .creep = 0.11f, .widening = 0.15f,
     .uplift = 0.5f, .breaching = 0.5f, .bending = 2.3f, .roughness = 0.3f, .patchiness = 1},
    {.steps = 8, .cutting = 0.17f, .repose = 0.72f, .sliding = 0.35f, .creep = 0.1f, .widening = 0,
     .uplift = 0, .breaching = 0.5f, .bending = 1.6f, .roughness = 0.3f, .patchiness = 1},
    {.steps = 4, .cutting = 0.09f, .repose = 0.88f, .sliding = 0.3f, .creep = 0.08f, .widening = 0,
     .uplift = 0, .breaching = 0.5f, .bending = 1.3f, .roughness = 0.18f, .patchiness = 1},
};
/* clang-format on */

#define LAST_BREACHING 0.7f

static Level level_at(int index) {
  Level level = levels[int_min(index, COUNT_OF(levels) - 1)];
  for (int i = COUNT_OF(levels); i <= index; i++) level.cutting /= 2;
  return level;
}

/* The size of the first level's cells. A power of two of them spans the map, so that they fall on the samples of every
 * map of 2^n + 1. */
static double first_spacing(const ErodeSetup *setup) {
  double spacing = fmax(setup->extent_x, setup->extent_z);
  while (spacing > sqrt(2) * MODEL_SIZE / FIRST_CELLS) spacing /= 2;
  return spacing;
}

/* Cells along one side of a level. The last level has the map's own. */
static int cells_along(double first_cells, int samples, int index) {
  double cells = fmax(round(first_cells), 1) * (1 << index);
  return cells * 1.25 > samples - 1 ? samples - 1 : (int)cells;
}

Grid model_level_grid(const ErodeSetup *setup, const Grid *samples, int index) {
  int cols = cells_along(setup->extent_x / first_spacing(setup), samples->cols, index);
  int rows = cells_along(setup->extent_z / first_spacing(setup), samples->rows, index);
  Grid grid = grid_plain(cols + 1 + 2 * MARGIN, rows + 1 + 2 * MARGIN);
  grid.extent_x = setup->extent_x / cols * (grid.cols - 1);
  grid.extent_z = setup->extent_z / rows * (grid.rows - 1);
  grid.wraps = setup->wraps;
  grid.margin = setup->wraps ? MARGIN : 0;
  return grid;
}

static int last_level(const ErodeSetup *setup, const Grid *samples) {
  for (int index = 0;; index++) {
    Grid grid = model_level_grid(setup, samples, index);
    if (grid.cols - 2 * MARGIN == samples->cols && grid.rows - 2 * MARGIN == samples->rows) return index;
  }
}

typedef struct Plan {
  int own_last; /* The last level on the own input. */
  int last;
  int sediment; /* The level that deposits. */
} Plan;

static Plan plan_levels(const ErodeSetup *setup) {
  const Grid *own = &setup->own.input->grid, *wanted = &setup->wanted.input->grid;
  int own_last = last_level(setup, own), wanted_last = last_level(setup, wanted);
  int sediment = int_min(SEDIMENT_LEVEL, own_last);
  if (wanted->cols > own->cols || wanted->rows > own->rows)
    return (Plan){own_last, int_max(wanted_last, own_last + 1), sediment};
  int enough = int_min(own_last, int_max(wanted_last, GULLY_LEVEL));
  return (Plan){enough, enough, sediment};
}

/* A level of the plan, without its arrays. */
static Model planned_level(const Model *before, const Plan *plan, int index) {
  const ErodeSetup *setup = before->setup;
  bool is_own = index <= plan->own_last;
  int row = is_own ? index : index + int_max(GULLY_LEVEL - 1 - plan->own_last, 0);
  Model model = {before->run, setup, is_own ? &setup->own : &setup->wanted, level_at(row)};
  if (model.run->draft_side)
    model.level.steps = int_min(model.level.steps, 1 + model.run->draft_side / DRAFT_SAMPLES_PER_STEP);
  model.seed = random_derive(setup->seed, (uint64_t)index + 1000);
  model.grid = model_level_grid(setup, &model.source->input->grid, index);
  model.spacing = (float)fmax(grid_spacing_x(&model.grid), grid_spacing_z(&model.grid));
  return model;
}

/* Of all levels before `end`. */
static double work_before(const Model *model, const Plan *plan, int end) {
  double work = 0;
  for (int index = 0; index < end; index++) {
    Model level = planned_level(model, plan, index);
    work += (double)grid_count(&level.grid) * level.level.steps;
  }
  return work;
}

static bool start_guides(Model *model, int index) {
  if (!guides_enter_level(model) || !guides_harden_ridges(model)) return false;
  if (index == 0) return true;
  if (index <= SEDIMENT_LEVEL && !guides_round_crests(model)) return false;
  return guides_slide(model) && guides_lift(model);
}

/* Ridges are lifted before the stretch is planned, which then has only other summits to make up for. */
static bool lay_sediment(Model *model, ErodeSetup *setup) {
  if (setup->guides && !guides_lift(model)) return false;
  if (!setup->has_angle) model_plan_stretch(model, setup);
  if (setup->guides && setup->stretch > 0 && !(guides_enter_level(model) && guides_lift(model))) return false;
  return setup->sediment == 0 || model_deposit(model);
}

/* Replaces the model with the next finer level, and erodes that. */
static bool take_level(Model *model, ErodeSetup *setup, const Plan *plan, int index) {
  if (index > 0) {
    model_free(model, model->areas);
    drainage_end(&model->drainage);
  }
  if (setup->guides) guides_leave_level(model);
  model_close(model);
  Model coarse = *model;
  *model = planned_level(&coarse, plan, index);
  if (!model_start_level(model, index > 0 ? &coarse : NULL)) return false;
  if (setup->guides && !start_guides(model, index)) return false;
  double total = work_before(model, plan, plan->last + 1);
  if (!model_incise(model, work_before(model, plan, index) / total, work_before(model, plan, index + 1) / total))
    return false;
  model_free(model, model->erodibility);
  model_free(model, model->repose);
  return index != plan->sediment || lay_sediment(model, setup);
}

static bool take_finer_levels(Model *model, ErodeSetup *setup, const Plan *plan) {
  Grid own_grid = model->grid;
  model_close(model);
  float *own_heights = model_copy(model, model->heights);
  if (!own_heights) return false;
  for (int index = plan->own_last + 1; index <= plan->last; index++)
    if (!take_level(model, setup, plan, index)) return false;
  if (setup->guides && !guides_lift(model)) return false;
  if (!model_undo_drift(model, &own_grid, own_heights)) return false;
  model_free(model, own_heights);
  return true;
}

static bool drain(Model *model) {
  if (model->setup->guides) guides_open_mouths(model);
  return model_drain(model, LAST_BREACHING);
}

static bool finish_rivers(Model *model, bool enlarged_floors) {
  bool routed = enlarged_floors ? model_cut_channels(model) : model_route(model, model->level.steps);
  return routed && drain(model);
}

/* Sampling a narrow valley leaves pits in it, so the coarser grid is drained once more. */
static bool sample_down(Model *model, const Grid *grid) {
  Model fine = *model;
  model->grid = *grid;
  float **arrays[] = {&model->heights, &model->wear, &model->deposits};
  for (int i = 0; i < COUNT_OF(arrays); i++) {
    if (!*arrays[i]) continue;
    *arrays[i] = model_sample(model, &fine.grid, *arrays[i]);
    if (!*arrays[i]) return false;
  }
  drainage_end(&fine.drainage);
  if (!drainage_start_around(&model->drainage, model->run, grid, fine.drainage.sea)) return false;
  return model_route(model, 0) && drain(model);
}

bool model_erode(Model *model, ErodeSetup *setup) {
  Plan plan = plan_levels(setup);
  for (int index = 0; index <= plan.own_last; index++)
    if (!take_level(model, setup, &plan, index)) return false;
  if (setup->guides && !guides_lift(model)) return false;
  if (plan.last > plan.own_last && !take_finer_levels(model, setup, &plan)) return false;
  if (!finish_rivers(model, plan.last > plan.sediment)) return false;
  model_close(model);
  model_free(model, model->areas);
  model_free(model, model->cover);
  if (setup->guides) guides_leave_level(model);
  const Grid *samples = &setup->wanted.input->grid;
  Grid wanted = model_level_grid(setup, samples, last_level(setup, samples));
  return grid_same_size(&model->grid, &wanted) || sample_down(model, &wanted);
}
