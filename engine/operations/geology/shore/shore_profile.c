#include "engine/operations/geology/shore/shore_profile.h"

#define CLIFF_SLOPE 3.8f
#define STACK_SLOPE 11.0f
#define LEDGE_HEIGHT 34.0f
#define PLATFORM_HEIGHT 1.0f /* At the foot of the cliff. */
#define PLATFORM_FALL 4.8f
#define FORESHORE_SLOPE 0.05f
#define BERM_HEIGHT 3.0f
#define MOST_SAND 8.0f /* No dune is higher. */
#define SAND_WIDTH 52.0f
#define BARRIER_WIDTH 260.0f /* Calm water behind this much sand stays, as a lagoon. */

typedef struct Place {
  const Seaboard *coast;
  double col, row;
  float x, z, tide;
} Place;

static float field(const Place *at, const float *values) {
  return (float)grid_bilinear(&at->coast->model.grid, values, at->col, at->row);
}

static float grain(const Place *at, Grain kind, float along, float across) {
  return seaboard_grain(at->coast, kind, at->x, at->z, along, across);
}

/* How far the face stands out of its line here. */
static float buttresses(const Place *at) {
  return 13 * (0.4f - fabsf(grain(at, GRAIN_BUTTRESSES, 41, 31))) + 2.6f * grain(at, GRAIN_BUTTRESSES, 7.3f, 9.7f) +
         0.9f * grain(at, GRAIN_BUTTRESSES, 4.3f, 3.1f);
}

/* The height at a distance behind the foot of a face. Beds that dip a little break it into ledges. */
static float face(const Place *at, float inside, float slope) {
  if (inside <= 0) return 0;
  float height = inside * slope * fmath_exp2(0.7f * grain(at, GRAIN_STEEPNESS, 90, 70));
  float beds = height / LEDGE_HEIGHT + grain(at, GRAIN_LEDGES, 400, 170);
  float ledges = 0.115f * fmath_sin_turns(beds) + 0.02f * fmath_sin_turns(2.3f * beds);
  return height + LEDGE_HEIGHT * ledges * fmath_ramp(0, 8, height);
}

/* Level rock with ribs and pools, which shelves away `out` from the cliff. */
static float platform(const Place *at, float out) {
  float ribs = 0.55f * grain(at, GRAIN_RIBS, 55, 7) + 0.3f * grain(at, GRAIN_RIBS, 11, 2.9f) +
               0.6f * grain(at, GRAIN_RIBS, 70, 45);
  return at->tide * (PLATFORM_HEIGHT + ribs - PLATFORM_FALL * (1 - fmath_exp2(-out / 85)));
}

/* Heaps of fallen blocks, here and there at the foot. */
static float rubble(const Place *at, float out, float ground) {
  float heap = fmath_ramp(0, 0.8f, grain(at, GRAIN_RUBBLE, 60, 60)) * fmath_min(ground / 40, 1);
  float near = fmath_max(1 - out / (6 + 24 * heap), 0);
  if (near == 0 || ground <= 0) return 0;
  return 9 * heap * near * near + 1.8f * sqrtf(near) * fmath_ramp(0.25f, 0.6f, grain(at, GRAIN_BLOCKS, 3.7f, 3.3f));
}

typedef struct Rock {
  float height;
  float out; /* From the foot of the nearest face that the sea has cut. */
} Rock;

static Rock rock(const Place *at, float ground) {
  const Seaboard *coast = at->coast;
  float worn = field(at, coast->worn);
  if (worn <= 0) return (Rock){ground, SEABOARD_REACH};
  float rough = buttresses(at), cliff = field(at, coast->cliff), in_stack = field(at, coast->stack) + 0.45f * rough;
  float from_stack = -4 * in_stack + SEABOARD_REACH * fmath_ramp(-15, -27, in_stack); /* Its platform is narrow. */
  float out = fmath_max(fmath_min(-cliff - rough, from_stack), 0);
  float top = field(at, coast->top) * (0.8f + 0.03f * rough) + 0.8f * in_stack;
  float stack = fmath_min(face(at, in_stack, STACK_SLOPE), top);
  float cut = platform(at, out) + rubble(at, out, ground) + fmath_max(face(at, cliff + rough, CLIFF_SLOPE), stack);
  float share = fmath_max(worn, fmath_ramp(-3, -10, cliff) * fmath_ramp(0, 1, ground));
  return (Rock){cut < ground ? fmath_mix(ground, cut, share) : ground, out};
}

/* Seaward, a plane. Inland, a berm, low dunes and a plain. */
static float sand(const Place *at, float inland) {
  if (inland <= 0) return inland * at->tide * FORESHORE_SLOPE;
  float dunes = 1.1f + grain(at, GRAIN_DUNES, 23, 19) + 0.4f * grain(at, GRAIN_DUNES, 8.3f, 9.1f);
  dunes *= fmath_ramp(25, 55, inland) * fmath_ramp(150, 70, inland);
  float behind = fmath_max(inland - BARRIER_WIDTH + 30 * grain(at, GRAIN_DUNES, 75, 65), 0);
  return at->tide * (BERM_HEIGHT * (1 - fmath_exp2(-inland / 35)) + 0.003f * inland + dunes) - 0.01f * behind * behind;
}

ShoreSpot shore_profile(const Seaboard *coast, float tide, double col, double row, float ground) {
  const Grid *grid = &coast->model.grid;
  Place at = {coast,
              col,
              row,
              (float)((col - (grid->cols - 1) / 2.0) * coast->model.cell),
              (float)((row - (grid->rows - 1) / 2.0) * coast->model.cell),
              tide};
  Rock bed = rock(&at, ground);
  if (bed.height > MOST_SAND * tide) return (ShoreSpot){bed.height, 0};
  float inland = field(&at, coast->beach);
  float reach =
      fmath_ramp(SEABOARD_REACH, 0.8f * SEABOARD_REACH, inland) * fmath_ramp(160, 80, field(&at, coast->cliff));
  reach *= fmath_ramp(fmath_min(-150 - 2 * bed.height, -60), -10, inland); /* Sand does not fill deep water. */
  if (reach == 0) return (ShoreSpot){bed.height, 0};
  float depth = sand(&at, inland) - bed.height;
  float bare = fmath_ramp(14, -14, inland - SAND_WIDTH + 16 * grain(&at, GRAIN_DUNES, 15, 13));
  float clear = 1 - fmath_ramp(2, 6, ground) * fmath_ramp(9, 3, bed.out); /* Or its color would run up the cliff. */
  return (ShoreSpot){bed.height + reach * fmath_max(depth, 0),
                     reach * bare * clear * fmath_ramp(-0.9f * tide, -0.2f * tide, depth)};
}
