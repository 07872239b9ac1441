#include "engine/render/view/lod_patches.h"

/* In cells. A patch starts to fold at 0.7 of its range. Its finer neighbors end up to one of its diagonals past half
 * that range, and must not meet it folding: 0.2 * range > 1.41 * PATCH_CELLS. */
static const double SHORTEST_RANGE = 7.25 * PATCH_CELLS;

/* Corners in counterclockwise order, as seen from outside. The diagonal runs from a to c. */
static uint16_t *add_quad(uint16_t *indices, int a, int b, int c, int d) {
  const int corners[] = {a, b, c, a, c, d};
  for (int i = 0; i < COUNT_OF(corners); i++) *indices++ = (uint16_t)corners[i];
  return indices;
}

void patch_mesh(PatchVertex *vertices, uint16_t *indices) {
  enum { LINE = PATCH_CELLS + 1 };
  int count = 0;
  for (int row = 0; row < LINE; row++) {
    for (int col = 0; col < LINE; col++, count++) {
      vertices[count] = (PatchVertex){(float)col, (float)row};
      if (col > 0 && row > 0) indices = add_quad(indices, count - LINE - 1, count - 1, count, count - LINE);
    }
  }
  for (int side = 0; side < 4; side++) {
    for (int i = 0; i < LINE; i++, count += 2) {
      const int cols[] = {0, PATCH_CELLS, PATCH_CELLS - i, i}, rows[] = {i, PATCH_CELLS - i, 0, PATCH_CELLS};
      for (int bottom = 0; bottom < 2; bottom++)
        vertices[count + bottom] = (PatchVertex){(float)cols[side], (float)rows[side], (float)side + 1, (float)bottom};
      if (i > 0) indices = add_quad(indices, count - 2, count - 1, count + 1, count);
    }
  }
}

typedef struct Selection {
  Patches *patches;
  const PlacedTerrain *placement;
  const Grid *grid;
  const Frustum *frustum;
} Selection;

static double gap(double at, double low, double high) { return fmax(fmax(low - at, at - high), 0); }

static bool add_patch(Patches *patches, Patch patch, bool on_border) {
  if (patches->count == PATCHES_MAX) return false;
  int index = on_border ? patches->border_count++ : patches->count;
  if (index < patches->count) patches->list[patches->count] = patches->list[index];
  patches->list[index] = patch;
  patches->count++;
  return true;
}

/* Whether all of a patch has sunk under a finer ring. assets/shaders/terrain.vert has the same margin. */
static bool is_sunk(const Selection *selection, Vec3 low, Vec3 high, double away) {
  double farthest = away + hypot(high.x - low.x, high.z - low.z);
  double margin = grid_spacing(selection->grid) * fmax(1, 3 * farthest / selection->patches->range);
  return placed_terrain_yields(selection->placement, low.x, low.z, margin) &&
         placed_terrain_yields(selection->placement, high.x, high.z, margin);
}

/* False when the list is full. */
static bool visit(const Selection *selection, double col, double row, double step) {
  const Grid *grid = selection->grid;
  const PlacedTerrain *placement = selection->placement;
  double last_col = grid->cols - 1, last_row = grid->rows - 1, side = step * PATCH_CELLS;
  if (col >= last_col || row >= last_row) return true;

  bool on_border = col == 0 || row == 0 || col + side >= last_col || row + side >= last_row;
  Vec3 cell = {grid_spacing_x(grid), 0, grid_spacing_z(grid)}, eye = selection->frustum->eye;
  Vec3 low = vec3_add(placement->low, vec3_mul(cell, (Vec3){col, 0, row}));
  Vec3 high = vec3_min(placement->high, (Vec3){low.x + side * cell.x, INFINITY, low.z + side * cell.z});
  high.y = placement->top;
  if (on_border || placement->finer) low.y = placement->base;
  if (!frustum_sees(selection->frustum, low, high)) return true;

  Vec3 away = {gap(eye.x, low.x, high.x), selection->patches->altitude, gap(eye.z, low.z, high.z)};
  if (is_sunk(selection, low, high, vec3_length(away))) return true;
  if (step <= placed_terrain_finest_step(placement) || !(vec3_length(away) < selection->patches->range * step / 2))
    return add_patch(selection->patches, (Patch){(float)col, (float)row, (float)step}, on_border);

  /* Nearest first, so that the depth test spares what is hidden. */
  int nearest = (eye.x > (low.x + high.x) / 2) + 2 * (eye.z > (low.z + high.z) / 2);
  for (int i = 0; i < 4; i++) {
    int child = i ^ nearest;
    if (!visit(selection, col + (child & 1) * side / 2, row + (child >> 1) * side / 2, step / 2)) return false;
  }
  return true;
}

void lod_patches_select(Patches *patches, const PlacedTerrain *placement, const Grid *grid, const Frustum *frustum,
                        double pixels) {
  int step = 1;
  while (step * PATCH_CELLS < int_max(grid->cols, grid->rows) - 1) step *= 2;
  patches->altitude = gap(frustum->eye.y, placement->low.y, placement->high.y);
  patches->range = grid_spacing(grid) * fmax(1 / (frustum->pixel * pixels), SHORTEST_RANGE);
  Selection selection = {patches, placement, grid, frustum};
  for (bool done = false; !done;) {
    patches->count = patches->border_count = 0;
    done = visit(&selection, 0, 0, step);
    if (!done) patches->range /= 2;
  }
}
