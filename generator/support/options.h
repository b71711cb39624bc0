/* A command's arguments. Bad usage ends the program with a message and exit code 2. */
#ifndef ODECERT_OPTIONS_H
#define ODECERT_OPTIONS_H

#include <stdbool.h>

enum { EXIT_NOT_PROVED = 1, EXIT_USAGE = 2 };

/* Exactly one of flag, text and number is set; it is left alone if the option is absent. */
typedef struct {
    const char *name; /* "-o" or "--digits"; NULL ends a list */
    bool *flag;
    const char **text;
    int *number;
    int least, most; /* of the number */
} Option;

/* Takes `-j 2`, `-j2`, `--digits 9` and `--digits=9` anywhere before a `--`. Moves the other
 * arguments, the operands, to argv[1], argv[2], ... and returns their count. argv[0] is the
 * command's name. `required` names the operands that must be there and ends with NULL; more are
 * accepted only if the last name ends in "...". */
int options_parse(int argc, char **argv, const Option *options, const char *const *required);

_Noreturn void usage_error(const char *command, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
