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
    Monomial x = {.degree = 1};
    x.exponents[j] = 1;
    mpfr_set_ui_2exp(number, 1, outer->splits[j] - present->splits[j], MPFR_RNDN);
    return model_add_term(model, basis_find(space->basis, &x), 0, number);
}

/* The monomials of a trajectory's polynomials, as models in the present region. */
static Model **monomial_models(const Context *context, const Region *outer, const Space *from) {
    Model **models = NEW(context->space->arena, Model *, from->count);
    for (int m = 0; m < from->count; m++)
        models[m] = model_one(context->space);
    for (int j = 0; j < statement.symbol_count; j++) {
        Model *x = NULL;
        for (int m = 0; m < from->count; m++) {
            for (int k = 0; k < ((Monomial *)from->basis->monomials.at[m])->exponents[j]; k++) {
                x = x ? x : coordinate(context->space, context->region, outer, j);
                models[m] = model_mul(models[m], x);
            }
        }
    }
    return models;
}

/* The model p of a span, at s = (elapsed - tau)/h, by Horner's scheme. */
static Model *value_in_span(const Span *span, const Model *p, Model *elapsed, Model **monomials) {
    Arena scratch = {0};
    Model *s = model_copy(&scratch, elapsed);
    s = model_divide(model_sub(s, model_constant(s->space, span->tau)), span->h);
    const Space *balls = space_new(&scratch, s->space->bits, &constant_basis, NULL);
    Model *value = model_zero(s->space);
    for (int k = p->space->order - 1; k >= 0; k--) {
        value = model_mul(value, s);
        for (int m = 0; m < p->space->count; m++)
            if (k < p->space->orders[m])
                model_add_product(value, model_constant(balls, p->terms[p->space->first[m] + k]),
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
        if (mpfr_lessequal_p(((Span *)spans->at[middle])->low, time))
            first = middle;
        else
            last = middle - 1;
    }
    return first;
}

static Model *evaluate_ask(Context *context, Node *node) {
    Solution *solution = node->left->data;
    const Trajectory *trajectory = context->region->trajectories;
    for (; trajectory && trajectory->solution != solution; spend(1))
        trajectory = trajectory->earlier;
    require(trajectory, "a solution of '%s' is needed that is not verified here", solution->ode);
    Model *elapsed = evaluate_difference(context, node->right, solution->start);
    if (mpfr_zero_p(model_norm(elapsed)))
        return evaluate(context, solution->equations[node->number].initial);
    Interval range = model_range(elapsed);
    const List *spans = &trajectory->spans;
    const Span *first = spans->at[0];
    const Span *last = spans->at[spans->count - 1];
    require(mpfr_lessequal_p(first->low, range.low) && mpfr_lessequal_p(range.high, last->high),
            "the steps of '%s' cover the elapsed times [%.9Rg, %.9Rg], but not [%.9Rg, %.9Rg]",
            solution->ode, first->low, last->high, range.low, range.high);
    Model **monomials = monomial_models(context, trajectory->region, first->p[0]->space);
    Model *hull = NULL;
    for (int i = find_span(spans, range.low);; i++) {
        const Span *span = spans->at[i];
        Model *value = value_in_span(span, span->p[node->number], elapsed, monomials);
        hull = hull ? model_hull(hull, value) : value;
        if (mpfr_lessequal_p(range.high, span->high))
            return hull;
    }
}

/* A decimal or pi. */
static Model *evaluate_constant(const Space *space, const Node *node) {
    mpfr_t *ends = numbers_new(space->arena, 2, space->bits);
    spend(100 * work_of(space->bits));
    if (node->kind == PI) {
        mpfr_const_pi(ends[0], MPFR_RNDD);
        mpfr_const_pi(ends[1], MPFR_RNDU);
    } else {
        spend(4 * (long long)strlen(node->data));
        mpfr_set_str(ends[0], node->data, 10, MPFR_RNDD);
        mpfr_set_str(ends[1], node->data, 10, MPFR_RNDU);
    }
    return model_interval(space, ends[0], ends[1]);
}

/* The model of a node, from those of its operands a and b. */
static Model *combine(Context *context, Node *node, Model *a, Model *b) {
    const Space *space = context->space;
    switch (node->kind) {
    case EXACT:
        return model_ratio(model_one(space), (long)node->number, (long)node->denominator);
    case DECIMAL:
    case PI:
        return evaluate_constant(space, node);
    case WITNESS:
        return model_constant(space, ((Goal *)node->data)->low);
    case SYMBOL: {
        Model *xi = coordinate(space, context->region, &first_region, (int)node->number);
        return model_ratio(model_add(model_add(a, b), model_mul(xi, model_sub(b, a))), 1, 2);
    }
    case VARIABLE:
        return context->variable;
    case STATE:
        return context->states[node->number];
    case BINDING:
    case SOLUTION:
        return model_zero(space); /* the arguments exist; this is never used as a number */
    case ASK:
        return evaluate_ask(context, node);
    case PROVIDED:
        return a;
    case NEG:
        return model_ratio(a, -1, 1);
    case ADD:
        return model_add(a, b);
    case SUB:
        return model_sub(a, b);
    case MUL:
        return model_mul(a, b);
    case MAX:
        return model_max(a, b);
    default:
        return model_function(node->kind, a);
    }
}

/* A node remembers its last model outside a step, and its last within one. */
Model *evaluate(Context *context, Node *node) {
    static int depth;
    bool in_step = context->constants;
    if (!node || node->stamps[in_step] == context->stamp)
        return node ? node->models[in_step] : NULL;
    require_limit(++depth, MAX_EVALUATION_DEPTH, "nested evaluations");
    Model *model = NULL;
    if (in_step && !node->varies) {
        model = model_convert(context->space, evaluate(context->constants, node), UNCHANGED);
    } else {
        Model *a = evaluate(context, node->left);
        model = combine(context, node, a, evaluate(context, node->right));
    }
    depth--;
    node->stamps[in_step] = context->stamp;
    return node->models[in_step] = model;
}

Model *evaluate_difference(Context *context, Node *a, Node *b) {
    Model *first = evaluate(context, a);
    return a == b ? model_zero(context->space) : model_sub(first, evaluate(context, b));
}
