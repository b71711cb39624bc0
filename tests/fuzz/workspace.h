/* Both programs read files, so a fuzzer's input is written to a temporary folder. */
#ifndef ODECERT_FUZZ_WORKSPACE_H
#define ODECERT_FUZZ_WORKSPACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const uint8_t *data;
    size_t size;
} Bytes;

typedef enum { FILE_MAIN, FILE_PART, FILE_PRINTED, FILE_CERTIFICATE, FILE_COUNT } WorkFile;

/* Removes from `rest` all up to its first form feed, or all of it, and returns that. */
Bytes take_section(Bytes *rest);

char *workspace_path(WorkFile file);

/* Returns the file's path. */
char *workspace_write(WorkFile file, Bytes content);

/* Writes two sections: the main file, whose path is returned, and "part.thm" for it to include. */
char *workspace_write_statement(Bytes *input);

/* Ends the run as a finding unless the condition holds. */
void expect(bool condition, const char *what);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
