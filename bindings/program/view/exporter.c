#include "bindings/program/view/exporter.h"

#include "bindings/program/view/kept_inputs.h"
#include "bindings/recipe/save_at_size.h"

/* A world's tiles can only be made while its recipe runs, so that runs again, and saves for itself. */
static void run_to_save(Task *task, Exporter *exporter) {
  const Inputs *inputs = &exporter->inputs;
  Recipe recipe = {&exporter->host->config, inputs, exporter->cache, .size = inputs->size, .silent = true};
  Outcome outcome = {0};
  recipe_run(&recipe, task, &outcome);
  if (outcome_failed(&outcome)) console_failure(&exporter->host->console, &outcome);
  exporter->notice = text_phrase("%s", outcome_failed(&outcome) ? outcome.error : "Wrote the world");
  outcome_free(&outcome);
}

static void write_saves(Task *task, void *job) {
  Exporter *exporter = job;
  Console *console = &exporter->host->console;
  const HeldSave *saves = exporter->saves.held_saves.items;
  int count = exporter->saves.held_saves.count, size = exporter->saves.has_world ? 0 : exporter->inputs.size;
  console_listen(console, &task->run);
  for (int i = 0; i < count; i++) {
    if (saves[i].map) continue;
    run_to_save(task, exporter);
    return;
  }
  for (int i = 0; i < count; i++) {
    task_set_step(task, file_name(saves[i].path));
    if (!save_at_size(&task->run, size, saves[i].map, saves[i].path, saves[i].options)) {
      console_error(console, "scarp: %s", task->run.error);
      exporter->notice = text_phrase("%s", task->run.error);
      return;
    }
    console_note(console, "wrote %s", saves[i].path);
  }
  exporter->notice = count == 1 ? text_phrase("Wrote %s", saves[0].path) : text_phrase("Wrote %d files", count);
}

bool exporter_order(Exporter *exporter, const Outcome *outcome, const Inputs *inputs) {
  if (exporter_is_busy(exporter)) return false;
  Run run = {.engine = &exporter->host->engine};
  const HeldSave *saves = outcome->held_saves.items;
  for (int i = 0; i < outcome->held_saves.count; i++) {
    if (outcome_hold_save(&run, &exporter->saves, saves[i].map, saves[i].path, saves[i].options)) continue;
    outcome_free(&exporter->saves);
    return false;
  }
  exporter->saves.has_world = outcome->has_world;
  inputs_keep(&exporter->inputs, inputs);
  exporter->is_wanted = true;
  return true;
}

bool exporter_tend(Exporter *exporter) {
  bool ended = task_collect(&exporter->task);
  if (exporter->is_wanted) {
    exporter->is_wanted = false;
    exporter->notice = text_phrase("The system refused to start a thread");
    ended = !task_start(&exporter->task, &exporter->host->engine, &exporter->host->bell, write_saves, exporter);
  }
  if (ended) outcome_free(&exporter->saves);
  return ended;
}

void exporter_free(Exporter *exporter) {
  outcome_free(&exporter->saves);
  inputs_keep(&exporter->inputs, NULL);
}
