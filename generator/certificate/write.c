#include "certificate/write.h"

#include <jansson.h>
#include <stdarg.h>
#include <string.h>

static json_t *real_json(const arf_t x) {
    fmpz_t mantissa;
    fmpz_t exponent;
    fmpz_init(mantissa);
    fmpz_init(exponent);
    arf_get_fmpz_2exp(mantissa, exponent, x);
    fmpz_abs(mantissa, mantissa);
    size_t size = fmpz_sizeinbase(mantissa, 16) + 32;
    char *text = allocate(size, 1);
    size_t length = (size_t)snprintf(text, size, "%s", arf_sgn(x) < 0 ? "-0x" : "0x");
    length += strlen(fmpz_get_str(text + length, 16, mantissa));
    snprintf(text + length, size - length, "p%ld", (long)fmpz_get_si(exponent));
    json_t *result = json_string_nocheck(text);
    free(text);
    fmpz_clear(mantissa);
    fmpz_clear(exponent);
    return result;
}

static json_t *series_json(const Model *model, int row) {
    json_t *series = json_array();
    int length = model_row_length(model, row);
    for (int k = 0; k < length; k++) {
        json_array_append_new(series, real_json(arb_midref(model_row(model, row) + k)));
    }
    return series;
}

static json_t *state_json(const StepState *state) {
    json_t *taylor = json_array();
    for (int row = 0; row < state->polynomial.space->monomials->count; row++) {
        json_array_append_new(taylor, series_json(&state->polynomial, row));
    }
    arf_t remainder;
    arf_init(remainder);
    arf_set_mag(remainder, &state->remainder.size);
    json_t *result =
        json_pack("{s[oo]soso}", "box", real_json(state->box_low), real_json(state->box_high),
                  "remainder", real_json(remainder), "taylor", taylor);
    arf_clear(remainder);
    return result;
}

static json_t *frame_json(const Frame *frame, int n) {
    if (frame == NULL) {
        return json_null();
    }
    json_t *matrix = json_array();
    json_t *inverse = json_array();
    for (int i = 0; i < n; i++) {
        json_array_append_new(matrix, json_array());
        json_array_append_new(inverse, json_array());
        for (int j = 0; j < n; j++) {
            json_array_append_new(json_array_get(matrix, (size_t)i),
                                  series_json(&frame->matrix[i * n + j], 0));
            json_array_append_new(json_array_get(inverse, (size_t)i),
                                  real_json(arb_midref(arb_mat_entry(frame->inverse, i, j))));
        }
    }
    return json_pack("{sisisoso}", "bits", (int)frame->space.bits, "order",
                     space_order(&frame->space, 0), "matrix", matrix, "inverse", inverse);
}

static json_t *step_json(const Step *step) {
    json_t *orders = json_array();
    for (int row = 0; row < step->space.monomials->count; row++) {
        json_array_append_new(orders, json_integer(space_order(&step->space, row)));
    }
    json_t *states = json_array();
    for (int i = 0; i < step->state_count; i++) {
        json_array_append_new(states, state_json(&step->states[i]));
    }
    arf_t length;
    arf_init(length);
    arf_abs(length, step->length);
    json_t *result = json_pack("{sosisososo}", "length", real_json(length), "bits",
                               (int)step->space.bits, "orders", orders, "states", states, "frame",
                               frame_json(step->frame, step->state_count));
    arf_clear(length);
    return result;
}

static json_t *monomials_json(const Degrees *degrees) {
    const Monomials *monomials = monomials_of(degrees);
    json_t *list = json_array();
    for (int row = 0; row < monomials->count; row++) {
        json_t *symbols = json_array();
        for (int i = 0; i < monomials->list[row].degree; i++) {
            json_array_append_new(symbols, json_integer(monomials->list[row].symbols[i]));
        }
        json_array_append_new(list, symbols);
    }
    return list;
}

typedef struct {
    FILE *streams[2]; /* the second may be NULL */
} Output;

__attribute__((format(printf, 2, 3))) static void emit(const Output *out, const char *format, ...) {
    for (int i = 0; i < 2 && out->streams[i] != NULL; i++) {
        va_list arguments;
        va_start(arguments, format);
        vfprintf(out->streams[i], format, arguments);
        va_end(arguments);
    }
}

/* A value that Jansson could not make leaves a gap, which the final check then rejects. */
static void put(const Output *out, const char *before, json_t *value) {
    char *text = json_dumps(value, JSON_COMPACT | JSON_PRESERVE_ORDER | JSON_ENCODE_ANY);
    emit(out, "%s%s", before, text == NULL ? "" : text);
    free(text);
    json_decref(value);
}

static void write_solution(const Output *out, const Solution *solution) {
    emit(out, "\n{\"solution\":%d", solution->problem->number);
    put(out, ",\"ode\":", json_string(solution->problem->ode));
    emit(out, ",\"bits\":%ld", (long)solution->space.bits);
    put(out, ",\"monomials\":", monomials_json(&solution->plan.degrees));
    for (int direction = FORWARD; direction <= BACKWARD; direction++) {
        emit(out, "%s", direction == FORWARD ? ",\"forward\":[" : "],\"backward\":[");
        for (int i = 0; i < solution->used[direction]; i++) {
            put(out, i == 0 ? "\n" : ",\n", step_json(solution->paths[direction].steps[i]));
        }
    }
    emit(out, "]}");
}

static int by_problem(const void *a, const void *b) {
    return (*(Solution *const *)a)->problem->number - (*(Solution *const *)b)->problem->number;
}

static void write_solutions(const Output *out, const Region *region) {
    List used = {0};
    for (int i = 0; i < region->solutions.count; i++) {
        Solution *solution = region->solutions.items[i];
        if (solution->used[FORWARD] + solution->used[BACKWARD] > 0) {
            list_add(&used, solution);
        }
    }
    /* A solution's constants ask only those with lower numbers. */
    if (used.count > 1) {
        qsort(used.items, (size_t)used.count, sizeof(void *), by_problem);
    }
    for (int i = 0; i < used.count; i++) {
        emit(out, "%s", i == 0 ? "" : ",");
        write_solution(out, used.items[i]);
    }
    list_clear(&used);
}

static bool belong_together(const Job *a, const Job *b) {
    if (a->state == JOB_SPLIT || b->state == JOB_SPLIT) {
        return a->state == b->state && a->region == b->region && a->symbol == b->symbol;
    }
    return job_same_task(a, b);
}

static void write_piece(const Output *out, const Graph *graph, const Region *region, List *jobs);

/* Writes the first job's task, and takes its jobs out of the list. */
static void write_task(const Output *out, const Graph *graph, List *jobs) {
    const Job *first = jobs->items[0];
    json_t *goals = json_array();
    List halves[2] = {{0}};
    int kept = 0;
    for (int i = 0; i < jobs->count; i++) {
        Job *job = jobs->items[i];
        if (!belong_together(first, job)) {
            jobs->items[kept++] = job;
            continue;
        }
        json_array_append_new(goals, json_integer(job->aim->goal - graph->goals));
        for (int side = 0; side < 2 && job->state == JOB_SPLIT; side++) {
            list_add(&halves[side], job->halves[side]);
        }
    }
    jobs->count = kept;
    put(out, "\n{\"goals\":", goals);
    if (first->state == JOB_SPLIT) {
        emit(out, ",\"split\":%d,\"low\":", first->symbol);
        write_piece(out, graph, first->halves[0]->region, &halves[0]);
        emit(out, ",\"high\":");
        write_piece(out, graph, first->halves[1]->region, &halves[1]);
    } else {
        emit(out, ",\"bits\":%ld", (long)first->bits);
        put(out, ",\"monomials\":", monomials_json(&first->degrees));
    }
    emit(out, "}");
    list_clear(&halves[0]);
    list_clear(&halves[1]);
}

static void write_piece(const Output *out, const Graph *graph, const Region *region, List *jobs) {
    emit(out, "{\"solutions\":[");
    write_solutions(out, region);
    emit(out, "],\"tasks\":[");
    while (jobs->count > 0) {
        write_task(out, graph, jobs);
        emit(out, "%s", jobs->count > 0 ? "," : "");
    }
    emit(out, "]}");
}

void certificate_write(FILE *file, FILE *copy, const Proof *proof) {
    const Output *out = &(Output){{file, copy}};
    const Scene *scene = &proof->parts[WITH_SOLUTIONS].scene;
    emit(out, "{\"format\":\"odecert\",\"version\":1,\n\"witnesses\":[");
    for (int i = 0; i < scene->graph->witness_count; i++) {
        put(out, i == 0 ? "\n" : ",\n",
            json_pack("{ssso}", "name", scene->graph->witnesses[i].name, "value",
                      real_json(scene->witnesses + i)));
    }
    emit(out, "],\n\"proof\":");
    List roots = {0};
    for (int i = 0; i < proof->aim_count; i++) {
        list_add(&roots, proof->aims[i].root);
    }
    write_piece(out, scene->graph, proof->parts[WITH_SOLUTIONS].store->top, &roots);
    list_clear(&roots);
    emit(out, "}\n");
}
