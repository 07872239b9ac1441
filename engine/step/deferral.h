/* Which steps may give a deferred map, and when one had better be settled. chain.h says what that is. */
#pragma once

#include "engine/step/operation.h"

/* The step's result as a deferred map, keyed and complete but for its heights. NULL if the step must run now: it is not
 * pointwise, or only its heights could tell whether it fails, or what kind of map it gives. So deferring never moves an
 * error, and changes no result. */
const Map *deferral_take(Run *run, const Step *step);

/* Whether a deferred map should be settled before more is built on it: it is long, or it holds on to more memory than
 * its heights would. */
bool deferral_is_due(const Map *map);
