/* The view modes, and the color scales of those that show a number. The shader and the legend share them. */
#pragma once

#include "engine/render/view/scene_layout.h"

/* In the order of shot_mode_names. */
typedef enum ViewMode { VIEW_SURFACE, VIEW_CLAY, VIEW_HEIGHT, VIEW_SLOPE, VIEW_MAP, VIEW_MODES } ViewMode;

/* What colors the ground in place of its surface. assets/shaders/data_view.frag has the same numbers. */
typedef enum TintKind { TINT_NONE = -1, TINT_CLAY, TINT_HEIGHT, TINT_SLOPE, TINT_MASK, TINT_KINDS } TintKind;

/* Whether its colors stand for numbers. */
static inline bool tint_is_scale(TintKind kind) { return kind > TINT_CLAY; }

typedef struct Tint {
  TintKind kind;
  double low, high; /* The values at the two ends of the scale. */
  double contour;   /* The height from one contour to the next; 0 for none. */
} Tint;

Tint tint_of(const SceneLayout *layout, ViewMode mode);

/* The sun that lights a view. */
SceneSun view_mode_sun(const SceneLayout *layout, ViewMode mode);

/* The color at a share of the scale. */
Color tint_color(TintKind kind, double share);
