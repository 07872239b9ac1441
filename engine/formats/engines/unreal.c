/* Unreal's Landscape. Its cells are square, and a height in centimeters is location Z + (value - 32768) / 128 x scale
 * Z. It is made of components, which share their edges, and each of those of 1x1 or 2x2 sections. */
#include "engine/formats/engines/export_grid.h"
#include "engine/formats/engines/exporter.h"

#include <ctype.h>

enum { CENTIMETERS = 100 };
enum { LARGEST_FILE = 8192, MOST_TILES = 7 };               /* Along a side. */
enum { MOST_COMPONENTS = 32, MOST_TILED_COMPONENTS = 256 }; /* The same. Only Unreal 5 takes more than 32. */
enum { USUAL_QUADS = 63, LARGEST_COMPONENT = 2 * 255, LARGEST_WORLD = MOST_TILED_COMPONENTS * LARGEST_COMPONENT + 1 };
enum { LARGEST_UNTILED_WORLD = 4097, LEAST_WORLD_TILE = 512, LARGEST_WORLD_TILE = 2304 };

/* Unreal lays tiles side by side, with no shared row, and they must be equal. 0 if no such split exists. */
static int count_tiles(int samples) {
  for (int tiles = 1; tiles <= MOST_TILES; tiles++)
    if (samples % tiles == 0 && samples / tiles <= LARGEST_FILE) return tiles;
  return 0;
}

typedef struct Component {
  int quads;    /* Along a section. 0 if no component fits. */
  int sections; /* Along the component. */
} Component;

static Component find_component(int cols, int rows) {
  static const Component components[] = {{63, 1}, {63, 2}, {127, 1}, {127, 2}, {255, 1}, {255, 2},
                                         {31, 2}, {31, 1}, {15, 2},  {15, 1},  {7, 2},   {7, 1}};
  int longer = int_max(cols, rows), most = longer > LARGEST_FILE ? MOST_TILED_COMPONENTS : MOST_COMPONENTS;
  for (int i = 0; i < COUNT_OF(components); i++) {
    int cells = components[i].quads * components[i].sections;
    if ((cols - 1) % cells == 0 && (rows - 1) % cells == 0 && (longer - 1) / cells <= most) return components[i];
  }
  return (Component){0};
}

static bool takes(int cols, int rows) {
  return find_component(cols, rows).quads > 0 && count_tiles(cols) > 0 && count_tiles(rows) > 0;
}

static Grid fit(const Grid *grid, int size) {
  static const int component_cells[] = {63, 2 * 63, 2 * 127, 0};
  return export_grid_of_blocks(grid, size, &(Blocks){component_cells, MOST_COMPONENTS, 1, takes});
}

static bool is_digit(char letter) { return isdigit((unsigned char)letter); }

/* Unreal takes u, v, x or y before a whole number for the place of a tile, wherever it is in the name. It then makes a
 * regular expression of a tile's name, without escaping anything. */
static void hide_numbers(const ExportSet *set, char *stem) {
  for (char *at = stem; *at; at++) {
    bool stands_alone = at > stem && (is_digit(at[-1]) || at[-1] == '_') && is_digit(at[1]);
    if (stands_alone && (*at == 'x' || *at == 'X')) *at = '-';
    if (set->place.text[0] && strchr("()[]{}+^$", *at)) *at = '_';
    bool before_number = is_digit(at[1]) || (at[1] == '-' && is_digit(at[2]));
    if (!before_number || !strchr("uvxy", *at)) continue;
    memmove(at + 2, at + 1, strlen(at + 1) + 1);
    at[1] = '_';
  }
}

static void note_dialog(ExportSet *set) {
  const MapPart *whole = &set->whole;
  const Grid all = grid_whole(&whole->map->grid), *grid = &all;
  Component component = find_component(grid->cols, grid->rows);
  int cells = component.quads * component.sections;
  double step = (whole->max - whole->min) * CENTIMETERS / 65535, spacing = grid_spacing_x(grid) * CENTIMETERS;
  NOTE(set, "Unreal: Landscape mode > Manage > New > Import from File.\n");
  export_set_field(set, "Location", "X %.12g, Y %.12g, Z %.9g", grid->center_x * CENTIMETERS,
                   grid->center_z * CENTIMETERS, whole->min * CENTIMETERS + 32768 * step);
  export_set_field(set, "Scale", "X %.9g, Y %.9g, Z %.9g", spacing, spacing, 128 * step);
  export_set_field(set, "Section Size", "%d x %d quads", component.quads, component.quads);
  export_set_field(set, "Sections", "%d x %d per component", component.sections, component.sections);
  export_set_field(set, "Components", "%d x %d", (grid->cols - 1) / cells, (grid->rows - 1) / cells);
  export_set_field(set, "Resolution", "%d x %d", grid->cols, grid->rows);
}

static bool add_tile(ExportSet *set, const MapPart *tile) {
  const char *path = export_set_listed(set, "Heightmap File", "height", ".png");
  if (!add_file_heights(set->batch, path, &png_format, tile)) return false;
  if (!export_set_add_picture(set, "Color map", "color", tile, (Look){LOOK_COLOR})) return false;
  if (!export_set_add_picture(set, "Normal map (DirectX)", "normal", tile, (Look){LOOK_NORMAL_DIRECTX})) return false;
  for (int i = 0; i < set->splat.count; i++) {
    Phrase part = text_phrase("layer%d_%s", i, splat_name(&set->splat, i));
    if (!export_set_add_picture(set, "Layer", part.text, tile, (Look){LOOK_SHARE, i, &set->splat})) return false;
  }
  return export_level_add_pictures(set, tile);
}

/* Unreal takes every file that fits the first one's pattern. */
static bool warn_of_other_tiles(ExportSet *set, int x, int y) {
  const char *path = export_set_path(set, "height", text_phrase("_x%d_y%d.png", x, y).text);
  if (path && platform_file_facts(path).kind == ENTRY_FILE)
    run_warn(set->run, "%s is left from a larger set, and Unreal would import it too (use an empty folder)", path);
  return path != NULL;
}

static bool note_tiles(ExportSet *set) {
  int across = set->tiling.across, down = set->tiling.down;
  if (across * down == 1) return true;
  NOTE(set, "There are %dx%d tiles, for a level with World Partition. Pick the first, and import it as tiled.\n",
       across, down);
  return warn_of_other_tiles(set, across, 0) && warn_of_other_tiles(set, 0, down);
}

static bool add_ground(ExportSet *set) {
  set->tiling = (Tiling){count_tiles(set->whole.cols), count_tiles(set->whole.rows)};
  note_dialog(set);
  for (int i = 0; i < tiling_count(set->tiling); i++) {
    MapPart tile = export_set_take_tile(set, i);
    if (!add_tile(set, &tile)) return false;
  }
  return note_tiles(set);
}

/* As count_tiles, for tiles that are light on memory and still much wider than their margins. */
static int count_world_tiles(int samples) {
  if (samples <= LARGEST_UNTILED_WORLD) return 1;
  for (int tiles = (samples - 1) / LARGEST_WORLD_TILE + 1; tiles <= samples / LEAST_WORLD_TILE; tiles++)
    if (samples % tiles == 0) return tiles;
  return 0;
}

static bool takes_world(int longer, int shorter) {
  return shorter > 1 && find_component(longer, shorter).quads >= USUAL_QUADS && count_world_tiles(shorter) > 0;
}

/* Both searches end: Unreal takes LARGEST_WORLD, and a square of any longer side that it takes. */
static void plan_world(ExportSet *set, Grid *grid, bool nearest) {
  int above = int_max(grid->cols, grid->rows), below = above;
  while (!takes_world(above, above) && !(nearest && takes_world(below, below))) {
    above++;
    below--;
  }
  int longer = takes_world(above, above) ? above : below, shorter = export_grid_shorter_side(grid, longer);
  while (!takes_world(longer, shorter)) shorter++;
  *grid = export_grid_around(grid, longer, shorter);
  set->tiling = (Tiling){count_world_tiles(grid->cols), count_world_tiles(grid->rows)};
}

static bool describe_world(ExportSet *set, const MapPart *sample) {
  note_dialog(set);
  return add_tile(set, sample) && note_tiles(set);
}

static const WorldRules world = {plan_world, add_tile, describe_world, LARGEST_WORLD,
                                 "an Unreal landscape has at most 256 components of 510 cells a side"};

/* A Data Table takes its first column for the rows' keys. The glTF importer swaps y and z, and makes centimeters. */
static const LevelRules level = {.frame = {{EAST, SOUTH, UP}, .turn = 1, .units = CENTIMETERS},
                                 .axes = "x east, y south and z up, in centimeters; angle is the yaw",
                                 .numbers_rows = true,
                                 .mesh_format = &glb_format,
                                 .mesh_axes = {EAST, UP, SOUTH}};

const Exporter unreal_exporter = {
    fit, add_ground, &level, &world, {hide_numbers, .letters_tiles = true}, .has_range = true};
