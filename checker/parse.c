/* From tokens to syntax trees (SPEC 1.2), and back to text (SPEC 1.5). There is a function for each
   rule of the grammar. The form of a tree shows its parts. */
#include "syntax.h"

/* In a form, $ stands for the tree's text, @ for its next part, & for all further parts with commas
   between them, and ~ for all further parts. */
void syntax_print(const Syntax *tree) {
    int next = 0;
    for (const char *c = tree->form; *c; c++) {
        if (*c == '$')
            fputs(tree->text, stdout);
        else if (*c == '@')
            syntax_print(part(tree, next++));
        else if (*c != '&' && *c != '~')
            putchar(*c);
        while ((*c == '&' || *c == '~') && next < tree->parts.count) {
            syntax_print(part(tree, next++));
            fputs(*c == '&' && next < tree->parts.count ? ", " : "", stdout);
        }
    }
}

Syntax *part(const Syntax *tree, int index) {
    return tree->parts.at[index];
}

static void **position; /* in the list of tokens */
static int depth;       /* of the parser's recursion */

/* Only a token other than TOKEN_END may be looked past. */
static Token *peek(int ahead) {
    return position[ahead];
}

static bool is(int ahead, const char *text) {
    return peek(ahead)->kind != TOKEN_TEXT && strcmp(peek(ahead)->text, text) == 0;
}

static bool accept(const char *text) {
    bool found = is(0, text);
    position += found;
    return found;
}

/* Passes the next token, which must be as wanted. */
static Token *take(bool is_wanted, const char *wanted) {
    bool is_comma = is(0, ",") && peek(1)->kind == TOKEN_NUMBER;
    require_at(peek(0)->place, is_wanted, "expected %s, but found '%s'%s", wanted, peek(0)->text,
               is_comma ? "; for a decimal comma, write a point" : "");
    return *position++;
}

static void expect(const char *text) {
    char quoted[16];
    snprintf(quoted, sizeof quoted, "'%s'", text);
    take(is(0, text), quoted);
}

static void expect_new_line(void) {
    take(peek(0)->begins_line, "an operator or a new line");
    position--;
}

static Syntax *tree_new(SyntaxKind kind, const char *form, const Token *token) {
    Syntax *tree = NEW(&lasting, Syntax, 1);
    *tree = (Syntax){kind, form, token->text, token->place, .height = kind <= ASK};
    return tree;
}

static Syntax *group(const char *form) {
    return tree_new(GROUP, form, peek(0));
}

static Syntax *named(SyntaxKind kind, const char *form) {
    return tree_new(kind, form, take(peek(0)->kind == TOKEN_NAME, "a name"));
}

static Syntax *add(Syntax *tree, Syntax *next) {
    list_push(&lasting, &tree->parts, next);
    int height = next->height + (tree->kind <= ASK);
    tree->height = height > tree->height ? height : tree->height;
    require_at(tree->place, tree->height <= MAX_FORMULA_HEIGHT,
               "the formula is higher than the limit of %d", MAX_FORMULA_HEIGHT);
    return tree;
}

typedef Syntax *Rule(void);

/* Adds a part that follows a given token. */
static Syntax *add_after(Syntax *tree, const char *before, Rule *rule) {
    expect(before);
    return add(tree, rule());
}

/* Adds one or more parts with commas between them. */
static Syntax *add_list(Syntax *tree, Rule *rule) {
    do
        add(tree, rule());
    while (accept(","));
    return tree;
}

/* Adds a list in brackets, if there is one, and then changes the form. */
static Syntax *add_arguments(Syntax *tree, const char *form, Rule *rule) {
    if (accept("(")) {
        add_list(tree, rule)->form = form;
        expect(")");
        require_at(tree->place, tree->parts.count <= MAX_ARGUMENTS,
                   "more than the limit of %d arguments", MAX_ARGUMENTS);
    }
    return tree;
}

static Rule expression;

static Syntax *name(void) {
    return named(NAME, "$");
}

static Syntax *add_interval(Syntax *tree) {
    add_after(add_after(tree, "[", expression), ",", expression);
    expect("]");
    return tree;
}

static Syntax *range(void) {
    Syntax *tree = named(RANGE, "$ in [@, @]");
    expect("in");
    return add_interval(tree);
}

static Syntax *primary(void) {
    if (peek(0)->kind == TOKEN_NUMBER)
        return tree_new(NUMBER, "$", *position++);
    Syntax *tree = NULL;
    if (accept("(")) {
        tree = expression();
    } else if ((is(0, "sum") || is(0, "product") || is(0, "min") || is(0, "max")) && is(1, "(") &&
               peek(2)->kind == TOKEN_NAME && is(3, "in")) {
        tree = add_after(add_after(named(FOLD, "$(@: @)"), "(", range), ":", expression);
    } else {
        tree = tree_new(NAME, "$", take(peek(0)->kind == TOKEN_NAME, "a formula"));
        return add_arguments(tree, "$(&)", expression);
    }
    expect(")");
    return tree;
}

static Syntax *postfix(void) {
    Syntax *tree = primary();
    if (accept(".")) {
        tree = add_after(add(named(ASK, "@.$(@)"), tree), "(", expression);
        expect(")");
    }
    return tree;
}

/* Guards the stack, since a height is known only afterwards. Within the limits on height and on
   brackets, this one is never reached. */
static Syntax *nested(Rule *rule) {
    require_at(peek(0)->place, ++depth <= 4 * MAX_FORMULA_HEIGHT,
               "the formula nests beyond the limit of %d", MAX_FORMULA_HEIGHT);
    Syntax *tree = rule();
    depth--;
    return tree;
}

/* The next token is an operator, and `rule` reads its right operand. */
static Syntax *binary(Syntax *left, Rule *rule) {
    Syntax *tree = add(tree_new(OPERATOR, "(@ $ @)", *position++), left);
    return add(tree, nested(rule));
}

static Syntax *unary(void) {
    while (is(0, "+"))
        position++;
    if (is(0, "-")) {
        Syntax *tree = tree_new(NEGATION, "(-@)", *position++);
        return add(tree, nested(unary));
    }
    Syntax *tree = postfix();
    return is(0, "^") ? binary(tree, unary) : tree;
}

static Syntax *term(void) {
    Syntax *tree = unary();
    while (is(0, "*") || is(0, "/"))
        tree = binary(tree, unary);
    return tree;
}

static bool is_order(void) {
    return is(0, "<") || is(0, "<=") || is(0, ">") || is(0, ">=");
}

static Syntax *conditional(void) {
    Syntax *left = expression();
    Token *order = take(is_order() || is(0, "="), "a comparison");
    Syntax *tree = add(tree_new(CONDITIONAL, "(if @ $ @ then @ else @)", order), left);
    return add_after(add_after(add(tree, expression()), "then", expression), "else", expression);
}

static Syntax *expression(void) {
    if (accept("if"))
        return nested(conditional);
    Syntax *tree = term();
    while (is(0, "+") || is(0, "-"))
        tree = binary(tree, term);
    return tree;
}

static Syntax *guess(void) {
    return add_after(named(GROUP, "$ near @"), "near", expression);
}

static Syntax *condition(void) {
    Syntax *tree = group("@ = @");
    return add_after(add(tree, expression()), "=", expression);
}

static Syntax *initial_value(void) {
    return add_after(named(GROUP, "$ = @"), "=", expression);
}

static bool is_equation(void) {
    return peek(0)->kind == TOKEN_NAME && is(1, "'");
}

static Syntax *ode_line(void) {
    if (is_equation()) {
        Syntax *tree = named(EQUATION, "  $'@ = @\n");
        expect("'");
        add(tree, is(0, "+") ? add_after(group(" + @"), "+", term) : group(""));
        return add_after(tree, "=", expression);
    }
    if (accept("let"))
        return add_after(named(LET, "  let $ = @\n"), "=", expression);
    Token *start = take(is(0, "start"), "'start', 'let', an equation or 'end'");
    return add_list(tree_new(START, "  start &\n", start), initial_value);
}

static Syntax *lemma_line(void) {
    if (is(0, "yields"))
        return add_after(tree_new(PARAM, "  yields @\n", peek(0)), "yields", range);
    Token *given = take(is(0, "given"), "'given', 'yields' or 'end'");
    return add_list(tree_new(GIVEN, "  given &\n", given), name);
}

static Syntax *add_lines(Syntax *tree, Rule *line) {
    Syntax *lines = group("~end\n");
    for (expect_new_line(); is_equation() || !accept("end"); expect_new_line())
        add(lines, line());
    return add(tree, lines);
}

static Syntax *ode(void) {
    Syntax *tree = named(ODE, "ode $@@\n@");
    add(tree, add_arguments(group(""), "(&)", name));
    Syntax *base = group("");
    if (!is_equation() && accept("extends"))
        add(base, add_arguments(name(), "$(&)", expression))->form = " extends @";
    return add_lines(add(tree, base), ode_line);
}

static Syntax *lemma(void) {
    Syntax *tree = named(LEMMA, "lemma $ @\n@");
    Syntax *texts = group("\"~\"");
    add(texts, tree_new(GROUP, "$", take(peek(0)->kind == TOKEN_TEXT, "a text in quotes")));
    while (peek(0)->kind == TOKEN_TEXT)
        add(texts, tree_new(GROUP, " $", *position++));
    return add_lines(add(tree, texts), lemma_line);
}

/* What claims and reports begin with: the id, the `for`s and a formula. */
static Syntax *goal(SyntaxKind kind, const char *form) {
    Syntax *tree = named(kind, form);
    Syntax *ranges = group("~");
    for (expect(":"); accept("for"); expect(":"))
        add(ranges, range());
    for (int i = 0; i < ranges->parts.count; i++)
        part(ranges, i)->form = "for $ in [@, @]: ";
    return add(add(tree, ranges), expression());
}

static Syntax *claim(void) {
    Syntax *tree = goal(CLAIM, "claim $: @@ @\n");
    if (accept("in"))
        return add(tree, add_interval(group("in [@, @]")));
    Syntax *bound = tree_new(GROUP, "$ @", take(is_order(), "<, <=, >, >= or 'in'"));
    return add(tree, add(bound, expression()));
}

static Syntax *report(void) {
    Syntax *tree = goal(REPORT, "report $: @@~\n");
    if (accept("to")) {
        char *end = NULL;
        long digits = strtol(peek(0)->text, &end, 10);
        require_at(peek(0)->place,
                   peek(0)->kind == TOKEN_NUMBER && !*end && digits >= 1 && digits <= MAX_DIGITS,
                   "expected a whole number of digits, from 1 to the limit of %d", MAX_DIGITS);
        add(tree, tree_new(GROUP, " to $ digits", *position++));
        expect("digits");
    }
    return tree;
}

static Syntax *item(void) {
    if (accept("let")) {
        Syntax *tree = named(LET, "let $@ = @\n");
        return add_after(add(tree, add_arguments(group(""), "(&)", name)), "=", expression);
    }
    if (is(0, "param"))
        return add_after(tree_new(PARAM, "param @\n", peek(0)), "param", range);
    if (accept("witness")) {
        Syntax *tree = tree_new(WITNESS, "witness @~\n", peek(0));
        add(tree, add_list(group("&"), guess));
        return accept("solving") ? add(tree, add_list(group(" solving &"), condition)) : tree;
    }
    if (accept("ode"))
        return ode();
    if (accept("claim"))
        return claim();
    if (accept("report"))
        return report();
    take(is(0, "lemma"), "include, let, param, witness, ode, claim, report or lemma");
    return lemma();
}

static void include(Syntax *items, const char *includer) {
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./";
    progress.place = &peek(0)->place;
    const char *file = take(peek(0)->kind == TOKEN_TEXT, "a path in quotes")->text;
    require(!file[strspn(file, allowed)] && *file != '/' && !strstr(file, ".."),
            "the path must be relative, without '..', and of letters, digits and _-./");
    int folder = strrchr(includer, '/') ? (int)(strrchr(includer, '/') + 1 - includer) : 0;
    size_t size = (size_t)folder + strlen(file) + 1;
    char *path = allocate(&lasting, 1, size);
    snprintf(path, size, "%.*s%s", folder, includer, file);
    void **resume = position;
    parse_file(items, path);
    position = resume;
}

void parse_file(Syntax *items, const char *path) {
    position = read_tokens(path).at;
    while (peek(0)->kind != TOKEN_END) {
        expect_new_line();
        if (accept("include"))
            include(items, path);
        else
            add(items, item());
    }
}
