#include "engine/formats/model/mesh.h"

#include "engine/map/map_query.h"

Mesh mesh_full(const MapPart *tile) {
  uint32_t cols = (uint32_t)tile->cols, rows = (uint32_t)tile->rows;
  return (Mesh){tile, cols * rows, 2 * (cols - 1) * (rows - 1), 2 * (cols + rows - 2)};
}

Sample mesh_sample(const Mesh *mesh, uint32_t vertex) {
  if (mesh->samples) return (Sample){(int)mesh->samples[vertex].x, (int)mesh->samples[vertex].z};
  return (Sample){(int)vertex % mesh->tile->cols, (int)vertex / mesh->tile->cols};
}

void mesh_triangle(const Mesh *mesh, uint32_t triangle, uint32_t corners[3]) {
  if (mesh->corners) {
    memcpy(corners, mesh->corners + 3 * (size_t)triangle, 3 * sizeof *corners);
    return;
  }
  uint32_t cols = (uint32_t)mesh->tile->cols, cell = triangle / 2, north_west = cell + cell / (cols - 1);
  corners[0] = north_west + 1;
  corners[1] = triangle % 2 ? north_west + cols : north_west;
  corners[2] = north_west + cols + triangle % 2;
}

uint32_t mesh_rim(const Mesh *mesh, uint32_t index) {
  uint32_t cols = (uint32_t)mesh->tile->cols, half = mesh->rim_count / 2;
  index %= mesh->rim_count;
  if (mesh->samples) return index;
  /* Along the north and down the east. The other half is that turned around, which reverses the vertices. */
  uint32_t along = index % half, vertex = along < cols ? along : (along - cols + 2) * cols - 1;
  return index < half ? vertex : mesh->vertex_count - 1 - vertex;
}

void mesh_position(const Mesh *mesh, uint32_t vertex, float position[3]) {
  const MapPart *tile = mesh->tile;
  Sample sample = mesh_sample(mesh, vertex);
  Grid grid = grid_centered(tile->map->grid);
  position[0] = (float)grid_x(&grid, tile->col + sample.col);
  position[1] = map_part_row(tile, sample.row)[sample.col];
  position[2] = (float)grid_z(&grid, tile->row + sample.row);
}

/* A float is off by up to 2^-24 of its size. Around the origin, the largest map stays within this share of a cell. */
bool mesh_needs_doubles(const Mesh *mesh) {
  const double tolerance = 0.002;
  const Grid *grid = &mesh->tile->map->grid;
  double across = (fabs(grid->center_x) + grid->extent_x / 2) / grid_spacing_x(grid);
  double down = (fabs(grid->center_z) + grid->extent_z / 2) / grid_spacing_z(grid);
  return fmax(across, down) * 0x1p-24 > tolerance;
}

void mesh_world_position(const Mesh *mesh, uint32_t vertex, double position[3]) {
  const MapPart *tile = mesh->tile;
  Sample sample = mesh_sample(mesh, vertex);
  position[0] = grid_x(&tile->map->grid, tile->col + sample.col);
  position[1] = map_part_row(tile, sample.row)[sample.col];
  position[2] = grid_z(&tile->map->grid, tile->row + sample.row);
}

void mesh_normal(const Mesh *mesh, uint32_t vertex, float normal[3]) {
  Sample sample = mesh_sample(mesh, vertex);
  Slope slope = map_slope(mesh->tile->map, mesh->tile->col + sample.col, mesh->tile->row + sample.row);
  double up = 1 / sqrt(1 + slope.x * slope.x + slope.z * slope.z);
  normal[0] = (float)(0 - slope.x * up);
  normal[1] = (float)up;
  normal[2] = (float)(0 - slope.z * up);
}

void mesh_texture_place(const Mesh *mesh, uint32_t vertex, float place[2]) {
  Sample sample = mesh_sample(mesh, vertex);
  place[0] = (float)((sample.col + 0.5) / mesh->tile->cols);
  place[1] = (float)((sample.row + 0.5) / mesh->tile->rows);
}
