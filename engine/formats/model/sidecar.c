#include "engine/formats/model/sidecar.h"

#include "engine/base/path_parts.h"
#include "engine/formats/io/json.h"
#include "engine/formats/io/quoted_text.h"
#include "engine/formats/io/whole_file.h"
#include "engine/formats/systems/crs.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define FORMAT_NAME "scarp-heightmap"
enum { LARGEST_FILE = 1 << 16 };

char *sidecar_path(Run *run, const char *path) { return file_path(run, "%s.json", path); }

/* `present` may be NULL. */
static bool read_pair(Run *run, const Json *root, const char *name, double limit, double *a, double *b, bool *present) {
  const Json *pair = json_member(root, name);
  if (!pair) return true;
  if (present) *present = true;
  bool is_pair = pair->type == JSON_ARRAY && pair->size == 3;
  *a = is_pair ? json_number(pair + 1) : NAN;
  *b = is_pair ? json_number(pair + 2) : NAN;
  if (fabs(*a) <= limit && fabs(*b) <= limit) return true;
  return run_fail(run, "'%s' must be a list of two numbers within %g", name, limit);
}

static bool read_either(Run *run, const Json *root, const char *name, const char *no, const char *yes, bool *value) {
  const Json *item = json_member(root, name);
  *value = json_is_word(item, yes);
  if (!item || *value || json_is_word(item, no)) return true;
  return run_fail(run, "'%s' must be \"%s\" or \"%s\"", name, no, yes);
}

static bool read_checksum(Run *run, const Json *root, Sidecar *sidecar) {
  const Json *item = json_member(root, "crc32");
  if (!item) return true;
  Phrase digits = item->type == JSON_STRING ? text_to_phrase(item->text) : (Phrase){""};
  sidecar->has_checksum = true;
  sidecar->checksum = (uint32_t)strtoul(digits.text, NULL, 16);
  if (strlen(digits.text) == 8 && strspn(digits.text, "0123456789abcdefABCDEF") == 8) return true;
  return run_fail(run, "'crc32' must be eight hexadecimal digits");
}

static bool read_size(Run *run, const Json *root, Sidecar *sidecar) {
  double cols = GRID_MIN_SIDE, rows = GRID_MIN_SIDE;
  if (!read_pair(run, root, "size", GRID_MAX_SIDE, &cols, &rows, &sidecar->has_size)) return false;
  sidecar->grid.cols = (int)cols;
  sidecar->grid.rows = (int)rows;
  if (cols == floor(cols) && rows == floor(rows) && fmin(cols, rows) >= GRID_MIN_SIDE) return true;
  return run_fail(run, "'size' must be two whole numbers of at least %d", GRID_MIN_SIDE);
}

static bool read_range(Run *run, const Json *root, Sidecar *sidecar) {
  if (!read_pair(run, root, "range", FLT_MAX, &sidecar->min, &sidecar->max, &sidecar->has_range)) return false;
  if (sidecar->min > sidecar->max) return run_fail(run, "'range' must give the lowest height first");
  return true;
}

static bool read_ground(Run *run, const Json *root, Sidecar *sidecar) {
  Grid *grid = &sidecar->grid;
  if (!read_pair(run, root, "spacing", GRID_MAX_EXTENT, &sidecar->spacing_x, &sidecar->spacing_z,
                 &sidecar->has_spacing))
    return false;
  if (sidecar->has_spacing && fmin(sidecar->spacing_x, sidecar->spacing_z) <= 0)
    return run_fail(run, "'spacing' must be greater than 0");
  if (!read_pair(run, root, "extent", GRID_MAX_EXTENT, &grid->extent_x, &grid->extent_z, &sidecar->has_extent))
    return false;
  return read_pair(run, root, "center", GRID_MAX_EXTENT, &grid->center_x, &grid->center_z, &sidecar->has_center);
}

static bool read_coordinates(Run *run, const Json *place, const char *name, Coordinates *at) {
  bool present = false;
  if (!read_pair(run, place, name, 1e30, &at->east, &at->north, &present)) return false;
  return present || run_fail(run, "it lacks '%s'", name);
}

static bool read_system(Run *run, const Json *item, EarthPlace *place) {
  Text text;
  Crs crs;
  if (!item) return true;
  if (!json_text(run, item, &text)) return false;
  if (crs_from_text(text, &crs)) return crs_keep(run, &crs, &place->system);
  return run_fail(run, "'system' must be a code such as \"EPSG:32632\", or well-known text");
}

static bool read_place(Run *run, const Json *item, Sidecar *sidecar) {
  EarthPlace *place = &sidecar->grid.place;
  const Json *unit = json_member(item, "height_unit");
  if (!sidecar->has_spacing && !sidecar->has_extent) return run_fail(run, "it needs a 'spacing' beside it");
  if (!read_coordinates(run, item, "origin", &place->origin)) return false;
  if (!read_coordinates(run, item, "per_x", &place->per_x)) return false;
  if (!read_coordinates(run, item, "per_z", &place->per_z)) return false;
  if (!(fabs(place->per_x.east * place->per_z.north - place->per_z.east * place->per_x.north) > 1e-100))
    return run_fail(run, "'per_x' and 'per_z' must point two ways");
  place->height_unit = unit ? json_number(unit) : 0;
  if (unit && !(place->height_unit >= 1e-9 && place->height_unit <= 1e9))
    return run_fail(run, "'height_unit' must be a number of meters above 0");
  place->known = true;
  return read_system(run, json_member(item, "system"), place);
}

static bool read_fields(Run *run, const Json *root, Sidecar *sidecar) {
  double version = json_number(json_member(root, "version"));
  if (version > SIDECAR_VERSION)
    return run_fail(run, "it has format version %g, and this Scarp reads up to version %d", version, SIDECAR_VERSION);
  if (version != SIDECAR_VERSION) return run_fail(run, "'version' must be %d", SIDECAR_VERSION);
  if (!read_size(run, root, sidecar)) return false;
  if (!read_range(run, root, sidecar)) return false;
  if (!read_ground(run, root, sidecar)) return false;
  const Json *place = json_member(root, "place");
  if (place && !read_place(run, place, sidecar)) return run_blame(run, "'place'");
  if (!read_either(run, root, "first_row", "north", "south", &sidecar->south_first)) return false;
  if (!read_either(run, root, "channel", "gray", "a", &sidecar->in_alpha)) return false;
  return read_checksum(run, root, sidecar);
}

/* All that counts in it is ASCII, so a note of the user's may be in any code page, and may hold tabs and lines. */
static bool read_as_ascii(Run *run, const uint8_t *bytes, size_t size, Text *text) {
  if (!unicode_narrow(run, bytes, size, text)) return false;
  char *ascii = run_scratch(run, text_size(*text), 1);
  if (!ascii) return false;
  bool quoted = false, escaped = false;
  for (size_t i = 0; i < text_size(*text); i++) {
    char letter = text->begin[i];
    ascii[i] = (unsigned char)letter >= 0x80 || (quoted && (unsigned char)letter < ' ') ? '?' : letter;
    quoted ^= letter == '"' && !escaped;
    escaped = letter == '\\' && !escaped;
  }
  *text = text_of_bytes(ascii, text_size(*text));
  return true;
}

bool sidecar_parse(Run *run, const uint8_t *bytes, size_t size, Sidecar *sidecar, bool *ours) {
  *sidecar = (Sidecar){0};
  *ours = false;
  if (size > LARGEST_FILE) return true;
  Text text;
  const Json *values = read_as_ascii(run, bytes, size, &text) ? json_parse(run, text) : NULL;
  if (!values) return false;
  const Json *root = json_first(values), *extra = json_next(values, root);
  if (extra)
    return run_fail(run, "line %d is not valid JSON: expected the end", text_line_number(&text, extra->text.begin));
  *ours = json_is_word(json_member(root, "format"), FORMAT_NAME);
  return !*ours || read_fields(run, root, sidecar);
}

static void write_pair(Output *output, const char *name, double a, double b) {
  output_text(output, "  \"%s\": [%s, %s],\n", name, text_number(a).text, text_number(b).text);
}

static void write_coordinates(Output *output, const char *before, const char *name, Coordinates at) {
  output_text(output, "%s\n    \"%s\": [%s, %s]", before, name, text_number(at.east).text, text_number(at.north).text);
}

static void write_place(Output *output, const EarthPlace *place) {
  write_coordinates(output, "  \"place\": {", "origin", place->origin);
  write_coordinates(output, ",", "per_x", place->per_x);
  write_coordinates(output, ",", "per_z", place->per_z);
  if (place->height_unit > 0) output_text(output, ",\n    \"height_unit\": %s", text_number(place->height_unit).text);
  if (place->system) {
    output_text(output, ",\n    \"system\": ");
    quoted_text_json(output, place->system->text);
  }
  output_text(output, "\n  },\n");
}

static bool write_json(Output *output, const void *job) {
  const Sidecar *sidecar = job;
  const Grid *grid = &sidecar->grid;
  output_text(output, "{\n  \"format\": \"" FORMAT_NAME "\",\n  \"version\": %d,\n", SIDECAR_VERSION);
  write_pair(output, "size", grid->cols, grid->rows);
  write_pair(output, "range", sidecar->min, sidecar->max);
  write_pair(output, "spacing", grid_spacing_x(grid), grid_spacing_z(grid));
  write_pair(output, "extent", grid->extent_x, grid->extent_z);
  write_pair(output, "center", grid->center_x, grid->center_z);
  if (grid->place.known) write_place(output, &grid->place);
  output_text(output, "  \"first_row\": \"%s\",\n", sidecar->south_first ? "south" : "north");
  if (sidecar->in_alpha) output_text(output, "  \"channel\": \"a\",\n");
  return output_text(output, "  \"crc32\": \"%08x\"\n}\n", (unsigned)sidecar->checksum);
}

/* Any that loading would take for ours, and also one that is damaged. A file that cannot be read is left alone. */
static bool delete_stale(Batch *batch, const char *path) {
  Run *run = batch->run;
  FileFacts facts = platform_entry_facts(path);
  if (facts.kind != ENTRY_FILE || facts.size > LARGEST_FILE) return true;
  WholeFile old;
  Text text;
  if (!whole_file_read_to_scratch(run, path, LARGEST_FILE, &old) || !unicode_narrow(run, old.bytes, old.size, &text))
    return !run->out_of_memory && !run_stopped(run);
  return !text_holds(text, "\"" FORMAT_NAME "\"") || batch_delete(batch, path);
}

bool sidecar_save(Batch *batch, const char *path, const Sidecar *sidecar) {
  uint64_t mark = run_scratch_mark(batch->run);
  const char *beside = sidecar_path(batch->run, path);
  bool ok = beside && (sidecar ? batch_write(batch, beside, write_json, sidecar) : delete_stale(batch, beside));
  run_scratch_rewind(batch->run, mark);
  return ok;
}
