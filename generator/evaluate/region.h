/* The regions of SPEC.md, section 5, as a tree that all goals share. */
#ifndef ODECERT_REGION_H
#define ODECERT_REGION_H

#include "statement/graph.h"
#include "support/arb.h"
#include "support/list.h"

typedef enum { LOW_HALF = -1, CENTRE_POINT = 0, HIGH_HALF = 1 } Part;

/* A CENTRE_POINT has radius 0 in every symbol. It tells quickly whether splitting can succeed, and
 * is no part of a certificate. */
typedef struct Region {
    struct Region *parent; /* NULL at the top */
    int symbol;
    Part part;
    int depth;
    List children;
    List solutions; /* those that are computed for this region */
    List batches;   /* of jobs, while a round sorts them */
} Region;

Region *region_new(void);
void region_free(Region *region);
Region *region_part(Region *region, int symbol, Part part);

static inline bool region_is_point(const Region *region) {
    return region->parent != NULL && region->part == CENTRE_POINT;
}

/* Returns how often the symbol was split, so that its radius is 2 to minus that. */
int region_centre(arf_t centre, const Region *region, int symbol);
int region_splits(const Region *region, int symbol);

/* The highest region around this one that has the same ranges of these symbols. */
Region *region_home(Region *region, const SymbolSet *symbols);

bool symbol_set_is_empty(const SymbolSet *symbols);

#endif
