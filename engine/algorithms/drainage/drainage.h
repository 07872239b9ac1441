/* Where water goes: each cell hands it to one of its eight neighbors, its receiver, so the cells form trees.
 *
 * Trees are walked in parallel. The rows are cut into bands, and a cell whose water all comes from its own band, and
 * stays there for one more step, is local to it. The others, about a tenth, form the trunk, which one thread walks.
 * The cut depends on the grid alone, so sums come out the same on any number of threads. */
#pragma once

#include "engine/base/fmath.h"
#include "engine/map/wrap.h"

/* What `receivers` holds: a direction 0..7, whose opposite is 7 minus it, or one of these two. */
enum { DIRECTIONS = 8, DRAINAGE_OUTLET = 8, DRAINAGE_PIT = 9 };

/* A step across the seam of a grid that wraps adds one or both of these to its direction. See seam.h. */
enum { DRAINAGE_ACROSS_X = 16, DRAINAGE_ACROSS_Z = 32, DRAINAGE_CODES = 64 };

static const int direction_cols[DIRECTIONS] = {-1, 0, 1, -1, 1, -1, 0, 1};
static const int direction_rows[DIRECTIONS] = {-1, -1, -1, 0, 0, 1, 1, 1};

#define DRAINAGE_NO_SEA (-INFINITY)

/* The trunk is walked in pieces of this many cells, between which a stop takes effect. */
enum { DRAINAGE_TRUNK_CHUNK = 1 << 17 };

typedef struct Band {
  Span rows;
  int *cells; /* The local ones, each before its receiver. */
  int count;
  int roots; /* The number of its outlets and pits, which are in no list. */
} Band;

typedef struct Drainage {
  Run *run;
  Grid grid;
  float sea;                         /* Cells at or below it are outlets, and so is the border. */
  ptrdiff_t offsets[DRAINAGE_CODES]; /* From a cell's index to its receiver's; 0 where there is none. */
  float lengths[DRAINAGE_CODES];     /* Of that step, in world units. */
  uint8_t *receivers;
  uint8_t *waiting; /* While ordering: a cell's donors that are not yet listed. */
  Band *bands;
  int *trunk; /* Cells, each before its receiver. */
  int band_count, trunk_count, trunk_room;
} Drainage;

/* Takes its memory as scratch, which drainage_end frees early. */
bool drainage_start(Drainage *drainage, Run *run, const Grid *grid, float sea);

/* The same, but where the grid wraps, so does the water. It has no border then, and only the sea for outlets. */
bool drainage_start_around(Drainage *drainage, Run *run, const Grid *grid, float sea);
void drainage_end(Drainage *drainage);

/* How a cell picks among its lower neighbors. Each weighs its slope less `focus` times the steepest one. */
#define DRAINAGE_WANDERING 0.27f /* Most of them: the choice at which erosion favors no direction of the grid. */
#define DRAINAGE_DIRECT 0.72f    /* The steepest, or one of the two that the true direction lies between. */

/* Picks receivers at random. `runs` may be NULL. It gets the level distance over which the
 * ground's true slope would make the drop to the receiver, which is the same whichever was picked. */
bool drainage_route(Drainage *drainage, const float *heights, float focus, uint32_t seed, float *runs);

/* Orders the cells, as the walks below need whenever `receivers` changed. Unless `areas` is NULL, it gets the area
 * that drains through each cell, its own included. */
bool drainage_order(Drainage *drainage, float *areas);

/* Gets a list of cells that have a receiver: outlets and pits are not visited. It may touch each and its receiver. */
typedef void DrainageVisit(const Drainage *drainage, const void *job, const int *cells, int count);

/* Visits every cell before its receiver; `visit` must go through its list from first to last. */
bool drainage_downstream(const Drainage *drainage, DrainageVisit *visit, const void *job);

/* Visits every cell after its receiver; `visit` must go through its list from last to first. */
bool drainage_upstream(const Drainage *drainage, DrainageVisit *visit, const void *job);

/* Adds to each cell's value those of all cells that drain through it. */
bool drainage_sum(const Drainage *drainage, float *values);

/* The band that is taken in a turn. Loops over rows end in the south, so on a large grid bands begin there, with what
 * is still in the cache. On a small one each thread keeps to the rows that its own core has. */
static inline Band *drainage_band(const Drainage *drainage, int turn) {
  return &drainage->bands[drainage->band_count > 4 ? drainage->band_count - 1 - turn : turn];
}

/* A cell's receiver, or the cell itself if it has none. The second is for code that keeps its cells as int. */
static inline ptrdiff_t drainage_below(const Drainage *drainage, ptrdiff_t cell) {
  return cell + drainage->offsets[drainage->receivers[cell]];
}
static inline int drainage_receiver(const Drainage *drainage, int cell) { return (int)drainage_below(drainage, cell); }

/* Most of erosion's steps are on coarse grids, which the usual grain would leave to one thread. */
static inline int drainage_row_grain(const Grid *grid) {
  return int_min(kernel_row_grain(grid->cols), 1 + grid->rows / 8);
}

/* Runs a kernel whose spans are rows of the grid. */
static inline bool drainage_for_rows(const Drainage *drainage, const Kernel *kernel, const void *job) {
  return parallel_for(drainage->run, drainage->grid.rows, drainage_row_grain(&drainage->grid), kernel, job);
}

/* Loops over the indices of the cells in a span of rows. The body may write only to arrays at that index. */
#define FOR_CELLS(cell, grid, span)                                                                                    \
  KERNEL_INDEPENDENT for (ptrdiff_t cell = (ptrdiff_t)grid_index(grid, 0, (span).begin),                               \
                          end_ = (ptrdiff_t)grid_index(grid, 0, (span).end);                                           \
                          cell < end_; cell++)

/* The cells of a span of rows whose eight neighbors are all within the array. That includes most of the west and east
 * border, whose "neighbors" wrap around: putting those right afterward costs less than a scalar tail on every row. */
static inline ptrdiff_t inner_begin(const Grid *grid, Span span) {
  return int_max(span.begin * grid->cols, grid->cols + 1);
}
static inline ptrdiff_t inner_end(const Grid *grid, Span span) {
  return int_min(span.end * grid->cols, (grid->rows - 1) * grid->cols - 1);
}

#define FOR_INNER_CELLS(cell, grid, span)                                                                              \
  KERNEL_INDEPENDENT for (ptrdiff_t cell = inner_begin(grid, span), end_ = inner_end(grid, span); cell < end_; cell++)

/* Loops over the columns of one row that are on the border. */
#define FOR_BORDER_COLS(col, grid, row)                                                                                \
  for (int col = 0; col < (grid)->cols; col += (row) == 0 || (row) == (grid)->rows - 1 ? 1 : (grid)->cols - 1)

/* Unrolled, so that the loop over cells around it vectorizes. */
#define FOR_DIRECTIONS(direction) _Pragma("GCC unroll 8") for (int direction = 0; direction < DIRECTIONS; direction++)
