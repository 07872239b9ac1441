#include "engine/algorithms/sampling/regrid.h"

#include "engine/algorithms/sampling/move_carried.h"

#include <string.h>

Map *regrid_share(Run *run, const Map *map, const Grid *grid) {
  Map *result = grid_check(run, grid) ? map_share(run, map) : NULL;
  if (!result) return NULL;
  result->grid = *grid;
  result->surface = surface_retain(map->surface);
  Move in_place = {.per_col = {1, 0}, .per_row = {0, 1}};
  return move_carried(run, map, &in_place, result) ? result : map_discard(result);
}

Surface *regrid_surface(Run *run, const Grid *grid, const Surface *like) {
  Surface *surface = surface_create(run, grid);
  for (int i = 0; surface && i < like->layer_count; i++) {
    if (surface_add_layer(run, surface, like->layers[i].name)) continue;
    surface_release(surface);
    return NULL;
  }
  return surface;
}

void regrid_limit_weights(Surface *surface, size_t first, size_t end) {
  enum { BLOCK = 1024 };
  for (uint8_t left[BLOCK]; first < end; first += BLOCK) {
    size_t count = end - first < BLOCK ? end - first : BLOCK;
    memset(left, 255, count);
    for (int layer = 0; layer < surface->layer_count; layer++) {
      uint8_t *weights = surface->layers[layer].weights + first;
      for (size_t i = 0; i < count; i++) {
        weights[i] = weights[i] < left[i] ? weights[i] : left[i];
        left[i] -= weights[i];
      }
    }
  }
}
