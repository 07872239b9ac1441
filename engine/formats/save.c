/* map:save: writes each tile's heights, picture, mesh or objects. */
#include "engine/base/path_parts.h"
#include "engine/formats/add_file.h"
#include "engine/formats/save_options.h"
#include "engine/formats/save_tile.h"
#include "engine/operations/shared/default_surface.h"

#define BASE_SHARE 0.02 /* Of the longer side. */

typedef struct Saving {
  Batch *batch;
  const char *path;
  const Format *format;
  const Value *options;
  const Map *map; /* Owned. It has a surface if the file needs one. */
  Look look;
  Splat splat;
  Tiling tiling;
  bool gpu_instancing;
} Saving;

static bool fail_no_layer(Run *run, const Surface *surface, const char *name) {
  const char *names[4 + SURFACE_MAX_LAYERS + 1] = {"color", "normal", "hillshade", "splat"};
  for (int i = 0; surface && i < surface->layer_count; i++) names[4 + i] = surface->layers[i].name;
  return run_fail(run, "'layer' must be %s, got '%s'%s", text_choices(names).text, name,
                  text_suggest(names, name).text);
}

static bool choose_look(Saving *saving, const Surface *surface) {
  Run *run = saving->batch->run;
  const char *name = saving->options[SAVE_LAYER].text;
  const Layer *layer = surface_find_layer(surface, name);
  if (strcmp(name, "color") == 0) saving->look.kind = LOOK_COLOR;
  else if (strcmp(name, "normal") == 0) saving->look.kind = LOOK_NORMAL;
  else if (strcmp(name, "hillshade") == 0) saving->look.kind = LOOK_HILLSHADE;
  else if (strcmp(name, "splat") == 0) saving->look = (Look){LOOK_SPLAT, .splat = &saving->splat};
  else if (layer) saving->look = (Look){LOOK_WEIGHT, (int)(layer - surface->layers)};
  else return fail_no_layer(run, surface, name);
  if (saving->look.kind != LOOK_SPLAT) return true;
  if (!surface || surface->layer_count == 0) return run_fail(run, "the map has no layers for a splat map (use :paint)");
  return splat_find(run, surface, &saving->splat);
}

/* `suffix` goes before the extension. */
static char *path_with(const Saving *saving, const char *suffix) {
  const char *extension = file_extension(saving->path);
  return file_path(saving->batch->run, "%.*s%s%s", (int)(extension - saving->path), saving->path, suffix, extension);
}

/* Layers beyond the first four go to NAME_2.EXT and so on. */
static bool add_pictures(Saving *saving, const MapPart *tile, const char *place) {
  Look look = saving->look;
  for (int i = 0; i < (look.kind == LOOK_SPLAT ? splat_pictures(look.splat) : 1); i++, look.layer += SPLAT_CHANNELS) {
    const char *path = path_with(saving, i > 0 ? text_phrase("_%d%s", i + 1, place).text : place);
    if (!add_file_picture(saving->batch, path, saving->format, tile, look)) return false;
  }
  return true;
}

static bool add_tile(Saving *saving, const MapPart *tile, const char *place) {
  const Value *options = saving->options;
  if (options[SAVE_LAYER].given) return add_pictures(saving, tile, place);
  if (saving->format->write_carried)
    return add_file_carried(saving->batch, path_with(saving, place), saving->format, tile);
  if (!saving->format->write_mesh)
    return add_file_heights(saving->batch, path_with(saving, place), saving->format, tile);
  MeshShape shape = {options[SAVE_ERROR].given, options[SAVE_ERROR].number,
                     options[SAVE_BASE].given ? options[SAVE_BASE].number : BASE_SHARE * grid_extent(&tile->map->grid),
                     saving->gpu_instancing};
  return add_file_mesh(saving->batch, path_with(saving, place), saving->format, tile, shape);
}

static bool add_tiles(Saving *saving) {
  Run *run = saving->batch->run;
  const Value *range = &saving->options[SAVE_RANGE];
  MapPart whole = map_part_whole(saving->map);
  whole.flip = saving->options[SAVE_FLIP].boolean;
  if (range->given) {
    whole.min = range->vector[0];
    whole.max = range->vector[1];
  }
  if (map_part_find_clipped(&whole))
    run_warn(run, "%s: the heights run from %g to %g, and those outside 'range' are clipped", saving->path,
             whole.map->low, whole.map->high);
  for (int i = 0, count = tiling_count(saving->tiling); i < count; i++) {
    int x = i % saving->tiling.across, z = i / saving->tiling.across;
    MapPart tile = map_part_cut(&whole, saving->tiling, x, z);
    run_stage(run, (double)i / count, (i + 1.0) / count);
    if (!add_tile(saving, &tile, saving->options[SAVE_TILES].given ? text_phrase("_x%d_y%d", x, z).text : ""))
      return false;
  }
  return true;
}

static void plan_instancing(Saving *saving, const Map *map) {
  const Value *option = &saving->options[SAVE_GPU_INSTANCING];
  size_t count = carried_object_count(map->carried), files = (size_t)tiling_count(saving->tiling);
  saving->gpu_instancing = option->given ? option->boolean : count > MESH_MOST_NODES * files;
  if (saving->gpu_instancing && !option->given)
    run_warn(saving->batch->run,
             "%s: its %zu objects use EXT_mesh_gpu_instancing, which not every program reads (gpu_instancing = false "
             "gives each a node, and true ends this warning; for Blender, use --for blender)",
             saving->path, count);
}

static bool prepare_look(Saving *saving, const Map *map) {
  bool picture = saving->options[SAVE_LAYER].given;
  if (picture && !choose_look(saving, map->surface)) return false;
  bool colored = picture ? saving->look.kind == LOOK_COLOR : saving->format == &glb_format;
  if (colored) saving->map = default_surface_ensure(saving->batch->run, map);
  else saving->map = map_retain(map);
  return saving->map != NULL;
}

static bool prepare(Saving *saving, const Map *map) {
  Run *run = saving->batch->run;
  if (saving->format->check_carried && !saving->format->check_carried(run, map->carried)) return false;
  if (!prepare_look(saving, map)) return false;
  if (!save_options_tiling(run, saving->path, saving->options, &map->grid, &saving->tiling)) return false;
  if (saving->format == &glb_format) plan_instancing(saving, map);
  return true;
}

bool heightmap_save_tile(Batch *batch, const char *path, const Value *options, MapPart tile, const char *place,
                         bool has_bare_ground) {
  Saving saving = {batch, path, format_by_extension(path), options};
  saving.gpu_instancing = options[SAVE_GPU_INSTANCING].boolean || !options[SAVE_GPU_INSTANCING].given;
  bool ok = prepare_look(&saving, tile.map) || run_blame(batch->run, "cannot write %s", path);
  if (ok && saving.splat.surface) saving.splat.count = saving.splat.surface->layer_count + has_bare_ground;
  tile.map = saving.map;
  tile.flip = options[SAVE_FLIP].boolean;
  if (ok) ok = add_tile(&saving, &tile, place);
  map_release(saving.map);
  return ok;
}

bool heightmap_save(Run *run, const Map *map, const char *path, const Value *options) {
  if (!heightmap_check_save(run, path, options)) return false;
  uint64_t mark = run_scratch_mark(run);
  Batch batch = {run};
  Saving saving = {&batch, path, format_by_extension(path), options, .tiling = {1, 1}};
  bool ok = prepare(&saving, map);
  if (ok) ok = add_tiles(&saving);
  else run_blame(run, "cannot write %s", path);
  map_release(saving.map);
  run_scratch_rewind(run, mark);
  return batch_finish(&batch, ok);
}
