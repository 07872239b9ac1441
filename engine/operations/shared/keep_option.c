#include "engine/operations/shared/keep_option.h"

Map *keep_records(const Call *call, int keep, RecordMaker *make, void *work, Map *result) {
  if (!result || call->options[keep].integer == 0) return result;
  Carried *carried = map_carry_on(call->run, result, call->input);
  if (!carried) return map_discard(result);
  const char *const *names = call->operation->options[keep].choices;
  for (int record = 0; names[record]; record++) {
    if (!value_has_name(&call->options[keep], record)) continue;
    Map *values = work ? make(call, work, record) : map_flat(call->run, &result->grid, 0);
    bool kept = values && carried_set_data(call->run, carried, names[record], values->heights);
    map_release(values);
    if (!kept) return map_discard(result);
  }
  return result;
}
