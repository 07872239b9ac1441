#include "engine/formats/worlds/world_output.h"

bool world_tile_set_range(Run *run, WorldTile *tile, const double *range, const char *name, const char *advice) {
  MapPart *part = &tile->part;
  if (range) {
    part->min = range[0];
    part->max = range[1];
  }
  const float *clipped = tile->is_sample ? NULL : map_part_find_clipped(part);
  if (clipped && range) run_warn(run, "%s: some heights lie outside 'range', and are clipped", name);
  if (!clipped || range) return true;
  return run_fail(
      run, "tile (%d, %d) has a height of %g, but a coarse view of the world gave all tiles the range %g to %g (%s)",
      tile->x, tile->z, *clipped, part->min, part->max, advice);
}
