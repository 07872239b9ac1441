#include "engine/render/gl/renderer.h"

#include "engine/render/gl/ground_pass.h"
#include "engine/render/gl/shading_pass.h"
#include "engine/render/gpu/detail_noise.h"

struct Renderer {
  LoadedLayout loaded;
  ObjectShadows shadows;
  ShadingPass shading;
  GLuint grain;
  GroundPass ground;
};

Renderer *renderer_create(Run *run) {
  Renderer *renderer = run_alloc(run, 1, sizeof *renderer);
  if (!renderer) return NULL;
  memset(renderer, 0, offsetof(Renderer, ground));
  ground_pass_start(&renderer->ground);
  shading_pass_start(&renderer->shading);
  renderer->grain = detail_noise_texture(run);
  if (renderer->grain && gpu_check(run, "starting the renderer")) return renderer;
  renderer_destroy(renderer);
  return NULL;
}

void renderer_destroy(Renderer *renderer) {
  if (!renderer) return;
  loaded_layout_free(&renderer->loaded);
  object_shadows_free(&renderer->shadows);
  shading_pass_free(&renderer->shading);
  ground_pass_free(&renderer->ground);
  glDeleteTextures(1, &renderer->grain);
  memory_release(renderer);
}

bool renderer_load(Run *run, Renderer *renderer, const SceneLayout *layout) {
  bool moved, done = loaded_layout_update(run, &renderer->loaded, layout, renderer->grain, &moved);
  if (moved) object_shadows_forget(&renderer->shadows);
  return done;
}

bool renderer_prepare(Run *run, Renderer *renderer, const SceneLayout *layout, ViewMode mode, bool *done) {
  return loaded_layout_prepare(run, &renderer->loaded, layout, mode, done);
}

const char *renderer_note(const Renderer *renderer) { return renderer->loaded.note.text; }

bool renderer_draft_light(Run *run, Renderer *renderer, ViewMode mode) {
  return loaded_layout_draft_light(run, &renderer->loaded, mode);
}

bool renderer_refine(Run *run, Renderer *renderer, ViewMode mode, bool *done) {
  const SceneLayout *layout = renderer->loaded.layout;
  if (!loaded_layout_refine(run, &renderer->loaded, mode, done)) return false;
  if (*done && object_pass_shows_any(&renderer->loaded.objects, tint_of(layout, mode).kind))
    *done = !object_shadows_refine(&renderer->shadows, layout, mode);
  return true;
}

static bool find_objects(Run *run, Renderer *renderer, const Framebuffer *framebuffer, const Viewpoint *viewpoint,
                         Area area) {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer->object_target);
  glDisable(GL_STENCIL_TEST);
  glEnable(GL_DEPTH_TEST);
  bool drawn = object_pass_draw(run, &renderer->loaded.objects, viewpoint, FOR_EYE, area);
  glDisable(GL_DEPTH_TEST);
  glEnable(GL_STENCIL_TEST);
  return drawn;
}

static Viewpoint viewpoint_of(const SceneLayout *layout, const Pass *pass) {
  SceneSun sun = view_mode_sun(layout, pass->mode);
  Viewpoint viewpoint = {layout,
                         frustum_make(pass->camera, pass->width, pass->height, pass->area, pass->sample),
                         daylight_of(&sun, &layout->sky),
                         tint_of(layout, pass->mode),
                         pass->camera->overhead,
                         fmax(1, pass->height / 1000.0),
                         sun,
                         .sample = pass->sample};
  viewpoint.depths = uniforms_depth_range(layout, &viewpoint.frustum);
  Vec3 *rays = viewpoint.frustum.rays;
  rays[2] = vec3_along(vec3_along(rays[2], rays[0], -pass->framebuffer_x), rays[1], -pass->framebuffer_y);
  return viewpoint;
}

bool renderer_draw(Run *run, Renderer *renderer, const Framebuffer *framebuffer, const Pass *pass) {
  if (!renderer_draft_light(run, renderer, pass->mode)) return false;
  LoadedLayout *loaded = &renderer->loaded;
  Viewpoint viewpoint = viewpoint_of(loaded->layout, pass);
  bool seen[SCENE_MAX_TERRAINS] = {false};
  bool has_objects = object_pass_shows_any(&loaded->objects, viewpoint.tint.kind);
  if (has_objects && !object_shadows_update(run, &renderer->shadows, &loaded->objects, &viewpoint)) return false;
  glActiveTexture(GL_TEXTURE0 + UNIT_GRAIN);
  glBindTexture(GL_TEXTURE_3D, renderer->grain);
  Area area = {pass->framebuffer_x, pass->framebuffer_y, pass->area.width, pass->area.height};
  glViewport(area.x, area.y, area.width, area.height);
  glScissor(area.x, area.y, area.width, area.height);
  glEnable(GL_SCISSOR_TEST);
  glEnable(GL_STENCIL_TEST);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer->hit_target);
  if (has_objects) glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){0});
  Shading shading = {run,         &renderer->shading, loaded, has_objects ? &renderer->shadows : NULL,
                     framebuffer, &viewpoint,         seen};
  bool drawn = ground_pass_draw(run, &renderer->ground, loaded, &viewpoint, pass->triangle_pixels, seen) &&
               (!has_objects || find_objects(run, renderer, framebuffer, &viewpoint, area)) &&
               shading_pass_draw(&shading);
  glDisable(GL_STENCIL_TEST);
  glDisable(GL_SCISSOR_TEST);
  return drawn && gpu_check(run, "drawing");
}
