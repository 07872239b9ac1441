#include "engine/algorithms/water/streams.h"

#include "engine/algorithms/drainage/basins.h"

#include <stdlib.h>

enum { MOST_STREAMS = 20000, NO_DONOR = -1 };

typedef struct SurfaceJob {
  const Site *site;
  float *surface;
} SurfaceJob;

KERNEL(surface_rows, SurfaceJob) {
  const float *heights = job->site->heights, *levels = job->site->levels ? job->site->levels : heights;
  float *surface = job->surface;
  FOR_CELLS(cell, job->site->grid, span) surface[cell] = fmath_max(heights[cell], levels[cell]);
}

float *streams_surface(Run *run, const Site *site) {
  SurfaceJob job = {site, run_scratch(run, grid_count(site->grid), sizeof(float))};
  int grain = kernel_row_grain(site->grid->cols);
  return job.surface && parallel_for(run, site->grid->rows, grain, &surface_rows, &job) ? job.surface : NULL;
}

typedef struct Network {
  Streams *streams;
  float least_area;
  int *donors; /* By sample: the neighbor from which the greatest stream comes. */
  int cell_count;
} Network;

static void pass_on(const Drainage *drainage, const void *job, const int *cells, int count) {
  const Network *network = job;
  float *areas = network->streams->areas, *lowest = network->streams->lowest;
  for (int i = 0; i < count; i++) {
    int cell = cells[i], receiver = drainage_receiver(drainage, cell), *donor = &network->donors[receiver];
    if (areas[cell] < network->least_area) continue;
    lowest[receiver] = fmath_min(lowest[receiver], lowest[cell]);
    if (*donor == NO_DONOR || areas[cell] > areas[*donor]) *donor = cell;
  }
}

static bool is_mouth(const Network *network, int cell) {
  int receiver = drainage_receiver(&network->streams->drainage, cell);
  return receiver == cell ? network->donors[cell] != NO_DONOR : network->donors[receiver] != cell;
}

static Stream trace(const Network *network, int mouth, int *cells) {
  int receiver = drainage_receiver(&network->streams->drainage, mouth), count = 0;
  for (int cell = mouth; cell != NO_DONOR; cell = network->donors[cell]) count++;
  for (int cell = mouth, i = count - 1; i >= 0; cell = network->donors[cell], i--) cells[i] = cell;
  if (receiver != mouth) cells[count++] = receiver;
  return (Stream){cells, count, network->streams->areas[mouth]};
}

/* Only counts the streams and their samples if `cells` is NULL. */
static bool list_streams(Network *network, int *cells) {
  const Grid *grid = &network->streams->drainage.grid;
  Streams *streams = network->streams;
  streams->count = network->cell_count = 0;
  for (int cell = 0; cell < (int)grid_count(grid); cell++) {
    if (cell % (1 << 16) == 0 && !run_progress(network->streams->drainage.run, 0)) return false;
    if (streams->areas[cell] < network->least_area) continue;
    network->cell_count++;
    if (!is_mouth(network, cell)) continue;
    if (cells) {
      streams->items[streams->count] = trace(network, cell, cells);
      cells += streams->items[streams->count].count;
    }
    streams->count++;
  }
  return true;
}

static int greater_first(const void *a, const void *b) {
  const Stream *first = a, *second = b;
  if (first->area != second->area) return first->area > second->area ? -1 : 1;
  return (first->cells[0] > second->cells[0]) - (first->cells[0] < second->cells[0]);
}

static bool route(Run *run, const Site *site, Network *network) {
  size_t count = grid_count(site->grid);
  Streams *streams = network->streams;
  Drainage *drainage = &network->streams->drainage;
  *streams = (Streams){.areas = run_scratch(run, count, sizeof(float)), .lowest = streams_surface(run, site)};
  network->donors = run_scratch(run, count, sizeof(int));
  if (!streams->areas || !streams->lowest || !network->donors) return false;
  memset(network->donors, 0xff, count * sizeof(int));
  if (!drainage_start(drainage, run, site->grid, (float)site->sea)) return false;
  return basins_route_areas(drainage, streams->lowest, 0, streams->areas) &&
         drainage_downstream(drainage, pass_on, network);
}

bool streams_find(Run *run, const Site *site, float least_area, Streams *streams) {
  Network network = {.streams = streams, .least_area = least_area};
  if (!route(run, site, &network) || !list_streams(&network, NULL)) return false;
  if (streams->count > MOST_STREAMS)
    return run_fail(run, "'area' is so small that it gives %d streams; with water there may be %d", streams->count,
                    MOST_STREAMS);
  streams->items = run_scratch(run, (size_t)streams->count + 1, sizeof(Stream));
  int *cells = run_scratch(run, (size_t)network.cell_count + (size_t)streams->count + 1, sizeof *cells);
  if (!streams->items || !cells || !list_streams(&network, cells)) return false;
  qsort(streams->items, (size_t)streams->count, sizeof(Stream), greater_first);
  run_free_scratch(run, network.donors);
  return true;
}
