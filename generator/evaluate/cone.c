#include "evaluate/cone.h"

Cone cone_new(const Graph *graph) {
    return (Cone){.holds = allocate((size_t)graph->node_count, sizeof(bool)),
                  .holds_problem = allocate((size_t)graph->problem_count, sizeof(bool))};
}

void cone_clear(Cone *cone) {
    free(cone->holds);
    free(cone->holds_problem);
    list_clear(&cone->nodes);
    list_clear(&cone->problems);
}

void cone_add_inputs(Cone *cone, const Problem *problem) {
    for (int i = 0; i < problem->argument_count; i++) {
        cone_add(cone, problem->arguments[i]);
    }
    cone_add(cone, problem->start);
    for (int i = 0; i < problem->state_count; i++) {
        cone_add(cone, problem->initial[i]);
        cone_add(cone, problem->slope[i]);
        cone_add(cone, problem->damping[i]);
    }
}

void cone_add(Cone *cone, const Node *node) {
    if (node == NULL || cone->holds[node->id]) {
        return;
    }
    cone->holds[node->id] = true;
    cone_add(cone, node->a);
    cone_add(cone, node->b);
    bool has_problem = node->kind == NODE_SOLUTION || node->kind == NODE_ASK_STATE;
    if (has_problem && !cone->holds_problem[node->problem->number]) {
        cone->holds_problem[node->problem->number] = true;
        cone_add_inputs(cone, node->problem);
        list_add(&cone->problems, (void *)node->problem);
    }
    list_add(&cone->nodes, (void *)node);
}

void cone_add_goal(Cone *cone, const Goal *goal) {
    cone_add(cone, goal->value);
    for (int i = 0; i < goal->condition_count; i++) {
        cone_add(cone, goal->conditions[i].smaller);
        cone_add(cone, goal->conditions[i].larger);
    }
}
