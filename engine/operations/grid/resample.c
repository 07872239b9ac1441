#include "engine/algorithms/sampling/resampler.h"
#include "engine/base/fmath.h"
#include "engine/step/operation.h"

enum { SIZE, METHOD, LIKE };
static const Option options[] = {
    [SIZE] = {"size",
              OPTION_SIZE,
              "The new number of columns and rows.",
              "samples",
              {GRID_MIN_SIDE, GRID_MAX_SIDE},
              .absent = "twice as fine"},
    [METHOD] = {"method", OPTION_CHOICE,
                "Cubic is smooth, but overshoots a little at cliffs. Linear stays within the range. Nearest keeps "
                "the very values.",
                .choices = OPTION_CHOICES("cubic", "linear", "nearest")},
    [LIKE] = {"like", OPTION_MAP, "A map whose size, extent and center to take, in place of `size`.",
              .absent = "the same ground", .any_grid = true},
    {0},
};

/* A map that shrinks back to its old spacing, or further, has no room left for detail, and forgets it. */
static double enlarged_from(const Grid *old, const Grid *grid) {
  const double rounding = 1 + 1e-9;
  double stretch = grid_extent(grid) / grid_extent(old), spacing = grid_asked_spacing(grid) * rounding;
  double before = grid_asked_spacing(old) * stretch, earlier = old->enlarged_from * stretch;
  if (before > spacing) return before;
  return earlier > spacing ? earlier : 0;
}

static Map *resample(const Call *call) {
  const Value *size = &call->options[SIZE], *like = &call->options[LIKE];
  if (size->given && like->given) {
    run_fail(call->run, "give either 'size' or 'like', not both");
    return NULL;
  }
  Grid grid = call->input->grid;
  grid.cols = size->given ? (int)size->vector[0] : 2 * grid.cols - 1;
  grid.rows = size->given ? (int)size->vector[1] : 2 * grid.rows - 1;
  grid.asked_cols = size->given ? grid.cols : 2 * grid.asked_cols - 1;
  grid.asked_rows = size->given ? grid.rows : 2 * grid.asked_rows - 1;
  int most = call->run->draft_side;
  if (most && int_max(grid.cols, grid.rows) > most) grid = grid_with_side(grid, most);
  if (like->given) grid = like->map->grid;
  if (!grid.place.known) grid.place = grid_stretched_place(&call->input->grid, &grid);
  grid.enlarged_from = enlarged_from(&call->input->grid, &grid);
  return map_resample_region(call->run, call->input, region_of_grid(&call->input->grid), &grid,
                             (ResampleMethod)call->options[METHOD].choice);
}

const Operation resample_operation = {
    .name = "resample",
    .help = "Gives the same land on another number of samples.",
    .details = "Corner goes to corner, and the surface comes along. On a finer grid, the points that both grids share "
               "keep their heights exactly. On a coarser one, cubic and linear average over the new spacing, so that "
               "fine detail does not alias. Tiles that shared an edge still do.",
    .options = options,
    .regrids = true,
    .run = resample,
    .reach = reach_whole,
};
