#include "evaluate/region.h"

Region *region_new(void) {
    return allocate(1, sizeof(Region));
}

void region_free(Region *region) {
    for (int i = 0; i < region->children.count; i++) {
        region_free(region->children.items[i]);
    }
    list_clear(&region->children);
    list_clear(&region->solutions);
    free(region);
}

Region *region_part(Region *region, int symbol, Part part) {
    for (int i = 0; i < region->children.count; i++) {
        Region *child = region->children.items[i];
        if (child->part == part && (child->symbol == symbol || part == CENTRE_POINT)) {
            return child;
        }
    }
    Region *child = region_new();
    *child = (Region){.parent = region, .part = part, .depth = region->depth + 1};
    child->symbol = part == CENTRE_POINT ? -1 : symbol;
    list_add(&region->children, child);
    return child;
}

int region_splits(const Region *region, int symbol) {
    int splits = 0;
    for (; region->parent != NULL; region = region->parent) {
        splits += region->symbol == symbol;
    }
    return splits;
}

int region_centre(arf_t centre, const Region *region, int symbol) {
    int splits = 0;
    arf_zero(centre);
    for (; region->parent != NULL; region = region->parent) {
        if (region->symbol == symbol) {
            arf_add_si(centre, centre, region->part, ARF_PREC_EXACT, ARF_RND_DOWN);
            arf_mul_2exp_si(centre, centre, -1);
            splits++;
        }
    }
    return splits;
}

bool symbol_set_is_empty(const SymbolSet *symbols) {
    uint64_t any = 0;
    for (int i = 0; i < MAX_SYMBOLS / 64; i++) {
        any |= symbols->words[i];
    }
    return any == 0;
}

Region *region_home(Region *region, const SymbolSet *symbols) {
    while (region->parent != NULL &&
           (region_is_point(region) ? symbol_set_is_empty(symbols)
                                    : !symbol_set_has(symbols, region->symbol))) {
        region = region->parent;
    }
    return region;
}
