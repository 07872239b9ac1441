/* `erode`: fits the map to the model of model.h, and takes it through the levels, coarse to fine. */
#include "engine/operations/erode/model/guides.h"
#include "engine/operations/shared/keep_option.h"
#include "engine/operations/shared/sea_option.h"
#include "engine/step/operation.h"

enum { STRENGTH, SEA_LEVEL, HARDNESS, SEDIMENT, SIZE, ANGLE, KEEP };
enum { WEAR, DEPOSITS, FLOW };
static const char *const record_names[] = {"wear", "deposits", "flow", NULL};

static const Option options[] = {
    [STRENGTH] = {"strength", OPTION_NUMBER,
                  "0 changes nothing, 0.1 keeps the shape, 0.3 makes young valleys, 1 a mature range, and 3 cuts deep.",
                  .range = {0, 10}, .initial = {1}},
    [SEA_LEVEL] = SEA_LEVEL_OPTION,
    [HARDNESS] = {"hardness", OPTION_FIELD,
                  "How well the rock resists, from 0 to 1. Ground at 1 stays as it is, even if that leaves it on a "
                  "wall: to keep a crest, draw it with `ridge`.",
                  .range = {0, 1}},
    [SEDIMENT] = {"sediment", OPTION_NUMBER, "How much the rivers leave behind as valley floors and fans; 0 is none.",
                  .range = {0, 4}, .initial = {1}},
    [SIZE] = {"size", OPTION_NUMBER,
              "The width of ground that erodes as one range. Less gives more and smaller valleys, and takes longer. "
              "From 1/64 of the extent to 8 times it.",
              "length", .range = {OPTION_TINY, OPTION_HUGE}, .share = 1},
    [ANGLE] = {"angle", OPTION_NUMBER, "The typical steepness of a valley's side.", "degrees", .range = {1, 80},
               .absent = "in proportion to the steepness of the map"},
    [KEEP] = {"keep", OPTION_NAMES,
              "Data for `map:data`. `wear` is how deep running water has cut, with small gullies counting "
              "most. `deposits` is the depth of the sediment. `flow` is the area that drains past, in square units.",
              .absent = "none", .by_name = true, .choices = record_names},
    {0},
};

#define OUTLET_ROOM 0.04 /* Of the relief. */
#define FULL_ONSET 0.25f /* Below this strength the result is blended with the input, so that 0 changes nothing. */

static ErodeSource source_of(const Call *call) { return (ErodeSource){call->input, call->options[HARDNESS].map}; }

static double limited_size(const Call *call) {
  double extent = grid_extent(&call->input->grid), asked = call->options[SIZE].number;
  double size = fmin(fmax(asked, extent / 64), extent * 8);
  if (size != asked)
    run_warn(call->run, "'size' is taken as %g, not %g: it works from 1/64 of the extent to 8 times it", size, asked);
  return size;
}

/* A valley's mouth may be the lowest ground, and its water must still be able to leave. */
static double lowest_base(const Map *input) {
  for (int i = 0; i < carried_line_count(input->carried); i++)
    if (input->carried->lines[i]->kind == LINE_VALLEY)
      return input->low - OUTLET_ROOM * ((double)input->high - input->low);
  return input->low;
}

static ErodeSetup read_options(const Call *call, ErodeSource wanted) {
  const Map *input = call->input;
  const Value *hardness = &call->options[HARDNESS];
  double length_scale = MODEL_SIZE / limited_size(call);
  float sea = sea_level_of(&call->options[SEA_LEVEL]);
  return (ErodeSetup){.own = source_of(call),
                      .wanted = wanted,
                      .strength = (float)(call->options[STRENGTH].number * (hardness->map ? 1 : 1 - hardness->number)),
                      .sediment = (float)call->options[SEDIMENT].number,
                      .repose = 1,
                      .wraps = input->grid.wraps && wanted.input->grid.wraps,
                      .has_angle = call->options[ANGLE].given,
                      .keeps_wear = value_has_name(&call->options[KEEP], WEAR),
                      .keeps_deposits = value_has_name(&call->options[KEEP], DEPOSITS),
                      .has_sea = sea >= input->low,
                      .base = sea >= input->low ? sea : lowest_base(input),
                      .length_scale = length_scale,
                      .extent_x = fmax(input->grid.extent_x * length_scale, 1),
                      .extent_z = fmax(input->grid.extent_z * length_scale, 1),
                      .seed = call->seed};
}

typedef struct ResultJob {
  const Model *model;
  Map *result;
} ResultJob;

/* The input shows through where erosion is faint. The sea floor stays, and land stays above the sea. */
KERNEL(result_rows, ResultJob) {
  const ErodeSetup setup = *job->model->setup;
  float sea = setup.has_sea ? (float)setup.base : DRAINAGE_NO_SEA, shore = nextafterf(sea, INFINITY);
  double per_scale = 1 / setup.height_scale;
  for (int row = span.begin; row < span.end; row++) {
    const float *input = map_row(setup.wanted.input, row);
    const float *hardness = setup.wanted.hardness ? map_row(setup.wanted.hardness, row) : input;
    const float *heights = job->model->heights + grid_index(&job->model->grid, MARGIN, row + MARGIN);
    float *restrict result = map_writable_row(job->result, row), counts = setup.wanted.hardness ? 1 : 0;
    KERNEL_INDEPENDENT for (int col = 0, cols = setup.wanted.input->grid.cols; col < cols; col++) {
      float share = fmath_smoothstep(setup.strength * (1 - counts * fmath_share(hardness[col])) / FULL_ONSET);
      float eroded = (float)(setup.base + heights[col] * (1 + setup.stretch * heights[col]) * per_scale);
      float height = fmath_max(fmath_mix(input[col], eroded, share), shore);
      result[col] = ((share > 0) & (input[col] > sea)) ? height : input[col];
    }
  }
}

static Map *make_record(const Call *call, void *model, int record) {
  (void)call;
  if (record == FLOW) return model_flow(model);
  return record == WEAR ? model_wear(model) : model_deposits(model);
}

static Map *erode(const Call *call) {
  Run *run = call->run;
  const Call *own = call_at_own_size(call);
  ErodeSetup setup = read_options(own, source_of(call));
  if (!model_fit(run, &setup, own->options[ANGLE].number)) return NULL;
  if (setup.height_scale == 0) return keep_records(call, KEEP, NULL, NULL, map_share(run, call->input));
  Model model = {run, &setup};
  if (!guides_read(run, &setup, &setup.guides) || !model_erode(&model, &setup)) return NULL;
  ResultJob job = {&model, map_create(run, &call->input->grid)};
  Map *result = map_fill(run, job.result, &result_rows, &job);
  if (result && setup.guides && !guides_pin_result(run, &setup, result)) return map_discard(result);
  if (result && setup.wraps) wrap_close(&result->grid, result->heights);
  return keep_records(call, KEEP, make_record, &model, result);
}

const Operation erode_operation = {
    .name = "erode",
    .help = "Cuts river valleys, ridges and gullies into the land, and lays sediment on the valley floors.",
    .details =
        "Valleys are cut on a coarse grid and refined up to the map's own, and every `--size` gets the land of the "
        "recipe's own size. The result drains: closed hollows become plains. With `sea_level`, the sea floor and "
        "the coast stay as they are. It needs the whole map, so separate tiles do not meet. A flat map comes "
        "back unchanged. See [Erosion](erosion.md).",
    .options = options,
    .random = true,
    .chaotic = true,
    .run = erode,
    .reach = reach_whole,
};
