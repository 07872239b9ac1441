/* The command line that the window copies. */
#include "bindings/program/shared/command_line.h"

#include "engine/platform/terminal.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Text whose room is measured while `bytes` is NULL, and which is then written. */
typedef struct CommandText {
  char *bytes;
  size_t room;
  bool failed;
} CommandText;

/* One word of the shell, made of two parts. */
static void put_joined(CommandText *text, const char *start, const char *rest) {
  size_t length = strlen(start) + strlen(rest);
  text->room += 1 + TERMINAL_QUOTED_SIZE(length);
  if (!text->bytes) return;
  char *word = malloc(length + 1);
  text->failed |= !word;
  if (!word) return;
  snprintf(word, length + 1, "%s%s", start, rest);
  char *end = text->bytes + strlen(text->bytes);
  if (end > text->bytes) *end++ = ' ';
  terminal_quote(word, end);
  free(word);
}

static void put_word(CommandText *text, const char *word) { put_joined(text, word, ""); }

static void put_option(CommandText *text, const char *name, const char *value) {
  put_word(text, name);
  put_word(text, value);
}

static void put_command(CommandText *text, const CommandLine *line, const Inputs *inputs) {
  put_option(text, "scarp", "build");
  put_word(text, path_format("%s%s", inputs->recipe.text[0] == '-' ? "./" : "", inputs->recipe.text).text);
  put_option(text, "--seed", text_phrase("%" PRId64, inputs->seed).text);
  if (inputs->size) put_option(text, "--size", text_phrase("%d", inputs->size).text);
  for (int i = 0; i < inputs->setting_count; i++) {
    put_word(text, "--set");
    put_joined(text, text_phrase("%s=", inputs->settings[i].name).text, inputs->settings[i].value);
  }
  for (int i = 0; i < line->mod_folder_count; i++) put_option(text, "--mods", line->mod_folders[i]);
  if (line->out) put_option(text, "--out", line->out);
  if (line->trust) put_word(text, "--trust");
}

char *command_line_for_build(const CommandLine *line, const Inputs *inputs) {
  CommandText measured = {0};
  put_command(&measured, line, inputs);
  CommandText written = {calloc(measured.room, 1)};
  if (written.bytes) put_command(&written, line, inputs);
  if (!written.failed) return written.bytes;
  free(written.bytes);
  return NULL;
}
