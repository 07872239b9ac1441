/* Flat maps: scarp.new and map:flat. */
#include "bindings/lua/calls/calls.h"
#include "bindings/lua/options/values.h"
#include "bindings/lua/registry/methods.h"
#include "bindings/lua/state/steps.h"

enum { SIZE, EXTENT, CENTER, HEIGHT, WRAP };
const Option map_new_options[] = {
    [SIZE] = {"size", OPTION_SIZE, "Columns and rows.", "samples", {GRID_MIN_SIDE, GRID_MAX_SIDE}, {513, 513}},
    [EXTENT] = {"extent",
                OPTION_PAIR,
                "Width and length. One number is the width, and the cells are then square.",
                "length",
                {GRID_MIN_EXTENT, GRID_MAX_EXTENT},
                .absent = "a spacing of 1"},
    [CENTER] = {"center", OPTION_PAIR, "Where the middle lies, as {x, z}.", "length",
                .range = {-GRID_MAX_EXTENT, GRID_MAX_EXTENT}},
    [HEIGHT] = {"height", OPTION_NUMBER, "The height of every sample.", .unit = "height"},
    [WRAP] = {"wrap", OPTION_BOOLEAN, "Makes opposite edges the same place, so that copies of the map join."},
    {0},
};

/* A built-in operation sizes its own maps. So does a mod, as long as the recipe has its own size. */
Grid map_new_sized_grid(lua_State *L, Grid grid) {
  if (script_of(L)->refining.world) return grid;
  Script *script = script_of(L);
  if (script->inside && (!script->inside_mod || !script->resized)) return grid;
  int asked = int_max(grid.cols, grid.rows), side = script->host.side_for(script->host.context, asked);
  if (side == 0) script_error(L, "this run was given up");
  script->resized |= side != asked;
  return side == asked ? grid : grid_with_side(grid, side);
}

typedef struct FlatJob {
  Grid grid;
  double height;
  Key key;
} FlatJob;

static const Map *make_flat(Run *run, const void *flat) {
  const FlatJob *job = flat;
  Map *map =
      fmath_bits((float)job->height) == 0 ? map_zeros(run, &job->grid) : map_flat(run, &job->grid, (float)job->height);
  if (map) map->should_wrap = job->grid.wraps;
  return map_with_key(map, job->key);
}

static int push_flat(lua_State *L, const char *name, Grid grid, double height) {
  FlatJob job = {grid, height};
  grid_add_to_key(&grid, &job.key);
  key_add_number(&job.key, height);
  steps_take(L, name, job.key, make_flat, &job);
  return 1;
}

static int new_map(lua_State *L) {
  Value values[OPTIONS_MAX] = {0};
  values_read_arguments(L, "new", map_new_options, 1, NULL, values);
  Grid grid = grid_plain((int)values[SIZE].vector[0], (int)values[SIZE].vector[1]);
  if (values[EXTENT].given) {
    const double *extent = values[EXTENT].vector;
    grid.extent_z = values[EXTENT].count == 2 ? extent[1] : extent[0] * (grid.extent_z / grid.extent_x);
    grid.extent_x = extent[0];
  }
  grid.center_x = values[CENTER].vector[0];
  grid.center_z = values[CENTER].vector[1];
  grid.wraps = values[WRAP].boolean;
  return push_flat(L, "new", map_new_sized_grid(L, grid), values[HEIGHT].number);
}

static int flat(lua_State *L) {
  const Map *map = map_value_pin(L, 1, "flat");
  Value height = {0};
  values_read_arguments(L, "flat", (const Option[]){map_new_options[HEIGHT], {0}}, 2, NULL, &height);
  Grid grid = map->grid;
  grid.wraps = map->should_wrap;
  return push_flat(L, "flat", grid, height.number);
}

void map_new_open(lua_State *L) {
  lua_pushcfunction(L, new_map);
  lua_setfield(L, -2, "new");
  methods_add_plain(L, (const luaL_Reg[]){{"flat", flat}, {NULL, NULL}}, true);
}
