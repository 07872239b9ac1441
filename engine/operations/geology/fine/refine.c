#include "engine/operations/geology/fine/refine.h"

#include "engine/operations/geology/fine/stages.h"
#include "engine/operations/geology/fine/transfer.h"

enum { SHAPE_LEVELS = 2, PATCH_BLURS = 8 }; /* The first levels are coarse enough to disturb the shape. */

/* Over a map that wraps, a level with gullies needs all that it reaches around it, or they would break at the seam. */
enum { WRAPPED_PAD = 168 };

/* The reaches of stages.h, with those of the blurs between them. */
enum { PLAIN_REACH = 24, GULLY_REACH = 84, SHAPE_REACH = 66, ENLARGING_REACH = 6, LAST_READING = 26 };

#define SMOOTHING 0.7       /* Of `from`. */
#define SHARPENING 0.28f    /* Gives back what averaging and enlarging took from the shortest waves that are kept. */
#define COARSEST_LAST 1.15  /* The last level's spacing is at most this many of the grid's. */
#define LEAST_DRAINED 1.4   /* Meters. Finer rills would not show among the grain. */
#define LEAST_PATCHY 2.8    /* Meters. Finer levels add no patches of their own. */
#define FIRST_GULLIES 0.35f /* Most gullies as wide as those of level 1 are in the shape already. */

/* By the spacing. The columns are the fields of Gains. */
static const Gains gains_by_spacing[] = {
    {0.30f, 0.25f, 0.85f, 0.16f, 0.09f, 0.50f, 0, 0.6f, 100, 0},         /* 0.5 m */
    {0.30f, 0.25f, 0.85f, 0.22f, 0.09f, 0.32f, 0, 0.6f, 100, 0},         /* 1 */
    {0.40f, 0.30f, 0.80f, 0.30f, 0.11f, 0.16f, 0.30f, 0.6f, 100, 0.04f}, /* 2 */
    {0.55f, 0.50f, 0.65f, 0.50f, 0.19f, 0.09f, 0.70f, 0.6f, 100, 0.08f}, /* 4 */
    {0.55f, 0.55f, 0.55f, 0.62f, 0.19f, 0.08f, 0.90f, 0.6f, 100, 0.08f}, /* 8 */
    {0.45f, 0.45f, 0.45f, 0.50f, 0.20f, 0.08f, 0.70f, 0.5f, 70, 0.04f},  /* 16 */
    {0.45f, 0.50f, 0.45f, 0.28f, 0.30f, 0.10f, 0.50f, 0.3f, 24, 0.02f},  /* 32 */
    {0.45f, 0.55f, 0.45f, 0.18f, 0.32f, 0.12f, 0.45f, 0.2f, 14, 0.01f},  /* 64 */
    {0.45f, 0.55f, 0.45f, 0.12f, 0.32f, 0.12f, 0.45f, 0.2f, 12, 0.005f}, /* 128 and more */
};

static Gains gains_for(const Sheet *sheet, float boldness) {
  const int last = COUNT_OF(gains_by_spacing) - 1;
  float place = fmath_clamp(fmath_log2((float)sheet->spacing) + 1, 0, (float)last);
  int index = int_min((int)place, last - 1);
  const Gains *fine = &gains_by_spacing[index], *coarse = fine + 1;
  float share = place - (float)index, cutting = boldness * (sheet->level == 1 ? FIRST_GULLIES : 1);
  return (Gains){.hollows = fmath_mix(fine->hollows, coarse->hollows, share),
                 .crests = fmath_mix(fine->crests, coarse->crests, share),
                 .edges = fmath_mix(fine->edges, coarse->edges, share),
                 .crags = fmath_mix(fine->crags, coarse->crags, share) * boldness,
                 .grain = fmath_mix(fine->grain, coarse->grain, share) * boldness,
                 .stones = fmath_mix(fine->stones, coarse->stones, share) * boldness,
                 .gullies =
                     sheet->spacing >= LEAST_DRAINED ? fmath_mix(fine->gullies, coarse->gullies, share) * cutting : 0,
                 .full_slope = fmath_mix(fine->full_slope, coarse->full_slope, share),
                 .catchment = fmath_mix(fine->catchment, coarse->catchment, share),
                 .floors = fmath_mix(fine->floors, coarse->floors, share) * cutting};
}

static int count_levels(double first_spacing, double spacing) {
  int levels = 1;
  while (ldexp(first_spacing, 1 - levels) > COARSEST_LAST * spacing) levels++;
  return levels;
}

/* The samples that a level needs around a tile: what its own stages spoil, and half of what the next one needs. */
static int pad_for_tile(const RefinePlan *plan, int level) {
  int pad = LAST_READING;
  for (int finer = count_levels(plan->from / 2, plan->spacing); finer >= level; finer--) {
    bool drains = ldexp(plan->from, -finer) >= LEAST_DRAINED;
    pad = pad / 2 + ENLARGING_REACH + PLAIN_REACH + drains * GULLY_REACH + (finer <= SHAPE_LEVELS) * SHAPE_REACH;
  }
  return pad;
}

/* The level after `coarse`, or else the first. */
static Sheet plan_sheet(const RefinePlan *plan, const Sheet *coarse) {
  const Grid *grid = &plan->source->grid;
  int level = coarse ? coarse->level + 1 : 1;
  bool reaches_far = level <= SHAPE_LEVELS || coarse->spacing / 2 >= LEAST_DRAINED;
  int pad = !grid->wraps ? SHEET_PAD : reaches_far ? WRAPPED_PAD : 2 * SHEET_PAD;
  Sheet sheet = coarse ? sheet_halved(grid, coarse, pad) : sheet_over(grid, plan->from / 2, pad);
  if (plan->tile) sheet_narrow(&sheet, plan->tile, pad_for_tile(plan, level));
  sheet.level = level;
  sheet.seed = random_derive(plan->seed, (uint64_t)level);
  sheet.gains = gains_for(&sheet, plan->boldness);
  return sheet;
}

static bool add_working_planes(Run *run, Sheet *sheet) {
  sheet->rock = sheet_plane(run, sheet);
  sheet->spare = sheet_plane(run, sheet);
  sheet->work = sheet_plane(run, sheet);
  return sheet->rock && sheet->spare && sheet->work;
}

/* to = to * keep + from * gain, over the whole sheet. */
typedef struct MixJob {
  const Sheet *sheet;
  float *to;
  float keep;
  const float *from;
  float gain;
} MixJob;

KERNEL(mix_rows, MixJob) {
  const MixJob mix = *job;
  ptrdiff_t end = sheet_index(mix.sheet, 0, span.end);
  for (ptrdiff_t i = sheet_index(mix.sheet, 0, span.begin); i < end; i++)
    mix.to[i] = (mix.keep == 0 ? 0 : mix.to[i] * mix.keep) + mix.from[i] * mix.gain;
}

static bool mix_planes(Run *run, MixJob job) { return parallel_for(run, job.sheet->rows, SHEET_BAND, &mix_rows, &job); }

/* Mixes blurred noise into `wet` or `hard`. */
static bool add_patches(Run *run, Sheet *sheet, Draw draw, int blurs, float keep, float gain) {
  if (!sheet_noise(run, sheet, draw) || !sheet_blur(run, sheet, &sheet->work, blurs)) return false;
  return mix_planes(run, (MixJob){sheet, draw == DRAW_WET ? sheet->wet : sheet->hard, keep, sheet->work, gain});
}

KERNEL(square_hollows, Sheet) {
  const Sheet sheet = *job;
  SHEET_EACH(&sheet, span, i) {
    Bend bend = bend_at(sheet.heights + i, sheet.cols);
    sheet.work[i] = 4 * (bend.xx + bend.zz) * (bend.xx + bend.zz);
  }
}

/* Ground that is rough in the large is so in the small. Hollows are wet, and crests hard. */
KERNEL(read_shape, Sheet) {
  const Sheet sheet = *job;
  SHEET_EACH(&sheet, span, i) {
    Bend bend = bend_at(sheet.heights + i, sheet.cols);
    float hollow = 2 * (bend.xx + bend.zz), bending = sqrtf(sheet.work[i]), rough = bending / (bending + 0.3f);
    sheet.wet[i] += 4.5f * rough - 1.5f + 2 * fmath_clamp(hollow, -0.1f, 0.4f);
    sheet.hard[i] += 3.4f * rough - 1 - 1.5f * fmath_clamp(hollow, 0, 1);
    sheet.spare[i] = sheet.heights[i] - 0.5f * SHARPENING * hollow;
  }
}

static bool start(Run *run, const RefinePlan *plan, Sheet *sheet) {
  *sheet = plan_sheet(plan, NULL);
  sheet->heights = sheet_plane(run, sheet);
  sheet->wet = sheet_plane(run, sheet);
  sheet->hard = sheet_plane(run, sheet);
  sheet->scree = run_scratch_zeros(run, sheet_count(sheet), sizeof(float));
  if (!sheet->heights || !sheet->wet || !sheet->hard || !sheet->scree || !add_working_planes(run, sheet)) return false;
  if (!transfer_to_sheet(run, &plan->source->grid, plan->source->heights, SMOOTHING * plan->from, sheet)) return false;
  if (!add_patches(run, sheet, DRAW_WET, 2 * PATCH_BLURS, 0, 8.5f)) return false;
  if (!add_patches(run, sheet, DRAW_HARD, 2 * PATCH_BLURS, 0, 6.5f)) return false;
  if (!sheet_pass(run, sheet, &square_hollows, sheet, sheet->work)) return false;
  if (!sheet_blur(run, sheet, &sheet->work, PATCH_BLURS)) return false;
  return sheet_reshape(run, sheet, &read_shape, sheet);
}

static bool halve(Run *run, const RefinePlan *plan, Sheet *sheet) {
  const Sheet coarse = *sheet;
  run_free_scratch(run, coarse.rock);
  run_free_scratch(run, coarse.spare);
  run_free_scratch(run, coarse.work);
  float *handed_on[] = {coarse.heights, coarse.wet, coarse.hard, coarse.scree};
  for (int i = 0; i < COUNT_OF(handed_on); i++) sheet_repeat(&coarse, handed_on[i]);
  *sheet = plan_sheet(plan, &coarse);
  sheet->heights = coarse.heights;
  sheet->hard = coarse.hard;
  sheet->scree = coarse.scree;
  bool needs_wet = sheet->gains.gullies > 0 || sheet->level <= SHAPE_LEVELS;
  if (needs_wet) sheet->wet = coarse.wet;
  else run_free_scratch(run, coarse.wet);
  if (needs_wet && !sheet_enlarge(run, &coarse, sheet, 1, &sheet->wet)) return false;
  if (!sheet_enlarge(run, &coarse, sheet, 2, &sheet->heights)) return false;
  if (!sheet_enlarge(run, &coarse, sheet, 1, &sheet->hard)) return false;
  if (!sheet_enlarge(run, &coarse, sheet, 1, &sheet->scree) || !add_working_planes(run, sheet)) return false;
  return sheet->spacing < LEAST_PATCHY || add_patches(run, sheet, DRAW_HARD, 2, 0.88f, 2.2f);
}

static bool add_relief(Run *run, Sheet *sheet) {
  if (!creases_sharpen(run, sheet)) return false;
  if (sheet->level <= SHAPE_LEVELS && !fans_spread(run, sheet)) return false;
  if (!crags_break(run, sheet)) return false;
  return sheet->gains.gullies == 0 || gullies_cut(run, sheet);
}

/* Takes back the part of the new relief that is as broad as `from`. */
static bool add_relief_within_shape(Run *run, Sheet *sheet) {
  float *lost = sheet_plane(run, sheet);
  if (!lost || !mix_planes(run, (MixJob){sheet, lost, 0, sheet->heights, 1})) return false;
  if (!creases_unbead(run, sheet) || !add_relief(run, sheet)) return false;
  if (!mix_planes(run, (MixJob){sheet, lost, 1, sheet->heights, -1})) return false;
  if (!sheet_blur(run, sheet, &lost, sheet->level == 1 ? 1 : 4)) return false;
  if (!mix_planes(run, (MixJob){sheet, sheet->heights, 1, lost, 1})) return false;
  run_free_scratch(run, lost);
  return true;
}

bool refine(Run *run, const RefinePlan *plan, Sheet *sheet) {
  int levels = count_levels(plan_sheet(plan, NULL).spacing, plan->spacing);
  for (int level = 1; level <= levels; level++) {
    double done = ldexp(0.9, 2 * (level - levels)); /* Each level is four times the work of the one before. */
    run_stage(run, done / 4, done / 4);
    if (!(level == 1 ? start(run, plan, sheet) : halve(run, plan, sheet))) return false;
    run_stage(run, done / 2, done / 2);
    if (!(level <= SHAPE_LEVELS ? add_relief_within_shape(run, sheet) : add_relief(run, sheet))) return false;
  }
  if (plan->needs_rock && !crags_outline(run, sheet)) return false;
  run_free_scratch(run, sheet->spare);
  run_free_scratch(run, sheet->work);
  run_free_scratch(run, sheet->hard);
  run_free_scratch(run, sheet->wet);
  run_stage(run, 0.9, 1);
  return true;
}
