/* A model as it is drawn: its meshes, and pictures of them that stand in from afar. */
#pragma once

#include "engine/render/gl/gpu_mesh.h"

/* Starts as all zeros. */
typedef struct ModelLooks {
  bool ready;
  GpuMesh meshes[MODEL_VARIANTS];

  /* A column for each variant, and a row for each elevation from which it is seen. Both are multiplied by the cover. */
  GLuint colors; /* sRGB, and the cover. */
  GLuint shapes; /* The normal as the picture sees it, and how near the point is. */
} ModelLooks;

/* Does nothing if they are ready. It changes the framebuffer, the viewport and the program. */
bool model_looks_make(Run *run, ModelLooks *looks, ObjectModel model, GLuint grain);

/* Tells model.vert, model_skin.frag or sprite.vert which model comes. */
void model_looks_describe(GLuint program, ObjectModel model);

void model_looks_free(ModelLooks *looks);
