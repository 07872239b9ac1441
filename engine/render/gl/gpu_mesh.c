#include "engine/render/gl/gpu_mesh.h"

void gpu_mesh_load(GpuMesh *gpu, const ModelMesh *mesh) {
  gpu->index_count = 3 * mesh->triangle_count;
  if (gpu->index_count == 0) return;
  glGenVertexArrays(1, &gpu->array);
  glBindVertexArray(gpu->array);
  glGenBuffers(COUNT_OF(gpu->buffers), gpu->buffers);
  glBindBuffer(GL_ARRAY_BUFFER, gpu->buffers[0]);
  glBufferData(GL_ARRAY_BUFFER, mesh->vertex_count * (GLsizeiptr)sizeof(ModelVertex), mesh->vertices, GL_STATIC_DRAW);
  gpu_attribute(0, 3, sizeof(ModelVertex), offsetof(ModelVertex, position), 0);
  gpu_attribute(1, 3, sizeof(ModelVertex), offsetof(ModelVertex, normal), 0);
  glEnableVertexAttribArray(2);
  /* NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes the offset as a pointer. */
  glVertexAttribPointer(2, 3, GL_UNSIGNED_BYTE, GL_TRUE, sizeof(ModelVertex), (void *)offsetof(ModelVertex, color));
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, gpu->buffers[1]);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, gpu->index_count * (GLsizeiptr)sizeof(uint32_t), mesh->indices, GL_STATIC_DRAW);
  glBindBuffer(GL_ARRAY_BUFFER, gpu->buffers[2]);
  gpu_attribute(3, 4, sizeof(NearObject), 0, 1);
  gpu_attribute(4, 4, sizeof(NearObject), offsetof(NearObject, cosine), 1);
}

void gpu_mesh_draw(const GpuMesh *gpu, const NearObject *instances, int count) {
  if (gpu->index_count == 0 || count == 0) return;
  glBindVertexArray(gpu->array);
  glBindBuffer(GL_ARRAY_BUFFER, gpu->buffers[2]);
  glBufferData(GL_ARRAY_BUFFER, count * (GLsizeiptr)sizeof *instances, instances, GL_STREAM_DRAW);
  glDrawElementsInstanced(GL_TRIANGLES, gpu->index_count, GL_UNSIGNED_INT, NULL, count);
}

void gpu_mesh_free(GpuMesh *gpu) {
  glDeleteVertexArrays(1, &gpu->array);
  glDeleteBuffers(COUNT_OF(gpu->buffers), gpu->buffers);
  *gpu = (GpuMesh){0};
}
