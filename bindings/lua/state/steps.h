/* Steps: everything that makes a map. They go through the cache, and into the list that the panel shows. */
#pragma once

#include "bindings/lua/state/map_value.h"

/* Makes a sealed map with the step's key, or returns NULL with the error set. It must not call Lua. */
typedef const Map *StepWork(Run *run, const void *job);

/* Pushes the map with this key, from the cache or else from `work`. Raises "name: error". */
void steps_take(lua_State *L, const char *name, Key key, StepWork *work, const void *job);

/* The same for a resolved step of an operation. */
void steps_run(lua_State *L, const Step *step);

/* For a step that runs Lua code, and so cannot be looked up: bracket it with these two. */
typedef struct StepStart {
  const char *name;
  Place place;
  double time;
  int64_t computed;
} StepStart;

StepStart steps_begin(lua_State *L, const char *name);

/* The result is on top of the stack, and stays there. The step counts as cached if no step was computed since. */
void steps_end(lua_State *L, const StepStart *start);

/* Warns about each line that made a map which nothing used. */
void steps_warn_unused(Script *script);

/* For a map that is rendered or saved: warns about the step that left its water in the air, or parted its edges. It is
 * not done at that step, since a map such as `land / 100` may be only a means to a mask. */
void steps_check_output(lua_State *L, const Map *map);

/* The Run's `warn`, with the script as its listener. */
void steps_pass_warning(void *listener, const char *message);
