#include "engine/formats/save_options.h"

#include "engine/formats/model/format.h"

enum { MOST_TILES = 4096 }; /* Along one side. */

const Option heightmap_save_options[] = {
    [SAVE_RANGE] = {"range", OPTION_PAIR,
                    "The heights that black and white stand for, in PNG, PGM, TGA and 16-bit raw files.", "height",
                    .absent = "the map's own range"},
    [SAVE_LAYER] = {"layer", OPTION_TEXT,
                    "Writes a picture: \"color\", \"normal\", \"hillshade\", \"splat\" or the name of a painted layer.",
                    .absent = "the heights"},
    [SAVE_TILES] = {"tiles", OPTION_SIZE,
                    "Splits the map into this many files, east and south: NAME_x0_y0.EXT and so on.",
                    .range = {1, MOST_TILES}, .absent = "one file"},
    [SAVE_OVERLAP] = {"overlap",
                      OPTION_INTEGER,
                      "The samples that neighboring tiles share.",
                      "samples",
                      {0, GRID_MAX_SIDE},
                      .initial = {1}},
    [SAVE_ERROR] = {"error",
                    OPTION_NUMBER,
                    "The largest vertical error of a mesh, which then has only the triangles that it needs.",
                    "height",
                    {0, OPTION_HUGE},
                    .absent = "two triangles for every cell"},
    [SAVE_BASE] = {"base",
                   OPTION_NUMBER,
                   "The thickness of an STL solid under its lowest point.",
                   "height",
                   {OPTION_TINY, OPTION_HUGE},
                   .absent = "2% of the longer side"},
    [SAVE_FLIP] = {"flip", OPTION_BOOLEAN, .help = "Writes the south row first."},
    [SAVE_GPU_INSTANCING] =
        {"gpu_instancing", OPTION_BOOLEAN,
         "Places the objects of a .glb by EXT_mesh_gpu_instancing, which is smaller and quicker than a "
         "node for each, but which not every program reads.",
         .absent = "true beyond 20000 objects in a file, and for a world", .by_name = true},
    {0},
};

static bool check_options(Run *run, const Format *format, const Value *options, bool of_world) {
  const char *extension = format->extensions[0];
  for (int i = 0; format->write_carried && heightmap_save_options[i].name; i++)
    if (options[i].given && !(of_world && i == SAVE_TILES))
      return run_fail(run, "%s takes no '%s'", extension, heightmap_save_options[i].name);
  if (options[SAVE_LAYER].given && !format->write_picture)
    return run_fail(run, "'layer' writes a picture, so the extension must be %s", format_list(FORMAT_PICTURES).text);
  if (options[SAVE_ERROR].given && !format->write_mesh)
    return run_fail(run, "'error' is for meshes, so the extension must be %s", format_list(FORMAT_MESHES).text);
  if (options[SAVE_BASE].given && format != &stl_format) return run_fail(run, "'base' is only for .stl");
  if (options[SAVE_GPU_INSTANCING].given && format != &glb_format)
    return run_fail(run, "'gpu_instancing' is only for .glb");
  if (options[SAVE_FLIP].boolean && format->write_mesh) return run_fail(run, "'flip' is not for meshes (use :flip)");
  if (!options[SAVE_RANGE].given) return true;
  if (options[SAVE_LAYER].given) return run_fail(run, "'range' is for heights, and cannot go with 'layer'");
  if (!format->quantizes) return run_fail(run, "%s holds the heights themselves, and takes no 'range'", extension);
  const double *range = options[SAVE_RANGE].vector;
  if (range[0] < range[1]) return true;
  return run_fail(run, "'range' must be {min, max} with min below max, got {%g, %g}", range[0], range[1]);
}

bool save_options_check(Run *run, const char *path, const Value *options, bool of_world) {
  const Format *format = format_by_extension(path);
  if (!format || !(format->write_heights || format->write_mesh || format->write_carried))
    run_fail(run, "the extension must be %s", format_list(FORMAT_HEIGHTS | FORMAT_MESHES | FORMAT_CARRIED).text);
  else if (check_options(run, format, options, of_world)) return true;
  return run_blame(run, "cannot write %s", path);
}

bool heightmap_check_save(Run *run, const char *path, const Value *options) {
  return save_options_check(run, path, options, false);
}

bool save_options_tiling(Run *run, const char *path, const Value *options, const Grid *grid, Tiling *tiling) {
  const Value *tiles = &options[SAVE_TILES];
  const char *kind = grid_is_tile(grid) ? "world" : "map";
  if (tiles->given) *tiling = (Tiling){(int)tiles->vector[0], (int)tiles->vector[1]};
  tiling->overlap = tiles->given || tiling_count(*tiling) > 1 ? (int)options[SAVE_OVERLAP].integer : 1;
  int cols = grid->cols - tiling->overlap, rows = grid->rows - tiling->overlap, least = tiling->overlap > 0 ? 1 : 2;
  if (cols < least * tiling->across || rows < least * tiling->down)
    return run_fail(run, "a %dx%d %s is too small for %dx%d tiles with an overlap of %d", grid->cols, grid->rows, kind,
                    tiling->across, tiling->down, tiling->overlap);
  if (tiles->given && (cols % tiling->across != 0 || rows % tiling->down != 0))
    run_warn(run, "%s: the tiles differ in size by a sample (a %dx%d %s would give equal ones)", path,
             grid->cols - cols % tiling->across, grid->rows - rows % tiling->down, kind);
  return true;
}
