/* What all engines' sets share: the map is put on a legal grid, and its files and notes are written as one batch. */
#include "engine/formats/engine_export.h"

#include "engine/formats/engines/export_grid.h"
#include "engine/formats/engines/export_resample.h"
#include "engine/formats/engines/exporter.h"
#include "engine/operations/shared/default_surface.h"

const char *const target_names[] = {"unity", "unreal", "godot", "terrain3d", "blender", NULL};

static const Exporter *const exporters[] = {
    [TARGET_UNITY] = &unity_exporter,         [TARGET_UNREAL] = &unreal_exporter,   [TARGET_GODOT] = &godot_exporter,
    [TARGET_TERRAIN3D] = &terrain3d_exporter, [TARGET_BLENDER] = &blender_exporter,
};

const Exporter *exporter_of(Target target) { return exporters[target]; }

const double *exporter_take_range(Run *run, Target target, const double *range) {
  if (!range || exporters[target]->has_range) return range;
  run_warn(run, "the set for %s holds the heights themselves, so --range does not change it", target_names[target]);
  return NULL;
}

const Map *exporter_cover(Run *run, const Exporter *exporter, const Map *map) {
  return exporter->colors_only ? default_surface_ensure(run, map) : default_surface_ensure_layers(run, map);
}

/* The map on `grid`, with the surface that the engine needs. */
static const Map *prepare(Run *run, const Exporter *exporter, const Map *map, const Grid *grid) {
  const Map *resampled = export_resample(run, map, grid);
  if (!resampled) return NULL;
  const Map *covered = exporter_cover(run, exporter, resampled);
  map_release(resampled);
  return covered;
}

static void note_resampling(ExportSet *set, const Grid *from, int size) {
  const Grid *to = &set->whole.map->grid;
  Grid land = export_grid_land(from, to);
  if (!grid_same_size(from, to))
    NOTE(set, "The %dx%d map is resampled to %dx%d.\n", from->cols, from->rows, to->cols, to->rows);
  if (land.cols < to->cols)
    NOTE(set, "The cells must be square, so the land has %d columns, and its east edge fills the rest.\n", land.cols);
  if (land.rows < to->rows)
    NOTE(set, "The cells must be square, so the land has %d rows, and its south edge fills the rest.\n", land.rows);
  if (size == 0 && (land.cols < from->cols || land.rows < from->rows))
    run_warn(set->run, "the %dx%d map loses detail: the engine's largest grid leaves it %dx%d samples", from->cols,
             from->rows, land.cols, land.rows);
}

static void take_whole(ExportSet *set, const Map *map, const double *range) {
  MapPart *whole = &set->whole;
  *whole = map_part_whole(map);
  if (map->low == map->high) whole->max += fmax(1, fabs(whole->max)); /* No engine takes a scale of 0. */
  if (!range) return;
  whole->min = range[0];
  whole->max = range[1];
  if (map_part_find_clipped(whole))
    run_warn(set->run, "the heights run from %g to %g, and those outside --range are clipped", map->low, map->high);
}

static bool add_set(ExportSet *set, const ExportOrder *order, const Map *map, const Grid *original) {
  const Exporter *exporter = exporters[order->target];
  take_whole(set, map, exporter_take_range(set->run, order->target, order->range));
  if (!exporter->colors_only && !splat_find(set->run, map->surface, &set->splat)) return false;
  if (!export_level_start(set) || !exporter->add_ground(set)) return false;
  if (!export_level_add(set, exporter->level)) return false;
  note_resampling(set, original, order->size);
  const char *path = export_set_path(set, target_names[order->target], ".txt");
  if (!path) return false;
  return batch_write_text(set->batch, path, text_of(set->notes));
}

char *engine_export_write(Run *run, const ExportOrder *order, const Map *map) {
  const Exporter *exporter = exporters[order->target];
  Batch batch = {run};
  ExportSet set = {run, &batch, *order->folder ? order->folder : ".", order->name, exporter->naming, .scale = 1};
  set.notes = run_alloc(run, EXPORT_NOTES_SIZE, 1);
  if (!set.notes) return NULL;
  set.notes[0] = '\0';

  uint64_t mark = run_scratch_mark(run);
  Grid grid = exporter->fit(&map->grid, order->size);
  const Map *prepared = prepare(run, exporter, map, &grid);
  bool ok = batch_finish(&batch, prepared && add_set(&set, order, prepared, &map->grid));
  export_level_end(&set);
  map_release(prepared);
  run_scratch_rewind(run, mark);
  if (ok) return set.notes;
  memory_release(set.notes);
  return NULL;
}
