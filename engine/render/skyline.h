/* How high the land rises around each point. Toward the sun that gives shadows, and all around it gives ambient
 * occlusion. No GL. */
#pragma once

#include "engine/render/stage.h"

/* A terrain's heights as they are drawn, on `side` samples along its longer side. Heights count from the lowest, and
 * whatever lies below `water` is raised to it. NULL, with the error set, without memory. */
Map *skyline_ground(Run *run, const Placement *placement, double water, int side);

/* For each sample, the sine of the angle at which the horizon stands toward `azimuth`; 0 where it is level or lower. */
bool skyline_sweep(Run *run, const Map *ground, double azimuth, float *sines);
