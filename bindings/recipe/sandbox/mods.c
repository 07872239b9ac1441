#include "bindings/recipe/sandbox/mods.h"

#include "bindings/lua/registry/c_mod.h"
#include "bindings/lua/registry/methods.h"
#include "bindings/recipe/sandbox/lua_source.h"
#include "bindings/recipe/sandbox/require.h"
#include "engine/platform/failure.h"
#include "engine/platform/library.h"

#include <stdlib.h>

#define LIBRARY "scripts/lib/"
enum { MAX_MODS = 1024 };

typedef struct Mod {
  const char *name, *path;
} Mod;

/* The mods found so far. The list is scratch, and its texts are the outcome's. */
typedef struct Found {
  Mod mods[MAX_MODS];
  int count;
} Found;

static void load_library(lua_State *L) {
  script_of(L)->defining_built_ins = true;
  for (const EmbeddedFile *file = embedded_files; file->path; file++) {
    if (strncmp(file->path, LIBRARY, strlen(LIBRARY)) != 0) continue;
    require_run_once(L, path_stem(file->path).text, path_format(PATH_EMBEDDED "%s", file->path).text);
    lua_pop(L, 1);
  }
  script_of(L)->defining_built_ins = false;
}

static bool same_file(const char *a, const char *b) { return path_is_within(a, b) && path_is_within(b, a); }

static bool note_entry(Recipe *recipe, const char *folder, const char *entry, Found *found) {
  Run *run = recipe->script.run;
  Path path = path_join(folder, entry), name = path_stem(entry);
  if (!file_is_of_type(entry, ".lua") && !file_is_of_type(entry, LIBRARY_ENDING)) {
    name = path_format("%s", entry);
    path = path_join(path.text, "init.lua");
    bool is_missing = platform_file_facts(path.text).kind == ENTRY_NONE;
    if (is_missing && platform_failure() == FAILURE_NOT_A_FOLDER) return true;
    recipe->script.host.will_read(recipe, path.text);
    if (platform_file_facts(path.text).kind == ENTRY_NONE) return true;
  }
  if (!recipe->body && same_file(path.text, recipe->path.text)) return true;
  if (found->count == MAX_MODS) return run_fail(run, "there are more than %d", MAX_MODS);
  Outcome *outcome = recipe->script.outcome;
  Mod mod = {outcome_text(run, outcome, name.text), outcome_text(run, outcome, path.text)};
  found->mods[found->count++] = mod;
  return mod.name && mod.path;
}

typedef struct Scan {
  Recipe *recipe;
  const char *folder;
  Found *found;
  bool failed;
} Scan;

static bool take_name(void *scanning, const char *name) {
  Scan *scan = scanning;
  if (name[0] != '.') scan->failed = !note_entry(scan->recipe, scan->folder, name, scan->found);
  return !scan->failed;
}

static void scan_folder(lua_State *L, const char *folder, bool must_exist, Found *found) {
  Recipe *recipe = recipe_of(L);
  if (path_is_embedded(folder)) return;
  recipe->script.host.will_list(recipe, folder);
  Scan scan = {recipe, folder, found};
  bool listed = platform_list_folder(folder, take_name, &scan);
  if (!listed && must_exist) script_error(L, "--mods: cannot open '%s': %s", folder, platform_failure_text());
  if (scan.failed) script_fail(L, "mods");
}

static Path user_folder(void) {
  Path data;
  if (!platform_data_folder(data.text)) return (Path){""};
  return path_join(data.text, "scarp/mods");
}

static int by_name(const void *a, const void *b) {
  const Mod *first = a, *second = b;
  int order = strcmp(first->name, second->name);
  return order != 0 ? order : strcmp(first->path, second->path);
}

/* The user's own folders become readable, and so does a mod that is linked into one. A link among a stranger's mods
 * must not open up its target, so `mods/` beside the recipe is readable only as part of the recipe's folder. */
static void scan_own_folder(lua_State *L, const char *folder, bool must_exist, Found *found) {
  int first = found->count;
  scan_folder(L, folder, must_exist, found);
  require_add_root(L, folder);
  for (int i = first; i < found->count; i++)
    if (!path_is_within(path_folder(found->mods[i].path).text, folder))
      require_add_root(L, path_folder(found->mods[i].path).text);
}

static void find_mods(lua_State *L, Found *found) {
  const Recipe *recipe = recipe_of(L);
  Path beside = path_join(recipe->folder.text, "mods"), own = user_folder();
  found->count = 0;
  scan_folder(L, beside.text, false, found);
  if (path_is_within(beside.text, recipe->folder.text)) require_add_root(L, beside.text);
  for (int i = 0; i < recipe->config->mod_folder_count; i++)
    scan_own_folder(L, recipe->config->mod_folders[i], true, found);
  if (own.text[0]) scan_own_folder(L, own.text, false, found);
  qsort(found->mods, (size_t)found->count, sizeof(Mod), by_name);
}

static void load_c_mod(lua_State *L, const char *path) {
  Recipe *recipe = recipe_of(L);
  Run *run = recipe->script.run;
  Path name = require_display_name(recipe, path);
  if (!recipe->config->trust) script_error(L, "%s: a mod written in C loads only with --trust", name.text);
  recipe->script.host.will_read(recipe, path);
  Text code;
  Library *library = list_add(run, &recipe->libraries, sizeof *library);
  if (!library || !lua_source_read_bytes(run, path, &code)) script_fail(L, name.text);
  const char *problem = library_open_copy(code.begin, text_size(code), library);
  if (problem) script_error(L, "%s: %s", name.text, problem);
  const ScarpMod *mod = library_find(library, "scarp_mod");
  if (!mod) script_error(L, "%s: it is not a Scarp mod: it lacks SCARP_MOD(operations)", name.text);
  Key version = {0};
  key_add(&version, code.begin, text_size(code));
  c_mod_register(L, mod, version, name.text);
}

static int load_mod(lua_State *L) {
  const Mod *mod = lua_touserdata(L, 1);
  if (file_is_of_type(mod->path, LIBRARY_ENDING)) load_c_mod(L, mod->path);
  else require_run_once(L, mod->name, mod->path);
  return 0;
}

static void try_mod(lua_State *L, Mod *mod) {
  Script *script = script_of(L);
  methods_push_all(L);
  int kept = (int)lua_rawlen(L, -1);
  lua_pop(L, 1);
  lua_pushcfunction(L, load_mod);
  lua_pushlightuserdata(L, mod);
  int status = lua_pcall(L, 1, 0, 0);
  if (status == LUA_OK) return;
  if (status == LUA_ERRMEM || run_stopped(script->run) || methods_clash(L)) lua_error(L);
  const char *reason = luaL_tolstring(L, -1, NULL);
  methods_note_broken(L, kept, reason);
  script_warn(script, &(Place){0}, "mod '%s' did not load: %s", mod->name, reason);
  lua_pop(L, 2);
}

void mods_load(lua_State *L) {
  Run *run = script_of(L)->run;
  uint64_t mark = run_scratch_mark(run);
  load_library(L);
  Found *found = run_scratch(run, 1, sizeof *found);
  if (!found) script_fail(L, "mods");
  find_mods(L, found);
  for (Mod *mod = found->mods; mod < found->mods + found->count; mod++) {
    bool repeated = mod > found->mods && strcmp(mod[-1].name, mod->name) == 0;
    if (repeated && !same_file(mod[-1].path, mod->path))
      script_error(L, "two mods are named '%s': %s and %s", mod->name, mod[-1].path, mod->path);
    if (!repeated) try_mod(L, mod);
  }
  run_scratch_rewind(run, mark);
}

void mods_close(Recipe *recipe) {
  for (int i = 0; i < recipe->libraries.count; i++) library_close((Library *)recipe->libraries.items + i);
  list_free(&recipe->libraries);
}
