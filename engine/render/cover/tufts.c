#include "engine/render/cover/tufts.h"

#include "engine/base/random.h"
#include "engine/map/map_query.h"
#include "engine/render/cover/materials.h"
#include "engine/render/view/water_field.h"

enum { LATTICES = 4, MOST_REACH = 90 /* In cells of a lattice. */ };

static const double FINEST_SPACING = 0.22, TUFT_HEIGHT = 0.4, FLOWER_RADIUS = 0.011; /* In meters. */
static const double LEAST_PIXELS = 19; /* Across a cell, where its lattice ends. */
static const double STEEPEST = 1.4, FOREST_SHARE = 0.6;

typedef struct Meadow {
  const PlacedTerrain *placement;
  const Frustum *frustum;
  double meter;
  Vec3 shift; /* From the corner of the lattices to that of the terrain. They stay in place as a ring moves. */
  double growth[SURFACE_MAX_LAYERS];
} Meadow;

static double weight_at(const Grid *grid, const uint8_t *weights, double col, double row) {
  int west = int_min((int)col, grid->cols - 2), north = int_min((int)row, grid->rows - 2);
  float corners[4];
  for (int i = 0; i < 4; i++) corners[i] = weights[grid_index(grid, west + i % 2, north + i / 2)];
  return mix_corners(corners, col - west, row - north) / 255;
}

/* From 0 to 1. Unpainted land has grass on the lower half of its relief, above the sea's reach. */
static double growth_at(const Meadow *meadow, double col, double row) {
  const Map *map = meadow->placement->map;
  Slope slope = map_slope(map, (int)(col + 0.5), (int)(row + 0.5));
  if (hypot(slope.x, slope.z) * meadow->placement->gain > (map->surface ? STEEPEST : 0.6)) return 0;
  double height = grid_bilinear(&map->grid, map->heights, col, row), growth = 0;
  if (!map->surface) growth = height - map->low <= 0.5 * ((double)map->high - map->low);
  for (int i = 0; map->surface && i < map->surface->layer_count; i++)
    if (meadow->growth[i] > 0)
      growth += meadow->growth[i] * weight_at(&map->grid, map->surface->layers[i].weights, col, row);
  bool is_wet = growth > 0 && carried_water(map->carried) && water_field_level(map, col, row) > height;
  return is_wet ? 0 : growth;
}

/* Smooth chances from 0 to 1, that change over about a unit. */
static double patchiness(uint32_t seed, double x, double z) {
  float corners[4];
  for (uint32_t i = 0; i < 4; i++) corners[i] = random_unit(random_at(seed, (uint32_t)x + i % 2, (uint32_t)z + i / 2));
  return mix_corners(corners, x - floor(x), z - floor(z));
}

/* Flowers grow in drifts of one color, where the grass is thick. */
static double flower_at(const Meadow *meadow, double x, double z, double growth, double chance) {
  double drift = 2 * patchiness(LATTICES, x / (5 * meadow->meter), z / (5 * meadow->meter)) - 1;
  return growth > 0.9 && chance < 0.9 * fabs(drift) - 0.1 ? copysign(FLOWER_RADIUS * meadow->meter, drift) : 0;
}

/* False where none grows. `reach` is in world units. */
static bool grow(const Meadow *meadow, double spacing, double reach, Vec3 cell, Tuft *tuft) {
  const PlacedTerrain *placement = meadow->placement;
  const Grid *grid = &placement->map->grid;
  uint32_t bits = random_at((uint32_t)cell.y, (uint32_t)(int64_t)cell.x, (uint32_t)(int64_t)cell.z);
  double x = (cell.x + (bits & 255) / 256.0) * spacing, z = (cell.z + (bits >> 8 & 255) / 256.0) * spacing;
  double east = x - meadow->shift.x, south = z - meadow->shift.z;
  if (east < 0 || south < 0 || east > grid->extent_x || south > grid->extent_z) return false;
  double col = east / grid_spacing_x(grid), row = south / grid_spacing_z(grid), chance = (bits >> 16 & 255) / 256.0;
  Vec3 foot = vec3_add(placement->low, (Vec3){east, 0, south}), margin = {spacing, meadow->meter, spacing};
  foot.y = placed_terrain_rough_height(placement, foot.x, foot.z);
  double left = 2.5 * (1 - vec3_length(vec3_sub(foot, meadow->frustum->eye)) / reach);
  if (left <= 0 || !frustum_sees(meadow->frustum, vec3_sub(foot, margin), vec3_add(foot, margin))) return false;
  if (placed_terrain_yields(placement, foot.x, foot.z, 0)) return false;
  double growth = growth_at(meadow, col, row), vigor = fmin(4 * (growth - 0.42 - 0.35 * chance), 1);
  if (vigor <= 0) return false;
  foot.y = placed_terrain_height(placement, foot.x, foot.z);
  foot = vec3_sub(foot, meadow->frustum->eye);
  double tall = (bits >> 24) / 256.0, lush = patchiness(LATTICES + 1, x / meadow->meter / 1.5, z / meadow->meter / 1.5);
  double height = TUFT_HEIGHT * meadow->meter * (0.2 + lush * lush + 0.6 * tall * tall) * vigor * fmin(left, 1);
  double flower = flower_at(meadow, x, z, growth, chance) * (1 + 0.6 * cell.y) * fmin(left, 1);
  *tuft = (Tuft){{(float)foot.x, (float)foot.y, (float)foot.z},
                 (float)height,
                 (float)(0.75 * spacing),
                 (float)(11 + 4 * cell.y),
                 (float)chance,
                 (float)flower};
  return true;
}

static bool add_lattice(Run *run, List *tufts, const Meadow *meadow, int lattice) {
  const Frustum *frustum = meadow->frustum;
  double spacing = ldexp(FINEST_SPACING * meadow->meter, lattice);
  double cells = fmin(1 / (LEAST_PIXELS * frustum->pixel), MOST_REACH);
  Vec3 eye = vec3_scale(vec3_add(vec3_sub(frustum->eye, meadow->placement->low), meadow->shift), 1 / spacing),
       forward = frustum->clip[2];
  int most = (int)cells + 1, way_x = forward.x > 0 ? 1 : -1, way_z = forward.z > 0 ? 1 : -1;
  for (int row = -most; row <= most; row++)
    for (int col = -most; col <= most; col++) {
      Vec3 cell = {floor(eye.x) + way_x * col, lattice, floor(eye.z) + way_z * row};
      Tuft tuft;
      if (!grow(meadow, spacing, cells * spacing, cell, &tuft)) continue;
      Tuft *added = list_add(run, tufts, sizeof *added);
      if (!added) return false;
      *added = tuft;
    }
  return true;
}

bool tufts_find(Run *run, List *tufts, const PlacedTerrain *placement, const Frustum *frustum, double meter) {
  const Surface *surface = placement->map->surface;
  Meadow meadow = {placement, frustum, meter, vec3_sub(placement->low, placed_terrain_outermost(placement)->low)};
  Vec3 eye = frustum->eye, nearest = vec3_clamp(eye, placement->low, placement->high);
  nearest.y = placed_terrain_height(placement, eye.x, eye.z);
  tufts->count = 0;
  double reach = ldexp(MOST_REACH * FINEST_SPACING * meter, LATTICES);
  if (!(vec3_length(vec3_sub(nearest, eye)) < reach) || placed_terrain_yields(placement, eye.x, eye.z, reach / 2))
    return true;
  for (int i = 0; surface && i < surface->layer_count; i++) {
    Material material = material_of_layer(surface->layers[i].name, false);
    meadow.growth[i] = material == MATERIAL_GRASS ? 1 : material == MATERIAL_FOREST ? FOREST_SHARE : 0;
  }
  for (int lattice = 0; lattice < LATTICES; lattice++)
    if (!add_lattice(run, tufts, &meadow, lattice)) return false;
  return true;
}
