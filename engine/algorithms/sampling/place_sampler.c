#include "engine/algorithms/sampling/place_sampler.h"

#include "engine/algorithms/sampling/regrid.h"
#include "engine/base/fmath.h"

enum { TAPS = 4, BAND_ROWS = 64 };

/* Where a new sample lies among the old: `share` of the way from one to the next. */
typedef struct Stencil {
  int before;
  float share;
  int indices[TAPS]; /* Of the cubic. Those beyond the edge are the edge. */
  float weights[TAPS];
} Stencil;

typedef struct Sampler {
  Run *run;
  const Grid *from, *to;
  Stencil *cols, *rows;
  float *lines; /* For each thread: TAPS old rows, at the new columns. */

  /* One plane at a time. */
  const float *floats;
  const uint8_t *bytes;
  void *result;
  int stride; /* Of the bytes, old and new. */
  bool cubic;
} Sampler;

/* Catmull and Rom's weights. Past an edge the land goes on as it came: h[-1] = 2 h[0] - h[1]. */
static Stencil stencil_at(double position, int samples) {
  position = fmin(fmax(position, 0), samples - 1);
  int before = int_min((int)position, samples - 2);
  float t = (float)(position - before), s = 1 - t;
  Stencil stencil = {before,
                     t,
                     {int_max(before - 1, 0), before, before + 1, int_min(before + 2, samples - 1)},
                     {-0.5f * t * s * s, 0, t * (0.5f + t * (2 - 1.5f * t)), -0.5f * t * t * s}};
  float *weights = stencil.weights;
  if (before + 2 == samples) {
    weights[2] += 2 * weights[3];
    weights[3] = 0;
  }
  if (before == 0) {
    weights[2] -= weights[0];
    weights[0] = 0;
  }
  return stencil;
}

/* In differences from the second sample, so that level ground stays level to the bit. */
KERNEL_INLINE float weigh(const float weights[TAPS], float a, float b, float c, float d) {
  return b + (weights[0] * (a - b) + weights[2] * (c - b) + weights[3] * (d - b));
}

KERNEL_INLINE void read_across(const Sampler *job, int old_row, float *restrict line) {
  size_t start = grid_index(job->from, 0, old_row), stride = (size_t)job->stride;
  for (int col = 0; col < job->to->cols; col++) {
    const Stencil *at = &job->cols[col];
    if (job->bytes) {
      const uint8_t *old = job->bytes + (start + (size_t)at->before) * stride;
      line[col] = (float)old[0] + at->share * (float)(old[stride] - old[0]);
      continue;
    }
    const float *old = job->floats + start, here = old[at->before], next = old[at->before + 1];
    line[col] = job->cubic ? weigh(at->weights, old[at->indices[0]], here, next, old[at->indices[3]])
                           : here + at->share * (next - here);
  }
}

KERNEL_INLINE void write_down(const Sampler *job, int row, const float *lines[TAPS]) {
  const Stencil at = job->rows[row];
  const float *restrict a = lines[0], *restrict b = lines[1], *restrict c = lines[2], *restrict d = lines[3];
  size_t start = grid_index(job->to, 0, row), cols = (size_t)job->to->cols, stride = (size_t)job->stride;
  if (job->bytes) {
    uint8_t *restrict result = (uint8_t *)job->result + start * stride;
    for (size_t i = 0; i < cols; i++) result[i * stride] = (uint8_t)(int)(b[i] + at.share * (c[i] - b[i]) + 0.5f);
    return;
  }
  float *restrict result = (float *)job->result + start;
  if (job->cubic)
    for (size_t i = 0; i < cols; i++) result[i] = weigh(at.weights, a[i], b[i], c[i], d[i]);
  else
    for (size_t i = 0; i < cols; i++) result[i] = b[i] + at.share * (c[i] - b[i]);
}

KERNEL(sample_rows, Sampler) {
  float *slots = job->lines + grid_index(job->to, 0, span.worker * TAPS);
  int held[TAPS] = {-1, -1, -1, -1}; /* The old row in each slot. */
  for (int row = span.begin; row < span.end; row++) {
    const float *lines[TAPS];
    for (int tap = 0; tap < TAPS; tap++) {
      int old_row = job->rows[row].indices[job->cubic ? tap : int_clamp(tap, 1, 2)], slot = old_row % TAPS;
      float *line = slots + grid_index(job->to, 0, slot);
      if (held[slot] != old_row) read_across(job, old_row, line);
      held[slot] = old_row;
      lines[tap] = line;
    }
    write_down(job, row, lines);
  }
}

/* The mean level of the wet corners of a cell. The shore is then where the ground rises above it. */
static float level_between(const float *above, const float *below, float east, float south) {
  const float levels[] = {above[0], above[1], below[0], below[1]};
  const float weights[] = {(1 - east) * (1 - south), east * (1 - south), (1 - east) * south, east * south};
  float highest = fmath_max(fmath_max(levels[0], levels[1]), fmath_max(levels[2], levels[3])), sum = 0, total = 0;
  if (highest == WATER_DRY) return WATER_DRY;
  for (int i = 0; i < COUNT_OF(levels); i++) {
    if (levels[i] == WATER_DRY) continue;
    sum += weights[i] * (levels[i] - highest);
    total += weights[i];
  }
  return total > 0 ? highest + sum / total : WATER_DRY;
}

SCALAR_KERNEL(sample_levels, Sampler) {
  for (int row = span.begin; row < span.end; row++) {
    const float *above = job->floats + grid_index(job->from, 0, job->rows[row].before),
                *below = above + job->from->cols;
    float *levels = (float *)job->result + grid_index(job->to, 0, row);
    for (int col = 0; col < job->to->cols; col++) {
      int before = job->cols[col].before;
      levels[col] = level_between(above + before, below + before, job->cols[col].share, job->rows[row].share);
    }
  }
}

static bool sample_floats(Sampler job, const Kernel *kernel, const float *old, float *result) {
  job.floats = old;
  job.result = result;
  return result && parallel_for(job.run, job.to->rows, BAND_ROWS, kernel, &job);
}

static bool sample_bytes(Sampler job, const uint8_t *old, uint8_t *result, int stride) {
  job.bytes = old;
  job.result = result;
  job.stride = stride;
  return parallel_for(job.run, job.to->rows, BAND_ROWS, &sample_rows, &job);
}

static bool sample_surface(const Sampler *job, const Surface *old, Map *result) {
  Surface *surface = regrid_surface(job->run, job->to, old);
  if (!surface) return false;
  result->surface = surface;
  for (size_t channel = 0; channel < sizeof(Color); channel++)
    if (!sample_bytes(*job, (const uint8_t *)old->colors + channel, (uint8_t *)surface->colors + channel,
                      sizeof(Color)))
      return false;
  for (int i = 0; i < old->layer_count; i++)
    if (!sample_bytes(*job, old->layers[i].weights, surface->layers[i].weights, 1)) return false;
  regrid_limit_weights(surface, 0, surface->count);
  return true;
}

static bool sample_data(const Sampler *job, const Data *data, Carried *carried) {
  float *values = run_alloc(job->run, grid_count(job->to), sizeof(float));
  bool set = sample_floats(*job, &sample_rows, data->values, values) &&
             carried_set_data(job->run, carried, data->name, values);
  memory_release(values);
  return set;
}

static bool sample_water(const Sampler *job, const Water *water, Carried *carried, const Map *result) {
  float *levels = run_alloc(job->run, grid_count(job->to), sizeof(float));
  bool set = sample_floats(*job, &sample_levels, water->levels, levels) &&
             carried_set_water(job->run, carried, job->to, result->heights, levels);
  memory_release(levels);
  return set;
}

static bool sample_carried(const Sampler *job, const Map *map, Map *result) {
  const Carried *old = map->carried;
  Carried *carried = map_carry_on(job->run, result, map);
  if (!carried) return false;
  for (int i = 0; i < old->data_count; i++)
    if (!sample_data(job, &old->data[i], carried)) return false;
  if (old->water && !sample_water(job, old->water, carried, result)) return false;
  carried_drop_objects(carried);
  for (int i = 0; i < old->set_count; i++)
    if (!carried_add_filtered(job->run, carried, old->sets[i], object_is_on_grid, job->to)) return false;
  return true;
}

static Stencil *find_stencils(Run *run, GridAxis from, int old_samples, GridAxis to, int samples) {
  Stencil *stencils = run_scratch(run, (size_t)samples, sizeof *stencils);
  for (int i = 0; stencils && i < samples; i++)
    stencils[i] = stencil_at(grid_axis_index(from, grid_axis_place(to, i)), old_samples);
  return stencils;
}

static bool sample_all(Sampler *job, const Map *map, Map *result) {
  const Grid *from = job->from, *to = job->to;
  job->cols = find_stencils(job->run, grid_axis_x(from), from->cols, grid_axis_x(to), to->cols);
  job->rows = find_stencils(job->run, grid_axis_z(from), from->rows, grid_axis_z(to), to->rows);
  job->lines = run_scratch(job->run, grid_index(to, 0, run_threads(job->run) * TAPS), sizeof(float));
  if (!job->cols || !job->rows || !job->lines) return false;
  Sampler heights = *job;
  heights.cubic = !map->is_mask || map->low < 0 || map->high > 1; /* A cubic would take a share out of 0..1. */
  if (!sample_floats(heights, &sample_rows, map->heights, result->heights)) return false;
  if (map->surface && !sample_surface(job, map->surface, result)) return false;
  return !map->carried || sample_carried(job, map, result);
}

Map *place_sampler_map(Run *run, const Map *map, const Grid *grid) {
  Map *result = map_create(run, grid);
  if (!result) return NULL;
  uint64_t mark = run_scratch_mark(run);
  bool sampled = sample_all(&(Sampler){run, &map->grid, grid}, map, result);
  run_scratch_rewind(run, mark);
  return sampled && map_seal(run, result) ? result : map_discard(result);
}
