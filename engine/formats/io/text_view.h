/* A stretch of a file's text, and the words and lines in it. */
#pragma once

#include "engine/base/text.h"

#include <string.h>

typedef struct Text {
  const char *begin, *end; /* No zero byte need follow. */
} Text;

static inline Text text_of_bytes(const void *bytes, size_t size) { return (Text){bytes, (const char *)bytes + size}; }
static inline Text text_of(const char *string) { return text_of_bytes(string, strlen(string)); }
static inline size_t text_size(Text text) { return (size_t)(text.end - text.begin); }

static inline bool text_is_space(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }
static inline bool text_is_line_end(char letter) { return letter == '\n' || letter == '\r'; }

static inline bool text_starts_with(Text text, const char *start) {
  return text_size(text) >= strlen(start) && memcmp(text.begin, start, strlen(start)) == 0;
}

/* Whether it is `name`, in any letter case. */
bool text_is_word(Text text, const char *name);

/* Where a part that is not empty first starts, or else the end of the text. */
const char *text_search(Text text, const char *part);
static inline bool text_holds(Text text, const char *part) { return text_search(text, part) < text.end; }

/* Without its line end. */
Text text_first_line(Text text);

/* The line that a place is on, counted from 1. */
int text_line_number(const Text *text, const char *place);

/* Takes the next word off the front of `rest`, passing over white space and comments from '#' to the end of the line.
 * At the end the word is empty. */
Text text_next_word(Text *rest);

/* As much of it as fits. */
Phrase text_to_phrase(Text text);

/* Its start in quotes, safe to print. */
Phrase text_quote(Text text);
