/* Nodes that are derived from an ode's formulas. */
#ifndef ODECERT_REWRITE_H
#define ODECERT_REWRITE_H

#include "statement/nodes.h"

/* The entries of Problem.jacobian, from its slopes (SPEC.md 6.2). */
const Node **rewrite_jacobian(Builder *builder, const Problem *problem);

const Node *ask_state(Builder *builder, const Problem *problem, int state, const Node *point);

/* The formula of an ode's let, with the point for the variable and an ask for each state. */
const Node *rewrite_at_point(Builder *builder, const Node *formula, const Problem *problem,
                             const Node *point);

#endif
