#include "engine/render/ui/slider.h"

#include "engine/render/view/scalars.h"

#include <stdlib.h>

Bounds slider_range(const Param *param) {
  double reach = param->initial != 0 ? fabs(param->initial) : 1;
  reach = fmax(reach, 5 * param->step);
  Bounds range = {param->min, param->max};
  if (!isfinite(range.min)) range.min = fmin(param->initial - reach, param->value);
  if (!isfinite(range.max)) range.max = fmax(param->initial + reach, param->value);
  return range;
}

double slider_value(const Param *param, Bounds range, double share) {
  if (!(range.max > range.min)) return range.min;
  double step = param->step > 0 ? param->step : round_step(range.max / 200 - range.min / 200);
  double anchor = param->step > 0 ? (isfinite(param->min) ? param->min : param->initial) : 0;
  double wanted = range.min * (1 - double_clamp(share, 0, 1)) + range.max * double_clamp(share, 0, 1);
  if (param->step <= 0 && (share <= 0 || share >= 1)) return wanted;
  double value = anchor + step * round((wanted - anchor) / step);
  if (value > param->max + step * 1e-6) value -= step;
  /* Through decimal, so that three steps of 0.1 make 0.3 in the copied command. */
  value = fabs(value) < step * 1e-6 ? 0 : strtod(text_phrase("%.14g", value).text, NULL);
  return double_clamp(value, param->min, param->max);
}
