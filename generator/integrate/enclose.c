#include "integrate/enclose.h"

#include <stdlib.h>

#include "integrate/blame.h"
#include "integrate/box.h"
#include "support/memory.h"

/* A remainder is this much larger than the bound that the checker is expected to find. */
static const double REMAINDER_SLACK = 1.75;

/* The rates that a step should stay under. A frame's defects grow by e^rate within the step. */
static const double RATE_WITH_FRAME = 5, RATE_WITHOUT_FRAME = 20;

/* What the monomials drop is bounded term by term, which a long step inflates. More bits cannot
 * make up for that, so steps are short where the symbols cause errors above 2^-WIDE_BITS. */
static const double RATE_WITH_WIDE_SYMBOLS = 1.5;
enum { WIDE_BITS = 32 };

/* A frame ignores the symbols, so the same holds where they move a state by 2^-FRAME_WIDTH_BITS. */
enum { FRAME_WIDTH_BITS = 12 };

typedef struct {
    const Setting *setting;
    Step *step;
    const Carry *carry;
    const Aims *aims;
    int n;
    Course course;
    Growth growth;
    bool boxed;
    Bound margins[MAX_STATES]; /* of the boxes around the polynomials */
    Bound jumps[MAX_STATES];   /* ‖P - p(0)‖ */
    Bound loose[MAX_STATES];   /* g */
    Bound total[MAX_STATES];   /* v */
    Error defects[MAX_STATES];
    Bound defect_sizes[MAX_STATES];
    FrameMemory memory;
    FrameBounds frame;
    Trial trial;
} Work;

static bool fail(Work *work, StepOutcome outcome) {
    work->trial.outcome = outcome;
    return false;
}

static void hand_over(Work *work) {
    for (int i = 0; i < work->n; i++) {
        Model jump = model_at_end(work->setting->space, &work->step->states[i].polynomial, 0);
        model_add_to(&jump, &work->carry->values[i], -1);
        work->jumps[i] = model_norm(&jump);
        work->total[i] = work->loose[i] = bound_add(work->carry->loose[i], work->jumps[i]);
        model_free(&jump);
    }
    frame_add_carried(work->total, &work->carry->frames);
}

/* Rule 2, for these remainders; the boxes stay if they have room. */
static bool bound_growth(Work *work, const Bound *remainders) {
    for (int i = 0; i < work->n; i++) {
        work->boxed = work->boxed && bound_less(remainders[i], work->margins[i]);
    }
    work->boxed = work->boxed || box_enclose(work->step, work->margins, &work->growth,
                                             &work->course, remainders, &work->trial.fault);
    return work->boxed || fail(work, STEP_FAULT);
}

/* A state's defect may be as large as what its neighbours' tolerances bring about in it, or as the
 * part of the defect that no choice of step can lessen. */
static bool judge_defects(Work *work) {
    double rounding = LOG_OF_ZERO;
    work->trial.excess = LOG_OF_ZERO;
    for (int i = 0; i < work->n; i++) {
        const Error *error = &work->defects[i];
        Bound allowed = work->aims->tolerances[i];
        for (int l = 0; l < work->n; l++) {
            mag_addmul(&allowed, &work->growth.coupling[i * work->n + l],
                       &work->aims->tolerances[l]);
        }
        allowed = bound_add(allowed, bound_shift(blame_unavoidable(error), -2));
        double limit = bound_log2(allowed);
        double rounded = bound_log2(error_part(error, CAUSE_ROUNDING)) - limit;
        double truncated = bound_log2(error_part(error, CAUSE_TRUNCATION)) - limit;
        if (fmax(rounded, truncated) > fmax(rounding, work->trial.excess)) {
            work->trial.worst_state = i;
        }
        rounding = fmax(rounding, rounded);
        work->trial.excess = fmax(work->trial.excess, truncated);
    }
    if (rounding > 3 && rounding > work->trial.excess - 4) {
        work->trial.excess = rounding;
        return fail(work, STEP_ROUNDED);
    }
    return work->trial.excess <= 4 || fail(work, STEP_TRUNCATED);
}

static bool bound_defects(Work *work) {
    const Tape *tape = work->setting->tape;
    const Model *variable = &work->course.variable;
    Model states[MAX_STATES];
    for (int i = 0; i < work->n; i++) {
        states[i] = work->step->states[i].polynomial;
    }
    Model *slots = tape_run(work->setting, FOR_SLOPES, variable, states, &work->trial.fault);
    if (slots == NULL) {
        return fail(work, STEP_FAULT);
    }
    for (int i = 0; i < work->n; i++) {
        work->defects[i] = defect(&work->course, i, variable, &states[i], &slots[tape->slopes[i]]);
        /* The checker may find a rounding where Arb was exact. */
        Bound unit = bound_shift(model_norm(&states[i]), 4 - work->step->space.bits);
        work->defect_sizes[i] = bound_add(work->defects[i].size, unit);
    }
    models_free(slots, tape->count);
    return judge_defects(work);
}

static void set_remainders(Work *work, const Bound *needed, double slack) {
    arf_t rounded;
    arf_init(rounded);
    for (int i = 0; i < work->n; i++) {
        Bound size = bound_scale(needed[i], slack);
        size = bound_is_zero(size) ? bound_shift(work->aims->floors[i], -32) : size;
        arf_set_mag(rounded, &size);
        arf_set_round(rounded, rounded, 5, ARF_RND_UP);
        work->step->states[i].remainder.size = bound_exactly(rounded);
    }
    arf_clear(rounded);
}

/* The left side of rule 4, with the frame's part if there is one. */
static bool bound_errors(Work *work, Bound *result, GrowthSpan span) {
    const FrameBounds *frame = &work->frame;
    Bound defects[MAX_STATES];
    for (int i = 0; i < work->n; i++) {
        defects[i] = bound_add(work->defect_sizes[i], frame->defects[i]);
    }
    if (!grow(result, &work->growth, span, defects,
              frame->frame == NULL ? work->total : frame->incoming)) {
        work->trial.strain = 8;
        return fail(work, STEP_TOO_LONG);
    }
    for (int i = 0; i < work->n && span == THROUGHOUT; i++) {
        result[i] = bound_add(result[i], frame->widths[i]);
    }
    return true;
}

/* The recurrence for a frame converges only as far as r = 0. */
static bool frame_fits(const Work *work) {
    Bound reach = bound_mul(bound_of(work->step->length), work->course.inverse_r_min);
    return work->aims->frame && !work->course.origin && bound_less(reach, bound_of_double(0.34));
}

static bool make_frame(Work *work) {
    Bound tolerances[MAX_STATES];
    for (int i = 0; i < work->n; i++) {
        tolerances[i] = bound_shift(work->aims->floors[i], -2);
    }
    frame_free(work->frame.frame);
    bool made = frame_make(&work->frame, &work->course, &work->memory, work->loose, work->total,
                           tolerances, &work->trial.fault);
    work->memory.order = work->frame.next_order;
    return made || fail(work, STEP_FAULT);
}

/* Remainders and growth depend on each other, so this guesses until a guess holds. */
static bool find_remainders(Work *work, Bound *needed) {
    bool tightened = false;
    for (int round = 0; round < 6; round++) {
        Bound guess[MAX_STATES];
        set_remainders(work, needed, 1.5 * REMAINDER_SLACK);
        for (int i = 0; i < work->n; i++) {
            guess[i] = work->step->states[i].remainder.size;
        }
        if (!bound_growth(work, guess) || (frame_fits(work) && !make_frame(work)) ||
            !bound_errors(work, needed, THROUGHOUT)) {
            return false;
        }
        bool holds = true;
        bool wasteful = false;
        for (int i = 0; i < work->n; i++) {
            Bound norm = model_norm(&work->step->states[i].polynomial);
            holds = holds && bound_less(bound_scale(needed[i], 1.1 * REMAINDER_SLACK), guess[i]);
            wasteful = wasteful || (bound_less(bound_shift(needed[i], 4), guess[i]) &&
                                    bound_less(bound_shift(norm, -12), guess[i]));
        }
        if (holds && (tightened || !wasteful)) {
            set_remainders(work, needed, REMAINDER_SLACK);
            return true;
        }
        tightened = tightened || holds;
        work->boxed = work->boxed && !holds;
    }
    work->trial.strain = 2;
    return fail(work, STEP_TOO_LONG);
}

static void blame_remainders(const Work *work, Error *errors) {
    Cause accuracy = {CAUSE_ACCURACY, work->step->space.owner, 0};
    for (int i = 0; i < work->n; i++) {
        blame_step(&errors[i], &work->defects[i], work->jumps[i], work->aims->floors[i],
                   accuracy.owner);
    }
    blame_mix(errors, &work->growth);
    for (int i = 0; i < work->n; i++) {
        Error *remainder = &work->step->states[i].remainder;
        errors[i] = errors[i].count > 0 ? errors[i] : error_from(remainder->size, accuracy);
        errors[i].size = remainder->size;
        *remainder = errors[i];
    }
}

static void hand_on(Work *work, Carry *carry, const Bound *loose) {
    Bound total[MAX_STATES];
    Bound unframed[MAX_STATES];
    blame_remainders(work, carry->errors);
    work->step->frame = work->frame.frame;
    work->frame.frame = NULL;
    carry->frames = work->memory;
    carry->frames.frame = work->step->frame;

    for (int i = 0; i < work->n; i++) {
        total[i] = carry->loose[i] = loose[i];
        carry->frames.radii[i] = work->frame.radii[i];
        unframed[i] = bound_add(carry->unframed[i], work->jumps[i]);
    }
    frame_add_carried(total, &carry->frames);
    if (work->aims->frame) {
        grow(carry->unframed, &work->growth, AT_END, work->defect_sizes, unframed);
    }
    for (int i = 0; i < work->n; i++) {
        carry->errors[i].size = total[i];
        double floor = bound_log2(work->aims->floors[i]);
        Bound added =
            bound_add(work->carry->values[i].error.size, blame_unavoidable(&work->defects[i]));
        work->trial.injected = fmax(work->trial.injected, bound_log2(added) - floor);
        work->trial.carried = fmax(work->trial.carried, bound_log2(total[i]) - floor);
    }
    pass_step(work->step, carry);
}

static bool has_wide_symbols(const Work *work) {
    for (int i = 0; i < work->n; i++) {
        Error error = work->carry->errors[i];
        error_add(&error, &work->defects[i]);
        Bound caused = bound_add(error_part(&error, CAUSE_DEGREE), error_part(&error, CAUSE_WIDTH));
        const Model *p = &work->step->states[i].polynomial;
        Error spread = model_spread(p);
        Bound width = work->aims->frame ? error_part(&spread, CAUSE_WIDTH) : bound_zero();
        if (bound_less(bound_shift(model_norm(p), -WIDE_BITS),
                       bound_add(caused, bound_shift(width, FRAME_WIDTH_BITS - WIDE_BITS)))) {
            return true;
        }
    }
    return false;
}

static bool check_rate(Work *work, const Bound *errors) {
    double rate = growth_rate(&work->growth, work->setting->tape->blocks, errors);
    double advisable = has_wide_symbols(work) ? RATE_WITH_WIDE_SYMBOLS
                       : frame_fits(work)     ? RATE_WITH_FRAME
                                              : RATE_WITHOUT_FRAME;
    work->trial.strain = rate / advisable;
    /* At the start, errors of 0 in a long chain of states make the estimate too high. */
    double limit = arf_is_zero(work->step->start) ? 1.5 + (work->n - 1) / advisable : 1.5;
    return work->trial.strain <= limit || fail(work, STEP_TOO_LONG);
}

static void enclose(Work *work, Carry *carry) {
    if (!course_begin(&work->course, work->setting, work->step)) {
        fail(work, STEP_MEETS_ZERO);
        return;
    }
    hand_over(work);
    Bound guess[MAX_STATES];
    Bound needed[MAX_STATES];
    for (int i = 0; i < work->n; i++) {
        guess[i] = bound_add(work->total[i], work->aims->tolerances[i]);
    }
    /* The rate is judged before the defects too, as they cost far more. */
    if (!bound_growth(work, guess)) {
        return;
    }
    if (!grow(needed, &work->growth, THROUGHOUT, work->aims->tolerances, work->total)) {
        work->trial.strain = 8;
        fail(work, STEP_TOO_LONG);
        return;
    }
    if (!check_rate(work, needed) || !bound_defects(work) || !check_rate(work, needed)) {
        return;
    }
    if (frame_fits(work)) {
        frame_adjust_scales(&work->memory, work->setting->tape, needed);
    }
    if (bound_errors(work, needed, THROUGHOUT) && find_remainders(work, needed) &&
        bound_errors(work, needed, AT_END)) {
        hand_on(work, carry, needed);
    }
}

Trial enclose_step(const Setting *setting, Step *step, Carry *carry, const Aims *aims) {
    int n = step->state_count;
    Work work = {.setting = setting, .step = step, .carry = carry, .aims = aims, .n = n};
    work.growth = (Growth){.n = n, .coupling = allocate((size_t)n * (size_t)n, sizeof(Bound))};
    work.memory = carry->frames;
    enclose(&work, carry);
    frame_free(work.frame.frame);
    model_free(&work.course.variable);
    free(work.growth.coupling);
    return work.trial;
}

void pass_step(const Step *step, Carry *carry) {
    for (int i = 0; i < step->state_count; i++) {
        Model *value = &carry->values[i];
        model_replace(value, model_at_end(value->space, &step->states[i].polynomial, 1));
    }
}
