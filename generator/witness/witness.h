/* Finds the witnesses from their hints. */
#ifndef ODECERT_WITNESS_H
#define ODECERT_WITNESS_H

#include "evaluate/scene.h"

typedef enum {
    NEWTON_FIRST,
    CONTINUATION_FIRST /* may find another root, where Newton's method took a stray one */
} WitnessOrder;

/* Sets the scene's witnesses, to at least `least_bits`. Returns NULL, or a message of whole lines
 * that the caller frees. */
char *witnesses_find(Scene *scene, WitnessOrder order, slong least_bits);

#endif
