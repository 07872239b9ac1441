#include "bindings/recipe/recipe_worlds.h"

#include "bindings/lua/state/world_value.h"
#include "engine/formats/engines/export_world.h"
#include "engine/formats/formats.h"
#include "engine/formats/io/whole_file.h"
#include "engine/formats/worlds/world_save.h"
#include "engine/formats/worlds/world_writer.h"
#include "engine/platform/clock.h"

enum { LARGEST_HASHED = 64 << 20 }; /* A larger file is known by its size and version. */

static const double NOTE_SECONDS = 20; /* Between the lines that show progress in a log. */

typedef struct WorldSave {
  World *world; /* NULL once it is written. */
  WorldOutput output;
} WorldSave;

/* A later save to the same path replaces an earlier one. */
static bool add_output(Recipe *recipe, World *world, const WorldOutput *output) {
  WorldSave *saves = recipe->world_saves.items, *slot = NULL;
  for (int i = 0; i < recipe->world_saves.count; i++)
    if (strcmp(saves[i].output.path, output->path) == 0) slot = &saves[i];
  if (!slot) slot = list_add(&recipe->task->run, &recipe->world_saves, sizeof *slot);
  if (slot) *slot = (WorldSave){world, *output};
  return slot != NULL;
}

bool recipe_worlds_add_save(Recipe *recipe, World *world, const char *path, const Value *options) {
  Run *run = &recipe->task->run;
  Outcome *outcome = recipe->script.outcome;
  const char *kept_path = outcome_text(run, outcome, path);
  Value *kept = kept_path ? outcome_alloc(run, outcome, OPTIONS_MAX, sizeof *kept) : NULL;
  if (!kept || !outcome_keep_save_options(run, outcome, options, kept)) return false;
  WorldOutput output;
  if (!world_save_plan(run, world, kept_path, kept, &output)) return false;
  return recipe->hold_saves ? outcome_hold_save(run, outcome, NULL, path, options) : add_output(recipe, world, &output);
}

static WorldSet *add_set(Recipe *recipe, World *world, const ExportOrder *order) {
  Run *run = &recipe->task->run;
  WorldSet *set = outcome_alloc(run, recipe->script.outcome, 1, sizeof *set);
  if (!set) return NULL;
  WorldOutput output;
  return export_world_plan(run, order, world, set, &output) && add_output(recipe, world, &output) ? set : NULL;
}

/* Gives the engine's set too, if one is ordered. */
static bool add_order(Recipe *recipe, World *world, const WorldSet **set) {
  const WorldOrder *order = recipe->order;
  for (int i = 0; i < order->path_count; i++)
    if (!recipe_worlds_add_save(recipe, world, order->paths[i], order->options)) return false;
  if (!order->set) return true;
  *set = add_set(recipe, world, order->set);
  return *set != NULL;
}

/* By its content, so that saving a file unchanged loses no tile. One that has changed since it was read matches
 * nothing. */
static bool add_source_to_key(Run *run, const SourceFile *source, Key *key) {
  FileFacts facts = platform_file_facts(source->path);
  if (facts.kind == ENTRY_FILE && facts.size <= LARGEST_HASHED) {
    WholeFile file;
    if (!whole_file_read(run, source->path, LARGEST_HASHED, &file))
      return run_blame(run, "cannot read %s", source->path);
    bool added = key_add_bulk(run, key, file.bytes, file.size);
    memory_release(file.bytes);
    if (!added) return false;
  } else if (facts.kind == ENTRY_FILE) {
    key_add(key, (const uint64_t[]){facts.size, facts.version}, 2 * sizeof(uint64_t));
  }
  if (platform_file_facts(source->path).version != source->version) key_add_number(key, platform_seconds());
  return true;
}

/* The steps' keys do not cover what a function given to `apply` may read, so this takes in everything that could. */
static bool find_key(Recipe *recipe, Key *key) {
  Run *run = &recipe->task->run;
  const List *sources = &recipe->script.outcome->sources;
  if (recipe->lost_source) return run_fail(run, "not enough memory");
  key_add_text(key, recipe->config->version);
  key_add_integer(key, recipe->inputs->seed);
  for (int i = 0; i < recipe->inputs->setting_count; i++) {
    key_add_text(key, recipe->inputs->settings[i].name);
    key_add_text(key, recipe->inputs->settings[i].value);
  }
  for (int i = 0; i < sources->count; i++)
    if (!add_source_to_key(run, (const SourceFile *)sources->items + i, key)) return false;
  return true;
}

typedef struct Reporter {
  Recipe *recipe;
  double next_note;
} Reporter;

static Phrase time_left(double seconds) {
  if (seconds < 0) return (Phrase){""};
  if (seconds < 90) return text_phrase(", %.0f s left", ceil(seconds));
  if (seconds < 90 * 60) return text_phrase(", %.0f min left", seconds / 60);
  return text_phrase(", %.1f h left", seconds / 3600);
}

static void note(const Recipe *recipe, const char *message) {
  recipe->config->voice.note(recipe->config->voice.context, message);
}

static void report(void *context, const WorldProgress *progress) {
  Reporter *reporter = context;
  int done = progress->kept + progress->written;
  Phrase state = text_phrase("%d of %d tiles%s", done, progress->total, time_left(progress->seconds_left).text);
  task_set_step(reporter->recipe->task, state.text);
  reporter->recipe->task->whole_progress = done < progress->total ? (float)done / (float)progress->total : -1;
  if (progress->written == 0 && progress->kept > 0)
    note(reporter->recipe,
         path_format("%s: %d of %d tiles are done already", progress->path, done, progress->total).text);
  if (platform_seconds() < reporter->next_note || done == progress->total) return;
  reporter->next_note = platform_seconds() + NOTE_SECONDS;
  note(reporter->recipe, path_format("%s: %s", progress->path, state.text).text);
}

static bool write_world(Recipe *recipe, World *world, Key key) {
  Run *run = &recipe->task->run;
  WorldSave *saves = recipe->world_saves.items;
  WorldOutput *outputs = run_scratch(run, (size_t)recipe->world_saves.count, sizeof *outputs);
  int count = 0;
  for (int i = 0; outputs && i < recipe->world_saves.count; i++) {
    if (saves[i].world != world) continue;
    outputs[count++] = saves[i].output;
    saves[i].world = NULL;
  }
  const Dealer *dealer = recipe->config->dealer;
  Reporter reporter = {recipe, platform_seconds() + NOTE_SECONDS};
  task_set_step(recipe->task, "world");
  if (!outputs || !world_write(run, world, outputs, count, &(WorldWriting){key, dealer, report, &reporter}))
    return false;
  for (int i = 0; i < count; i++) {
    int tiles = tiling_count(outputs[i].tiling);
    note(recipe, path_format(tiles > 1 ? "wrote %s in %d tiles" : "wrote %s", outputs[i].path, tiles).text);
  }
  recipe->has_saved = true;
  return true;
}

static bool write_worlds(Recipe *recipe) {
  World *shown = recipe->script.shown_world;
  Key key = {0};
  const WorldSet *set = NULL;
  if (shown && recipe->order && !add_order(recipe, shown, &set)) return false;
  if (recipe->world_saves.count > 0 && !find_key(recipe, &key)) return false;
  for (int i = 0; i < recipe->world_saves.count; i++) {
    World *world = ((WorldSave *)recipe->world_saves.items)[i].world;
    if (world && !write_world(recipe, world, key)) return false;
  }
  if (set && set->notes[0]) note(recipe, set->notes);
  return true;
}

void recipe_worlds_finish(lua_State *L) {
  Recipe *recipe = recipe_of(L);
  Script *script = &recipe->script;
  recipe->has_world = script->shown_world != NULL;
  script->step_place = (Place){""};
  script->step_name = NULL;
  world_value_enter(L);
  bool done = write_worlds(recipe);
  if (done && recipe->has_world && recipe->use_world) done = recipe->use_world(recipe, script->shown_world);
  if (!done) script_error(L, "%s", script->run->error);
}
