/* + - * / // % ^ and unary minus. */
#include "bindings/lua/calls/calls.h"
#include "bindings/lua/state/steps.h"
#include "engine/operations/math/arithmetic.h"

static const struct {
  const char *event;
  const char *verb, *preposition; /* "cannot add B to A" */
  bool right_first;
} operators[ARITHMETIC_KINDS] = {
    [ARITHMETIC_ADD] = {"__add", "add", "to", true},
    [ARITHMETIC_SUBTRACT] = {"__sub", "subtract", "from", true},
    [ARITHMETIC_MULTIPLY] = {"__mul", "multiply", "by"},
    [ARITHMETIC_DIVIDE] = {"__div", "divide", "by"},
    [ARITHMETIC_FLOOR_DIVIDE] = {"__idiv", "divide", "by"},
    [ARITHMETIC_MODULO] = {"__mod", "divide", "by"},
    [ARITHMETIC_POWER] = {"__pow", "raise", "to the power of"},
    [ARITHMETIC_NEGATE] = {"__unm"},
};

static Phrase describe(lua_State *L, int index, const Map *map) {
  return map ? text_phrase("a %dx%d map", map->grid.cols, map->grid.rows) : script_describe(L, index);
}

static void check_operands(lua_State *L, Arithmetic kind, const Map *maps[2]) {
  const char *hint = NULL;
  for (int i = 0; i < 2; i++)
    if (!maps[i] && (lua_type(L, i + 1) != LUA_TNUMBER || !isfinite(lua_tonumber(L, i + 1)))) hint = "";
  if (maps[0] && maps[1] && !grid_same_size(&maps[0]->grid, &maps[1]->grid))
    hint = script_of(L)->resized ? " (use :resample{ like = map }, which also holds under --size)" : " (use :resample)";
  if (maps[0] && maps[1] && grid_is_tile(&maps[0]->grid) != grid_is_tile(&maps[1]->grid))
    script_error(L, "cannot %s a tile and another map (bring that there with tile:sample(map))",
                 arithmetic_operations[kind].name);
  if (!hint) return;
  int first = operators[kind].right_first, second = 1 - first;
  script_error(L, "cannot %s %s %s %s%s", operators[kind].verb, describe(L, first + 1, maps[first]).text,
               operators[kind].preposition, describe(L, second + 1, maps[second]).text, hint);
}

static int operate(lua_State *L) {
  Arithmetic kind = (Arithmetic)lua_tointeger(L, lua_upvalueindex(1));
  const Operation *operation = &arithmetic_operations[kind];
  const Map *maps[2];
  for (int i = 0; i < 2; i++)
    maps[i] = map_value_is(L, i + 1) ? map_value_pin_chained(L, i + 1, operation->name) : NULL;
  check_operands(L, kind, maps);
  Step step;
  step_start(&step, operation, maps[0] ? maps[0] : maps[1]);
  for (int i = 0; i < (kind == ARITHMETIC_NEGATE ? 1 : 2); i++)
    *step_set(&step, i == 0 ? "left" : "right") = (Value){true, .number = lua_tonumber(L, i + 1), .map = maps[i]};
  if (!step_resolve(script_of(L)->run, &step)) script_fail(L, operation->name);
  steps_run(L, &step);
  return 1;
}

static int refuse_comparison(lua_State *L) {
  script_error(L, "cannot compare a map with < or > (use map:greater, map:less or map:select)");
}

void map_operators_open(lua_State *L) {
  for (int kind = 0; kind < ARITHMETIC_KINDS; kind++) {
    lua_pushinteger(L, kind);
    lua_pushcclosure(L, operate, 1);
    lua_setfield(L, -2, operators[kind].event);
  }
  luaL_setfuncs(L, (const luaL_Reg[]){{"__lt", refuse_comparison}, {"__le", refuse_comparison}, {NULL, NULL}}, 0);
}
