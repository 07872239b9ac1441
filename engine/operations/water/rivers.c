#include "engine/algorithms/drainage/basins.h"
#include "engine/algorithms/sampling/distance_transform.h"
#include "engine/operations/shared/sea_option.h"
#include "engine/operations/water/river_plan.h"
#include "engine/operations/water/wet_rivers.h"

enum { DEPTH, WIDTH, AREA, SEA_LEVEL, WATER, MEANDER };
static const Option options[] = {
    [DEPTH] = {"depth", OPTION_NUMBER, "How deep a large river's bed is.", "height", .range = {OPTION_TINY, 1e12},
               .share = 0.001},
    [WIDTH] = {"width", OPTION_NUMBER, "How wide that bed is. Shallower beds are narrower.", "length",
               .range = {OPTION_TINY, 1e12}, .share = 0.006},
    [AREA] = {"area", OPTION_NUMBER, "The drained area, in square units, at which a stream begins.",
              .range = {OPTION_TINY, OPTION_HUGE}, .absent = "1/400 of the map's area"},
    [SEA_LEVEL] = SEA_LEVEL_OPTION,
    [WATER] = {"water", OPTION_BOOLEAN, "Gives the rivers water, banks and lines, as `river` does.", .by_name = true},
    [MEANDER] = {"meander", OPTION_NUMBER, RIVER_MEANDER_HELP " It needs `water`.", .range = {0, 1}, .absent = "0.5",
                 .by_name = true},
    {0},
};

/* A river has its full depth from 2 to this power times the area at which it begins. */
#define DOUBLINGS 5.f

typedef struct RiverJob {
  const Drainage *drainage;
  const float *ground;
  float *areas, *beds;
  float least_area, depth;
  float reach; /* The squared distance from a river's middle over which a cut gets one unit shallower. */
} RiverJob;

KERNEL(sink_beds, RiverJob) {
  const RiverJob own = *job;
  FOR_CELLS(cell, &own.drainage->grid, span) {
    float size = fmath_log2(own.areas[cell] / own.least_area) * (1 / DOUBLINGS);
    own.beds[cell] = own.ground[cell] - own.depth * sqrtf(fmath_clamp(size, 0, 1));
  }
}

static void grade_beds(const Drainage *drainage, const void *job, const int *cells, int count) {
  const RiverJob own = *(const RiverJob *)job;
  for (int i = 0; i < count; i++) {
    int cell = cells[i], receiver = drainage_receiver(drainage, cell);
    if (own.areas[cell] < own.least_area) continue;
    own.beds[receiver] = fmath_min(fmath_max(own.beds[cell], drainage->sea), own.beds[receiver]);
  }
}

KERNEL(beds_to_cuts, RiverJob) {
  const RiverJob own = *job;
  FOR_CELLS(cell, &own.drainage->grid, span)
    own.beds[cell] = fmath_max((own.beds[cell] - own.ground[cell]) * own.reach, -1e37f);
}

KERNEL(cuts_to_beds, RiverJob) {
  const RiverJob own = *job;
  float sea = own.drainage->sea;
  FOR_CELLS(cell, &own.drainage->grid, span)
    own.beds[cell] = fmath_max(own.ground[cell] + own.beds[cell] / own.reach, fmath_min(own.ground[cell], sea));
}

/* Each cut spreads sideways as a parabola. That deepens the bed around a gorge too, so it is graded once more. */
static bool sink_and_grade(const Drainage *drainage, const RiverJob *job) {
  return drainage_for_rows(drainage, &sink_beds, job) && drainage_downstream(drainage, grade_beds, job);
}

static bool widen_into_banks(const Drainage *drainage, const RiverJob *job) {
  if (!drainage_for_rows(drainage, &beds_to_cuts, job)) return false;
  if (!distance_transform(drainage->run, &drainage->grid, 0, job->beds)) return false;
  return drainage_for_rows(drainage, &cuts_to_beds, job);
}

static bool cut_beds(const Drainage *drainage, const RiverJob *job) {
  if (!sink_and_grade(drainage, job) || !widen_into_banks(drainage, job)) return false;
  return drainage_downstream(drainage, grade_beds, job); /* Banks may have cut into a bed beside them. */
}

static double least_area(const Call *call) {
  const Grid *grid = &call->input->grid;
  return call->options[AREA].given ? call->options[AREA].number : grid->extent_x * grid->extent_z / 400;
}

static Map *dry_rivers(const Call *call) {
  const Grid *grid = &call->input->grid;
  double depth = call->options[DEPTH].number, half_width = call->options[WIDTH].number / 2;
  Map *result = map_create(call->run, grid);
  if (!result) return NULL;
  Drainage drainage;
  RiverJob job = {&drainage,
                  call->input->heights,
                  run_scratch(call->run, grid_count(grid), sizeof(float)),
                  result->heights,
                  (float)least_area(call),
                  (float)depth,
                  (float)(half_width * half_width / depth)};
  bool cut = job.areas && drainage_start_around(&drainage, call->run, grid, sea_level_of(&call->options[SEA_LEVEL])) &&
             basins_route_areas(&drainage, job.ground, 0, job.areas) && cut_beds(&drainage, &job);
  if (!cut) return map_discard(result);
  wrap_close(grid, result->heights);
  return result;
}

static Map *rivers(const Call *call) {
  const Call *own = call_at_own_size(call);
  const Value *values = own->options;
  if (call->options[WATER].boolean) {
    double meander = values[MEANDER].given ? values[MEANDER].number : RIVER_MEANDER;
    return wet_rivers(call, &(WetRivers){least_area(own), DOUBLINGS, values[WIDTH].number, values[DEPTH].number,
                                         meander, sea_level_of(&values[SEA_LEVEL])});
  }
  if (!call->options[MEANDER].given) return dry_rivers(call);
  run_fail(call->run, "'meander' needs water = true");
  return NULL;
}

const Operation rivers_operation = {
    .name = "rivers",
    .help = "Cuts river beds that never run uphill, from their sources to the sea or the border.",
    .details =
        "Rivers follow `flow`, and deepen and widen as they gather water. Where ground stands in the way they "
        "cut a gorge; `fill` first to have them cross hollows instead. No ground is raised, and none is cut "
        "below `sea_level`. `land - land:rivers()` is a mask of the beds. With `water`, each is drawn as by `river` "
        "instead, which may also fill a little, and cuts its bed below the sea at its mouth. They run into and out of "
        "the water that is there already, so call `lakes` first to keep the hollows. See [Water](water.md).",
    .options = options,
    .chaotic = true,
    .run = rivers,
    .reach = reach_whole,
};
