#include "witness/shoot.h"

#include "evaluate/evaluator.h"
#include "evaluate/store.h"

static void read_model(arb_mat_t values, arb_mat_t derivatives, slong row, const Model *model,
                       slong nudge) {
    arb_set(arb_mat_entry(values, row, 0), model->terms);
    for (slong j = 0; derivatives != NULL && j < arb_mat_ncols(derivatives); j++) {
        arb_mul_2exp_si(arb_mat_entry(derivatives, row, j), model->terms + 1 + j, -nudge);
    }
}

static double fraction_reached(const Obstacle *obstacle) {
    if (obstacle == NULL || obstacle->kind != OBSTACLE_UNREACHED) {
        return obstacle == NULL ? 1 : 0;
    }
    const Solution *solution = obstacle->solution;
    return fmin(bound_ratio(bound_of(solution->paths[obstacle->index].reached),
                            bound_of(solution->goals + obstacle->index)),
                0.999);
}

double shoot(arb_mat_t values, arb_mat_t derivatives, Scene *scene, Shot shot,
             const Node *const *nodes) {
    Plan plan = {.accuracy = shot.accuracy, .frames = FRAMES_NEVER};
    for (int j = 0; derivatives != NULL && j < shot.search->count; j++) {
        plan.degrees.of[j] = 1;
    }
    if (monomials_count(&plan.degrees) > MAX_MONOMIALS) {
        return 0;
    }
    /* So small that no instability makes the nudge itself matter. */
    shot.nudge = -8 * shot.accuracy - 4096;
    scene->shot = &shot;
    Store *store = store_new(scene, &plan);
    const Monomials *monomials = monomials_of(&plan.degrees);
    Space space = space_timeless(monomials, shot.accuracy + 32, OWNER_TASK);
    double reached = 0;
    do {
        Evaluator *evaluator = evaluator_new(scene, store->top, &space);
        evaluator->reach = shot.reach;
        reached = 1;
        for (slong i = 0; i < arb_mat_nrows(values); i++) {
            const Value *value = evaluate(evaluator, nodes[i]);
            reached = fmin(reached, fraction_reached(value->obstacle));
            if (reached == 1) {
                read_model(values, derivatives, i, &value->model, shot.nudge);
            }
        }
        List uses = evaluator_finish(evaluator);
        store_request(store, &uses);
        uses_clear(&uses);
    } while (store_compute(store));
    store_free(store);
    scene->shot = NULL;
    return reached;
}
