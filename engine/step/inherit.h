/* What the result of a step takes over from its input. */
#pragma once

#include "engine/map/map.h"

/* Gives a result on the input's grid the input's surface if it has none, and likewise what the input carries. A
 * measure gets only the surface. */
void inherit_parts(Map *result, const Map *input, bool measures);

/* The same from both operands, if the formula joins them. */
void inherit_operands(Map *result, const Map *input, const Formula *formula);

/* For a sealed and keyed result: notes whether it is a mask, and whether its water still fits the ground. One without a
 * place on Earth gets that of the input. */
void inherit_notes(Map *result, const Map *input, bool measures);

/* Notes it if the heights do not fit the water. That part of inherit_notes waits until a deferred map is settled. */
void inherit_check_water(Map *map);

/* A new map that is `before` where the mask is 0 and `after` where it is 1: heights, surface, data, water and objects.
 * It has the lines of `after`. */
Map *inherit_through_mask(Run *run, const Map *before, const Map *after, const Map *mask);
