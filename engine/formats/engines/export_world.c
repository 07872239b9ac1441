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

static Phrase place_of(const WorldSet *job, int x, int z) {
  if (tiling_count(job->common.tiling) == 1) return (Phrase){""};
  return text_phrase(exporter_of(job->target)->world->letters_tiles ? "_x%d_y%d" : "_%d_%d", x, z);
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
  set->whole.map = exporter_cover(set->batch.run, exporter, part->map);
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

static bool leaves_range(const MapPart *part) {
  if (part->map->low >= part->min && part->map->high <= part->max) return false;
  for (int row = 0; row < part->rows; row++)
    for (const float *value = map_part_row(part, row), *end = value + part->cols; value < end; value++)
      if (*value < part->min || *value > part->max) return true;
  return false;
}

static void warn_of_clipped_data(const ExportSet *set) {
  const Carried *carried = set->whole.map->carried;
  for (int i = 0; i < carried_data_count(carried); i++)
    if (leaves_range(&set->data[i]))
      run_warn(set->batch.run, "the data '%s' is clipped to %g to %g, which a coarse view of the world gave all tiles",
               carried->data[i].name, set->data[i].min, set->data[i].max);
}

static bool warn_of_bare_ground(const ExportSet *set) {
  Splat own;
  if (!splat_find(set->batch.run, set->splat.surface, &own)) return false;
  if (own.count > set->splat.count)
    run_warn(set->batch.run, "some ground has no layer, which a coarse view of the world missed, so the splat maps "
                             "have none for it (start 'paint' with a layer that covers all)");
  return true;
}

static bool check_tile(Run *run, const WorldSet *job, const WorldTile *tile) {
  if (!key_equal(key_of_contents(tile->part.map), job->contents))
    return run_fail(
        run, "an engine needs the same layers, data and water in all tiles, and 'refine' gave tile (%d, %d) others",
        tile->x, tile->z);
  return !exporter_of(job->target)->world->has_range ||
         world_tile_check_range(run, tile, "limit the heights in 'refine', or let the base reach as far");
}

static bool add_level(ExportSet *set, const WorldSet *job, const WorldTile *tile) {
  TileLevel level;
  bool added = tile_level_find(set->batch.run, tile, set->tiling.overlap, &job->world->grid, &level) &&
               export_level_add_tile(set, exporter_of(job->target)->level, &level);
  tile_level_free(&level);
  return added;
}

static bool add_tile(const WorldOutput *output, const WorldSurvey *survey, Batch *batch, const WorldTile *tile) {
  const WorldSet *job = output->job;
  const Exporter *exporter = exporter_of(job->target);
  if (!check_tile(batch->run, job, tile)) return false;
  ExportSet set = job->common;
  set.batch = *batch;
  set.notes = run_scratch_zeros(batch->run, EXPORT_NOTES_SIZE, 1); /* Nobody reads a tile's. */
  set.place = place_of(job, tile->x, exporter->world->counts_north ? set.tiling.down - 1 - tile->z : tile->z);
  bool ok = set.notes && start_tile(&set, exporter, survey, &tile->part);
  if (ok && !tile->is_sample) warn_of_clipped_data(&set);
  if (ok && !exporter->colors_only) ok = warn_of_bare_ground(&set);
  if (ok) ok = exporter->world->add_tile(&set, &set.whole) && add_level(&set, job, tile);
  end_tile(&set);
  *batch = set.batch;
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
  MapPart sample = {corner, 0, 0, CORNER.cols, CORNER.rows, .min = survey->min, .max = survey->max};
  ExportSet set = job->common;
  set.batch = (Batch){batch->run, .serial = batch->serial};
  set.notes = job->notes;
  set.place = place_of(job, 0, 0);
  bool ok = start_tile(&set, exporter, survey, &sample) && exporter->world->describe(&set, &set.whole) &&
            export_level_describe_tiles(&set, exporter->level);
  note_grid(&set, &job->world->grid, &output->grid);
  batch_finish(&set.batch, false);
  end_tile(&set);
  map_release(corner);
  return ok && batch_write_text(batch, output->path, text_of(job->notes));
}

bool export_world_plan(Run *run, WorldSet *set, bool nearest, WorldOutput *output) {
  const Exporter *exporter = exporter_of(set->target);
  const WorldRules *rules = exporter->world;
  World fitted = *set->world;
  if (rules->most_side > 0 && world_side(&fitted) > rules->most_side)
    return run_fail(run, "the world has %d samples a side, and %s (use --size %d or less)", world_side(&fitted),
                    rules->limit, rules->most_side);
  const char *folder = set->folder.text[0] ? set->folder.text : ".";
  set->common = (ExportSet){{run}, folder, set->name.text, exporter->name_rule, .scale = 1};
  rules->plan(&set->common, &fitted.grid, nearest);
  const char *path = export_set_path(&set->common, target_names[set->target], ".txt");
  if (!path) return false;
  set->notes_path = path_format("%s", path);
  *output = (WorldOutput){set->notes_path.text, world_grid(&fitted, world_side(&fitted), false),
                          set->common.tiling,   .add_tile = add_tile,
                          .finish = finish,     .job = set};
  grid_add_to_key(&output->grid, &output->key);
  const Map *corner = world_make_tile(run, set->world, &output->grid, CORNER);
  if (!corner) return false;
  set->contents = key_of_contents(corner);
  map_release(corner);
  return true;
}
