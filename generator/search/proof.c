#include "search/proof.h"

#include "search/diagnose.h"
#include "search/judge.h"
#include "search/refine.h"
#include "support/parallel.h"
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

/* A solution is nearly always needed with its dependence on the parameters. */
static void plan_for_parameters(Solution *solution, const Graph *graph) {
    Degrees degrees = {{0}};
    for (int i = 0; i < graph->symbol_count; i++) {
        degrees.of[i] = graph->symbols[i].kind == SYMBOL_PARAM &&
                        symbol_set_has(&solution->problem->symbols, i);
    }
    if (monomials_count(&degrees) <= 1 + FEW_SYMBOLS) {
        solution->plan.degrees = solution->next_plan.degrees = degrees;
    }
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
        symbol_set_add_all(&aim->solution_symbols, &problem->symbols);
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
static int list_open_jobs(const List *aims, List *open) {
    int unproved = 0;
    for (int i = 0; i < aims->count; i++) {
        const Aim *aim = aims->items[i];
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

static void judge_aim(Store *store, Aim *aim, double caution) {
    List jobs = jobs_of(aim);
    bool grown = false;
    for (int i = 0; i < jobs.count; i++) {
        const Job *job = jobs.items[i];
        grown = (job->state == JOB_EVALUATED && judge_samples(job)) || grown;
    }
    for (int i = 0; i < jobs.count && aim->failure == NULL; i++) {
        Job *job = jobs.items[i];
        if (job->state == JOB_EVALUATED || (grown && job->state == JOB_PROVED)) {
            judge(store, job, caution);
        }
        if (aim->failure == NULL && job->state != JOB_PROVED && store->scene->work_left < 0) {
            aim->failure = diagnose(store, job, UNDECIDED_WORK, 0);
        }
    }
    if (aim->failure == NULL) {
        refine_split_jobs(store, aim);
    }
    list_clear(&jobs);
}

static void run_rounds(const ProofPart *part, double caution) {
    for (int round = 1;; round++) {
        List open = {0};
        store_propagate(part->store);
        int unproved = list_open_jobs(&part->aims, &open);
        if (unproved == 0) {
            list_clear(&open);
            return;
        }
        progress_show("round %d: %d open", round, unproved);
        jobs_evaluate(part->store, &open, false);
        list_clear(&open);
        for (int i = 0; i < part->aims.count; i++) {
            judge_aim(part->store, part->aims.items[i], caution);
        }
        store_compute(part->store);
    }
}

static void search_part(void *context, int index) {
    const Proof *proof = context;
    const ProofPart *part = &proof->parts[index];
    for (int i = 0; i < part->aims.count; i++) {
        aim_begin(part->aims.items[i], part->store, proof->fineness, proof->soft_digits);
    }
    run_rounds(part, proof->caution);
}

static void mark_used_steps(const ProofPart *part) {
    List leaves = {0};
    for (int i = 0; i < part->aims.count; i++) {
        job_list_leaves(((Aim *)part->aims.items[i])->root, &leaves);
    }
    jobs_evaluate(part->store, &leaves, true);
    list_clear(&leaves);
}

static void share_out_goals(Proof *proof, const Graph *graph, int first_goal) {
    bool *asks = allocate((size_t)graph->node_count, sizeof *asks);
    for (int i = 0; i < graph->node_count; i++) {
        const Node *node = graph->nodes[i];
        asks[i] = node->kind >= NODE_SOLUTION || (node->a != NULL && asks[node->a->id]) ||
                  (node->b != NULL && asks[node->b->id]);
    }
    for (int i = 0; i < proof->aim_count; i++) {
        const Goal *goal = proof->aims[i].goal = &graph->goals[first_goal + i];
        bool any = asks[goal->value->id];
        for (int j = 0; j < goal->condition_count; j++) {
            any = any || asks[goal->conditions[j].smaller->id] ||
                  asks[goal->conditions[j].larger->id];
        }
        list_add(&proof->parts[any ? WITH_SOLUTIONS : WITHOUT_SOLUTIONS].aims, &proof->aims[i]);
    }
    free(asks);
}

Proof *proof_search(const Scene *scene, int first_goal, int soft_digits, int attempt) {
    const Graph *graph = scene->graph;
    Proof *proof = allocate(1, sizeof *proof);
    *proof = (Proof){.aim_count = graph->goal_count - first_goal,
                     .fineness = fineness_of_nodes(graph),
                     .soft_digits = soft_digits,
                     .caution = 1.5 * exp2(2 * attempt)};
    proof->aims = allocate((size_t)proof->aim_count, sizeof(Aim));
    Plan plan = {.accuracy = FIRST_ACCURACY + 9 * attempt};
    for (ProofPart *part = proof->parts; part < proof->parts + PART_COUNT; part++) {
        part->scene = *scene;
        part->store = store_new(&part->scene, &plan);
    }
    const List *solutions = &proof->parts[WITH_SOLUTIONS].store->solutions;
    for (int i = 0; i < solutions->count; i++) {
        plan_for_parameters(solutions->items[i], graph);
    }
    share_out_goals(proof, graph, first_goal);
    parallel_for(PART_COUNT, search_part, proof);
    if (proof_failure_count(proof) == 0) {
        mark_used_steps(&proof->parts[WITH_SOLUTIONS]);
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
    for (ProofPart *part = proof->parts; part < proof->parts + PART_COUNT; part++) {
        store_free(part->store);
        list_clear(&part->aims);
    }
    free(proof->fineness);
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
