/* Each tile is quartered again and again, and each part keeps only the pieces that can be nearest to one of its
 * samples. So the cost hardly grows with the pieces or with `soft`. */
#include "engine/algorithms/geometry/line_mask.h"

#include "engine/algorithms/geometry/piece.h"

enum { LEAF = 4, LEVELS = 5, TILE = LEAF << (LEVELS - 1), BAND_ROWS = 16 };

typedef struct LineMaskJob {
  const MaskPlan *plan;
  const Grid *grid;
  double from, to; /* The distances from the edge between which the mask falls. */
  double taper;    /* The most that the half width changes within one piece. */
  uint8_t *inside; /* By sample. NULL unless it is filled. */
  int *windings;   /* A band for each worker. */
  int *lists;      /* For each worker, room for a list of all pieces on each level. */
  Map *result;
} LineMaskJob;

static void add_crossings(const Grid *grid, const LinePoint *from, Span span, int *windings) {
  const LinePoint *to = from + 1;
  SampleBox box = piece_box(from, grid_spacing_z(grid), grid, span);
  for (int row = box.north; row <= box.south; row++) {
    double z = grid_z(grid, row);
    if ((from->z <= z) == (to->z <= z)) continue;
    double x = from->x + (to->x - from->x) * (z - from->z) / (to->z - from->z);
    int col = piece_index_within(ceil(grid_col(grid, x)), 0, grid->cols);
    if (col < grid->cols) windings[grid_index(grid, col, row - span.begin)] += from->z < to->z ? 1 : -1;
  }
}

SCALAR_KERNEL(wind_rows, LineMaskJob) {
  const Grid *grid = job->grid;
  const Line *line = job->plan->line;
  int *windings = job->windings + grid_index(grid, 0, span.worker * BAND_ROWS);
  memset(windings, 0, grid_index(grid, 0, BAND_ROWS) * sizeof *windings);
  for (int piece = 0; piece < line->count - 1; piece++) add_crossings(grid, &line->points[piece], span, windings);
  for (int row = span.begin; row < span.end; row++)
    for (int col = 0, winding = 0; col < grid->cols; col++) {
      winding += windings[grid_index(grid, col, row - span.begin)];
      job->inside[grid_index(grid, col, row)] = winding != 0;
    }
}

/* An outline that crosses itself also runs through the inside, and must leave no seam there. */
static bool is_deep_inside(const LineMaskJob *job, int col, int row) {
  const Grid *grid = job->grid;
  for (int z = int_max(row - 1, 0); z <= int_min(row + 1, grid->rows - 1); z++)
    for (int x = int_max(col - 1, 0); x <= int_min(col + 1, grid->cols - 1); x++)
      if (!job->inside[grid_index(grid, x, z)]) return false;
  return true;
}

typedef struct Pieces {
  int *indices;
  int count;
} Pieces;

static PieceFoot foot_on(const LineMaskJob *job, int piece, double x, double z) {
  return piece_foot(&job->plan->line->points[piece], x, z);
}

/* From the line's edge: negative within it. A line that encloses nothing is at least a cell wide. */
static double distance_out(const LineMaskJob *job, PieceFoot foot, bool inside) {
  double least_width = job->inside ? 0 : job->to - job->from - job->plan->soft;
  return (inside ? -foot.distance : foot.distance) - (foot.width > least_width ? foot.width : least_width) / 2;
}

static float draw_sample(const LineMaskJob *job, Pieces pieces, int col, int row) {
  bool inside = job->inside && job->inside[grid_index(job->grid, col, row)];
  if (pieces.count == 0) return inside;
  if (inside && is_deep_inside(job, col, row)) return 1;
  double x = grid_x(job->grid, col), z = grid_z(job->grid, row), least = INFINITY, out = 0;
  for (int i = 0; i < pieces.count; i++) {
    PieceFoot foot = foot_on(job, pieces.indices[i], x, z);
    if (distance_out(job, foot, false) >= least) continue;
    least = distance_out(job, foot, false);
    out = distance_out(job, foot, inside);
  }
  return fmath_smoothstep((float)((job->to - out) / (job->to - job->from)));
}

/* Those of `pieces` that matter in a box. Their list follows the old one's. */
static Pieces narrow_down(const LineMaskJob *job, Pieces pieces, SampleBox box) {
  const Grid *grid = job->grid;
  double half_x = (box.east - box.west) * grid_spacing_x(grid) / 2;
  double half_z = (box.south - box.north) * grid_spacing_z(grid) / 2;
  double x = grid_x(grid, box.west) + half_x, z = grid_z(grid, box.north) + half_z;
  double slack = sqrt(half_x * half_x + half_z * half_z) + job->taper, limit = job->to + slack;
  for (int i = 0; i < pieces.count; i++) {
    double farthest = distance_out(job, foot_on(job, pieces.indices[i], x, z), false) + 2 * slack;
    limit = farthest < limit ? farthest : limit;
  }
  Pieces kept = {pieces.indices + pieces.count};
  for (int i = 0; i < pieces.count; i++)
    if (distance_out(job, foot_on(job, pieces.indices[i], x, z), false) <= limit)
      kept.indices[kept.count++] = pieces.indices[i];
  return kept;
}

static void draw_square(const LineMaskJob *job, Pieces pieces, int west, int north, int side) {
  const Grid *grid = job->grid;
  if (west >= grid->cols || north >= grid->rows) return;
  SampleBox box = {west, int_min(west + side, grid->cols) - 1, north, int_min(north + side, grid->rows) - 1};
  pieces = narrow_down(job, pieces, box);
  if (side > LEAF && pieces.count > 1) {
    for (int part = 0; part < 4; part++)
      draw_square(job, pieces, west + part % 2 * side / 2, north + part / 2 * side / 2, side / 2);
    return;
  }
  for (int row = box.north; row <= box.south; row++)
    for (int col = box.west; col <= box.east; col++)
      map_writable_row(job->result, row)[col] = draw_sample(job, pieces, col, row);
}

static int tiles_along(int samples) { return (samples + TILE - 1) / TILE; }

SCALAR_KERNEL(draw_tiles, LineMaskJob) {
  int across = tiles_along(job->grid->cols), count = job->plan->line->count - 1;
  Pieces all = {job->lists + (size_t)span.worker * (LEVELS + 1) * (size_t)count, count};
  for (int i = 0; i < count; i++) all.indices[i] = i;
  for (int tile = span.begin; tile < span.end; tile++)
    draw_square(job, all, tile % across * TILE, tile / across * TILE, TILE);
}

static bool find_inside(Run *run, LineMaskJob *job) {
  job->inside = run_scratch(run, grid_count(job->grid), 1);
  job->windings = run_scratch(run, grid_index(job->grid, 0, run_threads(run) * BAND_ROWS), sizeof *job->windings);
  return job->inside && job->windings && parallel_for(run, job->grid->rows, BAND_ROWS, &wind_rows, job);
}

Map *line_mask_draw(Run *run, const Grid *grid, const MaskPlan *plan) {
  const Line *line = plan->line;
  double blur = fmax(grid_spacing(grid) - plan->soft, 0);
  LineMaskJob job = {plan, grid, -blur / 2, plan->soft + blur / 2};
  for (int i = 1; i < line->count; i++)
    job.taper = fmax(job.taper, fabs(line->points[i].width - line->points[i - 1].width) / 2);
  job.lists = run_scratch(run, (size_t)run_threads(run) * (LEVELS + 1) * (size_t)line->count, sizeof *job.lists);
  if (!job.lists || (plan->filled && !find_inside(run, &job))) return NULL;
  job.result = map_create(run, grid);
  bool drawn = job.result && parallel_for(run, tiles_along(grid->cols) * tiles_along(grid->rows), 1, &draw_tiles, &job);
  return drawn ? job.result : map_discard(job.result);
}
