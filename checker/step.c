/* The rule for a step (SPEC 6.1 to 6.5, Theorem 9). */
#include "proof.h"

/* A step, and what its rules have found so far. */
typedef struct {
    const Step *step;
    Solution *solution;
    int n;
    Context fine;
    bool at_origin;
    mpfr_ptr r_min;
    mpfr_t *rho, *start_error, *m, *d;
} Check;

static mpfr_t *bounds_new(const Check *check, int count) {
    return numbers_new(check->step->arena, count, BOUND_BITS);
}

/* The equation of state i, which a failure will now name. */
static const Equation *turn_to(const Check *check, int i) {
    progress.state = check->solution->equations[i].name;
    return &check->solution->equations[i];
}

static Model **convert_all(const Space *space, int count, Model **models, Change change) {
    Model **results = NEW(space->arena, Model *, count);
    for (int i = 0; i < count; i++)
        results[i] = model_convert(space, models[i], change);
    return results;
}

/* The product of two matrices. In the first, NULL stands for 0. */
static Model **matrix_product(const Space *space, int n, Model **a, Model **b) {
    Model **product = NEW(space->arena, Model *, n * n);
    for (int i = 0; i < n * n; i++) {
        product[i] = model_zero(space);
        for (int l = 0; l < n; l++)
            if (a[i / n * n + l])
                model_add_product(product[i], a[i / n * n + l], b[l * n + i % n]);
    }
    return product;
}

/* sum += |matrix| vector. */
static void add_image(int n, mpfr_t *sum, Model **matrix, mpfr_t *vector) {
    for (int i = 0; i < n * n; i++)
        bound_add_product(sum[i / n], model_norm(matrix[i]), vector[i % n]);
}

/* SPEC 6.1: the variable, and the conditions on a singular equation. */
static void check_setting(Check *check) {
    const Step *step = check->step;
    Context *fine = &check->fine;
    Model *start = evaluate(fine->constants, check->solution->start);
    fine->variable = model_convert(fine->space, start, UNCHANGED);
    model_add_term(fine->variable, 0, 0, step->tau);
    model_add_term(fine->variable, 0, 1, step->h);
    fine->states = step->p;
    check->at_origin = mpfr_zero_p(step->tau) && mpfr_zero_p(model_norm(start));
    Interval r = model_range(fine->variable);
    check->r_min = *bounds_new(check, 1);
    mpfr_abs(check->r_min, mpfr_sgn(r.low) > 0 ? r.low : r.high, MPFR_RNDD);
    for (int i = 0; i < check->n; i++) {
        const Equation *equation = turn_to(check, i);
        if (equation->k && check->at_origin) {
            require(!step->matrix, "a step from a singular origin cannot have a frame");
            require(mpfr_zero_p(model_norm(evaluate(fine->constants, equation->initial))),
                    "a singular equation needs the initial value 0 at the origin");
            for (int m = 0; m < fine->space->basis->count; m++)
                require(mpfr_zero_p(step->p[i]->terms[fine->space->first[m]]),
                        "the polynomial of a singular equation must vanish at the origin");
        } else if (equation->k) {
            require(mpfr_sgn(r.low) > 0 || mpfr_sgn(r.high) < 0,
                    "the step meets the singularity at 0");
        }
    }
}

/* Rule 1: finds rho and E_0. */
static void take_over(Check *check, const Space *ends, Handover input) {
    const Step *step = check->step;
    int n = check->n;
    mpfr_t *g = bounds_new(check, n);
    mpfr_t *v = check->start_error = bounds_new(check, n);
    for (int i = 0; i < n; i++) {
        Model *jump = model_sub(model_convert(ends, step->p[i], AT_START), input.value[i]);
        mpfr_add(g[i], input.error[i], model_norm(jump), MPFR_RNDU);
        mpfr_set(v[i], g[i], MPFR_RNDN); /* exact */
    }
    if (input.matrix)
        add_image(n, v, input.matrix, input.rho);
    if (!step->matrix)
        return;
    const Space *balls = step->inverse[0]->space;
    check->rho = bounds_new(check, n);
    add_image(n, check->rho, step->inverse, g);
    if (input.matrix)
        add_image(n, check->rho, matrix_product(balls, n, step->inverse, input.matrix), input.rho);
    Model **at_start = convert_all(balls, n * n, step->matrix, AT_START);
    Model **residual = matrix_product(balls, n, at_start, step->inverse);
    for (int i = 0; i < n; i++)
        residual[i * n + i] = model_sub(residual[i * n + i], model_fraction(balls, 1, 1));
    check->start_error = bounds_new(check, n);
    add_image(n, check->start_error, residual, v);
}

static Model **evaluate_jacobian(Check *check, Context *context) {
    Model **jacobian = NEW(check->step->arena, Model *, check->n * check->n);
    for (int i = 0; i < check->n * check->n; i++) {
        turn_to(check, i / check->n);
        if (check->solution->jacobian[i])
            jacobian[i] = evaluate(context, check->solution->jacobian[i]);
    }
    return jacobian;
}

/* Rule 2: the polynomials stay in the box, where the equations are smooth. Finds M. */
static void check_box(Check *check) {
    const Step *step = check->step;
    int n = check->n;
    const Space *balls = space_new(step->arena, check->fine.space->bits, &constant_basis, NULL);
    Context box = context_new(balls, NULL, check->fine.constants);
    box.variable = model_interval(balls, model_range(check->fine.variable));
    box.states = NEW(step->arena, Model *, n);
    for (int i = 0; i < n; i++) {
        turn_to(check, i);
        require(mpfr_sgn(step->remainder[i]) > 0, "the remainder must be positive");
        Interval range = model_range(step->p[i]);
        mpfr_sub(range.low, range.low, step->remainder[i], MPFR_RNDD);
        mpfr_add(range.high, range.high, step->remainder[i], MPFR_RNDU);
        require(mpfr_less_p(step->box[i].low, range.low) &&
                    mpfr_less_p(range.high, step->box[i].high),
                "the polynomial and remainder, in [%.6RDg, %.6RUg], are not inside the box",
                range.low, range.high);
        box.states[i] = model_interval(balls, step->box[i]);
    }
    for (int i = 0; i < n; i++)
        evaluate(&box, turn_to(check, i)->slope);
    Model **jacobian = evaluate_jacobian(check, &box);
    check->m = bounds_new(check, n * n);
    for (int i = 0; i < n; i++) {
        for (int l = 0; l < n; l++)
            if (l != i && jacobian[i * n + l])
                bound_add_product(check->m[i * n + l], step->h, model_norm(jacobian[i * n + l]));
        Node *k = turn_to(check, i)->k;
        Model *diagonal = jacobian[i * n + i] ? jacobian[i * n + i] : model_zero(balls);
        if (k && !check->at_origin)
            diagonal = model_sub(
                diagonal, model_mul(evaluate(&box, k), model_function(NODE_RECIP, box.variable)));
        mpfr_set(check->m[i * n + i], model_range(model_scale(diagonal, step->h)).high, MPFR_RNDU);
    }
}

/* SPEC 6.3: bounds |dq/ds - h (f - k q/r)| for equation i (Lemma 5). */
static mpfr_ptr defect(const Check *check, Context *context, int i, Model *q, Model *f) {
    const Space *space = context->space;
    Model *rest = model_sub(model_convert(space, q, DERIVATIVE), model_scale(f, check->step->h));
    if (!check->solution->equations[i].k)
        return model_norm(rest);
    Model *k = evaluate(context, check->solution->equations[i].k);
    if (check->at_origin) {
        model_add_product(rest, k, model_convert(space, q, OVER_S));
        return model_norm(rest);
    }
    Model *multiplied = model_mul(context->variable, rest);
    model_add_product(multiplied, model_scale(k, check->step->h), q);
    mpfr_ptr bound = model_norm(multiplied);
    mpfr_div(bound, bound, check->r_min, MPFR_RNDU);
    return bound;
}

/* Rule 3: finds d. */
static void bound_defects(Check *check) {
    const Step *step = check->step;
    int n = check->n;
    check->d = bounds_new(check, n);
    for (int i = 0; i < n; i++) {
        Model *slope = evaluate(&check->fine, turn_to(check, i)->slope);
        mpfr_set(check->d[i], defect(check, &check->fine, i, step->p[i], slope), MPFR_RNDN);
    }
    if (!step->matrix)
        return;
    Context frame = context_new(step->matrix[0]->space, NULL, check->fine.constants);
    frame.variable = model_convert(frame.space, check->fine.variable, UNCHANGED);
    frame.states = convert_all(frame.space, n, step->p, UNCHANGED);
    for (int i = 0; i < n; i++)
        model_widen(frame.states[i], step->remainder[i]);
    Model **slopes = matrix_product(frame.space, n, evaluate_jacobian(check, &frame), step->matrix);
    for (int i = 0; i < n * n; i++)
        bound_add_product(check->d[i / n], check->rho[i % n],
                          defect(check, &frame, i / n, step->matrix[i], slopes[i]));
}

/* Rule 4: the error stays below the remainder throughout the step. */
static void check_remainders(Check *check) {
    const Step *step = check->step;
    int n = check->n;
    mpfr_t *positive_part = bounds_new(check, n * n);
    for (int i = 0; i < n * n; i++)
        if (mpfr_sgn(check->m[i]) > 0)
            mpfr_set(positive_part[i], check->m[i], MPFR_RNDN); /* exact */
    progress.state = NULL;
    mpfr_t *error = grow(step->arena, n, positive_part, check->d, check->start_error);
    if (step->matrix)
        add_image(n, error, step->matrix, check->rho);
    for (int i = 0; i < n; i++) {
        turn_to(check, i);
        require(mpfr_less_p(error[i], step->remainder[i]),
                "the error bound %.3RUg is not below the remainder %.3Rg", error[i],
                step->remainder[i]);
    }
    progress.state = NULL;
}

Handover verify_step(Solution *solution, Context *constants, const Step *step, Handover input) {
    int n = solution->n;
    const Space *ends =
        space_new(step->arena, constants->space->bits, constants->space->basis, NULL);
    Check check = {step, solution, n, .fine = context_new(step->p[0]->space, NULL, constants)};
    check_setting(&check);
    take_over(&check, ends, input);
    check_box(&check);
    bound_defects(&check);
    check_remainders(&check);
    /* Rule 5. */
    Handover output = {.value = convert_all(ends, n, step->p, AT_END), .rho = check.rho};
    if (step->matrix)
        output.matrix = convert_all(step->inverse[0]->space, n * n, step->matrix, AT_END);
    output.error = grow(step->arena, n, check.m, check.d, check.start_error);
    return output;
}
