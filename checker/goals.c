/* The test of each goal (SPEC 7), and the output (SPEC 8). */
#include "proof.h"

static void name_goal(const Tree *tree) {
    const char *word = tree->pattern + strspn(tree->pattern, " "); /* claim, report, param, ... */
    set_subject("%.*s %s (line %ld)", (int)strcspn(word, " "), word, tree->text, tree->place.line);
}

/* Keeps an exact copy of the lowest value so far, or with side 1 of the highest. */
static void keep_extreme(mpfr_ptr *kept, mpfr_srcptr value, int side) {
    if (*kept && (side > 0 ? mpfr_lessequal_p(value, *kept) : mpfr_lessequal_p(*kept, value)))
        return;
    *kept = *numbers_new(&lasting, 1, mpfr_get_prec(value));
    if (!mpfr_zero_p(value)) /* so that -0 prints as 0 */
        mpfr_set(*kept, value, MPFR_RNDN);
}

static void verify_order(Context *context, Goal *goal, Node *smaller, Node *larger) {
    Interval gap = model_range(evaluate_difference(context, larger, smaller));
    require(goal->is_strict ? mpfr_sgn(gap.low) > 0 : mpfr_sgn(gap.low) >= 0,
            "not proved: the margin is in [%.6Rg, %.6Rg]", gap.low, gap.high);
    keep_extreme(&goal->margin, gap.low, -1);
}

void verify_goal(Context *context, Goal *goal) {
    name_goal(goal->tree);
    Interval range = model_range(evaluate(context, goal->subject));
    if (goal->lower)
        verify_order(context, goal, goal->lower, goal->subject);
    if (goal->upper)
        verify_order(context, goal, goal->subject, goal->upper);
    keep_extreme(&goal->low, range.low, -1);
    keep_extreme(&goal->high, range.high, 1);
}

/* (high - low) 10^digits <= min(|low|, |high|). */
void verify_digits(const Goal *goal) {
    if (!goal->digits)
        return;
    MPFR_DECL_INIT(width, BOUND_BITS);
    MPFR_DECL_INIT(power, BOUND_BITS);
    name_goal(goal->tree);
    mpfr_sub(width, goal->high, goal->low, MPFR_RNDU);
    mpfr_ui_pow_ui(power, 10, (unsigned long)goal->digits, MPFR_RNDU);
    mpfr_mul(width, width, power, MPFR_RNDU);
    require(mpfr_cmpabs(width, goal->low) <= 0 && mpfr_cmpabs(width, goal->high) <= 0,
            "the enclosure [%.30Rg, %.30Rg] is too wide for %d digits", goal->low, goal->high,
            goal->digits);
}

static void print_enclosure(const char *word, const Goal *goal, int digits) {
    mpfr_printf("%s %s [%.*RDe, %.*RUe]", word, goal->tree->text, digits - 1, goal->low, digits - 1,
                goal->high);
}

void print_results(void) {
    const int *counts = statement.counts;
    for (int i = 0; i < statement.lines.count; i++) {
        const Goal *line = statement.lines.at[i];
        if (line->tree->kind == WITNESS) {
            int digits = (int)mpfr_min_prec(line->low) * 30103 / 100000 + 2;
            print_enclosure("witness", line, digits > 20 ? digits : 20);
        } else if (line->tree->kind == CLAIM) {
            print_enclosure("claim", line, 20);
            mpfr_printf(" margin %.2RDe", line->margin);
        } else if (line->tree->kind == REPORT) {
            print_enclosure("value", line, line->digits ? line->digits + 5 : 20);
        } else if (line->tree->kind == LEMMA) {
            printf("assumes %s ", line->tree->text);
            print_tree(part(line->tree, 0));
        } else {
            continue;
        }
        putchar('\n');
    }
    printf("VERIFIED: %d claims, %d values, %d assumptions\n", counts[CLAIM], counts[REPORT],
           counts[LEMMA]);
}
