/* Dealing out what a world carries among its tiles. */
#pragma once

#include "engine/formats/engines/export_level.h"
#include "engine/formats/worlds/world_output.h"

/* Each object goes to one tile, and so does each bridge, whole. Lines and water are cut at the tiles' edges. Where
 * tiles share no samples, the cells between two belong to the one west or north. Objects beyond the `land` are left
 * out. Whether it fails or not, tile_level_free must follow. */
bool tile_level_find(Run *run, const WorldTile *tile, const Grid *land, TileLevel *level);
void tile_level_free(TileLevel *level);
