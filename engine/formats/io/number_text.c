#include "engine/formats/io/number_text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_WORD = 400 }; /* The largest double, written out in full, fits. */

/* All of these are exact as doubles. */
static const double powers_of_ten[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/* Up to 15 digits and a mark, which is nearly every number: one division of exact values rounds as strtod does. */
static bool parse_plain(Text word, char mark, double *number) {
  bool negative = word.begin < word.end && *word.begin == '-';
  const char *first = word.begin + negative, *fraction = NULL;
  int64_t digits = 0;
  if (first == word.end || word.end - first >= COUNT_OF(powers_of_ten)) return false;
  for (const char *at = first; at < word.end; at++) {
    if (is_digit(*at)) digits = 10 * digits + (*at - '0');
    else if (*at == mark && !fraction && at + 1 < word.end) fraction = at + 1;
    else return false;
  }
  double size = (double)digits / powers_of_ten[fraction ? word.end - fraction : 0];
  *number = negative ? -size : size;
  return true;
}

static int prefix_length(const char *at, const char *end, const char *prefix) {
  return text_starts_with((Text){at, end}, prefix) ? (int)strlen(prefix) : 0;
}

/* The length of a group separator that exactly three digits follow, or 0. */
static int separator_length(const char *at, const char *end, char mark) {
  const char *const separators[] = {mark == '.' ? "," : ".", " ",           "'", "\xa0", "\xc2\xa0",
                                    "\xe2\x80\xaf",          "\xe2\x80\x99"};
  for (int i = 0; i < COUNT_OF(separators); i++) {
    int length = prefix_length(at, end, separators[i]), digits = 0;
    while (length > 0 && at + length + digits < end && is_digit(at[length + digits])) digits++;
    if (digits == 3) return length;
  }
  return 0;
}

/* Respells the word for strtod. */
static bool parse_general(Text word, char mark, double *number) {
  char spelled[1 + LONGEST_WORD + 1], *to = spelled, *stop; /* It always gets a sign. */
  const char *at = word.begin;
  if (at == word.end || word.end - at > LONGEST_WORD) return false;
  int minus = prefix_length(at, word.end, "-") + prefix_length(at, word.end, "\xe2\x88\x92");
  *to++ = minus ? '-' : '+';
  at += minus ? minus : *at == '+';
  const char *first = at;
  while (at < word.end && is_digit(*at)) *to++ = *at++;
  if (at == first + 1 && prefix_length(at, word.end, ".#")) { /* How old Windows programs print what is not finite. */
    *number = NAN;
    return true;
  }
  bool groups = at > first && at - first <= 3 && *first != '0';
  for (int length; groups && (length = separator_length(at, word.end, mark)); at += length + 3, to += 3)
    memcpy(to, at + length, 3);
  for (; at < word.end; at++) {
    if (*at == mark && (mark == '.' || at + 1 < word.end)) *to++ = '.';
    else if (*at == 'D' || *at == 'd') *to++ = 'e'; /* Fortran's exponent. */
    else if (*at != '.' && *at != 'x' && *at != 'X') *to++ = *at;
    else return false;
  }
  *to = '\0';
  *number = strtod(spelled, &stop);
  return stop == to;
}

bool number_parse(Text word, char mark, double *number) {
  return parse_plain(word, mark, number) || parse_general(word, mark, number);
}

bool number_parse_either(Text word, double *number) {
  return parse_plain(word, '.', number) || parse_plain(word, ',', number) || parse_general(word, '.', number) ||
         parse_general(word, ',', number);
}

bool number_parse_ungrouped(Text word, double *number) {
  return (text_holds(word, ",") && number_parse(word, ',', number)) || number_parse(word, '.', number);
}

void marks_note(Marks *marks, Text word) {
  bool has_point = text_holds(word, "."), has_comma = text_holds(word, ",");
  if ((!has_point || (marks->point.begin && !has_comma)) && (!has_comma || (marks->comma.begin && !has_point))) return;
  double number;
  bool as_point = number_parse(word, '.', &number), as_comma = number_parse(word, ',', &number);
  Text *kind = as_point && as_comma ? has_point ? &marks->unclear_point : &marks->unclear_comma
               : as_point           ? &marks->point
                                    : &marks->comma;
  if ((as_point || as_comma) && !kind->begin) *kind = word;
}

char marks_decide(Run *run, const Marks *marks, const Text *text, const char *path, bool comma_expected) {
  Text point = marks->point, comma = marks->comma;
  if (!point.begin && !comma.begin) {
    point = marks->unclear_point;
    comma = marks->unclear_comma;
    if (comma.begin && !point.begin && !comma_expected)
      run_warn(run, "%s: line %d: the comma of %s is read as a decimal mark, not as a thousands separator", path,
               text_line_number(text, comma.begin), text_quote(comma).text);
  }
  if (!point.begin || !comma.begin) return comma.begin ? ',' : '.';
  run_fail(run, "it mixes decimal points and decimal commas: %s on line %d, and %s on line %d", text_quote(point).text,
           text_line_number(text, point.begin), text_quote(comma).text, text_line_number(text, comma.begin));
  return 0;
}

static char *print_fixed(char *to, int64_t digits, int decimals) {
  char reversed[NUMBER_LONGEST];
  int count = 0;
  for (; digits > 0 || count <= decimals; digits /= 10) reversed[count++] = (char)('0' + digits % 10);
  while (count > 0) {
    if (count == decimals) *to++ = '.';
    *to++ = reversed[--count];
  }
  return to;
}

char *number_print(char *to, float value) {
  double size = fabsf(value);
  for (int decimals = 0; size < 1e9 && decimals < COUNT_OF(powers_of_ten); decimals++) {
    int64_t digits = (int64_t)(size * powers_of_ten[decimals] + 0.5);
    if ((float)((double)digits / powers_of_ten[decimals]) != size) continue;
    if (signbit(value)) *to++ = '-';
    return print_fixed(to, digits, decimals);
  }
  return to + snprintf(to, NUMBER_LONGEST, "%.8e", value);
}

char *number_print_rounded(char *to, double value, int decimals) {
  double scaled = fabs(value) * powers_of_ten[decimals];
  if (scaled >= 0x1p53) return to + snprintf(to, NUMBER_LONGEST, "%.17g", value);
  int64_t digits = (int64_t)(scaled + 0.5);
  for (; decimals > 0 && digits % 10 == 0; digits /= 10) decimals--;
  if (value < 0 && digits > 0) *to++ = '-';
  return print_fixed(to, digits, decimals);
}
