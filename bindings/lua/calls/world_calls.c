/* scarp.world, the methods of a world, and tile:base. */
#include "bindings/lua/calls/calls.h"
#include "bindings/lua/options/values.h"
#include "bindings/lua/registry/methods.h"
#include "bindings/lua/state/steps.h"
#include "bindings/lua/state/world_value.h"
#include "engine/base/fmath.h"
#include "engine/formats/formats.h"
#include "engine/world/world_source.h"

enum { BASE, SIZE, REFINE };
const Option world_options[] = {
    [BASE] = {"base", OPTION_MAP, "The whole land, at a size that fits in memory.", .required = true, .any_grid = true},
    [SIZE] = {"size",
              OPTION_SIZE,
              "Columns and rows. One number is the longer side.",
              "samples",
              {GRID_MIN_SIDE, WORLD_MAX_SIDE},
              .required = true},
    [REFINE] = {"refine", OPTION_LUA, "Gets the base, enlarged over one tile, and returns the finished land there.",
                .absent = "the base is only enlarged"},
    {0},
};

enum { REGION_CENTER, REGION_SIZE, DEFAULT_CELLS = 1024 };
const Option world_region_options[] = {
    [REGION_CENTER] = {"center", OPTION_PAIR,
                       "The middle {x, z} of the part. It moves to the nearest samples of the world.", "length",
                       .absent = "the world's center"},
    [REGION_SIZE] = {"size",
                     OPTION_PAIR,
                     "Its width and length.",
                     "length",
                     {OPTION_TINY, OPTION_HUGE},
                     .absent = "1024 cells, or the whole world"},
    {0},
};

static void refuse_in_refine(lua_State *L, const char *what) {
  if (script_of(L)->refining.world) script_error(L, "%s: it cannot be called from 'refine'", what);
}

static World *check_world(lua_State *L, const char *what) {
  World *world = world_value_test(L, 1);
  if (!world)
    script_error(L, "%s: expected a world, got %s (write world:%s, with a colon)", what, script_describe(L, 1).text,
                 what);
  refuse_in_refine(L, what);
  return world;
}

static Grid read_grid(lua_State *L, const Grid *base, const Value *size) {
  Script *script = script_of(L);
  Grid grid = *base;
  grid.cols = (int)size->vector[0];
  grid.rows = (int)size->vector[1];
  if (size->count == 1) grid = grid_with_side(*base, grid.cols);
  int asked = int_max(grid.cols, grid.rows), side = script->host.world_side_for(script->host.context, asked);
  if (side == 0) script_error(L, "world: the run starts again");
  if (side != asked) grid = grid_with_side(grid, side);
  grid.asked_cols = grid.cols;
  grid.asked_rows = grid.rows;
  grid.enlarged_from = grid_asked_spacing(base);
  grid.wraps = false;
  return grid;
}

static Key source_key(const Map *base) {
  Key key = base->key;
  key_add_text(&key, "world");
  return key;
}

static const Map *make_source(Run *run, const void *base) {
  return map_with_key(world_source_make(run, base), source_key(base));
}

static int keep_tile(lua_State *L) {
  (void)L;
  return 1;
}

static void push_refine(lua_State *L) {
  int type = lua_getfield(L, 1, "refine");
  if (type == LUA_TFUNCTION) return;
  if (type != LUA_TNIL) script_error(L, "world: 'refine' must be a function, got %s", script_describe(L, -1).text);
  lua_pop(L, 1);
  lua_pushcfunction(L, keep_tile);
}

/* The smallest tile is tried at once, so that a mistake in `refine` shows even if nothing asks for a tile. A
 * draft leaves that to the true run. */
static int new_world(lua_State *L) {
  Script *script = script_of(L);
  refuse_in_refine(L, "world");
  if (!lua_istable(L, 1) || lua_rawlen(L, 1) > 0 || lua_gettop(L) > 1)
    script_error(L, "world: expected a table with base, size and refine, got %s", script_describe(L, 1).text);
  Value options[OPTIONS_MAX] = {0};
  values_read_arguments(L, "world", world_options, 1, NULL, options);
  lua_getfield(L, 1, "base");
  int base_at = lua_gettop(L);
  const Map *base = map_value_pin(L, base_at, "world");
  steps_check_output(L, base);
  Place place = script_place(L);
  if (base->grid.wraps) script_warn(script, &place, "'world' cannot keep the map wrapped: its tiles end at the edges");
  Grid grid = read_grid(L, &base->grid, &options[SIZE]);
  steps_take(L, "world", source_key(base), make_source, base);
  push_refine(L);
  World *world = world_value_push(L, base_at, base_at + 1, base_at + 2, &grid);
  grid = world_grid(world, world_side(world), false);
  world_value_enter(L);
  if (!script->run->draft_side && world_margin(script->run, world, &grid) < 0) script_fail(L, "world");
  return 1;
}

static Span read_span(lua_State *L, GridAxis axis, const Value *options, int along) {
  double spacing = grid_axis_spacing(axis),
         center = options[REGION_CENTER].given ? options[REGION_CENTER].vector[along] : axis.center;
  double cells = options[REGION_SIZE].given ? fmax(round(options[REGION_SIZE].vector[along] / spacing), 1)
                                            : int_min(DEFAULT_CELLS, axis.cells);
  double first = floor(grid_axis_index(axis, center) - cells / 2 + 0.5);
  if (first < 0 || first + cells > axis.cells)
    script_error(L, "region: it reaches from %c = %.9g to %.9g, and the world from %.9g to %.9g", "xz"[along],
                 center - cells * spacing / 2, center + cells * spacing / 2, grid_axis_place(axis, 0),
                 grid_axis_place(axis, axis.cells));
  if (cells >= GRID_MAX_SIDE)
    script_error(L, "region: it would have %.0f samples a side, and a map has at most %d (use world:save)", cells + 1,
                 GRID_MAX_SIDE);
  return (Span){(int)first, (int)(first + cells) + 1};
}

static int region(lua_State *L) {
  Script *script = script_of(L);
  World *world = check_world(L, "region");
  Value options[OPTIONS_MAX] = {0};
  values_read_arguments(L, "region", world_region_options, 2, NULL, options);
  Grid grid = world_grid(world, world_side(world), false);
  Span cols = read_span(L, grid_axis_x(&grid), options, 0), rows = read_span(L, grid_axis_z(&grid), options, 1);
  StepStart start = steps_begin(L, "region");
  script->computed++;
  map_value_make_room(L);
  MapValue *result = map_value_push(L);
  world_value_enter(L);
  WorldArea area = {cols.begin, rows.begin, cols.end - cols.begin, rows.end - rows.begin};
  if (!map_value_fill(script, result, world_make_map(script->run, world, &grid, area))) script_fail(L, "region");
  steps_end(L, &start);
  return 1;
}

static int save(lua_State *L) {
  Script *script = script_of(L);
  World *world = check_world(L, "save");
  const char *path = script_check_text(L, 2, "save", "path");
  Value options[OPTIONS_MAX] = {0};
  values_read_arguments(L, "save", heightmap_save_options, 3, NULL, options);
  script->step_place = script_place(L);
  if (!script->host.save_world(script->host.context, world, path, options)) script_fail(L, "save");
  lua_settop(L, 1);
  return 1;
}

static int base_of_tile(lua_State *L) {
  if (!grid_is_tile(&map_value_check(L, 1, "base")->grid)) return 0;
  if (!script_of(L)->refining.world) script_error(L, "base: this tile was kept from a call of 'refine' that has ended");
  world_value_push_refined_base(L);
  return 1;
}

static int refuse_method(lua_State *L) {
  script_error(L, "a world has no '%.60s' (make it a step of the base or of 'refine', or take a map with world:region)",
               luaL_tolstring(L, 2, NULL));
}

static int to_string(lua_State *L) {
  const Grid *grid = &((World *)luaL_checkudata(L, 1, WORLD_TYPE))->grid;
  lua_pushstring(
      L, text_phrase("world %dx%d, extent %g by %g", grid->cols, grid->rows, grid->extent_x, grid->extent_z).text);
  return 1;
}

static void push_methods(lua_State *L) {
  lua_newtable(L);
  luaL_setfuncs(L, grid_queries, 0);
  luaL_setfuncs(L, (const luaL_Reg[]){{"region", region}, {"save", save}, {NULL, NULL}}, 0);
  lua_newtable(L);
  luaL_setfuncs(L, (const luaL_Reg[]){{"__index", refuse_method}, {NULL, NULL}}, 0);
  lua_setmetatable(L, -2);
}

void world_calls_open(lua_State *L) {
  luaL_newmetatable(L, WORLD_TYPE);
  push_methods(L);
  lua_setfield(L, -2, "__index");
  lua_pushcfunction(L, to_string);
  lua_setfield(L, -2, "__tostring");
  lua_pushliteral(L, WORLD_TYPE);
  lua_setfield(L, -2, "__metatable");
  lua_pop(L, 1);
  methods_add_plain(L, (const luaL_Reg[]){{"base", base_of_tile}, {NULL, NULL}}, false);
  lua_pushcfunction(L, new_world);
  lua_setfield(L, -2, "world");
}
