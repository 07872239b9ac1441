/* The window's loop: it takes what the host gives it, draws a frame's worth at a time, and sleeps when it is done. */
#include "engine/platform/clock.h"
#include "engine/render/window/window_state.h"

/* How long the view must be still before it is worth finishing. */
static const double STILL_SECONDS = 0.1;

void window_show_scene(ViewWindow *window, const Scene *scene, bool reframe, bool is_draft) {
  streaming_cancel(&window->streaming);
  view_state_set_scene(&window->viewer, scene, reframe, is_draft, window_aspect(window));
  window->layout_changed = true;
}

void window_show_step(ViewWindow *window, const Map *map, bool is_mask) {
  if (!map && !window->viewer.step) return;
  view_state_set_step(&window->viewer, map, is_mask, window_aspect(window));
  window->layout_changed = true;
}

void window_label_land(ViewWindow *window, const char *label) { window->land_label = text_phrase("%s", label); }

void window_wake(ViewWindow *window) {
  window->woken = true;
  glfwPostEmptyEvent();
}

static void complain(ViewWindow *window, const char *message) {
  run_warn(window->run, "%s", message);
  window_notify(window, message);
}

/* Drawing can fail, for lack of memory above all. The window says why, and lives on for the next save. */
static void give_up_picture(ViewWindow *window) {
  if (!run_stopped(window->run) && strcmp(window->message, window->run->error) != 0)
    complain(window, window->run->error);
  progressive_abandon(&window->progressive);
}

static void load_layout(ViewWindow *window) {
  window->layout_changed = false;
  if (!renderer_load(window->run, window->progressive.renderer, &window->viewer.layout)) give_up_picture(window);
  const char *note = renderer_note(window->progressive.renderer);
  if (*note && strcmp(note, window->shown_note.text) != 0) complain(window, note);
  window->shown_note = text_phrase("%s", note);
  window->progressive.spoiled = true;
}

static void present(ViewWindow *window) {
  window_compose_overlay(window);
  Key key = overlay_key(window->overlay);
  if (!window->exposed && key_equal(key, window->shown_overlay)) return;
  window->exposed = false;
  window->shown_overlay = key;
  if (window->progressive.picture.width == 0) return;
  framebuffer_copy(&window->progressive.picture, 0, window->width, window->height);
  overlay_draw(window->overlay, (Area){0, 0, window->width, window->height});
  glfwSwapBuffers(window->handle);
  if (!gpu_check(window->run, "showing the picture")) give_up_picture(window);
}

static void update_title(ViewWindow *window) {
  Phrase title = window->model->title ? text_phrase("%s - Scarp", window->model->title) : text_phrase("Scarp");
  if (strcmp(title.text, window->title.text) != 0) glfwSetWindowTitle(window->handle, title.text);
  window->title = title;
}

/* While a recipe runs or a world is refined, the cores are better spent on that than on fine light and smooth edges. */
static bool wants_refining(const ViewWindow *window) {
  bool is_busy = window->model->running || window->model->refines || streaming_is_busy(&window->streaming);
  return !(is_busy ? window->progressive.sharp : progressive_is_finished(&window->progressive));
}

/* Fits what a shot would show into the width that the panel leaves free. A screenshot has no panel. */
static void center_view(ViewWindow *window) {
  Camera *camera = view_state_camera(&window->viewer);
  double covered =
      window->wants_screenshot ? 0 : panel_reserve(&window->panel, window->width / window->scale) * window->scale;
  double shift = covered / 2 / window->height;
  window->progressive.spoiled |= camera->shift != shift;
  camera->shift = shift;
  camera->widening = camera->overhead ? 0 : covered / (window->width - covered);
}

/* Does one frame's worth of drawing. Returns the time at which there is more to do. */
static double work(ViewWindow *window) {
  Progressive *progressive = &window->progressive;
  window_measure(window);
  bool traveling = controls_travel(window), drawn = true;
  if (streaming_is_busy(&window->streaming) && !window->layout_changed && !streaming_step(window))
    complain(window, window->run->error);
  if (window->layout_changed) load_layout(window);
  center_view(window);
  if (progressive->spoiled) {
    streaming_tell_focus(window);
    drawn = progressive_sketch(window->run, progressive, window_view(window));
    window->exposed = true;
    window->sketched_at = platform_seconds();
  } else if (wants_refining(window) && platform_seconds() >= window->sketched_at + STILL_SECONDS && !window->woken &&
             window->requests.count == 0) {
    drawn = progressive_refine(window->run, progressive, window_view(window), &window->exposed);
  }
  if (!drawn) give_up_picture(window);
  if (window->wants_screenshot) {
    if (!screenshot_save(window)) complain(window, window->run->error);
    window->wants_screenshot = false;
    window->exposed = true;
    return 0;
  }
  double next = platform_seconds() < window->message_until ? window->message_until : INFINITY;
  present(window);
  if (streaming_is_busy(&window->streaming)) return 0;
  if (traveling) return window->frame_seconds > 0 ? window->sketched_at + window->frame_seconds : 0;
  return wants_refining(window) ? fmin(next, window->sketched_at + STILL_SECONDS) : next;
}

static void await_events(double until) {
  double seconds = until - platform_seconds();
  if (seconds == INFINITY) glfwWaitEvents();
  else if (seconds > 0) glfwWaitEventsTimeout(seconds);
  else glfwPollEvents();
}

Request window_wait(ViewWindow *window, const PanelModel *model, double seconds) {
  double deadline = seconds < 0 ? INFINITY : platform_seconds() + seconds;
  window->model = model;
  update_title(window);
  /* A request that already waits goes first: it may name a param or a step by its place in this very model. */
  for (double next = 0; window->requests.count == 0;) {
    await_events(window->woken ? 0 : fmin(next, deadline));
    if (requests_newest(&window->requests, REQUEST_QUIT) && !window->wants_screenshot) break;
    /* The host gets a wake at once, unless that would leave a change off the screen. */
    if (next > 0 && !window->progressive.spoiled && !window->exposed && window->woken) break;
    next = fmax(work(window), 1e-9);
    if (window->woken || platform_seconds() >= deadline) break;
  }
  window->model = &window_no_model;
  if (window->requests.count == 0) window->woken = false;
  return requests_take(&window->requests);
}
