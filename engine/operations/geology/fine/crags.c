/* A crag is a block with plane faces that stands out of the slope, or a scar where one has fallen out. Blocks of many
 * sizes, on every level, add up to broken rock. */
#include "engine/operations/geology/fine/sites.h"
#include "engine/operations/geology/fine/stages.h"

enum { STAMP_COLS = 16, CRAG_REACH = STAMP_COLS / 2, OUTLINE_BLURS = 3 };

#define BARE_FROM 0.68f /* The slopes between which soil gives way to rock. */
#define BARE_TO 1.3f
#define RIB_SHARE 0.35f /* Of crags: these run down the slope. The others are ledges, and run along it. */
#define SCAR_SHARE 0.42f
#define SCREE_FRAY 0.6f

/* It also frays the edges of the scree, which enlarging would blur. */
KERNEL(find_rock, Sheet) {
  const Sheet sheet = *job;
  ptrdiff_t cols = sheet.cols;
  SHEET_EACH(&sheet, span, i) {
    const float *at = sheet.heights + i;
    float hollow = 0.25f * ((at[2] + at[-2]) + (at[2 * cols] + at[-2 * cols])) - at[0], hard = sheet.hard[i];
    float steep = slope_size(broad_slope_at(at, cols)) * (1 + 0.14f * hard) - 0.5f * fmath_clamp(hollow, -0.3f, 0.3f);
    float scree = unmix(sheet.scree[i], 0.03f, 0.9f);
    float fray = SCREE_FRAY * blurred_at(sheet.work + i, cols) - 0.3f * unmix(steep, 0.9f, 1.4f);
    sheet.scree[i] = scree + 3 * scree * (1 - scree) * fray;
    sheet.rock[i] =
        unmix(steep, BARE_FROM, BARE_TO) * unmix(sheet.scree[i], 0.8f, 0) * (0.2f + 0.8f * unmix(hard, -0.5f, 2.5f));
  }
}

/* Soil is lumpy in patches, and drawn out downhill. Level ground stays level. */
KERNEL_INLINE void add_grain(const Sheet *sheet, Span span) {
  SHEET_EACH(sheet, span, i) {
    Incline slope = slope_at(sheet->heights + i, sheet->cols);
    Bend bend = bend_at(sheet->work + i, sheet->cols);
    float steep = slope_size(slope), patch = fmath_clamp(1 + 0.2f * sheet->hard[i], 0.5f, 1.8f);
    float downhill = slope.x * slope.x * bend.xx + 2 * slope.x * slope.z * bend.xz + slope.z * slope.z * bend.zz;
    float lump = blurred_at(sheet->work + i, sheet->cols) + 0.06f * downhill / (steep * steep + 0.01f);
    float height = 0.08f * unmix(steep, 0, 0.02f) + fmath_min(steep, 0.8f);
    float roughness = fmath_mix(sheet->gains.grain * patch * patch, sheet->gains.stones, unmix(sheet->scree[i], 0, 1));
    sheet->spare[i] = sheet->heights[i] + lump * height * roughness;
  }
}

/* A face is 1 + x * dx + z * dz high at an offset from the site. The block is the least of its faces and its top. */
enum { FACES = 5 };

typedef struct Crag {
  Incline faces[FACES];
  Incline top;
  float height;
  int reach;
} Crag;

/* The face that meets the ground `distance` away in a direction, which is given as uphill and to the side. */
KERNEL_INLINE Incline face_toward(Incline uphill, float up, float side, float distance) {
  return (Incline){(uphill.z * side - uphill.x * up) / distance, (-uphill.x * side - uphill.z * up) / distance};
}

KERNEL_INLINE Crag shape_crag(Incline slope, Site site, uint32_t bits, float gain) {
  float steep = slope_size(slope), size = chance_part(site.bits, 2), skew = chance_part(bits, 0) - 0.5f;
  Incline turned = {slope.x - slope.z * skew * 1.3f, slope.z + slope.x * skew * 1.3f};
  float turned_size = slope_size(turned) + 1e-9f;
  Incline uphill = {turned.x / turned_size, turned.z / turned_size};
  float length = 2.6f + 3.2f * size * size, width = length * (0.45f + 0.2f * chance_part(bits, 1));
  bool is_rib = chance_part(site.bits, 3) < RIB_SHARE, is_scar = chance_part(bits, 2) < SCAR_SHARE;
  float along = is_rib ? width : length, across = is_rib ? length : width, lean = chance_part(bits, 3) - 0.5f;
  float front = is_scar ? 1 : -1; /* A block is steep below, and a scar above. */
  Crag crag = {.faces = {face_toward(uphill, front, 0.35f + 0.5f * lean, 0.6f * across),
                         face_toward(uphill, front, -0.35f + 0.5f * lean, 0.6f * across),
                         face_toward(uphill, -front, 0.3f * lean, across),
                         face_toward(uphill, -0.3f * front, 1, 0.8f * along),
                         face_toward(uphill, -0.3f * front, -1, 0.8f * along)},
               .top = face_toward(uphill, -front, lean, across),
               .reach = int_min((int)(1.2f * length) + 1, CRAG_REACH - 1)};
  crag.height = -front * gain * fmath_min(steep, 1.5f) * width * (0.4f + 0.6f * size);
  return crag;
}

KERNEL_INLINE void stamp_crag(const Sheet *sheet, Span span, Site site, const Crag *crag) {
  const float flank = 2.2f; /* How much steeper the faces are than those of a pyramid. */
  int north = int_max(site.row - crag->reach, span.begin), south = int_min(site.row + crag->reach + 1, span.end);
  for (int row = north; row < south; row++) {
    ptrdiff_t first = sheet_index(sheet, site.col - CRAG_REACH, row);
    float *restrict heights = sheet->spare + first, *restrict hard = sheet->hard + first, z = (float)(row - site.row);
    KERNEL_INDEPENDENT
#pragma GCC unroll 1 /* Keeps this the loop that becomes a vector. */
    for (int col = 0; col < STAMP_COLS; col++) {
      float x = (float)(col - CRAG_REACH), lowest = 0;
#pragma GCC unroll 5
      for (int face = 0; face < FACES; face++)
        lowest = fmath_min(lowest, crag->faces[face].x * x + crag->faces[face].z * z);
      float top = 0.7f * (1 + crag->top.x * x + crag->top.z * z);
      float share = fmath_max(fmath_min(flank * (1 + lowest), top), 0);
      heights[col] += crag->height * share;
      hard[col] += 0.3f * share;
    }
  }
}

KERNEL(roughen, Sheet) {
  const Sheet sheet = *job;
  add_grain(&sheet, span);
  span = (Span){int_max(span.begin, SHEET_RIM), int_min(span.end, sheet.rows - SHEET_RIM)};
  uint32_t site_seed = chance_seed(sheet.seed, DRAW_SITE), shape_seed = chance_seed(sheet.seed, DRAW_SHAPE);
  Box cells = sites_near(&sheet, span, CRAG_REACH);
  for (int north = cells.north; north < cells.south; north += SITE_CELL)
    for (int west = cells.west; west < cells.east; west += SITE_CELL) {
      Site site = site_in_cell(&sheet, site_seed, west, north);
      ptrdiff_t at = sheet_index(&sheet, site.col, site.row);
      float rock = sheet.rock[at];
      if (chance_part(site.bits, 1) >= 1.3f * rock) continue;
      uint32_t bits = sheet_chance(&sheet, shape_seed, west, north);
      float gain = sheet.gains.crags * (0.45f + 0.55f * rock);
      Crag crag = shape_crag(broad_slope_at(sheet.heights + at, sheet.cols), site, bits, gain);
      stamp_crag(&sheet, span, site, &crag);
    }
}

bool crags_break(Run *run, Sheet *sheet) {
  return sheet_noise(run, sheet, DRAW_GRAIN) && sheet_pass(run, sheet, &find_rock, sheet, sheet->rock) &&
         sheet_reshape(run, sheet, &roughen, sheet);
}

KERNEL(bare_walls, Sheet) {
  const Sheet sheet = *job;
  SHEET_EACH(&sheet, span, i) {
    float steep = slope_size(broad_slope_at(sheet.heights + i, sheet.cols));
    sheet.rock[i] = fmath_max(sheet.rock[i], unmix(steep, 0.9f, 1.5f) * unmix(sheet.scree[i], 0.8f, 0));
  }
}

bool crags_outline(Run *run, Sheet *sheet) {
  return sheet_pass(run, sheet, &bare_walls, sheet, sheet->rock) && sheet_blur(run, sheet, &sheet->rock, OUTLINE_BLURS);
}
