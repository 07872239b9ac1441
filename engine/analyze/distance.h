#pragma once

#include "engine/core/grid.h"

/* The world distance from each sample to the nearest one whose value is at least `level`, or else `below` it. */
bool distance_transform(Run *run, const Grid *grid, const float *values, float level, bool below, float *distances);
