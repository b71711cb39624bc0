#include "evaluate/obstacle.h"

#include <stdlib.h>

#include "support/memory.h"

Obstacle *obstacle_new(Obstacle obstacle) {
    Obstacle *result = allocate(1, sizeof *result);
    *result = obstacle;
    return result;
}

Obstacle *obstacle_copy(const Obstacle *obstacle) {
    if (obstacle == NULL) {
        return NULL;
    }
    Obstacle *copy = obstacle_new(*obstacle);
    copy->operand = summary_copy(obstacle->operand);
    return copy;
}

void obstacle_free(Obstacle *obstacle) {
    if (obstacle != NULL) {
        summary_free(obstacle->operand);
        free(obstacle);
    }
}

const Obstacle *obstacle_first(const Obstacle *a, const Obstacle *b) {
    return a == NULL || (b != NULL && b->kind == OBSTACLE_PENDING) ? b : a;
}
