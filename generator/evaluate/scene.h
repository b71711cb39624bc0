/* What every evaluation of one statement shares. */
#ifndef ODECERT_SCENE_H
#define ODECERT_SCENE_H

#include "integrate/tape.h"
#include "support/list.h"

/* A look at the hints of one witness item, without proof. Each symbol stands at the middle of its
 * range, and x_j moves witness first + j by 2^nudge instead, which gives the derivatives. */
typedef struct {
    const Search *search;
    slong nudge;
    slong accuracy;
    double reach; /* the fraction of its elapsed time at which a fixed point is really asked */
} Shot;

typedef struct {
    const Graph *graph;
    arf_struct *witnesses;
    Tape **tapes;     /* by problem */
    List *inputs;     /* by problem: the problems that it depends on, directly or not */
    const Shot *shot; /* NULL in a proof */
    int effort;
    double work_left;
} Scene;

Scene *scene_new(const Graph *graph, int effort);
void scene_free(Scene *scene);

#endif
