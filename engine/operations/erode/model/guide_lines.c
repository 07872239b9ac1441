/* From the lines that a map carries to the model's stations, with the heights that they should keep. */
#include "engine/map/map_query.h"
#include "engine/operations/erode/model/guides.h"

#define LEAST_STEP (MODEL_SIZE / 1024)
#define OFF_MAP_SLOPE 0.01
#define SIDE 0.12       /* In widths from a crest. */
#define LEAST_SIDE 0.12 /* Of the drops to both sides together. */
#define PIN_RADIUS 0.05 /* In widths, for the last few meters. */

/* What has been done to the ground since the valley was drawn may have put bumps into its floor. Those go, but the
 * drawn points keep their heights. */
static void level_bumps(const Stations *line) {
  double lowest = INFINITY;
  for (int i = 0, next = 0; i < line->count; i++) {
    Station *station = &line->items[i];
    while (next < line->count - 1 && (next < i || !line->items[next].drawn)) next++;
    lowest = station->drawn ? station->height : fmin(lowest, station->height);
    station->height = fmin(station->height, fmax(lowest, line->items[next].height));
  }
}

/* Off the map a line goes on from the nearest height on it: level if it is a ridge, and else falling. */
static bool read_heights(const ErodeSetup *setup, const Stations *line, bool falls) {
  const Map *map = setup->own.input;
  double slope = falls ? OFF_MAP_SLOPE * setup->length_scale / setup->height_scale : 0;
  int first = -1;
  for (int i = 0; i < line->count; i++) {
    Station *station = &line->items[i];
    bool on_map = grid_contains(&map->grid, station->x, station->z);
    if (on_map) station->height = map_height_at(map, station->x, station->z);
    else if (first >= 0) station->height = station[-1].height - slope * station->length;
    if (on_map && first < 0) first = i;
    station->drawn &= on_map;
  }
  for (int i = first - 1; i >= 0; i--)
    line->items[i].height = line->items[i + 1].height + slope * line->items[i].length;
  return first >= 0;
}

/* At a fork, or on the flank of a higher ridge, the ground beside a station is no lower. A search for the crest would
 * run off along that, so the station is given no sides to search. */
static void mark_junctions(const Map *map, const Stations *line) {
  for (Station *each = line->items; each < line->items + line->count; each++) {
    double away = SIDE * each->width, x = away * each->across_x, z = away * each->across_z;
    double left = map_height_at(map, each->x + x, each->z + z), right = map_height_at(map, each->x - x, each->z - z);
    double fall = 2 * each->height - left - right;
    if (each->height - fmax(left, right) < LEAST_SIDE * fabs(fall)) each->across_x = each->across_z = 0;
  }
}

static Station to_model(const ErodeSetup *setup, Station station) {
  const Grid *grid = &setup->own.input->grid;
  station.x = (station.x - grid->center_x) * setup->extent_x / grid->extent_x;
  station.z = (station.z - grid->center_z) * setup->extent_z / grid->extent_z;
  station.length *= setup->length_scale;
  station.width = fmin(fmax(station.width * setup->length_scale, LEAST_STEP), 100 * MODEL_SIZE);
  return station;
}

/* A line that is wholly off the map comes back empty. */
static bool read_line(Run *run, const ErodeSetup *setup, const Line *line, Stations *stations) {
  Stations found;
  bool is_valley = line->kind == LINE_VALLEY;
  double step = run->draft_side ? grid_spacing(&setup->own.input->grid) : LEAST_STEP / setup->length_scale;
  if (!stations_along(run, line, step, &found)) return false;
  *stations = (Stations){run_scratch(run, (size_t)found.count + OUTLET_STATIONS, sizeof(Station))};
  if (!stations->items) return false;
  if (!read_heights(setup, &found, is_valley)) return true;
  if (is_valley) level_bumps(&found);
  else mark_junctions(setup->own.input, &found);
  for (Station *each = found.items; each < found.items + found.count; each++)
    stations->items[stations->count++] = to_model(setup, *each);
  return run_progress(run, 0);
}

static bool read_set(Run *run, const ErodeSetup *setup, LineKind kind, GuideSet *set) {
  const Carried *carried = setup->own.input->carried;
  set->lines = run_scratch(run, (size_t)carried->line_count, sizeof *set->lines);
  if (!set->lines) return false;
  for (int i = 0; i < carried->line_count; i++) {
    if (carried->lines[i]->kind != kind) continue;
    if (!read_line(run, setup, carried->lines[i], &set->lines[set->line_count])) return false;
    set->line_count += set->lines[set->line_count].count > 0;
  }
  if (kind == LINE_VALLEY && !guides_add_outlets(run, setup, set)) return false;
  if (!stations_join(run, set->lines, set->line_count, &set->all)) return false;
  for (int i = 0, first = 0; i < set->line_count; first += set->lines[i++].count)
    set->lines[i].items = set->all.items + first;
  return true;
}

static double narrowest_of(const GuideSet *set) {
  double narrowest = INFINITY;
  for (int i = 0; i < set->all.count; i++) narrowest = fmin(narrowest, set->all.items[i].width);
  return narrowest;
}

bool guides_read(Run *run, const ErodeSetup *setup, Guides **guides) {
  *guides = NULL;
  if (carried_line_count(setup->own.input->carried) == 0) return true;
  Guides *found = run_scratch_zeros(run, 1, sizeof *found);
  if (!found || !read_set(run, setup, LINE_RIDGE, &found->ridges) ||
      !read_set(run, setup, LINE_VALLEY, &found->valleys))
    return false;
  found->narrowest = fmin(narrowest_of(&found->ridges), narrowest_of(&found->valleys));
  found->pins = run_scratch(run, (size_t)found->ridges.all.count, sizeof(Pin));
  if (isfinite(found->narrowest)) *guides = found;
  return found->pins != NULL;
}

bool guides_pin_result(Run *run, const ErodeSetup *setup, Map *result) {
  const Stations *stations = &setup->guides->ridges.all;
  const Grid *grid = &result->grid;
  int count = 0;
  for (const Station *each = stations->items; each < stations->items + stations->count; each++) {
    if (!each->drawn) continue;
    setup->guides->pins[count++] = (Pin){grid->center_x + each->x * grid->extent_x / setup->extent_x,
                                         grid->center_z + each->z * grid->extent_z / setup->extent_z, each->height,
                                         PIN_RADIUS * each->width / setup->length_scale};
  }
  result->sealed = false;
  float sea = setup->has_sea ? (float)setup->base : -INFINITY;
  return pins_apply(run, setup->guides->pins, count, grid, sea, result->heights);
}
