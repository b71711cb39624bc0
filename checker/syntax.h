/* A statement as text: its tokens, its syntax trees, and what its names refer to (SPEC 1). */
#ifndef SYNTAX_H
#define SYNTAX_H

#include "support.h"

typedef struct {
    enum { TOKEN_NAME, TOKEN_NUMBER, TOKEN_TEXT, TOKEN_MARK, TOKEN_END } kind;
    const char *text; /* equal texts are the same pointer */
    Place place;
    bool begins_line;
} Token;

/* The tokens of a file, the last of them TOKEN_END. */
List read_tokens(const char *path);

typedef enum {
    /* Formulas. */
    NUMBER,
    NAME,
    NEGATION,
    OPERATOR,
    CONDITIONAL,
    FOLD, /* sum, product, min or max over a range */
    ASK,
    /* Items and their lines. */
    LET,
    PARAM, /* also `yields` */
    WITNESS,
    ODE,
    CLAIM,
    REPORT,
    LEMMA,
    START,
    EQUATION,
    GIVEN,
    /* Parts of the above. */
    RANGE,
    GROUP,
} SyntaxKind;

typedef struct Syntax {
    SyntaxKind kind;
    const char *form; /* how it prints, and so what its parts are: see syntax_print */
    const char *text;
    Place place;
    List parts;
    int height;
    struct Declaration *declaration; /* that it makes or refers to */
    int local_count;                 /* of an item */
    struct Node *value;              /* of a NUMBER, once expanded */
} Syntax;

/* Adds the items of a file to a GROUP. */
void parse_file(Syntax *items, const char *path);
void syntax_print(const Syntax *tree);
Syntax *part(const Syntax *tree, int index);

typedef enum {
    BUILT_IN,
    GLOBAL, /* a top-level number or solution */
    FUNCTION,
    FAMILY, /* an ode */
    LOCAL,  /* an argument, or the variable of a `for` or of a sum */
    VARIABLE,
    STATE,
    FORMULA, /* a `let` of an ode */
} NameKind;

typedef struct Declaration {
    NameKind kind;
    Syntax *tree; /* where it is declared */
    int arity;
    int index; /* among the locals of its item, the members of its ode, or the built-in names */
    int state; /* the number of a STATE */
    bool has_equation;
    bool is_defined;            /* expansion has passed this FUNCTION */
    struct Node *value;         /* of a GLOBAL */
    struct Declaration *hidden; /* the local name that this one hides */
    List members, states;       /* of a FAMILY, inherited ones first */
    int ancestors;
} Declaration;

/* Gives each name its declaration, and checks the rules of SPEC 1.3. */
void resolve_names(Syntax *items);
Declaration *find_member(Declaration *ode, const char *name);

#endif
