#include "engine/step/chain.h"

#include "engine/step/inherit.h"

#include <limits.h>

/* A deferred map runs again in each chain that reads it. After this many times, it is stored. */
enum { MOST_RUNS = 3 };

typedef float Strip[CHAIN_STRIP];

typedef struct Link {
  const Map *map;
  ChainSource operands[FORMULA_OPERANDS];
  int last_reader; /* The number of a link, or INT_MAX if the chain's user reads it. */
  int strip;       /* Where its values go, among a worker's strips. */
} Link;

struct Chain {
  const Run *run;
  int count, strip_count;
  Strip *strips; /* `strip_count` for each thread. */
  Link links[];  /* Each after its operands. */
};

static bool settle_overused(Run *run, const Map *map) {
  if (!map || !map_is_deferred(map)) return true;
  for (int i = 0; i < FORMULA_OPERANDS; i++)
    if (!settle_overused(run, map->formula.operands[i].map)) return false;
  return map->times_run < MOST_RUNS || chain_settle(run, map);
}

static ChainSource link_map(Chain *chain, const Map *map) {
  if (!map || !map_is_deferred(map)) return (ChainSource){map ? map->heights : NULL, -1};
  for (int i = 0; i < chain->count; i++)
    if (chain->links[i].map == map) return (ChainSource){NULL, i};
  Link link = {map};
  for (int i = 0; i < FORMULA_OPERANDS; i++) link.operands[i] = link_map(chain, map->formula.operands[i].map);
  for (int i = 0; i < FORMULA_OPERANDS; i++)
    if (link.operands[i].link >= 0) chain->links[link.operands[i].link].last_reader = chain->count;
  ((Map *)map)->times_run++;
  chain->links[chain->count] = link;
  return (ChainSource){NULL, chain->count++};
}

/* A strip is used again once its last reader has run, so that all of them fit the first cache. */
static bool deal_strips(Run *run, Chain *chain) {
  int *busy_until = run_scratch(run, (size_t)chain->count + 1, sizeof(int));
  if (!busy_until) return false;
  for (int i = 0; i < chain->count; i++) {
    int strip = 0;
    while (strip < chain->strip_count && busy_until[strip] > i) strip++;
    chain->strip_count = int_max(chain->strip_count, strip + 1);
    chain->links[i].strip = strip;
    busy_until[strip] = chain->links[i].last_reader;
  }
  chain->strips = run_scratch(run, (size_t)run_threads(run) * (size_t)chain->strip_count + 1, sizeof(Strip));
  return chain->strips != NULL;
}

Chain *chain_create(Run *run, const Map *const *maps, int count, ChainSource *sources) {
  size_t most = 0;
  for (int i = 0; i < count; i++) {
    if (!settle_overused(run, maps[i])) return NULL;
    if (maps[i]) most += (size_t)maps[i]->formulas;
  }
  Chain *chain = run_scratch_zeros(run, 1, sizeof *chain + most * sizeof(Link));
  if (!chain) return NULL;
  chain->run = run;
  for (int i = 0; i < count; i++) sources[i] = link_map(chain, maps[i]);
  for (int i = 0; i < count; i++)
    if (sources[i].link >= 0) chain->links[sources[i].link].last_reader = INT_MAX;
  return deal_strips(run, chain) ? chain : NULL;
}

static float *strip_of(const Chain *chain, int link, int worker) {
  return chain->strips[worker * chain->strip_count + chain->links[link].strip];
}

const float *chain_values(const Chain *chain, ChainSource source, int worker, size_t first) {
  if (source.link >= 0) return strip_of(chain, source.link, worker);
  return source.heights ? source.heights + first : NULL;
}

/* Most formulas take a map and numbers, or two maps, which a kernel reads as they are. For the rest, numbers are spread
 * over a strip. A number that is 0 is spread already. */
static void run_formula(const Chain *chain, const Formula *formula, const ChainSource *operands, size_t first,
                        Span span, float *result) {
  static const Strip zeros;
  Strip spread[FORMULA_OPERANDS];
  Pointwise job = {formula, .result = result};
  for (int i = 0; i < (formula->b.map || formula->c.map ? FORMULA_OPERANDS : 1); i++) {
    if ((job.operands[i] = chain_values(chain, operands[i], span.worker, first))) continue;
    float number = formula->operands[i].number;
    job.operands[i] = fmath_bits(number) == 0 ? zeros : spread[i];
    for (int j = 0; job.operands[i] != zeros && j < CHAIN_STRIP; j++) spread[i][j] = number;
  }
  kernel_call(chain->run, formula->kernel->kernel, &job, span);
}

void chain_run(const Chain *chain, int worker, size_t first, int count) {
  for (int i = 0; i < chain->count; i++)
    run_formula(chain, &chain->links[i].map->formula, chain->links[i].operands, first, (Span){0, count, worker},
                strip_of(chain, i, worker));
}

typedef struct FillJob {
  const Formula *formula;
  Map *result;
  const Chain *chain;
  ChainSource operands[FORMULA_OPERANDS];
} FillJob;

SCALAR_KERNEL(fill_rows, FillJob) {
  size_t end = grid_index(&job->result->grid, 0, span.end);
  for (size_t first = grid_index(&job->result->grid, 0, span.begin), count; first < end; first += count) {
    count = CHAIN_STRIP - first % CHAIN_STRIP; /* Every strip but the first starts on a whole vector. */
    if (count > end - first) count = end - first;
    chain_run(job->chain, span.worker, first, (int)count);
    run_formula(job->chain, job->formula, job->operands, first, (Span){0, (int)count, span.worker},
                job->result->heights + first);
  }
}

Map *chain_map(Run *run, const Grid *grid, const Formula *formula) {
  uint64_t mark = run_scratch_mark(run);
  FillJob job = {formula};
  const Map *maps[FORMULA_OPERANDS] = {formula->a.map, formula->b.map, formula->c.map};
  job.chain = chain_create(run, maps, FORMULA_OPERANDS, job.operands);
  job.result = job.chain ? map_create(run, grid) : NULL;
  Map *result = map_fill(run, job.result, &fill_rows, &job);
  run_scratch_rewind(run, mark);
  return result;
}

bool chain_settle(Run *run, const Map *deferred) {
  if (!map_is_deferred(deferred)) return true;
  Map *map = (Map *)deferred, *filled = chain_map(run, &map->grid, &map->formula);
  if (!filled) return false;
  map->heights = (float *)memory_retain(filled->heights);
  map->low = filled->low;
  map->high = filled->high;
  map_release(filled);
  for (int i = 0; i < FORMULA_OPERANDS; i++) map_release(map->formula.operands[i].map);
  map->formula = (Formula){0};
  map->formulas = 0;
  inherit_check_water(map);
  return true;
}
