/* What lines mean for the ground around them: how far away they are, and the values that they carry there.
 *
 * The nearest point of a line jumps where two parts of it are equally near, and would crease whatever is built on it.
 * So all parts count, each weighted by its distance to the power of -6. The fields are then smooth, also between
 * bends, forks and crossings, and exact beside a straight line. */
#pragma once

#include "engine/algorithms/geometry/stations.h"

/* One value for each sample, in scratch. Out of reach the distance is LINE_FIELD_FAR, the width 1 and the values 0. */
typedef struct LineField {
  float *distances, *widths;
  float *values[STATION_VALUES];
} LineField;

#define LINE_FIELD_FAR 1e15f

/* `reach` is in widths. Distances are true up to about two thirds of it. */
bool line_field_create(Run *run, const Stations *stations, double reach, const Grid *grid, LineField *field);
void line_field_free(Run *run, const LineField *field);
