#include "engine/algorithms/drainage/basins.h"
#include "engine/operations/shared/sea_option.h"
#include "engine/step/operation.h"

enum { SEA_LEVEL };
static const Option options[] = {
    [SEA_LEVEL] = SEA_LEVEL_OPTION,
    {0},
};

static Map *flow(const Call *call) {
  const Map *input = call->input;
  Drainage drainage;
  if (!drainage_start_around(&drainage, call->run, &input->grid, sea_level_of(&call->options[SEA_LEVEL]))) return NULL;
  Map *result = map_create(call->run, &input->grid);
  if (!result || !basins_route_areas(&drainage, input->heights, 0, result->heights)) return map_discard(result);
  wrap_close(&input->grid, result->heights);
  return result;
}

const Operation flow_operation = {
    .name = "flow",
    .help = "Gives the area that drains through each sample, in square units.",
    .details = "A sample counts its own cell, so ridges have spacing² and rivers millions of times that: use `log` or "
               "`select` on it. Water takes one neighbor on the way down, so a river is one sample wide. It crosses "
               "pits and level ground to their lowest pass, and ends at the border or the sea.",
    .options = options,
    .measures = true,
    .run = flow,
    .reach = reach_whole,
};
