/* Random numbers as pure functions of a seed and of a position or iteration number, never of call order. */
#pragma once

#include "engine/base/fmath.h"

/* A one-to-one scramble of 64 bits, with the constants of SplitMix64. */
KERNEL_INLINE uint64_t random_scramble(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9u;
  x = (x ^ (x >> 27)) * 0x94d049bb133111ebu;
  return x ^ (x >> 31);
}

/* An independent seed for each value of `index`. Nest calls to key on more numbers. */
KERNEL_INLINE uint64_t random_derive(uint64_t seed, uint64_t index) {
  return random_scramble(random_scramble(seed + 0x9e3779b97f4a7c15u) + index * 0x9e3779b97f4a7c15u);
}

/* random_at in two halves, for those who come back to a column. */
KERNEL_INLINE uint32_t random_column(uint32_t seed, uint32_t a) { return seed + a * 0x9e3779b1u; }
KERNEL_INLINE uint32_t random_in_column(uint32_t column, uint32_t b) {
  uint32_t x = column ^ (b * 0x85ebca77u);
  x = (x ^ (x >> 16)) * 0x7feb352du;
  x = (x ^ (x >> 15)) * 0x846ca68bu;
  return x ^ (x >> 16);
}

/* 32 random bits for a lattice point, in arithmetic that vectorizes well. */
KERNEL_INLINE uint32_t random_at(uint32_t seed, uint32_t a, uint32_t b) {
  return random_in_column(random_column(seed, a), b);
}

/* Uniform in 0..1, 1 excluded. */
KERNEL_INLINE float random_unit(uint32_t bits) { return (float)(int32_t)(bits >> 8) * 0x1p-24f; }

/* A stream, for the draws of one iteration: `Random random = {random_derive(seed, iteration)}`. C leaves the order
 * of function arguments and operands open, so draw once per statement. */
typedef struct Random {
  uint64_t state;
} Random;

static inline uint64_t random_bits(Random *random) { return random_scramble(random->state += 0x9e3779b97f4a7c15u); }

/* Uniform in 0..1, 1 excluded. */
static inline double random_uniform(Random *random) { return (double)(random_bits(random) >> 11) * 0x1p-53; }

/* Standard normal, by Box and Muller. */
static inline double random_normal(Random *random) {
  float radius = sqrtf(-1.38629436f * fmath_log2((float)(1 - random_uniform(random))));
  return radius * fmath_cos_turns((float)random_uniform(random));
}
