#include "engine/operations/shared/pointwise.h"

#include "engine/step/inherit.h"

Map *pointwise_run(const Call *call) {
  Formula formula;
  Map *result = call->operation->formula(call, &formula) ? pointwise_map(call, &formula) : NULL;
  if (result) inherit_operands(result, call->input, &formula);
  return result;
}
