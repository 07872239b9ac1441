#include "engine/formats/engines/export_set.h"

#include "engine/base/path_parts.h"

#include <stdarg.h>
#include <stdio.h>

enum { LABEL_WIDTH = 22 };

/* From a count that runs south to the one in the names, and back. */
static int named_row(const ExportSet *set, int z) { return set->naming.counts_north ? set->tiling.down - 1 - z : z; }

void export_set_name_tile(ExportSet *set, int x, int z) {
  if (tiling_count(set->tiling) > 1)
    set->place = text_phrase(set->naming.letters_tiles ? "_x%d_y%d" : "_%d_%d", x, named_row(set, z));
}

MapPart export_set_take_tile(ExportSet *set, int index) {
  int x = index % set->tiling.across, z = named_row(set, index / set->tiling.across);
  export_set_name_tile(set, x, z);
  set->unlisted = index > 0;
  return map_part_cut(&set->whole, set->tiling, x, z);
}

void export_set_field(ExportSet *set, const char *label, const char *format, ...) {
  Phrase value;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(value.text, sizeof value.text, format, arguments);
  va_end(arguments);
  NOTE(set, "  %-*s%s\n", LABEL_WIDTH, label, value.text);
}

/* Names are the user's text, so whatever could mean something in a path is replaced. */
char *export_set_path(ExportSet *set, const char *part, const char *ending) {
  Run *run = set->run;
  size_t size = 2 * (strlen(set->name) + 1 + strlen(part)) + 1;
  char *stem = run_scratch(run, size, 1);
  if (!stem) return NULL;
  snprintf(stem, size, "%s_%s", set->name, part);
  for (char *at = stem; *at; at++)
    if ((unsigned char)*at < ' ' || strchr("/\\:*?\"<>|\x7f", *at)) *at = '_';
  if (set->naming.rule) set->naming.rule(set, stem);
  return file_path(run, "%s/%s%s", set->folder, stem, ending);
}

char *export_set_listed(ExportSet *set, const char *label, const char *part, const char *extension) {
  char *path = export_set_path(set, part, text_phrase("%s%s", set->place.text, extension).text);
  if (path && !set->unlisted) export_set_field(set, label, "%s", file_name(path));
  return path;
}

bool export_set_omit(ExportSet *set, const char *part, const char *extension) {
  const char *path = export_set_path(set, part, text_phrase("%s%s", set->place.text, extension).text);
  return path && (platform_file_facts(path).kind != ENTRY_FILE || batch_delete(set->batch, path));
}

bool export_set_add_picture(ExportSet *set, const char *label, const char *part, const MapPart *tile, Look look) {
  const char *path = export_set_listed(set, label, part, ".png");
  return add_file_picture(set->batch, path, &png_format, tile, look);
}

static void note_channels(ExportSet *set, int first_layer) {
  for (int i = 0; i < SPLAT_CHANNELS && first_layer + i < set->splat.count; i++) {
    Phrase name = text_phrase("%s", splat_name(&set->splat, first_layer + i));
    for (char *at = name.text; *at; at++)
      if ((unsigned char)*at < ' ') *at = ' ';
    export_set_field(set, text_phrase("  %c", "RGBA"[i]).text, "%s", name.text);
  }
}

bool export_set_add_splats(ExportSet *set, const MapPart *tile, bool between) {
  for (int i = 0; i < splat_pictures(&set->splat); i++) {
    Look look = {LOOK_SPLAT, SPLAT_CHANNELS * i, &set->splat, between};
    if (!export_set_add_picture(set, "Splat map", text_phrase("splat%d", i).text, tile, look)) return false;
    if (!set->unlisted) note_channels(set, look.layer);
  }
  return true;
}

bool export_set_add_surface(ExportSet *set, const MapPart *tile, bool between) {
  if (!export_set_add_picture(set, "Color map", "color", tile, (Look){LOOK_COLOR})) return false;
  if (!export_set_add_picture(set, "Normal map (OpenGL)", "normal", tile, (Look){LOOK_NORMAL})) return false;
  return export_set_add_splats(set, tile, between);
}

Phrase export_set_heights(const ExportSet *set) {
  const MapPart *whole = &set->whole;
  if (export_set_is_of_world(set)) return text_phrase("within about %.6g to %.6g", whole->min, whole->max);
  return text_phrase("%.9g to %.9g", whole->map->low, whole->map->high);
}

Grid export_set_first_ground(const ExportSet *set) {
  const Map *map = set->whole.map;
  const Whole *whole = &map->grid.whole;
  Grid all = grid_whole(&map->grid);
  MapPart tile = map_part_cut(&(MapPart){map, .cols = all.cols, .rows = all.rows}, set->tiling, 0, named_row(set, 0));
  tile.col -= whole->col;
  tile.row -= whole->row;
  return map_part_grid(&tile);
}

void export_set_note_terrains(ExportSet *set, const char *terrain, double step_x, double step_z) {
  Tiling tiling = set->tiling;
  if (tiling_count(tiling) == 1) return;
  if (!export_set_is_of_world(set)) {
    NOTE(set, "There are %dx%d tiles. Import each into %s of its own, and move that to its position.\n", tiling.across,
         tiling.down, terrain);
    return;
  }
  NOTE(set, "There are %dx%d tiles, which end in _X_Z, counted east and %s. Import each into %s of its own.\n",
       tiling.across, tiling.down, set->naming.counts_north ? "north" : "south", terrain);
  NOTE(set, "Its position is that of _0_0, plus X and Z times the step.\n");
  export_set_field(set, "Step", "X %.12g, Z %.12g", step_x, step_z);
}

double export_set_scale(ExportSet *set, const char *engine, double spacing, Bounds limits) {
  const double rounding = 1 + 1e-9;
  double scale = 1;
  while (spacing * scale * rounding < limits.min) scale *= 10;
  while (spacing * scale > limits.max * rounding) scale /= 10;
  if (scale != 1)
    run_warn(set->run, "%s takes no spacing %s %g, and this is %g, so its numbers give the land at %g times its size",
             engine, scale > 1 ? "below" : "above", scale > 1 ? limits.min : limits.max, spacing, scale);
  set->scale = scale;
  return scale;
}
