#include "engine/formats/load_lines.h"

#include "engine/formats/systems/crs.h"

#include <math.h>
#include <string.h>

enum { LIKE, HEIGHTS };
const Option load_lines_options[] = {
    [LIKE] = {"like", OPTION_MAP,
              "The map that they are for. If it has a place on Earth, they are in the coordinates of its survey. Lines "
              "that cannot be meant for it get a warning.",
              .absent = "none", .any_grid = true},
    [HEIGHTS] = {"heights", OPTION_BOOLEAN, "Keeps a third coordinate as h.", .initial = {1}},
    {0},
};

enum { POINTS_BETWEEN_STOPS = 1 << 14 };
enum { MOST_LONGITUDE = 180, MOST_LATITUDE = 90 };
#define MOST_DEGREES_ACROSS 5 /* Of a drawing that could be meant for one map. */

/* The file is walked twice: first without `lines` and `numbers`, to count them. */
typedef struct Walk {
  Run *run;
  Text text;
  bool keeps_heights;
  EarthPlace place; /* In which the positions are given. */
  LoadedLine *lines;
  double *numbers;
  int line_count, point_count, skipped_points;
  Bounds x, z, east, north;
} Walk;

static bool fail(const Walk *walk, const Json *at, const char *wanted) {
  return run_fail(walk->run, "line %d: expected %s, got %s", text_line_number(&walk->text, at->text.begin), wanted,
                  text_quote(at->text).text);
}

static bool read_position(Walk *walk, const Json *position, double point[3]) {
  double numbers[3] = {NAN, NAN, NAN};
  int count = 0;
  const Json *item = position->type == JSON_ARRAY ? json_first(position) : NULL;
  for (; item && count < 3; item = json_next(position, item), count++) {
    numbers[count] = json_number(item);
    if (!(fabs(numbers[count]) <= GRID_MAX_EXTENT)) return fail(walk, item, "a coordinate within 1e+12 of 0");
  }
  if (count < 2) return fail(walk, position, "a position such as [east, north]");
  earth_place_locate(&walk->place, (Coordinates){numbers[0], numbers[1]}, &point[0], &point[1]);
  walk->east = (Bounds){fmin(walk->east.min, numbers[0]), fmax(walk->east.max, numbers[0])};
  walk->north = (Bounds){fmin(walk->north.min, numbers[1]), fmax(walk->north.max, numbers[1])};
  point[2] = walk->keeps_heights ? numbers[2] : NAN;
  walk->x = (Bounds){fmin(walk->x.min, point[0]), fmax(walk->x.max, point[0])};
  walk->z = (Bounds){fmin(walk->z.min, point[1]), fmax(walk->z.max, point[1])};
  return true;
}

static bool read_line(Walk *walk, const Json *positions, LoadedLine line) {
  if (positions->type != JSON_ARRAY) return fail(walk, positions, "a list of positions");
  double *numbers = walk->numbers ? walk->numbers + 3 * (size_t)walk->point_count : NULL;
  double first[3] = {0}, last[3] = {0};
  int count = 0;
  for (const Json *position = json_first(positions); position; position = json_next(positions, position), count++) {
    if (walk->point_count++ % POINTS_BETWEEN_STOPS == 0 && !run_progress(walk->run, 0)) return false;
    if (!read_position(walk, position, last)) return false;
    if (count == 0) memcpy(first, last, sizeof first);
    if (numbers) memcpy(numbers + 3 * (size_t)count, last, sizeof last);
  }
  if (count == 0) return true; /* An empty geometry. */
  if (line.closed && first[0] == last[0] && first[1] == last[1]) count--;
  if (count < (line.closed ? 3 : 2))
    return fail(walk, positions, line.closed ? "a ring of at least three places" : "at least two positions");
  line.points = (Table){numbers, count, 3};
  if (walk->lines) walk->lines[walk->line_count] = line;
  walk->line_count++;
  return true;
}

/* `depth` is the number of lists around the lines. */
static bool read_lines(Walk *walk, const Json *list, int depth, LoadedLine line) {
  if (depth == 0) return read_line(walk, list, line);
  if (list->type != JSON_ARRAY) return fail(walk, list, "a list");
  for (const Json *item = json_first(list); item; item = json_next(list, item)) {
    line.hole = line.closed && depth == 1 && item != json_first(list);
    if (!read_lines(walk, item, depth - 1, line)) return false;
  }
  return true;
}

static bool read_value(Walk *walk, const Json *value, const Json *properties);

static bool read_each(Walk *walk, const Json *list, const Json *properties) {
  if (list->type != JSON_ARRAY) return fail(walk, list, "a list");
  for (const Json *item = json_first(list); item; item = json_next(list, item))
    if (!run_progress(walk->run, 0) || !read_value(walk, item, properties)) return false;
  return true;
}

static bool read_feature(Walk *walk, const Json *feature, const Json *geometry) {
  const Json *properties = json_member(feature, "properties");
  if (geometry->type == JSON_NULL) return true;
  return read_value(walk, geometry, json_is(properties, JSON_OBJECT) ? properties : NULL);
}

typedef enum Role { ROLE_FEATURE, ROLE_COLLECTION, ROLE_POINTS, ROLE_LINES, ROLE_RINGS } Role;

static const struct {
  const char *name, *member;
  Role role;
  int depth;
} types[] = {
    {"Feature", "geometry", ROLE_FEATURE},
    {"FeatureCollection", "features", ROLE_COLLECTION},
    {"GeometryCollection", "geometries", ROLE_COLLECTION},
    {"Point", "coordinates", ROLE_POINTS},
    {"MultiPoint", "coordinates", ROLE_POINTS},
    {"LineString", "coordinates", ROLE_LINES, 0},
    {"MultiLineString", "coordinates", ROLE_LINES, 1},
    {"Polygon", "coordinates", ROLE_RINGS, 1},
    {"MultiPolygon", "coordinates", ROLE_RINGS, 2},
};

static bool read_value(Walk *walk, const Json *value, const Json *properties) {
  const Json *type = json_member(value, "type");
  int i = 0;
  while (i < COUNT_OF(types) && !json_is_word(type, types[i].name)) i++;
  if (i == COUNT_OF(types)) return fail(walk, type ? type : value, "a GeoJSON \"type\" such as \"LineString\"");
  const Json *member = json_member(value, types[i].member);
  if (!member) return fail(walk, value, text_phrase("\"%s\" in a %s", types[i].member, types[i].name).text);
  switch (types[i].role) {
  case ROLE_FEATURE: return read_feature(walk, value, member);
  case ROLE_COLLECTION: return read_each(walk, member, properties);
  case ROLE_POINTS: walk->skipped_points++; return true;
  default:
    return read_lines(walk, member, types[i].depth,
                      (LoadedLine){.closed = types[i].role == ROLE_RINGS, .properties = properties});
  }
}

/* No system if the file names none that is known. */
static bool read_system(Run *run, const Json *root, Crs *crs) {
  const Json *name = json_member(json_member(json_member(json_first(root), "crs"), "properties"), "name");
  Text text;
  if (!json_text(run, name, &text)) return false;
  crs_from_text(text, crs);
  return true;
}

/* What ogr2ogr needs to bring a file into the system of a map. */
static Phrase conversion_advice(const System *system) {
  if (!system || !system->code) return (Phrase){"project it to the map's coordinates, as with ogr2ogr -t_srs"};
  return text_phrase("convert it with ogr2ogr -t_srs EPSG:%d", system->code);
}

/* A local system is that of a map without a place, unless this map has such a one itself. Datums on the Earth are
 * within meters of each other, and most files in degrees name WGS 84 only because the standard does. */
static bool choose_place(Run *run, const char *path, const Crs *named, const Map *like, EarthPlace *place) {
  Crs own;
  if (!like || !like->grid.place.known) return true;
  crs_from_system(like->grid.place.system, &own);
  if (named->kind != CRS_LOCAL || own.kind <= CRS_LOCAL) *place = like->grid.place;
  if (named->kind <= CRS_LOCAL || own.kind <= CRS_LOCAL || crs_same(named, &own)) return true;
  Phrase advice = conversion_advice(place->system);
  if (named->kind != CRS_GEOGRAPHIC || own.kind != CRS_GEOGRAPHIC)
    return run_fail(run, "it is in %s, and the map is in %s (%s)", crs_title(named).text, crs_title(&own).text,
                    advice.text);
  run_warn(run, "%s is in %s, and is taken to be in %s like the map (%s)", path, crs_title(named).text,
           crs_title(&own).text, advice.text);
  return true;
}

/* A file that names no system is in degrees by the standard, but many programs write meters all the same. */
static bool seems_in_degrees(const Walk *walk, const Crs *named) {
  if (named->kind != CRS_NONE && named->kind != CRS_GEOGRAPHIC) return false;
  if (fmax(-walk->east.min, walk->east.max) > MOST_LONGITUDE || fmax(-walk->north.min, walk->north.max) > MOST_LATITUDE)
    return false;
  return fmax(walk->east.max - walk->east.min, walk->north.max - walk->north.min) < MOST_DEGREES_ACROSS;
}

static void warn_of_place(const Walk *walk, const Crs *named, const char *path, const Map *like) {
  const Grid *grid = like ? &like->grid : NULL;
  EarthPlace place = earth_place_or_local(&walk->place);
  bool is_small_map = grid && grid_extent(grid) * (fabs(place.per_x.east) + fabs(place.per_x.north)) < MOST_LATITUDE;
  if (!is_small_map && seems_in_degrees(walk, named)) {
    run_warn(walk->run, "%s seems to be in degrees, which are taken as lengths (%s)", path,
             place.system ? conversion_advice(place.system).text : "project it to meters, as with ogr2ogr");
    return;
  }
  if (!grid && named->kind == CRS_PROJECTED)
    run_warn(walk->run, "%s is in %s, and needs like = map to lie on a survey", path, crs_title(named).text);
  if (!grid) return;
  Bounds x = {grid_x(grid, 0), grid_x(grid, grid->cols - 1)}, z = {grid_z(grid, 0), grid_z(grid, grid->rows - 1)};
  if (walk->x.max >= x.min && walk->x.min <= x.max && walk->z.max >= z.min && walk->z.min <= z.max) return;
  run_warn(walk->run,
           "%s lies wholly off the map: at x from %.8g to %.8g and z from %.8g to %.8g, while the map has x from %.8g "
           "to %.8g and z from %.8g to %.8g",
           path, walk->x.min, walk->x.max, walk->z.min, walk->z.max, x.min, x.max, z.min, z.max);
}

static bool decode(Run *run, const HeightmapSource *source, const Value *options, LoadedLines *loaded) {
  const Bounds none = {INFINITY, -INFINITY};
  Walk start = {run, .keeps_heights = options[HEIGHTS].boolean, .x = none, .z = none, .east = none, .north = none};
  if (!unicode_to_utf8(run, source->bytes, source->size, &start.text)) return false;
  if (start.text.end > start.text.begin && start.text.end[-1] == '\x1a') start.text.end--; /* The end mark of DOS. */
  const Json *root = json_parse(run, start.text);
  Crs named;
  if (!root || !read_system(run, root, &named)) return false;
  if (!choose_place(run, source->path, &named, options[LIKE].map, &start.place)) return false;
  Walk count = start, walk = start;
  if (!read_each(&count, root, NULL)) return false;
  if (count.line_count == 0)
    return run_fail(run, "it holds no lines or polygons%s", count.skipped_points ? ", only points" : "");
  walk.lines = run_scratch(run, (size_t)count.line_count, sizeof *walk.lines);
  walk.numbers = run_scratch(run, (size_t)count.point_count, 3 * sizeof *walk.numbers);
  if (!walk.lines || !walk.numbers || !read_each(&walk, root, NULL)) return false;
  warn_of_place(&walk, &named, source->path, options[LIKE].map);
  *loaded = (LoadedLines){walk.lines, walk.line_count};
  return true;
}

bool load_lines_decode(Run *run, const HeightmapSource *source, const Value *options, LoadedLines *loaded) {
  return decode(run, source, options, loaded) || run_blame(run, "cannot read %s", source->path);
}
