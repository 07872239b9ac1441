#include "engine/operations/geology/ice/ice_flow.h"

#include "engine/algorithms/drainage/basins.h"
#include "engine/operations/geology/ice/ice_bed.h"

enum { NO_DONOR = -1, WEAK_STREAM = 100 };

#define FULL_SNOW 400.0f /* This far above the snowline, all that falls stays. */
#define OLD_MELT 0.12f   /* The most that melted below it, as a share of full snowfall, */
#define TODAY_MELT 4.0f  /* and that melts today. */
#define LEAST_FLUX 0.2f  /* Less makes no glacier. */
#define LEAST_LENGTH 420.0f
#define AFLOAT 150.0f /* The depth of sea in which ice leaves its bed. */

typedef struct Network {
  const Maquette *model;
  Drainage drainage;
  float *fields[TRACK_FLOOR]; /* From TRACK_GROUND on. */
  int *donors;                /* The neighbor that brings the most ice. */
} Network;

static void pass_ice_on(const Drainage *drainage, const void *job, const int *cells, int count) {
  const Network *network = job;
  float *flux = network->fields[TRACK_FLUX], *today = network->fields[TRACK_TODAY];
  for (int i = 0; i < count; i++) {
    int cell = cells[i], receiver = drainage_receiver(drainage, cell), *donor = &network->donors[receiver];
    flux[receiver] += fmath_max(flux[cell], 0);
    today[receiver] += fmath_max(today[cell], 0);
    if (flux[cell] > LEAST_FLUX && (*donor == NO_DONOR || flux[cell] > flux[*donor])) *donor = cell;
  }
}

static bool gather_ice(Network *network, const float *heights, const IceAge *age) {
  const Maquette *model = network->model;
  float *ground = network->fields[TRACK_GROUND] = maquette_blur(model, heights, 1.3 * model->cell);
  float *flux = network->fields[TRACK_FLUX] = maquette_zeros(model);
  float *today = network->fields[TRACK_TODAY] = maquette_zeros(model);
  network->fields[TRACK_RUGGED] = maquette_blur(model, maquette_slopes(model, ground), 550);
  network->fields[TRACK_WEAK] = maquette_noise(model, WEAK_STREAM, 2600, 2);
  network->donors = run_scratch(model->run, (size_t)model->count, sizeof(int));
  for (int field = TRACK_GROUND; field < TRACK_FLOOR; field++)
    if (!network->fields[field]) return false;
  if (!network->donors || !drainage_start(&network->drainage, model->run, &model->grid, age->sea - AFLOAT))
    return false;
  if (!basins_route(&network->drainage, ground, 0, flux)) return false;
  float area = model->cell * model->cell / 1e6f;
  for (int cell = 0; cell < model->count; cell++) {
    flux[cell] = area * fmath_clamp((ground[cell] - age->snowline) / FULL_SNOW, -OLD_MELT, 1);
    today[cell] = area * fmath_clamp((ground[cell] - age->snowline_today) / FULL_SNOW, -TODAY_MELT, 1);
    network->donors[cell] = NO_DONOR;
  }
  return drainage_downstream(&network->drainage, pass_ice_on, network);
}

/* A place `share` of the way from a cell to the next. Its flux is the cell's, as the next may be in a greater glacier.
 */
static void add_place(const Network *network, Track *track, int cell, int next, float share) {
  int at = track->count++;
  track->values[TRACK_X][at] = fmath_mix(maquette_x(network->model, cell), maquette_x(network->model, next), share);
  track->values[TRACK_Z][at] = fmath_mix(maquette_z(network->model, cell), maquette_z(network->model, next), share);
  for (int field = TRACK_GROUND; field < TRACK_FLOOR; field++) {
    const float *values = network->fields[field];
    bool is_flux = field == TRACK_FLUX || field == TRACK_TODAY;
    track->values[field][at] = is_flux ? values[cell] : fmath_mix(values[cell], values[next], share);
  }
}

static void follow(const Network *network, const IceAge *age, int head, int room, Track *track) {
  const Drainage *drainage = &network->drainage;
  float along = 0;
  track->count = 0;
  for (int cell = head;;) {
    int next = drainage_receiver(drainage, cell);
    bool at_sea = network->fields[TRACK_GROUND][cell] <= age->sea;
    if (next == cell || network->fields[TRACK_FLUX][next] <= LEAST_FLUX) {
      track->end = next == cell ? TRACK_LEAVES : TRACK_MELTS;
      if (at_sea) track->end = TRACK_CALVES;
      return;
    }
    float length = drainage->lengths[drainage->receivers[cell]];
    for (; along < length && track->count < room; along += BOWL_STEP)
      add_place(network, track, cell, next, along / length);
    along -= length;
    track->end = TRACK_JOINS;
    if (network->donors[next] != cell) return;
    cell = next;
  }
}

bool ice_flow_trace(const Maquette *model, const float *heights, const IceAge *age, List *bowls) {
  Network network = {model};
  if (!gather_ice(&network, heights, age)) return false;
  Track track = {0};
  for (int value = 0; value < TRACK_VALUES; value++) {
    track.values[value] = maquette_zeros(model);
    if (!track.values[value]) return false;
  }
  for (int cell = 0; cell < model->count; cell++) {
    if (network.fields[TRACK_FLUX][cell] <= LEAST_FLUX || network.donors[cell] != NO_DONOR) continue;
    follow(&network, age, cell, model->count, &track);
    if ((float)track.count * BOWL_STEP < LEAST_LENGTH) continue;
    if (!ice_bed_shape(model->run, age, &track, bowls) || !run_progress(model->run, 1)) return false;
  }
  return true;
}
