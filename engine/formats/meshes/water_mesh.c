#include "engine/formats/meshes/water_mesh.h"

#include <limits.h>

enum { NO_VERTEX = -1, MOST_VERTICES = 1 << 28 };

static const uint8_t WATER_COLOR[4] = {44, 96, 118, 255};

/* The rows are walked twice: first without a mesh, to count. Columns and rows are the map's. */
typedef struct Sheet {
  const MapPart *tile;
  const float *levels;
  int *above, *below; /* The vertices of the two rows in hand, by column. */
  ModelMesh *mesh;
  uint32_t *indices;
  int vertex_count, triangle_count;
} Sheet;

/* WATER_DRY on dry ground, and beyond the map. */
static float level_at(const Sheet *sheet, int col, int row) {
  const Map *map = sheet->tile->map;
  if (col < 0 || row < 0 || col >= map->grid.cols || row >= map->grid.rows) return WATER_DRY;
  size_t index = grid_index(&map->grid, col, row);
  return sheet->levels[index] > map->heights[index] ? sheet->levels[index] : WATER_DRY;
}

static bool is_wet_cell(const Sheet *sheet, int col, int row) {
  float north = fmath_max(level_at(sheet, col, row), level_at(sheet, col + 1, row));
  float south = fmath_max(level_at(sheet, col, row + 1), level_at(sheet, col + 1, row + 1));
  return north != WATER_DRY || south != WATER_DRY;
}

static bool is_on_border(const MapPart *tile, int col, int row) {
  return col == tile->col || row == tile->row || col == tile->col + tile->cols - 1 || row == tile->row + tile->rows - 1;
}

/* The height of a sample's vertex, or WATER_DRY if it needs none. Under the shore that is the level of the water
 * beside it, but never above the ground. */
static float vertex_height(const Sheet *sheet, int col, int row) {
  float own = level_at(sheet, col, row);
  double sum = 0;
  int wet = 0, alike = 0;
  for (int i = 0; i < 9; i++) {
    float level = level_at(sheet, col + i % 3 - 1, row + i / 3 - 1);
    if (level == WATER_DRY) continue;
    sum += level;
    wet++;
    alike += level == own;
  }
  if (wet == 0 || (alike == 9 && !is_on_border(sheet->tile, col, row))) return WATER_DRY;
  return own != WATER_DRY ? own : fmath_min((float)(sum / wet), map_get(sheet->tile->map, col, row));
}

/* The columns from the first wet one of a row to the last, with one more on each side. */
static Span find_wet_span(const Sheet *sheet, int row) {
  Span wet = {sheet->tile->col - 1, sheet->tile->col + sheet->tile->cols + 1};
  while (wet.begin < wet.end && level_at(sheet, wet.begin, row) == WATER_DRY) wet.begin++;
  if (wet.begin == wet.end) return (Span){INT_MAX, 0};
  while (level_at(sheet, wet.end - 1, row) == WATER_DRY) wet.end--;
  return (Span){wet.begin - 1, wet.end + 1};
}

/* `wet` has the spans of the row above, of this one and of the one below. */
static void add_vertices(Sheet *sheet, int row, const Span wet[3]) {
  int begin = int_min(wet[0].begin, int_min(wet[1].begin, wet[2].begin));
  int end = int_max(wet[0].end, int_max(wet[1].end, wet[2].end));
  Grid centered = grid_centered(sheet->tile->map->grid);
  for (int col = sheet->tile->col; col < sheet->tile->col + sheet->tile->cols; col++) {
    float height = col >= begin && col < end ? vertex_height(sheet, col, row) : WATER_DRY;
    sheet->below[col] = NO_VERTEX;
    if (height == WATER_DRY) continue;
    sheet->below[col] = sheet->vertex_count++;
    if (!sheet->mesh) continue;
    ModelVertex *vertex = &sheet->mesh->vertices[sheet->below[col]];
    *vertex = (ModelVertex){{(float)grid_x(&centered, col), height, (float)grid_z(&centered, row)}, {0, 1, 0}};
    memcpy(vertex->color, WATER_COLOR, sizeof vertex->color);
  }
}

static void add_triangle(Sheet *sheet, int a, int b, int c) {
  const uint32_t corners[] = {(uint32_t)a, (uint32_t)b, (uint32_t)c};
  if (sheet->mesh) memcpy(sheet->indices + 3 * (size_t)sheet->triangle_count, corners, sizeof corners);
  sheet->triangle_count++;
}

/* Each vertex of a row of wet cells makes a triangle with the last ones above and below, so there are no cracks. */
static void add_triangles(Sheet *sheet, int row) {
  int above = NO_VERTEX, below = NO_VERTEX;
  for (int col = sheet->tile->col; col < sheet->tile->col + sheet->tile->cols; col++) {
    if (sheet->above[col] == NO_VERTEX && sheet->below[col] == NO_VERTEX) continue;
    bool goes_on = col > sheet->tile->col && is_wet_cell(sheet, col - 1, row);
    if (sheet->above[col] != NO_VERTEX) {
      if (goes_on) add_triangle(sheet, above, below, sheet->above[col]);
      above = sheet->above[col];
    }
    if (sheet->below[col] != NO_VERTEX) {
      if (goes_on) add_triangle(sheet, above, below, sheet->below[col]);
      below = sheet->below[col];
    }
  }
}

static bool walk_rows(Run *run, Sheet *sheet) {
  sheet->vertex_count = sheet->triangle_count = 0;
  if (!sheet->levels) return true;
  Span wet[3] = {{0}, find_wet_span(sheet, sheet->tile->row - 1), find_wet_span(sheet, sheet->tile->row)};
  for (int row = sheet->tile->row; row < sheet->tile->row + sheet->tile->rows; row++) {
    int *spare = sheet->above;
    sheet->above = sheet->below;
    sheet->below = spare;
    memmove(wet, wet + 1, 2 * sizeof *wet);
    wet[2] = find_wet_span(sheet, row + 1);
    add_vertices(sheet, row, wet);
    if (row > sheet->tile->row) add_triangles(sheet, row - 1);
    if (sheet->vertex_count > MOST_VERTICES) return run_fail(run, "its water needs over %d vertices", MOST_VERTICES);
    if (!run_progress(run, 0)) return false;
  }
  return true;
}

ModelMesh *water_mesh_create(Run *run, const MapPart *tile) {
  const Grid *grid = &tile->map->grid;
  const Water *water = carried_water(tile->map->carried);
  int *rows = run_scratch(run, 2 * (size_t)grid->cols, sizeof *rows);
  if (!rows) return NULL;
  Sheet sheet = {tile, water ? water->levels : NULL, rows, rows + grid->cols};
  if (!walk_rows(run, &sheet)) return NULL;
  size_t vertex_bytes = (size_t)sheet.vertex_count * sizeof(ModelVertex);
  ModelMesh *mesh =
      run_alloc(run, sizeof *mesh + vertex_bytes + 3 * (size_t)sheet.triangle_count * sizeof(uint32_t), 1);
  if (!mesh) return NULL;
  sheet.mesh = mesh;
  sheet.indices = (uint32_t *)(mesh->vertices + sheet.vertex_count);
  *mesh =
      (ModelMesh){{grid->center_x, 0, grid->center_z}, true, sheet.vertex_count, sheet.triangle_count, sheet.indices};
  if (walk_rows(run, &sheet)) return mesh;
  memory_release(mesh);
  return NULL;
}
