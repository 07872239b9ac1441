/* Listing the marked ones among many cells. A branch for each would be unpredictable. */
#pragma once

#include "engine/base/fmath.h"

enum { MARK = 128 };      /* The bit of a cell's byte. */
enum { MARKS_SLACK = 4 }; /* This many places past the end of the list may be overwritten. */

typedef int Cells4 __attribute__((vector_size(16), aligned(4)));

/* Appends the cells first..end-1 whose bytes in `marks` are marked, and returns the list's new end. */
KERNEL_INLINE int *marks_list(const uint8_t *marks, int first, int end, int *list) {
  /* Which of four cells are marked, and how many, by the four bits. */
  static const Cells4 places[16] = {{0}, {0},    {1},    {0, 1},    {2},    {0, 2},    {1, 2},    {0, 1, 2},
                                    {3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
  static const ptrdiff_t counts[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
  ptrdiff_t cell = first;
  for (Cells4 four = {first, first, first, first}; cell + 8 <= end; cell += 8) {
    uint64_t bytes;
    memcpy(&bytes, marks + cell, sizeof bytes);
    uint64_t bits =
        (bytes & 0x8080808080808080u) * 0x0002040810204081u >> 56; /* Each mark lands on a bit of its own. */
    for (int half = 0; half < 2; half++, bits >>= 4, four += 4) {
      *(Cells4 *)list = four + places[bits % 16];
      list += counts[bits % 16];
    }
  }
  for (; cell < end; cell++) {
    *list = (int)cell;
    list += marks[cell] / MARK;
  }
  return list;
}
