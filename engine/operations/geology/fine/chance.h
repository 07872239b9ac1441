/* The randomness of `detail` and `strata`: random_at of a seed, and of a column and a row that count from the origin.
 */
#pragma once

#include "engine/base/random.h"

/* One of the four numbers of 0..1 that its bits hold. */
KERNEL_INLINE float chance_part(uint32_t bits, int part) { return ((float)(int)(bits >> 8 * part & 255) + 0.5f) / 256; }

/* A seed for each use of the same points. */
static inline uint32_t chance_seed(uint64_t seed, int use) { return (uint32_t)random_derive(seed, (uint64_t)use); }
