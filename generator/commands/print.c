#include "commands/commands.h"
#include "statement/statement.h"
#include "support/options.h"

int print_command(int argc, char **argv) {
    options_parse(argc, argv, (const Option[]){{0}}, (const char *[]){"X.thm", NULL});
    Statement *statement = statement_read(argv[1], NULL);
    if (statement == NULL)
        return EXIT_USAGE;
    statement_print(statement, stdout);
    statement_free(statement);
    return 0;
}
