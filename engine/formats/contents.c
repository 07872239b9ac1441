#include "engine/formats/contents.h"

#include "engine/formats/sidecar.h"

typedef struct HeightsJob {
  const Format *format;
  const Region *region;
  Sidecar *sidecar; /* NULL when there will be none. */
} HeightsJob;

static bool write_heights(Output *output, void *shared) {
  const HeightsJob *job = shared;
  return job->format->write_heights(output, job->region) &&
         (!job->sidecar || output_checksum(output, &job->sidecar->checksum));
}

/* Even a format that holds the spacing needs a JSON when reading would take heights for voids, or meters for degrees.
 */
static bool needs_sidecar(const Format *format, const Region *region) {
  const Map *map = region->map;
  return !format->holds_spacing || region->flip || map->low <= RASTER_HIGHEST_VOID ||
         map->high > RASTER_LARGEST_HEIGHT ||
         fmax(grid_spacing_x(&map->grid), grid_spacing_z(&map->grid)) < RASTER_LARGEST_DEGREE_CELL;
}

bool contents_add_heights(Batch *batch, const char *path, const Format *format, const Region *region) {
  Sidecar sidecar = {.grid = region_grid(region),
                     .min = region->min,
                     .max = region->max,
                     .south_first = region->flip,
                     .in_alpha = format->holds_surface && region->map->surface};
  HeightsJob job = {format, region, needs_sidecar(format, region) ? &sidecar : NULL};
  return batch_write(batch, path, write_heights, &job) && sidecar_save(batch, path, job.sidecar);
}
