/* A step's variable, and the defects of its polynomials (SPEC.md 6.1 and 6.3). */
#ifndef ODECERT_DEFECT_H
#define ODECERT_DEFECT_H

#include "integrate/step.h"
#include "integrate/tape.h"

typedef struct {
    const Setting *setting;
    const Step *step;
    Model variable;      /* r in the step's space */
    bool origin;         /* an origin step */
    Bound inverse_r_min; /* in the other steps of a singular ode */
} Course;

/* False if a singular ode would meet r = 0. The variable is the caller's to free in any case. */
bool course_begin(Course *course, const Setting *setting, const Step *step);

/* defect_i(q, F); `variable` is r in their space. */
Error defect(const Course *course, int i, const Model *variable, const Model *q, const Model *f);

#endif
