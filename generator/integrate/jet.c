#include "integrate/jet.h"

void jet_mul(arb_ptr result, arb_srcptr a, arb_srcptr b, const Space *space) {
    int count = space->monomials->count;
    _arb_vec_zero(result, count);
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count && !arf_is_zero(arb_midref(a + i)); j++) {
            int place = space->monomials->products[i * count + j];
            if (place >= 0 && !arf_is_zero(arb_midref(b + j))) {
                arf_addmul(arb_midref(result + place), arb_midref(a + i), arb_midref(b + j),
                           space->bits, ARF_RND_DOWN);
            }
        }
    }
}

void jet_apply(arb_ptr result, NodeKind kind, arb_srcptr x, const Space *space) {
    static void (*const expansions[])(arb_poly_t, const arb_poly_t, slong, slong) = {
        [NODE_RECIP] = arb_poly_inv_series, [NODE_SQRT] = arb_poly_sqrt_series,
        [NODE_EXP] = arb_poly_exp_series,   [NODE_LOG] = arb_poly_log_series,
        [NODE_SIN] = arb_poly_sin_series,   [NODE_COS] = arb_poly_cos_series,
        [NODE_ATAN] = arb_poly_atan_series};
    int count = space->monomials->count;
    int degree = space->monomials->highest_degree;
    arb_poly_t around;
    arb_poly_t taylor;
    arb_poly_init(around);
    arb_poly_init(taylor);
    arb_poly_set_coeff_si(around, 1, 1);
    arb_poly_set_coeff_arb(around, 0, x);
    expansions[kind](taylor, around, degree + 1, space->bits);

    arb_ptr offset = _arb_vec_init(2 * count);
    arb_ptr partial = offset + count;
    _arb_vec_set(offset + 1, x + 1, count - 1);
    for (int k = degree; k >= 0; k--) {
        jet_mul(result, partial, offset, space);
        arb_poly_get_coeff_arb(result, taylor, k);
        if (!arb_is_finite(result)) {
            arf_nan(arb_midref(result));
        }
        mag_zero(arb_radref(result));
        _arb_vec_set(partial, result, count);
    }
    _arb_vec_clear(offset, 2 * count);
    arb_poly_clear(around);
    arb_poly_clear(taylor);
}
