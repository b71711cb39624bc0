#include "support/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

void out_of_memory(void) {
    (void)fputs("odecert: out of memory\n", stderr);
    exit(1);
}

void *require_memory(void *block) {
    if (block == NULL) {
        out_of_memory();
    }
    return block;
}

void *allocate(size_t count, size_t size) {
    return require_memory(calloc(count > 0 ? count : 1, size));
}

void *reallocate(void *block, size_t count, size_t size) {
    return require_memory(count > SIZE_MAX / size ? NULL
                                                  : realloc(block, count > 0 ? count * size : 1));
}

char *format_text(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *text = allocate(size, 1);
    va_start(arguments, format);
    (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
