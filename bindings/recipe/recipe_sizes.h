/* The sizes that a recipe's maps and worlds get, under --size or in a draft. */
#pragma once

#include "bindings/recipe/recipe.h"

/* The longer side of a new one, for the side that the recipe asks for. 0 if this run is to be given up. */
int recipe_sizes_of_map(Recipe *recipe, int asked_side);
int recipe_sizes_of_world(Recipe *recipe, int asked_side);
