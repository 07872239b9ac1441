/* Maps as Lua values: who owns them, and how the collector comes to feel their weight. */
#pragma once

#include "bindings/lua/state/script.h"

typedef struct MapValue {
  int slot; /* In the script's slots; -1 once collected. */
  int step; /* The step that made it, among the script's uses, or -1. */
} MapValue;

/* Creates the metatable, and leaves it on the stack for others to add to. */
void map_value_open(lua_State *L);

/* Releases every map that Lua still held. Call it once Lua is gone. */
void map_value_close(Script *script);

/* Pushes a value that holds no map yet, so that the owner exists before the map does. */
MapValue *map_value_push(lua_State *L);

/* Gives it a map, taking over the reference. NULL is allowed. Returns the map. */
const Map *map_value_fill(Script *script, MapValue *value, const Map *map);

/* The map of a value that is known to hold one. This does not count as a use. */
const Map *map_value_get(Script *script, const MapValue *value);

bool map_value_is(lua_State *L, int index);

/* The map at `index`, which now counts as used. It is safe only until the next Lua allocation, and may be deferred. */
const Map *map_value_peek(lua_State *L, int index, const char *what);

/* The same, settled if it was deferred. */
const Map *map_value_check(lua_State *L, int index, const char *what);

/* As map_value_check, for a question that a tile of a world cannot answer. */
const Map *map_value_check_whole(lua_State *L, int index, const char *what);

/* As map_value_check, but safe for as long as it stays at `index`, whatever finalizers do. */
const Map *map_value_pin(lua_State *L, int index, const char *what);

/* As map_value_pin, for what reads the map through a chain: it may stay deferred. */
const Map *map_value_pin_chained(lua_State *L, int index, const char *what);

/* Gives a map to the cache, if that keeps such maps. */
void map_value_offer(Script *script, const Map *map);

/* Runs the collector if the maps made since it last ran outweigh the work. Call it before making a map. */
void map_value_make_room(lua_State *L);
