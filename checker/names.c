/* What each name refers to (SPEC 1.3), and the shape of an ode (SPEC 1.4). */
#include "graph.h"

/* The name spaces, as owners in the dictionary. `announced` has the functions of all items. */
static char ids, globals, locals, announced;

static List scope; /* the local declarations in force */
static Syntax *item;
static bool in_function;

static void **cell(const void *space, const char *name) {
    return dictionary(space, name, strlen(name));
}

Declaration *find_member(Declaration *ode, const char *name) {
    return *cell(&ode->members, name);
}

static int find_built_in(const char *name) {
    for (int i = 0; built_ins[i].name; i++)
        if (strcmp(name, built_ins[i].name) == 0)
            return i;
    return -1;
}

static Declaration *declare(Syntax *tree, NameKind kind, int arity) {
    require_at(tree->place,
               find_built_in(tree->text) < 0 && strcmp(tree->text, "if") != 0 &&
                   strcmp(tree->text, "for") != 0,
               "'%s' is a reserved word", tree->text);
    tree->declaration = NEW(&lasting, Declaration, 1);
    *tree->declaration = (Declaration){.kind = kind, .tree = tree, .arity = arity};
    return tree->declaration;
}

/* Enters a name at the top level. */
static void publish(const void *space, Syntax *tree) {
    void **entry = cell(space, tree->text);
    require_at(tree->place, !*entry, "'%s' is already declared", tree->text);
    *entry = tree;
}

static void declare_global(Syntax *tree) {
    declare(tree, GLOBAL, 0);
    publish(&globals, tree);
}

static void enter(Declaration *declaration, bool may_hide) {
    Syntax *tree = declaration->tree;
    void **entry = cell(&locals, tree->text);
    require_at(tree->place, may_hide || !*entry, "'%s' is declared twice in '%s'", tree->text,
               item->text);
    declaration->hidden = *entry;
    *entry = declaration;
    list_push(&lasting, &scope, declaration);
}

/* Ends the scope of all but the first `count` local names. */
static void leave(int count) {
    while (scope.count > count) {
        Declaration *declaration = scope.at[--scope.count];
        *cell(&locals, declaration->tree->text) = declaration->hidden;
    }
}

static void declare_local(Syntax *tree, bool may_hide) {
    declare(tree, LOCAL, 0)->index = item->local_count++;
    enter(tree->declaration, may_hide);
}

static void declare_arguments(Syntax *names) {
    for (int i = 0; i < names->parts.count; i++)
        declare_local(part(names, i), false);
}

static void resolve_name(Syntax *tree) {
    Declaration *found = *cell(&locals, tree->text);
    Syntax *global = *cell(&globals, tree->text);
    if (!global && in_function)
        global = *cell(&announced, tree->text);
    if (!found && global)
        found = global->declaration;
    int index = find_built_in(tree->text);
    if (index >= 0) {
        found = NEW(&lasting, Declaration, 1);
        *found = (Declaration){.kind = BUILT_IN, .arity = built_ins[index].arity, .index = index};
    }
    require_at(tree->place, found, "unknown name '%s'", tree->text);
    bool takes_more = found->kind == BUILT_IN && found->arity == 2;
    int given = tree->parts.count;
    require_at(tree->place, given == found->arity || (takes_more && given > 2),
               "'%s' takes %s%d argument(s), not %d", tree->text, takes_more ? "at least " : "",
               found->arity, given);
    tree->declaration = found;
}

/* Resolves the names in a tree. The variable of a RANGE stays in scope until the caller, or the
   FOLD around it, leaves that scope. */
static void resolve(Syntax *tree) {
    int outer = scope.count;
    if (tree->kind == NAME)
        resolve_name(tree);
    for (int i = 0; i < tree->parts.count; i++)
        resolve(part(tree, i));
    if (tree->kind == RANGE)
        declare_local(tree, true);
    if (tree->kind == FOLD)
        leave(outer);
}

static void add_member(Declaration *ode, Declaration *member) {
    enter(member, false);
    member->index = ode->members.count;
    list_push(&lasting, &ode->members, member);
    *cell(&ode->members, member->tree->text) = member;
    if (member->kind == STATE) {
        member->state = ode->states.count;
        list_push(&lasting, &ode->states, member);
        require_at(member->tree->place, ode->states.count <= MAX_STATES,
                   "more than the limit of %d states", MAX_STATES);
    }
}

static bool refers_to(const Syntax *tree, NameKind kind) {
    return tree->kind == NAME && tree->declaration->kind == kind;
}

static bool is_operator(const Syntax *tree, char symbol) {
    return tree->kind == OPERATOR && *tree->text == symbol;
}

/* Is this y/r or (k*y)/r? */
static bool is_singular_term(const Syntax *term, const Declaration *state) {
    if (!is_operator(term, '/') || !refers_to(part(term, 1), VARIABLE))
        return false;
    const Syntax *y = is_operator(part(term, 0), '*') ? part(part(term, 0), 1) : part(term, 0);
    return refers_to(y, STATE) && y->declaration == state;
}

static void resolve_equation(Declaration *ode, Syntax *line) {
    Declaration *state = line->declaration = find_member(ode, line->text);
    require_at(line->place, state && state->kind == STATE,
               "'%s' is not a state of a start line above", line->text);
    require_at(line->place, !state->has_equation, "'%s' already has an equation", line->text);
    state->has_equation = true;
    resolve(line);
    Syntax *term = part(line, 0);
    require_at(term->place, !term->parts.count || is_singular_term(part(term, 0), state),
               "the singular term must be k*%s/r, with the ode's variable for r", line->text);
}

static void resolve_ode(Syntax *tree) {
    Declaration *ode = declare(tree, FAMILY, part(tree, 0)->parts.count);
    declare_arguments(part(tree, 0));
    resolve(part(tree, 1));
    if (part(tree, 1)->parts.count) {
        Syntax *name = part(part(tree, 1), 0);
        Declaration *base = name->declaration;
        require_at(name->place, base->kind == FAMILY, "'%s' is not an ode", name->text);
        ode->ancestors = base->ancestors + 1;
        require_at(name->place, ode->ancestors < MAX_EXTENDS,
                   "more than the limit of %d odes extend each other", MAX_EXTENDS);
        for (int i = 0; i < base->members.count; i++)
            add_member(ode, base->members.at[i]);
    }
    int starts = 0;
    for (int i = 0; i < part(tree, 2)->parts.count; i++) {
        Syntax *line = part(part(tree, 2), i);
        if (line->kind == START) {
            require_at(line->place, ++starts == 1, "an ode has only one start line");
            for (int j = 0; j < line->parts.count; j++)
                add_member(ode, declare(part(line, j), j || ode->ancestors ? STATE : VARIABLE, 0));
            resolve(line);
        } else if (line->kind == LET) {
            resolve(line);
            add_member(ode, declare(line, FORMULA, 0));
        } else {
            resolve_equation(ode, line);
        }
    }
    require(ode->states.count, "the ode needs a start line with its variable and a state");
    for (int i = 0; i < ode->states.count; i++) {
        Declaration *state = ode->states.at[i];
        require_at(state->tree->place, state->has_equation, "the state '%s' has no equation",
                   state->tree->text);
    }
    publish(&globals, tree);
}

/* An item, or a line of a lemma. */
static void resolve_item(Syntax *tree) {
    progress.place = &tree->place;
    in_function = tree->kind == LET && tree->declaration;
    if (in_function) {
        publish(&globals, tree);
        declare_arguments(part(tree, 0));
        resolve(part(tree, 1));
    } else if (tree->kind == LET) {
        resolve(tree);
        declare_global(tree);
    } else if (tree->kind == PARAM) {
        resolve(tree);
        declare_global(part(tree, 0));
    } else if (tree->kind == WITNESS) {
        for (int i = 0; i < part(tree, 0)->parts.count; i++)
            declare_global(part(part(tree, 0), i));
        resolve(tree);
    } else if (tree->kind == ODE) {
        resolve_ode(tree);
    } else if (tree->kind == GIVEN) {
        for (int i = 0; i < tree->parts.count; i++) {
            Syntax *given = *cell(&ids, part(tree, i)->text);
            require_at(part(tree, i)->place, given && given->kind != REPORT,
                       "'%s' is not an earlier claim or lemma", part(tree, i)->text);
        }
    } else if (tree->kind == LEMMA) {
        for (int i = 0; i < part(tree, 1)->parts.count; i++)
            resolve_item(part(part(tree, 1), i));
        publish(&ids, tree);
    } else {
        publish(&ids, tree);
        resolve(tree);
    }
    leave(0);
}

void resolve_names(Syntax *items) {
    for (int i = items->parts.count - 1; i >= 0; i--) {
        Syntax *tree = part(items, i);
        if (tree->kind == LET && part(tree, 0)->parts.count) {
            declare(tree, FUNCTION, part(tree, 0)->parts.count);
            *cell(&announced, tree->text) = tree;
        }
    }
    for (int i = 0; i < items->parts.count; i++) {
        item = part(items, i);
        resolve_item(item);
    }
}
