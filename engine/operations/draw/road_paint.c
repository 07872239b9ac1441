#include "engine/operations/draw/road_paint.h"

#include "engine/base/fmath.h"
#include "engine/operations/shared/default_surface.h"

#define LEAST_HALF_WIDTH 0.75 /* In cells: enough for samples of over half weight to touch side by side. */

static const char layer_name[] = "road";
static const Color gravel = {176, 162, 138, 255};

uint8_t road_paint_cover(const Grid *grid, double distance, double width) {
  double cell = grid_spacing(grid);
  return surface_byte((float)(0.5 + (fmax(width / 2, LEAST_HALF_WIDTH * cell) - distance) / cell));
}

typedef struct PaveJob {
  const Grid *grid;
  const Surface *old;
  const uint8_t *cover;
  Surface *surface; /* Its first layers are the old ones. */
  int road;         /* The index of the road's layer. */
} PaveJob;

static uint8_t mix_bytes(int under, int over, int cover) {
  return (uint8_t)((under * (255 - cover) + over * cover + 127) / 255);
}

/* The road takes what the other layers give up in rounding, so that weights which summed to 255 still do. */
static void pave(const PaveJob *job, size_t at) {
  Surface *surface = job->surface;
  int cover = job->cover[at], before = 0, others = 0;
  Color under = surface->colors[at];
  surface->colors[at] = (Color){mix_bytes(under.r, gravel.r, cover), mix_bytes(under.g, gravel.g, cover),
                                mix_bytes(under.b, gravel.b, cover), 255};
  for (int layer = 0; layer < surface->layer_count; layer++) {
    uint8_t *weight = &surface->layers[layer].weights[at];
    before += *weight;
    if (layer == job->road) continue;
    *weight = (uint8_t)(*weight * (255 - cover) / 255);
    others += *weight;
  }
  surface->layers[job->road].weights[at] = (uint8_t)(mix_bytes(before, 255, cover) - others);
}

SCALAR_KERNEL(pave_rows, PaveJob) {
  size_t first = grid_index(job->grid, 0, span.begin), count = grid_index(job->grid, 0, span.end) - first;
  memcpy(job->surface->colors + first, job->old->colors + first, count * sizeof(Color));
  memset(job->surface->layers[job->road].weights + first, 0, count);
  for (int layer = 0; layer < job->old->layer_count; layer++)
    memcpy(job->surface->layers[layer].weights + first, job->old->layers[layer].weights + first, count);
  for (size_t at = first; at < first + count; at++)
    if (job->cover[at]) pave(job, at);
}

static bool pave_over(Run *run, PaveJob *job) {
  Surface *surface = job->surface;
  for (int layer = 0; layer < job->old->layer_count; layer++)
    if (!surface_add_layer(run, surface, job->old->layers[layer].name)) return false;
  if (!surface_find_layer(surface, layer_name) && !surface_add_layer(run, surface, layer_name)) return false;
  job->road = (int)(surface_find_layer(surface, layer_name) - surface->layers);
  return parallel_for(run, job->grid->rows, kernel_row_grain(job->grid->cols), &pave_rows, job);
}

Surface *road_paint(Run *run, const Map *land, const uint8_t *cover) {
  const Map *covered = default_surface_ensure(run, land);
  if (!covered) return NULL;
  PaveJob job = {&land->grid, covered->surface, cover, surface_create(run, &land->grid)};
  bool paved = job.surface && pave_over(run, &job);
  map_release(covered);
  if (paved) return job.surface;
  surface_release(job.surface);
  return NULL;
}
