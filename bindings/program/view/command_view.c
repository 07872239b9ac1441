/* scarp view: passes outcomes from the reload loop to the window, and requests the other way. */
#include "bindings/program/view/view.h"

#include <inttypes.h>

enum { MAX_HELD_SHOWN = 256 };
static const double PROGRESS_INTERVAL = 0.06;

static void wake(void *window) { window_wake(window); }

static void aim(void *live, Focus focus) { reload_loop_aim(live, focus); }

/* Lines move as a recipe is edited, so a step is known by its name and by how many of that name come before it. */
static int same_step(const Outcome *from, int index, const Outcome *to) {
  const StepRecord *old_steps = from->steps.items, *new_steps = to->steps.items;
  int before = 0;
  for (int i = 0; i < index; i++) before += strcmp(old_steps[i].name, old_steps[index].name) == 0;
  for (int i = 0; index >= 0 && i < to->steps.count; i++)
    if (strcmp(new_steps[i].name, old_steps[index].name) == 0 && before-- == 0) return i;
  return -1;
}

/* Says so when the land on screen is not what the recipe and the panel would build. */
static void label_land(View *view, const StreamNews *world) {
  const Origin *origin = &view->shown_origin;
  Phrase label = {""};
  if (origin->draft_side) {
    label = text_phrase("Draft at %d samples: the final land may differ", origin->draft_side);
  } else if (view->shown.scene && outcome_failed(&view->failed)) {
    Path file = recipe_locate(origin->inputs.recipe.text);
    label = text_phrase("Last good land: %s, seed %" PRId64, file_name(file.text), origin->inputs.seed);
  } else if (world->error.text[0]) {
    label = text_phrase("Not refined: %s", world->error.text);
  }
  window_label_land(view->window, label.text);
}

static void take_outcome(View *view, ReloadNews *news) {
  outcome_free(&view->failed);
  if (outcome_failed(&news->outcome)) {
    view->failed = news->outcome;
    view->failed_origin = news->origin;
    scene_release(view->failed.scene); /* Its maps are of no use, and may be large. */
    view->failed.scene = NULL;
  } else {
    view->selected_step = view->reframe ? -1 : same_step(&view->shown, view->selected_step, &news->outcome);
    outcome_free(&view->shown);
    view->shown = news->outcome;
    view->shown_origin = news->origin;
    window_show_scene(view->window, view->shown.scene, view->reframe, news->origin.draft_side > 0);
    window_watch_focus(view->window, news->has_world ? aim : NULL, view->live);
    view->reframe = false;
    view_reconcile_params(view);
    view_show_selection(view);
  }
  if (view->export_waits) view_export(view);
  view->has_rewritten = false;
  if (view->write_waits) view_write_params(view);
}

static Request draw_and_wait(View *view, const ReloadNews *news) {
  const Outcome *shown = &view->shown, *failed = &view->failed;
  const char *held[MAX_HELD_SHOWN];
  int held_count = int_min(shown->held_saves.count, MAX_HELD_SHOWN);
  for (int i = 0; i < held_count; i++) held[i] = ((const HeldSave *)shown->held_saves.items)[i].path;
  Phrase summary = view->shown_origin.draft_side ? text_phrase("Draft") : outcome_summary(shown);
  Path file = recipe_locate(view->inputs.recipe.text);
  const List *warnings = outcome_failed(failed) ? &failed->warnings : &shown->warnings;
  PanelModel model = {.title = file_name(file.text),
                      .seed = view->inputs.seed,
                      .params = shown->params.items,
                      .param_count = shown->params.count,
                      .steps = shown->steps.items,
                      .step_count = shown->steps.count,
                      .selected_step = view->selected_step,
                      .held_files = held,
                      .held_count = held_count,
                      .warnings = warnings->items,
                      .warning_count = warnings->count,
                      .summary = shown->scene ? summary.text : NULL,
                      .error = outcome_failed(failed) ? failed->error : NULL,
                      .error_source = failed->error_line > 0 ? failed->error_source : NULL,
                      .error_line = failed->error_line,
                      .running = news->running ? news->step.text : NULL,
                      .progress = news->progress,
                      .refines = news->world.is_refining};
  return window_wait(view->window, &model, news->running ? PROGRESS_INTERVAL : -1);
}

static void serve(View *view) {
  for (Request request = {REQUEST_NONE}; request.type != REQUEST_QUIT && !terminal_quit_status();) {
    ReloadNews news;
    reload_loop_take_news(view->live, &news);
    if (news.has_outcome) take_outcome(view, &news);
    if (news.world.scene) window_show_rings(view->window, news.world.scene);
    scene_release(news.world.scene);
    label_land(view, &news.world);
    if (news.notice.text[0]) window_notify(view->window, news.notice.text);
    request = draw_and_wait(view, &news);
    view_answer(view, &request);
  }
}

static bool open_view(View *view) {
  const CommandLine *line = &view->host->line;
  Run *run = &view->run;
  if (!recipe_check_exists(run, line->inputs.recipe.text)) return false;
  view->cache = cache_create(run->engine->memory);
  if (!view->cache) return run_fail(run, "not enough memory");
  view->window = window_open(run, line->width, line->height, line->mode, command_line_out(line));
  if (view->window) view->live = reload_loop_start(view->host, run, view->cache, wake, view->window);
  return view->live != NULL;
}

int command_view(Host *host) {
  View view = {host, {.engine = &host->engine}, .inputs = host->line.inputs, .reframe = true, .selected_step = -1};
  console_listen(&host->console, &view.run);
  bool opened = open_view(&view);
  if (opened) {
    serve(&view);
    reload_loop_stop(view.live);
  } else {
    console_error(&host->console, "scarp: %s", view.run.error);
  }
  if (view.window) window_close(view.window);
  view_free_params(&view);
  outcome_free(&view.shown);
  outcome_free(&view.failed);
  cache_destroy(view.cache);
  if (!terminal_quit_status()) return opened ? STATUS_DONE : STATUS_FAILED;
  console_error(&host->console, "scarp: interrupted");
  return terminal_quit_status();
}
