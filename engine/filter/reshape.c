/* The `curve` operation. */
#include "engine/core/curve.h"
#include "engine/filter/pointwise.h"

enum { CURVE };
static const Option options[] = {
    [CURVE] = {"curve", OPTION_CURVE,
               "A function from a height to its new value, or the name of a curve that reshapes the map's own range.",
               .over_heights = true,
               .choices = OPTION_CHOICES("smooth", "square", "root", "sine", "cosine", "dome", "cone", "linear")},
    {0},
};

/* `a` is the height; `b` and `c` are the lowest and highest, which are halved so that no difference overflows. */
POINTWISE(by_function, curve_at(job->data, a))
POINTWISE(by_name, fmath_mix(b, c, curve_at(job->data, (a / 2 - b / 2) / (c / 2 - b / 2))))

static Map *curve(const Call *call) {
  const Map *input = call->input;
  const Curve *table = curve_create(call->run, &options[CURVE], &call->options[CURVE], input);
  if (!table) return NULL;
  const Kernel *kernel = curve_name(&options[CURVE], &call->options[CURVE]) ? &by_name : &by_function;
  if (kernel == &by_name && input->low == input->high) return map_share(call->run, input);
  return pointwise_map(call, &(Formula){kernel, {input}, {.number = input->low}, {.number = input->high}, table});
}

const Operation curve_operation = {
    .name = "curve",
    .help = "Passes each height through a curve.",
    .details =
        "A function f gives f(h). It is sampled at 2049 even steps over the map's range, with straight lines "
        "between them, so a jump in it is spread over one step. A named curve takes the lowest height as 0 and "
        "the highest as 1, and puts its result back on that scale: `smooth` flattens both lowlands and summits, "
        "`square` widens the lowlands, and `root` and `sine` the highlands. `cosine`, `dome` and `cone` turn the "
        "land upside down.",
    .options = options,
    .run = curve,
};
