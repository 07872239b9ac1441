#include "engine/operations/geology/fine/sheet.h"

enum { TAPS_REACH = 3 };

static int64_t aligned_below(double position) { return (int64_t)floor(position / SHEET_ALIGN) * SHEET_ALIGN; }

static Sheet window_on(const Grid *grid, Lattice x, Lattice z, int pad) {
  Sheet sheet = {.x = x, .z = z, .spacing = fmax(x.step, z.step)};
  sheet.west = aligned_below(grid_x(grid, 0) / x.step - pad);
  sheet.north = aligned_below(grid_z(grid, 0) / z.step - pad);
  sheet.cols = (int)(aligned_below(grid_x(grid, grid->cols - 1) / x.step + pad + SHEET_ALIGN) - sheet.west);
  sheet.rows = (int)(aligned_below(grid_z(grid, grid->rows - 1) / z.step + pad + SHEET_ALIGN) - sheet.north);
  return sheet;
}

static Lattice lattice_along(const Grid *grid, double extent, double spacing) {
  if (!grid->wraps) return (Lattice){spacing};
  int period = SHEET_ALIGN * (int)fmax(round(extent / spacing / SHEET_ALIGN), 1);
  return (Lattice){extent / period, period};
}

Sheet sheet_over(const Grid *grid, double spacing, int pad) {
  return window_on(grid, lattice_along(grid, grid->extent_x, spacing), lattice_along(grid, grid->extent_z, spacing),
                   pad);
}

Sheet sheet_halved(const Grid *grid, const Sheet *coarse, int pad) {
  Lattice x = {coarse->x.step / 2, coarse->x.period * 2}, z = {coarse->z.step / 2, coarse->z.period * 2};
  return window_on(grid, x, z, pad);
}

static void narrow_axis(int64_t *first, int *count, int64_t wanted_first, int wanted_count) {
  int64_t end = *first + *count, wanted_end = wanted_first + wanted_count;
  if (wanted_first > *first) *first = wanted_first;
  *count = (int)((wanted_end < end ? wanted_end : end) - *first);
}

void sheet_narrow(Sheet *sheet, const Grid *grid, int pad) {
  Sheet wanted = window_on(grid, sheet->x, sheet->z, pad);
  narrow_axis(&sheet->west, &sheet->cols, wanted.west, wanted.cols);
  narrow_axis(&sheet->north, &sheet->rows, wanted.north, wanted.rows);
}

float *sheet_plane(Run *run, const Sheet *sheet) { return run_scratch(run, sheet_count(sheet), sizeof(float)); }

void sheet_fill_rim(const Sheet *sheet, float *plane) {
  int last_col = sheet->cols - 1 - SHEET_RIM, last_row = sheet->rows - 1 - SHEET_RIM;
  size_t row_bytes = (size_t)sheet->cols * sizeof(float);
  for (int row = SHEET_RIM; row <= last_row; row++) {
    float *line = plane + sheet_index(sheet, 0, row);
    for (int out = 1; out <= SHEET_RIM; out++) {
      line[SHEET_RIM - out] = line[SHEET_RIM];
      line[last_col + out] = line[last_col];
    }
  }
  for (int out = 1; out <= SHEET_RIM; out++) {
    memcpy(plane + sheet_index(sheet, 0, SHEET_RIM - out), plane + sheet_index(sheet, 0, SHEET_RIM), row_bytes);
    memcpy(plane + sheet_index(sheet, 0, last_row + out), plane + sheet_index(sheet, 0, last_row), row_bytes);
  }
}

void sheet_repeat(const Sheet *sheet, float *plane) {
  int cols = sheet->x.period, rows = sheet->z.period, west = (sheet->cols - cols) / 2, north = (sheet->rows - rows) / 2;
  if (!plane || cols == 0) return;
  for (int row = north; row < north + rows; row++) {
    float *line = plane + sheet_index(sheet, 0, row);
    for (int col = west - 1; col >= 0; col--) line[col] = line[col + cols];
    for (int col = west + cols; col < sheet->cols; col++) line[col] = line[col - cols];
  }
  for (int row = 0; row < sheet->rows; row++) {
    const float *twin = plane + sheet_index(sheet, 0, north + wrap_index(row - north, rows));
    if (row < north || row >= north + rows)
      memcpy(plane + sheet_index(sheet, 0, row), twin, (size_t)sheet->cols * sizeof(float));
  }
}

bool sheet_pass(Run *run, const Sheet *sheet, const Kernel *kernel, const void *job, float *written) {
  if (!parallel_for(run, sheet->rows, SHEET_BAND, kernel, job)) return false;
  sheet_fill_rim(sheet, written);
  return true;
}

static void swap_planes(float **a, float **b) {
  float *first = *a;
  *a = *b;
  *b = first;
}

bool sheet_reshape(Run *run, Sheet *sheet, const Kernel *kernel, const void *job) {
  if (!sheet_pass(run, sheet, kernel, job, sheet->spare)) return false;
  swap_planes(&sheet->heights, &sheet->spare);
  return true;
}

typedef struct PlaneJob {
  const Sheet *sheet;
  const float *from;
  uint32_t seed;
} PlaneJob;

KERNEL(blur_rows, PlaneJob) {
  const Sheet sheet = *job->sheet;
  const float *from = job->from;
  SHEET_EACH(&sheet, span, i) sheet.spare[i] = blurred_at(from + i, sheet.cols);
}

bool sheet_blur(Run *run, Sheet *sheet, float **plane, int times) {
  for (int i = 0; i < times; i++) {
    if (!sheet_pass(run, sheet, &blur_rows, &(PlaneJob){sheet, *plane}, sheet->spare)) return false;
    swap_planes(plane, &sheet->spare);
  }
  return true;
}

KERNEL(noise_rows, PlaneJob) {
  const Sheet sheet = *job->sheet;
  const float to_variance_one = 3.4641f;
  uint32_t seed = job->seed;
  for (int row = span.begin; row < span.end; row++) {
    float *restrict line = sheet.work + sheet_index(&sheet, 0, row);
    uint32_t west = lattice_key(sheet.x, sheet.west), north = lattice_key(sheet.z, sheet.north + row);
    for (int begin = 0, end; begin < sheet.cols; begin = end, west = 0) { /* A period at a time. */
      end = sheet.x.period ? int_min(begin + sheet.x.period - (int)west, sheet.cols) : sheet.cols;
      for (int col = begin; col < end; col++)
        line[col] = (random_unit(random_at(seed, west + (uint32_t)(col - begin), north)) - 0.5f) * to_variance_one;
    }
  }
}

bool sheet_noise(Run *run, const Sheet *sheet, Draw draw) {
  PlaneJob job = {sheet, .seed = chance_seed(sheet->seed, (int)draw)};
  return parallel_for(run, sheet->rows, SHEET_BAND, &noise_rows, &job);
}

typedef struct EnlargeJob {
  const Sheet *coarse, *sheet;
  const float *from;
  float *to, *lines; /* `lines` has a coarse row for each worker. */
  float gain;
} EnlargeJob;

/* Halfway from at[0] to at[step], by six taps that keep more of the finest waves than a cubic does. */
KERNEL_INLINE float halfway(const float *at, ptrdiff_t step) {
  float inner = at[0] + at[step], middle = at[-step] + at[2 * step], outer = at[-2 * step] + at[3 * step];
  return 0.5f * inner + (31.f / 256) * (inner - middle) - (5.f / 256) * (inner - outer);
}

KERNEL(enlarge_rows, EnlargeJob) {
  const Sheet *coarse = job->coarse, *sheet = job->sheet;
  int west = (int)(sheet->west / 2 - coarse->west), north = (int)(sheet->north / 2 - coarse->north);
  ptrdiff_t half = sheet->cols / 2, down = coarse->cols;
  float *between = job->lines + span.worker * down + TAPS_REACH, gain = job->gain;
  for (int row = span.begin; row < span.end; row++) {
    const float *line = job->from + sheet_index(coarse, west, north + row / 2);
    if (row % 2) {
      KERNEL_INDEPENDENT
      for (ptrdiff_t col = -TAPS_REACH; col < half + TAPS_REACH; col++) between[col] = halfway(line + col, down);
      line = between;
    }
    float *to = job->to + sheet_index(sheet, 0, row);
    KERNEL_INDEPENDENT
    for (ptrdiff_t col = 0; col < half; col++) {
      to[2 * col] = gain * line[col];
      to[2 * col + 1] = gain * halfway(line + col, 1);
    }
  }
}

bool sheet_enlarge(Run *run, const Sheet *coarse, const Sheet *sheet, float gain, float **plane) {
  EnlargeJob job = {coarse, sheet, *plane, sheet_plane(run, sheet), .gain = gain};
  job.lines = job.to ? run_scratch(run, (size_t)run_threads(run) * (size_t)coarse->cols, sizeof(float)) : NULL;
  if (!job.lines || !parallel_for(run, sheet->rows, SHEET_BAND, &enlarge_rows, &job)) return false;
  run_free_scratch(run, job.lines);
  run_free_scratch(run, *plane);
  *plane = job.to;
  return true;
}
