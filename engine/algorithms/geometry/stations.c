#include "engine/algorithms/geometry/stations.h"

#include "engine/base/fmath.h"

enum { MOST_STEPS = 8192 };

static double piece_length(const LinePoint *from) {
  double x = from[1].x - from[0].x, z = from[1].z - from[0].z;
  return sqrt(x * x + z * z);
}

static Station station_at(const LinePoint *from, double share) {
  LinePoint point = line_between(from[0], from[1], share);
  double length = fmax(piece_length(from), 1e-100);
  return (Station){point.x,
                   point.z,
                   0,
                   point.width,
                   (from[0].z - from[1].z) / length,
                   (from[1].x - from[0].x) / length,
                   point.height,
                   .drawn = point.drawn};
}

/* Counts the stations, and writes them unless `items` is NULL. */
static int place_stations(const Line *line, double least_step, Station *items) {
  int count = 0;
  double ahead = 0; /* From the start of this piece to the next station. */
  for (const LinePoint *from = line->points; from < line->points + line->count - 1; from++) {
    double length = piece_length(from);
    if (from->drawn) ahead = 0;
    for (; ahead < length; count++) {
      Station station = station_at(from, ahead / length);
      if (items) items[count] = station;
      ahead += fmax(station.width / STATIONS_PER_WIDTH, least_step);
    }
    ahead -= length;
  }
  if (items) items[count] = station_at(line->points + line->count - 2, 1);
  return count + 1;
}

static double gap(const Station *from) {
  double x = from[1].x - from[0].x, z = from[1].z - from[0].z;
  return sqrt(x * x + z * z);
}

bool stations_along(Run *run, const Line *line, double least_step, Stations *stations) {
  double total = 0;
  for (int i = 0; i < line->count - 1; i++) total += piece_length(&line->points[i]);
  least_step = fmax(least_step, total / MOST_STEPS);
  int count = stations->count = place_stations(line, least_step, NULL);
  Station *items = stations->items = run_scratch(run, (size_t)count, sizeof *items);
  if (!items) return false;
  place_stations(line, least_step, items);
  for (int i = 0; i < count; i++) {
    double before = i > 0 ? gap(&items[i - 1]) : 0, after = i < count - 1 ? gap(&items[i]) : 0;
    items[i].length = fmax((before + after) / 2, 1e-6 * items[i].width);
  }
  return true;
}

double stations_fall(const Stations *line, int index) {
  int first = int_max(index - STATIONS_PER_WIDTH / 8, 0),
      last = int_min(index + STATIONS_PER_WIDTH / 8, line->count - 1);
  double run = 0;
  for (int i = first; i < last; i++) run += gap(&line->items[i]);
  return run > 0 ? (line->items[first].height - line->items[last].height) / run : 0;
}

bool stations_join(Run *run, const Stations *lists, int count, Stations *all) {
  size_t total = 0;
  for (int i = 0; i < count; i++) total += (size_t)lists[i].count;
  *all = (Stations){run_scratch(run, total, sizeof(Station))};
  for (int i = 0; all->items && i < count; i++) {
    memcpy(all->items + all->count, lists[i].items, (size_t)lists[i].count * sizeof(Station));
    all->count += lists[i].count;
  }
  return all->items != NULL;
}
