#include "engine/formats/model/raster.h"

bool raster_set_size(Run *run, Raster *raster, int64_t cols, int64_t rows) {
  if (cols < GRID_MIN_SIDE || rows < GRID_MIN_SIDE || cols > GRID_MAX_SIDE || rows > GRID_MAX_SIDE)
    return run_fail(run, "it claims %lldx%lld samples, and a map has %d to %d a side", (long long)cols, (long long)rows,
                    GRID_MIN_SIDE, GRID_MAX_SIDE);
  raster->cols = (int)cols;
  raster->rows = (int)rows;
  return true;
}

bool raster_check_claim(Run *run, const Raster *raster, double needed, size_t available) {
  if (needed <= (double)available) return true;
  return run_fail(run, "the file is truncated: %dx%d samples take at least %.0f bytes, and it has %zu for them",
                  raster->cols, raster->rows, ceil(needed), available);
}

bool raster_check_band(Run *run, int band, int bands) {
  return band <= bands || run_fail(run, "it has %d band%s, and 'band' is %d", bands, bands == 1 ? "" : "s", band);
}

void raster_borrow(Raster *raster, const void *samples) {
  raster->samples = samples;
  raster->stride = (ptrdiff_t)sample_size(raster->type) * raster->cols * raster->channels;
}

void *raster_allocate(Run *run, Raster *raster) {
  raster_borrow(raster, NULL);
  void *samples = run_scratch(run, (size_t)raster->rows, (size_t)raster->stride);
  raster->samples = samples;
  return samples;
}

void raster_flip(Raster *raster) {
  raster->samples += raster->stride * (raster->rows - 1);
  raster->stride = -raster->stride;
}

const char *raster_channel_names(const Raster *raster) {
  static const char *const names[] = {"gray", "gray and alpha", "RGB", "RGBA"};
  return names[raster->channels - 1];
}

void raster_set_transform(Raster *raster, const double transform[6]) {
  georef_set(&raster->georef, transform, raster->cols, raster->rows);
  raster->georef.is_local = false;
}

typedef struct ConvertJob {
  const Raster *raster;
  Map *map;
  Color *colors;     /* NULL when there is no surface. */
  int channel;       /* The one that holds the heights, or -1 for the weighted sum of R, G and B. */
  double weights[3]; /* Whole numbers, so that equal channels give exactly their gray. */
  double divisor, min, max;
  bool scaled, has_holes;
  float nodata, other_nodata, highest_void, largest;
} ConvertJob;

KERNEL_INLINE void copy_gray(const uint8_t *from, float *restrict to, int cols, SampleType type) {
  for (int col = 0; col < cols; col++) to[col] = raster_sample(from, col, type);
}

/* A loop of its own for each common type, so that it vectorizes. */
KERNEL_INLINE void read_channel(const Raster *raster, const uint8_t *from, int channel, float *restrict to) {
  int cols = raster->cols, channels = raster->channels;
  if (channels == 1 && raster->type == SAMPLE_FLOAT) memcpy(to, from, (size_t)cols * sizeof(float));
  else if (channels == 1 && raster->type == SAMPLE_U16) copy_gray(from, to, cols, SAMPLE_U16);
  else if (channels == 1 && raster->type == SAMPLE_U16_BIG) copy_gray(from, to, cols, SAMPLE_U16_BIG);
  else
    for (int col = 0; col < cols; col++) to[col] = raster_sample(from, col * channels + channel, raster->type);
}

KERNEL_INLINE float to_height(const ConvertJob *job, double value) {
  double share = value / job->divisor;
  return (float)(job->min * (1 - share) + job->max * share);
}

static void mix_channels(const ConvertJob *job, const uint8_t *from, float *to) {
  const Raster *raster = job->raster;
  for (int col = 0; col < raster->cols; col++) {
    double sum = 0;
    for (int i = 0; i < 3; i++) sum += job->weights[i] * raster_sample(from, col * raster->channels + i, raster->type);
    to[col] = to_height(job, sum);
  }
}

static void copy_colors(const Raster *raster, const uint8_t *from, Color *to) {
  for (int col = 0; col < raster->cols; col++) {
    uint8_t rgb[3];
    for (int i = 0; i < 3; i++)
      rgb[i] = surface_byte(raster_sample(from, 4 * col + i, raster->type) / (float)raster->full);
    to[col] = (Color){rgb[0], rgb[1], rgb[2], 255};
  }
}

static void cut_holes(const Raster *raster, const uint8_t *from, float *heights) {
  for (int col = 0; col < raster->cols; col++)
    if (raster_sample(from, (col + 1) * raster->channels - 1, raster->type) == 0) heights[col] = NAN;
}

KERNEL(convert_rows, ConvertJob) {
  const ConvertJob own = *job; /* A copy that the heights cannot alias. */
  int cols = own.raster->cols;
  for (int row = span.begin; row < span.end; row++) {
    const uint8_t *from = raster_row(own.raster, row);
    float *heights = map_writable_row(own.map, row);
    if (own.channel < 0) mix_channels(job, from, heights);
    else read_channel(own.raster, from, own.channel, heights);
    for (int col = 0; col < cols; col++) {
      float value = heights[col];
      bool valid = (value != own.nodata) & (value != own.other_nodata) & (value > own.highest_void) &
                   (fabsf(value) <= own.largest);
      heights[col] = valid ? value : NAN;
    }
    if (own.has_holes) cut_holes(own.raster, from, heights);
    if (own.scaled)
      for (int col = 0; col < cols; col++) heights[col] = to_height(&own, heights[col]);
    if (own.colors) copy_colors(own.raster, from, own.colors + grid_index(&own.map->grid, 0, row));
  }
}

static bool plan_encoding(Run *run, Encoding encoding, ConvertJob *job) {
  if (job->raster->channels < 3 || job->raster->full != 255)
    return run_fail(run, "'encoding' needs an 8-bit RGB picture, and this is %s", job->raster->description.text);
  job->channel = -1;
  memcpy(job->weights, (double[]){65536, 256, 1}, sizeof job->weights);
  job->divisor = encoding == ENCODING_MAPBOX ? 10 : 256;
  job->min = encoding == ENCODING_MAPBOX ? -10000 : -32768;
  job->max = job->min + 1;
  return true;
}

static bool plan_channel(Run *run, Channel channel, ConvertJob *job) {
  const Raster *raster = job->raster;
  if (channel == CHANNEL_A && raster->channels % 2 != 0)
    return run_fail(run, "it has no alpha channel: it is %s", raster->description.text);
  if (channel == CHANNEL_A) job->channel = raster->channels - 1;
  else if (raster->channels >= 3) job->channel = channel == CHANNEL_GRAY ? -1 : (int)channel;
  memcpy(job->weights, (double[]){30, 59, 11}, sizeof job->weights);
  job->divisor = (raster->full > 0 ? raster->full : 1) * (job->channel < 0 ? 100 : 1);
  job->scaled = job->channel >= 0 && (raster->full > 0 || job->min != 0 || job->max != 1);
  return true;
}

Map *raster_to_map(Run *run, const Raster *raster, const Grid *grid, Conversion conversion) {
  double scale = raster->scale != 0 ? raster->scale : 1;
  bool has_floor = raster->elevation && !conversion.exact && !(scale != 1 && raster->has_nodata);
  ConvertJob job = {.raster = raster,
                    .min = (raster->full > 0 ? conversion.min : raster->offset) * conversion.unit,
                    .max = (raster->full > 0 ? conversion.max : raster->offset + scale) * conversion.unit,
                    .has_holes = conversion.has_holes && raster->channels % 2 == 0 && conversion.channel != CHANNEL_A,
                    .other_nodata = conversion.nodata,
                    .nodata = raster->has_nodata ? raster->nodata : NAN,
                    .highest_void = has_floor ? RASTER_HIGHEST_VOID : -INFINITY,
                    .largest = conversion.exact || raster->full > 0 ? 0x1.fffffep127f : RASTER_LARGEST_HEIGHT};
  bool planned;
  if (conversion.encoding == ENCODING_NONE) planned = plan_channel(run, conversion.channel, &job);
  else planned = plan_encoding(run, conversion.encoding, &job);
  if (!planned) return NULL;
  job.map = map_create(run, grid);
  if (!job.map) return NULL;
  if (job.channel == 3 && raster->full > 0) {
    Surface *surface = surface_create(run, grid);
    if (!surface) return map_discard(job.map);
    job.map->surface = surface;
    job.colors = surface->colors;
  }
  if (!parallel_for(run, grid->rows, kernel_row_grain(grid->cols), &convert_rows, &job)) return map_discard(job.map);
  return job.map;
}
