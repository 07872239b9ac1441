#include "engine/step/inherit.h"

#include "engine/base/random.h"
#include "engine/map/wrap.h"

void inherit_parts(Map *result, const Map *input, bool measures) {
  if (!result->surface) result->surface = surface_retain(input->surface);
  if (measures) {
    carried_release(result->carried);
    result->carried = NULL;
  } else if (!result->carried) {
    result->carried = carried_retain(input->carried);
  }
}

void inherit_operands(Map *result, const Map *input, const Formula *formula) {
  if (!formula->joins || !formula->b.map) return;
  inherit_parts(result, input, false);
  inherit_parts(result, formula->b.map, false);
}

void inherit_check_water(Map *map) {
  const Water *water = carried_water(map->carried);
  WaterFit fit = water && !map_is_deferred(map) ? water_fit(water, &map->grid, map->heights) : WATER_FITS;
  if (fit != WATER_FITS) map->water_fit = fit;
}

/* Water that was just made fits by definition, but holds all the old water, so a fault of that stays. */
static void note_water(Map *result, const Map *input) {
  const Water *water = carried_water(result->carried);
  if (!water) return;
  result->water_fit = water != carried_water(input->carried) ? input->water_fit : WATER_FITS;
  inherit_check_water(result);
  result->spoiled_by = input->water_fit == WATER_FITS ? result->key : input->spoiled_by;
}

static bool edges_meet(const Map *map) {
  const Grid *grid = &map->grid;
  double range = (double)map->high - map->low;
  const Water *water = carried_water(map->carried);
  if (!wrap_values_meet(grid, map->heights, range)) return false;
  if (water && !wrap_values_meet(grid, water->levels, range)) return false;
  for (size_t channel = 0; map->surface && channel < sizeof(Color); channel++)
    if (!wrap_bytes_meet(grid, (const uint8_t *)map->surface->colors + channel, sizeof(Color))) return false;
  return true;
}

/* Judged by the result, so that it holds for every operation and mod, and a map that was parted can wrap again. */
static void note_wrap(Map *result, const Map *input) {
  result->should_wrap = input->should_wrap;
  result->grid.wraps = input->should_wrap && edges_meet(result);
  result->parted_by = input->grid.wraps ? result->key : input->parted_by;
}

/* What is made of a mask, such as its blur or a product, is one too as long as it stays within 0..1. */
void inherit_notes(Map *result, const Map *input, bool measures) {
  result->is_mask |= measures || (input->is_mask && result->low >= 0 && result->high <= 1);
  if (!result->grid.place.known) result->grid.place = input->grid.place;
  note_water(result, input);
  note_wrap(result, input);
}

typedef struct MaskJob {
  const float *before, *after, *mask;
  Map *result;
} MaskJob;

KERNEL(blend_rows, MaskJob) {
  const float *before = job->before, *after = job->after, *mask = job->mask;
  float *restrict result = job->result->heights;
  size_t end = grid_index(&job->result->grid, 0, span.end);
  for (size_t i = grid_index(&job->result->grid, 0, span.begin); i < end; i++) {
    float share = fmath_clamp(mask[i], 0, 1), blended = fmath_mix(before[i], after[i], share);
    float kept = share == 0 || before[i] == after[i] ? before[i] : blended; /* To the bit, despite rounding. */
    result[i] = share == 1 ? after[i] : kept;
  }
}

/* For data that was not there before. */
KERNEL(fade_rows, MaskJob) {
  size_t end = grid_index(&job->result->grid, 0, span.end);
  for (size_t i = grid_index(&job->result->grid, 0, span.begin); i < end; i++)
    job->result->heights[i] = job->after[i] * fmath_clamp(job->mask[i], 0, 1);
}

/* For water, of which there is no half. */
KERNEL(choose_rows, MaskJob) {
  size_t end = grid_index(&job->result->grid, 0, span.end);
  for (size_t i = grid_index(&job->result->grid, 0, span.begin); i < end; i++) {
    float before = job->before ? job->before[i] : WATER_DRY;
    job->result->heights[i] = job->mask[i] >= 0.5f ? job->after[i] : before;
  }
}

static Map *combine(Run *run, const Grid *grid, const Kernel *kernel, MaskJob job) {
  job.result = map_create(run, grid);
  return map_fill(run, job.result, kernel, &job);
}

static bool mask_data(Run *run, Carried *carried, const Map *before, const Map *mask) {
  for (const Data *data = carried->data; data < carried->data + carried->data_count; data++) {
    const float *old = carried_find_data(before->carried, data->name);
    if (old == data->values) continue;
    Map *blended =
        combine(run, &before->grid, old ? &blend_rows : &fade_rows, (MaskJob){old, data->values, mask->heights});
    bool set = blended && carried_set_data(run, carried, data->name, blended->heights);
    map_release(blended);
    if (!set) return false;
  }
  return true;
}

static bool mask_water(Run *run, Carried *carried, const Map *before, const Map *mask, const Map *result) {
  const Water *old = carried_water(before->carried);
  if (!carried->water || carried->water == old) return true;
  MaskJob job = {old ? old->levels : NULL, carried->water->levels, mask->heights};
  Map *levels = combine(run, &result->grid, &choose_rows, job);
  bool set = levels && carried_set_water(run, carried, &result->grid, result->heights, levels->heights);
  map_release(levels);
  return set;
}

/* The mask is the chance that an object is that of `after`, drawn by its place. */
static bool is_under_mask(const void *context, Object *object) {
  const Map *mask = context;
  uint64_t place[2];
  memcpy(place, (const double[]){object->x, object->z}, sizeof place);
  float draw = random_unit((uint32_t)random_derive(place[0], place[1]));
  return draw < grid_value_at(&mask->grid, mask->heights, object->x, object->z);
}

static bool is_beside_mask(const void *mask, Object *object) { return !is_under_mask(mask, object); }

static bool carries_set(const Carried *carried, const ObjectSet *set) {
  for (int i = 0; i < carried_set_count(carried); i++)
    if (carried->sets[i] == set) return true;
  return false;
}

static bool mask_objects(Run *run, Carried *carried, const Carried *before, const Carried *after, const Map *mask) {
  carried_drop_objects(carried);
  for (int i = 0; i < carried_set_count(before); i++) {
    const ObjectSet *set = before->sets[i];
    bool added = carries_set(after, set) ? carried_add_objects(run, carried, set)
                                         : carried_add_filtered(run, carried, set, is_beside_mask, mask);
    if (!added) return false;
  }
  for (int i = 0; i < after->set_count; i++) {
    if (carries_set(before, after->sets[i])) continue;
    if (!carried_add_filtered(run, carried, after->sets[i], is_under_mask, mask)) return false;
  }
  return true;
}

Map *inherit_through_mask(Run *run, const Map *before, const Map *after, const Map *mask) {
  Map *result = combine(run, &after->grid, &blend_rows, (MaskJob){before->heights, after->heights, mask->heights});
  if (!result) return NULL;
  if (after->surface && after->surface != before->surface) {
    result->surface = surface_blend(run, &after->grid, before->surface, after->surface, mask->heights);
    if (!result->surface) return map_discard(result);
  }
  if (!after->carried || after->carried == before->carried) return result;
  Carried *carried = map_carry_on(run, result, after);
  bool masked = carried && mask_data(run, carried, before, mask) && mask_water(run, carried, before, mask, result) &&
                mask_objects(run, carried, before->carried, after->carried, mask);
  return masked ? result : map_discard(result);
}
