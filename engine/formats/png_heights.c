#include "engine/formats/png_heights.h"

#include "engine/formats/deflate.h"

#include <libdeflate.h>
#include <stdlib.h>

enum { NONE, SUB, UP, AVERAGE, PAETH };         /* The filters: what each byte is predicted from. */
enum { PIXEL = 2, SIGNATURE = 8, FRAME = 12 };  /* In bytes. A chunk's frame is its length, name and checksum. */
enum { LARGEST_AT_ONCE = 4100 * 4100 * PIXEL }; /* Unpacking it takes about as long as a stop may. */
enum { BAND_BYTES = 1 << 18, BANDS_AT_ONCE = 32 };

static uint32_t big32(const uint8_t *bytes) {
  return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

/* The neighbor that is closest to west + north - corner. It picks by masks, as a branch would be a coin toss. */
KERNEL_INLINE uint8_t paeth(uint8_t west, uint8_t north, uint8_t corner) {
  int16_t to_west = (int16_t)abs(north - corner), to_north = (int16_t)abs(west - corner);
  int16_t to_corner = (int16_t)abs(west + north - 2 * corner);
  uint8_t other = (uint8_t)(corner ^ ((corner ^ north) & -(to_north <= to_corner)));
  return (uint8_t)(other ^ ((other ^ west) & -((to_west <= to_north) & (to_west <= to_corner))));
}

KERNEL_INLINE uint8_t predict(int filter, uint8_t west, uint8_t north, uint8_t corner) {
  return filter == SUB       ? west
         : filter == UP      ? north
         : filter == AVERAGE ? (uint8_t)((west + north) / 2)
                             : paeth(west, north, corner);
}

KERNEL_INLINE void unfilter(int filter, uint8_t *restrict row, const uint8_t *restrict above, int length) {
  uint8_t west[PIXEL] = {0}, corner[PIXEL] = {0};
  for (int at = 0; at < length; at += PIXEL)
    for (int i = 0; i < PIXEL; i++) {
      row[at + i] = west[i] = (uint8_t)(row[at + i] + predict(filter, west[i], above[at + i], corner[i]));
      corner[i] = above[at + i];
    }
}

/* Each row is a filter's number and then its bytes. A row of zeros lies above the first. */
static bool unfilter_rows(const Run *run, uint8_t *rows, int count, int stride) {
  for (uint8_t *row = rows; count-- > 0; row += stride) {
    if (*row == SUB) unfilter(SUB, row + 1, row + 1 - stride, stride - 1);
    else if (*row == UP) unfilter(UP, row + 1, row + 1 - stride, stride - 1);
    else if (*row == AVERAGE) unfilter(AVERAGE, row + 1, row + 1 - stride, stride - 1);
    else if (*row == PAETH) unfilter(PAETH, row + 1, row + 1 - stride, stride - 1);
    if (*row > PAETH || run_stopped(run)) return false;
  }
  return true;
}

/* Joins the data chunks, and returns their length; 0 unless all chunks up to the end are whole. */
static size_t gather(const Reading *reading, uint8_t *packed) {
  size_t total = 0;
  for (size_t at = SIGNATURE; reading->size - at >= FRAME;) {
    const uint8_t *name = reading->bytes + at + 4;
    size_t length = big32(name - 4);
    if (length > reading->size - at - FRAME || libdeflate_crc32(0, name, length + 4) != big32(name + 4 + length)) break;
    if (memcmp(name, "IEND", 4) == 0) return total;
    if (memcmp(name, "IDAT", 4) == 0) {
      memcpy(packed + total, name + 4, length);
      total += length;
    }
    at += FRAME + length;
  }
  return 0;
}

static bool unpack(const Reading *reading, uint8_t *rows, size_t size) {
  uint8_t *packed = run_scratch(reading->run, reading->size, 1);
  struct libdeflate_decompressor *unpacker = packed ? libdeflate_alloc_decompressor() : NULL;
  bool ok = unpacker && libdeflate_zlib_decompress(unpacker, packed, gather(reading, packed), rows, size, NULL) ==
                            LIBDEFLATE_SUCCESS;
  libdeflate_free_decompressor(unpacker);
  run_free_scratch(reading->run, packed);
  return ok;
}

bool png_heights_read(const Reading *reading, Raster *raster) {
  int stride = 1 + PIXEL * raster->cols;
  size_t size = (size_t)stride * (size_t)raster->rows;
  if (size > LARGEST_AT_ONCE || reading->size > LARGEST_AT_ONCE) return false;
  uint8_t *above = run_scratch(reading->run, size + (size_t)stride, 1);
  if (!above) return false;
  memset(above, 0, (size_t)stride);
  raster->samples = above + stride + 1;
  raster->stride = stride;
  if (unpack(reading, above + stride, size) && unfilter_rows(reading->run, above + stride, raster->rows, stride))
    return true;
  run_free_scratch(reading->run, above);
  return false;
}

/* Rows that are packed on their own. */
typedef struct Band {
  uint8_t *filtered, *packed;
  uint16_t *lines[2]; /* Big-endian, each with a pixel of zeros before it. */
  size_t filtered_size, packed_size;
  uint32_t adler;
} Band;

typedef struct PackJob {
  const Tile *tile;
  int first_row, band_rows;
  Band *bands;
} PackJob;

KERNEL_INLINE void quantize(const Tile *tile, int row, uint16_t *line) {
  int cols = tile->cols;
  if (row < 0) memset(line, 0, (size_t)cols * PIXEL);
  else tile_quantize(tile, row, 65535, line);
  for (int col = 0; col < cols; col++) line[col] = swap16(line[col]);
}

/* Returns the sum of the differences' sizes. The smaller that is, the better the row packs, as a rule. */
KERNEL_INLINE int filter_row(int filter, const uint8_t *line, const uint8_t *above, int length, uint8_t *restrict to) {
  int cost = 0;
  *to++ = (uint8_t)filter;
  for (int i = 0; i < length; i++) {
    to[i] = (uint8_t)(line[i] - predict(filter, line[i - PIXEL], above[i], above[i - PIXEL]));
    cost += to[i] < 128 ? to[i] : (uint8_t)-to[i];
  }
  return cost;
}

KERNEL_INLINE void filter_best(const uint8_t *line, const uint8_t *above, int length, uint8_t *to) {
  int sub = filter_row(SUB, line, above, length, to), up = filter_row(UP, line, above, length, to);
  if (filter_row(PAETH, line, above, length, to) < int_min(sub, up)) return;
  if (sub < up) filter_row(SUB, line, above, length, to);
  else filter_row(UP, line, above, length, to);
}

KERNEL(pack_bands, PackJob) {
  int length = PIXEL * job->tile->cols;
  for (int i = span.begin; i < span.end; i++) {
    Band *band = &job->bands[i];
    int first = job->first_row + i * job->band_rows, count = int_min(job->band_rows, job->tile->rows - first);
    quantize(job->tile, first - 1, band->lines[1]);
    for (int row = 0; row < count; row++) {
      quantize(job->tile, first + row, band->lines[row % 2]);
      filter_best((uint8_t *)band->lines[row % 2], (uint8_t *)band->lines[1 - row % 2], length,
                  band->filtered + row * (length + 1));
    }
    band->filtered_size = (size_t)count * (size_t)(length + 1);
    band->adler = libdeflate_adler32(1, band->filtered, band->filtered_size);
    band->packed_size = deflate_piece(band->filtered, band->filtered_size, band->packed);
  }
}

static bool prepare_band(Run *run, const PackJob *job, Band *band) {
  size_t cols = (size_t)job->tile->cols, size = (size_t)job->band_rows * (1 + PIXEL * cols);
  uint16_t *lines = run_scratch_zeros(run, 2 * (cols + 1), PIXEL);
  uint8_t *bytes = lines ? run_scratch(run, size + deflate_bound(size), 1) : NULL;
  if (bytes) *band = (Band){bytes, bytes + size, {lines + 1, lines + cols + 2}};
  return bytes != NULL;
}

static bool write_chunk(Output *output, const char *name, const void *bytes, size_t length) {
  uint32_t checksum = libdeflate_crc32(libdeflate_crc32(0, name, 4), bytes, length);
  return output_write(output, &(uint32_t){__builtin_bswap32((uint32_t)length)}, 4) && output_write(output, name, 4) &&
         output_write(output, bytes, length) && output_write(output, &(uint32_t){__builtin_bswap32(checksum)}, 4);
}

static bool write_start(Output *output, const Tile *tile) {
  const uint8_t header[13] = {[2] = (uint8_t)(tile->cols >> 8),
                              (uint8_t)tile->cols,
                              [6] = (uint8_t)(tile->rows >> 8),
                              (uint8_t)tile->rows,
                              8 * PIXEL};
  return output_write(output, "\x89PNG\r\n\x1a\n", SIGNATURE) && write_chunk(output, "IHDR", header, sizeof header) &&
         write_chunk(output, "IDAT", "\x78\x01", 2); /* The header of a zlib stream. */
}

/* An empty last block, and the checksum. */
static bool write_end(Output *output, uint32_t adler) {
  const uint8_t end[] = {3, 0, (uint8_t)(adler >> 24), (uint8_t)(adler >> 16), (uint8_t)(adler >> 8), (uint8_t)adler};
  return write_chunk(output, "IDAT", end, sizeof end) && write_chunk(output, "IEND", "", 0);
}

bool png_heights_write(Output *output, const Tile *tile) {
  Band bands[BANDS_AT_ONCE] = {{0}};
  PackJob job = {tile, 0, int_min(1 + BAND_BYTES / (PIXEL * tile->cols), tile->rows), bands};
  uint32_t adler = 1;
  bool ok = write_start(output, tile);
  for (; ok && job.first_row < tile->rows; job.first_row += BANDS_AT_ONCE * job.band_rows) {
    int count = int_min((tile->rows - job.first_row - 1) / job.band_rows + 1, BANDS_AT_ONCE);
    for (int i = 0; ok && job.first_row == 0 && i < count; i++) ok = prepare_band(output->run, &job, &bands[i]);
    ok = ok && parallel_for(output->run, count, 1, &pack_bands, &job);
    for (int i = 0; ok && i < count; i++) {
      ok = write_chunk(output, "IDAT", bands[i].packed, bands[i].packed_size);
      adler = deflate_join_checksums(adler, bands[i].adler, bands[i].filtered_size);
    }
  }
  return ok && write_end(output, adler);
}
