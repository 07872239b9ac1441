/* The params as the user changes them in the window: their settings, undo, and writing them into the recipe. */
#include "bindings/lua/calls/param_values.h"
#include "bindings/program/view/view.h"
#include "bindings/recipe/write_back/write_back.h"

static Param *shown_param(const View *view, int index) { return (Param *)view->shown.params.items + index; }

static void remove_setting(Inputs *inputs, int index) {
  inputs->setting_count--;
  memmove(&inputs->settings[index], &inputs->settings[index + 1],
          (size_t)(inputs->setting_count - index) * sizeof(ParamOverride));
}

static void remove_settings_of(Inputs *inputs, const Param *param) {
  for (int i = inputs->setting_count - 1; i >= 0; i--)
    if (strcmp(inputs->settings[i].name, param->name) == 0) remove_setting(inputs, i);
}

static bool has_text(const Inputs *inputs, const char *text) {
  for (int i = 0; i < inputs->setting_count; i++)
    if (inputs->settings[i].value == text) return true;
  return false;
}

/* `inputs` must be those of the latest run, so that no other is left to read a text without keeping it. It may be
 * NULL for none. */
static void release_texts_but(View *view, const Inputs *inputs) {
  const char **texts = view->setting_texts.items;
  int kept = 0;
  for (int i = 0; i < view->setting_texts.count; i++)
    if (inputs && has_text(inputs, texts[i])) texts[kept++] = texts[i];
    else memory_release(texts[i]);
  view->setting_texts.count = kept;
}

/* `text` is a block of memory. The slider or the handle follows at once, and does not wait for the run. */
static bool set_value(View *view, Param *param, const char *text) {
  Inputs *inputs = &view->inputs;
  const char **slot = list_add(&view->run, &view->setting_texts, sizeof *slot);
  if (!slot) return false;
  *slot = memory_retain(text);
  if (!param_values_set(&view->run, &view->shown, param, text)) return false;
  remove_settings_of(inputs, param);
  if (param_is_changed(param)) {
    if (inputs->setting_count == MAX_SETTINGS)
      return run_fail(&view->run, "at most %d params can be set", MAX_SETTINGS);
    ParamOverride *setting = &inputs->settings[inputs->setting_count++];
    *setting = (ParamOverride){.value = text, .from_panel = true, .default_key = param_values_default_key(param)};
    text_append(setting->name, sizeof setting->name, "%s", param->name);
  }
  reload_loop_rerun(view->live, inputs, true);
  return true;
}

/* Gives `param` the value of `wanted`, in a way that can be undone. */
static bool change_value(View *view, Param *param, const Param *wanted, unsigned gesture) {
  ParamChange change = {.gesture = gesture};
  text_append(change.name, sizeof change.name, "%s", param->name);
  change.before = param_values_text(&view->run, param);
  change.after = param_values_text(&view->run, wanted);
  bool ok = change.before && change.after;
  bool differs = ok && strcmp(change.before, change.after) != 0;
  if (differs && param_values_fit(param, &(ParamOverride){.value = change.after}))
    ok = param_history_add(&view->run, &view->history, change) && set_value(view, param, change.after);
  memory_release(change.before);
  memory_release(change.after);
  return ok;
}

/* Leaves the points alone if the request does not suit them, as after a reload. The new ones are in scratch. */
static bool edit_points(Run *run, Param *param, const Request *request) {
  int removed = request->type != REQUEST_ADD_POINT, added = request->type != REQUEST_DELETE_POINT;
  int at = request->point, following = param->points.rows - at - removed;
  if (!param_has_points(param) || following < 0 || (param->type == PARAM_POINT && added != removed)) return true;
  double *numbers = run_scratch(run, (size_t)param->points.rows + 1, sizeof request->position);
  if (!numbers) return false;
  for (int i = 0; i < at + added + following; i++) {
    const double *point = param_point(param, i < at ? i : i - added + removed);
    memcpy(numbers + 3 * i, added && i == at ? request->position : point, sizeof request->position);
  }
  param->points = (Table){numbers, at + added + following, 3};
  return true;
}

static bool edit(Run *run, Param *param, const Request *request) {
  if (request->type == REQUEST_RESET_PARAM) {
    param_reset(param);
    return true;
  }
  if (request->type != REQUEST_SET_PARAM) return edit_points(run, param, request);
  if (param->type != PARAM_CHOICE || (request->value >= 0 && request->value < param->choice_count))
    param->value = request->value;
  return true;
}

void view_change_param(View *view, const Request *request) {
  if (request->index >= view->shown.params.count) return;
  uint64_t mark = run_scratch_mark(&view->run);
  Param *param = shown_param(view, request->index), wanted = *param;
  if (!edit(&view->run, &wanted, request) || !change_value(view, param, &wanted, request->gesture))
    window_notify(view->window, view->run.error);
  run_scratch_rewind(&view->run, mark);
}

/* Changes to params that the recipe has since dropped, or that no longer fit, are passed over. */
void view_undo(View *view, bool redo) {
  for (;;) {
    const ParamChange *change = redo ? param_history_redo(&view->history) : param_history_undo(&view->history);
    if (!change) break;
    Param *param = outcome_find_param(&view->shown, change->name);
    const char *text = redo ? change->after : change->before;
    if (!param || !param_values_fit(param, &(ParamOverride){.value = text})) continue;
    Phrase notice = text_phrase("%s the change to '%s'", redo ? "Redid" : "Undid", change->name);
    window_notify(view->window, set_value(view, param, text) ? notice.text : view->run.error);
    return;
  }
  window_notify(view->window, redo ? "There is nothing to redo" : "There is nothing to undo");
}

/* The values are the defaults now, and need no settings. */
static void adopt_values(View *view) {
  for (int i = 0; i < view->shown.params.count; i++) {
    Param *param = shown_param(view, i);
    remove_settings_of(&view->inputs, param);
    param->initial = param->value;
    param->initial_points = param->points;
  }
  view->has_rewritten = true;
  reload_loop_rerun(view->live, &view->inputs, false);
}

void view_write_params(View *view) {
  view->write_waits = view->has_rewritten;
  if (view->write_waits) return;
  Phrase names = {""};
  for (int i = 0; i < view->shown.params.count; i++)
    if (param_is_changed(shown_param(view, i)))
      text_append(names.text, sizeof names.text, "%s'%s'", names.text[0] ? ", " : "", shown_param(view, i)->name);
  if (!names.text[0]) {
    window_notify(view->window, "No param differs from its default");
    return;
  }
  Path recipe = recipe_locate(view->shown_origin.inputs.recipe.text);
  if (!write_back_params(&view->run, &view->shown, recipe.text, view->host->line.trust)) {
    console_error(&view->host->console, "scarp: nothing was saved: %s", view->run.error);
    window_notify(view->window, path_format("Nothing was saved: %s", view->run.error).text);
    return;
  }
  console_note(&view->host->console, "saved %s in the recipe", names.text);
  window_notify(view->window, path_format("Saved %s in the recipe", names.text).text);
  adopt_values(view);
}

/* Drops the panel's settings that had no effect on this outcome. As --set they would be errors, or have one. */
static void drop_lapsed_settings(Inputs *inputs, const Outcome *outcome) {
  for (int i = inputs->setting_count - 1; i >= 0; i--) {
    const ParamOverride *setting = &inputs->settings[i];
    if (!setting->from_panel) continue;
    const Param *param = outcome_find_param(outcome, setting->name);
    if (!param || !param_values_fit(param, setting)) remove_setting(inputs, i);
  }
}

/* A slider that has moved on since the run began, or gone back to its default, stays where the user has it. */
static void show_latest_value(View *view, Param *param) {
  param_reset(param);
  for (int i = 0; i < view->inputs.setting_count; i++) {
    const ParamOverride *setting = &view->inputs.settings[i];
    if (strcmp(setting->name, param->name) != 0 || !param_values_fit(param, setting)) continue;
    if (!param_values_set(&view->run, &view->shown, param, setting->value))
      window_notify(view->window, view->run.error);
  }
}

void view_reconcile_params(View *view) {
  bool is_current = reload_loop_is_current(view->live, &view->shown_origin);
  if (is_current) release_texts_but(view, &view->shown_origin.inputs);
  drop_lapsed_settings(&view->shown_origin.inputs, &view->shown);
  if (is_current) {
    view->inputs = view->shown_origin.inputs;
    reload_loop_forget_settings(view->live, &view->inputs);
    return;
  }
  for (int i = 0; i < view->shown.params.count; i++) show_latest_value(view, shown_param(view, i));
}

void view_free_params(View *view) {
  release_texts_but(view, NULL);
  list_free(&view->setting_texts);
  param_history_clear(&view->history);
}
