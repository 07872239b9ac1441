/* The window's part in the handles: it says what they are seen and worked on, and why they refused. */
#include "engine/render/window/window_state.h"

Stage window_stage(ViewWindow *window) {
  ViewState *viewer = &window->viewer;
  Box picture = {0, 0, window->width / window->scale, window->height / window->scale};
  return stage_create(&viewer->layout, view_state_camera(viewer), picture);
}

/* Heights mean nothing over a step whose values are stretched to fit, so that has no handles. */
Handling window_handling(ViewWindow *window, const Stage *stage) {
  const ViewState *viewer = &window->viewer;
  bool is_stretched = viewer->step && !viewer->step_is_mask && stage->gain != 1;
  bool hidden = window->panel.hidden || viewer->layout.count == 0 || is_stretched;
  return (Handling){&window->handles, stage, window->model, &window->panel, window->run, &window->requests, hidden};
}

/* Says why, if the handles refused. */
static void pass_on_refusal(ViewWindow *window) {
  if (window->handles.refusal) window_notify(window, window->handles.refusal);
  window->handles.refusal = NULL;
}

bool window_press_handle(ViewWindow *window, bool shifted) {
  Stage stage = window_stage(window);
  Handling handling = window_handling(window, &stage);
  bool taken = handles_press(&handling, shifted);
  pass_on_refusal(window);
  return taken;
}

void window_delete_handle(ViewWindow *window) {
  Stage stage = window_stage(window);
  Handling handling = window_handling(window, &stage);
  if (!panel_has_cursor(&window->panel)) handles_delete(&handling);
  pass_on_refusal(window);
}

void window_drag_handle(ViewWindow *window) {
  Stage stage = window_stage(window);
  Handling handling = window_handling(window, &stage);
  handles_drag(&handling);
  pass_on_refusal(window);
}
