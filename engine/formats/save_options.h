/* What the options of map:save and world:save mean, and which of them go together. */
#pragma once

#include "engine/formats/formats.h"
#include "engine/formats/model/map_part.h"

/* The indices of heightmap_save_options. */
enum { SAVE_RANGE, SAVE_LAYER, SAVE_TILES, SAVE_OVERLAP, SAVE_ERROR, SAVE_BASE, SAVE_FLIP, SAVE_GPU_INSTANCING };

/* As heightmap_check_save. A world's lines and objects may be split into tiles too. */
bool save_options_check(Run *run, const char *path, const Value *options, bool of_world);

/* The tiles of a map's or a world's grid. `tiling` comes with the counts to take if the options give none. */
bool save_options_tiling(Run *run, const char *path, const Value *options, const Grid *grid, Tiling *tiling);
