#include "engine/formats/systems/geo_keys.h"

#include "engine/base/fmath.h"
#include "engine/formats/systems/epsg.h"
#include "engine/formats/systems/wkt_write.h"

enum { MODEL = 1024, RASTER, CITATION };
enum { GEOGRAPHIC_SYSTEM = 2048, GEOGRAPHIC_CITATION, DATUM, MERIDIAN, ANGLE_UNIT = 2054, ANGLE_UNIT_SIZE };
enum { ELLIPSOID = 2056, MAJOR_AXIS, MINOR_AXIS, INVERSE_FLATTENING, MERIDIAN_LONGITUDE = 2061, TO_WGS_84 };
enum { PROJECTED_SYSTEM = 3072, PROJECTED_CITATION, CONVERSION, METHOD, LENGTH_UNIT, LENGTH_UNIT_SIZE };
enum { VERTICAL_SYSTEM = 4096, VERTICAL_UNIT = 4099 };
enum { MODEL_PROJECTED = 1, MODEL_GEOGRAPHIC, PIXEL_IS_AREA = 1, PIXEL_IS_POINT, METER = 9001, USER_DEFINED = 32767 };

/* How ESRI, and GDAL after it, stores a system for which there are no keys. */
#define WKT_CITATION "ESRI PE String = "

static const uint16_t local_keys[][4] = {{1, 1, 0, 2}, {RASTER, 0, 1, PIXEL_IS_AREA}, {LENGTH_UNIT, 0, 1, METER}};

static const uint16_t *find_key(const GeoKeys *keys, int name, int tag) {
  for (uint32_t i = 4; i + 4 <= keys->key_count; i += 4)
    if (keys->keys[i] == name && keys->keys[i + 1] == tag) return keys->keys + i;
  return NULL;
}

static int value_of(const GeoKeys *keys, int name) {
  const uint16_t *key = find_key(keys, name, 0);
  return key ? key[3] : 0;
}

static int code_of(const GeoKeys *keys, int name) {
  return value_of(keys, name) == USER_DEFINED ? 0 : value_of(keys, name);
}

static const double *numbers_of(const GeoKeys *keys, int name, int *count) {
  const uint16_t *key = find_key(keys, name, GEO_NUMBERS_TAG);
  if (!key || key[2] == 0 || (uint32_t)(key[2] + key[3]) > keys->number_count) return NULL;
  *count = key[2];
  return keys->numbers + key[3];
}

static double number_of(const GeoKeys *keys, int name, double otherwise) {
  const double *numbers = numbers_of(keys, name, &(int){0});
  return numbers && isfinite(*numbers) ? *numbers : otherwise;
}

static Text citation_of(const GeoKeys *keys, int name) {
  const uint16_t *key = find_key(keys, name, GEO_TEXT_TAG);
  if (!key || key[3] >= keys->text_count) return text_of("");
  uint32_t end = (uint32_t)(key[2] + key[3]);
  return (Text){keys->text + key[3], keys->text + (end < keys->text_count ? end : keys->text_count)};
}

/* A citation is a name, or a list such as "GCS Name = Moon|Datum = Sphere|". An empty label takes the first part. */
static Phrase cited(const GeoKeys *keys, int name, const char *label, const char *otherwise) {
  for (Text rest = citation_of(keys, name); rest.begin < rest.end;) {
    Text part = {rest.begin, text_search(rest, "|")};
    rest.begin = part.end + (part.end < rest.end);
    if (!text_starts_with(part, label) || text_size(part) == strlen(label)) continue;
    Phrase value = text_to_phrase((Text){part.begin + strlen(label), part.end});
    for (char *quote; (quote = strchr(value.text, '"'));) *quote = '\'';
    return value;
  }
  return text_phrase("%s", otherwise);
}

/* 0 if the keys give none. */
static double unit_of(const GeoKeys *keys, int name) {
  return epsg_number(epsg_find(EPSG_UNIT, code_of(keys, name)), EPSG_SIZE);
}

static double length_unit_of(const GeoKeys *keys) {
  double unit = unit_of(keys, LENGTH_UNIT);
  return unit > 0 ? unit : fmax(number_of(keys, LENGTH_UNIT_SIZE, 0), 0);
}

static Geographic read_geographic(const GeoKeys *keys) {
  Geographic parts = {.name = cited(keys, GEOGRAPHIC_CITATION, "GCS Name = ", "unknown"),
                      .datum = cited(keys, GEOGRAPHIC_CITATION, "Datum = ", "unknown"),
                      .unit = unit_of(keys, ANGLE_UNIT)};
  if (parts.unit == 0) parts.unit = number_of(keys, ANGLE_UNIT_SIZE, 0) * (180 / PI);
  if (!(parts.unit > 1e-12)) parts.unit = 1;
  geographic_set_ellipsoid(&parts, EPSG_WGS_84_ELLIPSOID);
  double major = number_of(keys, MAJOR_AXIS, 0), minor = number_of(keys, MINOR_AXIS, major);
  if (major > 0) {
    parts.ellipsoid = cited(keys, GEOGRAPHIC_CITATION, "Ellipsoid = ", "unknown");
    parts.radius = major;
    parts.inverse_flattening = number_of(keys, INVERSE_FLATTENING, minor < major ? major / (major - minor) : 0);
  }
  parts.longitude = number_of(keys, MERIDIAN_LONGITUDE, 0) * parts.unit;
  parts.meridian = cited(keys, GEOGRAPHIC_CITATION, "Primem = ", parts.longitude == 0 ? "Greenwich" : "unknown");
  parts.shift = numbers_of(keys, TO_WGS_84, &parts.shift_count);
  geographic_set_ellipsoid(&parts, code_of(keys, ELLIPSOID));
  geographic_set_meridian(&parts, code_of(keys, MERIDIAN));
  geographic_set_datum(&parts, code_of(keys, DATUM));
  geographic_set_system(&parts, code_of(keys, GEOGRAPHIC_SYSTEM));
  return parts;
}

/* Writers disagree on which key a parameter belongs in, so any of its kind will do. */
static double parameter_of(const GeoKeys *keys, Parameter parameter) {
  static const uint16_t names[PARAMETER_OTHER][4] = {[PARAMETER_LATITUDE] = {3081, 3085, 3089},
                                                     [PARAMETER_LONGITUDE] = {3095, 3080, 3084, 3088},
                                                     [PARAMETER_PARALLEL_1] = {3078},
                                                     [PARAMETER_PARALLEL_2] = {3079},
                                                     [PARAMETER_AZIMUTH] = {3094},
                                                     [PARAMETER_SKEW] = {3096},
                                                     [PARAMETER_SCALE] = {3092, 3093},
                                                     [PARAMETER_EASTING] = {3082, 3086, 3090},
                                                     [PARAMETER_NORTHING] = {3083, 3087, 3091}};
  double value = NAN;
  for (int i = 0; i < 4 && names[parameter][i] && isnan(value); i++) value = number_of(keys, names[parameter][i], NAN);
  return value;
}

static bool write_projection(const GeoKeys *keys, double degrees, double meters, Wkt *wkt) {
  if (wkt_write_conversion(wkt, code_of(keys, CONVERSION), degrees, meters)) return true;
  const ProjectionMethod *method =
      projection_by_geotiff_code(value_of(keys, METHOD), !isnan(parameter_of(keys, PARAMETER_PARALLEL_1)));
  if (!method) return false;
  wkt_add(wkt, ",PROJECTION[\"%s\"]", method->name);
  for (Parameter parameter = 0; parameter < PARAMETER_OTHER; parameter++) {
    double value = parameter_of(keys, parameter);
    if (!isnan(value)) wkt_write_parameter(wkt, projection_parameter_name(method, parameter), value);
  }
  return true;
}

static void read_local(const GeoKeys *keys, Crs *crs) {
  Wkt wkt = {""};
  wkt_add(&wkt, "LOCAL_CS[\"%s\"", cited(keys, CITATION, "", "unknown").text);
  wkt_write_unit(&wkt, length_unit_of(keys) > 0 ? length_unit_of(keys) : 1);
  wkt_add(&wkt, "]");
  crs_from_text(text_of(wkt.text), crs);
}

/* A unit that is given beside a code overrides that of the code. */
static bool read_projected(const GeoKeys *keys, Crs *crs) {
  int code = code_of(keys, PROJECTED_SYSTEM);
  double meters = length_unit_of(keys);
  EpsgRow listed = epsg_find(EPSG_PROJECTED, code);
  if (code && (!listed.line || meters == 0 || fabs(epsg_number(listed, EPSG_SYSTEM_UNIT) / meters - 1) < 1e-9)) {
    bool known = crs_from_code(code, CRS_PROJECTED, crs);
    if (!known && meters > 0) crs->unit = meters;
    return known;
  }
  if (meters == 0) meters = 1;
  Geographic geographic = read_geographic(keys);
  geographic_set_system(&geographic, epsg_code(listed, EPSG_SYSTEM_BASE));
  Wkt wkt = {""};
  wkt_add(&wkt, "PROJCS[\"%s\",", cited(keys, CITATION, "", cited(keys, PROJECTED_CITATION, "", "unknown").text).text);
  wkt_write_geographic(&wkt, &geographic);
  bool known = wkt_write_conversion(&wkt, epsg_code(listed, EPSG_SYSTEM_CONVERSION), geographic.unit, meters) ||
               write_projection(keys, geographic.unit, meters, &wkt);
  wkt_write_unit(&wkt, meters);
  wkt_add(&wkt, "]");
  if (known && crs_from_text(text_of(wkt.text), crs)) return true;
  read_local(keys, crs);
  return !value_of(keys, METHOD) && !code_of(keys, CONVERSION);
}

static bool read_cited_wkt(const GeoKeys *keys, Crs *crs) {
  Text text = citation_of(keys, PROJECTED_CITATION);
  if (!text_starts_with(text, WKT_CITATION)) return false;
  return crs_from_text((Text){text.begin + strlen(WKT_CITATION), text_search(text, "|")}, crs);
}

static bool read_horizontal(const GeoKeys *keys, Crs *crs) {
  int model = value_of(keys, MODEL), geographic_code = code_of(keys, GEOGRAPHIC_SYSTEM);
  bool is_geographic = model == MODEL_GEOGRAPHIC;
  if (is_geographic && geographic_code) return crs_from_code(geographic_code, CRS_GEOGRAPHIC, crs);
  if (!code_of(keys, PROJECTED_SYSTEM) && read_cited_wkt(keys, crs)) return true;
  if (!is_geographic && (model == MODEL_PROJECTED || value_of(keys, PROJECTED_SYSTEM)))
    return read_projected(keys, crs);
  if (is_geographic) {
    Wkt wkt = {""};
    Geographic geographic = read_geographic(keys);
    wkt_write_geographic(&wkt, &geographic);
    return crs_from_text(text_of(wkt.text), crs);
  }
  if (value_of(keys, LENGTH_UNIT)) read_local(keys, crs);
  return true;
}

bool geo_keys_read(const GeoKeys *keys, Crs *crs) {
  *crs = (Crs){0};
  bool known = read_horizontal(keys, crs);
  crs_set_vertical(crs, code_of(keys, VERTICAL_SYSTEM));
  if (unit_of(keys, VERTICAL_UNIT) > 0) crs_set_height_unit(crs, unit_of(keys, VERTICAL_UNIT));
  return known;
}

bool geo_keys_are_points(const GeoKeys *keys) { return value_of(keys, RASTER) == PIXEL_IS_POINT; }

bool geo_keys_are_local(const GeoKeys *keys) {
  return keys->key_count == 4 * COUNT_OF(local_keys) && memcmp(keys->keys, local_keys, sizeof local_keys) == 0;
}

static void add_key(WrittenKeys *written, int name, int tag, int count, int value) {
  const uint16_t key[4] = {(uint16_t)name, (uint16_t)tag, (uint16_t)count, (uint16_t)value};
  memcpy(written->keys[written->count++], key, sizeof key);
  written->keys[0][3] = (uint16_t)(written->count - 1);
}

/* Readers take a vertical system for granted only in version 1.1. */
static void write_system(const System *system, WrittenKeys *written) {
  Crs crs;
  crs_from_system(system, &crs);
  bool has_code = crs.code > 0 && crs.code < USER_DEFINED, is_geographic = crs.kind == CRS_GEOGRAPHIC;
  add_key(written, 1, 1, system->vertical_code ? 1 : 0, 0);
  add_key(written, MODEL, 0, 1, !has_code ? USER_DEFINED : is_geographic ? MODEL_GEOGRAPHIC : MODEL_PROJECTED);
  add_key(written, RASTER, 0, 1, PIXEL_IS_AREA);
  if (has_code) {
    add_key(written, is_geographic ? GEOGRAPHIC_SYSTEM : PROJECTED_SYSTEM, 0, 1, crs.code);
  } else {
    text_append(written->text, sizeof written->text, WKT_CITATION "%s|", wkt_of_system(system).text);
    add_key(written, PROJECTED_CITATION, GEO_TEXT_TAG, (int)strlen(written->text), 0);
  }
  if (has_code && system->vertical_code) add_key(written, VERTICAL_SYSTEM, 0, 1, system->vertical_code);
}

void geo_keys_write(const EarthPlace *place, WrittenKeys *written) {
  *written = (WrittenKeys){0};
  if (place->system) write_system(place->system, written);
  if (place->known) return;
  memcpy(written->keys, local_keys, sizeof local_keys);
  written->count = COUNT_OF(local_keys);
}
