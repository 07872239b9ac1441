/* Godot's HTerrain plugin. It takes an EXR's heights as they are, and crops a file of any other size than its own. */
#include "engine/formats/engines/export_grid.h"
#include "engine/formats/engines/exporter.h"

enum { LEAST_SIDE = 65 };
#define LEAST_MAP_SCALE 0.01

static Grid fit(const Grid *grid, int size) { return export_grid_of_powers(grid, size, LEAST_SIDE); }

static void find_scale(ExportSet *set, const Grid *grid) {
  double spacing = fmin(grid_spacing_x(grid), grid_spacing_z(grid));
  export_set_scale(set, "HTerrain", spacing, (Bounds){LEAST_MAP_SCALE, INFINITY});
}

static void note_dialog(ExportSet *set, int side) {
  const Grid *grid = &set->whole.map->grid;
  NOTE(set, "Godot: select an HTerrain node, then Terrain > Import maps. (For Terrain3D, use --for terrain3d.)\n");
  export_set_field(set, "Resolution", "%d x %d", side, side);
  export_set_field(set, "Heights", "%s, in meters", export_set_heights(set).text);
  export_set_field(set, "HTerrain map scale", "X %.9g, Y %.9g, Z %.9g", set->scale * grid_spacing_x(grid), set->scale,
                   set->scale * grid_spacing_z(grid));
}

static void note_position(ExportSet *set, Grid ground) {
  export_set_field(set, text_phrase("Position%s", set->place.text).text, "X %.12g, Y 0, Z %.12g",
                   set->scale * grid_x(&ground, 0), set->scale * grid_z(&ground, 0));
}

static void note_rest(ExportSet *set, Grid first) {
  export_set_note_terrains(set, "an HTerrain", set->scale * first.extent_x, set->scale * first.extent_z);
  if (splat_pictures(&set->splat) > 1) NOTE(set, "The dialog takes only the first splat map.\n");
}

static bool add_tile(ExportSet *set, const MapPart *tile) {
  const char *path = export_set_listed(set, "Heightmap", "height", ".exr");
  if (!add_file_heights(set->batch, path, &exr_rgb_format, tile)) return false;
  if (!export_set_add_surface(set, tile, false)) return false;
  return export_level_add_pictures(set, tile);
}

static bool add_ground(ExportSet *set) {
  set->tiling = export_grid_tiling(&set->whole.map->grid);
  find_scale(set, &set->whole.map->grid);
  Grid first = export_set_first_ground(set);
  note_dialog(set, first.cols);
  for (int i = 0; i < tiling_count(set->tiling); i++) {
    MapPart tile = export_set_take_tile(set, i);
    note_position(set, map_part_grid(&tile));
    if (!add_tile(set, &tile)) return false;
  }
  note_rest(set, first);
  return true;
}

static void plan_world(ExportSet *set, Grid *grid, bool nearest) {
  set->tiling = export_grid_tile_by_powers(grid, nearest, LEAST_SIDE);
  find_scale(set, grid);
}

static bool describe_world(ExportSet *set, const MapPart *sample) {
  Grid first = export_set_first_ground(set);
  note_dialog(set, first.cols);
  note_position(set, first);
  if (!add_tile(set, sample)) return false;
  note_rest(set, first);
  return true;
}

static const WorldRules world = {plan_world, add_tile, describe_world};

const LevelRules godot_level = {.frame = {{EAST, UP, SOUTH}, .turn = -1, .units = 1},
                                .axes = "x east, y up and z south, in meters; angle is the rotation about y",
                                .mesh_format = &glb_format,
                                .mesh_axes = {EAST, UP, SOUTH}};

const Exporter godot_exporter = {fit, add_ground, &godot_level, &world};
