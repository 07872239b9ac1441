#include "engine/render/view/pick.h"

#include "engine/map/map_query.h"

static bool is_underground(const PlacedTerrain *placement, Vec3 point) {
  return !placed_terrain_yields(placement, point.x, point.z, 0) &&
         point.y <= placed_terrain_height(placement, point.x, point.z);
}

/* How far along the ray the surface is, or INFINITY. It walks in steps of half a cell or so, and then bisects. */
static double first_hit(const PlacedTerrain *placement, Vec3 from, Vec3 way) {
  const Grid *grid = &placement->map->grid;
  double enter = 0, leave = INFINITY, margin = 1e-4 * grid_extent(grid);
  clip_between(from.x, way.x, placement->low.x, placement->high.x, &enter, &leave);
  clip_between(from.y, way.y, placement->low.y - margin, placement->high.y + margin, &enter, &leave);
  clip_between(from.z, way.z, placement->low.z, placement->high.z, &enter, &leave);
  if (placed_terrain_is_hidden(placement) || !(enter < leave) ||
      is_underground(placement, vec3_along(from, way, enter)))
    return INFINITY;
  double cells = (leave - enter) * fmax(fabs(way.x) / grid_spacing_x(grid), fabs(way.z) / grid_spacing_z(grid));
  int steps = (int)double_clamp(2 * cells, 1, 8192);
  double stride = (leave - enter) / steps;
  for (int step = 1; step <= steps; step++) {
    double below = enter + stride * step;
    if (!is_underground(placement, vec3_along(from, way, below))) continue;
    for (int halving = 0; halving < 24; halving++) {
      stride /= 2;
      if (is_underground(placement, vec3_along(from, way, below - stride))) below -= stride;
    }
    return below;
  }
  return INFINITY;
}

static Pick describe(const SceneLayout *layout, const PlacedTerrain *placement, Vec3 point) {
  const Map *map = placement->map;
  double x = grid_x(&map->grid, 0) + point.x - placement->low.x, z = grid_z(&map->grid, 0) + point.z - placement->low.z;
  double normal[3];
  map_normal_at(map, x, z, normal);
  point.y = layout->lowest + (placement->low.y - layout->low.y) / placement->gain + map_height_at(map, x, z) - map->low;
  return (Pick){point, 90 - vec3_elevation(vec3_from(normal)), placement->mask != NULL,
                placement->mask ? map_height_at(placement->mask, x, z) : 0};
}

double pick_distance(const SceneLayout *layout, Vec3 from, Vec3 way) {
  double nearest = INFINITY;
  for (int i = 0; i < layout->count; i++) nearest = fmin(nearest, first_hit(&layout->placements[i], from, way));
  return nearest;
}

bool pick_ground(const SceneLayout *layout, Vec3 from, Vec3 way, Pick *pick) {
  double nearest = INFINITY;
  for (int i = 0; i < layout->count; i++) {
    double distance = first_hit(&layout->placements[i], from, way);
    if (distance >= nearest) continue;
    nearest = distance;
    *pick = describe(layout, &layout->placements[i], vec3_along(from, way, distance));
  }
  return nearest < INFINITY;
}
