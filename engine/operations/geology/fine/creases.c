#include "engine/operations/geology/fine/stages.h"

enum { TENSOR_BLURS = 3, UNBEAD_STEPS = 2 };
#define UNBEAD_RATE 0.2f
#define SHARPEST_CREST 0.55f /* More would give it teeth. */
#define CLEAR_CREASE 0.02f   /* The squared bend from which a crease counts in full. */
#define LEAST_BEND 0.001f    /* Squared. Ground that bends less is as good as plane. */

/* The square of the matrix of bends. Once blurred, its weaker axis runs along the crease. */
typedef struct UnbeadJob {
  const Sheet *sheet;
  float *xx, *zz, *xz;
} UnbeadJob;

KERNEL(square_bends, UnbeadJob) {
  const Sheet sheet = *job->sheet;
  float *xx = job->xx, *zz = job->zz, *xz = job->xz;
  SHEET_EACH(&sheet, span, i) {
    Bend bend = bend_at(sheet.heights + i, sheet.cols);
    xx[i] = bend.xx * bend.xx + bend.xz * bend.xz;
    zz[i] = bend.zz * bend.zz + bend.xz * bend.xz;
    xz[i] = bend.xz * (bend.xx + bend.zz);
  }
}

KERNEL(diffuse_along, UnbeadJob) {
  const Sheet sheet = *job->sheet;
  const float *xx = job->xx, *zz = job->zz, *xz = job->xz;
  SHEET_EACH(&sheet, span, i) {
    float total = xx[i] + zz[i] + 1e-6f, upright = (xx[i] - zz[i]) / total, slanted = 2 * xz[i] / total;
    float clarity = sqrtf(upright * upright + slanted * slanted);
    Bend bend = bend_at(sheet.heights + i, sheet.cols);
    float along = (clarity - upright) * bend.xx + (clarity + upright) * bend.zz - 2 * slanted * bend.xz;
    sheet.spare[i] = sheet.heights[i] + UNBEAD_RATE * clarity * clarity * unmix(total, 0, CLEAR_CREASE) * along;
  }
}

bool creases_unbead(Run *run, Sheet *sheet) {
  UnbeadJob job = {sheet, sheet_plane(run, sheet), sheet_plane(run, sheet), sheet_plane(run, sheet)};
  if (!job.xx || !job.zz || !job.xz || !parallel_for(run, sheet->rows, SHEET_BAND, &square_bends, &job)) return false;
  float **parts[] = {&job.xx, &job.zz, &job.xz};
  for (int i = 0; i < COUNT_OF(parts); i++) {
    sheet_fill_rim(sheet, *parts[i]);
    if (!sheet_blur(run, sheet, parts[i], TENSOR_BLURS)) return false;
  }
  for (int step = 0; step < UNBEAD_STEPS; step++)
    if (!sheet_reshape(run, sheet, &diffuse_along, &job)) return false;
  for (int i = 0; i < COUNT_OF(parts); i++) run_free_scratch(run, *parts[i]);
  return true;
}

KERNEL(measure_bends, Sheet) {
  const Sheet sheet = *job;
  SHEET_EACH(&sheet, span, i) {
    Bend bend = bend_at(sheet.heights + i, sheet.cols);
    sheet.spare[i] = bend.xx * bend.xx + bend.zz * bend.zz + 2 * bend.xz * bend.xz;
  }
}

KERNEL(weigh_planes, Sheet) {
  const Sheet sheet = *job;
  SHEET_EACH(&sheet, span, i) {
    float bend = fmath_min(blurred_at(sheet.spare + i, sheet.cols), 1e6f) + LEAST_BEND;
    sheet.work[i] = 1 / (bend * bend);
  }
}

typedef struct Votes {
  float sum, weight;
} Votes;

/* How far above a sample the ground of the neighbor at `step` would be, if it went on straight. */
KERNEL_INLINE Votes add_vote(Votes votes, const float *at, const float *weights, ptrdiff_t step) {
  float rise = 2 * (at[step] - at[0]) - (at[2 * step] - at[0]);
  return (Votes){votes.sum + weights[2 * step] * rise, votes.weight + weights[2 * step]};
}

KERNEL(follow_planes, Sheet) {
  const Sheet sheet = *job;
  ptrdiff_t cols = sheet.cols;
  SHEET_EACH(&sheet, span, i) {
    const float *at = sheet.heights + i, *weights = sheet.work + i;
    Votes votes = {0, weights[0]};
    votes = add_vote(add_vote(votes, at, weights, 1), at, weights, -1);
    votes = add_vote(add_vote(votes, at, weights, cols), at, weights, -cols);
    votes = add_vote(add_vote(votes, at, weights, cols + 1), at, weights, -cols - 1);
    votes = add_vote(add_vote(votes, at, weights, cols - 1), at, weights, 1 - cols);
    float rise = votes.sum / votes.weight;
    float rocky = unmix(slope_size(broad_slope_at(at, cols)), 0.7f, 1.2f);
    float edge = rise < 0 ? sheet.gains.edges : fmath_min(sheet.gains.edges, SHARPEST_CREST);
    sheet.spare[i] = at[0] + rise * fmath_mix(rise < 0 ? sheet.gains.hollows : sheet.gains.crests, edge, rocky);
  }
}

bool creases_sharpen(Run *run, Sheet *sheet) {
  return sheet_pass(run, sheet, &measure_bends, sheet, sheet->spare) &&
         sheet_pass(run, sheet, &weigh_planes, sheet, sheet->work) && sheet_reshape(run, sheet, &follow_planes, sheet);
}
