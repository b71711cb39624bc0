#include "witness/witness.h"

#include "integrate/step.h"
#include "search/fineness.h"
#include "witness/newton.h"
#include "witness/shoot.h"

enum { SPARE_BITS = 20, LEAST_BITS = 96, GUARD_BITS = 20, SHOTS_PER_EFFORT = 1200 };

static void start_again(Newton *newton) {
    witnesses_restore(newton->scene, newton->search, newton->guesses);
    newton->sensitivity = 0;
}

/* Close enough for a next shot that goes up to twice as far. */
static int solve_roughly(Newton *newton, double reach, NewtonStyle style) {
    return newton_solve(newton, (NewtonGoal){reach, 12, fmin(1 / reach, 2), 4, style});
}

static bool by_newton(Newton *newton) {
    return solve_roughly(newton, 1, NEWTON_WARY) > 0;
}

static bool by_patient_newton(Newton *newton) {
    return solve_roughly(newton, 1, NEWTON_PATIENT) > 0;
}

/* A root whose sensitivity has not grown as before belongs to a solution that has gone astray. */
static bool continue_from(Newton *newton, double reach) {
    double stride = 1.6;
    double rate = newton->sensitivity / reach;
    while (reach < 1 && stride > 1.002) {
        double next = fmin(reach * stride, 1);
        double before = newton->sensitivity;
        double expected = rate * (next - reach);
        arf_struct *root = witnesses_save(newton->scene, newton->search);
        newton->sensitivity += fmax(expected, 0);
        int shots = solve_roughly(newton, next, NEWTON_WARY);
        if (shots == 0 || (expected > 1.5 && newton->sensitivity - before < expected / 2)) {
            witnesses_restore(newton->scene, newton->search, root);
            newton->sensitivity = before;
            stride = sqrt(next / reach);
        } else {
            rate = (newton->sensitivity - before) / (next - reach);
            reach = next;
            stride = shots <= 4 ? fmin(pow(stride, 1.5), 2) : stride;
        }
        witnesses_discard(newton->search, root);
    }
    return reach == 1;
}

/* An unstable solution from a rough guess goes astray long before the point that is asked. So this
 * asks at the nearest point that has a root near the guess, and moves it out as the witnesses
 * improve. */
static bool by_continuation(Newton *newton) {
    for (int quarters = 40; quarters > 0; quarters--) {
        double reach = exp2(-quarters / 4.0);
        start_again(newton);
        if (solve_roughly(newton, reach, NEWTON_WARY) > 0 && continue_from(newton, reach)) {
            return true;
        }
    }
    return false;
}

/* The sign of the one residual at x, or 0 if it has none. A solution that blows up on the way is
 * asked shortly before it does. */
static int sign_at(Newton *newton, const arf_t x, slong bits) {
    arb_mat_t value;
    arb_mat_init(value, 1, 1);
    arf_set(newton->scene->witnesses + newton->search->first, x);
    Shot shot = {newton->search, 0, bits + newton->guard_bits, 1};
    double reached = 0.5;
    for (int i = 0; i < 2 && reached > 0 && reached < 1 && newton->shots_left-- > 0; i++) {
        reached = shoot(value, NULL, newton->scene, shot, newton->search->residuals);
        shot.reach *= reached * 0.999;
    }
    int sign = reached < 1 ? 0 : arf_sgn(arb_midref(arb_mat_entry(value, 0, 0))) < 0 ? -1 : 1;
    arb_mat_clear(value);
    return sign;
}

static bool bisect(Newton *newton, arf_t a, arf_t b, int sign_at_a) {
    arf_ptr middle = newton->scene->witnesses + newton->search->first;
    for (int bits = 1; bits <= 400; bits++) {
        arf_add(middle, a, b, ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_mul_2exp_si(middle, middle, -1);
        int sign = sign_at(newton, middle, bits + 24);
        if (sign == 0) {
            return false;
        }
        arf_set(sign == sign_at_a ? a : b, middle);
        newton->sensitivity = bits;
        if (bits % 8 == 0 && solve_roughly(newton, 1, NEWTON_QUICK) > 0) {
            return true;
        }
    }
    return false;
}

/* Looks for a change of sign at growing distances from the guess. */
static bool by_bisection(Newton *newton) {
    if (newton->search->count != 1) {
        return false;
    }
    arf_t near;
    arf_t far;
    arf_init(near);
    arf_init(far);
    arf_set(near, newton->guesses);
    int sign = sign_at(newton, near, 32);
    slong scale = arf_is_zero(near) ? 0 : arf_abs_bound_lt_2exp_si(near);
    bool found = false;
    for (int i = 0; i < 24 && sign != 0 && !found; i++) {
        arf_set_si_2exp_si(far, i % 2 == 0 ? 1 : -1, scale - 9 + i / 2);
        arf_add(far, far, near, ARF_PREC_EXACT, ARF_RND_DOWN);
        if (sign_at(newton, far, 32) == -sign) {
            found = bisect(newton, near, far, sign);
            break;
        }
    }
    arf_clear(near);
    arf_clear(far);
    return found;
}

static bool asks_at_fixed_point(const Graph *graph, const Search *search) {
    Cone cone = cone_new(graph);
    for (int i = 0; i < search->count; i++) {
        cone_add(&cone, search->residuals[i]);
    }
    bool asks = false;
    for (int i = 0; i < cone.nodes.count; i++) {
        const Node *node = cone.nodes.items[i];
        asks = asks || (node->kind == NODE_ASK_STATE && !node->a->uses_witness);
    }
    cone_clear(&cone);
    return asks;
}

static bool solve(Newton *newton, WitnessOrder order, NewtonGoal goal) {
    bool (*const methods[])(Newton *) = {by_newton, by_continuation, by_patient_newton,
                                         by_bisection};
    bool continuable = asks_at_fixed_point(newton->scene->graph, newton->search);
    for (int i = order == CONTINUATION_FIRST && continuable; i < 4; i++) {
        start_again(newton);
        newton->shots_left = SHOTS_PER_EFFORT * FLINT_MIN(newton->scene->effort, 1000);
        if ((methods[i] != by_continuation || continuable) && methods[i](newton) &&
            newton_solve(newton, goal) > 0) {
            return true;
        }
    }
    return false;
}

static bool problem_depends(const Problem *problem, const bool *depends) {
    bool any = depends[problem->start->id];
    for (int i = 0; i < problem->argument_count; i++) {
        any = any || depends[problem->arguments[i]->id];
    }
    for (int i = 0; i < problem->state_count; i++) {
        const Node *damping = problem->damping[i];
        any = any || depends[problem->initial[i]->id] || depends[problem->slope[i]->id] ||
              (damping != NULL && depends[damping->id]);
    }
    return any;
}

/* Lists the nodes of the cone, but for those that depend on other witnesses only. Returns whether
 * any depends on these. */
static bool list_relevant(List *relevant, const Graph *graph, const Cone *cone,
                          const Search *search) {
    bool *depends = allocate((size_t)graph->node_count, sizeof *depends);
    bool any = false;
    for (int i = 0; i < cone->nodes.count; i++) {
        const Node *node = cone->nodes.items[i];
        int own = node->kind == NODE_WITNESS ? node->index - search->first : -1;
        bool has_problem = node->kind == NODE_SOLUTION || node->kind == NODE_ASK_STATE;
        depends[node->id] = (own >= 0 && own < search->count) ||
                            (node->a != NULL && depends[node->a->id]) ||
                            (node->b != NULL && depends[node->b->id]) ||
                            (has_problem && problem_depends(node->problem, depends));
        any = any || depends[node->id];
        if (depends[node->id] || !node->uses_witness) {
            list_add(relevant, (void *)node);
        }
    }
    free(depends);
    return any;
}

/* The precision that these witnesses need; `goals` has that of the later items. */
static NewtonGoal precision_for(const Graph *graph, const Search *search, const NewtonGoal *goals,
                                slong least_bits) {
    NodeFineness *fineness = fineness_of_nodes(graph);
    NewtonGoal goal = {1, FLINT_MAX(least_bits, LEAST_BITS), 1, SPARE_BITS, NEWTON_FINAL};
    for (const Goal *user = graph->goals; user < graph->goals + graph->goal_count; user++) {
        Cone cone = cone_new(graph);
        List relevant = {0};
        if (user->uses_witness) {
            cone_add_goal(&cone, user);
        }
        if (list_relevant(&relevant, graph, &cone, search)) {
            goal.bits =
                FLINT_MAX(goal.bits, fineness_of_goal(fineness, user, &relevant) + SPARE_BITS);
            goal.residual_bits =
                FLINT_MAX(goal.residual_bits, fineness_of_bounds(fineness, user) + SPARE_BITS);
        }
        list_clear(&relevant);
        cone_clear(&cone);
    }
    free(fineness);
    /* A later item is no more precise than the witnesses in its equations. */
    for (const Search *later = search + 1; later < graph->searches + graph->search_count; later++) {
        Cone cone = cone_new(graph);
        List relevant = {0};
        for (int i = 0; i < later->count; i++) {
            cone_add(&cone, later->residuals == NULL ? graph->witnesses[later->first + i].guess
                                                     : later->residuals[i]);
        }
        if (list_relevant(&relevant, graph, &cone, search)) {
            goal.bits = FLINT_MAX(goal.bits, goals[later - graph->searches].bits + 4);
        }
        list_clear(&relevant);
        cone_clear(&cone);
    }
    return goal;
}

static bool set_guesses(Scene *scene, const Search *search, slong bits) {
    arb_mat_t value;
    arb_mat_init(value, 1, 1);
    bool found = true;
    for (int i = search->first; i < search->first + search->count && found; i++) {
        found = shoot(value, NULL, scene, (Shot){search, 0, bits, 1},
                      &scene->graph->witnesses[i].guess) == 1;
        arf_set_round(scene->witnesses + i, arb_midref(arb_mat_entry(value, 0, 0)), bits,
                      ARF_RND_NEAR);
    }
    arb_mat_clear(value);
    return found;
}

static char *failure(const Witness *witness, const char *what) {
    return format_text("%s:%d:%d: witness %s: %s\n", witness->place.file, witness->place.line,
                       witness->place.column, witness->name, what);
}

/* A later item often integrates the unstable solution of an earlier one again, so `instability`
 * keeps the largest sensitivity so far. */
static char *find(Scene *scene, const Search *search, WitnessOrder order, NewtonGoal goal,
                  double *instability) {
    const Witness *first = &scene->graph->witnesses[search->first];
    if (!set_guesses(scene, search, FLINT_MIN(goal.bits, 16000))) {
        return failure(first, "its guess has no value.");
    }
    if (search->residuals == NULL) {
        return NULL;
    }
    Newton newton = {.scene = scene,
                     .search = search,
                     .guesses = witnesses_save(scene, search),
                     .guard_bits = GUARD_BITS + (slong)*instability};
    bool solved = solve(&newton, order, goal);
    slong bits = newton_bits(&newton, &goal);
    for (int i = 0; i < search->count; i++) {
        round_to_quantum(scene->witnesses + search->first + i,
                         newton_scale(&newton, i) - (double)bits, bits + 8);
    }
    *instability = fmax(*instability, newton.sensitivity);
    witnesses_discard(search, newton.guesses);
    return solved ? NULL
                  : failure(first, "could not find a solution near the guess.\n  Improve the guess "
                                   "(`odecert eval` shows values), or solve at a nearer point.");
}

char *witnesses_find(Scene *scene, WitnessOrder order, slong least_bits) {
    const Graph *graph = scene->graph;
    NewtonGoal *goals = allocate((size_t)graph->search_count, sizeof *goals);
    for (int i = graph->search_count - 1; i >= 0; i--) {
        goals[i] = precision_for(graph, &graph->searches[i], goals, least_bits);
    }
    double instability = 0;
    char *message = NULL;
    for (int i = 0; i < graph->search_count && message == NULL; i++) {
        message = find(scene, &graph->searches[i], order, goals[i], &instability);
    }
    free(goals);
    return message;
}
