#include "engine/formats/elevation/geotiff.h"

#include "engine/formats/io/number_text.h"
#include "engine/formats/model/gdal_notes.h"
#include "engine/formats/systems/geo_keys.h"

enum { PIXEL_SCALE = 33550, TIE_POINTS = 33922, TRANSFORMATION = 34264, GDAL_NOTES = 42112, NODATA = 42113 };

/* The values of a tag, if it has the type and at least `least` of them. How libtiff hands over the count depends on
 * whether that version knows the tag. */
static const void *find_tag(TIFF *tiff, uint32_t tag, TIFFDataType type, uint32_t least, uint32_t *count) {
  const TIFFField *field = TIFFFindField(tiff, tag, TIFF_ANY);
  void *values = NULL;
  uint16_t short_count = 0;
  *count = 0;
  if (!field) return NULL;
  if (TIFFFieldDataType(field) != type) return NULL;
  if (!TIFFFieldPassCount(field)) {
    if (type == TIFF_ASCII && TIFFGetField(tiff, tag, &values)) *count = (uint32_t)strlen(values);
  } else if (TIFFFieldReadCount(field) == TIFF_VARIABLE2) {
    TIFFGetField(tiff, tag, count, &values);
  } else if (TIFFGetField(tiff, tag, &short_count, &values)) {
    *count = short_count;
  }
  return *count >= least ? values : NULL;
}

static Text find_text(TIFF *tiff, uint32_t tag) {
  uint32_t count;
  const char *text = find_tag(tiff, tag, TIFF_ASCII, 1, &count);
  return text ? text_of_bytes(text, text_length_within(text, count)) : text_of("");
}

static GeoKeys find_keys(TIFF *tiff) {
  GeoKeys keys = {0};
  Text text = find_text(tiff, GEO_TEXT_TAG);
  keys.keys = find_tag(tiff, GEO_KEYS_TAG, TIFF_SHORT, 4, &keys.key_count);
  keys.numbers = find_tag(tiff, GEO_NUMBERS_TAG, TIFF_DOUBLE, 1, &keys.number_count);
  if (!keys.keys) keys.key_count = 0;
  if (!keys.numbers) keys.number_count = 0;
  keys.text = text.begin;
  keys.text_count = (uint32_t)(text.end - text.begin);
  return keys;
}

static void read_nodata(TIFF *tiff, Raster *raster) {
  Text text = find_text(tiff, NODATA);
  double nodata = 0;
  raster->has_nodata = number_parse_either(text_next_word(&text), &nodata);
  raster->nodata = (float)nodata;
}

/* Writers that store a negative scale mostly mean north up all the same, and GDAL reads them so. */
static void place_by_scale(const double *scale, const double *tie, Raster *raster) {
  double width = scale[0], height = fabs(scale[1]);
  double west = tie ? tie[3] - tie[0] * width : 0, north = tie ? tie[4] + tie[1] * height : 0;
  raster_set_transform(raster, (const double[]){west, width, 0, north, 0, -height});
  raster->georef.has_corner = tie != NULL;
  raster->georef.middle_north = tie ? tie[4] - (raster->rows / 2.0 - tie[1]) * height : 0;
}

/* Returns whether any tag places it. As in GDAL, the third axis scales heights only if they have a system. */
static bool read_transform(const Reading *reading, TIFF *tiff, Raster *raster) {
  uint32_t scale_count, count;
  const double *scale = find_tag(tiff, PIXEL_SCALE, TIFF_DOUBLE, 2, &scale_count);
  const double *tie = find_tag(tiff, TIE_POINTS, TIFF_DOUBLE, 6, &count);
  const double *matrix = find_tag(tiff, TRANSFORMATION, TIFF_DOUBLE, 16, &count);
  if (scale && scale[0] != 0 && scale[1] != 0) place_by_scale(scale, tie, raster);
  else if (matrix)
    raster_set_transform(raster, (const double[]){matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]});
  else if (tie)
    run_warn(reading->run, "%s has only control points, and so no spacing (set 'spacing', or rectify it with gdalwarp)",
             reading->path);
  if (scale && tie && scale_count > 2 && raster->georef.crs.vertical_code && isfinite(scale[2] + tie[2] + tie[5]) &&
      scale[2] != 0) {
    raster->scale = scale[2];
    raster->offset = tie[5] - tie[2] * scale[2];
  }
  return scale || tie || matrix;
}

void geotiff_read(const Reading *reading, TIFF *tiff, int band, Raster *raster) {
  Georef *georef = &raster->georef;
  GeoKeys keys = find_keys(tiff);
  bool is_local = geo_keys_are_local(&keys);
  if (!is_local && !geo_keys_read(&keys, &georef->crs))
    run_warn(reading->run,
             "%s: Scarp does not know its coordinate system, and takes its unit for %g %s (set 'spacing')",
             reading->path, georef->crs.unit, georef->crs.kind == CRS_GEOGRAPHIC ? "degree" : "m");
  raster->elevation = read_transform(reading, tiff, raster) || keys.keys;
  georef->is_local = is_local && georef->has_corner;
  if (geo_keys_are_points(&keys)) {
    Coordinates corner = georef_at(georef, -0.5, -0.5);
    georef->transform[0] = corner.east;
    georef->transform[3] = corner.north;
  }
  read_nodata(tiff, raster);
  gdal_notes_read_tag(find_text(tiff, GDAL_NOTES), band, raster);
}

static bool write_transform(TIFF *tiff, const Grid *grid) {
  double t[6];
  grid_geotransform(grid, t);
  if (!earth_place_is_upright(&grid->place))
    return TIFFSetField(tiff, TRANSFORMATION, 16,
                        ((const double[16]){t[1], t[2], 0, t[0], t[4], t[5], 0, t[3], [15] = 1}));
  const double scale[3] = {t[1], -t[5]}, corner[6] = {[3] = t[0], t[3]};
  return TIFFSetField(tiff, PIXEL_SCALE, 3, scale) && TIFFSetField(tiff, TIE_POINTS, 6, corner);
}

bool geotiff_write(TIFF *tiff, const Grid *grid) {
  static const TIFFFieldInfo fields[] = {
      {PIXEL_SCALE, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "ModelPixelScale"},
      {TIE_POINTS, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "ModelTiepoint"},
      {TRANSFORMATION, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "ModelTransformation"},
      {GEO_KEYS_TAG, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_SHORT, FIELD_CUSTOM, true, true, "GeoKeyDirectory"},
      {GEO_TEXT_TAG, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_ASCII, FIELD_CUSTOM, true, false, "GeoASCIIParams"},
      {GDAL_NOTES, TIFF_VARIABLE, TIFF_VARIABLE, TIFF_ASCII, FIELD_CUSTOM, true, false, "GDALMetadata"},
  };
  WrittenKeys keys;
  geo_keys_write(&grid->place, &keys);
  Phrase notes = gdal_notes_of_unit(grid->place.height_unit);
  if (TIFFMergeFieldInfo(tiff, fields, COUNT_OF(fields)) != 0) return false;
  if (!write_transform(tiff, grid)) return false;
  if (notes.text[0] && !TIFFSetField(tiff, GDAL_NOTES, notes.text)) return false;
  if (keys.text[0] && !TIFFSetField(tiff, GEO_TEXT_TAG, keys.text)) return false;
  return keys.count == 0 || TIFFSetField(tiff, GEO_KEYS_TAG, 4 * keys.count, keys.keys);
}
