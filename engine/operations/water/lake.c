#include "engine/algorithms/water/grade.h"
#include "engine/algorithms/water/shore.h"
#include "engine/base/fmath.h"
#include "engine/operations/shared/place_options.h"
#include "engine/operations/water/flood.h"
#include "engine/operations/water/water_plan.h"

#include <stdlib.h>

enum { CENTER, SIZE, LEVEL, DEPTH };
static const Option options[] = {
    [CENTER] = {"center",
                OPTION_PAIR,
                "Where the lake lies.",
                "length",
                {-GRID_MAX_EXTENT, GRID_MAX_EXTENT},
                .absent = "the map's center"},
    [SIZE] = {"size", OPTION_PAIR, "About how wide it is, or that from west to east and from north to south.", "length",
              .range = {OPTION_TINY, GRID_MAX_EXTENT}, .share = 0.12},
    [LEVEL] = {"level", OPTION_NUMBER, "The height of the water.", "height",
               .absent = "that of the water that it touches, or else just below the low side of its shore"},
    [DEPTH] = {"depth", OPTION_NUMBER, "How deep it is in the middle, at least.", "height",
               .range = {OPTION_TINY, GRID_MAX_EXTENT}, .absent = "1/25 of the size"},
    {0},
};

/* Of the lake's mean size. */
#define DEPTH_SHARE 0.04
#define BEACH_SHARE 0.045   /* The shore is shaped as the bank of a river of this width. */
#define MOST_DAM_SHARE 0.02 /* How far a level may lie above the ground that is to hold it. */

#define LOW_SHORE 0.12    /* The default level leaves this share of the shore, its gullies, to be dammed. */
#define TOUCH_CELLS 1.5   /* Older water this near to the shore touches the lake. */
#define LEAST_CELLS 0.75  /* No lake is drawn with a smaller radius. */
#define WIDEST_RADIUS 2.5 /* As a share of the ellipse, no shore reaches further. */

typedef struct Lake {
  WaterPlan plan;
  Shore shore;
  Course rim;
  double size, level, depth;
} Lake;

static int compare_heights(const void *a, const void *b) {
  double first = *(const double *)a, second = *(const double *)b;
  return (first > second) - (first < second);
}

/* The ground along the shore, and the lowest water there, which is NaN without any. */
typedef struct Rim {
  double heights[SHORE_RAYS], water; /* Rising. */
  bool on_the_map;
} Rim;

static void survey_rim(const Lake *lake, Rim *rim) {
  const Site *site = &lake->plan.site;
  rim->water = NAN;
  rim->on_the_map = shore_share(&lake->shore, site->grid->center_x, site->grid->center_z) < 1;
  for (int ray = 0; ray < SHORE_RAYS; ray++) {
    Station station = shore_station(&lake->shore, ray), next = shore_station(&lake->shore, ray + 1);
    double radius = TOUCH_CELLS * site->cell + station_distance(&station, &next) / 2;
    double water = site_find_water(site, station.x, station.z, radius).level;
    rim->heights[ray] = fmax(site_ground(site, station.x, station.z), water);
    rim->water = fmin(rim->water, water);
    rim->on_the_map |= grid_contains(site->grid, station.x, station.z);
  }
  qsort(rim->heights, SHORE_RAYS, sizeof *rim->heights, compare_heights);
}

static bool choose_level(Lake *lake, const Rim *rim, const Value *level) {
  double low = rim->heights[(int)(LOW_SHORE * SHORE_RAYS)], highest = rim->heights[SHORE_RAYS - 1];
  double bank = COURSE_BANK_SHARE * BEACH_SHARE * lake->size, dam = MOST_DAM_SHARE * lake->size;
  low = fmin(low, rim->heights[0] + dam);
  bool joins = rim->water < low + dam;
  lake->level = (float)(level->given ? level->number : joins ? rim->water : low - bank);
  if (!level->given) return true;
  if (lake->level > highest + dam)
    return run_fail(lake->plan.run, "'level' is %g, but the ground around (%g, %g) reaches only from %.1f to %.1f",
                    level->number, lake->shore.center_x, lake->shore.center_z, rim->heights[0], highest);
  if (lake->level > rim->heights[SHORE_RAYS / 2] + dam)
    run_warn(lake->plan.run,
             "'level' is %g, above most of the shore, which is built up to hold it; %.1f suits the ground",
             level->number, low - bank);
  return true;
}

static bool plan_rim(Lake *lake) {
  for (int ray = 0; ray <= SHORE_RAYS; ray++) {
    Station station = shore_station(&lake->shore, ray);
    station.level = lake->level;
    station.width = BEACH_SHARE * lake->size;
    station.floor = station.width / 4;
    if (!course_add(lake->plan.run, &lake->rim, station)) return false;
  }
  grade_measure_earth(&lake->rim, &lake->plan.site);
  return true;
}

static double lake_level_at(const void *job, const Station *station) {
  const Lake *lake = job;
  double margin = station->width / 2 + (TOUCH_CELLS + 1) * lake->plan.site.cell;
  return shore_is_near(&lake->shore, station->x, station->z, margin) ? lake->level : NAN;
}

static bool plan_lake(Lake *lake, const Value *values) {
  const Site *site = &lake->plan.site;
  Point center = place_center(&values[CENTER], site->grid);
  lake->shore = (Shore){center.x, center.z, values[SIZE].vector[0] / 2, values[SIZE].vector[1] / 2};
  lake->size = sqrt(values[SIZE].vector[0] * values[SIZE].vector[1]);
  lake->depth = values[DEPTH].given ? values[DEPTH].number : DEPTH_SHARE * lake->size;
  shore_shape(&lake->shore, site, lake->plan.call->seed);
  Rim rim;
  survey_rim(lake, &rim);
  if (!rim.on_the_map) {
    place_warn_off_map(lake->plan.run, site->grid, "the lake", center, center);
    lake->plan.still = (StillWater){0};
    return true;
  }
  if (!choose_level(lake, &rim, &values[LEVEL]) || !plan_rim(lake)) return false;
  return water_plan_meet_lakes(&lake->plan, lake_level_at, lake);
}

typedef struct Basin {
  const Lake *lake;
  Waterworks *works;
  Span cols, rows;
} Basin;

static Basin basin_of(const Lake *lake, Waterworks *works) {
  const Grid *grid = &works->input->grid;
  const Shore *shore = &lake->shore;
  double margin = TOUCH_CELLS * grid_spacing(grid);
  double half_x = WIDEST_RADIUS * shore->half_x + margin, half_z = WIDEST_RADIUS * shore->half_z + margin;
  return (Basin){lake, works, site_cols(grid, shore->center_x - half_x, shore->center_x + half_x),
                 site_rows(grid, shore->center_z - half_z, shore->center_z + half_z)};
}

/* Still water that the lake touches sinks to the lake's level. Any that lies lower is drained, as nothing holds it. */
static bool clear_basin(const void *job, Waterworks *works) {
  const Lake *lake = job;
  const Grid *grid = &works->input->grid;
  Basin basin = basin_of(lake, works);
  float level = (float)lake->level;
  for (int row = basin.rows.begin; row < basin.rows.end; row++) {
    if (!run_progress(works->run, 0)) return false;
    for (int col = basin.cols.begin; col < basin.cols.end; col++) {
      size_t index = grid_index(grid, col, row);
      float older = works->levels[index];
      if (older == WATER_DRY || older == level) continue;
      if (!shore_is_near(&lake->shore, grid_x(grid, col), grid_z(grid, row), TOUCH_CELLS * lake->plan.site.cell))
        continue;
      if (!flood_set_level(works, index, older > level ? level : WATER_DRY)) return false;
    }
  }
  return true;
}

/* Shallows along the shore, then a slope, and a flat floor. */
static float depth_share(float out) { return 0.25f * (1 - out * out) + 0.75f * fmath_smoothstep((1 - out) / 0.7f); }

SCALAR_KERNEL(dig_rows, Basin) {
  const Lake *lake = job->lake;
  const Grid *grid = &job->works->input->grid;
  float level = (float)lake->level, below = nextafterf(level, -INFINITY);
  double least = LEAST_CELLS * grid_spacing(grid);
  for (int row = job->rows.begin + span.begin; row < job->rows.begin + span.end; row++)
    for (int col = job->cols.begin; col < job->cols.end; col++) {
      double x = grid_x(grid, col), z = grid_z(grid, row);
      float out = shore_share(&lake->shore, x, z);
      out = fmath_min(out, (float)(site_length(x - lake->shore.center_x, z - lake->shore.center_z) / least));
      if (out >= 1) continue;
      size_t index = grid_index(grid, col, row);
      float bed = fmath_min(level - (float)lake->depth * depth_share(out), below);
      job->works->result->heights[index] = fmath_min(job->works->result->heights[index], bed);
      job->works->levels[index] = level;
    }
}

static bool pour_lake(const void *job, Waterworks *works) {
  Basin basin = basin_of(job, works);
  if (!waterworks_open_shore(works, &basin.lake->rim)) return false;
  int grain = kernel_row_grain(works->input->grid.cols);
  return parallel_for(works->run, basin.rows.end - basin.rows.begin, grain, &dig_rows, &basin);
}

static Map *lake(const Call *call) {
  Lake lake = {0};
  bool started = water_plan_start(&lake.plan, call, -INFINITY);
  lake.plan.still = (StillWater){clear_basin, pour_lake, &lake};
  bool planned = started && plan_lake(&lake, call_at_own_size(call)->options);
  return water_plan_draw(&lake.plan, planned);
}

const Operation lake_operation = {
    .name = "lake",
    .help = "Digs a lake with a natural shore, which holds its water.",
    .details = "Bays reach up valleys, and the ground around is blended down to the shore. Rivers that it touches are "
               "graded anew to meet it. A `level` above all the ground around is an error. See [Water](water.md).",
    .options = options,
    .random = true,
    .chaotic = true,
    .run = lake,
    .reach = reach_whole,
};
