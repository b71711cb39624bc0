/* From trees to the graph, the solutions and the goals (SPEC 2). A scope is a BINDING, or NULL. */
#include "statement.h"

Statement statement;

static int depth;

static Node *expand(Tree *tree, Node *scope);

static void descend(const Tree *tree) {
    static int formulas;
    progress.place = tree->place;
    require_limit(++depth, MAX_GRAPH_HEIGHT, "nested formulas and calls; is there a cycle?");
    require_limit(++formulas, MAX_FORMULAS, "expanded formulas");
}

static Node *ascend(const Tree *tree, Node *node) {
    depth--;
    progress.place = tree->place;
    require_limit(node->height, MAX_GRAPH_HEIGHT, "levels in an expanded formula");
    require_limit(node_count, MAX_NODES, "nodes");
    return node;
}

static Node *bind(Node *scope, Tree *name, Node *value) {
    return node_new(BINDING, value, scope, 0, name);
}

/* These three expand a part of a tree, which must be a number; fixed as well; or exact. */
static Node *number(const Tree *tree, int index, Node *scope) {
    Node *node = expand(part(tree, index), scope);
    require(node->kind != SOLUTION, "this is a solution; ask it for a number, as in f.y(1)");
    return node;
}

static Node *fixed(const Tree *tree, int index, Node *scope) {
    Node *node = number(tree, index, scope);
    require(!node->varies, "this must not depend on the variable or a state");
    return node;
}

static Node *exact(const Tree *tree, int index, Node *scope) {
    Node *node = expand(part(tree, index), scope);
    require(node->kind == EXACT, "this must be exact: a fraction with parts below 2^31");
    return node;
}

/* Adds the arguments of a call, expanded in `scope`, to the scope `inner`. */
static Node *bind_arguments(const Tree *call, Node *scope, Node *inner) {
    for (int i = 0; i < call->parts.count; i++) {
        Node *value =
            call->declaration->kind == ODE ? fixed(call, i, scope) : expand(part(call, i), scope);
        inner = bind(inner, part(part(call->declaration, 0), i), value);
    }
    return inner;
}

static Node *expand_start(Solution *solution, const Tree *line, Node *scope) {
    for (int i = 0; i < line->parts.count; i++) {
        Tree *name = part(line, i);
        scope = bind(scope, name, node_new(name->kind, NULL, NULL, name->number, NULL));
    }
    for (int i = 0; i < line->parts.count; i++) {
        const Tree *name = part(line, i);
        if (name->kind == STATE)
            solution->equations[name->number] =
                (Equation){name->text, .initial = fixed(name, 0, scope)};
        else
            solution->start = fixed(name, 0, scope);
    }
    return scope;
}

static void expand_equation(Equation *equation, const Tree *line, Node *scope) {
    if (part(line, 0)->kind == DIV) {
        const Tree *numerator = part(part(line, 0), 0);
        equation->k = numerator->kind == MUL ? fixed(numerator, 0, scope) : node_fraction(1, 1);
    }
    equation->slope = number(line, 1, scope);
    require_at(line, !equation->slope->has_kink,
               "in an equation, abs, min and max must not depend on the variable or a state");
}

/* Returns the scope at the end of the ode. The arguments of its base stay in that, but no name in
   its own lines refers to them. */
static Node *expand_ode(Solution *solution, const Tree *ode, Node *scope) {
    descend(ode);
    if (part(ode, 1)->kind == EXTENDS) {
        const Tree *base = part(part(ode, 1), 0);
        scope = expand_ode(solution, base->declaration, bind_arguments(base, scope, scope));
    }
    for (int i = 2; i < ode->parts.count; i++) {
        Tree *line = part(ode, i);
        if (line->kind == START)
            scope = expand_start(solution, line, scope);
        else if (line->kind == FORMULA)
            scope = bind(scope, line, number(line, 0, scope));
        else
            expand_equation(&solution->equations[line->declaration->number], line, scope);
    }
    depth--;
    return scope;
}

static Node *expand_solution(const Tree *ode, Node *arguments) {
    Solution *solution = NEW(&lasting, Solution, 1);
    *solution = (Solution){ode->text, ode->number, .arguments = arguments};
    solution->equations = NEW(&lasting, Equation, solution->n);
    solution->names = expand_ode(solution, ode, arguments);
    list_push(&lasting, &statement.solutions, solution);
    return node_new(SOLUTION, arguments, NULL, 0, solution);
}

static Node *expand_name(Tree *name, Node *scope) {
    const Tree *declared = name->declaration;
    if (declared->kind != FUNCTION && declared->kind != ODE) {
        for (; !declared->value && scope->data != declared; scope = scope->right)
            spend(1);
        return declared->value ? declared->value : scope->left;
    }
    require(declared->is_defined, "'%s' is called before the item that defines it", name->text);
    Node *arguments = bind_arguments(name, scope, NULL);
    void **cell = dictionary(declared, &arguments, sizeof arguments);

    if (!*cell && declared->kind == ODE)
        *cell = expand_solution(declared, arguments);
    else if (!*cell)
        *cell = expand(part(declared, 1), arguments);
    return *cell;
}

static Node *expand_operation(Tree *tree, Node *scope) {
    Node *node = number(tree, 0, scope);
    for (int i = 1; i < tree->parts.count; i++)
        node = node_apply(tree->kind, node, number(tree, i, scope));
    return tree->parts.count == 1 ? node_apply(tree->kind, node, NULL) : node;
}

static Node *expand_constant(Tree *tree, Node *scope) {
    (void)scope;
    if (!tree->value)
        tree->value =
            tree->kind == PI ? node_new(PI, NULL, NULL, 0, NULL) : node_number(tree->text);
    return tree->value;
}

static Node *expand_conditional(Tree *tree, Node *scope) {
    const Node *a = exact(tree, 0, scope);
    const Node *b = exact(tree, 2, scope);
    long long difference = a->number * b->denominator - b->number * a->denominator;
    const char *relation = part(tree, 1)->text ? part(tree, 1)->text : "=";
    bool holds = strchr(relation, difference < 0 ? '<' : difference > 0 ? '>' : '=');
    return expand(part(tree, holds ? 3 : 4), scope);
}

/* Combines the terms from a to b, where a <= b, by halves. No node refers to a formula's scope, so
 the binding of the index need not last. */
static Node *fold(Tree *tree, Node *scope, Kind operation, long long a, long long b) {
    if (a == b)
        return number(tree, 2, &(Node){BINDING, node_fraction(a, 1), scope, .data = tree});
    descend(tree);
    Node *left = fold(tree, scope, operation, a, a + (b - a) / 2);
    Node *right = fold(tree, scope, operation, a + (b - a) / 2 + 1, b);
    return ascend(tree, node_apply(operation, left, right));
}

static Node *expand_fold(Tree *tree, Node *scope) {
    const Node *a = exact(tree, 0, scope);
    const Node *b = exact(tree, 1, scope);
    require_at(tree, a->denominator == 1 && b->denominator == 1, "the ends must be whole numbers");
    Kind operation = strstr(tree->pattern, "sum")       ? ADD
                     : strstr(tree->pattern, "product") ? MUL
                     : strstr(tree->pattern, "min")     ? MIN
                                                        : MAX;
    if (a->number <= b->number)
        return fold(tree, scope, operation, a->number, b->number);
    require_at(tree, operation == ADD || operation == MUL, "the range of a min or max is empty");
    return node_fraction(operation == MUL, 1);
}

static Node *expand_ask(Tree *tree, Node *scope) {
    Node *owner = expand(part(tree, 0), scope);
    require(owner->kind == SOLUTION, "only a solution can be asked for '%s'", tree->text);
    const Node *binding = ((Solution *)owner->data)->names;
    for (; binding; binding = binding->right, spend(1)) {
        const Tree *name = binding->data;
        if (name->text == tree->text && (name->kind == STATE || name->kind == FORMULA))
            break;
    }
    require_at(tree, binding, "the ode has no state or let '%s'", tree->text);
    Node *point = fixed(tree, 1, scope);
    Node *value = node_at(binding->left, owner, point);
    if (((Tree *)binding->data)->kind == STATE)
        return value;
    return node_apply(PROVIDED, value, node_new(ASK, owner, point, 0, NULL));
}

static Node *expand(Tree *tree, Node *scope) {
    static Node *(*const rules[])(Tree *, Node *) = {[DECIMAL] = expand_constant,
                                                     [PI] = expand_constant,
                                                     [ASK] = expand_ask,
                                                     [NAME] = expand_name,
                                                     [CONDITIONAL] = expand_conditional,
                                                     [FOLD] = expand_fold};
    descend(tree);
    return ascend(
        tree, (tree->kind > LAST_OPERATION ? rules[tree->kind] : expand_operation)(tree, scope));
}

static Goal *add_line(Tree *tree, Node *subject) {
    Goal *line = NEW(&lasting, Goal, 1);
    *line = (Goal){tree, .subject = subject};
    list_push(&lasting, &statement.lines, line);
    statement.counts[tree->kind]++;
    if (tree->kind != LEMMA)
        list_push(&lasting, tree->kind == WITNESS ? &statement.witnesses : &statement.goals, line);
    return line;
}

static void expand_claim(Goal *goal, const Tree *comparison) {
    const char *order = comparison->text; /* NULL for `in` */
    goal->is_strict = order && !strchr(order, '=');
    if (!order || *order == '>')
        goal->lower = number(comparison, 0, NULL);
    if (!order || *order == '<')
        goal->upper = number(comparison, order ? 0 : 1, NULL);
}

static int read_digits(const Tree *digits) {
    char *end = NULL;
    long count = strtol(digits->text, &end, 10);
    require_at(digits, !*end && count >= 1 && count <= MAX_DIGITS,
               "the digits must be a whole number from 1 to the limit of %d", MAX_DIGITS);
    return (int)count;
}

/* Expands the items, and what they declare, in the order of the text. */
void expand_items(Tree *tree) {
    Kind kind = tree->kind;
    if (kind == LEMMA)
        add_line(tree, NULL);
    for (int i = 0; i < tree->parts.count; i++)
        expand_items(part(tree, i));
    if (kind == FUNCTION || kind == ODE) {
        tree->is_defined = true;
    } else if (kind == LET) {
        tree->value = add_line(tree, expand(part(tree, 0), NULL))->subject;
    } else if (kind == WITNESS) {
        tree->value = node_new(WITNESS, NULL, NULL, 0, add_line(tree, NULL));
    } else if (kind == SYMBOL || kind == FOR) {
        Goal *range = add_line(tree, number(tree, 0, NULL));
        range->upper = number(tree, 1, NULL);
        tree->value =
            node_new(SYMBOL, range->subject, range->upper, statement.symbol_count++, NULL);
        require_limit(statement.symbol_count, MAX_SYMBOLS, "symbols");
    } else if (kind == CLAIM) {
        expand_claim(add_line(tree, number(tree, 1, NULL)), part(tree, 2));
    } else if (kind == REPORT) {
        Goal *report = add_line(tree, number(tree, 1, NULL));
        report->digits = part(tree, 2)->text ? read_digits(part(tree, 2)) : 0;
    }
}
