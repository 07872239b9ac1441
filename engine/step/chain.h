/* Running many formulas together, a strip of samples at a time, so that what lies between them stays in the cache.
 *
 * Where nobody can look at a step's result, as within an operation that is written in Lua, a pointwise step does not
 * run at once. It gives a deferred map, which holds its formula (see deferral.h). Whoever needs the values either
 * settles that map, or reads it through a chain without ever storing it. A deferred map belongs to the thread that made
 * it. */
#pragma once

#include "engine/map/map.h"

enum { CHAIN_STRIP = 512 }; /* Samples. */

typedef struct Chain Chain;

/* Where a chain has the values of one of its maps. */
typedef struct ChainSource {
  const float *heights; /* If the map has them, */
  int link;             /* and else the formula that makes them; -1 for a number. */
} ChainSource;

/* Maps of one size, of which any may be NULL. It fills in a source for each. The chain is in scratch. */
Chain *chain_create(Run *run, const Map *const *maps, int count, ChainSource *sources);

/* Within a kernel: works out the `count` samples from index `first` on, a strip at most. chain_values then has them,
 * and gives NULL for a map that was. */
void chain_run(const Chain *chain, int worker, size_t first, int count);
const float *chain_values(const Chain *chain, ChainSource source, int worker, size_t first);

/* A new, sealed map of a formula whose maps may be deferred. */
Map *chain_map(Run *run, const Grid *grid, const Formula *formula);

/* Gives a deferred map its heights and its range. Any other is left as it is. */
bool chain_settle(Run *run, const Map *map);
