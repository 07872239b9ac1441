#include "engine/core/kernel.h"

typedef struct Loop {
  Run *run;
  const Kernel *kernel;
  const void *job;
  int count, grain;
  atomic_llong next;
} Loop;

static void take_spans(void *shared, int worker) {
  Loop *loop = shared;
  while (!run_stopped(loop->run)) {
    long long begin = atomic_fetch_add_explicit(&loop->next, loop->grain, memory_order_relaxed);
    if (begin >= loop->count) return;
    long long end = begin + loop->grain < loop->count ? begin + loop->grain : loop->count;
    kernel_call(loop->run, loop->kernel, loop->job, (Span){(int)begin, (int)end, worker});
    if (worker == 0) run_progress(loop->run, (double)end / loop->count);
  }
}

bool parallel_for(Run *run, int count, int grain, const Kernel *kernel, const void *job) {
  Loop loop = {.run = run, .kernel = kernel, .job = job, .count = count, .grain = grain};
  if (count <= grain) take_spans(&loop, 0);
  else workers_run(run->engine->workers, take_spans, &loop);
  return run_progress(run, 1);
}
