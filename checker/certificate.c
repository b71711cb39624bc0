/* Reads a certificate, and sees that its pieces cover each goal (SPEC 3 and 7, Lemma 11). */
#include "json.h"
#include "proof.h"

static void verify_piece(const Region *region, List pending, int depth);

static void name_certificate(void) {
    snprintf(progress.subject, sizeof progress.subject, "certificate");
}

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
    name_certificate();
    json_key('{', "goals");
    while (json_next_of(goals.count, "goals", 1, statement.goals.count)) {
        int number = json_int("the number of a goal", 0, statement.goals.count - 1);
        Goal *goal = statement.goals.at[number];
        require(goal->pending_depth == depth,
                "goal %d (%s) is listed twice, or is not pending in this piece", number,
                goal->tree->text);
        goal->pending_depth = 0;
        list_push(&arena, &goals, goal);
    }
    json_expect(',');
    const char *key = json_string();
    require(strcmp(key, "split") == 0 || strcmp(key, "bits") == 0,
            "a task needs the key \"bits\" or \"split\" after its goals");
    json_expect(':');
    if (strcmp(key, "split") == 0) {
        int symbol = json_int("the symbol of a split", 0, statement.symbol_count - 1);
        require(depth <= MAX_SPLITS, "splits nest beyond the limit of %d", MAX_SPLITS);
        json_key(',', "low");
        verify_piece(half(&arena, region, symbol, -1), goals, depth + 1);
        json_key(',', "high");
        verify_piece(half(&arena, region, symbol, 1), goals, depth + 1);
    } else {
        mpfr_prec_t bits = json_bits();
        const Space *space = space_new(&arena, bits, json_monomials(&arena), NULL);
        Context context = context_new(space, region, NULL);
        for (int i = 0; i < goals.count; i++)
            verify_goal(&context, goals.at[i]);
        name_certificate();
    }
    json_expect('}');
    arena_clear(&arena);
}

/* The top piece has depth 1. */
static void verify_piece(const Region *region, List pending, int depth) {
    Arena arena = {0};
    List trajectories = {0};
    json_key('{', "solutions");
    while (json_next(trajectories.count)) {
        Trajectory *trajectory = NEW(&arena, Trajectory, 1);
        trajectory->region = region;
        verify_solution(&arena, trajectory);
        trajectory->hidden = trajectory->solution->trajectory;
        trajectory->solution->trajectory = trajectory;
        list_push(&arena, &trajectories, trajectory);
        name_certificate();
    }
    for (int i = 0; i < pending.count; i++)
        ((Goal *)pending.at[i])->pending_depth = depth;
    json_key(',', "tasks");
    for (int i = 0; json_next(i); i++)
        verify_task(region, depth);
    json_expect('}');
    for (int i = 0; i < pending.count; i++) {
        Goal *goal = pending.at[i];
        require(goal->pending_depth == 0, "no task proves '%s' (%s, line %ld) in this piece",
                goal->tree->text, goal->tree->place.file, goal->tree->place.line);
    }
    /* These hold in this region only. */
    for (int i = trajectories.count - 1; i >= 0; i--) {
        Trajectory *trajectory = trajectories.at[i];
        trajectory->solution->trajectory = trajectory->hidden;
    }
    arena_clear(&arena);
}

void verify_certificate(const char *path) {
    json_open(path);
    name_certificate();
    json_key('{', "format");
    json_expect_string("the format", "odecert");
    json_key(',', "version");
    json_int("the version", 1, 1);
    json_key(',', "witnesses");
    int count = statement.witnesses.count;
    for (int i = 0; json_next_of(i, "witnesses", count, count); i++) {
        Goal *witness = statement.witnesses.at[i];
        json_key('{', "name");
        json_expect_string("the witness", witness->tree->text);
        json_key(',', "value");
        witness->low = witness->high = *numbers_new(&lasting, 1, MAX_BITS);
        json_real(witness->low);
        json_expect('}');
    }
    for (int j = 0; j < MAX_SYMBOLS; j++)
        first_region.centres[j] = *numbers_new(&lasting, 1, BOUND_BITS);
    json_key(',', "proof");
    verify_piece(&first_region, statement.goals, 1);
    json_expect('}');
    json_close();
    for (int i = 0; i < statement.goals.count; i++)
        verify_digits(statement.goals.at[i]);
    spend(0);
}
