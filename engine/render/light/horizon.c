/* Parallel lines cross the map away from the azimuth. Along each, the samples passed so far keep their upper convex
 * hull on a stack, and a sample's horizon is its tangent to that hull (Timonen and Westerholm, 2010). That is exact
 * at any distance, and takes constant time per sample. */
#include "engine/render/light/horizon.h"

#include "engine/render/view/vec3.h"

enum { LINES_PER_SPAN = 32, FAR_SAMPLES = 96 };

/* A line takes one step along the major axis, and `drift` along the minor one. */
typedef struct SweepJob {
  const float *heights;
  float *sines;
  int steps, lanes; /* The samples along the major and the minor axis. */
  ptrdiff_t start, step_stride, lane_stride;
  float drift;
  float step_length;
  int first_line; /* The lane at which line 0 starts; it may be off the map. */
  float *work;    /* 4 * room for each worker. */
  size_t room;

  const Grid *grid;
  bool by_cols;
  Beyond beyond;
  float far_steps[FAR_SAMPLES]; /* How far before the map a line looks at that, the farthest first. */
} SweepJob;

/* The lane of a line at a step is line + whole + part. Every line shares the last two. */
static inline int whole_drift(const SweepJob *job, int step, float *part) {
  float drift = job->drift * (float)step + (float)job->steps;
  *part = drift - (float)(int)drift;
  return (int)drift - job->steps;
}

typedef struct Hull {
  float *steps, *heights;
  int top;
} Hull;

/* Returns the slope up to the horizon of the new sample. */
static inline float add_to_hull(const SweepJob *job, Hull *hull, float at, float height) {
  int top = hull->top;
  while (top > 0 && (hull->heights[top] - height) * (at - hull->steps[top - 1]) <=
                        (hull->heights[top - 1] - height) * (at - hull->steps[top]))
    top--;
  float slope = top >= 0 ? (hull->heights[top] - height) / ((at - hull->steps[top]) * job->step_length) : 0;
  hull->top = top + 1;
  hull->steps[hull->top] = at;
  hull->heights[hull->top] = height;
  return fmath_clamp(slope, 0, 1e6f);
}

static void add_far_land(const SweepJob *job, Hull *hull, int line, int first_step) {
  for (int i = 0; i < FAR_SAMPLES; i++) {
    float at = (float)first_step - job->far_steps[i];
    double major = job->step_stride > 0 ? at : (float)(job->steps - 1) - at, minor = (float)line + job->drift * at;
    double x = (job->by_cols ? major : minor) * grid_spacing_x(job->grid);
    double z = (job->by_cols ? minor : major) * grid_spacing_z(job->grid);
    add_to_hull(job, hull, at, job->beyond.height(job->beyond.context, x, z));
  }
}

static void trace_line(const SweepJob *job, int line, Hull hull, float *sines) {
  for (int step = 0; step < job->steps; step++) {
    float part;
    int lane = line + whole_drift(job, step, &part);
    sines[step] = 0;
    if (lane < -1 || lane >= job->lanes) continue;
    if (hull.top < 0 && job->beyond.reach > 0) add_far_land(job, &hull, line, step);
    const float *across = job->heights + job->start + step * job->step_stride;
    float at = (float)step, height = fmath_mix(across[int_max(lane, 0) * job->lane_stride],
                                               across[int_min(lane + 1, job->lanes - 1) * job->lane_stride], part);
    float slope = add_to_hull(job, &hull, at, height);
    sines[step] = slope / sqrtf(1 + slope * slope);
  }
}

/* Each sample lies between two neighboring lines, and belongs to the span of the second. */
SCALAR_KERNEL(sweep_lines, SweepJob) {
  size_t room = job->room;
  float *work = job->work + (size_t)span.worker * 4 * room;
  for (int i = span.begin - 1; i < span.end; i++) {
    float *sines = work + (size_t)(2 + (i & 1)) * room, *before = work + (size_t)(3 - (i & 1)) * room;
    trace_line(job, job->first_line + i, (Hull){work, work + room, -1}, sines);
    for (int step = 0; step < job->steps && i >= span.begin; step++) {
      float part;
      int lane = job->first_line + i + whole_drift(job, step, &part);
      if (lane >= 0 && lane < job->lanes)
        job->sines[job->start + step * job->step_stride + lane * job->lane_stride] =
            fmath_mix(sines[step], before[step], part);
    }
  }
}

bool horizon_sweep(Run *run, const Map *ground, Beyond beyond, double azimuth, float *sines) {
  const Grid *grid = &ground->grid;
  Vec3 toward = vec3_toward(azimuth, 0);
  double cols_rate = -toward.x / grid_spacing_x(grid), rows_rate = -toward.z / grid_spacing_z(grid);
  bool by_cols = fabs(cols_rate) > fabs(rows_rate);
  double major = by_cols ? cols_rate : rows_rate, minor = by_cols ? rows_rate : cols_rate;
  SweepJob job = {.heights = ground->heights,
                  .sines = sines,
                  .steps = by_cols ? grid->cols : grid->rows,
                  .lanes = by_cols ? grid->rows : grid->cols,
                  .step_stride = by_cols ? 1 : grid->cols,
                  .lane_stride = by_cols ? grid->cols : 1,
                  .drift = (float)(minor / fabs(major)),
                  .step_length = (float)(1 / fabs(major)),
                  .grid = grid,
                  .by_cols = by_cols,
                  .beyond = beyond};
  job.room = (size_t)job.steps + FAR_SAMPLES;
  for (int i = 0; i < FAR_SAMPLES; i++)
    job.far_steps[i] = (float)(2 * pow(fmax(beyond.reach * fabs(major) / 2, 2), 1 - (double)i / FAR_SAMPLES));
  if (major < 0) {
    job.start = (job.steps - 1) * job.step_stride;
    job.step_stride = -job.step_stride;
  }
  int spread = (int)(fabsf(job.drift) * (float)job.steps) + 2;
  job.first_line = job.drift > 0 ? -spread : 0;
  job.work = run_alloc(run, (size_t)run_threads(run) * 4 * job.room, sizeof(float));
  bool done = job.work && parallel_for(run, job.lanes + spread, LINES_PER_SPAN, &sweep_lines, &job);
  memory_release(job.work);
  return done;
}
