#include "engine/render/view/camera.h"

/* Short of straight up or down, where the azimuth would have no meaning. */
static const double STEEPEST = 89.9;

/* In layout sizes. From there, the top of the tallest layout looks half a percent larger than its foot. */
static const double OVERHEAD_DISTANCE = 200;

Axes camera_axes(const Camera *camera) {
  if (camera->overhead) return (Axes){{1, 0, 0}, {0, 0, -1}, {0, -1, 0}};
  return (Axes){vec3_toward(camera->azimuth + 90, 0), vec3_toward(camera->azimuth, camera->elevation + 90),
                vec3_toward(camera->azimuth, camera->elevation)};
}

Vec3 camera_ray(const Camera *camera, double x, double y) {
  Axes axes = camera_axes(camera);
  double spread = camera_spread(camera);
  return vec3_along(vec3_along(axes.forward, axes.right, (x - camera->shift) * spread), axes.up, y * spread);
}

static double eye_height(const SceneLayout *layout) { return 1.7 * scene_layout_meter(layout); }

void camera_settle(Camera *camera, const SceneLayout *layout) {
  if (camera->overhead) return;
  Vec3 *eye = &camera->eye;
  if (camera->mode != CAMERA_WALK) {
    eye->y = fmax(eye->y, fmax(scene_layout_floor(layout, *eye), layout->base) + eye_height(layout) / 4);
    return;
  }
  if (!layout->water.present) {
    eye->x = double_clamp(eye->x, layout->low.x, layout->high.x);
    eye->z = double_clamp(eye->z, layout->low.z, layout->high.z);
  }
  eye->y = fmax(scene_layout_floor(layout, *eye), layout->low.y) + eye_height(layout);
}

void camera_look_at(Camera *camera, Vec3 target) {
  Vec3 way = vec3_sub(target, camera->eye);
  if (!(vec3_length(way) > 0)) return;
  camera->azimuth = way.x == 0 && way.z == 0 ? 0 : vec3_azimuth(way);
  camera->elevation = double_clamp(vec3_elevation(way), -90, 90);
  camera->reach = vec3_length(way);
}

static void set_spread(Camera *camera, double spread) { camera->fov = 2 * degrees(atan(spread / 2)); }

Camera camera_overhead(const SceneLayout *layout, double aspect) {
  Vec3 sides = vec3_sub(layout->high, layout->low);
  Camera camera = {.overhead = true, .elevation = -90, .reach = OVERHEAD_DISTANCE * layout->size};
  camera.eye = vec3_add(scene_layout_center(layout), (Vec3){0, camera.reach, 0});
  set_spread(&camera, 1.06 * fmax(sides.z, sides.x / aspect) / camera.reach);
  return camera;
}

/* Moves an orbiting eye to where its angles and reach say. Ground in the way tips it up, around the same target. */
static void circle(Camera *camera, const SceneLayout *layout, Vec3 target) {
  camera->eye = vec3_along(target, camera_axes(camera).forward, -camera->reach);
  camera_settle(camera, layout);
  camera_look_at(camera, target);
}

void camera_turn(Camera *camera, const SceneLayout *layout, double x, double y) {
  if (camera->overhead) {
    camera_pan(camera, layout, x, y);
    return;
  }
  Vec3 target = camera_target(camera);
  double rate = camera->mode == CAMERA_ORBIT ? 160 : 2 * camera->fov;
  camera->azimuth = fmod(camera->azimuth + x * rate, 360);
  camera->elevation = double_clamp(camera->elevation + y * rate, -STEEPEST, STEEPEST);
  if (camera->mode == CAMERA_ORBIT) circle(camera, layout, target);
}

/* The height of the picture where the target is. */
static double span_at_target(const Camera *camera) { return camera->reach * camera_spread(camera); }

static bool has_target(const Camera *camera) { return camera->overhead || camera->mode == CAMERA_ORBIT; }

/* World units a second. A flyer slows down near the ground, so one pace serves from a summit to the whole range. */
static double pace(const Camera *camera, const SceneLayout *layout) {
  if (has_target(camera)) return 0.45 * span_at_target(camera);
  if (camera->mode == CAMERA_WALK) return 6 * eye_height(layout);
  double altitude = scene_layout_altitude(layout, camera->eye);
  return double_clamp(altitude, 0.02 * scene_layout_landscape(layout), layout->size);
}

static void shift(Camera *camera, const SceneLayout *layout, Vec3 forward, Vec3 by) {
  camera->eye = vec3_along(vec3_along(camera->eye, camera_axes(camera).right, by.x), forward, by.z);
  if (!camera->overhead) camera->eye.y += by.y;
  camera_settle(camera, layout);
}

void camera_pan(Camera *camera, const SceneLayout *layout, double x, double y) {
  double span = has_target(camera) ? span_at_target(camera) : pace(camera, layout);
  double foreshortening = fmax(fabs(sin(radians(camera->elevation))), 0.4);
  shift(camera, layout, vec3_toward(camera->azimuth, 0), (Vec3){-x * span, 0, -y * span / foreshortening});
}

void camera_travel(Camera *camera, const SceneLayout *layout, Vec3 way, double seconds) {
  if (vec3_length(way) == 0) return;
  Vec3 forward = vec3_toward(camera->azimuth, camera->mode == CAMERA_FLY ? camera->elevation : 0);
  /* The pace depends on the place, so a long frame is taken in short steps, to end where many short frames would. */
  int steps = (int)double_clamp(ceil(seconds * 240), 1, 2000);
  for (int i = 0; i < steps; i++)
    shift(camera, layout, forward, vec3_scale(way, pace(camera, layout) * seconds / steps / vec3_length(way)));
}

void camera_zoom(Camera *camera, const SceneLayout *layout, double notches) {
  double factor = pow(0.87, double_clamp(notches, -20, 20));
  if (camera->overhead) {
    double whole = layout->size / camera->reach;
    set_spread(camera, double_clamp(camera_spread(camera) * factor, 1e-4 * whole, 8 * whole));
  } else if (camera->mode == CAMERA_ORBIT) {
    /* The target sinks or rises toward the ground on the way in, or the eye would close in on thin air. */
    Vec3 target = camera_target(camera);
    double floor = scene_layout_floor(layout, target);
    if (factor < 1 && isfinite(floor)) target.y = floor + (target.y - floor) * factor * factor;
    camera->reach =
        double_clamp(camera->reach * factor, 2 * eye_height(layout), fmax(30 * layout->size, camera->reach));
    circle(camera, layout, target);
  } else {
    camera->fov = double_clamp(camera->fov * factor, 1, fmax(100, camera->fov));
  }
}
