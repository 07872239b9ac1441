/* The three things that a file can hold, each added to a batch in the format of the path's extension. */
#pragma once

#include "engine/formats/format.h"

/* Heights, with their JSON if the format needs one. */
bool contents_add_heights(Batch *batch, const char *path, const Format *format, const Region *region);
