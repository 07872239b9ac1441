#include "engine/render/view/focus.h"

#include "engine/render/view/pick.h"

enum { RAYS = 5 };

/* The nearest ground is at the foot of the picture, so the focus lies this share of its distance farther on. */
static const double LEAD = 0.25;

/* Along the middle of the picture, from its foot up. With only sky or sea there, it is the land nearest to the eye. */
static Vec3 nearest_in_view(const Camera *camera, const SceneLayout *layout) {
  Vec3 nearest = vec3_clamp(camera->eye, layout->low, layout->high);
  double least = INFINITY;
  for (int i = 0; i < (camera->overhead ? 1 : RAYS); i++) {
    Vec3 way = camera_ray(camera, camera->shift, camera->overhead ? 0 : (double)i / (RAYS - 1) - 0.5);
    double distance = pick_distance(layout, camera->eye, way);
    if (!(distance * vec3_length(way) < least)) continue;
    least = distance * vec3_length(way);
    nearest = vec3_along(camera->eye, way, distance);
  }
  return nearest;
}

Focus focus_of(const Camera *camera, const SceneLayout *layout, int height) {
  bool walks = camera->mode == CAMERA_WALK && !camera->overhead;
  Vec3 point = walks ? camera->eye : nearest_in_view(camera, layout);
  double distance = vec3_length(vec3_sub(point, camera->eye));
  point = vec3_along(point, camera_axes(camera).forward, LEAD * distance);
  point = vec3_sub(point, placed_terrain_point(&layout->placements[0], 0, 0, 0));
  return (Focus){point.x, point.z, distance * camera_spread(camera) / height};
}
