#include "engine/render/window/window_state.h"

/* The drag is in picture heights, rightward and upward. */
static void drag_view(ViewWindow *window, double x, double y) {
  ViewState *viewer = &window->viewer;
  if (window->controls.drag == DRAG_TURN) camera_turn(view_state_camera(viewer), &viewer->layout, x, y);
  else if (window->controls.drag == DRAG_PAN) camera_pan(view_state_camera(viewer), &viewer->layout, x, y);
  else {
    view_state_move_sun(viewer, 200 * x, 90 * y);
    window_notify(window, view_state_sun_call(viewer).text);
  }
  window->progressive.spoiled = true;
}

static void on_cursor(GLFWwindow *handle, double x, double y) {
  ViewWindow *window = window_of(handle);
  Panel *panel = &window->panel;
  /* On Wayland the cursor is not measured in pixels. */
  int width = 0;
  glfwGetWindowSize(handle, &width, NULL);
  double to_points = (double)window->width / int_max(width, 1) / window->scale, height = window->height / window->scale;
  double right = x * to_points - panel->cursor_x, up = panel->cursor_y - y * to_points;
  panel->cursor_x = x * to_points;
  panel->cursor_y = y * to_points;
  window->controls.dragged += hypot(right, up);
  if (window->controls.drag == DRAG_NONE) window->controls.cursor_inside = true;
  else if (window->controls.drag == DRAG_HANDLE) window_drag_handle(window);
  else if (window->controls.drag != DRAG_PANEL) drag_view(window, right / height, up / height);
  else if (panel->dragging) panel_drag(panel, window->model, &window->requests);
}

static void on_button(GLFWwindow *handle, int button, int action, int modifiers) {
  ViewWindow *window = window_of(handle);
  Controls *controls = &window->controls;
  if (action == GLFW_RELEASE && button == controls->drag_button) {
    /* A right drag that happens to start on a handle only slides the view. */
    bool is_click = controls->drag == DRAG_PAN && controls->dragged < HANDLES_SLACK;
    if (is_click && button == GLFW_MOUSE_BUTTON_RIGHT) window_delete_handle(window);
    controls->drag = DRAG_NONE;
    window->panel.dragging = false;
    window->handles.grip = GRIP_NONE;
  }
  if (action == GLFW_RELEASE || controls->drag != DRAG_NONE) return;
  if (!controls->cursor_inside) {
    double x, y;
    glfwGetCursorPos(handle, &x, &y);
    on_cursor(handle, x, y);
  }
  controls->drag_button = button;
  controls->dragged = 0;
  window->requests.gesture++;
  if (panel_has_cursor(&window->panel)) {
    controls->drag = DRAG_PANEL;
    panel_press(&window->panel, window->model, &window->requests, button != GLFW_MOUSE_BUTTON_LEFT);
  } else if (modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_ALT)) {
    controls->drag = DRAG_SUN;
  } else if (button == GLFW_MOUSE_BUTTON_LEFT && window_press_handle(window, modifiers & GLFW_MOD_SHIFT)) {
    controls->drag = DRAG_HANDLE;
  } else {
    controls->drag = button == GLFW_MOUSE_BUTTON_LEFT ? DRAG_TURN : DRAG_PAN;
  }
}

static void on_scroll(GLFWwindow *handle, double sideways, double notches) {
  (void)sideways;
  ViewWindow *window = window_of(handle);
  if (window->controls.cursor_inside && panel_has_cursor(&window->panel)) {
    panel_scroll(&window->panel, notches);
  } else {
    camera_zoom(view_state_camera(&window->viewer), &window->viewer.layout, notches);
    window->progressive.spoiled = true;
  }
}

static void on_enter(GLFWwindow *handle, int entered) {
  ViewWindow *window = window_of(handle);
  if (entered || window->controls.drag != DRAG_NONE) return;
  window->controls.cursor_inside = false;
  window->panel.cursor_x = window->panel.cursor_y = -1;
}

void controls_attach_mouse(ViewWindow *window) {
  glfwSetCursorPosCallback(window->handle, on_cursor);
  glfwSetMouseButtonCallback(window->handle, on_button);
  glfwSetScrollCallback(window->handle, on_scroll);
  glfwSetCursorEnterCallback(window->handle, on_enter);
}
