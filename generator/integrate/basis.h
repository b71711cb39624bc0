/* The matrices A(0) and C of a new frame, and what the handover makes of them. */
#ifndef ODECERT_BASIS_H
#define ODECERT_BASIS_H

#include "integrate/frame.h"

enum { FRAME_BITS = 63 };

/* Sets both matrices, and the radii and incoming errors of `bounds`. */
void basis_choose(arb_mat_t basis, arb_mat_t inverse, FrameBounds *bounds, const Tape *tape,
                  const FrameMemory *memory, const Bound *loose, const Bound *total);

#endif
