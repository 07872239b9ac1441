/* The declarations as plain Lua tables, from which scripts/internal/reference/ writes the help, the manual and the
 * editor definitions. */
#include "bindings/lua/catalog.h"

#include "bindings/lua/calls/calls.h"
#include "bindings/lua/options/values.h"
#include "bindings/lua/registry/methods.h"
#include "engine/formats/load_points.h"
#include "engine/step/curve.h"

static const struct {
  const char *name, *help;
  const Option *options;
} functions[] = {
    {"scarp.new", "Makes a flat map.", map_new_options},
    {"scarp.load", "Reads a heightmap from a path beside the calling file, or joins a list of them by their places.",
     heightmap_load_options},
    {"scarp.load_points", "Reads XYZ or CSV survey points as a list of {x, z, h}, for `interpolate`.",
     load_points_options},
    {"scarp.load_lines", "Reads the lines and polygons of a GeoJSON file, each as a list of {x, z} or {x, z, h}.",
     load_lines_options},
    {"map:save", "Writes the map to a path below --out, and returns the map.", heightmap_save_options},
    {"scarp.world", "Makes a world of any size from a base map and a function that refines any tile of it.",
     world_options},
    {"world:region", "Gives a part of a world as a map.", world_region_options},
    {"world:save", "Writes a world in tiles, once the recipe has ended, and returns it.", heightmap_save_options},
    {"scarp.render", "Adds a map or a world to the scene.", scene_terrain_options},
    {"scarp.sun", "Sets the light.", scene_sun_options},
    {"scarp.water", "Floods the scene up to a level.", scene_water_options},
    {"scarp.sky", "Sets the sky and the haze.", scene_sky_options},
    {"scarp.camera", "Sets where the view starts.", scene_camera_options},
};

static void set_text(lua_State *L, const char *key, const char *text) {
  lua_pushstring(L, text);
  lua_setfield(L, -2, key);
}

static void set_number(lua_State *L, const char *key, double number, bool present) {
  if (!present) return;
  lua_pushnumber(L, number);
  lua_setfield(L, -2, key);
}

static void set_flag(lua_State *L, const char *key, bool flag) {
  lua_pushboolean(L, flag);
  lua_setfield(L, -2, key);
}

static void set_default(lua_State *L, const Option *option) {
  if (option->required || option->absent || option->share != 0 || option->type == OPTION_MAP) return;
  Option alone[] = {*option, {0}};
  Value value = {0};
  options_resolve(script_of(L)->run, alone, &value, NULL);
  if (option->type == OPTION_CURVE) {
    set_text(L, "default", curve_name(option, &value));
    return;
  }
  values_push(L, alone, &value, NULL);
  lua_getfield(L, -1, option->name);
  lua_setfield(L, -3, "default");
  lua_pop(L, 1);
}

static void set_options(lua_State *L, const char *key, const Option *options);

static void push_option(lua_State *L, const Option *option) {
  Bounds bounds = option_bounds(option);
  lua_newtable(L);
  set_text(L, "name", option->name);
  set_text(L, "type", option->type == OPTION_LUA ? "function" : option_type_names[option->type]);
  set_text(L, "help", option->help ? option->help : "");
  set_text(L, "unit", option->unit);
  set_text(L, "absent", option->absent);
  set_number(L, "min", bounds.min, bounds.min > -OPTION_HUGE);
  set_number(L, "max", bounds.max, bounds.max < OPTION_HUGE);
  set_number(L, "share", option->share, option->share != 0);
  set_flag(L, "required", option->required);
  set_flag(L, "by_name", option->by_name);
  set_default(L, option);
  if (option->fields) set_options(L, "fields", option->fields);
  if (!option->choices) return;
  lua_newtable(L);
  for (int i = 0; option->choices[i]; i++) {
    lua_pushstring(L, option->choices[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "choices");
}

static void set_options(lua_State *L, const char *key, const Option *options) {
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  lua_newtable(L);
  for (int i = 0; options[i].name; i++) {
    push_option(L, &options[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, key);
}

static const char *reach_name(const Operation *operation) {
  if (!operation->run) return "steps";
  if (!operation->reach || operation->reach == reach_whole) return "whole";
  return operation->reach == reach_sample ? "sample" : "distance";
}

static void push_method(lua_State *L, const Method *method) {
  const Operation *operation = &method->operation;
  Signature signature;
  operation_signature(operation, &signature);
  lua_newtable(L);
  set_text(L, "name", operation->name);
  set_text(L, "help", operation->help);
  set_text(L, "details", operation->details);
  set_text(L, "group", method->group);
  set_text(L, "source", method->built_in ? NULL : method->origin.text);
  set_text(L, "reach", reach_name(operation));
  set_flag(L, "random", operation->random);
  set_flag(L, "regrids", operation->regrids);
  set_flag(L, "measures", operation->measures);
  set_options(L, "options", signature.options);
}

void catalog_push(lua_State *L) {
  lua_newtable(L);
  lua_newtable(L);
  int operations = lua_gettop(L);
  methods_push_all(L);
  for (int i = 1; lua_rawgeti(L, -1, i) != LUA_TNIL; i++, lua_pop(L, 1)) {
    const Method *method = lua_touserdata(L, -1);
    if (method->broken[0]) continue;
    push_method(L, method);
    script_anchor(L, operations);
  }
  lua_pop(L, 2);
  lua_setfield(L, -2, "operations");
  lua_newtable(L);
  for (int i = 0; i < COUNT_OF(functions); i++) {
    lua_newtable(L);
    set_text(L, "name", functions[i].name);
    set_text(L, "help", functions[i].help);
    set_options(L, "options", functions[i].options);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "functions");
}
