/* How an option is declared, and the value that it gets. Validation, cache keys, `scarp ops`, the manual and the
 * editor definitions all derive from these declarations. */
#pragma once

#include "engine/base/text.h"
#include "engine/map/map.h"

enum { OPTIONS_MAX = 32 }; /* In one list, `mask` and `seed` included. */

/* After each type: what a user writes, and the fields of Value that hold it. */
typedef enum OptionType {
  OPTION_NUMBER,   /* `number` */
  OPTION_INTEGER,  /* `integer` */
  OPTION_BOOLEAN,  /* `boolean` */
  OPTION_CHOICE,   /* One of `choices`; `choice` is its index. */
  OPTION_TEXT,     /* `text` */
  OPTION_PAIR,     /* {a, b}, or one number for both; `vector` */
  OPTION_SIZE,     /* A pair of whole numbers; `vector` */
  OPTION_VECTOR,   /* {x, y, z}; `vector` */
  OPTION_COLOR,    /* "#rrggbb", "#rgb", {r, g, b} in 0..1 or one number for gray; `vector`, sRGB */
  OPTION_MAP,      /* `map`, on the input's grid unless `any_grid` */
  OPTION_FIELD,    /* A number or such a map; `map`, or `number` when that is NULL */
  OPTION_CURVE,    /* One of `choices`, or a function of one number; see curve.h */
  OPTION_POINTS,   /* A list of {x, z, h}, or of {x, z} if `flat_points`; `table`, 3 wide, a missing h being NaN */
  OPTION_MATRIX,   /* One of `choices`, or a list of equal rows; `table`, or `choice` when that is empty */
  OPTION_GRADIENT, /* A list of colors, spread over 0..1, or of rising {at, color}; `table` of rows (at, r, g, b) */
  OPTION_LIST,     /* A list of tables of `fields`; `count` and value_item */
  OPTION_NUMBERS, /* A number or a list of them; `table`, 1 wide, or `number` when that is empty; see value_number_at */
  OPTION_NAMES,   /* One of `choices`, or a list of them; `integer` has a bit for each index */
  OPTION_TYPES
} OptionType;

/* Inclusive. Left at {0, 0} it allows all of -OPTION_HUGE..OPTION_HUGE, and for an integer all 64 bits. */
typedef struct Bounds {
  double min, max;
} Bounds;

#define OPTION_HUGE 1e30
#define OPTION_TINY 1e-9 /* As a lower bound it reads "greater than 0". */

/* A list of options ends with {0}. Its order is the order of positional arguments. */
typedef struct Option {
  const char *name;
  OptionType type;
  const char *help; /* One or two sentences. */
  const char *unit; /* "length", "height", "degrees", "samples", or NULL. */
  Bounds range;     /* Of each number; for a curve, of its argument (default 0..1). */

  /* The default: `initial`, unless one of the next four is set. For a choice it is the index, so the first. */
  double initial[3];
  double share;       /* The default is this share of the input's longer side. */
  const char *absent; /* There is no default value, and this says what happens then: "the map's own range". */
  bool required;
  const struct Value *preset; /* A default that `initial` cannot hold, such as a text or a table. */

  bool by_name;                /* It has no position, so that it shifts no option that was released before it. */
  bool is_share;               /* A map or a field that means a share, as does any whose range is 0..1. */
  bool exact_range;            /* `range` holds even if it is {0, 0}. */
  bool any_grid;               /* For a map. */
  bool chained;                /* For a map or a field that is read through a chain, and so may be deferred. */
  bool flat_points;            /* For points. */
  bool over_heights;           /* For a curve: a function is sampled over the input's range of heights. */
  const char *const *choices;  /* Ends with NULL. */
  const struct Option *fields; /* For a list. */
} Option;

#define OPTION_CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct Table {
  const double *numbers; /* Row by row. */
  int rows, cols;
} Table;

/* A value borrows all that it points to from the caller of the operation. */
typedef struct Value {
  bool given; /* False when the default stands. Only an option with `absent` may let this change its result. */
  bool boolean;
  int choice;
  int count; /* Of a list's items; for a pair, of the numbers that were written. */
  int64_t integer;
  double number;
  double vector[3];
  const char *text;
  const Map *map;
  Table table;
  struct Value *items;
} Value;

/* The names of the types, by OptionType, ending in NULL. */
extern const char *const option_type_names[];

int options_count(const Option *options);                  /* NULL is an empty list. */
int options_find(const Option *options, const char *name); /* -1 when there is none. */

/* The range with {0, 0} spelled out. */
Bounds option_bounds(const Option *option);

/* "between 0 and 1", "at least 2", "greater than 0", or nothing. */
Phrase option_range_phrase(const Option *option);

/* Fills in defaults, then checks every value. `input` may be NULL when no option depends on a map. */
bool options_resolve(Run *run, const Option *options, Value *values, const Map *input);

/* Warns of each map that is given as a share, and lies far outside 0..1. */
void options_warn(Run *run, const Option *options, const Value *values);

/* Folds resolved values into a key. A default gives the same key as the same value written out. */
void options_add_to_key(const Option *options, const Value *values, Key *key);

/* Of an OPTION_NUMBERS: the list's item, which must be there, or the one number. */
static inline double value_number_at(const Value *value, int index) {
  return value->table.numbers ? value->table.numbers[index] : value->number;
}

static inline bool value_has_name(const Value *value, int choice) { return value->integer >> choice & 1; }

/* The values of a list's item, in the order of the option's `fields`. */
static inline Value *value_item(const Option *option, const Value *list, int index) {
  return list->items + (size_t)index * (size_t)options_count(option->fields);
}
