/* A coordinate reference system, with what it takes to measure in it. Every way to state one is first turned into
 * well-known text, so that one reader finds these facts. */
#pragma once

#include "engine/formats/io/text_view.h"
#include "engine/formats/systems/projection.h"
#include "engine/map/earth_place.h"

enum { CRS_WGS_84 = 4326 };
#define CRS_SURVEY_FOOT (1200.0 / 3937)

typedef enum CrsKind { CRS_NONE, CRS_LOCAL, CRS_GEOGRAPHIC, CRS_PROJECTED } CrsKind;

/* Zeros are no system. */
typedef struct Crs {
  CrsKind kind;
  int code, vertical_code;            /* In the EPSG registry, or 0. */
  double unit;                        /* In meters or, if it is geographic, in degrees. */
  double radius, inverse_flattening;  /* Of its ellipsoid; 0 if it names none. */
  double parameters[PARAMETER_OTHER]; /* In degrees and meters; NaN for those that it lacks. */
  double height_unit;                 /* In meters; 0 if it does not say. */
  bool is_depth;                      /* Its heights count downward. */
  Phrase name;
  Phrase datum, method;       /* As plain names. */
  char wkt[SYSTEM_TEXT_SIZE]; /* Without the vertical part. */
} Crs;

/* False if the table lacks the code. It is then kept all the same, for a system of that kind in meters or degrees. */
bool crs_from_code(int code, CrsKind kind, Crs *crs);

/* From "EPSG:32632", "EPSG:32632+5773", such a URN, well-known text of any dialect, or the keywords of ArcInfo. A
 * system that equals one of the registry gets its code. False, with no system, for anything else. */
bool crs_from_text(Text text, Crs *crs);

/* The same for a system that was kept, or NULL. */
void crs_from_system(const System *system, Crs *crs);

/* An unknown code is ignored. */
void crs_set_vertical(Crs *crs, int code);

/* Keeps the datum of the heights, if the registry has it in this unit. */
void crs_set_height_unit(Crs *crs, double unit);

/* Whether equal coordinates are the same place in both. Heights do not count. */
bool crs_same(const Crs *a, const Crs *b);

/* `system` is NULL if there is none. */
bool crs_keep(Run *run, const Crs *crs, const System **system);

/* "WGS 84 / UTM zone 32N (EPSG:32632)" */
Phrase crs_title(const Crs *crs);
