/* `coast`: decides the lines of cliffs and beaches on a maquette, and draws their profiles on the map's own grid. */
#include "engine/operations/geology/shore/shore_profile.h"
#include "engine/operations/shared/keep_option.h"

enum { SEA_LEVEL, AZIMUTH, STRENGTH, KEEP };
static const Option options[] = {
    [SEA_LEVEL] = {"sea_level", OPTION_NUMBER, "Ground at or below this is sea.", "height"},
    [AZIMUTH] = {"azimuth", OPTION_NUMBER,
                 "Where the wind blows to, clockwise from north. The shores that face into it get the cliffs.",
                 "degrees", .range = {-360, 360}, .initial = {80}},
    [STRENGTH] = {"strength", OPTION_NUMBER,
                  "How long the sea has been at work. 0 changes nothing; more gives higher cliffs and wider beaches.",
                  .range = {0, 4}, .initial = {1}},
    [KEEP] = {"keep", OPTION_NAMES,
              "Data for `map:data`. `sand` is 1 on beaches and in their shallows, and 0 elsewhere. `biome` paints it.",
              .absent = "none", .by_name = true, .choices = OPTION_CHOICES("sand")},
    {0},
};

/* A map of TRUE_EXTENT meters is its own maquette. On others the landforms grow with the extent, but more slowly. */
#define TRUE_EXTENT 3500.0
#define GROWTH 0.55f
#define LEAST_EXTENT 2400.0
#define MOST_EXTENT 7600.0
#define MOST_CELL 10.0
#define LEAST_RELIEF 50.0 /* In tides: lower land gets lower beaches. */
#define FULL_ONSET 0.15f  /* Below this strength the result is blended with the input. */

typedef struct Plan {
  Seaboard coast; /* Without heights, nothing changes. */
  Datum datum;
  float tide, onset;
} Plan;

/* Warns if it has none. */
static bool has_shore(const Call *call) {
  const Map *land = call->input;
  float sea = (float)call->options[SEA_LEVEL].number;
  if (land->low == land->high) run_warn(call->run, "changed nothing: the map is flat, so it has no shore");
  else if (sea < land->low)
    run_warn(call->run, "changed nothing: there is no sea, as 'sea_level' is %g and the lowest ground is at %g", sea,
             land->low);
  else if (sea >= land->high)
    run_warn(call->run, "changed nothing: there is no land, as 'sea_level' is %g and the highest ground is at %g", sea,
             land->high);
  else return maquette_has_room(call->run, &land->grid, "cliffs and beaches");
  return false;
}

static Maquette fit_model(const Call *call) {
  const Grid *grid = &call->input->grid;
  double extent = TRUE_EXTENT * fmath_pow((float)(grid_extent(grid) / TRUE_EXTENT), 1 - GROWTH);
  extent = fmin(fmax(extent, LEAST_EXTENT), MOST_EXTENT);
  int side = int_max(MAQUETTE_SIDE, 1 + 4 * (int)ceil(extent / MOST_CELL / 4));
  return maquette_over(call->run, grid, side, extent, call->seed);
}

static bool make_plan(const Call *call, Plan *plan) {
  float strength = (float)call->options[STRENGTH].number, sea = (float)call->options[SEA_LEVEL].number;
  if (strength == 0 || !has_shore(call)) return true;
  Maquette model = fit_model(call);
  double scale = grid_extent(&call->input->grid) / grid_extent(&model.grid);
  float strike = random_unit((uint32_t)random_derive(call->seed, GRAIN_STRIKE));
  plan->datum = (Datum){sea, scale};
  plan->tide = (float)(fmin(fmin(scale, sqrt(scale)), ((double)call->input->high - sea) / LEAST_RELIEF) / scale);
  plan->onset = fmath_ramp(0, FULL_ONSET, strength);
  plan->coast = (Seaboard){model,
                           call->options[AZIMUTH].number,
                           fmath_max(strength, FULL_ONSET),
                           fmath_cos_turns(strike),
                           fmath_sin_turns(strike),
                           maquette_read(&model, call->input, plan->datum)};
  Seaboard *coast = &plan->coast;
  run_stage(call->run, 0, 0.1);
  if (!coast->heights || !seaboard_expose(coast)) return false;
  run_stage(call->run, 0.1, 0.4);
  if (!seaboard_cut_cliffs(coast) || !seaboard_leave_stacks(coast)) return false;
  run_stage(call->run, 0.4, 0.7);
  return seaboard_lay_beaches(coast);
}

typedef struct DrawJob {
  const Plan *plan;
  const Map *input;
  Map *result;
  Map *sand; /* NULL unless it is kept. */
} DrawJob;

SCALAR_KERNEL(draw_rows, DrawJob) {
  const Plan *plan = job->plan;
  const Grid *grid = &job->input->grid, *model = &plan->coast.model.grid;
  for (int row = span.begin; row < span.end; row++)
    for (int col = 0; col < grid->cols; col++) {
      size_t cell = grid_index(grid, col, row);
      float height = job->input->heights[cell], ground = datum_to_model(plan->datum, height);
      ShoreSpot spot = shore_profile(&plan->coast, plan->tide, (double)col / (grid->cols - 1) * (model->cols - 1),
                                     (double)row / (grid->rows - 1) * (model->rows - 1), ground);
      float shaped = (float)(plan->datum.base + plan->datum.scale * spot.height);
      job->result->heights[cell] = spot.height == ground ? height : fmath_mix(height, shaped, plan->onset);
      if (job->sand) job->sand->heights[cell] = plan->onset * spot.sand;
    }
}

static Map *drawn_sand(const Call *call, void *work, int record) {
  (void)call;
  (void)record;
  DrawJob *job = work;
  Map *sand = job->sand;
  job->sand = NULL;
  return sand;
}

static Map *coast(const Call *call) {
  Run *run = call->run;
  Plan plan = {0};
  if (!make_plan(call_at_own_size(call), &plan)) return NULL;
  if (!plan.coast.heights) return keep_records(call, KEEP, NULL, NULL, map_share(run, call->input));
  run_stage(run, 0.7, 1);
  DrawJob job = {&plan, call->input};
  if (call->options[KEEP].integer != 0 && !(job.sand = map_create(run, &call->input->grid))) return NULL;
  job.result = map_create(run, &call->input->grid);
  Map *result = keep_records(call, KEEP, drawn_sand, &job, map_fill(run, job.result, &draw_rows, &job));
  map_release(job.sand);
  return result;
}

const Operation coast_operation = {
    .name = "coast",
    .help = "Cuts cliffs, platforms and stacks where waves strike, and lays curved beaches in shelter.",
    .details =
        "Call it after `erode`, on land with headlands and bays. The sea beyond the map counts as open. It needs "
        "the whole map, and every `--size` gets the land of the recipe's own size. A map that is flat, tiny, all "
        "land or all sea comes back unchanged, with a warning. See [Glaciers and coasts](geology.md).",
    .options = options,
    .random = true,
    .chaotic = true,
    .run = coast,
    .reach = reach_whole,
};
