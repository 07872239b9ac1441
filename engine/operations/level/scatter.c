/* `scatter`. The places come from a pattern that knows nothing of the map, and each then stays or goes by itself. That
 * is why a change in one place moves nothing elsewhere, and why a part of a map gets the objects of the whole. */
#include "engine/base/random.h"
#include "engine/map/map_query.h"
#include "engine/operations/level/add_carried.h"
#include "engine/operations/level/scatter_axis.h"
#include "engine/operations/level/scatter_darts.h"
#include "engine/operations/level/scatter_obstacles.h"

enum { MODEL, NAME, SPACING, SCALE, SEA_LEVEL };
static const Option options[] = {
    [MODEL] = {"model", OPTION_CHOICE,
               "What stands there. At scale 1 they are 18, 14, 12, 1.8, 4 and 1.5 high, as in meters.",
               .choices = object_model_names},
    [NAME] = {"name", OPTION_TEXT, "What `map:objects` and exports know them by.", .absent = "the model's"},
    [SPACING] = {"spacing", OPTION_NUMBER, "The least distance between two of them.", "length",
                 .range = {OPTION_TINY, GRID_MAX_EXTENT},
                 .absent = "what suits the model and its scale, but outside a world at least 1/1000 of the extent"},
    [SCALE] = {"scale", OPTION_PAIR, "The smallest and the largest size, as multiples of the model's.",
               .range = {OBJECT_MIN_SCALE, OBJECT_MAX_SCALE}, .initial = {0.7, 1.3}},
    [SEA_LEVEL] = {"sea_level", OPTION_NUMBER, "Nothing stands on ground at or below this.", "height",
                   .absent = "no sea", .by_name = true},
    {0},
};

static const Option density_option = {"mask", OPTION_MAP, "Their density: none at 0, and as many as fit at 1.",
                                      .absent = "1 everywhere", .is_share = true};

static const double natural_spacings[OBJECT_MODELS] = {
    [OBJECT_PINE] = 6, [OBJECT_BROADLEAF] = 9, [OBJECT_PALM] = 8,
    [OBJECT_BUSH] = 4, [OBJECT_CACTUS] = 12,   [OBJECT_ROCK] = 12,
};

enum { MOST_TILES = 128 * 128, DEFAULT_MOST_ACROSS = 1000, FEWEST_DARTS = 32 };
#define MOST_SPACINGS_FROM_ORIGIN 1e12 /* Beyond it, positions are too coarse to keep the spacing. */

typedef struct ScatterJob {
  const Run *run;
  const Map *land, *mask; /* At the recipe's own size. The mask may be NULL. */
  uint64_t seed;
  double spacing, sea_level, smallest, largest, radius;
  Obstacles obstacles;
  ScatterAxis x, z;
  int darts;       /* For each tile. */
  char *boards;    /* One for each thread. */
  DartSet *chosen; /* For each tile, */
  size_t *counts;  /* with their number, and later the number in all the tiles before it. */
  ObjectSet *set;
} ScatterJob;

static DartTile tile_of(const ScatterJob *job, int index) {
  int cols = (int)job->x.tiles;
  return (DartTile){job->seed, (int64_t)job->x.first_tile + index % cols, (int64_t)job->z.first_tile + index / cols,
                    job->x.blocks, job->z.blocks};
}

/* The object of a dart, and the density that it needs in order to stand. */
static Object object_of(const ScatterJob *job, DartTile tile, int number, double *needs) {
  Dart dart = darts_get(tile, number);
  Random random = {dart.seed};
  *needs = random_uniform(&random);
  float angle = 360 * random_unit((uint32_t)random_bits(&random));
  double scale = job->smallest + (job->largest - job->smallest) * random_uniform(&random);
  return (Object){scatter_axis_place(&job->x, dart.x), scatter_axis_place(&job->z, dart.z), angle, (float)scale};
}

static int sample_before(double position, int samples) { return (int)fmin(fmax(position, 0), samples - 2); }

/* The shore lies somewhere between a wet sample and a dry one, so all of such a cell counts. */
static bool is_wet(const Map *land, double x, double z) {
  const Water *water = carried_water(land->carried);
  if (!water) return false;
  const Grid *grid = &land->grid;
  int col = sample_before(grid_col(grid, x), grid->cols), row = sample_before(grid_row(grid, z), grid->rows);
  for (int corner = 0; corner < 4; corner++) {
    size_t index = grid_index(grid, col + corner % 2, row + corner / 2);
    if (water->levels[index] > land->heights[index]) return true;
  }
  return false;
}

static bool may_stand(const ScatterJob *job, const Object *object, double needs) {
  double x = object->x, z = object->z;
  if (!scatter_axis_holds(&job->x, x) || !scatter_axis_holds(&job->z, z)) return false;
  if (job->mask && grid_value_at(&job->land->grid, job->mask->heights, x, z) <= needs) return false;
  if (job->sea_level > -INFINITY && map_height_at(job->land, x, z) <= job->sea_level) return false;
  return !is_wet(job->land, x, z) && !obstacles_touch(&job->obstacles, x, z, job->radius * object->scale);
}

static bool is_masked_out(const ScatterJob *job, DartTile tile) {
  if (!job->mask) return false;
  const Grid *grid = &job->land->grid;
  double x = scatter_axis_place(&job->x, (double)tile.col * DARTS_TILE_SIDE), width = job->x.step * DARTS_TILE_SIDE;
  double z = scatter_axis_place(&job->z, (double)tile.row * DARTS_TILE_SIDE), depth = job->z.step * DARTS_TILE_SIDE;
  int west = sample_before(grid_col(grid, x), grid->cols), east = sample_before(grid_col(grid, x + width), grid->cols);
  int north = sample_before(grid_row(grid, z), grid->rows),
      south = sample_before(grid_row(grid, z + depth), grid->rows);
  for (int row = north; row <= south + 1 && !run_stopped(job->run); row++)
    for (int col = west; col <= east + 1; col++)
      if (map_get(job->mask, col, row) > 0) return false;
  return true;
}

SCALAR_KERNEL(choose_in_tile, ScatterJob) {
  DartTile tile = tile_of(job, span.begin);
  DartSet *chosen = &job->chosen[span.begin];
  if (is_masked_out(job, tile)) {
    *chosen = (DartSet){0};
    return;
  }
  darts_throw(job->run, tile, job->darts, (DartBoard *)(job->boards + (size_t)span.worker * darts_board_bytes()),
              chosen);
  size_t count = 0;
  for (int i = darts_next(chosen, 0); i < DARTS_PER_TILE && !run_stopped(job->run); i = darts_next(chosen, i + 1)) {
    double needs;
    Object object = object_of(job, tile, i, &needs);
    if (may_stand(job, &object, needs)) count++;
    else darts_remove(chosen, i);
  }
  job->counts[span.begin + 1] = count;
}

SCALAR_KERNEL(place_in_tile, ScatterJob) {
  DartTile tile = tile_of(job, span.begin);
  const DartSet *chosen = &job->chosen[span.begin];
  Object *next = job->set->items + job->counts[span.begin];
  double needs;
  for (int i = darts_next(chosen, 0); i < DARTS_PER_TILE; i = darts_next(chosen, i + 1))
    *next++ = object_of(job, tile, i, &needs);
}

static bool mean_density(Run *run, const Map *mask, double *mean) {
  *mean = 1;
  if (!mask) return true;
  double sum = 0;
  for (int row = 0; row < mask->grid.rows; row++) {
    for (int col = 0; col < mask->grid.cols; col++) sum += fmath_clamp(map_get(mask, col, row), 0, 1);
    if (!run_progress(run, 0)) return false;
  }
  *mean = sum / (double)grid_count(&mask->grid);
  return true;
}

static double expected_count(const Grid *grid, double density, double spacing) {
  return DARTS_DENSITY * density * (grid->extent_x / spacing) * (grid->extent_z / spacing);
}

static bool is_too_fine(const Grid *grid, double spacing) {
  double tiles = scatter_axis_x(grid, spacing).tiles * scatter_axis_z(grid, spacing).tiles;
  double farthest = fmax(fabs(grid->center_x), fabs(grid->center_z));
  return tiles > MOST_TILES || farthest / spacing > MOST_SPACINGS_FROM_ORIGIN;
}

/* The least round number that is within the limits, with a little to spare. */
static double spacing_that_fits(const Grid *grid, double density) {
  static const double rounds[] = {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8};
  for (double decade = OPTION_TINY;; decade *= 10)
    for (int i = 0; i < COUNT_OF(rounds); i++) {
      double spacing = rounds[i] * decade;
      if (expected_count(grid, density, spacing) < 0.9 * OBJECTS_MAX && !is_too_fine(grid, spacing)) return spacing;
    }
}

static bool check_limits(Run *run, const ScatterJob *job) {
  const Grid *grid = &job->land->grid;
  double density = 1;
  if (expected_count(grid, 1, job->spacing) > OBJECTS_MAX && !mean_density(run, job->mask, &density)) return false;
  double count = expected_count(grid, density, job->spacing);
  if (count > OBJECTS_MAX)
    return run_fail(
        run,
        "a spacing of %g would give about %.3g million objects, and the most is %d million (use spacing = %g or more)",
        job->spacing, count / 1e6, OBJECTS_MAX / 1000000, spacing_that_fits(grid, density));
  if (!is_too_fine(grid, job->spacing)) return true;
  return run_fail(run,
                  "a spacing of %g is too fine for this map, whatever the mask (use spacing = %g or more, or crop it)",
                  job->spacing, spacing_that_fits(grid, density));
}

static const char *name_of(const Call *call) {
  const Value *name = &call->options[NAME];
  return name->given ? name->text : object_model_names[call->options[MODEL].choice];
}

static ScatterJob read_job(const Call *call) {
  const Value *values = call->options;
  ObjectModel model = (ObjectModel)values[MODEL].choice;
  ScatterJob job = {call->run, call->input, call->mask, call->seed, values[SPACING].number};
  for (const char *letter = name_of(call); *letter; letter++) job.seed = random_derive(job.seed, (uint8_t)*letter);
  job.sea_level = values[SEA_LEVEL].given ? values[SEA_LEVEL].number : -INFINITY;
  job.smallest = fmin(values[SCALE].vector[0], values[SCALE].vector[1]);
  job.largest = fmax(values[SCALE].vector[0], values[SCALE].vector[1]);
  job.radius = object_model_size(model).radius;
  double natural = natural_spacings[model] * (job.smallest + job.largest) / 2;
  double least = grid_is_tile(&call->input->grid) ? 0 : grid_extent(&call->input->grid) / DEFAULT_MOST_ACROSS;
  if (!values[SPACING].given) job.spacing = fmax(natural, least);
  job.x = scatter_axis_x(&call->input->grid, job.spacing);
  job.z = scatter_axis_z(&call->input->grid, job.spacing);
  return job;
}

/* What only the choosing needs is freed before the objects take their room. */
static bool choose(Run *run, ScatterJob *job, int tiles) {
  job->chosen = run_scratch(run, (size_t)tiles, sizeof *job->chosen);
  job->counts = run_scratch_zeros(run, (size_t)tiles + 1, sizeof *job->counts);
  uint64_t mark = run_scratch_mark(run);
  job->boards = run_scratch(run, (size_t)run_threads(run), darts_board_bytes());
  if (!job->chosen || !job->counts || !job->boards) return false;
  if (!obstacles_find(run, job->land, job->radius * (float)job->largest, &job->obstacles)) return false;
  if (!parallel_for(run, tiles, 1, &choose_in_tile, job)) return false;
  run_scratch_rewind(run, mark);
  for (int i = 0; i < tiles; i++) job->counts[i + 1] += job->counts[i];
  return true;
}

static Map *scatter_none(const Call *call) {
  ObjectSet *set = objects_create(call->run, (ObjectModel)call->options[MODEL].choice, name_of(call), 0);
  if (set) set->largest = read_job(call).largest;
  Map *result = set ? add_carried_objects(call->run, call->input, set) : NULL;
  memory_release(set);
  return result;
}

/* A draft gets the first of the true objects, and none if that would be too few to be worth a tile's board. */
static int darts_for(const Run *run, int tiles) {
  if (!run->draft_side) return DARTS_PER_TILE;
  int darts = int_min(run->draft_side * run->draft_side / tiles, DARTS_PER_TILE);
  return darts < FEWEST_DARTS ? 0 : darts;
}

static Map *scatter(const Call *call) {
  if (call->input->grid.whole.bare) return scatter_none(call);
  Run *run = call->run;
  ScatterJob job = read_job(call_at_own_size(call));
  if (!check_limits(run, &job)) return NULL;
  int tiles = (int)(job.x.tiles * job.z.tiles);
  job.darts = darts_for(run, tiles);
  if (job.darts == 0) return scatter_none(call);
  run_stage(run, 0, 0.9);
  if (!choose(run, &job, tiles)) return NULL;
  run_stage(run, 0.9, 1);
  job.set = objects_create(run, (ObjectModel)call->options[MODEL].choice, name_of(call), job.counts[tiles]);
  if (job.set) job.set->largest = job.largest;
  bool placed = job.set && parallel_for(run, tiles, 1, &place_in_tile, &job);
  Map *result = placed ? add_carried_objects(run, call->input, job.set) : NULL;
  memory_release(job.set);
  return result;
}

/* An object keeps clear of those before it. */
static double reach(const Call *call) {
  ScatterJob job = read_job(call);
  double others = 0;
  for (int i = 0; i < carried_set_count(call->input->carried); i++) {
    const ObjectSet *set = call->input->carried->sets[i];
    others = fmax(others, object_model_size(set->model).radius * set->largest);
  }
  return 2 + (others > 0 ? reach_of_length(call, others + job.radius * job.largest) : 0);
}

const Operation scatter_operation = {
    .name = "scatter",
    .help = "Places trees or rocks at least `spacing` apart, off water and roads, and clear of those placed before.",
    .details = "Where they stand depends only on `name`, `spacing` and the seed, so a change to the mask or the land "
               "adds and removes objects there and moves none. Scatter after rivers, lakes and roads, and the rare "
               "kinds before the dense ones. Where the mask is 1 there are about 0.53 in each square of `spacing`. "
               "One step places at most 10 million, on a map up to about 14000 spacings across.",
    .options = options,
    .own_mask = &density_option,
    .random = true,
    .chaotic = true,
    .run = scatter,
    .reach = reach,
};
