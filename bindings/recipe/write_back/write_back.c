#include "bindings/recipe/write_back/write_back.h"

#include "bindings/recipe/sandbox/lua_source.h"
#include "bindings/recipe/write_back/default_literals.h"
#include "engine/formats/io/safe_output.h"
#include "engine/platform/failure.h"

/* A place that declares a changed param. */
typedef struct Change {
  const ParamSite *site;
  const Param *param;
  SourceFile file;
  const char *real_path;
} Change;

static bool leads_to(const char *path, const char *real_path) {
  Path real;
  return platform_real_path(path, real.text) && strcmp(real.text, real_path) == 0;
}

static const SourceFile *find_source(const Outcome *outcome, const char *real_path) {
  const SourceFile *files = outcome->sources.items;
  for (int i = 0; i < outcome->sources.count; i++)
    if (leads_to(files[i].path, real_path)) return &files[i];
  return NULL;
}

static bool check_unchanged(Run *run, const SourceFile *file) {
  if (platform_file_facts(file->path).version == file->version) return true;
  return run_fail(run, "%s has changed since it was read", file_name(file->path));
}

static bool locate(Run *run, const Outcome *outcome, Change *change, const char *recipe_path, bool trust) {
  const char *path = change->site->path, *name = change->param->name;
  if (change->site->line == 0) /* The program's own Lua declared it. */
    return run_fail(run, "%s is not a recipe, so it cannot keep '%s'", file_name(recipe_path), name);
  if (path_is_embedded(path))
    return run_fail(run, "'%s' is declared in %s, which is built in; 'scarp new NAME --from %s' makes a copy", name,
                    file_name(path), path_stem(recipe_path).text);
  Path real;
  if (!platform_real_path(path, real.text)) return run_fail(run, "%s: %s", file_name(path), platform_failure_text());
  const SourceFile *file = find_source(outcome, real.text);
  if (!file) return run_fail(run, "'%s' is not declared in a Lua file", name);
  if (!trust && !leads_to(recipe_path, real.text) && !path_is_within(path, path_folder(recipe_path).text))
    return run_fail(run, "'%s' is declared in %s, outside the recipe's folder (--trust allows it)", name, path);
  if (!check_unchanged(run, file)) return false;
  /* Replacing a file takes only the right to its folder, so its own permissions need a look. */
  if (!platform_may_write(real.text)) return run_fail(run, "%s is read-only", file_name(path));
  change->file = *file;
  change->real_path = file_path(run, "%s", real.text);
  return change->real_path != NULL;
}

static bool same_file(const Change *a, const Change *b) { return a->file.path == b->file.path; }

/* A file may have been read under two names. */
static bool is_repeat(const Change *changes, int index) {
  for (const Change *earlier = changes, *change = changes + index; earlier < change; earlier++)
    if (earlier->param == change->param && earlier->site->line == change->site->line && same_file(earlier, change))
      return true;
  return false;
}

static bool rewrite(SourceEdits *edits, const Change *change) {
  const ParamSite *site = change->site;
  return default_literals_rewrite(edits, change->param, site->line) ||
         run_blame(edits->run, "%s:%d", file_name(site->path), site->line);
}

/* Writes the file of the first change, with all the changes to it. */
static bool write_file(Batch *batch, const Change *changes, int count) {
  Run *run = batch->run;
  Text old;
  SourceEdits edits;
  if (!lua_source_read_bytes(run, changes->real_path, &old) || !source_edits_open(run, old, &edits))
    return run_blame(run, "cannot read %s", changes->real_path);
  bool ok = true;
  for (int i = 0; ok && i < count; i++)
    if (same_file(changes, &changes[i]) && !is_repeat(changes, i)) ok = rewrite(&edits, &changes[i]);
  Text text;
  ok = ok && source_edits_apply(&edits, &text) && batch_write_text(batch, changes->real_path, text);
  source_edits_close(&edits);
  return ok;
}

static bool write_files(Run *run, const Change *changes, int count) {
  Batch batch = {run, .keeps_links = true};
  bool ok = true;
  for (int i = 0; ok && i < count; i++) {
    int first = 0;
    while (!same_file(&changes[first], &changes[i])) first++;
    if (first == i) ok = write_file(&batch, changes + i, count - i);
  }
  /* An editor may have saved since. */
  for (int i = 0; ok && i < count; i++) ok = check_unchanged(run, &changes[i].file);
  return batch_finish(&batch, ok);
}

static bool write_changes(Run *run, const Outcome *outcome, const char *recipe_path, bool trust) {
  const ParamSite *sites = outcome->param_sites.items;
  Change *changes = run_scratch(run, (size_t)outcome->param_sites.count + 1, sizeof *changes);
  if (!changes) return false;
  int count = 0;
  for (int i = 0; i < outcome->param_sites.count; i++) {
    changes[count] = (Change){&sites[i], (const Param *)outcome->params.items + sites[i].param};
    if (!param_is_changed(changes[count].param)) continue;
    if (!locate(run, outcome, &changes[count], recipe_path, trust)) return false;
    count++;
  }
  return write_files(run, changes, count);
}

bool write_back_params(Run *run, const Outcome *outcome, const char *recipe_path, bool trust) {
  uint64_t mark = run_scratch_mark(run);
  bool written = write_changes(run, outcome, recipe_path, trust);
  run_scratch_rewind(run, mark);
  return written;
}
