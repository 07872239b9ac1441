/* Reading Lua files as editors save them. */
#pragma once

#include "bindings/lua/state/script.h"
#include "engine/formats/io/text_view.h"

/* A whole file, on disk or built in, in scratch. The error does not name the file. */
bool lua_source_read_bytes(Run *run, const char *path, Text *source);

/* The same as UTF-8, also from UTF-16 or UTF-32, and without a byte-order mark or a "#!" line. */
bool lua_source_read(Run *run, const char *path, Text *source);

/* The start of one line of a file, counted from 1. Empty if it cannot be read. */
Phrase lua_source_line(Run *run, const char *path, int line);

/* Fills in the source line that the outcome's error names. File names in errors are relative to `folder`. */
void lua_source_quote_error(Run *run, const char *folder, Outcome *outcome);
