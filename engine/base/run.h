/* One run of a recipe, as the engine sees it: its seed, its error, its temporary memory, and whether to stop.
 *
 * An engine function that can fail takes the Run, returns false or NULL, and leaves the reason in `error`.
 * A Run belongs to one thread. Others may only call run_stop and run_stopped, and read `progress`. */
#pragma once

#include "engine/base/engine.h"
#include "engine/base/text.h"

#include <stdatomic.h>
#include <stdint.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

enum { RUN_ERROR_SIZE = 1024 };

typedef struct Scratch Scratch;

/* Start one as `Run run = {.engine = &engine}`. */
typedef struct Run {
  const Engine *engine;
  uint64_t seed;
  void (*warn)(void *listener, const char *message); /* NULL drops warnings. */
  void *listener;

  /* 0, or the samples a side of a draft: a quick likeness of the land, which is shown and never written. An operation
   * whose cost does not shrink with the grid then does less, in proportion to this. */
  int draft_side;

  char error[RUN_ERROR_SIZE]; /* Lower case and without a full stop, so that callers can put a place before it. */
  bool out_of_memory;         /* The error came from the budget: freeing something and trying again may help. */
  atomic_bool stopped;
  _Atomic float progress; /* Of the step under way, 0..1. */
  float stage_from, stage_to;
  Scratch *scratch;
  uint64_t scratch_serial;
} Run;

/* Sets the error. Returns false, for `return run_fail(...)`. */
bool run_fail(Run *run, const char *format, ...) PRINTF_LIKE(2);

/* Puts "context: " before the error that is set. Returns false. */
bool run_blame(Run *run, const char *format, ...) PRINTF_LIKE(2);

void run_warn(Run *run, const char *format, ...) PRINTF_LIKE(2);

static inline void run_stop(Run *run) { run->stopped = true; }
static inline bool run_stopped(const Run *run) { return atomic_load_explicit(&run->stopped, memory_order_relaxed); }

/* Says that the coming work takes the step's progress from one share to another. A step starts as one stage, 0..1. */
void run_stage(Run *run, double from, double to);

/* Reports the share of the stage that is done. False, with the error set, when the run must stop. parallel_for does
 * this by itself; a serial loop calls it at least every 20 ms. */
bool run_progress(Run *run, double share);

/* `count` uninitialized items that the caller frees with memory_release. NULL, with the error set, without room. */
void *run_alloc(Run *run, size_t count, size_t size);

/* Temporary memory, freed when the step ends: an operation needs no clean-up on its error paths. */
void *run_scratch(Run *run, size_t count, size_t size);
void *run_scratch_zeros(Run *run, size_t count, size_t size);

/* Frees one block of scratch early, to keep the peak low. NULL is ignored. */
void run_free_scratch(Run *run, const void *block);

/* Frees all scratch taken since a mark. Code that uses scratch outside an operation brackets it with these two. */
uint64_t run_scratch_mark(const Run *run);
void run_scratch_rewind(Run *run, uint64_t mark);

static inline int run_threads(const Run *run) { return workers_count(run->engine->workers); }
