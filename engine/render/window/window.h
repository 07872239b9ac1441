/* The window: it draws a scene and a panel, moves the camera by itself, and hands all else to the host as requests.
 * Only window_wake may be called from another thread. */
#pragma once

#include "engine/render/ui/requests.h"
#include "engine/scene/rings.h"
#include "engine/scene/run_report.h"

typedef struct ViewWindow ViewWindow;

/* The window keeps `run` for its own memory, warnings and errors. `mode` indexes shot_mode_names. Screenshots go to
 * `folder`. NULL, with a one-line error, when there is no display or no OpenGL 3.3. */
ViewWindow *window_open(Run *run, int width, int height, int mode, const char *folder);
void window_close(ViewWindow *window);

/* Retains the scene. The camera stays where the user put it, unless the scene's camera call differs from the last
 * scene's, or `reframe` is set because this is another recipe. A draft moves it only while it is shown. */
void window_show_scene(ViewWindow *window, const Scene *scene, bool reframe, bool is_draft);

/* Retains a scene that differs from the one on screen only in its rings, and shows it once they are ready to draw. */
void window_show_rings(ViewWindow *window, const Scene *scene);

/* The listener is told where the camera looks whenever the picture changes. NULL ends that. */
typedef void FocusListener(void *context, Focus focus);
void window_watch_focus(ViewWindow *window, FocusListener *listener, void *context);

/* Shows a step's map in place of the scene's terrain or, if it is a mask, as an overlay on it. NULL ends that. */
void window_show_step(ViewWindow *window, const Map *map, bool is_mask);

/* Says what sets the land on screen apart, such as being a draft, until the next call. "" ends that. It is copied. */
void window_label_land(ViewWindow *window, const char *label);

/* A line that shows for a few seconds. It is copied. */
void window_notify(ViewWindow *window, const char *message);

void window_copy(ViewWindow *window, const char *text);

/* Draws with this model, and handles input until there is a request, a wake, or `seconds` have passed; negative
 * means no limit. It sleeps while nothing changes. The model need only last for the call. */
Request window_wait(ViewWindow *window, const PanelModel *model, double seconds);

void window_wake(ViewWindow *window);
