#include "statement/statement.h"

#include <stdlib.h>

#include "statement/reader.h"
#include "support/memory.h"

static bool run_stages(Reader *reader, const char *path, const char *expression) {
    if (setjmp(reader->failure) != 0) {
        return false;
    }
    parse_statement(reader, path);
    if (expression != NULL) {
        parse_expression(reader, expression);
    }
    bind_names(reader);
    expand_statement(reader);
    return true;
}

Statement *statement_read(const char *path, const char *expression) {
    Statement *statement = allocate(1, sizeof(Statement));
    Reader reader = {.statement = statement, .arena = &statement->arena};
    reader.members.arena = &reader.scratch;
    bool read = run_stages(&reader, path, expression);
    arena_clear(&reader.scratch);
    if (!read) {
        statement_free(statement);
        return NULL;
    }
    return statement;
}

void statement_free(Statement *statement) {
    if (statement != NULL) {
        arena_clear(&statement->arena);
        free(statement);
    }
}

const Graph *statement_graph(const Statement *statement) {
    return &statement->graph;
}

const Syntax *statement_syntax(const Statement *statement) {
    return &statement->syntax;
}
