/* What the user typed. */
#pragma once

#include "bindings/recipe/recipe.h"

#define SCARP_VERSION "0.2.0"

typedef enum ExitStatus { STATUS_DONE = 0, STATUS_FAILED = 1, STATUS_USAGE = 2 } ExitStatus;

typedef enum Command { COMMAND_VIEW, COMMAND_BUILD, COMMAND_SHOT, COMMAND_NEW, COMMAND_OPS, COMMAND_INFO } Command;

enum { MAX_OUTPUTS = 64, MAX_MOD_FOLDERS = 32 };

typedef struct CommandLine {
  Command command;
  Inputs inputs;
  const char *outputs[MAX_OUTPUTS];
  int output_count;
  const char *mod_folders[MAX_MOD_FOLDERS];
  int mod_folder_count;
  const char *out;    /* NULL without --out. */
  int target;         /* A Target, or -1. */
  const char *from;   /* The gallery name for `new`. */
  const char *format; /* For `ops`: "text", "json", "markdown" or "luals". */
  bool has_range;
  double range[2];
  int width, height, mode;
  int64_t first_seed;
  int seed_count; /* 0 without --seeds. */
  int threads;
  size_t memory;
  double timeout; /* 0 for none. */
  SimdLevel simd;
  bool trust, profile, quiet, help, version;
} CommandLine;

/* False for wrong usage, with the reason in the run's error. The result points into `arguments`. */
bool command_line_parse(Run *run, int count, char **arguments, CommandLine *line);

extern const char command_line_help[];

/* The `scarp build` line, quoted for this system's shell, that gives the land of these inputs. The caller frees it with
 * free; NULL without memory. */
char *command_line_for_build(const CommandLine *line, const Inputs *inputs);

static inline const char *command_line_out(const CommandLine *line) { return line->out ? line->out : "."; }
