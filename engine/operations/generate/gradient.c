#include "engine/operations/shared/place_options.h"
#include "engine/step/curve_lookup.h"
#include "engine/step/operation.h"

enum { HEIGHT, AZIMUTH, KIND, SIZE, CENTER, CURVE };
enum { LINEAR, RADIAL };
static const Option options[] = {
    [HEIGHT] = {"height", OPTION_NUMBER, "How much the top gains. The foot gains nothing.", "height", .share = 0.1},
    [AZIMUTH] = {"azimuth", OPTION_NUMBER, "The direction in which a ramp rises, clockwise from north.", "degrees"},
    [KIND] = {"kind", OPTION_CHOICE, "A ramp, or a cone with its top at the center.",
              .choices = OPTION_CHOICES("linear", "radial")},
    [SIZE] = {"size",
              OPTION_NUMBER,
              "The length of a ramp, or the diameter of a cone. Beyond it the ground is level.",
              "length",
              {OPTION_TINY, OPTION_HUGE},
              .absent = "as far as the map reaches"},
    [CENTER] = {"center", OPTION_PAIR, "The middle {x, z} of the ramp or cone.", "length",
                .absent = "the map's center"},
    [CURVE] = {"curve", OPTION_CURVE, "The profile, from the foot (0) to the top (1).",
               .choices = OPTION_CHOICES("linear", "smooth", "square", "root", "sine")},
    {0},
};

typedef struct GradientJob {
  const Run *run;
  const Map *input;
  Map *result;
  Point center, direction;
  double size;
  bool radial;
  float height;
  const Curve *curve; /* NULL for a straight profile. */
} GradientJob;

/* The way from the foot (0) to the top (1) for each sample of a row. */
KERNEL_INLINE void find_shares(const GradientJob *job, int row, float *restrict shares) {
  const Grid *grid = &job->input->grid;
  int first = grid_counting_col(grid, 0);
  double west = (grid_x(grid, first) - job->center.x) / job->size, step = grid_spacing_x(grid) / job->size;
  double z = (grid_z(grid, row) - job->center.z) / job->size;
  Point toward = job->direction;
  if (job->radial)
    for (int col = 0; col < grid->cols; col++)
      shares[col] = 1 - 2 * sqrtf((float)((west + (col - first) * step) * (west + (col - first) * step) + z * z));
  else
    for (int col = 0; col < grid->cols; col++)
      shares[col] = (float)(0.5 + (west + (col - first) * step) * toward.x + z * toward.z);
}

KERNEL(gradient_rows, GradientJob) {
  int cols = job->input->grid.cols;
  float height = job->height;
  for (int row = span.begin; row < span.end; row++) {
    const float *input = map_row(job->input, row);
    float *result = map_writable_row(job->result, row);
    find_shares(job, row, result);
    for (int col = 0; col < cols; col++) result[col] = fmath_clamp(result[col], 0, 1);
    if (job->curve) curve_lookup(job->run, job->curve, result, cols);
    for (int col = 0; col < cols; col++) result[col] = input[col] + height * result[col];
  }
}

static Map *gradient(const Call *call) {
  const Value *values = call->options;
  const Grid *grid = &call->input->grid;
  GradientJob job = {
      .run = call->run,
      .input = call->input,
      .center = place_center(&values[CENTER], grid),
      .direction = place_direction(values[AZIMUTH].number),
      .size = values[SIZE].number,
      .radial = values[KIND].choice == RADIAL,
      .height = (float)values[HEIGHT].number,
  };
  Grid whole = grid_whole(grid);
  if (!values[SIZE].given)
    job.size = job.radial ? fmin(whole.extent_x, whole.extent_z)
                          : fabs(job.direction.x) * whole.extent_x + fabs(job.direction.z) * whole.extent_z;
  bool straight = !values[CURVE].table.numbers && values[CURVE].choice == 0;
  if (!straight && !(job.curve = curve_create(call->run, &options[CURVE], &values[CURVE], call->input))) return NULL;
  job.result = map_create(call->run, grid);
  return map_fill(call->run, job.result, &gradient_rows, &job);
}

const Operation gradient_operation = {
    .name = "gradient",
    .help = "Adds a ramp or a cone.",
    .options = options,
    .run = gradient,
    .reach = reach_sample,
};
