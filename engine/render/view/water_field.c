#include "engine/render/view/water_field.h"

#include "engine/algorithms/geometry/piece.h"
#include "engine/render/view/scalars.h"

#include <stdlib.h>

enum { ROWS_PER_SPAN = 32, FULL = 65535, MIDDLE = 32768 };

static const float CALM_SPEED = 0.3f, RAPIDS_GRADE = 0.12f;

/* A bank that is level with the water counts as this share of the depth beside it above it. */
static const float LEAST_BANK = 0.3f;

static const float *levels_of(const Map *map) { return map->carried->water->levels; }

static size_t index_near(const Map *map, int col, int row) {
  return grid_index(&map->grid, int_clamp(col, 0, map->grid.cols - 1), int_clamp(row, 0, map->grid.rows - 1));
}

typedef struct Bank {
  float level; /* Of the water on or beside a sample, or WATER_DRY. */
  float depth; /* Negative where it is dry. */
} Bank;

/* The depth of a dry sample, as the water one step away sees it. A bed that ends in a flat bank is carried on through
 * it, or the shore would step from one dry sample to the next. */
static float depth_in_bank(const Map *map, int col, int row, int step_x, int step_z) {
  const float *levels = levels_of(map), *heights = map->heights;
  size_t wet = index_near(map, col + step_x, row + step_z);
  size_t farther = index_near(map, col + 2 * step_x, row + 2 * step_z);
  float beside = levels[wet] - heights[wet];
  float inland = levels[wet] - heights[index_near(map, col - step_x, row - step_z)];
  float depth = fmath_min(levels[wet] - map_get(map, col, row), -LEAST_BANK * fmath_clamp(beside + inland, 0, beside));
  return fmath_min(depth, 2 * beside - water_depth(levels[farther], heights[farther]));
}

static bool is_wet(const Map *map, size_t index) { return levels_of(map)[index] > map->heights[index]; }

static Bank bank_at(const Map *map, int col, int row) {
  size_t own = grid_index(&map->grid, col, row);
  if (is_wet(map, own)) return (Bank){levels_of(map)[own], levels_of(map)[own] - map->heights[own]};
  double level = 0, depth = 0;
  int count = 0;
  for (int step_z = -1; step_z <= 1; step_z++)
    for (int step_x = -1; step_x <= 1; step_x++) {
      size_t other = index_near(map, col + step_x, row + step_z);
      if (!is_wet(map, other)) continue;
      level += levels_of(map)[other];
      depth += depth_in_bank(map, col, row, step_x, step_z);
      count++;
    }
  if (count == 0) return (Bank){WATER_DRY, 0};
  return (Bank){fmath_min((float)(level / count), map->heights[own]), (float)(depth / count)};
}

static float drawn_level(const Map *map, Bank bank) { return fmath_max(bank.level, map->low); }

double water_field_level(const Map *map, double col, double row) {
  int west = int_min((int)col, map->grid.cols - 2), north = int_min((int)row, map->grid.rows - 2);
  float corners[4];
  for (int i = 0; i < 4; i++) corners[i] = drawn_level(map, bank_at(map, west + i % 2, north + i / 2));
  return mix_corners(corners, col - west, row - north);
}

typedef struct FieldJob {
  const Map *map;
  int first_row;
  float *levels;
  WaterTexel *texels;
} FieldJob;

static uint16_t signed_share(double share) { return (uint16_t)(MIDDLE + (MIDDLE - 1) * double_clamp(share, -1, 1)); }

static double spacing_of(const Grid *grid) { return sqrt(grid_spacing_x(grid) * grid_spacing_z(grid)); }

/* How far the ground lies above the lowest water within two samples, or 0 if there is none. */
static float rise_near(const Map *map, int col, int row) {
  float rise = 0;
  for (int z = row - 2; z <= row + 2; z++)
    for (int x = col - 2; x <= col + 2; x++) {
      size_t other = index_near(map, x, z);
      if (!is_wet(map, other)) continue;
      float depth = levels_of(map)[other] - map->heights[other];
      rise = fmath_max(rise, fmath_max(map_get(map, col, row) - levels_of(map)[other], LEAST_BANK * depth));
    }
  return rise;
}

static void fill_sample(const FieldJob *job, int col, int row) {
  const Map *map = job->map;
  size_t at = grid_index(&map->grid, col, row - job->first_row);
  Bank bank = bank_at(map, col, row);
  float depth = bank.level == WATER_DRY ? -rise_near(map, col, row) : bank.depth;
  if (bank.level == WATER_DRY && depth == 0) return;
  job->levels[at] = drawn_level(map, bank);
  job->texels[at].shore = signed_share(depth / spacing_of(&map->grid) / WATER_SHORE_RANGE);
  job->texels[at].wet = depth > 0 ? FULL : 0;
}

/* Whether there is water within two samples of a stretch of a row. */
KERNEL_INLINE bool is_near_water(const Map *map, Span cols, int row) {
  int wet = 0, first = int_max(cols.begin - 2, 0), end = int_min(cols.end + 2, map->grid.cols);
  for (int z = row - 2; z <= row + 2; z++) {
    const float *levels = levels_of(map) + index_near(map, 0, z);
    for (int col = first; col < end; col++) wet |= levels[col] != WATER_DRY;
  }
  return wet;
}

KERNEL_INLINE void fill_row(const FieldJob *job, int row) {
  enum { STRETCH = 28 };
  const Map *map = job->map;
  int cols = map->grid.cols;
  size_t start = grid_index(&map->grid, 0, row - job->first_row);
  for (size_t at = start; at < start + (size_t)cols; at++) {
    job->levels[at] = map->low;
    job->texels[at] = (WaterTexel){.across = FULL};
  }
  for (int first = 0; first < cols; first += STRETCH) {
    Span stretch = {first, int_min(first + STRETCH, cols)};
    if (!is_near_water(map, stretch, row)) continue;
    for (int col = stretch.begin; col < stretch.end; col++) fill_sample(job, col, row);
  }
}

/* A level stretch lies in a lake or the sea, and is still. */
static float speed_of(const LinePoint *from) {
  double drop = from[0].height - from[1].height, length = hypot(from[1].x - from[0].x, from[1].z - from[0].z);
  if (!(drop > 0)) return 0;
  return fmath_mix(CALM_SPEED, 1, (float)fmin(drop / length / RAPIDS_GRADE, 1));
}

/* Each sample flows with the piece that is the fewest widths away. */
static void add_flow(const FieldJob *job, const LinePoint *from, Span rows) {
  const Grid *grid = &job->map->grid;
  double least_width = 1.5 * spacing_of(grid);
  SampleBox box =
      piece_box(from, WATER_ACROSS_RANGE * fmax(fmax(from[0].width, from[1].width), least_width), grid, rows);
  for (int row = box.north; row <= box.south; row++)
    for (int col = box.west; col <= box.east; col++) {
      WaterTexel *texel = &job->texels[grid_index(grid, col, row - job->first_row)];
      double x = grid_x(grid, col), z = grid_z(grid, row);
      PieceFoot foot = piece_foot(from, x, z);
      double share = foot.distance / fmax(foot.width, least_width) / WATER_ACROSS_RANGE;
      if (!(share * MIDDLE < abs(texel->across - MIDDLE))) continue;
      texel->across = signed_share(copysign(share, piece_side(from, x, z)));
      texel->speed = (uint16_t)(FULL * speed_of(from) * fmath_smoothstep(1.5f - 2 * (float)share));
    }
}

KERNEL(fill_rows, FieldJob) {
  const Carried *carried = job->map->carried;
  Span rows = {job->first_row + span.begin, job->first_row + span.end};
  for (int row = rows.begin; row < rows.end; row++) fill_row(job, row);
  for (int i = 0; i < carried->line_count; i++) {
    const Line *line = carried->lines[i];
    for (int piece = 0; line->kind == LINE_RIVER && piece < line->count - 1; piece++)
      add_flow(job, &line->points[piece], rows);
  }
}

bool water_field_fill(Run *run, const Map *map, int first_row, int count, float *levels, WaterTexel *texels) {
  FieldJob job = {map, first_row, levels, texels};
  return parallel_for(run, count, ROWS_PER_SPAN, &fill_rows, &job);
}
