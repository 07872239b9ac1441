/* Sums the octaves of a tile of noise. Positions stay in double until they are split into a cell and an offset within
 * it, so a value depends on neither the grid nor the distance from the origin. */
#include "engine/algorithms/noise/noise_kinds.h"
#include "engine/map/wrap.h"

/* Noise that is not tileable repeats after this many cells. */
#define LONGEST_PERIOD 0x1p30

/* How one direction of the map lies on an octave's lattice. */
typedef struct Axis {
  double cells_per_unit, shift;
  int period;
} Axis;

/* A tileable lattice is stretched to a whole number of cells, which must be a multiple of `multiple`. One cell alone
 * would be flat. */
static Axis make_axis(const Noise *noise, double extent, double cell, int multiple, double shift) {
  if (!noise->tileable) return (Axis){1 / cell, shift, (int)LONGEST_PERIOD};
  double cells = fmin(fmax(floor(extent / cell / multiple + 0.5) * multiple, 2), LONGEST_PERIOD);
  return (Axis){cells, shift, (int)cells};
}

/* Tileable noise measures in shares of the map, and its last sample is the first over again. */
static double share_of_map(int sample, int period) { return (double)wrap_index(sample, period) / period; }

typedef struct LatticePlace {
  int cell; /* 0..period-1 */
  float offset;
} LatticePlace;

KERNEL_INLINE LatticePlace locate(const Axis *axis, double coordinate) {
  double position = coordinate * axis->cells_per_unit + axis->shift, cell = floor(position), period = axis->period;
  return (LatticePlace){(int)(cell - period * floor((cell + 0.5) * (1 / period))), (float)(position - cell)};
}

KERNEL_INLINE int next_cell(const Axis *axis, int cell) { return cell + 1 == axis->period ? 0 : cell + 1; }
KERNEL_INLINE int previous_cell(const Axis *axis, int cell) { return (cell == 0 ? axis->period : cell) - 1; }

KERNEL_INLINE void locate_columns(const Axis *axis, uint32_t seed, const double *coordinates,
                                  Columns *restrict columns) {
  for (int i = 0; i < STRIP; i++) {
    LatticePlace place = locate(axis, coordinates[i]);
    columns->offset[i] = place.offset;
    columns->points[0][i] = random_column(seed, (uint32_t)previous_cell(axis, place.cell));
    columns->points[1][i] = random_column(seed, (uint32_t)place.cell);
    columns->points[2][i] = random_column(seed, (uint32_t)next_cell(axis, place.cell));
    columns->points[3][i] = random_column(seed, (uint32_t)next_cell(axis, next_cell(axis, place.cell)));
  }
}

typedef struct Octave {
  const Noise *noise;
  Axis x, z;
  uint32_t seed;
  float weight; /* The weights of all octaves sum to 1. */
  bool first;
  const double *columns, *rows; /* The coordinates of the tile's samples. */
  NoiseTile *sum, *crest;
} Octave;

/* The terms of the lattice rows around the current row of samples. */
typedef struct Window {
  Terms store[MAX_LATTICE_ROWS];
  const Terms *rows[MAX_LATTICE_ROWS];
  int cell; /* -1 at first. */
  int oldest;
} Window;

KERNEL_INLINE void move_window(const Octave *octave, const Columns *columns, Window *window, int cell) {
  NoiseKind kind = octave->noise->kind;
  int count = kind == NOISE_VALUE ? 4 : kind == NOISE_SIMPLEX ? 2 : 3;
  int moved = cell - window->cell + (cell < window->cell ? octave->z.period : 0);
  int kept = window->cell >= 0 ? int_max(count - moved, 0) : 0;
  int row = count > 2 ? previous_cell(&octave->z, cell) : cell;
  for (int i = 0; i < count; i++, row = next_cell(&octave->z, row)) {
    if (i < kept) {
      window->rows[i] = window->rows[i + moved];
      continue;
    }
    Terms *terms = &window->store[window->oldest];
    window->oldest = (window->oldest + 1) % count;
    window->rows[i] = terms;
    switch (kind) {
    case NOISE_PERLIN: perlin_terms(columns, (uint32_t)row, terms); break;
    case NOISE_SIMPLEX: simplex_terms(columns, (uint32_t)row, terms); break;
    case NOISE_VALUE: value_terms(columns, (uint32_t)row, terms); break;
    case NOISE_CELLULAR: cellular_terms(columns, (uint32_t)row, terms); break;
    }
  }
  window->cell = cell;
}

/* The rows of a tile on one octave's lattice. */
typedef struct Rows {
  int cell[NOISE_TILE_ROWS];
  float offset[NOISE_TILE_ROWS];
  PerlinRows perlin;
} Rows;

KERNEL_INLINE void locate_rows(const Axis *axis, const double *coordinates, Rows *restrict rows) {
  for (int i = 0; i < NOISE_TILE_ROWS; i++) {
    LatticePlace place = locate(axis, coordinates[i]);
    rows->cell[i] = place.cell;
    rows->offset[i] = place.offset;
  }
}

/* sum += weight * noise */
KERNEL_INLINE void add_row(NoiseKind kind, Around rows, const Rows *places, int row, float weight,
                           float *restrict sum) {
  float z = places->offset[row];
  switch (kind) {
  case NOISE_PERLIN:
    for (int i = 0; i < STRIP; i++) sum[i] += weight * perlin_at(rows, i, &places->perlin, row);
    break;
  case NOISE_SIMPLEX:
    for (int i = 0; i < STRIP; i++) sum[i] += weight * simplex_at(rows, i, z);
    break;
  case NOISE_VALUE:
    for (int i = 0; i < STRIP; i++) sum[i] += weight * value_at(rows, i, z);
    break;
  case NOISE_CELLULAR:
    for (int i = 0; i < STRIP; i++) sum[i] += weight * cellular_at(rows, i, z);
    break;
  }
}

/* The fractals other than fBm. Ridged and hybrid are after Musgrave: detail gathers on crests and on high ground, and
 * valleys stay smooth. This leaves `signal` at 0 for the next row. */
KERNEL_INLINE void fold_row(const Octave *octave, float *restrict signal, float *restrict sum, float *restrict crest) {
  float weight = octave->weight, least = octave->first ? 1 : 0.15f;
  if (octave->noise->fractal == NOISE_BILLOW)
    for (int i = 0; i < STRIP; i++) sum[i] += weight * (2 * fabsf(signal[i]) - 1);
  else if (octave->noise->fractal == NOISE_HYBRID)
    for (int i = 0; i < STRIP; i++)
      sum[i] += weight * signal[i] * fmath_mix(least, 1, fmath_smoothstep(0.5f + 2 * sum[i]));
  else
    for (int i = 0; i < STRIP; i++) {
      float ridge = (1 - fabsf(signal[i])) * (1 - fabsf(signal[i])) * crest[i];
      sum[i] += weight * (2 * ridge - 1);
      crest[i] = fmath_min(1.5f * ridge, 1);
    }
  for (int i = 0; i < STRIP; i++) signal[i] = 0;
}

KERNEL(add_octave, Octave) {
  const Octave octave = *job;
  bool plain = octave.noise->fractal == NOISE_FBM;
  Columns columns;
  Window window;
  _Alignas(64) float signal[STRIP] = {0};
  Rows rows;
  float weight = plain ? octave.weight : 1;
  locate_columns(&octave.x, octave.seed, octave.columns, &columns);
  locate_rows(&octave.z, octave.rows, &rows);
  if (octave.noise->kind == NOISE_PERLIN) {
    perlin_columns(&columns);
    perlin_rows(rows.offset, &rows.perlin);
  }
  window.cell = -1;
  window.oldest = 0;
  for (int i = 0; i < span.end - span.begin; i++) {
    float *sum = octave.sum->values[i];
    if (i == 0 || rows.cell[i] != window.cell) move_window(&octave, &columns, &window, rows.cell[i]);
    add_row(octave.noise->kind, window.rows, &rows, i, weight, plain ? sum : signal);
    if (!plain) fold_row(&octave, signal, sum, octave.crest->values[i]);
  }
}

/* Each octave's lattice is shifted at random, or the points where all are 0 would line up. */
static void place_octave(Octave *octave, const Grid *grid, int index, double cell) {
  const Noise *noise = octave->noise;
  Random random = {random_derive(noise->seed, (uint64_t)index)};
  bool triangles = noise->kind == NOISE_SIMPLEX;
  octave->seed = (uint32_t)random_bits(&random);
  double extent_x = grid->extent_x - 2 * grid->margin * grid_spacing_x(grid);
  double extent_z = grid->extent_z - 2 * grid->margin * grid_spacing_z(grid);
  octave->x = make_axis(noise, extent_x, cell, 1, random_uniform(&random));
  octave->z = make_axis(noise, extent_z, triangles ? cell * SIMPLEX_ROW_HEIGHT : cell, triangles ? 2 : 1,
                        random_uniform(&random));
  octave->first = index == 0;
}

KERNEL(scale_sum, Octave) {
  float amplitude = (float)job->noise->amplitude;
  for (int row = 0; row < span.end - span.begin; row++)
    for (int i = 0; i < STRIP; i++) job->sum->values[row][i] = amplitude * fmath_clamp(job->sum->values[row][i], -1, 1);
}

void noise_tile(const Run *run, const Noise *given, const Grid *grid, int first_col, Span span, NoiseTile *tile) {
  Noise fitted = *given, *noise = &fitted;
  noise->tileable |= grid->wraps;
  NoiseTile crest;
  double columns[STRIP], rows[NOISE_TILE_ROWS];
  for (int i = 0; i < STRIP; i++)
    columns[i] =
        noise->tileable ? share_of_map(first_col + i - grid->margin, wrap_cols(grid)) : grid_x(grid, first_col + i);
  for (int i = 0; i < NOISE_TILE_ROWS; i++)
    rows[i] =
        noise->tileable ? share_of_map(span.begin + i - grid->margin, wrap_rows(grid)) : grid_z(grid, span.begin + i);
  Octave octave = {noise, .columns = columns, .rows = rows, .sum = tile, .crest = &crest};
  memset(tile, 0, (size_t)(span.end - span.begin) * sizeof tile->values[0]);
  for (int row = 0; noise->fractal == NOISE_RIDGED && row < span.end - span.begin; row++)
    for (int i = 0; i < STRIP; i++) crest.values[row][i] = 1;
  double total = 0, weight = 1, cell = noise->wavelength * cell_shares[noise->kind];
  for (int i = 0; i < noise->octaves; i++) total = total * noise->gain + 1;
  for (int i = 0; i < noise->octaves && !run_stopped(run); i++) {
    place_octave(&octave, grid, i, cell);
    octave.weight = (float)(weight / total);
    kernel_call(run, &add_octave, &octave, span);
    weight *= noise->gain;
    cell /= noise->lacunarity;
  }
  kernel_call(run, &scale_sum, &octave, span);
}
