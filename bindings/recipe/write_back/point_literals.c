#include "bindings/recipe/write_back/point_literals.h"

#include "bindings/recipe/write_back/point_matching.h"
#include "engine/base/fmath.h"
#include "engine/base/text.h"

enum { HEIGHT = 2, AXES = 3 };

static const char *const AXIS_NAMES[AXES] = {"x", "z", "h"};

/* `12` or `x = 12`. All are NULL for a height that is left out. */
typedef struct Field {
  const Token *first, *number, *after;
} Field;

typedef struct PointLiteral {
  const Token *open, *close;
  Field fields[AXES];
} PointLiteral;

static bool is_separator(const Token *token) { return lua_token_is(token, ",") || lua_token_is(token, ";"); }

/* Reads a field, which must hold the number of `expected` that its name or else its position stands for. */
static const Token *read_field(const Token *token, int position, const double *expected, PointLiteral *point) {
  Field field = {token, token};
  int axis = position;
  for (int named = 0; named < AXES; named++)
    if (lua_token_is(token, AXIS_NAMES[named]) && lua_token_is(token + 1, "=")) {
      axis = named;
      field.number = token + 2;
    }
  double number;
  field.after = lua_token_read_number(field.number, &number);
  if (!field.after || axis >= AXES || number != expected[axis]) return NULL;
  point->fields[axis] = field;
  return field.after;
}

static bool read_point(const Token *token, const double *expected, PointLiteral *point) {
  *point = (PointLiteral){token};
  if (!lua_token_is(token, "{")) return false;
  token++;
  for (int position = 0; !lua_token_is(token, "}"); position++) {
    token = read_field(token, position, expected, point);
    if (!token) return false;
    if (is_separator(token)) token++;
    else if (!lua_token_is(token, "}")) return false;
  }
  point->close = token;
  return point->fields[0].first && point->fields[1].first && !point->fields[HEIGHT].first == !!isnan(expected[HEIGHT]);
}

static const char *space_after(const Token *token) { return token->text.end == token[1].text.begin ? "" : " "; }

/* A number as a field of a point that is written like `model`, which may be NULL. */
static Phrase field_text(const PointLiteral *model, int axis, double number) {
  const Field *field = model ? &model->fields[0] : NULL;
  if (!field || field->first == field->number) return text_number(number);
  const char *space = space_after(field->first);
  return text_phrase("%s%s=%s%s", AXIS_NAMES[axis], space, space, text_number(number).text);
}

/* What follows a comma. */
static const char *field_space(const PointLiteral *model) {
  for (const Token *token = model ? model->open : NULL; model && token < model->close; token++)
    if (is_separator(token)) return space_after(token);
  return " ";
}

static Phrase point_text(const PointLiteral *model, const double *point) {
  const char *padding = model ? space_after(model->open) : " ";
  Phrase text = text_phrase("{%s%s", padding, field_text(model, 0, point[0]).text);
  for (int axis = 1; axis < AXES && !isnan(point[axis]); axis++)
    text_append(text.text, sizeof text.text, ",%s%s", field_space(model), field_text(model, axis, point[axis]).text);
  text_append(text.text, sizeof text.text, "%s}", padding);
  return text;
}

static void add_height(SourceEdits *edits, const PointLiteral *point, double height) {
  const Token *last = is_separator(point->close - 1) ? point->close - 2 : point->close - 1;
  Phrase text = text_phrase(",%s%s", field_space(point), field_text(point, HEIGHT, height).text);
  source_edits_insert(edits, last->text.end, text.text);
}

static void remove_field(SourceEdits *edits, const Field *field) {
  if (is_separator(field->first - 1)) source_edits_replace(edits, field->first - 1, field->after, "");
  else source_edits_replace(edits, field->first, field->after + 1, "");
}

static void move_point(SourceEdits *edits, const PointLiteral *point, const double *from, const double *to) {
  for (int axis = 0; axis < AXES; axis++) {
    const Field *field = &point->fields[axis];
    if (!field->first) continue;
    if (isnan(to[axis])) remove_field(edits, field);
    else if (to[axis] != from[axis])
      source_edits_replace(edits, field->number, field->after, text_number(to[axis]).text);
  }
  if (isnan(from[HEIGHT]) && !isnan(to[HEIGHT])) add_height(edits, point, to[HEIGHT]);
}

static bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

/* Both stay within the list, which has a brace at each end. */
static const char *blanks_before(const char *place) {
  while (is_blank(place[-1])) place--;
  return place;
}

static const char *blanks_after(const char *place) {
  while (is_blank(*place)) place++;
  return place;
}

static int line_end_length(const char *place) { return text_is_line_end(place[1]) && place[1] != place[0] ? 2 : 1; }

static bool has_comments(const Token *first, const Token *last) {
  for (; first < last; first++)
    if (!lua_token_touches_next(first)) return true;
  return false;
}

/* The point's comma, or else its closing brace. */
static const Token *last_token(const PointLiteral *point) { return point->close + is_separator(point->close + 1); }

/* It takes its line along if nothing else is on that, and else the spaces on one side. */
static void delete_point(SourceEdits *edits, const PointLiteral *point) {
  const Token *last = last_token(point);
  source_edits_replace(edits, point->open, last + 1, "");
  if (has_comments(point->open, last)) return;
  const char *begin = point->open->text.begin, *end = last->text.end;
  const char *before = blanks_before(begin), *after = blanks_after(end);
  bool starts_line = text_is_line_end(before[-1]);
  if (starts_line && text_is_line_end(*after)) source_edits_erase(edits, before, after + line_end_length(after));
  else if (starts_line || before == begin) source_edits_erase(edits, end, after);
  else source_edits_erase(edits, before, begin);
}

typedef struct ListLiteral {
  SourceEdits *edits;
  const Token *open, *close;
  PointLiteral *points;
  int count;
} ListLiteral;

static bool read_list(ListLiteral *list, const Table *expected) {
  if (!lua_token_is(list->open, "{")) return false;
  const Token *token = list->open + 1;
  for (int i = 0; i < list->count; i++) {
    if (!read_point(token, expected->numbers + 3 * i, &list->points[i])) return false;
    token = last_token(&list->points[i]) + 1;
  }
  list->close = token;
  return lua_token_is(token, "}");
}

/* Adds a point after the one with the index `previous`, or at the start for -1. Where the points have a line each, it
 * gets its own, below any comment on that of the previous point. */
static void insert_point(const ListLiteral *list, int previous, const double *point, bool has_comma) {
  const PointLiteral *model = list->count > 0 ? &list->points[int_max(previous, 0)] : NULL;
  const Token *anchor = previous >= 0 ? last_token(&list->points[previous]) : list->open;
  const char *place = lua_token_line_end(anchor), *indent = model ? blanks_before(model->open->text.begin) : NULL;
  Phrase lead;
  if (place && indent && text_is_line_end(indent[-1])) {
    lead = text_phrase("%.*s%.*s", line_end_length(place), place, (int)(model->open->text.begin - indent), indent);
  } else {
    place = anchor->text.end;
    lead = text_phrase("%s", previous >= 0 || !model ? field_space(model) : space_after(list->open));
  }
  source_edits_insert(list->edits, place, lead.text);
  source_edits_insert(list->edits, place, point_text(model, point).text);
  if (has_comma) source_edits_insert(list->edits, place, ",");
  else if (!model && !*space_after(list->open)) source_edits_insert(list->edits, place, " ");
}

static void set_comma(SourceEdits *edits, const PointLiteral *point, bool has_comma) {
  const Token *last = last_token(point);
  if (has_comma && last == point->close) source_edits_insert(edits, last->text.end, ",");
  if (!has_comma && last != point->close) source_edits_replace(edits, last, last + 1, "");
}

static void rewrite_list(const ListLiteral *list, const Param *param, const int *matches) {
  bool ends_in_comma = is_separator(list->close - 1);
  int previous = -1;
  for (int i = 0; i < param->points.rows; i++) {
    bool has_comma = ends_in_comma || i < param->points.rows - 1;
    if (matches[i] < 0) {
      insert_point(list, previous, param_point(param, i), has_comma);
      continue;
    }
    for (previous++; previous < matches[i]; previous++) delete_point(list->edits, &list->points[previous]);
    const PointLiteral *point = &list->points[previous];
    move_point(list->edits, point, param->initial_points.numbers + 3 * previous, param_point(param, i));
    set_comma(list->edits, point, has_comma);
  }
  for (previous++; previous < list->count; previous++) delete_point(list->edits, &list->points[previous]);
}

const Token *point_literals_rewrite(SourceEdits *edits, const Token *first, const Param *param) {
  const Table *initial = &param->initial_points;
  if (param->type == PARAM_POINT) {
    PointLiteral point;
    if (!read_point(first, initial->numbers, &point)) return NULL;
    move_point(edits, &point, initial->numbers, param_point(param, 0));
    return point.close + 1;
  }
  ListLiteral list = {edits, first, .count = initial->rows};
  list.points = run_scratch(edits->run, (size_t)list.count + 1, sizeof *list.points);
  const int *matches = list.points ? point_matching_find(edits->run, *initial, param->points) : NULL;
  edits->failed |= !matches;
  if (!matches || !read_list(&list, initial)) return NULL;
  rewrite_list(&list, param, matches);
  return list.close + 1;
}
