/* All that some nodes depend on: through operands, ranges and odes. */
#ifndef ODECERT_CONE_H
#define ODECERT_CONE_H

#include "statement/graph.h"
#include "support/list.h"

typedef struct {
    bool *holds; /* by id */
    List nodes;
    List problems;
    bool *holds_problem; /* by number */
} Cone;

Cone cone_new(const Graph *graph);
void cone_clear(Cone *cone);
void cone_add(Cone *cone, const Node *node);
void cone_add_goal(Cone *cone, const Goal *goal);

/* What the problem depends on, but not the problem itself. */
void cone_add_inputs(Cone *cone, const Problem *problem);

#endif
