/* Netpbm's gray map, in text (P2) and binary (P5), and its colored kin (P3, P6). */
#include "engine/formats/io/unicode.h"
#include "engine/formats/model/format.h"

static bool is_binary(const Reading *reading) {
  return reading_starts_with(reading, "P5", 2) || reading_starts_with(reading, "P6", 2);
}

static bool has_signature(const Reading *reading) {
  return (is_binary(reading) && reading->size > 2 &&
          (text_is_space((char)reading->bytes[2]) || reading->bytes[2] == '#')) ||
         unicode_starts_with(reading->bytes, reading->size, "p2") ||
         unicode_starts_with(reading->bytes, reading->size, "p3");
}

static bool read_whole(Run *run, const Text *text, Text *rest, const char *what, int64_t most, int64_t *number) {
  Text word = text_next_word(rest);
  if (word.begin == word.end) return run_fail(run, "the file is truncated: %s is missing", what);
  *number = 0;
  for (const char *at = word.begin; at < word.end && *number <= most; at++)
    *number = *at >= '0' && *at <= '9' ? 10 * *number + (*at - '0') : INT64_MAX;
  if (*number <= most) return true;
  return run_fail(run, "line %d: %s must be a whole number of at most %lld, got %s", text_line_number(text, word.begin),
                  what, (long long)most, text_quote(word).text);
}

static bool read_text_samples(Run *run, const Text *text, Text rest, Raster *raster) {
  size_t count = (size_t)raster->cols * (size_t)raster->rows * (size_t)raster->channels;
  if (!raster_check_claim(run, raster, 2 * (double)count, text_size(rest))) return false;
  raster->type = SAMPLE_U16;
  uint16_t *samples = raster_allocate(run, raster);
  if (!samples) return false;
  for (size_t i = 0; i < count; i++) {
    int64_t sample = 0;
    if (i % 4096 == 0 && !run_progress(run, (double)i / (double)count)) return false;
    if (!read_whole(run, text, &rest, "a sample", (int64_t)raster->full, &sample)) return false;
    samples[i] = (uint16_t)sample;
  }
  Text extra = text_next_word(&rest);
  if (extra.begin == extra.end) return true;
  return run_fail(run, "line %d: %s comes after all %dx%d samples that the header declares",
                  text_line_number(text, extra.begin), text_quote(extra).text, raster->cols, raster->rows);
}

static bool check_samples(Run *run, const Raster *raster) {
  for (int row = 0; raster->full != 255 && raster->full != 65535 && row < raster->rows; row++) {
    const uint8_t *samples = raster_row(raster, row);
    if (!run_progress(run, (double)row / raster->rows)) return false;
    for (int i = 0; i < raster->cols * raster->channels; i++)
      if (raster_sample(samples, i, raster->type) > raster->full)
        return run_fail(run, "the file is damaged: row %d has a sample above its largest value, %g", row, raster->full);
  }
  return true;
}

/* One white space ends the header. It is two only if that is CRLF and the file is exactly one byte longer. */
static bool read_binary_samples(Run *run, Text rest, Raster *raster) {
  raster->type = raster->full > 255 ? SAMPLE_U16_BIG : SAMPLE_U8;
  size_t needed = (size_t)raster->cols * (size_t)raster->rows * (size_t)raster->channels * sample_size(raster->type);
  if (text_starts_with(rest, "#")) rest.begin = text_first_line(rest).end;
  size_t left = text_size(rest);
  size_t gap = left == needed + 2 && text_starts_with(rest, "\r\n") ? 2 : left > 0;
  raster_borrow(raster, rest.begin + gap);
  if (!raster_check_claim(run, raster, (double)needed, left - gap)) return false;
  return check_samples(run, raster);
}

static bool read_pgm(const Reading *reading, Raster *raster) {
  Run *run = reading->run;
  Text text = text_of_bytes(reading->bytes, reading->size);
  bool binary = is_binary(reading);
  if (!binary && !unicode_narrow(run, reading->bytes, reading->size, &text)) return false;
  Text rest = text, magic = text_next_word(&rest);
  bool gray = text_is_word(magic, binary ? "P5" : "P2");
  if (!gray && !text_is_word(magic, binary ? "P6" : "P3"))
    return run_fail(run, "not a PGM picture: it starts with %s, not 'P2' or 'P5'", text_quote(magic).text);
  int64_t cols = 0, rows = 0, full = 0;
  if (!read_whole(run, &text, &rest, "the width", UINT32_MAX, &cols)) return false;
  if (!read_whole(run, &text, &rest, "the height", UINT32_MAX, &rows)) return false;
  if (!raster_set_size(run, raster, cols, rows)) return false;
  if (!read_whole(run, &text, &rest, "the largest value", 65535, &full)) return false;
  if (full == 0) return run_fail(run, "its largest value must be at least 1");
  raster->channels = gray ? 1 : 3;
  raster->full = (double)full;
  raster->description =
      text_phrase("%s, %d-bit %s", gray ? "PGM" : "PPM", full > 255 ? 16 : 8, raster_channel_names(raster));
  if (binary) return read_binary_samples(run, rest, raster);
  return read_text_samples(run, &text, rest, raster);
}

static bool write_heights(Output *output, const MapPart *tile) {
  if (!output_text(output, "P5\n%d %d\n65535\n", tile->cols, tile->rows)) return false;
  return raw_write_16(output, tile, ORDER_BIG);
}

const Format pgm_format = {
    {".pgm"}, .has_signature = has_signature, .read = read_pgm, .write_heights = write_heights, .quantizes = true};
