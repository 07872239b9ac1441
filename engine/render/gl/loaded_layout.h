/* The maps of a layout as the driver holds them: their textures, their light and what stands on them. */
#pragma once

#include "engine/render/gl/object_pass.h"
#include "engine/render/gl/spare_rings.h"

/* Starts as all zeros. */
typedef struct LoadedLayout {
  const SceneLayout *layout;
  int count; /* Of the terrains that are loaded: all of the layout's, or none. */
  MapTextures terrains[SCENE_MAX_TERRAINS], mask;
  ObjectPass objects;
  int first_ring; /* Among the terrains. */
  SpareRings spares;
  Phrase note;
} LoadedLayout;

/* As renderer_load. It sets `*moved` if any objects may have come, gone or moved. */
bool loaded_layout_update(Run *run, LoadedLayout *loaded, const SceneLayout *layout, GLuint grain, bool *moved);

/* These are as renderer_prepare, renderer_draft_light and renderer_refine, but for the shadows of objects. */
bool loaded_layout_prepare(Run *run, LoadedLayout *loaded, const SceneLayout *coming, ViewMode mode, bool *done);
bool loaded_layout_draft_light(Run *run, LoadedLayout *loaded, ViewMode mode);
bool loaded_layout_refine(Run *run, LoadedLayout *loaded, ViewMode mode, bool *done);

void loaded_layout_free(LoadedLayout *loaded);
