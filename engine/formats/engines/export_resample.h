/* Putting a map on a grid that an engine takes. */
#pragma once

#include "engine/map/map.h"

/* `fitted` is from export_grid.h. Where it reaches beyond the land, the edge is repeated. The caller releases the
 * result. */
const Map *export_resample(Run *run, const Map *map, const Grid *fitted);
