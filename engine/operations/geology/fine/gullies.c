/* A V is cut along each link of the runoff that drains enough ground. Cuts make the ground wetter, so the streams of
 * finer levels follow them. */
#include "engine/operations/geology/fine/runoff.h"
#include "engine/operations/geology/fine/stages.h"

enum { STAMP_COLS = 16, CUT_REACH = STAMP_COLS / 2, EDGE_NODES = CUT_REACH / 2 + SHEET_RIM };

#define FULL_GROWN 7.f /* The catchment of the deepest gullies, over that of the first. */

typedef struct GullyJob {
  const Sheet *sheet;
  const Runoff *runoff;
  float *depths, *widths; /* By node. A width is from the middle to one side. */
} GullyJob;

KERNEL(size_gullies, GullyJob) {
  const Sheet sheet = *job->sheet;
  const Runoff runoff = *job->runoff;
  for (int row = span.begin; row < span.end; row++) {
    const float *rocks = sheet.rock + sheet_index(&sheet, 0, 2 * row);
    ptrdiff_t first = sheet_index(&runoff.net, 0, row);
    float *depths = job->depths + first, *widths = job->widths + first;
    KERNEL_INDEPENDENT
    for (ptrdiff_t col = 0; col < runoff.net.cols; col++) {
      ptrdiff_t i = first + col;
      float area = (float)(int32_t)runoff.areas[i] / RUNOFF_RAIN, steep = runoff.steepness[i], rock = rocks[2 * col];
      float side = fmath_max(steep, fmath_min(1.5f * runoff.bank[i], 0.7f));
      float power = area * (0.6f + 1.1f * fmath_min(side * side, 1.5f) + 6 * rock) / sheet.gains.catchment;
      float grown = sqrtf(unmix(power, 1, FULL_GROWN));
      float channel = unmix(area, 15, 100) * unmix(steep, 0.25f, 0.1f) * unmix(steep, 0, 0.01f);
      float drains = fmath_min(runoff.drop[i] / (0.5f * steep + 1e-6f), 1); /* A cut must not end in a pit. */
      float gully = sheet.gains.gullies * grown * unmix(side / sheet.gains.full_slope, 0.08f, 1) * (1 + 0.6f * rock);
      depths[col] = (gully + sheet.gains.floors * channel) * drains;
      widths[col] = 1.3f + 1.3f * fmath_max(grown, 0.6f * channel);
    }
  }
}

/* The link to the neighbor that brings a node the most water. */
KERNEL_INLINE int main_donor(const Runoff *runoff, ptrdiff_t node) {
  int donor = LINK_NONE;
  uint32_t most = 0;
#pragma GCC unroll 9
  for (int link = 0; link < LINKS; link++) {
    ptrdiff_t other = node + link_step(runoff, link);
    uint32_t area = link != LINK_NONE && runoff->receivers[other] == LINKS - 1 - link ? runoff->areas[other] : 0;
    donor = area > most ? link : donor;
    most = area > most ? area : most;
  }
  return donor;
}

/* One end of a cut. */
typedef struct Section {
  float x, z, depth, width;
} Section;

/* A node is drawn toward the ones before and after it, which rounds the stream's corners. */
KERNEL_INLINE Section section_at(const GullyJob *job, ptrdiff_t node, int donor) {
  const Runoff *runoff = job->runoff;
  int receiver = runoff->receivers[node];
  ptrdiff_t above = node + link_step(runoff, donor), below = node + link_step(runoff, receiver);
  float x = runoff->x[above] + runoff->x[below] + (float)(2 * (link_col(donor) + link_col(receiver)));
  float z = runoff->z[above] + runoff->z[below] + (float)(2 * (link_row(donor) + link_row(receiver)));
  return (Section){0.4f * runoff->x[node] + 0.3f * x, 0.4f * runoff->z[node] + 0.3f * z, job->depths[node],
                   job->widths[node]};
}

/* Deepens `work` along a cut, whose ends are measured from the sample at `west` and `north`. */
KERNEL_INLINE void stamp_cut(const Sheet *sheet, Span span, int west, int north, Section from, Section to) {
  float run_x = to.x - from.x, run_z = to.z - from.z, per_length = 1 / (run_x * run_x + run_z * run_z + 1e-6f);
  float width = fmath_max(from.width, to.width), from_narrow = 1 / from.width, to_narrow = 1 / to.width;
  int first = int_max((int)ceilf(fmath_min(from.z, to.z) - width), 1 - CUT_REACH);
  int last = int_min((int)floorf(fmath_max(from.z, to.z) + width), CUT_REACH);
  for (int row = int_max(north + first, span.begin); row < int_min(north + last + 1, span.end); row++) {
    float *restrict cuts = sheet->work + sheet_index(sheet, west + 1 - CUT_REACH, row),
                    z = (float)(row - north) - from.z;
#pragma GCC unroll 1 /* Keeps this the loop that becomes a vector. */
    for (int col = 0; col < STAMP_COLS; col++) {
      float x = (float)(col + 1 - CUT_REACH) - from.x, along = fmath_clamp((x * run_x + z * run_z) * per_length, 0, 1);
      float off_x = x - along * run_x, off_z = z - along * run_z, off = sqrtf(off_x * off_x + off_z * off_z + 0.02f);
      float inside = fmath_max(1 - off * fmath_mix(from_narrow, to_narrow, along), 0);
      cuts[col] = fmath_max(cuts[col], fmath_mix(from.depth, to.depth, along) * inside * (0.5f + 0.5f * inside));
    }
  }
}

KERNEL_INLINE void cut_link(const GullyJob *job, Span span, int col, int row) {
  const Runoff *runoff = job->runoff;
  ptrdiff_t node = sheet_index(&runoff->net, col, row);
  int link = runoff->receivers[node];
  ptrdiff_t next = node + link_step(runoff, link);
  if (job->depths[node] + job->depths[next] == 0) return;
  int next_donor = main_donor(runoff, next);
  bool is_stem = next_donor == LINKS - 1 - link;
  if (!is_stem && job->depths[node] == 0) return;
  Section from = section_at(job, node, main_donor(runoff, node)), to = section_at(job, next, next_donor);
  to.x += (float)(2 * link_col(link));
  to.z += (float)(2 * link_row(link));
  if (!is_stem) to = (Section){to.x, to.z, fmath_min(to.depth, 1.5f * from.depth), from.width};
  stamp_cut(job->sheet, span, 2 * col, 2 * row, from, to);
}

KERNEL(cut_gullies, GullyJob) {
  const Sheet sheet = *job->sheet, net = job->runoff->net;
  sheet_clear_work(&sheet, span);
  int south = int_min((span.end + CUT_REACH) / 2, net.rows - EDGE_NODES);
  for (int row = int_max((span.begin - CUT_REACH) / 2, EDGE_NODES); row < south; row++)
    for (int col = EDGE_NODES; col < net.cols - EDGE_NODES; col++) cut_link(job, span, col, row);
  SHEET_EACH(&sheet, span, i) {
    float cut = sheet.work[i] * (1 - 0.7f * unmix(sheet.scree[i], 0, 0.7f));
    sheet.heights[i] -= cut;
    sheet.wet[i] += 3 * cut;
  }
}

bool gullies_cut(Run *run, Sheet *sheet) {
  uint64_t mark = run_scratch_mark(run);
  Runoff runoff;
  if (!runoff_create(run, sheet, &runoff)) return false;
  GullyJob job = {sheet, &runoff, sheet->spare, sheet->spare + sheet_count(&runoff.net)};
  bool done = parallel_for(run, runoff.net.rows, SHEET_BAND, &size_gullies, &job) &&
              sheet_pass(run, sheet, &cut_gullies, &job, sheet->heights);
  run_scratch_rewind(run, mark);
  return done;
}
