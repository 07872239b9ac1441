/* The ground that `detail` and `strata` leave as it is: water and its shores, roads, and the drawn summits of ridges.
 */
#pragma once

#include "engine/map/map.h"

enum { SPARED_REACH = 4 }; /* In samples, beside the length over which the freedom fades. */

/* Sets `*freedom` to a value for each sample, in scratch: 0 on that ground, rising to 1 over the length `fade`. It is
 * NULL if the map has no such ground. */
bool spared_find(Run *run, const Map *map, double fade, const float **freedom);

bool spared_has_any(const Carried *carried);
