#include "engine/formats/engines/tile_level.h"

#include "engine/algorithms/sampling/move_carried.h"

/* A tile carries the lines of the whole world, and world_cut leaves them so if it takes all of the tile. */
static bool add_lines_on_tile(Run *run, const Map *tile, Map *ground) {
  Carried *lines = carried_copy(run, NULL);
  bool ok = lines != NULL;
  for (int i = 0; ok && i < carried_line_count(tile->carried); i++)
    ok = carried_add_line(run, lines, tile->carried->lines[i]);
  Move move = {.corner = {tile->grid.whole.col, tile->grid.whole.row}, .per_col = {1, 0}, .per_row = {0, 1}};
  if (ok) ok = move_carried(run, &(Map){.grid = grid_whole(&tile->grid), .carried = lines}, &move, ground);
  carried_release(lines);
  return ok;
}

/* Without the surface, the data and the water, which would only be copied. */
static const Map *cut_listed(Run *run, const Map *tile, WorldArea area, const Grid *land) {
  Map *ground = map_share(run, tile);
  Carried *carried = ground && add_lines_on_tile(run, tile, ground) ? map_carry_on(run, ground, ground) : NULL;
  bool ok = carried != NULL;
  for (int i = 0; ok && i < carried_set_count(tile->carried); i++)
    ok = carried_add_filtered(run, carried, tile->carried->sets[i], object_is_on_grid, land);
  const Map *cut = ok ? world_cut(run, ground, area) : NULL;
  map_release(ground);
  return cut;
}

/* Some points of a road are a bridge. It belongs to the tile that has its middle. */
static bool add_own_bridge(Run *run, const MapPart *tile, const Line *road, Span points, Carried *carried) {
  LinePoint middle = line_between(road->points[points.begin], road->points[points.end - 1], 0.5);
  if (!map_part_owns(tile, middle.x, middle.z)) return true;
  Line *bridge = line_create(run, LINE_ROAD, road->name, points.end - points.begin);
  if (bridge) memcpy(bridge->points, road->points + points.begin, (size_t)bridge->count * sizeof(LinePoint));
  bool added = bridge && carried_add_line(run, carried, bridge);
  memory_release(bridge);
  return added;
}

static bool add_own_bridges(Run *run, const MapPart *tile, const Line *road, Carried *carried) {
  for (int first = 0; road->kind == LINE_ROAD && first < road->count - 1; first++) {
    int last = first;
    while (last < road->count - 1 && road->points[last].bridge) last++;
    if (last > first && !add_own_bridge(run, tile, road, (Span){first, last + 1}, carried)) return false;
    first = last;
  }
  return true;
}

/* The margin stays, for the piers that stand in it. */
static const Map *keep_own_bridges(Run *run, const MapPart *tile) {
  const Carried *all = tile->map->carried;
  Map *bridged = map_share(run, tile->map);
  if (!bridged || !all) return bridged;
  Carried *carried = map_carry_on(run, bridged, tile->map);
  if (!carried) return map_discard(bridged);
  carried_drop_lines(carried);
  for (int i = 0; i < all->line_count; i++)
    if (!add_own_bridges(run, tile, all->lines[i], carried)) return map_discard(bridged);
  return bridged;
}

bool tile_level_find(Run *run, const WorldTile *tile, const Grid *land, TileLevel *level) {
  const Map *map = tile->part.map;
  WorldArea area = tile->area;
  area.cols = int_min(area.cols + 1 - tile->part.overlap, map->grid.whole.cols - area.col);
  area.rows = int_min(area.rows + 1 - tile->part.overlap, map->grid.whole.rows - area.row);
  *level = (TileLevel){cut_listed(run, map, area, land), .water = tile->part};
  level->water.cols = area.cols;
  level->water.rows = area.rows;
  if (level->listed) level->bridged = keep_own_bridges(run, &tile->part);
  return level->bridged != NULL;
}

void tile_level_free(TileLevel *level) {
  map_release(level->listed);
  map_release(level->bridged);
}
