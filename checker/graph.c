/* Nodes: sharing, exact fractions, the rewritings of SPEC 2, and the derivatives of SPEC 6.2. */
#include "statement.h"

int node_count;

static Node *share(Node new) {
    static const Node none;
    long long key[] = {new.kind, (intptr_t) new.left, (intptr_t) new.right, new.number,
                       new.denominator};
    void **cell = dictionary(new.data ? new.data : &none, key, sizeof key);
    if (*cell)
        return *cell;
    const Node *a = new.left ? new.left : &none;
    const Node *b = new.right ? new.right : &none;
    new.states = new.kind == STATE ? (uint64_t)1 << new.number : a->states | b->states;
    new.varies = new.kind == STATE || new.kind == VARIABLE || a->varies || b->varies;
    new.has_kink =
        a->has_kink || b->has_kink || (new.varies && (new.kind == ABS || new.kind == MAX));
    new.height = (a->height > b->height ? a->height : b->height) + (new.kind != BINDING);
    node_count += new.kind != BINDING;
    return *cell = memcpy(NEW(&lasting, Node, 1), &new, sizeof new);
}

Node *node_new(Kind kind, Node *left, Node *right, long long number, void *data) {
    return share((Node){kind, left, right, number, .data = data});
}

static long long common_divisor(long long a, long long b) {
    return b ? common_divisor(b, a % b) : a;
}

Node *node_fraction(long long p, long long q) {
    long long divisor = common_divisor(llabs(p), llabs(q));
    if (q == 0 || llabs(p) / divisor > INT32_MAX || llabs(q) / divisor > INT32_MAX)
        return NULL;
    return share(
        (Node){EXACT, .number = (q < 0 ? -p : p) / divisor, .denominator = llabs(q) / divisor});
}

Node *node_number(const char *text) {
    /* The value is p 10^exponent, where p has the digits up to the last that is not 0. */
    const long long too_large = 1000000000;
    long length = (long)strcspn(text, "eE");
    long point = (long)strcspn(text, ".eE");
    long exponent = text[length] ? strtol(text + length + 1, NULL, 10) : 0;
    while (length > 0 && strchr("0.", text[length - 1]))
        length--;
    long long p = 0;
    long long q = 1;
    for (long i = 0; i < length && p < too_large; i++)
        p = i == point ? p : 10 * p + (text[i] - '0');
    exponent = p ? exponent + point - length + (length > point) : 0;
    bool is_short = p < too_large && labs(exponent) <= 9;
    for (long i = 0; is_short && i < labs(exponent); i++)
        *(exponent > 0 ? &p : &q) *= 10;
    Node *exact = is_short ? node_fraction(p, q) : NULL;
    return exact ? exact : node_new(DECIMAL, NULL, NULL, 0, (void *)text);
}

/* Numerators and denominators are below 2^31, so nothing here overflows. */
static Node *apply_exactly(Kind operation, const Node *a, const Node *b) {
    long long p = a->number;
    long long q = a->denominator;
    if (operation == NEG || operation == RECIP)
        return operation == NEG ? node_fraction(-p, q) : node_fraction(q, p);
    if ((operation != ADD && operation != SUB && operation != MUL) || b->kind != EXACT)
        return NULL;
    if (operation == MUL)
        return node_fraction(p * b->number, q * b->denominator);
    long long addend = operation == ADD ? b->number : -b->number;
    return node_fraction(p * b->denominator + addend * q, q * b->denominator);
}

static Node *unary(Kind operation, Node *a) {
    return node_apply(operation, a, NULL);
}

static Node *whole_power(Node *x, long long n) {
    if (n == 0)
        return node_apply(ADD, node_fraction(1, 1), node_apply(MUL, node_fraction(0, 1), x));
    if (n < 0)
        return unary(RECIP, whole_power(x, -n));
    if (n % 2)
        return n == 1 ? x : node_apply(MUL, whole_power(x, n - 1), x);
    Node *root = whole_power(x, n / 2);
    return node_apply(MUL, root, root);
}

Node *node_apply(Kind operation, Node *a, Node *b) {
    if (operation == MIN)
        return unary(NEG, node_apply(MAX, unary(NEG, a), unary(NEG, b)));
    if (operation == RECIP && a->kind == EXP)
        return unary(EXP, unary(NEG, a->left));
    if (operation == DIV)
        return node_apply(MUL, a, unary(RECIP, b));
    if (operation == POWER && b->kind == EXACT && b->denominator == 1)
        return whole_power(a, b->number);
    if (operation == POWER)
        return unary(EXP, node_apply(MUL, b, unary(LOG, a)));
    Node *exact = a->kind == EXACT ? apply_exactly(operation, a, b) : NULL;
    return exact ? exact : node_new(operation, a, b, 0, NULL);
}

Node *node_at(Node *formula, Node *solution, Node *point) {
    if (!formula || !formula->varies)
        return formula;
    if (formula->kind == VARIABLE)
        return point;
    if (formula->kind == STATE)
        return node_new(ASK, solution, point, formula->number, NULL);
    Node *key[] = {solution, point};
    void **cell = dictionary(formula, key, sizeof key);
    if (!*cell)
        *cell = node_apply(formula->kind, node_at(formula->left, solution, point),
                           node_at(formula->right, solution, point));
    return *cell;
}

/* A product and a sum in which NULL stands for 0. */
static Node *times(Node *a, Node *b) {
    Node *one = node_fraction(1, 1);
    if (!a || !b)
        return NULL;
    return a == one ? b : b == one ? a : node_apply(MUL, a, b);
}

static Node *plus(Node *a, Node *b) {
    return !a ? b : !b ? a : node_apply(ADD, a, b);
}

/* D of an operation on a and b, from Da and Db. Equations have no kinks, so no abs and no max. */
static Node *chain_rule(Node *node, Node *a, Node *da, Node *b, Node *db) {
    switch (node->kind) {
    case ADD:
        return plus(da, db);
    case SUB:
        return plus(da, db ? unary(NEG, db) : NULL);
    case MUL:
        return plus(times(da, b), times(a, db));
    case RECIP:
        return times(unary(NEG, times(node, node)), da);
    case SQRT:
        return times(times(node_fraction(1, 2), unary(RECIP, node)), da);
    case EXP:
        return times(node, da);
    case LOG:
        return times(unary(RECIP, a), da);
    case ATAN:
        return times(unary(RECIP, plus(node_fraction(1, 1), times(a, a))), da);
    case SIN:
        return times(unary(COS, a), da);
    case COS:
        return times(unary(NEG, unary(SIN, a)), da);
    default:
        return unary(NEG, da);
    }
}

Node *node_derivative(Node *node, int state) {
    if (!node || !(node->states >> state & 1))
        return NULL;
    if (node->kind == STATE)
        return node_fraction(1, 1);
    void **cell = dictionary(node, &state, sizeof state);
    if (!*cell)
        *cell = chain_rule(node, node->left, node_derivative(node->left, state), node->right,
                           node_derivative(node->right, state));
    return *cell;
}
