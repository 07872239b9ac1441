#include "engine/render/gl/object_shadows.h"

enum { NEAR_SIDE = 1024, WHOLE_SIDE = 2048, DRAFT_SIDE = 512, WHOLE = SHADOW_CASCADES - 1 };
enum { TEXTURE_WIDTH = WHOLE_SIDE + NEAR_SIDE, TEXTURE_HEIGHT = WHOLE_SIDE };

static const double NEAREST_RADIUS = 56, TALLEST = 60; /* In meters. */
static const double CASCADE_RATIO = 6;

/* In radii of a cascade. From so far the sun's rays are all but parallel, and it can be a camera like any other. */
static const double SUN_DISTANCE = 100, CASTER_DISTANCE = 6, CENTER_STEP = 0.2;

void object_shadows_forget(ObjectShadows *shadows) {
  for (int i = 0; i < SHADOW_CASCADES; i++) shadows->cascades[i].key = (Key){0};
  shadows->fine_for = (Key){0};
}

static Key key_of_light(const SceneLayout *layout, const SceneSun *sun, TintKind tint) {
  Key key = {0};
  key_add_number(&key, sun->azimuth);
  key_add_number(&key, sun->elevation);
  key_add_number(&key, tint);
  for (int i = 0; i < layout->count; i++) key_add(&key, &layout->placements[i].low, sizeof(Vec3));
  return key;
}

bool object_shadows_refine(ObjectShadows *shadows, const SceneLayout *layout, ViewMode mode) {
  SceneSun sun = view_mode_sun(layout, mode);
  Key before = shadows->fine_for;
  shadows->fine_for = key_of_light(layout, &sun, tint_of(layout, mode).kind);
  return !key_equal(before, shadows->fine_for);
}

static void make_target(ObjectShadows *shadows) {
  gpu_texture(&shadows->depths, GL_DEPTH_COMPONENT24, TEXTURE_WIDTH, TEXTURE_HEIGHT, NULL);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  glGenFramebuffers(1, &shadows->target);
  glBindFramebuffer(GL_FRAMEBUFFER, shadows->target);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, shadows->depths, 0);
  glDrawBuffer(GL_NONE);
  glReadBuffer(GL_NONE);
}

typedef struct Ball {
  Vec3 center;
  double radius;
} Ball;

/* The center moves by whole texels as the sun sees it, so that the edges of shadows stay where they are. */
static Frustum sun_frustum(const SceneSun *sun, Ball ball, int side) {
  Camera camera = {.azimuth = sun->azimuth + 180, .elevation = -sun->elevation};
  camera.fov = 2 * degrees(atan(1 / SUN_DISTANCE));
  Axes axes = camera_axes(&camera);
  double texel = 2 * ball.radius / side;
  camera.eye = vec3_along(ball.center, axes.forward, -SUN_DISTANCE * ball.radius);
  camera.eye = vec3_along(camera.eye, axes.right, -remainder(vec3_dot(ball.center, axes.right), texel));
  camera.eye = vec3_along(camera.eye, axes.up, -remainder(vec3_dot(ball.center, axes.up), texel));
  return frustum_make(&camera, side, side, (Area){0, 0, side, side}, 0);
}

static bool draw_cascade(Run *run, ObjectShadows *shadows, Cascade *cascade, ObjectPass *pass,
                         const Viewpoint *from_eye, Ball ball) {
  Area area = cascade->area;
  double radius = ball.radius / from_eye->layout->size;
  cascade->frustum = sun_frustum(&from_eye->sun, ball, area.width);
  cascade->depths = (DepthRange){(SUN_DISTANCE - CASTER_DISTANCE) * radius, 1 / ((CASTER_DISTANCE + 2) * radius)};
  Viewpoint from_sun = *from_eye;
  from_sun.frustum = cascade->frustum;
  from_sun.depths = cascade->depths;
  from_sun.sample = 0;
  glBindFramebuffer(GL_FRAMEBUFFER, shadows->target);
  glViewport(area.x, area.y, area.width, area.height);
  glScissor(area.x, area.y, area.width, area.height);
  glEnable(GL_SCISSOR_TEST);
  glClear(GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  bool drawn = object_pass_draw(run, pass, &from_sun, FOR_SUN, area);
  glDisable(GL_SCISSOR_TEST);
  glDisable(GL_DEPTH_TEST);
  return drawn;
}

/* Of a world, it takes in only the rings that have objects. */
static Ball whole_ball(const SceneLayout *layout, const ObjectPass *pass) {
  Vec3 low = layout->low, high = layout->high;
  for (int i = 0; i < layout->count; i++) {
    if (!layout->placements[i].coarser || pass->terrains[i].count == 0) continue;
    low = layout->placements[i].low;
    high = layout->placements[i].high;
  }
  double radius = vec3_length(vec3_sub(high, low)) / 2;
  return (Ball){vec3_mix(low, high, 0.5), radius + TALLEST * scene_layout_meter(layout)};
}

/* It doubles as the eye rises, so that it always takes in some ground. */
static Ball near_ball(const Viewpoint *viewpoint, int cascade) {
  const SceneLayout *layout = viewpoint->layout;
  Vec3 eye = viewpoint->frustum.eye;
  double least = NEAREST_RADIUS * scene_layout_meter(layout);
  double altitude = scene_layout_altitude(layout, eye);
  double radius = least * exp2(ceil(log2(fmax(3 * altitude / least, 1)))) * pow(CASCADE_RATIO, cascade);
  double step = CENTER_STEP * radius;
  return (Ball){{step * round(eye.x / step), step * round(eye.y / step), step * round(eye.z / step)}, radius};
}

bool object_shadows_update(Run *run, ObjectShadows *shadows, ObjectPass *pass, const Viewpoint *viewpoint) {
  if (!shadows->target) make_target(shadows);
  Key light = key_of_light(viewpoint->layout, &viewpoint->sun, viewpoint->tint.kind);
  Ball whole = whole_ball(viewpoint->layout, pass);
  int whole_side = key_equal(light, shadows->fine_for) ? WHOLE_SIDE : DRAFT_SIDE;
  for (int i = 0; i < SHADOW_CASCADES; i++) {
    Cascade *cascade = &shadows->cascades[i];
    Ball ball = i == WHOLE ? whole : near_ball(viewpoint, i);
    cascade->area =
        i == WHOLE ? (Area){0, 0, whole_side, whole_side} : (Area){WHOLE_SIDE, i * NEAR_SIDE, NEAR_SIDE, NEAR_SIDE};
    bool is_finer = 1.5 * ball.radius / NEAR_SIDE < whole.radius / WHOLE_SIDE;
    cascade->reach = is_finer ? (1 - CENTER_STEP) * ball.radius : 0;
    Key key = light;
    key_add(&key, &ball, sizeof ball);
    key_add_number(&key, cascade->area.width);
    if ((i != WHOLE && !is_finer) || key_equal(key, cascade->key)) continue;
    cascade->key = (Key){0};
    if (!draw_cascade(run, shadows, cascade, pass, viewpoint, ball)) return false;
    cascade->key = key;
  }
  return true;
}

void object_shadows_describe(GLuint program, const ObjectShadows *shadows, const Viewpoint *viewpoint) {
  double size = viewpoint->layout->size;
  const Cascade *cascades = shadows->cascades;
  gpu_set_texture(program, "caster_depths", UNIT_CASTERS, shadows->depths);
  gpu_set_vec2(program, "cascade_reaches", cascades[0].reach / size, cascades[1].reach / size);
  gpu_set_mat3(program, "sun_clip", cascades[WHOLE].frustum.clip);
  for (int i = 0; i < SHADOW_CASCADES; i++) {
    Area area = cascades[i].area;
    Vec3 eye = vec3_scale(vec3_sub(cascades[i].frustum.eye, viewpoint->frustum.eye), 1 / size);
    gpu_set_vec4(program, text_phrase("sun_eyes[%d]", i).text, eye.x, eye.y, eye.z, cascades[i].depths.nearest);
    gpu_set_vec4(program, text_phrase("cascade_areas[%d]", i).text, area.x + area.width / 2.0,
                 area.y + area.height / 2.0, area.width / 2.0, cascades[i].depths.scale);
  }
}

void object_shadows_free(ObjectShadows *shadows) {
  glDeleteFramebuffers(1, &shadows->target);
  glDeleteTextures(1, &shadows->depths);
  *shadows = (ObjectShadows){0};
}
