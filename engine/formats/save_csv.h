/* The objects and the lines that a map carries, as CSV. */
#pragma once

#include "engine/formats/model/frame.h"
#include "engine/map/map.h"

typedef struct CsvTable {
  const Map *map;
  Frame frame;
  bool numbered;   /* A first column `row` counts the rows, for importers that need a key. */
  bool with_model; /* For objects: a last column `model`. */
} CsvTable;

/* Both are Writers of a CsvTable. The first has name,x,y,z,angle,scale, and the second, with a row for each point,
 * name,x,y,z,width,bridge,line,kind. */
bool save_csv_objects(Output *output, const void *table);
bool save_csv_lines(Output *output, const void *table);
