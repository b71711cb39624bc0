#include "integrate/frame.h"

#include <stdlib.h>

#include "integrate/basis.h"
#include "support/memory.h"
#include "support/parallel.h"

/* A frame's defects stay this many bits below the error that it carries. Each step leaks that much
 * into the other directions, and a shear such as Kepler's turns a leak of e into a rate of √e. */
enum { LEAK_BITS = 22, MIN_ORDER = 4, MAX_ORDER = 48 };

enum { STATES_WORTH_A_THREAD = 10 };

typedef struct {
    const Course *course;
    int n;
    Frame *frame;
    Model variable;
    Model *slots;
} Variation;

static const Model *jacobian_entry(const Variation *work, int i, int l) {
    int slot = work->course->setting->tape->jacobian[i * work->n + l];
    return slot < 0 ? NULL : &work->slots[slot];
}

static bool evaluate_jacobian(Variation *work, Fault *fault) {
    const Space *space = &work->frame->space;
    const Step *step = work->course->step;
    work->variable = model_convert(space, &work->course->variable);
    Model *states = allocate((size_t)work->n, sizeof *states);
    for (int i = 0; i < work->n; i++) {
        states[i] = model_convert(space, &step->states[i].polynomial);
        error_add_cause(&states[i].error, step->states[i].remainder.size,
                        (Cause){CAUSE_ACCURACY, space->owner, 0});
    }
    work->slots = tape_run(work->course->setting, FOR_JACOBIAN, &work->variable, states, fault);
    models_free(states, work->n);
    return work->slots != NULL;
}

/* Column j of A from its value at 0, by A' = h (J - k/r) A. */
static void follow_column(const Variation *work, int j) {
    const Course *course = work->course;
    int n = work->n;
    Model *matrix = work->frame->matrix;
    arf_srcptr h = course->step->length;
    arb_ptr quotients = _arb_vec_init(n);
    int lengths[MAX_STATES];
    for (int i = 0; i < n; i++) {
        lengths[i] = model_row_length(&matrix[i * n + j], 0);
    }
    for (int k = 0; k + 1 < space_order(&work->frame->space, 0); k++) {
        for (int i = 0; i < n; i++) {
            arb_ptr next = matrix[i * n + j].terms + k + 1;
            for (int l = 0; l < n; l++) {
                const Model *entry = jacobian_entry(work, i, l);
                if (entry != NULL && lengths[l] > 0) {
                    arb_approx_dot(next, next, 0, entry->terms, 1, matrix[l * n + j].terms + k, -1,
                                   k + 1, FRAME_BITS);
                    count_work(k + 1, 0);
                }
            }
            arf_ptr term = arb_midref(next);
            if (course->setting->damping[i].terms != NULL) {
                arf_ptr quotient = arb_midref(quotients + i);
                arf_mul(quotient, quotient, h, FRAME_BITS, ARF_RND_DOWN);
                arf_sub(quotient, arb_midref(next - 1), quotient, FRAME_BITS, ARF_RND_DOWN);
                arf_div(quotient, quotient, model_constant_term(&work->variable), FRAME_BITS,
                        ARF_RND_DOWN);
                arf_submul(term, quotient, model_constant_term(&course->setting->damping[i]),
                           FRAME_BITS, ARF_RND_DOWN);
            }
            if (!arf_is_zero(term)) {
                arf_mul(term, term, h, FRAME_BITS, ARF_RND_DOWN);
                arf_div_si(term, term, k + 1, FRAME_BITS, ARF_RND_DOWN);
                lengths[i] = k + 2;
            }
        }
    }
    _arb_vec_clear(quotients, n);
}

static void measure_widths(const Variation *work, FrameBounds *bounds) {
    for (int i = 0; i < work->n; i++) {
        bounds->widths[i] = bound_zero();
        for (int j = 0; j < work->n; j++) {
            Bound norm = model_norm(&work->frame->matrix[i * work->n + j]);
            mag_addmul(&bounds->widths[i], &norm, &bounds->radii[j]);
        }
    }
}

static void shorten_terms(const Variation *work, const FrameBounds *bounds, const Bound *allowed) {
    for (int i = 0; i < work->n; i++) {
        for (int j = 0; j < work->n; j++) {
            Model *entry = &work->frame->matrix[i * work->n + j];
            double quantum = bound_log2(allowed[i]) - bound_log2(bounds->radii[j]) - 9;
            for (int k = model_row_length(entry, 0) - 1; k > 0; k--) {
                round_to_quantum(arb_midref(entry->terms + k), quantum - log2(k), FRAME_BITS);
            }
        }
    }
}

static Error row_defect(const Variation *work, const FrameBounds *bounds, int i) {
    int n = work->n;
    const Model *matrix = work->frame->matrix;
    Error total = {0};
    for (int j = 0; j < n; j++) {
        Model slope = model_zero(&work->frame->space);
        for (int l = 0; l < n; l++) {
            if (jacobian_entry(work, i, l) != NULL && !model_is_zero(&matrix[l * n + j])) {
                Model product = model_mul(jacobian_entry(work, i, l), &matrix[l * n + j]);
                model_add_to(&slope, &product, 1);
                model_free(&product);
            }
        }
        if (!model_is_zero(&slope) || !model_is_zero(&matrix[i * n + j])) {
            Error part = defect(work->course, i, &work->variable, &matrix[i * n + j], &slope);
            error_add_scaled(&total, &part, bounds->radii[j]);
        }
        model_free(&slope);
    }
    return total;
}

typedef struct {
    const Variation *variation;
    const FrameBounds *bounds;
    Error errors[MAX_STATES];
    double work[MAX_STATES];
} RowDefects;

/* The work is counted apart, so that its sum does not depend on the threads. */
static void bound_row(void *context, int i) {
    RowDefects *rows = context;
    double before = work_done;
    work_done = 0;
    rows->errors[i] = row_defect(rows->variation, rows->bounds, i);
    rows->work[i] = work_done;
    work_done = before;
}

/* Returns by how many bits the order falls short. */
static double fill_frame(const Variation *work, FrameBounds *bounds, const Bound *tolerances) {
    Bound allowed[MAX_STATES];
    for (int j = 0; j < work->n; j++) {
        follow_column(work, j);
    }
    measure_widths(work, bounds);
    for (int i = 0; i < work->n; i++) {
        allowed[i] = bound_max(bound_shift(bounds->widths[i], -LEAK_BITS), tolerances[i]);
    }
    shorten_terms(work, bounds, allowed);
    measure_widths(work, bounds);
    RowDefects rows = {.variation = work, .bounds = bounds};
    if (work->n >= STATES_WORTH_A_THREAD) {
        parallel_for(work->n, bound_row, &rows);
    }
    double shortfall = LOG_OF_ZERO;
    for (int i = 0; i < work->n; i++) {
        if (work->n < STATES_WORTH_A_THREAD) {
            bound_row(&rows, i);
        }
        const Error *error = &rows.errors[i];
        work_done += rows.work[i];
        bounds->defects[i] = error->size;
        Bound rest = bound_add(error_part(error, CAUSE_ACCURACY), error_part(error, CAUSE_WIDTH));
        shortfall = fmax(shortfall, bound_log2(error_part(error, CAUSE_TRUNCATION)) -
                                        bound_log2(bound_add(allowed[i], bound_shift(rest, -3))));
    }
    return shortfall;
}

static Frame *frame_new(const arb_mat_t basis, const arb_mat_t inverse, int order, int owner) {
    slong n = arb_mat_nrows(basis);
    Frame *frame = allocate(1, sizeof *frame);
    frame->space = space_of_step(monomials_constant(), &order, FRAME_BITS, owner);
    frame->matrix = allocate((size_t)(n * n), sizeof *frame->matrix);
    for (slong i = 0; i < n * n; i++) {
        frame->matrix[i] =
            model_of_float(&frame->space, arb_midref(arb_mat_entry(basis, i / n, i % n)));
    }
    arb_mat_init(frame->inverse, n, n);
    arb_mat_set(frame->inverse, inverse);
    return frame;
}

bool frame_make(FrameBounds *result, const Course *course, const FrameMemory *memory,
                const Bound *loose, const Bound *total, const Bound *tolerances, Fault *fault) {
    const Tape *tape = course->setting->tape;
    int n = tape->problem->state_count;
    arb_mat_t basis;
    arb_mat_t inverse;
    arb_mat_init(basis, n, n);
    arb_mat_init(inverse, n, n);
    basis_choose(basis, inverse, result, tape, memory, loose, total);
    int order = memory->order;
    bool evaluated = true;
    result->frame = NULL;
    while (evaluated && result->frame == NULL) {
        Variation work = {.course = course, .n = n};
        work.frame = frame_new(basis, inverse, order, course->step->space.owner);
        evaluated = evaluate_jacobian(&work, fault);
        double shortfall = evaluated ? fill_frame(&work, result, tolerances) : 0;
        models_free(work.slots, tape->count);
        model_free(&work.variable);
        if (evaluated && (shortfall <= 3 || order == MAX_ORDER)) {
            result->frame = work.frame;
        } else {
            frame_free(work.frame);
        }
        order += shortfall < -2.5 ? -1 : (int)ceil(fmin(fmax(shortfall, 0) / 2, 12));
        order = FLINT_MAX(MIN_ORDER, FLINT_MIN(order, MAX_ORDER));
    }
    result->next_order = order;
    arb_mat_clear(basis);
    arb_mat_clear(inverse);
    return evaluated;
}
