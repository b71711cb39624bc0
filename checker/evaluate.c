/* The model of a node (SPEC 5, Lemma 3). */
#include "proof.h"

Region first_region;

Context context_new(const Space *space, const Region *region, Context *constants) {
    static long long stamps;
    return (Context){.space = space, .stamp = ++stamps, .region = region, .constants = constants};
}

/* The x_j of an outer region, as an affine function of the x_j of the present one. */
static Model *coordinate(const Space *space, const Region *present, const Region *outer, int j) {
    /* A centre has at most MAX_SPLITS bits, so the numbers here are exact. */
    MPFR_DECL_INIT(number, MAX_SPLITS + 2);
    mpfr_sub(number, present->centres[j], outer->centres[j], MPFR_RNDN);
    mpfr_mul_2si(number, number, outer->splits[j], MPFR_RNDN);
    Model *model = model_constant(space, number);
    int monomial = -1;
    for (int m = 0; m < space->basis->count; m++)
        if (space->basis->at[m].degree == 1 && space->basis->at[m].exponents[j] == 1)
            monomial = m;
    mpfr_set_ui_2exp(number, 1, outer->splits[j] - present->splits[j], MPFR_RNDN);
    model_add_term(model, monomial, 0, number);
    return model;
}

/* The monomials of a trajectory's polynomials, as models in the present region. */
static Model **monomial_models(const Space *space, const Region *present,
                               const Trajectory *trajectory) {
    const Basis *basis = ((Span *)trajectory->spans.at[0])->p[0]->space->basis;
    Model **models = NEW(space->arena, Model *, basis->count);
    for (int m = 0; m < basis->count; m++) {
        models[m] = model_fraction(space, 1, 1);
        for (int j = 0; j < statement.symbol_count; j++)
            for (int k = 0; k < basis->at[m].exponents[j]; k++)
                models[m] = model_mul(models[m], coordinate(space, present, trajectory->region, j));
    }
    return models;
}

/* The state in one span, at s = (elapsed - tau)/h, by Horner's scheme. */
static Model *state_in_span(const Span *span, int state, Model *elapsed, Model **monomials) {
    Arena scratch = {0};
    Space space = *elapsed->space;
    space.arena = &scratch;
    Model *offset = model_convert(&space, elapsed, UNCHANGED);
    Model *s = model_divide(model_sub(offset, model_constant(&space, span->tau)), span->h);
    const Model *p = span->p[state];
    int order = 0;
    for (int m = 0; m < p->space->basis->count; m++)
        order = space_order(p->space, m) > order ? space_order(p->space, m) : order;
    Model *value = model_zero(&space);
    for (int k = order - 1; k >= 0; k--) {
        value = model_mul(value, s);
        for (int m = 0; m < p->space->basis->count; m++)
            if (k < space_order(p->space, m))
                model_add_product(value, model_constant(&space, p->terms[p->space->first[m] + k]),
                                  monomials[m]);
    }
    value = model_convert(elapsed->space, model_widen(value, p->error), UNCHANGED);
    arena_clear(&scratch);
    return value;
}

/* The last span that begins at or before the time, or else the first. */
static int find_span(const List *spans, mpfr_srcptr time) {
    int first = 0;
    for (int last = spans->count - 1; first < last;) {
        int middle = (first + last + 1) / 2;
        if (mpfr_lessequal_p(((Span *)spans->at[middle])->span.low, time))
            first = middle;
        else
            last = middle - 1;
    }
    return first;
}

static Model *evaluate_ask(Context *context, Node *node) {
    Solution *solution = node->left->data;
    const Trajectory *trajectory = solution->trajectory;
    const char *ode = solution->ode->tree->text;
    require(trajectory, "it needs a solution of '%s' that has not been verified here", ode);
    Model *elapsed = evaluate_difference(context, node->right, solution->start);
    if (mpfr_zero_p(model_norm(elapsed)))
        return evaluate(context, solution->equations[node->number].initial);
    Interval range = model_range(elapsed);
    const List *spans = &trajectory->spans;
    mpfr_ptr begin = ((Span *)spans->at[0])->span.low;
    mpfr_ptr end = ((Span *)spans->at[spans->count - 1])->span.high;
    require(mpfr_lessequal_p(begin, range.low) && mpfr_lessequal_p(range.high, end),
            "the steps of '%s' cover the elapsed times [%.9Rg, %.9Rg], but not [%.9RDg, %.9RUg]",
            ode, begin, end, range.low, range.high);
    Model **monomials = monomial_models(context->space, context->region, trajectory);
    Model *hull = NULL;
    for (int i = find_span(spans, range.low);; i++) {
        const Span *span = spans->at[i];
        Model *value = state_in_span(span, (int)node->number, elapsed, monomials);
        hull = hull ? model_hull(hull, value) : value;
        if (mpfr_lessequal_p(range.high, span->span.high))
            return hull;
    }
}

/* A decimal or pi. */
static Model *evaluate_constant(const Space *space, const Node *node) {
    mpfr_t *ends = numbers_new(space->arena, 2, space->bits);
    spend(100 * work_of(space->bits));
    if (node->kind == NODE_PI) {
        mpfr_const_pi(ends[0], MPFR_RNDD);
        mpfr_const_pi(ends[1], MPFR_RNDU);
    } else {
        spend(4 * (long long)strlen(node->data));
        mpfr_set_str(ends[0], node->data, 10, MPFR_RNDD);
        mpfr_set_str(ends[1], node->data, 10, MPFR_RNDU);
    }
    return model_interval(space, (Interval){ends[0], ends[1]});
}

/* The model of a node, from those of its operands a and b. */
static Model *combine(Context *context, Node *node, Model *a, Model *b) {
    const Space *space = context->space;
    switch (node->kind) {
    case NODE_EXACT:
        return model_fraction(space, (long)node->number, (long)node->denominator);
    case NODE_DECIMAL:
    case NODE_PI:
        return evaluate_constant(space, node);
    case NODE_WITNESS:
        return model_constant(space, ((Goal *)node->data)->low);
    case NODE_SYMBOL: {
        Model *xi = coordinate(space, context->region, &first_region, (int)node->number);
        return model_ratio(model_add(model_add(a, b), model_mul(xi, model_sub(b, a))), 1, 2);
    }
    case NODE_VARIABLE:
        return context->variable;
    case NODE_STATE:
        return context->states[node->number];
    case NODE_SOLUTION:
        for (int i = 0; i < ((Solution *)node->data)->ode->arity; i++)
            evaluate(context, ((Solution *)node->data)->arguments[i]);
        return model_zero(space); /* stands for no number, and is never used as one */
    case NODE_ASK:
        return evaluate_ask(context, node);
    case NODE_PROVIDED:
        return a;
    case NODE_NEG:
        return model_ratio(a, -1, 1);
    case NODE_ADD:
        return model_add(a, b);
    case NODE_SUB:
        return model_sub(a, b);
    case NODE_MUL:
        return model_mul(a, b);
    case NODE_MAX:
        return model_max(a, b);
    default:
        return model_function(node->kind, a);
    }
}

/* A node remembers its last model outside a step, and its last within one. */
Model *evaluate(Context *context, Node *node) {
    static int depth;
    struct Memo *memo = &node->memos[context->constants != NULL];
    if (memo->stamp == context->stamp)
        return memo->model;
    require(++depth <= MAX_EVALUATION_DEPTH, "evaluation nests beyond the limit of %d",
            MAX_EVALUATION_DEPTH);
    if (context->constants && !node->varies) {
        memo->model = model_convert(context->space, evaluate(context->constants, node), UNCHANGED);
    } else {
        Model *a = node->left ? evaluate(context, node->left) : NULL;
        Model *b = node->right ? evaluate(context, node->right) : NULL;
        memo->model = combine(context, node, a, b);
    }
    memo->stamp = context->stamp;
    depth--;
    return memo->model;
}

Model *evaluate_difference(Context *context, Node *a, Node *b) {
    Model *first = evaluate(context, a);
    return a == b ? model_zero(context->space) : model_sub(first, evaluate(context, b));
}
