#include "engine/operations/geology/ice/ice_bed.h"

/* A trunk glacier, by which the others are scaled. */
#define TRUNK_FLUX 10.0f
#define TRUNK_RADIUS 520.0f
#define TRUNK_CUT 210.0f
#define TRUNK_GRADIENT 0.035f
#define TRUNK_WALL 1.08f

#define MOST_FLUX 45.0f /* More would only spread. */
#define LEAST_RADIUS 235.0f
#define RUGGED 0.38f /* The mean slope of ground that is mountainous enough to hold ice in a deep trough. */
#define SILL_LENGTH 1900.0f
#define CIRQUE_STEPS 7
#define VALLEY_FLUX 0.6f /* A glacier with less, and without a cirque, leaves the river's valley as it was. */

/* Nearly a Gaussian along the track, which leaves its ends in place. */
static void smooth(const Track *track, int kind, float sigma) {
  float *values = track->values[kind];
  int passes = (int)(2 * sigma * sigma / (BOWL_STEP * BOWL_STEP));
  for (int pass = 0; pass < passes; pass++) {
    float before = values[0];
    for (int i = 1; i < track->count - 1; i++) {
      float here = values[i];
      values[i] = (before + 2 * here + values[i + 1]) / 4;
      before = here;
    }
  }
}

static float size_at(const Track *track, int i) { return track->values[TRACK_FLUX][i] / TRUNK_FLUX; }
static float ruggedness_at(const Track *track, int i) { return fmath_min(track->values[TRACK_RUGGED][i] / RUGGED, 1); }

/* Ice takes no notice of a river's bends, and is as wide and cuts as deep as its flux allows. */
static void size_trough(Track *track, const IceAge *age) {
  float *flux = track->values[TRACK_FLUX], *ground = track->values[TRACK_GROUND], *radius = track->values[TRACK_RADIUS];
  float radii = 0;
  for (int i = 0; i < track->count; i++) {
    flux[i] /= sqrtf(1 + flux[i] * flux[i] / (MOST_FLUX * MOST_FLUX));
    ground[i] = fmath_min(ground[i], ground[int_max(i - 1, 0)]);
  }
  smooth(track, TRACK_FLUX, 240);
  smooth(track, TRACK_TODAY, 120);
  smooth(track, TRACK_GROUND, 140);
  for (int i = 0; i < track->count; i++) {
    float weak = track->values[TRACK_WEAK][i],
          plain = fmath_max(TRUNK_RADIUS * fmath_pow(size_at(track, i), 0.25f), LEAST_RADIUS);
    radius[i] = plain * fmath_exp2(0.2f * weak);
    radii += radius[i];
    float held = fmath_mix(0.15f, 1, ruggedness_at(track, i));
    track->values[TRACK_CUT][i] = age->strength * held * TRUNK_CUT * fmath_pow(size_at(track, i), 0.55f);
  }
  smooth(track, TRACK_X, 0.45f * radii / (float)track->count);
  smooth(track, TRACK_Z, 0.45f * radii / (float)track->count);
}

/* Thick ice cannot keep a steep bed, and digs basins where the rock is weak. */
static void grade_floor(Track *track) {
  const float *ground = track->values[TRACK_GROUND], *cut = track->values[TRACK_CUT];
  float *floor = track->values[TRACK_FLOOR];
  int last = track->count - 1;
  floor[last] = ground[last] - cut[last];
  for (int i = last - 1; i >= 0; i--) {
    float graded = floor[i + 1] + BOWL_STEP * TRUNK_GRADIENT * fmath_pow(size_at(track, i), -0.7f);
    floor[i] = fmath_clamp(graded, ground[i] - 1.9f * cut[i], ground[i] - cut[i]);
  }
  smooth(track, TRACK_FLOOR, 130);
  for (int i = 0; i <= last; i++) floor[i] -= 0.2f * fmath_min(cut[i], TRUNK_CUT) * track->values[TRACK_WEAK][i];
}

/* Thinning ice cuts less, which leaves a sill to hold a lake or to close a fjord. */
static void raise_sill(Track *track) {
  static const float rises[] = {[TRACK_JOINS] = 0, [TRACK_MELTS] = 1, [TRACK_CALVES] = 0.85f, [TRACK_LEAVES] = 0.25f};
  float *floor = track->values[TRACK_FLOOR];
  for (int i = 0; i < track->count; i++) {
    float rise = rises[track->end] * fmath_ramp(SILL_LENGTH, 0, (float)(track->count - 1 - i) * BOWL_STEP);
    floor[i] = fmath_mix(floor[i], track->values[TRACK_GROUND][i], rise);
  }
}

static float remnant_at(const Track *track, const IceAge *age, int i) {
  float cold = fmath_ramp(0.3f * age->snowline_today, 0.7f * age->snowline_today, track->values[TRACK_FLOOR][i]);
  return cold * fmath_min(1.6f * sqrtf(fmath_max(track->values[TRACK_TODAY][i], 0)), 1);
}

static int lip_of(const Track *track) { return int_min(CIRQUE_STEPS, track->count - 1); }

/* 0..1: high heads, and those that face north, held their ice the longest. */
static float coldness(const Track *track, const IceAge *age) {
  int lip = lip_of(track);
  float northward = (track->values[TRACK_Z][0] - track->values[TRACK_Z][lip]) / ((float)lip * BOWL_STEP);
  float height = (track->values[TRACK_GROUND][0] - age->snowline) / fmath_max(age->summit - age->snowline, 1);
  return fmath_ramp(0.05f, 0.5f, height + 0.1f * northward + 0.08f * track->values[TRACK_WEAK][0]);
}

/* A basin behind a lip. One that still holds ice is full, and slopes outward. */
static void hollow_cirque(Track *track, const IceAge *age, float cold) {
  const float *ground = track->values[TRACK_GROUND];
  float *floor = track->values[TRACK_FLOOR];
  int lip = lip_of(track);
  float basin = (15 + 40 * fmath_ramp(-1, 1.5f, track->values[TRACK_WEAK][0])) * ruggedness_at(track, 0);
  float filled = fmath_ramp(0.1f, 0.4f, remnant_at(track, age, lip));
  for (int i = 0; i < track->count; i++) {
    float along = (float)i * BOWL_STEP, behind = (float)(lip - i) * BOWL_STEP;
    floor[i] = fmath_mix(floor[i], ground[i] - 20, fmath_ramp(1100, 500, along));
    if (i < lip) floor[i] = ground[lip] - 20 + fmath_mix(-basin * fmath_ramp(0, 270, behind), 0.2f * behind, filled);
    track->values[TRACK_RADIUS][i] *= 1 + 0.35f * cold * fmath_ramp(500, 100, along);
  }
}

/* Without a cirque, the trough grows out of the river's valley. */
static void taper_head(Track *track) {
  float *floor = track->values[TRACK_FLOOR];
  for (int i = 0; i < track->count; i++)
    floor[i] = fmath_mix(floor[i], track->values[TRACK_GROUND][i] + 50, fmath_ramp(800, 0, (float)i * BOWL_STEP));
}

static Bowl bowl_at(const Track *track, const IceAge *age, int i) {
  float rugged = track->values[TRACK_RUGGED][i], trunk = fmath_ramp(0.1f, 1, size_at(track, i));
  float steepest = fmath_mix(0.83f, TRUNK_WALL, trunk) * fmath_pow(age->strength, 0.45f);
  Bowl bowl = {.x = track->values[TRACK_X][i],
               .z = track->values[TRACK_Z][i],
               .floor = track->values[TRACK_FLOOR][i],
               .radius = track->values[TRACK_RADIUS][i],
               .remnant = remnant_at(track, age, i),
               .wall = steepest * fmath_clamp((1 + 0.4f * trunk) * rugged / RUGGED, 0.25f, 1)};
  if (i < track->count - 1 || track->end != TRACK_MELTS) return bowl;
  int back = i - lip_of(track);
  bowl.ahead_x = (bowl.x - track->values[TRACK_X][back]) / ((float)(i - back) * BOWL_STEP);
  bowl.ahead_z = (bowl.z - track->values[TRACK_Z][back]) / ((float)(i - back) * BOWL_STEP);
  return bowl;
}

bool ice_bed_shape(Run *run, const IceAge *age, Track *track, List *bowls) {
  float cold = coldness(track, age), most = 0;
  for (int i = 0; i < track->count; i++) most = fmath_max(most, track->values[TRACK_FLUX][i]);
  bool has_cirque = cold > 0.3f;
  if (!has_cirque && most < VALLEY_FLUX) return true;
  size_trough(track, age);
  grade_floor(track);
  raise_sill(track);
  if (has_cirque) hollow_cirque(track, age, cold);
  else taper_head(track);
  for (int i = 0; i < track->count; i++) {
    Bowl *bowl = list_add(run, bowls, sizeof *bowl);
    if (!bowl) return false;
    *bowl = bowl_at(track, age, i);
  }
  return true;
}
