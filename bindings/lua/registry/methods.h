/* The registry: every method that a map has, whether built in, written in Lua or loaded from a C mod. */
#pragma once

#include "bindings/lua/state/script.h"
#include "engine/step/operation.h"

/* A userdata. Its first user value keeps its declaration alive, and its second is the Lua `run`, if it has one. */
struct Method {
  Operation operation; /* Only its name is set for `apply` and the like, which are no operations. */
  const char *group;   /* Its chapter in the manual. */
  lua_CFunction call;  /* Gets the Method as its first upvalue. */
  bool built_in;
  Phrase origin;               /* Where a mod defined it. */
  char broken[RUN_ERROR_SIZE]; /* Why that mod then failed to load, if it did. */
};

/* Gives the map metatable, on top of the stack, its __index, and registers the operations written in C. */
void methods_open(lua_State *L);

/* Adds built-in methods that are no operations: queries, or with `are_steps`, ones that can fail on a line of
 * their own in a chain of calls. */
void methods_add_plain(lua_State *L, const luaL_Reg *functions, bool are_steps);

/* Pushes a new Method that runs `operation` through the engine, for the caller to adjust and then add. */
Method *methods_push(lua_State *L, const Operation *operation, const char *group);

/* Pops a Method and registers it. Taking a built-in's name is a warning, and taking a mod's is an error. */
void methods_add(lua_State *L);

/* Pushes the list of all Methods in the order in which they were added. */
void methods_push_all(lua_State *L);

/* Notes that a mod did not load. Methods after the first `kept` of that list now fail with this reason, and a call
 * of an unknown method mentions it. */
void methods_note_broken(lua_State *L, int kept, const char *reason);

/* The error of a clash between two mods, or NULL. Unlike other errors in a mod, it ends the run. */
const char *methods_clash(lua_State *L);

/* Whether maps have a method of this name. */
bool methods_has(lua_State *L, const char *name);

/* Reads the arguments of the running method into a resolved step. */
const Method *methods_read_step(lua_State *L, Step *step);
