#include "engine/render/cover/materials.h"

#include "engine/algorithms/geometry/piece.h"

#include <ctype.h>
#include <stdlib.h>

enum { CHANNELS = 4, ROAD_CHANNEL = 3, MIDDLE = 128, ROWS_PER_SPAN = 32 };

/* The first that fits wins, so sandstone is rock. */
static const struct {
  const char *word;
  Material material;
} words[] = {
    {"road", MATERIAL_ROAD},    {"path", MATERIAL_ROAD},     {"trail", MATERIAL_ROAD},   {"snow", MATERIAL_SNOW},
    {"glacier", MATERIAL_SNOW}, {"ice", MATERIAL_SNOW},      {"scree", MATERIAL_SCREE},  {"gravel", MATERIAL_SCREE},
    {"talus", MATERIAL_SCREE},  {"moraine", MATERIAL_SCREE}, {"rock", MATERIAL_ROCK},    {"cliff", MATERIAL_ROCK},
    {"stone", MATERIAL_ROCK},   {"lava", MATERIAL_ROCK},     {"sand", MATERIAL_SAND},    {"beach", MATERIAL_SAND},
    {"dune", MATERIAL_SAND},    {"grass", MATERIAL_GRASS},   {"meadow", MATERIAL_GRASS}, {"moss", MATERIAL_GRASS},
    {"scrub", MATERIAL_GRASS},  {"forest", MATERIAL_FOREST}, {"wood", MATERIAL_FOREST},
};

/* At the start of a word or, unless it is very short, at the end: broadleaf is no road, and pumice no ice. */
static bool has_word(const char *name, const char *word) {
  size_t length = strlen(word);
  for (const char *at = strstr(name, word); at; at = strstr(at + 1, word))
    if (at == name || !isalpha((unsigned char)at[-1]) || (length > 3 && !isalpha((unsigned char)at[length])))
      return true;
  return false;
}

Material material_of_layer(const char *name, bool carries_water) {
  char lower[SURFACE_NAME_SIZE] = "";
  for (int i = 0; name[i] && i < SURFACE_NAME_SIZE - 1; i++) lower[i] = (char)tolower((unsigned char)name[i]);
  for (int i = 0; i < COUNT_OF(words); i++)
    if (has_word(lower, words[i].word)) return words[i].material;
  if (has_word(lower, "river")) return carries_water ? MATERIAL_SCREE : MATERIAL_SAND;
  return MATERIAL_NONE;
}

typedef struct MaterialJob {
  const Map *map;
  const Grid *grid;
  uint8_t *arrays[2];
} MaterialJob;

static void add_layer(const MaterialJob *job, const Layer *layer, Span rows) {
  const Grid *from = &job->map->grid, *to = job->grid;
  Material material = material_of_layer(layer->name, carried_water(job->map->carried) != NULL);
  if (material == MATERIAL_NONE) return;
  double per_col = (from->cols - 1.0) / (to->cols - 1), per_row = (from->rows - 1.0) / (to->rows - 1);
  for (int row = rows.begin; row < rows.end; row++) {
    const uint8_t *weights = layer->weights + grid_index(from, 0, (int)(row * per_row + 0.5));
    uint8_t *texels = job->arrays[material / CHANNELS] + CHANNELS * grid_index(to, 0, row) + material % CHANNELS;
    for (int col = 0; col < to->cols; col++, texels += CHANNELS) *texels += weights[(int)(col * per_col + 0.5)];
  }
}

static void add_road(const MaterialJob *job, const LinePoint *from, Span rows) {
  const Grid *grid = job->grid;
  SampleBox box = piece_box(from, MATERIALS_ROAD_RANGE * fmax(from[0].width, from[1].width), grid, rows);
  for (int row = box.north; row <= box.south; row++)
    for (int col = box.west; col <= box.east; col++) {
      uint8_t *texel = job->arrays[1] + CHANNELS * grid_index(grid, col, row) + ROAD_CHANNEL;
      double x = grid_x(grid, col), z = grid_z(grid, row);
      PieceFoot foot = piece_foot(from, x, z);
      double steps = (MIDDLE - 1) * foot.distance / foot.width / MATERIALS_ROAD_RANGE;
      if (steps < abs(*texel - MIDDLE) - 1) *texel = (uint8_t)(MIDDLE + round(copysign(steps, piece_side(from, x, z))));
    }
}

SCALAR_KERNEL(fill_rows, MaterialJob) {
  const Map *map = job->map;
  size_t first = CHANNELS * grid_index(job->grid, 0, span.begin), end = CHANNELS * grid_index(job->grid, 0, span.end);
  for (int i = 0; i < 2; i++) memset(job->arrays[i] + first, 0, end - first);
  for (int i = 0; map->surface && i < map->surface->layer_count; i++) add_layer(job, &map->surface->layers[i], span);
  for (int i = 0; i < carried_line_count(map->carried); i++) {
    const Line *line = map->carried->lines[i];
    for (int piece = 0; line->kind == LINE_ROAD && piece < line->count - 1; piece++)
      add_road(job, &line->points[piece], span);
  }
}

bool materials_fill(Run *run, const Map *map, const Grid *grid, uint8_t *first, uint8_t *second) {
  MaterialJob job = {map, grid, {first, second}};
  return parallel_for(run, grid->rows, ROWS_PER_SPAN, &fill_rows, &job);
}
