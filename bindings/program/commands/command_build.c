/* scarp build */
#include "bindings/program/commands/commands.h"
#include "bindings/recipe/save_at_size.h"
#include "engine/formats/engine_export.h"
#include "engine/formats/formats.h"
#include "engine/formats/model/format.h"

/* A picture that is only converted would be expected to keep its values. */
static void note_stretch(Host *host, const Map *map, const char *output) {
  const CommandLine *line = &host->line;
  const Format *from = format_by_extension(line->inputs.recipe.text);
  bool is_share = map->low >= 0 && map->high <= 1 && map->high - map->low < 1;
  if (from && is_share && !line->has_range && format_by_extension(output)->quantizes)
    console_note(&host->console,
                 "%s stretches the values from %.4g to %.4g over its whole depth (--range 0,1 keeps them)", output,
                 map->low, map->high);
}

static bool write_outputs(Host *host, Task *task, int size, const Map *map, const Value *options) {
  for (int i = 0; i < host->line.output_count; i++) {
    task_set_step(task, file_name(host->line.outputs[i]));
    if (!save_at_size(&task->run, size, map, host->line.outputs[i], options)) return false;
    console_note(&host->console, "wrote %s", host->line.outputs[i]);
    note_stretch(host, map, host->line.outputs[i]);
  }
  return true;
}

static bool write_set(Host *host, Task *task, int size, const Map *map, ExportOrder order) {
  task_set_step(task, target_names[order.target]);
  order.size = size;
  char *numbers = engine_export_write(&task->run, &order, map);
  if (!numbers) return false;
  console_note(&host->console, "%s", numbers);
  memory_release(numbers);
  return true;
}

static bool write_all(Host *host, Task *task, int size, const Map *map, const WorldOrder *order) {
  if (!write_outputs(host, task, size, map, order->options)) return batch_fail(host, task);
  if (order->set && !write_set(host, task, size, map, *order->set)) return batch_fail(host, task);
  return true;
}

bool command_build(Host *host, Task *task) {
  const CommandLine *line = &host->line;
  Value options[OPTIONS_MAX] = {0};
  if (line->has_range)
    options[options_find(heightmap_save_options, "range")] =
        (Value){.given = true, .count = 2, .vector = {line->range[0], line->range[1]}};
  options_resolve(&task->run, heightmap_save_options, options, NULL);
  for (int i = 0; i < line->output_count; i++)
    if (!heightmap_check_save(&task->run, line->outputs[i], options)) return batch_fail(host, task);

  Path name = path_stem(line->inputs.recipe.text);
  ExportOrder set = {(Target)line->target, line->out, name.text, line->inputs.size,
                     line->has_range ? line->range : NULL};
  WorldOrder order = {line->outputs, line->output_count, options, line->target >= 0 ? &set : NULL};
  Recipe recipe = {.inputs = &line->inputs, .size = line->inputs.size, .order = &order};
  Outcome outcome = {0};
  bool writes = line->target >= 0 || line->output_count > 0;
  bool done = batch_run_recipe(host, task, &recipe, writes, &outcome);
  bool has_map = !recipe.has_world && (!host->dealer || host->dealer->leads);
  if (done && writes && has_map)
    done = write_all(host, task, recipe_map_size(&recipe), scene_first_map(outcome.scene), &order);
  if (done && !writes && !recipe.has_saved && scene_first_map(outcome.scene) && console_is_watched(&host->console))
    console_note(&host->console, "The recipe ran, and nothing was written (use -o FILE, or --for ENGINE --out DIR).");
  outcome_free(&outcome);
  return done;
}
