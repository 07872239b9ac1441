/* A fan starts where a cliff gives way to ground that can hold its debris, and is largest below a chute. */
#include "engine/operations/geology/fine/sites.h"
#include "engine/operations/geology/fine/stages.h"

enum { FAN_REACH = 16, LOOK = 3 }; /* LOOK is how far above and below the apex the slope is read. */

#define LONGEST_FAN 220.f /* Meters. */
#define FAN_RISE 0.045f   /* Its thickness over its length. */

typedef struct Fan {
  Incline downhill;
  float length, share;
} Fan;

KERNEL_INLINE float steepness_at(const Sheet *sheet, Site site, Incline direction, float distance) {
  int col = site.col + (int)fmath_round(direction.x * distance),
      row = site.row + (int)fmath_round(direction.z * distance);
  return slope_size(broad_slope_at(sheet->heights + sheet_index(sheet, col, row), sheet->cols));
}

KERNEL_INLINE Fan find_fan(const Sheet *sheet, Site site) {
  ptrdiff_t at = sheet_index(sheet, site.col, site.row);
  Incline slope = broad_slope_at(sheet->heights + at, sheet->cols);
  float steep = slope_size(slope);
  if (steep < 0.4f) return (Fan){.share = 0};
  Fan fan = {{-slope.x / steep, -slope.z / steep}};
  float above = fmath_max(steepness_at(sheet, site, fan.downhill, -LOOK), steep);
  float below = steepness_at(sheet, site, fan.downhill, LOOK);
  fan.share =
      unmix(above * (1 + 0.06f * sheet->hard[at]), 1.05f, 1.3f) * unmix(below, 0.95f, 0.8f) * unmix(below, 0.25f, 0.4f);
  float size = 0.4f + 0.3f * chance_part(site.bits, 1) + 0.3f * unmix(sheet->wet[at], 0, 3);
  fan.length = size * fmath_clamp(LONGEST_FAN / (float)sheet->spacing, 4, FAN_REACH);
  return fan;
}

/* Where fans overlap the higher wins, which leaves a crease between them. Their thickness goes to `work`. */
KERNEL_INLINE void stamp_fan(const Sheet *sheet, Span span, Site site, Fan fan) {
  int reach = (int)fan.length;
  for (int row = int_max(site.row - reach, span.begin); row < int_min(site.row + reach + 1, span.end); row++) {
    ptrdiff_t middle = sheet_index(sheet, site.col, row);
    float z = (float)(row - site.row);
    KERNEL_INDEPENDENT
    for (int col = -reach; col <= reach; col++) {
      ptrdiff_t i = middle + col;
      float x = (float)col, distance = sqrtf(x * x + z * z + 0.01f), out = fmath_min(distance / fan.length, 1);
      float ahead = (x * fan.downhill.x + z * fan.downhill.z) / distance;
      float steep = slope_size(slope_at(sheet->heights + i, sheet->cols));
      float share = fan.share * unmix(steep, 1.1f, 0.85f) * unmix(steep, 0.15f, 0.35f);
      float swell = 6.75f * out * (1 - out) * (1 - out); /* 1 at a third of the way down. */
      sheet->work[i] = fmath_max(sheet->work[i], share * FAN_RISE * fan.length * swell * unmix(ahead, 0.8f, 1));
      sheet->scree[i] = fmath_max(sheet->scree[i], share * unmix(ahead, 0.72f, 0.9f) * unmix(out, 1, 0.7f));
    }
  }
}

KERNEL(spread_fans, Sheet) {
  const Sheet sheet = *job;
  sheet_clear_work(&sheet, span);
  uint32_t seed = chance_seed(sheet.seed, DRAW_FAN);
  Box cells = sites_near(&sheet, span, FAN_REACH);
  for (int north = cells.north; north < cells.south; north += SITE_CELL)
    for (int west = cells.west; west < cells.east; west += SITE_CELL) {
      Site site = site_in_cell(&sheet, seed, west, north);
      Fan fan = find_fan(&sheet, site);
      if (fan.share > 0) stamp_fan(&sheet, span, site, fan);
    }
  SHEET_EACH(&sheet, span, i) sheet.spare[i] = sheet.heights[i] + sheet.work[i];
}

bool fans_spread(Run *run, Sheet *sheet) { return sheet_reshape(run, sheet, &spread_fans, sheet); }
