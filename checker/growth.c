/* How an error grows in one step (SPEC 6.4, Lemma 7). All numbers here have BOUND_BITS. */
#include "proof.h"

/* P, of size n + 1: M + mu I in the upper left, and d above mu in the last column. */
static mpfr_t *shifted_matrix(Arena *arena, int n, mpfr_t *m, mpfr_t *d, mpfr_ptr mu) {
    mpfr_t *p = numbers_new(arena, (n + 1) * (n + 1), BOUND_BITS);
    for (int i = 0; i < n; i++) {
        for (int l = 0; l < n; l++)
            mpfr_set(p[i * (n + 1) + l], m[i * n + l], MPFR_RNDN); /* exact */
        mpfr_add(p[i * (n + 1) + i], m[i * n + i], mu, MPFR_RNDU);
        mpfr_set(p[i * (n + 1) + n], d[i], MPFR_RNDN); /* exact */
    }
    mpfr_set(p[n * (n + 1) + n], mu, MPFR_RNDN); /* exact */
    return p;
}

mpfr_t *grow(Arena *arena, int n, mpfr_t *m, mpfr_t *d, mpfr_t *start) {
    MPFR_DECL_INIT(mu, BOUND_BITS);
    MPFR_DECL_INIT(scaled, BOUND_BITS);
    mpfr_set_zero(mu, 1);
    for (int i = 0; i < n; i++)
        if (mpfr_less_p(m[i * n + i], mu))
            mpfr_set(mu, m[i * n + i], MPFR_RNDN); /* exact */
    mpfr_neg(mu, mu, MPFR_RNDN);                   /* exact */
    mpfr_t *p = shifted_matrix(arena, n, m, d, mu);
    mpfr_t *term = numbers_new(arena, n + 1, BOUND_BITS);
    mpfr_t *image = numbers_new(arena, n + 1, BOUND_BITS);
    mpfr_t *sum = numbers_new(arena, n + 1, BOUND_BITS);
    for (int i = 0; i < n; i++)
        mpfr_set(term[i], start[i], MPFR_RNDN); /* exact */
    mpfr_set_ui(term[n], 1, MPFR_RNDN);
    bool is_done = false;
    for (unsigned long k = 0; !is_done; k++) {
        require(k < MAX_GROWTH_TERMS, "the growth of the error needs more than %d terms",
                MAX_GROWTH_TERMS);
        spend(3LL * (n + 1) * (n + 4));
        is_done = true;
        for (int i = 0; i <= n; i++) {
            mpfr_add(sum[i], sum[i], term[i], MPFR_RNDU);
            mpfr_set_zero(image[i], 1);
            for (int l = 0; l <= n; l++)
                bound_add_product(image[i], p[i * (n + 1) + l], term[l]);
            mpfr_mul_2ui(scaled, image[i], 17, MPFR_RNDN); /* exact */
            is_done &= mpfr_lessequal_p(scaled, sum[i]);
        }
        for (int i = 0; i <= n; i++)
            mpfr_div_ui(term[i], image[i], k + 1, MPFR_RNDU);
    }
    mpfr_set_ui_2exp(scaled, 1, -16, MPFR_RNDN); /* exact */
    mpfr_sub(scaled, scaled, mu, MPFR_RNDU);
    mpfr_exp(scaled, scaled, MPFR_RNDU);
    for (int i = 0; i < n; i++)
        mpfr_mul(sum[i], sum[i], scaled, MPFR_RNDU);
    return sum;
}
