#include "engine/render/gl/model_looks.h"

#include "engine/render/gl/uniforms.h"

/* assets/shaders/sprite.vert has the same numbers. */
enum { TILE_WIDTH = 128, TILE_HEIGHT = 256, ELEVATIONS = 6, COARSEST_LEVEL = 5 };
static const double MARGIN = 1.06, SUNK = 0.04;

void model_looks_describe(GLuint program, ObjectModel model) {
  /* In meters: the gaps that are cut into its foliage. */
  static const double leaves[OBJECT_MODELS] = {
      [OBJECT_PINE] = 0.035, [OBJECT_BROADLEAF] = 0.16, [OBJECT_PALM] = 0.07, [OBJECT_BUSH] = 0.05};
  ObjectSize size = object_model_size(model);
  gpu_set_vec2(program, "model_size", size.radius, size.height);
  gpu_set_float(program, "leaf", leaves[model]);
  gpu_set_float(program, "droop", model == OBJECT_PINE ? 4 : 1);
}

/* The picture of a model from the south spans its radius to either side, and from under its foot to over its top. */
static void draw_tile(GLuint program, const GpuMesh *mesh, ObjectSize size, double elevation) {
  Vec3 toward = vec3_toward(180, elevation), up = vec3_toward(0, 90 - elevation);
  double half_height = MARGIN * (size.height * (1 + SUNK) / 2 * up.y + size.radius * toward.y);
  double half_depth = hypotf(size.radius, size.height);
  Vec3 axes[] = {
      {1 / (MARGIN * size.radius), 0, 0}, vec3_scale(up, 1 / half_height), vec3_scale(toward, -1 / half_depth)};
  gpu_set_mat3(program, "clip", axes);
  gpu_set_mat3(program, "picture", (Vec3[]){{1, 0, 0}, up, toward});
  gpu_set_float(program, "tile_pixel", 2 * half_height / TILE_HEIGHT);
  NearObject centered = {{0, (float)(-size.height * (1 - SUNK) / 2), 0}, .scale = 1, .cosine = 1, .chance = 0.5f};
  gpu_mesh_draw(mesh, &centered, 1);
}

static void draw_tiles(GLuint program, const ModelLooks *looks, ObjectModel model) {
  glUseProgram(program);
  model_looks_describe(program, model);
  gpu_set_int(program, "grain", UNIT_GRAIN);
  gpu_set_int(program, "parallel", true);
  gpu_set_vec2(program, "stretch", 1, 1);
  glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
  glClearColor(0, 0, 0, 0);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  for (int row = 0; row < ELEVATIONS; row++)
    for (int variant = 0; variant < MODEL_VARIANTS; variant++) {
      glViewport(variant * TILE_WIDTH, row * TILE_HEIGHT, TILE_WIDTH, TILE_HEIGHT);
      draw_tile(program, &looks->meshes[variant], object_model_size(model), 90.0 * row / (ELEVATIONS - 1));
    }
  glDisable(GL_DEPTH_TEST);
}

static void attach(GLenum attachment, GLuint *texture, GLenum format) {
  gpu_texture(texture, format, MODEL_VARIANTS * TILE_WIDTH, ELEVATIONS * TILE_HEIGHT, NULL);
  glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, *texture, 0);
}

/* Unfiltered lookups are the quickest, and the samples of a picture smooth them. */
static void finish_texture(GLuint texture) {
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, COARSEST_LEVEL);
  gpu_mipmap();
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

static bool take_pictures(Run *run, ModelLooks *looks, ObjectModel model, GLuint grain) {
  GLuint program = gpu_program(
      run, (const char *[]){"model.vert", "model_picture.frag", "projection.vert", "model_skin.frag", NULL});
  if (!program) return false;
  GLuint target = 0, depths = 0;
  glActiveTexture(GL_TEXTURE0 + UNIT_GRAIN);
  glBindTexture(GL_TEXTURE_3D, grain);
  glGenFramebuffers(1, &target);
  glBindFramebuffer(GL_FRAMEBUFFER, target);
  attach(GL_COLOR_ATTACHMENT0, &looks->colors, GL_RGBA8);
  attach(GL_COLOR_ATTACHMENT1, &looks->shapes, GL_RGBA8);
  attach(GL_DEPTH_ATTACHMENT, &depths, GL_DEPTH_COMPONENT24);
  draw_tiles(program, looks, model);
  glDeleteFramebuffers(1, &target);
  glDeleteTextures(1, &depths);
  glDeleteProgram(program);
  finish_texture(looks->colors);
  finish_texture(looks->shapes);
  return gpu_check(run, "drawing a model");
}

static bool load_meshes(Run *run, ModelLooks *looks, ObjectModel model) {
  for (int variant = 0; variant < MODEL_VARIANTS; variant++) {
    ModelMesh *mesh = model_create(run, model, variant, MODEL_NEAR);
    if (!mesh) return false;
    gpu_mesh_load(&looks->meshes[variant], mesh);
    memory_release(mesh);
  }
  return true;
}

bool model_looks_make(Run *run, ModelLooks *looks, ObjectModel model, GLuint grain) {
  if (looks->ready) return true;
  looks->ready = load_meshes(run, looks, model) && take_pictures(run, looks, model, grain);
  if (!looks->ready) model_looks_free(looks);
  return looks->ready;
}

void model_looks_free(ModelLooks *looks) {
  for (int variant = 0; variant < MODEL_VARIANTS; variant++) gpu_mesh_free(&looks->meshes[variant]);
  glDeleteTextures(1, &looks->colors);
  glDeleteTextures(1, &looks->shapes);
  *looks = (ModelLooks){0};
}
