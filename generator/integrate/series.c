#include "integrate/series.h"

#include <stdlib.h>

#include "integrate/jet.h"
#include "support/memory.h"

/* What a function w of a needs besides: most have w' = slope a'. */
typedef struct {
    Series slope, weighted, square; /* weighted has the terms k a_k; square is 1 + a^2 */
} Helpers;

typedef struct {
    Expansion *expansion;
    const Space *space;
    int rows;
    Helpers *helpers;
    Series variable;
    Series *quotients; /* y_i / r */
    arb_ptr sum, other, scratch, inverse_variable;
    bool at_origin;
} Recurrence;

static Series series_new(const Space *space) {
    return (Series){_arb_vec_init(space_size(space)),
                    allocate((size_t)space->monomials->count, sizeof(int))};
}

static void series_free(Series *series, const Space *space) {
    if (series->terms != NULL) {
        _arb_vec_clear(series->terms, space_size(space));
        free(series->lengths);
    }
}

static void load(const Recurrence *work, arb_ptr jet, const Series *series, int k) {
    for (int row = 0; row < work->rows; row++) {
        if (k < series->lengths[row]) {
            arf_set(arb_midref(jet + row), series_term(work->expansion, series, row, k));
        } else {
            arf_zero(arb_midref(jet + row));
        }
    }
}

static void store(const Recurrence *work, Series *series, int k, arb_srcptr jet) {
    for (int row = 0; row < work->rows; row++) {
        if (k < space_order(work->space, row) && !arf_is_zero(arb_midref(jet + row))) {
            arf_set_round(series_term(work->expansion, series, row, k), arb_midref(jet + row),
                          work->space->bits, ARF_RND_NEAR);
            series->lengths[row] = k + 1;
        }
    }
}

static void add_term(const Recurrence *work, arb_ptr jet, const Series *series, int k, int sign) {
    for (int row = 0; row < work->rows; row++) {
        if (k < series->lengths[row]) {
            arf_ptr sum = arb_midref(jet + row);
            arf_srcptr term = series_term(work->expansion, series, row, k);
            if (sign > 0) {
                arf_add(sum, sum, term, work->space->bits, ARF_RND_DOWN);
            } else {
                arf_sub(sum, sum, term, work->space->bits, ARF_RND_DOWN);
            }
        }
    }
}

static void scale(const Recurrence *work, arb_ptr jet, slong numerator, slong denominator) {
    for (int row = 0; row < work->rows; row++) {
        arf_ptr term = arb_midref(jet + row);
        if (numerator != 1) {
            arf_mul_si(term, term, numerator, work->space->bits, ARF_RND_DOWN);
        }
        if (denominator != 1 && !arf_is_zero(term)) {
            arf_div_si(term, term, denominator, work->space->bits, ARF_RND_DOWN);
        }
    }
}

/* Term k of a b, from the terms that are stored so far, into work->sum. */
static void convolve(const Recurrence *work, const Series *a, const Series *b, int k) {
    const Space *space = work->space;
    _arb_vec_zero(work->sum, work->rows);
    for (int i = 0; i < work->rows; i++) {
        for (int j = 0; j < work->rows && a->lengths[i] > 0; j++) {
            int place = space->monomials->products[i * work->rows + j];
            int from = FLINT_MAX(0, k - b->lengths[j] + 1);
            int count = FLINT_MIN(a->lengths[i] - 1, k) - from + 1;
            if (place >= 0 && count > 0 && k < space_order(space, place)) {
                arb_approx_dot(work->sum + place, work->sum + place, 0,
                               a->terms + space->offsets[i] + from, 1,
                               b->terms + space->offsets[j] + k - from, -1, count, space->bits);
                count_work(count, space->bits);
            }
        }
    }
}

static void multiply_sum(const Recurrence *work, arb_srcptr jet) {
    jet_mul(work->scratch, work->sum, jet, work->space);
    _arb_vec_swap(work->scratch, work->sum, work->rows);
}

static void start_function(const Recurrence *work, Series *w, NodeKind kind, const Series *a) {
    load(work, work->other, a, 0);
    jet_apply(work->sum, kind, work->other, work->space);
    store(work, w, 0, work->sum);
}

static void extend_reciprocal(const Recurrence *work, Series *w, const Series *a, int k) {
    if (k == 0) {
        start_function(work, w, NODE_RECIP, a);
        return;
    }
    convolve(work, a, w, k);
    load(work, work->other, w, 0);
    multiply_sum(work, work->other);
    scale(work, work->sum, -1, 1);
    store(work, w, k, work->sum);
}

/* Term k > 0 of w, where w' = sign slope a'. */
static void extend_by_slope(const Recurrence *work, Series *w, const Series *slope,
                            const Helpers *helpers, int k, int sign) {
    convolve(work, &helpers->weighted, slope, k);
    scale(work, work->sum, sign, k);
    store(work, w, k, work->sum);
}

static void extend_root(const Recurrence *work, Series *w, Helpers *helpers, const Series *a,
                        int k) {
    if (k == 0) {
        start_function(work, w, NODE_SQRT, a);
        start_function(work, &helpers->slope, NODE_RECIP, w);
        return;
    }
    convolve(work, w, w, k);
    add_term(work, work->sum, a, k, -1);
    load(work, work->other, &helpers->slope, 0);
    multiply_sum(work, work->other);
    scale(work, work->sum, -1, 2);
    store(work, w, k, work->sum);
}

static void extend_function(const Recurrence *work, Series *w, NodeKind kind, Helpers *helpers,
                            const Series *a, int k) {
    load(work, work->sum, a, k);
    scale(work, work->sum, k, 1);
    store(work, &helpers->weighted, k, work->sum);
    if (k == 0) {
        start_function(work, w, kind, a);
    } else {
        const Series *slope = kind == NODE_EXP ? w : &helpers->slope;
        extend_by_slope(work, w, slope, helpers, k, kind == NODE_COS ? -1 : 1);
    }
    if (kind == NODE_LOG) {
        extend_reciprocal(work, &helpers->slope, a, k);
    } else if (kind == NODE_ATAN) {
        convolve(work, a, a, k);
        arf_add_si(arb_midref(work->sum), arb_midref(work->sum), k == 0, work->space->bits,
                   ARF_RND_DOWN);
        store(work, &helpers->square, k, work->sum);
        extend_reciprocal(work, &helpers->slope, &helpers->square, k);
    } else if (kind != NODE_EXP && k == 0) {
        start_function(work, &helpers->slope, kind == NODE_SIN ? NODE_COS : NODE_SIN, a);
    } else if (kind != NODE_EXP) {
        extend_by_slope(work, &helpers->slope, w, helpers, k, kind == NODE_SIN ? -1 : 1);
    }
}

static void extend_slot(const Recurrence *work, int slot, int k) {
    const Instruction *instruction = &work->expansion->setting->tape->code[slot];
    Series *slots = work->expansion->slots;
    const Series *a = &slots[instruction->a];
    NodeKind kind = instruction->node->kind;
    if (kind == NODE_ADD || kind == NODE_SUB) {
        load(work, work->sum, a, k);
        add_term(work, work->sum, &slots[instruction->b], k, kind == NODE_ADD ? 1 : -1);
        store(work, &slots[slot], k, work->sum);
    } else if (kind == NODE_NEG) {
        load(work, work->sum, a, k);
        scale(work, work->sum, -1, 1);
        store(work, &slots[slot], k, work->sum);
    } else if (kind == NODE_MUL) {
        convolve(work, a, &slots[instruction->b], k);
        store(work, &slots[slot], k, work->sum);
    } else if (kind == NODE_RECIP) {
        extend_reciprocal(work, &slots[slot], a, k);
    } else if (kind == NODE_SQRT) {
        extend_root(work, &slots[slot], &work->helpers[slot], a, k);
    } else {
        extend_function(work, &slots[slot], kind, &work->helpers[slot], a, k);
    }
}

/* Term k + 1 of state i, from term k of its equation. */
static void extend_state(const Recurrence *work, int i, int k) {
    const Setting *setting = work->expansion->setting;
    const Series *slope = &work->expansion->slots[setting->tape->slopes[i]];
    Series *state = &work->expansion->states[i];
    arb_srcptr damping = setting->damping[i].terms;
    if (damping == NULL) {
        load(work, work->sum, slope, k);
        scale(work, work->sum, 1, k + 1);
    } else if (work->at_origin) {
        _arb_vec_set(work->sum, damping, work->rows);
        arf_add_si(arb_midref(work->sum), arb_midref(work->sum), k + 1, work->space->bits,
                   ARF_RND_DOWN);
        jet_apply(work->other, NODE_RECIP, work->sum, work->space);
        load(work, work->sum, slope, k);
        multiply_sum(work, work->other);
    } else {
        load(work, work->sum, state, k);
        if (k > 0) {
            add_term(work, work->sum, &work->quotients[i], k - 1, -1);
        }
        multiply_sum(work, work->inverse_variable);
        store(work, &work->quotients[i], k, work->sum);
        multiply_sum(work, damping);
        add_term(work, work->sum, slope, k, -1);
        scale(work, work->sum, -1, k + 1);
    }
    store(work, state, k + 1, work->sum);
}

static void start_variable(Recurrence *work, const arf_t time) {
    const Setting *setting = work->expansion->setting;
    work->variable = series_new(work->space);
    work->at_origin = arf_is_zero(time) && model_is_zero(&setting->start);
    _arb_vec_set(work->sum, setting->start.terms, work->rows);
    arf_add(arb_midref(work->sum), arb_midref(work->sum), time, work->space->bits, ARF_RND_NEAR);
    store(work, &work->variable, 0, work->sum);
    if (setting->tape->singular && !work->at_origin) {
        jet_apply(work->inverse_variable, NODE_RECIP, work->sum, work->space);
    }
    _arb_vec_zero(work->sum, work->rows);
    arb_one(work->sum);
    store(work, &work->variable, 1, work->sum);
}

/* A state's slot shares the state's series; the variable's slot takes over work->variable. */
static void start_slots(Recurrence *work) {
    const Setting *setting = work->expansion->setting;
    for (int slot = 0; slot < setting->tape->count; slot++) {
        const Node *node = setting->tape->code[slot].node;
        Series *series = &work->expansion->slots[slot];
        if ((setting->tape->code[slot].uses & FOR_SLOPES) == 0) {
            continue;
        }
        if (node->kind == NODE_STATE) {
            *series = work->expansion->states[node->index];
        } else if (node->kind == NODE_VARIABLE) {
            *series = work->variable;
            work->variable = (Series){0};
        } else {
            *series = series_new(work->space);
        }
        if (!node->varies) {
            store(work, series, 0, setting->constants[slot].terms);
        } else if (node->kind > NODE_RECIP) {
            work->helpers[slot] = (Helpers){series_new(work->space), series_new(work->space),
                                            series_new(work->space)};
        }
    }
}

static void recur(Recurrence *work) {
    const Tape *tape = work->expansion->setting->tape;
    for (int k = 0; k + 1 < space_order(work->space, 0); k++) {
        for (int slot = 0; slot < tape->count; slot++) {
            if (tape->code[slot].a >= 0 && (tape->code[slot].uses & FOR_SLOPES) != 0) {
                extend_slot(work, slot, k);
            }
        }
        for (int i = 0; i < tape->problem->state_count; i++) {
            extend_state(work, i, k);
        }
        count_work(tape->count * work->rows, work->space->bits);
    }
}

Expansion *expansion_new(const Setting *setting, const arf_t time, const Model *values,
                         const int *orders, slong bits) {
    const Tape *tape = setting->tape;
    int n = tape->problem->state_count;
    int rows = setting->space->monomials->count;
    Expansion *expansion = allocate(1, sizeof *expansion);
    *expansion = (Expansion){setting, space_of_step(setting->space->monomials, orders, bits, 0),
                             allocate((size_t)n, sizeof(Series)),
                             allocate((size_t)tape->count, sizeof(Series))};
    const Space *space = &expansion->space;
    arb_ptr jets = _arb_vec_init(4 * rows);
    Recurrence work = {.expansion = expansion,
                       .space = space,
                       .rows = rows,
                       .helpers = allocate((size_t)tape->count, sizeof(Helpers)),
                       .quotients = allocate((size_t)n, sizeof(Series)),
                       .sum = jets,
                       .other = jets + rows,
                       .scratch = jets + 2 * rows,
                       .inverse_variable = jets + 3 * rows};
    for (int i = 0; i < n; i++) {
        expansion->states[i] = series_new(space);
        store(&work, &expansion->states[i], 0, values[i].terms);
        work.quotients[i] = setting->damping[i].terms == NULL ? (Series){0} : series_new(space);
    }
    start_variable(&work, time);
    start_slots(&work);
    recur(&work);

    for (int slot = 0; slot < tape->count; slot++) {
        series_free(&work.helpers[slot].slope, space);
        series_free(&work.helpers[slot].weighted, space);
        series_free(&work.helpers[slot].square, space);
    }
    for (int i = 0; i < n; i++) {
        series_free(&work.quotients[i], space);
    }
    series_free(&work.variable, space);
    free(work.helpers);
    free(work.quotients);
    _arb_vec_clear(jets, 4 * rows);
    return expansion;
}

void expansion_free(Expansion *expansion) {
    if (expansion == NULL) {
        return;
    }
    const Tape *tape = expansion->setting->tape;
    for (int slot = 0; slot < tape->count; slot++) {
        if (tape->code[slot].node->kind != NODE_STATE) {
            series_free(&expansion->slots[slot], &expansion->space);
        }
    }
    for (int i = 0; i < tape->problem->state_count; i++) {
        series_free(&expansion->states[i], &expansion->space);
    }
    free(expansion->slots);
    free(expansion->states);
    free(expansion);
}

bool expansion_is_finite(const Expansion *expansion) {
    bool finite = true;
    for (int i = 0; i < expansion->setting->tape->problem->state_count; i++) {
        for (int k = 0; k < space_size(&expansion->space); k++) {
            arf_srcptr term = arb_midref(expansion->states[i].terms + k);
            finite = finite && arf_is_finite(term) && arf_cmpabs_2exp_si(term, 1L << 29) < 0;
        }
    }
    return finite;
}
