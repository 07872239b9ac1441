/* Points and directions in double, which stay exact enough far from the origin. Shaders only see differences. */
#pragma once

#include "engine/render/view/scalars.h"

typedef struct Vec3 {
  double x, y, z;
} Vec3;

static inline Vec3 vec3_from(const double v[3]) { return (Vec3){v[0], v[1], v[2]}; }
static inline Vec3 vec3_add(Vec3 a, Vec3 b) { return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z}; }
static inline Vec3 vec3_sub(Vec3 a, Vec3 b) { return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline Vec3 vec3_mul(Vec3 a, Vec3 b) { return (Vec3){a.x * b.x, a.y * b.y, a.z * b.z}; }
static inline Vec3 vec3_scale(Vec3 a, double k) { return (Vec3){a.x * k, a.y * k, a.z * k}; }
static inline Vec3 vec3_along(Vec3 from, Vec3 way, double k) { return vec3_add(from, vec3_scale(way, k)); }
static inline Vec3 vec3_mix(Vec3 a, Vec3 b, double t) { return vec3_along(a, vec3_sub(b, a), t); }
static inline Vec3 vec3_min(Vec3 a, Vec3 b) { return (Vec3){fmin(a.x, b.x), fmin(a.y, b.y), fmin(a.z, b.z)}; }
static inline Vec3 vec3_max(Vec3 a, Vec3 b) { return (Vec3){fmax(a.x, b.x), fmax(a.y, b.y), fmax(a.z, b.z)}; }
static inline Vec3 vec3_clamp(Vec3 a, Vec3 low, Vec3 high) { return vec3_min(vec3_max(a, low), high); }
static inline double vec3_dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double vec3_length(Vec3 a) { return sqrt(vec3_dot(a, a)); }

/* The unit vector at an azimuth and an elevation, in degrees. */
static inline Vec3 vec3_toward(double azimuth, double elevation) {
  double level = cos(radians(elevation));
  return (Vec3){level * sin(radians(azimuth)), sin(radians(elevation)), -level * cos(radians(azimuth))};
}

static inline double vec3_azimuth(Vec3 way) { return degrees(atan2(way.x, -way.z)); }
static inline double vec3_elevation(Vec3 way) { return degrees(atan2(way.y, hypot(way.x, way.z))); }
