#include "bindings/recipe/recipe_hooks.h"

#include "bindings/recipe/own_run.h"
#include "bindings/recipe/recipe_sizes.h"
#include "bindings/recipe/recipe_worlds.h"
#include "bindings/recipe/save_at_size.h"
#include "bindings/recipe/watcher.h"
#include "engine/formats/formats.h"
#include "engine/platform/failure.h"

enum { MAX_WARNINGS = 100 };

static void will_read(void *context, const char *path) {
  Recipe *recipe = context;
  if (recipe->watcher && !path_is_embedded(path)) watcher_add_file(recipe->watcher, path);
  recipe->lost_source |= !outcome_note_source(&recipe->task->run, recipe->script.outcome, path);
}

static void will_list(void *context, const char *folder) {
  Recipe *recipe = context;
  if (recipe->watcher) watcher_add_mods(recipe->watcher, folder);
}

static void step_began(void *context, const char *name) { task_set_step(((Recipe *)context)->task, name); }

static const Step *own_step(void *context, const Step *step) { return own_run_step(context, step); }
static void drop_own_run(void *context) { own_run_close(context); }
static int side_for(void *context, int asked_side) { return recipe_sizes_of_map(context, asked_side); }
static int world_side_for(void *context, int asked_side) { return recipe_sizes_of_world(context, asked_side); }

static bool check_within_out(const Recipe *recipe, const char *name, const char *path) {
  Path absolute;
  if (!platform_absolute_path(path, absolute.text) && platform_failure() != FAILURE_NAME_TOO_LONG)
    return run_fail(&recipe->task->run, "cannot write %s: %s", path, platform_failure_text());
  const char *out = recipe->config->out;
  if (recipe->config->trust || (path_is_within(path, out) && path_is_within(path_folder(path).text, out))) return true;
  return run_fail(&recipe->task->run,
                  "'%s' is outside the output folder '%s' (choose it with --out; --trust allows any path)", name, out);
}

static bool save_world(void *context, World *world, const char *name, const Value *options) {
  Recipe *recipe = context;
  Path path = path_join(recipe->config->out, name);
  return check_within_out(recipe, name, path.text) && recipe_worlds_add_save(recipe, world, path.text, options);
}

static bool save(void *context, const Map *map, const char *name, const Value *options) {
  Recipe *recipe = context;
  Run *run = &recipe->task->run;
  Path path = path_join(recipe->config->out, name);
  if (!heightmap_check_save(run, path.text, options) || !check_within_out(recipe, name, path.text)) return false;
  if (recipe->config->dealer && !recipe->config->dealer->leads) return true;
  if (recipe->role == RECIPE_OWN_SIZE || recipe->size_check.must_restart) return true;
  if (recipe->hold_saves) return outcome_hold_save(run, recipe->script.outcome, map, path.text, options);
  task_set_step(recipe->task, "save");
  if (!save_at_size(run, recipe_map_size(recipe), map, path.text, options)) return false;
  recipe->has_saved = true;
  if (recipe->silent || recipe_may_say(recipe, SAYING_NOTE))
    recipe->config->voice.note(recipe->config->voice.context, path_format("wrote %s", path.text).text);
  return true;
}

/* A warning in a loop shows once. A draft's may be of its coarse grid alone. */
static void warn(void *context, const char *message) {
  Recipe *recipe = context;
  Run *run = &recipe->task->run;
  Outcome *outcome = recipe->script.outcome;
  if (recipe->role == RECIPE_DRAFT || outcome->warnings.count == MAX_WARNINGS) return;
  for (int i = 0; i < outcome->warnings.count; i++)
    if (strcmp(((const char **)outcome->warnings.items)[i], message) == 0) return;
  if (recipe_may_say(recipe, SAYING_WARNING)) recipe->config->voice.warn(recipe->config->voice.context, message);
  const char *kept = outcome_text(run, outcome, message);
  const char **slot = kept ? list_add(run, &outcome->warnings, sizeof kept) : NULL;
  if (slot) *slot = kept;
}

ScriptHost recipe_hooks(Recipe *recipe) {
  return (ScriptHost){recipe,       will_read, will_list, step_began,     side_for,  own_step,
                      drop_own_run, save,      warn,      world_side_for, save_world};
}
