#include "bindings/recipe/sandbox/lua_source.h"

#include "engine/formats/io/unicode.h"
#include "engine/formats/io/whole_file.h"

#include <stdio.h>

enum { MAX_BYTES = 256 << 20 };

bool lua_source_read_bytes(Run *run, const char *path, Text *source) {
  *source = text_of("");
  if (path_is_embedded(path)) {
    const EmbeddedFile *file = path_embedded(path);
    if (!file) return run_fail(run, "no such file is built in");
    *source = (Text){file->bytes, file->end};
    return true;
  }
  WholeFile whole;
  if (!whole_file_read_to_scratch(run, path, MAX_BYTES, &whole)) return false;
  *source = text_of_bytes(whole.bytes, whole.size);
  return true;
}

bool lua_source_read(Run *run, const char *path, Text *source) {
  if (!lua_source_read_bytes(run, path, source)) return false;
  if (!unicode_to_utf8(run, (const uint8_t *)source->begin, text_size(*source), source)) return false;
  if (text_starts_with(*source, "#")) source->begin = text_first_line(*source).end;
  return true;
}

Phrase lua_source_line(Run *run, const char *path, int line) {
  uint64_t mark = run_scratch_mark(run);
  Text source;
  if (!lua_source_read(run, path, &source)) source = text_of("");
  for (int passed = 1; passed < line && source.begin < source.end; passed++) {
    source.begin = text_first_line(source).end;
    source.begin += text_starts_with(source, "\r\n") ? 2 : source.begin < source.end;
  }
  Phrase text = text_to_phrase(text_first_line(source));
  run_scratch_rewind(run, mark);
  return text;
}

void lua_source_quote_error(Run *run, const char *folder, Outcome *outcome) {
  size_t name_length = 0;
  int line = script_line_of(outcome->error, &name_length);
  if (line == 0) return;
  Path path = path_join(folder, path_format("%.*s", (int)name_length, outcome->error).text);
  snprintf(outcome->error_source, sizeof outcome->error_source, "%s", lua_source_line(run, path.text, line).text);
  outcome->error_line = outcome->error_source[0] ? line : 0;
}
