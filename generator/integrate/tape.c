#include "integrate/tape.h"

#include <stdlib.h>

#include "support/memory.h"

/* slots[id] is one more than the node's slot, or 0. */
static int compile(Tape *tape, int *slots, const Node *node, TapeUse use) {
    int slot = slots[node->id] - 1;
    if (slot >= 0 && (tape->code[slot].uses & use) != 0) {
        return slot;
    }
    int a = node->varies && node->a != NULL ? compile(tape, slots, node->a, use) : -1;
    int b = node->varies && node->b != NULL ? compile(tape, slots, node->b, use) : -1;
    if (slot < 0) {
        slot = tape->count++;
        slots[node->id] = tape->count;
        tape->code = reallocate(tape->code, (size_t)tape->count, sizeof *tape->code);
        tape->code[slot] = (Instruction){node, a, b, 0};
        if (use == FOR_SLOPES && a >= 0) {
            tape->products +=
                node->kind == NODE_MUL && b >= 0 && node->a->varies && node->b->varies;
            tape->functions += node->kind >= NODE_RECIP && node->a->kind != NODE_VARIABLE;
        }
    }
    tape->code[slot].uses |= use;
    return slot;
}

static void find_blocks(Tape *tape, int n) {
    bool reaches[MAX_STATES][MAX_STATES];
    for (int i = 0; i < n; i++) {
        for (int l = 0; l < n; l++) {
            reaches[i][l] = i == l || tape->jacobian[i * n + l] >= 0;
        }
    }
    for (int via = 0; via < n; via++) {
        for (int i = 0; i < n; i++) {
            for (int l = 0; l < n; l++) {
                reaches[i][l] = reaches[i][l] || (reaches[i][via] && reaches[via][l]);
            }
        }
    }
    for (int i = 0; i < n; i++) {
        for (int l = i; l >= 0; l--) {
            tape->blocks[i] = reaches[i][l] && reaches[l][i] ? l : tape->blocks[i];
        }
    }
}

Tape *tape_new(const Problem *problem, int node_count) {
    int n = problem->state_count;
    Tape *tape = allocate(1, sizeof *tape);
    tape->problem = problem;
    tape->slopes = allocate((size_t)n, sizeof(int));
    tape->jacobian = allocate((size_t)n * (size_t)n, sizeof(int));
    tape->blocks = allocate((size_t)n, sizeof(int));
    int *slots = allocate((size_t)node_count, sizeof(int));
    for (int i = 0; i < n; i++) {
        tape->slopes[i] = compile(tape, slots, problem->slope[i], FOR_SLOPES);
        tape->singular = tape->singular || problem->damping[i] != NULL;
    }
    for (int i = 0; i < n * n; i++) {
        const Node *entry = problem->jacobian[i];
        tape->jacobian[i] = entry == NULL ? -1 : compile(tape, slots, entry, FOR_JACOBIAN);
        tape->coupled = tape->coupled || entry != NULL;
    }
    free(slots);
    find_blocks(tape, n);
    return tape;
}

void tape_free(Tape *tape) {
    if (tape != NULL) {
        free(tape->code);
        free(tape->slopes);
        free(tape->jacobian);
        free(tape->blocks);
        free(tape);
    }
}

void setting_clear(Setting *setting) {
    if (setting->tape != NULL) {
        int n = setting->tape->problem->state_count;
        model_free(&setting->start);
        models_free(setting->initial, n);
        models_free(setting->damping, n);
        models_free(setting->constants, setting->tape->count);
    }
    *setting = (Setting){0};
}

Model *tape_run(const Setting *setting, unsigned uses, const Model *variable, const Model *states,
                Fault *fault) {
    const Tape *tape = setting->tape;
    Model *slots = allocate((size_t)tape->count, sizeof *slots);
    for (int i = 0; i < tape->count; i++) {
        const Instruction *instruction = &tape->code[i];
        const Node *node = instruction->node;
        if ((instruction->uses & uses) == 0) {
            continue;
        }
        if (!node->varies) {
            slots[i] = model_convert(variable->space, &setting->constants[i]);
        } else if (instruction->a < 0) {
            slots[i] = model_copy(node->kind == NODE_STATE ? &states[node->index] : variable);
        } else {
            const Model *b = instruction->b < 0 ? NULL : &slots[instruction->b];
            Application outcome = model_apply(&slots[i], node->kind, &slots[instruction->a], b);
            if (outcome != APPLIED) {
                *fault = (Fault){node, outcome};
                models_free(slots, tape->count);
                return NULL;
            }
        }
    }
    return slots;
}
