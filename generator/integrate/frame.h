/* Moving frames (SPEC.md 6.5). Each step starts from the last one's columns, made orthogonal
 * within each block of states, and follows the variational equation. */
#ifndef ODECERT_FRAME_H
#define ODECERT_FRAME_H

#include "integrate/defect.h"

/* What one frame leaves for the next. */
typedef struct {
    const Frame *frame;       /* of the last step, or NULL */
    Bound radii[MAX_STATES];  /* ρ */
    slong scales[MAX_STATES]; /* state i is measured in units of 2^scales[i] */
    int order;                /* that the next frame should try */
} FrameMemory;

/* Adds |A(1)| ρ to the errors. */
void frame_add_carried(Bound *errors, const FrameMemory *memory);

/* Follows the sizes of the errors, but only once they have drifted: each change costs accuracy. */
void frame_adjust_scales(FrameMemory *memory, const Tape *tape, const Bound *sizes);

typedef struct {
    Frame *frame;
    Bound radii[MAX_STATES];    /* ρ */
    Bound incoming[MAX_STATES]; /* E_0 */
    Bound defects[MAX_STATES];  /* the frame's part of d */
    Bound widths[MAX_STATES];   /* the sums of ρ_j ‖A_ij‖ */
    int next_order;
} FrameBounds;

/* `loose` is g and `total` is v of the handover. The step's remainders are set. A frame's own
 * defects may be as large as `tolerances`. False after a fault. */
bool frame_make(FrameBounds *result, const Course *course, const FrameMemory *memory,
                const Bound *loose, const Bound *total, const Bound *tolerances, Fault *fault);

#endif
