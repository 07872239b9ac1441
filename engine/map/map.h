/* The map: a grid of float heights, immutable and reference-counted.
 *
 * Whoever creates a `Map *` fills it and seals it. From then on it travels as `const Map *`, to any thread. The one
 * exception is a deferred map, which has a formula in place of heights: see engine/step/chain.h. */
#pragma once

#include "engine/base/kernel.h"
#include "engine/map/carried.h"
#include "engine/map/formula.h"
#include "engine/map/surface.h"

typedef struct Map {
  atomic_int references;
  Grid grid;
  float *heights;         /* North row first, west to east, without padding. */
  const Surface *surface; /* Owned; NULL when there is none. */
  const Carried *carried; /* The same. */
  bool sealed;            /* Every height is finite, and `low` and `high` hold. */
  float low, high;

  /* Set by the step that made the map. */
  Key key;
  bool is_mask;         /* It is a mask or a measure, and not land. */
  WaterFit water_fit;   /* If its water does not fit the ground, */
  Key spoiled_by;       /* this is the key of the map in which it first did not. */
  bool should_wrap;     /* It comes from a map that wrapped. If its own grid does not, */
  Key parted_by;        /* this is the key of the map whose edges first failed to meet. */
  const char *warnings; /* Owned, or NULL: what the step warned of, a line each, to say again when it is cached. */

  /* Only while the map is deferred. Its `heights` are NULL, and its `low` and `high` are bounds, */
  bool has_exact_range; /* unless this is set. */
  Formula formula;      /* Its maps are owned. */
  int formulas;         /* At most this many run to make it. */
  int times_run;

  /* Only for a tile of a world. */
  int spoiled;            /* This many samples along each cut edge are wrong, for want of the ground beyond it. */
  const struct Map *base; /* Owned. What it was enlarged from, as long as no step has changed it. Else NULL. */
} Map;

/* Uninitialized heights and no surface. NULL, with the error set, for a grid past the limits or the memory. */
Map *map_create(Run *run, const Grid *grid);

/* A deferred map whose formula is known to stay between two finite bounds. */
Map *map_defer(Run *run, const Grid *grid, const Formula *formula, float low, float high);
static inline bool map_is_deferred(const Map *map) { return map->formula.kernel != NULL; }

/* A copy of the heights that may be changed. It has no surface. */
Map *map_copy(Run *run, const Map *map);

/* Copies one value for each sample of a grid, on all threads. */
bool map_copy_values(Run *run, const Grid *grid, const float *from, float *to);

/* A sealed map with the same heights, not copied, and no surface: for changing only the ground or the surface. */
Map *map_share(Run *run, const Map *map);

/* An unsealed map over values that are finite and in a block from run_alloc, which it retains. */
Map *map_of_values(Run *run, const Grid *grid, const float *values);

/* For an operation that adds to what its input carries: gives the result the same, and returns that to be changed. */
Carried *map_carry_on(Run *run, Map *result, const Map *input);

/* A block from run_alloc with the levels of the map's water, all WATER_DRY if it has none, for carried_set_water. */
float *map_copy_water(Run *run, const Map *map);

Map *map_flat(Run *run, const Grid *grid, float height);

/* A flat map at 0 that will only be read. A large one takes no time, and no memory of the system's. */
Map *map_zeros(Run *run, const Grid *grid);

/* Both take NULL. */
const Map *map_retain(const Map *map);
void map_release(const Map *map);

/* Releases a map that failed and returns NULL, for `return ok ? result : map_discard(result)`. */
Map *map_discard(Map *map);

/* Sets the key of a finished map, which may be NULL, and returns it. */
static inline const Map *map_with_key(Map *map, Key key) {
  if (map) map->key = key;
  return map;
}

/* Finds the range. False, with an error that names the first such sample, if a height is NaN or infinite. */
bool map_seal(Run *run, Map *map);

/* Runs a kernel whose spans are rows of `map`, and seals each band while it is still in the cache. Returns the map.
 * If that fails, or `map` is NULL already, it is released and NULL is returned. */
Map *map_fill(Run *run, Map *map, const Kernel *kernel, const void *job);

/* The same with `band_rows` rows in a span, for kernels whose rows are costly or share set-up work. */
Map *map_fill_bands(Run *run, Map *map, int band_rows, const Kernel *kernel, const void *job);

/* The memory that the map keeps alive, counting shared parts in full. */
size_t map_bytes(const Map *map);

/* The range of heights that defaults follow. For a tile it is that of its world's base. */
static inline float map_low(const Map *map) { return grid_is_tile(&map->grid) ? map->grid.whole.low : map->low; }
static inline float map_high(const Map *map) { return grid_is_tile(&map->grid) ? map->grid.whole.high : map->high; }

static inline const float *map_row(const Map *map, int row) { return map->heights + grid_index(&map->grid, 0, row); }
static inline float *map_writable_row(Map *map, int row) { return map->heights + grid_index(&map->grid, 0, row); }
static inline float map_get(const Map *map, int col, int row) { return map_row(map, row)[col]; }
