/* The heights along a road: as near to the ground as its grade allows, clear of water, and level with roads it meets.
 */
#pragma once

#include "engine/algorithms/routing/road_leg.h"

/* Sets the heights, floors and pins of a course's stations, and `fits` to whether they can keep the grade. */
bool road_profile_fit(Run *run, const Leg *leg, RoadCourse *course, bool *fits);

/* Rounds crests and dips. It keeps the grade, the floors and the pins. */
void road_profile_round(RoadStation *stations, int count);

/* The least height at a place from which a road can still bridge the water nearby. */
double road_profile_floor_near(const RoadSite *site, Point place, double grade);

/* The point of the roads that is nearest to a place, as a distance from its edge and a height. */
typedef struct Junction {
  double distance, height;
} Junction;

Junction road_profile_junction(const List *roads, Point place);
