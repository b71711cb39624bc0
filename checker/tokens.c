/* From the bytes of a statement to tokens (SPEC 1.1). */
#include "syntax.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

typedef struct {
    const char *next, *end;
    Place place;
} Cursor;

static bool is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

/* Characters that can hide or reorder what a reader sees. */
static bool is_deceptive(long c) {
    return (c < ' ' && c != '\t' && c != '\n') || (c >= 0x7F && c <= 0x9F) || c == 0x61C ||
           c == 0x200E || c == 0x200F || (c >= 0x2028 && c <= 0x202E) ||
           (c >= 0x2066 && c <= 0x2069);
}

/* Passes one character of UTF-8, and returns it. CRLF counts as LF. */
static long advance(Cursor *cursor) {
    static const long smallest[] = {0, 0x80, 0x800, 0x10000};
    if (cursor->next[0] == '\r' && cursor->next[1] == '\n')
        cursor->next++;
    long c = (unsigned char)*cursor->next++;
    int extra = (c >= 0xC0) + (c >= 0xE0) + (c >= 0xF0);
    bool valid = c < 0x80 || (c >= 0xC0 && c < 0xF8);
    c &= extra ? 0x3F >> extra : 0xFF;
    for (int i = 0; i < extra && valid; i++) {
        valid = (*cursor->next & 0xC0) == 0x80;
        c = c << 6 | (*cursor->next++ & 0x3F);
    }
    valid = valid && c >= smallest[extra] && c <= 0x10FFFF && (c < 0xD800 || c > 0xDFFF);
    require_at(cursor->place, valid, "invalid UTF-8; save the file as UTF-8");
    require_at(cursor->place, !is_deceptive(c),
               "the control or bidirectional character U+%04lX is not allowed", c);
    cursor->place.line += c == '\n';
    cursor->place.column = c == '\n' ? 1 : cursor->place.column + 1;
    return c;
}

static size_t number_length(const Cursor *cursor) {
    const char *text = cursor->next;
    size_t length = strspn(text, DIGITS);
    if (text[length] == '.' && is_one_of(text[length + 1], DIGITS))
        length += 1 + strspn(text + length + 1, DIGITS);
    if (is_one_of(text[length], "eE")) {
        size_t digits = length + 1 + is_one_of(text[length + 1], "+-");
        if (is_one_of(text[digits], DIGITS)) {
            require_at(cursor->place, strtol(text + digits, NULL, 10) <= MAX_DECIMAL_EXPONENT,
                       "the exponent exceeds the limit of %d", MAX_DECIMAL_EXPONENT);
            length = digits + strspn(text + digits, DIGITS);
        }
    }
    require_at(cursor->place, !is_one_of(text[length], LETTERS "."),
               "a number runs into '%c'; write products with *, as in 2*x, and decimals as 2.0",
               text[length]);
    require_at(cursor->place, length <= MAX_NUMERAL,
               "the number exceeds the limit of %d characters", MAX_NUMERAL);
    return length;
}

static const char *intern(const char *text, size_t length) {
    void **cell = dictionary(NULL, text, length);
    if (!*cell)
        *cell = memcpy(allocate(&lasting, 1, length + 1), text, length);
    return *cell;
}

static void read_token(Cursor *cursor, Token *token) {
    const char *text = cursor->next;
    size_t length = 1;
    if (is_one_of(*text, LETTERS)) {
        token->kind = TOKEN_NAME;
        length = strspn(text, LETTERS DIGITS);
        require(length <= MAX_NAME, "the name exceeds the limit of %d characters", MAX_NAME);
    } else if (is_one_of(*text, DIGITS)) {
        token->kind = TOKEN_NUMBER;
        length = number_length(cursor);
    } else if (*text == '"') {
        token->kind = TOKEN_TEXT;
        length = 2 + strcspn(text + 1, "\"\n");
        require(text[length - 1] == '"', "the text has no closing quote on its line");
    } else {
        token->kind = TOKEN_MARK;
        long c = advance(cursor);
        require(c != 0x2212 && (c < 0x2010 || c > 0x2015),
                "a typographic minus or dash (U+%04lX); write the ASCII -", c);
        require(is_one_of(*text, "+-*/^()[],.:'=<>"),
                "unexpected character '%s' (U+%04lX) outside a comment or text",
                intern(text, (size_t)(cursor->next - text)), c);
        require(strncmp(text, "**", 2) != 0, "** is not an operator; write powers with ^");
        length += is_one_of(*text, "<>") && text[1] == '=';
    }
    while (cursor->next < text + length)
        advance(cursor);
    token->text = token->kind == TOKEN_TEXT ? intern(text + 1, length - 2) : intern(text, length);
}

/* The bytes of a file, followed by a 0. They stay until the next call. */
static Cursor read_file(const char *path) {
    static char bytes[MAX_STATEMENT_BYTES + 2];
    static size_t total;
    static int files;
    require(++files <= MAX_FILES, "more than the limit of %d files; is one including itself?",
            MAX_FILES);
    FILE *file = fopen(path, "rb");
    size_t size = file ? fread(bytes, 1, MAX_STATEMENT_BYTES + 1, file) : 0;
    require(file && !ferror(file), "cannot read %s", path);
    fclose(file);
    bytes[size] = 0;
    Cursor cursor = {bytes, bytes + size, {path, 1, 1}};
    if (strncmp(bytes, "\xEF\xBB\xBF", 3) == 0)
        cursor.next += 3;
    require_at(cursor.place, size < 2 || (bytes[0] && bytes[1] && !is_one_of(*bytes, "\xFE\xFF")),
               "this looks like UTF-16; save the file as UTF-8");
    require_at(cursor.place, cursor.next[strspn(cursor.next, " \t\r\n")] != '{',
               "this looks like a certificate; are the arguments swapped? The statement is first");
    total += size;
    require_at(cursor.place, total <= MAX_STATEMENT_BYTES,
               "the statement exceeds the limit of %d bytes", MAX_STATEMENT_BYTES);
    return cursor;
}

List read_tokens(const char *path) {
    Cursor cursor = read_file(path);
    List tokens = {0};
    long last_line = 0;
    int brackets = 0;
    for (;;) {
        bool in_comment = false;
        while (cursor.next < cursor.end && (in_comment || is_one_of(*cursor.next, " \t\r\n#"))) {
            long c = advance(&cursor);
            in_comment = c == '#' || (in_comment && c != '\n');
        }
        Token *token = NEW(&lasting, Token, 1);
        *token = (Token){TOKEN_END, "end of file", cursor.place, cursor.place.line > last_line};
        list_push(&lasting, &tokens, token);
        progress.place = &token->place;
        if (cursor.next == cursor.end)
            return tokens;
        last_line = cursor.place.line;
        brackets += is_one_of(*cursor.next, "([") - is_one_of(*cursor.next, ")]");
        require(brackets <= MAX_FORMULA_HEIGHT, "brackets nest beyond the limit of %d",
                MAX_FORMULA_HEIGHT);
        read_token(&cursor, token);
    }
}
