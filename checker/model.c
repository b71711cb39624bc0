/* The arithmetic of models (SPEC 4.1 and 4.2, Lemma 1). */
#include "model.h"

mpfr_t *numbers_new(Arena *arena, int count, mpfr_prec_t bits) {
    size_t size = mpfr_custom_get_size(bits);
    mpfr_t *numbers = allocate(arena, count, sizeof(mpfr_t) + size);
    char *significand = (char *)(numbers + count);
    for (int i = 0; i < count; i++, significand += size)
        mpfr_custom_init_set(numbers[i], MPFR_ZERO_KIND, 0, bits, significand);
    return numbers;
}

/* sum += |a|, rounded up. */
static void bound_add(mpfr_ptr sum, mpfr_srcptr a) {
    MPFR_DECL_INIT(size, BOUND_BITS);
    mpfr_abs(size, a, MPFR_RNDU);
    mpfr_add(sum, sum, size, MPFR_RNDU);
}

void bound_add_product(mpfr_ptr sum, mpfr_srcptr a, mpfr_srcptr b) {
    if (mpfr_zero_p(a) || mpfr_zero_p(b))
        return;
    MPFR_DECL_INIT(product, BOUND_BITS);
    mpfr_mul(product, a, b, MPFR_RNDA);
    bound_add(sum, product);
}

const Basis constant_basis = {1, &(Monomial){.is_even = true}, (int[]){0}};

static int find_product(const Basis *basis, const Monomial *a, const Monomial *b) {
    unsigned char exponents[MAX_SYMBOLS];
    spend(basis->count + 20);
    for (int j = 0; j < MAX_SYMBOLS; j++)
        exponents[j] = (unsigned char)(a->exponents[j] + b->exponents[j]);
    for (int m = 0; m < basis->count; m++)
        if (basis->at[m].degree == a->degree + b->degree &&
            memcmp(basis->at[m].exponents, exponents, sizeof exponents) == 0)
            return m;
    return -1;
}

void basis_complete(Arena *arena, Basis *basis) {
    int count = basis->count;
    basis->products = NEW(arena, int, count *count);
    for (int m = 0; m < count; m++) {
        basis->at[m].is_even = true;
        for (int j = 0; j < MAX_SYMBOLS; j++)
            basis->at[m].is_even &= basis->at[m].exponents[j] % 2 == 0;
        for (int n = 0; n <= m; n++)
            basis->products[m * count + n] = basis->products[n * count + m] =
                find_product(basis, &basis->at[m], &basis->at[n]);
    }
}

Space *space_new(Arena *arena, mpfr_prec_t bits, const Basis *basis, const int *orders) {
    int *first = NEW(arena, int, basis->count + 1);
    for (int m = 0; m < basis->count; m++)
        first[m + 1] = first[m] + (orders ? orders[m] : 1);
    Space *space = NEW(arena, Space, 1);
    *space = (Space){arena, bits, basis, first, first[basis->count]};
    return space;
}

/* It is 0 for a monomial that the space lacks. */
int space_order(const Space *space, int monomial) {
    bool exists = monomial >= 0 && monomial < space->basis->count;
    return exists ? space->first[monomial + 1] - space->first[monomial] : 0;
}

long long work_of(mpfr_prec_t bits) {
    long long words = (bits + 63) / 64;
    return 2 + words + words * words / 24;
}

/* The roundings of one operation: how many were inexact, and the largest exponent among those. */
typedef struct {
    unsigned long count;
    mpfr_exp_t exponent;
} Tally;

static void note(Tally *tally, mpfr_srcptr result, int inexact) {
    /* A result that is not regular has overflowed or underflowed, and `spend` rejects it. */
    if (!inexact || !mpfr_regular_p(result))
        return;
    if (!tally->count++ || mpfr_get_exp(result) > tally->exponent)
        tally->exponent = mpfr_get_exp(result);
}

/* Ends an operation: adds count 2^(exponent - bits - 1) to the error. */
static Model *settle(Model *model, const Tally *tally) {
    if (tally->count) {
        MPFR_DECL_INIT(error, BOUND_BITS);
        mpfr_set_ui_2exp(error, tally->count, tally->exponent - model->space->bits - 1, MPFR_RNDU);
        model_widen(model, error);
    }
    model->tails = NULL;
    return model;
}

Model *model_widen(Model *a, mpfr_srcptr error) {
    if (!mpfr_zero_p(error))
        bound_add(a->error, error);
    return a;
}

Model *model_zero(const Space *space) {
    spend(8 + space->size * work_of(space->bits));
    Model *model = NEW(space->arena, Model, 1);
    model->space = space;
    model->terms = numbers_new(space->arena, space->size, space->bits);
    model->error = *numbers_new(space->arena, 1, BOUND_BITS);
    return model;
}

/* Adds c m(x) s^k to its place, or else |c| to the error. */
static void place(Model *sum, int m, int k, mpfr_srcptr c, Tally *tally) {
    if (k < space_order(sum->space, m)) {
        mpfr_ptr term = sum->terms[sum->space->first[m] + k];
        note(tally, term, mpfr_add(term, term, c, MPFR_RNDN));
    } else {
        model_widen(sum, c);
    }
}

void model_add_term(Model *sum, int monomial, int power, mpfr_srcptr coefficient) {
    Tally tally = {0};
    place(sum, monomial, power, coefficient, &tally);
    settle(sum, &tally);
}

Model *model_constant(const Space *space, mpfr_srcptr value) {
    Model *model = model_zero(space);
    model_add_term(model, 0, 0, value);
    return model;
}

Model *model_fraction(const Space *space, long p, long q) {
    MPFR_DECL_INIT(numerator, 64);
    mpfr_set_si(numerator, p, MPFR_RNDN); /* exact */
    Model *model = model_zero(space);
    Tally tally = {0};
    note(&tally, model->terms[0], mpfr_div_si(model->terms[0], numerator, q, MPFR_RNDN));
    return settle(model, &tally);
}

Model *model_interval(const Space *space, Interval interval) {
    MPFR_DECL_INIT(above, BOUND_BITS);
    Model *model = model_zero(space);
    mpfr_ptr middle = model->terms[0]; /* any number would be valid */
    mpfr_add(middle, interval.low, interval.high, MPFR_RNDN);
    mpfr_div_2ui(middle, middle, 1, MPFR_RNDN);
    mpfr_sub(model->error, middle, interval.low, MPFR_RNDU);
    mpfr_sub(above, interval.high, middle, MPFR_RNDU);
    if (mpfr_greater_p(above, model->error))
        mpfr_set(model->error, above, MPFR_RNDN); /* exact */
    return model;
}

typedef int Operation(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

static Model *add_or_sub(const Model *a, const Model *b, Operation *operation) {
    Model *result = model_zero(a->space);
    Tally tally = {0};
    for (int i = 0; i < a->space->size; i++)
        if (!mpfr_zero_p(a->terms[i]) || !mpfr_zero_p(b->terms[i]))
            note(&tally, result->terms[i],
                 operation(result->terms[i], a->terms[i], b->terms[i], MPFR_RNDN));
    mpfr_add(result->error, a->error, b->error, MPFR_RNDU);
    return settle(result, &tally);
}

Model *model_add(const Model *a, const Model *b) {
    return add_or_sub(a, b, mpfr_add);
}

Model *model_sub(const Model *a, const Model *b) {
    return add_or_sub(a, b, mpfr_sub);
}

static Model *scale_or_divide(const Model *a, mpfr_srcptr number, Operation *operation) {
    Model *result = model_zero(a->space);
    Tally tally = {0};
    for (int i = 0; i < a->space->size; i++)
        if (!mpfr_zero_p(a->terms[i]))
            note(&tally, result->terms[i],
                 operation(result->terms[i], a->terms[i], number, MPFR_RNDN));
    operation(result->error, a->error, number, MPFR_RNDA);
    mpfr_abs(result->error, result->error, MPFR_RNDN); /* exact */
    return settle(result, &tally);
}

Model *model_scale(const Model *a, mpfr_srcptr factor) {
    return scale_or_divide(a, factor, mpfr_mul);
}

Model *model_divide(const Model *a, mpfr_srcptr divisor) {
    return scale_or_divide(a, divisor, mpfr_div);
}

Model *model_ratio(const Model *a, long p, long q) {
    MPFR_DECL_INIT(whole, 64);
    mpfr_set_si(whole, p, MPFR_RNDN); /* exact */
    Model *result = model_scale(a, whole);
    mpfr_set_si(whole, q, MPFR_RNDN); /* exact */
    return q == 1 ? result : model_divide(result, whole);
}

/* For each place, a bound on the sum of |c| from there to the end of its monomial. One more entry
   bounds the sum of all |c|. */
static mpfr_t *tails_of(Model *a) {
    const Space *space = a->space;
    if (a->tails)
        return a->tails;
    mpfr_t *tails = a->tails = numbers_new(space->arena, space->size + 1, BOUND_BITS);
    for (int m = 0; m < space->basis->count; m++) {
        int last = space->first[m + 1] - 1;
        for (int i = last; i >= space->first[m]; i--) {
            if (!mpfr_zero_p(a->terms[i]))
                mpfr_abs(tails[i], a->terms[i], MPFR_RNDU);
            if (i < last && !mpfr_zero_p(tails[i + 1]))
                mpfr_add(tails[i], tails[i], tails[i + 1], MPFR_RNDU);
        }
        mpfr_add(tails[space->size], tails[space->size], tails[space->first[m]], MPFR_RNDU);
    }
    return tails;
}

mpfr_ptr model_norm(Model *a) {
    mpfr_ptr norm = *numbers_new(a->space->arena, 1, BOUND_BITS);
    mpfr_add(norm, tails_of(a)[a->space->size], a->error, MPFR_RNDU);
    return norm;
}

/* Adds the terms of a with monomial m, times the terms of b with monomial n. */
static void add_series_product(Model *sum, Model *a, int m, Model *b, int n, mpfr_ptr product,
                               Tally *tally) {
    const Space *space = sum->space;
    int target = space->basis->products[m * space->basis->count + n];
    int order = space_order(space, target);
    mpfr_t *a_terms = a->terms + space->first[m];
    mpfr_t *b_terms = b->terms + space->first[n];
    mpfr_t *b_tails = b->tails + space->first[n];
    int b_length = space_order(space, n);
    while (b_length > 0 && mpfr_zero_p(b_terms[b_length - 1]))
        b_length--;
    long long count = 1;
    for (int i = 0; i < order && i < space_order(space, m); i++) {
        if (mpfr_zero_p(a_terms[i]))
            continue;
        for (int j = 0; j < b_length && i + j < order; j++, count++) {
            if (mpfr_zero_p(b_terms[j]))
                continue;
            mpfr_ptr term = sum->terms[space->first[target] + i + j];
            note(tally, product, mpfr_mul(product, a_terms[i], b_terms[j], MPFR_RNDN));
            note(tally, term, mpfr_add(term, term, product, MPFR_RNDN));
        }
        /* The products that have no place are bounded together. */
        if (order - i < b_length)
            bound_add_product(sum->error, a_terms[i], b_tails[order - i]);
    }
    if (order < space_order(space, m))
        bound_add_product(sum->error, a->tails[space->first[m] + order], b_tails[0]);
    spend(count * work_of(space->bits) + space_order(space, m) + space_order(space, n));
}

void model_add_product(Model *sum, Model *a, Model *b) {
    const Space *space = sum->space;
    mpfr_t *a_tails = tails_of(a);
    mpfr_t *b_tails = tails_of(b);
    mpfr_ptr product = *numbers_new(space->arena, 1, space->bits);
    Tally tally = {0};
    for (int m = 0; m < space->basis->count; m++)
        for (int n = 0; n < space->basis->count && !mpfr_zero_p(a_tails[space->first[m]]); n++)
            if (!mpfr_zero_p(b_tails[space->first[n]]))
                add_series_product(sum, a, m, b, n, product, &tally);
    bound_add_product(sum->error, a->error, b_tails[space->size]);
    bound_add_product(sum->error, a_tails[space->size], b->error);
    bound_add_product(sum->error, a->error, b->error);
    spend(8 + space->basis->count * space->basis->count / 8);
    settle(sum, &tally);
}

Model *model_mul(Model *a, Model *b) {
    Model *product = model_zero(a->space);
    model_add_product(product, a, b);
    return product;
}

Model *model_convert(const Space *space, const Model *a, Change change) {
    Model *result = model_zero(space);
    mpfr_ptr multiple = *numbers_new(space->arena, 1, space->bits);
    Tally tally = {0};
    spend(a->space->size * work_of(a->space->bits));
    for (int m = 0; m < a->space->basis->count; m++) {
        int shift = change == DERIVATIVE || change == OVER_S;
        int end = change == AT_START ? 1 : space_order(a->space, m);
        for (int k = shift; k < end; k++) {
            mpfr_ptr c = a->terms[a->space->first[m] + k];
            if (mpfr_zero_p(c))
                continue;
            if (change == DERIVATIVE) {
                note(&tally, multiple, mpfr_mul_si(multiple, c, k, MPFR_RNDN));
                c = multiple;
            }
            place(result, m, change == AT_END ? 0 : k - shift, c, &tally);
        }
    }
    return settle(model_widen(result, a->error), &tally);
}

Model *model_hull(const Model *a, const Model *b) {
    Model *hull = model_convert(a->space, a, UNCHANGED); /* an exact copy */
    mpfr_set_zero(hull->error, 1);
    mpfr_ptr distance = model_norm(model_sub(hull, b));
    return model_widen(hull, mpfr_greater_p(a->error, distance) ? a->error : distance);
}

Interval model_range(const Model *a) {
    const Space *space = a->space;
    mpfr_t *ends = numbers_new(space->arena, 2, space->bits > 64 ? space->bits : 64);
    Interval range = {ends[0], ends[1]};
    spend(8 + space->size * work_of(space->bits));
    /* The constant term comes last, so that the small ones are not rounded at its scale. */
    for (int m = 0; m < space->basis->count; m++) {
        for (int i = m ? space->first[m] : 1; i < space->first[m + 1]; i++) {
            mpfr_ptr c = a->terms[i];
            int sign = mpfr_sgn(c);
            if (sign < 0 || (sign > 0 && !space->basis->at[m].is_even))
                (sign < 0 ? mpfr_add : mpfr_sub)(range.low, range.low, c, MPFR_RNDD);
            if (sign > 0 || (sign < 0 && !space->basis->at[m].is_even))
                (sign > 0 ? mpfr_add : mpfr_sub)(range.high, range.high, c, MPFR_RNDU);
        }
    }
    mpfr_sub(range.low, range.low, a->error, MPFR_RNDD);
    mpfr_add(range.high, range.high, a->error, MPFR_RNDU);
    mpfr_add(range.low, range.low, a->terms[0], MPFR_RNDD);
    mpfr_add(range.high, range.high, a->terms[0], MPFR_RNDU);
    spend(0); /* from here on, both ends are known to be finite */
    return range;
}
