/* Finds the way of a leg: hybrid A*, which drives arcs from exact places and headings, and keeps only the best arrival
 * in each cell and sector. So the way keeps its radius by construction, and knows nothing of the grid's directions.
 * Each arrival also has a height, which follows the ground as far as the grade lets it and pays for the rest in
 * earthworks. */
#pragma once

#include "engine/algorithms/routing/road_leg.h"

/* False only if the run fails. The heights of the stations are rough. */
bool road_search(Run *run, const Leg *leg, RoadCourse *course);
