/* odecheck: the command (SPEC 8). It exits with 0 at the end of main, and nowhere else. */
#include "proof.h"

static const char usage[] =
    "usage: odecheck X.thm [FILE]    check the certificate FILE, by default X.cert.json\n"
    "       odecheck --print X.thm   print the statement as parsed, fully bracketed\n"
    "       odecheck --help | --version\n"
    "exit codes: 0 verified, 1 rejected, 2 bad usage or a statement that cannot be read\n";

static Tree *read_statement(const char *path) {
    static Tree items = {.kind = GROUP, .pattern = "{item*}"};
    progress.place = (Place){path, 1, 1};
    parse_file(&items, path);
    resolve_names(&items);
    expand_items(&items);
    progress.place = (Place){path, 1, 1};
    require(statement.counts[CLAIM] + statement.counts[REPORT] > 0,
            "there is no claim and no report");
    return &items;
}

static const char *default_certificate(const char *path) {
    size_t length = strlen(path);
    if (length >= 4 && strcmp(path + length - 4, ".thm") == 0)
        length -= 4;
    size_t size = length + sizeof ".cert.json";
    char *result = allocate(&lasting, 1, size);
    snprintf(result, size, "%.*s.cert.json", (int)length, path);
    return result;
}

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "--help") == 0) {
        fputs(usage, stdout);
    } else if (argc == 2 && strcmp(argv[1], "--version") == 0) {
        puts("odecheck 1.0.0");
    } else if (argc == 3 && strcmp(argv[1], "--print") == 0) {
        print_tree(read_statement(argv[2]));
    } else if ((argc == 2 || argc == 3) && *argv[1] != '-' && *argv[argc - 1] != '-') {
        read_statement(argv[1]);
        verify_certificate(argc == 3 ? argv[2] : default_certificate(argv[1]));
        print_results();
    } else {
        fputs(usage, stderr);
        return EXIT_BAD_INPUT;
    }
    set_subject("output");
    progress.place = (Place){"stdout", 1, 1};
    fflush(stdout);
    require(!ferror(stdout), "it cannot be written");
    return EXIT_SUCCESS;
}
