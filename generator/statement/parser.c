#include "statement/parser.h"

#include "statement/slips.h"

enum { QUOTED_CHARACTERS = 40 };

void parser_fail(const Parser *parser, const char *what) {
    Reader *reader = parser->reader;
    const Token *token = parser->token;
    const char *advice = slip_token(parser->first, token, token == parser->behind_formula);
    if (token->kind == TOKEN_END || token->kind == TOKEN_TEXT) {
        reader_fail(reader, token->place, "expected %s, but found %s", what,
                    token->kind == TOKEN_END ? "nothing more" : "a text");
    }
    int length = token->length < QUOTED_CHARACTERS ? token->length : QUOTED_CHARACTERS;
    if (token->begins_line && token > parser->first && advice[0] == '\0') {
        advice = arena_format(&reader->scratch, " (after line %d)", token[-1].place.line);
    }
    reader_fail(reader, token->place, "expected %s, but found '%.*s'%s", what, length, token->start,
                advice);
}

bool parser_accept(Parser *parser, const char *spelling) {
    if (!token_is(parser->token, spelling)) {
        return false;
    }
    parser->token++;
    return true;
}

void parser_expect(Parser *parser, const char *spelling) {
    if (!parser_accept(parser, spelling)) {
        parser_fail(parser, arena_format(&parser->reader->scratch, "'%s'", spelling));
    }
}

bool parser_accept_relation(Parser *parser, Relation other, Relation *relation) {
    const Relation allowed[] = {RELATION_LESS, RELATION_LESS_EQUAL, RELATION_GREATER,
                                RELATION_GREATER_EQUAL, other};
    for (size_t i = 0; i < sizeof allowed / sizeof allowed[0]; i++) {
        if (parser_accept(parser, relation_text(allowed[i]))) {
            *relation = allowed[i];
            return true;
        }
    }
    return false;
}

Name parse_name(Parser *parser) {
    const Token *token = parser->token;
    if (token->kind != TOKEN_NAME) {
        parser_fail(parser, "a name");
    }
    parser->token++;
    return (Name){arena_text(parser->reader->arena, token->start, (size_t)token->length),
                  token->place};
}

Name parse_new_name(Parser *parser) {
    const Token *token = parser->token;
    Name name = parse_name(parser);
    if (token_is(token, "if") || token_is(token, "for") ||
        builtin_named(name.text) != BUILTIN_COUNT) {
        reader_fail(parser->reader, name.place, "'%s' is reserved; choose another name", name.text);
    }
    return name;
}
