#include "engine/render/gl/object_pass.h"

enum { BATCH_SPRITES = 16384, SPRITE_CORNERS = 4, SPRITE_INDICES = 6, MOST_FILES = 7 };

/* Sprites have no vertices but their numbers, since a software renderer takes long over each instance. */
static bool make_sprite_array(Run *run, ObjectPass *pass) {
  static const int corners[SPRITE_INDICES] = {0, 1, 2, 2, 1, 3};
  uint16_t *indices = run_alloc(run, (size_t)BATCH_SPRITES * SPRITE_INDICES, sizeof *indices);
  if (!indices) return false;
  for (int i = 0; i < BATCH_SPRITES * SPRITE_INDICES; i++)
    indices[i] = (uint16_t)(i / SPRITE_INDICES * SPRITE_CORNERS + corners[i % SPRITE_INDICES]);
  glGenVertexArrays(1, &pass->sprite_array);
  glBindVertexArray(pass->sprite_array);
  glGenBuffers(1, &pass->sprite_indices);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, pass->sprite_indices);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof *indices * BATCH_SPRITES * SPRITE_INDICES, indices, GL_STATIC_DRAW);
  memory_release(indices);
  return true;
}

bool object_pass_load(Run *run, ObjectPass *pass, const SceneLayout *layout, GLuint grain, bool *changed) {
  *changed |= pass->count != layout->count;
  object_pass_unload(pass, layout->count);
  pass->count = layout->count;
  for (int i = 0; i < layout->count; i++) {
    TerrainObjects *objects = &pass->terrains[i];
    if (!terrain_objects_update(run, objects, &layout->placements[i], changed)) return false;
    if (objects->count > 0 && !pass->sprite_array && !make_sprite_array(run, pass)) return false;
    for (int model = 0; model < OBJECT_MODELS; model++)
      if (objects->stands[model].count > 0 && !model_looks_make(run, &pass->looks[model], (ObjectModel)model, grain))
        return false;
  }
  return true;
}

void object_pass_unload(ObjectPass *pass, int first_terrain) {
  for (int i = first_terrain; i < SCENE_MAX_TERRAINS; i++)
    if (pass->terrains[i].map) terrain_objects_free(&pass->terrains[i]);
  pass->count = int_min(pass->count, first_terrain);
}

void object_pass_free(ObjectPass *pass) {
  object_pass_unload(pass, 0);
  for (int model = 0; model < OBJECT_MODELS; model++) model_looks_free(&pass->looks[model]);
  for (int target = 0; target < OBJECT_TARGETS; target++) {
    glDeleteProgram(pass->bridge_programs[target]);
    glDeleteProgram(pass->mesh_programs[target]);
    glDeleteProgram(pass->sprite_programs[target]);
  }
  glDeleteVertexArrays(1, &pass->sprite_array);
  glDeleteBuffers(1, &pass->sprite_indices);
  stand_view_free(&pass->view);
}

bool object_pass_shows(const ObjectPass *pass, int terrain, TintKind tint) {
  const TerrainObjects *objects = &pass->terrains[terrain];
  if (objects->count > 0 && !tint_is_scale(tint)) return true;
  return objects->bridges.index_count > 0 && tint != TINT_MASK;
}

bool object_pass_shows_any(const ObjectPass *pass, TintKind tint) {
  for (int i = 0; i < pass->count; i++)
    if (object_pass_shows(pass, i, tint)) return true;
  return false;
}

/* The objects of one terrain, on their way to one target. */
typedef struct Drawing {
  Run *run;
  ObjectPass *pass;
  const Viewpoint *viewpoint;
  ObjectTarget target;
  Area area;
  int terrain;
} Drawing;

static const PlacedTerrain *placement_of(const Drawing *drawing) {
  return &drawing->viewpoint->layout->placements[drawing->terrain];
}

/* 0 if it cannot be linked. */
static GLuint use_program(const Drawing *drawing, GLuint *programs,
                          const char *const files[OBJECT_TARGETS][MOST_FILES]) {
  if (!gpu_use_program(drawing->run, &programs[drawing->target], files[drawing->target])) return 0;
  uniforms_for_objects(programs[drawing->target], drawing->viewpoint, drawing->terrain);
  gpu_set_int(programs[drawing->target], "for_sun", drawing->target == FOR_SUN);
  return programs[drawing->target];
}

static bool draw_bridges(const Drawing *drawing) {
  static const char *const files[OBJECT_TARGETS][MOST_FILES] = {
      [FOR_EYE] = {"model.vert", "bridge.frag", "stones.frag", "projection.vert", "model_skin.frag", "object_hit.frag"},
      [FOR_SUN] = {"model.vert", "model_shadow.frag", "projection.vert"}};
  const TerrainObjects *objects = &drawing->pass->terrains[drawing->terrain];
  if (objects->bridges.index_count == 0) return true;
  GLuint program = use_program(drawing, drawing->pass->bridge_programs, files);
  if (!program) return false;
  gpu_set_vec2(program, "stretch", 1 / drawing->viewpoint->layout->size, objects->gain);
  Vec3 origin = objects->bridge_origin;
  origin = placed_terrain_point(placement_of(drawing), origin.x, origin.y, origin.z);
  origin = vec3_sub(origin, drawing->viewpoint->frustum.eye);
  model_looks_describe(program, OBJECT_ROCK);
  NearObject whole = {{(float)origin.x, (float)origin.y, (float)origin.z}, 1, 1, .chance = 0.5f, .share = 1};
  gpu_mesh_draw(&objects->bridges, &whole, 1);
  return true;
}

/* The sun sees only sprites. */
static bool draw_meshes(const Drawing *drawing, ObjectModel model) {
  static const char *const files[OBJECT_TARGETS][MOST_FILES] = {
      [FOR_EYE] = {"model.vert", "model.frag", "projection.vert", "model_skin.frag", "object_hit.frag"}};
  ObjectPass *pass = drawing->pass;
  if (pass->view.near.count == 0) return true;
  GLuint program = use_program(drawing, pass->mesh_programs, files);
  if (!program) return false;
  gpu_set_vec2(program, "stretch", 1 / drawing->viewpoint->layout->size, 1);
  model_looks_describe(program, model);
  const NearObject *near = pass->view.near.items;
  for (int i = 0; i < pass->view.near.count; i++)
    gpu_mesh_draw(&pass->looks[model].meshes[near[i].variant], &near[i], 1);
  return true;
}

static void draw_quads(StandRange range) {
  for (int done = 0; done < range.count; done += BATCH_SPRITES)
    glDrawElementsBaseVertex(GL_TRIANGLES, SPRITE_INDICES * int_min(range.count - done, BATCH_SPRITES),
                             GL_UNSIGNED_SHORT, NULL, SPRITE_CORNERS * (range.first + done));
}

/* A point whose middle is off the viewport is dropped whole, so the viewport gets a margin. */
static void draw_ranges(const Drawing *drawing, GLuint program) {
  const List *list = &drawing->pass->view.ranges;
  const StandRange *ranges = list->items;
  Area area = drawing->area;
  int width = area.width + STAND_SMALL_PIXELS, height = area.height + STAND_SMALL_PIXELS;
  glViewport(area.x - STAND_SMALL_PIXELS / 2, area.y - STAND_SMALL_PIXELS / 2, width, height);
  gpu_set_vec4(program, "screen", area.width / 2.0, area.height / 2.0, (double)area.width / width,
               (double)area.height / height);
  gpu_set_int(program, "as_points", false);
  for (int i = 0; i < list->count; i++)
    if (!ranges[i].is_small) draw_quads(ranges[i]);
  gpu_set_int(program, "as_points", true);
  glEnable(GL_PROGRAM_POINT_SIZE);
  for (int i = 0; i < list->count; i++)
    if (ranges[i].is_small) glDrawArrays(GL_POINTS, ranges[i].first, ranges[i].count);
  glViewport(area.x, area.y, area.width, area.height);
}

static bool draw_sprites(const Drawing *drawing, ObjectModel model) {
  static const char *const files[OBJECT_TARGETS][MOST_FILES] = {
      [FOR_EYE] = {"sprite.vert", "sprite.frag", "projection.vert", "sprite_lookup.frag", "object_hit.frag"},
      [FOR_SUN] = {"sprite.vert", "sprite_shadow.frag", "projection.vert", "sprite_lookup.frag"}};
  ObjectPass *pass = drawing->pass;
  if (pass->view.ranges.count == 0) return true;
  GLuint program = use_program(drawing, pass->sprite_programs, files);
  if (!program) return false;
  model_looks_describe(program, model);
  gpu_set_vec3(program, "origin", vec3_sub(placement_of(drawing)->low, drawing->viewpoint->frustum.eye));
  gpu_set_float(program, "unit", 1 / drawing->viewpoint->layout->size);
  uniforms_for_hole(program, drawing->viewpoint, placement_of(drawing));
  gpu_set_float(program, "mesh_depth", pass->view.mesh_depth);
  gpu_set_texture(program, "colors", UNIT_COLORS, pass->looks[model].colors);
  gpu_set_texture(program, "shapes", UNIT_NORMALS, pass->looks[model].shapes);
  gpu_set_int(program, "items", UNIT_ITEMS);
  glActiveTexture(GL_TEXTURE0 + UNIT_ITEMS);
  glBindTexture(GL_TEXTURE_BUFFER, pass->terrains[drawing->terrain].items[model]);
  glBindVertexArray(pass->sprite_array);
  draw_ranges(drawing, program);
  return true;
}

static bool draw_stand(const Drawing *drawing, const Stand *stand) {
  if (!stand_view(drawing->run, &drawing->pass->view, stand, placement_of(drawing), &drawing->viewpoint->frustum,
                  drawing->target == FOR_EYE))
    return false;
  return draw_meshes(drawing, stand->model) && draw_sprites(drawing, stand->model);
}

bool object_pass_draw(Run *run, ObjectPass *pass, const Viewpoint *viewpoint, ObjectTarget target, Area area) {
  for (int i = 0; i < pass->count; i++) {
    Drawing drawing = {run, pass, viewpoint, target, area, i};
    if (placed_terrain_is_hidden(placement_of(&drawing))) continue;
    if (!draw_bridges(&drawing)) return false;
    for (int model = 0; !tint_is_scale(viewpoint->tint.kind) && model < OBJECT_MODELS; model++) {
      const Stand *stand = &pass->terrains[i].stands[model];
      if (stand->count > 0 && !draw_stand(&drawing, stand)) return false;
    }
  }
  return true;
}
