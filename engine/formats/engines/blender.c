/* Blender, through its glTF importer, which takes any grid. */
#include "engine/base/embedded.h"
#include "engine/formats/engines/export_grid.h"
#include "engine/formats/engines/exporter.h"

/* Beyond this many samples the mesh is adaptive, and within the given share of the relief. */
enum { FULL_SAMPLES = 2049 * 2049 };
#define ERROR_SHARE 2e-4

static Grid fit(const Grid *grid, int size) { return size ? grid_with_side(*grid, size) : *grid; }

static bool add_script(ExportSet *set) {
  const char *path = export_set_listed(set, "Script", "terrain", ".py");
  if (!path) return false;
  NOTE(set, "There are too many objects for File > Import, so run that script in its place: blender --python SCRIPT\n");
  const EmbeddedFile *script = embedded_find("scripts/internal/blender_import.py");
  return batch_write_text(set->batch, path, (Text){script->bytes, script->end});
}

static MeshShape find_shape(const ExportSet *set) {
  const MapPart *whole = &set->whole;
  Grid grid = grid_whole(&whole->map->grid);
  MeshShape shape = {grid_count(&grid) > FULL_SAMPLES, ERROR_SHARE * (whole->max - whole->min)};
  /* Blender's time for a node grows with all that are in the scene, so the tiles of a world share the limit. */
  size_t most_nodes = (size_t)(MESH_MOST_NODES / int_max(tiling_count(set->tiling), 1));
  shape.gpu_instancing = carried_object_count(whole->map->carried) > most_nodes;
  return shape;
}

static void note_dialog(ExportSet *set) {
  const MapPart *whole = &set->whole;
  Grid grid = grid_whole(&whole->map->grid);
  MeshShape shape = find_shape(set);
  NOTE(set, "Blender: File > Import > glTF 2.0. North is +Y there, and one unit is one meter.\n");
  export_set_field(set, "Size", "X %.9g, Y %.9g", grid.extent_x, grid.extent_z);
  export_set_field(set, "Heights", "%s", export_set_heights(set).text);
  export_set_field(set, "View > Clip End", "%.9g", ceil(10 * fmax(grid_extent(&grid), whole->max - whole->min)));
  if (shape.adaptive) export_set_field(set, "Largest mesh error", "%.3g", shape.error);
}

static bool add_tile(ExportSet *set, const MapPart *tile) {
  MeshShape shape = find_shape(set);
  const char *path = export_set_listed(set, "Mesh", "terrain", ".glb");
  if (!add_file_mesh(set->batch, path, &glb_format, tile, shape)) return false;
  if (!export_level_add_pictures(set, tile)) return false;
  if (shape.gpu_instancing) return add_script(set);
  return !export_set_is_of_world(set) || export_set_omit(set, "terrain", ".py");
}

static bool add_ground(ExportSet *set) {
  note_dialog(set);
  return add_tile(set, &set->whole);
}

static void plan_world(ExportSet *set, Grid *grid, bool nearest) {
  (void)nearest;
  set->tiling = (Tiling){export_grid_count_blocks(grid->cols - 1, EXPORT_WORLD_TILE_CELLS, false),
                         export_grid_count_blocks(grid->rows - 1, EXPORT_WORLD_TILE_CELLS, false), 1};
}

static bool describe_world(ExportSet *set, const MapPart *sample) {
  note_dialog(set);
  if (!add_tile(set, sample)) return false;
  if (tiling_count(set->tiling) > 1)
    NOTE(set, "There are %dx%d tiles, which end in _X_Z, counted east and south. Each comes in at its own place.\n",
         set->tiling.across, set->tiling.down);
  NOTE(set, "A mesh with a .py of its name has too many objects for File > Import. Use blender --python SCRIPT.\n");
  return true;
}

static const WorldRules world = {plan_world, add_tile, describe_world};

static const LevelRules level = {.frame = {{EAST, NORTH, UP}, .turn = -1, .units = 1},
                                 .axes = "x east, y north and z up, in meters; angle is the rotation about z"};

const Exporter blender_exporter = {fit, add_ground, &level, &world, .colors_only = true};
