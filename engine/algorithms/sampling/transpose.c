#include "engine/algorithms/sampling/transpose.h"

#include "engine/base/fmath.h"

/* A block's rows fill one line of the cache each, on both sides. */
enum { SIDE = 16 };

typedef struct TransposeJob {
  const float *from;
  float *to;
  ptrdiff_t from_stride, to_stride;
  int cols, rows;
} TransposeJob;

KERNEL_INLINE Floats4 first_halves(Floats4 a, Floats4 b) { return (Floats4){a[0], b[0], a[1], b[1]}; }
KERNEL_INLINE Floats4 second_halves(Floats4 a, Floats4 b) { return (Floats4){a[2], b[2], a[3], b[3]}; }

KERNEL_INLINE void transpose_four(const float *from, ptrdiff_t from_stride, float *to, ptrdiff_t to_stride) {
  Floats4 rows[4];
  for (int i = 0; i < 4; i++) rows[i] = *(const Floats4 *)(from + i * from_stride);
  Floats4 a = first_halves(rows[0], rows[2]), b = first_halves(rows[1], rows[3]);
  Floats4 c = second_halves(rows[0], rows[2]), d = second_halves(rows[1], rows[3]);
  Floats4 cols[4] = {first_halves(a, b), second_halves(a, b), first_halves(c, d), second_halves(c, d)};
  for (int i = 0; i < 4; i++) *(Floats4 *)(to + i * to_stride) = cols[i];
}

KERNEL_INLINE void transpose_block(const float *from, ptrdiff_t from_stride, float *to, ptrdiff_t to_stride) {
  for (int row = 0; row < SIDE; row += 4)
    for (int col = 0; col < SIDE; col += 4)
      transpose_four(from + row * from_stride + col, from_stride, to + col * to_stride + row, to_stride);
}

KERNEL(transpose_blocks, TransposeJob) {
  (void)span;
  ptrdiff_t from_stride = job->from_stride, to_stride = job->to_stride;
  for (int col = 0; col < job->cols; col += SIDE)
    for (int row = 0; row < job->rows; row += SIDE) {
      const float *from = job->from + row * from_stride + col;
      float *to = job->to + col * to_stride + row;
      int cols = int_min(SIDE, job->cols - col), rows = int_min(SIDE, job->rows - row);
      if (cols == SIDE && rows == SIDE) transpose_block(from, from_stride, to, to_stride);
      else
        for (int i = 0; i < cols * rows; i++)
          to[i / rows * to_stride + i % rows] = from[i % rows * from_stride + i / rows];
    }
}

void transpose(const Run *run, const float *from, ptrdiff_t from_stride, float *to, ptrdiff_t to_stride, int cols,
               int rows) {
  kernel_call(run, &transpose_blocks, &(TransposeJob){from, to, from_stride, to_stride, cols, rows}, (Span){0});
}
