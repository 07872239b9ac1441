#include "bindings/program/view/world_stream.h"

#include "bindings/program/shared/ring_maker.h"
#include "bindings/program/view/kept_inputs.h"
#include "engine/platform/clock.h"

/* With `wait`, it sleeps until there is a new one. False once the task must stop. */
static bool take_focus(WorldStream *stream, bool wait, Focus *focus) {
  Run *run = &stream->task.run;
  lock_take(&stream->lock);
  while (!run_stopped(run) && !(stream->has_focus && (stream->has_moved || !wait)))
    condition_wait(&stream->moved, &stream->lock);
  stream->has_moved = false;
  *focus = stream->focus;
  lock_release(&stream->lock);
  return !run_stopped(run);
}

/* `scene` may be NULL. What a stopped task has made belongs to an outcome that is gone. */
static void publish(WorldStream *stream, const Scene *scene, bool is_refining) {
  lock_take(&stream->lock);
  bool is_news = !run_stopped(&stream->task.run) && (scene || is_refining != stream->news.is_refining);
  if (is_news) stream->news.is_refining = is_refining;
  if (is_news && scene) {
    scene_release(stream->news.scene);
    scene_release(stream->latest);
    stream->news.scene = scene_retain(scene);
    stream->latest = scene_retain(scene);
  }
  lock_release(&stream->lock);
  if (is_news) stream->wake(stream->context);
}

static bool show_rings(WorldStream *stream, Recipe *recipe) {
  const Scene *scene = rings_show(&stream->task.run, &stream->rings, recipe->script.outcome->scene);
  publish(stream, scene, true);
  scene_release(scene);
  return scene != NULL;
}

static bool serve(Recipe *recipe, World *world) {
  WorldStream *stream = recipe->world_job;
  Run *run = &stream->task.run;
  rings_begin(&stream->rings, world, memory_limit(run->engine->memory));
  bool rests = false, has_rested = false;
  for (Focus focus; take_focus(stream, rests, &focus);) {
    RingOrder order;
    bool trimmed = rings_trim(&stream->rings, focus);
    rests = rings_plan(&stream->rings, world, focus, &order) == 0;
    publish(stream, NULL, !rests);
    if (!rests) ring_maker_fill(recipe, world, &stream->rings, &order);
    if ((trimmed || !rests) && !show_rings(stream, recipe) && !rings_shrink(&stream->rings)) return false;
    if (rests && !has_rested)
      console_note(&stream->host->console, "%s: refined in %.1f s", file_name(recipe->path.text),
                   platform_seconds() - stream->task.start_time);
    has_rested |= rests;
    rests &= !trimmed;
  }
  return true;
}

static void run_recipe(Task *task, void *job) {
  WorldStream *stream = job;
  Recipe recipe = {&stream->host->config, &stream->inputs, stream->cache,      .size = stream->inputs.size,
                   .hold_saves = true,    .silent = true,  .use_world = serve, .world_job = stream};
  Outcome outcome = {0};
  recipe_run(&recipe, task, &outcome);
  lock_take(&stream->lock);
  bool has_failed = outcome_failed(&outcome) && !run_stopped(&task->run);
  if (has_failed) stream->news.error = text_phrase("%s", outcome.error);
  lock_release(&stream->lock);
  if (has_failed) console_failure(&stream->host->console, &outcome);
  publish(stream, NULL, false);
  stream->wake(stream->context);
  outcome_free(&outcome);
}

void world_stream_stop(WorldStream *stream) {
  stream->is_wanted = false;
  task_stop(&stream->task, "superseded");
  lock_take(&stream->lock);
  stream->news.is_refining = false;
  condition_wake_all(&stream->moved);
  lock_release(&stream->lock);
}

void world_stream_give_way(WorldStream *stream) {
  lock_take(&stream->lock);
  bool is_refining = stream->news.is_refining;
  lock_release(&stream->lock);
  if (is_refining) world_stream_stop(stream);
}

static void keep_rings(const Scene *latest, Outcome *outcome, const Engine *engine) {
  if (!latest || !key_equal(scene_first_map(latest)->key, scene_first_map(outcome->scene)->key)) return;
  const Scene *scene = scene_with_rings(&(Run){.engine = engine}, outcome->scene, latest->rings, latest->ring_count);
  if (!scene) return;
  scene_release(outcome->scene);
  outcome->scene = (Scene *)scene;
}

void world_stream_follow(WorldStream *stream, Outcome *outcome, const Inputs *inputs) {
  world_stream_stop(stream);
  stream->is_wanted = inputs != NULL;
  inputs_keep(&stream->next_inputs, inputs);
  lock_take(&stream->lock);
  if (inputs) keep_rings(stream->latest, outcome, &stream->host->engine);
  scene_release(stream->latest);
  scene_release(stream->news.scene);
  stream->latest = inputs ? scene_retain(outcome->scene) : NULL;
  stream->news = (StreamNews){0};
  stream->has_focus = false;
  lock_release(&stream->lock);
}

void world_stream_tend(WorldStream *stream) {
  task_collect(&stream->task);
  if (stream->task.started) return;
  if (!stream->is_wanted) {
    rings_free(&stream->rings);
    return;
  }
  stream->is_wanted = false;
  inputs_keep(&stream->inputs, &stream->next_inputs);
  if (!task_start(&stream->task, &stream->host->engine, &stream->host->bell, run_recipe, stream))
    console_error(&stream->host->console, "scarp: the system refused to start a thread");
}

void world_stream_free(WorldStream *stream) {
  inputs_keep(&stream->inputs, NULL);
  inputs_keep(&stream->next_inputs, NULL);
  rings_free(&stream->rings);
  scene_release(stream->latest);
  scene_release(stream->news.scene);
}

void world_stream_aim(WorldStream *stream, Focus focus) {
  lock_take(&stream->lock);
  stream->focus = focus;
  stream->has_focus = stream->has_moved = true;
  condition_wake_all(&stream->moved);
  lock_release(&stream->lock);
}

StreamNews world_stream_take_news(WorldStream *stream) {
  lock_take(&stream->lock);
  StreamNews news = stream->news;
  stream->news.scene = NULL;
  lock_release(&stream->lock);
  return news;
}
