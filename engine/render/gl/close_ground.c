#include "engine/render/gl/close_ground.h"

#include "engine/render/cover/tufts.h"

enum { TUFT_VERTICES = 6 };

/* Materials end where a pixel is this many meters wide, or at this share of the layout's size. */
static const double WIDEST_FOOTPRINT = 1, FARTHEST = 0.5;

/* In meters. From higher up their reach shrinks, so that a view from the air pays nothing for them. */
static const double LOW_ALTITUDE = 40;

double close_ground_reach(const Viewpoint *viewpoint) {
  const SceneLayout *layout = viewpoint->layout;
  Vec3 eye = viewpoint->frustum.eye;
  double meter = scene_layout_meter(layout), altitude = scene_layout_altitude(layout, eye);
  double reach = fmin(WIDEST_FOOTPRINT * meter / viewpoint->frustum.pixel / layout->size, FARTHEST);
  return reach / fmax(altitude / (LOW_ALTITUDE * meter), 1);
}

bool close_ground_shows(const Viewpoint *viewpoint, int terrain) {
  const PlacedTerrain *placement = &viewpoint->layout->placements[terrain];
  if (viewpoint->tint.kind != TINT_NONE || !placement->lighting) return false;
  Vec3 eye = viewpoint->frustum.eye, nearest = vec3_clamp(eye, placement->low, placement->high);
  double reach = close_ground_reach(viewpoint) * viewpoint->layout->size;
  return vec3_length(vec3_sub(nearest, eye)) < reach && !placed_terrain_yields(placement, eye.x, eye.z, reach);
}

static void upload_tufts(CloseGround *close) {
  if (!close->array) {
    glGenVertexArrays(1, &close->array);
    glGenBuffers(1, &close->buffer);
    glGenTextures(1, &close->texture);
  }
  glBindVertexArray(close->array);
  glBindBuffer(GL_TEXTURE_BUFFER, close->buffer);
  glBufferData(GL_TEXTURE_BUFFER, close->tufts.count * (GLsizeiptr)sizeof(Tuft), close->tufts.items, GL_STREAM_DRAW);
  glActiveTexture(GL_TEXTURE0 + UNIT_ITEMS);
  glBindTexture(GL_TEXTURE_BUFFER, close->texture);
  glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, close->buffer);
}

bool close_ground_draw_grass(Run *run, CloseGround *close, const Viewpoint *viewpoint, int terrain) {
  const SceneLayout *layout = viewpoint->layout;
  const PlacedTerrain *placement = &layout->placements[terrain];
  if (!close_ground_shows(viewpoint, terrain) || placement->wireframe) return true;
  if (!tufts_find(run, &close->tufts, placement, &viewpoint->frustum, scene_layout_meter(layout))) return false;
  if (close->tufts.count == 0) return true;
  if (!gpu_use_program(run, &close->program, (const char *[]){"tuft.vert", "tuft.frag", "projection.vert", NULL}))
    return false;
  upload_tufts(close);
  uniforms_for_objects(close->program, viewpoint, terrain);
  gpu_set_int(close->program, "tufts", UNIT_ITEMS);
  gpu_set_float(close->program, "unit", 1 / layout->size);
  double shore = layout->water.level + 0.006 * (layout->high.y - layout->low.y) * !placement->map->surface;
  gpu_set_float(close->program, "shore", layout->water.present ? shore - viewpoint->frustum.eye.y : -1e30);
  glDrawArrays(GL_TRIANGLES, 0, TUFT_VERTICES * close->tufts.count);
  return true;
}

bool close_ground_describe(Run *run, MapTextures *textures, GLuint program, const Viewpoint *viewpoint) {
  glActiveTexture(GL_TEXTURE0 + UNIT_TINTS);
  if (!textures->materials[0] && !map_textures_add_materials(run, textures)) return false;
  gpu_set_float(program, "close_reach", close_ground_reach(viewpoint));
  /* Materials never show together with a tint or a mask, and so have their units. */
  gpu_set_texture(program, "first_materials", UNIT_TINTS, textures->materials[0]);
  gpu_set_texture(program, "second_materials", UNIT_MASK, textures->materials[1]);
  return true;
}

void close_ground_free(CloseGround *close) {
  glDeleteProgram(close->program);
  glDeleteVertexArrays(1, &close->array);
  glDeleteBuffers(1, &close->buffer);
  glDeleteTextures(1, &close->texture);
  list_free(&close->tufts);
}
