/* Approximate polynomials in the symbols alone: one coefficient for each monomial, no error. */
#ifndef ODECERT_JET_H
#define ODECERT_JET_H

#include "arithmetic/model.h"

/* `result` is none of the operands. */
void jet_mul(arb_ptr result, arb_srcptr a, arb_srcptr b, const Space *space);

/* For the kinds from NODE_RECIP to NODE_ATAN. Outside the domain the result is not finite. */
void jet_apply(arb_ptr result, NodeKind kind, arb_srcptr x, const Space *space);

#endif
