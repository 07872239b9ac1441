/* `data`, `layer` and `water`: what a map carries, as a map. */
#include "engine/operations/level/read_carried.h"

#include "engine/operations/level/carried_names.h"
#include "engine/operations/shared/pointwise.h"

enum { NAME };
static const Option options[] = {[NAME] = {"name", OPTION_TEXT, "Which one.", .required = true}, {0}};

static Map *data(const Call *call) {
  const char *name = call->options[NAME].text;
  const float *values = carried_find_data(call->input->carried, name);
  if (values) return map_of_values(call->run, &call->input->grid, values);
  carried_fail_missing(call->run, call->input, CARRIED_DATA, name);
  return NULL;
}

typedef struct WeightJob {
  const uint8_t *weights;
  Map *result;
} WeightJob;

KERNEL(weight_rows, WeightJob) {
  const uint8_t *restrict weights = job->weights;
  float *restrict result = job->result->heights;
  size_t end = grid_index(&job->result->grid, 0, span.end);
  for (size_t i = grid_index(&job->result->grid, 0, span.begin); i < end; i++) result[i] = (float)weights[i] / 255;
}

static Map *layer(const Call *call) {
  const char *name = call->options[NAME].text;
  const Layer *found = surface_find_layer(call->input->surface, name);
  if (!found) {
    carried_fail_missing(call->run, call->input, CARRIED_LAYERS, name);
    return NULL;
  }
  WeightJob job = {found->weights, map_create(call->run, &call->input->grid)};
  return map_fill(call->run, job.result, &weight_rows, &job);
}

POINTWISE(depth_rows, FORMULA_UNKNOWN, water_depth(a, b))

static Map *water(const Call *call) {
  const Water *found = carried_water(call->input->carried);
  if (!found) {
    run_fail(call->run,
             "the map carries no water; it comes from river, lake, lakes, rivers{ water = true } and with_water");
    return NULL;
  }
  Map levels = {.grid = call->input->grid, .heights = (float *)found->levels};
  return pointwise_map(call, &(Formula){&depth_rows, .a = {&levels}, .b = {call->input}});
}

const Operation data_operation = {
    .name = "data",
    .help = "Gives data that the map carries, from an operation's `keep` or from `map:with`.",
    .options = options,
    .measures = true,
    .run = data,
    .reach = reach_sample,
};

const Operation layer_operation = {
    .name = "layer",
    .help = "Gives the weight of a painted layer, from 0 to 1.",
    .options = options,
    .measures = true,
    .run = layer,
    .reach = reach_sample,
};

const Operation water_operation = {
    .name = "water",
    .help = "Gives the depth of the water that the map carries: 0 on dry ground.",
    .details =
        "`land + land:water()` is the height of what is seen from above. The sea of `scarp.water` is part of the "
        "scene, and not of a map.",
    .measures = true,
    .run = water,
    .reach = reach_sample,
};
