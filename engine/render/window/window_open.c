/* Opening and closing the window, and what the desktop tells it. */
#include "engine/render/window/window_state.h"

#include <stdio.h>
#include <stdlib.h>

static const double UNSYNCED_FRAME_SECONDS = 1.0 / 120;

static bool open_glfw(Run *run) {
  if (glfwInit()) return true;
  const char *display = getenv("DISPLAY");
  if (!display || !*display)
    return run_fail(run, "cannot open a window: there is no display ('scarp shot' needs none)");
  return run_fail(run, "cannot open a window: the display '%s' does not answer ('scarp shot' needs none)", display);
}

static bool is_wayland(void) {
#ifdef GLFW_PLATFORM_WAYLAND
  return glfwGetPlatform() == GLFW_PLATFORM_WAYLAND;
#else
  return strstr(glfwGetVersionString(), "Wayland") != NULL; /* Up to 3.3, a build of GLFW has one platform. */
#endif
}

/* Wayland gives a window that is out of sight no frames, and before GLFW 3.5 a synchronized swap waits for one
 * forever. Its compositors do not tear, so there the window keeps its own pace. */
static void choose_pace(ViewWindow *window) {
  int major, minor;
  glfwGetVersion(&major, &minor, NULL);
  bool may_block = is_wayland() && major == 3 && minor < 5;
  glfwSwapInterval(may_block ? 0 : 1);
  window->frame_seconds = may_block ? UNSYNCED_FRAME_SECONDS : 0;
}

static bool open_handle(ViewWindow *window, int width, int height) {
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
  glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE); /* The editor may well be on another screen. */
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "Scarp");
  glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "scarp");
  window->handle = glfwCreateWindow(width, height, "Scarp", NULL, NULL);
  if (!window->handle) {
    const char *cause = NULL;
    glfwGetError(&cause);
    return run_fail(window->run, "cannot open a window: OpenGL 3.3 is not available (%s)", cause ? cause : "no driver");
  }
  glfwMakeContextCurrent(window->handle);
  choose_pace(window);
  return gpu_load(window->run, glfwGetProcAddress);
}

void window_measure(ViewWindow *window) {
  int width = 0, height = 0;
  float scale = 1;
  glfwGetFramebufferSize(window->handle, &width, &height);
  glfwGetWindowContentScale(window->handle, &scale, NULL);
  window->scale = double_clamp(scale, 0.5, 6);
  if (width < 1 || height < 1 || (width == window->width && height == window->height)) return;
  window->width = width;
  window->height = height;
  window->progressive.spoiled = true;
}

static void on_drop(GLFWwindow *handle, int count, const char **paths) {
  ViewWindow *window = window_of(handle);
  if (count < 1) return;
  if (snprintf(window->dropped, sizeof window->dropped, "%s", paths[0]) < (int)sizeof window->dropped)
    requests_add(&window->requests, (Request){REQUEST_OPEN, .text = window->dropped});
  else window_notify(window, "The name of the dropped file is too long");
}

static void on_close(GLFWwindow *handle) { window_ask(window_of(handle), REQUEST_QUIT); }
static void on_refresh(GLFWwindow *handle) { window_of(handle)->exposed = true; }

static void attach_callbacks(ViewWindow *window) {
  glfwSetWindowUserPointer(window->handle, window);
  glfwSetDropCallback(window->handle, on_drop);
  glfwSetWindowCloseCallback(window->handle, on_close);
  glfwSetWindowRefreshCallback(window->handle, on_refresh);
  controls_attach_keys(window);
  controls_attach_mouse(window);
}

ViewWindow *window_open(Run *run, int width, int height, int mode, const char *folder) {
  ViewWindow *window = run_alloc(run, 1, sizeof *window);
  if (!window) return NULL;
  *window =
      (ViewWindow){.run = run, .width = width, .height = height, .model = &window_no_model, .layout_changed = true};
  snprintf(window->folder, sizeof window->folder, "%s", folder && *folder ? folder : ".");
  view_state_start(&window->viewer, (ViewMode)mode);
  if (!open_glfw(run) || !open_handle(window, width, height)) {
    glfwTerminate();
    memory_release(window);
    return NULL;
  }
  attach_callbacks(window);
  window_measure(window);
  if (progressive_open(run, &window->progressive)) window->overlay = overlay_create(run);
  if (window->overlay) return window;
  window_close(window);
  return NULL;
}

/* Whatever is left once all has been deleted was leaked, however many reloads ago. */
void window_close(ViewWindow *window) {
  if (!window) return;
  overlay_destroy(window->overlay);
  progressive_close(&window->progressive);
  streaming_cancel(&window->streaming);
  view_state_stop(&window->viewer);
  glUseProgram(0);
  int leaked = getenv("SCARP_GL_AUDIT") ? gpu_count_objects() : 0;
  if (leaked > 0) run_warn(window->run, "OpenGL error: %d objects were never deleted", leaked);
  glfwTerminate();
  memory_release(window);
}
