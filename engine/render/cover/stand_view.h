/* What a view shows of a stand: ranges of its items as sprites, and the nearest as meshes. No GL. */
#pragma once

#include "engine/base/list.h"
#include "engine/render/cover/stand.h"
#include "engine/render/view/frustum.h"

enum { STAND_SMALL_PIXELS = 32 };

typedef struct StandRange {
  int first, count;
  bool is_small; /* None is larger than STAND_SMALL_PIXELS. */
} StandRange;

/* An object that is near enough to be drawn as a mesh, as assets/shaders/model.vert reads it. */
typedef struct NearObject {
  float foot[3]; /* From the eye. */
  float scale, cosine, sine;
  float chance; /* 0..1, for its shade of color. */
  float share;  /* Of its pixels. Its sprite has the others. */
  int variant;
} NearObject;

/* Starts as all zeros, and can be used again and again. */
typedef struct StandView {
  List ranges, near; /* Of StandRange and of NearObject, the nearest first. */
  double mesh_depth; /* Up to which an object of scale 1 is a mesh. */
} StandView;

/* Finds what is in view of a stand, outside any finer ring. Without `meshes`, all is left to sprites. */
bool stand_view(Run *run, StandView *view, const Stand *stand, const PlacedTerrain *placement, const Frustum *frustum,
                bool meshes);
void stand_view_free(StandView *view);
