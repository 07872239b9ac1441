/* A valley's floor keeps its height, so water that could not leave its mouth would cut a slot through whatever lay in
 * the way, or drown the valley. The valley is therefore led on: off the map, or through the lowest pass. */
#include "engine/operations/erode/model/guides.h"

enum { SMOOTHING_PASSES = 6 };
#define NEAR_EDGE 0.03 /* Of the model's size: a mouth this near the edge is meant to leave the map. */
#define OFF_MAP 0.1    /* The same: far enough to cross the first level's margin. */
#define OUTLET_SLOPE 0.004
#define OUTLET_WIDTH 0.7 /* Of the mouth's. */
#define JOINED 0.15      /* In widths from another valley. */

static double distance(const Station *a, const Station *b) {
  return sqrt((a->x - b->x) * (a->x - b->x) + (a->z - b->z) * (a->z - b->z));
}

static void extend(const ErodeSetup *setup, Stations *line, double x, double z) {
  Station *last = &line->items[line->count - 1], *next = last + 1;
  *next = (Station){x, z, .width = last->width};
  next->length = fmax(distance(last, next), 1);
  next->height = last->height - OUTLET_SLOPE * next->length / setup->height_scale;
  line->count++;
}

static bool leave_map(const ErodeSetup *setup, Stations *line) {
  const int steps = OUTLET_STATIONS / 8;
  Station mouth = line->items[line->count - 1];
  double gap_x = setup->extent_x / 2 - fabs(mouth.x), gap_z = setup->extent_z / 2 - fabs(mouth.z);
  if (setup->wraps || fmin(gap_x, gap_z) > NEAR_EDGE * MODEL_SIZE) return false;
  for (int i = 1; i <= steps; i++) {
    double out = OFF_MAP * MODEL_SIZE * i / steps;
    if (gap_x < gap_z) extend(setup, line, mouth.x + copysign(out, mouth.x), mouth.z);
    else extend(setup, line, mouth.x, mouth.z + copysign(out, mouth.z));
  }
  return true;
}

static bool joins_another(const GuideSet *valleys, const Stations *own, const Station *station) {
  for (const Stations *line = valleys->lines; line < valleys->lines + valleys->line_count; line++)
    for (int i = 0; line != own && i < line->count; i++)
      if (distance(&line->items[i], station) < JOINED * line->items[i].width &&
          line->items[i].height <= station->height)
        return true;
  return false;
}

/* Follows the water from the mouth, and keeps that way up to the last place where the ground is too high for it. */
static void follow_water(const Model *model, const GuideSet *valleys, Stations *line) {
  const Grid *grid = &model->grid;
  const Station *mouth = &line->items[line->count - 1];
  int first = line->count, needed = first,
      cell = (int)grid_index(grid, (int)grid_col(grid, mouth->x), (int)grid_row(grid, mouth->z));
  while (line->count < first + OUTLET_STATIONS && drainage_receiver(&model->drainage, cell) != cell) {
    if (joins_another(valleys, line, &line->items[line->count - 1])) break;
    if (model->drainage.receivers[cell] >= DRAINAGE_ACROSS_X) break; /* A line cannot cross the seam. */
    cell = drainage_receiver(&model->drainage, cell);
    extend(model->setup, line, grid_x(grid, cell % grid->cols), grid_z(grid, cell / grid->cols));
    Station *last = &line->items[line->count - 1];
    last->width = OUTLET_WIDTH * mouth->width;
    if (model->heights[cell] > fmath_max(guides_model_height(model->setup, last->height), 0)) needed = line->count;
  }
  line->count = needed;
  for (int pass = 0; pass < SMOOTHING_PASSES; pass++)
    for (Station *each = line->items + first; each < line->items + needed - 1; each++) {
      each->x = (each[-1].x + 2 * each->x + each[1].x) / 4;
      each->z = (each[-1].z + 2 * each->z + each[1].z) / 4;
    }
}

typedef struct BarJob {
  Model model;
  LineField field; /* Its first value is 0 at the mouth, and 1 up the valley. */
  float *barred;
} BarJob;

KERNEL(bar_rows, BarJob) {
  const BarJob own = *job;
  FOR_CELLS(cell, &own.model.grid, span) {
    float near = fmath_smoothstep(1.5f - 2.5f * own.field.distances[cell] / own.field.widths[cell]);
    own.barred[cell] = own.model.heights[cell] + own.model.setup->summit * near * own.field.values[0][cell];
  }
}

/* The lowest pass may lie up the valley, and water that left there would never reach the mouth. So that is barred. */
static bool route_from_mouth(Model *model, const Stations *line) {
  double upstream = 0;
  for (Station *each = line->items + line->count - 1; each >= line->items; each--) {
    each->values[0] = fmath_smoothstep((float)(4 * upstream / each->width));
    upstream += each->length;
  }
  BarJob job = {*model, .barred = model_array(model)};
  if (!job.barred || !line_field_create(model->run, line, 1, &model->grid, &job.field)) return false;
  if (!model_for_rows(model, &bar_rows, &job) || !model_route_over(model, job.barred)) return false;
  line_field_free(model->run, &job.field);
  model_free(model, job.barred);
  return true;
}

bool guides_add_outlets(Run *run, const ErodeSetup *setup, GuideSet *valleys) {
  if (valleys->line_count == 0) return true;
  uint64_t mark = run_scratch_mark(run);
  Model first = {run, setup, &setup->own, .grid = model_level_grid(setup, &setup->own.input->grid, 0)};
  first.heights = model_read_input(&first);
  if (!first.heights || !drainage_start_around(&first.drainage, run, &first.grid, model_sea(&first))) return false;
  for (Stations *line = valleys->lines; line < valleys->lines + valleys->line_count; line++) {
    if (leave_map(setup, line) || joins_another(valleys, line, &line->items[line->count - 1])) continue;
    if (!route_from_mouth(&first, line)) return false;
    follow_water(&first, valleys, line);
  }
  run_scratch_rewind(run, mark);
  return true;
}
