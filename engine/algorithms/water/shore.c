#include "engine/algorithms/water/shore.h"

#include "engine/base/random.h"

#include <stdlib.h>

enum { HARMONICS = 28, BLUR_RAYS = 7, FITTING_ROUNDS = 3 };
#define ROUGHNESS 0.58f /* A harmonic's amplitude is about this, divided by its number to the power below. */
#define ROUGHNESS_FALL 1.7f
#define FITTING_STEP 0.075f /* How far a round moves the shore where the ground is one deviation off. */
#define FAINT_RELIEF 0.025  /* Of the radius: relief that is much less does not shape the shore. */
#define DRIFT 3             /* In radii. */
#define MOST_SQUEEZE 0.5f
#define LEAST_RADIUS 0.35f

static float turns_of(int ray) { return (float)ray / SHORE_RAYS; }

Station shore_station(const Shore *shore, int ray) {
  ray %= SHORE_RAYS;
  return (Station){shore->center_x + shore->half_x * shore->radii[ray] * fmath_cos_turns(turns_of(ray)),
                   shore->center_z + shore->half_z * shore->radii[ray] * fmath_sin_turns(turns_of(ray)), .meets = NAN};
}

static void keep_area(Shore *shore) {
  float sum = 0;
  for (int ray = 0; ray < SHORE_RAYS; ray++) {
    shore->radii[ray] = fmath_clamp(shore->radii[ray], LEAST_RADIUS, 2);
    sum += shore->radii[ray] * shore->radii[ray];
  }
  for (int ray = 0; ray < SHORE_RAYS; ray++) shore->radii[ray] /= sqrtf(sum / SHORE_RAYS);
}

/* The phases drift with the center: no two lakes are alike, yet one that is moved a little keeps its shape. */
static void roughen(Shore *shore, uint64_t seed) {
  Random random = {seed};
  for (int ray = 0; ray < SHORE_RAYS; ray++) shore->radii[ray] = 1;
  for (int harmonic = 2; harmonic <= HARMONICS; harmonic++) {
    double turns = random_uniform(&random);
    turns += (random_uniform(&random) - 0.5) * shore->center_x / (DRIFT * shore->half_x);
    turns += (random_uniform(&random) - 0.5) * shore->center_z / (DRIFT * shore->half_z);
    float phase = (float)(turns - floor(turns)), strength = 0.5f + (float)random_uniform(&random);
    float amplitude = ROUGHNESS * strength * fmath_pow((float)harmonic, -ROUGHNESS_FALL);
    for (int ray = 0; ray < SHORE_RAYS; ray++)
      shore->radii[ray] += amplitude * fmath_sin_turns((float)harmonic * turns_of(ray) + phase);
  }
}

/* The ground along the shore: the plane that fits it, as the rise over one radius, and what is left. */
typedef struct Relief {
  double east, south, deviation;
  double rest[SHORE_RAYS];
} Relief;

static void measure_relief(const Shore *shore, const Site *site, Relief *relief) {
  double mean = 0, squares = 0;
  relief->east = relief->south = 0;
  for (int ray = 0; ray < SHORE_RAYS; ray++) {
    Station station = shore_station(shore, ray);
    relief->rest[ray] = site_ground(site, station.x, station.z);
    mean += relief->rest[ray] / SHORE_RAYS;
  }
  for (int ray = 0; ray < SHORE_RAYS; ray++) {
    relief->rest[ray] -= mean;
    relief->east += 2 * relief->rest[ray] * fmath_cos_turns(turns_of(ray)) / SHORE_RAYS;
    relief->south += 2 * relief->rest[ray] * fmath_sin_turns(turns_of(ray)) / SHORE_RAYS;
  }
  for (int ray = 0; ray < SHORE_RAYS; ray++) {
    double plane = relief->east * fmath_cos_turns(turns_of(ray)) + relief->south * fmath_sin_turns(turns_of(ray));
    relief->rest[ray] -= plane * shore->radii[ray];
    squares += relief->rest[ray] * relief->rest[ray] / SHORE_RAYS;
  }
  relief->deviation = sqrt(squares);
}

static void lie_along_slope(Shore *shore, const Site *site) {
  Relief relief;
  measure_relief(shore, site, &relief);
  double rise = site_length(relief.east, relief.south);
  float squeeze = fmath_min((float)(2 * rise / sqrt(shore->half_x * shore->half_z)), MOST_SQUEEZE);
  for (int ray = 0; ray < SHORE_RAYS && rise > 0; ray++) {
    double uphill =
        (relief.east * fmath_cos_turns(turns_of(ray)) + relief.south * fmath_sin_turns(turns_of(ray))) / rise;
    shore->radii[ray] /= sqrtf(1 + 2 * squeeze * (float)(uphill * uphill));
  }
}

static void follow_relief(Shore *shore, const Site *site) {
  Relief relief;
  measure_relief(shore, site, &relief);
  double unit = relief.deviation + FAINT_RELIEF * sqrt(shore->half_x * shore->half_z);
  for (int ray = 0; ray < SHORE_RAYS; ray++) {
    double sum = 0;
    for (int near = 1 - BLUR_RAYS; near < BLUR_RAYS; near++)
      sum += (BLUR_RAYS - abs(near)) * relief.rest[(ray + near + SHORE_RAYS) % SHORE_RAYS];
    shore->radii[ray] *= 1 - FITTING_STEP * fmath_clamp((float)(sum / (BLUR_RAYS * BLUR_RAYS) / unit), -1.5f, 1.5f);
  }
}

void shore_shape(Shore *shore, const Site *site, uint64_t seed) {
  roughen(shore, seed);
  lie_along_slope(shore, site);
  keep_area(shore);
  for (int round = 0; round < FITTING_ROUNDS; round++) {
    follow_relief(shore, site);
    keep_area(shore);
  }
}

float shore_share(const Shore *shore, double x, double z) {
  float east = (float)((x - shore->center_x) / shore->half_x), south = (float)((z - shore->center_z) / shore->half_z);
  float place = fmath_clamp((fmath_atan2(south, east) / (float)(2 * PI) + 1) * SHORE_RAYS, 0, 2 * SHORE_RAYS);
  int ray = (int)place;
  float radius = fmath_mix(shore->radii[ray % SHORE_RAYS], shore->radii[(ray + 1) % SHORE_RAYS], place - (float)ray);
  return sqrtf(east * east + south * south) / radius;
}

bool shore_is_near(const Shore *shore, double x, double z, double margin) {
  double share = shore_share(shore, x, z), distance = site_length(x - shore->center_x, z - shore->center_z);
  if (share <= 1) return true;
  if (distance - distance / share > 4 * margin) return false;
  for (int ray = 0; ray < SHORE_RAYS; ray++) {
    Station station = shore_station(shore, ray);
    if (site_length(station.x - x, station.z - z) <= margin) return true;
  }
  return distance - distance / share <= margin;
}
