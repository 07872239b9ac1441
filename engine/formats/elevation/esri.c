/* The ESRI ASCII grid: a header of names and numbers, and then the heights, north row first. */
#include "engine/formats/io/number_text.h"
#include "engine/formats/io/unicode.h"
#include "engine/formats/model/format.h"

enum { NCOLS, NROWS, XLLCORNER, XLLCENTER, YLLCORNER, YLLCENTER, CELLSIZE, DX, DY, NODATA, KEYS };
static const char *const key_names[KEYS] = {"ncols",     "nrows",    "xllcorner", "xllcenter", "yllcorner",
                                            "yllcenter", "cellsize", "dx",        "dy",        "nodata_value"};

typedef struct Header {
  bool has[KEYS];
  double values[KEYS];
  bool has_comma;
} Header;

static bool has_signature(const Reading *reading) {
  return unicode_starts_with(reading->bytes, reading->size, "ncols") ||
         unicode_starts_with(reading->bytes, reading->size, "nrows");
}

static int find_key(Text word) {
  static const struct {
    const char *name;
    int key;
  } other_names[] = {
      {"nodata", NODATA}, {"xdim", DX}, {"ydim", DY}, {"xllcentre", XLLCENTER}, {"yllcentre", YLLCENTER}};
  for (int key = 0; key < KEYS; key++)
    if (text_is_word(word, key_names[key])) return key;
  for (int i = 0; i < COUNT_OF(other_names); i++)
    if (text_is_word(word, other_names[i].name)) return other_names[i].key;
  return -1;
}

static bool read_header(Run *run, const Text *text, Text *rest, Header *header) {
  for (;;) {
    Text after = *rest, name = text_next_word(&after);
    int key = find_key(name);
    double number;
    if (name.begin == name.end || number_parse_either(name, &number)) return true;
    if (key < 0)
      return run_fail(run, "line %d: %s is neither a number nor a keyword of an ESRI ASCII grid",
                      text_line_number(text, name.begin), text_quote(name).text);
    if (header->has[key])
      return run_fail(run, "line %d: '%s' is given twice", text_line_number(text, name.begin), key_names[key]);
    Text value = text_next_word(&after);
    bool is_count = key <= NROWS;
    if (!(is_count ? number_parse(value, '.', &number) : number_parse_ungrouped(value, &number)))
      return run_fail(run, "line %d: '%s' must be a number, got %s", text_line_number(text, name.begin), key_names[key],
                      text_quote(value).text);
    header->has[key] = true;
    header->values[key] = number;
    header->has_comma |= !is_count && text_holds(value, ",");
    *rest = after;
  }
}

static bool apply_header(Run *run, const Header *header, Raster *raster) {
  const double *values = header->values;
  for (int key = NCOLS; key <= NROWS; key++) {
    if (!header->has[key]) return run_fail(run, "its header lacks '%s'", key_names[key]);
    if (values[key] != floor(values[key]) || fabs(values[key]) > 1e18)
      return run_fail(run, "'%s' must be a whole number of samples, got %g", key_names[key], values[key]);
  }
  if (!raster_set_size(run, raster, (int64_t)values[NCOLS], (int64_t)values[NROWS])) return false;
  if (!header->has[CELLSIZE] && !(header->has[DX] && header->has[DY]))
    return run_fail(run, "its header lacks 'cellsize', or 'dx' and 'dy'");
  double width = values[header->has[DX] ? DX : CELLSIZE], height = values[header->has[DY] ? DY : CELLSIZE];
  double south_edge = header->has[YLLCENTER] ? values[YLLCENTER] - height / 2 : values[YLLCORNER];
  raster->has_nodata = header->has[NODATA];
  raster->nodata = (float)values[NODATA];
  if (!(width > 0 && height > 0))
    return run_fail(run, "its cell size must be greater than 0, got %g by %g", width, height);
  double west_edge = header->has[XLLCENTER] ? values[XLLCENTER] - width / 2 : values[XLLCORNER];
  raster_set_transform(raster, (const double[]){west_edge, width, 0, south_edge + height * raster->rows, 0, -height});
  Georef *georef = &raster->georef;
  georef->middle_north = south_edge + height * raster->rows / 2;
  /* This is how Scarp writes a map around the origin. Any other has a JSON. */
  georef->is_local = header->has[XLLCENTER] && fmax(width, height) >= GEOREF_LARGEST_DEGREE_CELL &&
                     fabs(west_edge / width + raster->cols / 2.0) + fabs(georef->middle_north / height) < 1e-6;
  return true;
}

static char find_mark(const Reading *reading, const Text *text, Text rest, const Header *header) {
  if (!text_holds(rest, ",")) return '.';
  Marks marks = {0};
  for (size_t i = 0; rest.begin < rest.end; i++) {
    if (i % 4096 == 0 && !run_progress(reading->run, 0)) return 0;
    marks_note(&marks, text_next_word(&rest));
  }
  return marks_decide(reading->run, &marks, text, reading->path, header->has_comma);
}

/* Line ends mean nothing, as rows may be wrapped. */
static bool read_heights(Run *run, const Text *text, Text rest, char mark, Raster *raster) {
  size_t count = (size_t)raster->cols * (size_t)raster->rows;
  float *heights = raster_allocate(run, raster);
  if (!heights) return false;
  for (size_t i = 0; i < count; i++) {
    if (i % 4096 == 0 && !run_progress(run, (double)i / (double)count)) return false;
    Text word = text_next_word(&rest);
    double height;
    if (word.begin == word.end)
      return run_fail(run, "the file is truncated: it has %zu of its %dx%d heights", i, raster->cols, raster->rows);
    if (!number_parse(word, mark, &height))
      return run_fail(run, "line %d: %s is not a number", text_line_number(text, word.begin), text_quote(word).text);
    heights[i] = (float)height;
  }
  Text extra = text_next_word(&rest);
  if (extra.begin == extra.end) return true;
  return run_fail(run, "line %d: %s comes after all %dx%d heights that the header declares",
                  text_line_number(text, extra.begin), text_quote(extra).text, raster->cols, raster->rows);
}

static bool read_esri(const Reading *reading, Raster *raster) {
  Run *run = reading->run;
  Text text;
  Header header = {0};
  *raster = (Raster){.channels = 1, .type = SAMPLE_FLOAT, .elevation = true, .description = {"ESRI ASCII grid"}};
  if (!unicode_narrow(run, reading->bytes, reading->size, &text)) return false;
  Text rest = text;
  if (!read_header(run, &text, &rest, &header)) return false;
  if (!apply_header(run, &header, raster)) return false;
  if (!raster_check_claim(run, raster, 2.0 * raster->cols * raster->rows, text_size(rest))) return false;
  char mark = find_mark(reading, &text, rest, &header);
  if (!mark) return false;
  return read_heights(run, &text, rest, mark, raster);
}

/* The format's y runs north, and a sample is the center of a cell. */
static void write_header(Output *output, const Grid *grid) {
  EarthPlace place = earth_place_is_upright(&grid->place) ? earth_place_or_local(&grid->place)
                                                          : earth_place_or_local(&(EarthPlace){0});
  Coordinates first = earth_place_at(&place, grid_x(grid, 0), grid_z(grid, grid->rows - 1));
  double dx = grid_spacing_x(grid) * place.per_x.east, dz = grid_spacing_z(grid) * -place.per_z.north;
  output_text(output, "ncols %d\nnrows %d\nxllcenter %s\nyllcenter %s\n", grid->cols, grid->rows,
              text_number(first.east).text, text_number(first.north).text);
  if (fabs(dx - dz) <= 1e-12 * dx) output_text(output, "cellsize %s\n", text_number(dx).text);
  else output_text(output, "dx %s\ndy %s\n", text_number(dx).text, text_number(dz).text);
}

static bool write_heights(Output *output, const MapPart *tile) {
  Grid grid = map_part_grid(tile);
  char *line = run_scratch(output->run, (size_t)grid.cols, NUMBER_LONGEST + 1);
  if (!line) return false;
  write_header(output, &grid);
  for (int row = 0; row < grid.rows; row++) {
    char *end = line;
    for (int col = 0; col < grid.cols; col++) {
      end = number_print(end, map_part_row(tile, row)[col]);
      *end++ = col + 1 < grid.cols ? ' ' : '\n';
    }
    if (!output_write(output, line, (size_t)(end - line))) return false;
  }
  return true;
}

const Format esri_format = {{".asc"},
                            .has_signature = has_signature,
                            .read = read_esri,
                            .write_heights = write_heights,
                            .holds_spacing = true,
                            .has_prj = true};
