/* A Gaussian blur whose cost does not depend on its width. */
#pragma once

#include "engine/algorithms/sampling/finite_filter.h"

/* Blurs one value per sample of `grid` into `to`, which may be `from`. `sigma` is in world units. The edge sample
 * repeats outward, unless the grid wraps. The result may pass the range of the values by a few parts in ten thousand.
 * On a tile it is finite_blur. */
bool gaussian_blur(Run *run, const Grid *grid, double sigma, const float *from, float *to);
