#include "engine/formats/model/beside.h"

#include "engine/formats/io/number_text.h"
#include "engine/formats/io/unicode.h"
#include "engine/formats/model/gdal_notes.h"

#include <ctype.h>

/* Each is tried in small letters, and then in capitals. */
static Phrase ending_of(const char *extension, BesideKind kind, int index) {
  size_t length = strlen(extension);
  if (kind == BESIDE_SYSTEM && index == 0) return (Phrase){".prj"};
  if (kind != BESIDE_WORLD || length < 2) return (Phrase){""};
  if (index == 0) return text_phrase(".%c%cw", extension[1], extension[length - 1]);
  if (index == 1) return text_phrase("%sw", extension);
  return index == 2 ? (Phrase){".wld"} : (Phrase){""};
}

bool beside_path(const char *path, BesideKind kind, int index, Path *found) {
  const char *extension = file_extension(path);
  if (kind == BESIDE_NOTES || kind == BESIDE_MASK) {
    *found = path_format("%s%s", path, kind == BESIDE_NOTES ? ".aux.xml" : ".msk");
    return index == 0;
  }
  Phrase ending = ending_of(extension, kind, index / 2);
  for (char *letter = ending.text; *letter; letter++)
    *letter = (char)(index % 2 ? toupper((unsigned char)*letter) : tolower((unsigned char)*letter));
  *found = path_format("%.*s%s", (int)(extension - path), path, ending.text);
  return ending.text[0] != '\0';
}

/* Six numbers: the step east and north along a row, the same along a column, and the middle of the first cell. */
static bool read_world(Text text, double transform[6]) {
  double n[6];
  for (int i = 0; i < 6; i++)
    if (!number_parse_ungrouped(text_next_word(&text), &n[i]) || !isfinite(n[i])) return false;
  const double corner[6] = {n[4] - (n[0] + n[2]) / 2, n[0], n[2], n[5] - (n[1] + n[3]) / 2, n[1], n[3]};
  memcpy(transform, corner, sizeof corner);
  return n[0] * n[3] != n[1] * n[2];
}

static bool apply_world(Run *run, const char *path, const Beside *file, Raster *raster) {
  Text text;
  double transform[6];
  if (!file->bytes || raster->georef.has_corner) return true;
  if (!unicode_narrow(run, file->bytes, file->size, &text)) return false;
  if (read_world(text, transform)) raster_set_transform(raster, transform);
  else run_warn(run, "%s: its world file is ignored, as it is not six numbers that place a grid (set 'spacing')", path);
  return true;
}

static bool apply_system(Run *run, const char *path, const Beside *file, Raster *raster) {
  Crs *old = &raster->georef.crs, crs;
  Text text;
  if (!file->bytes || !raster->georef.has_cell || old->kind > CRS_LOCAL) return true;
  if (!unicode_narrow(run, file->bytes, file->size, &text)) return false;
  if (!crs_from_text(text, &crs)) {
    run_warn(run, "%s: its .prj is ignored, as it holds no coordinate system that Scarp can read (set 'spacing')",
             path);
    return true;
  }
  if (crs.kind == CRS_LOCAL && strcmp(crs.name.text, "unknown") == 0 && old->kind == CRS_NONE)
    run_warn(run, "%s: of the system in its .prj only the unit is kept (gdal_translate -of GTiff keeps all)", path);
  if (old->height_unit > 0) crs_set_height_unit(&crs, old->height_unit);
  *old = crs;
  raster->georef.is_local = false;
  return true;
}

bool beside_apply(Run *run, const char *path, const Beside *files, int band, Raster *raster) {
  const Beside *notes = &files[BESIDE_NOTES];
  Text xml;
  if (!apply_world(run, path, &files[BESIDE_WORLD], raster)) return false;
  if (!apply_system(run, path, &files[BESIDE_SYSTEM], raster)) return false;
  if (!notes->bytes) return true;
  return unicode_narrow(run, notes->bytes, notes->size, &xml) && gdal_notes_read_file(run, xml, band, raster);
}
