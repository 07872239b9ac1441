#include "engine/algorithms/routing/road_arc.h"

#include "engine/base/fmath.h"

Arc arc_create(double length, double curvature) {
  double half_angle = length * curvature / 2;
  float turns = (float)(half_angle / (2 * PI));
  Point half_turn = plane_unit((Point){fmath_cos_turns(turns), fmath_sin_turns(turns)});
  double chord = fabs(half_angle) > 1e-4 ? length * half_turn.z / half_angle : length;
  return (Arc){length, curvature, {half_turn.x * chord, half_turn.z * chord}, plane_turn(half_turn, half_turn)};
}

bool arc_to_place(Pose from, Point to, Arc *arc) {
  Point way = plane_from(from.place, to);
  Point chord = {plane_dot(from.heading, way), plane_cross(from.heading, way)}, half_turn = plane_unit(chord);
  double span = plane_length(chord);
  if (chord.x < 0 || span == 0) return false;
  double half_angle = fmath_atan2((float)half_turn.z, (float)half_turn.x);
  double length = fabs(half_angle) > 1e-4 ? span * half_angle / half_turn.z : span;
  *arc = (Arc){length, 2 * half_turn.z / span, chord, plane_turn(half_turn, half_turn)};
  return true;
}

/* The arcs have tangents of one length t, so that |way - t (first heading + last heading)| = 2 t. */
bool arc_pair_to_pose(Pose from, Pose to, Arc arcs[2]) {
  Point way = plane_from(from.place, to.place);
  double ahead = plane_dot(way, plane_step(from.heading, to.heading, 1));
  double spread = fmax(2 * (1 - plane_dot(from.heading, to.heading)), 0);
  double divisor = ahead + sqrt(ahead * ahead + spread * plane_dot(way, way));
  if (divisor <= 0) return false;
  double tangent = plane_dot(way, way) / divisor;
  Point first = plane_step(from.place, from.heading, tangent), last = plane_step(to.place, to.heading, -tangent);
  Point joint = plane_step(first, plane_from(first, last), 0.5);
  return arc_to_place(from, joint, &arcs[0]) && arc_to_place(arc_follow(from, &arcs[0]), to.place, &arcs[1]);
}
