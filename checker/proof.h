/* The proof that a certificate holds: regions, steps, solutions and goals (SPEC 5 to 7). */
#include "model.h"

/* Symbol j has xi_j = centres[j] + 2^-splits[j] x_j. */
typedef struct {
    mpfr_ptr centres[MAX_SYMBOLS];
    int splits[MAX_SYMBOLS];
    struct Trajectory *trajectories; /* verified here or in a region around, the latest first */
} Region;
extern Region first_region;

/* Where nodes are evaluated. Within a step, `constants` evaluates all that does not vary. */
typedef struct Context {
    const Space *space;
    long long stamp; /* different for each context */
    const Region *region;
    struct Context *constants;
    Model *variable, **states;
} Context;
Context context_new(const Space *space, const Region *region, Context *constants);

/* Rejects, or shows that the node exists in the region and encloses it (Lemma 3). The result is
   shared, and must not be changed. */
Model *evaluate(Context *context, Node *node);
Model *evaluate_difference(Context *context, Node *a, Node *b);

/* A STEP, with the names of SPEC 6. Matrices are stored by rows. */
typedef struct {
    Arena *arena;
    const Solution *solution;
    int n;
    mpfr_ptr tau, h;
    Model **p;
    mpfr_t *box, *remainder;   /* two ends, and R, for each state */
    Model **matrix, **inverse; /* A and C, or NULL without a frame */
    /* What verify_step finds. */
    Context fine;
    Model **tubes; /* each p_i, with R_i as its error */
    bool at_origin;
    mpfr_ptr r_min;
    mpfr_t *rho, *start_error, *end_error;
    mpfr_t *system; /* M and d, as `grow` takes them */
} Step;

/* Rejects, or proves the step (Theorem 9). Its input is the end of the previous step: p(1), A(1),
   rho and end_error. */
void verify_step(Step *step, const Step *previous, Context *constants);

/* Bounds E(1) for E' = M E + d, or with `throughout` all of E (Lemma 7). The system is a square of
   size n + 1, with M in its upper left, d above 0 in its last column, and 0 elsewhere. */
mpfr_t *grow(Arena *arena, int n, mpfr_t *system, mpfr_t *start, bool throughout);

/* What is kept of a verified step: from tau to tau + h, the model p[i] encloses state i. */
typedef struct {
    mpfr_ptr tau, h, low, high;
    Model **p;
} Span;

/* A verified SOLUTION (Theorem 10). */
typedef struct Trajectory {
    const Solution *solution;
    const Region *region;
    List spans; /* joined, in ascending order of time */
    struct Trajectory *earlier;
} Trajectory;

/* The reader of the certificate. `before` is what must come first: marks, and keys without their
   quotes, as in ",bits:". */
void json_open(const char *path);
void json_close(void); /* nothing may follow */
void json_expect(const char *before);
bool json_null(const char *before);                   /* passes `null`, if that comes next */
const char *json_string(const char *before);          /* it stays until the next one is read */
void json_word(const char *before, const char *word); /* a string that must be this one */
int json_int(const char *before, int least, int most);
void json_real(const char *before, mpfr_ptr result); /* whose precision must hold it exactly */
/* For a loop over the indices of a list of `least` to `most` entries: has it this entry? */
bool json_next(const char *before, int index, int least, int most);
Basis *json_monomials(Arena *arena);

void verify_solution(Arena *arena, Region *region);
void verify_certificate(const char *path);
void verify_goal(Context *context, Goal *goal);
void verify_digits(const Goal *goal);
void print_results(void);
