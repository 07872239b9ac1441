/* Lua source as tokens that know their place in it. The source has been compiled before, so nothing is checked. */
#pragma once

#include "engine/base/run.h"
#include "engine/formats/io/text_view.h"

typedef enum TokenKind { TOKEN_END, TOKEN_NAME, TOKEN_NUMBER, TOKEN_STRING, TOKEN_SYMBOL } TokenKind;

/* A keyword is a name, and a symbol is one character. */
typedef struct Token {
  TokenKind kind;
  int line; /* On which it starts. */
  Text text;
} Token;

/* All but the comments, in scratch. A TOKEN_END stands before the one that is returned, and another after the last. */
const Token *lua_tokens_read(Run *run, Text source);

bool lua_token_is(const Token *token, const char *text);

/* Where the token's line ends if only spaces and comments follow on it, and else NULL. */
const char *lua_token_line_end(const Token *token);

/* Whether only white space lies between a token and the next. */
bool lua_token_touches_next(const Token *token);

/* Reads a number that may have a minus before it. Returns the token after it, or NULL if there is no such number. */
const Token *lua_token_read_number(const Token *first, double *number);

/* What stands between a string's quotes or long brackets. */
Text lua_token_string(const Token *token);
