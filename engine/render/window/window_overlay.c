/* All that the window draws on top of the land. */
#include "engine/platform/clock.h"
#include "engine/render/ui/carried_lines.h"
#include "engine/render/ui/legend.h"
#include "engine/render/ui/notices.h"
#include "engine/render/window/window_state.h"

static void add_pick(ViewWindow *window, const Stage *stage, Box free) {
  const Panel *panel = &window->panel;
  if (panel->hidden || !window->controls.cursor_inside || window->controls.drag || panel_has_cursor(panel)) return;
  Pick pick;
  if (pick_ground(stage->layout, stage->camera->eye, stage_ray(stage, (Spot){panel->cursor_x, panel->cursor_y}), &pick))
    notices_add_pick(window->overlay, free, stage->layout, &pick);
}

static void add_lines(ViewWindow *window, const Stage *stage) {
  const ViewState *viewer = &window->viewer;
  if (viewer->step && !viewer->step_is_mask) carried_lines_add(window->overlay, stage, viewer->step);
  bool can_hover = window->controls.drag == DRAG_NONE && !panel_has_cursor(&window->panel);
  Handling handling = window_handling(window, stage);
  handles_add(&handling, window->overlay, can_hover && window->controls.cursor_inside);
}

void window_compose_overlay(ViewWindow *window) {
  Overlay *overlay = window->overlay;
  ViewState *viewer = &window->viewer;
  Box picture = overlay_begin(overlay, window->width, window->height, window->scale);
  Stage stage = window_stage(window);
  add_lines(window, &stage);
  legend_add(overlay, picture, &viewer->layout, view_state_camera(viewer), viewer->mode);
  panel_add(&window->panel, overlay, picture, window->model);

  /* In a narrow window the notices cover the panel, as an error matters more. */
  Box panel = window->panel.box;
  Box free = notices_free_room(picture, picture.width - panel.width > 300 ? panel.x + panel.width : 0);
  add_pick(window, &stage, free);
  free = notices_add_land_label(overlay, free, window->land_label.text);
  if (window->model->refines || streaming_is_busy(&window->streaming))
    free = notices_add_land_label(overlay, free, "Refining the ground");
  free = notices_add_problems(overlay, free, window->model, !window->panel.hidden);
  free = notices_add_progress(overlay, free, window->model);
  if (platform_seconds() < window->message_until) notices_add_message(overlay, free, window->message);
  if (window->shows_keys) notices_add_keys(overlay, picture);
}
