/* The encodings in which editors and spreadsheets save text. */
#pragma once

#include "engine/base/run.h"
#include "engine/formats/io/text_view.h"

/* The text without its byte-order mark, and without the end mark of DOS. UTF-16 and UTF-32 are narrowed into scratch,
 * with '?' for what is not ASCII: this is for formats that are made of numbers and English keywords. */
bool unicode_narrow(Run *run, const uint8_t *bytes, size_t size, Text *text);

/* For text in any language: UTF-16 and UTF-32 become UTF-8 in scratch. It fails if they are not whole. */
bool unicode_to_utf8(Run *run, const uint8_t *bytes, size_t size, Text *text);

/* The reverse, in scratch: `text` in the encoding of the `model` file, and after the same mark. */
bool unicode_encode_like(Run *run, Text model, Text text, Text *encoded);

/* Whether the file is in UTF-16 or UTF-32. */
bool unicode_is_wide(Text file);

/* The bytes of the UTF-8 letter that a text starts with, which must not be empty. 0 if they spell none. */
int unicode_letter_length(Text text);

/* Appends the letter that one or two units of UTF-16 spell, or else U+FFFD, as UTF-8. Returns how many it used. */
int unicode_put_utf16(char **to, uint16_t first, uint16_t second);

/* Whether the file starts with a lower-case `word` in any letter case, after any mark and white space. */
bool unicode_starts_with(const uint8_t *bytes, size_t size, const char *word);
