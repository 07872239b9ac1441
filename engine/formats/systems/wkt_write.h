/* Writing well-known text, in version 1 as GDAL does. Each function adds to the text. */
#pragma once

#include "engine/formats/systems/projection.h"
#include "engine/map/earth_place.h"

typedef struct Wkt {
  char text[SYSTEM_TEXT_SIZE];
} Wkt;

#define wkt_add(wkt, ...) text_append((wkt)->text, SYSTEM_TEXT_SIZE, __VA_ARGS__)

/* A geographic system in parts, for a file that spells one out. */
typedef struct Geographic {
  int code, datum_code; /* Or 0. */
  Phrase name, datum, ellipsoid, meridian;
  double radius, inverse_flattening, longitude;
  double unit;         /* In degrees. */
  const double *shift; /* To WGS 84, or NULL. */
  int shift_count;
} Geographic;

/* Each sets the parts that a code decides, if the table has it. */
void geographic_set_system(Geographic *geographic, int code);
void geographic_set_datum(Geographic *geographic, int code);
void geographic_set_ellipsoid(Geographic *geographic, int code);
void geographic_set_meridian(Geographic *geographic, int code);

void wkt_write_geographic(Wkt *wkt, const Geographic *geographic);

/* These three start with a comma. False, with nothing added, if the table lacks the code. */
bool wkt_write_conversion(Wkt *wkt, int code, double degrees_in_unit, double meters_in_unit);
void wkt_write_parameter(Wkt *wkt, const char *name, double value);
void wkt_write_unit(Wkt *wkt, double meters);

/* A projected or a geographic one; and one of which only the code is known. */
bool wkt_write_system(Wkt *wkt, int code);
void wkt_write_unknown(Wkt *wkt, int code, bool is_geographic);

/* With its vertical part, as in a .prj. */
Wkt wkt_of_system(const System *system);
