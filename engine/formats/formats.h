/* Loading and saving maps: what the rest of Scarp sees of the file formats. Every error names the file. */
#pragma once

#include "engine/formats/model/beside.h"
#include "engine/step/option.h"

/* The options of scarp.load and map:save. The functions below take their resolved values, in this order. */
extern const Option heightmap_load_options[];
extern const Option heightmap_save_options[];

/* A file as it was read, with the files beside it. Key and heights both come from this one reading, so a
 * file that changes in between cannot put wrong heights in the cache. */
typedef struct HeightmapSource {
  const char *path; /* Borrowed. */
  const uint8_t *bytes;
  size_t size;
  const uint8_t *sidecar; /* NULL without one. */
  size_t sidecar_size;
  Beside beside[BESIDE_KINDS];
  bool is_on_disk;  /* A TIFF of which only a window will be read. It has a size but no bytes, */
  uint64_t version; /* and decoding fails if it is no longer this one. */
} HeightmapSource;

/* `options` are those of scarp.load, or NULL for a file that is no raster and has nothing beside it. */
bool heightmap_read(Run *run, const char *path, const Value *options, HeightmapSource *source);

/* False if the run was stopped. */
bool heightmap_add_to_key(Run *run, const HeightmapSource *source, Key *key);
void heightmap_source_free(HeightmapSource *source);

/* What `scarp info` prints beyond the map itself. */
typedef struct HeightmapFacts {
  Phrase format;   /* "PNG, 16-bit gray" */
  size_t voids;    /* Filled by now. */
  bool normalized; /* The file has no true heights: they are a share of its depth, 0..1. */
  bool placed;     /* The file, its JSON or an option gave the spacing. */
} HeightmapFacts;

/* The sealed map of one file, or the mosaic of several, without a key. `facts` may be NULL. */
Map *heightmap_decode(Run *run, const HeightmapSource *sources, int count, const Value *options, HeightmapFacts *facts);

/* False, with the error set, unless the extension is one that can be written and the options suit it. It touches
 * no file, so that a mistake shows before a long run or a held-back save. */
bool heightmap_check_save(Run *run, const char *path, const Value *options);

/* Writes the map, or its tiles, and any FILE.json. All go to the folder of `path`, which is made if need be. */
bool heightmap_save(Run *run, const Map *map, const char *path, const Value *options);
