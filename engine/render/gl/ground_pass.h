/* Draws the terrains and their grass into a framebuffer's hits. */
#pragma once

#include "engine/render/gl/close_ground.h"
#include "engine/render/gl/loaded_layout.h"

typedef struct GroundPass {
  GLuint program, array;
  GLuint buffers[3]; /* The patch's vertices and indices, and the list of patches. */
  CloseGround close;
  Patches patches;
} GroundPass;

void ground_pass_start(GroundPass *pass);
void ground_pass_free(GroundPass *pass);

/* Leaves each terrain's number, counted from 1, in the stencil buffer, and sets `seen` for those in view. */
bool ground_pass_draw(Run *run, GroundPass *pass, const LoadedLayout *loaded, const Viewpoint *viewpoint,
                      double triangle_pixels, bool *seen);
