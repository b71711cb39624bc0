/* odecert eval: the value of a formula in a statement's context, without a certificate. */
#include "arithmetic/decimal.h"
#include "commands/commands.h"
#include "search/proof.h"
#include "statement/statement.h"
#include "support/options.h"
#include "support/parallel.h"
#include "support/progress.h"
#include "witness/witness.h"

/* One number if the enclosure fixes that many digits, and otherwise the enclosure. */
static void print_value(const Aim *aim, int digits) {
    List leaves = {0};
    job_list_leaves(aim->root, &leaves);
    arf_t low;
    arf_t high;
    arf_t end;
    arf_init(low);
    arf_init(high);
    arf_init(end);
    arf_pos_inf(low);
    arf_neg_inf(high);
    for (int i = 0; i < leaves.count; i++) {
        const Summary *summary = ((const Job *)leaves.items[i])->summaries[0];
        shift_by_error(end, summary->low, summary->error.size, -1);
        arf_min(low, low, end);
        shift_by_error(end, summary->high, summary->error.size, 1);
        arf_max(high, high, end);
    }
    arf_sub(end, high, low, MAG_BITS, ARF_RND_UP);
    bool sharp = arf_is_zero(end) || log2_of(end) < log2_of(high) - log2(10) * (digits + 1);
    char *text = sharp ? decimal_of(high, digits, MPFR_RNDN)
                       : decimal_interval(low, high, FLINT_MIN(digits, 6), digits + 2);
    printf("%s (not certified)\n", text);
    free(text);
    arf_clear(low);
    arf_clear(high);
    arf_clear(end);
    list_clear(&leaves);
}

static bool evaluate_last_goal(Scene *scene, int digits) {
    int last = scene->graph->goal_count - 1;
    slong bits = (slong)(log2(10) * digits) + 32;
    char *failure =
        scene->graph->goals[last].uses_witness ? witnesses_find(scene, NEWTON_FIRST, bits) : NULL;
    Proof *proof = failure == NULL ? proof_search(scene, last, digits + 2, 0) : NULL;
    progress_clear();
    bool found = proof != NULL && proof_failure_count(proof) == 0;
    if (found) {
        print_value(&proof->aims[0], digits);
    } else if (proof != NULL) {
        proof_print_failures(proof, stderr);
    } else {
        fputs(failure, stderr);
    }
    free(failure);
    proof_free(proof);
    return found;
}

int eval_command(int argc, char **argv) {
    int digits = 20;
    int threads = available_cores();
    int effort = 1;
    bool verbose = false;
    const Option options[] = {{"--verbose", .flag = &verbose},
                              {"--digits", .number = &digits, .least = 1, .most = 4000},
                              {"-j", .number = &threads, .least = 1, .most = 1024},
                              {"--effort", .number = &effort, .least = 1, .most = 1000},
                              {0}};
    options_parse(argc, argv, options, (const char *[]){"X.thm", "EXPR", NULL});
    Statement *statement = statement_read(argv[1], argv[2]);
    if (statement == NULL) {
        return EXIT_USAGE;
    }
    if (!statement_check_witnesses(statement)) {
        statement_free(statement);
        return EXIT_USAGE;
    }
    parallel_set_threads(threads);
    progress_start(verbose);
    Scene *scene = scene_new(statement_graph(statement), effort);
    bool found = evaluate_last_goal(scene, digits);
    scene_free(scene);
    statement_free(statement);
    return found ? EXIT_SUCCESS : EXIT_NOT_PROVED;
}
