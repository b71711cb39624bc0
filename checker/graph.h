/* A statement as mathematics: a graph of nodes, with its solutions and goals (SPEC 2). */
#ifndef GRAPH_H
#define GRAPH_H

#include "syntax.h"

typedef enum {
    /* The functions of SPEC 4.3. */
    NODE_RECIP,
    NODE_SQRT,
    NODE_LOG,
    NODE_ATAN,
    NODE_EXP,
    NODE_SIN,
    NODE_COS,
    NODE_ABS,
    NODE_MAX,
    NODE_MIN, /* rewritten with max */
    NODE_NEG,
    NODE_ADD,
    NODE_SUB,
    NODE_MUL,
    NODE_EXACT,   /* number/denominator */
    NODE_DECIMAL, /* data is its text */
    NODE_PI,
    NODE_WITNESS, /* data is its Goal */
    NODE_SYMBOL,  /* with this number, in the range [left, right] */
    NODE_VARIABLE,
    NODE_STATE,    /* with this number */
    NODE_SOLUTION, /* data is the Solution */
    NODE_ASK,      /* the state with this number, of the solution `left`, at the point `right` */
    NODE_PROVIDED, /* left, provided that right exists: the ask of a `let` */
} NodeKind;

typedef struct Node {
    NodeKind kind;
    int height;
    struct Node *left, *right;
    long long number, denominator;
    void *data;
    uint64_t states; /* bit i is set if it depends on state i */
    bool varies;     /* it depends on the variable or a state */
    bool has_kink;   /* it holds an abs or max of something that varies */
    struct Memo {
        long long stamp;
        struct Model *model;
    } memos[2]; /* see evaluate */
} Node;

typedef struct {
    const char *name;
    NodeKind kind;
    int arity;
} BuiltIn;
extern const BuiltIn built_ins[];
extern int node_count;

/* These return the one node of their kind and operands. */
Node *node_new(NodeKind kind, Node *left, Node *right, long long number, void *data);
Node *node_whole(long long n);
Node *node_number(const char *text);
Node *node_apply(NodeKind kind, Node *a, Node *b); /* b is NULL for one operand */
Node *node_power(Node *x, Node *y);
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
    Declaration *ode;
    Node **arguments, **members, *start;
    int n;
    Equation *equations;
    Node **jacobian;               /* n by n, by rows, once needed; NULL stands for 0 */
    struct Trajectory *trajectory; /* the latest verified SOLUTION that is in force */
} Solution;

/* A goal says that its subject exists, and lies above `lower` and below `upper` where these are
   given. A witness and a lemma use the same record for their line of output, but are no goals. */
typedef struct {
    SyntaxKind kind; /* RANGE, LET, CLAIM, REPORT, WITNESS or LEMMA */
    Syntax *tree;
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
} Statement;
extern Statement statement;

void expand_statement(Syntax *items);

#endif
