#include "engine/formats/io/unicode.h"

#include <ctype.h>

/* UTF-16 spells a letter past the first plane as two surrogates, of ten bits each. */
enum { HIGH_SURROGATES = 0xd800, LOW_SURROGATES = 0xdc00, SURROGATES_END = 0xe000, SURROGATE_BITS = 10 };
enum { SECOND_PLANE = 0x10000, LETTERS_END = 0x110000, REPLACEMENT = 0xfffd };

typedef struct Units {
  const uint8_t *bytes;
  size_t count, width;
  bool big_endian;
} Units;

static uint32_t unit_at(const Units *units, size_t index) {
  uint32_t unit = 0;
  for (size_t i = 0; i < units->width; i++)
    unit = unit << 8 | units->bytes[index * units->width + (units->big_endian ? i : units->width - 1 - i)];
  return unit;
}

/* Without a mark, wide text shows by the zeros around its first two characters. */
static Units find_units(const uint8_t *bytes, size_t size) {
  for (size_t width = 4; width >= 2; width /= 2)
    for (int big_endian = 0; big_endian < 2 && size >= width; big_endian++) {
      Units units = {bytes, size / width, width, big_endian};
      uint32_t first = unit_at(&units, 0), second = units.count > 1 ? unit_at(&units, 1) : 0;
      if (first == 0xfeff) return (Units){bytes + width, units.count - 1, width, big_endian};
      if (first > 0 && first < 256 && second > 0 && second < 256) return units;
    }
  size_t mark = 0;
  while (size - mark >= 3 && memcmp(bytes + mark, "\xef\xbb\xbf", 3) == 0) mark += 3;
  return (Units){bytes + mark, size - mark, 1};
}

static char narrow(uint32_t unit) { return (char)(unit < 128 ? unit : '?'); }

bool unicode_narrow(Run *run, const uint8_t *bytes, size_t size, Text *text) {
  Units units = find_units(bytes, size);
  const char *begin = (const char *)units.bytes;
  if (units.width > 1) {
    char *narrowed = run_scratch(run, units.count, 1);
    if (!narrowed) return false;
    for (size_t i = 0; i < units.count; i++) {
      if (i % (1 << 20) == 0 && !run_progress(run, (double)i / (double)units.count)) return false;
      narrowed[i] = narrow(unit_at(&units, i));
    }
    begin = narrowed;
  }
  *text = text_of_bytes(begin, units.count);
  if (text->end > begin && text->end[-1] == '\x1a') text->end--; /* The end mark of DOS. */
  return true;
}

/* Takes the letter at `*index` and moves past it. False if the units there spell none. */
static bool take_letter(const Units *units, size_t *index, uint32_t *letter) {
  *letter = unit_at(units, (*index)++);
  if (*letter < HIGH_SURROGATES || *letter >= SURROGATES_END) return *letter < LETTERS_END;
  if (units->width != 2 || *letter >= LOW_SURROGATES || *index == units->count) return false;
  uint32_t low = unit_at(units, (*index)++);
  *letter = SECOND_PLANE + ((*letter - HIGH_SURROGATES) << SURROGATE_BITS) + (low - LOW_SURROGATES);
  return low >= LOW_SURROGATES && low < SURROGATES_END;
}

/* Returns the end of what it wrote. */
static char *put_utf8(char *to, uint32_t letter) {
  static const uint8_t lead_marks[] = {0x00, 0xc0, 0xe0, 0xf0};
  int following = (letter >= 0x80) + (letter >= 0x800) + (letter >= SECOND_PLANE);
  *to++ = (char)(lead_marks[following] | letter >> 6 * following);
  for (int i = following - 1; i >= 0; i--) *to++ = (char)(0x80 | (letter >> 6 * i & 0x3f));
  return to;
}

/* As unicode_letter_length, and it gives the letter too. */
static int read_utf8(Text text, uint32_t *letter) {
  static const uint32_t least[] = {0, 0x80, 0x800, SECOND_PLANE};
  uint32_t lead = *letter = (uint8_t)*text.begin;
  if (lead < 0x80) return 1;
  int following = (lead >= 0xc0) + (lead >= 0xe0) + (lead >= 0xf0);
  if (following == 0 || lead >= 0xf8 || text.end - text.begin <= following) return 0;
  *letter = lead & (0x3fu >> following);
  for (int i = 1; i <= following; i++) {
    if (((uint8_t)text.begin[i] & 0xc0) != 0x80) return 0;
    *letter = *letter << 6 | ((uint8_t)text.begin[i] & 0x3f);
  }
  bool is_surrogate = *letter >= HIGH_SURROGATES && *letter < SURROGATES_END;
  return *letter >= least[following] && *letter < LETTERS_END && !is_surrogate ? following + 1 : 0;
}

int unicode_letter_length(Text text) { return read_utf8(text, &(uint32_t){0}); }

int unicode_put_utf16(char **to, uint16_t first, uint16_t second) {
  const uint8_t bytes[] = {(uint8_t)(first >> 8), (uint8_t)first, (uint8_t)(second >> 8), (uint8_t)second};
  size_t used = 0;
  uint32_t letter;
  bool whole = take_letter(&(Units){bytes, 2, 2, true}, &used, &letter);
  *to = put_utf8(*to, whole ? letter : REPLACEMENT);
  return whole ? (int)used : 1;
}

bool unicode_to_utf8(Run *run, const uint8_t *bytes, size_t size, Text *text) {
  Units units = find_units(bytes, size);
  *text = (Text){(const char *)units.bytes, (const char *)bytes + size};
  if (units.width == 1) return true;
  char *begin = run_scratch(run, size, 2), *end = begin; /* Two bytes become at most three. */
  if (!begin) return false;
  bool whole = size % units.width == 0;
  for (size_t index = 0, letters = 0; whole && index < units.count; letters++) {
    if (letters % (1 << 20) == 0 && !run_progress(run, (double)index / (double)units.count)) return false;
    uint32_t letter;
    whole = take_letter(&units, &index, &letter);
    if (whole) end = put_utf8(end, letter);
  }
  if (!whole) return run_fail(run, "it looks like UTF-%zu, but is not whole; save it as UTF-8", 8 * units.width);
  *text = (Text){begin, end};
  return true;
}

/* These return the end of what they wrote. */
static char *put_unit(char *to, const Units *form, uint32_t unit) {
  for (size_t i = 0; i < form->width; i++, unit >>= 8) to[form->big_endian ? form->width - 1 - i : i] = (char)unit;
  return to + form->width;
}

static char *put_letter(char *to, const Units *form, uint32_t letter) {
  if (form->width != 2 || letter < SECOND_PLANE) return put_unit(to, form, letter);
  to = put_unit(to, form, HIGH_SURROGATES + ((letter - SECOND_PLANE) >> SURROGATE_BITS));
  return put_unit(to, form, LOW_SURROGATES + letter % (1 << SURROGATE_BITS));
}

/* The bytes of UTF-8 and of the code pages pass through unread. */
bool unicode_encode_like(Run *run, Text model, Text text, Text *encoded) {
  Units form = find_units((const uint8_t *)model.begin, text_size(model));
  size_t mark = (size_t)((const char *)form.bytes - model.begin);
  char *begin = run_scratch(run, mark + text_size(text), form.width);
  if (!begin) return false;
  char *end = (char *)memcpy(begin, model.begin, mark) + mark;
  while (text.begin < text.end) {
    uint32_t letter = (uint8_t)*text.begin;
    int length = form.width == 1 ? 1 : read_utf8(text, &letter);
    end = put_letter(end, &form, length > 0 ? letter : REPLACEMENT);
    text.begin += length > 0 ? length : 1;
  }
  *encoded = (Text){begin, end};
  return true;
}

bool unicode_is_wide(Text file) { return find_units((const uint8_t *)file.begin, text_size(file)).width > 1; }

bool unicode_starts_with(const uint8_t *bytes, size_t size, const char *word) {
  Units units = find_units(bytes, size < 1024 ? size : 1024);
  size_t at = 0;
  while (at < units.count && isspace(narrow(unit_at(&units, at)))) at++;
  for (; *word; word++, at++)
    if (at == units.count || tolower(narrow(unit_at(&units, at))) != *word) return false;
  return true;
}
