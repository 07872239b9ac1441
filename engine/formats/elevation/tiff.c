/* TIFF and GeoTIFF, through libtiff: which band and which part of a file to read, and what they mean. */
#include "engine/formats/elevation/geotiff.h"
#include "engine/formats/elevation/tiff_blocks.h"

enum { MOST_IMAGES = 64 }; /* To search for a mask. */

static bool has_signature(const Reading *reading) {
  return reading_starts_with(reading, "II*\0", 4) || reading_starts_with(reading, "MM\0*", 4) ||
         reading_starts_with(reading, "II+\0", 4) || reading_starts_with(reading, "MM\0+", 4);
}

/* The one band to read, from 1, or 0 to leave that to the kind of file. */
static bool choose_band(const Reading *reading, const TiffLayout *layout, int *band) {
  *band = reading->band;
  if (!raster_check_band(reading->run, *band, layout->samples)) return false;
  if (*band || layout->photometric == PHOTOMETRIC_RGB || layout->photometric == PHOTOMETRIC_PALETTE) return true;
  if (reading->channel <= CHANNEL_B && layout->samples >= 3) *band = 1 + (int)reading->channel;
  if (reading->channel == CHANNEL_A && (layout->has_alpha || layout->samples == 2 || layout->samples == 4))
    *band = layout->samples;
  return true;
}

static const char *kind_of(const TiffLayout *layout, const TiffPart *part, const Raster *raster) {
  if (part->use_palette) return "palette";
  if (raster->full > 0) return raster_channel_names(raster);
  return layout->format == SAMPLEFORMAT_IEEEFP ? "float" : layout->format == SAMPLEFORMAT_INT ? "signed" : "unsigned";
}

/* One band of a GeoTIFF is heights. Its colors are a picture all the same, such as an encoded elevation tile. */
static TiffPart describe(const Reading *reading, const TiffLayout *layout, int band, Raster *raster) {
  bool rgb = layout->photometric == PHOTOMETRIC_RGB && !band;
  bool geo = raster->elevation || (raster->georef.has_cell && !reading->has_range);
  bool picture = layout->format == SAMPLEFORMAT_UINT && !reading->band && (rgb || (!geo && raster->scale == 0));
  TiffPart part = {.first_sample = int_max(band - 1, 0),
                   .use_palette = picture && layout->photometric == PHOTOMETRIC_PALETTE,
                   .inverted = picture && layout->photometric == PHOTOMETRIC_MINISWHITE && band <= 1};
  raster->type = SAMPLE_FLOAT;
  raster->channels = part.use_palette ? 3 : int_min(layout->samples, rgb ? 4 : picture && !band ? 2 : 1);
  raster->full = part.use_palette ? 255 : picture ? ldexp(1, layout->bits) - 1 : 0;
  raster->elevation = raster->cutout = !picture;
  raster->has_nodata = raster->has_nodata && !rgb;
  raster->is_selected = true;
  raster->has_one_band = band > 0;
  raster->description =
      text_phrase("%s, %d-bit %s", geo ? "GeoTIFF" : "TIFF", layout->bits, kind_of(layout, &part, raster));
  int bands = layout->samples - layout->has_alpha;
  if (bands > 1 && !rgb && !band && reading->channel == CHANNEL_AUTOMATIC && (!picture || bands > 2))
    run_warn(reading->run, "%s has %d bands, and the heights are taken from the first (set 'band')", reading->path,
             bands);
  return part;
}

/* The span of a window along one axis, with a sample to spare. One that misses the file gets the nearest samples. */
static void find_span(double from, double to, int samples, int *first, int *count) {
  *first = (int)fmin(fmax(from - 1, 0), samples - GRID_MIN_SIDE);
  *count = (int)fmin(fmax(to + 1, *first + GRID_MIN_SIDE), samples) - *first;
}

static bool select_window(const Reading *reading, const TiffLayout *layout, bool south_first, TiffPart *part,
                          Raster *raster) {
  CellRange cells = georef_cells(&raster->georef, *reading->window);
  raster->whole_cols = layout->cols;
  raster->whole_rows = layout->rows;
  find_span(cells.left, cells.right, layout->cols, &raster->first_col, &raster->cols);
  find_span(cells.top, cells.bottom, layout->rows, &raster->first_row, &raster->rows);
  if (int_max(raster->cols, raster->rows) > GRID_MAX_SIDE + 2)
    return run_fail(reading->run, "the window has about %dx%d samples, and a map has at most %d a side", raster->cols,
                    raster->rows, GRID_MAX_SIDE);
  bool mirrored = tiff_layout_is_mirrored(layout);
  part->left = mirrored ? layout->cols - raster->first_col - raster->cols : raster->first_col;
  part->top = south_first != reading->flip ? layout->rows - raster->first_row - raster->rows : raster->first_row;
  return true;
}

static bool select_all(const Reading *reading, TIFF *tiff, const TiffLayout *layout, Raster *raster) {
  if (raster_set_size(reading->run, raster, layout->cols, layout->rows))
    return tiff_layout_check_blocks(reading, tiff, layout, raster);
  if (raster->georef.has_corner) text_append(reading->run->error, RUN_ERROR_SIZE, " (set 'window' for a part)");
  return false;
}

/* The current image, if it has the size of the heights. */
static bool apply_mask(TiffStream *stream, TIFF *tiff, const TiffLayout *heights, TiffPart part, Raster *raster) {
  TiffLayout layout;
  if (!tiff_layout_read(stream, tiff, &layout)) return false;
  if (layout.cols != heights->cols || layout.rows != heights->rows)
    return run_fail(stream->run, "it has another size than the heights");
  layout.orientation = heights->orientation;
  part.first_sample = int_min(part.first_sample, layout.samples - 1);
  return tiff_part_read(stream, tiff, &layout, part, raster);
}

static bool apply_mask_file(const Reading *reading, const TiffLayout *heights, TiffPart part, Raster *raster) {
  const Beside *file = &reading->beside[BESIDE_MASK];
  TiffStream stream = {reading->run, &(Reading){reading->run, reading->path, file->bytes, file->size}};
  TIFF *tiff = tiff_stream_open(&stream, "r");
  bool ok = tiff ? apply_mask(&stream, tiff, heights, part, raster) : tiff_stream_fail(&stream);
  if (tiff) TIFFClose(tiff);
  return ok || run_blame(reading->run, "%s.msk", reading->path);
}

/* GDAL marks voids in three more ways: by an alpha band, by a further image in the file, and by one in FILE.msk. */
static bool apply_masks(TiffStream *stream, TIFF *tiff, const TiffLayout *layout, TiffPart part, Raster *raster) {
  TiffPart alpha = {part.left, part.top, layout->samples - 1, .is_mask = true}, mask = alpha;
  mask.first_sample = part.first_sample;
  if (layout->has_alpha && part.first_sample != alpha.first_sample && raster->channels == 1 &&
      !tiff_part_read(stream, tiff, layout, alpha, raster))
    return false;
  for (int i = 0; i < MOST_IMAGES && !TIFFLastDirectory(tiff); i++) {
    uint32_t kind = 0;
    if (!TIFFReadDirectory(tiff)) {
      run_warn(stream->run, "%s is damaged after its heights, so a mask of its voids may be lost (set 'nodata')",
               stream->reading->path);
      break;
    }
    if (TIFFGetField(tiff, TIFFTAG_SUBFILETYPE, &kind) && kind == FILETYPE_MASK)
      return apply_mask(stream, tiff, layout, mask, raster) || run_blame(stream->run, "its mask");
  }
  return !stream->reading->beside[BESIDE_MASK].bytes || apply_mask_file(stream->reading, layout, mask, raster);
}

static bool decode(TiffStream *stream, TIFF *tiff, Raster *raster) {
  const Reading *reading = stream->reading;
  TiffLayout layout;
  int band;
  if (!tiff_layout_read(stream, tiff, &layout) || !choose_band(reading, &layout, &band)) return false;
  raster->cols = layout.cols;
  raster->rows = layout.rows;
  geotiff_read(reading, tiff, int_max(band, 1), raster);
  if (!raster->georef.is_local && !beside_apply(reading->run, reading->path, reading->beside, int_max(band, 1), raster))
    return false;
  if (!georef_check(reading->run, &raster->georef)) return false;
  bool runs_north = raster->georef.transform[5] > 0,
       south_first = runs_north != (layout.orientation >= ORIENTATION_BOTRIGHT);
  if (runs_north) georef_reverse_rows(&raster->georef, layout.rows);
  TiffPart part = describe(reading, &layout, band, raster);
  bool by_window = reading->window && raster->georef.has_corner;
  if (!(by_window ? select_window(reading, &layout, south_first, &part, raster)
                  : select_all(reading, tiff, &layout, raster)))
    return false;
  if (!tiff_part_read(stream, tiff, &layout, part, raster)) return false;
  if (raster->elevation && !apply_masks(stream, tiff, &layout, part, raster)) return false;
  if (south_first) raster_flip(raster);
  return true;
}

/* In mode O, libtiff reads the list of tiles only as far as it is needed. */
static bool read_tiff(const Reading *reading, Raster *raster) {
  if (!lazy_library_load(reading->run, LAZY_TIFF)) return false;
  TiffStream stream = {reading->run, reading};
  TIFF *tiff = tiff_stream_open(&stream, reading->window ? "rO" : "r");
  if (!tiff) return tiff_stream_fail(&stream);
  bool ok = decode(&stream, tiff, raster);
  TIFFClose(tiff);
  return ok;
}

/* Uncompressed strips, which every reader takes. */
static bool encode(TIFF *tiff, const MapPart *tile) {
  Grid grid = map_part_grid(tile);
  const uint32_t tags[][2] = {{TIFFTAG_IMAGEWIDTH, (uint32_t)grid.cols},
                              {TIFFTAG_IMAGELENGTH, (uint32_t)grid.rows},
                              {TIFFTAG_BITSPERSAMPLE, 32},
                              {TIFFTAG_SAMPLESPERPIXEL, 1},
                              {TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP},
                              {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK},
                              {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG},
                              {TIFFTAG_ROWSPERSTRIP, 16}};
  for (int i = 0; i < COUNT_OF(tags); i++)
    if (!TIFFSetField(tiff, tags[i][0], tags[i][1])) return false;
  if (!geotiff_write(tiff, &grid)) return false;
  /* With no predictor and no bytes to swap, libtiff leaves the row as it is. */
  for (int row = 0; row < grid.rows; row++)
    if (TIFFWriteScanline(tiff, (void *)map_part_row(tile, row), (uint32_t)row, 0) < 0) return false;
  return TIFFFlush(tiff);
}

static bool write_heights(Output *output, const MapPart *tile) {
  if (!lazy_library_load(output->run, LAZY_TIFF)) return false;
  TiffStream stream = {output->run, .output = output};
  bool big = 4.0 * tile->cols * tile->rows > 4e9; /* Plain TIFF has 32-bit offsets. */
  TIFF *tiff = tiff_stream_open(&stream, big ? "w8" : "w");
  if (!tiff) return tiff_stream_fail(&stream);
  bool ok = encode(tiff, tile);
  TIFFClose(tiff);
  if (ok) return true;
  return tiff_stream_fail(&stream);
}

const Format tiff_format = {{".tif", ".tiff"},
                            .has_signature = has_signature,
                            .read = read_tiff,
                            .write_heights = write_heights,
                            .holds_spacing = true};
