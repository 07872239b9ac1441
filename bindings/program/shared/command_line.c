#include "bindings/program/shared/command_line.h"

#include "engine/formats/engine_export.h"
#include "engine/platform/system.h"
#include "engine/render/shot.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

static const char *const command_names[] = {"view", "build", "shot", "new", "ops", "info", NULL};

/* Reads a decimal integer and moves past it. One above 2^63 - 1 wraps, so that any 64 bits can be a seed. */
static bool scan_integer(const char **text, int64_t *integer) {
  const char *digits = *text + (**text == '-' || **text == '+');
  if (!isdigit((unsigned char)*digits)) return false;
  char *end;
  errno = 0;
  *integer = **text == '-' ? strtoll(*text, &end, 10) : (int64_t)strtoull(*text, &end, 10);
  *text = end;
  return errno == 0;
}

/* Reads all of a text such as "1-16" or "800x600". */
static bool scan_pair(const char *text, char separator, int64_t *first, int64_t *second) {
  if (!scan_integer(&text, first) || tolower((unsigned char)*text) != separator) return false;
  text++;
  return scan_integer(&text, second) && !*text;
}

static bool parse_count(Run *run, const char *text, int min, int max, int *count) {
  int64_t integer;
  if (!scan_integer(&text, &integer) || *text || integer < min || integer > max)
    return run_fail(run, "a whole number between %d and %d", min, max);
  *count = (int)integer;
  return true;
}

static bool parse_choice(Run *run, const char *text, const char *const *names, int *choice) {
  *choice = text_find(names, text);
  if (*choice < 0) return run_fail(run, "%s", text_choices(names).text);
  return true;
}

/* Each parser sets its part of the line, or leaves in the error what the value must be. */

static bool parse_seed(Run *run, const char *text, CommandLine *line) {
  if (!scan_integer(&text, &line->inputs.seed) || *text) return run_fail(run, "a 64-bit integer");
  return true;
}

static bool parse_seeds(Run *run, const char *text, CommandLine *line) {
  int64_t last;
  bool rises = scan_pair(text, '-', &line->first_seed, &last) && last >= line->first_seed;
  if (!rises || (uint64_t)last - (uint64_t)line->first_seed >= SHOT_MAX_CELLS)
    return run_fail(run, "a rising range of at most %d seeds, such as 1-16", SHOT_MAX_CELLS);
  line->seed_count = (int)(last - line->first_seed) + 1;
  return true;
}

static bool parse_size(Run *run, const char *text, CommandLine *line) {
  return parse_count(run, text, GRID_MIN_SIDE, WORLD_MAX_SIDE, &line->inputs.size);
}

static bool parse_threads(Run *run, const char *text, CommandLine *line) {
  return parse_count(run, text, 1, WORKERS_MAX, &line->threads);
}

static bool parse_setting(Run *run, const char *text, CommandLine *line) {
  const char *equals = strchr(text, '=');
  if (line->inputs.setting_count == MAX_SETTINGS) return run_fail(run, "given at most %d times", MAX_SETTINGS);
  ParamOverride *setting = &line->inputs.settings[line->inputs.setting_count++];
  if (!equals || equals == text) return run_fail(run, "NAME=VALUE");
  if ((size_t)(equals - text) >= sizeof setting->name)
    return run_fail(run, "a name under %zu bytes", sizeof setting->name);
  memcpy(setting->name, text, (size_t)(equals - text));
  setting->value = equals + 1;
  return true;
}

static bool parse_memory(Run *run, const char *text, CommandLine *line) {
  static const char units[] = "KMGT";
  char *end;
  double bytes = strtod(text, &end);
  const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
  if (unit) bytes = ldexp(bytes, 10 * (int)(unit - units + 1));
  if (unit) end += 1 + (end[1] == 'i');
  end += toupper((unsigned char)*end) == 'B';
  if (*end || !(bytes >= 0x1p20 && bytes <= 0x1p60)) return run_fail(run, "a size of at least 1M, such as 500M or 2G");
  line->memory = (size_t)bytes;
  return true;
}

static bool parse_timeout(Run *run, const char *text, CommandLine *line) {
  char *end;
  line->timeout = strtod(text, &end);
  if (*end || !(line->timeout > 0 && line->timeout <= 1e9)) return run_fail(run, "a number of seconds above 0");
  return true;
}

static bool parse_resolution(Run *run, const char *text, CommandLine *line) {
  int64_t width, height;
  bool is_pair = scan_pair(text, 'x', &width, &height);
  if (!is_pair || width < 1 || height < 1 || width > SHOT_MAX_SIDE || height > SHOT_MAX_SIDE)
    return run_fail(run, "WIDTHxHEIGHT, from 1 to %d a side", SHOT_MAX_SIDE);
  line->width = (int)width;
  line->height = (int)height;
  return true;
}

static bool parse_range(Run *run, const char *text, CommandLine *line) {
  char *comma, *end = NULL;
  line->range[0] = strtod(text, &comma);
  if (comma > text && *comma == ',') line->range[1] = strtod(comma + 1, &end);
  line->has_range = end && end > comma + 1 && !*end && line->range[0] < line->range[1] &&
                    fmax(-line->range[0], line->range[1]) <= OPTION_HUGE;
  return line->has_range || run_fail(run, "MIN,MAX with MIN below MAX, such as 0,1");
}

static bool parse_mode(Run *run, const char *text, CommandLine *line) {
  return parse_choice(run, text, shot_mode_names, &line->mode);
}

static bool parse_target(Run *run, const char *text, CommandLine *line) {
  return parse_choice(run, text, target_names, &line->target);
}

static bool parse_name(Run *run, const char *text, const char **name) {
  *name = text;
  if (!*text) return run_fail(run, "a name");
  return true;
}

static bool parse_output(Run *run, const char *text, CommandLine *line) {
  if (line->output_count == MAX_OUTPUTS) return run_fail(run, "given at most %d times", MAX_OUTPUTS);
  return parse_name(run, text, &line->outputs[line->output_count++]);
}

static bool parse_mods(Run *run, const char *text, CommandLine *line) {
  if (line->mod_folder_count == MAX_MOD_FOLDERS) return run_fail(run, "given at most %d times", MAX_MOD_FOLDERS);
  return parse_name(run, text, &line->mod_folders[line->mod_folder_count++]);
}

static bool parse_out(Run *run, const char *text, CommandLine *line) { return parse_name(run, text, &line->out); }
static bool parse_from(Run *run, const char *text, CommandLine *line) { return parse_name(run, text, &line->from); }

enum {
  VIEW = 1 << COMMAND_VIEW,
  BUILD = 1 << COMMAND_BUILD,
  SHOT = 1 << COMMAND_SHOT,
  NEW = 1 << COMMAND_NEW,
  OPS = 1 << COMMAND_OPS,
  RUNS = VIEW | BUILD | SHOT,
  ALL = RUNS | NEW | OPS | 1 << COMMAND_INFO,
};

/* A flag without a parser takes no value. */
static const struct {
  const char *name;
  int commands;
  bool (*parse)(Run *run, const char *text, CommandLine *line);
} flags[] = {
    {"--seed", RUNS, parse_seed},
    {"--size", RUNS, parse_size},
    {"--set", RUNS, parse_setting},
    {"--out", RUNS, parse_out},
    {"--mods", RUNS | OPS | NEW, parse_mods},
    {"--threads", ALL, parse_threads},
    {"--memory", ALL, parse_memory},
    {"--timeout", ALL, parse_timeout},
    {"-o", BUILD | SHOT, parse_output},
    {"--for", BUILD, parse_target},
    {"--range", BUILD, parse_range},
    {"--resolution", VIEW | SHOT, parse_resolution},
    {"--mode", VIEW | SHOT, parse_mode},
    {"--seeds", SHOT, parse_seeds},
    {"--from", NEW, parse_from},
    {"--json", OPS},
    {"--markdown", OPS},
    {"--luals", OPS},
    {"--trust", ALL},
    {"--profile", RUNS},
    {"--quiet", ALL},
    {"--help", ALL},
    {"-h", ALL},
    {"--version", ALL},
};

static void set_switch(const char *name, CommandLine *line) {
  if (strcmp(name, "--trust") == 0) line->trust = true;
  else if (strcmp(name, "--profile") == 0) line->profile = true;
  else if (strcmp(name, "--quiet") == 0) line->quiet = true;
  else if (strcmp(name, "--version") == 0) line->version = true;
  else if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0) line->help = true;
  else line->format = name + strlen("--");
}

static bool find_flag(Run *run, const char *name, int *flag) {
  Suggestion suggestion = {.typed = name};
  for (*flag = 0; *flag < COUNT_OF(flags); ++*flag) {
    if (strcmp(flags[*flag].name, name) == 0) return true;
    suggestion_offer(&suggestion, flags[*flag].name);
  }
  return run_fail(run, "unknown option '%s'%s", name, suggestion_phrase(&suggestion).text);
}

static const char *take_argument(char ***next) {
  const char *argument = **next;
  *next += 1;
  return argument;
}

/* Parses "--name value" or "--name=value", moves past it, and marks the flag as seen. */
static bool parse_flag(Run *run, char ***next, bool *seen, CommandLine *line) {
  const char *argument = take_argument(next), *equals = strchr(argument, '=');
  Phrase name = text_phrase("%.*s", (int)strcspn(argument, "="), argument);
  int flag;
  if (!find_flag(run, name.text, &flag)) return false;
  seen[flag] = true;
  if (!flags[flag].parse) {
    if (equals) return run_fail(run, "%s takes no value", name.text);
    set_switch(flags[flag].name, line);
    return true;
  }
  const char *value = equals ? equals + 1 : take_argument(next);
  if (!value) return run_fail(run, "%s needs a value", name.text);
  if (flags[flag].parse(run, value, line)) return true;
  return run_fail(run, "%s must be %s, got '%s'", name.text, run->error, value);
}

static bool parse_words(Run *run, const char *const *words, int count, CommandLine *line) {
  static const char *const needs[] = {"a RECIPE", "a RECIPE", "a RECIPE", "a NAME", NULL, "a FILE"};
  if (count == 0) return run_fail(run, "name a recipe, as in 'scarp island'");
  int command = text_find(command_names, words[0]), used = command >= 0;
  if (command < 0 && count > 1)
    return run_fail(run, "unknown command '%s'%s", words[0], text_suggest(command_names, words[0]).text);
  line->command = command >= 0 ? (Command)command : COMMAND_VIEW;
  if (count > used + 1) return run_fail(run, "unexpected argument '%s'", words[used + 1]);
  if (count > used) line->inputs.recipe = path_format("%s", words[used]);
  if (line->inputs.recipe.text[0] || !needs[line->command]) return true;
  return run_fail(run, "'%s' needs %s", command_names[line->command], needs[line->command]);
}

static bool check_together(Run *run, const bool *seen, const CommandLine *line) {
  for (int flag = 0; flag < COUNT_OF(flags); flag++)
    if (seen[flag] && !(flags[flag].commands & 1 << line->command))
      return run_fail(run, "%s does not go with '%s'", flags[flag].name, command_names[line->command]);
  if (line->target >= 0 && !line->out) return run_fail(run, "--for needs --out DIR");
  if (line->has_range && line->output_count == 0 && line->target < 0)
    return run_fail(run, "--range needs -o FILE or --for ENGINE");
  if (line->command != COMMAND_SHOT) return true;
  if (line->output_count == 1 && file_ends_with(line->outputs[0], ".png")) return true;
  return run_fail(run, "'shot' needs one -o FILE.png");
}

static bool read_simd_cap(Run *run, CommandLine *line) {
  const char *name = getenv("SCARP_SIMD");
  int level = name && *name ? text_find(simd_names, name) : SIMD_AVX512;
  if (level < 0) return run_fail(run, "SCARP_SIMD must be %s, got '%s'", text_choices(simd_names).text, name);
  line->simd = (SimdLevel)level;
  return true;
}

bool command_line_parse(Run *run, int count, char **arguments, CommandLine *line) {
  *line = (CommandLine){.target = -1,
                        .format = "text",
                        .width = 1280,
                        .height = 720,
                        .threads = int_min(platform_cores(), WORKERS_MAX),
                        .memory = platform_memory() / 4 * 3};
  const char *words[3];
  int word_count = 0;
  bool seen[COUNT_OF(flags)] = {false}, only_words = false;
  for (char **next = arguments + 1; next < arguments + count;) {
    if (only_words || (*next)[0] != '-') {
      if (word_count < COUNT_OF(words)) words[word_count++] = *next;
      next++;
    } else if (strcmp(*next, "--") == 0) {
      only_words = true;
      next++;
    } else if (!parse_flag(run, &next, seen, line)) {
      return false;
    }
  }
  line->help |= word_count > 0 && strcmp(words[0], "help") == 0;
  if (line->help || line->version) return true;
  return parse_words(run, words, word_count, line) && check_together(run, seen, line) && read_simd_cap(run, line);
}
