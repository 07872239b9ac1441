#include "engine/render/gl/shading_pass.h"

#include "engine/render/gl/close_ground.h"

enum { TINT_TEXELS = 256, OBJECT_STENCIL = 255 };
_Static_assert((int)SCENE_MAX_TERRAINS < OBJECT_STENCIL, "each terrain needs a stencil value of its own");

void shading_pass_start(ShadingPass *pass) {
  *pass = (ShadingPass){0};
  glGenVertexArrays(1, &pass->empty_array);
  Color texels[TINT_KINDS][TINT_TEXELS];
  for (int kind = 0; kind < TINT_KINDS; kind++)
    for (int i = 0; i < TINT_TEXELS; i++) texels[kind][i] = tint_color((TintKind)kind, (i + 0.5) / TINT_TEXELS);
  gpu_texture(&pass->tints, GL_RGBA8, TINT_TEXELS, TINT_KINDS, texels);
}

void shading_pass_free(ShadingPass *pass) {
  glDeleteProgram(pass->mark_program);
  glDeleteProgram(pass->object_program);
  for (int i = 0; i < 2; i++) {
    glDeleteProgram(pass->backdrop_programs[i]);
    for (int waters = 0; waters < WATERS; waters++)
      for (int cover = 0; cover < COVERS; cover++) glDeleteProgram(pass->ground_programs[waters][cover][i]);
  }
  glDeleteTextures(1, &pass->tints);
  glDeleteVertexArrays(1, &pass->empty_array);
}

static void cover_viewport(void) { glDrawArrays(GL_TRIANGLES, 0, 3); }

static void shade_where(int stencil) {
  glStencilFunc(GL_EQUAL, stencil, 255);
  cover_viewport();
}

static bool mark_objects(const Shading *shading) {
  GLuint *program = &shading->pass->mark_program;
  if (!gpu_use_program(shading->run, program, (const char *[]){"screen.vert", "mark_objects.frag", NULL})) return false;
  gpu_set_texture(*program, "hits", UNIT_HITS, shading->framebuffer->hits);
  glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
  glStencilFunc(GL_ALWAYS, OBJECT_STENCIL, 255);
  cover_viewport();
  glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  return true;
}

static bool shade_backdrop(const Shading *shading) {
  static const char *const files[2][6] = {
      {"screen.vert", "backdrop.frag", "atmosphere.frag", "floor.frag"},
      {"screen.vert", "backdrop.frag", "atmosphere.frag", "sea.frag", "waves.frag"}};
  bool wet = shading->viewpoint->layout->water.present;
  GLuint *program = &shading->pass->backdrop_programs[wet];
  if (!gpu_use_program(shading->run, program, files[wet])) return false;
  uniforms_for_surroundings(*program, shading->viewpoint);
  shade_where(0);
  return true;
}

/* What the ground and the objects of a terrain are both shaded by. */
static void describe_terrain(const Shading *shading, GLuint program, int index) {
  const Viewpoint *viewpoint = shading->viewpoint;
  uniforms_for_surroundings(program, viewpoint);
  uniforms_for_ground(program, viewpoint, &viewpoint->layout->placements[index], &shading->loaded->terrains[index]);
  gpu_set_texture(program, "hits", UNIT_HITS, shading->framebuffer->hits);
  if (!shading->shadows) return;
  object_shadows_describe(program, shading->shadows, viewpoint);
  gpu_set_texture(program, "canopy", UNIT_CANOPY, shading->loaded->objects.terrains[index].canopy);
  gpu_set_float(program, "canopy_share", !tint_is_scale(viewpoint->tint.kind));
}

/* 0 if it cannot be linked. */
static GLuint use_ground_program(const Shading *shading, Waters waters, Cover cover) {
  enum { MOST_PARTS = 3 };
  static const char *const water_files[WATERS][MOST_PARTS] = {
      [NO_WATER] = {"dry.frag"},
      [ONLY_SEA] = {"shallows.frag", "waves.frag", "no_inland.frag"},
      [INLAND_WATER] = {"shallows.frag", "waves.frag", "inland.frag"}};
  static const char *const cover_files[COVERS][MOST_PARTS] = {
      [COVER_TINT] = {"data_view.frag"},
      [COVER_FAR] = {"surface_detail.frag", "no_materials.frag"},
      [COVER_CLOSE] = {"surface_detail.frag", "materials.frag", "stones.frag"}};
  bool has_objects = shading->shadows != NULL;
  const char *files[12] = {"screen.vert", "ground.frag", "atmosphere.frag", "land.frag"};
  int count = 4;
  files[count++] = has_objects ? "object_shade.frag" : "no_objects.frag";
  for (int i = 0; i < MOST_PARTS && water_files[waters][i]; i++) files[count++] = water_files[waters][i];
  for (int i = 0; i < MOST_PARTS && cover_files[cover][i]; i++) files[count++] = cover_files[cover][i];
  GLuint *program = &shading->pass->ground_programs[waters][cover][has_objects];
  return gpu_use_program(shading->run, program, files) ? *program : 0;
}

static bool shade_cover(const Shading *shading, int index, Cover cover) {
  const Viewpoint *viewpoint = shading->viewpoint;
  MapTextures *textures = &shading->loaded->terrains[index];
  Waters waters = viewpoint->layout->water.present ? ONLY_SEA : NO_WATER;
  GLuint program =
      use_ground_program(shading, viewpoint_shows_inland(viewpoint, textures) ? INLAND_WATER : waters, cover);
  if (!program) return false;
  describe_terrain(shading, program, index);
  const MapTextures *mask = viewpoint->layout->mask ? &shading->loaded->mask : textures; /* It must read something. */
  gpu_set_texture(program, "tints", UNIT_TINTS, shading->pass->tints);
  gpu_set_texture(program, "mask", UNIT_MASK, mask->parts[MAP_HEIGHTS]);
  if (cover == COVER_CLOSE && !close_ground_describe(shading->run, textures, program, viewpoint)) return false;
  shade_where(index + 1);
  return true;
}

/* The depth test parts the near pixels from the far, as a software renderer pays for every branch of a shader. */
static bool shade_ground(const Shading *shading, int index) {
  const Viewpoint *viewpoint = shading->viewpoint;
  Cover far = viewpoint->tint.kind == TINT_NONE ? COVER_FAR : COVER_TINT;
  if (!close_ground_shows(viewpoint, index)) return shade_cover(shading, index, far);
  double border = log2(fmax(close_ground_reach(viewpoint) / viewpoint->depths.nearest, 1)) * viewpoint->depths.scale;
  glEnable(GL_DEPTH_TEST);
  glDepthMask(GL_FALSE);
  glDepthRange(border, border);
  glDepthFunc(GL_GEQUAL);
  bool drawn = shade_cover(shading, index, COVER_CLOSE);
  glDepthFunc(GL_LESS);
  drawn = drawn && shade_cover(shading, index, far);
  glDepthRange(0, 1);
  glDepthMask(GL_TRUE);
  glDisable(GL_DEPTH_TEST);
  return drawn;
}

static bool shade_objects(const Shading *shading, int index) {
  if (!object_pass_shows(&shading->loaded->objects, index, shading->viewpoint->tint.kind)) return true;
  const char *files[] = {"screen.vert", "object.frag", "atmosphere.frag", "land.frag", "object_shade.frag", NULL};
  GLuint *program = &shading->pass->object_program;
  if (!gpu_use_program(shading->run, program, files)) return false;
  describe_terrain(shading, *program, index);
  uniforms_for_objects(*program, shading->viewpoint, index);
  gpu_set_texture(*program, "looks", UNIT_LOOKS, shading->framebuffer->looks);
  shade_where(OBJECT_STENCIL);
  return true;
}

bool shading_pass_draw(const Shading *shading) {
  glBindFramebuffer(GL_FRAMEBUFFER, shading->framebuffer->color_target);
  glBindVertexArray(shading->pass->empty_array);
  bool drawn = !shading->shadows || mark_objects(shading);
  glEnable(GL_BLEND);
  glBlendColor(0, 0, 0, 1 / (float)(shading->viewpoint->sample + 1));
  glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
  for (int i = 0; drawn && i < shading->loaded->count; i++)
    drawn = (!shading->seen[i] || shade_ground(shading, i)) && shade_objects(shading, i);
  drawn = drawn && shade_backdrop(shading);
  glDisable(GL_BLEND);
  return drawn;
}
