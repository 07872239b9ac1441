#include "engine/step/operation.h"

#include "engine/base/fmath.h"
#include "engine/base/random.h"
#include "engine/step/chain.h"
#include "engine/step/inherit.h"
#include "engine/step/reach.h"

static const Option mask_option = {"mask", OPTION_MAP, "Blends the input (at 0) with the result (at 1).",
                                   .absent = "the whole map", .is_share = true};
static const Option seed_option = {"seed", OPTION_INTEGER, .help = "Picks a variant; mixed with the run's seed."};

void operation_signature(const Operation *operation, Signature *signature) {
  int count = options_count(operation->options);
  for (int i = 0; i < count; i++) signature->options[i] = operation->options[i];
  signature->seed = operation->random ? count++ : -1;
  signature->mask = operation->regrids ? -1 : count++;
  if (signature->seed >= 0) signature->options[signature->seed] = seed_option;
  if (signature->mask >= 0)
    signature->options[signature->mask] = operation->own_mask ? *operation->own_mask : mask_option;
  signature->options[count] = (Option){0};
}

void step_start(Step *step, const Operation *operation, const Map *input) {
  step->operation = operation;
  step->input = input;
  step->own = NULL;
  operation_signature(operation, &step->signature);
  memset(step->values, 0, sizeof step->values);
}

Value *step_set(Step *step, const char *name) {
  Value *value = &step->values[options_find(step->signature.options, name)];
  value->given = true;
  return value;
}

bool step_resolve(Run *run, Step *step) {
  return options_resolve(run, step->signature.options, step->values, step->input);
}

Key step_key(const Run *run, const Step *step) {
  Key key = step->operation->version;
  key_add_text(&key, step->operation->name);
  key_add_key(&key, step->input->key);
  options_add_to_key(step->signature.options, step->values, &key);
  if (step->operation->random) key_add_integer(&key, (int64_t)run->seed);
  if (run->draft_side) key_add_integer(&key, run->draft_side);
  if (step->own) key_add_key(&key, step_key(run, step->own));
  return key;
}

bool step_pair(const Run *run, Step *step, const Step *own) {
  if (own->operation->run != step->operation->run) return false;
  if (!grid_same_ground(&own->input->grid, &step->input->grid)) return false;
  if (!key_equal(step_key(run, own), step_key(run, step))) step->own = own;
  return true;
}

uint64_t step_seed(const Run *run, const Step *step) {
  if (!step->operation->random) return 0;
  uint64_t seed = random_derive(run->seed, (uint64_t)step->values[step->signature.seed].integer);
  for (const char *letter = step->operation->name; *letter; letter++) seed = random_derive(seed, (uint8_t)*letter);
  return seed;
}

const Map *step_mask(const Step *step) {
  return step->signature.mask >= 0 ? step->values[step->signature.mask].map : NULL;
}

static const Map *finish(Run *run, const Step *step, Map *result, Key key) {
  if (!result || !map_seal(run, result)) return map_discard(result);
  if (!step->operation->regrids) inherit_parts(result, step->input, step->operation->measures);
  result->key = key;
  inherit_notes(result, step->input, step->operation->measures);
  return result;
}

static Call call_of(Run *run, const Step *step) {
  const Map *mask = step->operation->own_mask ? step_mask(step) : NULL;
  return (Call){run, step->operation, step->input, step->values, step_seed(run, step), .mask = mask};
}

/* As in `noise + survey`, where only the second map has a place on Earth. */
static void take_place_of_options(const Step *step, Map *result) {
  for (int i = 0; step->signature.options[i].name && !step->input->grid.place.known; i++) {
    const Map *map = step->values[i].map;
    if (map && !result->grid.place.known && grid_same_ground(&result->grid, &map->grid))
      result->grid.place = map->grid.place;
  }
}

const Map *step_finish(Run *run, const Step *step, Map *result, int spoiled) {
  if (!result) return NULL;
  take_place_of_options(step, result);
  result->spoiled = spoiled;
  return finish(run, step, result, step_key(run, step));
}

const Map *step_run(Run *run, const Step *step) {
  uint64_t mark = run_scratch_mark(run);
  run_stage(run, 0, 1);
  Call call = call_of(run, step), own = call_of(run, step->own ? step->own : step);
  if (step->own) call.own = &own;
  int spoiled;
  if (!reach_check_maps(run, step, &spoiled)) return NULL;
  if (grid_is_tile(&step->input->grid) && !reach_add(&call, &spoiled)) return NULL;
  if (step_mask(step) && !chain_settle(run, step->input)) return NULL;
  Map *result = step->operation->run(&call);
  run_scratch_rewind(run, mark);
  run_stage(run, 1, 1);
  if (result && step_mask(step) && !step->operation->own_mask) {
    Map *unmasked = result;
    result = inherit_through_mask(run, step->input, unmasked, step_mask(step));
    map_release(unmasked);
  }
  return step_finish(run, step, result, spoiled);
}

const Map *step_adopt(Run *run, const Step *step, const Map *result) {
  const Map *input = step->input, *mask = step_mask(step);
  if (!step->operation->regrids && !grid_same_size(&result->grid, &input->grid)) {
    run_fail(run, "got a %dx%d map and returned a %dx%d map (declare it with regrids = true)", input->grid.cols,
             input->grid.rows, result->grid.cols, result->grid.rows);
    return NULL;
  }
  int spoiled;
  if (!reach_check_maps(run, step, &spoiled)) return NULL;
  Key key = result->key;
  key_add_key(&key, input->key);
  key_add_integer(&key, step->operation->measures);
  if (mask) key_add_key(&key, mask->key);
  Map *adopted = mask ? inherit_through_mask(run, input, result, mask) : map_share(run, result);
  if (adopted && !mask) inherit_parts(adopted, result, step->operation->measures);
  if (adopted) adopted->is_mask = result->is_mask && !mask;
  if (adopted) adopted->spoiled = int_max(spoiled, result->spoiled);
  return finish(run, step, adopted, key);
}
