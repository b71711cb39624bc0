/* The generator's models hold the true values. No certificate shows that, but its messages of
 * "false" and the output of `odecert eval` rest on it. */
#include <stdlib.h>

#include "arithmetic/function.h"

enum { ROUNDS = 1500, DEPTH = 3, EXACT_BITS = 600 };

typedef struct {
    uint64_t random;
    Space space;
    arb_struct point[3]; /* x_0, x_1 and s */
    int compared;
} Trial;

typedef struct {
    Model model; /* without terms if an operation was refused */
    arb_t truth;
} Pair;

static void require(bool condition, const char *what) {
    if (!condition) {
        (void)fprintf(stderr, "model_test: %s\n", what);
        exit(1);
    }
}

static slong below(Trial *trial, ulong limit) {
    trial->random = trial->random * 6364136223846793005U + 1442695040888963407U;
    return (slong)((trial->random >> 33) % limit);
}

static void polynomial_at(arb_t sum, const Trial *trial, const Model *model) {
    const Monomials *monomials = model->space->monomials;
    arb_t row_value;
    arb_init(row_value);
    arb_zero(sum);
    for (int row = 0; row < monomials->count; row++) {
        _arb_poly_evaluate(row_value, model_row(model, row), space_order(model->space, row),
                           trial->point + 2, EXACT_BITS);
        for (int i = 0; i < monomials->list[row].degree; i++) {
            arb_mul(row_value, row_value, trial->point + monomials->list[row].symbols[i],
                    EXACT_BITS);
        }
        arb_add(sum, sum, row_value, EXACT_BITS);
    }
    arb_clear(row_value);
}

static void check_containment(Trial *trial, const Pair *pair) {
    arb_t value;
    arf_t low;
    arf_t high;
    arb_init(value);
    arf_init(low);
    arf_init(high);
    polynomial_at(value, trial, &pair->model);
    arb_add_error_mag(value, &pair->model.error.size);
    require(arb_overlaps(value, pair->truth), "a model misses the true value");
    model_range(low, high, &pair->model, 1);
    arb_set_interval_arf(value, low, high, EXACT_BITS);
    require(arb_overlaps(value, pair->truth), "a range misses the true value");
    trial->compared++;
    arb_clear(value);
    arf_clear(low);
    arf_clear(high);
}

static void random_leaf(Trial *trial, Pair *pair) {
    pair->model = model_zero(&trial->space);
    slong smallness = below(trial, 12);
    for (int i = 0; i < space_size(&trial->space); i++) {
        arf_set_si_2exp_si(arb_midref(pair->model.terms + i), below(trial, 255) - 100,
                           i == 0 ? -6 : -9 - smallness);
    }
    polynomial_at(pair->truth, trial, &pair->model);
    if (below(trial, 3) == 0) {
        /* The truth lies at the very edge of the error. */
        slong exponent = -4 - below(trial, 30);
        pair->model.error = error_from(bound_power_of_two(exponent), (Cause){CAUSE_ACCURACY, 0, 0});
        arf_t edge;
        arf_init(edge);
        arf_set_si_2exp_si(edge, 2 * below(trial, 2) - 1, exponent);
        arb_add_arf(pair->truth, pair->truth, edge, EXACT_BITS);
        arf_clear(edge);
    }
}

static void apply_to_truth(arb_t result, NodeKind kind, const arb_t a, const arb_t b) {
    static void (*const binary[])(arb_t, const arb_t, const arb_t, slong) = {
        [NODE_ADD] = arb_add, [NODE_SUB] = arb_sub, [NODE_MUL] = arb_mul, [NODE_MAX] = arb_max};
    static void (*const unary[])(arb_t, const arb_t, slong) = {
        [NODE_NEG] = arb_neg_round, [NODE_RECIP] = arb_inv, [NODE_SQRT] = arb_sqrt,
        [NODE_EXP] = arb_exp,       [NODE_LOG] = arb_log,   [NODE_SIN] = arb_sin,
        [NODE_COS] = arb_cos,       [NODE_ATAN] = arb_atan};
    if (kind <= NODE_MAX) {
        binary[kind](result, a, b, EXACT_BITS);
    } else if (kind == NODE_ABS) {
        arb_abs(result, a);
    } else {
        unary[kind](result, a, EXACT_BITS);
    }
}

static void pair_clear(Pair *pair) {
    model_free(&pair->model);
    arb_clear(pair->truth);
}

static void random_formula(Trial *trial, Pair *pair, int depth) {
    pair->model = (Model){0};
    arb_init(pair->truth);
    if (depth == 0) {
        random_leaf(trial, pair);
        return;
    }
    NodeKind kind = (NodeKind)(NODE_ADD + below(trial, NODE_ABS - NODE_ADD + 1));
    Pair a;
    Pair b;
    random_formula(trial, &a, depth - 1);
    random_formula(trial, &b, kind <= NODE_MAX ? depth - 1 : 0);
    if (a.model.terms != NULL && b.model.terms != NULL &&
        model_apply(&pair->model, kind, &a.model, &b.model) == APPLIED) {
        apply_to_truth(pair->truth, kind, a.truth, b.truth);
        require(arb_is_finite(pair->truth), "a function was applied outside its domain");
        check_containment(trial, pair);
    }
    pair_clear(&a);
    pair_clear(&b);
}

static void run_round(Trial *trial) {
    Degrees degrees = {{(unsigned char)below(trial, 4), (unsigned char)below(trial, 3)}};
    const Monomials *monomials = monomials_of(&degrees);
    int orders[MAX_MONOMIALS];
    for (int row = 0; row < monomials->count; row++) {
        orders[row] = 1 + (int)below(trial, 4);
    }
    trial->space = space_of_step(monomials, orders, 8 + below(trial, 90), 0);
    for (int i = 0; i < 3; i++) {
        /* Often at an end of its range, where the bounds are tightest. */
        slong least = i == 2 ? 0 : -8;
        slong eighths = below(trial, 33) - 16;
        arb_set_si(trial->point + i, FLINT_MAX(FLINT_MIN(eighths, 8), least));
        arb_mul_2exp_si(trial->point + i, trial->point + i, -3);
    }
    Pair pair;
    random_formula(trial, &pair, DEPTH);
    pair_clear(&pair);
}

static void check_degrees_stay_balanced(void) {
    Degrees degrees = {{12, 1, 1, 1, 1, 1}};
    for (int symbol = 1; symbol < 6; symbol++) {
        while (degrees_raise(&degrees, symbol, degrees.of[symbol], true) &&
               degrees.of[symbol] < 4) {
        }
    }
    require(monomials_count(&degrees) <= MAX_MONOMIALS, "too many monomials");
    for (int symbol = 0; symbol < 6; symbol++) {
        require(degrees.of[symbol] >= 4, "one symbol keeps the monomials that the others need");
    }
}

int main(void) {
    Trial trial = {.random = 1};

    for (int i = 0; i < 3; i++) {
        arb_init(trial.point + i);
    }
    for (int round = 0; round < ROUNDS; round++) {
        run_round(&trial);
    }
    require(trial.compared > 2 * ROUNDS, "too few formulas were defined");
    check_degrees_stay_balanced();
    for (int i = 0; i < 3; i++) {
        arb_clear(trial.point + i);
    }

    flint_cleanup();
    return 0;
}
