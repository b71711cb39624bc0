#include "integrate/box.h"

#include "support/memory.h"

/* Returns the margin that the box leaves. It is generous where that costs nothing. */
static Bound set_box(StepState *state, Bound remainder, slong bits) {
    const Model *p = &state->polynomial;
    Bound margin = bound_max(bound_scale(remainder, 1.25), bound_shift(model_spread(p).size, -10));
    Bound widening = bound_add(bound_scale(margin, 1.01), bound_shift(model_norm(p), 10 - bits));
    double wanted = bound_log2(model_norm(p)) - bound_log2(widening) + 3;
    slong short_bits = (slong)fmin(fmax(wanted, 8), (double)bits);
    arf_t width;
    arf_init(width);
    arf_set_mag(width, &widening);
    model_range(state->box_low, state->box_high, p, 1);
    arf_sub(state->box_low, state->box_low, width, short_bits, ARF_RND_FLOOR);
    arf_add(state->box_high, state->box_high, width, short_bits, ARF_RND_CEIL);
    arf_clear(width);
    return margin;
}

static double upper_diagonal(const Course *course, int i, const Model *entry,
                             const Model *variable) {
    Model rate = entry == NULL ? model_zero(variable->space) : model_copy(entry);
    Model inverse = {0};
    bool bounded = true;
    if (course->setting->damping[i].terms != NULL && !course->origin) {
        bounded = model_apply(&inverse, NODE_RECIP, variable, NULL) == APPLIED;
    }
    if (inverse.terms != NULL) {
        Model damping = model_convert(variable->space, &course->setting->damping[i]);
        model_replace(&damping, model_mul(&damping, &inverse));
        model_add_to(&rate, &damping, -1);
        model_free(&damping);
        model_free(&inverse);
    }
    model_scale(&rate, course->step->length);
    double centre = arf_get_d(model_constant_term(&rate), ARF_RND_CEIL);
    double upper = centre + bound_ratio(rate.error.size, bound_power_of_two(0));
    model_free(&rate);
    return bounded && fabs(upper) < 1e9 ? upper + fabs(upper) * 0x1p-26 : 1e9;
}

static void read_growth(Growth *growth, const Course *course, const Model *slots,
                        const Model *variable) {
    int n = growth->n;
    Bound length = bound_of(course->step->length);
    for (int i = 0; i < n; i++) {
        for (int l = 0; l < n; l++) {
            int slot = course->setting->tape->jacobian[i * n + l];
            const Model *entry = slot < 0 ? NULL : &slots[slot];
            if (l == i) {
                growth->diagonal[i] = upper_diagonal(course, i, entry, variable);
            } else if (entry != NULL) {
                growth->coupling[i * n + l] = bound_mul(length, model_norm(entry));
            }
        }
    }
}

bool box_enclose(Step *step, Bound *margins, Growth *growth, const Course *course,
                 const Bound *remainders, Fault *fault) {
    Space balls = space_timeless(monomials_constant(), course->step->space.bits, OWNER_TASK);
    const Error no_cause = {0};
    Model *states = allocate((size_t)growth->n, sizeof *states);
    for (int i = 0; i < growth->n; i++) {
        StepState *state = &step->states[i];
        margins[i] = set_box(state, remainders[i], balls.bits);
        states[i] = model_of_interval(&balls, state->box_low, state->box_high, &no_cause);
    }
    arf_t low;
    arf_t high;
    arf_init(low);
    arf_init(high);
    model_range(low, high, &course->variable, 1);
    Model variable = model_of_interval(&balls, low, high, &no_cause);
    Model *slots = tape_run(course->setting, FOR_SLOPES | FOR_JACOBIAN, &variable, states, fault);
    bool evaluated = slots != NULL;
    if (evaluated) {
        read_growth(growth, course, slots, &variable);
    }
    arf_clear(low);
    arf_clear(high);
    models_free(slots, course->setting->tape->count);
    models_free(states, growth->n);
    model_free(&variable);
    return evaluated;
}
