/* The samples of a file as its reader found them, and the rules that make heights of them. */
#pragma once

#include "engine/base/fmath.h"
#include "engine/base/text.h"
#include "engine/formats/model/georef.h"
#include "engine/map/map.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the formats copy little-endian numbers as they are");

typedef enum SampleType { SAMPLE_U8, SAMPLE_U16, SAMPLE_U16_BIG, SAMPLE_I16_BIG, SAMPLE_FLOAT } SampleType;

typedef struct Raster {
  int cols, rows;
  int channels; /* Gray, gray and alpha, RGB, or RGBA. */
  SampleType type;
  const uint8_t *samples; /* The north row, in scratch or in the file's bytes. It need not be aligned. */
  ptrdiff_t stride;       /* Bytes from one row to the next one south. */
  double full;            /* The value that stands for 1; 0 when the values are the heights. */
  bool cutout;            /* Alpha is transparency, whatever values it has. */

  bool elevation; /* A DEM, in which -32767 and below are voids. */
  bool has_nodata;
  bool has_key; /* `nodata` is the gray that a picture calls transparent, which is how GDAL declares it. */
  float nodata;
  double scale, offset; /* A height is its value times the scale, unless that is 0, plus the offset. */
  Georef georef;        /* Of the whole file, with its rows in the order of `samples`. */
  Phrase description;

  /* For a reader that heeds the band, the window and the files beside it by itself. */
  bool is_selected;
  bool has_one_band;          /* It has read only the band or the channel that was asked for. */
  int whole_cols, whole_rows; /* Of the file, or 0 if all of it was read. */
  int first_col, first_row;
} Raster;

static inline size_t sample_size(SampleType type) { return type == SAMPLE_U8 ? 1 : type == SAMPLE_FLOAT ? 4 : 2; }

/* Sets the size, if a map can have it. */
bool raster_set_size(Run *run, Raster *raster, int64_t cols, int64_t rows);

/* Refuses a raster whose samples take at least `needed` bytes of a file that has `available`. */
bool raster_check_claim(Run *run, const Raster *raster, double needed, size_t available);

/* Refuses a `band` option beyond the bands of a file. */
bool raster_check_band(Run *run, int band, int bands);

/* Gives the raster packed rows in scratch, for its reader to fill. */
void *raster_allocate(Run *run, Raster *raster);

/* Points the raster at packed rows that are there already. */
void raster_borrow(Raster *raster, const void *samples);

/* Swaps north and south. */
void raster_flip(Raster *raster);

/* "gray", "gray and alpha", "RGB" or "RGBA". */
const char *raster_channel_names(const Raster *raster);

/* Places the raster, which has its size, by a geotransform. */
void raster_set_transform(Raster *raster, const double transform[6]);

#define RASTER_HIGHEST_VOID (-32767.0f)
#define RASTER_LARGEST_HEIGHT 1e30f

typedef enum Channel { CHANNEL_R, CHANNEL_G, CHANNEL_B, CHANNEL_A, CHANNEL_GRAY, CHANNEL_AUTOMATIC } Channel;
typedef enum Encoding { ENCODING_MAPBOX, ENCODING_TERRARIUM, ENCODING_NONE } Encoding;

typedef struct Conversion {
  Channel channel;
  Encoding encoding;
  double min, max; /* What 0 and `full` become. */
  bool exact;      /* Scarp wrote the file, so that every finite value is a height. */
  float nodata;    /* One more value that is a void, or NaN. */
  double unit;     /* What the heights are multiplied by. */
  bool has_holes;  /* What is wholly transparent is a void. */
} Conversion;

/* The unsealed map, with NaN for each void. `channel` must be chosen by now. It has a surface if the heights are the
 * alpha of a colored picture. */
Map *raster_to_map(Run *run, const Raster *raster, const Grid *grid, Conversion conversion);

KERNEL_INLINE unsigned little16(const uint8_t *bytes) {
  uint16_t value;
  memcpy(&value, bytes, sizeof value);
  return value;
}

KERNEL_INLINE uint16_t swap16(unsigned value) { return (uint16_t)(value << 8 | value >> 8); }

static inline const uint8_t *raster_row(const Raster *raster, int row) {
  return raster->samples + raster->stride * row;
}

KERNEL_INLINE float raster_sample(const uint8_t *row, int index, SampleType type) {
  float value;
  switch (type) {
  case SAMPLE_U8: return row[index];
  case SAMPLE_U16: return (float)(int)little16(row + 2 * index);
  case SAMPLE_U16_BIG: return swap16(little16(row + 2 * index));
  case SAMPLE_I16_BIG: return (int16_t)swap16(little16(row + 2 * index));
  default: memcpy(&value, row + 4 * index, sizeof value); return value;
  }
}

/* A 16-bit float. Its infinities become NaN, as both are voids. */
static inline float half_to_float(unsigned half) {
  int exponent = half >> 10 & 31, fraction = half & 1023;
  float size = (float)(exponent ? 1024 + fraction : 2 * fraction) * fmath_from_bits((exponent + 127 - 25) << 23);
  return exponent == 31 ? NAN : half >> 15 ? -size : size;
}
