/* Reads a SOLUTION, and verifies each step as it comes (SPEC 3 and 6, Theorem 10). */
#include "json.h"
#include "proof.h"

static void read_series(Model *model, int monomial) {
    int order = space_order(model->space, monomial);
    for (int k = 0; json_next_of(k, "coefficients for the order", 0, order); k++)
        json_real(model->terms[model->space->first[monomial] + k]);
}

static void read_state(Step *step, int i, const Space *fine) {
    mpfr_t *ends = numbers_new(step->arena, 2, fine->bits);
    json_key('{', "box");
    for (int end = 0; json_next_of(end, "ends of the box", 2, 2); end++)
        json_real(ends[end]);
    step->box[i] = (Interval){ends[0], ends[1]};
    json_key(',', "remainder");
    json_real(step->remainder[i]);
    json_key(',', "taylor");
    step->p[i] = model_zero(fine);
    for (int m = 0; json_next_of(m, "series", fine->basis->count, fine->basis->count); m++)
        read_series(step->p[i], m);
    json_expect('}');
}

static Model **read_matrix(const Space *space, int n, bool has_series) {
    Model **matrix = NEW(space->arena, Model *, n * n);
    for (int i = 0; json_next_of(i, "rows", n, n); i++) {
        for (int j = 0; json_next_of(j, "entries of a row", n, n); j++) {
            matrix[i * n + j] = model_zero(space);
            if (has_series)
                read_series(matrix[i * n + j], 0);
            else
                json_real(matrix[i * n + j]->terms[0]);
        }
    }
    return matrix;
}

static void read_frame(Step *step, int n) {
    json_key('{', "bits");
    mpfr_prec_t bits = json_bits();
    json_key(',', "order");
    int order = json_int("an order", 1, MAX_ORDER);
    json_key(',', "matrix");
    step->matrix = read_matrix(space_new(step->arena, bits, &constant_basis, &order), n, true);
    json_key(',', "inverse");
    step->inverse = read_matrix(space_new(step->arena, bits, &constant_basis, NULL), n, false);
    json_expect('}');
}

/* Reads all of a step but tau. Its h is the length, as yet without a sign. */
static Step read_step(Arena *arena, const Solution *solution, const Basis *basis) {
    int n = solution->n;
    Step step = {arena, .p = NEW(arena, Model *, n), .box = NEW(arena, Interval, n)};
    MPFR_DECL_INIT(length, MAX_BITS);
    json_key('{', "length");
    json_real(length);
    require(mpfr_sgn(length) > 0, "the length must be positive");
    json_key(',', "bits");
    mpfr_prec_t bits = json_bits();
    step.h = *numbers_new(arena, 1, bits);
    require(mpfr_set(step.h, length, MPFR_RNDN) == 0, "the length does not fit the step's bits");
    json_key(',', "orders");
    int *orders = NEW(arena, int, basis->count);
    for (int m = 0; json_next_of(m, "orders", basis->count, basis->count); m++)
        orders[m] = json_int("an order", 1, MAX_ORDER);
    const Space *fine = space_new(arena, bits, basis, orders);
    step.remainder = numbers_new(arena, n, bits);
    json_key(',', "states");
    for (int i = 0; json_next_of(i, "states", n, n); i++) {
        progress.state = solution->equations[i].name;
        read_state(&step, i, fine);
        progress.state = NULL;
    }
    json_key(',', "frame");
    if (!json_null())
        read_frame(&step, n);
    json_expect('}');
    return step;
}

/* Copies what asks need of a verified step into the arena of its piece. */
static Span *keep_step(Arena *arena, int n, const Step *step, mpfr_ptr end) {
    const Space *fine = step->p[0]->space;
    int orders[MAX_MONOMIALS];
    for (int m = 0; m < fine->basis->count; m++)
        orders[m] = space_order(fine, m);
    const Space *space = space_new(arena, fine->bits, fine->basis, orders);
    Span *span = NEW(arena, Span, 1);
    *span = (Span){step->tau, *numbers_new(arena, 1, fine->bits), .p = NEW(arena, Model *, n)};
    mpfr_set(span->h, step->h, MPFR_RNDN); /* exact */
    span->span = mpfr_sgn(step->h) > 0 ? (Interval){step->tau, end} : (Interval){end, step->tau};
    for (int i = 0; i < n; i++)
        span->p[i] = model_widen(model_convert(space, step->p[i], UNCHANGED), step->remainder[i]);
    return span;
}

/* Verifies the steps of one direction, and returns their spans in the order of the certificate. */
static List verify_direction(Arena *arena, Solution *solution, Context *constants, int sign) {
    const char *direction = sign > 0 ? "forward" : "backward";
    size_t named = strlen(progress.subject);
    int n = solution->n;
    Handover input = {NEW(arena, Model *, n), .error = numbers_new(arena, n, BOUND_BITS)};
    for (int i = 0; i < n; i++)
        input.value[i] = evaluate(constants, solution->equations[i].initial);
    mpfr_ptr tau = *numbers_new(arena, 1, MAX_TIME_BITS);
    List spans = {0};
    /* A step uses only what the one before it hands on, so two arenas take turns. */
    Arena turns[2] = {{0}};
    json_key(',', direction);
    for (int index = 0; json_next(index); index++) {
        snprintf(progress.subject + named, sizeof progress.subject - named, ", %s step %d",
                 direction, index);
        arena_clear(&turns[index % 2]);
        Step step = read_step(&turns[index % 2], solution, constants->space->basis);
        mpfr_mul_si(step.h, step.h, sign, MPFR_RNDN); /* exact */
        step.tau = tau;
        tau = *numbers_new(arena, 1, MAX_TIME_BITS);
        require(mpfr_add(tau, step.tau, step.h, MPFR_RNDN) == 0,
                "the elapsed time exceeds the limit of %d bits", MAX_TIME_BITS);
        input = verify_step(solution, constants, &step, input);
        list_push(arena, &spans, keep_step(arena, n, &step, tau));
    }
    arena_clear(&turns[0]);
    arena_clear(&turns[1]);
    progress.subject[named] = 0;
    return spans;
}

/* SPEC 6.1 and 6.2: what all steps share. */
static void prepare(Solution *solution, Context *constants) {
    int n = solution->n;
    for (int i = 0; i < solution->ode->arity; i++)
        evaluate(constants, solution->arguments[i]);
    for (int i = 0; i < n; i++) {
        Node *k = solution->equations[i].k;
        require(!k || mpfr_sgn(model_range(evaluate(constants, k)).low) >= 0,
                "the factor k of the singular term of '%s' may be negative",
                solution->equations[i].name);
    }
    if (!solution->jacobian) {
        solution->jacobian = NEW(&lasting, Node *, n * n);
        for (int i = 0; i < n * n; i++)
            solution->jacobian[i] = node_derivative(solution->equations[i / n].slope, i % n);
    }
}

void verify_solution(Arena *arena, Trajectory *trajectory) {
    json_key('{', "solution");
    int number = json_int("the number of a solution", 0, statement.solutions.count - 1);
    Solution *solution = trajectory->solution = statement.solutions.at[number];
    const char *ode = solution->ode->tree->text;
    snprintf(progress.subject, sizeof progress.subject, "solution %d (%s)", number, ode);
    json_key(',', "ode");
    json_expect_string("the ode", ode);
    json_key(',', "bits");
    mpfr_prec_t bits = json_bits();
    Arena scratch = {0};
    const Space *space = space_new(&scratch, bits, json_monomials(arena), NULL);
    Context constants = context_new(space, trajectory->region, NULL);
    prepare(solution, &constants);
    List forward = verify_direction(arena, solution, &constants, 1);
    List backward = verify_direction(arena, solution, &constants, -1);
    json_expect('}');
    for (int i = backward.count - 1; i >= 0; i--)
        list_push(arena, &trajectory->spans, backward.at[i]);
    for (int i = 0; i < forward.count; i++)
        list_push(arena, &trajectory->spans, forward.at[i]);
    require(trajectory->spans.count > 0, "a solution needs at least one step");
    arena_clear(&scratch);
}
