#include "engine/operations/shared/pointwise.h"

enum { MIN, MAX, SOFT };
static const Option options[] = {
    [MIN] = {"min", OPTION_NUMBER, "The lowest value to select.", .absent = "no lower limit"},
    [MAX] = {"max", OPTION_NUMBER, "The highest value to select.", .absent = "no upper limit"},
    [SOFT] = {"soft", OPTION_NUMBER, "The width of the transition at each limit, in the units of the map's values.",
              .range = {0, OPTION_HUGE}},
    {0},
};

/* `b` and `c` are the limits, and `d` is 1 / soft. */
POINTWISE(sharply, FORMULA_SHARE, ((a >= b) & (a <= c)) ? 1.f : 0.f)
POINTWISE(softly, FORMULA_SHARE, fmath_smoothstep(fmath_min(a - b, c - a) * d + 0.5f))

static bool select_values(const Call *call, Formula *formula) {
  const Value *min = &call->options[MIN], *max = &call->options[MAX];
  if (min->given && max->given && min->number > max->number)
    return run_fail(call->run, "'min' must not be above 'max', got %s and %s", text_number(min->number).text,
                    text_number(max->number).text);
  float per_soft = 1 / (float)call->options[SOFT].number;
  *formula = (Formula){isinf(per_soft) ? &sharply : &softly, .a = {call->input}, .d = per_soft};
  formula->b.number = min->given ? (float)min->number : -INFINITY;
  formula->c.number = max->given ? (float)max->number : INFINITY;
  return true;
}

const Operation select_operation = {
    .name = "select",
    .help = "Makes a mask: 1 where the value lies between min and max, and 0 elsewhere.",
    .details = "The limits are included. With `soft`, the mask is 0.5 at a limit and eases to 0 and 1 within half of "
               "`soft` on either side. Multiply masks for \"and\", take their `max` for \"or\", and subtract from 1 "
               "for \"not\".",
    .options = options,
    .measures = true,
    POINTWISE_OPERATION(select_values),
};
