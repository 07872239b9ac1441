#include "engine/render/gl/ground_pass.h"

/* A wireframe's triangles are large enough to tell apart. */
static const double WIREFRAME_PIXELS = 9;

void ground_pass_start(GroundPass *pass) {
  memset(pass, 0, offsetof(GroundPass, patches));
  PatchVertex vertices[PATCH_VERTICES];
  uint16_t indices[PATCH_TOP_INDICES + PATCH_SIDE_INDICES];
  patch_mesh(vertices, indices);
  glGenVertexArrays(1, &pass->array);
  glBindVertexArray(pass->array);
  glGenBuffers(COUNT_OF(pass->buffers), pass->buffers);
  glBindBuffer(GL_ARRAY_BUFFER, pass->buffers[0]);
  glBufferData(GL_ARRAY_BUFFER, sizeof vertices, vertices, GL_STATIC_DRAW);
  gpu_attribute(0, 4, sizeof(PatchVertex), 0, 0);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, pass->buffers[1]);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices, GL_STATIC_DRAW);
  glBindBuffer(GL_ARRAY_BUFFER, pass->buffers[2]);
  gpu_attribute(1, 3, sizeof(Patch), 0, 1);
}

void ground_pass_free(GroundPass *pass) {
  glDeleteProgram(pass->program);
  glDeleteVertexArrays(1, &pass->array);
  glDeleteBuffers(COUNT_OF(pass->buffers), pass->buffers);
  close_ground_free(&pass->close);
}

static void draw_patches(const Patches *patches) {
  glBufferData(GL_ARRAY_BUFFER, patches->count * (GLsizeiptr)sizeof(Patch), patches->list, GL_STREAM_DRAW);
  glDrawElementsInstanced(GL_TRIANGLES, PATCH_TOP_INDICES, GL_UNSIGNED_SHORT, NULL, patches->count);
  /* NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes the offset as a pointer. */
  const void *sides = (const void *)(PATCH_TOP_INDICES * sizeof(uint16_t));
  glDrawElementsInstanced(GL_TRIANGLES, PATCH_SIDE_INDICES, GL_UNSIGNED_SHORT, sides, patches->border_count);
}

bool ground_pass_draw(Run *run, GroundPass *pass, const LoadedLayout *loaded, const Viewpoint *viewpoint,
                      double triangle_pixels, bool *seen) {
  if (!gpu_use_program(run, &pass->program, (const char *[]){"terrain.vert", "terrain.frag", NULL})) return false;
  glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_CULL_FACE);
  glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
  glBindVertexArray(pass->array);
  glBindBuffer(GL_ARRAY_BUFFER, pass->buffers[2]);
  for (int i = 0; i < loaded->count; i++) {
    const PlacedTerrain *placement = &viewpoint->layout->placements[i];
    lod_patches_select(&pass->patches, placement, &loaded->terrains[i].grid, &viewpoint->frustum,
                       placement->wireframe ? WIREFRAME_PIXELS : triangle_pixels);
    seen[i] = pass->patches.count > 0;
    if (!seen[i]) continue;
    uniforms_for_patches(pass->program, viewpoint, placement, &loaded->terrains[i], &pass->patches);
    glStencilFunc(GL_ALWAYS, i + 1, 255);
    draw_patches(&pass->patches);
  }
  glDisable(GL_CULL_FACE);
  bool drawn = true;
  for (int i = 0; drawn && i < loaded->count; i++) {
    glStencilFunc(GL_ALWAYS, i + 1, 255);
    if (seen[i]) drawn = close_ground_draw_grass(run, &pass->close, viewpoint, i);
  }
  glDisable(GL_DEPTH_TEST);
  glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
  return drawn;
}
