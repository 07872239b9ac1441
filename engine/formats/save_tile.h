/* map:save for one tile of a world at a time. The options are those of heightmap_save_options. */
#pragma once

#include "engine/formats/io/safe_output.h"
#include "engine/formats/model/map_part.h"
#include "engine/step/option.h"

/* Adds a tile's files, with `place` before their extension. `has_bare_ground` gives a splat map a layer for that. */
bool heightmap_save_tile(Batch *batch, const char *path, const Value *options, MapPart tile, const char *place,
                         bool has_bare_ground);
