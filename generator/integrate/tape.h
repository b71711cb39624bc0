/* An ode's equations and Jacobian as a straight list of operations, and its run on models. */
#ifndef ODECERT_TAPE_H
#define ODECERT_TAPE_H

#include "arithmetic/function.h"

typedef enum { FOR_SLOPES = 1, FOR_JACOBIAN = 2 } TapeUse;

typedef struct {
    const Node *node; /* a constant unless it varies */
    int a, b;         /* the slots of its operands, or -1 */
    unsigned uses;
} Instruction;

typedef struct {
    const Problem *problem;
    int count;
    Instruction *code;
    int *slopes;   /* slots */
    int *jacobian; /* slots, -1 for 0 */
    int *blocks;   /* states that act on each other both ways have the same number */
    bool singular, coupled;
    int products, functions; /* of varying operands in the slopes, for estimates of cost */
} Tape;

/* The constants of one solution (SPEC.md 6.1). */
typedef struct {
    const Tape *tape;
    const Space *space;
    Model start;
    Model *initial;
    Model *damping;   /* without terms where an equation is not singular */
    Model *constants; /* by slot */
} Setting;

typedef struct {
    const Node *node; /* the operation that failed */
    Application why;
} Fault;

Tape *tape_new(const Problem *problem, int node_count);
void tape_free(Tape *tape);
void setting_clear(Setting *setting);

/* The models of all slots with any of these uses, for models_free; NULL after a fault. */
Model *tape_run(const Setting *setting, unsigned uses, const Model *variable, const Model *states,
                Fault *fault);

#endif
