#include "engine/render/gl/map_textures.h"

#include "engine/algorithms/sampling/resampler.h"
#include "engine/render/cover/materials.h"
#include "engine/render/gpu/banded_texture.h"
#include "engine/render/view/water_field.h"

/* A map goes up in bands, so that it needs no second copy in memory, and the window answers between them. */
enum { BAND_SAMPLES = 1 << 20, MOST_SAMPLES_AT_ONCE = 2049 * 2049, STAND_IN_SIDE = 1025, MOST_MATERIAL_SIDE = 2049 };

typedef struct NormalJob {
  const Map *map;
  double gain;
  int first_row;
  uint16_t *texels;
} NormalJob;

KERNEL_INLINE void store_normal(uint16_t *texel, float rise_x, float rise_z) {
  rise_x = fmath_clamp(rise_x, -1e6f, 1e6f);
  rise_z = fmath_clamp(rise_z, -1e6f, 1e6f);
  float factor = 32767 / sqrtf(1 + rise_x * rise_x + rise_z * rise_z);
  texel[0] = (uint16_t)(int32_t)(32768 - rise_x * factor);
  texel[1] = (uint16_t)(int32_t)(32768 - rise_z * factor);
}

/* Central differences, one-sided on the border. */
KERNEL(normal_rows, NormalJob) {
  const Grid *grid = &job->map->grid;
  size_t last = (size_t)grid->cols - 1;
  for (int i = span.begin; i < span.end; i++) {
    int row = job->first_row + i, north = row - (row > 0), south = row + (row < grid->rows - 1);
    const float *here = map_row(job->map, row), *above = map_row(job->map, north), *below = map_row(job->map, south);
    uint16_t *restrict texels = job->texels + 2 * grid_index(grid, 0, i);
    float per_x = (float)(job->gain / grid_spacing_x(grid));
    float per_z = (float)(job->gain / grid_spacing_z(grid) / (south - north));
    store_normal(texels, (here[1] - here[0]) * per_x, (below[0] - above[0]) * per_z);
    for (size_t col = 1; col < last; col++)
      store_normal(texels + 2 * col, (here[col + 1] - here[col - 1]) * (per_x / 2), (below[col] - above[col]) * per_z);
    store_normal(texels + 2 * last, (here[last] - here[last - 1]) * per_x, (below[last] - above[last]) * per_z);
  }
}

static BandedTexture shape_of(const Map *map, MapPart part) {
  static const GLenum formats[MAP_PARTS] = {GL_R32F, GL_RG16, GL_R32F, GL_RGBA16, GL_RGBA8};
  return (BandedTexture){formats[part], map->grid.cols, map->grid.rows, .mipmapped = formats[part] != GL_R32F};
}

static bool has_part(const Map *map, double gain, MapPart part) {
  if (part == MAP_HEIGHTS || gain == 0) return part == MAP_HEIGHTS;
  return part == MAP_NORMALS || (part == MAP_COLORS ? map->surface != NULL : carried_water(map->carried) != NULL);
}

static bool add_rows(Run *run, const MapUpload *upload, const Map *map, MapPart part, int count, const void *pixels) {
  return banded_texture_add(run, upload->parts[part], shape_of(map, part), upload->row, count, pixels);
}

static bool add_normals(Run *run, const MapUpload *upload, const Map *map, double gain, int count) {
  NormalJob job = {map, gain, upload->row, run_alloc(run, grid_index(&map->grid, 0, count), 2 * sizeof(uint16_t))};
  bool done = job.texels && parallel_for(run, count, kernel_row_grain(map->grid.cols), &normal_rows, &job) &&
              add_rows(run, upload, map, MAP_NORMALS, count, job.texels);
  memory_release(job.texels);
  return done;
}

static bool add_water(Run *run, const MapUpload *upload, const Map *map, int count) {
  float *levels = run_alloc(run, grid_index(&map->grid, 0, count), sizeof *levels);
  WaterTexel *texels = run_alloc(run, grid_index(&map->grid, 0, count), sizeof *texels);
  bool done = levels && texels && water_field_fill(run, map, upload->row, count, levels, texels) &&
              add_rows(run, upload, map, MAP_LEVELS, count, levels) &&
              add_rows(run, upload, map, MAP_WATER_FIELD, count, texels);
  memory_release(levels);
  memory_release(texels);
  return done;
}

/* Their alpha is what is not road. */
static bool add_colors(Run *run, const MapUpload *upload, const Map *map, int count) {
  size_t first = grid_index(&map->grid, 0, upload->row), size = grid_index(&map->grid, 0, count);
  const Layer *road = surface_find_layer(map->surface, "road");
  if (!road) return add_rows(run, upload, map, MAP_COLORS, count, map->surface->colors + first);
  Color *colors = run_alloc(run, size, sizeof *colors);
  for (size_t i = 0; colors && i < size; i++) {
    colors[i] = map->surface->colors[first + i];
    colors[i].a = 255 - road->weights[first + i];
  }
  bool done = colors && add_rows(run, upload, map, MAP_COLORS, count, colors);
  memory_release(colors);
  return done;
}

/* The levels of the water are filled together with its field. */
static bool add_band(Run *run, MapUpload *upload, const Map *map, double gain) {
  MapPart part = upload->next;
  int band = int_max(BAND_SAMPLES / map->grid.cols / BAND_ROW_UNIT, 1) * BAND_ROW_UNIT;
  int count = part == MAP_LEVELS ? map->grid.rows : int_min(band, map->grid.rows - upload->row);
  if (upload->row == 0) banded_texture_start(&upload->parts[part], shape_of(map, part));
  bool done = true;
  if (part == MAP_HEIGHTS) done = add_rows(run, upload, map, part, count, map_row(map, upload->row));
  if (part == MAP_NORMALS) done = add_normals(run, upload, map, gain, count);
  if (part == MAP_WATER_FIELD) done = add_water(run, upload, map, count);
  if (part == MAP_COLORS) done = add_colors(run, upload, map, count);
  upload->row = (upload->row + count) % map->grid.rows;
  return done && gpu_check(run, "loading a map");
}

static void drop_upload(MapUpload *upload) {
  glDeleteTextures(MAP_PARTS, upload->parts);
  *upload = (MapUpload){0};
}

static void start_upload(MapUpload *upload, MapPart first, MapPart end) {
  drop_upload(upload);
  *upload = (MapUpload){.first = first, .next = first, .end = end};
}

static bool continue_upload(Run *run, MapTextures *textures, const Map *map) {
  MapUpload *upload = &textures->upload;
  if (has_part(map, textures->gain, upload->next) && !add_band(run, upload, map, textures->gain)) return false;
  if (upload->row > 0 || ++upload->next < upload->end) return true;
  for (MapPart part = upload->first; part < upload->end; part++) {
    glDeleteTextures(1, &textures->parts[part]);
    textures->parts[part] = upload->parts[part];
  }
  if (upload->first == MAP_HEIGHTS) textures->grid = map->grid;
  *upload = (MapUpload){0};
  return true;
}

static bool upload_whole(Run *run, MapTextures *textures, const Map *map, MapPart first, MapPart end) {
  start_upload(&textures->upload, first, end);
  while (!map_textures_are_fine(textures))
    if (!continue_upload(run, textures, map)) return false;
  return true;
}

static GLint largest_side(void) {
  GLint side = 0;
  glGetIntegerv(GL_MAX_TEXTURE_SIZE, &side);
  return side;
}

/* A driver may run out of memory short of its stated limit, so each failure halves the side again. */
static bool upload_reduced(Run *run, MapTextures *textures) {
  const Map *map = textures->map;
  bool done = false;
  for (int side = int_max(map->grid.cols, map->grid.rows); !done && side > 1024 && !run_stopped(run);) {
    side = side / 2 + 1;
    if (side > largest_side()) continue;
    Grid grid = grid_with_side(map->grid, side);
    Map *reduced = map_resample(run, map, &grid);
    done = reduced && upload_whole(run, textures, reduced, MAP_HEIGHTS, MAP_PARTS);
    map_release(reduced);
  }
  if (!done) drop_upload(&textures->upload);
  return done;
}

/* It takes the nearest heights and colors, as anything better would read the whole map. */
static Map *make_stand_in(Run *run, const Map *map) {
  Grid grid = grid_with_side(map->grid, STAND_IN_SIDE);
  Map *coarse = map_create(run, &grid);
  Surface *surface = coarse && map->surface ? surface_create(run, &grid) : NULL;
  if (!coarse || (map->surface && !surface)) return map_discard(coarse);
  coarse->surface = surface;
  double per_col = (map->grid.cols - 1.0) / (grid.cols - 1), per_row = (map->grid.rows - 1.0) / (grid.rows - 1);
  for (int row = 0; row < grid.rows; row++)
    for (int col = 0; col < grid.cols; col++) {
      size_t from = grid_index(&map->grid, (int)(col * per_col + 0.5), (int)(row * per_row + 0.5));
      coarse->heights[grid_index(&grid, col, row)] = map->heights[from];
      if (surface) surface->colors[grid_index(&grid, col, row)] = map->surface->colors[from];
    }
  return coarse;
}

static bool upload(Run *run, MapTextures *textures, MapPart first, MapPart end) {
  const Map *map = textures->map;
  if (int_max(map->grid.cols, map->grid.rows) > largest_side()) return false;
  if (grid_count(&map->grid) <= MOST_SAMPLES_AT_ONCE) return upload_whole(run, textures, map, first, end);
  Map *stand_in = make_stand_in(run, map);
  bool done = stand_in && upload_whole(run, textures, stand_in, first, end);
  map_release(stand_in);
  if (done) start_upload(&textures->upload, first, end);
  return done;
}

bool map_textures_refine(Run *run, MapTextures *textures) {
  return continue_upload(run, textures, textures->map) || upload_reduced(run, textures);
}

void map_textures_start(MapTextures *textures, const Map *map, double gain) {
  *textures = (MapTextures){map_retain(map), .gain = gain};
  start_upload(&textures->upload, MAP_HEIGHTS, MAP_PARTS);
}

/* Unpainted land gets its materials from its shape, in the shader. */
bool map_textures_add_materials(Run *run, MapTextures *textures) {
  const Map *map = textures->map;
  int most = map->surface ? MOST_MATERIAL_SIDE : 2;
  Grid grid = map->grid;
  grid.cols = int_min(grid.cols, most);
  grid.rows = int_min(grid.rows, most);
  size_t bytes = 4 * grid_count(&grid);
  uint8_t *texels = run_alloc(run, 2, bytes);
  bool filled = texels && materials_fill(run, map, &grid, texels, texels + bytes);
  for (int i = 0; filled && i < 2; i++)
    gpu_texture(&textures->materials[i], GL_RGBA8, grid.cols, grid.rows, texels + (size_t)i * bytes);
  memory_release(texels);
  return filled;
}

static void drop_materials(MapTextures *textures) {
  glDeleteTextures(COUNT_OF(textures->materials), textures->materials);
  memset(textures->materials, 0, sizeof textures->materials);
}

static bool same_grid(const Grid *a, const Grid *b) {
  return grid_same_size(a, b) && a->extent_x == b->extent_x && a->extent_z == b->extent_z;
}

static bool same_water(const Map *a, const Map *b) {
  if (carried_water(a->carried) != carried_water(b->carried)) return false;
  return !carried_water(a->carried) || carried_line_count(a->carried) == carried_line_count(b->carried);
}

bool map_textures_update(Run *run, MapTextures *textures, const Map *map, double gain) {
  const Map *old = textures->map;
  bool comparable = old && textures->gain == gain && same_grid(&old->grid, &map->grid);
  bool same = comparable && (old == map || (key_equal(old->key, map->key) && !key_equal(map->key, (Key){0})));
  comparable = comparable && grid_same_size(&textures->grid, &map->grid) && map_textures_are_fine(textures);
  bool heights = !same && !(comparable && old->heights == map->heights && same_water(old, map));
  bool colors = !same && !(comparable && old->surface == map->surface);
  textures->map = map_retain(map);
  textures->gain = gain;
  map_release(old);
  if (!same) drop_materials(textures);
  if (heights) light_maps_forget(&textures->light);
  if (!heights && !colors) return true;
  if (upload(run, textures, heights ? MAP_HEIGHTS : MAP_COLORS, colors ? MAP_PARTS : MAP_COLORS)) return true;
  if (upload_reduced(run, textures)) return true;
  map_textures_free(textures);
  return false;
}

void map_textures_free(MapTextures *textures) {
  glDeleteTextures(MAP_PARTS, textures->parts);
  drop_upload(&textures->upload);
  drop_materials(textures);
  light_maps_free(&textures->light);
  map_release(textures->map);
  *textures = (MapTextures){0};
}
