#include "engine/operations/draw/road_bed.h"

#include "engine/algorithms/geometry/piece.h"
#include "engine/map/map_query.h"
#include "engine/operations/draw/road_paint.h"

enum { BAND_ROWS = 8 };
#define THINNING 0.3       /* A cut or a fill gets thinner at least this fast, so that it ends on any hillside. */
#define CLIFF_THINNING 0.5 /* The same for each unit of a cliff's height. */
#define FLUSH_BENCHES 0.06 /* Ground this near to a deck is its abutment, and is painted as road. */
#define SPARED_BENCHES 8.0 /* No bank this far from an older road can harm it. */
#define ROUNDING 0.35      /* Of the crest of a cut and the foot of a fill, in benches. */

/* What one piece of road needs. */
typedef struct Works {
  double bench;
  double cut, fill; /* The deepest of each on the bench. */
  double reach;     /* Of its banks, from its middle. */
} Works;

/* A height that the ground must not pass, and the distance from the bench whose bank sets it. */
typedef struct Limit {
  double height, distance;
} Limit;

/* What the pieces of road ask of one sample. */
typedef struct Demand {
  bool reached;

  Limit ceiling, floor; /* From cuts and from fills. */
  PieceFoot nearest;
  bool bridged; /* The nearest piece is a bridge. */
} Demand;

typedef struct BedJob {
  const RoadSitePlan *plan;
  const Line *road;
  const Works *works; /* By piece. */
  Demand *demands;    /* A band for each worker. */
  Map *result;
  uint8_t *cover;
} BedJob;

/* A bank leaves its bench in a curve, and is straight from there. */
static double bank_run(double distance, double bench) {
  double curve = bench / 3;
  return distance < curve ? distance * distance / (2 * curve) : distance - curve / 2;
}

/* What is left of a cut or a fill `depth` deep, at a run from the bench where the ground lies `away` from the road. */
static double thinned(double depth, double run, double away) {
  double cliff = away - depth - run * ROAD_STEEPEST_BANK;
  return depth - run * THINNING - (cliff > 0 && run > 0 ? cliff * CLIFF_THINNING : 0);
}

static void add_banks(Demand *demand, const Works *works, const PieceFoot *foot, bool bridge, double ground) {
  double distance = foot->distance > works->bench ? foot->distance - works->bench : 0;
  double run = bank_run(distance, works->bench);
  double ceiling = foot->height + run * ROAD_CUT_SLOPE,
         deepest = ground - thinned(works->cut, run, ground - foot->height);
  double floor = foot->height - run * ROAD_FILL_SLOPE,
         highest = ground + thinned(works->fill, run, foot->height - ground);
  ceiling = ceiling > deepest ? ceiling : deepest;
  floor = floor < highest ? floor : highest;
  if (ceiling < demand->ceiling.height) demand->ceiling = (Limit){ceiling, distance};
  if (floor > demand->floor.height && !bridge) demand->floor = (Limit){floor, distance};
}

static void add_piece(const BedJob *job, int piece, Span span, Demand *demands) {
  const Map *land = job->plan->land;
  const Grid *grid = &land->grid;
  const LinePoint *from = &job->road->points[piece];
  const Works *works = &job->works[piece];
  SampleBox box = piece_box(from, works->reach, grid, span);
  for (int row = box.north; row <= box.south; row++) {
    double z = grid_z(grid, row);
    for (int col = box.west; col <= box.east; col++) {
      double x = grid_x(grid, col);
      PieceFoot foot = piece_foot(from, x, z);
      if (foot.distance > works->reach) continue;
      Demand *demand = &demands[grid_index(grid, col, row - span.begin)];
      if (!demand->reached) *demand = (Demand){true, {INFINITY}, {-INFINITY}, {INFINITY}};
      add_banks(demand, works, &foot, from->bridge, map_get(land, col, row));
      if (foot.distance >= demand->nearest.distance) continue;
      demand->nearest = foot;
      demand->bridged = from->bridge;
    }
  }
}

/* The lesser of two, with the corner between them rounded over a difference of `rounding`. */
static double soft_min(double a, double b, double rounding) {
  double overlap = rounding - fabs(a - b);
  return overlap > 0 ? fmin(a, b) - overlap * overlap / (4 * rounding) : fmin(a, b);
}

static double banked_height(const Demand *demand, double ground, double bench) {
  Limit ceiling = demand->ceiling, floor = demand->floor;
  bool on_abutment = floor.distance == 0 && floor.height > -INFINITY;
  if (demand->nearest.distance <= bench && (!demand->bridged || on_abutment)) return demand->nearest.height;
  if (floor.height > ceiling.height) { /* Between two legs, one bank runs from bench to bench. */
    double across = ceiling.distance + floor.distance;
    return ceiling.height + (floor.height - ceiling.height) * (across > 0 ? ceiling.distance / across : 0);
  }
  double rounding = fmin(ROUNDING * bench, (ceiling.height - floor.height) / 2);
  return -soft_min(-soft_min(ground, ceiling.height, rounding), -floor.height, rounding);
}

/* The highest water on the samples around one, which it must go on holding. */
static float water_beside(const RoadSitePlan *plan, int col, int row) {
  const Grid *grid = &plan->land->grid;
  float level = WATER_DRY;
  for (int z = int_max(row - 1, 0); z <= int_min(row + 1, grid->rows - 1); z++)
    for (int x = int_max(col - 1, 0); x <= int_min(col + 1, grid->cols - 1); x++)
      level = fmath_max(road_water_level(plan->land, plan->sea_level, grid_index(grid, x, z)), level);
  return level;
}

static void build_sample(const BedJob *job, const Demand *demand, int col, int row) {
  const RoadSitePlan *plan = job->plan;
  const Grid *grid = &plan->land->grid;
  size_t at = grid_index(grid, col, row);
  if (road_water_level(plan->land, plan->sea_level, at) != WATER_DRY) return;
  if (plan->avoid && plan->avoid->heights[at] >= 0.5f) return;
  float ground = plan->land->heights[at];
  double bench = road_bench(demand->nearest.width, grid);
  float height = (float)banked_height(demand, ground, bench);
  if (height < ground) height = fmath_max(height, fmath_min(ground, water_beside(plan, col, row)));
  job->result->heights[at] = height;
  bool is_under_deck = demand->bridged && height < demand->nearest.height - FLUSH_BENCHES * bench;
  if (!is_under_deck) job->cover[at] = road_paint_cover(grid, demand->nearest.distance, demand->nearest.width);
}

/* Gives an older road its bench back, and a bank down or up to what was built beside it. */
static void spare_piece(const BedJob *job, const LinePoint *from, Span span, const Demand *demands) {
  const Map *land = job->plan->land;
  const Grid *grid = &land->grid;
  double bench = road_bench(from->width, grid);
  SampleBox box = piece_box(from, SPARED_BENCHES * bench, grid, span);
  for (int row = box.north; row <= box.south; row++)
    for (int col = box.west; col <= box.east; col++) {
      const Demand *demand = &demands[grid_index(grid, col, row - span.begin)];
      if (!demand->reached) continue;
      double distance = piece_foot(from, grid_x(grid, col), grid_z(grid, row)).distance;
      bool shared = demand->nearest.distance < road_bench(demand->nearest.width, grid);
      float leeway = (float)(ROAD_STEEPEST_BANK * fmax(distance - (shared ? from->width / 2 : bench), 0));
      float *height = map_writable_row(job->result, row) + col, ground = map_get(land, col, row);
      *height = fmath_clamp(*height, ground - leeway, ground + leeway);
    }
}

static void spare_roads(const BedJob *job, Span span, const Demand *demands) {
  const Carried *carried = job->plan->land->carried;
  for (int i = 0; i < carried_line_count(carried); i++) {
    const Line *line = carried->lines[i];
    for (int piece = 0; line->kind == LINE_ROAD && piece < line->count - 1; piece++)
      if (!line->points[piece].bridge) spare_piece(job, &line->points[piece], span, demands);
  }
}

SCALAR_KERNEL(build_rows, BedJob) {
  const Grid *grid = &job->result->grid;
  size_t first = grid_index(grid, 0, span.begin), count = grid_index(grid, 0, span.end) - first;
  Demand *demands = job->demands + grid_index(grid, 0, span.worker * BAND_ROWS);
  memcpy(job->result->heights + first, job->plan->land->heights + first, count * sizeof(float));
  memset(job->cover + first, 0, count);
  for (size_t i = 0; i < count; i++) demands[i].reached = false;
  for (int piece = 0; piece < job->road->count - 1; piece++) add_piece(job, piece, span, demands);
  for (int row = span.begin; row < span.end; row++)
    for (int col = 0; col < grid->cols; col++) {
      const Demand *demand = &demands[grid_index(grid, col, row - span.begin)];
      if (demand->reached) build_sample(job, demand, col, row);
    }
  spare_roads(job, span, demands);
}

static Works works_of(const Map *land, const LinePoint *from) {
  enum { AROUND = 12 };
  Works works = {road_bench(fmax(from->width, from[1].width), &land->grid)};
  for (int i = 0; i < 2 * AROUND; i++) {
    const LinePoint *end = from + i / AROUND;
    float turns = (float)i / AROUND;
    double x = end->x + works.bench * fmath_cos_turns(turns), z = end->z + works.bench * fmath_sin_turns(turns);
    double rise = end->height - map_height_at(land, x, z), middle = end->height - map_height_at(land, end->x, end->z);
    works.cut = fmax(works.cut, -fmin(rise, middle));
    if (!from->bridge) works.fill = fmax(works.fill, fmax(rise, middle));
  }
  works.reach = 1.2 * works.bench + (fmax(works.cut, works.fill) + ROUNDING * works.bench) / THINNING;
  return works;
}

Map *road_bed_build(Run *run, const RoadSitePlan *plan, const Line *road) {
  const Grid *grid = &plan->land->grid;
  Works *works = run_scratch(run, (size_t)road->count, sizeof *works);
  Demand *demands = run_scratch(run, grid_index(grid, 0, run_threads(run) * BAND_ROWS), sizeof *demands);
  uint8_t *cover = run_scratch(run, grid_count(grid), 1);
  if (!works || !demands || !cover) return NULL;
  for (int i = 0; i < road->count - 1; i++) works[i] = works_of(plan->land, &road->points[i]);
  BedJob job = {plan, road, works, demands, map_create(run, grid), cover};
  Map *result = map_fill_bands(run, job.result, BAND_ROWS, &build_rows, &job);
  if (!result) return NULL;
  result->surface = road_paint(run, plan->land, cover);
  return result->surface ? result : map_discard(result);
}
