#include "engine/formats/engines/export_level.h"

#include "engine/formats/meshes/water_mesh.h"
#include "engine/formats/save_csv.h"

#define WATER_LABEL "Water, at 0, 0, 0"
#define BRIDGES_LABEL "Bridges, at 0, 0, 0"

bool export_level_start(ExportSet *set) {
  for (int i = 0; i < carried_data_count(set->whole.map->carried); i++)
    if (!map_part_of_data(set->run, &set->whole, i, &set->data[i])) return false;
  return true;
}

void export_level_end(ExportSet *set) {
  for (int i = 0; i < CARRIED_MAX_DATA; i++) map_release(set->data[i].map);
}

static bool write_water_mask(Output *output, const void *job) {
  const MapPart *tile = job;
  uint8_t *pixels = run_scratch(output->run, (size_t)tile->cols, (size_t)tile->rows), *next = pixels;
  if (!pixels) return false;
  for (int row = 0; row < tile->rows; row++) {
    const float *levels = tile->map->carried->water->levels + map_part_index(tile, row);
    const float *heights = map_part_row(tile, row);
    for (int col = 0; col < tile->cols; col++) *next++ = levels[col] > heights[col] ? UINT8_MAX : 0;
    if (!run_progress(output->run, 0)) return false;
  }
  return png_format.write_picture(output, &(Picture){pixels, tile->cols, tile->rows, 1});
}

/* The number keeps apart names that differ only in what a file's name cannot hold. */
static bool add_data(ExportSet *set, const MapPart *tile, int index) {
  const MapPart *data = &set->data[index];
  MapPart part = {data->map, tile->col, tile->row, tile->cols, tile->rows, .min = data->min, .max = data->max};
  Phrase name = text_phrase("data%d_%s", index, set->whole.map->carried->data[index].name);
  const char *path = export_set_listed(set, "Data", name.text, ".png");
  if (!set->unlisted) export_set_field(set, "  Black and white", "%.9g and %.9g", part.min, part.max);
  return add_file_heights(set->batch, path, &png_format, &part);
}

bool export_level_add_pictures(ExportSet *set, const MapPart *tile) {
  const Carried *carried = set->whole.map->carried;
  if (carried_water(carried)) {
    const char *path = export_set_listed(set, "Water mask", "water", ".png");
    if (!path || !batch_write(set->batch, path, write_water_mask, tile)) return false;
  }
  for (int i = 0; i < carried_data_count(carried); i++)
    if (!add_data(set, tile, i)) return false;
  return true;
}

static bool add_table(ExportSet *set, const char *label, const char *part, Writer *writer, const CsvTable *table,
                      int count) {
  if (count == 0) return !export_set_is_of_world(set) || export_set_omit(set, part, ".csv");
  const char *path = export_set_listed(set, label, part, ".csv");
  return path && batch_write(set->batch, path, writer, table);
}

/* Importers differ in what they do with a mesh's own transform, so it has none. */
static void bake(ModelMesh *mesh, const Frame *frame) {
  const double *origin = mesh->origin;
  for (ModelVertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++) {
    float *position = vertex->position, *normal = vertex->normal;
    double place[3], direction[3];
    frame_place(frame, (double[]){origin[0] + position[0], origin[1] + position[1], origin[2] + position[2]}, place);
    frame_direction(frame, (double[]){normal[0], normal[1], normal[2]}, direction);
    for (int i = 0; i < 3; i++) {
      position[i] = (float)place[i];
      normal[i] = (float)direction[i];
    }
  }
  memset(mesh->origin, 0, sizeof mesh->origin);
}

/* Releases the mesh, which may be NULL for an error that is set. */
static bool add_mesh(ExportSet *set, const LevelRules *rules, const char *label, const char *part, ModelMesh *mesh) {
  bool added = mesh != NULL;
  if (mesh && mesh->triangle_count > 0) {
    Frame frame = {.units = 1, .scale = set->scale, .origin_x = set->origin_x, .origin_z = set->origin_z};
    memcpy(frame.axes, rules->mesh_axes, sizeof frame.axes);
    bake(mesh, &frame);
    const char *path = export_set_listed(set, label, part, rules->mesh_format->extensions[0]);
    added = add_file_model(set->batch, path, rules->mesh_format, mesh, part);
  } else if (mesh && export_set_is_of_world(set)) {
    added = export_set_omit(set, part, rules->mesh_format->extensions[0]);
  }
  memory_release(mesh);
  return added;
}

bool export_level_add_tile(ExportSet *set, const LevelRules *rules, const TileLevel *level) {
  Run *run = set->run;
  const Carried *carried = level->listed->carried;
  CsvTable table = {level->listed, rules->frame, rules->numbers_rows, .with_model = true};
  table.frame.scale = set->scale;
  table.frame.origin_x = set->origin_x;
  table.frame.origin_z = set->origin_z;
  int sets = export_set_is_of_world(set) && carried_object_count(carried) == 0 ? 0 : carried_set_count(carried);
  if (!add_table(set, "Objects", "objects", save_csv_objects, &table, sets)) return false;
  if (!add_table(set, "Lines", "lines", save_csv_lines, &table, carried_line_count(carried))) return false;
  if (!rules->mesh_format) return true;
  if (!add_mesh(set, rules, WATER_LABEL, WATER_MESH_NAME, water_mesh_create(run, &level->water))) return false;
  return add_mesh(set, rules, BRIDGES_LABEL, "bridges", model_create_bridges(run, level->bridged));
}

static void note_axes(ExportSet *set, const LevelRules *rules) {
  NOTE(set, "The level is in the world's coordinates: %s.\n", rules->axes);
}

bool export_level_add(ExportSet *set, const LevelRules *rules) {
  const Map *map = set->whole.map;
  int sets = carried_set_count(map->carried), lines = carried_line_count(map->carried);
  if (sets + lines == 0 && !(carried_water(map->carried) && rules->mesh_format)) return true;
  set->place = (Phrase){""};
  set->unlisted = false;
  note_axes(set, rules);
  return export_level_add_tile(set, rules, &(TileLevel){map, map, set->whole});
}

bool export_level_describe_tiles(ExportSet *set, const LevelRules *rules) {
  note_axes(set, rules);
  NOTE(set, "A tile has each of these files only if it has something to put there.\n");
  if (!export_set_listed(set, "Objects", "objects", ".csv")) return false;
  if (!export_set_listed(set, "Lines", "lines", ".csv")) return false;
  if (!rules->mesh_format) return true;
  const char *extension = rules->mesh_format->extensions[0];
  return export_set_listed(set, WATER_LABEL, WATER_MESH_NAME, extension) &&
         export_set_listed(set, BRIDGES_LABEL, "bridges", extension);
}
