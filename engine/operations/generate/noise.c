#include "engine/algorithms/noise/fractal.h"
#include "engine/step/operation.h"

#include <math.h>

enum { KIND, FRACTAL, WAVELENGTH, OCTAVES, GAIN, LACUNARITY, AMPLITUDE, TILEABLE };
static const Option options[] = {
    [KIND] = {"kind", OPTION_CHOICE,
              "Perlin and simplex roll, value is softer, and cellular makes bowls that meet in sharp rims.",
              .choices = OPTION_CHOICES("perlin", "simplex", "value", "cellular")},
    [FRACTAL] = {"fractal", OPTION_CHOICE,
                 "How the octaves combine: fbm sums them, ridged makes sharp crests, billow round hills between sharp "
                 "valleys, and hybrid rough peaks over smooth lowlands.",
                 .choices = OPTION_CHOICES("fbm", "ridged", "billow", "hybrid")},
    [WAVELENGTH] = {"wavelength",
                    OPTION_NUMBER,
                    "The size of the largest features.",
                    "length",
                    {OPTION_TINY, OPTION_HUGE},
                    .share = 0.35},
    [OCTAVES] = {"octaves", OPTION_INTEGER, "How many layers of ever finer detail to add.",
                 .range = {1, NOISE_MAX_OCTAVES}, .initial = {8}},
    [GAIN] = {"gain", OPTION_NUMBER, "The height of each octave as a share of the one before. More is rougher.",
              .range = {0, 1}, .initial = {0.5}},
    [LACUNARITY] = {"lacunarity", OPTION_NUMBER, "How many times finer each octave is than the one before.",
                    .range = {1, 8}, .initial = {2}},
    [AMPLITUDE] = {"amplitude", OPTION_NUMBER,
                   "The most that a sample can rise or sink. Most move by less than half of this.", "height",
                   .share = 0.1},
    [TILEABLE] = {"tileable", OPTION_BOOLEAN,
                  "Makes opposite edges match. Each octave is stretched to fit the map a whole number of times."},
    {0},
};

static Map *add_noise(const Call *call) {
  const Value *values = call->options;
  Noise noise = {
      .seed = call->seed,
      .kind = (NoiseKind)values[KIND].choice,
      .fractal = (NoiseFractal)values[FRACTAL].choice,
      .wavelength = values[WAVELENGTH].number,
      .gain = values[GAIN].number,
      .lacunarity = values[LACUNARITY].number,
      .amplitude = values[AMPLITUDE].number,
      .octaves = (int)values[OCTAVES].integer,
      .tileable = values[TILEABLE].boolean,
  };
  return noise_add(call->run, &noise, call->input);
}

static double reach(const Call *call) { return call->options[TILEABLE].boolean ? INFINITY : 0; }

const Operation noise_operation = {
    .name = "noise",
    .help = "Adds fractal noise: hills within hills.",
    .details = "The noise is a function of world position. With the same options, maps that adjoin meet exactly, and "
               "a coarse grid has the very heights of a fine one at the points that they share. Only `tileable` ties "
               "it to the map.",
    .options = options,
    .random = true,
    .run = add_noise,
    .reach = reach,
};
