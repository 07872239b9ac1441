/* Putting the eroded land back on its lines. */
#include "engine/operations/erode/model/guides.h"
#include "engine/operations/erode/model/model_spot.h"

#include <stdlib.h>

enum { LIFT_ROUNDS = 2, SEARCH_STEPS = 24, SUMMIT_STATIONS = 8, RING_POINTS = 32 };

/* In widths. */
#define SEARCH 0.14 /* How far to each side a crest is looked for. */
#define CREST 0.02  /* A crest this near the line counts as on it. */
#define TOP_SEARCH 0.05
#define SLIDE_SMOOTHING 0.11
#define LIFT_SMOOTHING 0.09
#define PIN_RADIUS 0.3

#define NEARER_CREST 0.1 /* As a slope: what a crest gives up in height to count for one that is further away. */
#define SUMMIT_SLOPE 0.1 /* A point is a summit unless the drawn crest rises from it faster than this. */
#define GOLDEN_TURN 0.381966f
#define OUTLET_SLOPE 0.002f

static double height_beside(const Model *model, const Station *station, double away) {
  return grid_value_at(&model->grid, model->heights, station->x + away * station->across_x,
                       station->z + away * station->across_z);
}

/* How far to the right the highest ground within `reach` lies. */
static double find_crest(const Model *model, const Station *station, double reach) {
  double best = -INFINITY, found = 0;
  for (int step = -SEARCH_STEPS; step <= SEARCH_STEPS; step++) {
    double away = reach * step / SEARCH_STEPS, worth = height_beside(model, station, away) - NEARER_CREST * fabs(away);
    if (worth > best) found = away;
    best = fmax(best, worth);
  }
  return found;
}

static bool is_on_level(const Model *model, const Station *station) {
  return grid_contains(&model->grid, station->x, station->z);
}

/* Replaces the first value of each station with its mean over about `sigma` widths of the line, as measured on the
 * level. Drawn points count for more, so that they come out nearly as they were. */
static void smooth_along(const Model *model, const Stations *line, double sigma, double drawn_weight) {
  for (int i = 0; i < line->count; i++) {
    double reach = 2.5 * sigma * line->items[i].width, sum = 0, weights = 0;
    for (int way = -1; way <= 1; way += 2) {
      double along = 0;
      for (int j = way < 0 ? i : i + 1; j >= 0 && j < line->count && along < reach; j += way) {
        const Station *other = &line->items[j];
        double near = 1 - along * along / (reach * reach);
        double weight = is_on_level(model, other) ? near * near * (other->drawn ? drawn_weight : 1) : 0;
        sum += weight * other->values[0];
        weights += weight;
        along += other->length;
      }
    }
    line->items[i].values[1] = weights > 0 ? (float)(sum / weights) : 0;
  }
  for (int i = 0; i < line->count; i++) line->items[i].values[0] = line->items[i].values[1];
}

typedef struct SlideJob {
  Model model;
  const float *east, *south; /* Where each cell's ground comes from, in the model's lengths. */
  const float *from;
  float *to;
  bool is_ground;
} SlideJob;

KERNEL_INLINE void slide_cells(const SlideJob *job, int col, int row) {
  const Grid *grid = &job->model.grid;
  const GuideSet *ridges = &job->model.setup->guides->ridges;
  float per_x = (float)(1 / grid_spacing_x(grid)), per_z = (float)(1 / grid_spacing_z(grid));
  float shares[SPOTS], moved[SPOTS] = {0};
  size_t first = grid_index(grid, col, row);
  Spots spots;
  int count = spots.count = int_min(SPOTS, grid->cols - col), any = 0;
  for (int i = 0; i < count; i++) {
    size_t cell = first + (size_t)i;
    shares[i] = ridges->shares[cell] * fmath_smoothstep(1.1f - 2.4f * ridges->away[cell]);
    spots.cols[i] = (float)(col + i) + shares[i] * per_x * job->east[cell];
    spots.rows[i] = (float)row + shares[i] * per_z * job->south[cell];
    any |= shares[i] > 0;
  }
  float *to = memcpy(job->to + first, job->from + first, (size_t)count * sizeof *to);
  if (!any) return;
  spots_weigh(&spots, grid);
  spots_read(&spots, job->from, moved);
  for (int i = 0; i < count; i++)
    if (shares[i] > 0)
      to[i] = job->is_ground ? model_keep_coast(job->model.drainage.sea, to[i], moved[i]) : fmath_max(moved[i], 0);
}

KERNEL(slide_rows, SlideJob) {
  for (int row = span.begin; row < span.end; row++)
    for (int col = 0; col < job->model.grid.cols; col += SPOTS) slide_cells(job, col, row);
}

static bool slide_array(Model *model, SlideJob job, float **array) {
  if (!*array) return true;
  job.from = *array;
  job.to = model_array(model);
  job.is_ground = array == &model->heights;
  if (!job.to || !model_for_rows(model, &slide_rows, &job)) return false;
  model_free(model, *array);
  *array = job.to;
  return true;
}

static bool is_summit(const ErodeSetup *setup, const Stations *line, int index) {
  for (int i = int_max(index - SUMMIT_STATIONS, 0); i <= int_min(index + SUMMIT_STATIONS, line->count - 1); i++)
    if (line->items[i].height >
        line->items[index].height + SUMMIT_SLOPE * abs(i - index) * line->items[i].length / setup->height_scale)
      return false;
  return true;
}

/* From a drawn point to the ground that should come to lie on it: the nearest top for a summit, and else the crest. */
static void find_top(const Model *model, const Stations *line, int index, double offset[2]) {
  const Station *station = &line->items[index];
  double best = -INFINITY, reach = TOP_SEARCH * station->width;
  int steps = is_summit(model->setup, line, index) ? SEARCH_STEPS / 2 : 0;
  for (int step = -steps; step <= steps; step++) {
    Station moved = *station;
    double ahead = 2 * reach * step / SEARCH_STEPS;
    moved.x += ahead * station->across_z;
    moved.z -= ahead * station->across_x;
    double away = find_crest(model, &moved, 2 * reach);
    double worth = height_beside(model, &moved, away) - NEARER_CREST * sqrt(ahead * ahead + away * away);
    if (worth <= best) continue;
    best = worth;
    offset[0] = moved.x + away * station->across_x - station->x;
    offset[1] = moved.z + away * station->across_z - station->z;
  }
}

/* Makes one coordinate of the slide exact at the drawn points. */
static bool pin_slide(const Model *model, int axis, float *offsets) {
  const Guides *guides = model->setup->guides;
  int count = 0;
  for (const Stations *line = guides->ridges.lines; line < guides->ridges.lines + guides->ridges.line_count; line++)
    for (int i = 0; i < line->count; i++) {
      double offset[2] = {0, 0};
      if (!line->items[i].drawn) continue;
      find_top(model, line, i, offset);
      guides->pins[count++] =
          (Pin){line->items[i].x, line->items[i].z, offset[axis], PIN_RADIUS * line->items[i].width};
    }
  return pins_apply(model->run, guides->pins, count, &model->grid, -INFINITY, offsets);
}

bool guides_slide(Model *model) {
  const GuideSet *ridges = &model->setup->guides->ridges;
  if (ridges->line_count == 0) return true;
  Station *first = ridges->all.items, *end = first + ridges->all.count;
  for (Station *each = first; each < end; each++)
    each->values[0] = (float)find_crest(model, each, SEARCH * each->width);
  for (int i = 0; i < ridges->line_count; i++) smooth_along(model, &ridges->lines[i], SLIDE_SMOOTHING, 8);
  for (Station *each = first; each < end; each++) {
    each->values[1] = each->values[0] * (float)each->across_z;
    each->values[0] *= (float)each->across_x;
  }
  float *east = NULL, *south = NULL;
  if (!guides_spread(model, ridges, &east, &south)) return false;
  if (!pin_slide(model, 0, east) || !pin_slide(model, 1, south)) return false;
  float **arrays[] = {&model->heights, &model->cover, &model->wear, &model->deposits};
  for (int i = 0; i < COUNT_OF(arrays); i++)
    if (!slide_array(model, (SlideJob){*model, east, south}, arrays[i])) return false;
  model_free(model, east);
  model_free(model, south);
  return true;
}

typedef struct LiftJob {
  Model model;
  const GuideSet *set;
  const float *errors;
} LiftJob;

/* The swell is as broad as the ridge and level on top. It steepens the foothills, which are gentle, and makes no fin.
 */
KERNEL(lift_rows, LiftJob) {
  const LiftJob own = *job;
  const float *aways = own.set->away, *shares = own.set->shares;
  FOR_CELLS(cell, &own.model.grid, span) {
    float height = own.model.heights[cell], away = aways[cell];
    float share = fmath_smoothstep(1 - 1.8f * away);
    own.model.heights[cell] =
        model_keep_coast(own.model.drainage.sea, height, height + own.errors[cell] * share * shares[cell]);
  }
}

static double drawn_height(const ErodeSetup *setup, double x, double z) {
  const Grid *grid = &setup->own.input->grid;
  return grid_value_at(grid, setup->own.input->heights, grid->center_x + x * grid->extent_x / setup->extent_x,
                       grid->center_z + z * grid->extent_z / setup->extent_z);
}

/* How far the ground around a station stands above both the station and what was drawn there. */
static double overtopping(const Model *model, const Station *station) {
  double most = -INFINITY;
  for (int i = 0; i < RING_POINTS; i++) {
    double away = SEARCH * station->width * (i + 1) / RING_POINTS;
    float turns = (float)i * GOLDEN_TURN;
    double x = station->x + away * fmath_cos_turns(turns), z = station->z + away * fmath_sin_turns(turns);
    double allowed = guides_model_height(model->setup, fmax(station->height, drawn_height(model->setup, x, z)));
    most = fmax(most, grid_value_at(&model->grid, model->heights, x, z) - allowed);
  }
  return most;
}

/* A crest that has strayed from its line must not be lifted above it. */
static float lack_at(const Model *model, const Station *station, bool is_ridge) {
  double height = height_beside(model, station, is_ridge ? find_crest(model, station, CREST * station->width) : 0);
  if (height <= model->drainage.sea) return 0;
  double lack = guides_model_height(model->setup, station->height) - height;
  return (float)(is_ridge ? fmin(lack, -overtopping(model, station)) : lack);
}

static bool lift_set(Model *model, const GuideSet *set) {
  if (set->line_count == 0) return true;
  bool is_ridge = set == &model->setup->guides->ridges;
  for (int i = 0; i < set->all.count; i++) set->all.items[i].values[0] = lack_at(model, &set->all.items[i], is_ridge);
  for (int i = 0; i < set->line_count; i++) smooth_along(model, &set->lines[i], LIFT_SMOOTHING, 4);
  float *errors = NULL;
  if (!guides_spread(model, set, &errors, NULL)) return false;
  if (!model_for_rows(model, &lift_rows, &(LiftJob){*model, set, errors})) return false;
  model_free(model, errors);
  return true;
}

static bool pin_summits(Model *model) {
  const Guides *guides = model->setup->guides;
  int count = 0;
  for (int i = 0; i < guides->ridges.all.count; i++) {
    const Station *station = &guides->ridges.all.items[i];
    if (!station->drawn) continue;
    float height = guides_model_height(model->setup, station->height);
    guides->pins[count++] = (Pin){station->x, station->z, height, PIN_RADIUS * station->width};
  }
  return pins_apply(model->run, guides->pins, count, &model->grid, model->drainage.sea, model->heights);
}

bool guides_lift(Model *model) {
  const Guides *guides = model->setup->guides;
  for (int round = 0; round < LIFT_ROUNDS; round++)
    if (!lift_set(model, &guides->valleys) || !lift_set(model, &guides->ridges)) return false;
  return pin_summits(model) && guides_hold_floors(model);
}

void guides_open_mouths(Model *model) {
  const GuideSet *valleys = &model->setup->guides->valleys;
  const Drainage *drainage = &model->drainage;
  for (const Stations *line = valleys->lines; line < valleys->lines + valleys->line_count; line++) {
    const Station *mouth = &line->items[line->count - 1];
    if (!is_on_level(model, mouth)) continue;
    int cell =
        (int)grid_index(&model->grid, (int)grid_col(&model->grid, mouth->x), (int)grid_row(&model->grid, mouth->z));
    for (int next; (next = drainage_receiver(drainage, cell)) != cell; cell = next) {
      float most =
          fmath_max(model->heights[cell] - OUTLET_SLOPE * drainage->lengths[drainage->receivers[cell]], MODEL_SHORE);
      model->heights[next] = fmath_min(model->heights[next], most);
    }
  }
}
