/* FILE.json: what a height file cannot say about itself. */
#pragma once

#include "engine/formats/io/safe_output.h"

#include "engine/map/grid.h"

enum { SIDECAR_VERSION = 1 };

/* One that a person wrote may leave out any part. */
typedef struct Sidecar {
  bool has_size, has_range, has_spacing, has_extent, has_center, has_checksum;
  Grid grid;
  double spacing_x, spacing_z; /* As read. The extent is in `grid`. */
  double min, max;
  bool south_first, in_alpha;
  uint32_t checksum; /* The CRC-32 of the height file, which shows whether the two still belong together. */
} Sidecar;

/* In scratch. */
char *sidecar_path(Run *run, const char *path);

/* `ours` is false, and the sidecar empty, for valid JSON that belongs to another program. It takes scratch. */
bool sidecar_parse(Run *run, const uint8_t *bytes, size_t size, Sidecar *sidecar, bool *ours);

/* Adds the JSON of the height file `path` to a batch. Without a sidecar, it has a stale one deleted. */
bool sidecar_save(Batch *batch, const char *path, const Sidecar *sidecar);
