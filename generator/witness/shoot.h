/* Evaluates the hints of one witness item, with derivatives and without proof. */
#ifndef ODECERT_SHOOT_H
#define ODECERT_SHOOT_H

#include "evaluate/scene.h"

/* The values of `count` nodes at the scene's witnesses, as a column. If `derivatives` is not NULL
 * it gets those by the item's witnesses, one row for each node. Returns 1 if all have values;
 * else the fraction of the way at which a solution ended, or 0. */
double shoot(arb_mat_t values, arb_mat_t derivatives, Scene *scene, Shot shot,
             const Node *const *nodes);

#endif
