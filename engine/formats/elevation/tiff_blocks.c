#include "engine/formats/elevation/tiff_blocks.h"

enum { LONGEST_SIDE = 1 << 28 }; /* Of a file that is read by a window. */

static bool is_known_sample(int format, int bits) {
  bool whole_bytes = bits == 8 || bits == 16 || bits == 32 || bits == 64;
  if (format == SAMPLEFORMAT_IEEEFP) return whole_bytes && bits > 8;
  if (format == SAMPLEFORMAT_INT) return whole_bytes;
  return format == SAMPLEFORMAT_UINT && (whole_bytes || (bits > 0 && bits < 16));
}

static bool check_layout(Run *run, const TiffLayout *layout) {
  int bits = layout->bits;
  if (!is_known_sample(layout->format, bits))
    return run_fail(run, "TIFF samples of %d bits in sample format %d are not supported", bits, layout->format);
  if (layout->photometric > PHOTOMETRIC_MASK)
    return run_fail(run, "the TIFF is not gray, RGB or palette: its photometric interpretation is %d",
                    layout->photometric);
  if (layout->orientation > ORIENTATION_BOTLEFT) return run_fail(run, "a TIFF whose rows are columns is not supported");
  if (!TIFFIsCODECConfigured(layout->compression))
    return run_fail(run, "TIFF compression scheme %d is not supported", layout->compression);
  if (layout->photometric == PHOTOMETRIC_PALETTE &&
      (!layout->palette[0] || bits > 16 || layout->format != SAMPLEFORMAT_UINT))
    return run_fail(run, "its color map is missing or damaged");
  if (layout->samples >= (layout->photometric == PHOTOMETRIC_RGB ? 3 : 1)) return true;
  return run_fail(run, "the TIFF has too few channels");
}

static bool size_blocks(TIFF *tiff, TiffLayout *layout) {
  uint32_t cols = (uint32_t)layout->cols, rows = 1, strip_rows = 1;
  if (layout->tiled) {
    TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &cols);
    TIFFGetField(tiff, TIFFTAG_TILELENGTH, &rows);
    if (cols == 0 || rows == 0 || cols > 2 * GRID_MAX_SIDE || rows > 2 * GRID_MAX_SIDE) return false;
  } else {
    TIFFGetFieldDefaulted(tiff, TIFFTAG_ROWSPERSTRIP, &strip_rows);
  }
  layout->block_cols = (int)cols;
  layout->block_rows = (int)rows;
  layout->strip_rows = strip_rows > 0 && strip_rows < LONGEST_SIDE ? (int)strip_rows : LONGEST_SIDE;
  layout->row_bytes = layout->tiled ? TIFFTileRowSize64(tiff) : TIFFScanlineSize64(tiff);
  size_t step = layout->planar == PLANARCONFIG_SEPARATE ? 1 : layout->samples;
  return layout->row_bytes * 8 >= cols * step * layout->bits;
}

static bool has_alpha(TIFF *tiff) {
  uint16_t count = 0, *kinds = NULL;
  if (!TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds) || count == 0 || !kinds) return false;
  return kinds[count - 1] == EXTRASAMPLE_ASSOCALPHA || kinds[count - 1] == EXTRASAMPLE_UNASSALPHA;
}

bool tiff_layout_read(TiffStream *stream, TIFF *tiff, TiffLayout *layout) {
  uint32_t cols = 0, rows = 0;
  TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &cols);
  TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &rows);
  if (cols < GRID_MIN_SIDE || rows < GRID_MIN_SIDE || cols > LONGEST_SIDE || rows > LONGEST_SIDE)
    return raster_set_size(stream->run, &(Raster){0}, cols, rows);
  *layout = (TiffLayout){(int)cols, (int)rows, .photometric = PHOTOMETRIC_MINISBLACK, .tiled = TIFFIsTiled(tiff)};
  TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &layout->bits);
  TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &layout->format);
  TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &layout->samples);
  TIFFGetFieldDefaulted(tiff, TIFFTAG_PLANARCONFIG, &layout->planar);
  TIFFGetFieldDefaulted(tiff, TIFFTAG_COMPRESSION, &layout->compression);
  TIFFGetFieldDefaulted(tiff, TIFFTAG_ORIENTATION, &layout->orientation);
  TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &layout->photometric);
  TIFFGetField(tiff, TIFFTAG_COLORMAP, &layout->palette[0], &layout->palette[1], &layout->palette[2]);
  if (layout->format == SAMPLEFORMAT_VOID) layout->format = SAMPLEFORMAT_UINT;
  if (layout->photometric == PHOTOMETRIC_YCBCR && layout->compression == COMPRESSION_JPEG &&
      layout->planar == PLANARCONFIG_CONTIG && TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB))
    layout->photometric = PHOTOMETRIC_RGB;
  layout->has_alpha = layout->samples > 1 && has_alpha(tiff);
  if (!check_layout(stream->run, layout)) return false;
  if (stream->made_up || !size_blocks(tiff, layout)) return tiff_stream_fail(stream);
  stream->complaint = (Phrase){""};
  return true;
}

static double best_ratio(int compression) {
  if (compression == COMPRESSION_NONE) return 1;
  if (compression == COMPRESSION_PACKBITS) return 64;
  if (compression == COMPRESSION_DEFLATE || compression == COMPRESSION_ADOBE_DEFLATE) return DEFLATE_BEST_RATIO;
  return compression == COMPRESSION_LZW ? 4096 : INFINITY;
}

/* An empty one is left out on purpose. */
bool tiff_layout_check_blocks(const Reading *reading, TIFF *tiff, const TiffLayout *layout, const Raster *raster) {
  uint32_t count = layout->tiled ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff), stored = 0;
  for (uint32_t i = 0; i < count; i++) {
    uint64_t offset = TIFFGetStrileOffset(tiff, i), size = TIFFGetStrileByteCount(tiff, i);
    if (offset > reading->size || size > reading->size - offset)
      return run_fail(reading->run, "the TIFF is truncated: %s %u of %u lies past its end",
                      layout->tiled ? "tile" : "strip", i + 1, count);
    stored += size > 0;
  }
  if (stored == 0) return run_fail(reading->run, "the TIFF holds no samples");
  double bytes = (double)raster->cols * raster->rows * layout->samples * layout->bits / 8 * stored / count;
  return raster_check_claim(reading->run, raster,
                            (stored < count ? bytes / 4 : bytes) / best_ratio(layout->compression), reading->size);
}

/* libtiff has put whole bytes into this machine's order. Other widths are packed from the highest bit down. */
static float sample_at(const TiffLayout *layout, const uint8_t *row, size_t index) {
  size_t bits = layout->bits;
  union {
    uint64_t whole;
    float single;
    double wide;
  } value = {0};
  if (bits == 16) value.whole = little16(row + 2 * index);
  else if (bits == 32) memcpy(&value, row + 4 * index, 4);
  else if (bits == 64) memcpy(&value, row + 8 * index, 8);
  else if (bits == 8) value.whole = row[index];
  else
    for (size_t bit = index * bits; bit < (index + 1) * bits; bit++)
      value.whole = value.whole << 1 | ((uint64_t)row[bit / 8] >> (7 - bit % 8) & 1);
  if (layout->format == SAMPLEFORMAT_IEEEFP)
    return bits == 32 ? value.single : bits == 64 ? (float)value.wide : half_to_float((unsigned)value.whole);
  if (layout->format == SAMPLEFORMAT_INT) return (float)((int64_t)(value.whole << (64 - bits)) >> (64 - bits));
  return (float)value.whole;
}

/* A palette is 8-bit colors times 257, or times 256. A few old ones are not scaled at all. */
static int palette_scale(const TiffLayout *layout) {
  int bits_used = 0;
  for (int i = 0; i < 3 << layout->bits; i++) bits_used |= layout->palette[i % 3][i / 3];
  return bits_used < 256 ? 1 : bits_used % 256 == 0 ? 256 : 257;
}

typedef struct Reader {
  TiffStream *stream;
  TIFF *tiff;
  const TiffLayout *layout;
  TiffPart part;
  Raster *raster;
  int palette_scale;
  int planes, channels; /* The planes to read, and the raster's channels that each fills. */
  uint8_t *block;
} Reader;

static void store_pixel(const Reader *reader, const uint8_t *from, size_t sample, int plane, float *to) {
  const TiffLayout *layout = reader->layout;
  const Raster *raster = reader->raster;
  if (reader->part.is_mask) {
    if (!from || sample_at(layout, from, sample) == 0) *to = NAN;
    return;
  }
  for (int channel = 0; channel < reader->channels; channel++) {
    if (!from) to[channel] = raster->has_nodata ? raster->nodata : 0;
    else if (reader->part.use_palette)
      to[channel] = (uint8_t)(layout->palette[channel][(int)sample_at(layout, from, sample)] / reader->palette_scale);
    else to[channel] = sample_at(layout, from, sample + (size_t)channel);
  }
  if (reader->part.inverted && plane == 0) *to = (float)raster->full - *to;
}

/* Stores one row of a block, which starts at `left`. `from` is NULL for a block that the file leaves out. */
static void store_row(const Reader *reader, const uint8_t *from, int plane, int left, int row) {
  const TiffLayout *layout = reader->layout;
  const Raster *raster = reader->raster;
  bool mirrored = tiff_layout_is_mirrored(layout);
  bool separate = layout->planar == PLANARCONFIG_SEPARATE;
  float *samples = (float *)(void *)raster_row(raster, row - reader->part.top);
  int end = int_min(left + layout->block_cols, reader->part.left + raster->cols);
  for (int col = int_max(left, reader->part.left); col < end; col++) {
    int within = col - reader->part.left;
    size_t sample = (size_t)(col - left);
    if (!separate) sample = sample * layout->samples + (size_t)reader->part.first_sample;
    store_pixel(reader, from, sample, plane,
                samples + (mirrored ? raster->cols - 1 - within : within) * raster->channels + plane);
  }
}

static bool read_block(const Reader *reader, int left, int top, int plane, bool *stored) {
  const TiffLayout *layout = reader->layout;
  TIFF *tiff = reader->tiff;
  uint16_t sample = layout->planar == PLANARCONFIG_SEPARATE ? (uint16_t)(reader->part.first_sample + plane) : 0;
  uint32_t index = layout->tiled ? TIFFComputeTile(tiff, (uint32_t)left, (uint32_t)top, 0, sample)
                                 : TIFFComputeStrip(tiff, (uint32_t)top, sample);
  tmsize_t size = (tmsize_t)(layout->row_bytes * (size_t)layout->block_rows);
  int failed = 0;
  *stored = TIFFGetStrileByteCountWithErr(tiff, index, &failed) > 0;
  if (!*stored) return !failed;
  if (layout->tiled) return TIFFReadEncodedTile(tiff, index, reader->block, size) == size;
  return TIFFReadScanline(tiff, reader->block, (uint32_t)top, sample) > 0;
}

static bool take_block(const Reader *reader, int left, int top, int plane) {
  const TiffLayout *layout = reader->layout;
  Raster *raster = reader->raster;
  Run *run = reader->stream->run;
  bool stored;
  if (!run_progress(run, fmax(top - reader->part.top, 0) / raster->rows)) return false;
  if (!read_block(reader, left, top, plane, &stored) || reader->stream->made_up)
    return tiff_stream_fail(reader->stream);
  if (!raster->samples && !raster_allocate(run, raster)) return false;
  int end = int_min(top + layout->block_rows, reader->part.top + raster->rows);
  for (int row = int_max(top, reader->part.top); row < end && !run_stopped(run); row++)
    store_row(reader, stored ? reader->block + (size_t)(row - top) * layout->row_bytes : NULL, plane, left, row);
  return true;
}

/* A compressed strip can only be read from its first row on. */
bool tiff_part_read(TiffStream *stream, TIFF *tiff, const TiffLayout *layout, TiffPart part, Raster *raster) {
  bool by_planes = layout->planar == PLANARCONFIG_SEPARATE && !part.use_palette && !part.is_mask;
  Reader reader = {stream,
                   tiff,
                   layout,
                   part,
                   raster,
                   part.use_palette ? palette_scale(layout) : 1,
                   by_planes ? raster->channels : 1,
                   by_planes ? 1 : raster->channels,
                   run_scratch(stream->run, (size_t)layout->block_rows, layout->row_bytes)};
  if (!reader.block) return false;
  int first_top = part.top - part.top % (layout->tiled ? layout->block_rows : layout->strip_rows);
  for (int plane = 0; plane < reader.planes; plane++)
    for (int top = first_top; top < part.top + raster->rows; top += layout->block_rows)
      for (int left = part.left - part.left % layout->block_cols; left < part.left + raster->cols;
           left += layout->block_cols)
        if (!take_block(&reader, left, top, plane)) return false;
  run_free_scratch(stream->run, reader.block);
  return run_progress(stream->run, 1);
}
