#include "engine/algorithms/drainage/basins.h"
#include "engine/operations/shared/sea_option.h"
#include "engine/step/operation.h"

enum { SEA_LEVEL };
static const Option options[] = {
    [SEA_LEVEL] = SEA_LEVEL_OPTION,
    {0},
};

static Map *fill(const Call *call) {
  const Map *input = call->input;
  Drainage drainage;
  if (!drainage_start_around(&drainage, call->run, &input->grid, sea_level_of(&call->options[SEA_LEVEL]))) return NULL;
  Map *result = map_create(call->run, &input->grid);
  if (!result || !basins_route(&drainage, input->heights, 0, result->heights)) return map_discard(result);
  if (!basins_fill(&drainage, input->heights, 0, result->heights)) return map_discard(result);
  wrap_close(&input->grid, result->heights);
  return result;
}

const Operation fill_operation = {
    .name = "fill",
    .help = "Raises every pit to the height at which it spills over.",
    .details = "`land:fill() - land` is the depth of the lakes. Water moves between a sample and its eight neighbors, "
               "and leaves at the border and the sea. All other ground stays as it is.",
    .options = options,
    .run = fill,
    .reach = reach_whole,
};
