#include "engine/formats/systems/crs.h"

#include "engine/formats/systems/arcinfo.h"
#include "engine/formats/systems/epsg.h"
#include "engine/formats/systems/wkt_read.h"
#include "engine/formats/systems/wkt_write.h"

#include <math.h>
#include <string.h>

enum { LARGEST_CODE = 99999999 };

bool crs_from_code(int code, CrsKind kind, Crs *crs) {
  Wkt wkt = {""};
  bool known = wkt_write_system(&wkt, code);
  if (!known) wkt_write_unknown(&wkt, code, kind == CRS_GEOGRAPHIC);
  wkt_read(text_of(wkt.text), crs, NULL);
  return known;
}

void crs_set_vertical(Crs *crs, int code) {
  EpsgRow row = epsg_find(EPSG_VERTICAL, code);
  if (!row.line) return;
  crs->vertical_code = code;
  crs->height_unit = epsg_number(row, EPSG_SYSTEM_UNIT);
  crs->is_depth = strcmp(epsg_text(row, EPSG_SYSTEM_AXIS).text, "DOWN") == 0;
}

void crs_set_height_unit(Crs *crs, double unit) {
  crs->vertical_code = epsg_vertical_in(crs->vertical_code, unit);
  crs->height_unit = unit;
}

/* Dialects differ in which parameters they spell out, so only those of both count. */
static bool numbers_agree(const Crs *a, const Crs *b) {
  for (int i = 0; i < PARAMETER_OTHER; i++)
    if (fabs(a->parameters[i] - b->parameters[i]) > (parameter_is_length((Parameter)i) ? 1e-2 : 1e-7)) return false;
  return a->kind == b->kind && fabs(a->unit / b->unit - 1) < 1e-8 && fabs(a->radius - b->radius) < 1e-2;
}

bool crs_same(const Crs *a, const Crs *b) {
  if (a->kind == CRS_NONE || b->kind == CRS_NONE) return a->kind == b->kind;
  if (a->code && b->code) return a->code == b->code;
  return numbers_agree(a, b) && strcmp(a->datum.text, b->datum.text) == 0 &&
         strcmp(a->method.text, b->method.text) == 0;
}

/* People edit the unit or a parameter of a .prj, and leave its name and its code. So neither is taken on trust. */
static void identify(Crs *crs) {
  EpsgKind kind = crs->kind == CRS_GEOGRAPHIC ? EPSG_GEOGRAPHIC : EPSG_PROJECTED;
  int code = crs->code ? crs->code : epsg_code(epsg_find_named(kind, crs->name.text), EPSG_CODE);
  Crs listed;
  if (!code || !crs_from_code(code, crs->kind, &listed)) return;
  crs->code = 0;
  if (!numbers_agree(crs, &listed)) return;
  listed.height_unit = crs->height_unit;
  listed.vertical_code = crs->vertical_code;
  listed.is_depth = crs->is_depth;
  *crs = listed;
}

static bool from_wkt(Text text, Crs *crs) {
  Phrase vertical;
  if (!wkt_read(text, crs, &vertical)) return false;
  identify(crs);
  if (crs->height_unit == 0) return true;
  if (!crs->vertical_code) crs->vertical_code = epsg_code(epsg_find_named(EPSG_VERTICAL, vertical.text), EPSG_CODE);
  crs_set_height_unit(crs, crs->height_unit);
  return true;
}

static int take_code(const char **text) {
  int code = 0;
  for (; **text >= '0' && **text <= '9' && code <= LARGEST_CODE / 10; ++*text) code = 10 * code + (**text - '0');
  return code;
}

static bool from_codes(Text text, Crs *crs) {
  Phrase name = text_to_phrase(text_next_word(&text));
  if (text_ends_with(name.text, "CRS84")) return crs_from_code(CRS_WGS_84, CRS_GEOGRAPHIC, crs);
  bool is_epsg = text_same_letters(name.text, "EPSG:", 5) || text_same_letters(name.text, "urn:ogc:def:crs:EPSG:", 21);
  if (!is_epsg) return false;
  const char *rest = strrchr(name.text, ':') + 1;
  int code = take_code(&rest), vertical = 0;
  if (*rest == '+') {
    rest++;
    vertical = take_code(&rest);
  }
  if (*rest || code == 0) return false;
  crs_from_code(code, CRS_PROJECTED, crs);
  crs_set_vertical(crs, vertical);
  return true;
}

bool crs_from_text(Text text, Crs *crs) {
  if (from_wkt(text, crs) || from_codes(text, crs) || arcinfo_read(text, crs)) return true;
  *crs = (Crs){0};
  return false;
}

void crs_from_system(const System *system, Crs *crs) {
  *crs = (Crs){0};
  if (!system) return;
  wkt_read(text_of(system->wkt), crs, NULL);
  crs->code = system->code;
  crs_set_vertical(crs, system->vertical_code);
}

static Phrase codes_of(const Crs *crs) {
  if (crs->vertical_code) return text_phrase("EPSG:%d+%d", crs->code, crs->vertical_code);
  return text_phrase("EPSG:%d", crs->code);
}

Phrase crs_title(const Crs *crs) {
  if (crs->kind == CRS_NONE) return (Phrase){"no coordinate system"};
  Phrase title = crs->name;
  if (crs->vertical_code)
    text_append(title.text, sizeof title.text, " + %s",
                epsg_text(epsg_find(EPSG_VERTICAL, crs->vertical_code), EPSG_NAME).text);
  if (crs->code) text_append(title.text, sizeof title.text, " (%s)", codes_of(crs).text);
  return title;
}

bool crs_keep(Run *run, const Crs *crs, const System **system) {
  *system = NULL;
  if (crs->kind == CRS_NONE) return true;
  System made = {crs->code, crs->vertical_code};
  text_append(made.name, sizeof made.name, "%s", crs_title(crs).text);
  text_append(made.wkt, sizeof made.wkt, "%s", crs->wkt);
  text_append(made.text, sizeof made.text, "%s", crs->code ? codes_of(crs).text : wkt_of_system(&made).text);
  *system = engine_keep(run->engine, &made, sizeof made);
  return *system || run_fail(run, "out of memory");
}
