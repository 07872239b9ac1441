/* PNG, read through libpng. No gamma or color profile is ever applied. */
#include "engine/formats/images/png_rows.h"

#include <png.h>

typedef struct Stream {
  Run *run;
  const Reading *reading;
  size_t position;
} Stream;

static void on_error(png_structp png, const char *message) {
  const Stream *stream = png_get_error_ptr(png);
  run_fail(stream->run, "the PNG is damaged: %s", message);
  png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message) { (void)png, (void)message; }

static void on_read(png_structp png, png_bytep to, size_t count) {
  Stream *stream = png_get_io_ptr(png);
  if (count > stream->reading->size - stream->position) {
    run_fail(stream->run, "the PNG is truncated");
    png_longjmp(png, 1);
  }
  memcpy(to, stream->reading->bytes + stream->position, count);
  stream->position += count;
}

static bool has_signature(const Reading *reading) { return reading_starts_with(reading, "\x89PNG", 4); }

static bool decode(png_structp png, png_infop info, const Reading *reading, Raster *raster) {
  Run *run = reading->run;
  png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); /* The limits of a map give a better message. */
  png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
  png_read_info(png, info);
  if (!raster_set_size(run, raster, png_get_image_width(png, info), png_get_image_height(png, info))) return false;
  double packed = (double)png_get_rowbytes(png, info) * raster->rows;
  if (!raster_check_claim(run, raster, packed / DEFLATE_BEST_RATIO, reading->size)) return false;

  int depth = png_get_bit_depth(png, info), passes = png_set_interlace_handling(png);
  raster->cutout = png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE;
  png_color_16p key = NULL;
  raster->has_key =
      png_get_color_type(png, info) == PNG_COLOR_TYPE_GRAY && png_get_tRNS(png, info, NULL, NULL, &key) && key;
  if (raster->has_key) raster->nodata = key->gray;
  if (raster->cutout) png_set_palette_to_rgb(png);
  else png_set_packing(png);
  png_read_update_info(png, info);
  raster->channels = png_get_channels(png, info);
  raster->type = depth == 16 ? SAMPLE_U16_BIG : SAMPLE_U8;
  raster->full = raster->cutout ? 255 : (1 << depth) - 1;
  raster->description = text_phrase("PNG, %d-bit %s", depth, raster->cutout ? "palette" : raster_channel_names(raster));

  if (depth == 16 && raster->channels == 1 && passes == 1 && png_rows_read_gray(reading, raster)) return true;
  uint8_t *samples = raster_allocate(run, raster);
  if (!samples) return false;
  for (int i = 0; i < passes * raster->rows; i++) {
    if (!run_progress(run, (double)i / (passes * raster->rows))) return false;
    png_read_row(png, samples + i % raster->rows * raster->stride, NULL);
  }
  png_read_end(png, NULL);
  return true;
}

static bool try_decode(png_structp png, png_infop info, const Reading *reading, Raster *raster) {
  if (setjmp(png_jmpbuf(png))) return false;
  return decode(png, info, reading, raster);
}

static bool read_png(const Reading *reading, Raster *raster) {
  if (!has_signature(reading)) return run_fail(reading->run, "not a PNG picture: it lacks the signature");
  Stream stream = {reading->run, reading};
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &stream, on_error, on_warning);
  png_infop info = png_create_info_struct(png);
  png_set_read_fn(png, &stream, on_read);
  bool ok = false;
  if (info) ok = try_decode(png, info, reading, raster);
  else run_fail(reading->run, "not enough memory");
  png_destroy_read_struct(&png, &info, NULL);
  return ok;
}

const Format png_format = {{".png"},          .has_signature = has_signature,
                           .read = read_png,  .write_heights = png_rows_write_heights,
                           .quantizes = true, .write_picture = png_rows_write_picture};

static bool picture_writer(Output *output, const void *picture) { return png_rows_write_picture(output, picture); }

bool picture_save_png(Run *run, const char *path, const uint8_t *pixels, int width, int height, int channels) {
  Batch batch = {run};
  bool written = batch_write(&batch, path, picture_writer, &(Picture){pixels, width, height, channels});
  return batch_finish(&batch, written);
}
