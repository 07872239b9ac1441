#include "engine/render/gl/uniforms.h"

/* Farther than anything, and still finite when a shader multiplies it. */
static const double ENDLESS = 1e6;

/* In meters. assets/shaders/materials.frag and inland.frag go by the same number. */
static const double CLOSE_PERIOD = 1024;

static const double GOLDEN_SHARE = 0.6180339887;

/* Of deep lakes and rivers, in sRGB. */
static const double INLAND_COLOR[3] = {0.07, 0.2, 0.26};

static Vec3 from_eye(const Viewpoint *viewpoint, Vec3 point) {
  return vec3_scale(vec3_sub(point, viewpoint->frustum.eye), 1 / viewpoint->layout->size);
}

static double above_eye(const Viewpoint *viewpoint, double height) {
  return from_eye(viewpoint, (Vec3){0, height, 0}).y;
}

static double sea_above_eye(const Viewpoint *viewpoint) {
  return viewpoint->layout->water.present ? above_eye(viewpoint, viewpoint->layout->water.level) : -ENDLESS;
}

static void set_heights(GLuint program, const Viewpoint *viewpoint, const PlacedTerrain *placement,
                        const MapTextures *textures) {
  gpu_set_texture(program, "heights", UNIT_HEIGHTS, textures->parts[MAP_HEIGHTS]);
  gpu_set_texture(program, "levels", UNIT_LEVELS,
                  textures->parts[MAP_LEVELS] ? textures->parts[MAP_LEVELS] : textures->parts[MAP_HEIGHTS]);
  gpu_set_vec3(program, "corner", from_eye(viewpoint, placement->low));
  gpu_set_float(program, "lowest", placement->map->low);
  gpu_set_float(program, "gain", placement->gain / viewpoint->layout->size);
}

/* Depth is logarithmic between the nearest and the farthest that the layout can be, which spreads the buffer's
 * precision evenly from a walker's feet to the horizon. */
DepthRange uniforms_depth_range(const SceneLayout *layout, const Frustum *frustum) {
  double middle = vec3_dot(vec3_sub(scene_layout_center(layout), frustum->eye), frustum->clip[2]) / layout->size;
  double near = fmax(middle - 2, 2e-8), far = fmax(middle, 0) + 2 + (layout->low.y - layout->base) / layout->size;
  return (DepthRange){near, 1 / log2(far / near)};
}

static void set_projection(GLuint program, const Viewpoint *viewpoint) {
  gpu_set_mat3(program, "clip", viewpoint->frustum.clip);
  gpu_set_float(program, "nearest", viewpoint->depths.nearest);
  gpu_set_float(program, "depth_scale", viewpoint->depths.scale);
}

static void set_pixels(GLuint program, const Viewpoint *viewpoint) {
  gpu_set_float(program, "pixel", viewpoint->frustum.pixel);
  gpu_set_float(program, "dither_shift", fmod(viewpoint->sample * GOLDEN_SHARE, 1));
  gpu_set_int(program, "grain", UNIT_GRAIN);
}

void uniforms_for_objects(GLuint program, const Viewpoint *viewpoint, int terrain) {
  Color clay = tint_color(TINT_CLAY, 0.5);
  set_projection(program, viewpoint);
  set_pixels(program, viewpoint);
  gpu_set_float(program, "terrain", terrain);
  gpu_set_vec4(program, "clay", clay.r / 255.0, clay.g / 255.0, clay.b / 255.0, viewpoint->tint.kind != TINT_NONE);
}

static void set_border(GLuint program, const char *name, const Viewpoint *viewpoint, const RingBorder *border) {
  Vec3 low = from_eye(viewpoint, (Vec3){border->west, 0, border->north});
  Vec3 high = from_eye(viewpoint, (Vec3){border->east, 0, border->south});
  gpu_set_vec4(program, name, fmax(low.x, -ENDLESS), fmax(low.z, -ENDLESS), fmin(high.x, ENDLESS),
               fmin(high.z, ENDLESS));
}

void uniforms_for_hole(GLuint program, const Viewpoint *viewpoint, const PlacedTerrain *placement) {
  if (placement->finer) set_border(program, "hole", viewpoint, &placement->finer->border);
  else gpu_set_vec4(program, "hole", ENDLESS, ENDLESS, -ENDLESS, -ENDLESS);
}

/* The sides of a ring are no cuts through the land, but for those on the edge of the world. */
static void set_cuts(GLuint program, const PlacedTerrain *placement) {
  const RingBorder *border = &placement->border;
  if (!placement->coarser) gpu_set_vec4(program, "cuts", 1, 1, 1, 1);
  else
    gpu_set_vec4(program, "cuts", !isfinite(border->west), !isfinite(border->east), !isfinite(border->north),
                 !isfinite(border->south));
}

void uniforms_for_patches(GLuint program, const Viewpoint *viewpoint, const PlacedTerrain *placement,
                          const MapTextures *textures, const Patches *patches) {
  double size = viewpoint->layout->size;
  set_heights(program, viewpoint, placement, textures);
  set_projection(program, viewpoint);
  gpu_set_vec2(program, "cell", grid_spacing_x(&textures->grid) / size, grid_spacing_z(&textures->grid) / size);
  gpu_set_int(program, "flooded", viewpoint_shows_inland(viewpoint, textures));
  gpu_set_float(program, "base", above_eye(viewpoint, placement->base));
  uniforms_for_hole(program, viewpoint, placement);
  set_cuts(program, placement);
  gpu_set_float(program, "range", patches->range / size);
  gpu_set_float(program, "altitude", patches->altitude / size);
}

/* The grain repeats, so only the eye's place within one period matters, and that keeps its precision in a float. */
static void set_grain_frame(GLuint program, const char *name, const Viewpoint *viewpoint, double period) {
  Vec3 eye = viewpoint->frustum.eye;
  gpu_set_vec4(program, name, fmod(eye.x / period, 1), fmod(eye.y / period, 1), fmod(eye.z / period, 1),
               viewpoint->layout->size / period);
}

static void set_water(GLuint program, const Viewpoint *viewpoint) {
  const SceneLayout *layout = viewpoint->layout;
  double deepest = (layout->water.level - layout->low.y) / layout->size, landscape = scene_layout_landscape(layout);
  gpu_set_float(program, "water_level", sea_above_eye(viewpoint));
  gpu_set_vec3(program, "inland_color", daylight_linear(INLAND_COLOR));
  gpu_set_vec3(program, "water_color", daylight_linear(layout->water.color));
  double share = landscape / layout->size;
  gpu_set_float(program, "clarity", double_clamp(0.16 * deepest, 0.0004 * share, 0.015 * share));
  set_grain_frame(program, "wave_frame", viewpoint, 0.16 * landscape);
}

/* One shadow lies under the whole layout, so it shows only as far as the terrains fill that. */
static double floor_shadow(const Viewpoint *viewpoint) {
  const SceneLayout *layout = viewpoint->layout;
  double covered = 0;
  for (int i = 0; i < layout->count; i++)
    covered += layout->placements[i].map->grid.extent_x * layout->placements[i].map->grid.extent_z;
  return covered > 0.9 * (layout->high.x - layout->low.x) * (layout->high.z - layout->low.z) ? viewpoint->daylight.air
                                                                                             : 0;
}

void uniforms_for_surroundings(GLuint program, const Viewpoint *viewpoint) {
  const SceneLayout *layout = viewpoint->layout;
  const Daylight *daylight = &viewpoint->daylight;
  Vec3 low = from_eye(viewpoint, layout->low), high = from_eye(viewpoint, layout->high);
  gpu_set_mat3(program, "rays", viewpoint->frustum.rays);
  set_pixels(program, viewpoint);
  gpu_set_vec3(program, "toward_sun", daylight->toward_sun);
  gpu_set_vec3(program, "sunlight", daylight->sun);
  gpu_set_vec3(program, "ambient", daylight->ambient);
  gpu_set_vec3(program, "zenith", daylight->zenith);
  gpu_set_vec3(program, "horizon", daylight->horizon);
  gpu_set_vec3(program, "glow", daylight->glow);
  gpu_set_float(program, "haze", viewpoint->overhead ? 0 : layout->sky.haze);
  gpu_set_float(program, "haze_start", vec3_length(vec3_max(vec3_max(low, vec3_scale(high, -1)), (Vec3){0})));
  gpu_set_float(program, "clouds", layout->sky.colored ? 0 : daylight->air);
  gpu_set_float(program, "haze_floor",
                above_eye(viewpoint, layout->water.present ? layout->water.level : layout->low.y));
  gpu_set_vec3(program, "floor_color", daylight->floor);
  gpu_set_float(program, "floor_level", above_eye(viewpoint, layout->base));
  gpu_set_float(program, "floor_shadow", floor_shadow(viewpoint));
  gpu_set_vec4(program, "footprint", low.x, low.z, high.x, high.z);
  gpu_set_float(program, "meter", scene_layout_meter(layout) / layout->size);
  set_water(program, viewpoint);
}

/* Where the sea bed ends and the open sea begins: at each edge that no other terrain adjoins. */
static void set_sea_bed(GLuint program, const Viewpoint *viewpoint, const PlacedTerrain *placement) {
  const SceneLayout *layout = viewpoint->layout;
  Vec3 low = from_eye(viewpoint, placement->low), high = from_eye(viewpoint, placement->high);
  Vec3 middle = vec3_mix(placement->low, placement->high, 0.5);
  double beyond = 1e-3 * layout->size;
  gpu_set_vec4(program, "sea_bed",
               scene_layout_terrain_at(layout, placement->low.x - beyond, middle.z) ? -ENDLESS : low.x,
               scene_layout_terrain_at(layout, middle.x, placement->low.z - beyond) ? -ENDLESS : low.z,
               scene_layout_terrain_at(layout, placement->high.x + beyond, middle.z) ? ENDLESS : high.x,
               scene_layout_terrain_at(layout, middle.x, placement->high.z + beyond) ? ENDLESS : high.z);
}

static void set_tint(GLuint program, const Viewpoint *viewpoint, const PlacedTerrain *placement) {
  const SceneLayout *layout = viewpoint->layout;
  const Tint *tint = &viewpoint->tint;
  double per_contour = tint->contour > 0 ? 1 / tint->contour : 0;
  gpu_set_int(program, "tint", tint->kind);
  gpu_set_vec2(program, "tint_range", tint->low, 1 / (tint->high - tint->low));
  gpu_set_vec2(program, "contours", fmod(tint->low * per_contour, 5), (tint->high - tint->low) * per_contour);
  gpu_set_float(program, "line_pixels", viewpoint->line_pixels);
  gpu_set_float(program, "true_slope", 1 / placement->gain);
  const Grid *grid = &placement->map->grid, *mask = placement->mask ? &placement->mask->grid : NULL;
  if (mask)
    gpu_set_vec4(program, "mask_frame", grid->extent_x / mask->extent_x, grid->extent_z / mask->extent_z,
                 (grid_x(grid, 0) - grid_x(mask, 0)) / mask->extent_x,
                 (grid_z(grid, 0) - grid_z(mask, 0)) / mask->extent_z);
  else if (layout->mask) gpu_set_vec4(program, "mask_frame", 0, 0, -1, -1);
}

static void set_blend(GLuint program, const Viewpoint *viewpoint, const PlacedTerrain *placement) {
  const PlacedTerrain *coarser = placement->coarser ? placement->coarser : placement;
  set_border(program, "border", viewpoint, &placement->border);
  gpu_set_vec2(program, "blend", RING_BLEND * grid_extent(&placement->map->grid) / viewpoint->layout->size,
               grid_spacing(&coarser->map->grid) / grid_spacing(&placement->map->grid));
}

void uniforms_for_ground(GLuint program, const Viewpoint *viewpoint, const PlacedTerrain *placement,
                         const MapTextures *textures) {
  const SceneLayout *layout = viewpoint->layout;
  const Grid *grid = &textures->grid;
  set_heights(program, viewpoint, placement, textures);
  gpu_set_texture(program, "normals", UNIT_NORMALS, textures->parts[MAP_NORMALS]);
  gpu_set_texture(program, "colors", UNIT_COLORS,
                  textures->parts[MAP_COLORS] ? textures->parts[MAP_COLORS] : textures->parts[MAP_NORMALS]);
  if (textures->parts[MAP_WATER_FIELD])
    gpu_set_texture(program, "water_field", UNIT_WATER, textures->parts[MAP_WATER_FIELD]);
  gpu_set_texture(program, "sun_horizon", UNIT_SUN, textures->light.sun);
  gpu_set_texture(program, "sky_hidden", UNIT_SKY, textures->light.sky);
  Vec3 lit_low = from_eye(viewpoint, textures->light.around.low),
       lit_high = from_eye(viewpoint, textures->light.around.high);
  gpu_set_vec4(program, "light_area", lit_low.x, lit_low.z, lit_high.x - lit_low.x, lit_high.z - lit_low.z);
  gpu_set_vec2(program, "extent", grid->extent_x / layout->size, grid->extent_z / layout->size);
  gpu_set_float(program, "spacing", sqrt(grid_spacing_x(grid) * grid_spacing_z(grid)) / layout->size);
  gpu_set_int(program, "painted", textures->parts[MAP_COLORS] != 0);
  gpu_set_int(program, "lit", placement->lighting);
  gpu_set_int(program, "wireframe", placement->wireframe);
  gpu_set_int(program, "shadows", layout->sun.shadows);
  gpu_set_vec2(program, "relief", above_eye(viewpoint, layout->low.y),
               fmax((layout->high.y - layout->low.y) / layout->size, 1e-20));
  gpu_set_float(program, "shore", sea_above_eye(viewpoint));
  /* By the extent and not the spacing, so that the grain is the same at any size. */
  set_grain_frame(program, "grain_frame", viewpoint,
                  (placement->is_world ? scene_layout_landscape(layout) : grid_extent(grid)) / 8);
  set_blend(program, viewpoint, placement);
  gpu_set_float(program, "mirror_reach", 0.6 * (placement->coarser ? grid_extent(grid) / layout->size : 1));
  set_grain_frame(program, "close_frame", viewpoint, CLOSE_PERIOD * scene_layout_meter(layout));
  if (layout->water.present) set_sea_bed(program, viewpoint, placed_terrain_outermost(placement));
  if (viewpoint->tint.kind != TINT_NONE) set_tint(program, viewpoint, placement);
}
