/* An operation: a pure function from a map and options to a new map, declared once in a table beside its code.
 * engine/operations/shape/scale.c is the smallest example. */
#pragma once

#include "engine/step/option.h"

typedef struct Operation Operation;

/* What an operation's function gets. It borrows all of it. */
typedef struct Call {
  Run *run;
  const Operation *operation;
  const Map *input;
  const Value *options; /* Resolved and checked, in declared order. */
  uint64_t seed;        /* The run's seed mixed with the `seed` option and the name. 0 unless `random`. */

  /* For a `chaotic` operation under --size: the same call at the recipe's own size. Else NULL. */
  const struct Call *own;

  const Map *mask; /* For an operation with `own_mask`, if one is given. Else NULL. */
} Call;

/* The call that defines the land: whatever is decided from it is the same at every size. */
static inline const Call *call_at_own_size(const Call *call) { return call->own ? call->own : call; }

struct Operation {
  const char *name;
  const char *help;    /* One line. */
  const char *details; /* More for the manual: the formula, the limits. May be NULL. */
  const Option *options;
  bool random;   /* Takes `seed`. */
  bool regrids;  /* May return another grid. It then takes no `mask`, and passes on all that is carried itself. */
  bool measures; /* The result is a mask or a measure of the land. It carries nothing but a surface. */
  bool chaotic;  /* The least change to its input, or to the grid, can give other land. It gets `Call.own`. */

  /* NULL, or what `mask` means to an operation that reads it from the Call, and whose result is not blended by it. */
  const Option *own_mask;

  /* Returns a new map, or NULL with the error set. The caller seals the result, frees the scratch, blends by `mask`,
   * and passes on the input's surface, and what it carries, to a result that has none. */
  Map *(*run)(const Call *call);

  /* For a pointwise operation, whose `run` is pointwise_run: false, with the error set, for bad options. Its input may
   * be a deferred map, and so may its result. */
  bool (*formula)(const Call *call, Formula *formula);

  /* How many samples away the input can change a sample of the result, so that a tile of a world needs that margin. It
   * is one of the three below, or a function of the options. NULL counts as reach_whole. */
  double (*reach)(const Call *call);

  const void *data; /* For a family that shares one function. */
  Key version;      /* For a mod: a hash of its code, so that a rebuilt one is not served from the cache. */
};

double reach_sample(const Call *call);    /* 0: each sample depends on the same one of the input, and on its place. */
double reach_neighbors(const Call *call); /* 1. */
double reach_whole(const Call *call);     /* Infinity: it needs the whole map, and cannot work on a tile. */

/* A length on the call's input, in samples. */
static inline double reach_of_length(const Call *call, double length) {
  double x = grid_spacing_x(&call->input->grid), z = grid_spacing_z(&call->input->grid);
  return length / (x < z ? x : z);
}

/* An operation's own options followed by the common ones. */
typedef struct Signature {
  Option options[OPTIONS_MAX + 1];
  int mask, seed; /* Their indices, or -1. */
} Signature;

void operation_signature(const Operation *operation, Signature *signature);

/* One use of an operation. Start it, set the `values` that are given, resolve it, then key and run it. */
typedef struct Step {
  const Operation *operation;
  const Map *input;
  Signature signature;
  Value values[OPTIONS_MAX];
  const struct Step *own; /* See Call. */
} Step;

void step_start(Step *step, const Operation *operation, const Map *input);

/* The value of an option, marked as given, for C code that calls an operation. The name must be declared. */
Value *step_set(Step *step, const char *name);

bool step_resolve(Run *run, Step *step);

/* Makes `own` the step's counterpart at the recipe's own size. False if it is another step altogether, as when a
 * recipe takes another course at another size. */
bool step_pair(const Run *run, Step *step, const Step *own);

/* What Call.seed is for this step. */
uint64_t step_seed(const Run *run, const Step *step);

/* Made of the operation, the resolved options, the keys of all input maps and, if it is random, the run's seed. */
Key step_key(const Run *run, const Step *step);

/* What it was given as `mask`, or NULL. */
const Map *step_mask(const Step *step);

/* Makes a new map, which may be NULL, the step's result: seals it, keys it, and gives it what it inherits. */
const Map *step_finish(Run *run, const Step *step, Map *result, int spoiled);

/* The sealed and keyed result, which the caller releases. The error does not yet name the operation. */
const Map *step_run(Run *run, const Step *step);

/* Does for a result made elsewhere, by a Lua function, what step_run does after `run`: mask, what is carried, and key.
 */
const Map *step_adopt(Run *run, const Step *step, const Map *result);
