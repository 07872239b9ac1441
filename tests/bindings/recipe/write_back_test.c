/* Saving params into recipes as people write them. Lua itself then reads the values back. */
#include "bindings/recipe/recipe.h"
#include "bindings/recipe/write_back/write_back.h"
#include "engine/formats/io/safe_output.h"
#include "engine/platform/system.h"
#include "tests/support/unit.h"

#include <unistd.h>

#define SET(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct Bytes {
  char text[8192];
  size_t size;
} Bytes;

static void write_bytes(const char *path, const char *bytes, size_t size) {
  FILE *file = fopen(path, "wb");
  CHECK(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

static void write_text(const char *path, const char *text) { write_bytes(path, text, strlen(text)); }

static Bytes read_bytes(const char *path) {
  Bytes bytes = {""};
  FILE *file = fopen(path, "rb");
  CHECK(file);
  bytes.size = fread(bytes.text, 1, sizeof bytes.text - 1, file);
  fclose(file);
  return bytes;
}

static void check_holds(const char *path, const char *expected) {
  Bytes bytes = read_bytes(path);
  if (strcmp(bytes.text, expected) != 0) unit_fail(__FILE__, __LINE__, "got\n%s\nand not\n%s", bytes.text, expected);
}

static void ignore_text(void *context, const char *text, size_t length) { (void)context, (void)text, (void)length; }
static void ignore_line(void *context, const char *message) { (void)context, (void)message; }

/* `settings` are names and values in turn, or NULL. The caller frees the outcome. */
static Outcome run_recipe(const Run *run, const char *path, const char *const *settings) {
  static const RecipeConfig config = {.out = ".", .voice = {NULL, ignore_text, ignore_line, ignore_line}};
  static Inputs inputs;
  inputs = (Inputs){.recipe = path_format("%s", path)};
  for (; settings && *settings; settings += 2) {
    ParamOverride *setting = &inputs.settings[inputs.setting_count++];
    text_append(setting->name, sizeof setting->name, "%s", settings[0]);
    setting->value = settings[1];
  }
  Wakeup bell;
  CHECK(wakeup_open(&bell));
  Task task = {.run = {.engine = run->engine}, .bell = &bell};
  Outcome outcome = {0};
  recipe_run(&(Recipe){&config, &inputs}, &task, &outcome);
  wakeup_close(&bell);
  if (outcome_failed(&outcome)) unit_fail(__FILE__, __LINE__, "%s in\n%s", outcome.error, read_bytes(path).text);
  return outcome;
}

/* Saves recipe.lua, and checks that its defaults are then the values that were set. */
static void save(Run *run, const char *const *settings) {
  Outcome changed = run_recipe(run, "recipe.lua", settings);
  if (!write_back_params(run, &changed, "recipe.lua", false)) unit_fail(__FILE__, __LINE__, "%s", run->error);
  Outcome saved = run_recipe(run, "recipe.lua", NULL);
  CHECK(saved.params.count == changed.params.count);
  for (int i = 0; i < saved.params.count; i++) {
    Param param = ((const Param *)saved.params.items)[i];
    const Param *wanted = (const Param *)changed.params.items + i;
    param.value = wanted->value;
    param.points = wanted->points;
    if (param_is_changed(&param))
      unit_fail(__FILE__, __LINE__, "'%s' is wrong in\n%s", param.name, read_bytes("recipe.lua").text);
  }
  outcome_free(&changed);
  outcome_free(&saved);
}

static void check_saved(Run *run, const char *before, const char *const *settings, const char *after) {
  write_text("recipe.lua", before);
  save(run, settings);
  check_holds("recipe.lua", after);
}

/* The same for the default of one param. */
static void check_default(Run *run, const char *before, const char *value, const char *after) {
  check_saved(run, path_format("scarp.param('p', %s)", before).text, SET("p", value),
              path_format("scarp.param('p', %s)", after).text);
}

static void check_refused(Run *run, const char *recipe, const char *const *settings, const char *reason) {
  write_text("recipe.lua", recipe);
  Outcome outcome = run_recipe(run, "recipe.lua", settings);
  CHECK(!write_back_params(run, &outcome, "recipe.lua", false));
  CHECK_CONTAINS(run->error, reason);
  check_holds("recipe.lua", recipe);
  outcome_free(&outcome);
}

TEST(numbers_keep_their_type_and_their_digits) {
  check_default(run, "1400, { max = 1400 }", "-20", "-20, { max = 1400 }");
  check_default(run, "- 3", "2.5", "2.5");
  check_default(run, "0x10", "17", "17");
  check_default(run, "1.5e-3", "2", "2.0");
  check_default(run, ".5", "0.30000000000000004", "0.30000000000000004");
  check_default(run, "1", "9007199254740993", "9007199254740993");
}

TEST(booleans_and_choices_are_saved) {
  check_default(run, "true", "off", "false");
  check_default(run, "257, { choices = { 257, 513.0 } }", "513.0", "513.0, { choices = { 257, 513.0 } }");
  check_default(run, "1, { choices = { 1, '2' } }", "2", "\"2\", { choices = { 1, '2' } }");
  check_default(run, "'a', { choices = { 'a', \"it's\" } }", "it's", "'it\\'s', { choices = { 'a', \"it's\" } }");
  check_default(run, "[[a]], { choices = { 'a', 'Süd' } }", "Süd", "\"Süd\", { choices = { 'a', 'Süd' } }");
  check_default(run, "'a', { choices = { 'a', '\\xff\\n1' } }", "\xff\n1",
                "'\\255\\0101', { choices = { 'a', '\\xff\\n1' } }");
}

TEST(only_the_numbers_of_a_point_that_changed_are_touched) {
  check_default(run, "{ 1e2, --[[east]] 2.50 }", "100,-3", "{ 1e2, --[[east]] -3 }");
  check_default(run, "{1,2}", "1,2,3", "{1,2,3}");
  check_default(run, "{ 1, 2, 3 }", "1,2", "{ 1, 2 }");
  check_default(run, "{ z = 2, x = 1 }", "5,2,3", "{ z = 2, x = 5, h = 3 }");
}

TEST(new_points_are_written_like_their_neighbors) {
  check_default(run, "{{0,0},{9,9}}", "{{0,0},{4,5},{9,9},{20,9}}", "{{0,0},{4,5},{9,9},{20,9}}");
  check_default(run, "{ { x = 0, z = 0 } }", "{{-5,1},{0,0}}", "{ { x = -5, z = 1 }, { x = 0, z = 0 } }");
  check_default(run, "{}", "{{1,2},{3,4}}", "{ { 1, 2 }, { 3, 4 } }");
  check_default(run, "{ { 1, 2 }, { 3, 4 }, { 5, 6 } }", "{{3,4}}", "{ { 3, 4 } }");
}

TEST(comments_stay_with_their_points) {
  const char *list =
      "{\r\n\t{ 0, 0 }, -- spring\r\n\t{ 500, 0 },\r\n\t-- Below the falls:\r\n\t{ 900, 0 } -- mouth\r\n}";
  check_default(run, list, "{{0,0},{100,50},{510,0},{900,0},{990,0}}",
                "{\r\n\t{ 0, 0 }, -- spring\r\n\t{ 100, 50 },\r\n\t{ 510, 0 },\r\n\t-- Below the falls:\r\n"
                "\t{ 900, 0 }, -- mouth\r\n\t{ 990, 0 }\r\n}");
  check_default(run, list, "{{0,0},{880,0}}",
                "{\r\n\t{ 0, 0 }, -- spring\r\n\t-- Below the falls:\r\n\t{ 880, 0 } -- mouth\r\n}");
}

TEST(what_only_looks_like_the_call_is_left_alone) {
#define LOOKALIKES(value)                                                                                              \
  "#!/usr/bin/env scarp it's\n--[==[ ]]\nscarp.param('p', 1) ]==]\nlocal s = [[\n scarp.param('p', 1)]] .. '\\z\n"     \
  "  \\'' print('p', 1, \"scarp.param('p', 1)\", scarp.param('p', " value ")) -- scarp.param('p', 1)\n"                \
  "if false then scarp.param('p', 1) end"
  check_saved(run, LOOKALIKES("1"), SET("p", "2"), LOOKALIKES("2"));
}

TEST(every_call_that_declares_the_param_is_changed) {
#define CALLS(value)                                                                                                   \
  "local knob = scarp.param\rknob([[p]], " value ")\rlocal a = scarp\r  .param(\r  'p', -- why\r  " value "\r)\r"      \
  "for _ = 1, 3 do a = scarp.param('p', " value ") + scarp.param('q', 1) + scarp.param('p', " value ") end\r"
  check_saved(run, CALLS("1"), SET("p", "2"), CALLS("2"));
}

/* Latin-1 as UTF-16 or UTF-32. */
static Bytes widened(const char *text, size_t width, bool big_endian, bool has_mark) {
  Bytes bytes = {""};
  for (const char *letter = text - has_mark; letter < text || *letter; letter++, bytes.size += width) {
    bytes.text[bytes.size + (big_endian ? width - 1 : 0)] = letter < text ? '\xff' : *letter;
    if (letter < text) bytes.text[bytes.size + (big_endian ? width - 2 : 1)] = '\xfe';
  }
  return bytes;
}

TEST(the_encoding_stays) {
#define LATIN(value) "-- H\xf6he\r\nscarp.param('p', " value ")"
  check_saved(run, LATIN("1"), SET("p", "25"), LATIN("25"));
  check_saved(run, "\xef\xbb\xbfscarp.param('p', 1) -- 🌲", SET("p", "25"), "\xef\xbb\xbfscarp.param('p', 25) -- 🌲");
  for (int form = 0; form < 8; form++) {
    size_t width = form & 1 ? 4 : 2;
    Bytes before = widened(LATIN("1"), width, form & 2, form & 4),
          after = widened(LATIN("25"), width, form & 2, form & 4);
    write_bytes("recipe.lua", before.text, before.size);
    save(run, SET("p", "25"));
    Bytes got = read_bytes("recipe.lua");
    CHECK(got.size == after.size && memcmp(got.text, after.text, got.size) == 0);
  }
}

TEST(a_default_that_is_no_literal_is_refused_and_nothing_is_saved) {
  const char *numbers[] = {"n", "1 + 0", "2 // 2", "(1)", "#'a'", "math.abs(1)"};
  for (int i = 0; i < COUNT_OF(numbers); i++)
    check_refused(run, text_phrase("local n = scarp.param('q', 1)\nscarp.param('p', %s)", numbers[i]).text,
                  SET("q", "1", "p", "2"), "recipe.lua:2: the default of 'p' is not a literal");
  check_refused(run, "scarp.param('q', 1) scarp.param('p', { { 1, 2 }, { 3, 2 * 2 } })", SET("q", "5", "p", "{}"),
                "the default of 'p' is not a literal");
  check_refused(run, "scarp.param('p', not true)", SET("p", "true"), "is not a literal");
  check_refused(run, "scarp.param('p', 'a' .. '', { choices = { 'a', 'b' } })", SET("p", "b"), "is not a literal");
  check_refused(run, "for i = 1, 2 do scarp.param('p' .. i, 1) end", SET("p2", "5"), "of 'p2' are not literals");
  check_refused(run, "load('scarp.param(\"p\", 1)')()", SET("p", "5"), "of 'p' are not literals");
  check_saved(run, "scarp.param('p', 1 + 1) scarp.param('q', 1)", SET("q", "3"),
              "scarp.param('p', 1 + 1) scarp.param('q', 3)");
}

TEST(params_of_required_files_are_saved_there_all_or_none) {
  CHECK(output_make_folder(run, "parts"));
  write_text("parts/knobs.lua", "return scarp.param('q', 1)");
  check_refused(run, "require 'parts.knobs' scarp.param('p', 1 + 1)", SET("p", "5", "q", "6"), "is not a literal");
  check_holds("parts/knobs.lua", "return scarp.param('q', 1)");
  check_saved(run, "require 'parts.knobs' scarp.param('p', 1)", SET("p", "5", "q", "6"),
              "require 'parts.knobs' scarp.param('p', 5)");
  check_holds("parts/knobs.lua", "return scarp.param('q', 6)");
}

TEST(a_file_outside_the_folder_changes_only_with_trust) {
  write_text("knobs.lua", "return scarp.param('q', 1)");
  write_text("recipe.lua", "require 'knobs'");
  CHECK(output_make_folder(run, "other"));
  Outcome outcome = run_recipe(run, "recipe.lua", SET("q", "2"));
  CHECK(!write_back_params(run, &outcome, "other/recipe.lua", false));
  CHECK_CONTAINS(run->error, "outside the recipe's folder (--trust allows it)");
  CHECK(write_back_params(run, &outcome, "other/recipe.lua", true));
  check_holds("knobs.lua", "return scarp.param('q', 2)");
  outcome_free(&outcome);
}

#ifndef _WIN32
TEST(a_hard_link_shows_the_saved_text_whether_it_grows_or_shrinks) {
  write_text("recipe.lua", "scarp.param('p', 1)");
  CHECK(link("recipe.lua", "other.lua") == 0);
  save(run, SET("p", "12345"));
  check_holds("other.lua", "scarp.param('p', 12345)");
  save(run, SET("p", "2"));
  check_holds("other.lua", "scarp.param('p', 2)");
  CHECK(platform_file_facts(text_phrase(".scarp-%ld-0.tmp", platform_process_id()).text).kind == ENTRY_NONE);
}
#endif

TEST(a_built_in_recipe_and_a_heightmap_are_refused) {
  Outcome outcome = {0};
  Param param = {.name = "p", .value = 1};
  ParamSite site = {0, PATH_EMBEDDED "scripts/recipes/alps.lua", 1};
  outcome.params = (List){.items = &param, .count = 1};
  outcome.param_sites = (List){.items = &site, .count = 1};
  CHECK(!write_back_params(run, &outcome, site.path, true));
  CHECK_CONTAINS(run->error, "'scarp new NAME --from alps' makes a copy");
  site = (ParamSite){0, "", 0};
  CHECK(!write_back_params(run, &outcome, "land.png", true));
  CHECK_CONTAINS(run->error, "land.png is not a recipe, so it cannot keep 'p'");
}

static int roll(uint64_t *state, int sides) {
  *state = *state * 6364136223846793005u + 1442695040888963407u;
  return (int)(*state >> 33) % sides;
}

/* Adds a symbol or a number, and then a gap of some kind. */
static void add_loosely(Bytes *source, uint64_t *state, const char *text) {
  static const char *const gaps[] = {"", "", " ", " ", "\n  ", "\r\n", " -- note },\n\t", "--[[ note\n]]"};
  text_append(source->text, sizeof source->text, "%s%s", text, gaps[roll(state, COUNT_OF(gaps))]);
}

static void add_random_point(Bytes *source, uint64_t *state) {
  int axes = 2 + roll(state, 2), first = roll(state, axes);
  bool has_names = roll(state, 3) == 0;
  add_loosely(source, state, "{");
  for (int i = 0; i < axes; i++) {
    if (has_names) add_loosely(source, state, text_phrase("%c =", "xzh"[(first + i) % axes]).text);
    add_loosely(source, state, text_number(roll(state, 3) - 1).text);
    if (i < axes - 1 || roll(state, 4) == 0) add_loosely(source, state, roll(state, 6) ? "," : ";");
  }
  add_loosely(source, state, "}");
}

static int count_notes(const char *text) {
  int count = 0;
  for (; (text = strstr(text, "note")); text++) count++;
  return count;
}

TEST(any_list_in_any_layout_becomes_any_other_and_keeps_its_comments) {
  for (uint64_t round = 0, state = 1; round < 100; round++) {
    Bytes source = {"scarp.param('p', "}, value = {"{"};
    add_loosely(&source, &state, "{");
    for (int left = roll(&state, 5); left > 0; left--) {
      add_random_point(&source, &state);
      if (left > 1 || roll(&state, 2)) add_loosely(&source, &state, ",");
    }
    add_loosely(&source, &state, "})");
    for (int left = roll(&state, 6); left > 0; left--) {
      int x = roll(&state, 3) - 1, z = roll(&state, 3) - 1;
      text_append(value.text, sizeof value.text, "{%d,%d%s},", x, z, roll(&state, 2) ? ",1" : "");
    }
    text_append(value.text, sizeof value.text, "}");
    write_text("recipe.lua", source.text);
    save(run, SET("p", value.text));
    CHECK(count_notes(read_bytes("recipe.lua").text) == count_notes(source.text));
  }
}
