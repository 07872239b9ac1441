/* A formula gives each sample from the same sample of up to three maps or numbers. engine/step/chain.h runs them. */
#pragma once

#include "engine/base/fmath.h"

enum { FORMULA_OPERANDS = 3 };

/* A map, or `number` everywhere when that is NULL. */
typedef struct Operand {
  const struct Map *map;
  float number;
} Operand;

/* What is known of a formula's results before it has run. */
typedef enum FormulaShape {
  FORMULA_UNKNOWN,
  FORMULA_MONOTONE, /* Along each operand they only rise or only fall, so the extremes are at the operands' own. */
  FORMULA_QUOTIENT, /* The same, unless `b` passes 0. */
  FORMULA_EVEN,     /* They rise with |a|. */
  FORMULA_WAVE,     /* They lie in -1..1. */
  FORMULA_SHARE,    /* They lie in 0..1. */
} FormulaShape;

/* Made by POINTWISE. */
typedef struct FormulaKernel {
  const Kernel *kernel;
  FormulaShape shape;
} FormulaKernel;

typedef struct Formula {
  const FormulaKernel *kernel;
  union {
    struct {
      Operand a, b, c;
    };
    Operand operands[FORMULA_OPERANDS];
  };
  bool joins;       /* The result takes from `b` the surface, and what is carried, that the input lacks. */
  float d;          /* One more number. */
  const void *data; /* Anything else, for a formula of unknown shape. */
} Formula;

/* A run of samples, as a formula's kernel sees it. Its span counts from 0. */
typedef struct Pointwise {
  const Formula *formula;
  const float *operands[FORMULA_OPERANDS]; /* `b` and `c` are both NULL if both are numbers. */
  float *result;                           /* It may be one of the operands. */
} Pointwise;

#define POINTWISE_LOOP(expression, b_at_i, c_at_i)                                                                     \
  KERNEL_INDEPENDENT KERNEL_UNROLLED for (ptrdiff_t i = 0; i < span.end; i++) {                                        \
    __attribute__((unused)) float a = own.operands[0][i], b = (b_at_i), c = (c_at_i), d = formula.d;                   \
    own.result[i] = (expression);                                                                                      \
  }

/* Defines `static const FormulaKernel name` from an expression in the floats `a` to `d`, and in `formula.data`. */
#define POINTWISE(name, shape, expression)                                                                             \
  KERNEL(name##_samples, Pointwise) {                                                                                  \
    const Pointwise own = *job;                                                                                        \
    const Formula formula = *job->formula;                                                                             \
    if (own.operands[1]) POINTWISE_LOOP(expression, own.operands[1][i], own.operands[2][i])                            \
    else POINTWISE_LOOP(expression, formula.b.number, formula.c.number)                                                \
  }                                                                                                                    \
  static const FormulaKernel name = {&name##_samples, shape};
