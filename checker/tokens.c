/* From the bytes of a statement to tokens (SPEC 1.1). progress.place is that of the next byte. */
#include "statement.h"

static const char *next;

static bool is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

/* Passes one character of UTF-8, and returns it. CRLF counts as LF. */
static long advance(void) {
    static const long smallest[] = {0, 0x80, 0x800, 0x10000};
    next += next[0] == '\r' && next[1] == '\n';
    long c = (unsigned char)*next++;
    int extra = (c >= 0xC0) + (c >= 0xE0) + (c >= 0xF0);
    bool valid = c < 0x80 || (c >= 0xC0 && c < 0xF8);
    c &= extra ? 0x3F >> extra : 0xFF;
    for (int i = 0; i < extra && valid; i++) {
        valid = (*next & 0xC0) == 0x80;
        c = c << 6 | (*next++ & 0x3F);
    }
    valid = valid && c >= smallest[extra] && c <= 0x10FFFF && (c < 0xD800 || c > 0xDFFF);
    require(valid, "invalid UTF-8; save the file as UTF-8");
    bool is_control = (c < ' ' && c != '\t' && c != '\n') || (c >= 0x7F && c <= 0x9F);
    bool reorders = c == 0x61C || c == 0x200E || c == 0x200F || (c >= 0x2028 && c <= 0x202E) ||
                    (c >= 0x2066 && c <= 0x2069);
    require(!is_control && !reorders, "%s, U+%04lX",
            c == '\r' ? "a carriage return (CR) without LF"
                      : "a control or bidirectional character",
            c);
    progress.place.line += c == '\n';
    progress.place.column = c == '\n' ? 1 : progress.place.column + 1;
    return c;
}

static size_t number_length(void) {
    size_t length = strspn(next, DIGITS);
    if (next[length] == '.' && is_one_of(next[length + 1], DIGITS))
        length += 1 + strspn(next + length + 1, DIGITS);
    const char *exponent = next + length + 1;
    if (is_one_of(next[length], "eE") && is_one_of(exponent[is_one_of(*exponent, "+-")], DIGITS)) {
        exponent += is_one_of(*exponent, "+-");
        require_limit(strtol(exponent, NULL, 10), MAX_DECIMAL_EXPONENT, "in an exponent");
        length = (size_t)(exponent - next) + strspn(exponent, DIGITS);
    }
    require(!is_one_of(next[length], LETTERS "."),
            "a number runs into '%c'; write products with *, as in 2*x, and decimals as 2.0",
            next[length]);
    require_limit(length, MAX_NUMERAL, "characters in a number");
    return length;
}

static const char *intern(const char *text, size_t length) {
    void **cell = dictionary(NULL, text, length);
    if (!*cell)
        *cell = memcpy(allocate(&lasting, 1, length + 1), text, length);
    return *cell;
}

static void read_token(Token *token) {
    const char *text = next;
    size_t length = 1;
    if (is_one_of(*text, LETTERS)) {
        token->class = "NAME";
        length = strspn(text, LETTERS DIGITS);
        require_limit(length, MAX_NAME, "characters in a name");
    } else if (is_one_of(*text, DIGITS)) {
        token->class = "NUMBER";
        length = number_length();
    } else if (*text == '"') {
        token->class = "TEXT";
        length = 2 + strcspn(text + 1, "\"\n");
        require(text[length - 1] == '"', "the text has no closing quote on its line");
    } else {
        token->class = is_one_of(*text, "<>") ? "ORDER" : "MARK";
        length += is_one_of(*text, "<>") && text[1] == '=';
        require(strncmp(text, "**", 2) != 0, "** is not an operator; write powers with ^");
        long c = advance();
        bool is_dash = c == 0x2212 || (c >= 0x2010 && c <= 0x2015);
        require_at(token, is_one_of(*text, "+-*/^()[],.:'=<>"), "unexpected %s '%s' (U+%04lX)",
                   is_dash ? "typographic minus (write -)" : "character",
                   intern(text, (size_t)(next - text)), c);
    }
    while (next < text + length)
        advance();
    token->text = *text == '"' ? intern(text + 1, length - 2) : intern(text, length);
}

/* Points `next` to the text of a file, and returns its end, where a 0 follows. */
static const char *read_file(const char *path) {
    static char bytes[MAX_STATEMENT_BYTES + 2];
    static size_t total;
    static int files;
    require_limit(++files, MAX_FILES, "files; does one include itself?");
    FILE *file = fopen(path, "rb");
    size_t size = file ? fread(bytes, 1, MAX_STATEMENT_BYTES + 1, file) : 0;
    require(file && !ferror(file), "cannot read %s", path);
    fclose(file);
    bytes[size] = 0;
    next = strncmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? bytes + 3 : bytes;
    progress.place = (Place){path, 1, 1};
    require(size < 2 || (bytes[0] && bytes[1] && !is_one_of(*bytes, "\xFE\xFF")),
            "this looks like UTF-16; save the file as UTF-8");
    require(next[strspn(next, " \t\r\n")] != '{',
            "this looks like a certificate; are the arguments swapped? The statement comes first");
    require_limit(total += size, MAX_STATEMENT_BYTES, "bytes in a statement");
    return bytes + size;
}

List read_tokens(const char *path) {
    const char *end = read_file(path);
    List tokens = {0};
    long last_line = 0;
    for (int brackets = 0;; last_line = progress.place.line) {
        for (bool in_comment = false; next < end && (in_comment || is_one_of(*next, " \t\r\n#"));) {
            long c = advance();
            in_comment = c == '#' || (in_comment && c != '\n');
        }
        Token *token = NEW(&lasting, Token, 1);
        *token = (Token){"END", "end of file", progress.place, progress.place.line > last_line};
        list_push(&lasting, &tokens, token);
        if (next == end)
            return tokens;
        brackets += is_one_of(*next, "([") - is_one_of(*next, ")]");
        require_limit(brackets, MAX_FORMULA_HEIGHT, "nested brackets");
        read_token(token);
    }
}
