/* Sediment: rivers bury their valley floors up to a slope that is gentler the more water they carry, so side streams
 * build fans onto the main floor. Then they cut back into the fill, which leaves terraces and a channel. */
#include "engine/algorithms/drainage/basins.h"
#include "engine/base/random.h"
#include "engine/operations/erode/model/model.h"

enum { ROUNDS = 6, SPREAD_CELLS = 3, LEVEL_CELLS = 2 };
enum { NOISE_SWELLS = 100, NOISE_BANKS, FIRST_ROUND }; /* Uses of the level's seed, past those of other stages. */

#define FLOOR_SLOPE 0.04f   /* Of a floor that drains 1 km² of steep rock. From 0.06 on it drowns the foothills. */
#define GULLY_AREA 30000.f  /* Floors get no steeper for catchments smaller than this. */
#define BURIAL 8.f          /* What a large river lays on its bed in each of the early rounds. */
#define DEEPEST 0.045f      /* Of the summit's height. Small hills would otherwise vanish under their own debris. */
#define SWELL_HEIGHT 0.8f   /* About what a floor falls over one swell, so that rivers go around them. */
#define TERRACE_HEIGHT 3.5f /* Of the old floor above the flood plain. */
#define CHANNEL_DEPTH 4.f   /* Below the flood plain, for a river that drains some 4 km². */

typedef struct BuryJob {
  Model model;
  const float *rock;
  float burial;
  float *loads;   /* The area of steep rock that sheds into a cell, spread sideways. */
  float *rises;   /* Of a floor, from the cell's receiver to the cell. Routing leaves the run of that step here. */
  float *spreads; /* The drained area, spread sideways. */
} BuryJob;

/* A cell sheds its area if it is steep rock, and nothing if it is level or buried. */
KERNEL(shed_rows, BuryJob) {
  const Model model = job->model;
  ptrdiff_t cols = model.grid.cols;
  float *loads = job->loads, area = (float)(grid_spacing_x(&model.grid) * grid_spacing_z(&model.grid));
  FOR_CELLS(cell, &model.grid, span) loads[cell] = 0;
  FOR_INNER_CELLS(cell, &model.grid, span) {
    float slope = model_slope(model.heights + cell, cols, model.spacing);
    loads[cell] = area * fmath_clamp(2.2f * slope - 0.2f, 0, 1) * (1 - model.cover[cell]);
  }
}

/* Large rivers bury their beds. Spreading thins a river one cell wide, and the factors of 3 make up for that. */
KERNEL(grade_rows, BuryJob) {
  const BuryJob own = *job;
  float slope = FLOOR_SLOPE * sqrtf(own.model.setup->sediment), sea = own.model.drainage.sea;
  FOR_CELLS(cell, &own.model.grid, span) {
    float spread = 3 * fabsf(own.spreads[cell]);
    own.loads[cell] = slope * (3 * fabsf(own.loads[cell]) / (spread + GULLY_AREA / 3));
    own.spreads[cell] = model_log_area(spread + GULLY_AREA);
  }
  FOR_CELLS(cell, &own.model.grid, span)
    own.rises[cell] *= own.loads[cell] * fmath_exp2_moderate(-0.35f * own.spreads[cell]);
  if (own.burial == 0) return;
  FOR_CELLS(cell, &own.model.grid, span) {
    float river = fmath_clamp(model_power(own.model.areas[cell], 0.3f) - 0.6f, 0, 1.2f);
    own.model.heights[cell] += fmath_min(own.burial * river, (own.model.heights[cell] - sea) / 2);
  }
}

static void bury_cells(const Drainage *drainage, const void *shared, const int *cells, int count) {
  const BuryJob *job = shared;
  float *heights = job->model.heights, deepest = DEEPEST * job->model.setup->summit * job->model.setup->sediment;
  KERNEL_UNROLLED for (ptrdiff_t i = count - 1; i >= 0; i--) {
    ptrdiff_t cell = cells[i];
    float floor = fmath_min(heights[drainage_below(drainage, cell)] + job->rises[cell], job->rock[cell] + deepest);
    heights[cell] = fmath_max(heights[cell], floor);
  }
}

static bool gather_water(Model *model, const BuryJob *job, int round) {
  uint32_t seed = (uint32_t)random_derive(model->seed, FIRST_ROUND + (uint64_t)round);
  if (!drainage_route(&model->drainage, model->heights, DRAINAGE_WANDERING, seed, job->rises)) return false;
  return drainage_order(&model->drainage, model->areas) && model_blur(model, SPREAD_CELLS, model->areas, job->spreads);
}

static bool gather_loads(Model *model, const BuryJob *job) {
  model_close(model);
  if (!model_for_rows(model, &shed_rows, job) || !drainage_sum(&model->drainage, job->loads)) return false;
  return model_blur(model, SPREAD_CELLS, job->loads, job->loads);
}

static bool bury(Model *model, const float *rock, int round) {
  BuryJob job = {*model, rock, .burial = round < ROUNDS / 2 ? BURIAL * model->setup->sediment : 0};
  job.loads = model_array(model);
  job.rises = model_array(model);
  job.spreads = model_array(model);
  if (!job.loads || !job.rises || !job.spreads) return false;
  if (!gather_water(model, &job, round) || !gather_loads(model, &job)) return false;
  if (!model_for_rows(model, &grade_rows, &job) || !drainage_upstream(&model->drainage, bury_cells, &job)) return false;
  model_free(model, job.loads);
  model_free(model, job.rises);
  model_free(model, job.spreads);
  return true;
}

typedef struct FloorJob {
  Model model;
  const float *rock;
  float *sums, *weights; /* Of the heights of the sediment around a cell. Their quotient is its mean height. */
} FloorJob;

KERNEL(weigh_rows, FloorJob) {
  const FloorJob own = *job;
  FOR_CELLS(cell, &own.model.grid, span) {
    own.model.cover[cell] = fmath_clamp((own.model.heights[cell] - own.rock[cell]) * (1.f / 3), 0, 1);
    own.sums[cell] = own.model.cover[cell] * own.model.heights[cell];
  }
}

KERNEL(level_rows, FloorJob) {
  const FloorJob own = *job;
  FOR_CELLS(cell, &own.model.grid, span) {
    float mean = own.sums[cell] / fmath_max(own.weights[cell], 1e-3f);
    float share = fmath_smoothstep(own.model.cover[cell] * 2) * fmath_smoothstep(own.weights[cell] * 8 - 0.2f);
    own.model.heights[cell] = fmath_max(fmath_mix(own.model.heights[cell], mean, share), own.rock[cell]);
  }
}

KERNEL(record_rows, FloorJob) {
  const FloorJob own = *job;
  FOR_CELLS(cell, &own.model.grid, span)
    own.model.deposits[cell] = fmath_max(own.model.heights[cell] - own.rock[cell], 0);
}

/* Blends sediment toward the mean of the sediment around it. The cover follows after the last round. */
static bool level_floors(Model *model, const float *rock, bool is_last) {
  FloorJob job = {*model, rock};
  job.sums = model_array(model);
  job.weights = model_array(model);
  if (!job.sums || !job.weights || !model_for_rows(model, &weigh_rows, &job)) return false;
  if (!model_blur(model, LEVEL_CELLS, job.sums, job.sums)) return false;
  if (!model_blur(model, LEVEL_CELLS, model->cover, job.weights)) return false;
  if (!model_for_rows(model, &level_rows, &job)) return false;
  if (is_last && !model_for_rows(model, &weigh_rows, &job)) return false;
  model_free(model, job.sums);
  model_free(model, job.weights);
  return true;
}

typedef struct TrenchJob {
  Model model;
  float *swells;         /* Noise, and then the ground with it. */
  const float *channels; /* 0 away from rivers, and near 1 in a large one. */
  float *nearness;       /* The same, spread wide. */
  const float *banks;    /* Noise for the terraces' edges. */
} TrenchJob;

/* Low swells make a river wander over its floor. */
KERNEL(swell_rows, TrenchJob) {
  const Model model = job->model;
  float *swells = job->swells;
  FOR_CELLS(cell, &model.grid, span) {
    float height = model.heights[cell];
    swells[cell] =
        model_keep_coast(model.drainage.sea, height, height + SWELL_HEIGHT * model.cover[cell] * swells[cell]);
  }
}

KERNEL(mark_rivers, Model) {
  const Model model = *job;
  FOR_CELLS(cell, &model.grid, span)
    model.areas[cell] = fmath_clamp(model_power(model.areas[cell], 0.3f) - 0.55f, 0, 1.6f);
}

/* The channels of the rivers that run over `ground`. They take the place of the model's areas. */
static float *find_channels(Model *model, const float *ground) {
  if (!basins_route_areas(&model->drainage, ground, 0, model->areas)) return NULL;
  return model_for_rows(model, &mark_rivers, model) ? model->areas : NULL;
}

KERNEL(trench_rows, TrenchJob) {
  const TrenchJob own = *job;
  FOR_CELLS(cell, &own.model.grid, span) {
    float height = own.model.heights[cell], nearness = own.nearness[cell] * fmath_exp2(1.5f * own.banks[cell]);
    float depth = TERRACE_HEIGHT * fmath_smoothstep((nearness - 0.06f) * 25) + CHANNEL_DEPTH * own.channels[cell];
    depth = fmath_min(depth * own.model.cover[cell], (height - own.model.drainage.sea) / 2);
    own.model.heights[cell] = height - depth;
  }
}

static bool trench(Model *model) {
  TrenchJob job = {*model, .swells = model_noise(model, NOISE_SWELLS, 9 * model->spacing, 1)};
  if (!job.swells || !model_for_rows(model, &swell_rows, &job)) return false;
  float *channels = find_channels(model, job.swells);
  model_free(model, job.swells);
  job.channels = channels;
  job.nearness = model_array(model);
  job.banks = model_noise(model, NOISE_BANKS, 16 * model->spacing, 2);
  if (!channels || !job.nearness || !job.banks) return false;
  if (!model_blur(model, SPREAD_CELLS, channels, job.nearness) || !model_blur(model, 0.6, channels, channels))
    return false;
  if (!model_for_rows(model, &trench_rows, &job)) return false;
  model_free(model, job.nearness);
  model_free(model, job.banks);
  return true;
}

KERNEL(channel_rows, TrenchJob) {
  const Model model = job->model;
  const float *channels = job->channels;
  float depth = 0.3f * model.spacing;
  FOR_CELLS(cell, &model.grid, span)
    model.heights[cell] -= fmath_min(depth * channels[cell] * model.cover[cell], model.heights[cell] / 2);
}

bool model_cut_channels(Model *model) {
  float *channels = find_channels(model, model->heights);
  if (!channels || !model_blur(model, 0.7, channels, channels)) return false;
  return model_for_rows(model, &channel_rows, &(TrenchJob){*model, .channels = channels});
}

static bool fill_pits(Model *model, int round) {
  return model_route(model, FIRST_ROUND + round) && model_drain(model, 0);
}

bool model_deposit(Model *model) {
  float *rock = model_copy(model, model->heights);
  if (!rock) return false;
  for (int round = 0; round < ROUNDS; round++) {
    if (round % 2 == 0 && !fill_pits(model, round)) return false;
    if (!bury(model, rock, round) || !level_floors(model, rock, round == ROUNDS - 1)) return false;
  }
  if (model->deposits && !model_for_rows(model, &record_rows, &(FloorJob){*model, rock})) return false;
  model_free(model, rock);
  return trench(model);
}
