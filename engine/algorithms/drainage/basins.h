/* Getting water out of pits. */
#pragma once

#include "engine/algorithms/drainage/drainage.h"

/* Routes directly, and then turns receivers around so that each pit drains over the lowest pass that leads out.
 * Every cell then reaches an outlet, uphill where it must, and the cells are in order. `spare` holds a value per cell,
 * and is overwritten. */
bool basins_route(Drainage *drainage, const float *heights, uint32_t seed, void *spare);

/* The same, and `areas` gets what drains through each cell. */
bool basins_route_areas(Drainage *drainage, const float *heights, uint32_t seed, float *areas);

/* After basins_route: raises each cell until it lies above its receiver by `slope`. `filled` may be `heights`. */
bool basins_fill(const Drainage *drainage, const float *heights, float slope, float *filled);

/* After basins_route: lowers each cell until it lies below its donors by `slope`, but not below `floor`. */
bool basins_breach(const Drainage *drainage, float *heights, float slope, float floor);

/* A grid that wraps has no border to leave by. Without a sea, water ends in its lowest basin, and in every other that
 * is this share of the relief deep, which would otherwise fill to a high plateau. Their lowest cells become outlets. */
#define BASINS_SINK_DEPTH 0.2f
