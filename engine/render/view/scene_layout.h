/* A scene laid out for drawing: where each terrain stands, and the box around them all. No GL. */
#pragma once

#include "engine/render/view/placed_terrain.h"
#include "engine/scene/scene_parts.h"

/* It borrows the maps of the scene and of the step, and must stay where it was arranged. */
typedef struct SceneLayout {
  int count;
  int ring_count; /* This many at the end are the rings of a world, the finest first. */
  PlacedTerrain placements[SCENE_MAX_TERRAINS];
  Vec3 low, high; /* Around all surfaces. */
  double size;    /* The longest side of that box: the shaders' unit of length. */
  double base;
  double lowest, highest; /* The true heights that are drawn at low.y and high.y. */
  SceneWater water;       /* With its level as it is drawn. */
  SceneSun sun;
  SceneSky sky;
  const Map *mask;
  Phrase note; /* Says so when heights are not drawn to scale. */
} SceneLayout;

/* `scene` may be NULL for an empty layout. A `step` replaces its terrains or, as a mask, lies over one of them. */
void scene_layout_arrange(SceneLayout *layout, const Scene *scene, const Map *step, bool is_mask);

static inline Vec3 scene_layout_center(const SceneLayout *layout) { return vec3_mix(layout->low, layout->high, 0.5); }

/* A meter in world units: 1, except on a layout too small or too large to be in meters. */
static inline double scene_layout_meter(const SceneLayout *layout) {
  return double_clamp(1, layout->size / 1.7e6, layout->size / 113.3);
}

/* The width of ground that grain, waves and shallows are in proportion to. A world is more than one landscape. */
static inline double scene_layout_landscape(const SceneLayout *layout) {
  return layout->placements[0].is_world ? fmin(layout->size, 16384 * scene_layout_meter(layout)) : layout->size;
}

/* The terrain whose ground holds (x, z), the highest if there are several, or NULL. */
const PlacedTerrain *scene_layout_terrain_at(const SceneLayout *layout, double x, double z);

/* What one would stand on at a point: the sea, or the highest terrain that is not wholly overhead, with its water and
 * its bridges. -INFINITY where there is neither. */
double scene_layout_floor(const SceneLayout *layout, Vec3 point);

/* How far a point is above that, or else above the lowest ground. */
static inline double scene_layout_altitude(const SceneLayout *layout, Vec3 point) {
  return point.y - fmax(scene_layout_floor(layout, point), layout->low.y);
}
