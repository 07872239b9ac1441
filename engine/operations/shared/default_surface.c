/* A plainer kin of the colors that the window gives a map without a surface. */
#include "engine/operations/shared/default_surface.h"

#include "engine/base/fmath.h"
#include "engine/map/map_query.h"

enum { GRASS, SCRUB, ROCK, SNOW, KINDS };
static const struct {
  const char *name;
  float color[3];
} kinds[KINDS] = {
    {"grass", {78, 104, 54}}, {"scrub", {121, 118, 77}}, {"rock", {122, 115, 107}}, {"snow", {234, 236, 241}}};

typedef struct CoverJob {
  const Map *map;
  Surface *surface;
} CoverJob;

/* How much of the kinds before it each one hides. Gentle land stays below the rock and snow lines. */
static void find_opacities(const Map *map, int col, int row, float opacities[KINDS]) {
  double relief = (double)map_high(map) - map_low(map);
  Slope slope = map_slope(map, col, row);
  float steep = (float)(1 - 1 / sqrt(1 + slope.x * slope.x + slope.z * slope.z));
  float up = relief > 0 ? (float)(((double)map_get(map, col, row) - map_low(map)) / relief) : 0;
  up *= fmath_mix(0.5f, 1, fmath_ramp(0.01f, 0.05f, (float)fmin(relief / grid_extent(&map->grid), 1)));
  opacities[GRASS] = 1;
  opacities[SCRUB] = fmath_ramp(0.1f, 0.55f, up);
  opacities[ROCK] = fmath_max(fmath_ramp(0.15f, 0.26f, steep), fmath_ramp(0.5f, 0.72f, up));
  opacities[SNOW] = fmath_ramp(0.68f, 0.74f, up - 0.55f * steep);
}

SCALAR_KERNEL(cover_rows, CoverJob) {
  const Map *map = job->map;
  for (int row = span.begin; row < span.end; row++)
    for (int col = 0; col < map->grid.cols; col++) {
      size_t at = grid_index(&map->grid, col, row);
      float opacities[KINDS], color[3] = {0.5f, 0.5f, 0.5f};
      find_opacities(map, col, row, opacities);
      for (int kind = KINDS - 1, left = 255; kind >= 0; kind--) {
        int weight = (int)((float)left * opacities[kind] + 0.5f);
        job->surface->layers[kind].weights[at] = (uint8_t)weight;
        left -= weight;
        for (int i = 0; i < 3; i++) color[i] += kinds[kind].color[i] * (float)weight / 255;
      }
      job->surface->colors[at] = map->surface ? map->surface->colors[at]
                                              : (Color){(uint8_t)color[0], (uint8_t)color[1], (uint8_t)color[2], 255};
    }
}

const Map *default_surface_ensure_layers(Run *run, const Map *map) {
  if (map->surface && map->surface->layer_count > 0) return map_retain(map);
  Map *covered = map_share(run, map);
  if (!covered) return NULL;
  covered->carried = carried_retain(map->carried);
  CoverJob job = {map, surface_create(run, &map->grid)};
  if (!job.surface) return map_discard(covered);
  covered->surface = job.surface;
  for (int kind = 0; kind < KINDS; kind++)
    if (!surface_add_layer(run, job.surface, kinds[kind].name)) return map_discard(covered);
  if (!parallel_for(run, map->grid.rows, kernel_row_grain(map->grid.cols), &cover_rows, &job))
    return map_discard(covered);
  return covered;
}

const Map *default_surface_ensure(Run *run, const Map *map) {
  if (map->surface) return map_retain(map);
  return default_surface_ensure_layers(run, map);
}
