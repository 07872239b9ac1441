/* `glacier`: carves the land on a maquette, and lays the change over the map's own grid. */
#include "engine/operations/geology/ice/deltas.h"
#include "engine/operations/geology/ice/range_fit.h"
#include "engine/operations/geology/ice/thaw.h"
#include "engine/operations/shared/keep_option.h"
#include "engine/operations/shared/sea_option.h"

enum { SNOWLINE, STRENGTH, SEA_LEVEL, KEEP };
static const Option options[] = {
    [SNOWLINE] = {"snowline", OPTION_NUMBER,
                  "Above this, snow fed the glaciers of the ice age. Lower gives more of them, and longer ones.",
                  "height", .absent = "a little below the land's mean height"},
    [STRENGTH] = {"strength", OPTION_NUMBER,
                  "How deep and steep the troughs are. 0 changes nothing, 1 is like the Alps, and 2 like Norway.",
                  .range = {0, 4}, .initial = {1}},
    [SEA_LEVEL] = {"sea_level", OPTION_NUMBER, "Glaciers that reach this sea dig below it, and leave fjords.", "height",
                   .absent = "no sea: ice melts, or leaves over the border"},
    [KEEP] = {"keep", OPTION_NAMES,
              "Data for `map:data`. `ice` is 1 where glaciers still lie, in the highest cirques and the valleys below "
              "them, and 0 elsewhere. `biome` paints it.",
              .absent = "none", .by_name = true, .choices = OPTION_CHOICES("ice")},
    {0},
};

#define USUAL_SNOWLINE 0.75f /* Of the land's mean height. */
#define TODAY_RISE 0.27f     /* Today's, as a share of the way from there, or from the old one, to the summit. */
#define FULL_ONSET 0.4f      /* Below this strength the result is blended with the input. */

typedef struct Plan {
  RangeFit fit;
  IceAge age;
  float onset;
  Troughs troughs; /* Without heights, nothing changes. */
} Plan;

/* Warns if it cannot. */
static bool can_hold_ice(const Call *call) {
  const Map *land = call->input;
  const Value *snowline = &call->options[SNOWLINE], *sea = &call->options[SEA_LEVEL];
  if (land->low == land->high) run_warn(call->run, "changed nothing: the map is flat, so ice has nowhere to flow");
  else if (sea->given && sea_level_of(sea) >= land->high)
    run_warn(call->run, "changed nothing: 'sea_level' is %g, and the highest ground is at %g", sea->number, land->high);
  else if (snowline->given && snowline->number >= land->high)
    run_warn(call->run, "changed nothing: no snow lies, as 'snowline' is %g and the highest ground is at %g",
             snowline->number, land->high);
  else return maquette_has_room(call->run, &land->grid, "glaciers");
  return false;
}

static bool read_options(const Call *call, Plan *plan) {
  const Map *land = call->input;
  const Value *snowline = &call->options[SNOWLINE];
  float sea = sea_level_of(&call->options[SEA_LEVEL]), strength = (float)call->options[STRENGTH].number;
  RangeFit *fit = &plan->fit;
  if (!range_fit(call->run, land, fmath_max(sea, land->low), call->seed, fit)) return false;
  plan->onset = fmath_ramp(0, FULL_ONSET, strength);
  float mean = (float)range_fit_mean(fit, fit->heights);
  float line = snowline->given ? datum_to_model(fit->datum, snowline->number) : USUAL_SNOWLINE * mean;
  plan->age = (IceAge){.snowline = line,
                       .snowline_today = fmath_mix(fmath_max(line, mean), fit->summit, TODAY_RISE),
                       .summit = fit->summit,
                       .sea = sea >= land->low ? 0 : DRAINAGE_NO_SEA,
                       .strength = fmath_max(strength, FULL_ONSET)};
  return true;
}

static bool carve(Plan *plan, List *bowls) {
  const Maquette *model = &plan->fit.model;
  const float *before = plan->fit.heights;
  Maquette coarse = maquette_halve(model);
  run_stage(model->run, 0, 0.2);
  const float *heights = maquette_move(model, before, &coarse);
  if (!heights || !ice_flow_trace(&coarse, heights, &plan->age, bowls)) return false;
  if (bowls->count == 0) {
    run_warn(model->run, "changed nothing: too little snow gathers above %g to feed a glacier; lower 'snowline'",
             plan->fit.datum.base + plan->fit.datum.scale * plan->age.snowline);
    return true;
  }
  run_stage(model->run, 0.2, 0.9);
  return troughs_carve(model, before, bowls, &plan->troughs) &&
         thaw_troughs(model, before, plan->age.sea, &plan->troughs) &&
         deltas_build(model, plan->age.sea, &plan->troughs);
}

static bool make_plan(const Call *call, Plan *plan) {
  if (call->options[STRENGTH].number == 0 || !can_hold_ice(call)) return true;
  List bowls = {0};
  bool carved = read_options(call, plan) && carve(plan, &bowls);
  list_free(&bowls);
  return carved;
}

typedef struct LayJob {
  const Plan *plan;
  const Map *input;
  Map *result, *before, *after, *scoured;
} LayJob;

/* What is finer than the model stays, as far as the ice did not scour it off. */
KERNEL(lay_rows, LayJob) {
  const float *input = job->input->heights, *before = job->before->heights, *after = job->after->heights;
  const float *scoured = job->scoured->heights;
  float *result = job->result->heights;
  Datum datum = job->plan->fit.datum;
  double onset = job->plan->onset;
  FOR_CELLS(cell, &job->input->grid, span) {
    double fine = input[cell] - (datum.base + datum.scale * before[cell]);
    double change = datum.scale * (after[cell] - before[cell]) - fmath_clamp(scoured[cell], 0, 1) * fine;
    result[cell] = (float)(input[cell] + onset * change);
  }
}

static Map *lay_troughs(const Call *call, const Plan *plan) {
  const Grid *grid = &call->input->grid;
  run_stage(call->run, 0.9, 1);
  LayJob job = {plan, call->input, .before = maquette_to_map(&plan->fit.model, plan->fit.heights, grid),
                .after = maquette_to_map(&plan->fit.model, plan->troughs.heights, grid),
                .scoured = maquette_to_map(&plan->fit.model, plan->troughs.scoured, grid)};
  if (job.before && job.after && job.scoured) job.result = map_create(call->run, grid);
  Map *result = map_fill(call->run, job.result, &lay_rows, &job);
  map_release(job.before);
  map_release(job.after);
  map_release(job.scoured);
  return result;
}

typedef struct CoverJob {
  Map *ice;
  float onset;
} CoverJob;

KERNEL(cover_rows, CoverJob) {
  float *ice = job->ice->heights;
  FOR_CELLS(cell, &job->ice->grid, span) ice[cell] = job->onset * fmath_ramp(0, 0.08f, ice[cell]);
}

static Map *ice_cover(const Call *call, void *work, int record) {
  (void)record;
  const Plan *plan = work;
  CoverJob job = {maquette_to_map(&plan->fit.model, plan->troughs.ice, &call->input->grid), plan->onset};
  return map_fill(call->run, job.ice, &cover_rows, &job);
}

static Map *glacier(const Call *call) {
  Plan plan = {0};
  if (!make_plan(call_at_own_size(call), &plan)) return NULL;
  if (!plan.troughs.heights) return keep_records(call, KEEP, NULL, NULL, map_share(call->run, call->input));
  return keep_records(call, KEEP, ice_cover, &plan, lay_troughs(call, &plan));
}

const Operation glacier_operation = {
    .name = "glacier",
    .help = "Carves a range as an ice age would: troughs, cirques, hanging valleys, lake basins and fjords.",
    .details = "Ice follows the valleys that are there, so call it after `erode`, and then `lakes` to fill its basins. "
               "A map of any extent is carved as a scale model of the real range that it is most like. It needs "
               "the whole map, and every `--size` gets the land of the recipe's own size. A map that is flat, tiny or "
               "without snow comes back unchanged, with a warning. See [Glaciers and coasts](geology.md).",
    .options = options,
    .random = true,
    .chaotic = true,
    .run = glacier,
    .reach = reach_whole,
};
