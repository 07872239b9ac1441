/* The streams that a land has by itself, as chains of samples. */
#pragma once

#include "engine/algorithms/drainage/drainage.h"
#include "engine/algorithms/water/site.h"

/* From a source, along the branch that drains the most at each fork, to an outlet or a greater stream. */
typedef struct Stream {
  int *cells; /* The last is in the greater stream, if there is one. */
  int count;
  float area; /* That it drains itself. */
} Stream;

typedef struct Streams {
  Drainage drainage;
  Stream *items; /* The greatest first, so each comes after the one that it joins. */
  int count;
  float *areas;  /* By sample. */
  float *lowest; /* For the samples of streams: the lowest ground or water there, or in any stream above. */
} Streams;

/* Water runs over the surface of the site's lakes and rivers. All memory is scratch. */
bool streams_find(Run *run, const Site *site, float least_area, Streams *streams);

/* The higher of ground and water at each sample, in scratch. */
float *streams_surface(Run *run, const Site *site);
