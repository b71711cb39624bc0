/* A strict reader of the certificate, in one pass and without a tree (SPEC 3). progress.place is
   that of the next byte. */
#include "proof.h"

static FILE *file;
static int next;         /* the next byte, or EOF */
static long long credit; /* bytes other than white space that have not yet raised the work limit */
static char key[16];     /* the latest one, for messages */

static void advance(void) {
    progress.place.line += next == '\n';
    progress.place.column = next == '\n' ? 1 : progress.place.column + 1;
    credit += next > ' ';
    next = getc(file);
    require(next != EOF || !ferror(file), "cannot read the file");
}

/* Passes white space, and returns what follows. */
static int peek(void) {
    while (next == ' ' || next == '\n' || next == '\r' || next == '\t')
        advance();
    return next;
}

static void expect_mark(char mark) {
    require(peek() == mark, "expected %c%s", mark,
            next == EOF                 ? ", but the file is cut short"
            : next == 0 || next >= 0xFE ? "; if this is UTF-16, save it as UTF-8"
                                        : "");
    advance();
}

static void expect_bytes(const char *text) {
    for (const char *c = text; *c; c++, advance())
        require(next == (unsigned char)*c, "expected %s",
                *text == 'n' ? text : "a byte-order mark");
}

void json_open(const char *path) {
    progress.place = (Place){path, 1, 0};
    file = fopen(path, "rb");
    require(file, "cannot open the file; make it with odecert prove");
    advance();
    if (next == 0xEF)
        expect_bytes("\xEF\xBB\xBF");
    progress.place.column = 1;
}

void json_close(void) {
    require(peek() == EOF, "text follows the end");
    fclose(file);
}

void json_expect(const char *before) {
    while (*before) {
        size_t length = strspn(before, "abcdefghijklmnopqrstuvwxyz");
        if (length == 0) {
            expect_mark(*before++);
            continue;
        }
        snprintf(key, sizeof key, "%.*s", (int)length, before);
        before += length;
        const char *found = json_string("");
        require(strcmp(found, key) == 0,
                "expected the key \"%s\", not \"%.40s\"; keys have a fixed order, never sorted",
                key, found);
    }
    spend(-credit * WORK_PER_BYTE);
    credit = 0;
}

bool json_null(const char *before) {
    json_expect(before);
    bool is_null = peek() == 'n';
    expect_bytes(is_null ? "null" : "");
    return is_null;
}

const char *json_string(const char *before) {
    static char text[MAX_NUMERAL + 1];
    int length = 0;
    json_expect(before);
    for (expect_mark('"'); next != '"'; advance()) {
        require(next >= ' ' && next <= '~' && next != '\\',
                "a string is cut short, or holds an escape or a byte outside plain ASCII");
        require_limit(length + 1, MAX_NUMERAL, "characters in a string");
        text[length++] = (char)next;
    }
    advance();
    text[length] = 0;
    return text;
}

void json_word(const char *before, const char *word) {
    const char *found = json_string(before);
    require(strcmp(found, word) == 0, "expected the %s \"%s\", not \"%.100s\"", key, word, found);
}

int json_int(const char *before, int least, int most) {
    json_expect(before);
    require(isdigit(peek()), "expected a whole number after \"%s\"", key);
    long long value = 0;
    do {
        value = 10 * value + (next - '0');
        advance();
    } while (isdigit(next) && value > 0 && value <= most);
    require(value >= least && value <= most,
            "a number after \"%s\" is outside the limits %d and %d", key, least, most);
    return (int)value;
}

/* Appends hexadecimal digits to a whole number, and passes them. Returns how many there were. */
static long append_digits(mpfr_ptr number, const char **text) {
    long count = (long)strspn(*text, DIGITS "abcdef");
    require(count > 0, "expected a hexadecimal digit in a number like -0x1.8p+3");
    for (const char *end = *text + count; *text < end;) {
        unsigned long word = 0;
        unsigned long bits = 0;
        for (; *text < end && bits < 8 * sizeof word; ++*text, bits += 4)
            word = word << 4 | (unsigned long)(isdigit(**text) ? **text - '0' : **text - 'a' + 10);
        /* If all digits fit the precision, then so does each beginning of them. */
        mpfr_mul_2ui(number, number, bits, MPFR_RNDN); /* exact */
        require(mpfr_add_ui(number, number, word, MPFR_RNDN) == 0, "a number does not fit %ld bits",
                (long)mpfr_get_prec(number));
    }
    return count;
}

void json_real(const char *before, mpfr_ptr result) {
    const char *string = json_string(before);
    const char *text = string + (*string == '-');
    require(strncmp(text, "0x", 2) == 0, "\"%.40s\" is not a number like -0x1.8p+3", string);
    text += 2;
    mpfr_set_zero(result, 1);
    append_digits(result, &text);
    long places = 0;
    if (*text == '.') {
        text++;
        places = append_digits(result, &text);
    }
    const char *digits = *text == 'p' ? text + 1 + (text[1] == '+' || text[1] == '-') : "";
    require(*digits && !digits[strspn(digits, DIGITS)], "a number must end in p and its exponent");
    require_limit(strtoll(digits, NULL, 10), MAX_EXPONENT, "in an exponent");
    /* This is exact, or else overflows or underflows, which `spend` rejects. */
    mpfr_mul_2si(result, result, strtol(text + 1, NULL, 10) - 4 * places, MPFR_RNDN);
    mpfr_setsign(result, result, *string == '-', MPFR_RNDN); /* exact */
    spend(0);
}

bool json_next(const char *before, int index, int least, int most) {
    if (index == 0) {
        json_expect(before);
        expect_mark('[');
    }
    bool has_more = peek() != ']';
    if (!has_more || index > 0)
        expect_mark(has_more ? ',' : ']');
    require(!has_more || index < most, "a list after \"%s\" is over its limit of %d", key, most);
    require(has_more || index >= least, "a list after \"%s\" is shorter than %d", key, least);
    return has_more;
}

Basis *json_monomials(Arena *arena) {
    Basis *basis = NEW(arena, Basis, 1);
    for (int m = 0; json_next(",monomials:", m, 1, MAX_MONOMIALS); m++) {
        Monomial *monomial = NEW(arena, Monomial, 1);
        for (int j = 0; json_next("", monomial->degree, 0, m ? MAX_DEGREE : 0);
             monomial->degree++) {
            j = json_int("", j, statement.symbol_count - 1);
            monomial->exponents[j]++;
        }
        for (int j = 0; j < statement.symbol_count; j++)
            monomial->is_odd |= monomial->exponents[j] % 2;
        require(basis_find(basis, monomial) < 0, "a monomial is listed twice");
        list_push(arena, &basis->monomials, monomial);
    }
    basis_multiply(arena, basis);
    return basis;
}
