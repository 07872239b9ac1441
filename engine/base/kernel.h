/* Parallel, vectorized loops. A kernel is written once, and compiled for each vector width:
 *
 *   KERNEL(double_rows, DoubleJob) {
 *     for (int row = span.begin; row < span.end; row++) ...job->input...
 *   }
 *   parallel_for(run, rows, 16, &double_rows, &job);
 *
 * The bytes that come out must not depend on threads or width. So a kernel writes only to its own span, sums over
 * spans are merged in span order, each vector lane holds one item, and math comes from fmath.h and not from libm. */
#pragma once

#include "engine/base/run.h"

/* For whatever a kernel calls in its hot loop: only inlined code is compiled for the kernel's width. */
#define KERNEL_INLINE static inline __attribute__((always_inline))

/* For a loop whose stores overlap nothing that it reads. Without it, the compiler must prove that of every pair of
 * pointers before it uses vectors, and it gives up on tables and on more than a few arrays. */
#ifdef __clang__
#define KERNEL_INDEPENDENT
#else
#define KERNEL_INDEPENDENT _Pragma("GCC ivdep")
#endif

/* For a hot loop that cannot use vectors, and whose body is so short that counting its turns would show. */
#define KERNEL_UNROLLED _Pragma("GCC unroll 4")

/* Four floats at any address, for the rare loop whose vectors run across its items. Every processor has these. */
typedef float Floats4 __attribute__((vector_size(16), aligned(4)));

/* Items begin..end-1. Spans are cut by the grain alone, so `begin / grain` numbers them the same on any machine. */
typedef struct Span {
  int begin, end;
  int worker; /* Below run_threads: picks this thread's share of a scratch block. It must not show in the result. */
} Span;

typedef struct Kernel {
  void (*paths[SIMD_LEVELS])(const void *job, Span span);
} Kernel;

#ifdef __x86_64__
#define KERNEL_AVX2 __attribute__((target("avx2")))
#define KERNEL_AVX512 __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl")))
#else
#define KERNEL_AVX2
#define KERNEL_AVX512
#endif

/* Defines `static const Kernel name`. The body that follows sees `const Job *job` and `Span span`. */
#define KERNEL(name, Job)                                                                                              \
  KERNEL_INLINE void name##_body(const Job *job, Span span);                                                           \
  static void name##_baseline(const void *job, Span span) { name##_body(job, span); }                                  \
  KERNEL_AVX2 static void name##_avx2(const void *job, Span span) { name##_body(job, span); }                          \
  KERNEL_AVX512 static void name##_avx512(const void *job, Span span) { name##_body(job, span); }                      \
  static const Kernel name = {{name##_baseline, name##_avx2, name##_avx512}};                                          \
  KERNEL_INLINE void name##_body(const Job *job, Span span)

/* The same, compiled once, for work that vectors do not speed up. */
#define SCALAR_KERNEL(name, Job)                                                                                       \
  static void name##_body(const Job *job, Span span);                                                                  \
  static void name##_baseline(const void *job, Span span) { name##_body(job, span); }                                  \
  static const Kernel name = {{name##_baseline, name##_baseline, name##_baseline}};                                    \
  static void name##_body(const Job *job, Span span)

/* Runs a kernel over one span, on this thread. */
static inline void kernel_call(const Run *run, const Kernel *kernel, const void *job, Span span) {
  kernel->paths[run->engine->simd](job, span);
}

/* Runs a kernel over items 0..count-1 in spans of `grain`, on all threads, and reports progress. A stop takes effect
 * between spans, so a span should take well under 20 ms. False, with the error set, when the run was stopped. */
bool parallel_for(Run *run, int count, int grain, const Kernel *kernel, const void *job);

/* A grain for rows of `cols` samples: enough to hide the hand-over, and little enough to stay in the core's cache. */
static inline int kernel_row_grain(int cols) { return 1 + 32768 / cols; }
