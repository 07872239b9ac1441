#include "engine/algorithms/geometry/line_field.h"

#include "engine/base/fmath.h"

enum { TILE_COLS = 32, TILE_ROWS = 8, TILE = TILE_COLS * TILE_ROWS };
enum { LEAST_REACH = 4 }; /* In spacings, so that a line narrower than a cell is not missed. */
#define SOFTENING 1.5     /* In a station's lengths. It blurs the stations into a line. */

typedef struct FieldJob {
  const Run *run;
  const Stations *stations;
  double reach, unit; /* Lengths are summed in that unit, so that their sixth powers stay within a float. */
  const Grid *grid;
  LineField field;
} FieldJob;

typedef struct FieldSums {
  float x[TILE], z[TILE]; /* From the tile's first sample. */
  float weights[TILE], squares[TILE], widths[TILE], values[STATION_VALUES][TILE];
} FieldSums;

static double reach_of(const FieldJob *job, const Station *station) {
  return fmax(job->reach * station->width, LEAST_REACH * fmax(job->unit, station->length));
}

/* Beside a straight line, the weighted mean of the softened squares of the distances is 4/3 of the least. */
KERNEL_INLINE void add_station(const FieldJob *job, const Station *station, double west, double north,
                               FieldSums *restrict sums) {
  double unit = job->unit, soft = SOFTENING * fmax(station->length, station->width / STATIONS_PER_WIDTH) / unit;
  double reach = reach_of(job, station) / unit;
  float x = (float)((station->x - west) / unit), z = (float)((station->z - north) / unit);
  float softening = (float)fmax(soft * soft, 1e-4), per_reach = (float)(1 / (reach * reach));
  float length = (float)(station->length / unit), width = (float)station->width;
  float first = station->values[0], second = station->values[1];
  for (int i = 0; i < TILE; i++) {
    float square = (sums->x[i] - x) * (sums->x[i] - x) + (sums->z[i] - z) * (sums->z[i] - z);
    float window = fmath_max(1 - square * per_reach, 0), softened = square + softening;
    float weight = length * window * window / (softened * softened * softened);
    sums->weights[i] += weight;
    sums->squares[i] += weight * (0.75f * softened - softening);
    sums->widths[i] += weight * width;
    sums->values[0][i] += weight * first;
    sums->values[1][i] += weight * second;
  }
}

KERNEL_INLINE void store_row(const FieldJob *job, const FieldSums *sums, int first, int count, size_t at) {
  for (int i = first; i < first + count; i++, at++) {
    bool reached = sums->weights[i] > 1e-30f;
    float share = reached ? 1 / sums->weights[i] : 0;
    job->field.distances[at] =
        reached ? (float)job->unit * sqrtf(fmath_max(sums->squares[i] * share, 0)) : LINE_FIELD_FAR;
    job->field.widths[at] = reached ? sums->widths[i] * share : 1;
    for (int value = 0; value < STATION_VALUES; value++) job->field.values[value][at] = sums->values[value][i] * share;
  }
}

KERNEL_INLINE void fill_tile(const FieldJob *job, int col, Span rows, FieldSums *sums) {
  const Grid *grid = job->grid;
  double west = grid_x(grid, col), east = grid_x(grid, col + TILE_COLS - 1);
  double north = grid_z(grid, rows.begin), south = grid_z(grid, rows.end - 1);
  memset(sums->weights, 0, sizeof *sums - offsetof(FieldSums, weights));
  for (const Station *each = job->stations->items; each < job->stations->items + job->stations->count; each++) {
    double reach = reach_of(job, each);
    if (each->z + reach > north && each->z - reach < south && each->x + reach > west && each->x - reach < east)
      add_station(job, each, west, north, sums);
  }
  for (int row = rows.begin; row < rows.end; row++)
    store_row(job, sums, (row - rows.begin) * TILE_COLS, int_min(TILE_COLS, grid->cols - col),
              grid_index(grid, col, row));
}

KERNEL(field_rows, FieldJob) {
  FieldSums sums;
  for (int i = 0; i < TILE; i++) {
    int col = i % TILE_COLS, row = i / TILE_COLS;
    sums.x[i] = (float)(col * grid_spacing_x(job->grid) / job->unit);
    sums.z[i] = (float)(row * grid_spacing_z(job->grid) / job->unit);
  }
  for (int col = 0; col < job->grid->cols && !run_stopped(job->run); col += TILE_COLS) fill_tile(job, col, span, &sums);
}

bool line_field_create(Run *run, const Stations *stations, double reach, const Grid *grid, LineField *field) {
  float **arrays[] = {&field->distances, &field->widths, &field->values[0], &field->values[1]};
  for (int i = 0; i < COUNT_OF(arrays); i++) {
    *arrays[i] = run_scratch(run, grid_count(grid), sizeof(float));
    if (!*arrays[i]) return false;
  }
  FieldJob job = {run, stations, reach, grid_spacing(grid), grid, *field};
  return parallel_for(run, grid->rows, TILE_ROWS, &field_rows, &job);
}

void line_field_free(Run *run, const LineField *field) {
  const float *arrays[] = {field->distances, field->widths, field->values[0], field->values[1]};
  for (int i = 0; i < COUNT_OF(arrays); i++) run_free_scratch(run, arrays[i]);
}
