#include "engine/algorithms/sampling/transpose.h"

#include "engine/base/fmath.h"

#include <stdlib.h>

/* Samples a side of a block: where one array is narrow and so in the cache, and where neither is. */
enum { LARGE_BLOCK = 256, SMALL_BLOCK = 16 };

typedef struct TransposeJob {
  const float *from;
  float *to;
  ptrdiff_t from_stride, to_stride;
  int cols, rows;
} TransposeJob;

KERNEL_INLINE Floats4 first_halves(Floats4 a, Floats4 b) { return (Floats4){a[0], b[0], a[1], b[1]}; }
KERNEL_INLINE Floats4 second_halves(Floats4 a, Floats4 b) { return (Floats4){a[2], b[2], a[3], b[3]}; }

/* The four by four samples from a column and a row on. */
KERNEL_INLINE void transpose_four(const TransposeJob *job, ptrdiff_t col, ptrdiff_t row) {
  Floats4 rows[4];
  for (int i = 0; i < 4; i++) rows[i] = *(const Floats4 *)(job->from + (row + i) * job->from_stride + col);
  Floats4 a = first_halves(rows[0], rows[2]), b = first_halves(rows[1], rows[3]);
  Floats4 c = second_halves(rows[0], rows[2]), d = second_halves(rows[1], rows[3]);
  Floats4 cols[4] = {first_halves(a, b), second_halves(a, b), first_halves(c, d), second_halves(c, d)};
  for (int i = 0; i < 4; i++) *(Floats4 *)(job->to + (col + i) * job->to_stride + row) = cols[i];
}

/* It goes along the rows of the wider array. That one is in memory, which serves four streams well and many badly. */
KERNEL_INLINE void transpose_block(const TransposeJob *job, Span cols, Span rows) {
  if (llabs(job->from_stride) > llabs(job->to_stride))
    for (int row = rows.begin; row < rows.end; row += 4)
      for (int col = cols.begin; col < cols.end; col += 4) transpose_four(job, col, row);
  else
    for (int col = cols.begin; col < cols.end; col += 4)
      for (int row = rows.begin; row < rows.end; row += 4) transpose_four(job, col, row);
}

KERNEL(transpose_blocks, TransposeJob) {
  (void)span;
  const TransposeJob own = *job;
  int cols = own.cols - own.cols % 4, rows = own.rows - own.rows % 4;
  int side = llabs(own.from_stride) <= LARGE_BLOCK || llabs(own.to_stride) <= LARGE_BLOCK ? LARGE_BLOCK : SMALL_BLOCK;
  for (int col = 0; col < cols; col += side)
    for (int row = 0; row < rows; row += side)
      transpose_block(&own, (Span){col, int_min(col + side, cols)}, (Span){row, int_min(row + side, rows)});
  for (int row = 0; row < own.rows; row++)
    for (int col = row < rows ? cols : 0; col < own.cols; col++)
      own.to[col * own.to_stride + row] = own.from[row * own.from_stride + col];
}

void transpose(const Run *run, const float *from, ptrdiff_t from_stride, float *to, ptrdiff_t to_stride, int cols,
               int rows) {
  kernel_call(run, &transpose_blocks, &(TransposeJob){from, to, from_stride, to_stride, cols, rows}, (Span){0});
}
