/* Builds a road into a map: its level bench, the banks of its cuts and fills, and its paint. */
#pragma once

#include "engine/algorithms/routing/road_site.h"

/* The result has the heights and the surface. Water, forbidden ground and older roads stay as they are. */
Map *road_bed_build(Run *run, const RoadSitePlan *plan, const Line *road);
