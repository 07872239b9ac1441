#include "engine/formats/systems/wkt_write.h"

#include "engine/base/fmath.h"
#include "engine/formats/systems/epsg.h"

enum { METER = 9001, LAST_LENGTH = 9099 };

static void close_node(Wkt *wkt, int code) {
  if (code) wkt_add(wkt, ",AUTHORITY[\"EPSG\",\"%d\"]", code);
  wkt_add(wkt, "]");
}

void geographic_set_ellipsoid(Geographic *geographic, int code) {
  EpsgRow row = epsg_find(EPSG_ELLIPSOID, code);
  if (!row.line) return;
  geographic->ellipsoid = epsg_text(row, EPSG_NAME);
  geographic->radius = epsg_number(row, EPSG_SIZE);
  geographic->inverse_flattening = epsg_number(row, EPSG_FLATTENING);
}

void geographic_set_meridian(Geographic *geographic, int code) {
  EpsgRow row = epsg_find(EPSG_MERIDIAN, code);
  if (!row.line) return;
  geographic->meridian = epsg_text(row, EPSG_NAME);
  geographic->longitude = epsg_number(row, EPSG_SIZE);
}

void geographic_set_datum(Geographic *geographic, int code) {
  EpsgRow row = epsg_find(EPSG_DATUM, code);
  if (!row.line) return;
  geographic->datum_code = code;
  geographic->datum = epsg_text(row, EPSG_NAME);
  geographic_set_ellipsoid(geographic, epsg_code(row, EPSG_DATUM_ELLIPSOID));
  geographic_set_meridian(geographic, epsg_code(row, EPSG_DATUM_MERIDIAN));
}

void geographic_set_system(Geographic *geographic, int code) {
  EpsgRow row = epsg_find(EPSG_GEOGRAPHIC, code);
  if (!row.line) return;
  geographic->code = code;
  geographic->name = epsg_text(row, EPSG_NAME);
  geographic->unit = epsg_number(row, EPSG_SYSTEM_UNIT);
  geographic_set_datum(geographic, epsg_code(row, EPSG_SYSTEM_BASE));
}

void wkt_write_geographic(Wkt *wkt, const Geographic *geographic) {
  wkt_add(wkt, "GEOGCS[\"%s\",DATUM[\"%s\",SPHEROID[\"%s\",%.15g,%.15g]", geographic->name.text, geographic->datum.text,
          geographic->ellipsoid.text, geographic->radius, geographic->inverse_flattening);
  if (geographic->shift) {
    for (int i = 0; i < 7; i++)
      wkt_add(wkt, "%s%.15g", i > 0 ? "," : ",TOWGS84[", i < geographic->shift_count ? geographic->shift[i] : 0);
    wkt_add(wkt, "]");
  }
  close_node(wkt, geographic->datum_code);
  double unit = geographic->unit;
  const char *unit_name = fabs(unit - 1) < 1e-9 ? "degree" : fabs(unit - 0.9) < 1e-9 ? "grad" : "unknown";
  wkt_add(wkt, ",PRIMEM[\"%s\",%.15g],UNIT[\"%s\",%.15g]", geographic->meridian.text, geographic->longitude, unit_name,
          unit * (PI / 180));
  if (geographic->code) wkt_add(wkt, ",AXIS[\"Latitude\",NORTH],AXIS[\"Longitude\",EAST]");
  close_node(wkt, geographic->code);
}

void wkt_write_parameter(Wkt *wkt, const char *name, double value) {
  wkt_add(wkt, ",PARAMETER[\"%s\",%.15g]", name, value);
}

bool wkt_write_conversion(Wkt *wkt, int code, double degrees_in_unit, double meters_in_unit) {
  EpsgRow row = epsg_find(EPSG_CONVERSION, code);
  if (!row.line) return false;
  int method_code = epsg_code(row, EPSG_CONVERSION_METHOD);
  const ProjectionMethod *method = projection_by_code(method_code);
  wkt_add(wkt, ",PROJECTION[\"%s\"]",
          method ? method->name : epsg_text(epsg_find(EPSG_METHOD, method_code), EPSG_NAME).text);
  for (int column = EPSG_CONVERSION_PARAMETERS; epsg_code(row, column); column += 2) {
    Phrase name = epsg_text(epsg_find(EPSG_PARAMETER, epsg_code(row, column)), EPSG_NAME);
    Parameter parameter = parameter_by_name(name.text);
    double unit = parameter_is_angle(parameter) ? degrees_in_unit : parameter_is_length(parameter) ? meters_in_unit : 1;
    wkt_write_parameter(wkt, method ? projection_parameter_name(method, parameter) : name.text,
                        epsg_number(row, column + 1) / unit);
  }
  return true;
}

void wkt_write_unit(Wkt *wkt, double meters) {
  Phrase name = {"unknown"};
  for (int code = METER; code <= LAST_LENGTH; code++) {
    EpsgRow row = epsg_find(EPSG_UNIT, code);
    if (fabs(epsg_number(row, EPSG_SIZE) / meters - 1) > 1e-9) continue;
    name = epsg_text(row, EPSG_NAME);
    break;
  }
  wkt_add(wkt, ",UNIT[\"%s\",%.15g]", name.text, meters);
}

/* Around a pole both axes point the same way, and only their names tell them apart. */
static void write_axes(Wkt *wkt, EpsgRow row) {
  Phrase first = epsg_text(row, EPSG_SYSTEM_AXIS), second = epsg_text(row, EPSG_SYSTEM_AXIS + 1);
  bool north_first = strcmp(second.text, "EAST") == 0 || strcmp(second.text, "WEST") == 0;
  wkt_add(wkt, ",AXIS[\"%s\",%s],AXIS[\"%s\",%s]", north_first ? "Northing" : "Easting", first.text,
          north_first ? "Easting" : "Northing", second.text);
}

bool wkt_write_system(Wkt *wkt, int code) {
  EpsgRow row = epsg_find(EPSG_PROJECTED, code);
  Geographic geographic = {0};
  geographic_set_system(&geographic, row.line ? epsg_code(row, EPSG_SYSTEM_BASE) : code);
  if (!geographic.code) return false;
  if (row.line) wkt_add(wkt, "PROJCS[\"%s\",", epsg_text(row, EPSG_NAME).text);
  wkt_write_geographic(wkt, &geographic);
  if (!row.line) return true;
  double meters = epsg_number(row, EPSG_SYSTEM_UNIT);
  wkt_write_conversion(wkt, epsg_code(row, EPSG_SYSTEM_CONVERSION), geographic.unit, meters);
  wkt_write_unit(wkt, meters);
  write_axes(wkt, row);
  close_node(wkt, code);
  return true;
}

void wkt_write_unknown(Wkt *wkt, int code, bool is_geographic) {
  wkt_add(wkt, "%s[\"unknown\"", is_geographic ? "GEOGCS" : "PROJCS");
  close_node(wkt, code);
}

Wkt wkt_of_system(const System *system) {
  Wkt wkt = {""};
  EpsgRow row = epsg_find(EPSG_VERTICAL, system->vertical_code);
  if (!row.line) {
    wkt_add(&wkt, "%s", system->wkt);
    return wkt;
  }
  int datum = epsg_code(row, EPSG_SYSTEM_BASE);
  Phrase name = epsg_text(row, EPSG_NAME);
  wkt_add(&wkt, "COMPD_CS[\"With %s\",%s,VERT_CS[\"%s\",VERT_DATUM[\"%s\",2005", name.text, system->wkt, name.text,
          epsg_text(epsg_find(EPSG_HEIGHT_DATUM, datum), EPSG_NAME).text);
  close_node(&wkt, datum);
  wkt_write_unit(&wkt, epsg_number(row, EPSG_SYSTEM_UNIT));
  wkt_add(&wkt, ",AXIS[\"Height\",%s]", epsg_text(row, EPSG_SYSTEM_AXIS).text);
  close_node(&wkt, system->vertical_code);
  wkt_add(&wkt, "]");
  return wkt;
}
