/* A line as evenly spaced points, each of which can carry values. */
#pragma once

#include "engine/map/line.h"

enum { STATION_VALUES = 2, STATIONS_PER_WIDTH = 48 };

/* One of the evenly spaced points that stand for a line. */
typedef struct Station {
  double x, z;
  double length; /* Of the piece that it stands for. */
  double width;
  double across_x, across_z; /* The unit vector to its right. */
  double height;
  float values[STATION_VALUES];
  bool drawn;
} Station;

typedef struct Stations {
  Station *items;
  int count;
} Stations;

/* STATIONS_PER_WIDTH to a width, but no closer than `least_step`, in scratch. The drawn points are among them. */
bool stations_along(Run *run, const Line *line, double least_step, Stations *stations);

/* How fast the heights fall around a station of one line, as drop over run. */
double stations_fall(const Stations *line, int index);

/* Joins several lists into a new one, in scratch. */
bool stations_join(Run *run, const Stations *lists, int count, Stations *all);
