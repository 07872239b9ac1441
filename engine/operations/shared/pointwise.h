/* Operations in which each sample depends only on the same sample of up to three maps or numbers. */
#pragma once

#include "engine/step/chain.h"
#include "engine/step/operation.h"

static inline Operand pointwise_operand(const Value *field) { return (Operand){field->map, (float)field->number}; }

/* A new map on the grid of the call's input. */
static inline Map *pointwise_map(const Call *call, const Formula *formula) {
  return chain_map(call->run, &call->input->grid, formula);
}

/* The `run` of an operation that has a `formula`. */
Map *pointwise_run(const Call *call);

/* The fields of such an operation. */
#define POINTWISE_OPERATION(make_formula) .run = pointwise_run, .formula = (make_formula), .reach = reach_sample
