/* JSON of any length, read within the run's memory and stoppable. Values point into the text. */
#pragma once

#include "engine/formats/io/unicode.h"

typedef enum JsonType { JSON_NULL, JSON_FALSE, JSON_TRUE, JSON_NUMBER, JSON_STRING, JSON_ARRAY, JSON_OBJECT } JsonType;

/* Values lie in the order of the text, each followed by all that it holds. In an object, names and values alternate. */
typedef struct Json {
  Text text; /* For a string, what is between its quotes. */
  JsonType type;
  int size; /* In values, this one included. */
} Json;

/* An array, in scratch, of the values that follow each other in the text: one, in a plain file. NULL, with an error
 * that names the line, unless it is all valid and in UTF-8. */
const Json *json_parse(Run *run, Text text);

/* To walk an array: `for (const Json *item = json_first(list); item; item = json_next(list, item))`. */
static inline const Json *json_first(const Json *list) { return list->size > 1 ? list + 1 : NULL; }
static inline const Json *json_next(const Json *list, const Json *item) {
  return item + item->size < list + list->size ? item + item->size : NULL;
}

/* These take NULL. A name is compared as it is written, in any letter case. */
static inline bool json_is(const Json *value, JsonType type) { return value && value->type == type; }
bool json_is_word(const Json *value, const char *word);
const Json *json_member(const Json *object, const char *name); /* NULL unless it is an object that has one. */

/* NaN unless it is a number. */
double json_number(const Json *value);

/* A string's text without escapes, in scratch. It is empty for any other value. */
bool json_text(Run *run, const Json *value, Text *text);

/* Puts a string's text, without escapes, into room as long as it is written. Returns the end. */
char *json_unescape(const Json *string, char *to);
