/* The window's part in showing a world: it says where the camera looks, and takes in the rings that come back. */
#include "engine/render/view/focus.h"
#include "engine/render/window/window_state.h"

void window_watch_focus(ViewWindow *window, FocusListener *listener, void *context) {
  window->streaming.listener = listener;
  window->streaming.context = context;
}

/* The scene under way is finished first, or one that is replaced again and again would never show. */
void window_show_rings(ViewWindow *window, const Scene *scene) {
  scene_release(window->streaming.next);
  window->streaming.next = scene_retain(scene);
}

void streaming_cancel(Streaming *streaming) {
  scene_release(streaming->coming);
  scene_release(streaming->next);
  streaming->coming = streaming->next = NULL;
}

void streaming_tell_focus(ViewWindow *window) {
  const Streaming *streaming = &window->streaming;
  ViewState *viewer = &window->viewer;
  if (streaming->listener && viewer->layout.count > 0 && !viewer->step)
    streaming->listener(streaming->context, focus_of(view_state_camera(viewer), &viewer->layout, window->height));
}

bool streaming_step(ViewWindow *window) {
  Streaming *streaming = &window->streaming;
  ViewState *viewer = &window->viewer;
  if (!streaming->coming) {
    streaming->coming = streaming->next;
    streaming->next = NULL;
    scene_layout_arrange(&streaming->layout, streaming->coming, NULL, false);
  }
  bool done = viewer->step != NULL;
  bool prepared =
      done || renderer_prepare(window->run, window->progressive.renderer, &streaming->layout, viewer->mode, &done);
  if (prepared && !done) return true;
  if (prepared) view_state_set_scene(viewer, streaming->coming, false, false, window_aspect(window));
  window->layout_changed = true;
  scene_release(streaming->coming);
  streaming->coming = NULL;
  return prepared;
}
