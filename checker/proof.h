/* The proof that a certificate holds: regions, steps, solutions and goals (SPEC 5 to 7). */
#ifndef PROOF_H
#define PROOF_H

#include "model.h"

/* Symbol j has xi_j = centres[j] + 2^-splits[j] x_j. */
typedef struct {
    mpfr_ptr centres[MAX_SYMBOLS];
    int splits[MAX_SYMBOLS];
} Region;
extern Region first_region;

/* Where nodes are evaluated. Within a step, `constants` evaluates all that does not vary. */
typedef struct Context {
    const Space *space;
    long long stamp; /* different for each context */
    const Region *region;
    struct Context *constants;
    Model *variable, **states;
} Context;
Context context_new(const Space *space, const Region *region, Context *constants);

/* Rejects, or shows that the node exists in the region and encloses it (Lemma 3). The result is
   shared, and must not be changed. */
Model *evaluate(Context *context, Node *node);
Model *evaluate_difference(Context *context, Node *a, Node *b);

/* A STEP, as read. Matrices are n by n, by rows. */
typedef struct {
    Arena *arena;
    mpfr_ptr tau, h;
    Model **p;
    Interval *box;
    mpfr_t *remainder;
    Model **matrix, **inverse; /* A and C, or NULL without a frame */
} Step;

/* What a step hands on: y = value + matrix u + w, with |u| <= rho and |w| <= error. */
typedef struct {
    Model **value, **matrix;
    mpfr_t *rho, *error;
} Handover;

/* Rejects, or proves the step and returns the next input, in the step's arena (Theorem 9). */
Handover verify_step(Solution *solution, Context *constants, const Step *step, Handover input);

/* Bounds E(1) for E' = M E + d (Lemma 7). */
mpfr_t *grow(Arena *arena, int n, mpfr_t *m, mpfr_t *d, mpfr_t *start);

/* What is kept of a verified step: from tau to tau + h, the model p[i] encloses state i. */
typedef struct {
    mpfr_ptr tau, h;
    Interval span;
    Model **p;
} Span;

/* A verified SOLUTION (Theorem 10). */
typedef struct Trajectory {
    Solution *solution;
    const Region *region;
    List spans;                /* joined, in ascending order of time */
    struct Trajectory *hidden; /* the one that was in force before */
} Trajectory;

void verify_solution(Arena *arena, Trajectory *trajectory);
void verify_certificate(const char *path);
void verify_goal(Context *context, Goal *goal);
void verify_digits(const Goal *goal);
void print_results(void);

#endif
