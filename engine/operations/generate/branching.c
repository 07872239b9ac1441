/* Tucker McClure's method: points beget points, and the roughness itself varies over the land. */
#include "engine/operations/generate/branching.h"

#include "engine/algorithms/geometry/triangle_raster.h"
#include "engine/base/random.h"

enum { ITERATIONS, HEIGHT, ROUGHNESS, VARIATION };
static const Option options[] = {
    [ITERATIONS] = {"iterations", OPTION_INTEGER, "Rounds of branching. Each makes four times as many points.",
                    .range = {1, 10}, .initial = {7}},
    [HEIGHT] = {"height", OPTION_NUMBER, "The mean height of the first points.", "height",
                .absent = "a draw in 0..0.1"},
    [ROUGHNESS] = {"roughness",
                   OPTION_NUMBER,
                   "How far a child's height strays from the land around it.",
                   "height",
                   {0, OPTION_HUGE},
                   .absent = "a draw in 0..0.1"},
    [VARIATION] = {"variation",
                   OPTION_NUMBER,
                   "How much the roughness differs from place to place.",
                   "height",
                   {0, OPTION_HUGE},
                   .absent = "a draw in 0..0.1"},
    {0},
};

/* Four far corners of value 0 come before the points, so that every place has a triangle around it. */
enum { CORNERS = 4, CORNER_DISTANCE = 100, CHILDREN = 3, GRAIN = 4096 };

typedef struct Cloud {
  Point *points;
  double *heights, *roughness;
  int count; /* With the corners. */
  double variation;
  Delaunay delaunay;
} Cloud;

typedef struct RoundJob {
  const Cloud *cloud;
  uint64_t seed;
  double reach, damping; /* 0.75^k and 0.5^k in round k. */
  float *distances;      /* Of each child from its parent, in the order of birth. */
  const int *order;
} RoundJob;

static bool plant(const Call *call, Cloud *cloud) {
  Random random = {random_derive(call->seed, 0)};
  double values[VARIATION + 1];
  for (int i = HEIGHT; i <= VARIATION; i++) {
    double drawn = 0.1 * random_uniform(&random);
    values[i] = call->options[i].given ? call->options[i].number : drawn;
  }
  int founders = 1 + (int)(5 * random_uniform(&random));
  size_t total = CORNERS + ((size_t)founders << 2 * call->options[ITERATIONS].integer);
  *cloud = (Cloud){run_scratch(call->run, total, sizeof(Point)), run_scratch(call->run, total, sizeof(double)),
                   run_scratch(call->run, total, sizeof(double)), CORNERS + founders, values[VARIATION]};
  if (!cloud->points || !cloud->heights || !cloud->roughness) return false;
  for (int i = 0; i < CORNERS; i++) {
    cloud->points[i] = (Point){i % 2 ? CORNER_DISTANCE : -CORNER_DISTANCE, i / 2 ? CORNER_DISTANCE : -CORNER_DISTANCE};
    cloud->heights[i] = cloud->roughness[i] = 0;
  }
  for (int i = CORNERS; i < cloud->count; i++) {
    cloud->points[i].x = random_normal(&random);
    cloud->points[i].z = random_normal(&random);
    cloud->heights[i] = values[HEIGHT] + values[ROUGHNESS] * random_normal(&random);
    cloud->roughness[i] = values[ROUGHNESS] + values[VARIATION] * random_normal(&random);
  }
  cloud->delaunay = (Delaunay){cloud->points};
  return delaunay_reserve(call->run, &cloud->delaunay, (int)(total / 4) + CORNERS);
}

SCALAR_KERNEL(scatter_children, RoundJob) {
  Point *points = job->cloud->points;
  for (int child = span.begin; child < span.end; child++) {
    Random random = {random_derive(job->seed, 2 * (uint64_t)child)};
    float turns = (float)random_uniform(&random), distance = (float)(job->reach * (1 + random_uniform(&random)));
    Point parent = points[CORNERS + child / CHILDREN];
    points[job->cloud->count + child] =
        (Point){parent.x + distance * fmath_cos_turns(turns), parent.z + distance * fmath_sin_turns(turns)};
    job->distances[child] = distance;
  }
}

/* Gives a point the height and roughness of the triangle that it is in. */
static void inherit(const Cloud *cloud, int point, int triangle) {
  double height = 0, roughness = 0, area = 0;
  for (int i = 0; i < 3; i++) {
    const Point *points = cloud->points;
    int corner = delaunay_corner(&cloud->delaunay, triangle, i);
    double weight = predicate_turn(points[delaunay_corner(&cloud->delaunay, triangle, (i + 1) % 3)],
                                   points[delaunay_corner(&cloud->delaunay, triangle, (i + 2) % 3)], points[point]);
    height += weight * cloud->heights[corner];
    roughness += weight * cloud->roughness[corner];
    area += weight;
  }
  cloud->heights[point] = height / area;
  cloud->roughness[point] = roughness / area;
}

SCALAR_KERNEL(raise_children, RoundJob) {
  const Cloud *cloud = job->cloud;
  int triangle = cloud->delaunay.recent;
  for (int i = span.begin; i < span.end; i++) {
    int child = job->order[i], point = cloud->count + i;
    Random random = {random_derive(job->seed, 2 * (uint64_t)child + 1)};
    triangle = delaunay_locate(&cloud->delaunay, cloud->points[point], triangle);
    inherit(cloud, point, triangle);
    cloud->roughness[point] += job->damping * cloud->variation * random_normal(&random);
    cloud->heights[point] +=
        job->damping / job->reach * job->distances[child] * cloud->roughness[point] * random_normal(&random);
  }
}

static bool grow(Run *run, Cloud *cloud, RoundJob job) {
  uint64_t mark = run_scratch_mark(run);
  int children = CHILDREN * (cloud->count - CORNERS);
  job.distances = run_scratch(run, (size_t)children, sizeof(float));
  if (!job.distances || !parallel_for(run, children, GRAIN, &scatter_children, &job)) return false;
  job.order = delaunay_sort(run, cloud->points + cloud->count, children);
  if (!job.order || !parallel_for(run, children, GRAIN, &raise_children, &job)) return false;
  cloud->count += children;
  run_scratch_rewind(run, mark);
  return true;
}

/* Hoare's selection. It leaves no greater value before `rank`, and no lesser one after it. */
static void select_rank(const Run *run, double *values, int count, int rank) {
  for (int low = 0, high = count - 1; low < high && !run_stopped(run);) {
    double pivot = values[rank];
    int left = low, right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      double swapped = values[left];
      values[left++] = values[right];
      values[right--] = swapped;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
}

static double *axis_of(Point *point, bool south) { return south ? &point->z : &point->x; }

/* Subtracts the median and divides by the sample standard deviation. The count is even. */
static bool normalize(Run *run, Point *points, int count, bool south) {
  double *values = run_scratch(run, (size_t)count, sizeof *values), sum = 0, squares = 0, below = -INFINITY;
  if (!values) return false;
  for (int i = 0; i < count; i++) sum += values[i] = *axis_of(&points[i], south);
  for (int i = 0; i < count; i++) squares += (values[i] - sum / count) * (values[i] - sum / count);
  select_rank(run, values, count, count / 2);
  for (int i = 0; i < count / 2; i++) below = values[i] > below ? values[i] : below;
  double median = (below + values[count / 2]) / 2, deviation = sqrt(squares / (count - 1));
  for (int i = 0; i < count; i++) *axis_of(&points[i], south) = (*axis_of(&points[i], south) - median) / deviation;
  run_free_scratch(run, values);
  return run_progress(run, 1);
}

static bool make_cloud(const Call *call, Cloud *cloud) {
  Run *run = call->run;
  RoundJob job = {cloud, .reach = 1, .damping = 1};
  if (!plant(call, cloud)) return false;
  for (int round = 1, inserted = 0; round <= call->options[ITERATIONS].integer; round++) {
    if (round > 1 && run->draft_side && cloud->count > run->draft_side * run->draft_side / 4) break;
    double share = ldexp(0.3, 2 * (round - (int)call->options[ITERATIONS].integer));
    run_stage(run, share / 4, share);
    if (!delaunay_add(run, &cloud->delaunay, inserted, cloud->count, NULL)) return false;
    inserted = cloud->count;
    job = (RoundJob){cloud, random_derive(call->seed, (uint64_t)round), 0.75 * job.reach, 0.5 * job.damping};
    if (!grow(run, cloud, job)) return false;
  }
  run_free_scratch(run, cloud->delaunay.edges);
  return normalize(run, cloud->points + CORNERS, cloud->count - CORNERS, false) &&
         normalize(run, cloud->points + CORNERS, cloud->count - CORNERS, true);
}

bool branching_points(const Call *call, Table *points) {
  Cloud cloud;
  if (!make_cloud(call, &cloud)) return false;
  double *numbers = run_scratch(call->run, 3 * (size_t)cloud.count, sizeof *numbers);
  if (!numbers) return false;
  *points = (Table){numbers, cloud.count - CORNERS, 3};
  for (int i = CORNERS; i < cloud.count; i++, numbers += 3)
    memcpy(numbers, (double[]){cloud.points[i].x, cloud.points[i].z, cloud.heights[i]}, 3 * sizeof *numbers);
  return true;
}

/* Normalizing stretched the two axes differently, so the last triangulation starts afresh. */
static Map *branching(const Call *call) {
  Run *run = call->run;
  Cloud cloud;
  if (!make_cloud(call, &cloud)) return NULL;
  run_stage(run, 0.3, 0.85);
  const int *order = delaunay_sort(run, cloud.points + CORNERS, cloud.count - CORNERS);
  Delaunay delaunay = {cloud.points};
  if (!order || !delaunay_reserve(run, &delaunay, cloud.count) || !delaunay_add(run, &delaunay, 0, CORNERS, NULL) ||
      !delaunay_add(run, &delaunay, CORNERS, cloud.count, NULL))
    return NULL;
  double *heights = cloud.roughness; /* Free by now, and 0 at the corners. */
  for (int i = CORNERS; i < cloud.count; i++) heights[i] = cloud.heights[CORNERS + order[i - CORNERS]];
  run_stage(run, 0.85, 1);
  Grid square = {call->input->grid.cols, call->input->grid.rows, .extent_x = 2, .extent_z = 2};
  return triangle_raster_draw(run, call->input, &square, &delaunay, cloud.count, heights);
}

const Operation branching_operation = {
    .name = "branching",
    .help = "Adds land grown from points that beget points, smooth in some places and rough in others.",
    .details = "Tucker McClure's method. It starts with one to five random points. In round k each point gets three "
               "children, between 0.75^k and twice that away. A child takes the height and roughness of the land "
               "where it falls, and strays from both by a normal draw that halves each round. The points are then "
               "centered on their median and divided by their standard deviation, and the square -1..1 is stretched "
               "onto the map. The heights are small, so follow it with `scale`. `scarp.branching_points` gives the "
               "points themselves.",
    .options = options,
    .random = true,
    .run = branching,
    .reach = reach_whole,
};
