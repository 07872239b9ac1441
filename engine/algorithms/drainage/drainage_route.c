/* Picking each cell's receiver. */
#include "engine/algorithms/drainage/seam.h"
#include "engine/base/random.h"

typedef struct RouteJob {
  const Drainage *drainage;
  const float *heights;
  float focus;
  uint32_t seed;
  float *runs;
} RouteJob;

/* max(x, 0) on the bits. From a comparison of floats, the compiler would make branches that keep a loop off vectors. */
KERNEL_INLINE float positive(float x) { return fmath_from_bits(int_max(fmath_bits(x), 0)); }

/* Cells are routed in groups, stage by stage. In one long loop, a processor could not overlap the work on two vectors,
 * and would wait for each sum in turn. */
enum { GROUP = 256 };

typedef struct Group {
  _Alignas(64) float weights[DIRECTIONS][GROUP];
  float least[GROUP];  /* The slope that has no weight. */
  float slopes[GROUP]; /* The true one. */
  float draws[GROUP];  /* At first a share of the total weight, and then that much of it. */
  float drops[GROUP];
  int codes[GROUP];
  const float *heights, *around[DIRECTIONS];
  float per_length[DIRECTIONS];
  ptrdiff_t count;
} Group;

KERNEL_INLINE float slope_toward(const Group *group, int direction, ptrdiff_t i) {
  return (group->heights[i] - group->around[direction][i]) * group->per_length[direction];
}

KERNEL_INLINE float slope_along(const Group *group, int direction, ptrdiff_t i) {
  float lower = fmath_min(group->around[direction][i], group->around[DIRECTIONS - 1 - direction][i]);
  return positive((group->heights[i] - lower) * group->per_length[direction]);
}

/* The true slope is the mean of two estimates, from the axes and from the diagonals, since each alone favors its own
 * directions. */
KERNEL_INLINE void measure_slopes(Group *restrict group, float focus, bool with_runs) {
  KERNEL_INDEPENDENT for (ptrdiff_t i = 0; i < group->count; i++) {
    float x = slope_along(group, 3, i), z = slope_along(group, 1, i);
    float u = slope_along(group, 0, i), v = slope_along(group, 2, i);
    float steepest = fmath_max(fmath_max(x, z), fmath_max(u, v));
    group->least[i] = focus * steepest;
    if (with_runs) group->slopes[i] = fmath_max(0.5f * (sqrtf(x * x + z * z) + sqrtf(u * u + v * v)), steepest);
  }
}

KERNEL_INLINE void weigh_directions(Group *restrict group, uint32_t seed, uint32_t first) {
  for (uint32_t i = 0; i < (uint32_t)group->count; i++)
    group->draws[i] = 1 - random_unit(random_at(seed, first + i, 0));
  KERNEL_INDEPENDENT for (ptrdiff_t i = 0; i < group->count; i++) {
    float total = 0;
    FOR_DIRECTIONS(direction) {
      float weight = group->weights[direction][i] = positive(slope_toward(group, direction, i) - group->least[i]);
      total = direction == 0 ? weight : total + weight;
    }
    group->draws[i] *= total;
  }
}

KERNEL_INLINE void pick_directions(Group *restrict group, float sea, bool with_runs) {
  KERNEL_INDEPENDENT for (ptrdiff_t i = 0; i < group->count; i++) {
    float left = group->draws[i], below = group->heights[i];
    int code = DRAINAGE_PIT;
    FOR_DIRECTIONS(direction) {
      float weight = group->weights[direction][i], there = group->around[direction][i];
      bool picked = int_min(fmath_bits(weight), fmath_bits(left)) > 0;
      code = picked ? direction : code;
      below = picked ? there : below;
      left -= weight;
    }
    group->codes[i] = group->heights[i] <= sea ? DRAINAGE_OUTLET : code;
    if (with_runs) group->drops[i] = group->heights[i] - below;
  }
}

KERNEL_INLINE bool is_all_sea(const float *heights, ptrdiff_t count, float sea) {
  int land = 0;
  for (ptrdiff_t i = 0; i < count; i++) land |= heights[i] > sea;
  return !land;
}

/* Routes up to GROUP cells, whose neighbors lie `steps` away. */
KERNEL_INLINE void route_cells(const RouteJob *job, const ptrdiff_t *steps, ptrdiff_t first, int count,
                               bool with_runs) {
  const Drainage *drainage = job->drainage;
  float *runs = job->runs, shortest = 0.01f * drainage->lengths[1];
  uint8_t *receivers = drainage->receivers + first;
  if (job->heights[first] <= drainage->sea && is_all_sea(job->heights + first, count, drainage->sea)) {
    for (ptrdiff_t i = 0; i < count; i++) receivers[i] = DRAINAGE_OUTLET;
    for (ptrdiff_t i = 0; with_runs && i < count; i++) runs[first + i] = shortest;
    return;
  }
  Group group;
  group.heights = job->heights + first;
  group.count = count;
  FOR_DIRECTIONS(direction) {
    group.around[direction] = group.heights + steps[direction];
    group.per_length[direction] = 1 / drainage->lengths[direction];
  }
  measure_slopes(&group, job->focus, with_runs);
  weigh_directions(&group, job->seed, (uint32_t)first);
  pick_directions(&group, drainage->sea, with_runs);
  if (with_runs)
    for (ptrdiff_t i = 0; i < count; i++) runs[first + i] = fmath_max(group.drops[i] / group.slopes[i], shortest);
  for (ptrdiff_t i = 0; i < count; i++) receivers[i] = (uint8_t)group.codes[i];
}

static void make_outlet(const RouteJob *job, int col, int row) {
  size_t cell = grid_index(&job->drainage->grid, col, row);
  job->drainage->receivers[cell] = DRAINAGE_OUTLET;
  if (job->runs) job->runs[cell] = job->drainage->lengths[1];
}

static void route_seam(const RouteJob *job, int row) {
  const Drainage *drainage = job->drainage;
  const Grid *grid = &drainage->grid;
  int owned_end = seam_owns_row(grid, row) ? grid->margin + wrap_cols(grid) : grid->margin;
  for (int col = 0; col < grid->margin; col++) make_outlet(job, col, row);
  for (int col = owned_end; col < grid->cols; col++) make_outlet(job, col, row);
  FOR_SEAM_COLS(col, grid, row) {
    int cell = (int)grid_index(grid, col, row);
    ptrdiff_t steps[DIRECTIONS];
    seam_offsets(drainage, cell, steps);
    if (job->runs) route_cells(job, steps, cell, 1, true);
    else route_cells(job, steps, cell, 1, false);
    uint8_t *receiver = &drainage->receivers[cell];
    if (*receiver < DIRECTIONS) *receiver = seam_code(drainage, cell, *receiver);
  }
}

KERNEL(route_rows, RouteJob) {
  const Grid *grid = &job->drainage->grid;
  for (ptrdiff_t first = inner_begin(grid, span), end = inner_end(grid, span); first < end; first += GROUP) {
    int count = int_min(GROUP, (int)(end - first));
    if (job->runs) route_cells(job, job->drainage->offsets, first, count, true);
    else route_cells(job, job->drainage->offsets, first, count, false);
  }
  for (int row = span.begin; row < span.end; row++) {
    if (grid->wraps) route_seam(job, row);
    else
      FOR_BORDER_COLS(col, grid, row) make_outlet(job, col, row);
  }
}

bool drainage_route(Drainage *drainage, const float *heights, float focus, uint32_t seed, float *runs) {
  return drainage_for_rows(drainage, &route_rows, &(RouteJob){drainage, heights, focus, seed, runs});
}
