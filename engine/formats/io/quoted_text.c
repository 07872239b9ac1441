#include "engine/formats/io/quoted_text.h"

#include "engine/formats/io/unicode.h"

#include <ctype.h>
#include <string.h>

/* Writes the letter at the front of the text, and takes it off. */
static void pass_letter(Output *output, Text *rest) {
  int length = unicode_letter_length(*rest);
  if (length > 0) output_write(output, rest->begin, (size_t)length);
  else output_text(output, "\xef\xbf\xbd");
  rest->begin += length > 0 ? length : 1;
}

static bool is_plain_word(const char *text) {
  for (const char *at = text; *at; at++)
    if (!isalnum((unsigned char)*at) && *at != '_') return false;
  return isalpha((unsigned char)text[0]);
}

static bool looks_like_formula(const char *text) {
  while (text_is_space(*text)) text++;
  return *text && strchr("=+-@", *text);
}

bool quoted_text_csv(Output *output, const char *text) {
  if (is_plain_word(text)) return output_write(output, text, strlen(text));
  output_text(output, "\"%s", looks_like_formula(text) ? "'" : "");
  for (Text rest = text_of(text); rest.begin < rest.end;) {
    if (*rest.begin == '"') output_write(output, "\"", 1);
    pass_letter(output, &rest);
  }
  return output_write(output, "\"", 1);
}

bool quoted_text_json(Output *output, const char *text) {
  output_write(output, "\"", 1);
  for (Text rest = text_of(text); rest.begin < rest.end;) {
    unsigned char letter = (unsigned char)*rest.begin;
    if (letter == '"' || letter == '\\') output_write(output, "\\", 1);
    if (letter >= ' ') {
      pass_letter(output, &rest);
    } else {
      output_text(output, "\\u%04x", letter);
      rest.begin++;
    }
  }
  return output_write(output, "\"", 1);
}
