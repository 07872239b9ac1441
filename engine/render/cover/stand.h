/* All the objects of one model on one terrain, in the order that lets a frame draw few of them. No GL.
 *
 * Objects that crowd closer than a few pixels are thinned out, and those that stay grow wider to cover as much ground
 * (Cook and others, 2007). So the work follows the pixels, and not the objects. Each has a reach: the width of a pixel
 * at which it has shrunk away. They are sorted by chunk of ground and then by reach, so a view takes the start of each
 * chunk. */
#pragma once

#include "engine/render/view/placed_terrain.h"

/* How close objects may crowd. assets/shaders/sprite.vert has the same number. */
#define STAND_PIXELS_APART 2.9f

/* As assets/shaders/sprite.vert reads it. */
typedef struct StandItem {
  float x, y, z; /* The foot, from the terrain's `low` corner. */
  uint32_t bits;
} StandItem;

typedef struct StandPose {
  float angle, scale;
} StandPose;

typedef struct StandChunk {
  float low[3], high[3]; /* Around the feet. */
  float largest;         /* Scale. */
} StandChunk;

/* Starts as all zeros, which is an empty one. */
typedef struct Stand {
  ObjectModel model;
  int count, chunk_count;
  StandItem *items;
  StandPose *poses;
  StandChunk *chunks;
  int *ends; /* For each chunk and each reach, from the longest down: where its items end. */
} Stand;

bool stand_create(Run *run, Stand *stand, const PlacedTerrain *placement, ObjectModel model);
void stand_free(Stand *stand);

/* The items of a chunk that still show where a pixel is `footprint` wide. */
Span stand_items_within_reach(const Stand *stand, int chunk, double footprint);

/* Of a model at scale 1: the side of a square that is as large as its outline's box. */
float stand_model_size(ObjectModel model);
