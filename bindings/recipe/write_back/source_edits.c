#include "bindings/recipe/write_back/source_edits.h"

#include "engine/base/path_parts.h"
#include "engine/formats/io/unicode.h"

#include <stdlib.h>

typedef struct Edit {
  Text old;
  const char *text;
  int order;
} Edit;

bool source_edits_open(Run *run, Text bytes, SourceEdits *edits) {
  *edits = (SourceEdits){run, bytes};
  if (unicode_to_utf8(run, (const uint8_t *)bytes.begin, text_size(bytes), &edits->source))
    edits->tokens = lua_tokens_read(run, edits->source);
  return edits->tokens != NULL;
}

void source_edits_close(SourceEdits *edits) { list_free(&edits->edits); }

static void add_edit(SourceEdits *edits, Text old, const char *text) {
  const char *kept = *text ? file_path(edits->run, "%s", text) : "";
  Edit *edit = kept ? list_add(edits->run, &edits->edits, sizeof *edit) : NULL;
  if (edit) *edit = (Edit){old, kept, edits->edits.count};
  else edits->failed = true;
}

void source_edits_insert(SourceEdits *edits, const char *place, const char *text) {
  add_edit(edits, (Text){place, place}, text);
}

void source_edits_erase(SourceEdits *edits, const char *begin, const char *end) {
  add_edit(edits, (Text){begin, end}, "");
}

void source_edits_replace(SourceEdits *edits, const Token *first, const Token *after, const char *text) {
  source_edits_insert(edits, first->text.begin, text);
  for (const Token *token = first; token < after; token++) {
    bool takes_gap = token + 1 < after && lua_token_touches_next(token);
    source_edits_erase(edits, token->text.begin, takes_gap ? token[1].text.begin : token->text.end);
  }
}

static int compare_edits(const void *first, const void *second) {
  const Edit *a = first, *b = second;
  if (a->old.begin != b->old.begin) return a->old.begin < b->old.begin ? -1 : 1;
  return a->order - b->order;
}

/* Returns the end of what it wrote. */
static char *put_text(char *to, Text text) { return (char *)memcpy(to, text.begin, text_size(text)) + text_size(text); }

/* Erasures may overlap. */
bool source_edits_apply(SourceEdits *edits, Text *bytes) {
  if (edits->failed) return false;
  Edit *list = edits->edits.items;
  int count = edits->edits.count;
  if (count > 0) qsort(list, (size_t)count, sizeof *list, compare_edits);
  size_t room = text_size(edits->source);
  for (int i = 0; i < count; i++) room += strlen(list[i].text);
  char *begin = run_scratch(edits->run, room, 1), *end = begin;
  if (!begin) return false;
  const char *done = edits->source.begin;
  for (int i = 0; i < count; i++) {
    if (list[i].old.begin > done) end = put_text(end, (Text){done, list[i].old.begin});
    end = put_text(end, text_of(list[i].text));
    if (list[i].old.end > done) done = list[i].old.end;
  }
  end = put_text(end, (Text){done, edits->source.end});
  return unicode_encode_like(edits->run, edits->bytes, (Text){begin, end}, bytes);
}
