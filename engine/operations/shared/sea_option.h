/* The `sea_level` option, which all operations on water share. */
#pragma once

#include "engine/algorithms/drainage/drainage.h"
#include "engine/step/option.h"

#define SEA_LEVEL_OPTION                                                                                               \
  {                                                                                                                    \
    "sea_level", OPTION_NUMBER, "Ground at or below this is sea, where water ends.", "height",                         \
        .absent = "no sea: water leaves over the border"                                                               \
  }

static inline float sea_level_of(const Value *value) { return value->given ? (float)value->number : DRAINAGE_NO_SEA; }
