#include "engine/operations/geology/ice/range_fit.h"

/* In meters. A map outside these bounds is a scale model of a range within them. */
#define LEAST_EXTENT 12000.0
#define MOST_EXTENT 51200.0
#define LEAST_RELIEF 1800.0
#define MOST_RELIEF 3400.0

#define MOST_CELL 50.0
#define LEAST_SLOPE 0.4 /* The mean. Gentler land has few valleys for its size, and is carved as a smaller range. */

double range_fit_mean(const RangeFit *fit, const float *values) {
  double sum = 0;
  int count = 0;
  for (int cell = 0; cell < fit->model.count; cell++) {
    sum += fit->heights[cell] > 0 ? values[cell] : 0;
    count += fit->heights[cell] > 0;
  }
  return sum / int_max(count, 1);
}

static bool read_land(Run *run, const Map *land, double extent, uint64_t seed, RangeFit *fit) {
  int side = int_max(MAQUETTE_SIDE, 1 + 2 * (int)ceil(extent / MOST_CELL / 2));
  fit->model = maquette_over(run, &land->grid, side, extent, seed);
  fit->heights = maquette_read(&fit->model, land, fit->datum);
  return fit->heights != NULL;
}

bool range_fit(Run *run, const Map *land, double base, uint64_t seed, RangeFit *fit) {
  double relief = land->high - base, extent = grid_extent(&land->grid);
  double summit = fmin(fmax(relief * fmax(LEAST_EXTENT / extent, 1), LEAST_RELIEF), MOST_RELIEF);
  *fit = (RangeFit){.datum = {base, relief / summit}, .summit = (float)summit};
  if (!read_land(run, land, LEAST_EXTENT, seed, fit)) return false;
  if (extent <= LEAST_EXTENT) return true;
  const float *slopes = maquette_slopes(&fit->model, fit->heights);
  if (!slopes) return false;
  double widest = fmin(LEAST_EXTENT * range_fit_mean(fit, slopes) / LEAST_SLOPE, MOST_EXTENT);
  return read_land(run, land, fmax(fmin(extent, widest), LEAST_EXTENT), seed, fit);
}
