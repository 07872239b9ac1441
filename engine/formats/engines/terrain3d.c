/* Godot's Terrain3D plugin. Its cells are square, and it is made of regions of 2^n samples, which share no edge. What a
 * file leaves of a region is flat ground at height 0, so a side must be whole regions.
 *
 * Version 1.0 reads the import position in meters, and later ones in samples. Only 0 means the same to both, and from
 * there the world has room for 16 regions. The tiles of a world lie around the origin, which gives it 32. They are
 * imported at a spacing of 1, where meters are samples and no position is rounded. */
#include "engine/formats/engines/export_grid.h"
#include "engine/formats/engines/exporter.h"

enum { MOST_REGIONS = 16, MOST_WORLD_REGIONS = 32 };
enum { LEAST_REGION = 64, WORLD_REGION = 1024, LARGEST_REGION = 2048 };
enum { MOST_ADDED_CELLS = 4095 }; /* The finest grid that is made only to keep the spacing legal. */
static const Bounds SPACING = {0.25, 100};

/* 0 if none fits. Terrain3D's default comes first. */
static int find_region_size(int cols, int rows) {
  static const int sizes[] = {256, 512, 1024, 2048, 128, 64};
  for (int i = 0; i < COUNT_OF(sizes); i++)
    if (cols % sizes[i] == 0 && rows % sizes[i] == 0 && int_max(cols, rows) <= MOST_REGIONS * sizes[i]) return sizes[i];
  return 0;
}

static bool takes(int cols, int rows) { return find_region_size(cols, rows) > 0; }

static Grid fit(const Grid *grid, int size) {
  static const int region_sizes[] = {64, 128, 256, 512, 1024, 2048, 0};
  Grid wanted = *grid;
  if (size == 0 && grid_extent(grid) <= MOST_ADDED_CELLS * SPACING.max) {
    wanted.cols = int_max(grid->cols, (int)ceil(grid->extent_x / SPACING.max) + 1);
    wanted.rows = int_max(grid->rows, (int)ceil(grid->extent_z / SPACING.max) + 1);
  }
  return export_grid_of_blocks(&wanted, size, &(Blocks){region_sizes, MOST_REGIONS, 0, takes});
}

static bool add_imported(ExportSet *set, const MapPart *tile) {
  const char *path = export_set_listed(set, "Height File Name", "height", ".exr");
  if (!add_file_heights(set->batch, path, &exr_rgb_format, tile)) return false;
  return export_set_add_picture(set, "Color File Name", "color", tile, (Look){LOOK_COLOR_ROUGHNESS});
}

static bool add_rest(ExportSet *set, const MapPart *tile) {
  return export_set_add_splats(set, tile, false) && export_level_add_pictures(set, tile);
}

static void note_scale(ExportSet *set) {
  export_set_field(set, "Import Scale", "%.9g", set->scale);
  export_set_field(set, "Height Offset", "0");
}

static void note_rest(ExportSet *set) {
  Grid grid = grid_whole(&set->whole.map->grid);
  NOTE(set, "The importer does not ask for the rest.\n");
  export_set_field(set, "Resolution", "%d x %d", grid.cols, grid.rows);
  export_set_field(set, "Recipe's origin", "X %.12g, Z %.12g", 0 - set->scale * set->origin_x,
                   0 - set->scale * set->origin_z);
}

static bool add_ground(ExportSet *set) {
  const MapPart *whole = &set->whole;
  const Grid *grid = &whole->map->grid;
  double scale = export_set_scale(set, "Terrain3D", grid_spacing_x(grid), SPACING);
  NOTE(set, "Terrain3D: open addons/terrain_3d/tools/importer.tscn, set these in this order, and Run Import.\n");
  export_set_field(set, "Region Size", "%d", find_region_size(grid->cols, grid->rows));
  export_set_field(set, "Vertex Spacing", "%.9g", scale * grid_spacing_x(grid));
  if (!add_imported(set, whole)) return false;
  export_set_field(set, "Import Position", "X 0, Y 0");
  note_scale(set);
  set->origin_x = grid_x(grid, 0);
  set->origin_z = grid_z(grid, 0);
  note_rest(set);
  return add_rest(set, whole);
}

/* A tile is one region. A world of 2^n + 1 samples gives up one, and does not take a region more for it. */
static void plan_world(ExportSet *set, Grid *grid, bool nearest) {
  int wanted = int_max(grid->cols, grid->rows) - 1, region = LEAST_REGION;
  int narrow = export_grid_shorter_side(grid, wanted);
  while (region < WORLD_REGION && export_grid_count_blocks(narrow, region, nearest) > 1) region *= 2;
  while (region * MOST_WORLD_REGIONS < wanted) region *= 2;
  int longer = region * export_grid_count_blocks(wanted, region, nearest);
  int shorter = region * export_grid_count_blocks(export_grid_shorter_side(grid, longer), region, false);
  *grid = export_grid_around(grid, longer, shorter);
  set->tiling = (Tiling){grid->cols / region, grid->rows / region};
  set->origin_x = grid_x(grid, set->tiling.across / 2 * region);
  set->origin_z = grid_z(grid, set->tiling.down / 2 * region);
  export_set_scale(set, "Terrain3D", grid_spacing_x(grid), SPACING);
}

static bool add_world_tile(ExportSet *set, const MapPart *tile) {
  return add_imported(set, tile) && add_rest(set, tile);
}

static bool describe_world(ExportSet *set, const MapPart *sample) {
  Tiling tiling = set->tiling;
  int region = export_set_first_ground(set).cols;
  NOTE(set, "Terrain3D: open addons/terrain_3d/tools/importer.tscn, and import with Vertex Spacing at 1.\n");
  export_set_field(set, "Region Size", "%d", region);
  if (!add_imported(set, sample)) return false;
  export_set_field(set, "Import Position", "X %d, Y %d", -(tiling.across / 2) * region, -(tiling.down / 2) * region);
  note_scale(set);
  if (tiling_count(tiling) > 1)
    NOTE(set,
         "There are %dx%d tiles, which end in _X_Z, counted east and south. Add X and Z times the region size to\n"
         "the position. The dialog takes none beyond 8192; the manual's page on engines has a script for all tiles.\n",
         tiling.across, tiling.down);
  NOTE(set, "After the import, set this:\n");
  export_set_field(set, "Vertex Spacing", "%.9g", set->scale * grid_spacing_x(&sample->map->grid));
  note_rest(set);
  return add_rest(set, sample);
}

static const WorldRules world = {plan_world, add_world_tile, describe_world, MOST_WORLD_REGIONS *LARGEST_REGION + 1,
                                 "Terrain3D has at most 32 regions of 2048 samples a side"};

const Exporter terrain3d_exporter = {fit, add_ground, &godot_level, &world};
