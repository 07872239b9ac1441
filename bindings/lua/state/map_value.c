#include "bindings/lua/state/map_value.h"

#include "engine/step/chain.h"
#include "engine/step/deferral.h"

static const Map **slot_of(Script *script, const MapValue *value) {
  return (const Map **)script->slots.items + value->slot;
}

static int collect(lua_State *L) {
  Script *script = script_of(L);
  MapValue *value = luaL_checkudata(L, 1, MAP_TYPE);
  if (value->slot < 0) return 0;
  map_release(*slot_of(script, value));
  *slot_of(script, value) = NULL;
  ((int *)script->free_slots.items)[script->free_slots.count++] = value->slot;
  value->slot = -1;
  return 0;
}

void map_value_open(lua_State *L) {
  luaL_newmetatable(L, MAP_TYPE);
  lua_pushcfunction(L, collect);
  lua_setfield(L, -2, "__gc");
  lua_pushliteral(L, MAP_TYPE);
  lua_setfield(L, -2, "__metatable");
}

void map_value_close(Script *script) {
  for (int i = 0; i < script->slots.count; i++) map_release(((const Map **)script->slots.items)[i]);
  list_free(&script->slots);
  list_free(&script->free_slots);
}

/* A free slot, or -1 with the error set. */
static int take_slot(Script *script) {
  List *free_slots = &script->free_slots;
  if (free_slots->count > 0) return ((int *)free_slots->items)[--free_slots->count];
  free_slots->count = script->slots.count; /* Grows it in step with the slots. */
  bool room = list_add(script->run, free_slots, sizeof(int));
  free_slots->count = 0;
  return room && list_add(script->run, &script->slots, sizeof(const Map *)) ? script->slots.count - 1 : -1;
}

MapValue *map_value_push(lua_State *L) {
  MapValue *value = lua_newuserdatauv(L, sizeof *value, 0);
  *value = (MapValue){.slot = -1, .step = -1};
  luaL_setmetatable(L, MAP_TYPE);
  value->slot = take_slot(script_of(L));
  if (value->slot < 0) script_error(L, "%s", script_of(L)->run->error);
  return value;
}

const Map *map_value_fill(Script *script, MapValue *value, const Map *map) {
  if (map) script->fresh_bytes += map_bytes(map);
  return *slot_of(script, value) = map;
}

const Map *map_value_get(Script *script, const MapValue *value) { return *slot_of(script, value); }

bool map_value_is(lua_State *L, int index) { return luaL_testudata(L, index, MAP_TYPE) != NULL; }

const Map *map_value_peek(lua_State *L, int index, const char *what) {
  Script *script = script_of(L);
  MapValue *value = luaL_testudata(L, index, MAP_TYPE);
  if (!value)
    script_error(L, "%s: expected a map, got %s (write map:%s, with a colon)", what, script_describe(L, index).text,
                 what);
  if (value->slot < 0) script_error(L, "%s: this map was already collected", what);
  if (value->step >= 0) ((StepUse *)script->uses.items)[value->step].used = true;
  return *slot_of(script, value);
}

static bool settle(Script *script, const Map *map) {
  run_stage(script->run, 0, 1);
  return chain_settle(script->run, map);
}

/* The collector may run any finalizer, so the map is asked for anew after it. */
const Map *map_value_check(lua_State *L, int index, const char *what) {
  Script *script = script_of(L);
  const Map *map = map_value_peek(L, index, what);
  if (!map_is_deferred(map)) return map;
  script->computed++;
  map_value_make_room(L);
  if (!settle(script, map_value_peek(L, index, what))) {
    if (!script->run->out_of_memory) script_fail(L, what);
    lua_gc(L, LUA_GCCOLLECT);
    if (!settle(script, map_value_peek(L, index, what))) script_fail(L, what);
  }
  map = map_value_peek(L, index, what);
  script->fresh_bytes += map_bytes(map);
  map_value_offer(script, map);
  return map;
}

void map_value_offer(Script *script, const Map *map) {
  bool may_recur = !grid_is_tile(&map->grid) || script->refining.is_first;
  if (script->cache && may_recur && !map_is_deferred(map)) cache_keep(script->cache, map);
}

const Map *map_value_check_whole(lua_State *L, int index, const char *what) {
  const Map *map = map_value_check(L, index, what);
  if (!grid_is_tile(&map->grid)) return map;
  script_error(
      L, "%s: it would give something else in each tile, so 'refine' cannot use it (ask the base, tile:base())", what);
}

/* A finalizer can bring back a value whose own finalizer is still to come. A fresh value is safe from that. */
static const Map *pin(lua_State *L, int index, const char *what) {
  index = lua_absindex(L, index);
  MapValue *fresh = map_value_push(L);
  const Map *map = map_retain(map_value_peek(L, index, what));
  *slot_of(script_of(L), fresh) = map;
  lua_replace(L, index);
  return map;
}

const Map *map_value_pin(lua_State *L, int index, const char *what) {
  map_value_check(L, index, what);
  return pin(L, index, what);
}

const Map *map_value_pin_chained(lua_State *L, int index, const char *what) {
  return deferral_is_due(map_value_peek(L, index, what)) ? map_value_pin(L, index, what) : pin(L, index, what);
}

/* To Lua a map weighs a few bytes. A full collection costs about as much as Lua's own memory is large, so running
 * one whenever that many bytes of maps were made frees big maps at once, and costs little for small ones. */
void map_value_make_room(lua_State *L) {
  Script *script = script_of(L);
  size_t lua_bytes = (size_t)int_max(lua_gc(L, LUA_GCCOUNT), 0) * 1024;
  if (script->fresh_bytes < lua_bytes + (1 << 20)) return;
  script->fresh_bytes = 0;
  lua_gc(L, LUA_GCCOLLECT);
}
