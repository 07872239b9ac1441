#include "bindings/program/view/reload_loop.h"

#include "bindings/program/view/draft_plan.h"
#include "bindings/program/view/exporter.h"
#include "bindings/program/view/round.h"
#include "bindings/recipe/watcher.h"
#include "engine/base/fmath.h"
#include "engine/platform/clock.h"
#include "engine/platform/failure.h"

#include <stdlib.h>

typedef struct Attempt {
  Task task;
  Recipe recipe;
  Outcome outcome;
} Attempt;

struct ReloadLoop {
  Host *host;
  Cache *cache;
  Watcher *watcher;
  void (*wake)(void *context);
  void *context;
  Thread thread;

  Lock lock; /* Guards all below, but for what a running task owns. */
  bool closing;
  Inputs wanted;
  uint64_t revision; /* Of `wanted` and the files. */
  Change change;     /* Since the round began. */
  double save_time;
  Round round;
  Origin origin; /* Of that round. */
  Attempt full, draft;
  DraftPlan plan;
  bool draft_is_first, draft_is_beside; /* It began while the true run was under way. */
  bool shows_draft;
  Key drafted,
      drafted_on_screen; /* The land of the first draft: of this round, and of the last to show its true land. */
  Exporter exporter;
  WorldStream stream;
  ReloadNews news;
};

static void note_change(ReloadLoop *live, Change change) {
  live->revision++;
  if (change == CHANGE_SAVE) live->save_time = platform_seconds();
  if (change > live->change) live->change = change;
}

static void run_attempt(Task *task, void *job) {
  Attempt *attempt = job;
  recipe_run(&attempt->recipe, task, &attempt->outcome);
  recipe_require_terrain(&attempt->recipe, &attempt->outcome);
}

static bool start_attempt(ReloadLoop *live, Attempt *attempt, RecipeRole role, int size) {
  attempt->recipe = (Recipe){.config = &live->host->config,
                             .inputs = &live->origin.inputs,
                             .cache = live->cache,
                             .watcher = live->watcher,
                             .size = size,
                             .hold_saves = true,
                             .role = role};
  return task_start(&attempt->task, &live->host->engine, &live->host->bell, run_attempt, attempt);
}

static void start_full(ReloadLoop *live) {
  if (start_attempt(live, &live->full, RECIPE_WANTED, live->origin.inputs.size)) return;
  console_error(&live->host->console, "scarp: the system refused to start a thread");
  round_end(&live->round);
}

static void start_draft(ReloadLoop *live, bool is_first) {
  int size = live->origin.inputs.size;
  int side = is_first ? draft_plan_first_side(&live->plan, size) : draft_plan_second_side(&live->plan, size);
  live->draft_is_first = is_first;
  live->draft_is_beside = live->full.task.started;
  if (!start_attempt(live, &live->draft, RECIPE_DRAFT, side)) round_end_draft(&live->round, false);
}

static void publish(ReloadLoop *live, Attempt *attempt) {
  bool is_draft = attempt == &live->draft, has_world = attempt->recipe.has_world && !is_draft;
  if (!outcome_failed(&attempt->outcome)) {
    world_stream_follow(&live->stream, &attempt->outcome, has_world ? &live->origin.inputs : NULL);
    live->shows_draft = is_draft;
    live->drafted_on_screen = is_draft ? (Key){0} : live->drafted;
  }
  outcome_free(&live->news.outcome);
  live->news.has_world = has_world;
  live->news.outcome = attempt->outcome;
  live->news.has_outcome = true;
  live->news.origin = live->origin;
  live->news.origin.draft_side = is_draft ? attempt->recipe.size : 0;
  attempt->outcome = (Outcome){0};
  live->wake(live->context);
}

static void report(ReloadLoop *live, const Outcome *outcome) {
  Console *console = &live->host->console;
  if (outcome_failed(outcome)) {
    console_failure(console, outcome);
    return;
  }
  if (live->host->line.profile) console_profile(console, outcome);
  console_note(console, "%s: %s", file_name(live->full.recipe.path.text), outcome_summary(outcome).text);
}

static void end_round(ReloadLoop *live) {
  round_end(&live->round);
  task_stop(&live->full.task, "superseded");
  task_stop(&live->draft.task, "superseded");
  if (!live->draft.task.started) outcome_free(&live->draft.outcome);
}

/* A run that ends while a file is being saved may have read half of it, so it counts for nothing. */
static void finish_full(ReloadLoop *live) {
  Outcome *outcome = &live->full.outcome;
  if (!round_is_over(&live->round) && live->change != CHANGE_SAVE) {
    watcher_end_run(live->watcher);
    if (!outcome_failed(outcome)) {
      cache_trim(live->cache);
      const Grid *grid = &scene_first_map(outcome->scene)->grid;
      live->plan.land_side = int_max(live->full.task.largest_side, int_max(grid->cols, grid->rows));
    }
    report(live, outcome);
    publish(live, &live->full);
  }
  outcome_free(outcome);
  end_round(live);
  live->wake(live->context);
}

/* A draft may fail where the true run will not, so it is that which reports errors. A world's draft is only its base,
 * and must not replace the refined ground of the same base. */
static void finish_draft(ReloadLoop *live) {
  Outcome *outcome = &live->draft.outcome;
  bool is_worth_showing = !round_is_over(&live->round) && !outcome_failed(outcome);
  if (live->draft_is_first) {
    draft_plan_learn(&live->plan, outcome, live->draft.recipe.size, live->draft_is_beside);
    if (is_worth_showing) live->drafted = scene_first_map(outcome->scene)->key;
    if (live->draft.recipe.has_world && key_equal(live->drafted, live->drafted_on_screen)) is_worth_showing = false;
  }
  round_end_draft(&live->round, is_worth_showing);
  if (!is_worth_showing) outcome_free(outcome);
}

/* Each of the next three takes its turn, and returns the seconds until it wants another. */

static double play_round(ReloadLoop *live) {
  int size = live->origin.inputs.size;
  if (live->full.task.started) live->plan.land_side = int_max(live->plan.land_side, live->full.task.largest_side);
  for (;;) {
    Situation now = {platform_seconds(), live->change, draft_plan_first_side(&live->plan, size) > 0,
                     draft_plan_second_side(&live->plan, size) > 0};
    double wait;
    switch (round_next(&live->round, &now, &wait)) {
    case MOVE_WAIT: return wait;
    case MOVE_START_FIRST: start_draft(live, true); break;
    case MOVE_START_FULL: start_full(live); break;
    case MOVE_START_SECOND: start_draft(live, false); break;
    case MOVE_SHOW: publish(live, &live->draft); break;
    case MOVE_GIVE_UP: end_round(live); break;
    }
  }
}

static double tend_rounds(ReloadLoop *live) {
  double wait = play_round(live);
  if (!live->change || !round_is_over(&live->round) || live->full.task.started || live->draft.task.started) return wait;
  wait = watcher_unsettled(live->watcher);
  if (wait > 0) return wait;
  if (strcmp(live->origin.inputs.recipe.text, live->wanted.recipe.text) != 0) live->plan = (DraftPlan){0};
  live->origin = (Origin){live->wanted, live->revision};
  world_stream_give_way(&live->stream);
  double now = platform_seconds();
  live->round = round_begin(now, live->change, now - live->save_time, live->shows_draft);
  live->change = CHANGE_NONE;
  live->drafted = (Key){0};
  watcher_begin_run(live->watcher);
  live->wake(live->context);
  return play_round(live);
}

static double supervise(ReloadLoop *live) {
  Task *tasks[] = {&live->full.task, &live->draft.task, &live->exporter.task, &live->stream.task};
  if (live->closing) world_stream_stop(&live->stream);
  double wait = INFINITY;
  for (int i = 0; i < COUNT_OF(tasks); i++) {
    if (live->closing) {
      task_stop(tasks[i], "interrupted");
      host_give_up_on(tasks[i], terminal_quit_status());
    }
    bool is_run = tasks[i] == &live->full.task || tasks[i] == &live->draft.task;
    wait = fmin(wait, task_supervise(tasks[i], is_run ? live->host->line.timeout : 0));
  }
  return wait;
}

static bool is_running(const ReloadLoop *live) {
  return live->full.task.started || live->draft.task.started || live->exporter.task.started ||
         live->stream.task.started;
}

static double take_turn(ReloadLoop *live) {
  if (terminal_quit_status() && !live->closing) {
    live->closing = true;
    live->wake(live->context);
  }
  if (live->closing) round_end(&live->round);
  if (task_collect(&live->draft.task)) finish_draft(live);
  if (task_collect(&live->full.task)) finish_full(live);
  if (exporter_tend(&live->exporter)) {
    live->news.notice = live->exporter.notice;
    live->wake(live->context);
  }
  double wait = live->closing ? INFINITY : tend_rounds(live);
  world_stream_tend(&live->stream);
  return fmin(wait, supervise(live));
}

static void loop(void *started) {
  ReloadLoop *live = started;
  for (;;) {
    bool saved = watcher_changed(live->watcher); /* Outside the lock, as a network folder may be slow to answer. */
    lock_take(&live->lock);
    if (saved) note_change(live, CHANGE_SAVE);
    double wait = take_turn(live);
    bool over = live->closing && !is_running(live);
    lock_release(&live->lock);
    if (over) return;
    watcher_wait(live->watcher, wait);
  }
}

ReloadLoop *reload_loop_start(Host *host, Run *run, Cache *cache, void (*wake)(void *context), void *context) {
  Watcher *watcher = watcher_create(&host->bell);
  ReloadLoop *live = watcher ? malloc(sizeof *live) : NULL;
  if (live) {
    *live = (ReloadLoop){host, cache, watcher, wake, context, .wanted = host->line.inputs};
    live->exporter = (Exporter){host, cache};
    live->stream = (WorldStream){host, cache, wake, context};
    round_end(&live->round);
    note_change(live, CHANGE_SAVE);
    if (thread_start(&live->thread, THREAD_USUAL_STACK, loop, live)) return live;
  }
  run_fail(run, "cannot watch files: %s", platform_failure_text());
  watcher_destroy(watcher);
  free(live);
  return NULL;
}

void reload_loop_stop(ReloadLoop *live) {
  lock_take(&live->lock);
  live->closing = true;
  lock_release(&live->lock);
  wakeup_ring(&live->host->bell);
  thread_join(&live->thread);
  outcome_free(&live->news.outcome);
  outcome_free(&live->draft.outcome);
  exporter_free(&live->exporter);
  world_stream_free(&live->stream);
  watcher_destroy(live->watcher);
  free(live);
}

void reload_loop_rerun(ReloadLoop *live, const Inputs *inputs, bool dragging) {
  lock_take(&live->lock);
  live->wanted = *inputs;
  note_change(live, dragging ? CHANGE_DRAG : CHANGE_SAVE);
  if (!dragging) { /* What is waiting may be another recipe's. */
    outcome_free(&live->news.outcome);
    live->news.has_outcome = false;
  }
  lock_release(&live->lock);
  wakeup_ring(&live->host->bell);
}

bool reload_loop_is_current(ReloadLoop *live, const Origin *origin) {
  lock_take(&live->lock);
  bool is_current = origin->revision == live->revision;
  lock_release(&live->lock);
  return is_current;
}

void reload_loop_forget_settings(ReloadLoop *live, const Inputs *inputs) {
  lock_take(&live->lock);
  live->wanted = *inputs;
  lock_release(&live->lock);
}

bool reload_loop_export(ReloadLoop *live, const Outcome *outcome, const Inputs *inputs) {
  lock_take(&live->lock);
  bool taken = exporter_order(&live->exporter, outcome, inputs);
  lock_release(&live->lock);
  wakeup_ring(&live->host->bell);
  return taken;
}

void reload_loop_aim(ReloadLoop *live, Focus focus) { world_stream_aim(&live->stream, focus); }

void reload_loop_take_news(ReloadLoop *live, ReloadNews *news) {
  lock_take(&live->lock);
  *news = live->news;
  live->news = (ReloadNews){0};
  news->world = world_stream_take_news(&live->stream);
  Task *task = live->exporter.task.started ? &live->exporter.task : &live->full.task;
  news->running = !round_is_over(&live->round) || task->started || exporter_is_busy(&live->exporter);
  if (task->started) {
    news->step = task_step(task);
    news->progress = task_progress(task);
  }
  lock_release(&live->lock);
}
