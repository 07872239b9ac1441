/* The `keep` option, whose choices name the data that an operation can record beside its heights. */
#pragma once

#include "engine/step/operation.h"

/* The values for the choice with that index, or NULL with the error set. */
typedef Map *RecordMaker(const Call *call, void *work, int record);

/* Makes `result` carry what the input does, and each record that the option at index `keep` asks for. Without `work`
 * they are all 0. Returns the result. If that fails, or it is NULL already, it is released and NULL is returned. */
Map *keep_records(const Call *call, int keep, RecordMaker *make, void *work, Map *result);
