/* The approximate Taylor series of a solution at one point, by the usual recurrences. */
#ifndef ODECERT_SERIES_H
#define ODECERT_SERIES_H

#include "integrate/tape.h"

/* Laid out like a model, in powers of r itself rather than of s. */
typedef struct {
    arb_ptr terms;
    int *lengths; /* of each row, without trailing zeros */
} Series;

typedef struct {
    const Setting *setting;
    Space space;
    Series *states;
    Series *slots; /* those of the slopes; one term shorter than the states */
} Expansion;

/* At the elapsed time `time`, from `values`. Row i gets orders[i] terms, at most orders[0]. */
Expansion *expansion_new(const Setting *setting, const arf_t time, const Model *values,
                         const int *orders, slong bits);
void expansion_free(Expansion *expansion);
bool expansion_is_finite(const Expansion *expansion);

static inline arf_ptr series_term(const Expansion *expansion, const Series *series, int row,
                                  int k) {
    return arb_midref(series->terms + expansion->space.offsets[row] + k);
}

#endif
