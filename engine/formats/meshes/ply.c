/* Binary PLY, y up, with a normal for each vertex, and its color if the map has a surface. */
#include "engine/formats/model/format.h"
#include "engine/formats/model/mesh.h"

static bool write_vertex(Output *output, const Mesh *mesh, uint32_t vertex) {
  const Surface *surface = mesh->tile->map->surface;
  Sample sample = mesh_sample(mesh, vertex);
  double exact[3];
  float normal[3];
  mesh_world_position(mesh, vertex, exact);
  mesh_normal(mesh, vertex, normal);
  const float position[3] = {(float)exact[0], (float)exact[1], (float)exact[2]};
  if (mesh_needs_doubles(mesh)) output_write(output, exact, sizeof exact);
  else output_write(output, position, sizeof position);
  if (!output_write(output, normal, sizeof normal)) return false;
  if (!surface) return true;
  return output_write(output, surface->colors + map_part_index(mesh->tile, sample.row) + sample.col, 3);
}

static bool write_ply(Output *output, const Mesh *mesh) {
  const char *type = mesh_needs_doubles(mesh) ? "double" : "float";
  bool ok =
      output_text(output,
                  "ply\nformat binary_little_endian 1.0\ncomment Made by Scarp. x is east, y up and z south.\n"
                  "element vertex %u\nproperty %s x\nproperty %s y\nproperty %s z\n"
                  "property float nx\nproperty float ny\nproperty float nz\n%s"
                  "element face %u\nproperty list uchar int vertex_indices\nend_header\n",
                  mesh->vertex_count, type, type, type,
                  mesh->tile->map->surface ? "property uchar red\nproperty uchar green\nproperty uchar blue\n" : "",
                  mesh->triangle_count);
  for (uint32_t vertex = 0; ok && vertex < mesh->vertex_count; vertex++) ok = write_vertex(output, mesh, vertex);
  for (uint32_t triangle = 0; ok && triangle < mesh->triangle_count; triangle++) {
    uint32_t corners[3];
    mesh_triangle(mesh, triangle, corners);
    output_write(output, "\3", 1);
    ok = output_write(output, corners, sizeof corners);
  }
  return ok;
}

const Format ply_format = {{".ply"}, .write_mesh = write_ply};
