/* Upper bounds as plain values: Arb's 30-bit magnitudes, rounded up, that need no clearing. */
#ifndef ODECERT_BOUND_H
#define ODECERT_BOUND_H

#include <math.h>
#include <stdbool.h>

#include "support/arb.h"

typedef mag_struct Bound;

static inline Bound bound_zero(void) {
    Bound zero = {0, 0};
    return zero;
}

static inline Bound bound_of(const arf_t x) {
    Bound result = bound_zero();
    arf_get_mag(&result, x);
    return result;
}

/* As bound_of, but with no rounding where none is needed. */
static inline Bound bound_exactly(const arf_t x) {
    Bound result = bound_zero();
    arf_get_mag_lower(&result, x);
    return arf_cmpabs_mag(x, &result) == 0 ? result : bound_of(x);
}

static inline Bound bound_of_double(double x) {
    Bound result = bound_zero();
    mag_set_d(&result, x);
    return result;
}

static inline Bound bound_add(Bound a, Bound b) {
    Bound result = bound_zero();
    mag_add(&result, &a, &b);
    return result;
}

static inline Bound bound_mul(Bound a, Bound b) {
    Bound result = bound_zero();
    mag_mul(&result, &a, &b);
    return result;
}

static inline Bound bound_div(Bound a, Bound b) {
    Bound result = bound_zero();
    mag_div(&result, &a, &b);
    return result;
}

static inline Bound bound_scale(Bound a, double factor) {
    return factor == 1 ? a : bound_mul(a, bound_of_double(factor));
}

/* a 2^exponent */
static inline Bound bound_shift(Bound a, slong exponent) {
    Bound result = bound_zero();
    mag_mul_2exp_si(&result, &a, exponent);
    return result;
}

static inline Bound bound_power_of_two(slong exponent) {
    Bound result = bound_zero();
    mag_set_ui_2exp_si(&result, 1, exponent);
    return result;
}

static inline bool bound_is_zero(Bound a) {
    return mag_is_zero(&a) != 0;
}

static inline bool bound_less(Bound a, Bound b) {
    return mag_cmp(&a, &b) < 0;
}

static inline Bound bound_max(Bound a, Bound b) {
    return bound_less(a, b) ? b : a;
}

/* Finite stand-ins for the logarithms of 0 and of infinity, so that differences stay numbers. */
#define LOG_OF_ZERO (-4e9)
#define LOG_OF_INFINITY 4e9

static inline double bound_log2(Bound a) {
    if (bound_is_zero(a)) {
        return LOG_OF_ZERO;
    }
    if (mag_is_inf(&a) || COEFF_IS_MPZ(a.exp)) {
        return mag_is_inf(&a) || fmpz_sgn(&a.exp) > 0 ? LOG_OF_INFINITY : LOG_OF_ZERO;
    }
    return (double)(a.exp - MAG_BITS) + log2((double)a.man);
}

static inline double log2_of(const arf_t x) {
    return bound_log2(bound_of(x));
}

/* a / b as a double, for b > 0; it saturates far from 1. */
static inline double bound_ratio(Bound a, Bound b) {
    if (mag_is_special(&a) || mag_is_special(&b) || COEFF_IS_MPZ(a.exp) || COEFF_IS_MPZ(b.exp)) {
        return bound_is_zero(a) ? 0 : exp2(fmin(bound_log2(a) - bound_log2(b), 1000));
    }
    slong shift = FLINT_MAX(FLINT_MIN(a.exp - b.exp, 1000), -1000);
    return ldexp((double)a.man / (double)b.man, (int)shift);
}

#endif
