/* Which rings of a world are made, and how they meet. */
#include "engine/render/view/scene_layout.h"
#include "engine/scene/rings.h"
#include "tests/support/unit.h"

enum { SMALL_BUDGET = 1 << 20 };

/* Each ring is level, at the height of its spacing. So a height tells its ring, and no two agree. */
static int fill(Run *run, Rings *rings, const World *world, Focus focus, int levels[SCENE_MAX_RINGS]) {
  int count = 0;
  for (RingOrder order; rings_plan(rings, world, focus, &order) > 0; count++) {
    CHECK(count < SCENE_MAX_RINGS);
    WorldArea area = order.area;
    Grid grid = grid_plain(area.cols, area.rows);
    grid.extent_x = (area.cols - 1) * grid_spacing_x(&order.grid);
    grid.extent_z = (area.rows - 1) * grid_spacing_z(&order.grid);
    grid.center_x = grid_x(&order.grid, area.col) + grid.extent_x / 2;
    grid.center_z = grid_z(&order.grid, area.row) + grid.extent_z / 2;
    rings_take(rings, world, &order, map_flat(run, &grid, (float)grid_spacing(&grid)));
    levels[count] = order.level;
  }
  return count;
}

static World make_world(Run *run, int side) {
  Grid grid = grid_plain(side, side), coarse = grid_with_side(grid, 33);
  return (World){map_flat(run, &coarse, 0), .grid = grid};
}

TEST(rings_come_nearest_first_and_move_seldom) {
  World world = make_world(run, WORLD_MAX_SIDE);
  Rings rings = {0};
  int levels[SCENE_MAX_RINGS], made = 0;
  rings_begin(&rings, &world, SMALL_BUDGET);
  CHECK(fill(run, &rings, &world, (Focus){0}, levels) == SCENE_MAX_RINGS);
  for (int i = 0; i < SCENE_MAX_RINGS; i++) CHECK(levels[i] == i);
  for (int step = 0; step < 1000; step++) {
    made += fill(run, &rings, &world, (Focus){step, -0.7 * step}, levels);
    const Grid *finest = &rings.levels[0].made->grid;
    CHECK(fmax(fabs(finest->center_x - step), fabs(finest->center_z + 0.7 * step)) < finest->extent_x / 5);
  }
  CHECK(made < 50);
  CHECK(rings_trim(&rings, (Focus){.footprint = 1e6}));
  for (int i = 0; i < SCENE_MAX_RINGS; i++) CHECK(!rings.levels[i].made == (i < SCENE_MAX_RINGS - 1));
  rings_free(&rings);
  map_release(world.base);
}

TEST(a_walk_outward_meets_every_ring_and_no_step) {
  World world = make_world(run, 13001);
  Rings rings = {0};
  int levels[SCENE_MAX_RINGS];
  rings_begin(&rings, &world, SMALL_BUDGET);
  CHECK(fill(run, &rings, &world, (Focus){-6400, 777}, levels) == 4);
  Scene *scene = scene_create(run);
  scene->terrains[scene->terrain_count++] = (SceneTerrain){world.base};
  const Scene *shown = rings_show(run, &rings, scene);
  SceneLayout layout;
  scene_layout_arrange(&layout, shown, NULL, false);
  double before = 1;
  for (int step = 0; step < 26000; step++) {
    double height = scene_layout_floor(&layout, (Vec3){-6500 + step / 2.0, 100, 777});
    CHECK_NEAR(height, before, 0.11); /* The least step between two rings is 3. */
    before = height;
  }
  CHECK_NEAR(before, 13000 / 256.0, 1e-3);
  scene_release(shown);
  scene_release(scene);
  rings_free(&rings);
}

/* Level ground of two layers. `first` is the weight of the first, and the second has the rest. */
static Map *two_layers(Run *run, Grid grid, uint8_t first) {
  Map *map = map_flat(run, &grid, 0);
  Surface *surface = surface_create(run, &grid);
  memset(surface->colors, 255, surface->count * sizeof(Color));
  memset(surface_add_layer(run, surface, "grass"), first, surface->count);
  memset(surface_add_layer(run, surface, "scrub"), 255 - first, surface->count);
  map->surface = surface;
  return map;
}

/* More than 255 of one material would wrap around to none. */
TEST(blended_layers_sum_to_no_more_than_the_whole) {
  Grid world = grid_plain(257, 257), coarse = grid_with_side(world, 129);
  Map *ring = two_layers(run, grid_plain(65, 65), 0), *under = two_layers(run, coarse, 255);
  const Layer *layers = under->surface->layers;
  for (size_t i = 0; i < under->surface->count; i += 2) {
    layers[0].weights[i] = 0;
    layers[1].weights[i] = 255;
  }
  const Map *blended = ring_blend(run, ring, under, &world);
  layers = blended->surface->layers;
  CHECK(layers[0].weights[1] == 128);
  for (size_t i = 0; i < blended->surface->count; i++) CHECK(layers[0].weights[i] + layers[1].weights[i] <= 255);
  map_release(blended);
  map_release(ring);
  map_release(under);
}
