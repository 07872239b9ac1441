#include "engine/formats/io/json.h"

#include "engine/formats/io/number_text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MOST_DEPTH = 64, MOST_VALUES = 1 << 28, VALUES_BETWEEN_STOPS = 1 << 14, HEX_DIGITS = 4 };
enum { RECORD_SEPARATOR = 0x1e }; /* It may stand before each value of a sequence. */

static const char ESCAPES[] = "\"\\/bfnrt", ESCAPED[] = "\"\\/\b\f\n\r\t";

/* The text is read twice: first without `values`, to count them. */
typedef struct Parser {
  Run *run;
  Text whole;
  const char *at;
  Json *values;
  int count;
} Parser;

static bool fail(const Parser *parser, const char *wanted) {
  int line = text_line_number(&parser->whole, parser->at);
  if (parser->at == parser->whole.end) return run_fail(parser->run, "it ends too soon, on line %d", line);
  const char *end = text_first_line((Text){parser->at + 1, parser->whole.end}).end;
  return run_fail(parser->run, "line %d is not valid JSON: expected %s, got %s", line, wanted,
                  text_quote((Text){parser->at, end}).text);
}

static char peek(const Parser *parser) { return (char)(parser->at < parser->whole.end ? *parser->at : 0); }

static void skip_space(Parser *parser) {
  while (text_is_space(peek(parser)) || peek(parser) == RECORD_SEPARATOR) parser->at++;
}

static bool take(Parser *parser, const char *word) {
  if (!text_starts_with((Text){parser->at, parser->whole.end}, word)) return false;
  parser->at += strlen(word);
  return true;
}

static bool scan_escape(Parser *parser) {
  if (peek(parser) && strchr(ESCAPES, peek(parser))) {
    parser->at++;
    return true;
  }
  if (!take(parser, "u")) return fail(parser, "an escape such as \\n");
  for (int i = 0; i < HEX_DIGITS; i++, parser->at++)
    if (!isxdigit((unsigned char)peek(parser))) return fail(parser, "four hexadecimal digits");
  return true;
}

static bool scan_string(Parser *parser) {
  while (peek(parser) != '"') {
    if ((unsigned char)peek(parser) < ' ') return fail(parser, "a closing quote");
    int length = unicode_letter_length((Text){parser->at, parser->whole.end});
    if (length == 0)
      return run_fail(parser->run, "line %d is not in UTF-8; save the file as UTF-8",
                      text_line_number(&parser->whole, parser->at));
    bool escapes = peek(parser) == '\\';
    parser->at += length;
    if (escapes && !scan_escape(parser)) return false;
  }
  parser->at++;
  return true;
}

static bool scan_number(Parser *parser) {
  Text word = {parser->at, parser->at};
  while (word.end < parser->whole.end && *word.end && strchr("0123456789+-.eE", *word.end)) word.end++;
  double number;
  if (!number_parse(word, '.', &number)) return fail(parser, "a value");
  parser->at = word.end;
  return true;
}

static bool scan_value(Parser *parser, int depth);

static bool scan_name(Parser *parser, int depth) {
  skip_space(parser);
  if (peek(parser) != '"') return fail(parser, "a name in double quotes");
  if (!scan_value(parser, depth)) return false;
  return take(parser, ":") || fail(parser, "':'");
}

static bool scan_items(Parser *parser, JsonType type, int depth) {
  const char *closer = type == JSON_OBJECT ? "}" : "]";
  skip_space(parser);
  if (take(parser, closer)) return true;
  do {
    if (type == JSON_OBJECT && !scan_name(parser, depth)) return false;
    if (!scan_value(parser, depth)) return false;
  } while (take(parser, ","));
  return take(parser, closer) || fail(parser, type == JSON_OBJECT ? "',' or '}'" : "',' or ']'");
}

/* Takes what tells the type: all of a literal, the opening of a string or a list, and nothing of a number. */
static JsonType take_type(Parser *parser) {
  if (isdigit((unsigned char)peek(parser))) return JSON_NUMBER;
  if (take(parser, "[")) return JSON_ARRAY;
  if (take(parser, "\"")) return JSON_STRING;
  if (take(parser, "{")) return JSON_OBJECT;
  if (take(parser, "null")) return JSON_NULL;
  if (take(parser, "NaN")) return JSON_NULL; /* Python writes it for a missing number. */
  if (take(parser, "false")) return JSON_FALSE;
  return take(parser, "true") ? JSON_TRUE : JSON_NUMBER;
}

/* With the white space around it. */
static bool scan_value(Parser *parser, int depth) {
  if (parser->count % VALUES_BETWEEN_STOPS == 0 && !run_progress(parser->run, 0)) return false;
  if (depth > MOST_DEPTH) return run_fail(parser->run, "it is nested more than %d deep", MOST_DEPTH);
  if (parser->count == MOST_VALUES) return run_fail(parser->run, "it holds more than %d values", MOST_VALUES);
  skip_space(parser);
  int index = parser->count++;
  const char *begin = parser->at;
  JsonType type = take_type(parser);
  if (type == JSON_NUMBER && !scan_number(parser)) return false;
  if (type == JSON_STRING && !scan_string(parser)) return false;
  if ((type == JSON_ARRAY || type == JSON_OBJECT) && !scan_items(parser, type, depth + 1)) return false;
  int quote = type == JSON_STRING;
  if (parser->values) parser->values[index] = (Json){{begin + quote, parser->at - quote}, type, parser->count - index};
  skip_space(parser);
  return true;
}

static bool scan_all(Parser *parser) {
  parser->at = parser->whole.begin;
  parser->count = 1;
  skip_space(parser);
  if (parser->at == parser->whole.end) return run_fail(parser->run, "it is empty");
  while (parser->at < parser->whole.end)
    if (!scan_value(parser, 0)) return false;
  return true;
}

const Json *json_parse(Run *run, Text text) {
  Parser parser = {run, text};
  if (!scan_all(&parser)) return NULL;
  parser.values = run_scratch(run, (size_t)parser.count, sizeof *parser.values);
  if (!parser.values || !scan_all(&parser)) return NULL;
  parser.values[0] = (Json){text, JSON_ARRAY, parser.count};
  return parser.values;
}

bool json_is_word(const Json *value, const char *word) {
  return json_is(value, JSON_STRING) && text_is_word(value->text, word);
}

const Json *json_member(const Json *object, const char *name) {
  if (!json_is(object, JSON_OBJECT)) return NULL;
  for (const Json *key = json_first(object); key; key = json_next(object, key + 1))
    if (json_is_word(key, name)) return key + 1;
  return NULL;
}

double json_number(const Json *value) {
  double number = NAN;
  if (json_is(value, JSON_NUMBER)) number_parse(value->text, '.', &number);
  return number;
}

static uint16_t read_hex(const char *digits) {
  int unit = 0;
  for (int i = 0; i < HEX_DIGITS; i++) {
    int digit = tolower((unsigned char)digits[i]);
    unit = 16 * unit + (isdigit(digit) ? digit - '0' : digit - 'a' + 10);
  }
  return (uint16_t)unit;
}

char *json_unescape(const Json *string, char *to) {
  const int escape_length = 2 + HEX_DIGITS;
  for (const char *at = string->text.begin, *end = string->text.end; at < end;) {
    if (at[0] != '\\') {
      *to++ = *at++;
    } else if (at[1] != 'u') {
      *to++ = ESCAPED[strchr(ESCAPES, at[1]) - ESCAPES];
      at += 2;
    } else {
      const char *next = at + escape_length;
      bool has_second = next < end && next[0] == '\\' && next[1] == 'u';
      int units = unicode_put_utf16(&to, read_hex(at + 2), has_second ? read_hex(next + 2) : 0);
      at += (ptrdiff_t)units * escape_length;
    }
  }
  return to;
}

bool json_text(Run *run, const Json *value, Text *text) {
  *text = text_of("");
  if (!json_is(value, JSON_STRING)) return true;
  char *begin = run_scratch(run, text_size(value->text), 1);
  if (begin) *text = (Text){begin, json_unescape(value, begin)};
  return begin != NULL;
}
