#include "bindings/recipe/write_back/lua_tokens.h"

#include <ctype.h>
#include <stdlib.h>

static bool is_in_name(char letter) { return isalnum((unsigned char)letter) || letter == '_'; }

/* The length of a long bracket such as [==[ or ]] that starts here, or 0. */
static size_t bracket_length(const char *at, const char *end, char bracket) {
  if (at == end || *at != bracket) return 0;
  const char *second = at + 1;
  while (second < end && *second == '=') second++;
  return second < end && *second == bracket ? (size_t)(second + 1 - at) : 0;
}

static const char *end_of_long_text(const char *at, const char *end) {
  size_t length = bracket_length(at, end, '[');
  for (at += length; at < end; at++)
    if (bracket_length(at, end, ']') == length) return at + length;
  return end;
}

/* `at` itself if no comment starts there. */
static const char *end_of_comment(const char *at, const char *end) {
  if (end - at < 2 || at[0] != '-' || at[1] != '-') return at;
  return bracket_length(at + 2, end, '[') ? end_of_long_text(at + 2, end) : text_first_line((Text){at, end}).end;
}

/* Passes over spaces and comments, up to the end of a line. */
static const char *skip_within_line(const char *at, const char *end) {
  for (const char *before = NULL; at != before;) {
    before = at;
    while (at < end && text_is_space(*at) && !text_is_line_end(*at)) at++;
    at = end_of_comment(at, end);
  }
  return at;
}

static const char *skip_to_token(const char *at, const char *end) {
  at = skip_within_line(at, end);
  while (at < end && text_is_line_end(*at)) at = skip_within_line(at + 1, end);
  return at;
}

static const char *end_of_quoted(const char *at, const char *end) {
  char quote = *at;
  for (at++; at < end; at++) {
    if (*at == quote) return at + 1;
    if (*at == '\\' && at + 1 < end) at++;
  }
  return end;
}

static const char *end_of_number(const char *at, const char *end) {
  bool is_hexadecimal = end - at > 1 && tolower((unsigned char)at[1]) == 'x';
  for (at++; at < end; at++) {
    bool follows_exponent = tolower((unsigned char)at[-1]) == (is_hexadecimal ? 'p' : 'e');
    if (!is_in_name(*at) && *at != '.' && !(follows_exponent && (*at == '-' || *at == '+'))) break;
  }
  return at;
}

static Token token_at(const char *at, const char *end) {
  if (at == end) return (Token){TOKEN_END, .text = {end, end}};
  if (*at == '"' || *at == '\'') return (Token){TOKEN_STRING, .text = {at, end_of_quoted(at, end)}};
  if (bracket_length(at, end, '[')) return (Token){TOKEN_STRING, .text = {at, end_of_long_text(at, end)}};
  const char *digit = *at == '.' && at + 1 < end ? at + 1 : at;
  if (isdigit((unsigned char)*digit)) return (Token){TOKEN_NUMBER, .text = {at, end_of_number(at, end)}};
  const char *after = at;
  while (after < end && is_in_name(*after)) after++;
  return after > at ? (Token){TOKEN_NAME, .text = {at, after}} : (Token){TOKEN_SYMBOL, .text = {at, at + 1}};
}

/* As Lua counts them: CR LF is one, and so is LF CR. */
static int count_line_ends(const char *at, const char *end) {
  int count = 0;
  for (; at < end; at++) {
    if (!text_is_line_end(*at)) continue;
    count++;
    if (at + 1 < end && text_is_line_end(at[1]) && at[1] != at[0]) at++;
  }
  return count;
}

/* Returns how many there are, with the closing TOKEN_END. `tokens` may be NULL. */
static size_t scan(Text source, Token *tokens) {
  Token token = {.line = 1, .text = {source.begin, source.begin}};
  if (text_starts_with(source, "#")) token.text = text_first_line(source);
  size_t count = 0;
  do {
    Token next = token_at(skip_to_token(token.text.end, source.end), source.end);
    next.line = token.line + count_line_ends(token.text.begin, next.text.begin);
    token = next;
    if (tokens) tokens[count] = token;
    count++;
  } while (token.kind != TOKEN_END);
  return count;
}

const Token *lua_tokens_read(Run *run, Text source) {
  Token *tokens = run_scratch(run, 1 + scan(source, NULL), sizeof *tokens);
  if (!tokens) return NULL;
  tokens[0] = (Token){TOKEN_END, 1, {source.begin, source.begin}};
  scan(source, tokens + 1);
  return tokens + 1;
}

bool lua_token_is(const Token *token, const char *text) {
  return text_size(token->text) == strlen(text) && text_starts_with(token->text, text);
}

const char *lua_token_line_end(const Token *token) {
  const char *stop = skip_within_line(token->text.end, token[1].text.begin);
  return stop < token[1].text.begin ? stop : NULL;
}

bool lua_token_touches_next(const Token *token) {
  for (const char *at = token->text.end; at < token[1].text.begin; at++)
    if (!text_is_space(*at)) return false;
  return true;
}

const Token *lua_token_read_number(const Token *first, double *number) {
  bool is_negative = lua_token_is(first, "-");
  const Token *digits = first + is_negative;
  if (digits->kind != TOKEN_NUMBER) return NULL;
  *number = strtod(text_to_phrase(digits->text).text, NULL);
  if (is_negative) *number = -*number;
  return digits + 1;
}

Text lua_token_string(const Token *token) {
  size_t bracket = bracket_length(token->text.begin, token->text.end, '['), quote = bracket ? bracket : 1;
  return (Text){token->text.begin + quote, token->text.end - quote};
}
