#include "engine/algorithms/routing/road_site.h"

#include "engine/algorithms/geometry/piece.h"
#include "engine/algorithms/sampling/distance_transform.h"
#include "engine/algorithms/sampling/gaussian.h"
#include "engine/map/map_query.h"

#define FEWEST_CELLS 100.0 /* A coarser grid cannot show a level road, and the bench grows no wider for it. */
#define DEEPEST_BENCHES 6.0
#define SIGHT_BENCHES 40.0     /* Water and forbidden ground further off than this do not matter, */
#define ROAD_SIGHT_BENCHES 5.0 /* nor do other roads beyond this. */
#define SHORE_BENCHES 5.0      /* Up to here a road is on the shore. */
#define VIADUCT_BENCHES 2.0
#define SHORE_TOLL 2.0
#define SIDE_SLOPE_TOLL 0.8
#define CROSSING_TOLL 4.0
#define MISMATCH_TOLL 30.0 /* For each bench of height by which a road misses the level of another. */
#define EARTH_TOLL 0.9     /* For a cut or a fill one bench deep: its core, */
#define BANK_TOLL 0.6      /* and its banks, which grow with the square. */

double road_bench(double width, const Grid *grid) {
  double cell = grid_spacing(grid);
  cell = fmin(cell, fmin(grid->extent_x, grid->extent_z) / FEWEST_CELLS);
  double verge = fmax(width / 4, fmin(cell, width));
  return fmax(width / 2 + verge, cell);
}

typedef struct SurveyJob {
  RoadSite *site;
  float far;    /* A squared distance. */
  float *field; /* For root_rows. */
} SurveyJob;

SCALAR_KERNEL(mark_rows, SurveyJob) {
  const RoadSite *site = job->site;
  const RoadSitePlan *plan = &site->plan;
  for (size_t i = grid_index(site->grid, 0, span.begin); i < grid_index(site->grid, 0, span.end); i++) {
    float level = road_water_level(plan->land, plan->sea_level, i);
    site->ground[i] = fmath_max(level, plan->land->heights[i]);
    if (site->to_water) site->to_water[i] = level == WATER_DRY ? job->far : 0;
    if (site->to_avoid) site->to_avoid[i] = plan->avoid->heights[i] < 0.5f ? job->far : 0;
  }
}

KERNEL(root_rows, SurveyJob) {
  float *field = job->field;
  size_t end = grid_index(job->site->grid, 0, span.end);
  for (size_t i = grid_index(job->site->grid, 0, span.begin); i < end; i++) field[i] = sqrtf(field[i]);
}

static bool measure_distances(Run *run, SurveyJob job, float *field) {
  const Grid *grid = job.site->grid;
  if (!field) return true;
  job.field = field;
  return distance_transform(run, grid, job.far, field) &&
         parallel_for(run, grid->rows, kernel_row_grain(grid->cols), &root_rows, &job);
}

static bool add_field(Run *run, const RoadSite *site, float **field) {
  *field = run_scratch(run, grid_count(site->grid), sizeof **field);
  return *field != NULL;
}

bool road_site_survey(Run *run, const RoadSitePlan *plan, RoadSite *site) {
  const Grid *grid = &plan->land->grid;
  double cell = grid_spacing(grid), bench = road_bench(plan->width, grid);
  *site = (RoadSite){.plan = *plan,
                     .grid = grid,
                     .west = grid_x(grid, 0),
                     .north = grid_z(grid, 0),
                     .cols_per_unit = 1 / grid_spacing_x(grid),
                     .rows_per_unit = 1 / grid_spacing_z(grid),
                     .cell = cell,
                     .bench = bench,
                     .wet_reach = bench + cell / 2,
                     .headroom = plan->width / 2,
                     .deepest = DEEPEST_BENCHES * bench};
  bool has_water = carried_water(plan->land->carried) || plan->sea_level > plan->land->low;
  if (!add_field(run, site, &site->ground)) return false;
  if (has_water && !add_field(run, site, &site->to_water)) return false;
  if (plan->avoid && !add_field(run, site, &site->to_avoid)) return false;
  SurveyJob job = {site, (float)(SIGHT_BENCHES * bench * SIGHT_BENCHES * bench)};
  return parallel_for(run, grid->rows, kernel_row_grain(grid->cols), &mark_rows, &job) &&
         gaussian_blur(run, grid, bench / 2, site->ground, site->ground) &&
         measure_distances(run, job, site->to_water) && measure_distances(run, job, site->to_avoid);
}

typedef struct RoadJob {
  RoadSite *site;
  const LinePoint *points;
  int count;
} RoadJob;

KERNEL(clear_road_rows, RoadJob) {
  const RoadSite *site = job->site;
  for (size_t i = grid_index(site->grid, 0, span.begin); i < grid_index(site->grid, 0, span.end); i++) {
    site->to_road[i] = (float)(ROAD_SIGHT_BENCHES * site->bench);
    site->road_heights[i] = 0;
  }
}

SCALAR_KERNEL(mark_road_rows, RoadJob) {
  const RoadSite *site = job->site;
  for (const LinePoint *from = job->points; from < job->points + job->count - 1; from++) {
    SampleBox box = piece_box(from, ROAD_SIGHT_BENCHES * site->bench + from->width, site->grid, span);
    for (int row = box.north; row <= box.south; row++)
      for (int col = box.west; col <= box.east; col++) {
        size_t at = grid_index(site->grid, col, row);
        PieceFoot foot = piece_foot(from, grid_x(site->grid, col), grid_z(site->grid, row));
        if (foot.distance - foot.width / 2 >= site->to_road[at]) continue;
        site->to_road[at] = (float)(foot.distance - foot.width / 2);
        site->road_heights[at] = (float)foot.height;
      }
  }
}

static bool clear_roads(Run *run, RoadSite *site) {
  return parallel_for(run, site->grid->rows, kernel_row_grain(site->grid->cols), &clear_road_rows, &(RoadJob){site});
}

bool road_site_add_road(Run *run, RoadSite *site, const LinePoint *points, int count) {
  if (!site->to_road) {
    if (!add_field(run, site, &site->to_road) || !add_field(run, site, &site->road_heights)) return false;
    if (!clear_roads(run, site)) return false;
  }
  RoadJob job = {site, points, count};
  return parallel_for(run, site->grid->rows, kernel_row_grain(site->grid->cols), &mark_road_rows, &job);
}

bool road_site_reset_roads(Run *run, RoadSite *site) {
  const Carried *carried = site->plan.land->carried;
  if (site->to_road && !clear_roads(run, site)) return false;
  for (int i = 0; i < carried_line_count(carried); i++) {
    const Line *line = carried->lines[i];
    if (line->kind == LINE_ROAD && !road_site_add_road(run, site, line->points, line->count)) return false;
  }
  return true;
}

/* A place among four samples, found once for all fields. */
typedef struct Between {
  size_t at, cols;
  double east, south;
} Between;

static inline double read_between(const float *field, const Between *place) {
  if (!field) return INFINITY;
  const float *above = field + place->at, *below = above + place->cols;
  double upper = above[0] + place->east * ((double)above[1] - above[0]);
  double lower = below[0] + place->east * ((double)below[1] - below[0]);
  return upper + place->south * (lower - upper);
}

static inline Slope slope_between(const RoadSite *site, const float *field, const Between *place) {
  const float *above = field + place->at, *below = above + place->cols;
  double twist = (double)above[0] - above[1] - below[0] + below[1];
  return (Slope){((double)above[1] - above[0] + place->south * twist) * site->cols_per_unit,
                 ((double)below[0] - above[0] + place->east * twist) * site->rows_per_unit};
}

bool road_site_look(const RoadSite *site, double x, double z, Spot *spot) {
  const double rounding = 1e-3;
  const Grid *grid = site->grid;
  double col = (x - site->west) * site->cols_per_unit, row = (z - site->north) * site->rows_per_unit;
  if (!(col > -rounding && row > -rounding && col < grid->cols - 1 + rounding && row < grid->rows - 1 + rounding))
    return false;
  int west = int_min((int)col, grid->cols - 2), north = int_min((int)row, grid->rows - 2);
  Between place = {grid_index(grid, west, north), (size_t)grid->cols, col - west, row - north};
  Slope slope = slope_between(site, site->ground, &place);
  size_t nearest = place.at + (place.east > 0.5) + (place.south > 0.5 ? place.cols : 0);
  *spot = (Spot){.ground = read_between(site->ground, &place),
                 .slope_squared = slope.x * slope.x + slope.z * slope.z,
                 .to_water = read_between(site->to_water, &place),
                 .to_avoid = read_between(site->to_avoid, &place),
                 .to_road = read_between(site->to_road, &place),
                 .road_height = site->to_road ? site->road_heights[nearest] : 0};
  if (spot->to_water > SHORE_BENCHES * site->bench) return true;
  Slope inland = slope_between(site, site->to_water, &place);
  spot->inland_x = inland.x;
  spot->inland_z = inland.z;
  return true;
}

float road_site_water_near(const RoadSite *site, double x, double z, double reach) {
  const Grid *grid = site->grid;
  const LinePoint place[2] = {{x, z}, {x, z}};
  SampleBox box = piece_box(place, reach, grid, (Span){0, grid->rows});
  float level = WATER_DRY;
  for (int row = box.north; row <= box.south; row++)
    for (int col = box.west; col <= box.east; col++) {
      float here = road_water_level(site->plan.land, site->plan.sea_level, grid_index(grid, col, row));
      if (here > level && piece_foot(place, grid_x(grid, col), grid_z(grid, row)).distance <= reach) level = here;
    }
  return level;
}

bool road_site_fill_meets_water(const RoadSite *site, const Spot *spot, double height) {
  double foot = site->wet_reach + (height - spot->ground) / ROAD_FILL_SLOPE;
  return spot->to_water < foot && spot->to_water < (SIGHT_BENCHES - 1) * site->bench;
}

bool road_site_is_viaduct(const RoadSite *site, const Spot *spot, double height) {
  return height - spot->ground > VIADUCT_BENCHES * site->bench && road_site_fill_meets_water(site, spot, height);
}

/* 1 up to `from`, and 0 from `to` on. */
static inline double nearness(double distance, double from, double to) {
  if (distance >= to) return 0;
  return distance <= from ? 1 : (to - distance) / (to - from);
}

double road_site_toll(const RoadSite *site, const Spot *spot) {
  double bench = site->bench, wet = site->wet_reach;
  double water = ROAD_BRIDGE_TOLL * nearness(spot->to_water, wet, wet + bench) +
                 SHORE_TOLL * nearness(spot->to_water, wet, wet + SHORE_BENCHES * bench);
  double others = CROSSING_TOLL * nearness(spot->to_road, bench, 3 * bench);
  double hemmed = SHORE_TOLL * nearness(spot->to_avoid, bench, 3 * bench);
  return 1 + water + others + hemmed;
}

/* Beside another road there must be room for a bank, and on it there is none. */
static double mismatch_toll(const RoadSite *site, const Spot *spot, double height) {
  if (spot->to_road > (ROAD_SIGHT_BENCHES - 1.5) * site->bench) return 0;
  double gap = spot->to_road - 1.5 * site->bench;
  double excess = (fabs(height - spot->road_height) - (gap > 0 ? gap * ROAD_STEEPEST_BANK : 0)) / site->bench;
  if (excess > 0.5) return INFINITY;
  return excess > 0 ? MISMATCH_TOLL * excess : 0;
}

double road_site_works_toll(const RoadSite *site, const Spot *spot, double height, double rise) {
  double depth = fabs(rise), benches = depth / site->bench;
  double banks = depth / ROAD_FILL_SLOPE, sight = (SIGHT_BENCHES - 3) * site->bench;
  if (spot->to_avoid < site->wet_reach + (banks < sight ? banks : sight)) return INFINITY;
  double toll = depth <= site->deepest ? benches * (EARTH_TOLL + BANK_TOLL * benches) : INFINITY;
  toll += SIDE_SLOPE_TOLL * spot->slope_squared;
  if (toll > ROAD_BRIDGE_TOLL && road_site_is_viaduct(site, spot, height)) toll = ROAD_BRIDGE_TOLL;
  return toll + mismatch_toll(site, spot, height);
}

double road_site_room_between(const RoadSite *site, double distance, double height_difference) {
  return distance - 2 * site->bench - fabs(height_difference) / ROAD_STEEPEST_BANK;
}
