/* An estimate of the cost from anywhere to the end of a leg, which leads the search. It is the cost on a coarse lattice
 * for a road that can turn on the spot, and so climbs any slope by as much length as its grade needs. */
#pragma once

#include "engine/algorithms/routing/road_leg.h"

typedef struct GuideNode {
  double cost, ground, toll;
  double deck_cost, deck; /* The same from a bridge over a gorge, and its height. */
  bool wet;
} GuideNode;

typedef struct Guide {
  Point corner; /* The north-west one. */
  Point spacing;
  int cols, rows;
  double per_rise; /* The length that a unit of height takes. */
  bool has_decks;
  GuideNode *nodes; /* In scratch. */
} Guide;

/* Over the rectangle between two corners, which is on the map and holds the leg's ends. */
bool guide_create(Run *run, const Leg *leg, Point north_west, Point south_east, double spacing, Guide *guide);

/* For a place in the rectangle. A road that is off the ground has yet to get back to it. */
double guide_estimate(const Guide *guide, Point place, double height);
