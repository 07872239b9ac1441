#include "engine/scene/ring_blend.h"

#include "engine/algorithms/sampling/regrid.h"
#include "engine/base/fmath.h"
#include "engine/base/random.h"

/* As shares of the ring's side: where it is wholly the coarser land, since the two are drawn over each other there, and
 * over how much of it objects thin out. */
static const double OVERLAP = 0.012, THINNING = 0.2;

RingBorder ring_border_of(const Grid *ring, const Grid *world) {
  double west = grid_x(ring, 0), east = grid_x(ring, ring->cols - 1), slack = grid_spacing(ring) / 2;
  double north = grid_z(ring, 0), south = grid_z(ring, ring->rows - 1);
  return (RingBorder){west > grid_x(world, 0) + slack ? west : -INFINITY,
                      north > grid_z(world, 0) + slack ? north : -INFINITY,
                      east < grid_x(world, world->cols - 1) - slack ? east : INFINITY,
                      south < grid_z(world, world->rows - 1) - slack ? south : INFINITY, grid_extent(ring)};
}

/* A place among the samples of the coarser land. */
typedef struct Cell {
  int west, north;
  float east, south;
  size_t corners[4];
  float weights[4];
} Cell;

static Cell cell_at(const Grid *grid, double x, double z) {
  double col = fmin(fmax(grid_col(grid, x), 0), grid->cols - 1), row = fmin(fmax(grid_row(grid, z), 0), grid->rows - 1);
  Cell cell = {int_min((int)col, grid->cols - 2), int_min((int)row, grid->rows - 2)};
  cell.east = (float)(col - cell.west);
  cell.south = (float)(row - cell.north);
  for (int i = 0; i < 4; i++) {
    cell.corners[i] = grid_index(grid, cell.west + i % 2, cell.north + i / 2);
    cell.weights[i] = (i % 2 ? cell.east : 1 - cell.east) * (i / 2 ? cell.south : 1 - cell.south);
  }
  return cell;
}

/* Catmull-Rom, whose slopes are those that the coarser land is shaded by. */
static float curve(const float h[4], float t) {
  float before = h[0] - h[1], next = h[2] - h[1], after = h[3] - h[1];
  return h[1] + 0.5f * t * (next - before + t * (2 * before + 4 * next - after + t * (after - before - 3 * next)));
}

static float height_in(const Map *map, const Cell *cell) {
  float across[4], down[4];
  for (int row = 0; row < 4; row++) {
    const float *heights = map_row(map, int_clamp(cell->north + row - 1, 0, map->grid.rows - 1));
    for (int col = 0; col < 4; col++) across[col] = heights[int_clamp(cell->west + col - 1, 0, map->grid.cols - 1)];
    down[row] = curve(across, cell->east);
  }
  return curve(down, cell->south);
}

static float level_in(const Water *water, const Cell *cell) {
  float sum = 0, wet = 0;
  for (int i = 0; water && i < 4; i++) {
    if (water->levels[cell->corners[i]] == WATER_DRY) continue;
    sum += cell->weights[i] * water->levels[cell->corners[i]];
    wet += cell->weights[i];
  }
  return wet > 0.3f ? sum / wet : WATER_DRY;
}

/* `bytes` has a value for each sample, `stride` apart, or is NULL for zeros. */
static void blend_byte(uint8_t *own, const uint8_t *bytes, size_t stride, const Cell *cell, float share) {
  float other = 0;
  for (int i = 0; bytes && i < 4; i++) other += cell->weights[i] * (float)bytes[cell->corners[i] * stride];
  *own = (uint8_t)(fmath_mix(*own, other, share) + 0.5f);
}

typedef struct BlendJob {
  const Map *under;
  RingBorder border;
  Map *ring;
  Surface *surface; /* NULL unless both are painted. */
  const uint8_t *weights_under[SURFACE_MAX_LAYERS];
  float *levels; /* NULL without water. */
} BlendJob;

static void blend_sample(const BlendJob *job, size_t at, const Cell *cell, float share) {
  float *height = &job->ring->heights[at], coarse = height_in(job->under, cell);
  *height = fmath_mix(*height, coarse, share);
  if (job->levels && job->levels[at] == WATER_DRY) {
    float level = level_in(carried_water(job->under->carried), cell);
    if (level > coarse) job->levels[at] = level;
  }
  if (!job->surface) return;
  const uint8_t *colors = (const uint8_t *)job->under->surface->colors;
  for (int channel = 0; channel < 3; channel++)
    blend_byte((uint8_t *)&job->surface->colors[at] + channel, colors + channel, sizeof(Color), cell, share);
  for (int i = 0; i < job->surface->layer_count; i++)
    blend_byte(&job->surface->layers[i].weights[at], job->weights_under[i], 1, cell, share);
}

SCALAR_KERNEL(blend_rows, BlendJob) {
  const Grid *grid = &job->ring->grid;
  double west = grid_x(grid, 0), spacing = grid_spacing_x(grid);
  for (int row = span.begin; row < span.end; row++) {
    double z = grid_z(grid, row);
    for (int col = 0; col < grid->cols; col++) {
      double x = west + col * spacing, depth = ring_border_depth(&job->border, x, z);
      if (depth >= RING_BLEND) continue;
      Cell cell = cell_at(&job->under->grid, x, z);
      float share = fmath_smoothstep((float)((RING_BLEND - depth) / (RING_BLEND - OVERLAP)));
      blend_sample(job, grid_index(grid, col, row), &cell, share);
    }
  }
  if (job->surface) regrid_limit_weights(job->surface, grid_index(grid, 0, span.begin), grid_index(grid, 0, span.end));
}

static bool copy_surface(Run *run, BlendJob *job, const Surface *own) {
  job->ring->surface = job->surface = surface_create(run, &job->ring->grid);
  if (!job->surface) return false;
  memcpy(job->surface->colors, own->colors, own->count * sizeof(Color));
  for (int i = 0; i < own->layer_count; i++) {
    uint8_t *weights = surface_add_layer(run, job->surface, own->layers[i].name);
    if (!weights) return false;
    memcpy(weights, own->layers[i].weights, own->count);
    const Layer *under = surface_find_layer(job->under->surface, own->layers[i].name);
    job->weights_under[i] = under ? under->weights : NULL;
  }
  return true;
}

static bool stays(const void *border, Object *object) {
  uint32_t chance = random_at(0, (uint32_t)fmath_bits((float)object->x), (uint32_t)fmath_bits((float)object->z));
  return THINNING * random_unit(chance) < ring_border_depth(border, object->x, object->z);
}

static bool carry_on(Run *run, const BlendJob *job, const Map *own) {
  Map *ring = job->ring;
  Carried *carried = map_carry_on(run, ring, own);
  if (!carried || (job->levels && !carried_set_water(run, carried, &ring->grid, ring->heights, job->levels)))
    return false;
  if (carried_object_count(job->under->carried) > 0) return true;
  carried_drop_objects(carried);
  for (int i = 0; i < carried_set_count(own->carried); i++)
    if (!carried_add_filtered(run, carried, own->carried->sets[i], stays, &job->border)) return false;
  return true;
}

static bool blend(Run *run, BlendJob *job, const Map *own) {
  if (!own->surface || !job->under->surface) job->ring->surface = surface_retain(own->surface);
  else if (!copy_surface(run, job, own->surface)) return false;
  if (carried_water(own->carried) && !(job->levels = map_copy_water(run, own))) return false;
  return parallel_for(run, own->grid.rows, kernel_row_grain(own->grid.cols), &blend_rows, job) &&
         carry_on(run, job, own) && map_seal(run, job->ring);
}

const Map *ring_blend(Run *run, const Map *ring, const Map *under, const Grid *world) {
  BlendJob job = {under, ring_border_of(&ring->grid, world)};
  if (ring_border_depth(&job.border, 0, 0) == INFINITY) return map_retain(ring);
  job.ring = map_copy(run, ring);
  bool done = job.ring && blend(run, &job, ring);
  memory_release(job.levels);
  return done ? job.ring : map_discard(job.ring);
}
