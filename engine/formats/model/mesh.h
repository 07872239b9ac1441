/* Triangles over the samples of a tile, for the mesh formats. */
#pragma once

#include "engine/algorithms/geometry/predicates.h"
#include "engine/formats/model/map_part.h"

typedef struct Mesh {
  const MapPart *tile;
  uint32_t vertex_count, triangle_count;
  uint32_t rim_count;  /* The vertices on the border. */
  double base;         /* The thickness of a solid under its lowest point. */
  bool gpu_instancing; /* How a glTF file places the objects on it. */

  /* An adaptive mesh has these, in scratch. The full grid needs none. */
  const Point *samples;    /* The column and row of each vertex, starting with the rim. */
  const uint32_t *corners; /* Three for each triangle. */
} Mesh;

typedef struct Sample {
  int col, row;
} Sample;

/* Two triangles for every cell. */
Mesh mesh_full(const MapPart *tile);

/* Few triangles, with no sample further than `error` above or below them. The vertices on each side depend only on the
 * samples of that side, so that tiles meet without cracks. */
bool mesh_adaptive(Run *run, const MapPart *tile, double error, Mesh *mesh);

/* Within the tile. */
Sample mesh_sample(const Mesh *mesh, uint32_t vertex);

/* Counter-clockwise as seen from above. */
void mesh_triangle(const Mesh *mesh, uint32_t triangle, uint32_t corners[3]);

/* The vertices of the border, clockwise as seen from above. The index wraps around. */
uint32_t mesh_rim(const Mesh *mesh, uint32_t index);

/* x east, y up and z south: from the center of the whole map, and in the world. */
void mesh_position(const Mesh *mesh, uint32_t vertex, float position[3]);
void mesh_world_position(const Mesh *mesh, uint32_t vertex, double position[3]);

/* Whether the map lies so far from the origin that floats would blur its samples in the world. */
bool mesh_needs_doubles(const Mesh *mesh);

void mesh_normal(const Mesh *mesh, uint32_t vertex, float normal[3]);

/* The center of the vertex's pixel in a picture of the tile, from its top left corner. */
void mesh_texture_place(const Mesh *mesh, uint32_t vertex, float place[2]);
