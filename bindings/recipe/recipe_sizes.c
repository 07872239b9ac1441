#include "bindings/recipe/recipe_sizes.h"

#include "bindings/recipe/own_run.h"
#include "engine/base/fmath.h"

/* Only a recipe with maps of several sizes, one of them --size, or one that may make a world, pays for the answer. */
static void check_size(Recipe *recipe, int asked_side) {
  SizeCheck *check = &recipe->size_check;
  check->has_fitting |= asked_side == recipe->size;
  check->has_other |= asked_side != recipe->size;
  bool is_in_doubt = (check->has_fitting || check->mentions_world) && check->has_other;
  if (check->done || !is_in_doubt) return;
  check->done = true;
  check->is_own = own_run_side(recipe, &check->has_world) == recipe->size || check->has_world;
  check->must_restart = check->is_own && recipe->script.resized;
}

int recipe_sizes_of_map(Recipe *recipe, int asked_side) {
  if (recipe->size && recipe->role == RECIPE_WANTED) check_size(recipe, asked_side);
  if (recipe->size_check.must_restart) return 0;
  int side = recipe->size && !recipe->size_check.is_own ? recipe->size : asked_side;
  if (recipe->role == RECIPE_DRAFT && !recipe->inputs->size) side = int_min(side, asked_side);
  if (side > recipe->task->largest_side) {
    recipe->task->largest_side = side;
    wakeup_ring(recipe->task->bell);
  }
  return side;
}

/* The run at the recipe's own size is only there for maps, so it ends here. */
int recipe_sizes_of_world(Recipe *recipe, int asked_side) {
  SizeCheck *check = &recipe->size_check;
  check->has_world = recipe->script.outcome->has_world = true;
  if (recipe->role != RECIPE_WANTED) return recipe->role == RECIPE_DRAFT ? asked_side : 0;
  check->done = check->is_own = true;
  check->must_restart |= recipe->script.resized;
  if (check->must_restart) return 0;
  return recipe->size ? recipe->size : asked_side;
}
