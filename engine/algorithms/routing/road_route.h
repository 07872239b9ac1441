/* The whole of a road, leg by leg, as a line. */
#pragma once

#include "engine/algorithms/routing/road_leg.h"

/* A point that the user gave. */
typedef struct RoadStop {
  Point place;
  double height; /* NaN if it is not given. */
  double width;
  int number; /* As errors name it. */
} RoadStop;

typedef struct RoadPlan {
  RoadStop *stops; /* At least 2, on the map, and no two in a row at one place. */
  int count;
  double grade, radius;
  const char *name; /* May be NULL. */
} RoadPlan;

typedef struct RoadRoute {
  Line *line; /* For the caller to release with memory_release. NULL if there is no route, */
  int stuck;  /* and then this is the index of the stop that could not be reached. */
} RoadRoute;

/* False only if the run fails. */
bool road_route_find(Run *run, RoadSite *site, const RoadPlan *plan, RoadRoute *route);
