#include "bindings/lua/state/steps.h"

#include "engine/platform/clock.h"
#include "engine/step/deferral.h"

enum { RECENT_STEPS = 32 };

StepStart steps_begin(lua_State *L, const char *name) {
  Script *script = script_of(L);
  StepStart start = {name, script_place(L), platform_seconds(), script->computed};
  if (!script->inside) {
    script->step_place = start.place;
    script->step_name = name;
    if (!script->refining.world) script->host.step_began(script->host.context, name);
  }
  return start;
}

void steps_pass_warning(void *listener, const char *message) {
  Script *script = listener;
  const char *name = script->step_name;
  script_warn(script, &script->step_place, "%s%s%s", name ? name : "", name ? ": " : "", message);
  text_append(script->step_warnings, sizeof script->step_warnings, "%s\n", message);
}

/* Loops repeat the same few names, so a look at the latest steps saves a copy for each. */
static const char *shared_text(Script *script, const char *text) {
  const StepUse *uses = script->uses.items;
  for (int i = script->uses.count - 1; i >= 0 && i >= script->uses.count - RECENT_STEPS; i--) {
    if (strcmp(uses[i].name, text) == 0) return uses[i].name;
    if (strcmp(uses[i].file, text) == 0) return uses[i].file;
  }
  return outcome_text(script->run, script->outcome, text);
}

static const StepUse *add_use(Script *script, const StepStart *start) {
  StepUse use = {shared_text(script, start->name), shared_text(script, start->place.file), start->place.line};
  StepUse *slot = use.name && use.file ? list_add(script->run, &script->uses, sizeof use) : NULL;
  if (slot) *slot = use;
  return slot;
}

static bool record(Script *script, const StepStart *start, const StepUse *use, Key key) {
  StepRecord *slot = list_add(script->run, &script->outcome->steps, sizeof *slot);
  if (!slot) return false;
  *slot = (StepRecord){.name = use->name,
                       .file = file_name(use->file),
                       .line = use->line,
                       .seconds = platform_seconds() - start->time,
                       .cached = script->computed == start->computed,
                       .key = key};
  return true;
}

void steps_end(lua_State *L, const StepStart *start) {
  Script *script = script_of(L);
  const Map *map = map_value_peek(L, -1, start->name);
  map_value_offer(script, map);
  if (script->inside && !script->inside_mod) return;
  if (script->refining.world && !script->refining.is_first) return;
  const StepUse *use = add_use(script, start);
  if (!use) script_fail(L, start->name);
  ((MapValue *)lua_touserdata(L, -1))->step = script->uses.count - 1;
  if (script->inside || script->refining.world) return;
  if (!record(script, start, use, map->key)) script_fail(L, start->name);
  script->step_name = NULL;
  script->host.step_began(script->host.context, "");
}

static const Map *attempt(Run *run, StepWork *work, const void *job) {
  uint64_t mark = run_scratch_mark(run);
  run_stage(run, 0, 1);
  const Map *map = work(run, job);
  run_scratch_rewind(run, mark);
  return map;
}

/* The map is new, so nothing else holds it yet. */
static bool keep_warnings(Script *script, const Map *map) {
  size_t size = strlen(script->step_warnings) + 1;
  if (size == 1 || !script->cache) return true;
  char *copy = run_alloc(script->run, size, 1);
  if (copy) ((Map *)map)->warnings = memcpy(copy, script->step_warnings, size);
  return copy != NULL;
}

static void repeat_warnings(Run *run, const Map *map) {
  for (const char *line = map->warnings; line && *line;) {
    size_t length = strcspn(line, "\n");
    run_warn(run, "%.*s", (int)length, line);
    line += length + (line[length] == '\n');
  }
}

static void compute(lua_State *L, const char *name, StepWork *work, const void *job, MapValue *result) {
  Script *script = script_of(L);
  script->computed++;
  map_value_make_room(L);
  script->step_warnings[0] = '\0';
  const Map *map = attempt(script->run, work, job);
  if (!map && script->run->out_of_memory) {
    lua_gc(L, LUA_GCCOLLECT);
    if (!script->is_paired) script->host.drop_own_run(script->host.context);
    map = attempt(script->run, work, job);
  }
  map = map_value_fill(script, result, map);
  if (!map || !keep_warnings(script, map)) script_fail(L, name);
}

/* `deferrable` is the step, if it may give a deferred map. */
static void take(lua_State *L, const char *name, Key key, StepWork *work, const void *job, const Step *deferrable) {
  Script *script = script_of(L);
  StepStart start = steps_begin(L, name);
  MapValue *result = map_value_push(L);
  const Map *map = script->cache ? cache_find(script->cache, key) : NULL;
  if (!map && deferrable) map = deferral_take(script->run, deferrable);
  map_value_fill(script, result, map);
  if (map) repeat_warnings(script->run, map);
  else compute(L, name, work, job, result);
  steps_end(L, &start);
}

void steps_take(lua_State *L, const char *name, Key key, StepWork *work, const void *job) {
  take(L, name, key, work, job, NULL);
}

static const Map *run_step(Run *run, const void *step) { return step_run(run, step); }

/* The recipe's own steps are never deferred, as the window shows and times each. */
void steps_run(lua_State *L, const Step *step) {
  Script *script = script_of(L);
  script->is_paired = step->own != NULL;
  take(L, step->operation->name, step_key(script->run, step), run_step, step,
       script->inside || script->refining.world ? step : NULL);
  script->is_paired = false;
}

static Place place_of(const char *file, int line) {
  Place place = {.line = line};
  snprintf(place.file, sizeof place.file, "%s", file);
  return place;
}

/* Warns at the step that made the map with this key. */
static void blame(lua_State *L, Key key, const char *fault) {
  Script *script = script_of(L);
  const StepRecord *steps = script->outcome->steps.items;
  int index = 0, count = script->outcome->steps.count;
  while (index < count && !key_equal(steps[index].key, key)) index++;
  Place place = index < count ? place_of(steps[index].file, steps[index].line) : script_place(L);
  script_warn(script, &place, "'%s' %s", index < count ? steps[index].name : "an earlier step", fault);
}

#define WATER_ADVICE " (water stays at its level: shape the land first, and add water last)"

void steps_check_output(lua_State *L, const Map *map) {
  if (grid_is_tile(&map->grid))
    script_error(L, "a tile cannot be rendered or saved by itself (use the world, or world:region)");
  if (script_of(L)->inside) return;
  if (map->water_fit == WATER_HANGS) blame(L, map->spoiled_by, "leaves water hanging in the air" WATER_ADVICE);
  else if (map->water_fit != WATER_FITS) blame(L, map->spoiled_by, "buries all the water" WATER_ADVICE);
  if (map->should_wrap && !map->grid.wraps)
    blame(L, map->parted_by, "cannot keep the map wrapped: opposite edges no longer meet (keep it clear of them)");
}

/* A line in a loop may rightly drop its last result, so only its first is judged. */
static bool is_repeat(const StepUse *uses, int index) {
  const StepUse *use = &uses[index];
  for (int i = index - 1; i >= 0; i--)
    if (uses[i].line == use->line && strcmp(uses[i].name, use->name) == 0 && strcmp(uses[i].file, use->file) == 0)
      return true;
  return false;
}

void steps_warn_unused(Script *script) {
  const StepUse *uses = script->uses.items;
  for (int i = 0; i < script->uses.count; i++) {
    if (uses[i].used || is_repeat(uses, i)) continue;
    Place place = place_of(uses[i].file, uses[i].line);
    script_warn(script, &place, "the result of '%s' is never used (maps do not change: keep it, as in land = land:...)",
                uses[i].name);
  }
}
