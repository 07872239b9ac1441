#include "engine/algorithms/drainage/drainage.h"

#include "engine/algorithms/drainage/marks.h"

/* A band is a few milliseconds' work at most. Taller ones would leave less to the trunk, but more threads idle. */
enum { BAND_CELLS = 1 << 20, BAND_ROWS = 128 };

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

static bool cut_bands(Drainage *drainage) {
  const Grid *grid = &drainage->grid;
  int pairs = 1 + grid->rows / (2 * BAND_ROWS + BAND_ROWS / 4); /* Equal bands, in an even number. */
  int rows = int_min(1 + grid->rows / (2 * pairs), BAND_CELLS / grid->cols);
  int count = drainage->band_count = (grid->rows + rows - 1) / rows;
  int *lists = run_scratch(drainage->run, grid_count(grid) + (size_t)count * MARKS_SLACK, sizeof(int));
  if (!lists || !(drainage->bands = run_scratch(drainage->run, (size_t)count, sizeof(Band)))) return false;
  for (int i = 0; i < count; i++)
    drainage->bands[i] = (Band){{i * rows, int_min((i + 1) * rows, grid->rows)},
                                lists + grid_index(grid, 0, i * rows) + (ptrdiff_t)i * MARKS_SLACK};
  return true;
}

/* `receivers` has this many outlets before and after it, so that every cell has eight neighbors to look at. */
static size_t padding(const Grid *grid) { return (size_t)grid->cols + 1; }

bool drainage_start_around(Drainage *drainage, Run *run, const Grid *grid, float sea) {
  *drainage = (Drainage){run, *grid, sea};
  for (int across = 0; across < DRAINAGE_CODES; across += DRAINAGE_ACROSS_X) list_steps(drainage, across);
  uint8_t *padded = run_scratch(run, grid_count(grid) + 2 * padding(grid), 1);
  drainage->waiting = run_scratch(run, grid_count(grid), 1);
  if (!padded || !drainage->waiting) return false;
  drainage->receivers = padded + padding(grid);
  memset(padded, DRAINAGE_OUTLET, padding(grid));
  memset(drainage->receivers + grid_count(grid), DRAINAGE_OUTLET, padding(grid));
  return cut_bands(drainage);
}

bool drainage_start(Drainage *drainage, Run *run, const Grid *grid, float sea) {
  Grid bordered = *grid;
  bordered.wraps = false;
  return drainage_start_around(drainage, run, &bordered, sea);
}

void drainage_end(Drainage *drainage) {
  const void *blocks[] = {drainage->receivers - padding(&drainage->grid), drainage->waiting, drainage->bands[0].cells,
                          drainage->bands, drainage->trunk};
  for (int i = 0; i < COUNT_OF(blocks); i++) run_free_scratch(drainage->run, blocks[i]);
}

typedef struct WalkJob {
  const Drainage *drainage;
  DrainageVisit *visit;
  const void *job;
} WalkJob;

SCALAR_KERNEL(walk_bands, WalkJob) {
  const Band *band = drainage_band(job->drainage, span.begin);
  job->visit(job->drainage, job->job, band->cells, band->count);
}

static bool walk_trunk(const WalkJob *walk, bool upstream) {
  const Drainage *drainage = walk->drainage;
  for (int done = 0; done < drainage->trunk_count; done += DRAINAGE_TRUNK_CHUNK) {
    int count = int_min(DRAINAGE_TRUNK_CHUNK, drainage->trunk_count - done);
    walk->visit(drainage, walk->job, drainage->trunk + (upstream ? drainage->trunk_count - done - count : done), count);
    if (!run_progress(drainage->run, 1)) return false;
  }
  return true;
}

bool drainage_downstream(const Drainage *drainage, DrainageVisit *visit, const void *job) {
  WalkJob walk = {drainage, visit, job};
  return parallel_for(drainage->run, drainage->band_count, 1, &walk_bands, &walk) && walk_trunk(&walk, false);
}

bool drainage_upstream(const Drainage *drainage, DrainageVisit *visit, const void *job) {
  WalkJob walk = {drainage, visit, job};
  return walk_trunk(&walk, true) && parallel_for(drainage->run, drainage->band_count, 1, &walk_bands, &walk);
}

static void pass_on(const Drainage *drainage, const void *job, const int *cells, int count) {
  float *values = *(float *const *)job;
  KERNEL_UNROLLED for (ptrdiff_t i = 0; i < count; i++) {
    ptrdiff_t cell = cells[i];
    values[drainage_below(drainage, cell)] += values[cell];
  }
}

bool drainage_sum(const Drainage *drainage, float *values) { return drainage_downstream(drainage, pass_on, &values); }
