#include "engine/base/fmath.h"
#include "engine/operations/geology/beds/bedding.h"
#include "engine/operations/geology/fine/spared.h"
#include "engine/operations/shared/keep_option.h"
#include "engine/step/inherit.h"

enum { THICKNESS, DIP, AZIMUTH, STRENGTH, KEEP };
static const char *const record_names[] = {"bed", NULL};

static const Option options[] = {
    [THICKNESS] = {"thickness", OPTION_NUMBER, "The mean thickness of a bed. Most are thinner, and a few much thicker.",
                   "height", .range = {OPTION_TINY, GRID_MAX_EXTENT},
                   .absent = "half the square root of the extent, and at most 1/80 of the extent"},
    [DIP] = {"dip", OPTION_NUMBER, "How steeply the beds slope. Steeper ones are also more folded.", "degrees",
             .range = {0, 90}, .initial = {3}},
    [AZIMUTH] = {"azimuth", OPTION_NUMBER, "The direction in which they sink, clockwise from north.", "degrees",
                 .range = {-360, 360}, .initial = {60}},
    [STRENGTH] = {"strength", OPTION_NUMBER,
                  "0 changes nothing, at 1 a hard bed is a cliff, and more makes cliffs of the soft ones too.",
                  .range = {0, 4}, .initial = {1}},
    [KEEP] = {"keep", OPTION_NAMES,
              "Data for `map:data`, which `biome` paints by. `bed` rises by 1 through each bed, and its whole part is "
              "odd in the hard ones.",
              .absent = "none", .by_name = true, .choices = record_names},
    {0},
};

static const Option mask_option = {
    "mask", OPTION_MAP, "Blends the input (at 0) with the ledges (at 1). The beds lie under all of the land.",
    .absent = "the whole map", .is_share = true};

#define MOST_BEDS 2e5      /* From the world's origin. Past it a float cannot tell the parts of a bed apart. */
#define MOST_DISTANCE 1e12 /* From the origin, in spacings. The same holds for a double and a position. */

/* Larger maps are gentler, so their beds must be a smaller share of them. */
static double read_thickness(const Call *call) {
  double extent = grid_extent(&call->input->grid);
  return call->options[THICKNESS].given ? call->options[THICKNESS].number : fmin(sqrt(extent) / 2, extent / 80);
}

/* Warns if not. */
static bool can_lay(Run *run, const Map *map, const Bedding *bedding) {
  const Grid *grid = &map->grid;
  double distance = fabs(grid_axis_x(grid).center) + fabs(grid_axis_z(grid).center) + grid_extent(grid);
  double depth = fmaxf(-map_low(map), map_high(map)) + distance * fmath_sin_degrees(bedding->dip);
  double finest = fmin(grid_spacing_x(grid), grid_spacing_z(grid));
  if (depth <= MOST_BEDS * bedding->cycle / 2 && distance <= MOST_DISTANCE * finest) return true;
  run_warn(run, "changed nothing: the heights or the center are too far from 0 for beds %g thick", bedding->cycle / 2);
  return false;
}

static void warn_unchanged(Run *run, const Map *map, const Bedding *bedding, double spacing) {
  if (map->low == map->high) run_warn(run, "changed nothing: the map is flat, and beds show only on slopes");
  else
    run_warn(run, "changed nothing: beds %g thick make no ledges on these slopes with samples %g apart (%s)",
             bedding->cycle / 2, spacing, "resample first, or give another 'thickness'");
}

static bool cut_ledges(const Call *call, const Bedding *bedding) {
  Run *run = call->run;
  const Grid *grid = bedding->grid;
  float strength = (float)call->options[STRENGTH].number;
  double spacing = fmin(grid_spacing(grid), grid_asked_spacing(grid)); /* A smaller --size only samples the ledges. */
  if (run->draft_side) spacing = grid_spacing(grid);
  int orders = ledges_orders(bedding, spacing);
  const float *freedom;
  if (strength == 0) return true;
  if (!spared_find(run, call->input, bedding->cycle, &freedom)) return false;
  for (int order = 0; order < orders; order++) {
    run_stage(run, (double)order / orders, (double)(order + 1) / orders);
    if (!ledges_cut(run, bedding, order, strength, spacing, freedom)) return false;
  }
  if (!grid_is_tile(grid) && memcmp(bedding->heights, call->input->heights, grid_count(grid) * sizeof(float)) == 0)
    warn_unchanged(run, call->input, bedding, spacing);
  return true;
}

static Map *number_beds(const Call *call, void *bedding, int record) {
  (void)record;
  Map *beds = map_create(call->run, &call->input->grid);
  return beds && bedding_number(call->run, bedding, beds->heights) ? beds : map_discard(beds);
}

/* A mask blends the beds of the uncut ground with those of the ledges: numbers that faded to 0 would be other beds. */
static Map *cut_through_mask(const Call *call, Bedding *bedding, Map *cut) {
  Map *uncut = keep_records(call, KEEP, number_beds, bedding, map_share(call->run, call->input));
  cut = uncut && cut_ledges(call, bedding) ? keep_records(call, KEEP, number_beds, bedding, cut) : map_discard(cut);
  Map *result = cut ? inherit_through_mask(call->run, uncut, cut, call->mask) : NULL;
  map_release(uncut);
  map_release(cut);
  return result;
}

static Map *strata(const Call *call) {
  Run *run = call->run;
  const Grid *grid = &call->input->grid;
  Bedding bedding = {grid, 2 * read_thickness(call), call->options[DIP].number, call->options[AZIMUTH].number,
                     call->seed};
  if (!can_lay(run, call->input, &bedding)) return keep_records(call, KEEP, NULL, NULL, map_share(run, call->input));
  Map *result = map_copy(run, call->input);
  if (!result) return NULL;
  bedding.heights = result->heights;
  bedding.levels = run_scratch(run, grid_count(grid), sizeof(float));
  if (!bedding.levels || !bedding_lay(run, &bedding)) return map_discard(result);
  if (call->mask) return cut_through_mask(call, &bedding, result);
  return cut_ledges(call, &bedding) ? keep_records(call, KEEP, number_beds, &bedding, result) : map_discard(result);
}

static double reach(const Call *call) { return 60 + reach_of_length(call, 8 * read_thickness(call)); }

const Operation strata_operation = {
    .name = "strata",
    .help = "Lays hard and soft beds of rock under the land, which show as ledges and cliffs.",
    .details = "Ledges stand out on spurs, break into blocks, and are buried in gullies. Finer samples show thinner "
               "layers within the beds, so call it last, after `erode`, `resample` and `detail`. Water, roads, the "
               "drawn summits of ridges and level ground stay as they are. A sample depends only on its place in the "
               "world and on the ground within 8 thicknesses and 60 samples.",
    .options = options,
    .random = true,
    .own_mask = &mask_option,
    .run = strata,
    .reach = reach,
};
