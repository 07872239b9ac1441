/* The keyboard, in controls_keys.c, and the mouse, in controls_mouse.c. */
#pragma once

#include "engine/render/window/window.h"

typedef enum Drag { DRAG_NONE, DRAG_TURN, DRAG_PAN, DRAG_SUN, DRAG_PANEL, DRAG_HANDLE } Drag;

/* Starts as all zeros. */
typedef struct Controls {
  Drag drag;
  int drag_button;
  double dragged; /* How far the cursor has gone since that was pressed, in points. */
  bool cursor_inside;
  unsigned held;   /* One bit for each key that moves the camera. */
  unsigned tapped; /* Those pressed since the last frame, which move it even if they are up again. */
  bool hurried;    /* Shift was down at such a press. */
  double moved_at;
} Controls;

void controls_attach_keys(ViewWindow *window);
void controls_attach_mouse(ViewWindow *window);

/* Moves the camera by the keys that are down, for the time that has passed. True if there are any. */
bool controls_travel(ViewWindow *window);
