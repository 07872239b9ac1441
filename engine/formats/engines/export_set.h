/* One set of files while it is being written, and the notes that tell the user how to import it. */
#pragma once

#include "engine/formats/add_file.h"
#include "engine/step/option.h"

enum { EXPORT_NOTES_SIZE = 1 << 15 };

typedef struct ExportSet ExportSet;

/* Rewrites the stem of a file's name so that the engine reads no meaning into it. It has room for twice its length. */
typedef void NameRule(const ExportSet *set, char *stem);

/* How an engine wants files named. */
typedef struct Naming {
  NameRule *rule;     /* May be NULL. */
  bool counts_north;  /* The tiles' second number does. */
  bool letters_tiles; /* Their names end in _x1_y0, and not in _1_0. */
} Naming;

struct ExportSet {
  Run *run;
  Batch *batch;
  const char *folder, *name;
  Naming naming;
  MapPart whole; /* All of a map, or the tile in hand of a world. Its range is never empty. */
  Tiling tiling;
  Splat splat;
  MapPart data[CARRIED_MAX_DATA];   /* The same part of what the map carries, each with its range. */
  double scale, origin_x, origin_z; /* Where the notes put the land, as in Frame. */
  char *notes;
  Phrase place;  /* What ends the names of the current tile's files, such as "_1_0". */
  bool unlisted; /* Files get no line in the notes, as for all tiles but the first. */
};

#define NOTE(set, ...) text_append((set)->notes, EXPORT_NOTES_SIZE, __VA_ARGS__)

/* Sets `place` for a tile that is counted east and south. */
void export_set_name_tile(ExportSet *set, int x, int z);

/* Makes a tile of a map the current one, and returns it. They go by the order of their names. */
MapPart export_set_take_tile(ExportSet *set, int index);

/* A line of the notes' table: a field of the import dialog, and what to put there. */
void export_set_field(ExportSet *set, const char *label, const char *format, ...) PRINTF_LIKE(3);

/* FOLDER/NAME_PART and then `ending`, in scratch. NULL, with the error set, without the memory. */
char *export_set_path(ExportSet *set, const char *part, const char *ending);

/* The path of one of the current tile's files, which also gets a line in the notes. */
char *export_set_listed(ExportSet *set, const char *label, const char *part, const char *extension);

/* For a file that not every tile of a world has: removes what an earlier set left under its name. */
bool export_set_omit(ExportSet *set, const char *part, const char *extension);

bool export_set_add_picture(ExportSet *set, const char *label, const char *part, const MapPart *tile, Look look);

/* Four layers to a picture. With `between`, a pixel stands for a cell and not for a sample. */
bool export_set_add_splats(ExportSet *set, const MapPart *tile, bool between);

/* The color map, an OpenGL normal map and the splat maps. */
bool export_set_add_surface(ExportSet *set, const MapPart *tile, bool between);

static inline bool export_set_is_of_world(const ExportSet *set) { return grid_is_tile(&set->whole.map->grid); }

/* "LOW to HIGH". Those of a world are known only from a coarse view. */
Phrase export_set_heights(const ExportSet *set);

/* The ground of the tile whose name has two zeros. */
Grid export_set_first_ground(const ExportSet *set);

/* How to place the tiles, if there are several and each becomes a `terrain` of its own. */
void export_set_note_terrains(ExportSet *set, const char *terrain, double step_x, double step_z);

/* The power of ten that brings a spacing within an engine's limits. Unless it is 1, the user is warned. It
 * becomes the set's scale. */
double export_set_scale(ExportSet *set, const char *engine, double spacing, Bounds limits);
