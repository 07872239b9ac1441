/* Moving a map to another number of samples, for the `resample` operation, --size, previews and exports. */
#pragma once

#include "engine/core/map.h"

/* The map and its surface on `grid`, corner to corner, by the default method of the `resample` operation.
 * The result is sealed, and has no key. */
Map *map_resample(Run *run, const Map *map, const Grid *grid);
