/* An endless pattern of places that are at least one spacing apart, of which any square tile can be had alone.
 *
 * Darts fall evenly on the whole plane in an order that the seed fixes, and one stays unless an earlier one that stayed
 * is too near. That has no direction and no period. A tile throws the darts of its margin too, and tracks which of them
 * could have been changed from beyond it, so no two tiles ever disagree. Lengths here are in spacings. */
#pragma once

#include "engine/base/kernel.h"

enum { DARTS_TILE_SIDE = 112, DARTS_BLOCK_SIDE = 16, DARTS_PER_TILE = 1 << 16 };

#define DARTS_DENSITY 0.534 /* Places in a square of one spacing, on average. */

/* Tile (col, row) has its northwest corner at (col, row) * DARTS_TILE_SIDE. */
typedef struct DartTile {
  uint64_t seed;
  int64_t col, row;
  int blocks_x, blocks_z; /* The pattern repeats after this many times DARTS_BLOCK_SIDE, or at 0 never. */
} DartTile;

/* Some of a tile's darts: a bit for each number. */
typedef struct DartSet {
  uint64_t words[DARTS_PER_TILE / 64];
} DartSet;

typedef struct Dart {
  double x, z;
  uint64_t seed; /* For whatever else is drawn for this place. */
} Dart;

/* Room to work in, for one thread. */
typedef struct DartBoard DartBoard;
size_t darts_board_bytes(void);

/* Finds the darts that stay within a tile. All DARTS_PER_TILE take about a millisecond, and fewer give some of the
 * same. */
void darts_throw(const Run *run, DartTile tile, int count, DartBoard *board, DartSet *stay);

Dart darts_get(DartTile tile, int number);

/* The lowest number in a set from `number` on, or DARTS_PER_TILE. */
static inline int darts_next(const DartSet *set, int number) {
  for (; number < DARTS_PER_TILE; number = (number | 63) + 1) {
    uint64_t rest = set->words[number / 64] >> number % 64;
    if (rest) return number + __builtin_ctzll(rest);
  }
  return DARTS_PER_TILE;
}

static inline void darts_remove(DartSet *set, int number) { set->words[number / 64] &= ~((uint64_t)1 << number % 64); }
