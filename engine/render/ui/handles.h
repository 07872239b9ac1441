/* The handles of the params that are points. handles.c finds and draws them, and handles_input.c works them. */
#pragma once

#include "engine/render/ui/panel.h"
#include "engine/render/ui/stage.h"

enum { HANDLES_SLACK = 3 }; /* In points: a press that moves less than this is a click. */

typedef struct Handle {
  int param, point;
  bool is_new;        /* It is the small dot between two points, which adds one at this index. */
  double position[3]; /* x, z and a height or NaN. */
  Spot spot;
} Handle;

typedef enum Grip {
  GRIP_NONE,
  GRIP_GROUND, /* It slides over the land. */
  GRIP_LEVEL,  /* It slides at the height that it has. */
  GRIP_HEIGHT,
} Grip;

/* Starts as all zeros. */
typedef struct Handles {
  Grip grip;
  Handle held; /* As it was when it was taken. */
  Vec3 held_place;
  Spot pressed_at;
  bool has_moved;
  const char *refusal; /* Why the last input did nothing, for the window to show and to clear. */
} Handles;

/* All that goes into one frame or one input. */
typedef struct Handling {
  Handles *handles;
  const Stage *stage;
  const PanelModel *model;
  Panel *panel; /* It has the cursor. */
  Run *run;
  Requests *requests;
  bool hidden; /* None shows, and none can be worked. It must be set if there is no land. */
} Handling;

static inline Spot handling_cursor(const Handling *handling) {
  return (Spot){handling->panel->cursor_x, handling->panel->cursor_y};
}

void handles_add(const Handling *handling, Overlay *overlay, bool can_hover);

/* The handle under the cursor. False if there is none. */
bool handles_find(const Handling *handling, Handle *handle);

/* These act at the cursor. A press returns false if there is nothing for it. */
bool handles_press(const Handling *handling, bool shifted);
void handles_drag(const Handling *handling);
void handles_delete(const Handling *handling);
