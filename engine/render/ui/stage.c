#include "engine/render/ui/stage.h"

enum { SIGHT_SAMPLES = 40, FAINT = 0x58 };

static const double NEAREST_DEPTH = 1e-5; /* As a share of the layout's size. */
static const double SHORTEST_STROKE = 4;  /* In points. */
static const double SIGHT_SLACK = 4;      /* A place may be this many points deep in the land and still be seen. */

Stage stage_create(const SceneLayout *layout, const Camera *camera, Box picture) {
  Stage stage = {layout, camera, picture, camera_axes(camera), picture.height / camera_spread(camera), .gain = 1};
  if (layout->count == 0) return stage;
  const PlacedTerrain *first = &layout->placements[0];
  const Map *map = first->map;
  stage.gain = first->gain;
  stage.origin = vec3_sub(first->low, (Vec3){grid_x(&map->grid, 0), first->gain * map->low, grid_z(&map->grid, 0)});
  return stage;
}

double stage_ground(const Stage *stage, double x, double z) {
  x += stage->origin.x;
  z += stage->origin.z;
  const PlacedTerrain *terrain = scene_layout_terrain_at(stage->layout, x, z);
  return (placed_terrain_rough_height(terrain ? terrain : &stage->layout->placements[0], x, z) - stage->origin.y) /
         stage->gain;
}

Vec3 stage_place(const Stage *stage, double x, double z, double height) {
  if (isnan(height)) height = stage_ground(stage, x, z);
  return vec3_add(stage->origin, (Vec3){x, height * stage->gain, z});
}

static double depth_of(const Stage *stage, Vec3 place) {
  return vec3_dot(vec3_sub(place, stage->camera->eye), stage->axes.forward);
}

static double nearest_depth(const Stage *stage) { return NEAREST_DEPTH * stage->layout->size; }

bool stage_project(const Stage *stage, Vec3 place, Spot *spot) {
  Vec3 offset = vec3_sub(place, stage->camera->eye);
  double depth = depth_of(stage, place), scale = stage->focus / fmax(depth, nearest_depth(stage));
  double middle = stage->picture.width / 2 + stage->camera->shift * stage->picture.height;
  spot->x = middle + vec3_dot(offset, stage->axes.right) * scale;
  spot->y = stage->picture.height / 2 - vec3_dot(offset, stage->axes.up) * scale;
  return depth >= nearest_depth(stage);
}

Vec3 stage_ray(const Stage *stage, Spot spot) {
  Box picture = stage->picture;
  return camera_ray(stage->camera, (spot.x - picture.width / 2) / picture.height, 0.5 - spot.y / picture.height);
}

double stage_grain(const Stage *stage, Vec3 place) {
  return fmax(depth_of(stage, place), nearest_depth(stage)) / stage->focus;
}

bool stage_hides(const Stage *stage, Vec3 place) {
  if (stage->camera->overhead) return false;
  place.y += SIGHT_SLACK * stage_grain(stage, place);
  Vec3 way = vec3_sub(stage->camera->eye, place);
  double within_land = way.y > 0 ? double_clamp((stage->layout->high.y - place.y) / way.y, 0, 1) : 1;
  for (int sample = 0; sample < SIGHT_SAMPLES; sample++) {
    double share = (double)sample / SIGHT_SAMPLES;
    Vec3 point = vec3_along(place, way, within_land * share * share);
    const PlacedTerrain *terrain = scene_layout_terrain_at(stage->layout, point.x, point.z);
    if (terrain && point.y < placed_terrain_rough_height(terrain, point.x, point.z)) return true;
  }
  return false;
}

static Spot spot_between(Spot a, Spot b, double share) {
  return (Spot){a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share};
}

/* The part of the way between two places that is in the picture. False if none is. */
static bool project_stroke(const Stage *stage, Vec3 from, Vec3 to, Spot ends[2]) {
  double from_depth = depth_of(stage, from) - nearest_depth(stage),
         to_depth = depth_of(stage, to) - nearest_depth(stage);
  if (from_depth < 0 && to_depth < 0) return false;
  Vec3 crossing = vec3_mix(from, to, from_depth / (from_depth - to_depth));
  Spot start, end;
  stage_project(stage, from_depth < 0 ? crossing : from, &start);
  stage_project(stage, to_depth < 0 ? crossing : to, &end);
  double enter = 0, leave = 1;
  clip_between(start.x, end.x - start.x, 0, stage->picture.width, &enter, &leave);
  clip_between(start.y, end.y - start.y, 0, stage->picture.height, &enter, &leave);
  ends[0] = spot_between(start, end, enter);
  ends[1] = spot_between(start, end, leave);
  return enter <= leave;
}

void trail_add(Trail *trail, Vec3 place, bool matters) {
  Spot ends[2];
  if (trail->is_started && *trail->allowance > 0 && project_stroke(trail->stage, trail->last, place, ends)) {
    if (!matters && spot_distance(ends[0], ends[1]) < SHORTEST_STROKE) return;
    bool is_hidden = stage_hides(trail->stage, vec3_mix(trail->last, place, 0.5));
    uint32_t color = is_hidden ? ink_with_alpha(trail->color, FAINT) : trail->color;
    if (!is_hidden) /* A shadow sets it off from snow. */
      overlay_stroke(trail->overlay, (Spot){ends[0].x, ends[0].y + 1}, (Spot){ends[1].x, ends[1].y + 1}, trail->width,
                     ink_with_alpha(INK_CARD, FAINT));
    overlay_stroke(trail->overlay, ends[0], ends[1], is_hidden ? trail->width * 0.7 : trail->width, color);
    *trail->allowance -= 1;
  }
  trail->is_started = true;
  trail->last = place;
}
