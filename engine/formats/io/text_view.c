#include "engine/formats/io/text_view.h"

#include <stdint.h>

bool text_is_word(Text text, const char *name) {
  return text_size(text) == strlen(name) && text_same_letters(text.begin, name, strlen(name));
}

const char *text_search(Text text, const char *part) {
  while (text.begin < text.end) {
    text.begin = memchr(text.begin, *part, text_size(text));
    if (!text.begin) break;
    if (text_starts_with(text, part)) return text.begin;
    text.begin++;
  }
  return text.end;
}

Text text_first_line(Text text) {
  const char *end = text.begin;
  while (end < text.end && !text_is_line_end(*end)) end++;
  return (Text){text.begin, end};
}

int text_line_number(const Text *text, const char *place) {
  int line = 1;
  for (const char *at = text->begin; at < place && line < INT32_MAX; at++)
    line += *at == '\n' || (*at == '\r' && (at + 1 == text->end || at[1] != '\n'));
  return line;
}

Text text_next_word(Text *rest) {
  const char *at = rest->begin, *end = rest->end;
  for (bool comment = false; at < end && (comment || *at == '#' || text_is_space(*at)); at++)
    comment = (comment || *at == '#') && !text_is_line_end(*at);
  const char *begin = at;
  while (at < end && (*at != '#' || at[-1] == '.') && !text_is_space(*at)) at++; /* 1.#IND is one word. */
  rest->begin = at;
  return (Text){begin, at};
}

Phrase text_to_phrase(Text text) {
  Phrase phrase = {""};
  size_t size = text_size(text);
  if (size > 0) memcpy(phrase.text, text.begin, size < sizeof phrase.text ? size : sizeof phrase.text - 1);
  return phrase;
}

Phrase text_quote(Text text) {
  char shown[33] = "";
  for (int i = 0; i < (int)sizeof shown - 1 && text.begin + i < text.end; i++)
    shown[i] = (char)(text.begin[i] >= ' ' && text.begin[i] <= '~' ? text.begin[i] : '?');
  return text_phrase("'%s%s'", shown, text.end - text.begin >= (int)sizeof shown ? "..." : "");
}
