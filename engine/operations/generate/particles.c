/* Where a particle comes to rest depends on all those before it, so this runs on one thread. */
#include "engine/algorithms/sampling/resampler.h"
#include "engine/base/random.h"
#include "engine/operations/shared/pointwise.h"
#include "engine/step/operation.h"

enum { COUNT, DISPLACEMENT, MODE, START, WALKERS };
enum { ROLL, STICK };
static const Option options[] = {
    [COUNT] = {"count", OPTION_INTEGER, "How many particles to drop, over all walkers.", .range = {0, 2e9},
               .absent = "one for every two samples, up to 500000"},
    [DISPLACEMENT] =
        {"displacement", OPTION_NUMBER, "The height of a particle.", "height", {0, OPTION_HUGE}, .initial = {1}},
    [MODE] = {"mode", OPTION_CHOICE, "Whether a particle rolls downhill or stays where it lands.",
              .choices = OPTION_CHOICES("roll", "stick")},
    [START] = {"start", OPTION_PAIR, "The place {x, z} on the map where every walker starts.", "length",
               .absent = "a random place for each"},
    [WALKERS] = {"walkers", OPTION_INTEGER, "How many walkers share the particles, one after another.",
                 .range = {1, 1e6}, .initial = {1}},
    {0},
};

/* Moves between two looks at whether to stop. */
enum { MOVES_PER_CHECK = 1 << 16 };

typedef struct Spot {
  int col, row;
} Spot;

typedef struct Heap {
  Run *run;
  const Map *input;
  Map *result;
  uint32_t *counts; /* Heights come from these, since adding particles one by one would let rounding errors grow. */
  double displacement;
  Grid trail;     /* The grid that is walked on. */
  int64_t stride; /* One in this many particles is dropped. */
  int64_t dropped, total, moves;
} Heap;

static Spot walk(const Grid *grid, Spot spot, uint64_t bits) {
  static const Spot steps[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
  int col = spot.col + steps[bits >> 62].col, row = spot.row + steps[bits >> 62].row;
  return (Spot){col < 0             ? grid->cols - 1
                : col == grid->cols ? 0
                                    : col,
                row < 0             ? grid->rows - 1
                : row == grid->rows ? 0
                                    : row};
}

/* Moves to the lowest neighbor if that is lower, choosing evenly among equals. */
static bool roll(const Map *map, Spot *spot, Random *random) {
  static const Spot around[8] = {{-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}};
  const float *here = map_row(map, spot->row) + spot->col;
  unsigned cols = (unsigned)map->grid.cols, rows = (unsigned)map->grid.rows;
  float heights[8], lowest = *here;
  for (int i = 0; i < 8; i++) {
    bool on_map = (unsigned)(spot->col + around[i].col) < cols && (unsigned)(spot->row + around[i].row) < rows;
    heights[i] = here[on_map ? around[i].row * (int)cols + around[i].col : 0];
    lowest = fmath_min(heights[i], lowest);
  }
  if (lowest == *here) return false;
  int equals[8];
  uint64_t count = 0;
  for (int i = 0; i < 8; i++) {
    equals[count] = i;
    count += heights[i] == lowest;
  }
  Spot step = around[equals[(random_bits(random) >> 32) * count >> 32]];
  *spot = (Spot){spot->col + step.col, spot->row + step.row};
  return true;
}

static bool count_move(Heap *heap) {
  return ++heap->moves % MOVES_PER_CHECK != 0 || run_progress(heap->run, (double)heap->dropped / (double)heap->total);
}

/* The walk has a stream of its own, so that it is the same in both modes. */
static bool run_walker(Heap *heap, Spot walker, int64_t particles, bool rolls, Random *random) {
  const Grid *grid = &heap->input->grid;
  Random ties = {random_bits(random)};
  const Grid *trail = &heap->trail;
  for (int64_t i = 0, left = 1; i < particles; i++, heap->dropped++) {
    Spot spot = walker = walk(trail, walker, random_bits(random));
    if (--left > 0) continue;
    left = heap->stride;
    if (trail->cols != grid->cols)
      spot = (Spot){spot.col * grid->cols / trail->cols, spot.row * grid->rows / trail->rows};
    do {
      if (!count_move(heap)) return false;
    } while (rolls && roll(heap->result, &spot, &ties));
    size_t index = grid_index(grid, spot.col, spot.row);
    heap->result->heights[index] = (float)(heap->input->heights[index] + ++heap->counts[index] * heap->displacement);
  }
  return true;
}

static bool find_start(const Call *call, const Grid *grid, Random *random, Spot *spot) {
  const Value *start = &call->options[START];
  double col = random_uniform(random) * grid->cols, row = random_uniform(random) * grid->rows;
  if (start->given) {
    col = grid_col(grid, start->vector[0]) + 0.5;
    row = grid_row(grid, start->vector[1]) + 0.5;
  }
  if (!(col >= 0 && col < grid->cols && row >= 0 && row < grid->rows))
    return run_fail(call->run, "'start' must lie on the map (x from %g to %g, z from %g to %g), got {%g, %g}",
                    grid_x(grid, 0), grid_x(grid, grid->cols - 1), grid_z(grid, 0), grid_z(grid, grid->rows - 1),
                    start->vector[0], start->vector[1]);
  *spot = (Spot){(int)col, (int)row};
  return true;
}

typedef struct ClearJob {
  const Grid *grid;
  uint32_t *counts;
} ClearJob;

SCALAR_KERNEL(clear_rows, ClearJob) {
  memset(job->counts + grid_index(job->grid, 0, span.begin), 0,
         grid_index(job->grid, 0, span.end - span.begin) * sizeof *job->counts);
}

/* A draft takes the walk of the recipe's own grid, and drops fewer and larger particles, for heaps of the same size. */
static void coarsen(Heap *heap) {
  const Grid *grid = &heap->input->grid;
  if (grid->asked_cols <= grid->cols) return;
  heap->trail.cols = grid->asked_cols;
  heap->trail.rows = grid->asked_rows;
  double samples = (double)grid_count(&heap->trail) / (double)grid_count(grid);
  heap->stride = (int64_t)ceil(samples * sqrt(samples));
  heap->displacement *= (double)heap->stride / samples;
}

static Map *heap_up(const Call *call) {
  const Value *values = call->options;
  const Grid *grid = &call->input->grid;
  Heap heap = {call->run, call->input, .displacement = values[DISPLACEMENT].number, .trail = *grid, .stride = 1};
  if (call->run->draft_side) coarsen(&heap);
  heap.total = values[COUNT].given ? values[COUNT].integer : (int64_t)fmin((double)grid_count(&heap.trail) / 2, 500000);
  heap.counts = run_scratch(call->run, grid_count(grid), sizeof *heap.counts);
  bool ok = heap.counts && parallel_for(call->run, grid->rows, kernel_row_grain(grid->cols), &clear_rows,
                                        &(ClearJob){grid, heap.counts});
  heap.result = ok ? map_copy(call->run, call->input) : NULL;
  for (int64_t i = 0, walkers = values[WALKERS].integer; heap.result && i < walkers; i++) {
    Random random = {random_derive(call->seed, (uint64_t)i)};
    Spot start = {0};
    int64_t share = heap.total / walkers + (i < heap.total % walkers);
    if (!find_start(call, &heap.trail, &random, &start) ||
        !run_walker(&heap, start, share, values[MODE].choice == ROLL, &random))
      return map_discard(heap.result);
  }
  return heap.result;
}

POINTWISE(add_rows, FORMULA_UNKNOWN, a + b)
POINTWISE(subtract_rows, FORMULA_UNKNOWN, a - b)

/* On another grid the walk would go elsewhere, so that gets the heaps of the recipe's own. */
static Map *particles(const Call *call) {
  const Call *own = call->own;
  if (!own) return heap_up(call);
  Map *heaped = heap_up(own);
  Map *heaps = heaped ? pointwise_map(own, &(Formula){&subtract_rows, .a = {heaped}, .b = {own->input}}) : NULL;
  map_release(heaped);
  Map *sized =
      heaps ? map_resample_region(call->run, heaps, region_of_grid(&heaps->grid), &call->input->grid, RESAMPLE_BILINEAR)
            : NULL;
  map_release(heaps);
  Map *result = sized ? pointwise_map(call, &(Formula){&add_rows, .a = {call->input}, .b = {sized}}) : NULL;
  map_release(sized);
  return result;
}

const Operation particles_operation = {
    .name = "particles",
    .help = "Heaps up particles along a random walk. Works on the grid of the recipe's own size, not in world units.",
    .details = "A walker steps to one of its four neighbors, wrapping at the edges, and drops a particle. One that "
               "rolls moves to the lowest of its eight neighbors for as long as one is lower. The heights gain "
               "count × displacement in sum. The time grows with how far they roll, so it is least on a flat map. From "
               "the Lighthouse3D Terrain Tutorial by António Ramires Fernandes.",
    .options = options,
    .random = true,
    .chaotic = true,
    .run = particles,
    .reach = reach_whole,
};
