/* scarp.load, scarp.load_points, scarp.load_lines and map:save. */
#include "bindings/lua/calls/calls.h"
#include "bindings/lua/options/values.h"
#include "bindings/lua/registry/methods.h"
#include "bindings/lua/state/steps.h"
#include "engine/algorithms/sampling/resampler.h"
#include "engine/formats/load_points.h"

enum { MOST_FILES = 4096 }; /* Of a mosaic. */

static HeightmapSource embedded_source(lua_State *L, const char *what, const char *path, const char *sidecar_path) {
  const EmbeddedFile *file = path_embedded(path), *sidecar = path_embedded(sidecar_path);
  if (!file) script_error(L, "%s: no file '%s' is built in", what, path);
  return (HeightmapSource){.path = path,
                           .bytes = (const uint8_t *)file->bytes,
                           .size = embedded_size(file),
                           .sidecar = sidecar ? (const uint8_t *)sidecar->bytes : NULL,
                           .sidecar_size = sidecar ? embedded_size(sidecar) : 0};
}

static void watch_beside(Script *script, const char *path) {
  Path beside;
  for (BesideKind kind = 0; kind < BESIDE_KINDS; kind++)
    for (int i = 0; beside_path(path, kind, i, &beside); i++) script->host.will_read(script->host.context, beside.text);
}

/* Reads a file that is on disk or built in, with `options` as for heightmap_read. The script owns it until close_files.
 */
static HeightmapSource open_file(lua_State *L, const char *what, const char *path, const Value *options) {
  Script *script = script_of(L);
  Path sidecar_path = path_format("%s.json", path);
  if (path_is_embedded(path)) return embedded_source(L, what, path, sidecar_path.text);
  script->host.will_read(script->host.context, path);
  if (options) script->host.will_read(script->host.context, sidecar_path.text);
  if (options) watch_beside(script, path);
  HeightmapSource *source = list_add(script->run, &script->open_files, sizeof *source);
  if (source && heightmap_read(script->run, path, options, source)) return *source;
  if (source) script->open_files.count--;
  script_fail(L, what);
}

static void close_files(Script *script, int kept) {
  HeightmapSource *sources = script->open_files.items;
  while (script->open_files.count > kept) heightmap_source_free(&sources[--script->open_files.count]);
}

void map_files_close(Script *script) {
  close_files(script, 0);
  list_free(&script->open_files);
}

typedef struct LoadJob {
  HeightmapSource *sources;
  int count;
  Value options[OPTIONS_MAX];
  Key key;
} LoadJob;

static const Map *decode(Run *run, const void *load) {
  const LoadJob *job = load;
  return map_with_key(heightmap_decode(run, job->sources, job->count, job->options, NULL), job->key);
}

typedef struct ResizeJob {
  const Map *map;
  Grid grid;
  Key key;
} ResizeJob;

static const Map *resize(Run *run, const void *resizing) {
  const ResizeJob *job = resizing;
  return map_with_key(map_resample(run, job->map, &job->grid), job->key);
}

/* A second step brings the loaded map to --size, so that runs at different sizes share the first. */
static void apply_size(lua_State *L) {
  Script *script = script_of(L);
  const Map *map = map_value_get(script, lua_touserdata(L, -1));
  ResizeJob job = {map, map_new_sized_grid(L, map->grid), map->key};
  if (grid_same_size(&job.grid, &map->grid)) return;
  map_value_check(L, -1, "load");
  grid_add_to_key(&job.grid, &job.key);
  steps_take(L, "load (--size)", job.key, resize, &job);
}

/* For scarp.load{ "a.tif", "b.tif", name = value }: makes the named part of the list a second argument. */
static void move_out_options(lua_State *L) {
  bool has_named = false;
  lua_newtable(L);
  for (lua_pushnil(L); lua_next(L, 1); lua_pop(L, 1)) {
    if (lua_isinteger(L, -2) && lua_tointeger(L, -2) >= 1 && (lua_Unsigned)lua_tointeger(L, -2) <= lua_rawlen(L, 1))
      continue;
    lua_pushvalue(L, -2);
    lua_pushvalue(L, -2);
    lua_rawset(L, -5);
    has_named = true;
  }
  if (!has_named) lua_pop(L, 1);
  else if (lua_gettop(L) > 2) script_error(L, "load: give the options either among the paths or after them");
}

/* Replaces the first argument, a path or a list of them, by a list of whole paths. Returns their number. */
static int resolve_paths(lua_State *L) {
  bool is_list = lua_istable(L, 1);
  lua_Unsigned count = is_list ? lua_rawlen(L, 1) : 1;
  if (count < 1 || count > MOST_FILES) script_error(L, "load: takes a path, or a list of 1 to %d paths", MOST_FILES);
  if (is_list) move_out_options(L);
  else script_check_text(L, 1, "load", "path");
  lua_newtable(L);
  for (int i = 1; i <= (int)count; i++) {
    if (is_list) lua_rawgeti(L, 1, i);
    else lua_pushvalue(L, 1);
    lua_pushstring(L, script_path(L, script_check_text(L, lua_gettop(L), "load", "path")).text);
    lua_rawseti(L, -3, i);
    lua_pop(L, 1);
  }
  lua_replace(L, 1);
  return (int)count;
}

static int load(lua_State *L) {
  Script *script = script_of(L);
  LoadJob job = {.count = resolve_paths(L)};
  values_read_arguments(L, "load", heightmap_load_options, 2, NULL, job.options);
  int kept = script->open_files.count;
  job.sources = lua_newuserdatauv(L, (size_t)job.count * sizeof *job.sources, 0);
  options_add_to_key(heightmap_load_options, job.options, &job.key);
  for (int i = 0; i < job.count; i++) {
    lua_rawgeti(L, 1, i + 1);
    job.sources[i] = open_file(L, "load", lua_tostring(L, -1), job.options);
    lua_pop(L, 1);
    if (!heightmap_add_to_key(script->run, &job.sources[i], &job.key)) script_fail(L, "load");
  }
  steps_take(L, "load", job.key, decode, &job);
  close_files(script, kept);
  apply_size(L);
  return 1;
}

/* Reads the path and the options of a call, and opens that file. */
static HeightmapSource open_argument(lua_State *L, const char *what, const Option *declared, Value *options) {
  const char *path = lua_pushstring(L, script_path(L, script_check_text(L, 1, what, "path")).text);
  lua_replace(L, 1);
  values_read_arguments(L, what, declared, 2, NULL, options);
  script_of(L)->step_place = script_place(L);
  return open_file(L, what, path, NULL);
}

static int load_points(lua_State *L) {
  Value options[OPTIONS_MAX] = {0};
  HeightmapSource source = open_argument(L, "load_points", load_points_options, options);
  Table points;
  if (!load_points_decode(script_of(L)->run, &source, options, &points)) script_fail(L, "load_points");
  values_push_points(L, &points);
  return 1;
}

static int load_lines(lua_State *L) {
  Value options[OPTIONS_MAX] = {0};
  HeightmapSource source = open_argument(L, "load_lines", load_lines_options, options);
  LoadedLines loaded;
  if (!load_lines_decode(script_of(L)->run, &source, options, &loaded)) script_fail(L, "load_lines");
  loaded_lines_push(L, &loaded);
  return 1;
}

static int save(lua_State *L) {
  Script *script = script_of(L);
  const Map *map = map_value_pin(L, 1, "save");
  const char *path = script_check_text(L, 2, "save", "path");
  if (script->refining.world) script_error(L, "save: it cannot be called from 'refine' (use world:save)");
  Value options[OPTIONS_MAX] = {0};
  values_read_arguments(L, "save", heightmap_save_options, 3, map, options);
  map_value_make_room(L);
  steps_check_output(L, map);
  script->step_place = script_place(L);
  if (!script->host.save(script->host.context, map, path, options)) script_fail(L, "save");
  lua_settop(L, 1);
  return 1;
}

/* Calls its upvalue, and frees the files and the scratch that it leaves, also after an error, which a recipe may catch.
 */
static int call_and_clean_up(lua_State *L) {
  Script *script = script_of(L);
  int kept = script->open_files.count;
  uint64_t mark = run_scratch_mark(script->run);
  lua_pushvalue(L, lua_upvalueindex(1));
  lua_insert(L, 1);
  int status = lua_pcall(L, lua_gettop(L) - 1, 1, 0);
  close_files(script, kept);
  run_scratch_rewind(script->run, mark);
  return status == LUA_OK ? 1 : lua_error(L);
}

static void add_reader(lua_State *L, const char *name, lua_CFunction reader) {
  lua_pushcfunction(L, reader);
  lua_pushcclosure(L, call_and_clean_up, 1);
  lua_setfield(L, -2, name);
}

void map_files_open(lua_State *L) {
  add_reader(L, "load", load);
  add_reader(L, "load_points", load_points);
  add_reader(L, "load_lines", load_lines);
  methods_add_plain(L, (const luaL_Reg[]){{"save", save}, {NULL, NULL}}, true);
}
