#include "engine/algorithms/sampling/resampler.h"
#include "engine/operations/shared/place_options.h"
#include "engine/step/operation.h"

enum { SIZE, CENTER };
static const Option options[] = {
    [SIZE] = {"size",
              OPTION_PAIR,
              "The width and length to keep.",
              "length",
              {OPTION_TINY, OPTION_HUGE},
              .absent = "half of the map's"},
    [CENTER] = {"center", OPTION_PAIR, "The middle {x, z} of the part to keep.", "length",
                .absent = "the map's center"},
    {0},
};

/* How far past the edge, in samples, a part may lie through rounding. */
#define SLACK 1e-3

/* The number of samples, of `samples` over the whole, that a share of it gets. */
static int samples_within(int samples, double share) {
  return int_max(GRID_MIN_SIDE, (int)(share * (samples - 1) + 0.5) + 1);
}

static double snap(double position) {
  double whole = floor(position + 0.5);
  return fabs(position - whole) <= SLACK ? whole : position;
}

static Map *crop(const Call *call) {
  const Grid *old = &call->input->grid;
  Point size = place_pair(&call->options[SIZE], old->extent_x / 2, old->extent_z / 2);
  Point center = place_center(&call->options[CENTER], old);
  Point from = {center.x - size.x / 2, center.z - size.z / 2}, to = {center.x + size.x / 2, center.z + size.z / 2};
  Region region = {snap(grid_col(old, from.x)), snap(grid_row(old, from.z)), snap(grid_col(old, to.x)),
                   snap(grid_row(old, to.z))};
  if (region.west < 0 || region.north < 0 || region.east > old->cols - 1 || region.south > old->rows - 1) {
    run_fail(call->run,
             "the part must lie on the map (x from %g to %g, z from %g to %g), got x from %g to %g, z from %g to %g",
             grid_x(old, 0), grid_x(old, old->cols - 1), grid_z(old, 0), grid_z(old, old->rows - 1), from.x, to.x,
             from.z, to.z);
    return NULL;
  }
  Point share = {fmin(size.x / old->extent_x, 1), fmin(size.z / old->extent_z, 1)};
  Grid grid = {.cols = samples_within(old->cols, share.x),
               .rows = samples_within(old->rows, share.z),
               .asked_cols = samples_within(old->asked_cols, share.x),
               .asked_rows = samples_within(old->asked_rows, share.z),
               .extent_x = size.x,
               .extent_z = size.z,
               .center_x = center.x,
               .center_z = center.z,
               .enlarged_from = old->enlarged_from,
               .place = old->place};
  return map_resample_region(call->run, call->input, region, &grid, RESAMPLE_CUBIC);
}

const Operation crop_operation = {
    .name = "crop",
    .help = "Keeps a rectangle of the map, in its place in the world.",
    .details =
        "The result covers exactly the ground asked for, at the spacing nearest to the old one. If its edges lie "
        "on samples, the heights are copied; if not, they are interpolated as by `resample`.",
    .options = options,
    .regrids = true,
    .run = crop,
    .reach = reach_whole,
};
