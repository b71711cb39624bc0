#include "support/options.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void usage_error(const char *command, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)fprintf(stderr, "odecert %s: ", command);
    (void)vfprintf(stderr, format, arguments);
    (void)fprintf(stderr, "\nTry 'odecert %s --help'.\n", command);
    va_end(arguments);
    exit(EXIT_USAGE);
}

/* A formula such as -1/3 or -(x + 1) is an operand. */
static bool looks_like_option(const char *argument) {
    return argument[0] == '-' && (argument[1] == '-' || isalpha((unsigned char)argument[1]));
}

/* Sets *value to what is attached to the option's name, or NULL. */
static const Option *find_option(const Option *options, const char *argument, const char **value) {
    for (const Option *option = options; option->name != NULL; option++) {
        size_t length = strlen(option->name);
        if (strncmp(argument, option->name, length) != 0)
            continue;
        const char *rest = argument + length;
        bool is_long = option->name[1] == '-';
        if (is_long && *rest != '\0' && *rest != '=')
            continue;
        *value = *rest == '\0' ? NULL : rest + is_long;
        return option;
    }
    return NULL;
}

static int parse_number(const char *command, const Option *option, const char *value) {
    char *end = NULL;
    errno = 0;
    long number = strtol(value, &end, 10);
    if (errno != 0 || *end != '\0' || number < option->least || number > option->most)
        usage_error(command, "%s takes a whole number from %d to %d, not '%s'", option->name,
                    option->least, option->most, value);
    return (int)number;
}

static void store_value(const char *command, const Option *option, const char *value) {
    if (option->flag != NULL) {
        if (value != NULL)
            usage_error(command, "%s takes no value", option->name);
        *option->flag = true;
    } else if (value == NULL || *value == '\0') {
        usage_error(command, "%s needs a value", option->name);
    } else if (option->text != NULL) {
        *option->text = value;
    } else {
        *option->number = parse_number(command, option, value);
    }
}

static void check_operands(char **argv, int count, const char *const *required) {
    int least = 0;
    while (required[least] != NULL)
        least++;
    if (count < least)
        usage_error(argv[0], "missing %s", required[count]);
    if (count > least && (least == 0 || strstr(required[least - 1], "...") == NULL))
        usage_error(argv[0], "unexpected argument '%s'", argv[least + 1]);
}

int options_parse(int argc, char **argv, const Option *options, const char *const *required) {
    int count = 0;
    bool options_ended = false;
    for (int i = 1; i < argc; i++) {
        if (options_ended || !looks_like_option(argv[i])) {
            argv[++count] = argv[i];
        } else if (strcmp(argv[i], "--") == 0) {
            options_ended = true;
        } else {
            const char *value = NULL;
            const Option *option = find_option(options, argv[i], &value);
            if (option == NULL)
                usage_error(argv[0], "unknown option '%s' (if it is no option, put -- before it)",
                            argv[i]);
            if (option->flag == NULL && value == NULL && i + 1 < argc)
                value = argv[++i];
            store_value(argv[0], option, value);
        }
    }
    check_operands(argv, count, required);
    return count;
}
