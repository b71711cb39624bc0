#include "integrate/defect.h"

bool course_begin(Course *course, const Setting *setting, const Step *step) {
    *course = (Course){.setting = setting, .step = step};
    Model *r = &course->variable;
    *r = model_convert(&step->space, &setting->start);
    model_add_float(r, step->start);
    if (space_order(&step->space, 0) > 1) {
        arb_set_arf(r->terms + 1, step->length);
    }
    if (!setting->tape->singular) {
        return true;
    }
    course->origin = arf_is_zero(step->start) && model_is_zero(&setting->start);
    if (course->origin) {
        return true;
    }
    arf_t low;
    arf_t high;
    arf_init(low);
    arf_init(high);
    model_range(low, high, r, 1);
    bool apart = arf_sgn(low) > 0 || arf_sgn(high) < 0;
    Bound distance = bound_zero();
    arf_get_mag_lower(&distance, arf_sgn(low) > 0 ? low : high);
    course->inverse_r_min = bound_div(bound_power_of_two(0), distance);
    arf_clear(low);
    arf_clear(high);
    return apart;
}

static void add_damping(const Course *course, Model *residual, int i, const Model *variable,
                        const Model *q) {
    Model damping = model_convert(q->space, &course->setting->damping[i]);
    Model factor = course->origin ? model_over_time(q) : model_copy(q);
    if (!course->origin) {
        model_scale(&damping, course->step->length);
        model_replace(residual, model_mul(variable, residual));
    }
    model_replace(&factor, model_mul(&damping, &factor));
    model_add_to(residual, &factor, 1);
    model_free(&damping);
    model_free(&factor);
}

Error defect(const Course *course, int i, const Model *variable, const Model *q, const Model *f) {
    Model residual = model_derivative(q);
    Model scaled = model_copy(f);
    model_scale(&scaled, course->step->length);
    model_add_to(&residual, &scaled, -1);
    bool singular = course->setting->damping[i].terms != NULL;
    if (singular) {
        add_damping(course, &residual, i, variable, q);
    }
    Error result = residual.error;
    error_add_cause(&result, model_polynomial_norm(&residual),
                    (Cause){CAUSE_TRUNCATION, q->space->owner, 0});
    if (singular && !course->origin) {
        result.size = bound_mul(result.size, course->inverse_r_min);
    }
    model_free(&residual);
    model_free(&scaled);
    return result;
}
