/* Circular arcs, of which the search builds a road. */
#pragma once

#include "engine/algorithms/routing/road_leg.h"

typedef struct Pose {
  Point place, heading;
} Pose;

/* As seen from its start, heading along x. */
typedef struct Arc {
  double length, curvature;
  Point chord, turn;
} Arc;

Arc arc_create(double length, double curvature);

static inline Pose arc_follow(Pose from, const Arc *arc) {
  return (Pose){plane_step(from.place, plane_turn(from.heading, arc->chord), 1), plane_turn(from.heading, arc->turn)};
}

/* The arc from a pose to a place. False if it would turn by more than a half circle. */
bool arc_to_place(Pose from, Point to, Arc *arc);

/* Two arcs that lead from one pose to another. False if there are no such. */
bool arc_pair_to_pose(Pose from, Pose to, Arc arcs[2]);
