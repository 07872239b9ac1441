/* The passes between basins that water takes form a minimum spanning tree (Cordonnier et al. 2019). Borůvka's method
 * finds it in a few parallel rounds: every basin spills over its lowest pass, and joins the one beyond. */
#include "engine/algorithms/drainage/basins.h"

#include "engine/algorithms/drainage/marks.h"
#include "engine/algorithms/drainage/seam.h"
#include "engine/base/random.h"
#include "engine/map/map.h"

/* The label of all cells that already reach an outlet. */
enum { DRAINED = 0 };

enum { GROUP = 64 }; /* Cells that are searched for passes together. */

/* A pass is its height above the scrambled index of its cell, so that the least number is the lowest pass, and level
 * ground drains in no favored direction. */
#define NO_PASS INT64_MAX

/* Undoes itself: the two factors are each other's inverse, and so is the shift in between its own. */
KERNEL_INLINE uint32_t scramble(uint32_t index) {
  index *= 0x9e3779b1u;
  return (index ^ index >> 16) * 0x0e8b2f51u;
}

typedef struct Basins {
  Drainage *drainage;
  const float *heights;
  int *labels;             /* By cell. */
  int *row_starts;         /* The label of each row's first pit. */
  int count;               /* Of labels, with DRAINED. */
  _Atomic int64_t *passes; /* By label. */
  int *joined;             /* By label: one that it has merged with, or itself. */
  int *floors;             /* By label: its lowest cell. Only on a grid that wraps. */
  uint8_t *has_rims;       /* By the first cell of a group. */
  float sink_depth;
} Basins;

KERNEL(count_pits, Basins) {
  const Drainage *drainage = job->drainage;
  for (int row = span.begin; row < span.end; row++) {
    int count = 0;
    FOR_CELLS(cell, &drainage->grid, ((Span){row, row + 1})) count += drainage->receivers[cell] == DRAINAGE_PIT;
    job->row_starts[row] = count;
  }
}

SCALAR_KERNEL(label_pits, Basins) {
  const Grid *grid = &job->drainage->grid;
  for (int row = span.begin; row < span.end; row++) {
    const uint8_t *receivers = job->drainage->receivers + grid_index(grid, 0, row);
    int *labels = job->labels + grid_index(grid, 0, row), next = job->row_starts[row];
    const uint8_t *end = receivers + grid->cols;
    memset(labels, DRAINED, (size_t)grid->cols * sizeof *labels);
    for (const uint8_t *pit = receivers; (pit = memchr(pit, DRAINAGE_PIT, (size_t)(end - pit))); pit++, next++) {
      labels[pit - receivers] = next;
      if (job->floors) job->floors[next] = (int)(pit - job->drainage->receivers);
    }
  }
}

static void spread_labels(const Drainage *drainage, const void *job, const int *cells, int count) {
  int *labels = ((const Basins *)job)->labels;
  KERNEL_UNROLLED for (ptrdiff_t i = count - 1; i >= 0; i--) {
    ptrdiff_t cell = cells[i];
    labels[cell] = labels[drainage_below(drainage, cell)];
  }
}

static bool allow_sinks(Basins *basins) {
  const Grid *grid = &basins->drainage->grid;
  float low = INFINITY, high = -INFINITY;
  for (int row = grid->margin; row < grid->margin + wrap_rows(grid); row++) {
    const float *heights = basins->heights + grid_index(grid, grid->margin, row);
    for (int col = 0; col < wrap_cols(grid); col++) {
      low = fmath_min(heights[col], low);
      high = fmath_max(heights[col], high);
    }
  }
  basins->sink_depth = low <= basins->drainage->sea ? INFINITY : BASINS_SINK_DEPTH * (high - low);
  basins->floors = run_scratch_zeros(basins->drainage->run, (size_t)basins->count, sizeof(int));
  return basins->floors;
}

static bool label_basins(Basins *basins) {
  const Drainage *drainage = basins->drainage;
  basins->row_starts = run_scratch(drainage->run, (size_t)drainage->grid.rows, sizeof(int));
  if (!basins->row_starts || !drainage_for_rows(drainage, &count_pits, basins)) return false;
  basins->count = DRAINED + 1;
  for (int row = 0; row < drainage->grid.rows; row++) {
    int pits = basins->row_starts[row];
    basins->row_starts[row] = basins->count;
    basins->count += pits;
  }
  if (drainage->grid.wraps && !allow_sinks(basins)) return false;
  return drainage_for_rows(drainage, &label_pits, basins) && drainage_upstream(drainage, spread_labels, basins);
}

/* The height at which water leaves a cell for another basin, as an integer of the same order. */
KERNEL_INLINE int32_t spill_height(const Basins *basins, const ptrdiff_t *offsets, ptrdiff_t cell) {
  float lowest = INFINITY;
  FOR_DIRECTIONS(direction) {
    ptrdiff_t neighbor = cell + offsets[direction];
    int32_t same = -(basins->labels[neighbor] == basins->labels[cell]); /* All bits set make a NaN, which loses. */
    lowest = fmath_min(fmath_from_bits(fmath_bits(basins->heights[neighbor]) | same), lowest);
  }
  int32_t bits = fmath_bits(fmath_max(lowest, basins->heights[cell]));
  return bits ^ ((bits >> 31) & INT32_MAX);
}

KERNEL_INLINE void offer_pass(_Atomic int64_t *best, int32_t height, int cell) {
  int64_t known = atomic_load_explicit(best, memory_order_relaxed);
  if (height > known >> 32) return;
  int64_t pass = (int64_t)height * 0x100000000 + scramble((uint32_t)cell);
  while (pass < known && !atomic_compare_exchange_weak(best, &known, pass)) continue;
}

static void find_seam_passes(const Basins *basins, int row) {
  FOR_SEAM_COLS(col, &basins->drainage->grid, row) {
    int cell = (int)grid_index(&basins->drainage->grid, col, row);
    ptrdiff_t offsets[DIRECTIONS];
    seam_offsets(basins->drainage, cell, offsets);
    offer_pass(&basins->passes[basins->labels[cell]], spill_height(basins, offsets, cell), cell);
  }
}

/* With all their neighbors. */
KERNEL_INLINE bool is_one_basin(const Basins *basins, ptrdiff_t first, int count) {
  const int *labels = basins->labels + first;
  int differences = 0;
  for (ptrdiff_t i = 0; i < count; i++)
    FOR_DIRECTIONS(direction) differences |= labels[i] ^ labels[i + basins->drainage->offsets[direction]];
  return differences == 0;
}

/* Offers the pass of each of `count` cells that is on the rim of an undrained basin. False if none is. */
KERNEL_INLINE bool offer_rims(const Basins *basins, ptrdiff_t first, int count) {
  const Grid *grid = &basins->drainage->grid;
  int32_t heights[GROUP], none = fmath_bits(INFINITY);
  int rims[GROUP + MARKS_SLACK];
  uint8_t marks[GROUP];
  if (is_one_basin(basins, first, count)) return false;
  for (ptrdiff_t i = 0; i < count; i++) {
    int32_t height = spill_height(basins, basins->drainage->offsets, first + i);
    heights[i] = basins->labels[first + i] == DRAINED ? none : height;
  }
  for (ptrdiff_t i = 0; i < count; i++) marks[i] = heights[i] != none ? MARK : 0;
  const int *end = marks_list(marks, 0, count, rims);
  for (const int *rim = rims; rim < end; rim++) {
    int cell = (int)first + *rim;
    if (grid->wraps && !seam_is_inside(grid, cell % grid->cols, cell / grid->cols)) continue;
    offer_pass(&basins->passes[basins->labels[cell]], heights[*rim], cell);
  }
  return end > rims;
}

/* Basins only ever join, so a group that has lost its rims gets none again. */
KERNEL(find_passes, Basins) {
  const Basins own = *job;
  const Grid *grid = &own.drainage->grid;
  for (ptrdiff_t first = inner_begin(grid, span), end = inner_end(grid, span); first < end; first += GROUP)
    if (own.has_rims[first]) own.has_rims[first] = offer_rims(&own, first, int_min(GROUP, (int)(end - first)));
  for (int row = span.begin; row < span.end; row++) find_seam_passes(job, row);
}

static int find_root(int *joined, int label) {
  while (joined[label] != label) label = joined[label] = joined[joined[label]];
  return label;
}

static int neighbor_of(const Drainage *drainage, int cell, int direction) {
  return cell + (int)drainage->offsets[seam_code(drainage, cell, direction)];
}

static int spill_direction(const Basins *basins, int cell) {
  int best = 0, first = (int)(random_at(0, (uint32_t)cell, 0) % DIRECTIONS);
  float lowest = INFINITY;
  for (int turn = 0; turn < DIRECTIONS; turn++) {
    int direction = (first + turn) % DIRECTIONS, neighbor = neighbor_of(basins->drainage, cell, direction);
    if (basins->labels[neighbor] == basins->labels[cell] || basins->heights[neighbor] >= lowest) continue;
    lowest = basins->heights[neighbor];
    best = direction;
  }
  return best;
}

/* Turns around the path from a pass down to its pit, so that it leads out over the pass. */
static void reverse_path(Drainage *drainage, int cell, int direction) {
  for (;;) {
    int old = drainage->receivers[cell];
    drainage->receivers[cell] = seam_code(drainage, cell, direction);
    if (old == DRAINAGE_PIT) return;
    cell += (int)drainage->offsets[old];
    direction = DIRECTIONS - 1 - old % DRAINAGE_ACROSS_X;
  }
}

/* Level ground has as many basins as cells, so even a plain loop over them must look out for a stop. */
static bool may_go_on(const Basins *basins, int label) {
  return label % 1024 != 0 || run_progress(basins->drainage->run, 1);
}

/* Whether a basin is too deep to spill from a cell to its neighbor, or is the only one. */
static bool is_sink(const Basins *basins, int label, int cell, int neighbor) {
  const float *heights = basins->heights;
  float depth = fmath_max(heights[cell], heights[neighbor]) - heights[basins->floors[label]];
  return basins->labels[neighbor] == label || depth > basins->sink_depth;
}

/* Returns the label that the basin joins. Of basins that would spill into each other in a ring, the last keeps its pit,
 * for the next round. */
static int spill_basin(Basins *basins, int label) {
  Drainage *drainage = basins->drainage;
  int cell = (int)scramble((uint32_t)basins->passes[label]), direction = spill_direction(basins, cell);
  int neighbor = neighbor_of(drainage, cell, direction), *floors = basins->floors;
  if (floors && is_sink(basins, label, cell, neighbor)) {
    reverse_path(drainage, floors[label], 0);
    drainage->receivers[floors[label]] = DRAINAGE_OUTLET;
    return DRAINED;
  }
  int beyond = find_root(basins->joined, basins->labels[neighbor]);
  if (beyond != label) reverse_path(drainage, cell, direction);
  if (floors && basins->heights[floors[label]] < basins->heights[floors[beyond]]) floors[beyond] = floors[label];
  return beyond;
}

static bool spill(Basins *basins) {
  for (int label = DRAINED + 1; label < basins->count; label++) {
    basins->joined[label] = spill_basin(basins, label);
    if (!may_go_on(basins, label)) return false;
  }
  return true;
}

/* Leaves each label's new number in `joined`. `passes` is free to hold the numbers of the roots meanwhile. */
static bool renumber(Basins *basins) {
  int count = 0;
  for (int label = 0; label < basins->count; label++) {
    basins->joined[label] = find_root(basins->joined, label);
    if (basins->joined[label] == label) {
      if (basins->floors) basins->floors[count] = basins->floors[label];
      atomic_store_explicit(&basins->passes[label], count++, memory_order_relaxed);
    }
    if (!may_go_on(basins, label)) return false;
  }
  for (int label = 0; label < basins->count; label++) {
    basins->joined[label] = (int)basins->passes[basins->joined[label]];
    if (!may_go_on(basins, label)) return false;
  }
  basins->count = count;
  return true;
}

SCALAR_KERNEL(start_round, Basins) {
  for (int label = span.begin; label < span.end; label++) {
    atomic_store_explicit(&job->passes[label], label == DRAINED ? INT64_MIN : NO_PASS, memory_order_relaxed);
    job->joined[label] = label;
  }
}

SCALAR_KERNEL(relabel, Basins) {
  int *labels = job->labels;
  FOR_CELLS(cell, &job->drainage->grid, span) labels[cell] = job->joined[labels[cell]];
}

static bool join_basins(Basins *basins) {
  Drainage *drainage = basins->drainage;
  if (!(basins->passes = run_scratch(drainage->run, (size_t)basins->count, sizeof *basins->passes)) ||
      !(basins->joined = run_scratch(drainage->run, (size_t)basins->count, sizeof(int))))
    return false;
  basins->has_rims = memset(drainage->waiting, true, grid_count(&drainage->grid)); /* Only ordering uses that. */
  while (basins->count > DRAINED + 1) {
    if (!parallel_for(drainage->run, basins->count, 1 << 16, &start_round, basins) ||
        !drainage_for_rows(drainage, &find_passes, basins) || !spill(basins) || !renumber(basins))
      return false;
    if (basins->count > DRAINED + 1 && !drainage_for_rows(drainage, &relabel, basins)) return false;
  }
  return true;
}

static bool drain_basins(Drainage *drainage, const float *heights, uint32_t seed, void *spare) {
  if (!drainage_route(drainage, heights, DRAINAGE_DIRECT, seed, NULL) || !drainage_order(drainage, NULL)) return false;
  Basins basins = {drainage, heights, spare};
  uint64_t mark = run_scratch_mark(drainage->run);
  if (!label_basins(&basins) || !join_basins(&basins)) return false;
  run_scratch_rewind(drainage->run, mark);
  return true;
}

bool basins_route(Drainage *drainage, const float *heights, uint32_t seed, void *spare) {
  return drain_basins(drainage, heights, seed, spare) && drainage_order(drainage, NULL);
}

bool basins_route_areas(Drainage *drainage, const float *heights, uint32_t seed, float *areas) {
  return drain_basins(drainage, heights, seed, areas) && drainage_order(drainage, areas);
}

typedef struct LevelJob {
  float *heights, floor;
  float rises[DRAINAGE_CODES]; /* The least, from a cell's receiver to the cell. */
} LevelJob;

static LevelJob level_job(const Drainage *drainage, float *heights, float slope, float floor) {
  LevelJob job = {heights, floor};
  for (int code = 0; code < DRAINAGE_CODES; code++) job.rises[code] = slope * drainage->lengths[code];
  return job;
}

static void raise_cells(const Drainage *drainage, const void *shared, const int *cells, int count) {
  const LevelJob *job = shared;
  float *heights = job->heights;
  KERNEL_UNROLLED for (ptrdiff_t i = count - 1; i >= 0; i--) {
    ptrdiff_t cell = cells[i];
    heights[cell] =
        fmath_max(heights[drainage_below(drainage, cell)] + job->rises[drainage->receivers[cell]], heights[cell]);
  }
}

bool basins_fill(const Drainage *drainage, const float *heights, float slope, float *filled) {
  if (filled != heights && !map_copy_values(drainage->run, &drainage->grid, heights, filled)) return false;
  LevelJob job = level_job(drainage, filled, slope, 0);
  return drainage_upstream(drainage, raise_cells, &job);
}

static void lower_receivers(const Drainage *drainage, const void *shared, const int *cells, int count) {
  const LevelJob *job = shared;
  float *heights = job->heights, floor = job->floor;
  KERNEL_UNROLLED for (ptrdiff_t i = 0; i < count; i++) {
    ptrdiff_t cell = cells[i];
    float most = heights[cell] - job->rises[drainage->receivers[cell]],
          *below = &heights[drainage_below(drainage, cell)];
    if (most < *below) *below = fmath_min(fmath_max(most, floor), *below);
  }
}

bool basins_breach(const Drainage *drainage, float *heights, float slope, float floor) {
  LevelJob job = level_job(drainage, heights, slope, floor);
  return drainage_downstream(drainage, lower_receivers, &job);
}
