/* scarp.load_points: the survey points in an XYZ or CSV file. */
#pragma once

#include "engine/formats/formats.h"

extern const Option load_points_options[];

/* Rows of (x, z, h), in scratch. */
bool load_points_decode(Run *run, const HeightmapSource *source, const Value *options, Table *points);
