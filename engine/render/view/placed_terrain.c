#include "engine/render/view/placed_terrain.h"

#include "engine/algorithms/geometry/piece.h"
#include "engine/render/view/water_field.h"

static double col_at(const PlacedTerrain *placement, double x) {
  const Grid *grid = &placement->map->grid;
  return double_clamp((x - placement->low.x) / grid_spacing_x(grid), 0, grid->cols - 1);
}

static double row_at(const PlacedTerrain *placement, double z) {
  const Grid *grid = &placement->map->grid;
  return double_clamp((z - placement->low.z) / grid_spacing_z(grid), 0, grid->rows - 1);
}

double placed_terrain_finest_step(const PlacedTerrain *placement) {
  int side = int_max(placement->map->grid.cols, placement->map->grid.rows);
  return placement->wireframe || side < 200 || side > 3000 ? 1 : side > 1500 ? 0.5 : 0.25;
}

/* As in assets/shaders/terrain.vert. */
static double curve(const double h[4], double t) {
  double bend = 2 * h[0] - 5 * h[1] + 4 * h[2] - h[3] + t * (3 * (h[1] - h[2]) + h[3] - h[0]);
  return double_clamp(h[1] + 0.5 * t * (h[2] - h[0] + t * bend), fmin(h[1], h[2]), fmax(h[1], h[2]));
}

static double curved_sample(const Map *map, double u, double v) {
  double across[4], down[4];
  for (int row = 0; row < 4; row++) {
    for (int col = 0; col < 4; col++)
      across[col] = map_get(map, int_clamp((int)u + col - 1, 0, map->grid.cols - 1),
                            int_clamp((int)v + row - 1, 0, map->grid.rows - 1));
    down[row] = curve(across, u - floor(u));
  }
  return curve(down, v - floor(v));
}

static double drawn_height(const PlacedTerrain *placement, double height) {
  return placement->low.y + placement->gain * (height - placement->map->low);
}

/* Each cell is split from its north-west to its south-east corner, as in lod_patches.c. */
double placed_terrain_height(const PlacedTerrain *placement, double x, double z) {
  const Map *map = placement->map;
  double step = placed_terrain_finest_step(placement), u = col_at(placement, x), v = row_at(placement, z);
  double west = step * floor(u / step), north = step * floor(v / step);
  double far = fmax(u - west, v - north) / step, near = fmin(u - west, v - north) / step;
  double between =
      u - west > v - north ? curved_sample(map, west + step, north) : curved_sample(map, west, north + step);
  double height = curved_sample(map, west, north) * (1 - far) + between * (far - near) +
                  curved_sample(map, west + step, north + step) * near;
  return drawn_height(placement, height);
}

double placed_terrain_rough_height(const PlacedTerrain *placement, double x, double z) {
  const Map *map = placement->map;
  return drawn_height(placement, grid_bilinear(&map->grid, map->heights, col_at(placement, x), row_at(placement, z)));
}

Vec3 placed_terrain_point(const PlacedTerrain *placement, double x, double height, double z) {
  const Map *map = placement->map;
  Vec3 offset = {x - grid_x(&map->grid, 0), placement->gain * (height - map->low), z - grid_z(&map->grid, 0)};
  return vec3_add(placement->low, offset);
}

/* The highest deck of a road that lies over a place on the map, and no higher than `ceiling`. */
static double deck_height(const Line *line, double x, double z, double ceiling) {
  double deck = -INFINITY, nearest = INFINITY;
  for (int i = 0; line->kind == LINE_ROAD && i < line->count - 1; i++) {
    if (!line->points[i].bridge) continue;
    PieceFoot foot = piece_foot(&line->points[i], x, z);
    if (foot.distance > fmin(foot.width / 2, nearest) || foot.height > ceiling) continue;
    nearest = foot.distance;
    deck = foot.height;
  }
  return deck;
}

double placed_terrain_floor(const PlacedTerrain *placement, Vec3 point, double headroom) {
  const Map *map = placement->map;
  Vec3 origin = placed_terrain_point(placement, 0, 0, 0), on_map = vec3_sub(point, origin);
  double top = -INFINITY, ceiling = (on_map.y + headroom) / placement->gain;
  if (carried_water(map->carried)) top = water_field_level(map, col_at(placement, point.x), row_at(placement, point.z));
  for (int i = 0; i < carried_line_count(map->carried); i++)
    top = fmax(top, deck_height(map->carried->lines[i], on_map.x, on_map.z, ceiling));
  return fmax(placed_terrain_height(placement, point.x, point.z), origin.y + placement->gain * top);
}

bool placed_terrain_overlaps(const PlacedTerrain *a, const PlacedTerrain *b) {
  double slack = 0.01 * grid_spacing_x(&a->map->grid);
  return fmin(a->high.x, b->high.x) - fmax(a->low.x, b->low.x) > slack &&
         fmin(a->high.z, b->high.z) - fmax(a->low.z, b->low.z) > slack;
}
