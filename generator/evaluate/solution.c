#include "evaluate/solution.h"

#include "evaluate/evaluator.h"
#include "support/progress.h"

enum { CONSTANT_GUARD_BITS = 22, LINEAR_BITS = 16 };

Solution *solution_new(int id, const Problem *problem, Region *region, const Plan *plan) {
    Solution *solution = allocate(1, sizeof *solution);
    *solution = (Solution){.id = id, .problem = problem, .region = region, .outdated = true};
    solution->plan = solution->next_plan = *plan;
    for (int direction = FORWARD; direction <= BACKWARD; direction++) {
        arf_init(solution->goals + direction);
        path_init(&solution->paths[direction]);
    }
    list_add(&region->solutions, solution);
    return solution;
}

void uses_clear(List *uses) {
    for (int i = 0; i < uses->count; i++) {
        Use *use = uses->items[i];
        arf_clear(use->low);
        arf_clear(use->high);
        free(use);
    }
    list_clear(uses);
}

static void forget(Solution *solution) {
    for (int direction = FORWARD; direction <= BACKWARD; direction++) {
        path_clear(&solution->paths[direction]);
        path_init(&solution->paths[direction]);
        solution->extended[direction] = true;
    }
    setting_clear(&solution->setting);
    solution->monomials = NULL;
    obstacle_free(solution->obstacle);
    solution->obstacle = NULL;
    uses_clear(&solution->uses);
}

void solution_free(Solution *solution) {
    forget(solution);
    for (int direction = FORWARD; direction <= BACKWARD; direction++) {
        arf_clear(solution->goals + direction);
        path_clear(&solution->paths[direction]);
    }
    free(solution);
}

Solution *solution_find(const Region *region, const Problem *problem) {
    for (;; region = region->parent) {
        for (int i = 0; i < region->solutions.count; i++) {
            Solution *solution = region->solutions.items[i];
            if (solution->problem == problem) {
                return solution;
            }
        }
    }
}

static Model take(Evaluator *evaluator, const Node *node, const Obstacle **obstacle) {
    const Value *value = evaluate(evaluator, node);
    *obstacle = obstacle_first(*obstacle, value->obstacle);
    return value->obstacle == NULL ? model_copy(&value->model) : (Model){0};
}

/* The conditions of SPEC.md 6.1 on singular equations. */
static Obstacle *check_singular_states(Solution *solution) {
    const Setting *setting = &solution->setting;
    Obstacle *obstacle = NULL;
    arf_t low;
    arf_t high;
    arf_init(low);
    arf_init(high);
    for (int i = 0; i < solution->problem->state_count && obstacle == NULL; i++) {
        if (setting->damping[i].terms == NULL) {
            continue;
        }
        model_range(low, high, &setting->damping[i], 1.5);
        if (arf_sgn(low) < 0) {
            obstacle = obstacle_new((Obstacle){OBSTACLE_DAMPING, .solution = solution, .index = i,
                                               .operand = summary_of(&setting->damping[i])});
        } else if (model_is_zero(&setting->start) && !model_is_zero(&setting->initial[i])) {
            obstacle =
                obstacle_new((Obstacle){OBSTACLE_IRREGULAR, .solution = solution, .index = i});
        }
    }
    arf_clear(low);
    arf_clear(high);
    return obstacle;
}

static void evaluate_setting(Solution *solution, const Scene *scene) {
    const Problem *problem = solution->problem;
    const Tape *tape = scene->tapes[problem->number];
    size_t n = (size_t)problem->state_count;
    solution->monomials = monomials_of(&solution->plan.degrees);
    slong bits = space_bits_for(solution->plan.accuracy + CONSTANT_GUARD_BITS);
    solution->space = space_timeless(solution->monomials, bits, solution->id);
    Evaluator *evaluator = evaluator_new(scene, solution->region, &solution->space);
    const Obstacle *obstacle = NULL;
    for (int i = 0; i < problem->argument_count; i++) {
        obstacle = obstacle_first(obstacle, evaluate(evaluator, problem->arguments[i])->obstacle);
    }
    Setting *setting = &solution->setting;
    *setting = (Setting){.tape = tape,
                         .space = &solution->space,
                         .start = take(evaluator, problem->start, &obstacle),
                         .initial = allocate(n, sizeof(Model)),
                         .damping = allocate(n, sizeof(Model)),
                         .constants = allocate((size_t)tape->count, sizeof(Model))};
    for (size_t i = 0; i < n; i++) {
        setting->initial[i] = take(evaluator, problem->initial[i], &obstacle);
        if (problem->damping[i] != NULL) {
            setting->damping[i] = take(evaluator, problem->damping[i], &obstacle);
        }
    }
    for (int slot = 0; slot < tape->count; slot++) {
        if (!tape->code[slot].node->varies) {
            setting->constants[slot] = take(evaluator, tape->code[slot].node, &obstacle);
        }
    }
    solution->obstacle =
        obstacle != NULL ? obstacle_copy(obstacle) : check_singular_states(solution);
    if (obstacle != NULL && obstacle->solution == NULL) {
        solution->obstacle->solution = solution;
    }
    solution->uses = evaluator_finish(evaluator);
}

/* Extrapolates the rate at which bits were lost while the errors were still small. */
static slong accuracy_to_arrive(const Solution *solution, int direction) {
    const Path *path = &solution->paths[direction];
    Bound goal = bound_of(solution->goals + direction);
    double accuracy = (double)solution->plan.accuracy;
    int last = path->count - 1;
    while (last >= 0 && path->steps[last]->worst_error > -LINEAR_BITS) {
        last--;
    }
    double needed = 2 * accuracy + (double)solution->spare_bits;
    if (last >= 4) {
        const Step *late = path->steps[last];
        Bound quarter = bound_shift(bound_of(late->start), -2);
        int first = last;
        while (first > 1 && bound_less(quarter, bound_of(path->steps[first]->start))) {
            first--;
        }
        const Step *early = path->steps[first];
        double then = bound_ratio(bound_of(early->start), goal);
        double now = bound_ratio(bound_of(late->start), goal);
        double rate = (late->worst_error - early->worst_error) / fmax(now - then, 1e-9);
        needed =
            accuracy + late->worst_error + 1.05 * rate * (1 - now) + (double)solution->spare_bits;
    }
    needed = fmin(fmax(needed + 8, 1.25 * accuracy + 8), 16 * accuracy);
    /* The first pass sees too little to be trusted far, and a second costs a tenth of the last. */
    bool tentative = accuracy < 64 && needed > 100;
    return (slong)(tentative ? fmax(80, needed / 2.5) : needed);
}

/* Mends the plan of a solution that has drowned in its own errors, if that takes no split. */
static bool rescue(Solution *solution, int direction, int effort) {
    const Path *path = &solution->paths[direction];
    Cause cause = path->error.blames[0].cause;
    Plan *next = &solution->next_plan;
    if (path->stop != STOP_LOST || path->error.count == 0 || cause.owner != solution->id) {
        return false;
    }
    if (path->has_frames) {
        next->frames = FRAMES_ALWAYS;
    }
    if (cause.kind == CAUSE_ACCURACY) {
        slong most = FLINT_MIN(MAX_ACCURACY, 2000L * effort + solution->spare_bits);
        next->accuracy = FLINT_MIN(accuracy_to_arrive(solution, direction), most);
        return next->accuracy > solution->plan.accuracy;
    }
    bool raised = false;
    for (int i = 0; i < path->error.count && path->error.blames[i].share > 0.02; i++) {
        cause = path->error.blames[i].cause;
        bool own = cause.kind == CAUSE_DEGREE && cause.owner == solution->id;
        raised = (own && degrees_raise(&next->degrees, cause.symbol,
                                       solution->plan.degrees.of[cause.symbol], false)) ||
                 raised;
        if (!raised) {
            return false;
        }
    }
    return raised;
}

static void note_path(const Solution *solution, int direction) {
    const Path *path = &solution->paths[direction];
    if (!arf_is_zero(solution->goals + direction)) {
        progress_note(
            "%s: %ld bits, %d monomials, %d steps%s, %s %.6g from its start, error 2^%.0f",
            solution->problem->label, (long)solution->plan.accuracy, solution->monomials->count,
            path->count, path->has_frames ? " with frames" : "",
            path->stop == STOP_ARRIVED ? "reaches" : "stops at",
            arf_get_d(path->reached, ARF_RND_NEAR), fmax(bound_log2(path->error.size), -99999));
    }
}

/* False if the plan was mended, and all must be done again. */
static bool compute_once(Solution *solution, const Scene *scene) {
    if (solution->outdated) {
        forget(solution);
        solution->plan = solution->next_plan;
        evaluate_setting(solution, scene);
    }
    for (int direction = FORWARD; direction <= BACKWARD && solution->obstacle == NULL;
         direction++) {
        if (!solution->extended[direction]) {
            continue;
        }
        Method method = {solution->plan.accuracy, scene->shot == NULL, solution->plan.frames,
                         scene->effort, scene->work_left - work_done};
        path_integrate(&solution->paths[direction], &solution->setting, &method,
                       solution->goals + direction);
        solution->extended[direction] = false;
        if (method.proving) {
            note_path(solution, direction);
        }
        if (rescue(solution, direction, scene->effort)) {
            solution->outdated = true;
            return false;
        }
    }
    solution->outdated = solution->obstacle != NULL && solution->obstacle->kind == OBSTACLE_PENDING;
    return true;
}

void solution_compute(Solution *solution, const Scene *scene) {
    work_done = 0;
    while (!compute_once(solution, scene)) {
    }
    solution->work = work_done;
}
