/* From tokens to trees (SPEC 1.2), and back to text (SPEC 1.5). One table serves both.

   The first rule of a name applies whose first `lookahead` words match the next tokens; there is no
   backtracking. A pattern consists of these words:
     NAME, NUMBER, TEXT, ORDER   a token of that class, which becomes the text of the tree
     {x}                         a part, by a rule of the name x
     {x,} and {x*}               all further parts: one or more with commas between; or any number
     @                           the tree so far, as first part: the rule continues one of its name
     a line break                the next token begins a line
     a space or a double quote   nothing; these are only printed
     any other                   that token */
#include "statement.h"

typedef struct {
    const char *name;
    Kind kind;
    int lookahead;
    const char *pattern;
} Rule;

static const Rule grammar[] = {
    {"item", INCLUDE, 1, "include TEXT\n"},
    {"item", FUNCTION, 3, "let NAME({arguments}) = {formula}\n"},
    {"item", LET, 1, "let NAME = {formula}\n"},
    {"item", SYMBOL, 1, "param NAME in [{formula}, {formula}]\n"},
    {"item", GROUP, 1, "witness {guesses}{solving}\n"},
    {"item", ODE, 3, "ode NAME({arguments}){base}\n{ode line*}end\n"},
    {"item", ODE, 1, "ode NAME{nothing}{base}\n{ode line*}end\n"},
    {"item", CLAIM, 1, "claim NAME: {ranges}{formula} {comparison}\n"},
    {"item", REPORT, 1, "report NAME: {ranges}{formula}{digits}\n"},
    {"item", LEMMA, 1, "lemma NAME {text}\n{lemma line*}end\n"},
    {"nothing", GROUP, 0, ""},
    {"arguments", GROUP, 0, "{argument,}"},
    {"argument", ARGUMENT, 0, "NAME"},
    {"guesses", GROUP, 0, "{guess,}"},
    {"guess", WITNESS, 0, "NAME near {formula}"},
    {"solving", GROUP, 1, " solving {condition,}"},
    {"solving", GROUP, 0, ""},
    {"condition", GROUP, 0, "{formula} = {formula}"},
    {"base", EXTENDS, 1, " extends {call}"},
    {"base", GROUP, 0, ""},
    {"ode line", EQUATION, 3, "  NAME' + {term} = {formula}\n"},
    {"ode line", EQUATION, 2, "  NAME'{nothing} = {formula}\n"},
    {"ode line", START, 1, "  start {initial value,}\n"},
    {"ode line", FORMULA, 1, "  let NAME = {formula}\n"},
    {"initial value", STATE, 0, "NAME = {formula}"},
    {"ranges", GROUP, 0, "{range*}"},
    {"range", FOR, 1, "for NAME in [{formula}, {formula}]: "},
    {"comparison", GROUP, 1, "ORDER {formula}"},
    {"comparison", GROUP, 1, "in [{formula}, {formula}]"},
    {"digits", GROUP, 1, " to NUMBER digits"},
    {"digits", GROUP, 0, ""},
    {"text", GROUP, 0, "\"TEXT{more text*}\""},
    {"more text", GROUP, 1, " TEXT"},
    {"lemma line", GROUP, 1, "  given {id,}\n"},
    {"lemma line", SYMBOL, 1, "  yields NAME in [{formula}, {formula}]\n"},
    {"id", GIVEN, 0, "NAME"},

    {"formula", CONDITIONAL, 1, "if {formula} {relation} {formula} then {formula} else {formula}"},
    {"formula", VANISHES, 0, "{term}"},
    {"formula", ADD, 1, "@ + {term}"},
    {"formula", SUB, 1, "@ - {term}"},
    {"relation", GROUP, 1, "ORDER"},
    {"relation", GROUP, 1, "="},
    {"term", VANISHES, 0, "{unary}"},
    {"term", MUL, 1, "@ * {unary}"},
    {"term", DIV, 1, "@ / {unary}"},
    {"unary", NEG, 1, "-{unary}"},
    {"unary", VANISHES, 1, "+{unary}"},
    {"unary", VANISHES, 0, "{operand}"},
    {"unary", POWER, 1, "@ ^ {unary}"},
    {"operand", DECIMAL, 1, "NUMBER"},
    {"operand", VANISHES, 1, "({formula})"},
    {"operand", FOLD, 4, "sum(NAME in [{formula}, {formula}]: {formula})"},
    {"operand", FOLD, 4, "product(NAME in [{formula}, {formula}]: {formula})"},
    {"operand", FOLD, 4, "min(NAME in [{formula}, {formula}]: {formula})"},
    {"operand", FOLD, 4, "max(NAME in [{formula}, {formula}]: {formula})"},
    {"operand", MIN, 1, "min({formula}, {formula,})"},
    {"operand", MAX, 1, "max({formula}, {formula,})"},
    {"operand", PI, 1, "pi"},
    {"operand", SQRT, 1, "sqrt({formula})"},
    {"operand", EXP, 1, "exp({formula})"},
    {"operand", LOG, 1, "log({formula})"},
    {"operand", SIN, 1, "sin({formula})"},
    {"operand", COS, 1, "cos({formula})"},
    {"operand", ATAN, 1, "atan({formula})"},
    {"operand", ABS, 1, "abs({formula})"},
    {"operand", NAME, 2, "NAME({formula,})"},
    {"operand", NAME, 1, "NAME"},
    {"operand", ASK, 1, "@.NAME({formula})"},
    {"call", NAME, 2, "NAME({formula,})"},
    {"call", NAME, 0, "NAME"},
};

static void **tokens; /* from the next one on */

Tree *part(const Tree *tree, int index) {
    return tree->parts.at[index];
}

/* The length of the word with which a pattern begins. */
static int length_of(const char *word) {
    int length = 1;
    while (*word == '{' ? word[length - 1] != '}' : isalpha(*word) && isalpha(word[length]))
        length++;
    return length;
}

static bool matches(const char *word, const Token *token) {
    const char *text = isupper(*word) || !strcmp(token->class, "TEXT") ? token->class : token->text;
    size_t length = (size_t)length_of(word);
    return strncmp(word, text, length) == 0 && !text[length];
}

/* The first rule of this name that applies here, among those with or without @. */
static const Rule *find_rule(const char *name, bool continues) {
    size_t length = strcspn(name, ",*}");
    for (const Rule *rule = grammar; rule < grammar + sizeof grammar / sizeof *rule; rule++) {
        if (*rule->name != *name || strncmp(rule->name, name, length) != 0 || rule->name[length] ||
            (*rule->pattern == '@') != continues)
            continue;
        int matched = 0;
        const char *word = rule->pattern + strspn(rule->pattern, "@ ");
        for (; matched < rule->lookahead && matches(word, tokens[matched]); matched++)
            word += length_of(word) + (word[length_of(word)] == ' ');
        if (matched == rule->lookahead)
            return rule;
    }
    return NULL;
}

static void expect(bool is_there, const char *wanted, int length) {
    const Token *found = *tokens;
    bool is_comma = matches(",", found) && matches("NUMBER", tokens[1]);
    require_at(found, is_there, "expected %.*s, but found '%s'%s", length, wanted, found->text,
               is_comma ? "; for a decimal comma, write a point" : "");
}

static void add_part(Tree *tree, Tree *next) {
    list_push(&lasting, &tree->parts, next);
    tree->height = next->height < tree->height ? tree->height : next->height + 1;
    progress.place = tree->place;
    require_limit(tree->kind <= LAST_FORMULA ? tree->height : 0, MAX_FORMULA_HEIGHT,
                  "levels in a formula");
}

static Tree *parse(const char *name);

/* Reads what one word of its pattern stands for into a tree. */
static void parse_word(Tree *tree, const char *word) {
    const Token *token = *tokens;
    if (*word == '{' && word[length_of(word) - 2] == '*') {
        while (find_rule(word + 1, false))
            add_part(tree, parse(word + 1));
    } else if (*word == '{') {
        add_part(tree, parse(word + 1));
        while (word[length_of(word) - 2] == ',' && matches(",", *tokens)) {
            tokens++;
            add_part(tree, parse(word + 1));
        }
    } else if (*word == '\n') {
        expect(token->begins_line || matches("END", token), "an operator or a new line", 25);
    } else if (!strchr(" \"@", *word)) {
        expect(matches(word, token), word, length_of(word));
        tree->text = isupper(*word) ? token->text : tree->text;
        tree->place = isupper(*word) ? token->place : tree->place;
        tokens++;
    }
}

static Tree *parse(const char *name) {
    static int depth; /* guards the stack, since a height is known only afterwards */
    progress.place = ((Token *)*tokens)->place;
    require_limit(++depth, 12 * MAX_FORMULA_HEIGHT, "nested rules of the grammar");
    const Rule *rule = find_rule(name, false);
    expect(rule, name, (int)strcspn(name, ",*}"));
    Tree *tree = NULL;
    for (; rule; rule = rule->kind == ASK ? NULL : find_rule(name, true)) {
        Tree *left = tree;
        tree = NEW(&lasting, Tree, 1);
        tree->kind = rule->kind;
        tree->pattern = rule->pattern;
        tree->place = ((Token *)*tokens)->place;
        tree->height = rule->kind <= LAST_FORMULA;
        if (left)
            add_part(tree, left);
        for (const char *word = rule->pattern; *word; word += length_of(word))
            parse_word(tree, word);
        tree = tree->kind == VANISHES ? part(tree, 0) : tree;
    }
    depth--;
    return tree;
}

void print_tree(const Tree *tree) {
    bool has_brackets = (*tree->pattern == '@' && tree->kind != ASK) || tree->kind == NEG ||
                        tree->kind == CONDITIONAL;
    int next = 0;
    fputs(has_brackets ? "(" : "", stdout);
    for (const char *word = tree->pattern; *word; word += length_of(word)) {
        const char *list = *word == '{' ? strchr(",*", word[length_of(word) - 2]) : NULL;
        for (; list && next < tree->parts.count; next++) {
            print_tree(part(tree, next));
            fputs(*list == ',' && next + 1 < tree->parts.count ? ", " : "", stdout);
        }
        if (*word == '@' || (*word == '{' && !list))
            print_tree(part(tree, next++));
        else if (isupper(*word))
            fputs(tree->text, stdout);
        else if (!list)
            printf("%.*s", length_of(word), word);
    }
    fputs(has_brackets ? ")" : "", stdout);
}

static const char *included_path(const char *includer, const Tree *item) {
    const char *file = item->text;
    bool is_plain =
        !file[strspn(file, LETTERS DIGITS "-./")] && *file != '/' && !strstr(file, "..");
    require_at(item, is_plain,
               "the path must be relative, of letters, digits and _-./, without ..");
    size_t folder = strrchr(includer, '/') ? (size_t)(strrchr(includer, '/') + 1 - includer) : 0;
    char *path = memcpy(allocate(&lasting, 1, folder + strlen(file) + 1), includer, folder);
    memcpy(path + folder, file, strlen(file) + 1);
    progress.place = item->place;
    return path;
}

void parse_file(Tree *items, const char *path) {
    void **resume = tokens;
    for (tokens = read_tokens(path).at; !matches("END", *tokens);) {
        Tree *item = parse("item");
        if (item->kind == INCLUDE)
            parse_file(items, included_path(path, item));
        else
            add_part(items, item);
    }
    tokens = resume;
}
