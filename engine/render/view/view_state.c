#include "engine/render/view/view_state.h"

#include "engine/render/view/framing.h"

static void aim_sun(ViewState *viewer) {
  viewer->layout.sun.azimuth = viewer->sun_azimuth;
  viewer->layout.sun.elevation = viewer->sun_elevation;
  viewer->layout.sun.aimed = true;
}

static void flip(SceneLayout *layout, bool wireframe, bool lighting) {
  for (int i = 0; i < layout->count; i++) {
    layout->placements[i].wireframe ^= wireframe;
    layout->placements[i].lighting ^= lighting;
  }
}

void view_state_frame(ViewState *viewer, double aspect) {
  Scene defaults;
  scene_reset(&defaults);
  viewer->wanted = (viewer->scene ? viewer->scene : &defaults)->camera;
  viewer->camera = camera_from_scene(&viewer->wanted, &viewer->layout, aspect);
  viewer->overhead = camera_overhead(&viewer->layout, aspect);
  viewer->framed = viewer->layout.count > 0;
}

static void arrange(ViewState *viewer, double aspect) {
  scene_layout_arrange(&viewer->layout, viewer->scene, viewer->step, viewer->step_is_mask);
  flip(&viewer->layout, viewer->wireframe_flipped, viewer->lighting_flipped);
  if (viewer->sun_moved) aim_sun(viewer);
  if (!viewer->framed) view_state_frame(viewer, aspect);
  else if (viewer->layout.count > 0) camera_settle(&viewer->camera, &viewer->layout);
}

void view_state_start(ViewState *viewer, ViewMode mode) {
  *viewer = (ViewState){.mode = mode};
  arrange(viewer, 1);
}

void view_state_stop(ViewState *viewer) {
  scene_release(viewer->scene);
  map_release(viewer->step);
}

static bool same_view(const Camera *a, const Camera *b) {
  return a->mode == b->mode && vec3_length(vec3_sub(a->eye, b->eye)) == 0 && a->azimuth == b->azimuth &&
         a->elevation == b->elevation && a->fov == b->fov;
}

void view_state_set_scene(ViewState *viewer, const Scene *scene, bool reframe, bool is_draft, double aspect) {
  if (viewer->shows_draft && same_view(&viewer->camera, &viewer->on_draft)) {
    viewer->camera = viewer->before_draft;
    viewer->framed = viewer->framed_before_draft;
  }
  const Scene *old = viewer->scene;
  viewer->scene = scene_retain(scene);
  if (reframe || !scene || !scene_same_camera(&scene->camera, &viewer->wanted)) viewer->framed = false;
  if (reframe || !scene || !old || old->sun.azimuth != scene->sun.azimuth || old->sun.elevation != scene->sun.elevation)
    viewer->sun_moved = false;
  scene_release(old);
  viewer->shows_draft = is_draft;
  viewer->framed_before_draft = viewer->framed;
  viewer->before_draft = viewer->camera;
  arrange(viewer, aspect);
  viewer->on_draft = viewer->camera;
}

void view_state_set_step(ViewState *viewer, const Map *step, bool is_mask, double aspect) {
  map_retain(step);
  map_release(viewer->step);
  viewer->step = step;
  viewer->step_is_mask = is_mask;
  arrange(viewer, aspect);
}

void view_state_flip_wireframe(ViewState *viewer) {
  viewer->wireframe_flipped ^= true;
  flip(&viewer->layout, true, false);
}

void view_state_flip_lighting(ViewState *viewer) {
  viewer->lighting_flipped ^= true;
  flip(&viewer->layout, false, true);
}

void view_state_move_sun(ViewState *viewer, double azimuth_change, double elevation_change) {
  SceneSun sun = view_mode_sun(&viewer->layout, viewer->mode);
  viewer->sun_moved = true;
  viewer->sun_azimuth = fmod(fmod(sun.azimuth + azimuth_change, 360) + 360, 360);
  viewer->sun_elevation = double_clamp(sun.elevation + elevation_change, -6, 90);
  aim_sun(viewer);
}

/* To a millionth of the layout. */
static Phrase point_phrase(const SceneLayout *layout, Vec3 point) {
  int decimals = (int)double_clamp(ceil(5.5 - log10(layout->size)), 0, 12);
  return text_phrase("{ %.*f, %.*f, %.*f }", decimals, point.x, decimals, point.y, decimals, point.z);
}

Phrase view_state_camera_call(const ViewState *viewer) {
  const Camera *camera = &viewer->camera;
  return text_phrase("scarp.camera{ mode = \"%s\", position = %s, target = %s, fov = %.3g }",
                     scene_camera_modes[camera->mode], point_phrase(&viewer->layout, camera->eye).text,
                     point_phrase(&viewer->layout, camera_target(camera)).text, camera->fov);
}

Phrase view_state_sun_call(const ViewState *viewer) {
  return text_phrase("scarp.sun{ azimuth = %.0f, elevation = %.0f }", viewer->layout.sun.azimuth,
                     viewer->layout.sun.elevation);
}
