/* What the operations that change the grid have in common. */
#pragma once

#include "engine/map/map.h"

/* The same heights and all that they carry, not copied, on other ground. `grid` has the map's size. */
Map *regrid_share(Run *run, const Map *map, const Grid *grid);

/* An uninitialized surface on `grid`, with the layers that `like` has. */
Surface *regrid_surface(Run *run, const Grid *grid, const Surface *like);

/* Weights that were rounded one by one can sum to more than 255. This takes the excess off the last layers, for the
 * samples `first` to `end` - 1. */
void regrid_limit_weights(Surface *surface, size_t first, size_t end);
