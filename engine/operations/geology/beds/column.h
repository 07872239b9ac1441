/* The pile of beds, which has no top and no bottom. A place in it is a level, counted in mean thicknesses of a cycle: a
 * soft bed and the hard one that caps it. Any cycle can be found without the others. */
#pragma once

#include "engine/operations/geology/fine/chance.h"
#include "engine/operations/geology/fine/unmix.h"

enum { GROUP_CYCLES = 4 };

typedef struct Cycle {
  int32_t number;
  float base, thickness;
  float hard;    /* The share of it that is the hard bed. */
  uint32_t bits; /* Its part 3 is still unused. */
} Cycle;

KERNEL_INLINE float group_base(uint32_t seed, int32_t group) {
  return GROUP_CYCLES * ((float)group + 0.6f * chance_part(random_at(seed, (uint32_t)group, 0), 0));
}

/* Keeps the part, below or above a random cut, that holds the level. */
KERNEL_INLINE Cycle split_cycle(Cycle whole, float chance, float level) {
  float lower = whole.thickness * (0.22f + 0.56f * chance);
  bool is_upper = level >= whole.base + lower;
  return (Cycle){2 * whole.number + is_upper, is_upper ? whole.base + lower : whole.base,
                 is_upper ? whole.thickness - lower : lower};
}

/* Groups of uneven thickness are cut in two, twice. That gives many thin cycles and a few thick ones, as in real rock.
 */
KERNEL_INLINE Cycle cycle_at(uint32_t seed, float level) {
  int32_t group = (int32_t)fmath_round(level / GROUP_CYCLES - 0.5f);
  group -= level < group_base(seed, group);
  float base = group_base(seed, group);
  uint32_t cuts = random_at(seed, (uint32_t)group, 0);
  Cycle cycle = split_cycle((Cycle){group, base, group_base(seed, group + 1) - base}, chance_part(cuts, 1), level);
  cycle = split_cycle(cycle, cycle.number & 1 ? chance_part(cuts, 2) : chance_part(cuts, 3), level);
  cycle.bits = random_at(seed, (uint32_t)cycle.number, 1);
  cycle.hard = 0.18f + 0.56f * chance_part(cycle.bits, 0) * (0.4f + 0.6f * chance_part(cycle.bits, 1));
  return cycle;
}

/* The hard bed lies inside its cycle, so the soft one is the top of a cycle and the bottom of the next. */
KERNEL_INLINE float cycle_rim(Cycle cycle) { return cycle.hard + 0.7f * (1 - cycle.hard); }

/* Rises by 1 through each bed. Its whole part is odd in the hard ones. */
KERNEL_INLINE float bed_number(uint32_t seed, float level) {
  Cycle cycle = cycle_at(seed, level);
  float up = (level - cycle.base) / cycle.thickness, rim = cycle_rim(cycle), foot = rim - cycle.hard;
  return 2 * (float)cycle.number + 0.5f * (1 + unmix(up, 0, foot) + unmix(up, rim, 1)) + unmix(up, foot, rim);
}
