#include "engine/operations/level/scatter_darts.h"

#include "engine/base/random.h"

/* Positions are whole numbers of small steps, which floats hold exactly. The plane is cut into blocks, and in each
 * round one dart falls in every block. A board is a tile with a margin of half a block. */
enum {
  SPACING = 4096,
  REACH = SPACING + 2, /* A little more, so that rounding to world units brings no two too near. */
  BLOCK = DARTS_BLOCK_SIDE * SPACING,
  BLOCKS_ACROSS = 8,
  BLOCKS = BLOCKS_ACROSS * BLOCKS_ACROSS,
  BOARD = BLOCKS_ACROSS * BLOCK,
  MARGIN = BLOCK / 2,
};
_Static_assert(BOARD - 2 * MARGIN == DARTS_TILE_SIDE * SPACING, "a board is a tile and its margin");

/* A cell's diagonal is within reach, so it holds at most one dart that stays. Those that are too near to a dart lie
 * within NEAR cells of its own. Rows are read WIDE cells at a time, which is one vector. */
enum { CELL = 2896, NEAR = 2, WIDE = 8, CELLS = BOARD / CELL + WIDE + 1, NONE = -1 };
#define NOWHERE (-1e9f)

typedef struct Spot {
  int x, z;
} Spot;

/* A dart that may or may not stay, as that depends on darts beyond the board. */
typedef struct Doubt {
  Spot spot;
  int next; /* In the same cell. */
} Doubt;

struct DartBoard {
  float x[CELLS][CELLS], z[CELLS][CELLS];
  int first_doubt[CELLS][CELLS];
  int doubt_count;
  Doubt doubts[DARTS_PER_TILE];
};

size_t darts_board_bytes(void) { return sizeof(DartBoard); }

KERNEL_INLINE uint64_t block_seed(DartTile tile, int block) {
  int64_t col = tile.col * (BLOCKS_ACROSS - 1) + block % BLOCKS_ACROSS;
  int64_t row = tile.row * (BLOCKS_ACROSS - 1) + block / BLOCKS_ACROSS;
  if (tile.blocks_x) col %= tile.blocks_x;
  if (tile.blocks_z) row %= tile.blocks_z;
  return random_derive(random_derive(tile.seed, (uint64_t)col), (uint64_t)row);
}

/* Every other round goes backward, so that no side of a block is favored. */
KERNEL_INLINE int block_of(int number) { return number / BLOCKS % 2 ? BLOCKS - 1 - number % BLOCKS : number % BLOCKS; }

KERNEL_INLINE uint64_t dart_bits(uint64_t seed_of_block, int number) {
  return random_scramble(seed_of_block + (uint64_t)(number / BLOCKS) * 0x9e3779b97f4a7c15u);
}

KERNEL_INLINE Spot spot_of(int block, uint64_t bits) {
  return (Spot){block % BLOCKS_ACROSS * BLOCK + (int)(bits % BLOCK),
                block / BLOCKS_ACROSS * BLOCK + (int)(bits / BLOCK % BLOCK)};
}

KERNEL_INLINE bool is_inside(Spot spot, int border) {
  return int_min(spot.x, spot.z) >= border && int_max(spot.x, spot.z) < BOARD - border;
}

/* Cells are stored NEAR to the right and down, so the neighbors of (col, row) start at that very index. */
KERNEL_INLINE bool is_taken(const DartBoard *board, Spot spot) {
  int col = spot.x / CELL, row = spot.z / CELL, hits[WIDE] = {0}, any = 0;
  for (int j = 0; j <= 2 * NEAR; j++)
    for (int i = 0; i < WIDE; i++) {
      float dx = board->x[row + j][col + i] - (float)spot.x, dz = board->z[row + j][col + i] - (float)spot.z;
      hits[i] |= dx * dx + dz * dz < (float)REACH * REACH;
    }
  for (int i = 0; i < WIDE; i++) any |= hits[i];
  return any;
}

static bool is_near_doubt(const DartBoard *board, Spot spot) {
  for (int row = spot.z / CELL; row <= spot.z / CELL + 2 * NEAR; row++)
    for (int col = spot.x / CELL; col <= spot.x / CELL + 2 * NEAR; col++)
      for (int i = board->first_doubt[row][col]; i != NONE; i = board->doubts[i].next) {
        int dx = board->doubts[i].spot.x - spot.x, dz = board->doubts[i].spot.z - spot.z;
        if (dx * dx + dz * dz <= (REACH + 1) * (REACH + 1)) return true;
      }
  return false;
}

static void clear(DartBoard *board) {
  for (int row = 0; row < CELLS; row++)
    for (int col = 0; col < CELLS; col++) {
      board->x[row][col] = board->z[row][col] = NOWHERE;
      board->first_doubt[row][col] = NONE;
    }
  board->doubt_count = 0;
}

typedef struct ThrowJob {
  DartTile tile;
  DartBoard *board;
  DartSet *stay;
} ThrowJob;

/* Doubt dies out within a few spacings. The rare dart of the tile that it does reach is left out, which is safe. */
KERNEL(throw_darts, ThrowJob) {
  DartBoard *board = job->board;
  uint64_t seeds[BLOCKS];
  for (int block = 0; block < BLOCKS; block++) seeds[block] = block_seed(job->tile, block);
  int clear_of_doubt = REACH + 1; /* No doubt reaches further from the edge than this. */
  for (int number = span.begin; number < span.end; number++) {
    int block = block_of(number);
    Spot spot = spot_of(block, dart_bits(seeds[block], number));
    if (is_taken(board, spot)) continue;
    int col = spot.x / CELL + NEAR, row = spot.z / CELL + NEAR;
    if (!is_inside(spot, clear_of_doubt) && (!is_inside(spot, REACH + 1) || is_near_doubt(board, spot))) {
      board->doubts[board->doubt_count] = (Doubt){spot, board->first_doubt[row][col]};
      board->first_doubt[row][col] = board->doubt_count++;
      int depth = int_min(int_min(spot.x, spot.z), BOARD - int_max(spot.x, spot.z));
      clear_of_doubt = int_max(clear_of_doubt, depth + REACH + 2);
      continue;
    }
    board->x[row][col] = (float)spot.x;
    board->z[row][col] = (float)spot.z;
    if (is_inside(spot, MARGIN)) job->stay->words[number / 64] |= (uint64_t)1 << number % 64;
  }
}

void darts_throw(const Run *run, DartTile tile, int count, DartBoard *board, DartSet *stay) {
  clear(board);
  *stay = (DartSet){0};
  kernel_call(run, &throw_darts, &(ThrowJob){tile, board, stay}, (Span){0, count});
}

Dart darts_get(DartTile tile, int number) {
  int block = block_of(number);
  uint64_t bits = dart_bits(block_seed(tile, block), number);
  Spot spot = spot_of(block, bits);
  return (Dart){(double)tile.col * DARTS_TILE_SIDE + (double)(spot.x - MARGIN) / SPACING,
                (double)tile.row * DARTS_TILE_SIDE + (double)(spot.z - MARGIN) / SPACING, bits};
}
