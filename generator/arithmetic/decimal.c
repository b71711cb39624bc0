#include "arithmetic/decimal.h"

#include <stdlib.h>

#include "arithmetic/bound.h"
#include "support/memory.h"

char *decimal_of(const arf_t x, int digits, mpfr_rnd_t direction) {
    mpfr_t value;
    mpfr_init2(value, FLINT_MAX(arf_bits(x), 2));
    arf_get_mpfr(value, x, direction);
    size_t size = (size_t)digits + 32;
    char *text = allocate(size, 1);
    mpfr_snprintf(text, size, "%.*R*g", digits, direction, value);
    mpfr_clear(value);
    return text;
}

char *decimal_interval(const arf_t low, const arf_t high, int least, int most) {
    arf_t width;
    arf_init(width);
    arf_sub(width, high, low, MAG_BITS, ARF_RND_UP);
    double agreeing = (log2_of(high) - log2_of(width)) * log10(2);
    arf_clear(width);
    int digits = (int)fmin(fmax(agreeing + 3, least), most);
    char *from = decimal_of(low, digits, MPFR_RNDD);
    char *to = decimal_of(high, digits, MPFR_RNDU);
    char *text = format_text("[%s, %s]", from, to);
    free(from);
    free(to);
    return text;
}
