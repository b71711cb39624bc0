/* A statement: its tokens, its syntax trees (SPEC 1), and the graph that they expand to (SPEC 2).
 */
#include "support.h"

/* What a tree or a node is.  */
typedef enum {
    /* Functions with a series (SPEC 4.3).  */
    RECIP,
    SQRT,
    LOG,
    ATAN,
    EXP,
    SIN,
    COS,
    /* Other operations. The last three are rewritten, and are no nodes. */
    ABS,
    NEG,
    ADD,
    SUB,
    MUL,
    MAX,
    MIN,
    DIV,
    POWER,
    /* Other formulas. */
    DECIMAL,
    PI,
    ASK,
    NAME,
    CONDITIONAL,
    FOLD, /* a sum, product, min or max over a range */
    /* What declares a name. */
    ARGUMENT,
    FOR,
    VARIABLE,
    STATE,
    FORMULA, /* a `let` of an ode */
    LET,
    FUNCTION,
    SYMBOL, /* by `param` or `yields` */
    WITNESS,
    ODE,
    CLAIM,
    REPORT,
    LEMMA,
    /* Other trees. */
    INCLUDE,
    EXTENDS,
    START,
    EQUATION,
    GIVEN,
    GROUP,
    VANISHES, /* stands for its only part */
    /* Other nodes. */
    EXACT,
    SOLUTION,
    BINDING,
    PROVIDED,
} Kind;
static const Kind FIRST_ENTIRE = EXP, LAST_OPERATION = POWER, LAST_FORMULA = FOLD;

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

typedef struct {
    const char *class; /* NAME, NUMBER, TEXT, ORDER, MARK or END */
    const char *text;  /* equal texts are the same pointer; a TEXT is without its quotes */
    Place place;
    bool begins_line;
} Token;

/* The tokens of a file, the last of them END. */
List read_tokens(const char *path);

typedef struct Tree {
    Kind kind;
    const char *pattern; /* of its rule in the grammar, which shows what its parts are */
    const char *text;    /* of the NAME, NUMBER, TEXT or ORDER in that pattern */
    Place place;
    List parts;
    int height;
    struct Tree *declaration; /* to which a NAME or EQUATION refers; the equation of a STATE */
    struct Tree *outer;       /* the local name declared before this one; of an ODE, its last */
    int number;               /* of a STATE; how many states an ODE has */
    bool is_defined;          /* expansion has passed this FUNCTION or ODE */
    struct Node *value;       /* of a declaration or DECIMAL that has just one, once expanded */
} Tree;

/* Adds the items of a file to the parts of a tree. */
void parse_file(Tree *items, const char *path);
void print_tree(const Tree *tree);
Tree *part(const Tree *tree, int index);
void resolve_names(Tree *items);

/* Beyond the operations, with their operands `left` and `right`, a node is one of these:
     EXACT            number/denominator
     DECIMAL, PI      data is the text
     WITNESS          data is its Goal
     SYMBOL           with this number, in the range [left, right]
     VARIABLE, STATE  with this number
     BINDING          a list of local names: the Tree `data` stands for `left`, and `right` follows
     SOLUTION         data is the Solution, and `left` the BINDING of its arguments
     ASK              the state with this number, of the solution `left`, at the point `right`
     PROVIDED         `left`, provided that `right` exists; this is the ask of a `let` */
typedef struct Node {
    Kind kind;
    struct Node *left, *right;
    long long number, denominator;
    void *data;
    /* The rest follows from the above. */
    uint64_t states; /* bit i is set if it depends on state i */
    int height;
    bool varies;             /* it depends on the variable or a state */
    bool has_kink;           /* it holds an abs or max of something that varies */
    struct Model *models[2]; /* see evaluate */
    long long stamps[2];
} Node;
extern int node_count;

/* These return the one node of their kind and operands. */
Node *node_new(Kind kind, Node *left, Node *right, long long number, void *data);
Node *node_fraction(long long p, long long q); /* NULL if undefined, or if it does not fit */
Node *node_number(const char *text);
Node *node_apply(Kind operation, Node *a, Node *b); /* b is NULL for one operand */
/* A formula of an ode, with the point for the variable and an ask for each state. */
Node *node_at(Node *formula, Node *solution, Node *point);
/* NULL if the node does not depend on that state. */
Node *node_derivative(Node *node, int state);

/* y' + k*y/r = slope, where k is NULL unless the equation is singular. */
typedef struct {
    const char *name;
    Node *initial, *slope, *k;
} Equation;

typedef struct {
    const char *ode;
    int n;
    Equation *equations;
    Node *arguments, *names, *start;

} Solution;

/* A goal says that its subject exists, and lies above `lower` and below `upper` where these are
   given. A witness and a lemma use the same record for their line of output, but are no goals. */
typedef struct {
    Tree *tree;
    Node *subject, *lower, *upper;
    bool is_strict;
    int digits;
    int pending_depth;          /* of the piece in which it awaits a task, or 0 */
    mpfr_ptr low, high, margin; /* over all tasks so far */
} Goal;

typedef struct {
    List goals, witnesses, solutions;
    List lines; /* the goals, witnesses and lemmas, in the order of the text */
    int symbol_count;
    int counts[LEMMA + 1]; /* of the lines of each kind */
} Statement;
extern Statement statement;

void expand_items(Tree *tree);
