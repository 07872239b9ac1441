/* What the window shows and how: the scene, and the choices that the user has made on top of it. No GL. */
#pragma once

#include "engine/render/view/camera.h"
#include "engine/render/view/view_modes.h"

typedef struct ViewState {
  const Scene *scene; /* Retained, as is the step. Either may be NULL. */
  const Map *step;
  bool step_is_mask;
  SceneLayout layout;

  ViewMode mode;
  Camera camera, overhead; /* The map view has its own, so that the other is still in place afterward. */
  bool framed;             /* They have been set up for a scene with land in it. */
  SceneCamera wanted;      /* The call that they were set up by. */

  /* A draft's ground may lift or frame the camera. Unless the user has moved it since, the next scene undoes that. */
  bool shows_draft, framed_before_draft;
  Camera before_draft, on_draft;

  /* These hold across reloads. The sun holds until the recipe moves its own. */
  bool wireframe_flipped, lighting_flipped;
  bool sun_moved;
  double sun_azimuth, sun_elevation;
} ViewState;

void view_state_start(ViewState *viewer, ViewMode mode);
void view_state_stop(ViewState *viewer);

/* After either, the renderer must load the layout again. `aspect` is the picture's width over its height. */
void view_state_set_scene(ViewState *viewer, const Scene *scene, bool reframe, bool is_draft, double aspect);
void view_state_set_step(ViewState *viewer, const Map *step, bool is_mask, double aspect);

/* Puts the cameras back where the recipe has them. */
void view_state_frame(ViewState *viewer, double aspect);

void view_state_flip_wireframe(ViewState *viewer);
void view_state_flip_lighting(ViewState *viewer);
void view_state_move_sun(ViewState *viewer, double azimuth_change, double elevation_change);

static inline Camera *view_state_camera(ViewState *viewer) {
  return viewer->mode == VIEW_MAP ? &viewer->overhead : &viewer->camera;
}

/* The Lua calls that give this camera and this sun. */
Phrase view_state_camera_call(const ViewState *viewer);
Phrase view_state_sun_call(const ViewState *viewer);
