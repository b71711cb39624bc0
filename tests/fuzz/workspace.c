#include "workspace.h"

#include <limits.h>
#include <sanitizer/common_interface_defs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char folder[PATH_MAX];
static char paths[FILE_COUNT][PATH_MAX + 32];

void expect(bool condition, const char *what) {
    if (!condition) {
        __sanitizer_report_error_summary(what); /* standard error is closed while fuzzing */
        abort();
    }
}

Bytes take_section(Bytes *rest) {
    const uint8_t *feed = memchr(rest->data, '\f', rest->size);
    Bytes section = {rest->data, feed != NULL ? (size_t)(feed - rest->data) : rest->size};
    size_t taken = section.size + (feed != NULL);
    *rest = (Bytes){rest->data + taken, rest->size - taken};
    return section;
}

static void remove_folder(void) {
    for (int i = 0; i < FILE_COUNT; i++) {
        (void)unlink(paths[i]);
    }
    (void)rmdir(folder);
}

static void make_folder(void) {
    static const char *const names[FILE_COUNT] = {"main.thm", "part.thm", "printed.thm",
                                                  "main.cert.json"};
    const char *parent = getenv("TMPDIR");
    (void)snprintf(folder, sizeof folder, "%s/odecert-fuzz-XXXXXX",
                   parent != NULL ? parent : "/tmp");
    expect(mkdtemp(folder) != NULL && atexit(remove_folder) == 0, "cannot make a folder");
    for (int i = 0; i < FILE_COUNT; i++) {
        (void)snprintf(paths[i], sizeof paths[i], "%s/%s", folder, names[i]);
    }
}

char *workspace_path(WorkFile file) {
    if (folder[0] == '\0') {
        make_folder();
    }
    return paths[file];
}

char *workspace_write(WorkFile file, Bytes content) {
    char *path = workspace_path(file);
    (void)unlink(path); /* some file systems flush a file that was truncated */
    FILE *stream = fopen(path, "wb");
    expect(stream != NULL && fwrite(content.data, 1, content.size, stream) == content.size &&
               fclose(stream) == 0,
           "cannot write the input");
    return path;
}

char *workspace_write_statement(Bytes *input) {
    char *path = workspace_write(FILE_MAIN, take_section(input));
    (void)workspace_write(FILE_PART, take_section(input));
    return path;
}
