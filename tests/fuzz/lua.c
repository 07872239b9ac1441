/* Saving params into Lua source. Source that compiled must still compile, and must then hold the new default. */
#include "bindings/recipe/write_back/default_literals.h"
#include "tests/fuzz/fuzz.h"

#include <lauxlib.h>

enum { LINES = 6 };

static bool compiles(Text source) {
  lua_State *L = luaL_newstate();
  bool ok = luaL_loadbufferx(L, source.begin, text_size(source), "", "t") == LUA_OK;
  lua_close(L);
  return ok;
}

static void check_rewriting(Run *run, Text bytes, Param param, int line) {
  SourceEdits edits, again;
  if (!source_edits_open(run, bytes, &edits)) return;
  bool saved = default_literals_rewrite(&edits, &param, line) && source_edits_apply(&edits, &bytes);
  source_edits_close(&edits);
  if (!saved || !compiles(edits.source)) return;
  param.initial = param.value;
  param.initial_points = param.points;
  fuzz_require(source_edits_open(run, bytes, &again) && compiles(again.source));
  fuzz_require(default_literals_rewrite(&again, &param, line));
  source_edits_close(&again);
}

/* The defaults are those of the seeds. The input's size picks the new points. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  static const double before[] = {1, 2, 3, 4, 5, NAN, -6, 7, NAN};
  static const double after[] = {0, -1, NAN, 1, 2, NAN, 4, 5, 6, -6, 7, NAN, 8, 9, 1};
  static const char *const choices[] = {"a", "it's \xff"}, *const numerals[] = {NULL, NULL};
  const Param params[] = {
      {.name = "n", .type = PARAM_NUMBER, .initial = 1, .value = -2.5},
      {.name = "b", .type = PARAM_BOOLEAN, .initial = 1},
      {.name = "c", .type = PARAM_CHOICE, .value = 1, .choices = choices, .choice_numerals = numerals},
      {.name = "p", .type = PARAM_POINT, .initial_points = {before, 1, 3}, .points = {after + size % 3 * 3, 1, 3}},
      {.name = "l",
       .type = PARAM_POINTS,
       .initial_points = {before, 3, 3},
       .points = {after + size % 2 * 3, (int)(size % 5), 3}},
  };
  Engine engine;
  fuzz_start(&engine);
  Run run = {.engine = &engine};
  for (int i = 0; i < COUNT_OF(params) * LINES; i++) {
    check_rewriting(&run, text_of_bytes(bytes, size), params[i / LINES], 1 + i % LINES);
    run_scratch_rewind(&run, 0);
  }
  return fuzz_finish(&run, &engine, NULL, true);
}
