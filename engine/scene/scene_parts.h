/* The inside of a scene, for engine/render. Lengths are in world units, angles in degrees, colors sRGB. */
#pragma once

#include "engine/scene/scene.h"

/* The renderer tells terrains apart by an 8-bit stencil value. */
enum { SCENE_MAX_TERRAINS = 250, SCENE_MAX_RINGS = 7 };

typedef struct SceneTerrain {
  const Map *map;
  double origin[3];
  bool lighting, wireframe;
} SceneTerrain;

typedef struct SceneSun {
  double azimuth, elevation;
  bool aimed; /* The recipe or the user chose a direction. */
  double color[3];
  double ambient;
  bool shadows;
} SceneSun;

typedef struct SceneWater {
  bool present;
  double level;
  double color[3];
} SceneWater;

typedef struct SceneSky {
  bool colored; /* Otherwise the color follows the sun. */
  double color[3];
  double haze;
} SceneSky;

typedef enum CameraMode { CAMERA_ORBIT, CAMERA_FLY, CAMERA_WALK, CAMERA_MODES } CameraMode;

/* By CameraMode, ending in NULL. */
extern const char *const scene_camera_modes[];

typedef struct SceneCamera {
  CameraMode mode;
  bool has_position, has_target;
  double position[3], target[3];
  double fov;
} SceneCamera;

struct Scene {
  atomic_int references;
  int terrain_count;
  SceneTerrain terrains[SCENE_MAX_TERRAINS];
  int ring_count;
  const Map *rings[SCENE_MAX_RINGS]; /* If the first terrain is a world's base: see rings.h. The finest first. */
  SceneSun sun;
  SceneWater water;
  SceneSky sky;
  SceneCamera camera;
};

/* Fills uninitialized memory with the defaults. */
void scene_reset(Scene *scene);

/* A copy with these rings, which it retains. */
const Scene *scene_with_rings(Run *run, const Scene *scene, const Map *const *rings, int count);

bool scene_same_camera(const SceneCamera *a, const SceneCamera *b);
