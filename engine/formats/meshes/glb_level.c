#include "engine/formats/meshes/glb_level.h"

#include "engine/formats/meshes/water_mesh.h"

bool glb_level_in_group(const GlbLevel *level, const GlbGroup *group, const Object *object) {
  if (group->variant != GLB_ANY_VARIANT && model_variant(object) != group->variant) return false;
  return map_part_owns(level->tile, object->x, object->z);
}

GlbPose glb_level_pose(const GlbLevel *level, const Object *object) {
  const Map *map = level->tile->map;
  float y = (float)object_height(object, &map->grid, map->heights);
  float half_turns = object->angle / 720; /* glTF turns counterclockwise. */
  return (GlbPose){
      {(float)(object->x - map->grid.center_x), y, (float)(object->z - map->grid.center_z)},
      {0, fmath_clamp(0 - fmath_sin_turns(half_turns), -1, 1), 0, fmath_clamp(fmath_cos_turns(half_turns), -1, 1)},
      {object->scale, object->scale, object->scale}};
}

/* Takes the mesh over. It may be NULL, for an error that is set. */
static bool add_shape(GlbLevel *level, Phrase name, const ModelMesh *mesh) {
  if (!mesh) return false;
  if (mesh->triangle_count > 0) level->shapes[level->shape_count++] = (GlbShape){name, mesh};
  else memory_release(mesh);
  return true;
}

static ModelMesh *bridges_on(Run *run, const MapPart *tile) {
  ModelMesh *mesh = model_create_bridges(run, tile->map);
  if (!mesh) return NULL;
  uint32_t(*triangles)[3] = (void *)mesh->indices;
  int kept = 0;
  for (int i = 0; i < mesh->triangle_count; i++) {
    const float *corner = mesh->vertices[triangles[i][0]].position;
    if (!map_part_owns(tile, mesh->origin[0] + corner[0], mesh->origin[2] + corner[2])) continue;
    memmove(triangles[kept++], triangles[i], sizeof *triangles);
  }
  mesh->triangle_count = kept;
  return mesh;
}

static bool add_model(Run *run, GlbLevel *level, ObjectModel model, int variant) {
  if (level->shape_of[model][variant] >= 0) return true;
  level->shape_of[model][variant] = level->shape_count;
  Phrase name = text_phrase("%s %d", object_model_names[model], variant + 1);
  return add_shape(level, name, model_create(run, model, variant, MODEL_NEAR));
}

static bool add_set(Run *run, GlbLevel *level, const ObjectSet *set) {
  int counts[MODEL_VARIANTS] = {0}, total = 0;
  for (int i = 0; i < set->count; i++) {
    if (i % OBJECTS_BETWEEN_STOPS == 0 && !run_progress(run, 0)) return false;
    if (map_part_owns(level->tile, set->items[i].x, set->items[i].z)) counts[model_variant(&set->items[i])]++;
  }
  for (int variant = 0; variant < MODEL_VARIANTS; variant++) {
    if (counts[variant] == 0) continue;
    if (!add_model(run, level, set->model, variant)) return false;
    if (level->on_gpu) level->groups[level->group_count++] = (GlbGroup){set, variant, counts[variant]};
    total += counts[variant];
  }
  if (!level->on_gpu && total > 0) level->groups[level->group_count++] = (GlbGroup){set, GLB_ANY_VARIANT, total};
  return true;
}

bool glb_level_gather(Run *run, const MapPart *tile, bool on_gpu, GlbLevel *level) {
  const Carried *carried = tile->map->carried;
  *level = (GlbLevel){tile, .on_gpu = on_gpu};
  if (!carried) return true;
  memset(level->shape_of, -1, sizeof level->shape_of);
  if (!add_shape(level, (Phrase){WATER_MESH_NAME}, water_mesh_create(run, tile))) return false;
  if (!add_shape(level, (Phrase){"bridges"}, bridges_on(run, tile))) return false;
  level->placed_count = level->shape_count;
  level->groups = run_scratch(run, (size_t)CARRIED_MAX_SETS * MODEL_VARIANTS, sizeof *level->groups);
  if (!level->groups) return false;
  for (int i = 0; i < carried->set_count; i++)
    if (!add_set(run, level, carried->sets[i])) return false;
  return true;
}

void glb_level_free(GlbLevel *level) {
  while (level->shape_count > 0) memory_release(level->shapes[--level->shape_count].mesh);
}
