#include "engine/operations/shared/pointwise.h"

enum { NAME, COLOR, MASK, GRADIENT, BY, RANGE };
static const Option layer_fields[] = {
    [NAME] = {"name", OPTION_TEXT, "The name of the layer's weights in a splat export. Layers of one name share them.",
              .absent = "layer1, layer2 and so on"},
    [COLOR] = {"color", OPTION_COLOR, "One color for the whole layer.", .absent = "the gradient"},
    [MASK] = {"mask", OPTION_FIELD, "How much the layer covers what is below it, from 0 to 1.", .initial = {1},
              .is_share = true, .chained = true},
    [GRADIENT] = {"gradient", OPTION_GRADIENT, "Colors that follow the values of `by`.", .absent = "the color"},
    [BY] = {"by", OPTION_MAP, "The map that drives the gradient.", .absent = "the heights", .chained = true},
    [RANGE] = {"range", OPTION_PAIR, "The values of `by` that 0 and 1 in the gradient stand for.",
               .absent = "the values as they are; but a gradient within 0..1 spans a map that goes beyond that"},
    {0},
};

enum { LAYERS };
static const Option options[] = {
    [LAYERS] = {"layers", OPTION_LIST, "The layers, lowest first.", .required = true, .fields = layer_fields},
    {0},
};

enum { MAX_COATS = 256, MAX_STOPS = 256, STRIP = CHAIN_STRIP };

/* One item of `layers`, ready to apply. Several may feed one layer of the surface. */
typedef struct Coat {
  int layer;
  Operand mask;
  const double *color; /* The only one, or that of the first stop. */
  Table stops;
  const Map *by;
  float from, per_unit; /* A value of `by` stands at (value - from) x per_unit among the stops. */
} Coat;

typedef struct PaintJob {
  const Map *input;
  Surface *surface; /* Its first layers are those of the input. */
  int coat_count;
  Coat coats[MAX_COATS];
  const Chain *chain;
  ChainSource sources[2 * MAX_COATS]; /* Of each coat's mask, and of its `by`. */
} PaintJob;

/* A strip of the result, built from the top coat down: each takes its share of what is still bare. */
typedef struct PaintStrip {
  size_t start;
  int count;
  float bare[STRIP], channels[3][STRIP], weights[SURFACE_MAX_LAYERS][STRIP];
} PaintStrip;

KERNEL_INLINE void add_color(PaintStrip *restrict painted, int i, const float *color, float share) {
  for (int channel = 0; channel < 3; channel++) painted->channels[channel][i] += color[channel] * share;
}

/* A gradient is its first color plus, for each later stop, as much of the change as the value has passed. */
KERNEL_INLINE void add_gradient(PaintStrip *restrict painted, const Coat *coat, const float *values,
                                const float *shares) {
  float from = coat->from, per_unit = coat->per_unit;
  for (int stop = 1; stop < coat->stops.rows; stop++) {
    const double *to = coat->stops.numbers + 4 * stop, *before = to - 4;
    float begin = (float)before[0], per_width = (float)(1 / (to[0] - before[0]));
    float change[3] = {(float)(to[1] - before[1]), (float)(to[2] - before[2]), (float)(to[3] - before[3])};
    KERNEL_INDEPENDENT for (int i = 0, count = painted->count; i < count; i++)
        add_color(painted, i, change, shares[i] * fmath_share(((values[i] - from) * per_unit - begin) * per_width));
  }
}

/* `mask` may be NULL. */
KERNEL_INLINE void add_coat(PaintStrip *restrict painted, const Coat *coat, const float *mask, const float *by) {
  float shares[STRIP], everywhere = fmath_share(coat->mask.number), *weights = painted->weights[coat->layer];
  float color[3] = {(float)coat->color[0], (float)coat->color[1], (float)coat->color[2]};
  int count = painted->count, any = 0;
  for (int i = 0; i < count; i++) {
    shares[i] = (mask ? fmath_share(mask[i]) : everywhere) * painted->bare[i];
    any |= fmath_bits(shares[i]);
  }
  if (!any) return;
  KERNEL_INDEPENDENT for (int i = 0; i < count; i++) {
    painted->bare[i] -= shares[i];
    weights[i] += shares[i];
    add_color(painted, i, color, shares[i]);
  }
  add_gradient(painted, coat, by, shares);
}

KERNEL_INLINE void add_old_surface(PaintStrip *restrict painted, const Surface *old) {
  const Color *colors = old->colors + painted->start;
  for (int i = 0; i < painted->count; i++) {
    float share = painted->bare[i] * (1.f / 255);
    painted->channels[0][i] += share * (float)colors[i].r;
    painted->channels[1][i] += share * (float)colors[i].g;
    painted->channels[2][i] += share * (float)colors[i].b;
  }
  for (int layer = 0; layer < old->layer_count; layer++) {
    const uint8_t *weights = old->layers[layer].weights + painted->start;
    for (int i = 0; i < painted->count; i++)
      painted->weights[layer][i] += painted->bare[i] * (1.f / 255) * (float)weights[i];
  }
}

/* Rounding the running total, and not each weight, makes the weights of a covered sample sum to exactly 255. */
KERNEL_INLINE void store(const PaintStrip *restrict painted, Surface *surface) {
  float totals[STRIP] = {0};
  int count = painted->count, given[STRIP] = {0};
  uint32_t colors[STRIP]; /* As words, and not as four bytes, they are put together on vectors. */
  for (int i = 0; i < count; i++)
    colors[i] = (uint32_t)surface_level(painted->channels[0][i]) |
                (uint32_t)surface_level(painted->channels[1][i]) << 8 |
                (uint32_t)surface_level(painted->channels[2][i]) << 16 | 255u << 24;
  memcpy(surface->colors + painted->start, colors, (size_t)count * sizeof(Color));
  for (int layer = 0; layer < surface->layer_count; layer++) {
    uint8_t *restrict weights = surface->layers[layer].weights + painted->start;
    for (int i = 0; i < count; i++) {
      int total = surface_level(totals[i] += painted->weights[layer][i]);
      weights[i] = (uint8_t)(total - given[i]);
      given[i] = total;
    }
  }
}

KERNEL(paint_strips, PaintJob) {
  PaintStrip painted;
  for (int strip = span.begin; strip < span.end; strip++) {
    size_t start = painted.start = (size_t)strip * STRIP;
    painted.count = int_min(STRIP, (int)(job->surface->count - start));
    chain_run(job->chain, span.worker, start, painted.count);
    for (int i = 0; i < STRIP; i++) painted.bare[i] = 1;
    memset(painted.channels, 0, sizeof painted.channels);
    memset(painted.weights, 0, (size_t)job->surface->layer_count * sizeof painted.weights[0]);
    for (int coat = job->coat_count - 1; coat >= 0; coat--)
      add_coat(&painted, &job->coats[coat], chain_values(job->chain, job->sources[2 * coat], span.worker, start),
               chain_values(job->chain, job->sources[2 * coat + 1], span.worker, start));
    if (job->input->surface) add_old_surface(&painted, job->input->surface);
    else
      for (int i = 0; i < STRIP; i++) add_color(&painted, i, (const float[]){1, 1, 1}, painted.bare[i]);
    store(&painted, job->surface);
  }
}

static bool fit_gradient(Run *run, const Value *fields, Coat *coat) {
  const Table *stops = &coat->stops;
  if (stops->rows > MAX_STOPS) return run_fail(run, "a gradient has at most %d colors, got %d", MAX_STOPS, stops->rows);
  if (!fields[RANGE].given && !chain_settle(run, coat->by)) return false;
  bool unit_stops = stops->numbers[0] >= 0 && stops->numbers[4 * (stops->rows - 1)] <= 1;
  bool is_guess = grid_is_tile(&coat->by->grid) && fields[BY].given; /* A tile knows only the range of the heights. */
  float low = is_guess ? coat->by->low : map_low(coat->by), high = is_guess ? coat->by->high : map_high(coat->by);
  bool spans_map = unit_stops && (low < 0 || high > 1);
  if (spans_map && is_guess && !fields[RANGE].given)
    return run_fail(run, "'by' goes beyond 0..1, and a tile cannot know how far in the whole world (give 'range')");
  double from = spans_map ? low : 0, to = spans_map ? high : 1;
  if (fields[RANGE].given) {
    from = fields[RANGE].vector[0];
    to = fields[RANGE].vector[1];
    if (from == to) return run_fail(run, "'range' must be two different values, got %s twice", text_number(to).text);
  }
  coat->from = (float)from;
  coat->per_unit = from == to ? 0 : (float)(1 / (to - from));
  coat->color = stops->numbers + 1;
  return true;
}

static bool find_or_add_layer(Run *run, Surface *surface, const Value *name, int *index) {
  Phrase numbered = text_phrase("layer%d", surface->layer_count + 1);
  const char *text = name->given ? name->text : numbered.text;
  if (!*text) return run_fail(run, "'name' must not be empty");
  if (!surface_find_layer(surface, text) && !surface_add_layer(run, surface, text)) return false;
  *index = (int)(surface_find_layer(surface, text) - surface->layers);
  return true;
}

static bool prepare_coat(Run *run, PaintJob *job, const Value *fields, Coat *coat) {
  if (fields[COLOR].given && fields[GRADIENT].given) return run_fail(run, "give 'color' or 'gradient', not both");
  if (!fields[COLOR].given && !fields[GRADIENT].given) return run_fail(run, "'color' or 'gradient' is required");
  if (fields[COLOR].given && (fields[BY].given || fields[RANGE].given))
    return run_fail(run, "'by' and 'range' need a 'gradient' to drive, not a 'color'");
  *coat = (Coat){.mask = pointwise_operand(&fields[MASK]),
                 .color = fields[COLOR].vector,
                 .stops = fields[GRADIENT].table,
                 .by = fields[BY].given ? fields[BY].map : job->input};
  return (fields[COLOR].given || fit_gradient(run, fields, coat)) &&
         find_or_add_layer(run, job->surface, &fields[NAME], &coat->layer);
}

static bool prepare(const Call *call, PaintJob *job) {
  const Surface *old = call->input->surface;
  if (job->coat_count < 1 || job->coat_count > MAX_COATS)
    return run_fail(call->run, "'layers' must have between 1 and %d items, got %d", MAX_COATS, job->coat_count);
  for (int i = 0; old && i < old->layer_count; i++)
    if (!surface_add_layer(call->run, job->surface, old->layers[i].name)) return false;
  for (int i = 0; i < job->coat_count; i++)
    if (!prepare_coat(call->run, job, value_item(&options[LAYERS], &call->options[LAYERS], i), &job->coats[i]))
      return run_blame(call->run, "item %d of 'layers'", i + 1);
  const Map *maps[2 * MAX_COATS];
  for (int i = 0; i < job->coat_count; i++) {
    maps[2 * i] = job->coats[i].mask.map;
    maps[2 * i + 1] = job->coats[i].by;
  }
  return (job->chain = chain_create(call->run, maps, 2 * job->coat_count, job->sources)) != NULL;
}

static Map *paint(const Call *call) {
  Map *result = map_share(call->run, call->input);
  Surface *surface = result ? surface_create(call->run, &result->grid) : NULL;
  if (!surface) return map_discard(result);
  result->surface = surface;
  PaintJob job = {call->input, surface, call->options[LAYERS].count};
  int strips = (int)((surface->count + STRIP - 1) / STRIP);
  bool painted = prepare(call, &job) && parallel_for(call->run, strips, 1 + 128 / job.coat_count, &paint_strips, &job);
  return painted ? result : map_discard(result);
}

const Operation paint_operation = {
    .name = "paint",
    .help = "Covers the surface with named layers of color, each through its own mask.",
    .details = "Later layers cover earlier ones, and a second `paint` covers the first. What shows of each layer is "
               "kept as its weight for splat export; the weights sum to 1 wherever the ground is fully covered. Ground "
               "that no layer covers is white. A surface holds at most 32 names.",
    .options = options,
    .run = paint,
    .reach = reach_sample,
};
