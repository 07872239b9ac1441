/* Whole runs in one process: the step cache across edits, and running out of memory at every point. */
#include "bindings/recipe/recipe.h"
#include "engine/map/map_query.h"
#include "tests/support/unit.h"

static void write_file(const char *path, const void *bytes, size_t size) {
  FILE *file = fopen(path, "wb");
  CHECK(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

static void write_heights(float height) {
  float heights[9 * 9] = {[40] = height};
  write_file("input.r32", heights, sizeof heights);
}

static void ignore_text(void *context, const char *text, size_t length) { (void)context, (void)text, (void)length; }
static void ignore_line(void *context, const char *message) { (void)context, (void)message; }

/* As a draft, unless `draft_side` is 0. The caller frees the outcome. */
static Outcome run_sized(const Run *run, Cache *cache, int64_t seed, int draft_side, const char *text) {
  static const RecipeConfig config = {.out = ".", .voice = {NULL, ignore_text, ignore_line, ignore_line}};
  static Inputs inputs = {.recipe = {"recipe.lua"}};
  inputs.seed = seed;
  write_file("recipe.lua", text, strlen(text));
  Wakeup bell;
  CHECK(wakeup_open(&bell));
  Task task = {.run = {.engine = run->engine}, .bell = &bell};
  Outcome outcome = {0};
  RecipeRole role = draft_side ? RECIPE_DRAFT : RECIPE_WANTED;
  recipe_run(&(Recipe){&config, &inputs, cache, .size = draft_side, .role = role}, &task, &outcome);
  CHECK(task.run.scratch == NULL);
  wakeup_close(&bell);
  return outcome;
}

static Outcome run_text(const Run *run, Cache *cache, int64_t seed, const char *text) {
  return run_sized(run, cache, seed, 0, text);
}

/* A hash of all that the result holds: ground, heights, colors and layers. */
static Key content_of(Run *run, Outcome outcome) {
  if (outcome_failed(&outcome)) unit_fail(__FILE__, __LINE__, "%s", outcome.error);
  const Map *map = scene_first_map(outcome.scene);
  Map *copy = map_share(run, map);
  copy->surface = surface_retain(map->surface);
  CHECK(map_key_by_content(run, copy));
  Key key = copy->key;
  map_release(copy);
  outcome_free(&outcome);
  return key;
}

/* A letter for each step: 'c' if it was cached, '-' if it was computed. */
static void check_cached(const Run *run, Cache *cache, int64_t seed, const char *text, const char *expected) {
  Outcome outcome = run_text(run, cache, seed, text);
  char got[64] = "";
  for (int i = 0; i < outcome.steps.count; i++) got[i] = ((StepRecord *)outcome.steps.items)[i].cached ? 'c' : '-';
  if (strcmp(got, expected) != 0)
    unit_fail(__FILE__, __LINE__, "%s: %s, not %s %s", text, got, expected, outcome.error);
  outcome_free(&outcome);
}

TEST(an_edit_recomputes_only_what_depends_on_it) {
  Cache *cache = cache_create(run->engine->memory);
  check_cached(run, cache, 0, "local a = scarp.new(9) return a:noise():smooth(0.5) + a:fault()", "-----");
  check_cached(run, cache, 0,
               "local a = scarp.new(9) -- moved\nlocal b = a:fault()\nreturn a:noise{ seed = 0 }:smooth{ k = 0.5 } + b",
               "ccccc");
  check_cached(run, cache, 0, "local a = scarp.new(9) return a:noise():smooth(0.6) + a:fault()", "cc-c-");
  check_cached(run, cache, 1, "local a = scarp.new(9) return a:noise():smooth(0.6) + a:fault()", "c----");
  cache_destroy(cache);
}

TEST(apply_always_runs_and_later_steps_still_hit) {
  Cache *cache = cache_create(run->engine->memory);
  check_cached(run, cache, 0, "return scarp.new(9):apply(function(h, x) return x * 2 end):smooth()", "---");
  check_cached(run, cache, 0, "return scarp.new(9):apply(function(h, x) return x + x end):smooth()", "c-c");
  check_cached(run, cache, 0, "return scarp.new(9):apply(function(h, x) return x * 3 end):smooth()", "c--");
  check_cached(run, cache, 0, "return scarp.new(9):mountain()", "c-");
  check_cached(run, cache, 0, "return scarp.new(9):mountain()", "cc");
  cache_destroy(cache);
}

TEST(a_file_is_keyed_on_its_content) {
  Cache *cache = cache_create(run->engine->memory);
  const float heights[] = {1, 1, 2, 1};
  const char *expected[] = {"--", "cc", "--", "cc"};
  for (int i = 0; i < COUNT_OF(heights); i++) {
    write_heights(heights[i]);
    check_cached(run, cache, 0, "return scarp.load('input.r32'):smooth()", expected[i]);
  }
  cache_destroy(cache);
}

TEST(the_cache_drops_the_least_recently_used_when_memory_is_needed) {
  Engine small;
  CHECK(engine_start(&small, 9 << 20, 1, SIMD_BASELINE));
  Run tight = {.engine = &small};
  Cache *cache = cache_create(small.memory);
  const char *four_megabytes = "for i = 1, 4 do scarp.new{ size = 512, height = i }:mean() end";
  check_cached(&tight, cache, 0, four_megabytes, "----");
  check_cached(&tight, cache, 0,
               "for _, i in ipairs{ 1, 5, 1, 3, 2 } do scarp.new{ size = 512, height = i }:mean() end", "c-cc-");
  CHECK(cache_bytes(cache) <= memory_limit(small.memory) / 2);
  check_cached(&tight, cache, 0, "scarp.new(1448):mean()", "-");
  CHECK(cache_bytes(cache) == 0);
  cache_destroy(cache);
  engine_stop(&small);
}

/* On a map no larger than the draft, both runs take the same steps on the same grid. */
TEST(a_draft_leaves_nothing_in_the_cache_that_the_true_run_would_take) {
  const char *steps[] = {"erode()", "branching(6)", "resample(99)", "curve(math.sin)"};
  for (int i = 0; i < COUNT_OF(steps); i++) {
    Phrase text = text_phrase("return scarp.new{ size = 33, extent = 900 }:noise():%s", steps[i]);
    Cache *cache = cache_create(run->engine->memory);
    Key cold = content_of(run, run_text(run, NULL, 0, text.text));
    CHECK(!key_equal(content_of(run, run_sized(run, cache, 0, 33, text.text)), cold));
    CHECK(key_equal(content_of(run, run_text(run, cache, 0, text.text)), cold));
    cache_destroy(cache);
  }
}

static const Map *land_of(const Outcome *outcome) {
  if (outcome_failed(outcome)) unit_fail(__FILE__, __LINE__, "%s", outcome->error);
  return scene_first_map(outcome->scene);
}

TEST(a_draft_is_like_the_true_land) {
  const char *steps[] = {"noise():erode()", "branching(7)", "particles{ count = 40000, walkers = 8 }:blur(60)",
                         "noise():scale(0, 1):curve(function(h) return math.sin(5 * h) end)",
                         "resample(33):noise():resample(257) + scarp.new{ size = 257, extent = 4000 }"};
  for (int i = 0; i < COUNT_OF(steps); i++) {
    Phrase text = text_phrase("return scarp.new{ size = 257, extent = 4000 }:%s", steps[i]);
    Outcome full = run_text(run, NULL, 0, text.text), draft = run_sized(run, NULL, 0, 129, text.text);
    const Map *fine = land_of(&full), *coarse = land_of(&draft);
    CHECK(coarse->grid.cols == 129);
    double squares = 0;
    for (int row = 0; row < 129; row++)
      for (int col = 0; col < 129; col++)
        squares += pow(map_get(coarse, col, row) - map_get(fine, 2 * col, 2 * row), 2);
    double error = sqrt(squares) / 129 / (fine->high - fine->low);
    if (error > 0.08) unit_fail(__FILE__, __LINE__, "%s is off by %g of its relief", steps[i], error);
    outcome_free(&full);
    outcome_free(&draft);
  }
}

TEST(a_draft_has_some_of_the_true_objects) {
  const char *text = "return scarp.new{ size = 129, extent = 900 }:scatter{ spacing = 9 }";
  Outcome full = run_text(run, NULL, 0, text), draft = run_sized(run, NULL, 0, 65, text);
  const ObjectSet *all = land_of(&full)->carried->sets[0], *some = land_of(&draft)->carried->sets[0];
  int found = 0;
  for (int i = 0; i < all->count && found < some->count; i++)
    found += all->items[i].x == some->items[found].x && all->items[i].z == some->items[found].z;
  CHECK(found == some->count && found > 100 && found < all->count / 2);
  outcome_free(&full);
  outcome_free(&draft);
}

TEST(a_draft_goes_on_without_a_road_that_it_cannot_find_and_warns_of_nothing) {
  const char *text = "local land = scarp.new{ size = 65, extent = 900 } warn('careful')\n"
                     "return land:road{ points = { { -300, 0 }, { 300, 0 } }, avoid = land:x():abs():less(50) }";
  Outcome full = run_text(run, NULL, 0, text), draft = run_sized(run, NULL, 0, 33, text);
  CHECK_CONTAINS(full.error, "road:");
  CHECK(full.warnings.count == 1 && draft.warnings.count == 0 && carried_line_count(land_of(&draft)->carried) == 0);
  outcome_free(&full);
  outcome_free(&draft);
}

/* Lines of a recipe, each with a '#' that an edit replaces by a digit. */
static const char *const lines[] = {
    "a = a:noise{ seed = # }",
    "a = a:fault{ iterations = 3, shape = function(t) return t * # end }",
    "a = a:smooth{ k = 0.#, mask = b:scale(0, 1) }",
    "a = a:convolve{ { 1, #, 2 } }",
    "a = a:interpolate{ { -9, -9, 0 }, { 9, -9, # }, { 0, 9, 1 } }",
    "a = a:dim(#, 2)",
    "a = a:paint{ { name = 'n#', color = '#123', mask = b:scale(0, 1) } }",
    "a = a:light{ ambient = 0.# }",
    "a = a:apply(function(h) return h + # end)",
    "a = a:flat(#):edit(function(cells) cells:set(1, 1, math.random()) end)",
    "a = a:curve(function(h) return h * # end)",
    "a = a:lift{ mask = b:scale(0, 0.#) }",
    "a = a:lift():mountain{ seed = # }",
    "amount = #",
    "a = # - a",
    "a = a - #",
    "b = b + scarp.load('input.r32') * #",
    "a, b = b * #, a",
};

TEST(after_any_edits_a_cached_run_equals_a_cold_one) {
  enum { SLOTS = 7 };
  Cache *cache = cache_create(run->engine->memory);
  Random random = {7};
  int line[SLOTS] = {0}, digit[SLOTS] = {0}, hits = 0;
  int64_t seed = 0;
  write_heights(1);
  for (int edit = 0; edit < 250; edit++) {
    int slot = (int)(random_bits(&random) % SLOTS), kind = (int)(random_bits(&random) % 10);
    if (kind < 4) line[slot] = (int)(random_bits(&random) % COUNT_OF(lines));
    else if (kind < 8) digit[slot] = (int)(random_bits(&random) % 3);
    else if (kind < 9) seed = !seed;
    else write_heights((float)slot);
    char text[4096] = "local a, b, amount = scarp.new(9), scarp.new(9):noise(), 0\n"
                      "scarp.define{ name = 'lift', run = function(map) return map:flat(amount) + map:abs() end }\n";
    for (int i = 0; i < SLOTS; i++) {
      char *start = text + strlen(text);
      text_append(text, sizeof text, "%s\n", lines[line[i]]);
      *strchr(start, '#') = (char)('1' + digit[i]);
    }
    text_append(text, sizeof text, "return a + b");
    Outcome cached = run_text(run, cache, seed, text);
    for (int i = 0; i < cached.steps.count; i++) hits += ((StepRecord *)cached.steps.items)[i].cached;
    CHECK(key_equal(content_of(run, cached), content_of(run, run_text(run, NULL, seed, text))));
  }
  CHECK(hits > 1200);
  cache_destroy(cache);
}

static const char typical_recipe[] =
    "local peak = scarp.param('peak', 900, { min = 1, help = 'Height.' })\n"
    "scarp.define{ name = 'twice', options = { { name = 'by', default = 2 } }, run = function(m, o) return m * o.by "
    "end }\n"
    "local land = (scarp.load('input.r32'):dim(50, 50):noise():branching{ iterations = 2 }:twice()):scale(0, peak)\n"
    "land = land:thermal():blur():apply(function(h) return h + 1 end):resample(12, 12)\n"
    "land = land:paint{ { color = '#484' }, { color = '#888', mask = land:slope():select{ min = 30 } } }\n"
    "land:save('out.png'):save('out.glb', { error = 1 })\n"
    "scarp.render(land) scarp.water{ level = 3 }";

TEST(running_out_of_memory_anywhere_is_a_clean_error) {
  Memory *memory = run->engine->memory;
  write_heights(1);
  Key whole = content_of(run, run_text(run, NULL, 0, typical_recipe));
  long grants = 0;
  for (bool failed = true; failed; grants++) {
    memory_refuse_after(memory, grants);
    Outcome outcome = run_text(run, NULL, 0, typical_recipe);
    memory_refuse_after(memory, -1);
    failed = outcome_failed(&outcome);
    if (failed) {
      CHECK_CONTAINS(outcome.error, "not enough memory");
      outcome_free(&outcome);
    } else {
      CHECK(key_equal(content_of(run, outcome), whole));
    }
    CHECK_NEAR(memory_used(memory), 0, 0);
  }
  CHECK(grants > 1000);
}

TEST(a_step_that_was_deferred_and_then_cached_knows_that_its_water_hangs) {
  Cache *cache = cache_create(run->engine->memory);
  const char *ends[] = {"pond:lower()", "pond - 5"};
  for (int i = 0; i < COUNT_OF(ends); i++) {
    char text[512] = "scarp.define{ name = 'lower', run = function(map) return map - 5 end }\n"
                     "local pond = scarp.new(33):x():abs():with_water(8)\n";
    text_append(text, sizeof text, "return %s", ends[i]);
    Outcome outcome = run_text(run, cache, 0, text);
    CHECK(land_of(&outcome)->water_fit == WATER_HANGS && outcome.warnings.count == 1);
    outcome_free(&outcome);
  }
  cache_destroy(cache);
}

TEST(a_cached_step_keeps_its_warnings) {
  Cache *cache = cache_create(run->engine->memory);
  const char *texts[] = {"return scarp.new(9):erode{ size = 1e6 }", "\nreturn scarp.new(9):erode{ size = 1e6 }"};
  for (int i = 0; i < 2; i++) {
    Outcome outcome = run_text(run, cache, 0, texts[i]);
    CHECK(((StepRecord *)outcome.steps.items)[1].cached == (i == 1) && outcome.warnings.count == 1);
    CHECK_CONTAINS(*(const char **)outcome.warnings.items,
                   text_phrase("recipe.lua:%d: warning: erode: 'size'", i + 1).text);
    outcome_free(&outcome);
  }
  cache_destroy(cache);
}

static bool makes_a_mask(const Run *run, const char *expression) {
  Outcome outcome =
      run_text(run, NULL, 0, text_phrase("local land = scarp.new(9):noise():scale() return %s", expression).text);
  CHECK(!outcome_failed(&outcome));
  bool is_mask = scene_first_map(outcome.scene)->is_mask;
  outcome_free(&outcome);
  return is_mask;
}

TEST(an_operation_declares_that_it_makes_a_mask) {
  CHECK(makes_a_mask(run, "land:slope()") && makes_a_mask(run, "1 - land:greater(0.5):blur(1) * land:less(0.9)"));
  CHECK(
      makes_a_mask(run, "scarp.define{ name = 'f', measures = true, run = function(m) return m * 9 end } or land:f()"));
  CHECK(!makes_a_mask(run, "land") && !makes_a_mask(run, "land:distance():scale(0, 500)"));
}
