/* Allocation that cannot fail: out of memory ends the program with exit code 1. */
#ifndef ODECERT_MEMORY_H
#define ODECERT_MEMORY_H

#include <stddef.h>

/* Zeroed; never NULL, even for a count of 0. */
void *allocate(size_t count, size_t size);
void *reallocate(void *block, size_t count, size_t size);
char *format_text(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
