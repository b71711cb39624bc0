/* How many bits a goal's constants tell apart: 1e-40 and a 40-digit decimal both give 133. */
#ifndef ODECERT_FINENESS_H
#define ODECERT_FINENESS_H

#include "evaluate/cone.h"
#include "support/arb.h"

typedef struct {
    bool constant; /* it depends on no witness, symbol or solution */
    bool scaled;   /* `size` is known */
    double size;   /* about log2 of a constant */
    double bits;
} NodeFineness;

/* By node id; the caller frees it. */
NodeFineness *fineness_of_nodes(const Graph *graph);

/* Of its digits, and of the constants that these nodes of its cone use. */
slong fineness_of_goal(const NodeFineness *nodes, const Goal *goal, const List *users);

/* Of the constant sides of its inequalities alone. */
slong fineness_of_bounds(const NodeFineness *nodes, const Goal *goal);

#endif
