#include "engine/algorithms/drainage/basins.h"
#include "engine/algorithms/water/streams.h"
#include "engine/operations/shared/sea_option.h"
#include "engine/operations/water/flood.h"
#include "engine/operations/water/water_plan.h"

enum { MIN_DEPTH, SEA_LEVEL };
static const Option options[] = {
    [MIN_DEPTH] = {"min_depth", OPTION_NUMBER, "A hollow that is nowhere this deep stays dry.", "height",
                   .range = {0, OPTION_HUGE}, .share = 0.0005},
    [SEA_LEVEL] = SEA_LEVEL_OPTION,
    {0},
};

typedef struct Hollows {
  WaterPlan plan;
  float *surface;       /* Of the ground and the older water. A hollow's samples become infinite as they are listed. */
  float *levels;        /* At first the filled surface, and in the end those of the new lakes. */
  float level, deepest; /* Of the hollow that is being listed. */
} Hollows;

static bool take_sample(void *job, size_t index) {
  Hollows *hollows = job;
  if (hollows->levels[index] != hollows->level || hollows->surface[index] >= hollows->level) return false;
  hollows->deepest = fmath_max(hollows->deepest, hollows->level - hollows->surface[index]);
  hollows->surface[index] = INFINITY;
  return true;
}

static bool fill_hollows(Hollows *hollows) {
  Run *run = hollows->plan.run;
  const Site *site = &hollows->plan.site;
  Drainage drainage;
  hollows->surface = streams_surface(run, site);
  hollows->levels = run_scratch(run, grid_count(site->grid), sizeof(float));
  if (!hollows->surface || !hollows->levels || !drainage_start(&drainage, run, site->grid, (float)site->sea))
    return false;
  if (!basins_route(&drainage, hollows->surface, 0, hollows->levels)) return false;
  if (!basins_fill(&drainage, hollows->surface, 0, hollows->levels)) return false;
  drainage_end(&drainage);
  return true;
}

static bool keep_deep_hollows(Hollows *hollows, double min_depth) {
  Run *run = hollows->plan.run;
  const Grid *grid = hollows->plan.site.grid;
  int *cells = run_scratch(run, grid_count(grid), sizeof *cells);
  if (!cells) return false;
  for (size_t index = 0; index < grid_count(grid); index++) {
    if (index % (1 << 16) == 0 && !run_progress(run, 0)) return false;
    if (hollows->surface[index] == hollows->levels[index]) hollows->levels[index] = WATER_DRY;
    if (hollows->surface[index] >= hollows->levels[index]) continue;
    hollows->level = hollows->levels[index];
    hollows->deepest = 0;
    int count = flood_patch(run, grid, index, take_sample, hollows, cells);
    if (count < 0) return false;
    for (int i = 0; i < count && hollows->deepest < min_depth; i++) hollows->levels[cells[i]] = WATER_DRY;
  }
  run_free_scratch(run, cells);
  return true;
}

/* The highest new lake among the samples around a fractional column and row. */
static float level_around(const Hollows *hollows, double col, double row) {
  const Grid *grid = hollows->plan.site.grid;
  int west = (int)col, north = (int)row, east = west + (col > west), south = north + (row > north);
  const float *above = hollows->levels + grid_index(grid, 0, north),
              *below = hollows->levels + grid_index(grid, 0, south);
  return fmath_max(fmath_max(above[west], above[east]), fmath_max(below[west], below[east]));
}

static double lake_level_at(const void *job, const Station *station) {
  const Hollows *hollows = job;
  Site lakes = hollows->plan.site;
  lakes.levels = hollows->levels;
  double level = site_find_water(&lakes, station->x, station->z, lakes.cell).level;
  return level > station->level ? level : NAN;
}

typedef struct PourJob {
  const Hollows *hollows;
  Waterworks *works;
} PourJob;

SCALAR_KERNEL(pour_rows, PourJob) {
  const Grid *grid = &job->works->input->grid, *own = job->hollows->plan.site.grid;
  for (int row = span.begin; row < span.end; row++) {
    double own_row = (double)row * (own->rows - 1) / (grid->rows - 1);
    float *levels = job->works->levels + grid_index(grid, 0, row);
    const float *heights = map_row(job->works->result, row);
    for (int col = 0; col < grid->cols; col++) {
      float level = level_around(job->hollows, (double)col * (own->cols - 1) / (grid->cols - 1), own_row);
      if (level > heights[col]) levels[col] = fmath_max(levels[col], level);
    }
  }
}

static bool pour_lakes(const void *job, Waterworks *works) {
  const Grid *grid = &works->input->grid;
  return parallel_for(works->run, grid->rows, kernel_row_grain(grid->cols), &pour_rows, &(PourJob){job, works});
}

static Map *lakes(const Call *call) {
  const Value *values = call_at_own_size(call)->options;
  Hollows hollows = {0};
  bool planned = water_plan_start(&hollows.plan, call, sea_level_of(&values[SEA_LEVEL])) && fill_hollows(&hollows) &&
                 keep_deep_hollows(&hollows, values[MIN_DEPTH].number) &&
                 water_plan_meet_lakes(&hollows.plan, lake_level_at, &hollows);
  hollows.plan.still = (StillWater){.clear = pour_lakes, .job = &hollows};
  return water_plan_draw(&hollows.plan, planned);
}

const Operation lakes_operation = {
    .name = "lakes",
    .help = "Fills the land's hollows with water, up to where they spill over.",
    .details = "The lakes are those of `land:fill() - land`, and the ground stays as it is. `erode` leaves no hollows, "
               "and `rivers` cuts them open, so call this before `rivers`. See [Water](water.md).",
    .options = options,
    .chaotic = true,
    .run = lakes,
    .reach = reach_whole,
};
