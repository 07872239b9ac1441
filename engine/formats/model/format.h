/* A file format: how it is recognized, read and written. Each has a file of its own, and one line in format_list.c. */
#pragma once

#include "engine/formats/io/safe_output.h"
#include "engine/formats/model/beside.h"
#include "engine/formats/model/map_part.h"
#include "engine/formats/model/picture.h"
#include "engine/formats/model/raster.h"

/* No deflate stream unpacks to more than this many times its length. */
enum { DEFLATE_BEST_RATIO = 1032 };

typedef enum ByteOrder { ORDER_LITTLE, ORDER_BIG, ORDER_UNKNOWN } ByteOrder;

/* What a reader gets. Its errors do not name the file, but its warnings do. */
typedef struct Reading {
  Run *run;
  const char *path;
  const uint8_t *bytes;
  size_t size;
  int cols, rows; /* For a format without a header, if an option or the JSON gives them; else 0. */
  ByteOrder order;

  /* The rest is for a reader that sets `is_selected`. For the others, shared code sees to it. */
  File file;              /* Open if the file is too large to read whole. `bytes` is then NULL. */
  const Envelope *window; /* Or NULL. */
  bool flip;              /* The rows will be reversed, which the window must allow for. */
  int band;               /* From 1, or 0 if none was asked for. */
  Channel channel;
  bool has_range;       /* The JSON says what black and white stand for. */
  const Beside *beside; /* One of each kind. */
} Reading;

typedef struct Mesh Mesh;
typedef struct ModelMesh ModelMesh;

/* A format leaves out the functions for what it cannot do. */
typedef struct Format {
  const char *extensions[3];
  bool (*has_signature)(const Reading *reading);
  bool (*read)(const Reading *reading, Raster *raster);
  bool headerless; /* Any bytes are valid, even some that look like a signature. */

  bool (*write_heights)(Output *output, const MapPart *tile);
  bool quantizes;     /* Heights are whole numbers over a range. */
  bool holds_spacing; /* The heights need no JSON. */
  bool has_prj;       /* Its coordinate system goes into a .prj, and it cannot be turned. */
  bool holds_surface; /* With a surface, the heights are in alpha. */
  bool (*write_picture)(Output *output, const Picture *picture);
  bool (*write_mesh)(Output *output, const Mesh *mesh);
  bool (*write_model)(Output *output, const ModelMesh *model, const char *name); /* Its origin must be 0. */
  bool (*write_carried)(Output *output, const Map *map);   /* Its lines or objects, in place of its heights. */
  bool (*check_carried)(Run *run, const Carried *carried); /* Fails if there are none to write. */
} Format;

extern const Format png_format, tga_format, jpeg_format, pgm_format, tiff_format, exr_format, esri_format, hgt_format,
    r16_format, r32_format, glb_format, obj_format, ply_format, stl_format, csv_format, geojson_format;

/* With the heights in each of R, G and B. No extension picks it. */
extern const Format exr_rgb_format;

/* The choices of the `format` option, which are extensions, ending in NULL. */
extern const char *const format_names[];

/* Each gives NULL when there is none. */
const Format *format_by_name(const char *name);
const Format *format_by_extension(const char *path);
const Format *format_by_signature(const Reading *reading);

typedef enum FormatUse {
  FORMAT_READS = 1,
  FORMAT_HEIGHTS = 2,
  FORMAT_PICTURES = 4,
  FORMAT_MESHES = 8,
  FORMAT_CARRIED = 16
} FormatUse;

/* ".png, .tga or .tif": the extensions of the formats with any of these uses. */
Phrase format_list(int uses);

static inline bool reading_starts_with(const Reading *reading, const char *signature, size_t length) {
  return reading->size >= length && memcmp(reading->bytes, signature, length) == 0;
}

/* Writes the rows of a tile as 16-bit numbers. */
bool raw_write_16(Output *output, const MapPart *tile, ByteOrder order);
