/* A copy of the inputs that keeps the texts of the panel's settings alive, for a task that may outlast its land. */
#pragma once

#include "bindings/recipe/recipe.h"

/* `kept` is zero or was kept before. NULL lets go of all. */
static inline void inputs_keep(Inputs *kept, const Inputs *inputs) {
  for (int i = 0; inputs && i < inputs->setting_count; i++)
    if (inputs->settings[i].from_panel) memory_retain(inputs->settings[i].value);
  for (int i = 0; i < kept->setting_count; i++)
    if (kept->settings[i].from_panel) memory_release(kept->settings[i].value);
  if (inputs) *kept = *inputs;
  else kept->setting_count = 0;
}
