/* What each name refers to (SPEC 1.3), and the shape of an ode (SPEC 1.4). One walk over the text
   declares each name at the place where its scope begins. */
#include "statement.h"

/* The name spaces of the top level, as owners in the dictionary, and the functions of all items. */
static char ids, globals, functions;

static Tree *item;   /* that is being read */
static Tree *locals; /* the latest argument or bound variable in scope; `outer` leads to the rest */
static Tree *members; /* likewise for the variable, states and lets of an ode */

static void **cell(const void *space, const Tree *tree) {
    return dictionary(space, &tree->text, sizeof tree->text);
}

static Tree *find(Tree *scope, const Tree *name) {
    for (; scope && scope->text != name->text; scope = scope->outer)
        spend(1);
    return scope;
}

static void check_unreserved(const Tree *tree) {
    char word[MAX_NAME + 3];
    snprintf(word, sizeof word, " %s ", tree->text);
    require_at(tree, !strstr(" if for pi sqrt exp log sin cos atan abs min max ", word),
               "'%s' is a reserved word", tree->text);
}

static void publish(const void *space, Tree *tree) {
    if (space == &globals)
        check_unreserved(tree);
    require_at(tree, !*cell(space, tree), "'%s' is already declared", tree->text);
    *cell(space, tree) = tree;
}

static void declare(Tree **scope, Tree *tree) {
    check_unreserved(tree);
    bool may_hide = tree->kind == FOR || tree->kind == FOLD;
    require_at(tree, may_hide || (!find(locals, tree) && !find(members, tree)),
               "'%s' is declared twice in '%s'", tree->text, item->text);
    tree->outer = *scope;
    *scope = tree;
}

static void resolve_name(Tree *name) {
    Tree *found = find(locals, name);
    found = found ? found : find(members, name);
    found = found ? found : *cell(&globals, name);
    found = found || item->kind != FUNCTION ? found : *cell(&functions, name);
    require(found, "unknown name '%s'", name->text);
    int arity = found->kind == FUNCTION || found->kind == ODE ? part(found, 0)->parts.count : 0;
    require(name->parts.count == arity, "'%s' takes %d argument(s), not %d", name->text, arity,
            name->parts.count);
    name->declaration = found;
}

static void inherit(const Tree *name) {
    require_at(name, name->declaration->kind == ODE, "'%s' is not an ode", name->text);
    members = name->declaration->outer;
    item->number = name->declaration->number;
    for (const Tree *argument = locals; argument; argument = argument->outer)
        require_at(argument, !find(members, argument), "'%s' is also inherited", argument->text);
    int length = 1;
    for (Tree *ode = item; part(ode, 1)->kind == EXTENDS; ode = part(part(ode, 1), 0)->declaration)
        require_limit(++length, MAX_EXTENDS, "odes that extend each other");
}

static void declare_start(const Tree *line) {
    for (int i = 2; part(item, i) != line; i++)
        require(part(item, i)->kind == FORMULA, "an ode has one start line, before its equations");
    for (int i = 0; i < line->parts.count; i++) {
        Tree *name = part(line, i);
        if (i == 0 && part(item, 1)->kind != EXTENDS)
            name->kind = VARIABLE;
        else
            name->number = item->number++;
        require_limit(item->number, MAX_STATES, "states");
        declare(&members, name);
    }
}

/* Is this y/r or (k*y)/r? */
static bool is_singular_term(const Tree *term, const Tree *state) {
    if (term->kind != DIV || part(term, 1)->kind != NAME)
        return false;
    const Tree *y = part(term, 0)->kind == MUL ? part(part(term, 0), 1) : part(term, 0);
    return y->declaration == state && part(term, 1)->declaration->kind == VARIABLE;
}

static void check_equation(Tree *line) {
    Tree *state = line->declaration = find(members, line);
    require(state && state->kind == STATE, "'%s' is not a state of a start line above", line->text);
    require(!state->declaration, "'%s' already has an equation", line->text);
    require(part(line, 0)->kind == GROUP || is_singular_term(part(line, 0), state),
            "the singular term must be k*%s/r, with the ode's variable for r", line->text);
    state->declaration = line;
}

static void finish_ode(Tree *ode) {
    require(ode->number > 0, "the ode needs a start line with its variable and a state");
    for (const Tree *name = members; name; name = name->outer, spend(1))
        require_at(name, name->kind != STATE || name->declaration, "'%s' has no equation",
                   name->text);
    ode->outer = members;
    publish(&globals, ode);
}

/* What a tree does before its parts are resolved. */
static void begin(Tree *tree) {
    if (tree->kind == NAME)
        resolve_name(tree);
    if (tree->kind == START)
        declare_start(tree);
    if (tree->kind == FUNCTION)
        publish(&globals, tree);
    if (tree->kind == FUNCTION || tree->kind == ODE)
        require_limit(part(tree, 0)->parts.count, MAX_ARGUMENTS, "arguments");
    /* The hints of a witness see all the names that it declares. */
    for (int i = 0; i < tree->parts.count && part(tree, i)->kind == WITNESS; i++)
        publish(&globals, part(tree, i));
}

/* What it does afterwards. */
static void finish(Tree *tree) {
    Kind kind = tree->kind;
    if (kind == FOLD)
        locals = tree->outer;
    if (kind == ARGUMENT || kind == FOR || kind == FORMULA)
        declare(kind == FORMULA ? &members : &locals, tree);
    if (kind == LET || kind == SYMBOL)
        publish(&globals, tree);
    if (kind == CLAIM || kind == REPORT || kind == LEMMA)
        publish(&ids, tree);
    if (kind == EXTENDS)
        inherit(part(tree, 0));
    if (kind == EQUATION)
        check_equation(tree);
    if (kind == ODE)
        finish_ode(tree);
    if (kind == GIVEN)
        require(*cell(&ids, tree) && ((Tree *)*cell(&ids, tree))->kind != REPORT,
                "'%s' is not an earlier claim or lemma", tree->text);
}

static void resolve(Tree *tree) {
    progress.place = tree->place;
    begin(tree);
    for (int i = 0; i < tree->parts.count; i++) {
        if (tree->kind == FOLD && i == 2)
            declare(&locals, tree);
        resolve(part(tree, i));
    }
    progress.place = tree->place;
    finish(tree);
}

void resolve_names(Tree *items) {
    for (int i = items->parts.count - 1; i >= 0; i--)
        if (part(items, i)->kind == FUNCTION)
            *cell(&functions, part(items, i)) = part(items, i);
    for (int i = 0; i < items->parts.count; i++) {
        item = part(items, i);
        locals = members = NULL;
        resolve(item);
    }
}
