/* A scene laid out for drawing: where each terrain stands, and the box around them all. No GL. */
#pragma once

#include "engine/render/scene_parts.h"
#include "engine/render/vec3.h"

typedef struct Placement {
  const Map *map;
  Vec3 low, high; /* The box of the surface. `low` is the north-west corner at the lowest height. */
  double gain;    /* A height h is drawn at low.y + gain * (h - map->low). */
  double base;    /* Where the cut sides end. */
  bool lighting, wireframe;
  const Map *mask; /* Shown as an overlay; may be NULL. */
} Placement;

/* It borrows the maps of the scene and of the step. */
typedef struct Stage {
  int count;
  Placement placements[SCENE_MAX_TERRAINS];
  Vec3 low, high; /* Around all surfaces. */
  double size;    /* The longest side of that box: the shaders' unit of length. */
  double base;
  double lowest, highest; /* The true heights that are drawn at low.y and high.y. */
  SceneWater water;       /* With its level as it is drawn. */
  SceneSun sun;
  SceneSky sky;
  const Map *mask;
  Phrase note; /* Says so when heights are not drawn to scale. */
} Stage;

/* `scene` may be NULL for an empty stage. A `step` replaces its terrains or, as a mask, lies over one of them. */
void stage_arrange(Stage *stage, const Scene *scene, const Map *step, bool is_mask);

static inline Vec3 stage_center(const Stage *stage) { return vec3_mix(stage->low, stage->high, 0.5); }

/* The terrain whose ground holds (x, z), the highest if there are several, or NULL. */
const Placement *stage_terrain_at(const Stage *stage, double x, double z);

/* The height of the drawn triangles at (x, z), clamped at the edge. */
double placement_height(const Placement *placement, double x, double z);

/* What one would stand on at a point: the water, or the highest terrain that is not wholly overhead. -INFINITY where
 * there is neither. */
double stage_floor(const Stage *stage, Vec3 point);

/* What a ray meets first. Positions and heights are the true ones, whatever the stage's scale. */
typedef struct Pick {
  Vec3 position;
  double slope; /* In degrees. */
  bool masked;
  double mask;
} Pick;

bool stage_pick(const Stage *stage, Vec3 from, Vec3 way, Pick *pick);
