#include "engine/render/cover/stand_view.h"

#include "engine/algorithms/models/models.h"

#include <stdlib.h>

enum { MOST_MESHES = 2048 };

static const double MESH_PIXELS = 130;

/* Of the depth at which a mesh has given way to its sprite. assets/shaders/sprite.vert has the same number. */
static const double FADE_START = 0.88;

typedef struct Viewing {
  Run *run;
  StandView *view;
  const Stand *stand;
  const PlacedTerrain *placement;
  const Frustum *frustum;
} Viewing;

static Vec3 point_of(const Viewing *viewing, const float point[3]) {
  return vec3_add(viewing->placement->low, (Vec3){point[0], point[1], point[2]});
}

/* Whether anything shows of objects up to a scale, whose feet lie in a box. */
static bool sees(const Viewing *viewing, Vec3 low, Vec3 high, double scale, double margin) {
  ObjectSize size = object_model_size(viewing->stand->model);
  double radius = size.radius * scale + margin;
  high = vec3_add(high, (Vec3){radius, size.height * scale + margin, radius});
  return frustum_sees(viewing->frustum, vec3_sub(low, (Vec3){radius, radius, radius}), high);
}

static bool add_meshes(Viewing *viewing, StandRange range) {
  const Stand *stand = viewing->stand;
  for (int i = range.first; i < range.first + range.count && viewing->view->near.count <= MOST_MESHES; i++) {
    const StandItem *item = &stand->items[i];
    StandPose pose = stand->poses[i];
    Vec3 foot = point_of(viewing, (float[]){item->x, item->y, item->z}), offset = vec3_sub(foot, viewing->frustum->eye);
    double share = (1 - vec3_length(offset) / (viewing->view->mesh_depth * pose.scale)) / (1 - FADE_START);
    if (!(share > 0) || !sees(viewing, foot, foot, pose.scale, 0)) continue;
    if (placed_terrain_yields(viewing->placement, foot.x, foot.z, 0)) continue;
    NearObject *near = list_add(viewing->run, &viewing->view->near, sizeof *near);
    if (!near) return false;
    *near = (NearObject){{(float)offset.x, (float)offset.y, (float)offset.z},
                         pose.scale,
                         fmath_cos_degrees(pose.angle),
                         fmath_sin_degrees(pose.angle),
                         (float)((uint32_t)(fmath_bits(item->x) ^ fmath_bits(item->z)) * 0x9e3779b1u >> 24) / 255,
                         (float)share,
                         (int)(item->bits % MODEL_VARIANTS)};
  }
  return true;
}

static bool add_chunk(Viewing *viewing, int index) {
  const Stand *stand = viewing->stand;
  const StandChunk *chunk = &stand->chunks[index];
  if (chunk->largest == 0) return true;
  Vec3 low = point_of(viewing, chunk->low), high = point_of(viewing, chunk->high), eye = viewing->frustum->eye;
  if (placed_terrain_yields(viewing->placement, low.x, low.z, 0) &&
      placed_terrain_yields(viewing->placement, high.x, high.z, 0))
    return true;
  double away = vec3_length(vec3_sub(vec3_clamp(eye, low, high), eye));
  double footprint = away * viewing->frustum->pixel;
  if (!sees(viewing, low, high, chunk->largest, 2 * STAND_PIXELS_APART * footprint)) return true;
  Span items = stand_items_within_reach(stand, index, footprint);
  StandRange range = {items.begin, items.end - items.begin};
  if (range.count == 0) return true;
  StandRange *added = list_add(viewing->run, &viewing->view->ranges, sizeof *added);
  if (!added) return false;
  ObjectSize size = object_model_size(stand->model);
  range.is_small = fmaxf(size.height, 2 * size.radius) * chunk->largest < STAND_SMALL_PIXELS / 2.0 * footprint;
  *added = range;
  return away >= viewing->view->mesh_depth * chunk->largest || add_meshes(viewing, range);
}

/* Against the line of sight along both axes, which is about nearest first, so that the depth test spares the rest. */
static bool add_chunks(Viewing *viewing) {
  int side = (int)round(sqrt(viewing->stand->chunk_count));
  Vec3 forward = viewing->frustum->clip[2];
  viewing->view->ranges.count = viewing->view->near.count = 0;
  for (int row = 0; row < side; row++)
    for (int col = 0; col < side; col++) {
      int chunk = (forward.z > 0 ? row : side - 1 - row) * side + (forward.x > 0 ? col : side - 1 - col);
      if (!add_chunk(viewing, chunk)) return false;
    }
  return true;
}

static double distance_of(const NearObject *object) {
  return vec3_length((Vec3){object->foot[0], object->foot[1], object->foot[2]});
}

static int compare_distances(const void *a, const void *b) {
  return (distance_of(a) > distance_of(b)) - (distance_of(a) < distance_of(b));
}

bool stand_view(Run *run, StandView *view, const Stand *stand, const PlacedTerrain *placement, const Frustum *frustum,
                bool meshes) {
  Viewing viewing = {run, view, stand, placement, frustum};
  view->mesh_depth = meshes ? stand_model_size(stand->model) / (MESH_PIXELS * frustum->pixel) : 0;
  for (bool fits = false; !fits;) {
    if (!add_chunks(&viewing)) return false;
    fits = view->near.count <= MOST_MESHES;
    if (!fits) view->mesh_depth /= 2;
  }
  if (view->near.count > 1) qsort(view->near.items, (size_t)view->near.count, sizeof(NearObject), compare_distances);
  return true;
}

void stand_view_free(StandView *view) {
  list_free(&view->ranges);
  list_free(&view->near);
}
