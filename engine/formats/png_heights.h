/* The fast ways in and out for 16-bit gray PNG, which is what most terrain travels as. */
#pragma once

#include "engine/formats/format.h"

/* Gives the raster, whose header libpng has read, its samples. False for a file that is very large or in any way odd,
 * and without memory: that is left to libpng, which can be interrupted and names what is wrong. */
bool png_heights_read(const Reading *reading, Raster *raster);

bool png_heights_write(Output *output, const Tile *tile);
