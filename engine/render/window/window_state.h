/* The inside of the window, which the files of this folder share. */
#pragma once

#include "engine/platform/folder.h"
#include "engine/render/gl/progressive.h"
#include "engine/render/ui/handles.h"
#include "engine/render/view/view_state.h"
#include "engine/render/window/controls.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

typedef struct Streaming {
  FocusListener *listener;
  void *context;
  const Scene *coming, *next; /* Retained, or NULL. The renderer is getting ready for the first, */
  SceneLayout layout;         /* which is laid out here. */
} Streaming;

struct ViewWindow {
  Run *run;
  GLFWwindow *handle;
  int width, height; /* In pixels. */
  double scale;      /* Pixels to a point. */
  Area windowed;     /* Where it was before it filled the screen. */
  char folder[PATH_SIZE];
  Phrase title, land_label;
  double frame_seconds; /* The least time between frames; 0 where a buffer swap sets the pace. */

  ViewState viewer;
  Streaming streaming;
  Progressive progressive;
  Overlay *overlay;
  Panel panel;
  Handles handles;
  Controls controls;
  bool shows_keys;
  char message[RUN_ERROR_SIZE];
  double message_until;

  const PanelModel *model; /* window_no_model outside window_wait. */
  Requests requests;
  char dropped[PATH_SIZE];
  atomic_bool woken;

  bool layout_changed; /* The renderer has yet to load it. */
  bool exposed;        /* The screen is out of date, whatever the overlay. */
  bool wants_screenshot;
  double sketched_at;
  Key shown_overlay;
  Phrase shown_note;
};

extern const PanelModel window_no_model;

static inline ViewWindow *window_of(GLFWwindow *handle) { return glfwGetWindowUserPointer(handle); }

static inline void window_ask(ViewWindow *window, RequestType type) {
  requests_add(&window->requests, (Request){type, -1});
}

/* Reads the size and the scale. A minimized window has no size, and keeps the last one. */
void window_measure(ViewWindow *window);

void window_compose_overlay(ViewWindow *window);

static inline double window_aspect(const ViewWindow *window) { return (double)window->width / window->height; }

static inline Pass window_view(ViewWindow *window) {
  return (Pass){view_state_camera(&window->viewer), window->viewer.mode, window->width, window->height};
}

/* What the handles are seen and worked on. */
Stage window_stage(ViewWindow *window);
Handling window_handling(ViewWindow *window, const Stage *stage);

/* These act at the cursor. A press returns false if there is nothing for it. */
bool window_press_handle(ViewWindow *window, bool shifted);
void window_drag_handle(ViewWindow *window);
void window_delete_handle(ViewWindow *window);

static inline bool streaming_is_busy(const Streaming *streaming) { return streaming->coming || streaming->next; }

/* While it is busy: takes a short step, and after the last one changes the layout. */
bool streaming_step(ViewWindow *window);

void streaming_cancel(Streaming *streaming);
void streaming_tell_focus(ViewWindow *window);

/* Finishes the picture, and saves it without the panel under the first free number. */
bool screenshot_save(ViewWindow *window);
