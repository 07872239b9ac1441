/* What covers a map: a color per sample, and the weights of the layers that `paint` made. Like a map, a surface is
 * filled once by its maker and then only shared. */
#pragma once

#include "engine/base/fmath.h"
#include "engine/map/grid.h"

enum { SURFACE_MAX_LAYERS = 32, SURFACE_NAME_SIZE = 64 };

/* sRGB, as a picture stores it. `a` is always 255. */
typedef struct Color {
  uint8_t r, g, b, a;
} Color;

typedef struct Layer {
  char name[SURFACE_NAME_SIZE];
  uint8_t *weights; /* Per sample. Over all layers they sum to at most 255; the rest is unpainted. */
} Layer;

typedef struct Surface {
  atomic_int references;
  size_t count; /* Samples, in the order of the map's heights. */
  Color *colors;
  int layer_count;
  Layer layers[SURFACE_MAX_LAYERS];
} Surface;

/* Uninitialized colors and no layers. */
Surface *surface_create(Run *run, const Grid *grid);

/* Adds a layer and returns its uninitialized weights. */
uint8_t *surface_add_layer(Run *run, Surface *surface, const char *name);

/* Gives a new surface the layers of another on the same grid, without copying. `from` may be NULL. */
void surface_share_layers(Surface *surface, const Surface *from);

/* NULL when there is no such layer, or no surface. */
const Layer *surface_find_layer(const Surface *surface, const char *name);

/* `after` where the mask is 1 and `before` where it is 0. A missing `before` is white and unpainted. */
Surface *surface_blend(Run *run, const Grid *grid, const Surface *before, const Surface *after, const float *mask);

/* Both take NULL. */
const Surface *surface_retain(const Surface *surface);
void surface_release(const Surface *surface);

/* A share of 0..1 as a color channel or a weight. */
KERNEL_INLINE int surface_level(float share) { return (int)(fmath_share(share) * 255 + 0.5f); }
KERNEL_INLINE uint8_t surface_byte(float share) { return (uint8_t)surface_level(share); }
