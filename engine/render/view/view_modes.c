#include "engine/render/view/view_modes.h"

enum { STOPS = 7 };

/* Evenly spaced sRGB stops. Slope and mask change steadily in lightness, so they read without color vision too. */
static const uint32_t SCALES[TINT_KINDS][STOPS] = {
    [TINT_CLAY] = {0x9c9891, 0x9c9891, 0x9c9891, 0x9c9891, 0x9c9891, 0x9c9891, 0x9c9891},
    [TINT_HEIGHT] = {0x2f6f5a, 0x6aa05f, 0xc9cf7e, 0xe0b468, 0xb9774a, 0xa58a80, 0xf6f4f0},
    [TINT_SLOPE] = {0xeef2e2, 0xc4e09a, 0xf0cf55, 0xea8a35, 0xcc3d3d, 0x82246b, 0x2d1650},
    [TINT_MASK] = {0x2b2f6b, 0x5b2f8f, 0x9c3090, 0xd6456c, 0xf47743, 0xfcb235, 0xf8ef5a},
};

/* A flat map still gets a scale with two ends. */
static Tint spanning(TintKind kind, double low, double high) {
  return (Tint){kind, low, high > low ? high : low + fmax(1, fabs(low))};
}

Tint tint_of(const SceneLayout *layout, ViewMode mode) {
  const Map *mask = layout->mask;
  if (mask && mask->low >= 0 && mask->high <= 1) return (Tint){TINT_MASK, 0, 1};
  if (mask) return spanning(TINT_MASK, mask->low, mask->high);
  if (mode == VIEW_SLOPE) return (Tint){TINT_SLOPE, 0, 60};
  if (mode != VIEW_HEIGHT) return (Tint){mode == VIEW_CLAY ? TINT_CLAY : TINT_NONE, 0, 1};
  Tint tint = spanning(TINT_HEIGHT, layout->lowest, layout->highest);
  tint.contour = round_step((tint.high - tint.low) / 12);
  return tint;
}

Color tint_color(TintKind kind, double share) {
  double at = double_clamp(share, 0, 1) * (STOPS - 1);
  int stop = int_min((int)at, STOPS - 2);
  uint8_t channels[3];
  for (int i = 0; i < 3; i++) {
    float from = (float)(SCALES[kind][stop] >> (16 - 8 * i) & 255),
          to = (float)(SCALES[kind][stop + 1] >> (16 - 8 * i) & 255);
    channels[i] = surface_byte(fmath_mix(from, to, (float)(at - stop)) / 255);
  }
  return (Color){channels[0], channels[1], channels[2], 255};
}

/* Maps are lit from the north-west by convention: from the south, their valleys would read as ridges. */
SceneSun view_mode_sun(const SceneLayout *layout, ViewMode mode) {
  SceneSun sun = layout->sun;
  if (mode == VIEW_MAP && !sun.aimed) sun.azimuth = 315, sun.elevation = 42;
  return sun;
}
