/* Reads a certificate, and sees that its pieces cover each goal (SPEC 3 and 7, Lemma 11). */
#include "proof.h"

static void verify_piece(Region *region, List pending, int depth);

/* One half of a region: the lower for side -1, the upper for side 1. */
static Region *half(Arena *arena, const Region *region, int symbol, int side) {
    Region *result = NEW(arena, Region, 1);
    *result = *region;
    mpfr_ptr centre = result->centres[symbol] = *numbers_new(arena, 1, MAX_SPLITS + 2);
    mpfr_set_si_2exp(centre, side, -++result->splits[symbol], MPFR_RNDN); /* exact */
    mpfr_add(centre, centre, region->centres[symbol], MPFR_RNDN);         /* exact */
    return result;
}

/* Proves some of the goals that are pending at this depth. */
static void verify_task(const Region *region, int depth) {
    Arena arena = {0};
    List goals = {0};
    while (json_next("{goals:", goals.count, 1, INT32_MAX)) {
        Goal *goal = statement.goals.at[json_int("", 0, statement.goals.count - 1)];
        require(goal->pending_depth == depth, "'%s' is not pending here", goal->tree->text);
        goal->pending_depth = 0;
        list_push(&arena, &goals, goal);
    }
    const char *key = json_string(",");
    if (strcmp(key, "split") == 0) {
        int symbol = json_int(":", 0, statement.symbol_count - 1);
        require_limit(depth, MAX_SPLITS, "nested splits");
        json_expect(",low:");
        verify_piece(half(&arena, region, symbol, -1), goals, depth + 1);
        json_expect(",high:");
        verify_piece(half(&arena, region, symbol, 1), goals, depth + 1);
    } else {
        require(strcmp(key, "bits") == 0, "expected the key \"bits\" or \"split\"");
        int bits = json_int(":", 2, MAX_BITS);
        const Space *space = space_new(&arena, bits, json_monomials(&arena), NULL);
        Context context = context_new(space, region, NULL);
        for (int i = 0; i < goals.count; i++)
            verify_goal(&context, goals.at[i]);
        set_subject("certificate");
    }
    json_expect("}");
    arena_clear(&arena);
}

/* The top piece has depth 1. */
static void verify_piece(Region *region, List pending, int depth) {
    Arena arena = {0};
    for (int i = 0; json_next("{solutions:", i, 0, INT32_MAX); i++)
        verify_solution(&arena, region);
    for (int i = 0; i < pending.count; i++)
        ((Goal *)pending.at[i])->pending_depth = depth;
    for (int i = 0; json_next(",tasks:", i, 0, INT32_MAX); i++)
        verify_task(region, depth);
    json_expect("}");
    for (int i = 0; i < pending.count; i++) {
        Goal *goal = pending.at[i];
        require(goal->pending_depth == 0,
                "no task proves '%s' in this piece; the certificate may be stale: "
                "make it again with odecert prove",
                goal->tree->text);
    }
    arena_clear(&arena);
}

void verify_certificate(const char *path) {
    set_subject("certificate");
    json_open(path);
    json_word("{format:", "odecert");
    json_int(",version:", 1, 1);
    int count = statement.witnesses.count;
    for (int i = 0; json_next(",witnesses:", i, count, count); i++) {
        Goal *witness = statement.witnesses.at[i];
        json_word("{name:", witness->tree->text);
        witness->low = witness->high = *numbers_new(&lasting, 1, MAX_BITS);
        json_real(",value:", witness->low);
        json_expect("}");
    }
    for (int j = 0; j < MAX_SYMBOLS; j++)
        first_region.centres[j] = *numbers_new(&lasting, 1, BOUND_BITS);
    json_expect(",proof:");
    verify_piece(&first_region, statement.goals, 1);
    json_expect("}");
    json_close();
    for (int i = 0; i < statement.goals.count; i++)
        verify_digits(statement.goals.at[i]);
    spend(0);
}
