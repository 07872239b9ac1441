/* GeoJSON of the lines and objects that a map carries, where they lie over the map's own GeoTIFF. */
#include "engine/formats/io/number_text.h"
#include "engine/formats/io/quoted_text.h"
#include "engine/formats/model/format.h"
#include "engine/formats/model/frame.h"

/* Without it a reader must take the numbers for degrees. */
#define LOCAL_METERS "LOCAL_CS[\"Scarp\",UNIT[\"metre\",1]]"

typedef struct Features {
  Output *output;
  const Map *map;
  int decimals, height_decimals;
  bool started;
} Features;

static void start_feature(Features *features, const char *name, const char *kind) {
  output_text(features->output, "%s\n{\"type\":\"Feature\",\"properties\":{\"name\":", features->started ? "," : "");
  quoted_text_json(features->output, name);
  output_text(features->output, ",\"kind\":\"%s\"", kind);
  features->started = true;
}

/* Always with a fraction, as readers choose a field's type by it. */
static void write_real(Output *output, const char *before, double number) {
  char text[NUMBER_LONGEST + 1];
  *number_print(text, (float)number) = '\0';
  output_text(output, "%s%s%s", before, text, strchr(text, '.') ? "" : ".0");
}

static bool write_position(const Features *features, const char *before, const double place[3]) {
  Coordinates at = earth_place_at(&features->map->grid.place, place[0], place[2]);
  char text[3 * (NUMBER_LONGEST + 1)], *end = number_print_rounded(text, at.east, features->decimals);
  *end++ = ',';
  end = number_print_rounded(end, at.north, features->decimals);
  *end++ = ',';
  *number_print_rounded(end, place[1], features->height_decimals) = '\0';
  return output_text(features->output, "%s[%s]", before, text);
}

/* A system's unit may be far longer than the world's, as a degree is. */
static int decimals_of(const Grid *grid, double units) {
  Frame frame = frame_of_scarp();
  frame.units = units;
  return frame_decimals(&frame, grid);
}

/* GeoJSON always has east first, which for degrees on WGS 84 has a name of its own. */
static void write_system(Output *output, const System *system) {
  if (!system) quoted_text_json(output, LOCAL_METERS);
  else if (system->code == CRS_WGS_84) quoted_text_json(output, "urn:ogc:def:crs:OGC:1.3:CRS84");
  else if (system->code) output_text(output, "\"urn:ogc:def:crs:EPSG::%d\"", system->code);
  else quoted_text_json(output, system->wkt);
}

static void write_widths(Output *output, const Line *line) {
  double widest = 0;
  for (int i = 0; i < line->count; i++) {
    write_real(output, i > 0 ? "," : ",\"widths\":[", line->points[i].width);
    widest = fmax(widest, line->points[i].width);
  }
  write_real(output, "],\"width\":", widest);
}

static void write_bridges(Output *output, const Line *line) {
  for (int i = 0; i < line->count; i++)
    output_text(output, "%s%d", i > 0 ? "," : ",\"bridges\":[", line->points[i].bridge);
  output_write(output, "]", 1);
}

static bool write_line(Features *features, const Line *line) {
  Output *output = features->output;
  const Map *map = features->map;
  start_feature(features, line->name, line_kind_names[line->kind]);
  write_widths(output, line);
  if (line->kind == LINE_ROAD) write_bridges(output, line);
  output_text(output, "},\"geometry\":{\"type\":\"LineString\",\"coordinates\":[");
  for (int i = 0; i < line->count; i++) {
    const double place[] = {line->points[i].x, line_height(line, i, &map->grid, map->heights), line->points[i].z};
    if (!write_position(features, i > 0 ? "," : "", place)) return false;
  }
  return output_text(output, "]}}");
}

static bool write_object(Features *features, const ObjectSet *set, const Object *object) {
  const Map *map = features->map;
  start_feature(features, set->name, object_model_names[set->model]);
  write_real(features->output, ",\"angle\":", object->angle);
  write_real(features->output, ",\"scale\":", object->scale);
  const double place[] = {object->x, object_height(object, &map->grid, map->heights), object->z};
  write_position(features, "},\"geometry\":{\"type\":\"Point\",\"coordinates\":", place);
  return output_write(features->output, "}}", 2);
}

static bool write_geojson(Output *output, const Map *map) {
  const Carried *carried = map->carried;
  EarthPlace place = earth_place_or_local(&map->grid.place);
  double units = fabs(place.per_x.east) + fabs(place.per_x.north);
  Features features = {output, map, decimals_of(&map->grid, units), decimals_of(&map->grid, 1)};
  output_text(output, "{\"type\":\"FeatureCollection\",\n\"crs\":{\"type\":\"name\",\"properties\":{\"name\":");
  write_system(output, place.system);
  output_text(output, "}},\n\"features\":[");
  for (int i = 0; i < carried_line_count(carried); i++)
    if (!write_line(&features, carried->lines[i])) return false;
  for (int i = 0; i < carried_set_count(carried); i++)
    for (int item = 0; item < carried->sets[i]->count; item++)
      if (!write_object(&features, carried->sets[i], &carried->sets[i]->items[item])) return false;
  return output_text(output, "\n]}\n");
}

static bool check_carried(Run *run, const Carried *carried) {
  if (carried_line_count(carried) + carried_set_count(carried) > 0) return true;
  return run_fail(run, "a .geojson holds lines and objects, and the map carries neither; they come from ridge, valley, "
                       "river, road, with_line, scatter and with_objects");
}

const Format geojson_format = {{".geojson"}, .write_carried = write_geojson, .check_carried = check_carried};
