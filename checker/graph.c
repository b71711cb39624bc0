/* Nodes: sharing, exact fractions, the rewritings of SPEC 2, and the derivatives of SPEC 6.2. */
#include "graph.h"

const BuiltIn built_ins[] = {
    {"pi", NODE_PI, 0},   {"sqrt", NODE_SQRT, 1}, {"exp", NODE_EXP, 1},   {"log", NODE_LOG, 1},
    {"sin", NODE_SIN, 1}, {"cos", NODE_COS, 1},   {"atan", NODE_ATAN, 1}, {"abs", NODE_ABS, 1},
    {"min", NODE_MIN, 2}, {"max", NODE_MAX, 2},   {NULL, NODE_PI, 0},
};

int node_count;

static void inherit(Node *node, const Node *operand) {
    if (!operand)
        return;
    node->states |= operand->states;
    node->varies |= operand->varies;
    node->has_kink |= operand->has_kink;
    if (operand->height >= node->height)
        node->height = operand->height + 1;
}

Node *node_new(NodeKind kind, Node *left, Node *right, long long number, void *data) {
    long long key[] = {kind, (intptr_t)left, (intptr_t)right, number};
    void **cell = dictionary(data ? data : &node_count, key, sizeof key);
    if (!*cell) {
        Node *node = *cell = NEW(&lasting, Node, 1);
        *node = (Node){kind, 1, left, right, number, .data = data};
        node->states = kind == NODE_STATE ? (uint64_t)1 << number : 0;
        node->varies = kind == NODE_STATE || kind == NODE_VARIABLE;
        inherit(node, left);
        inherit(node, right);
        node->has_kink |= node->varies && (kind == NODE_ABS || kind == NODE_MAX);
        node_count++;
    }
    return *cell;
}

/* The exact node p/q, or NULL if that is undefined or does not fit. */
static Node *fraction(long long p, long long q) {
    if (q == 0)
        return NULL;
    long long divisor = llabs(q);
    for (long long rest = llabs(p); rest;) {
        long long next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    p /= q < 0 ? -divisor : divisor;
    q = llabs(q) / divisor;
    if (llabs(p) > INT32_MAX || q > INT32_MAX)
        return NULL;
    long long key[] = {p, q};
    void **cell = dictionary(&node_count, key, sizeof key);
    if (!*cell) {
        *cell = NEW(&lasting, Node, 1);
        *(Node *)*cell = (Node){NODE_EXACT, 1, .number = p, .denominator = q};
        node_count++;
    }
    return *cell;
}

Node *node_whole(long long n) {
    return fraction(n, 1);
}

Node *node_number(const char *text) {
    /* The value is p 10^exponent. Zeros count toward p only when another digit follows. */
    const long long too_large = 1000000000;
    size_t length = strcspn(text, "eE");
    long exponent = text[length] ? strtol(text + length + 1, NULL, 10) : 0;
    long long p = 0;
    long long q = 1;
    long zeros = 0;
    for (size_t i = 0; i < length && p < too_large; i++) {
        if (text[i] == '.') {
            exponent -= (long)(length - i - 1);
        } else if (text[i] == '0') {
            zeros++;
        } else {
            for (; zeros > 0 && p < too_large; zeros--)
                p *= 10;
            p = 10 * p + (text[i] - '0');
        }
    }
    exponent = p ? exponent + zeros : 0;
    bool is_short = p < too_large && labs(exponent) <= 9;
    for (long i = 0; is_short && i < labs(exponent); i++)
        *(exponent > 0 ? &p : &q) *= 10;
    Node *exact = is_short ? fraction(p, q) : NULL;
    return exact ? exact : node_new(NODE_DECIMAL, NULL, NULL, 0, (void *)text);
}

/* Numerators and denominators are below 2^31, so nothing here overflows. */
static Node *apply_exactly(NodeKind kind, const Node *a, const Node *b) {
    long long p = a->number;
    long long q = a->denominator;
    if (kind == NODE_NEG)
        return fraction(-p, q);
    if (kind == NODE_RECIP)
        return fraction(q, p);
    if (!b || b->kind != NODE_EXACT || kind == NODE_MAX || kind == NODE_PROVIDED)
        return NULL;
    if (kind == NODE_MUL)
        return fraction(p * b->number, q * b->denominator);
    long long addend = kind == NODE_ADD ? b->number : -b->number;
    return fraction(p * b->denominator + addend * q, q * b->denominator);
}

static Node *negative(Node *a) {
    return node_apply(NODE_NEG, a, NULL);
}

static Node *reciprocal(Node *a) {
    return node_apply(NODE_RECIP, a, NULL);
}

Node *node_apply(NodeKind kind, Node *a, Node *b) {
    if (kind == NODE_MIN)
        return negative(node_apply(NODE_MAX, negative(a), negative(b)));
    Node *exact = a->kind == NODE_EXACT ? apply_exactly(kind, a, b) : NULL;
    return exact ? exact : node_new(kind, a, b, 0, NULL);
}

static Node *whole_power(Node *x, long long n) {
    if (n == 0)
        return node_apply(NODE_ADD, node_whole(1), node_apply(NODE_MUL, node_whole(0), x));
    if (n < 0)
        return reciprocal(whole_power(x, -n));
    if (n % 2)
        return n == 1 ? x : node_apply(NODE_MUL, whole_power(x, n - 1), x);
    Node *root = whole_power(x, n / 2);
    return node_apply(NODE_MUL, root, root);
}

Node *node_power(Node *x, Node *y) {
    if (y->kind == NODE_EXACT && y->denominator == 1)
        return whole_power(x, y->number);
    return node_apply(NODE_EXP, node_apply(NODE_MUL, y, node_apply(NODE_LOG, x, NULL)), NULL);
}

Node *node_at(Node *formula, Node *solution, Node *point) {
    if (!formula || !formula->varies)
        return formula;
    if (formula->kind == NODE_VARIABLE)
        return point;
    if (formula->kind == NODE_STATE)
        return node_new(NODE_ASK, solution, point, formula->number, NULL);
    Node *key[] = {solution, point};
    void **cell = dictionary(formula, key, sizeof key);
    if (!*cell)
        *cell = node_apply(formula->kind, node_at(formula->left, solution, point),
                           node_at(formula->right, solution, point));
    return *cell;
}

/* A product and a sum in which NULL stands for 0. */
static Node *times(Node *a, Node *b) {
    if (!a || !b)
        return NULL;
    if (a == node_whole(1) || b == node_whole(1))
        return a == node_whole(1) ? b : a;
    return node_apply(NODE_MUL, a, b);
}

static Node *plus(Node *a, Node *b) {
    if (!a || !b)
        return a ? a : b;
    return node_apply(NODE_ADD, a, b);
}

/* f'(a), for the node f(a). Equations have no kinks, so f is not abs. */
static Node *outer_derivative(Node *node) {
    Node *a = node->left;
    switch (node->kind) {
    case NODE_RECIP:
        return negative(times(node, node));
    case NODE_SQRT:
        return times(fraction(1, 2), reciprocal(node));
    case NODE_EXP:
        return node;
    case NODE_LOG:
        return reciprocal(a);
    case NODE_ATAN:
        return reciprocal(plus(node_whole(1), times(a, a)));
    case NODE_SIN:
        return node_apply(NODE_COS, a, NULL);
    case NODE_COS:
        return negative(node_apply(NODE_SIN, a, NULL));
    default: /* neg */
        return node_whole(-1);
    }
}

Node *node_derivative(Node *node, int state) {
    if (!node || !(node->states >> state & 1))
        return NULL;
    if (node->kind == NODE_STATE)
        return node_whole(1);
    void **cell = dictionary(node, &state, sizeof state);
    if (*cell)
        return *cell;
    Node *da = node_derivative(node->left, state);
    Node *db = node_derivative(node->right, state);
    if (node->kind == NODE_ADD)
        *cell = plus(da, db);
    else if (node->kind == NODE_SUB)
        *cell = plus(da, db ? negative(db) : NULL);
    else if (node->kind == NODE_MUL)
        *cell = plus(times(da, node->right), times(node->left, db));
    else
        *cell = times(outer_derivative(node), da);
    return *cell;
}
