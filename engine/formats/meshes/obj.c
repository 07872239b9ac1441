/* Wavefront OBJ, y up, with normals and with texture coordinates that fit a picture of the map. */
#include "engine/algorithms/models/models.h"
#include "engine/formats/io/number_text.h"
#include "engine/formats/model/format.h"
#include "engine/formats/model/mesh.h"

static bool write_line(Output *output, const char *keyword, const float *values, int count) {
  char line[4 * NUMBER_LONGEST], *end = line;
  while (*keyword) *end++ = *keyword++;
  for (int i = 0; i < count; i++) {
    *end++ = ' ';
    end = number_print(end, values[i]);
  }
  *end++ = '\n';
  return output_write(output, line, (size_t)(end - line));
}

static bool write_position(Output *output, const Mesh *mesh, uint32_t vertex) {
  double exact[3];
  mesh_world_position(mesh, vertex, exact);
  const float position[3] = {(float)exact[0], (float)exact[1], (float)exact[2]};
  if (!mesh_needs_doubles(mesh)) return write_line(output, "v", position, 3);
  char height[NUMBER_LONGEST + 1];
  *number_print(height, position[1]) = '\0';
  return output_text(output, "v %.15g %s %.15g\n", exact[0], height, exact[2]);
}

static bool write_vertex(Output *output, const Mesh *mesh, uint32_t vertex) {
  float place[2], normal[3];
  mesh_texture_place(mesh, vertex, place);
  mesh_normal(mesh, vertex, normal);
  place[1] = 1 - place[1];                                                      /* Here v runs up. */
  for (int i = 0; i < 3; i++) normal[i] = fmath_round(normal[i] * 1e5f) / 1e5f; /* More digits only cost room. */
  if (!write_position(output, mesh, vertex)) return false;
  if (!write_line(output, "vt", place, 2)) return false;
  return write_line(output, "vn", normal, 3);
}

static bool write_face(Output *output, const uint32_t corners[3]) {
  uint32_t a = corners[0] + 1, b = corners[1] + 1, c = corners[2] + 1;
  return output_text(output, "f %u/%u/%u %u/%u/%u %u/%u/%u\n", a, a, a, b, b, b, c, c, c);
}

static bool write_obj(Output *output, const Mesh *mesh) {
  bool ok = output_text(output, "# Made by Scarp. x is east, y up and z south.\no terrain\n");
  for (uint32_t vertex = 0; ok && vertex < mesh->vertex_count; vertex++) ok = write_vertex(output, mesh, vertex);
  for (uint32_t triangle = 0; ok && triangle < mesh->triangle_count; triangle++) {
    uint32_t corners[3];
    mesh_triangle(mesh, triangle, corners);
    ok = write_face(output, corners);
  }
  return ok;
}

/* Texture coordinates are lengths on the ground, for materials that repeat. */
static bool write_model(Output *output, const ModelMesh *model, const char *name) {
  bool ok = output_text(output, "# Made by Scarp.\no %s\n", name);
  for (const ModelVertex *vertex = model->vertices; ok && vertex < model->vertices + model->vertex_count; vertex++) {
    write_line(output, "v", vertex->position, 3);
    write_line(output, "vt", (const float[]){vertex->position[0], 0 - vertex->position[2]}, 2);
    ok = write_line(output, "vn", vertex->normal, 3);
  }
  for (int i = 0; ok && i < model->triangle_count; i++) ok = write_face(output, model->indices + 3 * (size_t)i);
  return ok;
}

const Format obj_format = {{".obj"}, .write_mesh = write_obj, .write_model = write_model};
