/* Reads a SOLUTION, and verifies each step as it comes (SPEC 3 and 6, Theorem 10). */
#include "proof.h"

static void read_series(Model *model, int monomial) {
    for (int k = 0; json_next("", k, 0, model->space->orders[monomial]); k++)
        json_real("", model->terms[model->space->first[monomial] + k]);
}

/* The entries are SERIES of the given order, or without one REALs. */
static Model **read_matrix(const char *before, Arena *arena, int n, int bits, const int *order) {
    const Space *space = space_new(arena, bits, &constant_basis, order);
    Model **matrix = NEW(space->arena, Model *, n * n);
    for (int i = 0; json_next(before, i, n, n); i++) {
        for (int j = 0; json_next("", j, n, n); j++) {
            matrix[i * n + j] = model_zero(space);
            if (order)
                read_series(matrix[i * n + j], 0);
            else
                json_real("", matrix[i * n + j]->terms[0]);
        }
    }
    return matrix;
}

/* Reads a step, given its arena, solution, n and tau. What is kept goes into the piece's arena. */
static void read_step(Step *step, Arena *kept, const Basis *basis, int sign) {
    Arena *arena = step->arena;
    int n = step->n;
    int count = basis->monomials.count;
    MPFR_DECL_INIT(length, MAX_BITS);
    json_real("{length:", length);
    require(mpfr_sgn(length) > 0, "the length must be positive");
    int bits = json_int(",bits:", 2, MAX_BITS);
    step->h = *numbers_new(kept, 1, bits);
    require(!mpfr_mul_si(step->h, length, sign, MPFR_RNDN), "the length needs more bits");
    int orders[MAX_MONOMIALS];
    for (int m = 0; json_next(",orders:", m, count, count); m++)
        orders[m] = json_int("", 1, MAX_ORDER);
    const Space *fine = space_new(arena, bits, basis, orders);
    step->p = NEW(arena, Model *, n);
    step->box = numbers_new(arena, 2 * n, bits);
    step->remainder = numbers_new(arena, n, bits);
    for (int i = 0; json_next(",states:", i, n, n); i++) {
        progress.state = step->solution->equations[i].name;
        for (int end = 0; json_next("{box:", end, 2, 2); end++)
            json_real("", step->box[2 * i + end]);
        json_real(",remainder:", step->remainder[i]);
        step->p[i] = model_zero(fine);
        for (int m = 0; json_next(",taylor:", m, count, count); m++)
            read_series(step->p[i], m);
        json_expect("}");
        progress.state = NULL;
    }
    if (!json_null(",frame:")) {
        bits = json_int("{bits:", 2, MAX_BITS);
        int order = json_int(",order:", 1, MAX_ORDER);
        step->matrix = read_matrix(",matrix:", arena, n, bits, &order);
        step->inverse = read_matrix(",inverse:", arena, n, bits, NULL);
        json_expect("}");
    }
    json_expect("}");
}

/* What asks need of a verified step. */
static Span *keep_step(Arena *arena, const Step *step, mpfr_ptr end) {
    bool is_forward = mpfr_sgn(step->h) > 0;
    Span *span = NEW(arena, Span, 1);
    *span = (Span){step->tau, step->h, is_forward ? step->tau : end, is_forward ? end : step->tau,
                   NEW(arena, Model *, step->n)};
    for (int i = 0; i < step->n; i++)
        span->p[i] = model_copy(arena, step->tubes[i]);
    return span;
}

/* Verifies the steps of one direction, and returns their spans in the order of the certificate. */
static List verify_direction(Arena *arena, Solution *solution, Context *constants, int sign) {
    size_t named = strlen(progress.subject);
    int n = solution->n;
    Step previous = {.p = NEW(arena, Model *, n), .end_error = numbers_new(arena, n, BOUND_BITS)};
    for (int i = 0; i < n; i++)
        previous.p[i] = evaluate(constants, solution->equations[i].initial);
    mpfr_ptr tau = *numbers_new(arena, 1, MAX_TIME_BITS);
    List spans = {0};
    /* A step uses only what the one before it hands on, so two arenas take turns. */
    Arena turns[2] = {{0}};
    for (int i = 0; json_next(sign > 0 ? ",forward:" : ",backward:", i, 0, INT32_MAX); i++) {
        snprintf(progress.subject + named, sizeof progress.subject - named, ", %s step %d",
                 sign > 0 ? "forward" : "backward", i);
        arena_clear(&turns[i % 2]);
        Step step = {&turns[i % 2], solution, n, .tau = tau};
        read_step(&step, arena, constants->space->basis, sign);
        tau = *numbers_new(arena, 1, MAX_TIME_BITS);
        require(mpfr_add(tau, step.tau, step.h, MPFR_RNDN) == 0,
                "over the limit of %d bits in the elapsed time", MAX_TIME_BITS);
        verify_step(&step, &previous, constants);
        list_push(arena, &spans, keep_step(arena, &step, tau));
        previous = step;
    }
    arena_clear(&turns[0]);
    arena_clear(&turns[1]);
    progress.subject[named] = 0;
    return spans;
}

void verify_solution(Arena *arena, Region *region) {
    int number = json_int("{solution:", 0, statement.solutions.count - 1);
    Solution *solution = statement.solutions.at[number];
    set_subject("solution %d (%s)", number, solution->ode);
    json_word(",ode:", solution->ode);
    int bits = json_int(",bits:", 2, MAX_BITS);
    Arena scratch = {0};
    const Space *space = space_new(&scratch, bits, json_monomials(arena), NULL);
    Context constants = context_new(space, region, NULL);
    evaluate(&constants, solution->arguments);
    for (int i = 0; i < solution->n; i++) {
        Model *k = evaluate(&constants, solution->equations[i].k);
        require(!k || mpfr_sgn(model_range(k).low) >= 0, "the k in k*%s/r may be negative",
                solution->equations[i].name);
    }
    List forward = verify_direction(arena, solution, &constants, 1);
    List backward = verify_direction(arena, solution, &constants, -1);
    json_expect("}");
    Trajectory *trajectory = NEW(arena, Trajectory, 1);
    *trajectory = (Trajectory){solution, region, .earlier = region->trajectories};
    for (int i = backward.count - 1; i >= 0; i--)
        list_push(arena, &trajectory->spans, backward.at[i]);
    for (int i = 0; i < forward.count; i++)
        list_push(arena, &trajectory->spans, forward.at[i]);
    require(trajectory->spans.count > 0, "a solution needs at least one step");
    region->trajectories = trajectory;
    arena_clear(&scratch);
    set_subject("certificate");
}
