/* From syntax trees to the graph, the solutions and the goals (SPEC 2). */
#include "graph.h"

Statement statement;

/* The nodes that the local names stand for. */
typedef struct {
    Node **locals, **members;
} Scope;

static int depth;

static Node *expand(Syntax *tree, Scope scope);

static void descend(const Syntax *tree) {
    static int formulas;
    progress.place = &tree->place;
    require(++depth <= MAX_GRAPH_HEIGHT, "formulas and calls nest beyond the limit of %d",
            MAX_GRAPH_HEIGHT);
    require(++formulas <= MAX_FORMULAS, "more than the limit of %d formulas are expanded",
            MAX_FORMULAS);
}

static Node *ascend(const Syntax *tree, Node *node) {
    depth--;
    require_at(tree->place, node->height <= MAX_GRAPH_HEIGHT,
               "the expanded formula is higher than the limit of %d", MAX_GRAPH_HEIGHT);
    require_at(tree->place, node_count <= MAX_NODES, "more than the limit of %d nodes", MAX_NODES);
    return node;
}

static Node *number(Syntax *tree, Scope scope) {
    Node *node = expand(tree, scope);
    require_at(tree->place, node->kind != NODE_SOLUTION,
               "expected a number, but this is a solution; ask for a value, as in f.y(1)");
    return node;
}

static Node *fixed(const Syntax *tree, Node *node) {
    require_at(tree->place, !node->varies, "this must not depend on an ode's variable or states");
    return node;
}

static Node *exact(Syntax *tree, Scope scope) {
    Node *node = expand(tree, scope);
    require_at(tree->place, node->kind == NODE_EXACT,
               "this must be an exact number: a fraction with parts below 2^31");
    return node;
}

/* The locals for a call of a function or ode, beginning with the arguments. */
static Node **expand_arguments(Syntax *call, Scope scope) {
    Node **locals = NEW(&lasting, Node *, call->declaration->tree->local_count);
    for (int i = 0; i < call->parts.count; i++) {
        locals[i] = expand(part(call, i), scope);
        if (call->declaration->kind == FAMILY)
            fixed(part(call, i), locals[i]);
    }
    return locals;
}

static void expand_start(Solution *solution, Syntax *line, Scope scope) {
    for (int i = 0; i < line->parts.count; i++) {
        Declaration *name = part(line, i)->declaration;
        NodeKind kind = name->kind == STATE ? NODE_STATE : NODE_VARIABLE;
        scope.members[name->index] = node_new(kind, NULL, NULL, name->state, NULL);
    }
    for (int i = 0; i < line->parts.count; i++) {
        Syntax *name = part(line, i);
        Node *value = fixed(part(name, 0), number(part(name, 0), scope));
        if (name->declaration->kind == STATE)
            solution->equations[name->declaration->state] =
                (Equation){name->text, .initial = value};
        else
            solution->start = value;
    }
}

static void expand_equation(Equation *equation, Syntax *line, Scope scope) {
    if (part(line, 0)->parts.count) {
        Syntax *numerator = part(part(part(line, 0), 0), 0); /* y or k*y */
        equation->k = numerator->kind == NAME ? node_whole(1) : number(part(numerator, 0), scope);
        fixed(numerator, equation->k);
    }
    equation->slope = number(part(line, 1), scope);
    require_at(line->place, !equation->slope->has_kink,
               "in an equation, abs, min and max must not depend on the variable or a state");
}

static void expand_ode(Solution *solution, Syntax *ode, Node **locals) {
    Scope scope = {locals, solution->members};
    descend(ode);
    if (part(ode, 1)->parts.count) {
        Syntax *base = part(part(ode, 1), 0);
        expand_ode(solution, base->declaration->tree, expand_arguments(base, scope));
    }
    for (int i = 0; i < part(ode, 2)->parts.count; i++) {
        Syntax *line = part(part(ode, 2), i);
        if (line->kind == START)
            expand_start(solution, line, scope);
        else if (line->kind == LET)
            scope.members[line->declaration->index] = expand(part(line, 0), scope);
        else
            expand_equation(&solution->equations[line->declaration->state], line, scope);
    }
    depth--;
}

static Node *expand_solution(Declaration *ode, Node **arguments) {
    Solution *solution = NEW(&lasting, Solution, 1);
    *solution = (Solution){.ode = ode, .arguments = arguments, .n = ode->states.count};
    solution->members = NEW(&lasting, Node *, ode->members.count);
    solution->equations = NEW(&lasting, Equation, solution->n);
    expand_ode(solution, ode->tree, arguments);
    list_push(&lasting, &statement.solutions, solution);
    return node_new(NODE_SOLUTION, NULL, NULL, 0, solution);
}

static Node *expand_call(Syntax *call, Scope scope) {
    Declaration *callee = call->declaration;
    require(callee->kind == FAMILY || callee->is_defined,
            "'%s' is called before the item that defines it", call->text);
    Node **locals = expand_arguments(call, scope);
    void **cell = dictionary(callee, locals, (size_t)callee->arity * sizeof(void *));
    if (!*cell && callee->kind == FAMILY)
        *cell = expand_solution(callee, locals);
    else if (!*cell)
        *cell = expand(part(callee->tree, 1), (Scope){locals, NULL});
    return *cell;
}

static Node *expand_name(Syntax *tree, Scope scope) {
    Declaration *name = tree->declaration;
    if (name->kind == GLOBAL)
        return name->value;
    if (name->kind == FUNCTION || name->kind == FAMILY)
        return expand_call(tree, scope);
    if (name->kind != BUILT_IN)
        return (name->kind == LOCAL ? scope.locals : scope.members)[name->index];
    NodeKind kind = built_ins[name->index].kind;
    if (kind == NODE_PI)
        return node_new(kind, NULL, NULL, 0, NULL);
    Node *node = number(part(tree, 0), scope);
    for (int i = 1; i < tree->parts.count; i++)
        node = node_apply(kind, node, number(part(tree, i), scope));
    return tree->parts.count == 1 ? node_apply(kind, node, NULL) : node;
}

static Node *expand_operator(Syntax *tree, Scope scope) {
    Node *a = number(part(tree, 0), scope);
    Node *b = number(part(tree, 1), scope);
    if (*tree->text == '^')
        return node_power(a, b);
    if (*tree->text == '+' || *tree->text == '-')
        return node_apply(*tree->text == '+' ? NODE_ADD : NODE_SUB, a, b);
    return node_apply(NODE_MUL, a, *tree->text == '*' ? b : node_apply(NODE_RECIP, b, NULL));
}

static Node *expand_conditional(Syntax *tree, Scope scope) {
    Node *a = exact(part(tree, 0), scope);
    Node *b = exact(part(tree, 1), scope);
    long long difference = a->number * b->denominator - b->number * a->denominator;
    bool holds = strchr(tree->text, difference < 0 ? '<' : difference > 0 ? '>' : '=');
    return expand(part(tree, holds ? 2 : 3), scope);
}

/* Combines the terms from a to b, where a <= b, by halves. */
static Node *fold(Syntax *tree, Scope scope, NodeKind kind, long long a, long long b) {
    if (a == b) {
        scope.locals[part(tree, 0)->declaration->index] = node_whole(a);
        return number(part(tree, 1), scope);
    }
    descend(tree);
    Node *left = fold(tree, scope, kind, a, a + (b - a) / 2);
    Node *right = fold(tree, scope, kind, a + (b - a) / 2 + 1, b);
    return ascend(tree, node_apply(kind, left, right));
}

static Node *expand_fold(Syntax *tree, Scope scope) {
    Node *a = exact(part(part(tree, 0), 0), scope);
    Node *b = exact(part(part(tree, 0), 1), scope);
    require_at(tree->place, a->denominator == 1 && b->denominator == 1,
               "the range of a %s must have whole numbers as its ends", tree->text);
    NodeKind kind = strcmp(tree->text, "sum") == 0       ? NODE_ADD
                    : strcmp(tree->text, "product") == 0 ? NODE_MUL
                    : strcmp(tree->text, "min") == 0     ? NODE_MIN
                                                         : NODE_MAX;
    if (a->number <= b->number)
        return fold(tree, scope, kind, a->number, b->number);
    require_at(tree->place, kind == NODE_ADD || kind == NODE_MUL, "the range of this %s is empty",
               tree->text);
    return node_whole(kind == NODE_MUL);
}

static Node *expand_ask(Syntax *tree, Scope scope) {
    Node *owner = expand(part(tree, 0), scope);
    require_at(tree->place, owner->kind == NODE_SOLUTION, "only a solution can be asked for '%s'",
               tree->text);
    Solution *solution = owner->data;
    Declaration *member = find_member(solution->ode, tree->text);
    require_at(tree->place, member && member->kind != VARIABLE,
               "the ode '%s' has no state or let '%s'", solution->ode->tree->text, tree->text);
    Node *formula = solution->members[member->index];
    require_at(tree->place, formula->kind != NODE_SOLUTION, "'%s' is a solution, not a number",
               tree->text);
    Node *point = fixed(part(tree, 1), number(part(tree, 1), scope));
    Node *value = node_at(formula, owner, point);
    if (member->kind == STATE)
        return value;
    return node_apply(NODE_PROVIDED, value, node_new(NODE_ASK, owner, point, 0, NULL));
}

static Node *expand_number(Syntax *tree, Scope scope) {
    (void)scope;
    if (!tree->value)
        tree->value = node_number(tree->text);
    return tree->value;
}

static Node *expand_negation(Syntax *tree, Scope scope) {
    return node_apply(NODE_NEG, number(part(tree, 0), scope), NULL);
}

static Node *expand(Syntax *tree, Scope scope) {
    static Node *(*const rules[])(Syntax *, Scope) = {
        [NUMBER] = expand_number,
        [NAME] = expand_name,
        [NEGATION] = expand_negation,
        [OPERATOR] = expand_operator,
        [CONDITIONAL] = expand_conditional,
        [FOLD] = expand_fold,
        [ASK] = expand_ask,
    };
    descend(tree);
    return ascend(tree, rules[tree->kind](tree, scope));
}

static Goal *add_line(SyntaxKind kind, Syntax *tree, Node *subject) {
    Goal *goal = NEW(&lasting, Goal, 1);
    *goal = (Goal){.kind = kind, .tree = tree, .subject = subject};
    list_push(&lasting, &statement.lines, goal);
    if (kind != LEMMA)
        list_push(&lasting, kind == WITNESS ? &statement.witnesses : &statement.goals, goal);
    return goal;
}

static Node *expand_symbol(Syntax *range, Scope scope) {
    require_at(range->place, statement.symbol_count < MAX_SYMBOLS,
               "more than the limit of %d symbols", MAX_SYMBOLS);
    Goal *goal = add_line(RANGE, range, number(part(range, 0), scope));
    goal->upper = number(part(range, 1), scope);
    return node_new(NODE_SYMBOL, goal->subject, goal->upper, statement.symbol_count++, NULL);
}

static void expand_goal(Syntax *tree, Scope scope) {
    for (int i = 0; i < part(tree, 0)->parts.count; i++) {
        Syntax *range = part(part(tree, 0), i);
        scope.locals[range->declaration->index] = expand_symbol(range, scope);
    }
    Goal *goal = add_line(tree->kind, tree, number(part(tree, 1), scope));
    if (tree->kind == REPORT) {
        goal->digits = tree->parts.count == 3 ? (int)strtol(part(tree, 2)->text, NULL, 10) : 0;
        return;
    }
    Syntax *bound = part(tree, 2); /* in [a, b], or an order and one formula */
    if (bound->parts.count == 2) {
        goal->lower = number(part(bound, 0), scope);
        goal->upper = number(part(bound, 1), scope);
    } else {
        *(*bound->text == '<' ? &goal->upper : &goal->lower) = number(part(bound, 0), scope);
        goal->is_strict = !strchr(bound->text, '=');
    }
}

/* An item, or a line of a lemma. */
static void expand_item(Syntax *tree, Scope scope) {
    if (tree->kind == LET && tree->declaration->kind == FUNCTION) {
        tree->declaration->is_defined = true;
    } else if (tree->kind == LET) {
        tree->declaration->value = add_line(LET, tree, expand(part(tree, 1), scope))->subject;
    } else if (tree->kind == PARAM) {
        part(tree, 0)->declaration->value = expand_symbol(part(tree, 0), scope);
    } else if (tree->kind == WITNESS) {
        for (int i = 0; i < part(tree, 0)->parts.count; i++) {
            Syntax *name = part(part(tree, 0), i);
            Goal *line = add_line(WITNESS, name, NULL);
            name->declaration->value = node_new(NODE_WITNESS, NULL, NULL, 0, line);
        }
    } else if (tree->kind == LEMMA) {
        add_line(LEMMA, tree, NULL);
        for (int i = 0; i < part(tree, 1)->parts.count; i++)
            expand_item(part(part(tree, 1), i), scope);
    } else if (tree->kind == CLAIM || tree->kind == REPORT) {
        expand_goal(tree, scope);
    }
}

void expand_statement(Syntax *items) {
    bool asserts_something = false;
    for (int i = 0; i < items->parts.count; i++) {
        Syntax *item = part(items, i);
        expand_item(item, (Scope){NEW(&lasting, Node *, item->local_count), NULL});
        asserts_something |= item->kind == CLAIM || item->kind == REPORT;
    }
    require_at(items->place, asserts_something, "the statement has no claim and no report");
}
