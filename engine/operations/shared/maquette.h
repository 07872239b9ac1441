/* A working grid of fixed size over a whole map, on which a model decides the land whatever the map's own size.
 *
 * Its lengths are the model's own meters, so the model's constants suit a map of any extent. Values are in scratch. A
 * function that returns them gives NULL, with the error set, if it fails or is given NULL: calls can be nested. */
#pragma once

#include "engine/base/fmath.h"
#include "engine/map/map.h"

enum { MAQUETTE_SIDE = 513 /* The usual one. */ };

typedef struct Maquette {
  Run *run;
  Grid grid; /* Around the origin. */
  int count;
  float cell;
  uint64_t seed;
} Maquette;

/* A height on the map is `base + scale * height in the model`. */
typedef struct Datum {
  double base, scale;
} Datum;

static inline float datum_to_model(Datum datum, double height) {
  return (float)fmin(fmax((height - datum.base) / datum.scale, -1e6), 1e6);
}

/* Has the shape of `like`, with `side` samples and `extent` meters along its longer side. A draft gets fewer
 * samples. */
Maquette maquette_over(Run *run, const Grid *like, int side, double extent, uint64_t seed);

/* The same ground with half as many cells each way. */
Maquette maquette_halve(const Maquette *model);

/* False, with a warning, if a map has too few samples across, or is too narrow, to hold `what`. */
bool maquette_has_room(Run *run, const Grid *like, const char *what);

float *maquette_zeros(const Maquette *model);
float *maquette_copy(const Maquette *model, const float *values);
float *maquette_read(const Maquette *model, const Map *map, Datum datum);
float *maquette_blur(const Maquette *model, const float *values, double sigma);

/* Rise over run. */
float *maquette_slopes(const Maquette *model, const float *heights);

/* With a deviation of about 1. Each `stream` gives other noise. */
float *maquette_noise(const Maquette *model, int stream, double wavelength, int octaves);

/* Replaces each value by the distance to the nearest one above 0, but by `limit` at most. */
bool maquette_measure_from(const Maquette *model, float *values, float limit);

/* The distance to where `values` changes sign: positive where they are, and at most `limit` either way. */
float *maquette_signed_distance(const Maquette *model, const float *values, float limit);

/* The values on another maquette over the same ground. */
float *maquette_move(const Maquette *from, const float *values, const Maquette *to);

/* The same on any grid, as a map that the caller releases. */
Map *maquette_to_map(const Maquette *model, const float *values, const Grid *grid);

static inline float maquette_x(const Maquette *model, int cell) {
  return (float)grid_x(&model->grid, cell % model->grid.cols);
}
static inline float maquette_z(const Maquette *model, int cell) {
  return (float)grid_z(&model->grid, cell / model->grid.cols);
}

static inline float maquette_at(const Maquette *model, const float *values, float x, float z) {
  return (float)grid_value_at(&model->grid, values, x, z);
}
