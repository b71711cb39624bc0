/* The tokens of a certificate (SPEC 3). */
#include "json.h"

/* Ends the message of each failure here. */
#define AT " (certificate line %ld, column %ld)"
#define HERE line, column

static FILE *file;
static unsigned char buffer[65536];
static size_t position, filled;
static int next; /* the next byte, or EOF */
static long line = 1, column;
static long long credit; /* bytes other than white space that have not yet raised the work limit */

static void advance(void) {
    line += next == '\n';
    column = next == '\n' ? 1 : column + 1;
    credit += next > ' ';
    if (position == filled) {
        position = 0;
        filled = fread(buffer, 1, sizeof buffer, file);
        require(!ferror(file), "the file cannot be read");
    }
    next = position < filled ? buffer[position++] : EOF;
}

static void skip_space(void) {
    while (next == ' ' || next == '\n' || next == '\r' || next == '\t')
        advance();
}

void json_open(const char *path) {
    snprintf(progress.subject, sizeof progress.subject, "%s", path);
    file = fopen(path, "rb");
    require(file, "cannot open the certificate; make it with odecert prove");
    advance();
    require(next < 0xFE && buffer[0] && (filled < 2 || buffer[1]),
            "the certificate is empty, or looks like UTF-16; save it as UTF-8");
    if (memcmp(buffer, "\xEF\xBB\xBF", 3) == 0) {
        position = 3;
        column = 0;
        advance();
    }
}

void json_close(void) {
    skip_space();
    require(next == EOF, "text follows the end" AT, HERE);
    fclose(file);
}

bool json_accept(char mark) {
    skip_space();
    if (next != mark)
        return false;
    advance();
    return true;
}

void json_expect(char mark) {
    require(json_accept(mark), "expected '%c'%s" AT, mark,
            next == EOF ? ", but the file is cut short" : "", HERE);
}

bool json_null(void) {
    if (!json_accept('n'))
        return false;
    for (const char *rest = "ull"; *rest; rest++, advance())
        require(next == *rest, "expected null" AT, HERE);
    return true;
}

const char *json_string(void) {
    static char text[MAX_NUMERAL + 1];
    int length = 0;
    for (json_expect('"'); next != '"'; advance()) {
        require(next >= ' ' && next <= '~' && next != '\\',
                "a string is cut short, or holds an escape or a byte outside plain ASCII" AT, HERE);
        require(length < MAX_NUMERAL, "a string exceeds the limit of %d characters" AT, MAX_NUMERAL,
                HERE);
        text[length++] = (char)next;
    }
    advance();
    text[length] = 0;
    return text;
}

void json_expect_string(const char *what, const char *text) {
    const char *found = json_string();
    require(strcmp(found, text) == 0, "expected %s \"%s\", but found \"%.100s\"" AT, what, text,
            found, HERE);
}

void json_key(char mark, const char *key) {
    json_expect(mark);
    json_expect_string("(keys have a fixed order, and must not be sorted) the key", key);
    json_expect(':');
    spend(-credit * WORK_PER_BYTE);
    credit = 0;
}

static bool is_digit(int c) {
    return c >= '0' && c <= '9';
}

int json_int(const char *what, int least, int most) {
    skip_space();
    require(is_digit(next), "expected a whole number for %s" AT, what, HERE);
    long long value = 0;
    do {
        value = 10 * value + (next - '0');
        advance();
    } while (is_digit(next) && value > 0 && value <= most);
    require(value >= least && value <= most, "%s must be within the limits %d and %d" AT, what,
            least, most, HERE);
    return (int)value;
}

/* Appends hexadecimal digits to a whole number. If all of them fit its precision, then so does each
   beginning of them. */
static bool append_digits(mpfr_ptr number, const char *digits, size_t count) {
    bool is_exact = true;
    for (size_t i = 0; i < count;) {
        unsigned long word = 0;
        unsigned long bits = 0;
        for (; i < count && bits < 8 * sizeof word; i++, bits += 4)
            word = word << 4 | (unsigned long)(digits[i] - (digits[i] <= '9' ? '0' : 'a' - 10));
        mpfr_mul_2ui(number, number, bits, MPFR_RNDN); /* exact */
        is_exact &= mpfr_add_ui(number, number, word, MPFR_RNDN) == 0;
    }
    return is_exact;
}

void json_real(mpfr_ptr result) {
    static const char hexadecimal[] = "0123456789abcdef";
    const char *text = json_string();
    const char *whole = text + (*text == '-');
    require(strncmp(whole, "0x", 2) == 0, "\"%.40s\" does not begin with 0x" AT, text, HERE);
    whole += 2;
    size_t whole_length = strspn(whole, hexadecimal);
    bool has_point = whole[whole_length] == '.';
    const char *fraction = whole + whole_length + has_point;
    size_t fraction_length = strspn(fraction, hexadecimal);
    const char *p = fraction + fraction_length;
    char *end = NULL;
    bool has_exponent = *p == 'p' && is_digit(p[1 + (p[1] == '+' || p[1] == '-')]);
    long long exponent = has_exponent ? strtoll(p + 1, &end, 10) : 0;
    require(whole_length && has_point == (fraction_length > 0) && has_exponent && !*end,
            "\"%.40s\" is not a hexadecimal float like -0x1.8p+3" AT, text, HERE);
    require(exponent > -(INT32_MAX - 4 * MAX_NUMERAL) && exponent < INT32_MAX,
            "an exponent is beyond the limit" AT, HERE);
    mpfr_set_zero(result, 1);
    bool is_exact =
        append_digits(result, whole, whole_length) &&
        append_digits(result, fraction, fraction_length) &&
        !mpfr_mul_2si(result, result, (long)exponent - 4 * (long)fraction_length, MPFR_RNDN);
    require(is_exact, "\"%.40s\" does not fit %ld bits and the limit on exponents" AT, text,
            (long)mpfr_get_prec(result), HERE);
    if (*text == '-')
        mpfr_neg(result, result, MPFR_RNDN); /* exact */
}

bool json_next(int index) {
    if (index == 0)
        json_expect('[');
    if (json_accept(']'))
        return false;
    if (index > 0)
        json_expect(',');
    return true;
}

bool json_next_of(int index, const char *what, int least, int most) {
    bool has_more = json_next(index);
    require(!has_more || index < most, "too many %s: the limit is %d" AT, what, most, HERE);
    require(has_more || index >= least, "too few %s: expected %d" AT, what, least, HERE);
    return has_more;
}

mpfr_prec_t json_bits(void) {
    return json_int("bits", 2, MAX_BITS);
}

Basis *json_monomials(Arena *arena) {
    static Monomial read[MAX_MONOMIALS];
    Basis *basis = NEW(arena, Basis, 1);
    json_key(',', "monomials");
    for (; json_next_of(basis->count, "monomials", 1, MAX_MONOMIALS); basis->count++) {
        Monomial monomial = {0};
        int symbol = 0;
        for (; json_next_of(monomial.degree, "factors in this monomial", basis->count > 0,
                            basis->count > 0 ? MAX_DEGREE : 0);
             monomial.degree++) {
            symbol = json_int("a symbol (in ascending order)", symbol, statement.symbol_count - 1);
            monomial.exponents[symbol]++;
        }
        read[basis->count] = monomial;
    }
    basis->at = NEW(arena, Monomial, basis->count);
    memcpy(basis->at, read, (size_t)basis->count * sizeof *read);
    basis_complete(arena, basis);
    return basis;
}
