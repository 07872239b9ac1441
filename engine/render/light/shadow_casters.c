#include "engine/render/light/shadow_casters.h"

/* A terrain that lies over or under this one is a layer of its own, and casts no shadow on it. */
static bool is_neighbor(const PlacedTerrain *own, const PlacedTerrain *other, Vec3 low, Vec3 high) {
  return other->low.x < high.x && other->high.x > low.x && other->low.z < high.z && other->high.z > low.z &&
         other != own && !other->coarser && !placed_terrain_overlaps(own, other);
}

ShadowCasters shadow_casters_of(const SceneLayout *layout, const PlacedTerrain *placement) {
  Vec3 reach = vec3_scale(vec3_sub(placement->high, placement->low), 0.5);
  Vec3 low = vec3_sub(placement->low, reach), high = vec3_add(placement->high, reach);
  ShadowCasters around = {layout, placement, placement->low, placement->high};
  for (const PlacedTerrain *each = layout->placements; each < layout->placements + layout->count; each++) {
    if (!is_neighbor(placement, each, low, high)) continue;
    around.low = vec3_min(around.low, vec3_max(each->low, low));
    around.high = vec3_max(around.high, vec3_min(each->high, high));
    Vec3 offset = vec3_sub(each->low, placement->low);
    key_add_key(&around.key, each->map->key);
    key_add(&around.key, &offset, sizeof offset);
  }
  around.low.y = fmax(placement->low.y, layout->water.present ? layout->water.level : -INFINITY);
  key_add_number(&around.key, around.low.y - placement->low.y);
  key_add_number(&around.key, placement->gain);
  return around;
}

static float height_beyond(const void *casters, double x, double z) {
  const ShadowCasters *around = casters;
  x += around->low.x;
  z += around->low.z;
  for (const PlacedTerrain *each = around->placement->coarser; each; each = each->coarser) {
    if (x < each->low.x || x > each->high.x || z < each->low.z || z > each->high.z) continue;
    double height = placed_terrain_rough_height(each, x, z);
    return (float)(fmax(height, around->layout->water.present ? around->layout->water.level : height) - around->low.y);
  }
  return (float)fmin(around->layout->low.y - around->low.y, 0);
}

Beyond shadow_casters_beyond(const ShadowCasters *casters) {
  return (Beyond){height_beyond, casters, casters->placement->coarser ? casters->layout->size / 2 : 0};
}

typedef struct SampleJob {
  const ShadowCasters *around;
  Map *ground;
} SampleJob;

/* Shadows fall on the water, and not on its bed. */
static float top_between(const float *heights, const float *levels, int west, float across) {
  return fmath_mix(fmath_max(heights[west], levels[west]), fmath_max(heights[west + 1], levels[west + 1]), across);
}

/* Raises a row of the ground to one terrain, where that is within half a sample. */
static void raise_row(const SampleJob *job, const PlacedTerrain *placement, int row) {
  const Map *map = placement->map;
  const Grid *from = &map->grid, *to = &job->ground->grid;
  Vec3 offset = vec3_sub(job->around->low, placement->low);
  double z = offset.z + row * grid_spacing_z(to), stride = grid_spacing_x(to) / grid_spacing_x(from);
  if (z < -grid_spacing_z(to) / 2 || z > from->extent_z + grid_spacing_z(to) / 2) return;
  double v = double_clamp(z / grid_spacing_z(from), 0, from->rows - 1), start = offset.x / grid_spacing_x(from);
  int north = int_min((int)v, from->rows - 2);
  int first = (int)double_clamp(round(-start / stride), 0, to->cols);
  int last = (int)double_clamp(round((from->cols - 1 - start) / stride), -1, to->cols - 1);
  const float *above = map_row(map, north), *below = map_row(map, north + 1);
  const Water *water = carried_water(map->carried);
  const float *over_above = water ? water->levels + grid_index(from, 0, north) : above;
  const float *over_below = water ? over_above + from->cols : below;
  float *heights = map_writable_row(job->ground, row), down = (float)(v - north);
  for (int col = first; col <= last; col++) {
    float u = fmath_clamp((float)(start + col * stride), 0, (float)(from->cols - 1));
    int west = int_min((int)u, from->cols - 2);
    float across = u - (float)west;
    double height =
        fmath_mix(top_between(above, over_above, west, across), top_between(below, over_below, west, across), down);
    heights[col] = fmath_clamp((float)((height - map->low) * placement->gain - offset.y), heights[col], 1e36f);
  }
}

SCALAR_KERNEL(sample_rows, SampleJob) {
  const ShadowCasters *around = job->around;
  const SceneLayout *layout = around->layout;
  size_t count = grid_index(&job->ground->grid, 0, span.end - span.begin);
  memset(map_writable_row(job->ground, span.begin), 0, count * sizeof(float));
  for (const PlacedTerrain *each = layout->placements; each < layout->placements + layout->count; each++) {
    if (each != around->placement && !is_neighbor(around->placement, each, around->low, around->high)) continue;
    for (int row = span.begin; row < span.end; row++) raise_row(job, each, row);
  }
}

Map *shadow_casters_sample(Run *run, const ShadowCasters *casters, int side) {
  Grid own = casters->placement->map->grid, grid = own;
  Vec3 sides = vec3_sub(casters->high, casters->low);
  grid.extent_x = double_clamp(sides.x, own.extent_x, GRID_MAX_EXTENT);
  grid.extent_z = double_clamp(sides.z, own.extent_z, GRID_MAX_EXTENT);
  double cols = (own.cols - 1) * grid.extent_x / own.extent_x, rows = (own.rows - 1) * grid.extent_z / own.extent_z;
  grid.cols = int_max((int)round((side - 1) * cols / fmax(cols, rows)), 1) + 1;
  grid.rows = int_max((int)round((side - 1) * rows / fmax(cols, rows)), 1) + 1;
  SampleJob job = {casters, map_create(run, &grid)};
  return map_fill(run, job.ground, &sample_rows, &job);
}
