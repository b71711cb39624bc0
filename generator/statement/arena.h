/* Memory that is released all at once, so that an error can leave the reader from any depth. */
#ifndef ODECERT_ARENA_H
#define ODECERT_ARENA_H

#include <stddef.h>

typedef struct {
    struct ArenaChunk *chunks;
    char *next;
    size_t room;
} Arena;

/* Zeroed, and aligned for pointers and 64-bit integers. */
void *arena_allocate(Arena *arena, size_t count, size_t size);

/* Returns an array with the `count` elements of `array` and room for one more, which is zeroed.
 * `array` is NULL for a count of 0, and otherwise the result of the previous call. */
void *arena_extend(Arena *arena, void *array, int count, size_t size);

char *arena_text(Arena *arena, const char *text, size_t length);
char *arena_format(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
void arena_clear(Arena *arena);

#endif
