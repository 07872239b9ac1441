/* Cameras, patches, picks and horizons, which need no OpenGL. */
#include "engine/base/random.h"
#include "engine/render/light/horizon.h"
#include "engine/render/view/framing.h"
#include "engine/render/view/lod_patches.h"
#include "engine/render/view/pick.h"
#include "tests/support/unit.h"

static double hills(double x, double z) {
  return 60 * sin(x / 90 + 1) * cos(z / 70) + 25 * sin((x + 2 * z) / 45) + x / 20;
}

/* Hills 1000 by 600 units, on any grid. The caller releases the scene. */
static Scene *hilly_stage(Run *run, int cols, int rows, SceneLayout *layout) {
  Grid grid = {cols, rows, cols, rows, 1000, 600};
  Map *map = map_create(run, &grid);
  for (int row = 0; row < rows; row++)
    for (int col = 0; col < cols; col++)
      map_writable_row(map, row)[col] = (float)hills(grid_x(&grid, col), grid_z(&grid, row));
  CHECK(map_seal(run, map));
  Scene *scene = scene_create(run);
  scene->terrains[scene->terrain_count++] = (SceneTerrain){map};
  scene_layout_arrange(layout, scene, NULL, false);
  return scene;
}

static double marched_horizon(double x, double z, double azimuth) {
  Vec3 way = vec3_toward(azimuth, 0);
  way = vec3_scale(way, 1 / fmax(fabs(way.x) / 2.5, fabs(way.z) / 2)); /* One cell of the test's grid. */
  double steepest = 0;
  for (int i = 1; fabs(x + way.x * i) <= 500 && fabs(z + way.z * i) <= 300; i++)
    steepest = fmax(steepest, (hills(x + way.x * i, z + way.z * i) - hills(x, z)) / (i * vec3_length(way)));
  return sin(atan(steepest));
}

TEST(the_sweep_finds_the_horizon_that_a_march_finds) {
  SceneLayout layout;
  Scene *scene = hilly_stage(run, 401, 301, &layout);
  const Map *map = scene_first_map(scene);
  float *sines = run_scratch(run, grid_count(&map->grid), sizeof *sines);
  for (int azimuth = 0; azimuth < 360; azimuth += 15) {
    memset(sines, 0xff, grid_count(&map->grid) * sizeof *sines);
    CHECK(horizon_sweep(run, map, (Beyond){0}, azimuth, sines));
    for (size_t i = 0; i < grid_count(&map->grid); i++) CHECK(sines[i] >= 0 && sines[i] <= 1);
    for (int row = 50; row < 251; row += 25)
      for (int col = 50; col < 351; col += 30)
        CHECK_NEAR(sines[grid_index(&map->grid, col, row)],
                   marched_horizon(grid_x(&map->grid, col), grid_z(&map->grid, row), azimuth), 0.02);
  }
  scene_release(scene);
}

static const Patches *select_in_view(Run *run, const SceneLayout *layout, const Camera *camera) {
  Patches *patches = run_scratch(run, 1, sizeof *patches);
  Frustum frustum = frustum_make(camera, 160, 90, (Area){0, 0, 160, 90}, 0);
  lod_patches_select(patches, layout->placements, &layout->placements->map->grid, &frustum, 6);
  return patches;
}

/* How many patches hold a sample position, and the step of the last. */
static int patches_at(const Patches *patches, double col, double row, double *step) {
  int count = 0;
  for (const Patch *patch = patches->list; patch < patches->list + patches->count; patch++) {
    double side = patch->step * PATCH_CELLS;
    if (col < patch->col || col >= patch->col + side || row < patch->row || row >= patch->row + side) continue;
    *step = patch->step;
    count++;
  }
  return count;
}

/* Popping and cracks both come from a change of step at a point where the mesh is not yet folded all the way. */
TEST(patches_cover_the_view_once_and_change_step_only_where_they_are_folded) {
  SceneLayout layout;
  Scene *scene = hilly_stage(run, 1000, 600, &layout);
  const Grid *grid = &scene_first_map(scene)->grid;
  Camera camera = {CAMERA_WALK, .eye = {-310, 0, 170}, .azimuth = 70, .elevation = -10, .fov = 60};
  camera_settle(&camera, &layout);
  const Patches *patches = select_in_view(run, &layout, &camera);
  Frustum frustum = frustum_make(&camera, 160, 90, (Area){0, 0, 160, 90}, 0);
  int seen = 0;
  for (Random random = {1}; seen < 3000;) {
    double near = random_uniform(&random), x = random_uniform(&random), z = random_uniform(&random), step = 0;
    Vec3 point = vec3_mix(camera.eye, (Vec3){1000 * x - 500, 0, 600 * z - 300}, near);
    point.y = placed_terrain_height(layout.placements, point.x, point.z);
    if (!frustum_sees(&frustum, point, point)) continue;
    seen++;
    CHECK(patches_at(patches, grid_col(grid, point.x), grid_row(grid, point.z), &step) == 1);
    double away = hypot(point.x - camera.eye.x, point.z - camera.eye.z) / patches->range;
    CHECK(step == 0.25 || away >= step / 2); /* Any finer step is folded away by now. */
    CHECK(away <= 0.7 * 2 * step);           /* The next coarser one has not begun to fold. */
  }
  scene_release(scene);
}

TEST(patches_behind_the_eye_are_left_out) {
  SceneLayout layout;
  Scene *scene = hilly_stage(run, 513, 513, &layout);
  Camera camera = {CAMERA_FLY, .eye = {0, 200, 400}, .fov = 40};
  CHECK(select_in_view(run, &layout, &camera)->count > 0);
  camera.azimuth = 180;
  CHECK(select_in_view(run, &layout, &camera)->count == 0);
  scene_release(scene);
}

TEST(travel_does_not_depend_on_the_frame_rate) {
  SceneLayout layout;
  Scene *scene = hilly_stage(run, 257, 257, &layout);
  for (CameraMode mode = 0; mode < CAMERA_MODES; mode++) {
    Camera start = camera_from_scene(&(SceneCamera){mode, .fov = 40}, &layout, 1.5), slow = start, fast = start;
    for (int frame = 0; frame < 3; frame++) camera_travel(&slow, &layout, (Vec3){1, 0, 1}, 1.0 / 3);
    for (int frame = 0; frame < 144; frame++) camera_travel(&fast, &layout, (Vec3){1, 0, 1}, 1.0 / 144);
    double traveled = vec3_length(vec3_sub(fast.eye, start.eye));
    CHECK(traveled > 5);
    CHECK_NEAR(vec3_length(vec3_sub(fast.eye, slow.eye)), 0, 0.005 * traveled);
  }
  scene_release(scene);
}

TEST(a_walker_keeps_to_eye_height_and_to_the_land) {
  SceneLayout layout;
  Scene *scene = hilly_stage(run, 513, 513, &layout);
  Camera camera = camera_from_scene(&(SceneCamera){CAMERA_WALK, .fov = 40}, &layout, 1.5);
  for (int second = 0; second < 200; second++) {
    camera_travel(&camera, &layout, (Vec3){0, 1, 1}, 1);
    CHECK_NEAR(camera.eye.y, hills(camera.eye.x, camera.eye.z) + 1.7, 0.1);
  }
  CHECK(fabs(camera.eye.x) <= 500 && camera.eye.z == -300);
  scene_release(scene);
}

TEST(a_pick_names_the_ground_on_the_ray) {
  SceneLayout layout;
  Scene *scene = hilly_stage(run, 513, 513, &layout);
  Vec3 aim = {120, hills(120, -40), -40}, from = vec3_add(aim, (Vec3){-100, 900, 200});
  Pick pick;
  CHECK(pick_ground(&layout, from, vec3_sub(aim, from), &pick));
  CHECK_NEAR(vec3_length(vec3_sub(pick.position, aim)), 0, 0.05);
  double rise = hypot(hills(120.5, -40) - hills(119.5, -40), hills(120, -39.5) - hills(120, -40.5));
  CHECK_NEAR(pick.slope, degrees(atan(rise)), 0.1);
  CHECK(!pick_ground(&layout, from, vec3_sub(from, aim), &pick));
  scene_release(scene);
}

TEST(a_step_far_out_of_scale_is_drawn_to_fit_and_picked_as_it_is) {
  SceneLayout layout;
  Scene *scene = hilly_stage(run, 65, 65, &layout);
  double low = layout.low.y, high = layout.high.y;
  Map *step = map_copy(run, scene_first_map(scene));
  for (size_t i = 0; i < grid_count(&step->grid); i++) step->heights[i] *= 1e5f;
  CHECK(map_seal(run, step));
  scene_layout_arrange(&layout, scene, step, false);
  CHECK_NEAR(layout.low.y, low, 1e-3);
  CHECK_NEAR(layout.high.y, high, 1e-3);
  CHECK_CONTAINS(layout.note.text, "drawn to fit");
  Pick pick;
  CHECK(pick_ground(&layout, (Vec3){0, 500, 0}, (Vec3){0, -1, 0}, &pick));
  CHECK_NEAR(pick.position.y, 1e5 * hills(0, 0), 10);
  map_release(step);
  scene_release(scene);
}
