/* Binary glTF 2.0: the terrain with normals and the surface as a PNG texture, and the level on it. */
#include "engine/formats/meshes/glb_parts.h"
#include "engine/formats/model/format.h"
#include "engine/formats/model/map_pictures.h"
#include "engine/formats/model/mesh.h"

/* The JSON comes first but gives the lengths of the rest, so it is written last, into room that spaces fill up.
 * JSON_ROOM is for all but the level's items, which are measured. */
enum { JSON_ROOM = 2048, CHUNK_HEADER = 8, JSON_START = 12 + CHUNK_HEADER };
enum { POSITIONS, NORMALS, TEXTURE_PLACES, INDICES, TEXTURE, VIEWS };

typedef struct Contents {
  const Mesh *terrain; /* May be NULL. */
  GlbParts parts;
  uint64_t starts[VIEWS + 1]; /* Within the data. */
  float low[3], high[3];
} Contents;

static bool write_vertices(Output *output, const Mesh *mesh, int view, Contents *contents) {
  for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
    float values[3];
    if (view == POSITIONS) mesh_position(mesh, vertex, values);
    else if (view == NORMALS) mesh_normal(mesh, vertex, values);
    else mesh_texture_place(mesh, vertex, values);
    for (int i = 0; view == POSITIONS && i < 3; i++) {
      contents->low[i] = fmath_min(contents->low[i], values[i]);
      contents->high[i] = fmath_max(contents->high[i], values[i]);
    }
    if (!output_write(output, values, (view == TEXTURE_PLACES ? 2 : 3) * sizeof(float))) return false;
  }
  return true;
}

static bool write_view(Output *output, const Mesh *mesh, int view, Contents *contents) {
  Picture texture;
  if (view == TEXTURE) {
    if (!map_pictures_draw(output->run, mesh->tile, (Look){LOOK_COLOR}, &texture)) return false;
    return png_format.write_picture(output, &texture);
  }
  if (view != INDICES) return write_vertices(output, mesh, view, contents);
  for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++) {
    uint32_t corners[3];
    mesh_triangle(mesh, triangle, corners);
    if (!output_write(output, corners, sizeof corners)) return false;
  }
  return true;
}

/* The codes are OpenGL's: 5126 float, 5125 unsigned, 34962 vertices and 34963 indices. */
static void write_accessors(Output *output, const Mesh *mesh, const Contents *contents) {
  const float *low = contents->low, *high = contents->high;
  output_text(output,
              "{\"bufferView\":0,\"componentType\":5126,\"count\":%u,\"type\":\"VEC3\","
              "\"min\":[%.17g,%.17g,%.17g],\"max\":[%.17g,%.17g,%.17g]},"
              "{\"bufferView\":1,\"componentType\":5126,\"count\":%u,\"type\":\"VEC3\"},"
              "{\"bufferView\":2,\"componentType\":5126,\"count\":%u,\"type\":\"VEC2\"},"
              "{\"bufferView\":3,\"componentType\":5125,\"count\":%u,\"type\":\"SCALAR\"}",
              mesh->vertex_count, low[0], low[1], low[2], high[0], high[1], high[2], mesh->vertex_count,
              mesh->vertex_count, 3 * mesh->triangle_count);
}

static void write_views(Output *output, const Contents *contents) {
  for (int view = 0; view < VIEWS; view++) {
    output_text(output, "{\"buffer\":0,\"byteOffset\":%u,\"byteLength\":%u", (unsigned)contents->starts[view],
                (unsigned)(contents->starts[view + 1] - contents->starts[view]));
    if (view == TEXTURE) output_text(output, "}");
    else output_text(output, ",\"target\":%d},", view == INDICES ? 34963 : 34962);
  }
}

/* The node carries the map's center, so that vertices stay precise far from the origin. */
static void write_terrain_items(Output *output, const Contents *contents, GlbList list) {
  const Grid *grid = &contents->terrain->tile->map->grid;
  switch (list) {
  case GLB_ROOTS: output_text(output, "0"); break;
  case GLB_NODES:
    output_text(output, "{\"name\":\"terrain\",\"mesh\":0,\"translation\":[%.17g,0,%.17g]}", grid->center_x,
                grid->center_z);
    break;
  case GLB_MESHES:
    output_text(output, "{\"name\":\"terrain\",\"primitives\":[{\"attributes\":"
                        "{\"POSITION\":0,\"NORMAL\":1,\"TEXCOORD_0\":2},\"indices\":3,\"material\":0}]}");
    break;
  case GLB_MATERIALS:
    output_text(output, "{\"name\":\"ground\",\"pbrMetallicRoughness\":"
                        "{\"baseColorTexture\":{\"index\":0},\"metallicFactor\":0}}");
    break;
  case GLB_ACCESSORS: write_accessors(output, contents->terrain, contents); break;
  default: write_views(output, contents);
  }
}

static void write_list(Output *output, const Contents *contents, const char *name, GlbList list) {
  output_text(output, "\"%s\":[", name);
  if (contents->terrain) write_terrain_items(output, contents, list);
  glb_parts_write_list(output, &contents->parts, list);
  output_text(output, list == GLB_ROOTS ? "]}]," : "],");
}

/* 9729 and 9987 are smooth filters, and 33071 clamps. */
static void write_json(Output *output, const Contents *contents) {
  const GlbLevel *level = contents->parts.level;
  output_text(output, "{\"asset\":{\"version\":\"2.0\",\"generator\":\"Scarp\"},");
  if (level->on_gpu && level->group_count > 0) output_text(output, "\"extensionsUsed\":[\"EXT_mesh_gpu_instancing\"],");
  output_text(output, "\"scene\":0,\"scenes\":[{");
  write_list(output, contents, "nodes", GLB_ROOTS);
  write_list(output, contents, "nodes", GLB_NODES);
  write_list(output, contents, "meshes", GLB_MESHES);
  write_list(output, contents, "materials", GLB_MATERIALS);
  if (contents->terrain)
    output_text(
        output,
        "\"textures\":[{\"sampler\":0,\"source\":0}],\"images\":[{\"bufferView\":4,\"mimeType\":\"image/png\"}],"
        "\"samplers\":[{\"magFilter\":9729,\"minFilter\":9987,\"wrapS\":33071,\"wrapT\":33071}],");
  write_list(output, contents, "accessors", GLB_ACCESSORS);
  write_list(output, contents, "bufferViews", GLB_VIEWS);
  output_text(output, "\"buffers\":[{\"byteLength\":%u}]}", (unsigned)contents->starts[VIEWS]);
}

static bool check_length(Run *run, uint64_t length) {
  if (length <= UINT32_MAX) return true;
  return run_fail(run, "a GLB file holds at most 4 GB, and this mesh takes %s (set 'error' or 'tiles')",
                  text_bytes((double)length).text);
}

/* Writes the level's items where the JSON will replace them. */
static uint64_t measure_json(Output *output, const GlbParts *parts) {
  for (int list = 0; list < GLB_LISTS; list++) glb_parts_write_list(output, parts, (GlbList)list);
  return JSON_ROOM + (output_tell(output) + 3) / 4 * 4;
}

static bool write_data(Output *output, Contents *contents) {
  uint64_t start = output_tell(output);
  if (!glb_parts_write_data(output, contents->parts.level)) return false;
  contents->starts[0] = output_tell(output) - start;
  for (int view = 0; view < VIEWS; view++) {
    if (contents->terrain && !write_view(output, contents->terrain, view, contents)) return false;
    contents->starts[view + 1] = output_tell(output) - start;
  }
  return output_write(output, "\0\0\0", -output_tell(output) % 4);
}

static bool write_file(Output *output, const Mesh *terrain, const GlbLevel *level) {
  Contents contents = {
      terrain, {level}, .low = {INFINITY, INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY, -INFINITY}};
  uint64_t least = glb_parts_data_bytes(level);
  if (terrain) {
    contents.parts = (GlbParts){level, {1, 1, 1, 1, [GLB_ACCESSORS] = TEXTURE, [GLB_VIEWS] = VIEWS}};
    least += 32 * (uint64_t)terrain->vertex_count + 12 * (uint64_t)terrain->triangle_count;
  }
  if (!check_length(output->run, least)) return false;
  uint64_t room = measure_json(output, &contents.parts), data_start = JSON_START + room + CHUNK_HEADER;
  if (!output_seek(output, data_start) || !write_data(output, &contents)) return false;
  uint64_t length = output_tell(output);
  if (!check_length(output->run, length)) return false;
  output_seek(output, 0);
  output_write(output, "glTF", 4);
  output_write(output, (uint32_t[]){2, (uint32_t)length, (uint32_t)room}, 12);
  output_write(output, "JSON", 4);
  write_json(output, &contents);
  while (output_tell(output) < JSON_START + room && output_write(output, " ", 1)) continue;
  if (!output_write(output, &(uint32_t){(uint32_t)(length - data_start)}, 4)) return false;
  return output_write(output, "BIN", 4);
}

static bool write_glb(Output *output, const Mesh *mesh) {
  GlbLevel level;
  bool written = glb_level_gather(output->run, mesh->tile, mesh->gpu_instancing, &level);
  if (written) written = write_file(output, mesh, &level);
  glb_level_free(&level);
  return written;
}

static bool write_model(Output *output, const ModelMesh *model, const char *name) {
  GlbLevel level = {.shape_count = 1, .placed_count = 1, .shapes = {{text_phrase("%s", name), model}}};
  return write_file(output, NULL, &level);
}

const Format glb_format = {{".glb"}, .write_mesh = write_glb, .write_model = write_model};
