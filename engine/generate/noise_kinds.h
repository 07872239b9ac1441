/* One octave of each kind of noise, in -1..1.
 *
 * Every kind is made of random points in rows, a lattice, and a sample depends on two to four of those rows. All that
 * depends on x alone, the hashing included, is worked out once per lattice row for a strip of columns: its "terms".
 * Each row of samples then only blends the terms of the lattice rows around it. */
#pragma once

#include "engine/core/random.h"
#include "engine/generate/noise.h"

enum { STRIP = NOISE_TILE_COLS, MAX_TERMS = 6, MAX_LATTICE_ROWS = 4 };

/* The columns of a strip on one octave's lattice. */
typedef struct Columns {
  _Alignas(64) float offset[STRIP]; /* Within the cell, 0..1. */
  uint32_t points[4][STRIP];        /* The lattice columns at offsets -1, 0, 1 and 2. */
} Columns;

typedef struct Terms {
  _Alignas(64) float of[MAX_TERMS][STRIP];
} Terms;

/* The lattice rows around a sample, north first. */
typedef const Terms *const *Around;

typedef struct Gradient {
  float x, z;
} Gradient;

/* A unit vector in any direction; a short list of directions would show as streaks. The angle within a half turn comes
 * from the low bits, through short series for its sine and cosine, and the top bit picks the half. */
KERNEL_INLINE Gradient random_gradient(uint32_t bits) {
  float t = (float)(int32_t)(bits & 0xffff) * (float)(PI / 65536) - (float)(PI / 2), s = t * t;
  float cosine = 1 + s * (-0.4967f + s * 0.03705f), sine = t * (1 + s * (-0.16605f + s * 0.00761f));
  return (Gradient){fmath_from_bits(fmath_bits(cosine) ^ (int32_t)(bits & 0x80000000u)), sine};
}

/* 6 t^5 - 15 t^4 + 10 t^3. Slope and curvature are 0 at both ends, so cell borders leave no crease. */
KERNEL_INLINE float fade(float t) { return t * t * t * (10 + t * (6 * t - 15)); }

/* Perlin: each corner of the cell gives gradient . (sample - corner), and the four are blended by `fade`. */
KERNEL_INLINE void perlin_terms(const Columns *columns, uint32_t seed, uint32_t row, Terms *restrict terms) {
  for (int i = 0; i < STRIP; i++) {
    Gradient west = random_gradient(random_at(seed, columns->points[1][i], row));
    Gradient east = random_gradient(random_at(seed, columns->points[2][i], row));
    float x = columns->offset[i], share = fade(x);
    terms->of[0][i] = fmath_mix(west.x * x, east.x * (x - 1), share);
    terms->of[1][i] = fmath_mix(west.z, east.z, share);
  }
}

KERNEL_INLINE void perlin_blend(Around rows, float z, float *restrict signal) {
  const float to_unit = 1.414f, south = to_unit * fade(z), north = to_unit - south;
  for (int i = 0; i < STRIP; i++)
    signal[i] = (north * rows[0]->of[0][i] + north * z * rows[0]->of[1][i]) +
                (south * rows[1]->of[0][i] + south * (z - 1) * rows[1]->of[1][i]);
}

/* Simplex: points on a lattice of equal-sided triangles each give (3/4 - distance^2)^4 gradient . (sample - point).
 * The triangles lie in rows, every other one shifted by half a side, and only two points of a row are in reach. */
#define SIMPLEX_ROW_HEIGHT 0.8660254f

KERNEL_INLINE void simplex_terms(const Columns *columns, uint32_t seed, uint32_t row, Terms *restrict terms) {
  float shift = row % 2 ? 0.5f : 0;
  for (int side = 0; side < 2; side++)
    for (int i = 0; i < STRIP; i++) {
      bool behind = columns->offset[i] < shift;
      uint32_t before = columns->points[side][i], usual = columns->points[side + 1][i];
      Gradient gradient = random_gradient(random_at(seed, behind ? before : usual, row));
      float x = columns->offset[i] - shift + (behind ? 1.f : 0.f) - (float)side;
      terms->of[3 * side][i] = 0.75f - x * x;
      terms->of[3 * side + 1][i] = gradient.x * x;
      terms->of[3 * side + 2][i] = gradient.z;
    }
}

KERNEL_INLINE float simplex_point(const Terms *terms, int side, int i, float z) {
  float t = fmath_max(terms->of[3 * side][i] - z * z, 0);
  return (t * t) * (t * t) * (terms->of[3 * side + 1][i] + terms->of[3 * side + 2][i] * z);
}

KERNEL_INLINE void simplex_blend(Around rows, float z, float *restrict signal) {
  const float to_unit = 15.9f, north = z * SIMPLEX_ROW_HEIGHT, south = (z - 1) * SIMPLEX_ROW_HEIGHT;
  for (int i = 0; i < STRIP; i++)
    signal[i] = to_unit * ((simplex_point(rows[0], 0, i, north) + simplex_point(rows[0], 1, i, north)) +
                           (simplex_point(rows[1], 0, i, south) + simplex_point(rows[1], 1, i, south)));
}

/* Value: a cubic B-spline over random heights. The usual blend of four corners is level along every cell border, which
 * a hillshade shows as plaid. */
KERNEL_INLINE float spline(float a, float b, float c, float d, float t) {
  float u = 1 - t;
  return (u * u * u * (1.f / 6) * a + (2.f / 3 + t * t * (t / 2 - 1)) * b) +
         ((2.f / 3 + u * u * (u / 2 - 1)) * c + t * t * t * (1.f / 6) * d);
}

KERNEL_INLINE void value_terms(const Columns *columns, uint32_t seed, uint32_t row, Terms *restrict terms) {
  for (int i = 0; i < STRIP; i++) {
    float heights[4];
    for (int k = 0; k < 4; k++) heights[k] = (float)(int32_t)random_at(seed, columns->points[k][i], row);
    terms->of[0][i] = 0x1p-31f * spline(heights[0], heights[1], heights[2], heights[3], columns->offset[i]);
  }
}

KERNEL_INLINE void value_blend(Around rows, float z, float *restrict signal) {
  for (int i = 0; i < STRIP; i++)
    signal[i] = spline(rows[0]->of[0][i], rows[1]->of[0][i], rows[2]->of[0][i], rows[3]->of[0][i], z);
}

/* Cellular: the distance to the nearest of one random point per cell. It is capped at one cell, since a point beyond
 * the nine cells searched may be that near. */
KERNEL_INLINE void cellular_terms(const Columns *columns, uint32_t seed, uint32_t row, Terms *restrict terms) {
  for (int k = 0; k < 3; k++)
    for (int i = 0; i < STRIP; i++) {
      uint32_t bits = random_at(seed, columns->points[k][i], row);
      float x = (float)(int32_t)(bits & 0xffff) * 0x1p-16f + (float)(k - 1) - columns->offset[i];
      terms->of[2 * k][i] = x * x;
      terms->of[2 * k + 1][i] = (float)(int32_t)(bits >> 16) * 0x1p-16f;
    }
}

KERNEL_INLINE float cellular_row(const Terms *terms, int i, float z) {
  float squares[3];
  for (int k = 0; k < 3; k++)
    squares[k] = terms->of[2 * k][i] + (terms->of[2 * k + 1][i] - z) * (terms->of[2 * k + 1][i] - z);
  return fmath_min(fmath_min(squares[0], squares[1]), squares[2]);
}

KERNEL_INLINE void cellular_blend(Around rows, float z, float *restrict signal) {
  for (int i = 0; i < STRIP; i++) {
    float outer = fmath_min(cellular_row(rows[0], i, z + 1), cellular_row(rows[2], i, z - 1));
    signal[i] = 2 * sqrtf(fmath_min(fmath_min(cellular_row(rows[1], i, z), 1), outer)) - 1;
  }
}
