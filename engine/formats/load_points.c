/* The separator, the decimal mark and the columns are found from the text. */
#include "engine/formats/load_points.h"

#include "engine/formats/io/number_text.h"
#include "engine/formats/io/unicode.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { FLIP };
const Option load_points_options[] = {
    [FLIP] = {"flip", OPTION_BOOLEAN,
              "The file's second coordinate runs north, as in a survey, so it is negated to give z.",
              .absent = "false"},
    {0},
};

#define LOWEST_NORTHING 1e5 /* A coordinate beyond this comes from a map projection. */

enum { MOST_FIELDS = 64, LINES_TO_TRY = 100, BYTES_TO_TRY = 1 << 17 };
enum { EAST, ACROSS, HEIGHT, COLUMNS };

/* A space stands for any run of white space. On a tie the earlier wins, as commas may be decimal marks. */
static const char separators[] = ";\t| ,";

typedef struct Row {
  Text line, fields[MOST_FIELDS];
  int count; /* Without empty fields at the end. */
} Row;

typedef struct PointReader {
  Run *run;
  const char *path;
  Text text, body; /* The body starts at the first point. */
  char separator, mark;
  int columns[COLUMNS];
  int most_fields;
  bool named;    /* A header gave the columns. */
  bool northing; /* It says that the second coordinate runs north. */
} PointReader;

static Text trimmed(Text text) {
  while (text.begin < text.end && (text_is_space(*text.begin) || *text.begin == '"')) text.begin++;
  while (text.begin < text.end && (text_is_space(text.end[-1]) || text.end[-1] == '"')) text.end--;
  return text;
}

static void split(Row *row, char separator) {
  int count = row->count = 0;
  for (const char *at = row->line.begin; at < row->line.end && count < MOST_FIELDS; at += at < row->line.end) {
    const char *begin = at;
    for (bool quoted = false; at < row->line.end; at++) {
      quoted = quoted != (*at == '"');
      if (!quoted && (*at == separator || (separator == ' ' && *at == '\t'))) break;
    }
    if (separator == ' ' && at == begin) continue;
    Text field = row->fields[count++] = trimmed((Text){begin, at});
    if (field.begin < field.end) row->count = count;
  }
}

/* Takes the next row that is not empty off the front of `rest`. */
static bool next_row(Text *rest, char separator, Row *row) {
  for (row->count = 0, row->line = (Text){rest->end, rest->end}; row->count == 0 && rest->begin < rest->end;) {
    row->line = text_first_line(*rest);
    rest->begin = row->line.end + (row->line.end < rest->end);
    split(row, separator);
  }
  return row->count > 0;
}

/* A spreadsheet's errors, such as #N/A and #VALUE!, start with the same mark. */
static bool is_comment(const Row *row) {
  Text first = row->fields[0];
  if (text_starts_with(first, "//")) return true;
  if (!text_starts_with(first, "#")) return false;
  bool shouted = (first.end[-1] == '!' || first.end[-1] == '?') && isupper((unsigned char)first.begin[1]);
  return !(shouted || text_is_word(first, "#N/A")) || row->count < COLUMNS;
}

static bool is_number(Text field) { return number_parse_either(field, &(double){0}); }

static int count_numbers(const Row *row) {
  int count = 0;
  for (int i = 0; i < row->count; i++) count += is_number(row->fields[i]);
  return count > 0 && is_comment(row) ? 0 : count;
}

static char find_separator(Text text) {
  if (text.end - text.begin > BYTES_TO_TRY) text.end = text.begin + BYTES_TO_TRY;
  char best = 0;
  int most = 0;
  for (const char *separator = separators; *separator; separator++) {
    Text rest = text;
    Row row;
    int points = 0;
    for (int tried = 0; tried < LINES_TO_TRY && next_row(&rest, *separator, &row); tried += !is_comment(&row))
      points += count_numbers(&row) >= COLUMNS;
    if (points <= most) continue;
    best = *separator;
    most = points;
  }
  return best;
}

/* The first column whose heading starts with one of the names as a word, as "Easting (m)" and "x_m" do; or -1. */
static int find_column(const Row *header, const char *const *names) {
  for (; *names; names++)
    for (int i = 0; i < header->count; i++) {
      Text word = header->fields[i];
      while (word.begin < word.end && !isalpha((unsigned char)*word.begin)) word.begin++;
      const char *end = word.begin;
      while (end < word.end && isalpha((unsigned char)*end)) end++;
      if (text_is_word((Text){word.begin, end}, *names)) return i;
    }
  return -1;
}

static bool name_columns(PointReader *reader, Row *header) {
  if (header->count > 0 && text_is_word(header->fields[0], "#")) {
    header->count--;
    memmove(header->fields, header->fields + 1, (size_t)header->count * sizeof(Text));
  }
  int north = find_column(header, OPTION_CHOICES("northing", "north", "latitude", "lat"));
  int y = find_column(header, OPTION_CHOICES("y")), z = find_column(header, OPTION_CHOICES("z"));
  if (north < 0 && y < 0 && find_column(header, OPTION_CHOICES("e")) >= 0)
    north = find_column(header, OPTION_CHOICES("n"));
  int height = find_column(header, OPTION_CHOICES("h", "height", "elevation", "elev", "altitude", "alt", "level"));
  int *columns = reader->columns;
  columns[EAST] = find_column(header, OPTION_CHOICES("x", "easting", "east", "e", "longitude", "lon", "long", "lng"));
  columns[ACROSS] = y >= 0 ? y : north >= 0 ? north : z;
  columns[HEIGHT] = z >= 0 && z != columns[ACROSS] ? z : height;
  reader->northing = north >= 0;
  return columns[EAST] >= 0 && columns[ACROSS] >= 0 && columns[HEIGHT] >= 0;
}

static bool take_numeric_columns(PointReader *reader, const Row *first) {
  int count = count_numbers(first);
  if (count != COLUMNS)
    return run_fail(
        reader->run,
        "line %d has %d numbers, so it is unclear which are the point%s: add a header that names x, y and z",
        text_line_number(&reader->text, first->line.begin), count,
        reader->separator == ',' ? ", or whether the commas are decimal marks" : "");
  for (int i = 0, column = 0; i < first->count; i++)
    if (is_number(first->fields[i])) reader->columns[column++] = i;
  return true;
}

/* A damaged first point must not pass for a title. */
static bool starts_body(const PointReader *reader, const Row *row, const Row *whole_point) {
  int numbers = count_numbers(row);
  if (numbers >= COLUMNS || (reader->named && numbers > 0)) return true;
  return numbers == COLUMNS - 1 && (is_number(row->fields[0]) || row->count == whole_point->count);
}

static bool find_columns(PointReader *reader) {
  Row row, whole_point;
  reader->separator = find_separator(reader->text);
  if (!reader->separator)
    return run_fail(reader->run,
                    "it has no points: rows of three numbers with commas, semicolons, tabs or spaces between");
  Text rest = reader->text;
  while (next_row(&rest, reader->separator, &whole_point) && count_numbers(&whole_point) < COLUMNS) continue;
  rest = reader->text;
  while (next_row(&rest, reader->separator, &row) && !starts_body(reader, &row, &whole_point)) {
    PointReader headed = *reader;
    if (!name_columns(&headed, &row)) continue;
    headed.named = true;
    headed.most_fields = row.count;
    *reader = headed;
  }
  reader->body = (Text){row.line.begin, reader->text.end};
  /* Between spaces, a heading such as "x (m)" is two fields, so only a header of the rows' length can be trusted. */
  if (reader->named && (reader->separator != ' ' || reader->most_fields == whole_point.count)) return true;
  reader->most_fields = MOST_FIELDS;
  reader->named = false;
  return take_numeric_columns(reader, &whole_point);
}

/* Finds the decimal mark, and counts the points. */
static bool scan_rows(PointReader *reader, int *count) {
  Marks marks = {0};
  Row row;
  for (Text rest = reader->body; next_row(&rest, reader->separator, &row);) {
    if (*count % 1024 == 0 && !run_progress(reader->run, 0)) return false;
    if (is_comment(&row)) continue;
    if (++*count == INT32_MAX / COLUMNS) return run_fail(reader->run, "it has too many points");
    for (int i = 0; i < COLUMNS; i++)
      if (reader->columns[i] < row.count) marks_note(&marks, row.fields[reader->columns[i]]);
  }
  reader->mark = marks_decide(reader->run, &marks, &reader->text, reader->path, reader->separator == ';');
  return reader->mark != 0;
}

static bool read_point(const PointReader *reader, const Row *row, double *point) {
  if (row->count > reader->most_fields || (!reader->named && row->count > COLUMNS && count_numbers(row) > COLUMNS))
    return run_fail(reader->run, "%s has more columns than the rows before", text_quote(row->line).text);
  for (int i = 0; i < COLUMNS; i++) {
    if (reader->columns[i] >= row->count)
      return run_fail(reader->run, "%s lacks column %d", text_quote(row->line).text, reader->columns[i] + 1);
    Text field = row->fields[reader->columns[i]];
    if (!number_parse(field, reader->mark, &point[i]) || !(fabs(point[i]) <= OPTION_HUGE))
      return run_fail(reader->run, "column %d must be a finite number, got %s", reader->columns[i] + 1,
                      text_quote(field).text);
  }
  return true;
}

static bool read_points(PointReader *reader, Table *points) {
  int count = 0;
  if (!find_columns(reader)) return false;
  if (!scan_rows(reader, &count)) return false;
  if (count == 0) return run_fail(reader->run, "it has no points");
  double *numbers = run_scratch(reader->run, (size_t)count, COLUMNS * sizeof *numbers);
  if (!numbers) return false;
  *points = (Table){numbers, 0, COLUMNS};
  Row row;
  for (Text rest = reader->body; next_row(&rest, reader->separator, &row);) {
    if (points->rows % 1024 == 0 && !run_progress(reader->run, (double)points->rows / count)) return false;
    if (is_comment(&row)) continue;
    if (!read_point(reader, &row, numbers + COLUMNS * points->rows))
      return run_blame(reader->run, "line %d", text_line_number(&reader->text, row.line.begin));
    points->rows++;
  }
  return true;
}

static void orient(const PointReader *reader, const Value *flip, double *numbers, int count) {
  for (int i = 0; flip->boolean && i < count; i++) numbers[COLUMNS * i + ACROSS] = 0 - numbers[COLUMNS * i + ACROSS];
  if (!flip->given && (reader->northing || numbers[ACROSS] > LOWEST_NORTHING))
    run_warn(reader->run,
             "%s looks like a survey, whose y runs north while Scarp's z runs south: load it with { flip = true }, or "
             "the land is mirrored",
             reader->path);
}

bool load_points_decode(Run *run, const HeightmapSource *source, const Value *options, Table *points) {
  PointReader reader = {run, source->path};
  if (!unicode_narrow(run, source->bytes, source->size, &reader.text) || !read_points(&reader, points))
    return run_blame(run, "cannot read %s", source->path);
  orient(&reader, &options[FLIP], (double *)points->numbers, points->rows);
  return true;
}
