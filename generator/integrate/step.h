/* A step as it goes into the certificate. */
#ifndef ODECERT_STEP_H
#define ODECERT_STEP_H

#include "arithmetic/model.h"

typedef struct {
    Space space;
    Model *matrix; /* n by n */
    arb_mat_t inverse;
} Frame;

typedef struct {
    Model polynomial;
    Error remainder;
    arf_t box_low, box_high;
} StepState;

typedef struct {
    arf_t start, length; /* τ, and h with its sign */
    Space space;
    int state_count;
    StepState *states;
    Frame *frame;       /* or NULL */
    double worst_error; /* log2 of the largest so far, relative to the solution */
} Step;

/* Its polynomials are 0. */
Step *step_new(const arf_t start, const arf_t length, Space space, int state_count);
void step_free(Step *step);
void step_end(arf_t end, const Step *step);
void frame_free(Frame *frame);

/* Rounds to a multiple of about 2^exponent, and to at most `bits`: short numbers save bytes. */
void round_to_quantum(arf_t x, double exponent, slong bits);

#endif
