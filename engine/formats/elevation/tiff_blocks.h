/* The samples of one image in a TIFF: strips or tiles, planes or pixels, whole numbers of any width, and floats. */
#pragma once

#include "engine/formats/elevation/tiff_stream.h"

typedef struct TiffLayout {
  int cols, rows;
  uint16_t bits, format, photometric, samples, planar, compression, orientation;
  bool has_alpha; /* In its last sample. */
  const uint16_t *palette[3];
  bool tiled;
  int block_cols, block_rows; /* Strips are read a row at a time. */
  int strip_rows;
  size_t row_bytes; /* Of a block. */
} TiffLayout;

static inline bool tiff_layout_is_mirrored(const TiffLayout *layout) {
  return layout->orientation == ORIENTATION_TOPRIGHT || layout->orientation == ORIENTATION_BOTRIGHT;
}

/* Of the current image. False, with the error set, for one that Scarp cannot read. */
bool tiff_layout_read(TiffStream *stream, TIFF *tiff, TiffLayout *layout);

/* Every strip or tile must lie within the file, and be long enough for its samples. */
bool tiff_layout_check_blocks(const Reading *reading, TIFF *tiff, const TiffLayout *layout, const Raster *raster);

/* What to read into a raster of floats. It has the size of the part, and a channel for each sample. */
typedef struct TiffPart {
  int left, top;    /* Of the part, as the file has its rows and columns. */
  int first_sample; /* Of each pixel. */
  bool use_palette; /* The one sample gives three channels. */
  bool inverted;    /* The first channel counts down from the raster's `full`. */
  bool is_mask;     /* The raster has its samples, and those where this one is 0 become NaN. */
} TiffPart;

/* Only the blocks that the part touches are read. The raster is allocated once the first has proved the header right.
 */
bool tiff_part_read(TiffStream *stream, TIFF *tiff, const TiffLayout *layout, TiffPart part, Raster *raster);
