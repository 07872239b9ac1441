/* The state behind one Lua run, and how the bindings raise errors.
 *
 * A Lua error can leave a binding at any Lua call, and the host may abandon Lua altogether (sandbox/preempt.h). So no
 * binding holds a resource across a Lua call: maps sit in the script's slots, and all else in the outcome, in
 * scratch, or in Lua's own memory. */
#pragma once

#include "bindings/lua/state/outcome.h"
#include "engine/base/path.h"
#include "engine/base/random.h"
#include "engine/step/cache.h"
#include "engine/step/operation.h"
#include "engine/world/world.h"

#include <lauxlib.h>
#include <lua.h>

#define MAP_TYPE "map" /* The name of the metatable of maps. */

/* A value for a scarp.param, from --set or from the panel. */
typedef struct ParamOverride {
  char name[64];
  const char *value; /* It outlives every run that is given it. */
  bool from_panel;   /* It then lapses silently when the recipe drops the param or changes its default, */
  Key default_key;   /* which had this key. */
} ParamOverride;

/* What the bindings leave to the host. */
typedef struct ScriptHost {
  void *context;
  void (*will_read)(void *context, const char *path);
  void (*will_list)(void *context, const char *folder); /* A folder of mods. */
  void (*step_began)(void *context, const char *name);  /* "" when it ends. */
  /* The longer side that a new or loaded map gets; 0 if this run is to be given up. */
  int (*side_for)(void *context, int asked_side);
  /* A chaotic step as the recipe takes it at its own size, which may be `step` itself. It lasts until the next call.
   * NULL, with the error set, if there is none. */
  const Step *(*own_step)(void *context, const Step *step);
  void (*drop_own_run)(void *context); /* Frees what own_step holds. It can still be called again. */
  bool (*save)(void *context, const Map *map, const char *path, const Value *options);
  void (*warn)(void *context, const char *message);
  /* As side_for, for a world. */
  int (*world_side_for)(void *context, int asked_side);
  /* The world lasts as long as the run. */
  bool (*save_world)(void *context, World *world, const char *path, const Value *options);
} ScriptHost;

/* A line of a Lua file. The name is relative to the recipe's folder where it can be. */
typedef struct Place {
  char file[200];
  int line; /* 0 when no Lua file is running. */
} Place;

/* Whether anything has used the result of a step. The texts are the outcome's. */
typedef struct StepUse {
  const char *name, *file;
  int line;
  bool used;
} StepUse;

/* The state of a call of a world's `refine`. */
typedef struct Refining {
  lua_State *thread; /* To call it on. */
  World *world;      /* NULL between calls. */
  bool is_first;     /* The steps of only the first call are cached, and checked for being used. */
  bool is_silent;    /* Every tile would warn of the same, with other numbers. */
} Refining;

typedef struct Method Method;

typedef struct Script {
  /* Set by the host. */
  Run *run;
  Outcome *outcome;
  Cache *cache; /* May be NULL. */
  ScriptHost host;
  const char *folder; /* The recipe's. */
  const ParamOverride *settings;
  int setting_count;

  /* The bindings' own, zero at first. */
  List slots;           /* Of const Map *: every map that Lua holds. */
  List free_slots;      /* Of int. It always has room for all slots, since a finalizer must not fail. */
  size_t fresh_bytes;   /* Of maps made since the last full collection. */
  List uses;            /* Of StepUse: the steps of the recipe and of its mods. */
  List open_files;      /* Of HeightmapSource: those being decoded. */
  int64_t computed;     /* Steps so far that the cache did not serve. */
  const Method *inside; /* The innermost operation written in Lua that is running. */
  bool inside_mod;      /* And it is not built in. */
  bool defining_built_ins;
  bool is_paired;   /* The step under way uses one from own_step. */
  bool resized;     /* The host gave some map another size than was asked for. */
  Random random;    /* Behind math.random. */
  Place step_place; /* Of the step under way, for the engine's warnings. */
  const char *step_name;
  char step_warnings[RUN_ERROR_SIZE]; /* What the engine has warned of since it was cleared, a line each. */
  Place stop_place;                   /* Where a stop was first noticed. */

  World *shown_world; /* The world whose base is the scene's first map, or NULL. */
  Refining refining;
} Script;

static inline Script *script_of(lua_State *L) { return *(Script **)lua_getextraspace(L); }

/* Where the running function was called from. */
Place script_place(lua_State *L);
Phrase script_prefix(const Place *place); /* "island.lua:6: ", or nothing. */

/* The line of a message that starts with "file:line:", or 0. `name_length` may be NULL. */
int script_line_of(const char *message, size_t *name_length);

/* A path as seen from the Lua file that is calling. */
Path script_path(lua_State *L, const char *path);

/* Raises "file:line: message". */
_Noreturn void script_error(lua_State *L, const char *format, ...) PRINTF_LIKE(2);

/* Raises the engine's error as "file:line: what: message". */
_Noreturn void script_fail(lua_State *L, const char *what);

/* Reports "file:line: warning: message". */
void script_warn(Script *script, const Place *place, const char *format, ...) PRINTF_LIKE(3);

/* A value as an error shows it after "got": 7.5, 'sine', a table, a map, nil. */
Phrase script_describe(lua_State *L, int index);

/* A string argument without a zero byte in it. */
const char *script_check_text(lua_State *L, int index, const char *what, const char *name);

/* Pushes the table that the Lua registry keeps under this name, making it if need be. */
static inline void script_push_table(lua_State *L, const char *name) { luaL_getsubtable(L, LUA_REGISTRYINDEX, name); }

/* Pops a value into the table at `anchors`, to keep it from the collector as long as that table lives. */
static inline void script_anchor(lua_State *L, int anchors) {
  lua_rawseti(L, anchors, (lua_Integer)lua_rawlen(L, anchors) + 1);
}

/* Zeroed memory that lives as long as the table at `anchors`. */
void *script_alloc(lua_State *L, int anchors, size_t count, size_t size);
