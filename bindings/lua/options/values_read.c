/* One Lua value to one option value. Tables are read raw, so no user code runs but for a curve's function. */
#include "bindings/lua/options/values.h"
#include "bindings/lua/state/map_value.h"
#include "engine/step/curve.h"

#include <stdlib.h>

enum { MAX_ITEMS = 1 << 26 };

static _Noreturn void refuse(const Reader *reader, const Option *option, const char *wanted, int index) {
  script_error(reader->L, "%s: '%s' must be %s, got %s", reader->what, option->name, wanted,
               script_describe(reader->L, index).text);
}

/* The item is on top of the stack. */
static _Noreturn void refuse_item(const Reader *reader, const Option *option, int item, const char *wanted) {
  script_error(reader->L, "%s: item %d of '%s' must be %s, got %s", reader->what, item + 1, option->name, wanted,
               script_describe(reader->L, -1).text);
}

static bool is_number(lua_State *L, int index) { return lua_type(L, index) == LUA_TNUMBER; }

/* True if the value is a list of exactly `count` numbers. */
static bool to_numbers(lua_State *L, int index, int count, double *numbers) {
  bool good = lua_istable(L, index) && lua_rawlen(L, index) == (lua_Unsigned)count;
  for (int i = 0; good && i < count; i++) {
    good = lua_rawgeti(L, index, i + 1) == LUA_TNUMBER;
    numbers[i] = lua_tonumber(L, -1);
    lua_pop(L, 1);
  }
  return good;
}

/* The same for a table with one-letter keys, such as {x = 1, z = 2}. */
static bool to_named_numbers(lua_State *L, int index, const char *letters, double *numbers) {
  bool good = lua_istable(L, index);
  index = lua_absindex(L, index);
  for (int i = 0; good && letters[i]; i++) {
    lua_pushlstring(L, &letters[i], 1);
    good = lua_rawget(L, index) == LUA_TNUMBER;
    numbers[i] = lua_tonumber(L, -1);
    lua_pop(L, 1);
  }
  return good;
}

static bool to_coordinates(lua_State *L, int index, const char *letters, double *numbers) {
  return to_numbers(L, index, (int)strlen(letters), numbers) || to_named_numbers(L, index, letters, numbers);
}

static bool all_within(const double *numbers, int count, double min, double max) {
  for (int i = 0; i < count; i++)
    if (!(numbers[i] >= min && numbers[i] <= max)) return false;
  return true;
}

static bool all_finite(const double *numbers, int count) {
  return all_within(numbers, count, -OPTION_HUGE, OPTION_HUGE);
}

static bool to_color(lua_State *L, int index, double color[3]) {
  if (is_number(L, index)) color[0] = color[1] = color[2] = lua_tonumber(L, index);
  if (lua_type(L, index) != LUA_TSTRING) return is_number(L, index) || to_coordinates(L, index, "rgb", color);
  const char *text = lua_tostring(L, index);
  size_t digits = lua_rawlen(L, index) - 1;
  if (text[0] != '#' || (digits != 3 && digits != 6) || strspn(text + 1, "0123456789abcdefABCDEF") != digits)
    return false;
  long packed = strtol(text + 1, NULL, 16), bits = digits == 3 ? 4 : 8, largest = (1L << bits) - 1;
  for (int i = 0; i < 3; i++) color[i] = (double)((packed >> (bits * (2 - i))) & largest) / (double)largest;
  return true;
}

static void read_integer(const Reader *reader, const Option *option, int index, Value *value) {
  int whole = 0;
  if (is_number(reader->L, index)) value->integer = lua_tointegerx(reader->L, index, &whole);
  if (!whole) {
    Phrase range = option_range_phrase(option);
    refuse(reader, option, text_phrase("a whole number%s%s", range.text[0] ? ", " : "", range.text).text, index);
  }
  value->number = (double)value->integer;
}

static void read_choice(const Reader *reader, const Option *option, const char *other, int index, Value *value) {
  lua_State *L = reader->L;
  const char *name = lua_type(L, index) == LUA_TSTRING ? lua_tostring(L, index) : "";
  value->choice = text_find(option->choices, name);
  if (value->choice >= 0) return;
  script_error(L, "%s: '%s' must be %s%s%s, got %s%s", reader->what, option->name, other,
               *other && option->choices ? " or one of " : "", text_choices(option->choices).text,
               script_describe(L, index).text, *name ? text_suggest(option->choices, name).text : "");
}

static void read_pair(const Reader *reader, const Option *option, int index, Value *value) {
  bool whole = option->type == OPTION_SIZE;
  double *pair = value->vector;
  value->count = is_number(reader->L, index) ? 1 : 2;
  pair[0] = pair[1] = lua_tonumber(reader->L, index);
  bool good = value->count == 1 || to_coordinates(reader->L, index, "xz", pair);
  if (!good || (whole && (pair[0] != floor(pair[0]) || pair[1] != floor(pair[1]))))
    refuse(reader, option, whole ? "a whole number or a list of two" : "a number or a list of two numbers", index);
}

static void read_map(const Reader *reader, const Option *option, int index, Value *value) {
  lua_State *L = reader->L;
  if (!map_value_is(L, index))
    refuse(reader, option, option->type == OPTION_MAP ? "a map" : "a number or a map", index);
  lua_pushvalue(L, index);
  const Map *map = map_value_peek(L, -1, reader->what);
  bool may_warn = option->is_share && (map->low < 0 || map->high > 1); /* That takes its true range. */
  value->map =
      option->chained && !may_warn ? map_value_pin_chained(L, -1, reader->what) : map_value_pin(L, -1, reader->what);
  script_anchor(L, reader->anchors);
}

static double *make_table(const Reader *reader, Value *value, int rows, int cols) {
  double *numbers = script_alloc(reader->L, reader->anchors, (size_t)rows * (size_t)cols, sizeof(double));
  value->table = (Table){numbers, rows, cols};
  return numbers;
}

static void read_curve(const Reader *reader, const Option *option, int index, Value *value) {
  lua_State *L = reader->L;
  if (!lua_isfunction(L, index)) {
    read_choice(reader, option, "a function", index, value);
    return;
  }
  Bounds domain = curve_domain(option, reader->input);
  double *samples = make_table(reader, value, 1, CURVE_STEPS + 1);
  int stride = script_of(L)->run->draft_side ? CURVE_DRAFT_STRIDE : 1;
  for (int step = 0; step <= CURVE_STEPS; step += stride) {
    lua_pushvalue(L, index);
    lua_pushnumber(L, curve_argument(domain, step));
    lua_call(L, 1, 1);
    samples[step] = lua_tonumber(L, -1);
    if (!is_number(L, -1) || !all_finite(&samples[step], 1))
      script_error(L, "%s: the function for '%s' must return a finite number, got %s at %g", reader->what, option->name,
                   script_describe(L, -1).text, curve_argument(domain, step));
    lua_pop(L, 1);
    for (int back = 1; step > 0 && back < stride; back++)
      samples[step - back] = samples[step] + (samples[step - stride] - samples[step]) * back / stride;
  }
}

static int list_length(const Reader *reader, const Option *option, int index, const char *wanted) {
  if (!lua_istable(reader->L, index)) refuse(reader, option, wanted, index);
  if (lua_rawlen(reader->L, index) > MAX_ITEMS)
    refuse(reader, option, text_phrase("a list of at most %d", MAX_ITEMS).text, index);
  return (int)lua_rawlen(reader->L, index);
}

static void read_points(const Reader *reader, const Option *option, int index, Value *value) {
  lua_State *L = reader->L;
  int count = list_length(reader, option, index, "a list of points");
  double *point = make_table(reader, value, count, 3);
  for (int i = 0; i < count; i++, point += 3) {
    lua_rawgeti(L, index, i + 1);
    bool has_height = to_coordinates(L, -1, "xzh", point);
    if (!(has_height || (option->flat_points && to_coordinates(L, -1, "xz", point))) ||
        !all_finite(point, has_height ? 3 : 2))
      refuse_item(reader, option, i,
                  option->flat_points ? "{x, z} or {x, z, h} of finite numbers" : "{x, z, h} of finite numbers");
    if (!has_height) point[2] = NAN;
    lua_pop(L, 1);
  }
}

static void read_numbers(const Reader *reader, const Option *option, int index, Value *value) {
  lua_State *L = reader->L;
  const char *wanted = "a number or a list of numbers";
  if (is_number(L, index)) {
    value->number = lua_tonumber(L, index);
    return;
  }
  int count = list_length(reader, option, index, wanted);
  if (count == 0 || !to_numbers(L, index, count, make_table(reader, value, count, 1)))
    refuse(reader, option, wanted, index);
}

static void add_name(const Reader *reader, const Option *option, int index, Value *value) {
  Value name = {0};
  read_choice(reader, option, "", index, &name);
  value->integer |= (int64_t)1 << name.choice;
}

static void read_names(const Reader *reader, const Option *option, int index, Value *value) {
  lua_State *L = reader->L;
  if (!lua_istable(L, index)) {
    add_name(reader, option, index, value);
    return;
  }
  for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
    if (!lua_isinteger(L, -2)) refuse(reader, option, "a list of names", index);
    add_name(reader, option, -1, value);
  }
}

static void read_matrix(const Reader *reader, const Option *option, int index, Value *value) {
  lua_State *L = reader->L;
  if (!lua_istable(L, index)) {
    read_choice(reader, option, "a list of rows", index, value);
    return;
  }
  int rows = list_length(reader, option, index, "a list of rows");
  if (lua_rawgeti(L, index, 1) != LUA_TTABLE || lua_rawlen(L, -1) == 0)
    refuse_item(reader, option, 0, "a row of numbers");
  int cols = list_length(reader, option, -1, "a list of rows");
  lua_pop(L, 1);
  double *row = make_table(reader, value, rows, cols);
  for (int i = 0; i < rows; i++, row += cols) {
    lua_rawgeti(L, index, i + 1);
    if (!to_numbers(L, -1, cols, row) || !all_finite(row, cols))
      refuse_item(reader, option, i, text_phrase("a row of %d finite numbers", cols).text);
    lua_pop(L, 1);
  }
}

/* Reads {at, color} from the top of the stack. */
static bool to_stop(lua_State *L, double stop[4]) {
  if (!lua_istable(L, -1) || lua_rawlen(L, -1) != 2) return false;
  bool good = lua_rawgeti(L, -1, 1) == LUA_TNUMBER;
  stop[0] = lua_tonumber(L, -1);
  lua_rawgeti(L, -2, 2);
  good = good && all_finite(stop, 1) && to_color(L, -1, stop + 1);
  lua_pop(L, 2);
  return good;
}

static void read_gradient(const Reader *reader, const Option *option, int index, Value *value) {
  lua_State *L = reader->L;
  int count = list_length(reader, option, index, "a list of colors");
  if (count == 0) refuse(reader, option, "a list of at least one color", index);
  double *stop = make_table(reader, value, count, 4);
  for (int i = 0; i < count; i++, stop += 4) {
    lua_rawgeti(L, index, i + 1);
    stop[0] = count > 1 ? (double)i / (count - 1) : 0;
    if (!(to_color(L, -1, stop + 1) || to_stop(L, stop)) || !all_within(stop + 1, 3, 0, 1))
      refuse_item(reader, option, i, "a color or {at, color}");
    if (i > 0 && stop[0] < stop[-4])
      script_error(L, "%s: the stops of '%s' must rise, got %g after %g", reader->what, option->name, stop[0],
                   stop[-4]);
    lua_pop(L, 1);
  }
}

static _Noreturn void refuse_name(const Reader *reader, const Option *options, const char *name) {
  Suggestion suggestion = {.typed = name};
  const char *names[OPTIONS_MAX + 1] = {NULL};
  for (int i = 0; options && options[i].name; i++) suggestion_offer(&suggestion, names[i] = options[i].name);
  Phrase hint = suggestion_phrase(&suggestion);
  if (!suggestion.best) hint = text_phrase(" (it takes %s)", names[0] ? text_choices(names).text : "none");
  script_error(reader->L, "%s: unknown option '%.60s'%s", reader->what, name, hint.text);
}

/* Of several unknown names, the first in the alphabet is reported, so that the error is the same on every run. */
static void check_names(const Reader *reader, const Option *options, int index) {
  lua_State *L = reader->L;
  const char *unknown = NULL;
  for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
    if (lua_isinteger(L, -2) && lua_tointeger(L, -2) > 0) continue;
    if (lua_type(L, -2) != LUA_TSTRING)
      script_error(L, "%s: an option's name must be a string, got %s", reader->what, script_describe(L, -2).text);
    const char *name = lua_tostring(L, -2);
    if (options_find(options, name) < 0 && (!unknown || strcmp(name, unknown) < 0)) unknown = name;
  }
  if (unknown) refuse_name(reader, options, unknown);
}

void values_read_named(const Reader *reader, const Option *options, int index, Value *values) {
  lua_State *L = reader->L;
  index = lua_absindex(L, index);
  check_names(reader, options, index);
  for (int i = 0; options && options[i].name; i++) {
    lua_pushstring(L, options[i].name);
    if (lua_rawget(L, index) != LUA_TNIL) values_read(reader, &options[i], -1, &values[i]);
    lua_pop(L, 1);
  }
}

static void read_list(const Reader *reader, const Option *option, int index, Value *value) {
  lua_State *L = reader->L;
  value->count = list_length(reader, option, index, "a list of tables");
  size_t fields = (size_t)options_count(option->fields);
  value->items = script_alloc(L, reader->anchors, (size_t)value->count * fields, sizeof(Value));
  for (int i = 0; i < value->count; i++) {
    if (lua_rawgeti(L, index, i + 1) != LUA_TTABLE || lua_rawlen(L, -1) > 0)
      refuse_item(reader, option, i, "a table of named fields");
    Phrase what = text_phrase("%s: item %d of '%s'", reader->what, i + 1, option->name);
    Reader item_reader = {L, what.text, reader->anchors, reader->input};
    values_read_named(&item_reader, option->fields, -1, value_item(option, value, i));
    lua_pop(L, 1);
  }
}

void values_read(const Reader *reader, const Option *option, int index, Value *value) {
  lua_State *L = reader->L;
  luaL_checkstack(L, 8, NULL);
  index = lua_absindex(L, index);
  if (value->given) script_error(L, "%s: '%s' is given twice", reader->what, option->name);
  value->given = true;
  switch (option->type) {
  case OPTION_NUMBER:
    if (!is_number(L, index)) refuse(reader, option, "a number", index);
    value->number = lua_tonumber(L, index);
    break;
  case OPTION_BOOLEAN:
    if (!lua_isboolean(L, index)) refuse(reader, option, "true or false", index);
    value->boolean = lua_toboolean(L, index);
    break;
  case OPTION_TEXT:
    value->text = script_check_text(L, index, reader->what, option->name);
    lua_pushvalue(L, index);
    script_anchor(L, reader->anchors);
    break;
  case OPTION_VECTOR:
    if (!to_coordinates(L, index, "xyz", value->vector)) refuse(reader, option, "{x, y, z}", index);
    break;
  case OPTION_COLOR:
    if (!to_color(L, index, value->vector))
      refuse(reader, option, "a color: \"#rrggbb\", {r, g, b} in 0..1, or a number for gray", index);
    break;
  case OPTION_FIELD:
    if (is_number(L, index)) value->number = lua_tonumber(L, index);
    else read_map(reader, option, index, value);
    break;
  case OPTION_INTEGER: read_integer(reader, option, index, value); break;
  case OPTION_CHOICE: read_choice(reader, option, "", index, value); break;
  case OPTION_PAIR:
  case OPTION_SIZE: read_pair(reader, option, index, value); break;
  case OPTION_MAP: read_map(reader, option, index, value); break;
  case OPTION_CURVE: read_curve(reader, option, index, value); break;
  case OPTION_POINTS: read_points(reader, option, index, value); break;
  case OPTION_MATRIX: read_matrix(reader, option, index, value); break;
  case OPTION_GRADIENT: read_gradient(reader, option, index, value); break;
  case OPTION_LIST: read_list(reader, option, index, value); break;
  case OPTION_NUMBERS: read_numbers(reader, option, index, value); break;
  case OPTION_NAMES: read_names(reader, option, index, value); break;
  case OPTION_LUA: break;
  }
}
