#include "bindings/lua/registry/methods.h"

#include "bindings/lua/options/values.h"
#include "bindings/lua/state/steps.h"
#include "engine/operations/registry.h"

/* Tables in the Lua registry. The first two map a name to a Method, or to a plain function for a query. */
static const char BUILT_IN[] = "scarp.built_in", FROM_MODS[] = "scarp.from_mods", IN_ORDER[] = "scarp.in_order";
static const char BROKEN_MOD[] = "scarp.broken_mod", CLASH[] = "scarp.clash";

/* Outside the step, so that a cached one and one written in Lua get the same. */
static void warn_of_options(lua_State *L, const Step *step) {
  Script *script = script_of(L);
  Place outer_place = script->step_place;
  const char *outer_name = script->step_name;
  if (script->inside && !script->inside_mod) return;
  script->step_place = script_place(L);
  script->step_name = step->operation->name;
  options_warn(script->run, step->signature.options, step->values);
  script->step_place = outer_place;
  script->step_name = outer_name;
}

const Method *methods_read_step(lua_State *L, Step *step) {
  const Method *method = lua_touserdata(L, lua_upvalueindex(1));
  const char *name = method->operation.name;
  if (method->broken[0]) script_error(L, "%s: its mod did not load: %s", name, method->broken);
  step_start(step, &method->operation,
             method->operation.formula ? map_value_pin_chained(L, 1, name) : map_value_pin(L, 1, name));
  values_read_arguments(L, name, step->signature.options, 2, step->input, step->values);
  warn_of_options(L, step);
  return method;
}

static void pair_with_own_size(lua_State *L, Step *step) {
  Script *script = script_of(L);
  map_value_make_room(L);
  const Step *own = script->host.own_step(script->host.context, step);
  if (run_stopped(script->run)) script_error(L, "%s: stopped", step->operation->name);
  if (own && step_pair(script->run, step, own)) return;
  Place place = script_place(L);
  script_warn(script, &place, "'%s' may give other land than at the recipe's own size, where %s%s",
              step->operation->name,
              own ? "it takes another step here" : "it does not get here: ", own ? "" : script->run->error);
}

static int call_operation(lua_State *L) {
  Step step;
  methods_read_step(L, &step);
  if (step.operation->chaotic && !script_of(L)->refining.world) pair_with_own_size(L, &step);
  steps_run(L, &step);
  return 1;
}

/* Pushes what one of the registry's tables has under a name, and says whether it has anything. */
static bool push_from(lua_State *L, const char *table, const char *name) {
  script_push_table(L, table);
  bool found = lua_getfield(L, -1, name) != LUA_TNIL;
  lua_remove(L, -2);
  if (!found) lua_pop(L, 1);
  return found;
}

bool methods_has(lua_State *L, const char *name) {
  bool found = push_from(L, FROM_MODS, name) || push_from(L, BUILT_IN, name);
  if (found) lua_pop(L, 1);
  return found;
}

static void offer_names(lua_State *L, const char *table, Suggestion *suggestion) {
  script_push_table(L, table);
  for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) suggestion_offer(suggestion, lua_tostring(L, -2));
  lua_pop(L, 1);
}

static _Noreturn void refuse_method(lua_State *L, const char *name) {
  Suggestion suggestion = {.typed = name};
  offer_names(L, FROM_MODS, &suggestion);
  offer_names(L, BUILT_IN, &suggestion);
  bool broken = lua_getfield(L, LUA_REGISTRYINDEX, BROKEN_MOD) == LUA_TSTRING;
  script_error(L, "unknown operation '%.60s'%s%s%s", name, suggestion_phrase(&suggestion).text,
               broken ? "; it may be in a mod that did not load: " : "", broken ? lua_tostring(L, -1) : "");
}

/* A mod that takes a built-in's name changes neither the other built-ins, nor what the name means within itself. */
static bool push_method(lua_State *L, const char *name) {
  const Method *inside = script_of(L)->inside;
  bool built_in_first = inside && (inside->built_in || strcmp(inside->operation.name, name) == 0);
  return push_from(L, built_in_first ? BUILT_IN : FROM_MODS, name) ||
         push_from(L, built_in_first ? FROM_MODS : BUILT_IN, name);
}

/* Lua is on the method's own line while it looks the name up, so the closure takes that line along. */
static int look_up(lua_State *L) {
  if (lua_type(L, 2) != LUA_TSTRING)
    script_error(L, "a map cannot be indexed with %s (use map:get(col, row))", script_describe(L, 2).text);
  if (!push_method(L, lua_tostring(L, 2))) refuse_method(L, lua_tostring(L, 2));
  const Method *method = lua_touserdata(L, -1);
  if (!method) return 1;
  lua_pushinteger(L, script_place(L).line);
  lua_pushcclosure(L, method->call, 2);
  return 1;
}

static int refuse_assignment(lua_State *L) {
  script_error(L, "a map cannot be changed (use map:edit or scarp.define)");
}

Method *methods_push(lua_State *L, const Operation *operation, const char *group) {
  Method *method = lua_newuserdatauv(L, sizeof *method, 2);
  *method = (Method){*operation, group, call_operation, script_of(L)->defining_built_ins};
  return method;
}

void methods_add(lua_State *L) {
  int index = lua_gettop(L);
  const Method *method = lua_touserdata(L, index);
  const char *name = method->operation.name;
  if (!method->built_in && push_from(L, FROM_MODS, name)) {
    const Method *rival = lua_touserdata(L, -1);
    lua_pushfstring(L, "%s: '%s' is already defined at %s", method->origin.text, name, rival->origin.text);
    lua_pushvalue(L, -1);
    lua_setfield(L, LUA_REGISTRYINDEX, CLASH);
    lua_error(L);
  }
  if (!method->built_in && methods_has(L, name))
    script_of(L)->host.warn(
        script_of(L)->host.context,
        lua_pushfstring(L, "%s: warning: '%s' replaces the built-in of that name", method->origin.text, name));
  script_push_table(L, method->built_in ? BUILT_IN : FROM_MODS);
  lua_pushvalue(L, index);
  lua_setfield(L, -2, name);
  methods_push_all(L);
  lua_pushvalue(L, index);
  script_anchor(L, lua_absindex(L, -2));
  lua_settop(L, index - 1);
}

void methods_add_plain(lua_State *L, const luaL_Reg *functions, bool are_steps) {
  script_push_table(L, BUILT_IN);
  if (!are_steps) luaL_setfuncs(L, functions, 0);
  for (; are_steps && functions->name; functions++) {
    methods_push(L, &(Operation){.name = functions->name}, NULL)->call = functions->func;
    lua_setfield(L, -2, functions->name);
  }
  lua_pop(L, 1);
}

void methods_push_all(lua_State *L) { script_push_table(L, IN_ORDER); }

void methods_note_broken(lua_State *L, int kept, const char *reason) {
  methods_push_all(L);
  for (int i = kept + 1; lua_rawgeti(L, -1, i) != LUA_TNIL; i++, lua_pop(L, 1)) {
    Method *method = lua_touserdata(L, -1);
    snprintf(method->broken, sizeof method->broken, "%s", reason);
  }
  lua_pop(L, 2);
  bool first = lua_getfield(L, LUA_REGISTRYINDEX, BROKEN_MOD) == LUA_TNIL;
  lua_pushfstring(L, "%s%s%s", first ? "" : lua_tostring(L, -1), first ? "" : "; ", reason);
  lua_setfield(L, LUA_REGISTRYINDEX, BROKEN_MOD);
  lua_pop(L, 1);
}

const char *methods_clash(lua_State *L) {
  lua_getfield(L, LUA_REGISTRYINDEX, CLASH);
  const char *message = lua_tostring(L, -1);
  lua_pop(L, 1);
  return message;
}

void methods_open(lua_State *L) {
  luaL_setfuncs(L, (const luaL_Reg[]){{"__index", look_up}, {"__newindex", refuse_assignment}, {NULL, NULL}}, 0);
  for (const RegistryEntry *entry = registry_entries; entry->operation; entry++) {
    methods_push(L, entry->operation, entry->group);
    methods_add(L);
  }
}
