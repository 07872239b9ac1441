#include "engine/formats/loading/mosaic.h"

#include <math.h>
#include <stdlib.h>

#define MISFIT 0.01 /* The share of a cell by which a piece may miss the grid of the first. */

static int compare_numbers(double a, double b) { return (a > b) - (a < b); }

static int north_west_first(const void *first, const void *second) {
  const Piece *a = first, *b = second;
  int order = compare_numbers(b->georef.transform[3], a->georef.transform[3]);
  if (order == 0) order = compare_numbers(a->georef.transform[0], b->georef.transform[0]);
  return order ? order : strcmp(a->path, b->path);
}

static CellRange all_cells(const Piece *piece) { return (CellRange){0, 0, piece->whole.cols, piece->whole.rows}; }

static Phrase system_of(const Piece *piece) {
  return piece->georef.is_local ? (Phrase){"world coordinates, with no place on Earth"} : crs_title(&piece->georef.crs);
}

static bool check_system(Run *run, const Piece *first, const Piece *piece) {
  const Crs *a = &first->georef.crs, *b = &piece->georef.crs;
  bool other_datum = a->vertical_code && b->vertical_code && a->vertical_code != b->vertical_code;
  if (fabs(georef_height_unit(a) / georef_height_unit(b) - 1) > 1e-5 && crs_same(a, b))
    return run_fail(run,
                    "%s has its heights in units of %g m and %s in units of %g m (load them with heights = \"meters\")",
                    first->path, georef_height_unit(a), piece->path, georef_height_unit(b));
  if (crs_same(a, b) && !other_datum && first->georef.is_local == piece->georef.is_local) return true;
  return run_fail(run, "%s is in %s, and %s is in %s (bring them into one system, as with gdalwarp -t_srs)",
                  first->path, system_of(first).text, piece->path, system_of(piece).text);
}

/* Tiles on both sides of the date line are nearer to each other across it. */
static void cross_date_line(Piece *pieces, int count) {
  if (pieces->georef.crs.kind != CRS_GEOGRAPHIC) return;
  double turn = 360 / pieces->georef.crs.unit;
  double west = INFINITY, east = -INFINITY, moved_west = INFINITY, moved_east = -INFINITY;
  for (const Piece *piece = pieces; piece < pieces + count; piece++) {
    Envelope around = georef_envelope(&piece->georef, all_cells(piece));
    double move = around.west + around.east < 0 ? turn : 0;
    west = fmin(west, around.west);
    east = fmax(east, around.east);
    moved_west = fmin(moved_west, around.west + move);
    moved_east = fmax(moved_east, around.east + move);
  }
  for (Piece *piece = pieces; piece < pieces + count && moved_east - moved_west < (east - west) / 2; piece++) {
    Envelope around = georef_envelope(&piece->georef, all_cells(piece));
    if (around.west + around.east < 0) piece->georef.transform[0] += turn;
  }
}

/* The cells of a piece, counted in those of the first. */
static bool find_cells(Run *run, const Piece *first, const Piece *piece, CellRange *cells) {
  const double *a = first->georef.transform, *b = piece->georef.transform;
  CellRange own = all_cells(piece), found;
  georef_find(&first->georef, georef_at(&piece->georef, 0, 0), &found.left, &found.top);
  georef_find(&first->georef, georef_at(&piece->georef, own.right, own.bottom), &found.right, &found.bottom);
  *cells =
      (CellRange){round(found.left), round(found.top), round(found.left) + own.right, round(found.top) + own.bottom};
  if (!(fmax(fabs(found.right - found.left - own.right), fabs(found.bottom - found.top - own.bottom)) <= MISFIT))
    return run_fail(run,
                    "%s has cells of %.9g by %.9g, and %s of %.9g by %.9g (join them with gdalwarp, which resamples)",
                    first->path, a[1], -a[5], piece->path, b[1], -b[5]);
  double misfit = fmax(fabs(found.left - cells->left), fabs(found.top - cells->top));
  if (misfit <= MISFIT) return true;
  return run_fail(run,
                  "the samples of %s lie %.2f of a cell off those of %s (join them with gdalwarp, which resamples)",
                  piece->path, misfit, first->path);
}

static CellRange common_cells(CellRange a, CellRange b) {
  return (CellRange){fmax(a.left, b.left), fmax(a.top, b.top), fmin(a.right, b.right), fmin(a.bottom, b.bottom)};
}

static bool is_empty(CellRange cells) { return !(cells.left < cells.right && cells.top < cells.bottom); }

static Phrase envelope_phrase(Envelope envelope) {
  return text_phrase("{%.10g, %.10g, %.10g, %.10g}", envelope.west, envelope.south, envelope.east, envelope.north);
}

static bool cut_window(Run *run, const char *name, const Piece *first, Envelope window, CellRange *cells) {
  CellRange wanted = georef_cells(&first->georef, window), kept = common_cells(*cells, wanted);
  Phrase covered = envelope_phrase(georef_envelope(&first->georef, *cells));
  if (is_empty(kept) && !is_empty(wanted))
    return run_fail(run, "the window %s lies outside it: it covers %s, in %s", envelope_phrase(window).text,
                    covered.text, system_of(first).text);
  if (kept.left > wanted.left || kept.top > wanted.top || kept.right < wanted.right || kept.bottom < wanted.bottom)
    run_warn(run, "%s covers only %s, so the window is cut to that", name, covered.text);
  *cells = kept;
  return true;
}

static bool check_size(Run *run, CellRange cells, bool has_window) {
  double cols = cells.right - cells.left, rows = cells.bottom - cells.top;
  if (fmin(cols, rows) >= GRID_MIN_SIDE && fmax(cols, rows) <= GRID_MAX_SIDE) return true;
  return run_fail(run, "%s %.0fx%.0f samples, and a map has %d to %d a side%s",
                  has_window ? "the window has" : "together they span", cols, rows, GRID_MIN_SIDE, GRID_MAX_SIDE,
                  has_window ? "" : " (set 'window' for a part)");
}

typedef struct PasteJob {
  const Map *from;
  Map *to;
  Color *colors;
  int from_col, from_row, to_col, to_row, cols;
} PasteJob;

KERNEL(clear_rows, PasteJob) {
  float *heights = map_writable_row(job->to, span.begin);
  size_t count = grid_index(&job->to->grid, 0, span.end - span.begin);
  for (size_t i = 0; i < count; i++) heights[i] = NAN;
  if (job->colors) memset(job->colors + grid_index(&job->to->grid, 0, span.begin), 128, count * sizeof(Color));
}

KERNEL(paste_rows, PasteJob) {
  for (int row = span.begin, cols = job->cols; row < span.end; row++) {
    size_t from = grid_index(&job->from->grid, job->from_col, job->from_row + row);
    size_t to = grid_index(&job->to->grid, job->to_col, job->to_row + row);
    const float *heights = job->from->heights + from;
    float *restrict result = job->to->heights + to;
    for (int col = 0; job->colors && col < cols; col++)
      if (isnan(result[col])) job->colors[to + (size_t)col] = job->from->surface->colors[from + (size_t)col];
    for (int col = 0; col < cols; col++) result[col] = result[col] == result[col] ? result[col] : heights[col];
  }
}

static bool paste(Run *run, const Piece *piece, CellRange at, CellRange cells, PasteJob job) {
  double left = at.left + piece->first_col, top = at.top + piece->first_row;
  CellRange both =
      common_cells(cells, (CellRange){left, top, left + piece->map->grid.cols, top + piece->map->grid.rows});
  if (is_empty(both)) return true;
  job = (PasteJob){piece->map,
                   job.to,
                   job.colors,
                   (int)(both.left - left),
                   (int)(both.top - top),
                   (int)(both.left - cells.left),
                   (int)(both.top - cells.top),
                   (int)(both.right - both.left)};
  return parallel_for(run, (int)(both.bottom - both.top), kernel_row_grain(job.cols), &paste_rows, &job);
}

static bool paste_all(Run *run, Piece *pieces, int count, const CellRange *places, CellRange cells, Piece *joined) {
  const Grid *grid = &joined->whole;
  PasteJob job = {.to = joined->map = map_create(run, grid)};
  bool colored = true;
  for (int i = 0; i < count; i++) colored = colored && pieces[i].map->surface;
  if (!job.to) return false;
  if (colored) {
    Surface *surface = surface_create(run, grid);
    if (!surface) return false;
    job.to->surface = surface;
    job.colors = surface->colors;
  }
  if (!parallel_for(run, grid->rows, kernel_row_grain(grid->cols), &clear_rows, &job)) return false;
  for (int i = 0; i < count; i++) {
    if (!paste(run, &pieces[i], places[i], cells, job)) return false;
    pieces[i].map = map_discard(pieces[i].map);
  }
  return true;
}

/* The tiles of one map of Scarp's keep its world coordinates. */
static void describe(const Piece *pieces, int count, CellRange cells, Piece *joined) {
  const Grid *old = &pieces->whole;
  const double *t = pieces->georef.transform;
  Coordinates corner = georef_at(&pieces->georef, cells.left, cells.top);
  Grid *grid = &joined->whole;
  *grid = grid_plain((int)(cells.right - cells.left), (int)(cells.bottom - cells.top));
  joined->georef = pieces->georef;
  georef_set(&joined->georef, (const double[]){corner.east, t[1], t[2], corner.north, t[4], t[5]}, grid->cols,
             grid->rows);
  for (const Piece *piece = pieces; piece < pieces + count; piece++)
    if (!piece->is_own || !earth_place_equal(&piece->whole.place, &old->place)) return;
  joined->is_own = joined->has_ground = true;
  grid->extent_x = grid_spacing_x(old) * (grid->cols - 1);
  grid->extent_z = grid_spacing_z(old) * (grid->rows - 1);
  grid->center_x = grid_x(old, 0) + grid_spacing_x(old) * cells.left + grid->extent_x / 2;
  grid->center_z = grid_z(old, 0) + grid_spacing_z(old) * cells.top + grid->extent_z / 2;
  grid->place = old->place;
}

bool mosaic_join(Run *run, Piece *pieces, int count, const Envelope *window, Piece *joined) {
  for (const Piece *piece = pieces; piece < pieces + count; piece++)
    if (!piece->georef.has_corner)
      return run_fail(run, "%s does not say where it lies, which %s needs (a world file beside it would)", piece->path,
                      count > 1 ? "a mosaic" : "a window");
  qsort(pieces, (size_t)count, sizeof *pieces, north_west_first);
  for (int i = 1; i < count; i++)
    if (!check_system(run, pieces, &pieces[i])) return false;
  if (!window) cross_date_line(pieces, count);
  CellRange *places = run_scratch(run, (size_t)count, sizeof *places), cells = all_cells(pieces);
  if (!places) return false;
  for (int i = 0; i < count; i++) {
    if (!find_cells(run, pieces, &pieces[i], &places[i])) return false;
    cells = (CellRange){fmin(cells.left, places[i].left), fmin(cells.top, places[i].top),
                        fmax(cells.right, places[i].right), fmax(cells.bottom, places[i].bottom)};
  }
  if (window && !cut_window(run, joined->path, pieces, *window, &cells)) return false;
  if (!check_size(run, cells, window != NULL)) return false;
  describe(pieces, count, cells, joined);
  return paste_all(run, pieces, count, places, cells, joined);
}
