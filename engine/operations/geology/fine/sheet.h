/* One level of `detail` or `strata`: a window on a square lattice that is fixed in the world, with planes of values on
 * it. Lengths and heights are in samples, so a difference of neighbors is a slope. */
#pragma once

#include "engine/map/wrap.h"
#include "engine/operations/geology/fine/chance.h"
#include "engine/operations/geology/fine/unmix.h"

enum {
  SHEET_RIM = 2,   /* The outer samples, which a pass does not compute. No stencil reaches farther. */
  SHEET_ALIGN = 4, /* The corner and the size are multiples of this, so that cells of samples are the world's. */
  SHEET_PAD = 24,  /* The least that a window reaches past its map. */
  SHEET_BAND = 32  /* The rows of a span, for passes that stamp shapes. */
};

/* How much of each kind of relief a level gets. */
typedef struct Gains {
  float hollows, crests; /* The share by which rounded bends become creases. */
  float edges;           /* The same on rock. */
  float crags;
  float grain, stones; /* The lumps of soil, and of scree. */
  float gullies;
  float full_slope; /* On gentler ground gullies are shallower. */
  float catchment;  /* The area, in cells of 2 x 2 samples, from which a gully starts. */
  float floors;     /* The depth of channels on gentle ground. */
} Gains;

/* The lattice along x or z. Over a map that wraps it is stretched a little, to repeat with the map. */
typedef struct Lattice {
  double step;
  int period; /* 0 if it does not repeat. */
} Lattice;

typedef struct Sheet {
  int level; /* 1 at half of `from`, 2 at a quarter, and so on. */
  Lattice x, z;
  double spacing;      /* The longer of their steps. */
  int64_t west, north; /* The world's column and row of the first sample. */
  int cols, rows;
  uint64_t seed;
  Gains gains;

  /* All in scratch. */
  float *heights;
  float *wet, *hard;   /* How prone the ground is to gullies and to crags: about -2 to 4. */
  float *rock, *scree; /* How much of each is at the surface: about 0 to 1. */
  float *spare, *work; /* For any stage to use. */
} Sheet;

/* What each draw of a level is for. */
typedef enum Draw { DRAW_WET, DRAW_HARD, DRAW_GRAIN, DRAW_SITE, DRAW_SHAPE, DRAW_FAN, DRAW_NODE, DRAW_STRAY } Draw;

/* What random_at takes for a column or a row of the world. */
KERNEL_INLINE uint32_t lattice_key(Lattice lattice, int64_t index) {
  return (uint32_t)(lattice.period ? wrap_index((int)(index % lattice.period), lattice.period) : index);
}

KERNEL_INLINE uint32_t sheet_chance(const Sheet *sheet, uint32_t seed, int col, int row) {
  return random_at(seed, lattice_key(sheet->x, sheet->west + col), lattice_key(sheet->z, sheet->north + row));
}

static inline size_t sheet_count(const Sheet *sheet) { return (size_t)sheet->cols * (size_t)sheet->rows; }
KERNEL_INLINE ptrdiff_t sheet_index(const Sheet *sheet, int col, int row) { return (ptrdiff_t)row * sheet->cols + col; }

/* Loops `i` over the samples of a span's rows that lie inside the rim. The body must not read what it writes. */
#define SHEET_EACH(sheet, span, i)                                                                                     \
  for (int row_ = int_max((span).begin, SHEET_RIM); row_ < int_min((span).end, (sheet)->rows - SHEET_RIM); row_++)     \
    for (ptrdiff_t first_ = sheet_index(sheet, SHEET_RIM, row_), end_ = first_ + (sheet)->cols - 2 * SHEET_RIM;        \
         first_ < end_; first_ = end_)                                                                                 \
  KERNEL_INDEPENDENT for (ptrdiff_t i = first_; i < end_; i++)

typedef struct Incline {
  float x, z;
} Incline;

typedef struct Bend {
  float xx, zz, xz;
} Bend;

KERNEL_INLINE Incline slope_at(const float *at, ptrdiff_t cols) {
  return (Incline){0.5f * (at[1] - at[-1]), 0.5f * (at[cols] - at[-cols])};
}

/* The same over five samples, which passes over the grain. */
KERNEL_INLINE Incline broad_slope_at(const float *at, ptrdiff_t cols) {
  float falling = at[cols + 1] - at[-cols - 1], rising = at[1 - cols] - at[cols - 1];
  return (Incline){0.125f * (at[2] - at[-2] + falling + rising),
                   0.125f * (at[2 * cols] - at[-2 * cols] + falling - rising)};
}

KERNEL_INLINE float slope_size(Incline slope) { return sqrtf(slope.x * slope.x + slope.z * slope.z); }

KERNEL_INLINE Bend bend_at(const float *at, ptrdiff_t cols) {
  return (Bend){(at[-1] - at[0]) + (at[1] - at[0]), (at[-cols] - at[0]) + (at[cols] - at[0]),
                0.25f * ((at[cols + 1] - at[cols - 1]) - (at[1 - cols] - at[-1 - cols]))};
}

/* The mean of 3 x 3 samples with weights of 1, 2, 1 each way. */
KERNEL_INLINE float blurred_at(const float *at, ptrdiff_t cols) {
  float sides = (at[-1] + at[1]) + (at[-cols] + at[cols]);
  float corners = (at[-cols - 1] + at[1 - cols]) + (at[cols - 1] + at[cols + 1]);
  return 0.25f * at[0] + 0.125f * sides + 0.0625f * corners;
}

/* For a kernel that stamps shapes on `work`. */
KERNEL_INLINE void sheet_clear_work(const Sheet *sheet, Span span) {
  memset(sheet->work + sheet_index(sheet, 0, span.begin), 0,
         (size_t)sheet_index(sheet, 0, span.end - span.begin) * sizeof(float));
}

/* A window that covers a grid and `pad` samples around it, at about that spacing. It has no planes yet. */
Sheet sheet_over(const Grid *grid, double spacing, int pad);

/* The same on the lattice of another, halved. */
Sheet sheet_halved(const Grid *grid, const Sheet *coarse, int pad);

/* Leaves of a window only what lies within `pad` samples of a grid. */
void sheet_narrow(Sheet *sheet, const Grid *grid, int pad);

float *sheet_plane(Run *run, const Sheet *sheet);

/* Fills a plane's rim from the nearest samples inside it. */
void sheet_fill_rim(const Sheet *sheet, float *plane);

/* On a lattice that repeats, copies the period in the middle of a plane over all the rest. It takes NULL. */
void sheet_repeat(const Sheet *sheet, float *plane);

/* Runs a kernel over all rows, and then fills the rim of the plane that it wrote. */
bool sheet_pass(Run *run, const Sheet *sheet, const Kernel *kernel, const void *job, float *written);

/* The same for a kernel that writes new heights to `spare`, which then trades places with `heights`. */
bool sheet_reshape(Run *run, Sheet *sheet, const Kernel *kernel, const void *job);

/* Blurs a plane by blurred_at. It trades places with `spare` each time. */
bool sheet_blur(Run *run, Sheet *sheet, float **plane, int times);

/* Fills `work` with white noise of variance 1. */
bool sheet_noise(Run *run, const Sheet *sheet, Draw draw);

/* Replaces a plane of the level before by one of this level, times `gain`. */
bool sheet_enlarge(Run *run, const Sheet *coarse, const Sheet *sheet, float gain, float **plane);
