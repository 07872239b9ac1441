/* Turning rows into columns. Work along a row cannot use vectors when each sample needs the one before, or samples at
 * uneven steps; with rows and columns swapped, each lane of a vector takes one row. */
#pragma once

#include "engine/base/run.h"

/* to[col * to_stride + row] = from[row * from_stride + col], on this thread. A stride may be negative. */
void transpose(const Run *run, const float *from, ptrdiff_t from_stride, float *to, ptrdiff_t to_stride, int cols,
               int rows);
