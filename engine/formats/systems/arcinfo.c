#include "engine/formats/systems/arcinfo.h"

#include "engine/formats/io/number_text.h"
#include "engine/formats/systems/epsg.h"
#include "engine/formats/systems/wkt_read.h"
#include "engine/formats/systems/wkt_write.h"

#include <math.h>

/* The word after a keyword, or an empty one. */
static Text value_of(Text text, const char *keyword) {
  Text word = text_next_word(&text);
  while (word.begin < word.end && !text_is_word(word, keyword)) word = text_next_word(&text);
  return text_next_word(&text);
}

static double number_of(Text word) {
  double number;
  return number_parse(word, '.', &number) && fabs(number) < 1e9 ? number : 0;
}

/* A number counts the units in a meter. */
static double meters_in(Text word) {
  if (text_is_word(word, "feet")) return CRS_SURVEY_FOOT;
  if (text_is_word(word, "meters")) return 1;
  return number_of(word) > 1e-9 ? 1 / number_of(word) : 0;
}

static int find_code(Text text, bool is_geographic) {
  Text word = value_of(text, "datum");
  const char *datum = text_is_word(word, "wgs84") ? "WGS 84" : text_is_word(word, "nad83") ? "NAD83" : NULL;
  if (text_is_word(word, "nad27")) datum = "NAD27";
  if (!datum) return 0;
  if (is_geographic) return epsg_code(epsg_find_named(EPSG_GEOGRAPHIC, datum), EPSG_CODE);
  if (!text_is_word(value_of(text, "projection"), "utm")) return 0;
  double zone = number_of(value_of(text, "zone"));
  bool south = zone < 0 || number_of(value_of(text, "yshift")) == 1e7;
  Phrase name = text_phrase("%s / UTM zone %g%c", datum, fabs(zone), south ? 'S' : 'N');
  return epsg_code(epsg_find_named(EPSG_PROJECTED, name.text), EPSG_CODE);
}

bool arcinfo_read(Text text, Crs *crs) {
  if (!text_is_word(text_next_word(&(Text){text.begin, text.end}), "projection")) return false;
  bool is_geographic = text_is_word(value_of(text, "projection"), "geographic");
  Text units = value_of(text, "units");
  double unit = meters_in(units) > 0 ? meters_in(units) : 1;
  if (is_geographic) unit = text_is_word(units, "ds") ? 1.0 / 3600 : 1;
  int code = unit == 1 ? find_code(text, is_geographic) : 0;
  Wkt wkt = {""};
  if (!wkt_write_system(&wkt, code) && is_geographic) {
    Geographic unknown = {.name = {"unknown"}, .datum = {"unknown"}, .meridian = {"Greenwich"}, .unit = unit};
    geographic_set_ellipsoid(&unknown, EPSG_WGS_84_ELLIPSOID);
    wkt_write_geographic(&wkt, &unknown);
  } else if (!code) {
    wkt_add(&wkt, "LOCAL_CS[\"unknown\"");
    wkt_write_unit(&wkt, unit);
    wkt_add(&wkt, "]");
  }
  wkt_read(text_of(wkt.text), crs, NULL);
  crs->height_unit = meters_in(value_of(text, "zunits"));
  return true;
}
