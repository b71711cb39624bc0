#include "arithmetic/monomials.h"

#include <stdlib.h>
#include <string.h>

#include "support/memory.h"

enum { WHOLE = 720720 }; /* every degree up to MAX_DEGREE divides it */

static int weight(const Degrees *degrees, int symbol) {
    return degrees->of[symbol] == 0 ? 64 * WHOLE : WHOLE / degrees->of[symbol];
}

static int total_weight(const Degrees *degrees, const Monomial *monomial) {
    long total = 0;
    for (int i = 0; i < monomial->degree; i++) {
        total += weight(degrees, monomial->symbols[i]);
    }
    return total > WHOLE ? WHOLE + 1 : (int)total;
}

/* Extends each monomial by the symbols from its last on, which lists them by degree. */
static int enumerate(const Degrees *degrees, Monomial *list) {
    int count = 1;
    list[0] = (Monomial){.even = true};
    for (int i = 0; i < count; i++) {
        int room = WHOLE - total_weight(degrees, &list[i]);
        int first = list[i].degree == 0 ? 0 : list[i].symbols[list[i].degree - 1];
        for (int symbol = first; symbol < MAX_SYMBOLS; symbol++) {
            if (degrees->of[symbol] == 0 || weight(degrees, symbol) > room) {
                continue;
            }
            if (count == MAX_MONOMIALS) {
                return count + 1;
            }
            Monomial longer = list[i];
            longer.symbols[longer.degree++] = (unsigned char)symbol;
            list[count++] = longer;
        }
    }
    return count;
}

int monomials_count(const Degrees *degrees) {
    Monomial list[MAX_MONOMIALS];
    return enumerate(degrees, list);
}

static bool is_even(const Monomial *monomial) {
    bool even = monomial->degree % 2 == 0;
    for (int i = 0; even && i < monomial->degree; i += 2) {
        even = monomial->symbols[i] == monomial->symbols[i + 1];
    }
    return even;
}

int monomials_main_symbol(const Monomials *monomials, const Monomial *monomial) {
    int main_symbol = 0;
    long most = 0;
    long run = 0;
    for (int i = 0; i < monomial->degree; i++) {
        int symbol = monomial->symbols[i];
        bool repeats = i > 0 && monomial->symbols[i - 1] == symbol;
        run = (repeats ? run : 0) + weight(&monomials->degrees, symbol);
        if (run > most) {
            most = run;
            main_symbol = symbol;
        }
    }
    return main_symbol;
}

static Monomial product(const Monomial *a, const Monomial *b) {
    Monomial result = {.degree = a->degree + b->degree};
    for (int i = 0, j = 0; i + j < result.degree;) {
        int at = i + j;
        bool from_a = j == b->degree || (i < a->degree && a->symbols[i] <= b->symbols[j]);
        result.symbols[at] = from_a ? a->symbols[i++] : b->symbols[j++];
    }
    return result;
}

int monomials_find(const Monomials *monomials, const Monomial *monomial) {
    if (total_weight(&monomials->degrees, monomial) > WHOLE) {
        return -1;
    }
    for (int i = 0; i < monomials->count; i++) {
        const Monomial *other = &monomials->list[i];
        if (other->degree == monomial->degree &&
            memcmp(other->symbols, monomial->symbols, (size_t)other->degree) == 0) {
            return i;
        }
    }
    return -1;
}

int monomials_find_symbol(const Monomials *monomials, int symbol) {
    Monomial linear = {.degree = 1, .symbols = {(unsigned char)symbol}};
    return monomials_find(monomials, &linear);
}

Monomials *monomials_new(const Degrees *degrees) {
    Monomials *result = allocate(1, sizeof *result);
    result->degrees = *degrees;
    int count = result->count = enumerate(degrees, result->list);
    result->highest_degree = result->list[count - 1].degree;
    result->products = allocate((size_t)count * (size_t)count, sizeof(int));
    for (int i = 0; i < count; i++) {
        result->list[i].even = is_even(&result->list[i]);
        result->list[i].main_symbol = monomials_main_symbol(result, &result->list[i]);
        for (int j = 0; j <= i; j++) {
            Monomial both = product(&result->list[i], &result->list[j]);
            int place = monomials_find(result, &both);
            place = place >= 0 ? place : -1 - monomials_main_symbol(result, &both);
            result->products[i * count + j] = result->products[j * count + i] = place;
        }
    }
    return result;
}

void monomials_free(Monomials *monomials) {
    if (monomials != NULL) {
        free(monomials->products);
        free(monomials);
    }
}

const Monomials *monomials_constant(void) {
    static int products[1];
    static const Monomials constant = {.count = 1, .list = {{.even = true}}, .products = products};
    return &constant;
}
