#include "bindings/recipe/write_back/default_literals.h"

#include "bindings/recipe/write_back/point_literals.h"
#include "engine/base/path_parts.h"
#include "engine/formats/io/unicode.h"

enum { ESCAPED_SIZE = 4 * sizeof(Phrase) + 3 }; /* A choice in quotes, with every byte as \255. */

static bool ends_argument(const Token *token) { return lua_token_is(token, ",") || lua_token_is(token, ")"); }

static bool is_in_letter(char byte) { return (unsigned char)byte >= 0x80; }

/* Bytes past ASCII stay as they are if the file has them so between ASCII, for then they are in its encoding. */
static bool may_stay_unescaped(const SourceEdits *edits, const char *text) {
  for (const char *quote = "\"'"; *quote; quote++) {
    const char *quoted = file_path(edits->run, "%c%s%c", *quote, text, *quote);
    if (quoted && text_holds(edits->source, quoted)) return true;
  }
  return !unicode_is_wide(edits->bytes) && text_holds(edits->source, text);
}

static void rewrite_as_string(SourceEdits *edits, const Token *first, const Token *after, const char *text) {
  char quote = *first->text.begin == '\'' ? '\'' : '"', quoted[ESCAPED_SIZE] = {quote};
  bool keeps_letters = *text && may_stay_unescaped(edits, text);
  for (; *text; text++) {
    unsigned char byte = (unsigned char)*text;
    if (byte < ' ' || (is_in_letter(*text) && !keeps_letters)) text_append(quoted, sizeof quoted, "\\%03d", byte);
    else text_append(quoted, sizeof quoted, "%s%c", *text == quote || *text == '\\' ? "\\" : "", *text);
  }
  text_append(quoted, sizeof quoted, "%c", quote);
  source_edits_replace(edits, first, after, quoted);
}

static const Token *rewrite_choice(SourceEdits *edits, const Token *first, const Param *param) {
  double number;
  const Token *after = first->kind == TOKEN_STRING ? first + 1 : lua_token_read_number(first, &number);
  if (!after) return NULL;
  const char *numeral = param->choice_numerals[(int)param->value];
  if (numeral) source_edits_replace(edits, first, after, numeral);
  else rewrite_as_string(edits, first, after, param->choices[(int)param->value]);
  return after;
}

static bool is_whole(const char *text) { return !text[strspn(text, "-0123456789")]; }

/* An integer keeps all of its 64 bits. */
static Phrase number_text(const Param *param) {
  if (!param->is_integer) return param_float_text(param->value);
  return param->value_text && is_whole(param->value_text) ? text_phrase("%s", param->value_text)
                                                          : text_number(param->value);
}

/* Returns the token after the default, or NULL if that is no literal. */
static const Token *rewrite_default(SourceEdits *edits, const Token *first, const Param *param) {
  if (param_has_points(param)) return point_literals_rewrite(edits, first, param);
  if (param->type == PARAM_CHOICE) return rewrite_choice(edits, first, param);
  if (param->type == PARAM_BOOLEAN) {
    if (!lua_token_is(first, param->initial != 0 ? "true" : "false")) return NULL;
    source_edits_replace(edits, first, first + 1, param->value != 0 ? "true" : "false");
    return first + 1;
  }
  double number;
  const Token *after = lua_token_read_number(first, &number);
  if (!after || number != param->initial) return NULL;
  source_edits_replace(edits, first, after, number_text(param).text);
  return after;
}

/* Whether a token is the name in `f("name", ...)` on this line. Lua gives a call that is spread over several lines
 * the line of `f`, which may be `scarp.param`, or that of its parenthesis. */
static bool is_call_with(const Token *token, const char *name, int line) {
  if (token->kind != TOKEN_STRING || !lua_token_is(token - 1, "(") || !lua_token_is(token + 1, ",")) return false;
  if (!lua_token_is(&(Token){.text = lua_token_string(token)}, name) || token[-2].kind != TOKEN_NAME) return false;
  const Token *callee = lua_token_is(token - 3, ".") ? token - 4 : token - 2;
  return line >= callee->line && line <= token[-1].line;
}

/* Under another name, scarp.param can be told from `print` only by being the one such call on its line. */
static const Token *find_alias_call(const Token *tokens, const char *name, int line) {
  const Token *found = NULL;
  for (const Token *token = tokens; token->kind != TOKEN_END; token++) {
    if (!is_call_with(token, name, line)) continue;
    if (found) return NULL;
    found = token;
  }
  return found;
}

static bool rewrite_call(SourceEdits *edits, const Token *name, const Param *param) {
  const Token *after = rewrite_default(edits, name + 2, param);
  if (edits->failed) return false;
  if (after && ends_argument(after)) return true;
  return run_fail(edits->run, "the default of '%s' is not a literal; write it out in the call, or reset the param",
                  param->name);
}

bool default_literals_rewrite(SourceEdits *edits, const Param *param, int line) {
  bool found = false;
  for (const Token *token = edits->tokens; token->kind != TOKEN_END; token++) {
    if (!is_call_with(token, param->name, line) || !lua_token_is(token - 2, "param")) continue;
    if (!rewrite_call(edits, token, param)) return false;
    found = true;
  }
  if (found) return true;
  const Token *name = find_alias_call(edits->tokens, param->name, line);
  if (name) return rewrite_call(edits, name, param);
  return run_fail(edits->run,
                  "the name and the default of '%s' are not literals; write them out in the call, or reset the param",
                  param->name);
}
