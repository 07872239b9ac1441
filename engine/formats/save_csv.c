#include "engine/formats/save_csv.h"

#include "engine/formats/io/number_text.h"
#include "engine/formats/io/quoted_text.h"
#include "engine/formats/model/format.h"

typedef struct Rows {
  Output *output;
  const CsvTable *table;
  int decimals;
  long long count;
} Rows;

static Rows start_rows(Output *output, const CsvTable *table, const char *last_columns) {
  output_text(output, "%sname,x,y,z,%s\n", table->numbered ? "row," : "", last_columns);
  return (Rows){output, table, frame_decimals(&table->frame, &table->map->grid)};
}

static void start_row(Rows *rows, const char *name, const double place[3]) {
  rows->count++;
  if (rows->table->numbered) output_text(rows->output, "%lld,", rows->count);
  quoted_text_csv(rows->output, name);
  output_write(rows->output, ",", 1);
  frame_write_place(rows->output, &rows->table->frame, rows->decimals, place);
}

static void add_number(const Rows *rows, double number) {
  char text[1 + NUMBER_LONGEST] = ",";
  output_write(rows->output, text, (size_t)(number_print(text + 1, (float)number) - text));
}

static bool write_object(Rows *rows, const ObjectSet *set, const Object *object) {
  const CsvTable *table = rows->table;
  double y = object_height(object, &table->map->grid, table->map->heights);
  start_row(rows, set->name, (const double[]){object->x, y, object->z});
  add_number(rows, object_wrap_angle(table->frame.turn * object->angle));
  add_number(rows, table->frame.scale * object->scale);
  if (table->with_model) output_text(rows->output, ",%s", object_model_names[set->model]);
  return output_write(rows->output, "\n", 1);
}

bool save_csv_objects(Output *output, const void *table) {
  const CsvTable *objects = table;
  const Carried *carried = objects->map->carried;
  Rows rows = start_rows(output, objects, objects->with_model ? "angle,scale,model" : "angle,scale");
  for (int i = 0; i < carried_set_count(carried); i++)
    for (int item = 0; item < carried->sets[i]->count; item++)
      if (!write_object(&rows, carried->sets[i], &carried->sets[i]->items[item])) return false;
  return !output->failed;
}

static bool write_line(Rows *rows, const Line *line, int number) {
  const Map *map = rows->table->map;
  const Frame *frame = &rows->table->frame;
  for (int i = 0; i < line->count; i++) {
    const LinePoint *point = &line->points[i];
    start_row(rows, line->name, (const double[]){point->x, line_height(line, i, &map->grid, map->heights), point->z});
    add_number(rows, point->width * frame->scale * frame->units);
    if (!output_text(rows->output, ",%d,%d,%s\n", point->bridge, number, line_kind_names[line->kind])) return false;
  }
  return true;
}

bool save_csv_lines(Output *output, const void *table) {
  Rows rows = start_rows(output, table, "width,bridge,line,kind");
  const Carried *carried = rows.table->map->carried;
  for (int i = 0; i < carried_line_count(carried); i++)
    if (!write_line(&rows, carried->lines[i], i + 1)) return false;
  return !output->failed;
}

static bool write_csv(Output *output, const Map *map) {
  return save_csv_objects(output, &(CsvTable){map, frame_of_scarp()});
}

static bool check_carried(Run *run, const Carried *carried) {
  if (carried_set_count(carried) > 0) return true;
  return run_fail(run, "a .csv holds objects, and the map carries none; they come from scatter and with_objects (lines "
                       "go to .geojson, and heights to .asc)");
}

const Format csv_format = {{".csv"}, .write_carried = write_csv, .check_carried = check_carried};
