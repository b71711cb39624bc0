#include "integrate/integrate.h"

#include <stdlib.h>

#include "integrate/propose.h"
#include "support/memory.h"
#include "support/progress.h"

enum {
    COLLAPSE_BITS = 40, /* steps this far below both the time gone and the time left give up */
    NEAREST_BITS = 128, /* nor do they come nearer than this to a singularity, for each effort */
    TIME_BITS = 480,    /* the checker allows 512 */
    STEPS_PER_EFFORT = 60000,
    MAX_TRIALS = 60,
    LENGTH_BITS = 7
};

typedef struct {
    Path *path;
    const Setting *setting;
    const Method *method;
    arf_srcptr goal;
    int n;
    Control control;
    Carry carry;
    double largest;   /* log2 of the largest state so far */
    double injected;  /* as in a Trial: the largest so far */
    double amplified; /* log2 of the factor by which errors have grown since then */
    double finest;    /* log2 of the shortest step so far */
    bool wants_frames;
} Run;

static double time_left(const Run *run) {
    arf_t left;
    arf_init(left);
    arf_sub(left, run->goal, run->path->reached, MAG_BITS, ARF_RND_UP);
    double size = arf_sgn(left) == arf_sgn(run->goal) ? log2_of(left) : LOG_OF_ZERO;
    arf_clear(left);
    return size;
}

/* The last step goes a little beyond the goal, since the pieces of a split may ask for that. */
static double longest_step(const Run *run) {
    double left = time_left(run);
    double longest = fmax(left + 0.05, fmin(run->control.last_length - 4, left + 8));
    if (!run->method->proving) {
        longest = fmin(longest, log2_of(run->goal) - 2);
    }
    return fmin(longest, run->control.ceiling);
}

static bool has_collapsed(const Run *run, double length) {
    double gone = log2_of(run->path->reached);
    double bits = run->method->proving ? COLLAPSE_BITS : COLLAPSE_BITS / 2.0;
    return length < fmin(gone, time_left(run)) - bits ||
           length < gone - NEAREST_BITS * run->method->effort ||
           fmin(length, run->finest) < fmax(gone, log2_of(run->goal)) - TIME_BITS;
}

static void set_length(arf_t h, double length, int sign) {
    arf_set_d(h, sign * exp2(length - floor(length)));
    arf_set_round(h, h, LENGTH_BITS, ARF_RND_DOWN);
    arf_mul_2exp_si(h, h, (slong)floor(length));
}

static void accept(Run *run, Step *step, const Trial *trial, bool bound_by_series) {
    Path *path = run->path;
    Control *control = &run->control;
    if ((path->count & (path->count - 1)) == 0) {
        path->steps = reallocate(path->steps, 2 * (size_t)path->count + 1, sizeof *path->steps);
    }
    path->steps[path->count++] = step;
    step_end(path->reached, step);
    path->has_frames = path->has_frames || step->frame != NULL;
    control->steps++;
    control->last_length = log2_of(step->length);
    run->finest = fmin(run->finest, control->last_length);
    for (int row = 0; row < step->space.monomials->count; row++) {
        control->orders[row] = space_order(&step->space, row);
    }
    control->ceiling += 0.5;
    if (run->method->proving) {
        if (bound_by_series || trial->excess > 0) {
            control->safety = fmax(control->safety + fmax(trial->excess, -8) * 0.6, -4);
        }
        /* The rate grows faster than the length where the box matters. */
        double advisable = control->last_length - log2(fmax(trial->strain, 1e-9)) / 2;
        control->ceiling = fmin(control->ceiling, advisable);
        run->injected = fmax(run->injected, trial->injected);
        run->amplified = trial->carried - run->injected;
    }
}

/* The log2 of the factor by which a failed step should shrink. */
static double shrinkage(const Trial *trial, int order, int trials) {
    double impatience = trials < 6 ? 1 : trials - 4;
    if (trial->outcome == STEP_TRUNCATED) {
        return fmin((trial->excess + 1) / order, 3) * impatience;
    }
    return (trial->outcome == STEP_TOO_LONG ? fmin(log2(trial->strain), 3) : 0.6) * impatience;
}

/* Where the equations are not analytic, as sqrt(t) at 0, only a constant will do. */
static void drop_series(Expansion *expansion) {
    const Tape *tape = expansion->setting->tape;
    for (int i = 0; i < tape->count + tape->problem->state_count; i++) {
        Series *series =
            i < tape->count ? &expansion->slots[i] : &expansion->states[i - tape->count];
        int kept = i < tape->count && tape->code[i].node->kind != NODE_STATE ? 0 : 1;
        for (int row = 0; series->terms != NULL && row < expansion->space.monomials->count; row++) {
            _arb_vec_zero(series->terms + expansion->space.offsets[row] + kept,
                          space_order(&expansion->space, row) - kept);
            series->lengths[row] = FLINT_MIN(series->lengths[row], kept);
        }
    }
}

static Expansion *expand(const Run *run) {
    Expansion *expansion =
        propose_expansion(&run->control, run->setting, run->path->reached, &run->carry);
    if (!expansion_is_finite(expansion)) {
        drop_series(expansion);
        if (!run->method->proving) {
            expansion_free(expansion);
            return NULL;
        }
    }
    return expansion;
}

static Trial try_step(Run *run, const Expansion *expansion, double length, bool bound_by_series) {
    arf_t h;
    arf_init(h);
    set_length(h, length, arf_sgn(run->goal));
    Aims aims = {.frame = run->control.frames};
    Step *step = propose_step(&run->control, expansion, &run->carry, run->path->reached, h, &aims);
    Trial trial = {.outcome = STEP_ENCLOSED};
    if (run->method->proving) {
        trial = enclose_step(run->setting, step, &run->carry, &aims);
    } else {
        pass_step(step, &run->carry);
    }
    if (trial.outcome == STEP_ENCLOSED) {
        accept(run, step, &trial, bound_by_series);
    } else {
        bool shortened = space_order(&step->space, 0) + 3 < space_order(&expansion->space, 0);
        if (trial.outcome == STEP_TRUNCATED && shortened && run->setting->tape->functions > 0) {
            run->control.full_orders = true;
        }
        step_free(step);
    }
    arf_clear(h);
    return trial;
}

/* False if no step is possible. */
static bool advance(Run *run) {
    Control *control = &run->control;
    Expansion *expansion = expand(run);
    if (expansion == NULL) {
        run->path->stop = STOP_COLLAPSE;
        return false;
    }
    if (control->steps == 0) {
        propose_scales(control, expansion);
    }
    double longest = longest_step(run);
    double length = propose_length(control, expansion, &run->carry, longest);
    Trial trial = {.outcome = STEP_TRUNCATED};
    for (int trials = 0; trials < MAX_TRIALS && !has_collapsed(run, length); trials++) {
        trial = try_step(run, expansion, length, trials == 0 && length < longest);
        if (trial.outcome == STEP_ENCLOSED) {
            break;
        }
        if (trial.outcome <= STEP_ROUNDED && trials >= 2) {
            control->borrows_scale[trial.worst_state] = true;
        }
        if (trial.outcome == STEP_ROUNDED && control->extra_bits < 4 * control->accuracy + 256) {
            control->extra_bits += (slong)fmin(trial.excess, 256) + 2;
            while (propose_bits(control, run->setting, run->path->reached) <=
                       expansion->space.bits &&
                   control->extra_bits < 4 * control->accuracy + 256) {
                control->extra_bits++;
            }
            expansion_free(expansion);
            expansion = expand(run);
            continue;
        }
        run->path->fault = trial.outcome == STEP_FAULT ? trial.fault : (Fault){0};
        if (trial.outcome == STEP_TRUNCATED && trials == 0) {
            control->safety =
                fmin(control->safety + fmin(trial.excess, 8), (double)control->accuracy);
        }
        length -= shrinkage(&trial, space_order(&expansion->space, 0), trials);
        control->ceiling = length;
    }
    expansion_free(expansion);
    if (trial.outcome != STEP_ENCLOSED) {
        run->path->stop = trial.outcome == STEP_MEETS_ZERO ? STOP_AT_ZERO : STOP_COLLAPSE;
    }
    return trial.outcome == STEP_ENCLOSED;
}

/* Measures the errors after a step. Returns the log2 of the largest, relative to the solution. */
static double take_stock(Run *run) {
    Path *path = run->path;
    const Step *step = path->count == 0 ? NULL : path->steps[path->count - 1];

    path->error = run->carry.errors[0];
    for (int i = 0; i < run->n; i++) {
        const Error *error = &run->carry.errors[i];
        Bound norm = model_norm(step == NULL ? &run->carry.values[i] : &step->states[i].polynomial);
        run->largest = fmax(run->largest, bound_log2(norm));
        run->control.peaks[i] = fmax(run->control.peaks[i], bound_log2(norm));
        path->error = bound_less(path->error.size, error->size) ? *error : path->error;
        if (step != NULL && !bound_is_zero(error->size)) {

            path->wrapping = fmax(path->wrapping, bound_log2(run->carry.unframed[i]) -
                                                      bound_log2(step->states[i].remainder.size));
        }
    }
    if (run->method->frames == FRAMES_IF_NEEDED && !run->control.frames && step != NULL) {
        /* More bits make up for errors that wrap, but not if the symbols caused them. */
        bool by_accuracy = path->error.blames[0].cause.kind == CAUSE_ACCURACY;
        double tolerated = (by_accuracy ? 14 : 1) + log2(path->count);
        run->wants_frames = run->amplified > tolerated && run->setting->tape->coupled;
    }
    return bound_log2(path->error.size) - run->largest;
}

/* log2 of the time that the last half of the steps has covered. */
static double covered_lately(const Path *path) {
    arf_t lately;
    arf_init(lately);
    arf_sub(lately, path->reached, path->steps[path->count / 2]->start, MAG_BITS, ARF_RND_UP);
    double size = log2_of(lately);
    arf_clear(lately);
    return size;
}

/* Steps that keep growing get the benefit of the doubt. */
static bool accelerates(const Path *path) {
    return covered_lately(path) > log2_of(path->reached) - 0.6;
}

/* Long before the limit, the pace may show that there is no hope: the pace so far, or by far that
 * of the last half of the steps. */
static bool too_many_steps(const Run *run) {
    const Path *path = run->path;
    int limit = STEPS_PER_EFFORT * run->method->effort;
    if (path->count < 2048 || path->count % 256 != 0 || path->count >= limit) {
        return path->count >= limit;
    }
    double pace = fmin(log2_of(path->reached), covered_lately(path) + 5) - log2(path->count);
    return !accelerates(path) && time_left(run) - pace > log2(limit);
}

/* An unstable run gets cheaper as it goes, but not by this much. */
static bool too_much_work(const Run *run, double spent) {
    double limit = run->method->work_limit;
    double done = bound_ratio(bound_of(run->path->reached), bound_of(run->goal));
    return spent > limit || (spent > limit / 32 && run->path->count >= 32 &&
                             spent > 6 * limit * done && !accelerates(run->path));
}

static void run_steps(Run *run) {
    Path *path = run->path;
    double work_before = work_done;
    double error = take_stock(run);
    double worst = error;
    while (time_left(run) > LOG_OF_ZERO && !run->wants_frames) {
        bool overworked = too_much_work(run, work_done - work_before);
        if (overworked || too_many_steps(run)) {
            path->stop = overworked ? STOP_OUT_OF_WORK : STOP_TOO_MANY_STEPS;
            return;
        }
        if (error > -3) {
            path->stop = STOP_LOST;
            return;
        }
        if (!advance(run)) {
            path->stop = error > -12 && path->stop == STOP_COLLAPSE ? STOP_LOST : path->stop;
            return;
        }
        error = take_stock(run);
        path->steps[path->count - 1]->worst_error = worst = fmax(worst, error);
        if (run->method->proving) {
            progress_show(
                "integrating %.30s to %ld bits: step %d, %.0f%%",
                run->setting->tape->problem->label, (long)run->method->accuracy, path->count,
                fmin(100 * bound_ratio(bound_of(path->reached), bound_of(run->goal)), 100));
        }
    }
}

/* False if it has stopped for want of frames. */
static bool integrate_once(Path *path, const Setting *setting, const Method *method,
                           const arf_t goal, bool frames) {
    int n = setting->tape->problem->state_count;
    path_clear(path);
    path_init(path);
    Run *run = allocate(1, sizeof *run);
    *run = (Run){.path = path, .setting = setting, .method = method, .goal = goal, .n = n};
    run->control = (Control){.accuracy = method->accuracy,
                             .proving = method->proving,
                             .frames = frames,
                             .needed_bits = (double)method->accuracy,
                             .last_length = log2_of(goal),
                             .ceiling = LOG_OF_INFINITY};
    run->carry.values = allocate((size_t)n, sizeof(Model));
    run->carry.frames.order = 12;

    run->finest = LOG_OF_INFINITY;
    bool from_zero = true;
    for (int i = 0; i < n; i++) {
        Model *value = &run->carry.values[i];
        *value = model_copy(&setting->initial[i]);
        run->carry.errors[i] = method->proving ? value->error : (Error){0};
        from_zero = from_zero && !bound_less(value->error.size, model_polynomial_norm(value));
    }
    run->largest = run->control.least_scale = from_zero ? 0 : LOG_OF_ZERO;
    run_steps(run);
    bool wants_frames = run->wants_frames;
    models_free(run->carry.values, n);
    free(run);
    return !wants_frames;
}

void path_integrate(Path *path, const Setting *setting, const Method *method, const arf_t goal) {
    if (!integrate_once(path, setting, method, goal, method->frames == FRAMES_ALWAYS)) {
        integrate_once(path, setting, method, goal, true);
    }
}

void path_init(Path *path) {
    *path = (Path){0};
    arf_init(path->reached);
}

void path_clear(Path *path) {
    for (int i = 0; i < path->count; i++) {
        step_free(path->steps[i]);
    }
    free(path->steps);
    arf_clear(path->reached);
}
