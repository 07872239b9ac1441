/* A shape has one mesh and one material, a view for its vertices and one for its indices, and an accessor for each
 * attribute and one for the indices. A group on the GPU has a view and an accessor for each field of a pose. */
#include "engine/formats/meshes/glb_parts.h"

#include "engine/formats/io/number_text.h"
#include "engine/formats/io/quoted_text.h"
#include "engine/formats/meshes/water_mesh.h"

#include <stddef.h>

enum { FLOAT = 5126, UNSIGNED = 5125, VERTICES = 34962, INDICES = 34963 }; /* OpenGL's codes. */

typedef struct Vertex {
  float position[3], normal[3], color[3], place[2];
} Vertex;

typedef struct Field {
  const char *name;
  size_t offset;
  int width;
} Field;

static const Field attributes[] = {{"POSITION", offsetof(Vertex, position), 3},
                                   {"NORMAL", offsetof(Vertex, normal), 3},
                                   {"COLOR_0", offsetof(Vertex, color), 3},
                                   {"TEXCOORD_0", offsetof(Vertex, place), 2}};
static const Field pose_fields[] = {{"TRANSLATION", offsetof(GlbPose, translation), 3},
                                    {"ROTATION", offsetof(GlbPose, rotation), 4},
                                    {"SCALE", offsetof(GlbPose, scale), 3}};

enum { SHAPE_VIEWS = 2, ATTRIBUTES = COUNT_OF(attributes), SHAPE_ACCESSORS = ATTRIBUTES + 1 };
enum { POSE_FIELDS = COUNT_OF(pose_fields) };

/* One list while it is being written. */
typedef struct Items {
  Output *output;
  const GlbLevel *level;
  const int *first;
  bool started;
} Items;

static void start_item(Items *items) {
  if (items->started) output_write(items->output, ",", 1);
  items->started = true;
}

static void start_named(Items *items, const char *name) {
  start_item(items);
  output_text(items->output, "{\"name\":");
  quoted_text_json(items->output, name);
}

static void write_floats(Output *output, const char *name, const float *values, int count) {
  char text[4 * (NUMBER_LONGEST + 1)], *end = text;
  for (int i = 0; i < count; i++) {
    end = number_print(end, values[i]);
    *end++ = i < count - 1 ? ',' : '\0';
  }
  output_text(output, ",\"%s\":[%s]", name, text);
}

static int gpu_groups(const GlbLevel *level) { return level->on_gpu ? level->group_count : 0; }
static uint64_t vertex_bytes(const ModelMesh *mesh) { return (uint64_t)mesh->vertex_count * sizeof(Vertex); }
static uint64_t index_bytes(const ModelMesh *mesh) { return 3 * (uint64_t)mesh->triangle_count * sizeof(uint32_t); }

static void write_roots(Items *items) {
  for (int i = 0; i < items->level->placed_count + items->level->group_count; i++) {
    start_item(items);
    output_text(items->output, "%d", items->first[GLB_NODES] + i);
  }
}

static int mesh_of(const Items *items, const ObjectSet *set, int variant) {
  return items->first[GLB_MESHES] + items->level->shape_of[set->model][variant];
}

static void write_instancing(const Items *items, int index) {
  const GlbGroup *group = &items->level->groups[index];
  int accessor = items->first[GLB_ACCESSORS] + SHAPE_ACCESSORS * items->level->shape_count + POSE_FIELDS * index;
  output_text(items->output, "\"mesh\":%d,\"extensions\":{\"EXT_mesh_gpu_instancing\":{\"attributes\":{",
              mesh_of(items, group->set, group->variant));
  for (int i = 0; i < POSE_FIELDS; i++)
    output_text(items->output, "%s\"%s\":%d", i > 0 ? "," : "", pose_fields[i].name, accessor + i);
  output_text(items->output, "}}}}");
}

static void write_children(Output *output, int first, int count) {
  output_text(output, "\"children\":[%d", first);
  for (int i = 1; i < count && !output->failed; i++) output_text(output, ",%d", first + i);
  output_text(output, "]}");
}

/* Importers are slow to tell equal names apart, so each gets its number. */
static void write_object_nodes(Items *items, const GlbGroup *group, int *number) {
  const ObjectSet *set = group->set;
  for (const Object *object = set->items; object < set->items + set->count && !items->output->failed; object++) {
    if (!glb_level_in_group(items->level, group, object)) continue;
    GlbPose pose = glb_level_pose(items->level, object);
    start_named(items, text_phrase("%s_%d", set->name, ++*number).text);
    write_floats(items->output, "translation", pose.translation, 3);
    write_floats(items->output, "rotation", pose.rotation, 4);
    write_floats(items->output, "scale", pose.scale, 3);
    output_text(items->output, ",\"mesh\":%d}", mesh_of(items, set, model_variant(object)));
  }
}

static void write_nodes(Items *items) {
  const GlbLevel *level = items->level;
  for (int i = 0; i < level->placed_count; i++) {
    const double *origin = level->shapes[i].mesh->origin;
    start_named(items, level->shapes[i].name.text);
    output_text(items->output, ",\"translation\":[%.17g,%.17g,%.17g],\"mesh\":%d}", origin[0], origin[1], origin[2],
                items->first[GLB_MESHES] + i);
  }
  int child = items->first[GLB_NODES] + level->placed_count + level->group_count, number = 0;
  for (int i = 0; i < level->group_count; i++) {
    const Grid *grid = &level->tile->map->grid;
    start_named(items, level->groups[i].set->name);
    output_text(items->output, ",\"translation\":[%.17g,0,%.17g],", grid->center_x, grid->center_z);
    if (level->on_gpu) write_instancing(items, i);
    else write_children(items->output, child, level->groups[i].count);
    child += level->groups[i].count;
  }
  for (int i = 0; i < level->group_count && !level->on_gpu; i++) write_object_nodes(items, &level->groups[i], &number);
}

static void write_meshes(Items *items) {
  for (int i = 0; i < items->level->shape_count; i++) {
    int accessor = items->first[GLB_ACCESSORS] + SHAPE_ACCESSORS * i;
    start_named(items, items->level->shapes[i].name.text);
    output_text(items->output, ",\"primitives\":[{\"attributes\":{");
    for (int field = 0; field < ATTRIBUTES; field++)
      output_text(items->output, "%s\"%s\":%d", field > 0 ? "," : "", attributes[field].name, accessor + field);
    output_text(items->output, "},\"indices\":%d,\"material\":%d}]}", accessor + ATTRIBUTES,
                items->first[GLB_MATERIALS] + i);
  }
}

static void write_materials(Items *items) {
  for (const GlbShape *shape = items->level->shapes; shape < items->level->shapes + items->level->shape_count;
       shape++) {
    start_named(items, shape->name.text);
    bool is_water = strcmp(shape->name.text, WATER_MESH_NAME) == 0;
    output_text(items->output, ",\"doubleSided\":%s,", shape->mesh->two_sided ? "true" : "false");
    if (is_water) output_text(items->output, "\"alphaMode\":\"BLEND\",");
    output_text(items->output, "\"pbrMetallicRoughness\":{\"metallicFactor\":0%s}}",
                is_water ? ",\"roughnessFactor\":0.08,\"baseColorFactor\":[1,1,1,0.85]" : "");
  }
}

static void start_accessor(Items *items, int view, int count, const Field *field) {
  start_item(items);
  output_text(items->output, "{\"bufferView\":%d,\"componentType\":%d,\"count\":%d,\"type\":\"VEC%d\"", view, FLOAT,
              count, field->width);
}

static void write_bounds(Output *output, const ModelMesh *mesh) {
  float low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
  for (int i = 0; i < mesh->vertex_count; i++)
    for (int axis = 0; axis < 3; axis++) {
      low[axis] = fmath_min(low[axis], mesh->vertices[i].position[axis]);
      high[axis] = fmath_max(high[axis], mesh->vertices[i].position[axis]);
    }
  write_floats(output, "min", low, 3);
  write_floats(output, "max", high, 3);
}

static void write_accessors(Items *items) {
  const GlbLevel *level = items->level;
  int view = items->first[GLB_VIEWS];
  for (int i = 0; i < level->shape_count; i++, view += SHAPE_VIEWS) {
    const ModelMesh *mesh = level->shapes[i].mesh;
    for (int field = 0; field < ATTRIBUTES; field++) {
      start_accessor(items, view, mesh->vertex_count, &attributes[field]);
      if (field == 0) write_bounds(items->output, mesh);
      output_text(items->output, ",\"byteOffset\":%zu}", attributes[field].offset);
    }
    output_text(items->output, ",{\"bufferView\":%d,\"componentType\":%d,\"count\":%d,\"type\":\"SCALAR\"}", view + 1,
                UNSIGNED, 3 * mesh->triangle_count);
  }
  for (int i = 0; i < POSE_FIELDS * gpu_groups(level); i++) {
    start_accessor(items, view + i, level->groups[i / POSE_FIELDS].count, &pose_fields[i % POSE_FIELDS]);
    output_text(items->output, "}");
  }
}

static void write_view(Items *items, uint64_t *offset, uint64_t bytes, const char *more) {
  start_item(items);
  output_text(items->output, "{\"buffer\":0,\"byteOffset\":%u,\"byteLength\":%u%s}", (unsigned)*offset, (unsigned)bytes,
              more);
  *offset += bytes;
}

static void write_views(Items *items) {
  const GlbLevel *level = items->level;
  Phrase of_vertices = text_phrase(",\"byteStride\":%zu,\"target\":%d", sizeof(Vertex), VERTICES);
  Phrase of_indices = text_phrase(",\"target\":%d", INDICES);
  uint64_t offset = 0;
  for (int i = 0; i < level->shape_count; i++) {
    write_view(items, &offset, vertex_bytes(level->shapes[i].mesh), of_vertices.text);
    write_view(items, &offset, index_bytes(level->shapes[i].mesh), of_indices.text);
  }
  for (int i = 0; i < POSE_FIELDS * gpu_groups(level); i++) {
    uint64_t floats = (uint64_t)level->groups[i / POSE_FIELDS].count * (uint64_t)pose_fields[i % POSE_FIELDS].width;
    write_view(items, &offset, floats * sizeof(float), "");
  }
}

bool glb_parts_write_list(Output *output, const GlbParts *parts, GlbList list) {
  static void (*const writers[GLB_LISTS])(Items *) = {write_roots,     write_nodes,     write_meshes,
                                                      write_materials, write_accessors, write_views};
  writers[list](&(Items){output, parts->level, parts->first, parts->first[list] > 0});
  return !output->failed;
}

static float linear_light(uint8_t srgb) {
  float share = (float)srgb / 255;
  if (share <= 0.04045f) return share / 12.92f;
  return fmath_min(fmath_pow((share + 0.055f) / 1.055f, 2.4f), 1);
}

/* Texture coordinates are lengths on the ground, for materials that repeat. */
static bool write_shape(Output *output, const ModelMesh *mesh) {
  for (const ModelVertex *from = mesh->vertices; from < mesh->vertices + mesh->vertex_count; from++) {
    Vertex vertex = {.place = {from->position[0], from->position[2]}};
    memcpy(vertex.position, from->position, sizeof vertex.position);
    memcpy(vertex.normal, from->normal, sizeof vertex.normal);
    for (int i = 0; i < 3; i++) vertex.color[i] = linear_light(from->color[i]);
    if (!output_write(output, &vertex, sizeof vertex)) return false;
  }
  return output_write(output, mesh->indices, index_bytes(mesh));
}

static bool write_poses(Output *output, const GlbLevel *level, const GlbGroup *group, const Field *field) {
  for (const Object *object = group->set->items; object < group->set->items + group->set->count; object++) {
    if (!glb_level_in_group(level, group, object)) continue;
    GlbPose pose = glb_level_pose(level, object);
    if (!output_write(output, (const char *)&pose + field->offset, (size_t)field->width * sizeof(float))) return false;
  }
  return true;
}

bool glb_parts_write_data(Output *output, const GlbLevel *level) {
  for (int i = 0; i < level->shape_count; i++)
    if (!write_shape(output, level->shapes[i].mesh)) return false;
  for (int i = 0; i < POSE_FIELDS * gpu_groups(level); i++)
    if (!write_poses(output, level, &level->groups[i / POSE_FIELDS], &pose_fields[i % POSE_FIELDS])) return false;
  return true;
}

uint64_t glb_parts_data_bytes(const GlbLevel *level) {
  uint64_t bytes = 0;
  for (int i = 0; i < level->shape_count; i++)
    bytes += vertex_bytes(level->shapes[i].mesh) + index_bytes(level->shapes[i].mesh);
  for (int i = 0; i < gpu_groups(level); i++) bytes += (uint64_t)level->groups[i].count * sizeof(GlbPose);
  return bytes;
}
