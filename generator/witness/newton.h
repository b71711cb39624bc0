/* Newton's method for the equations of one witness item. It moves the scene's witnesses. */
#ifndef ODECERT_NEWTON_H
#define ODECERT_NEWTON_H

#include "evaluate/scene.h"

typedef struct {
    Scene *scene;
    const Search *search;
    arf_struct *guesses;
    slong guard_bits;   /* of accuracy, beyond the bits that are wanted */
    double sensitivity; /* log2 of the largest derivative in the last shot, at least 0 */
    int shots_left;
} Newton;

typedef enum {
    NEWTON_WARY,    /* gives up unless it converges at once, and near the guess */
    NEWTON_QUICK,   /* likewise, but anywhere */
    NEWTON_PATIENT, /* shortens its steps as far as it takes */
    NEWTON_FINAL    /* confirms the last step by another shot */
} NewtonStyle;

typedef struct {
    double reach; /* as in a Shot */
    slong bits;   /* wanted, and at least `sensitivity_factor` times the sensitivity */
    double sensitivity_factor;
    slong residual_bits; /* wanted beyond that product */
    NewtonStyle style;
} NewtonGoal;

/* Returns the number of shots that it took, or 0 if it failed; the witnesses are then as before. */
int newton_solve(Newton *newton, NewtonGoal goal);

/* The bits that the goal comes to. */
slong newton_bits(const Newton *newton, const NewtonGoal *goal);

/* log2 of the size by which a witness's changes are measured. */
double newton_scale(const Newton *newton, int index);

arf_struct *witnesses_save(const Scene *scene, const Search *search);
void witnesses_restore(Scene *scene, const Search *search, const arf_struct *saved);
void witnesses_discard(const Search *search, arf_struct *saved);

#endif
