/* Why a node has no model. */
#ifndef ODECERT_OBSTACLE_H
#define ODECERT_OBSTACLE_H

#include "evaluate/summary.h"

typedef struct Solution Solution;

typedef enum {
    OBSTACLE_PENDING, /* a solution has yet to be computed that far */
    OBSTACLE_DOMAIN,  /* `operand` of the function `node` must be positive; for recip, up to sign */
    OBSTACLE_DAMPING, /* `operand`, a k of `solution`, must be >= 0 */
    OBSTACLE_IRREGULAR, /* state `index` of `solution` is singular and does not start at 0 */
    OBSTACLE_WIDE,      /* `spread` must shrink */
    OBSTACLE_LARGE,     /* `node` overflows, perhaps because of `spread` */
    OBSTACLE_UNREACHED  /* path `index` of `solution` ends too early, perhaps for `spread` only */
} ObstacleKind;

typedef struct {
    ObstacleKind kind;
    const Node *node;
    const Solution *solution; /* also set for any obstacle to its constants */
    int index;
    Summary *operand;
    Error spread;
} Obstacle;

/* Takes over the operand. */
Obstacle *obstacle_new(Obstacle obstacle);
Obstacle *obstacle_copy(const Obstacle *obstacle);
void obstacle_free(Obstacle *obstacle);

/* The one to attend to; either may be NULL. */
const Obstacle *obstacle_first(const Obstacle *a, const Obstacle *b);

#endif
