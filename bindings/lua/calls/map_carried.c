/* map:with, map:lines, map:objects and map:carries. The rest of what a map carries is read by operations. */
#include "bindings/lua/calls/calls.h"
#include "bindings/lua/options/values.h"
#include "bindings/lua/registry/methods.h"
#include "bindings/lua/state/steps.h"
#include "engine/operations/level/add_carried.h"
#include "engine/operations/level/carried_names.h"

enum { MAP = 1, NAMED, LAST_NAME }; /* The stack of `with`. */

/* Pushes the first name in the alphabet after the last one, so that the steps have the same order in every run. */
static bool push_next_name(lua_State *L) {
  lua_pushnil(L);
  int next = lua_gettop(L);
  for (lua_pushnil(L); lua_next(L, NAMED); lua_pop(L, 1)) {
    if (lua_type(L, -2) != LUA_TSTRING) script_error(L, "with: each map needs a name, as in with{ wet = map }");
    bool is_later = lua_isnil(L, LAST_NAME) || lua_compare(L, LAST_NAME, -2, LUA_OPLT);
    if (is_later && (lua_isnil(L, next) || lua_compare(L, -2, next, LUA_OPLT))) lua_copy(L, -2, next);
  }
  return !lua_isnil(L, next);
}

/* Replaces the map at the bottom of the stack. */
static void add_data(lua_State *L) {
  const char *name = script_check_text(L, LAST_NAME, "with", "name");
  Step step;
  step_start(&step, &with_operation, map_value_pin(L, MAP, "with"));
  step.signature.options[options_find(with_operation.options, "map")].name = name; /* As errors should call it. */
  lua_pushvalue(L, LAST_NAME);
  lua_rawget(L, NAMED);
  if (!map_value_is(L, -1)) script_error(L, "with: '%s' must be a map, got %s", name, script_describe(L, -1).text);
  step.values[options_find(with_operation.options, "name")] = (Value){true, .text = name};
  step.values[options_find(with_operation.options, "map")] = (Value){true, .map = map_value_pin(L, -1, "with")};
  if (!step_resolve(script_of(L)->run, &step)) script_fail(L, "with");
  steps_run(L, &step);
  lua_replace(L, MAP);
}

static int with(lua_State *L) {
  map_value_check(L, MAP, "with");
  if (!lua_istable(L, NAMED) || lua_gettop(L) > NAMED)
    script_error(L, "with: expected a table such as { wet = map }, got %s", script_describe(L, NAMED).text);
  for (lua_pushnil(L); push_next_name(L); lua_settop(L, LAST_NAME)) {
    lua_replace(L, LAST_NAME);
    add_data(L);
  }
  if (lua_isnil(L, LAST_NAME)) script_error(L, "with: the table is empty (write with{ wet = map })");
  lua_settop(L, MAP);
  return 1;
}

static void push_line(lua_State *L, const Map *map, const Line *line) {
  double *numbers = lua_newuserdatauv(L, 3 * (size_t)line->count * sizeof *numbers, 0);
  for (int i = 0; i < line->count; i++) {
    const double point[] = {line->points[i].x, line->points[i].z, line_height(line, i, &map->grid, map->heights)};
    memcpy(numbers + 3 * (size_t)i, point, sizeof point);
  }
  values_push_points(L, &(Table){numbers, line->count, 3});
  lua_remove(L, -2);
  for (int i = 0; i < line->count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, -1, i + 1);
    lua_pushnumber(L, line->points[i].width);
    lua_setfield(L, -2, "width");
    if (!line->points[i].bridge) continue;
    lua_pushboolean(L, true);
    lua_setfield(L, -2, "bridge");
  }
}

static int lines(lua_State *L) {
  map_value_check_whole(L, 1, "lines");
  const Map *map = map_value_pin(L, 1, "lines");
  const char *name = script_check_text(L, 2, "lines", "name");
  lua_newtable(L);
  int list = lua_gettop(L);
  for (int i = 0; i < carried_line_count(map->carried); i++) {
    if (strcmp(map->carried->lines[i]->name, name) != 0) continue;
    push_line(L, map, map->carried->lines[i]);
    script_anchor(L, list);
  }
  if (lua_rawlen(L, list) > 0) return 1;
  carried_fail_missing(script_of(L)->run, map, CARRIED_LINES, name);
  script_fail(L, "lines");
}

static void push_object(lua_State *L, const Map *map, const Object *object) {
  static const char *const fields[] = {"x", "y", "z", "angle", "scale"};
  double y = object_height(object, &map->grid, map->heights);
  const double numbers[] = {object->x, y, object->z, object->angle, object->scale};
  lua_createtable(L, 0, COUNT_OF(fields));
  for (int i = 0; i < COUNT_OF(fields); i++) {
    lua_pushnumber(L, numbers[i]);
    lua_setfield(L, -2, fields[i]);
  }
}

static int objects(lua_State *L) {
  map_value_check_whole(L, 1, "objects");
  const Map *map = map_value_pin(L, 1, "objects");
  const char *name = script_check_text(L, 2, "objects", "name");
  lua_newtable(L);
  lua_Integer count = 0;
  bool found = false;
  for (int i = 0; i < carried_set_count(map->carried); i++) {
    const ObjectSet *set = map->carried->sets[i];
    if (strcmp(set->name, name) != 0) continue;
    found = true;
    for (int item = 0; item < set->count; item++) {
      if (run_stopped(script_of(L)->run)) script_error(L, "objects: stopped");
      push_object(L, map, &set->items[item]);
      lua_rawseti(L, -2, ++count);
    }
  }
  if (found) return 1;
  carried_fail_missing(script_of(L)->run, map, CARRIED_OBJECTS, name);
  script_fail(L, "objects");
}

/* A list of the names, in which each is also a key. */
static void set_names(lua_State *L, const char *field, const Map *map, CarriedKind kind) {
  lua_newtable(L);
  int list = lua_gettop(L);
  for (int i = 0; carried_name(map, kind, i); i++) {
    const char *name = carried_name(map, kind, i);
    bool repeated = lua_getfield(L, list, name) != LUA_TNIL;
    lua_pop(L, 1);
    if (repeated) continue;
    lua_pushboolean(L, true);
    lua_setfield(L, list, name);
    lua_pushstring(L, name);
    script_anchor(L, list);
  }
  lua_setfield(L, -2, field);
}

static int carries(lua_State *L) {
  const Map *map = map_value_pin(L, 1, "carries");
  lua_newtable(L);
  set_names(L, "data", map, CARRIED_DATA);
  set_names(L, "layers", map, CARRIED_LAYERS);
  set_names(L, "lines", map, CARRIED_LINES);
  set_names(L, "objects", map, CARRIED_OBJECTS);
  lua_pushboolean(L, carried_water(map->carried) != NULL);
  lua_setfield(L, -2, "water");
  return 1;
}

void map_carried_open(lua_State *L) {
  methods_add_plain(L, (const luaL_Reg[]){{"with", with}, {"lines", lines}, {"objects", objects}, {NULL, NULL}}, true);
  methods_add_plain(L, (const luaL_Reg[]){{"carries", carries}, {NULL, NULL}}, false);
}
