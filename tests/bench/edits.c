/* usage: bench_edits RECIPE. Edits a recipe in every way that the window can, and times the reload loop from each edit
 * until it hands over a picture of it. No window is open, as drawing without a GPU would take the cores.
 *
 * The recipe is rewritten: "1.00000000" in it must be a factor that its first step depends on.
 * Each line is tab-separated: the edit, when it came, milliseconds, and the draft's side or 0 for the true land. */
#include "bindings/lua/calls/param_values.h"
#include "bindings/program/view/reload_loop.h"
#include "engine/platform/clock.h"

#include <stdlib.h>

#define FACTOR "1.00000000"

typedef enum EditKind { EDIT_SAVE, EDIT_SEED, EDIT_PARAM } EditKind;

typedef struct Edit {
  EditKind kind;
  const Param *param;
  int variant; /* The end of the range, the choice, or the handle. */
} Edit;

typedef struct Bench {
  Host host;
  Run run;
  Wakeup news;
  ReloadLoop *live;
  Outcome first; /* Of the recipe as it is given. */
  char text[1 << 16], *factor;
  double edit_time;
  int edits; /* So far. Each gives a value of its own, which no cache holds. */
} Bench;

static void require(const Bench *bench, bool succeeded) {
  if (succeeded) return;
  fprintf(stderr, "bench_edits: %s\n", bench->run.error[0] ? bench->run.error : "cannot use the recipe");
  exit(1);
}

static void wake(void *bell) { wakeup_ring(bell); }

static void pause_for(Bench *bench, double seconds) {
  for (double end = platform_seconds() + seconds; platform_seconds() < end;)
    wakeup_wait(&bench->news, end - platform_seconds());
}

static bool has_read_last_save(const Outcome *outcome) {
  const SourceFile *sources = outcome->sources.items;
  for (int i = 0; i < outcome->sources.count; i++)
    if (platform_file_facts(sources[i].path).version != sources[i].version) return false;
  return true;
}

/* Waits for a picture of the latest edit. A world is then refined, as under a camera. */
static ReloadNews await_picture(Bench *bench, bool draft_will_do) {
  for (ReloadNews news;; wakeup_wait(&bench->news, INFINITY)) {
    reload_loop_take_news(bench->live, &news);
    scene_release(news.world.scene);
    if (news.has_world) reload_loop_aim(bench->live, (Focus){.footprint = 1});
    bool is_latest =
        news.has_outcome && reload_loop_is_current(bench->live, &news.origin) && has_read_last_save(&news.outcome);
    if (is_latest && outcome_failed(&news.outcome)) require(bench, run_fail(&bench->run, "%s", news.outcome.error));
    if (is_latest && (draft_will_do || !news.origin.draft_side)) return news;
    outcome_free(&news.outcome);
  }
}

static void save(Bench *bench, int number) {
  memcpy(bench->factor, text_phrase("1.%04d0000", number).text, strlen(FACTOR));
  FILE *file = fopen(bench->host.line.inputs.recipe.text, "w");
  bench->edit_time = platform_seconds(); /* Opening may have waited for the disk. */
  require(bench, file && fputs(bench->text, file) >= 0 && fclose(file) == 0);
}

/* A slider goes to near one end of its range, and a handle a little toward the middle of the map. */
static ParamOverride setting_of(Bench *bench, const Edit *edit) {
  Param param = *edit->param;
  double points[3 * 64],
      nudge = param.step > 0 ? param.step * (bench->edits % 4) : (param.max - param.min) * bench->edits * 1e-4;
  if (param_has_points(&param)) {
    require(bench, 3 * param.points.rows <= COUNT_OF(points));
    param.points.numbers = memcpy(points, param.points.numbers, 3 * (size_t)param.points.rows * sizeof *points);
    for (int axis = 0; axis < 2; axis++) points[3 * edit->variant + axis] *= 0.9 - 0.002 * bench->edits;
  } else if (param.type == PARAM_NUMBER) {
    param.value = edit->variant ? param.max - nudge : param.min + nudge;
  } else {
    param.value = edit->variant;
  }
  ParamOverride setting = {.value = param_values_text(&bench->run, &param)};
  require(bench, setting.value != NULL);
  text_append(setting.name, sizeof setting.name, "%s", param.name);
  return setting;
}

static void make_edit(Bench *bench, const Edit *edit) {
  Inputs inputs = bench->host.line.inputs;
  bench->edits++;
  if (edit->kind == EDIT_SEED) inputs.seed = bench->edits;
  if (edit->kind == EDIT_PARAM) inputs.settings[inputs.setting_count++] = setting_of(bench, edit);
  bench->edit_time = platform_seconds();
  if (edit->kind == EDIT_SAVE) save(bench, bench->edits);
  else reload_loop_rerun(bench->live, &inputs, true);
}

/* Back to the recipe as it was given, whose true land is in the cache. */
static void come_to_rest(Bench *bench) {
  if (strncmp(bench->factor, FACTOR, strlen(FACTOR)) != 0) save(bench, 0);
  reload_loop_rerun(bench->live, &bench->host.line.inputs, false);
  ReloadNews news = await_picture(bench, false);
  outcome_free(&news.outcome);
  pause_for(bench, 0.01);
}

static Phrase name_of(const Edit *edit) {
  const Param *param = edit->param;
  if (!param) return text_phrase(edit->kind == EDIT_SAVE ? "a save" : "a new seed");
  if (param_has_points(param)) return text_phrase("handle %d of `%s`", edit->variant + 1, param->name);
  if (param->type != PARAM_NUMBER) return text_phrase("choice %d of `%s`", edit->variant + 1, param->name);
  return text_phrase("`%s` at its %s", param->name, edit->variant ? "most" : "least");
}

static void time_edit(Bench *bench, const Edit *edit, const char *when) {
  make_edit(bench, edit);
  ReloadNews news = await_picture(bench, true);
  printf("%s\t%s\t%.1f\t%d\n", name_of(edit).text, when, 1000 * (platform_seconds() - bench->edit_time),
         news.origin.draft_side);
  outcome_free(&news.outcome);
}

static void try_edit(Bench *bench, Edit edit) {
  come_to_rest(bench);
  time_edit(bench, &edit, "at rest");
  pause_for(bench, 0.02);
  time_edit(bench, &edit, "during the true run");
  come_to_rest(bench);
  make_edit(bench, &edit);
  pause_for(bench, 0.002);
  time_edit(bench, &edit, "right after another");
}

static int variants_of(const Param *param) {
  if (param_has_points(param)) return param->points.rows;
  return param->type == PARAM_CHOICE ? param->choice_count : 2;
}

static void try_all(Bench *bench) {
  try_edit(bench, (Edit){EDIT_SAVE});
  try_edit(bench, (Edit){EDIT_SEED});
  const Param *params = bench->first.params.items;
  for (int i = 0; i < bench->first.params.count; i++)
    for (int variant = 0; variant < variants_of(&params[i]); variant++)
      try_edit(bench, (Edit){EDIT_PARAM, &params[i], variant});
  come_to_rest(bench);
  make_edit(bench, &(Edit){EDIT_SAVE});
  for (int i = 0; i < 2; i++) {
    pause_for(bench, bench->first.seconds * (i ? 0.8 : 0.35));
    time_edit(bench, &(Edit){EDIT_SAVE}, "late in the true run");
  }
}

static void read_recipe(Bench *bench) {
  FILE *file = fopen(bench->host.line.inputs.recipe.text, "r");
  require(bench, file && fread(bench->text, 1, sizeof bench->text - 1, file) > 0 && fclose(file) == 0);
  bench->factor = strstr(bench->text, FACTOR);
  require(bench, bench->factor != NULL);
}

int main(int count, char **arguments) {
  static Bench bench;
  Host *host = &bench.host;
  require(&bench, command_line_parse(&bench.run, count, arguments, &host->line));
  require(&bench, wakeup_open(&host->bell) && wakeup_open(&bench.news));
  require(&bench, engine_start(&host->engine, host->line.memory, host->line.threads, host->line.simd));
  host_configure(host);
  host->console.muted = true;
  bench.run.engine = &host->engine;
  read_recipe(&bench);
  bench.live = reload_loop_start(host, &bench.run, cache_create(host->engine.memory), wake, &bench.news);
  require(&bench, bench.live != NULL);
  bench.first = await_picture(&bench, false).outcome;
  try_all(&bench);
  reload_loop_stop(bench.live);
  return 0;
}
