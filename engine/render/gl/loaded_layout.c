#include "engine/render/gl/loaded_layout.h"

static void unload_from(LoadedLayout *loaded, int first) {
  for (int i = first; i < SCENE_MAX_TERRAINS; i++)
    if (loaded->terrains[i].map) map_textures_free(&loaded->terrains[i]);
  object_pass_unload(&loaded->objects, first);
  loaded->count = first;
}

/* False if there is nothing to note. */
static bool note_reduction(LoadedLayout *loaded, const MapTextures *textures) {
  const Grid *own = &textures->map->grid;
  if (!map_textures_are_fine(textures) || grid_same_size(&textures->grid, own)) return false;
  loaded->note = text_phrase("the %dx%d map is shown at %dx%d, as the graphics driver takes no more", own->cols,
                             own->rows, textures->grid.cols, textures->grid.rows);
  return true;
}

static bool load_map(Run *run, LoadedLayout *loaded, MapTextures *textures, const Map *map, double gain) {
  if (!map_textures_update(run, textures, map, gain)) return false;
  note_reduction(loaded, textures);
  return true;
}

static bool refine_map(Run *run, LoadedLayout *loaded, MapTextures *textures) {
  if (!map_textures_refine(run, textures)) return false;
  if (note_reduction(loaded, textures)) run_warn(run, "%s", loaded->note.text);
  return true;
}

/* Brings what is loaded or prepared of the layout's rings to their places on it, and tells whether it has any. */
static bool reorder_rings(LoadedLayout *loaded, const SceneLayout *layout) {
  TerrainObjects *objects = loaded->objects.terrains;
  for (int i = loaded->first_ring; i < loaded->count; i++)
    spare_rings_put(&loaded->spares, &loaded->terrains[i], &objects[i]);
  loaded->first_ring = layout->count - layout->ring_count;
  for (int i = loaded->first_ring; i < layout->count; i++)
    spare_rings_take(&loaded->spares, layout->placements[i].map, &loaded->terrains[i], &objects[i]);
  spare_rings_free(&loaded->spares);
  return layout->ring_count > 0;
}

static bool is_loaded(const LoadedLayout *loaded, const Map *ring) {
  for (int i = loaded->first_ring; i < loaded->count; i++)
    if (loaded->terrains[i].map == ring) return true;
  return false;
}

bool loaded_layout_prepare(Run *run, LoadedLayout *loaded, const SceneLayout *coming, ViewMode mode, bool *done) {
  double azimuth = view_mode_sun(loaded->layout, mode).azimuth;
  *done = true;
  for (int i = coming->count - coming->ring_count; *done && i < coming->count; i++) {
    const PlacedTerrain *ring = &coming->placements[i];
    if (!is_loaded(loaded, ring->map) && !spare_rings_prepare(run, &loaded->spares, coming, ring, azimuth, done))
      return false;
  }
  return true;
}

bool loaded_layout_update(Run *run, LoadedLayout *loaded, const SceneLayout *layout, GLuint grain, bool *moved) {
  loaded->layout = layout;
  loaded->note = (Phrase){""};
  *moved = reorder_rings(loaded, layout);
  unload_from(loaded, layout->count);
  if (!layout->mask) map_textures_free(&loaded->mask);
  bool done = !layout->mask || load_map(run, loaded, &loaded->mask, layout->mask, 0);
  for (int i = 0; done && i < layout->count; i++)
    done = load_map(run, loaded, &loaded->terrains[i], layout->placements[i].map, layout->placements[i].gain);
  done = done && object_pass_load(run, &loaded->objects, layout, grain, moved);
  if (!done) unload_from(loaded, 0);
  for (int i = 0; i < loaded->count; i++)
    light_maps_place(&loaded->terrains[i].light, shadow_casters_of(layout, &layout->placements[i]));
  return done;
}

bool loaded_layout_draft_light(Run *run, LoadedLayout *loaded, ViewMode mode) {
  double azimuth = view_mode_sun(loaded->layout, mode).azimuth;
  for (int i = 0; i < loaded->count; i++)
    if (!light_maps_draft(run, &loaded->terrains[i].light, azimuth)) return false;
  return true;
}

bool loaded_layout_refine(Run *run, LoadedLayout *loaded, ViewMode mode, bool *done) {
  *done = false;
  if (!map_textures_are_fine(&loaded->mask)) return refine_map(run, loaded, &loaded->mask);
  for (int i = 0; i < loaded->count; i++)
    if (!map_textures_are_fine(&loaded->terrains[i])) return refine_map(run, loaded, &loaded->terrains[i]);
  if (!loaded_layout_draft_light(run, loaded, mode)) return false;
  for (int i = 0; i < loaded->count; i++) {
    const PlacedTerrain *placement = &loaded->layout->placements[i];
    LightMaps *maps = &loaded->terrains[i].light;
    if (placement->lighting && !placed_terrain_is_hidden(placement) && !light_maps_are_fine(maps))
      return light_maps_refine(run, maps);
  }
  *done = true;
  return true;
}

void loaded_layout_free(LoadedLayout *loaded) {
  unload_from(loaded, 0);
  spare_rings_free(&loaded->spares);
  map_textures_free(&loaded->mask);
  object_pass_free(&loaded->objects);
}
