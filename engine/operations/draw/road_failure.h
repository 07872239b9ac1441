/* What is said when a road cannot be built. */
#pragma once

#include "engine/algorithms/routing/road_route.h"
#include "engine/base/text.h"

#define ROAD_STEEPEST_GRADE 10.0

/* "point 2 (850, -350)" */
Phrase road_stop_phrase(const RoadStop *stop);

/* False, with the error set, if no road can pass a stop: for the water there, or for forbidden ground. */
bool road_failure_check_stops(Run *run, const RoadSite *site, const RoadPlan *plan);

/* Sets the error for a plan without a route. A grade that it names is one with which the whole road was just found. */
void road_failure_explain(Run *run, RoadSite *site, const RoadPlan *plan, int stuck);
