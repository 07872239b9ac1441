#include "engine/operations/math/arithmetic.h"

#include "engine/base/fmath_double.h"
#include "engine/operations/shared/pointwise.h"

enum { LEFT, RIGHT };
static const Option two_operands[] = {
    [LEFT] = {"left", OPTION_FIELD, "The first operand.", .required = true, .chained = true},
    [RIGHT] = {"right", OPTION_FIELD, "The second operand.", .required = true, .chained = true},
    {0},
};
static const Option one_operand[] = {[LEFT] = {"left", OPTION_FIELD, "The operand.", .required = true, .chained = true},
                                     {0}};

/* As Lua's: it has the sign of the divisor. fmodf is exact, and so the same everywhere. */
KERNEL_INLINE float floored_remainder(float a, float b) {
  float rest = fmodf(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest + 0;
}

POINTWISE(add, FORMULA_MONOTONE, a + b)
POINTWISE(subtract, FORMULA_MONOTONE, a - b)
POINTWISE(multiply, FORMULA_MONOTONE, (a * b))
POINTWISE(divide, FORMULA_QUOTIENT, a / b)
POINTWISE(power, FORMULA_UNKNOWN, fmath_double_pow(a, b))
POINTWISE(floor_divide, FORMULA_QUOTIENT, floorf(a / b))
POINTWISE(modulo, FORMULA_UNKNOWN, floored_remainder(a, b))
POINTWISE(square, FORMULA_EVEN, (a * a))
POINTWISE(negate, FORMULA_MONOTONE, 0 - a) /* Unlike -a, this leaves no negative zeros. */

static bool calculate(const Call *call, Formula *formula) {
  *formula = (Formula){call->operation->data, .a = pointwise_operand(&call->options[LEFT]), .joins = true};
  if (call->operation->options == two_operands) formula->b = pointwise_operand(&call->options[RIGHT]);
  if (formula->kernel == &power && !formula->b.map && formula->b.number == 2) formula->kernel = &square;
  return true;
}

#define OPERATOR(kernel, sign, operands)                                                                               \
  { #kernel, sign, .options = (operands), POINTWISE_OPERATION(calculate), .data = &(kernel) }

const Operation arithmetic_operations[ARITHMETIC_KINDS] = {
    [ARITHMETIC_ADD] = OPERATOR(add, "a + b", two_operands),
    [ARITHMETIC_SUBTRACT] = OPERATOR(subtract, "a - b", two_operands),
    [ARITHMETIC_MULTIPLY] = OPERATOR(multiply, "a * b", two_operands),
    [ARITHMETIC_DIVIDE] = OPERATOR(divide, "a / b", two_operands),
    [ARITHMETIC_FLOOR_DIVIDE] = OPERATOR(floor_divide, "a // b", two_operands),
    [ARITHMETIC_MODULO] = OPERATOR(modulo, "a % b", two_operands),
    [ARITHMETIC_POWER] = OPERATOR(power, "a ^ b", two_operands),
    [ARITHMETIC_NEGATE] = OPERATOR(negate, "-a", one_operand),
};
