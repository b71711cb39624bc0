/* The one way to fail, the limits, and the checker's memory.

   The four headers form a chain, in reading order: support.h, statement.h, model.h, proof.h. Each
   includes the one before it, and each source file includes just one. */
#include <ctype.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <mpfr.h>

/* SPEC 8, "Limits". */
enum {
    MAX_STATEMENT_BYTES = 1000000,
    MAX_FILES = 64,
    MAX_NAME = 100,
    MAX_NUMERAL = 5000,
    MAX_DECIMAL_EXPONENT = 1000000,
    MAX_FORMULA_HEIGHT = 500,

    MAX_ARGUMENTS = 64,
    MAX_GRAPH_HEIGHT = 5000,
    MAX_EVALUATION_DEPTH = 16000,
    MAX_FORMULAS = 20000000,
    MAX_NODES = 2000000,
    MAX_SYMBOLS = 256,
    MAX_STATES = 64,
    MAX_EXTENDS = 64,
    MAX_DIGITS = 4000,
    MAX_BITS = 16384,
    MAX_ORDER = 1000,
    MAX_MONOMIALS = 256,
    MAX_DEGREE = 32,
    MAX_SPLITS = 256,
    MAX_TIME_BITS = 512,
    MAX_EXPONENT = (1 << 30) - 1,
    MAX_GROWTH_TERMS = 10000,
    MAX_MEMORY = 800000000,
    FREE_WORK = 1000000000,
    WORK_PER_BYTE = 3000,
};

enum { EXIT_REJECTED = 1, EXIT_BAD_INPUT = 2 };

typedef struct {
    const char *file;
    long line, column;
} Place;

/* What the checker is working on. It only serves to word a failure. */
typedef struct {
    Place place;       /* in the statement, and later in the certificate */
    char subject[256]; /* the solution and step, or the goal; empty while the statement is read */
    const char *state;
} Progress;
extern Progress progress;
#define set_subject(...) snprintf(progress.subject, sizeof progress.subject, __VA_ARGS__)

/* Every condition of acceptance is a call of one of these three. The message is a format of
   mpfr_printf. require_at blames a given token or tree. Each evaluates its condition or count just
 once. */
#define require(condition, ...) require_at(&progress, condition, __VA_ARGS__)
#define require_at(culprit, condition, ...)                                                        \
    ((condition) ? (void)0 : fail((culprit)->place, __VA_ARGS__))
#define require_limit(count, limit, what)                                                          \
    require((count) <= (limit), "over the limit of %d " what, limit)
_Noreturn void fail(Place place, const char *format, ...);

/* Counts work against its limit, and rejects if any MPFR operation so far has overflowed,
   underflowed or made a NaN (SPEC 4.1). Negative units raise the limit. */
void spend(long long units);

/* Memory that is given out zeroed, piece by piece, and taken back all at once. */
typedef struct {
    struct Block *blocks;
    size_t left;
} Arena;
extern Arena lasting; /* never cleared */
void *allocate(Arena *arena, int count, size_t size);
void arena_clear(Arena *arena);
#define NEW(arena, Type, count) ((Type *)allocate(arena, count, sizeof(Type)))

typedef struct {
    void **at;
    int count;
} List;
void list_push(Arena *arena, List *list, void *item);

/* The cell of one lasting dictionary for an owner and the bytes of a key. It starts as NULL. */
void **dictionary(const void *owner, const void *key, size_t size);
