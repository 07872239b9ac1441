#include "engine/platform/clock.h"
#include "engine/render/view/framing.h"
#include "engine/render/window/window_state.h"

#include <stdio.h>

static const double SHIFT_SPEED = 5, TAP_SECONDS = 1.0 / 60;

static const struct {
  int key;
  Vec3 way;
} MOVES[] = {
    {GLFW_KEY_W, {0, 0, 1}},          {GLFW_KEY_UP, {0, 0, 1}},    {GLFW_KEY_S, {0, 0, -1}},
    {GLFW_KEY_DOWN, {0, 0, -1}},      {GLFW_KEY_A, {-1, 0, 0}},    {GLFW_KEY_LEFT, {-1, 0, 0}},
    {GLFW_KEY_D, {1, 0, 0}},          {GLFW_KEY_RIGHT, {1, 0, 0}}, {GLFW_KEY_PAGE_UP, {0, 1, 0}},
    {GLFW_KEY_PAGE_DOWN, {0, -1, 0}},
};

bool controls_travel(ViewWindow *window) {
  Controls *controls = &window->controls;
  unsigned keys = controls->held | controls->tapped;
  if (!keys) return false;
  Vec3 way = {0};
  for (int i = 0; i < COUNT_OF(MOVES); i++)
    if (keys >> i & 1) way = vec3_add(way, MOVES[i].way);
  bool hurried = controls->hurried || glfwGetKey(window->handle, GLFW_KEY_LEFT_SHIFT) == GLFW_PRESS ||
                 glfwGetKey(window->handle, GLFW_KEY_RIGHT_SHIFT) == GLFW_PRESS;
  double now = platform_seconds(),
         seconds = double_clamp(now - controls->moved_at, controls->tapped ? TAP_SECONDS : 0, 1);
  camera_travel(view_state_camera(&window->viewer), &window->viewer.layout, way, seconds * (hurried ? SHIFT_SPEED : 1));
  controls->moved_at = now;
  controls->tapped = 0;
  controls->hurried = false;
  window->progressive.spoiled = true;
  return controls->held != 0;
}

/* The time up to this change is traveled by the keys as they were. */
static void change_move(ViewWindow *window, unsigned bit, bool down, int modifiers) {
  Controls *controls = &window->controls;
  if (!controls_travel(window)) controls->moved_at = platform_seconds();
  controls->held = down ? controls->held | bit : controls->held & ~bit;
  if (down) controls->tapped |= bit;
  controls->hurried = down && (modifiers & GLFW_MOD_SHIFT);
}

static GLFWmonitor *monitor_under(Area area) {
  int count = 0, x = area.x + area.width / 2, y = area.y + area.height / 2;
  GLFWmonitor **monitors = glfwGetMonitors(&count);
  for (int i = 0; i < count; i++) {
    Area screen;
    glfwGetMonitorWorkarea(monitors[i], &screen.x, &screen.y, &screen.width, &screen.height);
    if (box_holds((Box){screen.x, screen.y, screen.width, screen.height}, x, y)) return monitors[i];
  }
  return glfwGetPrimaryMonitor();
}

static void toggle_full_screen(ViewWindow *window) {
  Area *area = &window->windowed;
  if (glfwGetWindowMonitor(window->handle)) {
    glfwSetWindowMonitor(window->handle, NULL, area->x, area->y, area->width, area->height, GLFW_DONT_CARE);
    return;
  }
  glfwGetWindowPos(window->handle, &area->x, &area->y);
  glfwGetWindowSize(window->handle, &area->width, &area->height);
  GLFWmonitor *monitor = monitor_under(*area);
  const GLFWvidmode *video = monitor ? glfwGetVideoMode(monitor) : NULL;
  if (video) glfwSetWindowMonitor(window->handle, monitor, 0, 0, video->width, video->height, GLFW_DONT_CARE);
}

static void next_camera(ViewWindow *window) {
  ViewState *viewer = &window->viewer;
  if (viewer->mode == VIEW_MAP) viewer->mode = VIEW_SURFACE;
  else camera_set_mode(&viewer->camera, &viewer->layout, (viewer->camera.mode + 1) % CAMERA_MODES);
  window_notify(window, text_phrase("Camera: %s", scene_camera_modes[viewer->camera.mode]).text);
}

static void copy_view(ViewWindow *window) {
  char lua[2 * sizeof(Phrase) + 8];
  snprintf(lua, sizeof lua, "%s\n%s\n", view_state_camera_call(&window->viewer).text,
           view_state_sun_call(&window->viewer).text);
  window_copy(window, lua);
  window_notify(window, "Copied the camera and the sun, to paste into the recipe");
}

/* True if the key is one that changes the picture. */
static bool press_view_key(ViewWindow *window, int key) {
  ViewState *viewer = &window->viewer;
  if (key >= GLFW_KEY_1 && key < GLFW_KEY_1 + VIEW_MODES) {
    viewer->mode = (ViewMode)(key - GLFW_KEY_1);
    return true;
  }
  switch (key) {
  case GLFW_KEY_C: next_camera(window); return true;
  case GLFW_KEY_H:
  case GLFW_KEY_HOME: view_state_frame(viewer, window_aspect(window)); return true;
  case GLFW_KEY_F: view_state_flip_wireframe(viewer); return true;
  case GLFW_KEY_L: view_state_flip_lighting(viewer); return true;
  default: return false;
  }
}

/* These go by the letter on the key, as in other programs, or by its place where that is not a Latin one. */
static void press_with_control(ViewWindow *window, int key, bool shifted, bool repeats) {
  const char *name = key >= GLFW_KEY_SPACE && key <= GLFW_KEY_GRAVE_ACCENT ? glfwGetKeyName(key, 0) : NULL;
  if (name && *name >= 'a' && *name <= 'z') key = GLFW_KEY_A + (*name - 'a');
  bool is_dragging = window->controls.drag != DRAG_NONE;
  if (key == GLFW_KEY_C && !repeats) window_ask(window, REQUEST_COPY_COMMAND);
  if (key == GLFW_KEY_S && !repeats) window_ask(window, REQUEST_WRITE_PARAMS);
  if (key == GLFW_KEY_Z && !is_dragging) window_ask(window, shifted ? REQUEST_REDO : REQUEST_UNDO);
  if (key == GLFW_KEY_Y && !is_dragging) window_ask(window, REQUEST_REDO);
}

static void press_key(ViewWindow *window, int key, int modifiers) {
  switch (key) {
  case GLFW_KEY_ESCAPE:
    if (!window->shows_keys) window_ask(window, REQUEST_QUIT);
    window->shows_keys = false;
    break;
  case GLFW_KEY_DELETE:
  case GLFW_KEY_BACKSPACE:
    if (window->controls.drag == DRAG_NONE) window_delete_handle(window);
    break;
  case GLFW_KEY_R: window_ask(window, REQUEST_RELOAD); break;
  case GLFW_KEY_E: window_ask(window, REQUEST_EXPORT); break;
  case GLFW_KEY_B: window_ask(window, REQUEST_COPY_COMMAND); break;
  case GLFW_KEY_0: window_ask(window, REQUEST_SELECT_STEP); break;
  case GLFW_KEY_N: panel_change_seed(window->model, &window->requests, modifiers & GLFW_MOD_SHIFT ? -1 : 1); break;
  case GLFW_KEY_P: copy_view(window); break;
  case GLFW_KEY_TAB: window->panel.hidden ^= true; break;
  case GLFW_KEY_F1: window->shows_keys ^= true; break;
  case GLFW_KEY_F11: toggle_full_screen(window); break;
  case GLFW_KEY_F12: window->wants_screenshot = true; break;
  default: window->progressive.spoiled |= press_view_key(window, key);
  }
}

static void on_key(GLFWwindow *handle, int key, int scancode, int action, int modifiers) {
  (void)scancode;
  ViewWindow *window = window_of(handle);
  /* Alt + Tab and the like are meant for the desktop. */
  bool chord = modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_ALT | GLFW_MOD_SUPER);
  for (int i = 0; i < COUNT_OF(MOVES); i++)
    if (MOVES[i].key == key && action != GLFW_REPEAT)
      change_move(window, 1u << i, action == GLFW_PRESS && !chord, modifiers);
  if (action == GLFW_RELEASE) return;
  if (window->controls.drag == DRAG_NONE) window->requests.gesture++;
  if (chord) {
    if (modifiers & GLFW_MOD_CONTROL)
      press_with_control(window, key, modifiers & GLFW_MOD_SHIFT, action == GLFW_REPEAT);
  } else if (key == GLFW_KEY_COMMA || key == GLFW_KEY_PERIOD) {
    panel_change_step(window->model, &window->requests, key == GLFW_KEY_COMMA ? -1 : 1);
  } else if (action == GLFW_PRESS) {
    press_key(window, key, modifiers);
  }
}

void controls_attach_keys(ViewWindow *window) { glfwSetKeyCallback(window->handle, on_key); }
