/* How errors grow within a step (SPEC.md 6.4). */
#ifndef ODECERT_GROWTH_H
#define ODECERT_GROWTH_H

#include "arithmetic/bound.h"
#include "statement/graph.h"

/* The matrix M. */
typedef struct {
    int n;
    Bound *coupling; /* n by n, with 0 on the diagonal */
    double diagonal[MAX_STATES];
} Growth;

typedef enum { AT_END, THROUGHOUT } GrowthSpan;

/* grow(M, d, E_0), or grow(M+, d, E_0) THROUGHOUT; false if the step is far too long for it. */
bool grow(Bound *result, const Growth *growth, GrowthSpan span, const Bound *defects,
          const Bound *incoming);

/* About the largest eigenvalue of |M|, judged by errors that have grown under it. */
double growth_rate(const Growth *growth, const int *blocks, const Bound *errors);

#endif
