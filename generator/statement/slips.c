#include "statement/slips.h"

#include <string.h>

#define DECIMAL_COMMA "; a decimal comma? Write decimals with a point, as in 1.5"
#define NO_INEQUALITY "; there is no 'not equal': claim '<' or '>'"
#define ROUND_BRACKETS "; formulas are grouped with '(' and ')'"

const char *slip_after_number(const char *rest) {
    if (rest[0] == '.') {
        return rest[1] == '.' ? "write a range as [1, 2], and all the digits of a number"
                              : "a number has one point at most, with digits on both sides";
    }
    if (rest[0] == '_') {
        return "write its digits without separators";
    }
    return "write a product with '*', as in 2*x, and a power of ten as in 2e-3";
}

const char *slip_character(long character) {
    static const struct {
        long first, last;
        const char *advice;
    } slips[] = {
        {'!', '!', "; there is no '!=' and no factorial; n! is product(j in [1, n]: j)"},
        {'%', '%', "; a comment begins with '#'"},
        {'&', '&', "; make a claim for each condition"},
        {';', ';', "; items end with their line, and lists are separated by ','"},
        {'\\', '\\', "; names have no backslash, and a formula continues without one"},
        {'{', '{', ROUND_BRACKETS ", and an ode closes with 'end'"},
        {'|', '|', "; write abs(x)"},
        {'}', '}', ROUND_BRACKETS ", and an ode closes with 'end'"},
        {0x00A0, 0x00A0, "; this is a no-break space: write a plain one"},
        {0x00B2, 0x00B3, "; write a power with '^'"},
        {0x00B4, 0x00B4, "; write a derivative with the plain apostrophe '"},
        {0x00B7, 0x00B7, "; write a product with '*'"},
        {0x00D7, 0x00D7, "; write a product with '*'"},
        {0x00F7, 0x00F7, "; write a quotient with '/'"},
        {0x03C0, 0x03C0, "; write pi"},
        {0x0391, 0x03C9, "; names are ASCII: spell out Greek letters, as in theta"},
        {0x2000, 0x200A, "; this is a typographic space: write a plain one"},
        {0x200B, 0x200D, "; it is invisible: delete it"},
        {0x2010, 0x2015, "; this is a typographic dash: write a minus as the ASCII '-'"},
        {0x2018, 0x2019, "; write a derivative with the plain apostrophe '"},
        {0x201C, 0x201E, "; put a text in plain double quotes"},
        {0x202F, 0x202F, "; this is a no-break space: write a plain one"},
        {0x2032, 0x2032, "; write a derivative with the plain apostrophe '"},
        {0x2070, 0x207B, "; write a power with '^'"},
        {0x2208, 0x2208, "; write 'in'"},
        {0x2212, 0x2212, "; this is a typographic minus: write the ASCII '-'"},
        {0x2217, 0x2219, "; write a product with '*'"},
        {0x221A, 0x221A, "; write sqrt(x)"},
        {0x221E, 0x221E, "; all ranges are finite; what holds beyond them needs a lemma"},
        {0x2260, 0x2260, NO_INEQUALITY},
        {0x2264, 0x2264, "; write '<='"},
        {0x2265, 0x2265, "; write '>='"},
        {0x22C5, 0x22C5, "; write a product with '*'"},
        {0xFEFF, 0xFEFF, "; a byte-order mark may only begin the file"},
    };
    for (size_t i = 0; i < sizeof slips / sizeof slips[0]; i++) {
        if (character >= slips[i].first && character <= slips[i].last) {
            return slips[i].advice;
        }
    }
    return character < 0x80 ? "" : "; outside comments and texts only ASCII is allowed";
}

const char *slip_unknown_name(const char *name) {
    static const char *const slips[][2] = {
        {"e", "; write exp(1) for e, and exp(x) for e^x"},
        {"ln", "; the natural logarithm is log"},
        {"log10", "; write log(x)/log(10)"},
        {"pow", "; write a power with '^'"},
        {"tan", "; define it: let tan(x) = sin(x)/cos(x)"},
        {"sinh", "; define it: let sinh(x) = (exp(x) - exp(-x))/2"},
        {"cosh", "; define it: let cosh(x) = (exp(x) + exp(-x))/2"},
        {"tanh", "; define it: let tanh(x) = 1 - 2/(exp(2*x) + 1)"},
        {"asin", "; define it: let asin(x) = atan(x/sqrt(1 - x^2))"},
        {"acos", "; define it: let acos(x) = pi/2 - atan(x/sqrt(1 - x^2))"},
        {"arctan", "; write atan"},
        {"sum", "; a sum is written sum(j in [1, n]: ...)"},
        {"product", "; a product is written product(j in [1, n]: ...)"},
        {"inf", "; all ranges are finite; what holds beyond them needs a lemma"},
        {"infinity", "; all ranges are finite; what holds beyond them needs a lemma"},
    };
    for (size_t i = 0; i < sizeof slips / sizeof slips[0]; i++) {
        if (strcmp(name, slips[i][0]) == 0) {
            return slips[i][1];
        }
    }
    return "";
}

static bool is_whole_number(const char *text, int length) {
    return length > 0 && strspn(text, "0123456789") >= (size_t)length;
}

/* Whether the token is the comma in something like 1,5. */
static bool is_decimal_comma(const Token *first, const Token *token) {
    return token > first && token_is(token, ",") &&
           is_whole_number(token[-1].start, token[-1].length) && token_touches_next(token - 1) &&
           token_touches_next(token) && token[1].kind == TOKEN_NUMBER;
}

/* In [0,5, 1] it is the second comma that the grammar does not allow. */
static bool follows_decimal_comma(const Token *first, const Token *token) {
    return token_is(token, ",") && token - first > 2 && is_decimal_comma(first, token - 2);
}

static const char *slip_pair(const Token *previous, const Token *token) {
    static const char *const slips[][3] = {
        {"*", "*", "; write a power with '^', not '**'"},
        {"/", "/", "; a comment begins with '#'"},
        {"/", "*", "; a comment begins with '#'"},
        {"=", "=", "; write '=', not '=='"},
        {"=", "<", "; write '<='"},
        {"=", ">", "; write '>='"},
        {"<", "=", "; write '<=' without a space"},
        {">", "=", "; write '>=' without a space"},
        {"<", ">", NO_INEQUALITY},
        {"'", "'", "; equations are of first order: write y' = v and v' = ..."},
        {"'", "-", "; an equation reads y' = G, or y' + k*y/r = G"},
        {"'", "(", "; an initial value belongs in the start line"},
        {"in", "(", "; ranges are closed, as in [0, 1]"},
    };
    for (size_t i = 0; i < sizeof slips / sizeof slips[0]; i++) {
        if (token_is(previous, slips[i][0]) && token_is(token, slips[i][1])) {
            return slips[i][2];
        }
    }
    return "";
}

static const char *slip_after_formula(const Token *token) {
    static const char *const words[] = {"and",     "or",   "for",    "end",  "to", "then",
                                        "solving", "else", "digits", "near", "in", "let"};
    if (token_is(token, "'")) {
        return "; a derivative cannot be used in a formula: name it with a let in the ode";
    }
    if (token_is(token, "and") || token_is(token, "or")) {
        return "; a claim has one condition";
    }
    if (token_is(token, "for")) {
        return "; 'for' comes first, as in claim c: for r in [0, 1]: ...";
    }
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
        if (token_is(token, words[i])) {
            return "";
        }
    }
    bool begins_factor =
        token->kind == TOKEN_NAME || token->kind == TOKEN_NUMBER || token_is(token, "(");
    return begins_factor && !token->begins_line ? "; a product needs its '*'" : "";
}

const char *slip_token(const Token *first, const Token *token, bool after_formula) {
    if (is_decimal_comma(first, token) || follows_decimal_comma(first, token)) {
        return DECIMAL_COMMA;
    }
    if (token_is(token, ".") && token[1].kind == TOKEN_NUMBER) {
        return "; a number begins with a digit, as in 0.5";
    }
    const char *advice = token > first ? slip_pair(token - 1, token) : "";
    if (advice[0] == '\0' && token->kind != TOKEN_END) {
        advice = slip_pair(token, token + 1);
    }
    return advice[0] == '\0' && after_formula ? slip_after_formula(token) : advice;
}

const char *slip_arguments(const Formula *call) {
    for (int i = 1; i < call->count; i++) {
        const Formula *before = call->operands[i - 1];
        const char *comma = before->source + before->length;
        if (is_whole_number(comma - 1, 1) && comma[0] == ',' && is_whole_number(comma + 1, 1)) {
            return DECIMAL_COMMA;
        }
    }
    return "";
}
