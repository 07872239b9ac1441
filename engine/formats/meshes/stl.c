/* Binary STL: a closed solid with walls and a floor. As printers have it, x is east, y north and z up. */
#include "engine/formats/model/format.h"
#include "engine/formats/model/mesh.h"

typedef struct Corner {
  float x, y, z;
} Corner;

static Corner corner_of(const Mesh *mesh, uint32_t vertex) {
  float position[3];
  mesh_position(mesh, vertex, position);
  return (Corner){position[0], 0 - position[2], position[1]};
}

/* The corners go counter-clockwise as seen from outside. */
static bool write_facet(Output *output, Corner a, Corner b, Corner c) {
  double u[3] = {(double)b.x - a.x, (double)b.y - a.y, (double)b.z - a.z};
  double v[3] = {(double)c.x - a.x, (double)c.y - a.y, (double)c.z - a.z};
  double x = u[1] * v[2] - u[2] * v[1], y = u[2] * v[0] - u[0] * v[2], z = u[0] * v[1] - u[1] * v[0];
  double length = sqrt(x * x + y * y + z * z), factor = length > 0 ? 1 / length : 0;
  const Corner facet[5] = {{(float)(x * factor), (float)(y * factor), (float)(z * factor)}, a, b, c};
  return output_write(output, facet, 4 * sizeof(Corner) + 2); /* Two bytes of attributes, which are 0. */
}

/* Under each edge of the rim: two facets of wall, and one of the floor, which fans out from its middle. */
static bool write_base(Output *output, const Mesh *mesh) {
  float low = fmath_min(map_low(mesh->tile->map), mesh->tile->map->low),
        floor = fmath_min((float)(low - mesh->base), nextafterf(low, -INFINITY));
  Grid ground = map_part_grid(mesh->tile);
  const Grid *whole = &mesh->tile->map->grid;
  Corner middle = {(float)(ground.center_x - whole->center_x), (float)(whole->center_z - ground.center_z), floor};
  if (!isfinite(floor)) return run_fail(output->run, "its floor would lie beyond the range of floats");
  for (uint32_t i = 0; i < mesh->rim_count; i++) {
    Corner a = corner_of(mesh, mesh_rim(mesh, i)), b = corner_of(mesh, mesh_rim(mesh, i + 1));
    Corner under_a = {a.x, a.y, floor}, under_b = {b.x, b.y, floor};
    write_facet(output, a, b, under_b);
    write_facet(output, a, under_b, under_a);
    if (!write_facet(output, under_a, under_b, middle)) return false;
  }
  return true;
}

static bool write_stl(Output *output, const Mesh *mesh) {
  const char header[80] = "Made by Scarp. x is east, y north and z up.";
  uint32_t count = mesh->triangle_count + 3 * mesh->rim_count;
  output_write(output, header, sizeof header);
  bool ok = output_write(output, &count, sizeof count);
  for (uint32_t triangle = 0; ok && triangle < mesh->triangle_count; triangle++) {
    uint32_t corners[3];
    mesh_triangle(mesh, triangle, corners);
    ok = write_facet(output, corner_of(mesh, corners[0]), corner_of(mesh, corners[1]), corner_of(mesh, corners[2]));
  }
  if (!ok) return false;
  return write_base(output, mesh);
}

const Format stl_format = {{".stl"}, .write_mesh = write_stl};
