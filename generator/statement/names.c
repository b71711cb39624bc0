/* Binds every name in the text, used or not, and checks the shape of each ode (SPEC.md 1.3, 1.4).
 */
#include <string.h>

#include "statement/scope.h"
#include "statement/slips.h"

typedef struct {
    Reader *reader;
    const Syntax *syntax;
    Scope scope;
    Table ids; /* of the claims, reports and lemmas so far, to their items */
    int symbol_count, witness_count, open_folds;
} Binder;

static void check_argument_count(const Binder *binder, const Formula *use) {
    Binding binding = use->binding;
    int wanted = 0;
    if (binding.kind == BINDING_FUNCTION || binding.kind == BINDING_ODE) {
        wanted = binder->syntax->items[binding.index]->argument_count;
    } else if (binding.kind == BINDING_BUILTIN && binding.index >= BUILTIN_MIN) {
        if (use->count < 2) {
            reader_fail(binder->reader, use->place, "'%s' takes two or more arguments", use->text);
        }
        return;
    } else if (binding.kind == BINDING_BUILTIN && binding.index != BUILTIN_PI) {
        wanted = 1;
    }
    if (use->count == wanted) {
        return;
    }
    if (wanted > 0) {
        reader_fail(binder->reader, use->place, "'%s' takes %d argument%s, but has %d%s", use->text,
                    wanted, wanted == 1 ? "" : "s", use->count,
                    use->count > wanted ? slip_arguments(use) : "");
    }
    const char *advice = "a product needs its '*'";
    if (binding.kind == BINDING_ODE) {
        advice = "ask it for a state, as in NAME.y(1)";
    } else if (binding.kind == BINDING_STATE || binding.kind == BINDING_ODE_LET) {
        advice = "in its ode it stands without the variable, and a product needs its '*'";
    }
    reader_fail(binder->reader, use->place, "'%s' takes no arguments; %s", use->text, advice);
}

static void bind_formula(Binder *binder, Formula *formula) {
    if (formula->kind == FORMULA_NAME) {
        formula->binding = scope_find(&binder->scope, formula);
        check_argument_count(binder, formula);
    }
    int outside_fold = formula->kind == FORMULA_FOLD ? 2 : formula->count;
    for (int i = 0; i < outside_fold; i++) {
        bind_formula(binder, formula->operands[i]);
    }
    if (formula->kind == FORMULA_FOLD) {
        const Declaration *outer = binder->scope.locals;
        formula->binding = (Binding){BINDING_COUNTER, binder->open_folds++};
        scope_declare_local(&binder->scope, formula->counter, formula->binding);
        bind_formula(binder, formula->operands[2]);
        binder->open_folds--;
        binder->scope.locals = outer;
    }
}

static Binding bind_range(Binder *binder, Range *range) {
    bind_formula(binder, range->low);
    bind_formula(binder, range->high);
    if (binder->symbol_count == MAX_SYMBOLS) {
        reader_fail(binder->reader, range->name.place,
                    "more than %d symbols (each param, for and yields is one)", MAX_SYMBOLS);
    }
    range->symbol = binder->symbol_count++;
    return (Binding){BINDING_SYMBOL, range->symbol};
}

static void declare_arguments(Binder *binder, const Item *item) {
    for (int i = 0; i < item->argument_count; i++) {
        scope_declare_argument(&binder->scope, item->arguments[i], i);
    }
}

static void bind_let(Binder *binder, Item *item) {
    declare_arguments(binder, item);
    bind_formula(binder, item->value);
    BindingKind kind = item->argument_count > 0 ? BINDING_FUNCTION : BINDING_LET;
    scope_declare_global(&binder->scope, item->name, (Binding){kind, item->number});
}

static void bind_witness(Binder *binder, Item *item) {
    for (int i = 0; i < item->guess_count; i++) {
        scope_declare_global(&binder->scope, item->guesses[i].name,
                             (Binding){BINDING_WITNESS, binder->witness_count++});
    }
    for (int i = 0; i < item->guess_count; i++) {
        bind_formula(binder, item->guesses[i].value);
    }
    for (int i = 0; i < item->equality_count; i++) {
        bind_formula(binder, item->equalities[i].left);
        bind_formula(binder, item->equalities[i].right);
    }
}

static void bind_base(Binder *binder, Item *ode) {
    Reader *reader = binder->reader;
    Formula *call = ode->base;
    if (scope_find(&binder->scope, call).kind != BINDING_ODE) {
        reader_fail(reader, call->place, "'%s' is not an ode, so it cannot be extended",
                    call->text);
    }
    bind_formula(binder, call);
    int chain = 0;
    for (const Item *link = ode; link != NULL; link = ode_base(binder->syntax, link)) {
        chain++;
    }
    if (chain > MAX_ODE_CHAIN) {
        reader_fail(reader, call->place, "a chain of 'extends' has more than %d odes",
                    MAX_ODE_CHAIN);
    }
    const Item *base = ode_base(binder->syntax, ode);
    for (int i = 0; i < ode->argument_count; i++) {
        const Declaration *inherited = ode_member(reader, base, ode->arguments[i].text);
        if (inherited != NULL) {
            fail_declared_twice(reader, ode->arguments[i], inherited->name.place);
        }
    }
    ode->state_count = base->state_count;
    ode->let_count = base->let_count;
}

static void bind_start(Binder *binder, Item *ode, const Line *line) {
    for (int i = 0; i < line->count; i++) {
        Binding binding = {BINDING_VARIABLE, 0};
        if (i > 0 || ode->base != NULL) {
            binding = (Binding){BINDING_STATE, ode->state_count++};
        }
        if (ode->state_count > MAX_STATES) {
            reader_fail(binder->reader, line->starts[i].name.place, "more than %d states",
                        MAX_STATES);
        }
        scope_declare_member(&binder->scope, line->starts[i].name, binding);
    }
    if (ode->state_count == 0) {
        reader_fail(binder->reader, line->place,
                    "'start' names the variable and then at least one state: start t = 0, y = 1");
    }
    for (int i = 0; i < line->count; i++) {
        bind_formula(binder, line->starts[i].value);
    }
}

static bool is_bound_to(const Formula *formula, BindingKind kind, int index) {
    return formula->kind == FORMULA_NAME && formula->binding.kind == kind &&
           formula->binding.index == index;
}

static bool is_singular_term(const Formula *term, int state) {
    if (term->kind != FORMULA_DIVIDE || !is_bound_to(term->operands[1], BINDING_VARIABLE, 0)) {
        return false;
    }
    const Formula *above = term->operands[0];
    return is_bound_to(above->kind == FORMULA_MULTIPLY ? above->operands[1] : above, BINDING_STATE,
                       state);
}

static void bind_equation(Binder *binder, const Item *ode, Line *line, uint64_t *have_equations) {
    Reader *reader = binder->reader;
    const char *name = line->name.text;
    const Declaration *state = ode_member(reader, ode, name);
    if (state == NULL || state->binding.kind != BINDING_STATE) {
        Suggestion suggestion = {.unknown = name};
        suggest_members(reader, ode, false, &suggestion);
        reader_fail(reader, line->place, "'%s' is not a state of '%s'%s", name, ode->name.text,
                    state == NULL && suggestion_is_close(&suggestion)
                        ? suggestion_text(&suggestion, &reader->scratch)
                        : "; the start line names the variable first, and then each state");
    }
    line->index = state->binding.index;
    uint64_t bit = UINT64_C(1) << (unsigned)line->index;
    if (state->item != ode || (*have_equations & bit) != 0) {
        reader_fail(reader, line->place, "the state '%s' already has an equation", name);
    }
    *have_equations |= bit;
    if (line->singular != NULL) {
        bind_formula(binder, line->singular);
        if (!is_singular_term(line->singular, line->index)) {
            reader_fail(reader, line->singular->place,
                        "beside %s' only k*%s/r or %s/r can stand, where r is the variable; move "
                        "other terms to the right side",
                        name, name, name);
        }
    }
    bind_formula(binder, line->value);
}

static void require_equations(const Binder *binder, const Item *ode, const Line *start,
                              uint64_t have_equations) {
    for (int i = 0; i < start->count; i++) {
        Name name = start->starts[i].name;
        Binding binding = ode_member(binder->reader, ode, name.text)->binding;
        if (binding.kind == BINDING_STATE &&
            (have_equations >> (unsigned)binding.index & 1U) == 0) {
            reader_fail(binder->reader, name.place, "the state '%s' has no equation", name.text);
        }
    }
}

static void bind_ode_lines(Binder *binder, Item *ode) {
    const Line *start = NULL;
    uint64_t have_equations = 0;
    for (int i = 0; i < ode->line_count; i++) {
        Line *line = &ode->lines[i];
        if (line->kind == LINE_LET) {
            bind_formula(binder, line->value);
            line->index = ode->let_count++;
            scope_declare_member(&binder->scope, line->name,
                                 (Binding){BINDING_ODE_LET, line->index});
        } else if (line->kind == LINE_START) {
            if (start != NULL) {
                reader_fail(binder->reader, line->place,
                            "an ode has one start line; to continue it, end the line with a comma");
            }
            start = line;
            bind_start(binder, ode, line);
        } else if (start == NULL && ode_member(binder->reader, ode, line->name.text) == NULL) {
            reader_fail(binder->reader, line->place,
                        "a start line must come before the equations, and name '%s'",
                        line->name.text);
        } else {
            bind_equation(binder, ode, line, &have_equations);
        }
    }
    if (start != NULL) {
        require_equations(binder, ode, start, have_equations);
    } else if (ode->base == NULL) {
        reader_fail(binder->reader, ode->name.place, "the ode '%s' has no start line",
                    ode->name.text);
    }
}

static void bind_ode(Binder *binder, Item *ode) {
    declare_arguments(binder, ode);
    if (ode->base != NULL) {
        bind_base(binder, ode);
    }
    binder->scope.ode = ode;
    bind_ode_lines(binder, ode);
    binder->scope.ode = NULL;
    scope_declare_global(&binder->scope, ode->name, (Binding){BINDING_ODE, ode->number});
}

static void bind_claim_or_report(Binder *binder, Item *item) {
    for (int i = 0; i < item->range_count; i++) {
        Binding symbol = bind_range(binder, &item->ranges[i]);
        scope_declare_local(&binder->scope, item->ranges[i].name, symbol);
    }
    bind_formula(binder, item->value);
    for (int i = 0; i < 2 && item->bounds[i] != NULL; i++) {
        bind_formula(binder, item->bounds[i]);
    }
}

static int find_given(const Binder *binder, const Item *lemma, Name id) {
    const Item *given = table_find(&binder->ids, id.text, strlen(id.text));
    if (given != NULL && given->kind != ITEM_REPORT) {
        return given->number;
    }
    Suggestion suggestion = {.unknown = id.text};
    for (int i = 0; i < lemma->number; i++) {
        const Item *earlier = binder->syntax->items[i];
        if (earlier->kind == ITEM_CLAIM || earlier->kind == ITEM_LEMMA) {
            suggestion_consider(&suggestion, earlier->name.text);
        }
    }
    reader_fail(binder->reader, id.place, "'%s' is not an earlier claim or lemma%s", id.text,
                given != NULL ? ", but a report"
                              : suggestion_text(&suggestion, &binder->reader->scratch));
}

static void bind_lemma(Binder *binder, Item *lemma) {
    for (int i = 0; i < lemma->line_count; i++) {
        Line *line = &lemma->lines[i];
        if (line->kind == LINE_YIELDS) {
            scope_declare_global(&binder->scope, line->range.name,
                                 bind_range(binder, &line->range));
            continue;
        }
        line->given_items = arena_allocate(binder->reader->arena, (size_t)line->count, sizeof(int));
        for (int j = 0; j < line->count; j++) {
            line->given_items[j] = find_given(binder, lemma, line->given[j]);
        }
    }
}

static void declare_id(Binder *binder, Item *item) {
    if (item->place.file == binder->reader->statement->expression.path) {
        return; /* so that a statement may have a "value" of its own */
    }
    void **slot = table_slot(&binder->ids, item->name.text, strlen(item->name.text));
    const Item *earlier = *slot;
    if (earlier != NULL) {
        fail_declared_twice(binder->reader, item->name, earlier->name.place);
    }
    *slot = item;
}

static void bind_item(Binder *binder, Item *item) {
    binder->scope.item = item;
    binder->scope.locals = NULL;
    switch (item->kind) {
    case ITEM_LET:
        bind_let(binder, item);
        break;
    case ITEM_PARAM:
        scope_declare_global(&binder->scope, item->name, bind_range(binder, item->ranges));
        break;
    case ITEM_WITNESS:
        bind_witness(binder, item);
        break;
    case ITEM_ODE:
        bind_ode(binder, item);
        break;
    case ITEM_CLAIM:
    case ITEM_REPORT:
        bind_claim_or_report(binder, item);
        declare_id(binder, item);
        break;
    case ITEM_LEMMA:
        bind_lemma(binder, item);
        declare_id(binder, item);
        break;
    }
}

void bind_names(Reader *reader) {
    const Syntax *syntax = &reader->statement->syntax;
    Binder binder = {.reader = reader,
                     .syntax = syntax,
                     .scope = scope_start(reader),
                     .ids = {.arena = &reader->scratch}};
    bool states_something = false;
    for (int i = 0; i < syntax->item_count; i++) {
        Item *item = syntax->items[i];
        bind_item(&binder, item);
        states_something |= item->kind == ITEM_CLAIM || item->kind == ITEM_REPORT;
    }
    if (!states_something) {
        reader_fail(reader, (Place){syntax->files[0]->path, 1, 1},
                    "the statement has no claim or report, so there is nothing to prove");
    }
}
