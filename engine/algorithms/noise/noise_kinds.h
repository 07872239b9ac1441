/* One octave of each kind of noise, scaled to a standard deviation near 0.3, so that it seldom leaves -1..1.
 *
 * Every kind is made of random points in rows, a lattice, and a sample depends on two to four of those rows. All that
 * depends on x alone, the hashing included, is worked out once per lattice row for a strip of columns: its "terms".
 * Each row of samples then only blends the terms of the lattice rows around it. */
#pragma once

#include "engine/algorithms/noise/fractal.h"
#include "engine/base/random.h"

enum { STRIP = NOISE_TILE_COLS, MAX_TERMS = 6, MAX_LATTICE_ROWS = 4 };

/* The side of a cell as a share of the wavelength, by kind. It gives all kinds features of about the same size. */
static const double cell_shares[] = {
    [NOISE_PERLIN] = 0.75, [NOISE_SIMPLEX] = 1, [NOISE_VALUE] = 0.5, [NOISE_CELLULAR] = 1};

/* The columns of a strip on one octave's lattice. */
typedef struct Columns {
  _Alignas(64) float offset[STRIP]; /* Within the cell, 0..1. */
  uint32_t points[4][STRIP];        /* The lattice columns at offsets -1, 0, 1 and 2, by random_column. */
  float bells[3][STRIP];            /* For Perlin noise, the weights of the first three. */
} Columns;

typedef struct Terms {
  _Alignas(64) float of[MAX_TERMS][STRIP];
} Terms;

/* The lattice rows around a sample, north first. */
typedef const Terms *const *Around;

/* What a lattice point of gradient noise stands for: height + x dx + z dz at an offset (dx, dz) from it. */
typedef struct Tilt {
  float height, x, z;
} Tilt;

/* Each part is uniform in -1..1. A short list of gradients would show as streaks, and without the height the noise
 * would be 0 at every lattice point, which strings ridges along the lattice. */
KERNEL_INLINE Tilt random_tilt(uint32_t bits) {
  return (Tilt){(float)(int32_t)(bits << 22) * 0x1p-31f, (float)(int32_t)(bits << 11) * 0x1p-31f,
                (float)(int32_t)bits * 0x1p-31f};
}

/* Perlin: the sum of the tilts of the points at the middles of nine cells, each times bell(dx) bell(dz). The usual four
 * corners have a square footprint, which a hillshade shows as plaid; this one is all but round. */
#define PERLIN_HEIGHT 0.55f

/* (1 - (t / 1.5)^2)^4. Slope and curvature are 0 where it ends, so cell borders leave no crease. */
KERNEL_INLINE float bell(float t) {
  float u = 1 - t * t * (1 / 2.25f);
  return (u * u) * (u * u);
}

KERNEL_INLINE void perlin_columns(Columns *columns) {
  for (int k = 0; k < 3; k++)
    for (int i = 0; i < STRIP; i++) columns->bells[k][i] = bell(columns->offset[i] + (0.5f - (float)k));
}

/* In short loops, of which a processor can overlap many turns. */
KERNEL_INLINE void perlin_terms(const Columns *columns, uint32_t row, Terms *restrict terms) {
  _Alignas(64) uint32_t bits[STRIP];
  _Pragma("GCC unroll 3") for (int k = 0; k < 3; k++) {
    for (int i = 0; i < STRIP; i++) bits[i] = random_in_column(columns->points[k][i], row);
    for (int i = 0; i < STRIP; i++) {
      Tilt tilt = random_tilt(bits[i]);
      float x = columns->offset[i] + (0.5f - (float)k);
      float level = columns->bells[k][i] * (PERLIN_HEIGHT * tilt.height + tilt.x * x);
      float rise = columns->bells[k][i] * tilt.z;
      terms->of[0][i] = k == 0 ? level : terms->of[0][i] + level;
      terms->of[1][i] = k == 0 ? rise : terms->of[1][i] + rise;
    }
  }
}

/* The factors of each lattice row's two terms, for every row of a tile. */
typedef struct PerlinRows {
  float level[3][NOISE_TILE_ROWS], rise[3][NOISE_TILE_ROWS];
} PerlinRows;

KERNEL_INLINE void perlin_rows(const float *offsets, PerlinRows *restrict factors) {
  for (int k = 0; k < 3; k++)
    for (int row = 0; row < NOISE_TILE_ROWS; row++) {
      float z = offsets[row] + (0.5f - (float)k);
      factors->level[k][row] = 0.75f * bell(z);
      factors->rise[k][row] = factors->level[k][row] * z;
    }
}

KERNEL_INLINE float perlin_at(Around rows, int i, const PerlinRows *factors, int row) {
  float parts[3];
  for (int k = 0; k < 3; k++)
    parts[k] = factors->level[k][row] * rows[k]->of[0][i] + factors->rise[k][row] * rows[k]->of[1][i];
  return parts[0] + parts[1] + parts[2];
}

/* Simplex: points on a lattice of equal-sided triangles each give (3/4 - distance^2)^4 times their tilt.
 * The triangles lie in rows, every other one shifted by half a side, and only two points of a row are in reach. */
#define SIMPLEX_ROW_HEIGHT 0.8660254f

KERNEL_INLINE void simplex_terms(const Columns *columns, uint32_t row, Terms *restrict terms) {
  float shift = row % 2 ? 0.5f : 0;
  for (int side = 0; side < 2; side++)
    for (int i = 0; i < STRIP; i++) {
      bool behind = columns->offset[i] < shift;
      uint32_t before = columns->points[side][i], usual = columns->points[side + 1][i];
      Tilt tilt = random_tilt(random_in_column(behind ? before : usual, row));
      float x = columns->offset[i] - shift + (behind ? 1.f : 0.f) - (float)side;
      terms->of[3 * side][i] = 0.75f - x * x;
      terms->of[3 * side + 1][i] = 0.3f * tilt.height + tilt.x * x;
      terms->of[3 * side + 2][i] = tilt.z;
    }
}

KERNEL_INLINE float simplex_point(const Terms *terms, int side, int i, float z) {
  float t = fmath_max(terms->of[3 * side][i] - z * z, 0);
  return (t * t) * (t * t) * (terms->of[3 * side + 1][i] + terms->of[3 * side + 2][i] * z);
}

KERNEL_INLINE float simplex_at(Around rows, int i, float z) {
  float north = z * SIMPLEX_ROW_HEIGHT, south = (z - 1) * SIMPLEX_ROW_HEIGHT;
  return 7.2f * ((simplex_point(rows[0], 0, i, north) + simplex_point(rows[0], 1, i, north)) +
                 (simplex_point(rows[1], 0, i, south) + simplex_point(rows[1], 1, i, south)));
}

/* Value: a cubic B-spline over random heights. The usual blend of four corners is level along every cell border, which
 * a hillshade shows as plaid. */
KERNEL_INLINE float spline(float a, float b, float c, float d, float t) {
  float u = 1 - t;
  return (u * u * u * (1.f / 6) * a + (2.f / 3 + t * t * (t / 2 - 1)) * b) +
         ((2.f / 3 + u * u * (u / 2 - 1)) * c + t * t * t * (1.f / 6) * d);
}

KERNEL_INLINE void value_terms(const Columns *columns, uint32_t row, Terms *restrict terms) {
  for (int i = 0; i < STRIP; i++) {
    float heights[4];
    for (int k = 0; k < 4; k++) heights[k] = (float)(int32_t)random_in_column(columns->points[k][i], row);
    terms->of[0][i] = 0x1.2p-31f * spline(heights[0], heights[1], heights[2], heights[3], columns->offset[i]);
  }
}

KERNEL_INLINE float value_at(Around rows, int i, float z) {
  return spline(rows[0]->of[0][i], rows[1]->of[0][i], rows[2]->of[0][i], rows[3]->of[0][i], z);
}

/* Cellular: the distance to the nearest of one random point per cell. It is capped at one cell, since a point beyond
 * the nine cells searched may be that near. */
KERNEL_INLINE void cellular_terms(const Columns *columns, uint32_t row, Terms *restrict terms) {
  for (int k = 0; k < 3; k++)
    for (int i = 0; i < STRIP; i++) {
      uint32_t bits = random_in_column(columns->points[k][i], row);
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

KERNEL_INLINE float cellular_at(Around rows, int i, float z) {
  float outer = fmath_min(cellular_row(rows[0], i, z + 1), cellular_row(rows[2], i, z - 1));
  return 2 * sqrtf(fmath_min(fmath_min(cellular_row(rows[1], i, z), 1), outer)) - 1;
}
