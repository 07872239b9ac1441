#include "engine/formats/worlds/world_save.h"

#include "engine/formats/model/format.h"
#include "engine/formats/save_options.h"
#include "engine/formats/save_tile.h"
#include "engine/formats/worlds/vrt.h"

enum { ONE_FILE_CELLS = 4096, TILE_CELLS = 2048, MOST_TILE_SIDE = 16385 };

static bool is_tiled(const WorldOutput *output) {
  const Value *options = output->job;
  return options[SAVE_TILES].given || tiling_count(output->tiling) > 1;
}

/* The tile has all the world's lines until it is cut, so an area without any is no error. */
static bool add_carried(const WorldOutput *output, Batch *batch, const WorldTile *tile, const char *place) {
  if (!format_by_extension(output->path)->check_carried(batch->run, tile->part.map->carried))
    return run_blame(batch->run, "cannot write %s", output->path);
  const Map *cut = world_cut(batch->run, tile->part.map, tile->area);
  bool added = cut && heightmap_save_tile(batch, output->path, output->job, map_part_whole(cut), place, false);
  map_release(cut);
  return added;
}

static bool add_tile(const WorldOutput *output, const WorldSurvey *survey, Batch *batch, WorldTile tile) {
  const Format *format = format_by_extension(output->path);
  const Value *options = output->job, *range = &options[SAVE_RANGE];
  Phrase place = is_tiled(output) ? text_phrase("_x%d_y%d", tile.x, tile.z) : (Phrase){""};
  if (format->write_carried) return add_carried(output, batch, &tile, place.text);
  if (format->quantizes && !options[SAVE_LAYER].given &&
      !world_tile_set_range(batch->run, &tile, range->given ? range->vector : NULL, output->path, "give 'range'"))
    return run_blame(batch->run, "cannot write %s", output->path);
  return heightmap_save_tile(batch, output->path, options, tile.part, place.text, survey->has_bare_ground);
}

static bool add_vrt(const WorldOutput *output, const WorldSurvey *survey, Batch *batch) {
  (void)survey;
  return vrt_add(batch, output);
}

static int tiles_along(int samples) { return samples - 1 <= ONE_FILE_CELLS ? 1 : (samples - 2) / TILE_CELLS + 1; }

static bool plan_tiling(Run *run, WorldOutput *output) {
  const Grid *grid = &output->grid;
  Tiling *tiling = &output->tiling, usual = {tiles_along(grid->cols), tiles_along(grid->rows)};
  *tiling = usual;
  if (!save_options_tiling(run, output->path, output->job, grid, tiling)) return false;
  WorldArea largest = world_output_area(output, tiling->across - 1, tiling->down - 1);
  int side = int_max(largest.cols, largest.rows);
  if (side <= MOST_TILE_SIDE) return true;
  return run_fail(run, "a tile would have %d samples a side, and the most is %d (use tiles = { %d, %d })", side,
                  MOST_TILE_SIDE, usual.across, usual.down);
}

bool world_save_plan(Run *run, const World *world, const char *path, Value *options, WorldOutput *output) {
  if (!save_options_check(run, path, options, true)) return false;
  const Format *format = format_by_extension(path);
  bool has_objects = format->write_carried || format == &glb_format;
  *output =
      (WorldOutput){path, world_grid(world, world_side(world), !has_objects), .add_tile = add_tile, .job = options};
  options_add_to_key(heightmap_save_options, options, &output->key);
  if (!plan_tiling(run, output)) return run_blame(run, "cannot write %s", path);
  bool is_plain = !options[SAVE_LAYER].given && !options[SAVE_FLIP].boolean;
  if (format == &tiff_format && is_plain && is_tiled(output)) output->finish = add_vrt;
  return true;
}
