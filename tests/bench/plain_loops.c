/* The classic operations as one would first write them, on one thread, for Scarp's to be held against. Prints a line of
 * "name seconds" for each. It uses nothing of Scarp's, and the bench compiles it for this very processor. */
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct Land {
  int side;
  float *heights;
  uint64_t random;
} Land;

static float draw(Land *land) {
  land->random = land->random * 6364136223846793005u + 1442695040888963407u;
  return (float)(land->random >> 40) * 0x1p-24f;
}

static float *row_of(const Land *land, int row) { return land->heights + (ptrdiff_t)row * land->side; }

/* Every sample is tested against every line. */
static void fault(Land *land) {
  int side = land->side;
  for (int line = 0; line < 1000; line++) {
    float angle = 6.2831853f * draw(land), east = cosf(angle), south = sinf(angle);
    float distance = (east + south) * (float)side / 2 + 1.4142f * (float)side * (draw(land) - 0.5f);
    for (int row = 0; row < side; row++) {
      float *heights = row_of(land, row), limit = distance - south * (float)row;
      for (int col = 0; col < side; col++) heights[col] += east * (float)col > limit ? 1.f : -1.f;
    }
  }
}

/* And against every circle, of which each is 400 samples across. */
static void circles(Land *land) {
  int side = land->side;
  for (int circle = 0; circle < 100; circle++) {
    float x = (float)side * draw(land);
    float z = (float)side * draw(land);
    for (int row = 0; row < side; row++) {
      float *heights = row_of(land, row), south = (float)row - z;
      for (int col = 0; col < side; col++) {
        float east = (float)col - x, out = sqrtf(east * east + south * south) / 200;
        if (out <= 1) heights[col] += (1 + cosf(3.1415927f * out)) / 2;
      }
    }
  }
}

static inline float follow(float here, float before) { return 0.75f * here + 0.25f * before; }

static void follow_row(float *restrict heights, const float *restrict before, int side) {
  for (int col = 0; col < side; col++) heights[col] = follow(heights[col], before[col]);
}

/* Twenty passes of the four sweeps. */
static void smooth(Land *land) {
  int side = land->side;
  for (int pass = 0; pass < 20; pass++) {
    for (int row = 0; row < side; row++) {
      float *heights = row_of(land, row);
      for (int col = 1; col < side; col++) heights[col] = follow(heights[col], heights[col - 1]);
      for (int col = side - 1; col > 0; col--) heights[col - 1] = follow(heights[col - 1], heights[col]);
    }
    for (int row = 1; row < side; row++) follow_row(row_of(land, row), row_of(land, row - 1), side);
    for (int row = side - 1; row > 0; row--) follow_row(row_of(land, row - 1), row_of(land, row), side);
  }
}

typedef struct Drop {
  float x, z, east, south, sediment;
} Drop;

/* It turns downhill, moves one sample, and trades sediment with the four samples around it. */
static inline void roll(const Land *land, Drop *drop) {
  int col = (int)drop->x, row = (int)drop->z;
  float *above = row_of(land, row) + col, *below = above + land->side;
  float across = drop->x - (float)col, down = drop->z - (float)row;
  float fall_east = (1 - down) * (above[0] - above[1]) + down * (below[0] - below[1]);
  float fall_south = (1 - across) * (above[0] - below[0]) + across * (above[1] - below[1]);
  float east = 0.3f * drop->east + 0.7f * fall_east, south = 0.3f * drop->south + 0.7f * fall_south;
  float length = 1e-9f + sqrtf(east * east + south * south);
  east /= length;
  south /= length;
  float fall = fall_east * east + fall_south * south, taken = ((fall > 0 ? fall : 0) - drop->sediment) * 0.05f;
  above[0] -= taken * (1 - down) * (1 - across);
  above[1] -= taken * (1 - down) * across;
  below[0] -= taken * down * (1 - across);
  below[1] -= taken * down * across;
  *drop = (Drop){drop->x + east, drop->z + south, east, south, drop->sediment + taken};
}

/* The usual particle erosion: 0.4 drops a sample, of up to 150 steps each. */
static void droplets(Land *land) {
  float last = (float)(land->side - 1);
  for (int count = land->side * land->side * 2 / 5; count > 0; count--) {
    Drop drop = {last * draw(land)};
    drop.z = last * draw(land);
    for (int step = 0; step < 150 && drop.x >= 0 && drop.x < last && drop.z >= 0 && drop.z < last; step++)
      roll(land, &drop);
  }
}

/* On rolling hills with a little grain. The last number keeps the compiler from leaving the work out. */
static void measure(const char *name, void (*work)(Land *), int side) {
  Land land = {side, malloc((size_t)side * (size_t)side * sizeof(float))};
  if (!land.heights) abort();
  for (int row = 0; row < side; row++)
    for (int col = 0; col < side; col++)
      row_of(&land, row)[col] = draw(&land) + 100 * sinf(0.011f * (float)col) * cosf(0.007f * (float)row);
  clock_t start = clock();
  work(&land);
  printf("%s %.4f %g\n", name, (double)(clock() - start) / CLOCKS_PER_SEC, (double)row_of(&land, side / 2)[side / 2]);
  free(land.heights);
}

int main(void) {
  measure("fault", fault, 2049);
  measure("circles", circles, 2049);
  measure("smooth", smooth, 2049);
  measure("droplets", droplets, 1025);
  return 0;
}
