/* One terrain where it stands, and the shape that it is drawn with. No GL. */
#pragma once

#include "engine/map/map.h"
#include "engine/render/view/vec3.h"
#include "engine/scene/ring_blend.h"

typedef struct PlacedTerrain {
  const Map *map;
  Vec3 low, high; /* The box of the surface. `low` is the north-west corner at the lowest height. */
  double gain;    /* A height h is drawn at low.y + gain * (h - map->low). */
  double top;     /* As high.y, but with the water. */
  double base;    /* Where the cut sides end. */
  bool lighting, wireframe;
  const Map *mask; /* Shown as an overlay; may be NULL. */

  /* A world's base and its rings lie one inside the other. Each of these is NULL where there is none. */
  const struct PlacedTerrain *finer, *coarser;
  bool is_world;     /* It is one of them. */
  RingBorder border; /* Of a ring, where it is drawn. */
} PlacedTerrain;

/* Whether a finer ring takes its place at (x, z), and for `margin` all around. */
static inline bool placed_terrain_yields(const PlacedTerrain *placement, double x, double z, double margin) {
  const PlacedTerrain *finer = placement->finer;
  return finer && ring_border_depth(&finer->border, x, z) * finer->border.side >= margin;
}

/* A ring's base, or else the terrain itself. */
static inline const PlacedTerrain *placed_terrain_outermost(const PlacedTerrain *placement) {
  while (placement->coarser) placement = placement->coarser;
  return placement;
}

/* As a base is, once the whole world is refined. */
static inline bool placed_terrain_is_hidden(const PlacedTerrain *placement) {
  return placed_terrain_yields(placement, 0, 0, INFINITY);
}

/* The height at (x, z) of the finest triangles that are drawn, clamped at the edge. */
double placed_terrain_height(const PlacedTerrain *placement, double x, double z);

/* The same with straight cells, which is quick. */
double placed_terrain_rough_height(const PlacedTerrain *placement, double x, double z);

/* Where a point of the map is drawn. */
Vec3 placed_terrain_point(const PlacedTerrain *placement, double x, double height, double z);

/* The ground at a point, or the water over it, or the deck of a bridge that is no more than `headroom` above it. */
double placed_terrain_floor(const PlacedTerrain *placement, Vec3 point, double headroom);

/* Seen from close by, cells are split up and curved, or hills would show as facets. This is the smallest share of a
 * cell that is drawn. It is 1 for a map that is very fine, or so coarse that its facets are what it is about. */
double placed_terrain_finest_step(const PlacedTerrain *placement);

/* Whether two share more ground than an edge. */
bool placed_terrain_overlaps(const PlacedTerrain *a, const PlacedTerrain *b);
