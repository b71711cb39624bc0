#include "statement/arena.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/memory.h"

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
/* Each block is then an allocation of its own, whose bounds AddressSanitizer can watch. */
enum { ARENA_CHUNK_BYTES = 0 };
#else
enum { ARENA_CHUNK_BYTES = 65536 };
#endif

typedef struct ArenaChunk {
    struct ArenaChunk *previous;
    uint64_t words[];
} ArenaChunk;

static char *add_chunk(Arena *arena, size_t bytes) {
    ArenaChunk *chunk = allocate(1, sizeof(ArenaChunk) + bytes);
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    return (char *)chunk->words;
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    size_t bytes = (count * size + 7) / 8 * 8;
    if (bytes == 0 || bytes > ARENA_CHUNK_BYTES / 8) {
        return add_chunk(arena, count * size);
    }
    if (bytes > arena->room) {
        arena->next = add_chunk(arena, ARENA_CHUNK_BYTES);
        arena->room = ARENA_CHUNK_BYTES;
    }
    char *block = arena->next;
    arena->next += bytes;
    arena->room -= bytes;
    return block;
}

void *arena_extend(Arena *arena, void *array, int count, size_t size) {
    size_t used = (size_t)count;
    if (used == 0) {
        return arena_allocate(arena, 1, size);
    }
    if ((used & (used - 1)) != 0) { /* the capacity is the next power of two */
        return array;
    }
    return memcpy(arena_allocate(arena, 2 * used, size), array, used * size);
}

char *arena_text(Arena *arena, const char *text, size_t length) {
    return memcpy(arena_allocate(arena, length + 1, 1), text, length);
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *text = arena_allocate(arena, size, 1);
    va_start(arguments, format);
    (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void arena_clear(Arena *arena) {
    while (arena->chunks != NULL) {
        ArenaChunk *previous = arena->chunks->previous;
        free(arena->chunks);
        arena->chunks = previous;
    }
    *arena = (Arena){0};
}
