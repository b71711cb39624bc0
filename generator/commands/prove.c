/* odecert prove: searches, writes a draft, and keeps it only if odecheck verifies it. */
#include <string.h>

#include "certificate/write.h"
#include "commands/commands.h"
#include "statement/statement.h"
#include "support/draft.h"
#include "support/options.h"
#include "support/parallel.h"
#include "support/progress.h"
#include "support/run_checker.h"
#include "witness/witness.h"

enum { SOFT_DIGITS = 16, ATTEMPTS = 3 };

typedef struct {
    const char *output;
    int threads, effort;
} Settings;

static bool witness_goal_failed(const Proof *proof) {
    for (int i = 0; i < proof->aim_count; i++) {
        if (proof->aims[i].failure != NULL && proof->aims[i].goal->uses_witness) {
            return true;
        }
    }
    return false;
}

/* Whether the witnesses differ by more than their last digits. */
static bool other_witnesses(const Scene *a, const Scene *b) {
    arf_t difference;
    arf_init(difference);
    bool other = false;
    for (int i = 0; i < a->graph->witness_count; i++) {
        arf_sub(difference, a->witnesses + i, b->witnesses + i, MAG_BITS, ARF_RND_UP);
        other =
            other || bound_less(bound_shift(bound_of(a->witnesses + i), -64), bound_of(difference));
    }
    arf_clear(difference);
    return other;
}

/* The hints may have several solutions. If another serves better, it replaces the first. */
static Proof *try_other_witnesses(Scene **scene, Proof *proof) {
    Scene *other = scene_new((*scene)->graph, (*scene)->effort);
    char *failure = witnesses_find(other, CONTINUATION_FIRST, 0);
    Proof *second = NULL;
    if (failure == NULL && other_witnesses(*scene, other)) {
        second = proof_search(other, 0, SOFT_DIGITS, 0);
    }
    free(failure);
    bool better = second != NULL && proof_failure_count(second) < proof_failure_count(proof);
    proof_free(better ? proof : second);
    scene_free(better ? *scene : other);
    *scene = better ? other : *scene;
    return better ? second : proof;
}

/* Returns NULL after saying what failed. */
static Proof *search(Scene **scene, const char *path, int attempt) {
    char *failure = attempt == 0 ? witnesses_find(*scene, NEWTON_FIRST, 0) : NULL;
    Proof *proof = failure == NULL ? proof_search(*scene, 0, SOFT_DIGITS, attempt) : NULL;
    if (proof != NULL && attempt == 0 && witness_goal_failed(proof)) {
        proof = try_other_witnesses(scene, proof);
    }
    if (proof != NULL && proof_failure_count(proof) == 0) {
        return proof;
    }
    progress_clear();
    if (proof != NULL) {
        proof_print_failures(proof, stderr);
    }
    fprintf(stderr, "%s%s: not proved\n", failure == NULL ? "" : failure, path);
    free(failure);
    proof_free(proof);
    return NULL;
}

typedef struct {
    const char *path;
    char *output;
    WaitingChecker *waiting; /* or NULL */
} Target;

typedef enum { PUBLISHED, REJECTED, UNPUBLISHED } Publication;

/* Says what went wrong, unless the checker has rejected an attempt that is not the last. */
static Publication publish(const Proof *proof, Target *target, bool last) {
    progress_clear();
    Draft *draft = draft_open(target->output);
    if (draft == NULL) {
        return UNPUBLISHED;
    }
    progress_show("checking");
    certificate_write(draft_stream(draft), checker_input(target->waiting), proof);
    progress_clear();
    if (!draft_flush(draft)) {
        draft_discard(draft);
        return UNPUBLISHED;
    }
    progress_show("checking");
    CheckerRun run = checker_finish(target->waiting, target->path, draft_path(draft));
    target->waiting = NULL;
    progress_clear();
    Publication outcome = UNPUBLISHED;
    if (run.exit_code != 0) {
        draft_discard(draft);
        outcome =
            !last && strncmp(run.errors, "REJECTED", strlen("REJECTED")) == 0 ? REJECTED : outcome;
    } else if (draft_commit(draft)) {
        fputs(run.output, stdout);
        outcome = PUBLISHED;
    }
    if (outcome == REJECTED) {
        progress_note("%strying again with more room", run.errors);
    } else if (run.exit_code != 0) {
        fprintf(stderr, "%s%s: not proved: odecheck did not verify the certificate\n", run.errors,
                target->path);
    }
    checker_run_clear(&run);
    return outcome;
}

static bool overwrites_statement(const Statement *statement, const char *output) {
    const Syntax *syntax = statement_syntax(statement);
    for (int i = 0; i < syntax->file_count; i++) {
        if (is_same_file(syntax->files[i]->path, output)) {
            return true;
        }
    }
    return false;
}

/* Finds out before a long search. */
static bool can_write(const Statement *statement, const char *output) {
    if (overwrites_statement(statement, output)) {
        fprintf(stderr, "odecert prove: %s is part of the statement, and would be overwritten\n",
                output);
        return false;
    }
    Draft *draft = draft_open(output);
    if (draft != NULL) {
        draft_discard(draft);
    }
    return draft != NULL;
}

static int prove_statement(const Statement *statement, Target *target, int effort) {
    if (!statement_check_witnesses(statement) || !can_write(statement, target->output)) {
        return EXIT_USAGE;
    }
    Scene *scene = scene_new(statement_graph(statement), effort);
    Publication outcome = REJECTED;
    for (int attempt = 0; outcome == REJECTED; attempt++) {
        Proof *proof = search(&scene, target->path, attempt);
        outcome = proof == NULL ? UNPUBLISHED : publish(proof, target, attempt == ATTEMPTS - 1);
        proof_free(proof);
    }
    scene_free(scene);
    return outcome == PUBLISHED ? EXIT_SUCCESS : EXIT_NOT_PROVED;
}

static int prove(const char *path, const Settings *settings) {
    Target target = {path,
                     settings->output != NULL ? format_text("%s", settings->output)
                                              : default_certificate_path(path),
                     settings->threads > 1 ? checker_start(path) : NULL};
    Statement *statement = statement_read(path, NULL);
    int code = EXIT_USAGE;
    if (statement != NULL) {
        code = prove_statement(statement, &target, settings->effort);
        statement_free(statement);
    }
    checker_abandon(target.waiting);
    free(target.output);
    return code;
}

int prove_command(int argc, char **argv) {
    Settings settings = {.threads = available_cores(), .effort = 1};
    bool verbose = false;
    const Option options[] = {{"--verbose", .flag = &verbose},
                              {"-o", .text = &settings.output},
                              {"-j", .number = &settings.threads, .least = 1, .most = 1024},
                              {"--effort", .number = &settings.effort, .least = 1, .most = 1000},
                              {0}};
    int count = options_parse(argc, argv, options, (const char *[]){"X.thm...", NULL});
    if (count > 1 && settings.output != NULL) {
        usage_error(argv[0], "-o names one certificate, but there are %d statements", count);
    }
    parallel_set_threads(settings.threads);
    progress_start(verbose);
    int worst = EXIT_SUCCESS;
    for (int i = 1; i <= count; i++) {
        if (count > 1) {
            printf("%s:\n", argv[i]);
            fflush(stdout);
        }
        int code = prove(argv[i], &settings);
        worst = FLINT_MAX(worst, code);
    }
    return worst;
}
