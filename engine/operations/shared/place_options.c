#include "engine/operations/shared/place_options.h"

void place_warn_off_map(Run *run, const Grid *grid, const char *what, Point from, Point to) {
  Grid whole = grid_whole(grid);
  Point first = {grid_x(&whole, 0), grid_z(&whole, 0)},
        last = {grid_x(&whole, whole.cols - 1), grid_z(&whole, whole.rows - 1)};
  if (to.x >= first.x && from.x <= last.x && to.z >= first.z && from.z <= last.z) return;
  run_warn(run,
           "%s lies wholly off the map: at x from %.8g to %.8g and z from %.8g to %.8g, while the map has x from %.8g "
           "to %.8g "
           "and z from %.8g to %.8g",
           what, from.x, to.x, from.z, to.z, first.x, last.x, first.z, last.z);
}

void place_warn_points_off_map(Run *run, const Grid *grid, const char *what, const Table *points, double reach) {
  Point from = {INFINITY, INFINITY}, to = {-INFINITY, -INFINITY};
  for (int i = 0; i < points->rows; i++) {
    const double *point = points->numbers + 3 * (size_t)i;
    from = (Point){fmin(from.x, point[0] - reach), fmin(from.z, point[1] - reach)};
    to = (Point){fmax(to.x, point[0] + reach), fmax(to.z, point[1] + reach)};
  }
  if (points->rows > 0) place_warn_off_map(run, grid, what, from, to);
}
