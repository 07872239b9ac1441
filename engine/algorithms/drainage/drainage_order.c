/* Listing each cell before its receiver. Sums round by this order, so it is part of the land and must not change. */
#include "engine/algorithms/drainage/marks.h"
#include "engine/algorithms/drainage/seam.h"

enum { BLOCK_COLS = 192, GROUP = 4 };

/* Added to a cell's count in `waiting`, which then does not come down to 0: while it hands its water to another band,
 * or because it has no receiver. A cell without donors is a MARK. */
enum { CROSSING = 16, ROOT = 32 };

/* Indices wrap from one row's end to the next one's start, harmlessly: no plain direction leads off the grid. */
KERNEL_INLINE void count_donors(const Drainage *drainage, ptrdiff_t first, ptrdiff_t end) {
  uint8_t *waiting = drainage->waiting;
  const uint8_t *receivers = drainage->receivers, *donors[DIRECTIONS];
  FOR_DIRECTIONS(direction) donors[direction] = receivers - drainage->offsets[direction];
  KERNEL_INDEPENDENT for (ptrdiff_t cell = first; cell < end; cell++) {
    uint8_t count = receivers[cell] & DRAINAGE_OUTLET ? ROOT : 0;
    FOR_DIRECTIONS(direction) count = (uint8_t)(count + (donors[direction][cell] == (uint8_t)direction));
    waiting[cell] = count;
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

/* Returns the number of roots. */
KERNEL_INLINE int mark_leaves(uint8_t *waiting, ptrdiff_t first, ptrdiff_t end) {
  int roots = 0;
  for (ptrdiff_t cell = first; cell < end; cell++) {
    roots += waiting[cell] >= ROOT;
    waiting[cell] = waiting[cell] == 0 ? MARK : waiting[cell];
  }
  return roots;
}

typedef struct Ordering {
  Drainage *drainage;
  const uint8_t *receivers;
  uint8_t *waiting;
  float *areas; /* May be NULL. */
} Ordering;

/* A list of cells in the making. Those before `next` have been struck off their receivers' counts. */
typedef struct Queue {
  int *next, *end;
} Queue;

/* Strikes `count` listed cells off their receivers' counts, and lists each receiver whose last donor that was. Returns
 * the list's new end. There is no branch, which would be unpredictable: the next place is always written, and sometimes
 * kept. Listing comes last, as a processor reads no count before it knows where all earlier stores go. */
KERNEL_INLINE int *strike_off(const Ordering *ordering, const int *cells, int count, int *end) {
  ptrdiff_t below[GROUP];
  bool ready[GROUP];
  for (int i = 0; i < count; i++) {
    ptrdiff_t cell = cells[i];
    below[i] = cell + ordering->drainage->offsets[ordering->receivers[cell]];
    if (ordering->areas) ordering->areas[below[i]] += ordering->areas[cell];
    ready[i] = --ordering->waiting[below[i]] == 0;
  }
  for (int i = 0; i < count; i++) {
    *end = (int)below[i];
    end += ready[i];
  }
  return end;
}

/* Strikes off the listed cells from `next` on, and those that this adds, until the list ends or `next` passes `limit`.
 */
KERNEL_INLINE void follow_with(Ordering ordering, Queue *queue, const int *limit) {
  int *next = queue->next, *end = queue->end;
  for (; end - next >= GROUP && next < limit; next += GROUP) end = strike_off(&ordering, next, GROUP, end);
  for (; next < end && next < limit; next++) end = strike_off(&ordering, next, 1, end);
  *queue = (Queue){next, end};
}

static void follow(const Ordering *ordering, Queue *queue, const int *limit) {
  if (ordering->areas) follow_with(*ordering, queue, limit);
  else follow_with((Ordering){ordering->drainage, ordering->receivers, ordering->waiting, NULL}, queue, limit);
}

/* Counts the donors of a band's cells. */
KERNEL_INLINE void count_band(const Drainage *drainage, Band *band) {
  int cols = drainage->grid.cols, first = band->rows.begin * cols, last = band->rows.end * cols - 1;
  count_donors(drainage, first, last + 1);
  for (int col = 0; col < cols; col++) {
    if (drainage_receiver(drainage, first + col) < first) drainage->waiting[first + col] += CROSSING;
    if (drainage_receiver(drainage, last - col) > last) drainage->waiting[last - col] += CROSSING;
  }
  for (int row = band->rows.begin; row < band->rows.end; row++) count_seam(drainage, row);
  band->roots = mark_leaves(drainage->waiting, first, last + 1);
}

/* Block by block, so that this and every later walk stay within the cache on a map of any width. */
KERNEL(order_bands, Ordering) {
  const Grid *grid = &job->drainage->grid;
  Band *band = drainage_band(job->drainage, span.begin);
  count_band(job->drainage, band);
  float *areas = job->areas, area = (float)(grid_spacing_x(grid) * grid_spacing_z(grid));
  if (areas)
    FOR_CELLS(cell, grid, band->rows) areas[cell] = area;
  Queue queue = {band->cells, band->cells};
  for (int west = 0; west < grid->cols; west += BLOCK_COLS) {
    int width = int_min(BLOCK_COLS, grid->cols - west);
    for (int row = band->rows.begin; row < band->rows.end; row++)
      queue.end = marks_list(job->waiting, row * grid->cols + west, row * grid->cols + west + width, queue.end);
    follow(job, &queue, band->cells + grid_index(grid, 0, band->rows.end - band->rows.begin));
  }
  band->count = (int)(queue.end - band->cells);
}

static void list_if_crossing(const Ordering *ordering, Queue *trunk, int cell) {
  if (ordering->waiting[cell] / CROSSING != 1) return;
  ordering->waiting[cell] -= CROSSING;
  if (ordering->waiting[cell] == 0) *trunk->end++ = cell;
}

static bool follow_trunk(const Ordering *ordering, Queue *trunk) {
  const Drainage *drainage = ordering->drainage;
  while (trunk->next < trunk->end) {
    int room = (int)(drainage->trunk + drainage->trunk_room - trunk->next);
    follow(ordering, trunk, trunk->next + int_min(room, DRAINAGE_TRUNK_CHUNK));
    if (!run_progress(drainage->run, 1)) return false;
  }
  return true;
}

/* The trunk starts at the crossing cells on both sides of each cut between bands, and of the seam. */
static bool order_trunk(const Ordering *ordering) {
  Drainage *drainage = ordering->drainage;
  const Grid *grid = &drainage->grid;
  Queue trunk = {drainage->trunk, drainage->trunk};
  for (int band = 1; band < drainage->band_count; band++) {
    int cut = drainage->bands[band].rows.begin * grid->cols;
    for (int cell = cut - grid->cols; cell < cut + grid->cols; cell++) list_if_crossing(ordering, &trunk, cell);
    if (!follow_trunk(ordering, &trunk)) return false;
  }
  for (int row = 0; row < grid->rows; row++)
    FOR_SEAM_COLS(col, grid, row) list_if_crossing(ordering, &trunk, (int)grid_index(grid, col, row));
  if (!follow_trunk(ordering, &trunk)) return false;
  drainage->trunk_count = (int)(trunk.end - drainage->trunk);
  return true;
}

bool drainage_order(Drainage *drainage, float *areas) {
  Ordering ordering = {drainage, drainage->receivers, drainage->waiting, areas};
  Run *run = drainage->run;
  if (!parallel_for(run, drainage->band_count, 1, &order_bands, &ordering)) return false;
  int total = (int)grid_count(&drainage->grid);
  for (int band = 0; band < drainage->band_count; band++)
    total -= drainage->bands[band].count + drainage->bands[band].roots;
  if (total >= drainage->trunk_room) {
    run_free_scratch(run, drainage->trunk);
    drainage->trunk_room = total + total / 4 + 1;
    if (!(drainage->trunk = run_scratch(run, (size_t)drainage->trunk_room, sizeof(int)))) return false;
  }
  return order_trunk(&ordering);
}
