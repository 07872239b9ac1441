/* Unity's Terrain, through Import Raw. Its z runs north, and a height is position Y + value / 65536 x size Y. */
#include "engine/formats/engines/export_grid.h"
#include "engine/formats/engines/exporter.h"

enum { LEAST_SIDE = 33, DEFAULT_TEXTURE_SIDE = 2048 };
enum { WIDEST = 100000, TALLEST = 10000 }; /* Terrain Settings cuts a terrain's size to these. */

static Grid fit(const Grid *grid, int size) { return export_grid_of_powers(grid, size, LEAST_SIDE); }

static void note_dialog(ExportSet *set, Grid ground) {
  double height = (set->whole.max - set->whole.min) * 65536 / 65535;
  NOTE(set, "Unity: select a Terrain, then Terrain Settings > Import Raw.\n");
  export_set_field(set, "Depth", "16 bit");
  export_set_field(set, "Resolution", "%d", ground.cols);
  export_set_field(set, "Byte Order", "Windows");
  export_set_field(set, "Flip Vertically", "off");
  export_set_field(set, "Terrain Size", "X %.9g, Y %.9g, Z %.9g", ground.extent_x, height, ground.extent_z);
  if (grid_extent(&ground) > WIDEST || height > TALLEST)
    run_warn(
        set->run,
        "the terrain is %g wide and %g high, and Unity's Terrain Settings cuts it to %d and %d when they are edited",
        grid_extent(&ground), height, WIDEST, TALLEST);
}

static void note_splat_steps(ExportSet *set, int side) {
  NOTE(set, "For the splat maps, install the Terrain Tools package. Then:\n");
  NOTE(set, "  1. Give the Terrain %d Terrain Layer%s, in the order above.\n", set->splat.count,
       set->splat.count == 1 ? "" : "s");
  NOTE(set, "  2. Import each splat map with sRGB off, Compression None and Max Size %d.\n",
       int_max(side, DEFAULT_TEXTURE_SIDE));
  NOTE(set, "  3. Select that one Terrain. In Terrain Toolbox > Terrain Utilities > Terrain Splatmaps, add the splat\n"
            "     maps, and click Apply to Terrain.\n");
}

static void note_position(ExportSet *set, Grid ground) {
  export_set_field(set, text_phrase("Position%s", set->place.text).text, "X %.12g, Y %.9g, Z %.12g", grid_x(&ground, 0),
                   set->whole.min, 0 - grid_z(&ground, ground.rows - 1));
}

static bool add_tile(ExportSet *set, const MapPart *tile) {
  MapPart flipped = *tile;
  flipped.flip = true;
  const char *path = export_set_listed(set, "Heightmap", "height", ".raw");
  if (!add_file_heights(set->batch, path, &r16_format, &flipped)) return false;
  if (!export_set_add_surface(set, tile, true)) return false;
  return export_level_add_pictures(set, tile);
}

static void note_rest(ExportSet *set, Grid first) {
  export_set_note_terrains(set, "a Terrain", first.extent_x, first.extent_z);
  note_splat_steps(set, first.cols - 1);
}

static bool add_ground(ExportSet *set) {
  set->tiling = export_grid_tiling(&set->whole.map->grid);
  Grid first = export_set_first_ground(set);
  note_dialog(set, first);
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
}

static bool describe_world(ExportSet *set, const MapPart *sample) {
  Grid first = export_set_first_ground(set);
  note_dialog(set, first);
  note_position(set, first);
  if (!add_tile(set, sample)) return false;
  note_rest(set, first);
  return true;
}

static const WorldRules world = {plan_world, add_tile, describe_world};

/* Unity reads no glTF by itself. It makes an OBJ left-handed by negating x. */
static const LevelRules level = {.frame = {{EAST, UP, NORTH}, .turn = 1, .units = 1},
                                 .axes = "x east, y up and z north, in meters; angle is the rotation about y",
                                 .mesh_format = &obj_format,
                                 .mesh_axes = {WEST, UP, NORTH}};

const Exporter unity_exporter = {fit, add_ground, &level, &world, {.counts_north = true}, .has_range = true};
