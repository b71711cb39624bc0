#include "integrate/propose.h"

#include <stdlib.h>

#include "support/memory.h"

enum {
    SMALL_STATE_BITS = 24, /* a state keeps its relative accuracy down to this far below its unit */
    VANISHING_BITS = 160,  /* no unit of a state that starts at 0 is further below the rest */
    LEAST_BITS = 14,
    GUARD_BITS = 3,
    MAX_ORDER = 900,
    MAX_BITS = 16383
};

/* A step of order N costs the checker N^2 for each product, but N^3 for each function. */
static int order_for(const Tape *tape, double bits) {
    double per_bit = tape->functions > 0 ? 0.28 : tape->products > 0 ? 0.35 : 0.5;
    return (int)fmin(per_bit * bits + 6, MAX_ORDER);
}

/* A product has order^2 roundings. Where steps are short beside the time, r needs more bits. */
slong propose_bits(const Control *control, const Setting *setting, const arf_t time) {
    double roundings = 2 * log2(order_for(setting->tape, control->needed_bits));
    double shortness = fmax(log2_of(time) - control->last_length - 12, 0);
    slong bits = (slong)(control->needed_bits + roundings + shortness) + GUARD_BITS;
    return FLINT_MIN(space_bits_for(bits + control->extra_bits), MAX_BITS);
}

Expansion *propose_expansion(const Control *control, const Setting *setting, const arf_t time,
                             const Carry *carry) {
    int orders[MAX_MONOMIALS];
    orders[0] = order_for(setting->tape, control->needed_bits) + 1;
    bool known = control->proving && control->steps > 0 && !control->full_orders;
    for (int row = 1; row < setting->space->monomials->count; row++) {
        orders[row] = known ? FLINT_MIN(control->orders[row] * 5 / 4 + 5, orders[0]) : orders[0];
    }
    return expansion_new(setting, time, carry->values, orders,
                         propose_bits(control, setting, time));
}

void propose_scales(Control *control, const Expansion *expansion) {
    for (int i = 0; i < expansion->setting->tape->problem->state_count; i++) {
        const Series *state = &expansion->states[i];
        int zeros = 0;
        while (zeros < state->lengths[0] && arf_is_zero(series_term(expansion, state, 0, zeros))) {
            zeros++;
        }
        control->borrows_scale[i] = zeros > space_order(&expansion->space, 0) / 4;
        control->from_zero[i] = zeros > 0;
        control->peaks[i] = LOG_OF_ZERO;
    }
}

/* The logarithms of a series' terms, laid out like them. */
static double *term_sizes(const Expansion *expansion, const Series *series) {
    int size = space_size(&expansion->space);
    double *sizes = allocate((size_t)size, sizeof *sizes);
    for (int i = 0; i < size; i++) {
        sizes[i] = log2_of(arb_midref(series->terms + i));
    }
    return sizes;
}

static double largest_term(const Space *space, const double *sizes, double length) {
    double largest = LOG_OF_ZERO;
    for (int row = 0; row < space->monomials->count; row++) {
        for (int k = 0; k < space_order(space, row); k++) {
            double size = sizes[space->offsets[row] + k];
            largest =
                size > LOG_OF_ZERO && size + k * length > largest ? size + k * length : largest;
        }
    }
    return largest;
}

typedef struct {
    const Control *control;
    const Space *space;
    const Carry *carry;
    int n;
    double *sizes[MAX_STATES];
    double norms[MAX_STATES], floors[MAX_STATES], tolerances[MAX_STATES];
} Profile;

static void profile_begin(Profile *profile, const Control *control, const Expansion *expansion,
                          const Carry *carry) {
    *profile = (Profile){.control = control, .space = &expansion->space, .carry = carry};
    profile->n = expansion->setting->tape->problem->state_count;
    for (int i = 0; i < profile->n; i++) {
        profile->sizes[i] = term_sizes(expansion, &expansion->states[i]);
    }
}

static void profile_end(Profile *profile) {
    for (int i = 0; i < profile->n; i++) {
        free(profile->sizes[i]);
    }
}

/* A defect need not be much smaller than the error that is already there. Over all steps these
 * shares add up to little; with frames to less, as the error lies mostly in one direction. */
static void set_tolerances(Profile *profile, double length) {
    const Control *control = profile->control;
    double count = log2(control->steps + 16);
    double share = control->frames ? fmax(-2 - 2 * count, -24) : -2 - count;
    double scale = control->least_scale;
    double smallest = LOG_OF_INFINITY;
    for (int i = 0; i < profile->n; i++) {
        profile->norms[i] = largest_term(profile->space, profile->sizes[i], length);
        scale = fmax(scale, profile->norms[i]);
        smallest = profile->norms[i] > LOG_OF_ZERO ? fmin(smallest, profile->norms[i]) : smallest;
    }
    scale = scale == LOG_OF_ZERO ? 0 : scale;
    for (int i = 0; i < profile->n; i++) {
        double own = fmax(control->peaks[i], profile->norms[i]);
        double unit =
            control->borrows_scale[i] ? scale : fmin(scale, own > LOG_OF_ZERO ? own : smallest);
        unit = control->from_zero[i] ? fmax(unit, scale - VANISHING_BITS) : unit;
        double size = fmax(profile->norms[i], unit - SMALL_STATE_BITS);
        double carried = bound_log2(profile->carry->errors[i].size) + share;
        profile->floors[i] = size - (double)control->accuracy;
        profile->tolerances[i] = fmax(profile->floors[i], fmin(carried, size - LEAST_BITS));
    }
}

/* The length at which the last two terms of each row come to `tolerance`. */
static double length_for(const Space *space, const double *sizes, double tolerance, int skipped) {
    double length = LOG_OF_INFINITY;
    for (int row = 0; row < space->monomials->count; row++) {
        int top = space_order(space, row) - 1 - skipped;
        for (int k = top - 1; k <= top; k++) {
            double size = sizes[space->offsets[row] + k];
            if (size > LOG_OF_ZERO) {
                /* The last but one is not dropped; it stands in where every other term is 0. */
                length = fmin(length, (tolerance - size - log2(top) + (top - k) * 3) / k);
            }
        }
    }
    return length;
}

/* Without a proof nothing else would notice a narrow peak that the series has yet to see. */
static double length_that_resolves_slots(const Expansion *expansion, double length) {
    for (int slot = 0; slot < expansion->setting->tape->count; slot++) {
        if (expansion->setting->tape->code[slot].node->kind == NODE_EXP &&
            expansion->slots[slot].terms != NULL) {
            double *sizes = term_sizes(expansion, &expansion->slots[slot]);
            length = fmin(length, length_for(&expansion->space, sizes, sizes[0], 1));
            free(sizes);
        }
    }
    return length;
}

double propose_length(const Control *control, const Expansion *expansion, const Carry *carry,
                      double longest) {
    Profile profile;
    profile_begin(&profile, control, expansion, carry);
    double length = control->proving ? longest : length_that_resolves_slots(expansion, longest);
    /* The tolerances shrink with the step, but more slowly than the last terms. */
    for (int round = 0; round < 200; round++) {
        set_tolerances(&profile, length);
        double before = length;
        for (int i = 0; i < profile.n; i++) {
            length = fmin(length, length_for(profile.space, profile.sizes[i],
                                             profile.tolerances[i] - control->safety, 0));
        }
        if (length > before - 0.01) {
            break;
        }
    }
    profile_end(&profile);
    return length;
}

/* Each row keeps the terms that matter to any part of the equations. */
static void choose_orders(int *orders, const Expansion *expansion, double length, double bits) {
    const Space *space = &expansion->space;
    const Tape *tape = expansion->setting->tape;
    for (int row = 0; row < space->monomials->count; row++) {
        orders[row] = row == 0 ? 2 : 1;
    }
    for (int i = 0; i < tape->count + tape->problem->state_count; i++) {
        bool is_state = i >= tape->count;
        const Series *series =
            is_state ? &expansion->states[i - tape->count] : &expansion->slots[i];
        if (series->terms == NULL || (!is_state && tape->code[i].a < 0)) {
            continue;
        }
        double *sizes = term_sizes(expansion, series);
        double negligible = largest_term(space, sizes, length) - bits;
        for (int row = 0; row < space->monomials->count; row++) {
            for (int k = series->lengths[row] - 1; k >= orders[row]; k--) {
                if (sizes[space->offsets[row] + k] + k * length > negligible) {
                    orders[row] = k + 1;
                }
            }
        }
        free(sizes);
    }
}

static void set_polynomial(Model *p, const Expansion *expansion, int i, const arf_t length,
                           double quantum) {
    const Space *space = p->space;
    arf_t power;
    arf_init(power);
    for (int row = 0; row < space->monomials->count; row++) {
        arf_one(power);
        int count = FLINT_MIN(space_order(space, row), expansion->states[i].lengths[row]);
        for (int k = 0; k < count; k++) {
            arf_ptr term = arb_midref(model_row(p, row) + k);
            arf_mul(term, series_term(expansion, &expansion->states[i], row, k), power, space->bits,
                    ARF_RND_NEAR);
            round_to_quantum(term, quantum - log2(k + 1), space->bits);
            arf_mul(power, power, length, space->bits + 16, ARF_RND_DOWN);
        }
    }
    arf_clear(power);
}

static Bound bound_of_log2(double size) {
    return bound_shift(bound_of_double(exp2(size - floor(size))), (slong)floor(size));
}

Step *propose_step(Control *control, const Expansion *expansion, const Carry *carry,
                   const arf_t time, const arf_t length, Aims *aims) {
    Profile profile;
    profile_begin(&profile, control, expansion, carry);
    set_tolerances(&profile, log2_of(length));
    double needed = LEAST_BITS;
    for (int i = 0; i < profile.n; i++) {
        needed = fmax(needed, profile.norms[i] - profile.tolerances[i]);
        aims->tolerances[i] = bound_of_log2(profile.tolerances[i]);
        aims->floors[i] = bound_of_log2(profile.floors[i]);
    }
    control->needed_bits = control->steps == 0 ? (double)control->accuracy : needed;

    const Space *widest = &expansion->space;
    int orders[MAX_MONOMIALS];
    double spare = fmax(control->safety, 0) + log2(space_size(widest)) + 2;
    choose_orders(orders, expansion, log2_of(length), control->proving ? needed + spare : 1e9);
    for (int row = 0; row < widest->monomials->count && control->full_orders; row++) {
        orders[row] = space_order(widest, row);
    }
    Space space =
        space_of_step(widest->monomials, orders, widest->bits, expansion->setting->space->owner);
    Step *step = step_new(time, length, space, profile.n);
    for (int i = 0; i < profile.n; i++) {
        double quantum = control->proving ? profile.tolerances[i] - spare : LOG_OF_ZERO;
        set_polynomial(&step->states[i].polynomial, expansion, i, length, quantum);
    }
    profile_end(&profile);
    return step;
}
