#include "engine/operations/geology/fine/refine.h"
#include "engine/operations/geology/fine/spared.h"
#include "engine/operations/geology/fine/transfer.h"
#include "engine/operations/shared/keep_option.h"

enum { STRENGTH, FROM, KEEP };
enum { ROCK, SCREE };
static const char *const record_names[] = {"rock", "scree", NULL};

static const Option options[] = {
    [STRENGTH] = {"strength", OPTION_NUMBER, "0 changes nothing, 1 is as rough as mountain ground, and 2 twice that.",
                  .range = {0, 4}, .initial = {1}},
    [FROM] = {"from", OPTION_NUMBER, "The shape above this length is kept. It must be more than the spacing.", "length",
              .range = {OPTION_TINY, GRID_MAX_EXTENT},
              .absent = "the spacing that the map had before it was last enlarged, or else 1/256 of the extent"},
    [KEEP] =
        {"keep", OPTION_NAMES,
         "Data for `map:data`, from 0 to 1, which `biome` paints by. `rock` is where the rock is bare, and `scree` "
         "where its debris lies.",
         .absent = "none", .by_name = true, .choices = record_names},
    {0},
};

#define DEFAULT_FROM (1.0 / 256) /* Of the extent. */
#define LEAST_RATIO 1.01         /* Of `from` to the spacing. */
#define MOST_HEIGHT 4e6          /* In spacings. Past it a float cannot tell the slope between two samples. */
#define MOST_DISTANCE 1e12       /* From the origin, in spacings. The same holds for a double and a position. */
#define ROUNDING 2e-6f           /* Of a height: a change within this is none, so that level ground keeps its bits. */

static double read_from(const Call *call) {
  if (call->options[FROM].given) return call->options[FROM].number;
  const Grid *grid = &call->input->grid;
  return grid->enlarged_from > 0 ? grid->enlarged_from : DEFAULT_FROM * grid_extent(grid);
}

/* Warns if not. */
static bool can_refine(Run *run, const RefinePlan *plan) {
  const Map *map = plan->source;
  double spacing = fmin(grid_spacing(&map->grid), plan->spacing), extent = grid_extent(&map->grid);
  double height = fmaxf(-map_low(map), map_high(map));
  double distance = fmax(fabs(grid_axis_x(&map->grid).center), fabs(grid_axis_z(&map->grid).center));
  if (plan->tile && plan->from < LEAST_RATIO * spacing) return false; /* A coarse view of a world. */
  if (map->low == map->high && !grid_is_tile(&map->grid))
    run_warn(run, "changed nothing: the map is flat, and detail grows from slopes");
  else if (plan->from < LEAST_RATIO * spacing)
    run_warn(run,
             "changed nothing: samples %g apart hold nothing finer than 'from', %g (resample first, or raise 'from')",
             spacing, plan->from);
  else if (plan->from > extent)
    run_warn(run, "changed nothing: the map is %g across, so it has no shape above 'from', %g", extent, plan->from);
  else if (height > MOST_HEIGHT * spacing || distance > MOST_DISTANCE * spacing)
    run_warn(run, "changed nothing: the heights or the center are too far from 0 for samples %g apart", spacing);
  else return true;
  return false;
}

typedef struct BlendJob {
  const Map *input;
  const Sheet *sheet;
  Map *result;
  const float *freedom; /* May be NULL. */
  float share;
  float none, full; /* For a record: the values that become 0 and 1. */
} BlendJob;

KERNEL(blend_heights, BlendJob) {
  const float *before = job->input->heights, *freedom = job->freedom, share = job->share;
  float *restrict after = job->result->heights;
  size_t end = grid_index(&job->result->grid, 0, span.end);
  for (size_t i = grid_index(&job->result->grid, 0, span.begin); i < end; i++) {
    float height = fmath_mix(before[i], after[i], freedom ? share * freedom[i] : share);
    after[i] = fabsf(height - before[i]) <= ROUNDING * fabsf(before[i]) ? before[i] : height;
  }
}

KERNEL(blend_record, BlendJob) {
  float *values = job->result->heights;
  size_t end = grid_index(&job->result->grid, 0, span.end);
  for (size_t i = grid_index(&job->result->grid, 0, span.begin); i < end; i++)
    values[i] = unmix(values[i], job->none, job->full) * job->share * (job->freedom ? job->freedom[i] : 1);
}

static Map *draw_plane(Run *run, const float *plane, float gain, const Kernel *blend, BlendJob job) {
  job.result = map_create(run, &job.input->grid);
  if (!job.result || !transfer_to_grid(run, job.sheet, plane, gain, &job.input->grid, job.result->heights))
    return map_discard(job.result);
  return map_fill(run, job.result, blend, &job);
}

static Map *draw_record(const Call *call, void *work, int record) {
  BlendJob job = *(const BlendJob *)work;
  job.none = record == ROCK ? 0.25f : 0.1f;
  job.full = record == ROCK ? 0.5f : 0.9f;
  return draw_plane(call->run, record == ROCK ? job.sheet->rock : job.sheet->scree, 1, &blend_record, job);
}

static Map *detail(const Call *call) {
  Run *run = call->run;
  const Call *own = call_at_own_size(call);
  float strength = (float)call->options[STRENGTH].number;
  RefinePlan plan = {own->input, read_from(own), grid_spacing(&call->input->grid), fmath_max(strength, 1), call->seed};
  plan.needs_rock = value_has_name(&call->options[KEEP], ROCK);
  if (plan.from < grid_spacing(&own->input->grid)) plan.source = call->input; /* Only that has the shape to keep. */
  if (call->input->base) {
    plan.source = call->input->base;
    plan.tile = &call->input->grid;
  }
  if (strength == 0 || !can_refine(run, &plan))
    return keep_records(call, KEEP, NULL, NULL, map_share(run, call->input));
  Sheet sheet;
  BlendJob job = {call->input, &sheet, .share = fmath_min(strength, 1)};
  if (!refine(run, &plan, &sheet) || !spared_find(run, call->input, plan.from, &job.freedom)) return NULL;
  Map *result = draw_plane(run, sheet.heights, (float)sheet.spacing, &blend_heights, job);
  return keep_records(call, KEEP, draw_record, &job, result);
}

/* As a tile's first step it reads the base, and the tile only for what it must spare. */
static double reach(const Call *call) {
  if (call->input->base && !spared_has_any(call->input->carried)) return 0;
  return SPARED_REACH + reach_of_length(call, read_from(call) * (call->input->base ? 1 : REFINE_REACH));
}

const Operation detail_operation = {
    .name = "detail",
    .help = "Keeps the shape of the land, and replaces its finest relief with that of real ground.",
    .details =
        "Soil is smooth with a few streams, steep ground breaks into crags and chutes, and scree fans out below. "
        "Use it after `resample` to enlarge a map, or after `erode`, whose slopes are gullied all over. It takes "
        "lengths for meters. Water, roads, the drawn summits of ridges and level ground stay as they are. A "
        "sample depends only on its place in the world and on the ground within 170 times `from`.",
    .options = options,
    .random = true,
    .chaotic = true,
    .run = detail,
    .reach = reach,
};
