/* A mesh of a model or a bridge, as the driver holds it. */
#pragma once

#include "engine/algorithms/models/models.h"
#include "engine/render/cover/stand_view.h"
#include "engine/render/gpu/gpu.h"

/* Starts as all zeros, which is an empty one. */
typedef struct GpuMesh {
  GLuint array;
  GLuint buffers[3]; /* Vertices, indices and instances. */
  int index_count;
} GpuMesh;

void gpu_mesh_load(GpuMesh *gpu, const ModelMesh *mesh);
void gpu_mesh_draw(const GpuMesh *gpu, const NearObject *instances, int count); /* With model.vert. */
void gpu_mesh_free(GpuMesh *gpu);
