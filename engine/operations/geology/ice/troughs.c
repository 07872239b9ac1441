#include "engine/operations/geology/ice/troughs.h"

#include "engine/algorithms/water/site.h"

enum { WARP_X_STREAM, WARP_Z_STREAM, ROCK_STREAM, CRAG_STREAM, KNOLL_STREAM, BAND_ROWS = 8 };

#define WARP 70.0f         /* How far noise moves a wall in or out. */
#define WALL_REACH 1300.0f /* Beyond its radius, a bowl cuts no further than this. */
#define SHOULDER 1.55f     /* In radii: where the ice's surface was. The wall is gentler above. */
#define SHOULDER_EASING 0.2f
#define UNCUT 400.0f          /* How far above the ground the envelope starts. */
#define FAR 3.0f              /* In radii. */
#define MORAINE_HEIGHT 0.075f /* Of the radius. */

typedef struct Envelope {
  const Maquette *model;
  const List *bowls;
  float *x, *z; /* Each sample's place, warped. */
  float *rock;  /* A factor on the steepness of walls. */
  float *lowest;
  float *away; /* From the middle of the lowest bowl, in its radii. */
  float *ice;
} Envelope;

/* Height over a bowl's floor for a radius and a wall of 1: a fifth power, then a wall, then a shoulder. */
KERNEL_INLINE float section(float away) {
  float square = away * away;
  return away < 1 ? square * square * away / 5 : away - 0.8f - SHOULDER_EASING * fmath_max(away - SHOULDER, 0);
}

KERNEL_INLINE void sweep_bowl(const Envelope *job, Bowl bowl, int begin, int end) {
  const float *x = job->x, *z = job->z, *rock = job->rock;
  float *lowest = job->lowest, *aways = job->away, *ice = job->ice;
  float per_radius = 1 / bowl.radius, rise = bowl.radius * bowl.wall, rim = bowl.radius + 0.6f * WALL_REACH;
  KERNEL_INDEPENDENT for (int cell = begin; cell < end; cell++) {
    float east = x[cell] - bowl.x, south = z[cell] - bowl.z, distance = sqrtf(east * east + south * south);
    float away = distance * per_radius, beyond = fmath_max(distance - rim, 0);
    float height = bowl.floor + rise * rock[cell] * section(away) + 0.003f * beyond * beyond;
    aways[cell] = height < lowest[cell] ? away : aways[cell];
    lowest[cell] = fmath_min(height, lowest[cell]);
    ice[cell] = fmath_max(ice[cell], 1.1f * bowl.remnant - 0.1f - away);
  }
}

KERNEL(sweep_bowls, Envelope) {
  const Grid *grid = &job->model->grid;
  const Bowl *bowls = job->bowls->items;
  float north = (float)grid_z(grid, span.begin), south = (float)grid_z(grid, span.end - 1);
  for (int i = 0; i < job->bowls->count; i++) {
    float reach = bowls[i].radius + WALL_REACH;
    if (bowls[i].z + reach < north || bowls[i].z - reach > south) continue;
    Span cols = site_cols(grid, bowls[i].x - reach, bowls[i].x + reach);
    for (int row = span.begin; row < span.end; row++)
      sweep_bowl(job, bowls[i], row * grid->cols + cols.begin, row * grid->cols + cols.end);
  }
}

static bool find_envelope(Envelope *envelope, const float *heights) {
  const Maquette *model = envelope->model;
  envelope->x = maquette_noise(model, WARP_X_STREAM, 1000, 4);
  envelope->z = maquette_noise(model, WARP_Z_STREAM, 1000, 4);
  envelope->rock = maquette_noise(model, ROCK_STREAM, 2200, 2);
  envelope->lowest = maquette_zeros(model);
  envelope->away = maquette_zeros(model);
  envelope->ice = maquette_zeros(model);
  if (!envelope->x || !envelope->z || !envelope->rock || !envelope->lowest || !envelope->away || !envelope->ice)
    return false;
  for (int cell = 0; cell < model->count; cell++) {
    envelope->x[cell] = maquette_x(model, cell) + WARP * envelope->x[cell];
    envelope->z[cell] = maquette_z(model, cell) + WARP * envelope->z[cell];
    envelope->rock[cell] = fmath_max(1 + 0.16f * envelope->rock[cell], 0.6f);
    envelope->lowest[cell] = heights[cell] + UNCUT;
    envelope->away[cell] = FAR;
    envelope->ice[cell] = -1;
  }
  return parallel_for(model->run, model->grid.rows, BAND_ROWS, &sweep_bowls, envelope);
}

/* A horseshoe of rubble around the place where a glacier ended. */
static void heap_moraine(const Envelope *envelope, const Bowl *snout, float *heights) {
  const Grid *grid = &envelope->model->grid;
  float reach = 2 * snout->radius;
  Span rows = site_rows(grid, snout->z - reach, snout->z + reach),
       cols = site_cols(grid, snout->x - reach, snout->x + reach);
  for (int row = rows.begin; row < rows.end; row++)
    for (int cell = row * grid->cols + cols.begin; cell < row * grid->cols + cols.end; cell++) {
      float east = (envelope->x[cell] - snout->x) / snout->radius,
            south = (envelope->z[cell] - snout->z) / snout->radius;
      float crest = fmath_ramp(0.35f, 0, fabsf(sqrtf(east * east + south * south) - 0.8f));
      float ahead = fmath_ramp(-0.6f, 0.3f, east * snout->ahead_x + south * snout->ahead_z);
      heights[cell] += MORAINE_HEIGHT * snout->radius * crest * ahead;
    }
}

static float rounded_min(float a, float b, float width) {
  float near = fmath_max(1 - fabsf(a - b) / width, 0);
  return fmath_min(a, b) - width / 4 * near * near;
}

/* The old spurs stay on the walls as buttresses, and hard rock stands in the floors as knolls. */
static bool cut_ground(const Envelope *envelope, const float *heights, Troughs *troughs) {
  const Maquette *model = envelope->model;
  const float *fine = maquette_blur(model, heights, 20), *broad = maquette_blur(model, heights, 260);
  const float *away = maquette_blur(model, envelope->away, 50), *lowest = maquette_blur(model, envelope->lowest, 12);
  const float *crags = maquette_noise(model, CRAG_STREAM, 620, 4),
              *knolls = maquette_noise(model, KNOLL_STREAM, 520, 4);
  if (!fine || !broad || !away || !lowest || !crags || !knolls) return false;
  for (int cell = 0; cell < model->count; cell++) {
    float wall = fmath_ramp(0.5f, 1.4f, away[cell]), bare = fmath_ramp(0.1f, -0.2f, envelope->ice[cell]);
    float buttress = fmath_mix(0.14f, 0.5f, wall) * (fine[cell] - broad[cell]);
    float knoll =
        3 * knolls[cell] + fmath_mix(12, 32, fmath_ramp(0.3f, 0.8f, away[cell])) * fmath_ramp(0.2f, 2.4f, knolls[cell]);
    float trough = lowest[cell] + bare * (buttress + fmath_mix(knoll, 16 * (0.9f - fabsf(crags[cell])), wall));
    troughs->ice[cell] -= 0.09f * (knolls[cell] + crags[cell]);
    troughs->heights[cell] = rounded_min(heights[cell], trough, 40);
    troughs->scoured[cell] =
        fmath_ramp(0, 50, heights[cell] - troughs->heights[cell]) * (1 - bare * fmath_mix(0.25f, 0.85f, wall));
  }
  return true;
}

bool troughs_carve(const Maquette *model, const float *heights, const List *bowls, Troughs *troughs) {
  Envelope envelope = {model, bowls};
  if (!find_envelope(&envelope, heights)) return false;
  *troughs = (Troughs){maquette_zeros(model), maquette_zeros(model), envelope.ice};
  if (!troughs->heights || !troughs->scoured || !cut_ground(&envelope, heights, troughs)) return false;
  for (int i = 0; i < bowls->count; i++) {
    const Bowl *bowl = (const Bowl *)bowls->items + i;
    if (bowl->ahead_x != 0 || bowl->ahead_z != 0) heap_moraine(&envelope, bowl, troughs->heights);
  }
  return true;
}
