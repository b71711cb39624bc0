/* Whole files in memory, and those that were built into the program. */
#ifndef ODECERT_BYTES_H
#define ODECERT_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef struct {
    char *data; /* followed by a NUL that `size` does not count */
    size_t size;
} Bytes;

/* On failure errno has the cause, and there is nothing to free. */
bool bytes_read(Bytes *bytes, const char *path);
Bytes bytes_copy(const void *data, size_t size);

/* What is written to the stream is in `bytes` once it is closed. */
FILE *bytes_open(Bytes *bytes);
void bytes_close(FILE *stream);

typedef struct {
    const char *name; /* as in the source tree; NULL ends a list */
    const unsigned char *data;
    size_t size;
} EmbeddedFile;

/* Written by mk/embed.sh, so that an installed odecert needs no file but odecheck. */
extern const EmbeddedFile archive_files[]; /* the checker's source, SPEC.md and LICENSE */
extern const EmbeddedFile style_files[];   /* of the report */

#endif
