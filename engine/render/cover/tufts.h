/* The tufts of grass around the eye. They stand on lattices of several sizes, of which the coarser reach farther, so
 * each keeps its place as the eye moves and grows out of the ground as it nears. No GL. */
#pragma once

#include "engine/base/list.h"
#include "engine/render/view/frustum.h"

/* As assets/shaders/tuft.vert reads it. Lengths are in world units. */
typedef struct Tuft {
  float foot[3]; /* From the eye. */
  float height, half_width;
  float blades; /* Side by side. */
  float chance;
  float flower; /* Its radius: positive if it is white, negative if yellow, and 0 without one. */
} Tuft;

/* Replaces the list's items with the tufts in view, about the nearest first. */
bool tufts_find(Run *run, List *tufts, const PlacedTerrain *placement, const Frustum *frustum, double meter);
