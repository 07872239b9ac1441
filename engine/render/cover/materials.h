/* What the ground is made of, by the names of a map's layers: the eye sees it from close by. No GL. */
#pragma once

#include "engine/map/map.h"

/* In the order of the channels that assets/shaders/materials.frag reads. */
typedef enum Material {
  MATERIAL_NONE = -1,
  MATERIAL_GRASS,
  MATERIAL_SNOW,
  MATERIAL_ROAD,
  MATERIAL_ROCK,
  MATERIAL_SCREE,
  MATERIAL_SAND,
  MATERIAL_FOREST,
} Material;

/* By a word in the name, in any case: "Dry grass" and "grass2" are grass. A river is the stony bed of real water, or
 * else it is painted water, which gets the ripples of sand. */
Material material_of_layer(const char *name, bool carries_water);

/* Shares of 255 for a grid over the same ground as the map, in two arrays of four channels. The eighth says how far
 * to the right of a road's middle a sample lies, with 0 at 128 and MATERIALS_ROAD_RANGE widths to either side. */
#define MATERIALS_ROAD_RANGE 2.0
bool materials_fill(Run *run, const Map *map, const Grid *grid, uint8_t *first, uint8_t *second);
