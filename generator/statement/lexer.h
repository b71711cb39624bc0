/* The tokens of a file (SPEC.md 1.1). */
#ifndef ODECERT_LEXER_H
#define ODECERT_LEXER_H

#include "statement/reader.h"

typedef enum { TOKEN_NAME, TOKEN_NUMBER, TOKEN_TEXT, TOKEN_SIGN, TOKEN_END } TokenKind;

typedef struct {
    TokenKind kind;
    bool begins_line;
    Place place;
    const char *start; /* its `length` bytes in the file; a TEXT has its quotes */
    int length;
} Token;

/* The last token is a TOKEN_END, placed just behind the one before it. */
const Token *lex_file(Reader *reader, const SourceFile *file);

/* Whether it is this word or sign. */
bool token_is(const Token *token, const char *spelling);

/* Whether no space separates it from the next token. */
bool token_touches_next(const Token *token);

#endif
