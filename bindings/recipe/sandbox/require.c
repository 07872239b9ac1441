#include "bindings/recipe/sandbox/require.h"

#include "bindings/recipe/sandbox/lua_source.h"
#include "engine/platform/failure.h"

/* Tables in the Lua registry: a list of folders, results by real path, and the names that were found as files. */
static const char ROOTS[] = "scarp.roots", RESULTS[] = "scarp.results", FILE_MODULES[] = "scarp.file_modules";

void require_add_root(lua_State *L, const char *folder) {
  script_push_table(L, ROOTS);
  lua_pushstring(L, folder);
  script_anchor(L, lua_absindex(L, -2));
  lua_pop(L, 1);
}

static bool may_read(lua_State *L, const char *path) {
  if (recipe_of(L)->config->trust || path_is_embedded(path)) return true;
  bool within = false;
  script_push_table(L, ROOTS);
  for (int i = 1; !within && i <= (int)lua_rawlen(L, -1); i++, lua_pop(L, 1)) {
    lua_rawgeti(L, -1, i);
    within = !path_is_embedded(lua_tostring(L, -1)) && path_is_within(path, lua_tostring(L, -1));
  }
  lua_pop(L, 1);
  return within;
}

static void check_may_read(lua_State *L, const char *what, const char *path) {
  if (may_read(L, path)) return;
  Path absolute;
  if (!platform_absolute_path(path, absolute.text) && platform_failure() != FAILURE_NAME_TOO_LONG)
    script_error(L, "%s: '%s': %s", what, path, platform_failure_text());
  script_error(L, "%s: '%s' is outside the recipe's and the mods' folders (--trust allows it)", what, path);
}

Path require_display_name(const Recipe *recipe, const char *path) {
  const char *folder = recipe->folder.text;
  size_t length = strlen(folder);
  if (strncmp(path, folder, length) == 0 && file_is_separator(path[length]))
    return path_format("%s", path + length + 1);
  Path current;
  if (strcmp(folder, ".") == 0 || !platform_current_folder(current.text)) return path_format("%s", path);
  return path_join(current.text, path);
}

static const char *allowed_mode(lua_State *L) { return recipe_of(L)->config->trust ? "bt" : "t"; }

/* Rewords the two errors of Lua's parser that do not name their cause. */
static void explain_error(lua_State *L) {
  const char *message = lua_tostring(L, -1);
  if (strstr(message, "attempt to load a binary chunk"))
    lua_pushliteral(L, "bytecode is not available in the sandbox (--trust allows it)");
  else if (strstr(message, "near '<\\"))
    lua_pushfstring(L, "%s (a character that is not plain ASCII, such as a curly quote or a no-break space)", message);
  else return;
  lua_remove(L, -2);
}

/* Pushes the function, or the error. */
static bool try_load(lua_State *L, const char *path) {
  Recipe *recipe = recipe_of(L);
  Run *run = recipe->script.run;
  uint64_t mark = run_scratch_mark(run);
  Text source;
  recipe->script.host.will_read(recipe, path);
  int status = LUA_ERRFILE;
  if (!recipe->lost_source && lua_source_read(run, path, &source)) {
    recipe->size_check.mentions_world |= text_holds(source, "scarp.world");
    Path name = path_format("@%s", require_display_name(recipe, path).text);
    status = luaL_loadbufferx(L, source.begin, text_size(source), name.text, allowed_mode(L));
  } else {
    lua_pushfstring(L, "cannot read '%s': %s", path, run->error);
  }
  run_scratch_rewind(run, mark);
  if (status != LUA_OK) explain_error(L);
  return status == LUA_OK;
}

void require_load(lua_State *L, const char *path) {
  if (!try_load(L, path)) lua_error(L);
}

/* An older style of module returns nothing, and stores itself in package.loaded. */
static void replace_missing_result(lua_State *L, const char *name) {
  int result = lua_gettop(L);
  script_push_table(L, LUA_LOADED_TABLE);
  if (lua_getfield(L, -1, name) == LUA_TNIL) lua_pushboolean(L, true);
  lua_replace(L, result);
  lua_settop(L, result);
}

void require_run_once(lua_State *L, const char *name, const char *path) {
  Path real;
  if (!platform_real_path(path, real.text)) real = path_format("%s", path);
  script_push_table(L, RESULTS);
  if (lua_getfield(L, -1, real.text) == LUA_TNIL) {
    lua_pop(L, 1);
    require_load(L, path);
    lua_pushstring(L, name);
    lua_pushstring(L, path);
    lua_call(L, 2, 1);
    if (lua_isnil(L, -1)) replace_missing_result(L, name);
    lua_pushvalue(L, -1);
    lua_setfield(L, -3, real.text);
  }
  lua_remove(L, -2);
}

/* A file that is missing is watched too: making it must bring a reload. */
static bool is_there(lua_State *L, const char *path) {
  if (path_is_embedded(path)) return path_embedded(path) != NULL;
  check_may_read(L, "require", path);
  recipe_of(L)->script.host.will_read(recipe_of(L), path);
  return file_exists(path);
}

static bool find_in(lua_State *L, const char *folder, const char *route, Path *found) {
  *found = path_join(folder, path_format("%s.lua", route).text);
  if (is_there(L, found->text)) return true;
  *found = path_join(folder, path_format("%s/init.lua", route).text);
  return is_there(L, found->text);
}

/* Libraries often extend package.path. Its patterns count from the recipe's folder. */
static bool find_on_package_path(lua_State *L, const char *route, Path *found) {
  script_push_table(L, LUA_LOADED_TABLE);
  if (lua_getfield(L, -1, "package") != LUA_TTABLE || lua_getfield(L, -1, "path") != LUA_TSTRING) return false;
  for (const char *list = luaL_gsub(L, lua_tostring(L, -1), "?", route); *list; list += *list == ';') {
    size_t length = strcspn(list, ";");
    *found = path_join(recipe_of(L)->folder.text, path_format("%.*s", (int)length, list).text);
    if (length > 0 && may_read(L, found->text) && is_there(L, found->text)) return true;
    list += length;
  }
  return false;
}

/* Beside the calling file, then in the recipe's and the mods' folders. */
static bool find_module(lua_State *L, const char *name, Path *found) {
  const char *route = strpbrk(name, PATH_SEPARATORS) ? name : luaL_gsub(L, name, ".", "/");
  if (find_in(L, path_folder(script_path(L, "module").text).text, route, found)) return true;
  script_push_table(L, ROOTS);
  for (int i = 1, roots = lua_gettop(L); lua_rawgeti(L, roots, i) == LUA_TSTRING; i++, lua_pop(L, 1))
    if (find_in(L, lua_tostring(L, -1), route, found)) return true;
  return find_on_package_path(L, route, found);
}

static bool table_has(lua_State *L, const char *table, const char *name) {
  script_push_table(L, table);
  bool has = lua_getfield(L, -1, name) != LUA_TNIL;
  lua_pop(L, 2);
  return has;
}

static void table_set_top(lua_State *L, const char *table, const char *name) {
  script_push_table(L, table);
  lua_pushvalue(L, -2);
  lua_setfield(L, -2, name);
  lua_pop(L, 1);
}

/* Files are told apart by path and not by name, so that two mods can each have their own "util". Whatever is not a
 * file is left to Lua's own `require`, the upvalue. */
static int require(lua_State *L) {
  const char *name = script_check_text(L, 1, "require", "name");
  bool loaded = table_has(L, LUA_LOADED_TABLE, name) && !table_has(L, FILE_MODULES, name);
  bool known = loaded || table_has(L, LUA_PRELOAD_TABLE, name);
  Path path;
  if (!known && find_module(L, name, &path)) {
    require_run_once(L, name, path.text);
    table_set_top(L, LUA_LOADED_TABLE, name);
    table_set_top(L, FILE_MODULES, name);
    return 1;
  }
  if (!known && !recipe_of(L)->config->trust)
    script_error(L,
                 "require: no module '%s' beside this file, in the recipe's folder or in a mods folder "
                 "(--trust allows other places, and C modules)",
                 name);
  lua_pushvalue(L, lua_upvalueindex(1));
  lua_pushvalue(L, 1);
  lua_call(L, 1, 1);
  return 1;
}

static Path checked_path(lua_State *L, const char *what) {
  Path path = script_path(L, script_check_text(L, 1, what, "path"));
  check_may_read(L, what, path.text);
  return path;
}

static int dofile(lua_State *L) {
  require_load(L, checked_path(L, "dofile").text);
  int below = lua_gettop(L) - 1;
  lua_call(L, 0, LUA_MULTRET);
  return lua_gettop(L) - below;
}

static int loadfile(lua_State *L) {
  bool has_environment = !lua_isnone(L, 3);
  if (!try_load(L, checked_path(L, "loadfile").text)) {
    luaL_pushfail(L);
    lua_insert(L, -2);
    return 2;
  }
  if (has_environment) lua_pushvalue(L, 3);
  if (has_environment && !lua_setupvalue(L, -2, 1)) lua_pop(L, 1);
  return 1;
}

/* Lua's own `load`, the upvalue, held to text. */
static int load_text(lua_State *L) {
  if (lua_gettop(L) < 3) lua_settop(L, 3);
  lua_pushliteral(L, "t");
  lua_replace(L, 3);
  lua_pushvalue(L, lua_upvalueindex(1));
  lua_insert(L, 1);
  lua_call(L, lua_gettop(L) - 1, LUA_MULTRET);
  if (lua_gettop(L) == 2 && lua_type(L, 2) == LUA_TSTRING) explain_error(L);
  return lua_gettop(L);
}

static void wrap_global(lua_State *L, const char *name, lua_CFunction wrapper) {
  lua_getglobal(L, name);
  lua_pushcclosure(L, wrapper, 1);
  lua_setglobal(L, name);
}

void require_open(lua_State *L) {
  wrap_global(L, "require", require);
  if (!recipe_of(L)->config->trust) wrap_global(L, "load", load_text);
  lua_register(L, "dofile", dofile);
  lua_register(L, "loadfile", loadfile);
  require_add_root(L, recipe_of(L)->folder.text);
}
