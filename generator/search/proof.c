#include "search/proof.h"

#include "search/diagnose.h"
#include "search/fineness.h"
#include "search/judge.h"
#include "search/refine.h"
#include "support/progress.h"

enum { FEW_SYMBOLS = 8 };

/* Goals with the same degrees share a task, and so the evaluation of their common nodes. For that
 * reason all goals take the parameters, whether they use them or not. */
static Degrees first_degrees(const Graph *graph, const Goal *goal) {
    int params = 0;
    int own = 0;
    for (int i = 0; i < graph->symbol_count; i++) {
        params += graph->symbols[i].kind == SYMBOL_PARAM;
        own += symbol_set_has(&goal->symbols, i);
    }
    Degrees degrees = {{0}};
    for (int i = 0; i < graph->symbol_count; i++) {
        SymbolKind kind = graph->symbols[i].kind;
        bool used = symbol_set_has(&goal->symbols, i) && own <= FEW_SYMBOLS;
        if (kind == SYMBOL_PARAM) {
            degrees.of[i] = used || params <= FEW_SYMBOLS / 2;
        } else if (kind == SYMBOL_FOR && used) {
            degrees.of[i] = 2;
        }
    }
    return degrees;
}

static void aim_begin(Aim *aim, Store *store, const NodeFineness *fineness, int soft_digits) {
    const Graph *graph = store->scene->graph;
    const Goal *goal = aim->goal;
    Cone cone = cone_new(graph);
    cone_add_goal(&cone, goal);
    aim->fineness = fineness_of_goal(fineness, goal, &cone.nodes);
    aim->soft_digits = goal->kind == GOAL_REPORT && goal->digits == 0 ? soft_digits : 0;
    aim->problems = cone.problems;
    cone.problems = (List){0};
    cone_clear(&cone);
    arf_init(aim->inner_low);
    arf_init(aim->inner_high);
    slong digit_bits = (slong)(log2(10) * (goal->digits + aim->soft_digits));
    for (int i = 0; i < aim->problems.count; i++) {
        const Problem *problem = aim->problems.items[i];
        Solution *solution = solution_find(store->top, problem);
        solution->spare_bits = FLINT_MAX(solution->spare_bits, FLINT_MAX(digit_bits, 16));
        for (int word = 0; word < MAX_SYMBOLS / 64; word++) {
            aim->solution_symbols.words[word] |= problem->symbols.words[word];
        }
    }
    Job model = {.bits = space_bits_for(digit_bits + 24), .degrees = first_degrees(graph, goal)};
    aim->root = job_new(aim, store->top, &model);
}

/* The jobs that are still in play, probes too. */
static List jobs_of(const Aim *aim) {
    List jobs = {0};
    if (aim->failure == NULL) {
        job_list_leaves(aim->root, &jobs);
        for (int i = 0; i < aim->probes.count; i++) {
            if (((const Job *)aim->probes.items[i])->state != JOB_PROVED) {
                list_add(&jobs, aim->probes.items[i]);
            }
        }
    }
    return jobs;
}

/* Lists the jobs to evaluate, among them those whose solutions have changed. Returns how many
 * jobs are not proved. */
static int list_open_jobs(const Proof *proof, List *open) {
    int unproved = 0;
    for (int i = 0; i < proof->aim_count; i++) {
        const Aim *aim = &proof->aims[i];
        List jobs = jobs_of(aim);
        for (int j = 0; j < jobs.count; j++) {
            Job *job = jobs.items[j];
            if (job->state == JOB_OPEN ||
                store_changed_since(job->region, &aim->problems, job->stamp)) {
                job->state = JOB_OPEN;
                list_add(open, job);
            }
            unproved += job->state != JOB_PROVED;
        }
        list_clear(&jobs);
    }
    return unproved;
}

static void judge_aim(const Proof *proof, Aim *aim) {
    List jobs = jobs_of(aim);
    bool grown = false;
    for (int i = 0; i < jobs.count; i++) {
        const Job *job = jobs.items[i];
        grown = (job->state == JOB_EVALUATED && judge_samples(job)) || grown;
    }
    for (int i = 0; i < jobs.count && aim->failure == NULL; i++) {
        Job *job = jobs.items[i];
        if (job->state == JOB_EVALUATED || (grown && job->state == JOB_PROVED)) {
            judge(proof->store, job, proof->caution);
        }
        if (aim->failure == NULL && job->state != JOB_PROVED &&
            proof->store->scene->work_left < 0) {
            aim->failure = diagnose(proof->store, job, UNDECIDED_WORK, 0);
        }
    }
    if (aim->failure == NULL) {
        refine_split_jobs(proof->store, aim);
    }
    list_clear(&jobs);
}

static void run_rounds(Proof *proof) {
    Store *store = proof->store;
    for (int round = 1;; round++) {
        List open = {0};
        store_propagate(store);
        int unproved = list_open_jobs(proof, &open);
        if (unproved == 0) {
            list_clear(&open);
            return;
        }
        progress_show("round %d: %d open", round, unproved);
        jobs_evaluate(store, &open, false);
        list_clear(&open);
        for (int i = 0; i < proof->aim_count; i++) {
            judge_aim(proof, &proof->aims[i]);
        }
        store_compute(store);
    }
}

static void mark_used_steps(const Proof *proof) {
    List leaves = {0};
    for (int i = 0; i < proof->aim_count; i++) {
        if (proof->aims[i].problems.count > 0) {
            job_list_leaves(proof->aims[i].root, &leaves);
        }
    }
    jobs_evaluate(proof->store, &leaves, true);
    list_clear(&leaves);
}

Proof *proof_search(Scene *scene, int first_goal, int soft_digits, int attempt) {
    const Graph *graph = scene->graph;
    Proof *proof = allocate(1, sizeof *proof);
    Plan plan = {.accuracy = FIRST_ACCURACY + 9 * attempt};
    *proof = (Proof){.store = store_new(scene, &plan),
                     .aim_count = graph->goal_count - first_goal,
                     .caution = 1.5 * exp2(2 * attempt)};
    proof->aims = allocate((size_t)proof->aim_count, sizeof(Aim));
    NodeFineness *fineness = fineness_of_nodes(graph);
    for (int i = 0; i < proof->aim_count; i++) {
        proof->aims[i].goal = &graph->goals[first_goal + i];
        aim_begin(&proof->aims[i], proof->store, fineness, soft_digits);
    }
    free(fineness);
    run_rounds(proof);
    if (proof_failure_count(proof) == 0) {
        mark_used_steps(proof);
    }
    return proof;
}

void proof_free(Proof *proof) {
    if (proof == NULL) {
        return;
    }
    for (int i = 0; i < proof->aim_count; i++) {
        Aim *aim = &proof->aims[i];
        job_free(aim->root);
        for (int j = 0; j < aim->probes.count; j++) {
            job_free(aim->probes.items[j]);
        }
        list_clear(&aim->probes);
        list_clear(&aim->problems);
        arf_clear(aim->inner_low);
        arf_clear(aim->inner_high);
        free(aim->failure);
    }
    store_free(proof->store);
    free(proof->aims);
    free(proof);
}

int proof_failure_count(const Proof *proof) {
    int count = 0;
    for (int i = 0; i < proof->aim_count; i++) {
        count += proof->aims[i].failure != NULL;
    }
    return count;
}

/* What is said about a symbol whose range is empty would only mislead. */
void proof_print_failures(const Proof *proof, FILE *stream) {
    SymbolSet empty = {{0}};
    int symbol = 0;
    for (const Aim *aim = proof->aims; aim < proof->aims + proof->aim_count; aim++) {
        bool senseless = false;
        for (int word = 0; word < MAX_SYMBOLS / 64; word++) {
            senseless = senseless || (empty.words[word] & aim->goal->symbols.words[word]) != 0;
        }
        if (aim->failure != NULL && !senseless) {
            fputs(aim->failure, stream);
        }
        if (aim->goal->kind == GOAL_RANGE) {
            empty.words[symbol / 64] |= (uint64_t)aim->refuted << symbol % 64;
            symbol++;
        }
    }
}
