/* Turns a framebuffer's hits into its colors. The stencil buffer says what each pixel shows, so each is shaded once. */
#pragma once

#include "engine/render/gl/loaded_layout.h"
#include "engine/render/gl/object_shadows.h"
#include "engine/render/gpu/framebuffer.h"

typedef enum Waters { NO_WATER, ONLY_SEA, INLAND_WATER, WATERS } Waters;

typedef enum Cover { COVER_TINT, COVER_FAR, COVER_CLOSE, COVERS } Cover;

typedef struct ShadingPass {
  /* Each is linked when it is first needed. */
  GLuint mark_program, object_program;
  GLuint backdrop_programs[2];               /* Without a sea, and with one. */
  GLuint ground_programs[WATERS][COVERS][2]; /* Without objects, and with some. */
  GLuint tints, empty_array;
} ShadingPass;

void shading_pass_start(ShadingPass *pass);
void shading_pass_free(ShadingPass *pass);

/* What one picture is shaded from. */
typedef struct Shading {
  Run *run;
  ShadingPass *pass;
  LoadedLayout *loaded;
  const ObjectShadows *shadows; /* NULL if no objects show. */
  const Framebuffer *framebuffer;
  const Viewpoint *viewpoint;
  const bool *seen; /* By terrain. */
} Shading;

/* With the stencil test on. A viewpoint's later samples are averaged with the colors that are there. */
bool shading_pass_draw(const Shading *shading);
