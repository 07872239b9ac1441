#include "bindings/recipe/recipe.h"

#include "bindings/lua/api.h"
#include "bindings/lua/calls/calls.h"
#include "bindings/recipe/own_run.h"
#include "bindings/recipe/recipe_hooks.h"
#include "bindings/recipe/recipe_worlds.h"
#include "bindings/recipe/sandbox/lua_heap.h"
#include "bindings/recipe/sandbox/lua_source.h"
#include "bindings/recipe/sandbox/mods.h"
#include "bindings/recipe/sandbox/preempt.h"
#include "bindings/recipe/sandbox/require.h"
#include "bindings/recipe/sandbox/sandbox.h"
#include "engine/platform/clock.h"

/* A name without an extension is taken for Lua, so that a script with a "#!" line needs none. */
static bool is_heightmap(const char *path) { return *file_extension(path) && !file_ends_with(path, ".lua"); }

/* Leaves the recipe's first result on the stack. */
static void run_file(lua_State *L, Recipe *recipe) {
  const char *path = recipe->path.text;
  if (is_heightmap(path)) {
    require_load(L, PATH_EMBEDDED "scripts/internal/heightmap.lua");
    lua_pushstring(L, file_name(path));
    lua_pushboolean(L, recipe->config->for_looking);
    lua_call(L, 2, 1);
    return;
  }
  recipe->script.host.will_read(recipe, path);
  if (!recipe_check_exists(recipe->script.run, path)) script_error(L, "%s", recipe->script.run->error);
  require_load(L, path);
  lua_call(L, 0, 1);
}

static int run_protected(lua_State *L) {
  Recipe *recipe = recipe_of(L);
  sandbox_open(L);
  api_open(L);
  mods_load(L);
  random_calls_reset(&recipe->script);
  if (recipe->body) return recipe->body(L);
  run_file(L, recipe);
  api_finish(L);
  recipe_worlds_finish(L);
  return 0;
}

/* Turns any error value into text that starts with its place. */
static int describe_error(lua_State *L) {
  if (!lua_isstring(L, 1) && !(luaL_callmeta(L, 1, "__tostring") && lua_isstring(L, -1)))
    lua_pushfstring(L, "error with %s in place of a message", script_describe(L, 1).text);
  const char *message = lua_tostring(L, -1);
  Place place = script_place(L);
  if (script_line_of(message, NULL) == 0) lua_pushfstring(L, "%s%s", script_prefix(&place).text, message);
  return 1;
}

static void fail(Recipe *recipe, const char *message) {
  char *error = recipe->script.outcome->error;
  const char *name = recipe->body ? "scarp" : file_name(recipe->path.text);
  bool placed = script_line_of(message, NULL) > 0;
  error[0] = '\0';
  text_append(error, sizeof recipe->script.outcome->error, "%s%s%s", placed ? "" : name, placed ? "" : ": ", message);
}

static void fail_for_memory(Recipe *recipe) {
  Phrase limit = text_bytes((double)memory_limit(recipe->task->run.engine->memory));
  fail(recipe, text_phrase("not enough memory: the limit is %s (see --memory)", limit.text).text);
}

static void run_state(lua_State *L) {
  lua_pushcfunction(L, describe_error);
  lua_pushcfunction(L, run_protected);
  int status = lua_pcall(L, 0, 0, -2);
  if (status == LUA_ERRMEM) fail_for_memory(recipe_of(L));
  else if (status != LUA_OK) fail(recipe_of(L), lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "unknown error");
}

static void prepare(Recipe *recipe, Task *task, Outcome *outcome) {
  recipe->task = task;
  recipe->path = recipe->body ? (Path){""} : recipe_locate(recipe->inputs->recipe.text);
  recipe->folder = path_folder(recipe->path.text);
  recipe->script = (Script){.run = &task->run,
                            .outcome = outcome,
                            .cache = recipe->cache,
                            .host = recipe_hooks(recipe),
                            .folder = recipe->folder.text,
                            .settings = recipe->inputs->settings,
                            .setting_count = recipe->inputs->setting_count};
  task->run.seed = (uint64_t)recipe->inputs->seed;
  task->run.draft_side = recipe->role == RECIPE_DRAFT ? recipe->size : 0;
}

static void run_once(Recipe *recipe, Task *task, Outcome *outcome) {
  Run *run = &task->run;
  uint64_t mark = run_scratch_mark(run);
  void (*outer_warn)(void *, const char *) = run->warn;
  void *outer_listener = run->listener;
  prepare(recipe, task, outcome);
  LuaHeap heap;
  lua_State *L = lua_heap_open(&heap, run->engine->memory);
  if (L) {
    api_attach(L, &recipe->script);
    preempt_run(L, run_state);
  } else {
    fail_for_memory(recipe);
  }
  own_run_close(recipe);
  lua_heap_close(&heap);
  api_close(&recipe->script);
  mods_close(recipe);
  list_free(&recipe->world_saves);
  run->warn = outer_warn;
  run->listener = outer_listener;
  if (run_stopped(run))
    fail(recipe, path_format("%s%s", script_prefix(&recipe->script.stop_place).text, task_stop_reason(task).text).text);
  else if (outcome_failed(outcome)) lua_source_quote_error(run, recipe->folder.text, outcome);
  run_scratch_rewind(run, mark);
}

void recipe_run(Recipe *recipe, Task *task, Outcome *outcome) {
  double start = platform_seconds();
  run_once(recipe, task, outcome);
  if (recipe->size_check.must_restart && !run_stopped(&task->run)) {
    outcome_free(outcome);
    recipe->size_check.must_restart = false;
    memcpy(recipe->said_before, recipe->said, sizeof recipe->said);
    memset(recipe->said, 0, sizeof recipe->said);
    run_once(recipe, task, outcome);
  }
  outcome->seconds = platform_seconds() - start;
}

bool recipe_require_terrain(const Recipe *recipe, Outcome *outcome) {
  if (!outcome_failed(outcome) && !scene_first_map(outcome->scene))
    text_append(outcome->error, sizeof outcome->error,
                "%s: the recipe renders nothing (call scarp.render(map), or return a map)",
                file_name(recipe->path.text));
  return !outcome_failed(outcome);
}
