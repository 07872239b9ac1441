/* What the ground is made of, and the grass that grows on it. */
#include "engine/render/cover/materials.h"
#include "engine/render/cover/tufts.h"
#include "tests/support/unit.h"

TEST(a_word_in_the_name_of_a_layer_gives_its_material) {
  static const struct {
    const char *name;
    Material material;
  } cases[] = {{"Dry grass", MATERIAL_GRASS}, {"grass2", MATERIAL_GRASS},    {"sandstone", MATERIAL_ROCK},
               {"sea_ice", MATERIAL_SNOW},    {"woodland", MATERIAL_FOREST}, {"pumice", MATERIAL_NONE},
               {"broadleaf", MATERIAL_NONE},  {"river", MATERIAL_SCREE},     {"", MATERIAL_NONE}};
  for (int i = 0; i < COUNT_OF(cases); i++) CHECK(material_of_layer(cases[i].name, true) == cases[i].material);
  CHECK(material_of_layer("river", false) == MATERIAL_SAND);
}

static void look_north(Run *run, List *tufts, const SceneLayout *layout, double z) {
  Camera camera = {.eye = {0, 1.7, z}, .fov = 50};
  Frustum frustum = frustum_make(&camera, 320, 200, (Area){0, 0, 320, 200}, 0);
  CHECK(tufts_find(run, tufts, layout->placements, &frustum, 1));
}

TEST(tufts_stay_in_place_and_grow_from_nothing_as_the_eye_nears) {
  const double stride = 0.05;
  Grid grid = grid_plain(201, 201);
  Scene *scene = scene_create(run);
  scene->terrains[scene->terrain_count++] = (SceneTerrain){map_flat(run, &grid, 0)};
  SceneLayout layout;
  scene_layout_arrange(&layout, scene, NULL, false);
  List before = {0}, after = {0};
  look_north(run, &before, &layout, 0);
  look_north(run, &after, &layout, -stride);
  CHECK(after.count > 100);
  const Tuft *olds = before.items, *news = after.items;
  for (const Tuft *tuft = news; tuft < news + after.count; tuft++) {
    float height = 0;
    for (const Tuft *old = olds; old < olds + before.count; old++)
      if (old->foot[0] == tuft->foot[0] && fabs(old->foot[2] + stride - tuft->foot[2]) < 1e-4) height = old->height;
    CHECK(fabsf(tuft->height - height) < 0.04f);
  }
  list_free(&before);
  list_free(&after);
  scene_release(scene);
}
