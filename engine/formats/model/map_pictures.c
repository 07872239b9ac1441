#include "engine/formats/model/map_pictures.h"

#include "engine/map/map_query.h"

/* Weights that sum to less than this leave ground bare. What is missing above it comes from rounding. */
enum { COVERED = 240 };

static int painted_at(const Surface *surface, size_t at) {
  int sum = 0;
  for (int layer = 0; layer < surface->layer_count; layer++) sum += surface->layers[layer].weights[at];
  return sum;
}

bool splat_find(Run *run, const Surface *surface, Splat *splat) {
  *splat = (Splat){surface, surface->layer_count};
  for (size_t at = 0; at < surface->count && splat->count == surface->layer_count; at++) {
    if (at % 65536 == 0 && !run_progress(run, (double)at / (double)surface->count)) return false;
    splat->count += painted_at(surface, at) < COVERED;
  }
  return true;
}

const char *splat_name(const Splat *splat, int layer) {
  return layer < splat->surface->layer_count ? splat->surface->layers[layer].name : "unpainted";
}

typedef struct DrawJob {
  const MapPart *tile;
  Look look;
  Picture picture;
  uint8_t *pixels;
} DrawJob;

/* Rounding the running total, and not each share, makes the sum exactly 255. */
static void draw_shares(const DrawJob *job, size_t at, uint8_t *pixel) {
  const Surface *surface = job->look.splat->surface;
  int weights[SURFACE_MAX_LAYERS + SPLAT_CHANNELS] = {0}, total = 0;
  for (size_t corner = 0; corner < (job->look.between ? 4u : 1u); corner++) {
    size_t sample = at + corner % 2 + corner / 2 * (size_t)job->tile->map->grid.cols;
    for (int layer = 0; layer < surface->layer_count; layer++) weights[layer] += surface->layers[layer].weights[sample];
    if (job->look.splat->count > surface->layer_count)
      weights[surface->layer_count] += int_max(255 - painted_at(surface, sample), 0);
  }
  for (int layer = 0; layer < job->look.splat->count; layer++) total += weights[layer];
  for (int layer = 0, running = 0, given = 0; layer < job->look.layer + job->picture.channels; layer++) {
    running += weights[layer];
    int reached = weights[layer] > 0 ? (255 * running + total / 2) / int_max(total, 1) : given;
    if (layer >= job->look.layer) pixel[layer - job->look.layer] = (uint8_t)(reached - given);
    given = reached;
  }
}

/* The hillshade's sun stands in the north-west, 45 degrees high, as on maps. */
static void draw_relief(LookKind kind, Slope slope, uint8_t *pixel) {
  double up = 1 / sqrt(1 + slope.x * slope.x + slope.z * slope.z), east = -slope.x * up, north = slope.z * up;
  if (kind == LOOK_HILLSHADE) {
    *pixel = surface_byte((float)((north - east) / 2 + up * sqrt(0.5)));
    return;
  }
  pixel[0] = surface_byte((float)(0.5 + east / 2));
  pixel[1] = surface_byte((float)(0.5 + (kind == LOOK_NORMAL ? north : -north) / 2));
  pixel[2] = surface_byte((float)(0.5 + up / 2));
}

SCALAR_KERNEL(draw_rows, DrawJob) {
  const MapPart *tile = job->tile;
  const Map *map = tile->map;
  for (int row = span.begin; row < span.end; row++) {
    uint8_t *pixel = job->pixels + (picture_row(&job->picture, row) - job->picture.pixels);
    for (int col = 0; col < job->picture.width; col++, pixel += job->picture.channels) {
      size_t at = map_part_index(tile, row) + (size_t)col;
      switch (job->look.kind) {
      case LOOK_COLOR: memcpy(pixel, &map->surface->colors[at], 3); break;
      case LOOK_COLOR_ROUGHNESS:
        memcpy(pixel, &map->surface->colors[at], 3);
        pixel[3] = surface_byte(0.5f);
        break;
      case LOOK_WEIGHT: *pixel = map->surface->layers[job->look.layer].weights[at]; break;
      case LOOK_SHARE:
      case LOOK_SPLAT: draw_shares(job, at, pixel); break;
      default: draw_relief(job->look.kind, map_slope(map, tile->col + col, map_part_map_row(tile, row)), pixel);
      }
    }
  }
}

static int count_channels(LookKind kind) {
  switch (kind) {
  case LOOK_COLOR_ROUGHNESS:
  case LOOK_SPLAT: return 4;
  case LOOK_HILLSHADE:
  case LOOK_WEIGHT:
  case LOOK_SHARE: return 1;
  default: return 3;
  }
}

bool map_pictures_draw(Run *run, const MapPart *tile, Look look, Picture *picture) {
  int channels = count_channels(look.kind);
  DrawJob job = {tile, look, {NULL, tile->cols - look.between, tile->rows - look.between, channels}};
  job.picture.pixels = job.pixels =
      run_scratch(run, (size_t)job.picture.width * (size_t)job.picture.height, (size_t)channels);
  *picture = job.picture;
  if (!job.pixels) return false;
  return parallel_for(run, picture->height, kernel_row_grain(picture->width), &draw_rows, &job);
}
