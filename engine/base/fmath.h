/* Float math that gives the same bits on every machine and vector width, and that compilers vectorize. libm does
 * neither, apart from sqrt, fabs and floor, which IEEE 754 defines exactly. The series are Taylor's, on an interval
 * small enough for float precision; tests/engine/base/fmath_test.c holds each to its error bound. */
#pragma once

#include "engine/base/kernel.h"

#include <math.h>
#include <string.h>

#define PI 3.14159265358979323846

KERNEL_INLINE int int_min(int a, int b) { return a < b ? a : b; }
KERNEL_INLINE int int_max(int a, int b) { return a > b ? a : b; }
KERNEL_INLINE int int_clamp(int x, int low, int high) { return int_min(int_max(x, low), high); }

/* These give `b`, or `low`, when the first argument is NaN, so a clamped value is always safe as an index. */
KERNEL_INLINE float fmath_min(float a, float b) { return a < b ? a : b; }
KERNEL_INLINE float fmath_max(float a, float b) { return a > b ? a : b; }
KERNEL_INLINE float fmath_clamp(float x, float low, float high) { return fmath_min(fmath_max(x, low), high); }

/* Exactly `a` at t = 0 and exactly `b` at t = 1. */
KERNEL_INLINE float fmath_mix(float a, float b, float t) { return a * (1 - t) + b * t; }

KERNEL_INLINE int32_t fmath_bits(float x) {
  int32_t bits;
  memcpy(&bits, &x, sizeof bits);
  return bits;
}

KERNEL_INLINE float fmath_from_bits(int32_t bits) {
  float x;
  memcpy(&x, &bits, sizeof x);
  return x;
}

/* fmath_clamp(x, 0, 1). Floats from 0 on are ordered as their bits, and of those a compiler makes no branches. */
KERNEL_INLINE float fmath_share(float x) {
  return fmath_from_bits(int_min(fmath_bits(x), fmath_bits(1)) & -(int32_t)(x > 0));
}

/* 0 up to t = 0, 1 from t = 1 on, and level at both ends. */
KERNEL_INLINE float fmath_smoothstep(float t) {
  t = fmath_share(t);
  return t * t * (3 - 2 * t);
}

/* The same from `from` to `to`, whichever is greater. */
KERNEL_INLINE float fmath_ramp(float from, float to, float x) { return fmath_smoothstep((x - from) / (to - from)); }

/* The nearest whole number, ties to even. Adding 2^23 pushes the fraction out of a float. */
KERNEL_INLINE float fmath_round(float x) {
  float shift = copysignf(0x1p23f, x);
  return fabsf(x) < 0x1p23f ? (x + shift) - shift : x;
}

/* The sine of an angle in whole turns, to within 3e-7. */
KERNEL_INLINE float fmath_sin_turns(float turns) {
  float t = turns - fmath_round(turns);
  t = fabsf(t) > 0.25f ? copysignf(0.5f, t) - t : t;
  float x = t * (float)(2 * PI), s = x * x;
  float tail = 1.f / 362880 + s * (-1.f / 39916800 + s * (1.f / 6227020800.f));
  float sine = x + x * s * (-1.f / 6 + s * (1.f / 120 + s * (-1.f / 5040 + s * tail)));
  return fabsf(t) > 0.24995f ? copysignf(1, t) : sine; /* Rounding must neither miss 1 nor pass it. */
}

KERNEL_INLINE float fmath_cos_turns(float turns) { return fmath_sin_turns(0.25f - fabsf(turns - fmath_round(turns))); }

/* 2^x for |x| <= 1/2. */
KERNEL_INLINE float fmath_exp2_near_one(float x) {
  float r = x * 0.69314718f, tail = 1.f / 24 + r * (1.f / 120 + r * (1.f / 720 + r * (1.f / 5040)));
  return 1 + r * (1 + r * (0.5f + r * (1.f / 6 + r * tail)));
}

/* 2^x to a relative 3e-7; 0 below 2^-126, and infinity past the largest float. */
KERNEL_INLINE float fmath_exp2(float x) {
  float limited = fmath_clamp(x, -126, 129), whole = fmath_round(limited);
  int32_t power = (int32_t)whole, half = power / 2; /* 2^128 is no float, so it is applied in two halves. */
  float result = fmath_exp2_near_one(limited - whole) * fmath_from_bits((half + 127) << 23) *
                 fmath_from_bits((power - half + 127) << 23);
  return x < -126 ? 0 : result;
}

/* The same bits in half the time, for |x| < 125. Adding 1.5 x 2^23 leaves the nearest whole number in the low bits. */
KERNEL_INLINE float fmath_exp2_moderate(float x) {
  float shifted = x + 0x1.8p23f;
  uint32_t power = (uint32_t)fmath_bits(shifted) << 23;
  return fmath_from_bits((int32_t)((uint32_t)fmath_bits(fmath_exp2_near_one(x - (shifted - 0x1.8p23f))) + power));
}

/* log2(x) for a normal x > 0. With x = 2^e m and s = (m - 1) / (m + 1), ln m = 2 (s + s^3/3 + s^5/5 + ...). */
KERNEL_INLINE float fmath_log2(float x) {
  int32_t bits = fmath_bits(x) & INT32_MAX, exponent = (bits - fmath_bits(0.70710678f)) >> 23;
  float m = fmath_from_bits(bits - exponent * (1 << 23)), s = (m - 1) / (m + 1), q = s * s;
  return (float)exponent + 2.88539008f * (s + s * q * (1.f / 3 + q * (1.f / 5 + q * (1.f / 7 + q * (1.f / 9)))));
}

/* For a normal base > 0. */
KERNEL_INLINE float fmath_pow(float base, float exponent) { return fmath_exp2(exponent * fmath_log2(base)); }

/* The angle of (x, y) from the x axis in radians, -pi..pi, to within 5e-7; 0 at the origin. */
KERNEL_INLINE float fmath_atan2(float y, float x) {
  float ax = fabsf(x), ay = fabsf(y), t = fmath_min(ax, ay) / fmath_max(fmath_max(ax, ay), 0x1p-126f);
  bool far = t > 0.41421356f; /* Past tan(pi/8), atan t = pi/4 + atan((t - 1) / (t + 1)). */
  float u = far ? (t - 1) / (t + 1) : t, q = u * u;
  float tail = 1.f / 9 + q * (-1.f / 11 + q * (1.f / 13 + q * (-1.f / 15)));
  float angle = u + u * q * (-1.f / 3 + q * (1.f / 5 + q * (-1.f / 7 + q * tail))) + (far ? (float)(PI / 4) : 0);
  angle = ay > ax ? (float)(PI / 2) - angle : angle;
  return copysignf(x < 0 ? (float)PI - angle : angle, y);
}

/* Of an angle in degrees, as options give them. */
KERNEL_INLINE float fmath_sin_degrees(double degrees) { return fmath_sin_turns((float)(fmod(degrees, 360) / 360)); }
KERNEL_INLINE float fmath_cos_degrees(double degrees) { return fmath_cos_turns((float)(fmod(degrees, 360) / 360)); }
