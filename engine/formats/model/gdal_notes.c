/* GDAL writes these few elements in one way, so they are searched for, and the rest of the XML is passed over. */
#include "engine/formats/model/gdal_notes.h"

#include "engine/formats/io/number_text.h"

/* By their plain names. The first of each size is the one that is written. */
static const struct {
  const char *names[6];
  double meters;
} units[] = {
    {{"metre", "m", "meter", "meters", "metres"}, 1},
    {{"foot", "ft", "feet", "internationalfoot"}, 0.3048},
    {{"ftus", "ussurveyfoot", "ussurveyfeet", "usft", "footus"}, CRS_SURVEY_FOOT},
    {{"dm", "decimeter", "decimeters", "decimetre", "decimetres"}, 0.1},
    {{"cm", "centimeter", "centimeters", "centimetre", "centimetres"}, 0.01},
    {{"mm", "millimeter", "millimeters", "millimetre", "millimetres"}, 0.001},
    {{"km", "kilometer", "kilometers", "kilometre", "kilometres"}, 1000},
    {{"fathom", "fathoms"}, 1.8288},
};

/* Takes the next element of that name off the front of `rest`. */
static bool take_element(Text *rest, const char *name, Text *attributes, Text *content) {
  const char *start = text_search(*rest, text_phrase("<%s", name).text),
             *close = text_search((Text){start, rest->end}, ">");
  if (close == rest->end) return false;
  *attributes = (Text){start, close};
  *content = (Text){close + 1, close + 1};
  if (close[-1] != '/') content->end = text_search((Text){close + 1, rest->end}, text_phrase("</%s>", name).text);
  rest->begin = content->end;
  return true;
}

static Text element(Text text, const char *name) {
  Text attributes, content;
  return take_element(&text, name, &attributes, &content) ? content : (Text){text.end, text.end};
}

static bool read_number(Text text, double *number) {
  double read;
  if (!number_parse_either(text_next_word(&text), &read) || !isfinite(read)) return false;
  *number = read;
  return true;
}

static void read_unit(Text text, Raster *raster) {
  Phrase name = projection_plain_name(text_to_phrase(text).text);
  for (int i = 0; i < COUNT_OF(units); i++) {
    bool is_stated = fabs(raster->georef.crs.height_unit / units[i].meters - 1) < 1e-5; /* As either kind of foot. */
    if (text_find(units[i].names, name.text) >= 0 && !is_stated)
      crs_set_height_unit(&raster->georef.crs, units[i].meters);
  }
}

void gdal_notes_read_tag(Text xml, int band, Raster *raster) {
  Phrase sample = text_phrase("sample=\"%d\"", band - 1);
  for (Text attributes, content; take_element(&xml, "Item", &attributes, &content);) {
    if (!text_holds(attributes, sample.text)) continue;
    if (text_holds(attributes, "role=\"scale\"")) read_number(content, &raster->scale);
    if (text_holds(attributes, "role=\"offset\"")) read_number(content, &raster->offset);
    if (text_holds(attributes, "role=\"unittype\"")) read_unit(content, raster);
  }
}

static void read_band(Text band, Raster *raster) {
  double nodata;
  read_number(element(band, "Scale"), &raster->scale);
  read_number(element(band, "Offset"), &raster->offset);
  read_unit(element(band, "UnitType"), raster);
  if (!read_number(element(band, "NoDataValue"), &nodata)) return;
  raster->has_nodata = true;
  raster->nodata = (float)nodata;
}

static void read_transform(Text text, Raster *raster) {
  double transform[6];
  for (int i = 0; i < 6; i++) {
    const char *comma = text_search(text, ",");
    if (!read_number((Text){text.begin, comma}, &transform[i])) return;
    text.begin = comma + (comma < text.end);
  }
  raster_set_transform(raster, transform);
}

/* Older versions write each quote as an entity. */
static bool read_system(Run *run, Text text, Raster *raster) {
  char *plain = run_scratch(run, text_size(text) + 1, 1), *end = plain;
  if (!plain) return false;
  while (text.begin < text.end) {
    bool is_quote = text_starts_with(text, "&quot;");
    *end++ = is_quote ? '"' : *text.begin;
    text.begin += is_quote ? 6 : 1;
  }
  Crs crs;
  if (crs_from_text((Text){plain, end}, &crs)) raster->georef.crs = crs;
  return true;
}

bool gdal_notes_read_file(Run *run, Text xml, int band, Raster *raster) {
  if (!read_system(run, element(xml, "SRS"), raster)) return false;
  read_transform(element(xml, "GeoTransform"), raster);
  Phrase number = text_phrase("band=\"%d\"", band);
  for (Text attributes, content; take_element(&xml, "PAMRasterBand", &attributes, &content);)
    if (text_holds(attributes, number.text)) read_band(content, raster);
  return true;
}

Phrase gdal_notes_of_unit(double meters) {
  for (int i = 0; i < COUNT_OF(units); i++)
    if (fabs(meters / units[i].meters - 1) < 1e-8)
      return text_phrase(
          "<GDALMetadata><Item name=\"UNITTYPE\" sample=\"0\" role=\"unittype\">%s</Item></GDALMetadata>",
          units[i].names[0]);
  return (Phrase){""};
}
