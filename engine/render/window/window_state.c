#include "engine/render/window/window_state.h"

#include "engine/platform/clock.h"

#include <stdio.h>

static const double MESSAGE_SECONDS = 3; /* At the least. */

const PanelModel window_no_model = {.selected_step = -1};

void window_notify(ViewWindow *window, const char *message) {
  snprintf(window->message, sizeof window->message, "%s", message);
  window->message_until = platform_seconds() + MESSAGE_SECONDS + (double)strlen(window->message) / 40;
}

void window_copy(ViewWindow *window, const char *text) { glfwSetClipboardString(window->handle, text); }
