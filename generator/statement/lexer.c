#include "statement/lexer.h"

#include <string.h>

#include "statement/slips.h"
#include "statement/unicode.h"

typedef struct {
    Reader *reader;
    const char *cursor;
    Place place; /* of the cursor */
} Lexer;

/* Not those of ctype.h, which follow the locale. */
static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static void advance(Lexer *lexer) {
    if (unicode_next(&lexer->cursor) == '\n') {
        lexer->place.line++;
        lexer->place.column = 0;
    }
    lexer->place.column++;
}

static void skip_blanks(Lexer *lexer) {
    bool in_comment = false;
    for (char c = *lexer->cursor; c != '\0'; c = *lexer->cursor) {
        in_comment = c == '#' || (in_comment && c != '\n');
        if (!in_comment && strchr(" \t\r\n", c) == NULL) {
            return;
        }
        advance(lexer);
    }
}

static void skip_digits(Lexer *lexer) {
    while (is_digit(*lexer->cursor)) {
        advance(lexer);
    }
}

static void lex_name(Lexer *lexer, const Token *token) {
    while (is_letter(*lexer->cursor) || is_digit(*lexer->cursor)) {
        advance(lexer);
    }
    if (lexer->cursor - token->start > MAX_NAME_LENGTH) {
        reader_fail(lexer->reader, token->place, "a name has more than %d characters",
                    MAX_NAME_LENGTH);
    }
}

static void lex_exponent(Lexer *lexer, const Token *token) {
    const char *text = lexer->cursor;
    if (text[0] != 'e' && text[0] != 'E') {
        return;
    }
    const char *digits = text[1] == '+' || text[1] == '-' ? text + 2 : text + 1;
    if (!is_digit(*digits)) {
        return;
    }
    while (lexer->cursor < digits) {
        advance(lexer);
    }
    for (int exponent = 0; is_digit(*lexer->cursor); advance(lexer)) {
        exponent = 10 * exponent + (*lexer->cursor - '0');
        if (exponent > MAX_DECIMAL_EXPONENT) {
            reader_fail(lexer->reader, token->place,
                        "the exponent of a number is more than %d in magnitude",
                        MAX_DECIMAL_EXPONENT);
        }
    }
}

static void lex_number(Lexer *lexer, const Token *token) {
    skip_digits(lexer);
    if (lexer->cursor[0] == '.' && is_digit(lexer->cursor[1])) {
        advance(lexer);
        skip_digits(lexer);
    }
    lex_exponent(lexer, token);
    if (lexer->cursor - token->start > MAX_NUMBER_LENGTH) {
        reader_fail(lexer->reader, token->place, "a number has more than %d characters",
                    MAX_NUMBER_LENGTH);
    }
    if (is_letter(*lexer->cursor) || *lexer->cursor == '.') {
        reader_fail(lexer->reader, lexer->place, "a number runs into '%c'; %s", *lexer->cursor,
                    slip_after_number(lexer->cursor));
    }
}

static void lex_text(Lexer *lexer, const Token *token) {
    for (advance(lexer); *lexer->cursor != '"'; advance(lexer)) {
        if (*lexer->cursor == '\n' || *lexer->cursor == '\0') {
            reader_fail(lexer->reader, token->place,
                        "this text has no closing '\"' on its line; a lemma may have several "
                        "texts, one on each line");
        }
    }
    advance(lexer);
}

static void lex_sign(Lexer *lexer) {
    const char *start = lexer->cursor;
    if (strchr("+-*/^()[],.:='<>", *start) == NULL) {
        Place place = lexer->place;
        long character = unicode_next(&lexer->cursor);
        const char *advice = slip_character(character);
        if (character < 0x80) {
            reader_fail(lexer->reader, place, "unexpected character '%c'%s", *start, advice);
        }
        reader_fail(lexer->reader, place, "unexpected character '%.*s' (U+%04lX)%s",
                    (int)(lexer->cursor - start), start, character, advice);
    }
    advance(lexer);
    if ((start[0] == '<' || start[0] == '>') && start[1] == '=') {
        advance(lexer);
    }
}

static Token lex_token(Lexer *lexer) {
    Token token = {.place = lexer->place, .start = lexer->cursor};
    if (is_letter(*token.start)) {
        token.kind = TOKEN_NAME;
        lex_name(lexer, &token);
    } else if (is_digit(*token.start)) {
        token.kind = TOKEN_NUMBER;
        lex_number(lexer, &token);
    } else if (*token.start == '"') {
        token.kind = TOKEN_TEXT;
        lex_text(lexer, &token);
    } else {
        token.kind = TOKEN_SIGN;
        lex_sign(lexer);
    }
    token.length = (int)(lexer->cursor - token.start);
    return token;
}

const Token *lex_file(Reader *reader, const SourceFile *file) {
    Lexer lexer = {reader, skip_byte_order_mark(file->text), {file->path, 1, 1}};
    Token *tokens = NULL;
    for (int count = 0;; count++) {
        tokens = arena_extend(&reader->scratch, tokens, count, sizeof(Token));
        Place behind_previous = lexer.place;
        skip_blanks(&lexer);
        if (*lexer.cursor == '\0') {
            tokens[count] = (Token){TOKEN_END, true, behind_previous, lexer.cursor, 0};
            return tokens;
        }
        tokens[count] = lex_token(&lexer);
        tokens[count].begins_line = count == 0 || tokens[count].place.line > behind_previous.line;
    }
}

bool token_is(const Token *token, const char *spelling) {
    size_t length = (size_t)token->length;
    return strlen(spelling) == length && memcmp(token->start, spelling, length) == 0;
}

bool token_touches_next(const Token *token) {
    return token->kind != TOKEN_END && token->start + token->length == token[1].start;
}
