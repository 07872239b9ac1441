/* What all tiles of a world must agree on. It is taken from a coarse view of the whole refined world. */
#pragma once

#include "engine/world/world.h"

typedef struct WorldSurvey {
  Key key;
  double min, max; /* With room for the summits and pits that the view misses. */
  double data_min[CARRIED_MAX_DATA], data_max[CARRIED_MAX_DATA];
  bool has_bare_ground; /* Its layers, if it has any, do not cover it all. */
} WorldSurvey;

bool world_survey(Run *run, World *world, WorldSurvey *survey);
