#include "engine/render/cover/stand.h"

#include "engine/algorithms/models/models.h"
#include "engine/base/random.h"

enum { REACHES = 256, MOST_CHUNKS = 32, CHUNK_OBJECTS = 512, MOST_CELLS = 1024, CELL_OBJECTS = 9 };
_Static_assert(MODEL_VARIANTS == 4, "a variant has two bits");

/* assets/shaders/sprite.vert has the same numbers. Lengths are stored as their logarithms. */
enum { MIRROR_BIT = 2, SCALE_BIT = 3, SPACING_BIT = 16, REACH_BIT = 24 };
static const float SCALE_STEPS = 192, LENGTH_STEPS = 4; /* To an octave. */

static const float LEAST_PIXELS = 0.6f; /* The size at which an object that stands alone is gone. */

float stand_model_size(ObjectModel model) {
  ObjectSize size = object_model_size(model);
  return sqrtf(2 * size.radius * size.height);
}

static uint32_t log_code(float value, float steps, int codes) {
  float code = fmath_log2(fmath_clamp(value, 1e-30f, 1e30f)) * steps + (float)(codes + 1) / 2;
  return (uint32_t)fmath_clamp(code, 0, (float)(codes - 1));
}

/* A square lattice over the terrain. */
typedef struct Lattice {
  int side;
  float per_x, per_z;
} Lattice;

static Lattice lattice_for(const Grid *grid, int count, int per_cell, int most) {
  int side = int_clamp((int)sqrt((double)count / per_cell), 1, most);
  return (Lattice){side, (float)(side / grid->extent_x), (float)(side / grid->extent_z)};
}

static int cell_of(const Lattice *lattice, const StandItem *item) {
  float last = (float)(lattice->side - 1);
  int col = (int)fmath_clamp(item->x * lattice->per_x, 0, last),
      row = (int)fmath_clamp(item->z * lattice->per_z, 0, last);
  return row * lattice->side + col;
}

/* The model's objects as the map has them, before they are sorted. */
typedef struct Planting {
  const PlacedTerrain *placement;
  const ObjectSet *set;
  StandItem *items;
  StandPose *poses;
  Lattice cells;
  int *crowds; /* The objects in each cell. */
  float size;
} Planting;

SCALAR_KERNEL(place_objects, Planting) {
  const Map *map = job->placement->map;
  double west = grid_x(&map->grid, 0), north = grid_z(&map->grid, 0);
  for (int i = span.begin; i < span.end; i++) {
    const Object *object = &job->set->items[i];
    double height = (object_height(object, &map->grid, map->heights) - map->low) * job->placement->gain;
    uint32_t bits = (uint32_t)model_variant(object) | (uint32_t)(object->angle >= 180) << MIRROR_BIT;
    bits |= log_code(object->scale, SCALE_STEPS, 1 << (SPACING_BIT - SCALE_BIT)) << SCALE_BIT;
    job->items[i] = (StandItem){(float)(object->x - west), (float)height, (float)(object->z - north), bits};
    job->poses[i] = (StandPose){object->angle, object->scale};
  }
}

static uint32_t chance_of(const StandItem *item) {
  return random_at(0, (uint32_t)fmath_bits(item->x), (uint32_t)fmath_bits(item->z));
}

/* A share s of the objects reaches 1 / sqrt(s) times as far as all do, so those that are left stay as far apart. */
SCALAR_KERNEL(give_reaches, Planting) {
  for (int i = span.begin; i < span.end; i++) {
    StandItem *item = &job->items[i];
    float density = (float)job->crowds[cell_of(&job->cells, item)] * job->cells.per_x * job->cells.per_z;
    float spacing = 1 / sqrtf(density), size = job->size * job->poses[i].scale;
    float reach = spacing / STAND_PIXELS_APART / sqrtf(1 - random_unit(chance_of(item)));
    if (size / LEAST_PIXELS < spacing / STAND_PIXELS_APART) reach = size / LEAST_PIXELS;
    reach = fmath_max(reach, size / 16); /* However many stand in one place, none shrinks before the eye. */
    item->bits |= log_code(spacing, LENGTH_STEPS, REACHES) << SPACING_BIT;
    item->bits |= log_code(reach, LENGTH_STEPS, REACHES) << REACH_BIT;
  }
}

static bool plant(Run *run, Planting *planting, const Stand *stand) {
  enum { GRAIN = 16384 };
  const Carried *carried = planting->placement->map->carried;
  Planting part = *planting;
  for (int i = 0; i < carried->set_count; i++) {
    part.set = carried->sets[i];
    if (part.set->model != stand->model) continue;
    if (!parallel_for(run, part.set->count, GRAIN, &place_objects, &part)) return false;
    part.items += part.set->count;
    part.poses += part.set->count;
  }
  for (int i = 0; i < stand->count; i++) planting->crowds[cell_of(&planting->cells, &planting->items[i])]++;
  return parallel_for(run, stand->count, GRAIN, &give_reaches, planting);
}

static int bin_of(int chunk, uint32_t reach_code) { return chunk * REACHES + REACHES - 1 - (int)reach_code; }

static void widen_chunk(StandChunk *chunk, const StandItem *item, float scale) {
  const float foot[] = {item->x, item->y, item->z};
  for (int axis = 0; axis < 3; axis++) {
    chunk->low[axis] = fmath_min(foot[axis], chunk->low[axis]);
    chunk->high[axis] = fmath_max(foot[axis], chunk->high[axis]);
  }
  chunk->largest = fmath_max(scale, chunk->largest);
}

/* A counting sort. Each bin's start moves on as it fills, and is left as its end. */
static void sort(Stand *stand, const Planting *planting, const Lattice *chunks) {
  const StandItem *items = planting->items;
  for (int i = 0; i < stand->chunk_count; i++)
    stand->chunks[i] = (StandChunk){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
  memset(stand->ends, 0, (size_t)stand->chunk_count * REACHES * sizeof *stand->ends);
  for (int i = 0; i < stand->count; i++) stand->ends[bin_of(cell_of(chunks, &items[i]), items[i].bits >> REACH_BIT)]++;
  for (int bin = 0, start = 0; bin < stand->chunk_count * REACHES; bin++) {
    int count = stand->ends[bin];
    stand->ends[bin] = start;
    start += count;
  }
  for (int i = 0; i < stand->count; i++) {
    int chunk = cell_of(chunks, &items[i]), place = stand->ends[bin_of(chunk, items[i].bits >> REACH_BIT)]++;
    stand->items[place] = items[i];
    stand->poses[place] = planting->poses[i];
    widen_chunk(&stand->chunks[chunk], &items[i], planting->poses[i].scale);
  }
}

static bool fill(Run *run, Stand *stand, const PlacedTerrain *placement) {
  const Grid *grid = &placement->map->grid;
  size_t count = (size_t)stand->count;
  Lattice chunks = lattice_for(grid, stand->count, CHUNK_OBJECTS, MOST_CHUNKS);
  Planting planting = {placement, .cells = lattice_for(grid, stand->count, CELL_OBJECTS, MOST_CELLS),
                       .size = stand_model_size(stand->model)};
  planting.items = run_scratch(run, count, sizeof(StandItem));
  planting.poses = run_scratch(run, count, sizeof(StandPose));
  planting.crowds = run_scratch_zeros(run, (size_t)planting.cells.side * (size_t)planting.cells.side, sizeof(int));
  if (!planting.items || !planting.poses || !planting.crowds || !plant(run, &planting, stand)) return false;
  stand->chunk_count = chunks.side * chunks.side;
  stand->items = run_alloc(run, count, sizeof(StandItem));
  stand->poses = run_alloc(run, count, sizeof(StandPose));
  stand->chunks = run_alloc(run, (size_t)stand->chunk_count, sizeof(StandChunk));
  stand->ends = run_alloc(run, (size_t)stand->chunk_count * REACHES, sizeof(int));
  if (!stand->items || !stand->poses || !stand->chunks || !stand->ends) return false;
  sort(stand, &planting, &chunks);
  return true;
}

bool stand_create(Run *run, Stand *stand, const PlacedTerrain *placement, ObjectModel model) {
  enum { MOST_OBJECTS = 1 << 27 };
  const Carried *carried = placement->map->carried;
  size_t count = 0;
  for (int i = 0; i < carried_set_count(carried); i++)
    if (carried->sets[i]->model == model) count += (size_t)carried->sets[i]->count;
  *stand = (Stand){model};
  if (count == 0) return true;
  if (count > MOST_OBJECTS)
    return run_fail(run, "at most %d objects of one model can be drawn, not %zu", MOST_OBJECTS, count);
  stand->count = (int)count;
  uint64_t mark = run_scratch_mark(run);
  bool filled = fill(run, stand, placement);
  run_scratch_rewind(run, mark);
  if (!filled) stand_free(stand);
  return filled;
}

void stand_free(Stand *stand) {
  memory_release(stand->items);
  memory_release(stand->poses);
  memory_release(stand->chunks);
  memory_release(stand->ends);
  *stand = (Stand){0};
}

Span stand_items_within_reach(const Stand *stand, int chunk, double footprint) {
  return (Span){chunk > 0 ? stand->ends[chunk * REACHES - 1] : 0,
                stand->ends[bin_of(chunk, log_code((float)footprint, LENGTH_STEPS, REACHES))]};
}
