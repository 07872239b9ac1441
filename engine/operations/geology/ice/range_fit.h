/* The scale at which a map is carved: that of the real range that it is most like. */
#pragma once

#include "engine/operations/shared/maquette.h"

typedef struct RangeFit {
  Maquette model; /* Its side is odd. */
  Datum datum;    /* 0 is `base`. */
  float summit;
  float *heights;
} RangeFit;

/* `base` is the sea level or the lowest ground, and must lie below the highest. */
bool range_fit(Run *run, const Map *land, double base, uint64_t seed, RangeFit *fit);

/* Of values on the model, over the land above the base. */
double range_fit_mean(const RangeFit *fit, const float *values);
