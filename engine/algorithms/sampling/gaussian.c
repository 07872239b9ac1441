/* Deriche's recursive Gaussian. Each half of the bell is a sum of two damped waves, Re(c p^k) at k samples from the
 * middle, and a sum over such a wave takes one complex multiplication per sample however wide it is.
 *
 * The sums here are over the steps between samples, and not over the samples: level ground then stays level to the
 * bit, precision does not depend on altitude, and a sum that starts at 0 is an edge that repeats outward. */
#include "engine/algorithms/sampling/gaussian.h"

#include "engine/algorithms/sampling/finite_filter.h"
#include "engine/algorithms/sampling/line_filter.h"
#include "engine/base/fmath.h"
#include "engine/map/wrap.h"

#include <complex.h>

enum { WAVES = 2, REACH_SIGMAS = 6 };

/* exp(-t^2 / 2) is near the sum of (cosine cos(frequency t) + sine sin(frequency t)) exp(-decay t), for t >= 0. */
static const struct {
  double cosine, sine, decay, frequency;
} fit[WAVES] = {{1.680, 3.735, 1.783, 0.6318}, {-0.6803, -0.2598, 1.723, 1.997}};

typedef struct Wave {
  float pole_re, pole_im;     /* p */
  float weight_re, weight_im; /* c p / (1 - p), the weight of the nearest step, over the area of the bell. */
} Wave;

typedef struct Bell {
  Wave waves[WAVES];
} Bell;

/* e^z for |z| < 30, by a series and repeated squaring, since libm's last bits differ between machines. */
static double complex complex_exp(double complex z) {
  double complex small = z / 1024, power = 1;
  for (int n = 8; n > 0; n--) power = 1 + small * power / n;
  for (int i = 0; i < 10; i++) power *= power;
  return power;
}

/* `sigma` is in samples. Below the lower limit a neighbor has no weight, and past the upper one all have the same. */
static Bell bell_create(double sigma) {
  sigma = fmin(fmax(sigma, 0.1), 1e6);
  double complex poles[WAVES], tails[WAVES];
  double area = 0;
  for (int i = 0; i < WAVES; i++) {
    double complex pole = poles[i] = complex_exp((-fit[i].decay + fit[i].frequency * I) / sigma), rest = 1 - pole;
    tails[i] = (fit[i].cosine - fit[i].sine * I) * pole * conj(rest) / creal(rest * conj(rest));
    area += fit[i].cosine + 2 * creal(tails[i]);
  }
  Bell bell;
  for (int i = 0; i < WAVES; i++)
    bell.waves[i] = (Wave){(float)creal(poles[i]), (float)cimag(poles[i]), (float)(creal(tails[i]) / area),
                           (float)(cimag(tails[i]) / area)};
  return bell;
}

typedef struct Sums {
  Lanes re[WAVES], im[WAVES];
  Lanes last; /* The samples before, as they were. */
} Sums;

/* Takes in one more step, and returns how far all steps so far pull the sample. */
KERNEL_INLINE float pull(const Bell *bell, float *re, float *im, float step) {
  float total = 0;
  for (int i = 0; i < WAVES; i++) {
    Wave wave = bell->waves[i];
    float turned = re[i] * wave.pole_im + im[i] * wave.pole_re;
    re[i] = re[i] * wave.pole_re + (step - im[i] * wave.pole_im);
    im[i] = turned;
    float part = re[i] * wave.weight_re - im[i] * wave.weight_im;
    total = i == 0 ? part : total + part;
  }
  return total;
}

KERNEL_INLINE void flush(Sums *sums) {
  for (int i = 0; i < WAVES; i++) {
    line_filter_flush(sums->re[i]);
    line_filter_flush(sums->im[i]);
  }
}

/* Takes `count` samples from `first` on, in a `direction` of 1 or -1. A lane's sums stay in registers meanwhile. */
KERNEL_INLINE void pull_along(const Bell *bell, const Bundle *job, Sums *sums, int first, int count, int direction) {
  Lanes *samples = job->samples + first, *from_before = job->spare + first;
  KERNEL_INDEPENDENT for (int lane = 0; lane < LINE_FILTER_LANES; lane++) {
    float re[WAVES] = {sums->re[0][lane], sums->re[1][lane]}, im[WAVES] = {sums->im[0][lane], sums->im[1][lane]};
    float last = sums->last[lane];
    _Pragma("GCC unroll 4") for (int i = 0; i < count; i++) {
      float here = samples[i * direction][lane], pulled = pull(bell, re, im, last - here);
      if (direction > 0) from_before[i][lane] = pulled;
      else samples[-i][lane] = here + (from_before[-i][lane] + pulled);
      last = here;
    }
    sums->last[lane] = last;
    for (int i = 0; i < WAVES; i++) {
      sums->re[i][lane] = re[i];
      sums->im[i][lane] = im[i];
    }
  }
}

/* Samples go by fours, each of which ends at a multiple of four, where a flush may be due. */
KERNEL_INLINE void sweep(const Bell *bell, const Bundle *job, int length, int direction) {
  Sums sums = {0};
  int first = direction > 0 ? 0 : length - 1;
  memcpy(sums.last, job->samples[first], sizeof sums.last);
  for (int done = 0, count; done < length; done += count) {
    int i = first + direction * done;
    count = done + 4 <= length && (i + 3 * direction) % 4 == 0 ? 4 : 1;
    if (count == 4) pull_along(bell, job, &sums, i, 4, direction);
    else pull_along(bell, job, &sums, i, 1, direction);
    if ((i + (count - 1) * direction) % LINE_FILTER_FLUSH_STEP == 0) flush(&sums);
  }
}

KERNEL(blur_lines, Bundle) {
  const Bell bell = *(const Bell *)job->settings;
  sweep(&bell, job, span.end, 1);
  sweep(&bell, job, span.end, -1);
}

/* Around a grid that wraps, a bell as wide as this already leaves only the mean. */
static double widest_sigma(const Grid *grid, int period) {
  return grid->wraps ? (double)period * LINE_FILTER_MOST_TURNS / REACH_SIGMAS : INFINITY;
}

bool gaussian_blur(Run *run, const Grid *grid, double sigma, const float *from, float *to) {
  if (grid_is_tile(grid)) return finite_blur(run, grid, sigma, from, to);
  double cols = fmin(sigma / grid_spacing_x(grid), widest_sigma(grid, wrap_cols(grid)));
  double rows = fmin(sigma / grid_spacing_z(grid), widest_sigma(grid, wrap_rows(grid)));
  Bell along_rows = bell_create(cols), along_columns = bell_create(rows);
  LineFilter filter = {&blur_lines, &along_rows, &along_columns, REACH_SIGMAS * cols, REACH_SIGMAS * rows};
  return line_filter_run(run, &filter, grid, from, to);
}
