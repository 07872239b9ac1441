/* Eases the arcs that the search found into flowing curves that hug the ground. It pulls stretches of all lengths
 * taut and pushes them sideways, and keeps each move that makes the road cheaper and breaks no limit. */
#pragma once

#include "engine/algorithms/routing/road_leg.h"

/* The course must have a profile that fits, and has one afterwards. Its ends and their headings stay. */
bool road_ease(Run *run, const Leg *leg, RoadCourse *course);
