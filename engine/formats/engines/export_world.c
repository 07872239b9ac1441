#include "engine/formats/engines/export_world.h"

#include "engine/formats/engines/tile_level.h"

#define DATA_ROOM 0.1 /* Of its range in the survey, above it and below. */

static const WorldArea CORNER = {0, 0, GRID_MIN_SIDE, GRID_MIN_SIDE};

static Key key_of_contents(const Map *map) {
  Key key = {0};
  for (int i = 0; map->surface && i < map->surface->layer_count; i++) key_add_text(&key, map->surface->layers[i].name);
  key_add_integer(&key, carried_water(map->carried) != NULL);
  for (int i = 0; i < carried_data_count(map->carried); i++) key_add_text(&key, map->carried->data[i].name);
  return key;
}

/* A share keeps black for 0 and white for 1. */
static void set_data_range(MapPart *data, double min, double max) {
  bool is_share = min >= 0 && max <= 1;
  double room = min < max ? DATA_ROOM * (max - min) : 1;
  data->min = is_share ? 0 : min - room;
  data->max = is_share ? 1 : max + room;
}

/* Whether it fails or not, end_tile must follow. */
static bool start_tile(ExportSet *set, const Exporter *exporter, const WorldSurvey *survey, const MapPart *part) {
  const Surface *painted = part->map->surface;
  set->whole = *part;
  set->whole.map = exporter_cover(set->run, exporter, part->map);
  if (!set->whole.map || !export_level_start(set)) return false;
  const Surface *surface = set->whole.map->surface;
  set->splat = (Splat){surface, surface->layer_count + (surface == painted && survey->has_bare_ground)};
  for (int i = 0; i < carried_data_count(part->map->carried); i++)
    set_data_range(&set->data[i], survey->data_min[i], survey->data_max[i]);
  return true;
}

static void end_tile(ExportSet *set) {
  export_level_end(set);
  map_release(set->whole.map);
}

static void warn_of_clipped_data(const ExportSet *set) {
  const Carried *carried = set->whole.map->carried;
  for (int i = 0; i < carried_data_count(carried); i++)
    if (map_part_find_clipped(&set->data[i]))
      run_warn(set->run, "the data '%s' is clipped to %g to %g, which a coarse view of the world gave all tiles",
               carried->data[i].name, set->data[i].min, set->data[i].max);
}

static bool warn_of_bare_ground(const ExportSet *set) {
  Splat own;
  if (!splat_find(set->run, set->splat.surface, &own)) return false;
  if (own.count > set->splat.count)
    run_warn(set->run, "some ground has no layer, which a coarse view of the world missed, so the splat maps "
                       "have none for it (start 'paint' with a layer that covers all)");
  return true;
}

static bool prepare_tile(Run *run, const WorldSet *job, WorldTile *tile) {
  if (!key_equal(key_of_contents(tile->part.map), job->contents))
    return run_fail(
        run, "an engine needs the same layers, data and water in all tiles, and 'refine' gave tile (%d, %d) others",
        tile->x, tile->z);
  return !exporter_of(job->target)->has_range ||
         world_tile_set_range(run, tile, job->has_range ? job->range : NULL, target_names[job->target], "give --range");
}

static bool add_level(ExportSet *set, const WorldSet *job, const WorldTile *tile) {
  TileLevel level;
  bool added = tile_level_find(set->run, tile, &job->world->grid, &level) &&
               export_level_add_tile(set, exporter_of(job->target)->level, &level);
  tile_level_free(&level);
  return added;
}

static bool add_tile(const WorldOutput *output, const WorldSurvey *survey, Batch *batch, WorldTile tile) {
  const WorldSet *job = output->job;
  const Exporter *exporter = exporter_of(job->target);
  if (!prepare_tile(batch->run, job, &tile)) return false;
  ExportSet set = job->common;
  set.batch = batch;
  set.notes = run_scratch_zeros(set.run, EXPORT_NOTES_SIZE, 1); /* Nobody reads a tile's. */
  export_set_name_tile(&set, tile.x, tile.z);
  bool ok = set.notes && start_tile(&set, exporter, survey, &tile.part);
  if (ok && !tile.is_sample) warn_of_clipped_data(&set);
  if (ok && !exporter->colors_only) ok = warn_of_bare_ground(&set);
  if (ok) ok = exporter->world->add_tile(&set, &set.whole) && add_level(&set, job, &tile);
  end_tile(&set);
  return ok;
}

static void note_grid(ExportSet *set, const Grid *from, const Grid *to) {
  double beyond_x = (to->extent_x - from->extent_x) / 2, beyond_z = (to->extent_z - from->extent_z) / 2;
  if (!grid_same_size(from, to))
    NOTE(set, "The %dx%d world is made at %dx%d.\n", from->cols, from->rows, to->cols, to->rows);
  if (beyond_x > 0 || beyond_z > 0)
    NOTE(set, "The cells must be square, so the ground goes on for %.6g beyond the world's %s edges.\n",
         fmax(beyond_x, beyond_z), beyond_x > 0 ? "west and east" : "north and south");
}

/* The layers and the data are known only from a tile, so it makes the smallest. */
static bool finish(const WorldOutput *output, const WorldSurvey *survey, Batch *batch) {
  WorldSet *job = output->job;
  const Exporter *exporter = exporter_of(job->target);
  const Map *corner = world_make_tile(batch->run, job->world, &output->grid, CORNER);
  if (!corner) return false;
  MapPart sample = {corner,
                    0,
                    0,
                    CORNER.cols,
                    CORNER.rows,
                    .min = job->has_range ? job->range[0] : survey->min,
                    .max = job->has_range ? job->range[1] : survey->max};
  Batch thrown_away = {batch->run};
  ExportSet set = job->common;
  set.batch = &thrown_away;
  set.notes = job->notes;
  export_set_name_tile(&set, 0, exporter->naming.counts_north ? set.tiling.down - 1 : 0);
  bool ok = start_tile(&set, exporter, survey, &sample) && exporter->world->describe(&set, &set.whole) &&
            export_level_describe_tiles(&set, exporter->level);
  note_grid(&set, &job->world->grid, &output->grid);
  batch_finish(&thrown_away, false);
  end_tile(&set);
  map_release(corner);
  return ok && batch_write_text(batch, output->path, text_of(job->notes));
}

static void take_order(Run *run, const ExportOrder *order, World *world, WorldSet *set) {
  const double *range = exporter_take_range(run, order->target, order->range);
  *set = (WorldSet){world, order->target, path_format("%s", *order->folder ? order->folder : "."),
                    path_format("%s", order->name), .has_range = range != NULL};
  if (range) memcpy(set->range, range, sizeof set->range);
  set->common = (ExportSet){run, NULL, set->folder.text, set->name.text, exporter_of(set->target)->naming, .scale = 1};
}

bool export_world_plan(Run *run, const ExportOrder *order, World *world, WorldSet *set, WorldOutput *output) {
  take_order(run, order, world, set);
  const WorldRules *rules = exporter_of(set->target)->world;
  World fitted = *set->world;
  if (rules->most_side > 0 && world_side(&fitted) > rules->most_side)
    return run_fail(run, "the world has %d samples a side, and %s (use --size %d or less)", world_side(&fitted),
                    rules->limit, rules->most_side);
  rules->plan(&set->common, &fitted.grid, order->size != 0);
  const char *path = export_set_path(&set->common, target_names[set->target], ".txt");
  if (!path) return false;
  set->notes_path = path_format("%s", path);
  *output = (WorldOutput){set->notes_path.text, world_grid(&fitted, world_side(&fitted), false),
                          set->common.tiling,   .add_tile = add_tile,
                          .finish = finish,     .job = set};
  grid_add_to_key(&output->grid, &output->key);
  key_add(&output->key, set->range, sizeof set->range);
  const Map *corner = world_make_tile(run, set->world, &output->grid, CORNER);
  if (!corner) return false;
  set->contents = key_of_contents(corner);
  map_release(corner);
  return true;
}
