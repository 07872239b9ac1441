#include "engine/algorithms/drainage/drainage.h"

#include "engine/algorithms/drainage/seam.h"
#include "engine/base/random.h"

/* A band is a few milliseconds' work at most. Taller ones would leave less to the trunk, but more threads idle. */
enum { BAND_CELLS = 1 << 20, BAND_ROWS = 128, BLOCK_COLS = 192, TRUNK_CHUNK = 1 << 17 };

/* Marks in `waiting`. The first is added for a cell that hands its water to another band, so that it never becomes
 * local. The second is far enough from 0 that a cell without a receiver can strike itself off. */
enum { CROSSING = 16, LISTED = 255 };

static void list_steps(Drainage *drainage, int across) {
  const Grid *grid = &drainage->grid;
  int cols = across & DRAINAGE_ACROSS_X ? 1 - wrap_cols(grid) : 1,
      rows = across & DRAINAGE_ACROSS_Z ? 1 - wrap_rows(grid) : 1;
  for (int direction = 0; direction < DIRECTIONS; direction++) {
    int east = direction_cols[direction], south = direction_rows[direction];
    double x = east * grid_spacing_x(grid), z = south * grid_spacing_z(grid);
    drainage->offsets[across + direction] = south * rows * grid->cols + east * cols;
    drainage->lengths[across + direction] = (float)sqrt(x * x + z * z);
  }
}

bool drainage_start_around(Drainage *drainage, Run *run, const Grid *grid, float sea) {
  int pairs = 1 + grid->rows / (2 * BAND_ROWS + BAND_ROWS / 4); /* Equal bands, in an even number. */
  *drainage = (Drainage){run, *grid, sea, .band_rows = int_min(1 + grid->rows / (2 * pairs), BAND_CELLS / grid->cols)};
  drainage->bands = (grid->rows + drainage->band_rows - 1) / drainage->band_rows;
  for (int across = 0; across < DRAINAGE_CODES; across += DRAINAGE_ACROSS_X) list_steps(drainage, across);
  drainage->receivers = run_scratch(run, grid_count(grid), 1);
  drainage->waiting = run_scratch(run, grid_count(grid), 1);
  drainage->local = run_scratch(run, grid_count(grid), sizeof(int));
  drainage->local_counts = run_scratch(run, (size_t)drainage->bands, sizeof(int));
  return drainage->receivers && drainage->waiting && drainage->local && drainage->local_counts;
}

bool drainage_start(Drainage *drainage, Run *run, const Grid *grid, float sea) {
  Grid bordered = *grid;
  bordered.wraps = false;
  return drainage_start_around(drainage, run, &bordered, sea);
}

void drainage_end(Drainage *drainage) {
  const void *blocks[] = {drainage->receivers, drainage->waiting, drainage->local, drainage->local_counts,
                          drainage->trunk};
  for (int i = 0; i < COUNT_OF(blocks); i++) run_free_scratch(drainage->run, blocks[i]);
}

typedef struct RouteJob {
  const Drainage *drainage;
  const float *heights;
  float focus;
  uint32_t seed;
  float *runs;
} RouteJob;

/* max(x, 0) on the bits. From a comparison, the compiler would make branches that keep the loop off vectors. */
KERNEL_INLINE float positive(float x) { return fmath_from_bits(fmath_bits(x) & ~(fmath_bits(x) >> 31)); }

/* The mean of two estimates, from the axes and from the diagonals, since each alone favors its own directions. */
KERNEL_INLINE float true_slope(const float slopes[DIRECTIONS], float steepest) {
  float x = fmath_max(slopes[3], slopes[4]), z = fmath_max(slopes[1], slopes[6]);
  float u = fmath_max(slopes[0], slopes[7]), v = fmath_max(slopes[2], slopes[5]);
  return fmath_max(0.5f * (sqrtf(x * x + z * z) + sqrtf(u * u + v * v)), steepest);
}

KERNEL_INLINE void route_cells(const RouteJob *job, const int *steps, ptrdiff_t first, ptrdiff_t end, bool with_runs) {
  const Drainage *drainage = job->drainage;
  const float *restrict heights = job->heights;
  float *restrict runs = job->runs, focus = job->focus, sea = drainage->sea, lengths[DIRECTIONS],
                  per_length[DIRECTIONS];
  ptrdiff_t offsets[DIRECTIONS];
  uint8_t *restrict receivers = drainage->receivers;
  uint32_t seed = job->seed;
  FOR_DIRECTIONS(direction) { /* Copies that stay in registers. */
    offsets[direction] = steps[direction];
    lengths[direction] = drainage->lengths[direction];
    per_length[direction] = 1 / lengths[direction];
  }
  KERNEL_INDEPENDENT for (ptrdiff_t cell = first; cell < end; cell++) {
    float drops[DIRECTIONS], slopes[DIRECTIONS], weights[DIRECTIONS], steepest = 0, total = 0, run = 0;
    FOR_DIRECTIONS(direction) {
      drops[direction] = heights[cell] - heights[cell + offsets[direction]];
      slopes[direction] = positive(drops[direction] * per_length[direction]);
      steepest = fmath_max(slopes[direction], steepest);
    }
    FOR_DIRECTIONS(direction) total += weights[direction] = positive(slopes[direction] - focus * steepest);
    float left = total * (1 - random_unit(random_at(seed, (uint32_t)cell, 0)));
    int receiver = DRAINAGE_PIT;
    FOR_DIRECTIONS(direction) {
      bool picked = fmath_min(weights[direction], left) > 0;
      receiver = picked ? direction : receiver;
      run = picked ? drops[direction] : run;
      left -= weights[direction];
    }
    receivers[cell] = (uint8_t)(heights[cell] <= sea ? DRAINAGE_OUTLET : receiver);
    if (with_runs) runs[cell] = fmath_max(run / true_slope(slopes, steepest), 0.01f * lengths[1]);
  }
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
    int cell = (int)grid_index(grid, col, row), steps[DIRECTIONS];
    seam_offsets(drainage, cell, steps);
    route_cells(job, steps, cell, cell + 1, job->runs);
    uint8_t *receiver = &drainage->receivers[cell];
    if (*receiver < DIRECTIONS) *receiver = seam_code(drainage, cell, *receiver);
  }
}

KERNEL(route_rows, RouteJob) {
  const Grid *grid = &job->drainage->grid;
  if (job->runs) route_cells(job, job->drainage->offsets, inner_begin(grid, span), inner_end(grid, span), true);
  else route_cells(job, job->drainage->offsets, inner_begin(grid, span), inner_end(grid, span), false);
  for (int row = span.begin; row < span.end; row++) {
    if (grid->wraps) route_seam(job, row);
    else
      FOR_BORDER_COLS(col, grid, row) make_outlet(job, col, row);
  }
}

bool drainage_route(Drainage *drainage, const float *heights, float focus, uint32_t seed, float *runs) {
  return drainage_for_rows(drainage, &route_rows, &(RouteJob){drainage, heights, focus, seed, runs}) &&
         drainage_order(drainage);
}

static Span band_span(const Drainage *drainage, int band) {
  return (Span){band * drainage->band_rows, int_min((band + 1) * drainage->band_rows, drainage->grid.rows)};
}

/* Indices wrap from one row's end to the next one's start, harmlessly: no plain direction leads off the grid. */
KERNEL_INLINE void count_donors(const Drainage *drainage, int first, int end) {
  uint8_t *restrict waiting = drainage->waiting;
  const uint8_t *restrict receivers = drainage->receivers;
  int count = (int)grid_count(&drainage->grid);
  memset(waiting + first, 0, (size_t)(end - first));
  for (int direction = 0; direction < DIRECTIONS; direction++) {
    ptrdiff_t offset = drainage->offsets[direction], last = int_min(end, count + (int)offset);
    for (ptrdiff_t cell = int_max(first, (int)offset); cell < last; cell++)
      waiting[cell] = (uint8_t)(waiting[cell] + (receivers[cell - offset] == (uint8_t)direction));
  }
}

/* Water that crosses the seam goes by the trunk. */
static void count_seam(const Drainage *drainage, int row) {
  FOR_SEAM_COLS(col, &drainage->grid, row) {
    int cell = (int)grid_index(&drainage->grid, col, row);
    if (drainage->receivers[cell] >= DRAINAGE_ACROSS_X && drainage->waiting[cell] < CROSSING)
      drainage->waiting[cell] += CROSSING;
    for (int direction = 0; direction < DIRECTIONS; direction++) {
      int code = seam_code(drainage, cell, direction), back = code - direction + (DIRECTIONS - 1 - direction);
      if (code != direction && drainage->receivers[cell + drainage->offsets[code]] == back) drainage->waiting[cell]++;
    }
  }
}

/* A list of cells in the making. Those before `done` have been struck off their receivers' counts. */
typedef struct Queue {
  int *cells;
  int done, count, room;
} Queue;

/* Without a branch on `ready`, which would be unpredictable: the next place is always written, and sometimes kept. */
KERNEL_INLINE void offer(Queue *queue, int cell, bool ready) {
  if (queue->count == queue->room) return;
  queue->cells[queue->count] = cell;
  queue->count += ready;
}

/* Lists the receivers that have no other donor left, and theirs in turn, until `limit` cells are done. */
KERNEL_INLINE void follow(const Drainage *drainage, Queue *queue, int limit) {
  uint8_t *restrict waiting = drainage->waiting;
  const uint8_t *restrict receivers = drainage->receivers;
  for (; queue->done < int_min(queue->count, limit); queue->done++) {
    int cell = queue->cells[queue->done], receiver = cell + drainage->offsets[receivers[cell]];
    waiting[cell] = LISTED;
    offer(queue, receiver, --waiting[receiver] == 0);
  }
}

/* Block by block, so that this and every later walk stay within the cache on a map of any width. */
KERNEL(order_bands, Drainage) {
  Span rows = band_span(job, span.begin);
  int cols = job->grid.cols, first = rows.begin * cols, end = rows.end * cols;
  uint8_t *waiting = job->waiting;
  count_donors(job, first, end);
  for (int col = 0; col < cols; col++) {
    if (drainage_receiver(job, first + col) < first) waiting[first + col] += CROSSING;
    if (drainage_receiver(job, end - 1 - col) >= end) waiting[end - 1 - col] += CROSSING;
  }
  for (int row = rows.begin; row < rows.end; row++) count_seam(job, row);
  Queue queue = {job->local + first, .room = end - first};
  for (int west = 0; west < cols; west += BLOCK_COLS) {
    for (int start = first + west, width = int_min(BLOCK_COLS, cols - west); start < end; start += cols)
      for (int cell = start; cell < start + width; cell++) offer(&queue, cell, waiting[cell] == 0);
    follow(job, &queue, INT32_MAX);
  }
  job->local_counts[span.begin] = queue.count;
}

static void offer_if_crossing(const Drainage *drainage, Queue *queue, int cell) {
  bool crossing = drainage->waiting[cell] / CROSSING == 1;
  if (crossing) drainage->waiting[cell] -= CROSSING;
  offer(queue, cell, crossing && drainage->waiting[cell] == 0);
}

static bool follow_all(const Drainage *drainage, Queue *queue) {
  while (queue->done < queue->count) {
    follow(drainage, queue, queue->done + TRUNK_CHUNK);
    if (!run_progress(drainage->run, 1)) return false;
  }
  return true;
}

/* The trunk starts at the crossing cells on both sides of each cut between bands, and of the seam. */
static bool order_trunk(Drainage *drainage, int total) {
  const Grid *grid = &drainage->grid;
  Queue queue = {drainage->trunk, .room = total};
  for (int band = 1; band < drainage->bands; band++) {
    int cut = band * drainage->band_rows * grid->cols;
    for (int cell = cut - grid->cols; cell < cut + grid->cols; cell++) offer_if_crossing(drainage, &queue, cell);
    if (!follow_all(drainage, &queue)) return false;
  }
  for (int row = 0; row < grid->rows; row++)
    FOR_SEAM_COLS(col, grid, row) offer_if_crossing(drainage, &queue, (int)grid_index(grid, col, row));
  if (!follow_all(drainage, &queue)) return false;
  drainage->trunk_count = queue.count;
  return true;
}

bool drainage_order(Drainage *drainage) {
  Run *run = drainage->run;
  if (!parallel_for(run, drainage->bands, 1, &order_bands, drainage)) return false;
  int total = (int)grid_count(&drainage->grid);
  for (int band = 0; band < drainage->bands; band++) total -= drainage->local_counts[band];
  if (total >= drainage->trunk_room) {
    run_free_scratch(run, drainage->trunk);
    drainage->trunk_room = total + total / 4 + 1;
    if (!(drainage->trunk = run_scratch(run, (size_t)drainage->trunk_room, sizeof(int)))) return false;
  }
  return order_trunk(drainage, total);
}

typedef struct WalkJob {
  const Drainage *drainage;
  DrainageVisit *visit;
  const void *job;
} WalkJob;

SCALAR_KERNEL(walk_bands, WalkJob) {
  const Drainage *drainage = job->drainage;
  const int *cells = drainage->local + grid_index(&drainage->grid, 0, band_span(drainage, span.begin).begin);
  job->visit(drainage, job->job, cells, drainage->local_counts[span.begin]);
}

static bool walk_trunk(const WalkJob *walk, bool upstream) {
  const Drainage *drainage = walk->drainage;
  for (int done = 0; done < drainage->trunk_count; done += TRUNK_CHUNK) {
    int count = int_min(TRUNK_CHUNK, drainage->trunk_count - done);
    walk->visit(drainage, walk->job, drainage->trunk + (upstream ? drainage->trunk_count - done - count : done), count);
    if (!run_progress(drainage->run, 1)) return false;
  }
  return true;
}

bool drainage_downstream(const Drainage *drainage, DrainageVisit *visit, const void *job) {
  WalkJob walk = {drainage, visit, job};
  return parallel_for(drainage->run, drainage->bands, 1, &walk_bands, &walk) && walk_trunk(&walk, false);
}

bool drainage_upstream(const Drainage *drainage, DrainageVisit *visit, const void *job) {
  WalkJob walk = {drainage, visit, job};
  return walk_trunk(&walk, true) && parallel_for(drainage->run, drainage->bands, 1, &walk_bands, &walk);
}

typedef struct AreaJob {
  const Grid *grid;
  float *areas;
} AreaJob;

KERNEL(own_areas, AreaJob) {
  float area = (float)(grid_spacing_x(job->grid) * grid_spacing_z(job->grid)), *areas = job->areas;
  FOR_CELLS(cell, job->grid, span) areas[cell] = area;
}

static void pass_on(const Drainage *drainage, const void *job, const int *cells, int count) {
  float *values = ((const AreaJob *)job)->areas;
  for (int i = 0; i < count; i++) {
    int cell = cells[i], receiver = drainage_receiver(drainage, cell);
    if (receiver != cell) values[receiver] += values[cell];
  }
}

bool drainage_sum(const Drainage *drainage, float *values) {
  return drainage_downstream(drainage, pass_on, &(AreaJob){.areas = values});
}

bool drainage_area(const Drainage *drainage, float *areas) {
  return drainage_for_rows(drainage, &own_areas, &(AreaJob){&drainage->grid, areas}) && drainage_sum(drainage, areas);
}
