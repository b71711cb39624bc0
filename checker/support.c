/* Failure, work and memory. No mathematics happens here. */
#include "support.h"

Progress progress;
Arena lasting;

void fail(Place place, const char *format, ...) {
    char cause[1024];
    char position[48] = "";
    char line[8192];
    va_list arguments;
    va_start(arguments, format);
    /* MPFR needs memory to print, so it is left out where it can be. */
    (strchr(format, 'R') ? mpfr_vsnprintf : vsnprintf)(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (place.column > 0) /* a file that is not open yet has no position */
        snprintf(position, sizeof position, ":%ld:%ld", place.line, place.column);
    if (*progress.subject)
        snprintf(line, sizeof line, "REJECTED: %s%s%s: %s (%s%s)", progress.subject,
                 progress.state ? ", state " : "", progress.state ? progress.state : "", cause,
                 place.file, position);
    else
        snprintf(line, sizeof line, "%s%s: error: %s", place.file, position, cause);
    /* Quoted input must not add a line, or the word that scripts look for (SPEC 8). */
    for (char *word = strstr(line, "VERIFIED"); word; word = strstr(word, "VERIFIED"))
        word[1] = '*';
    for (const char *c = line; *c; c++)
        fputc((unsigned char)*c < ' ' ? '?' : *c, stderr);
    fputc('\n', stderr);
    exit(*progress.subject ? EXIT_REJECTED : EXIT_BAD_INPUT);
}

void spend(long long units) {
    static long long spent;
    spent += units;
    require(spent <= FREE_WORK, "over the limit on work");
    require(!mpfr_flags_test(MPFR_FLAGS_ALL & ~MPFR_FLAGS_INEXACT),
            "an overflow, underflow or NaN");
}

/* With -DBLOCK_BITS=3 most allocations end where their block does, so a sanitizer sees overruns. */
#ifndef BLOCK_BITS
#define BLOCK_BITS 16
#endif

/* A block has 2^bits bytes. It is never freed, so that all memory in use has been counted. */
typedef struct Block {
    struct Block *next;
    int bits;
    _Alignas(8) char bytes[];
} Block;

static Block *spare_blocks[64]; /* by their bits */

static void move_first(Block **from, Block **to) {
    Block *block = *from;
    *from = block->next;
    block->next = *to;
    *to = block;
}

void *allocate(Arena *arena, int count, size_t size) {
    static size_t memory;
    size_t bytes = ((size_t)count * size + 7) / 8 * 8;
    if (!arena->blocks || bytes > arena->left) {
        int bits = BLOCK_BITS;
        while (bytes > (arena->left = (size_t)1 << bits))
            bits++;
        if (!spare_blocks[bits]) {
            require_limit(memory += arena->left, MAX_MEMORY, "bytes of memory");
            spare_blocks[bits] = malloc(sizeof(Block) + arena->left);
            require(spare_blocks[bits], "out of memory");
            *spare_blocks[bits] = (Block){NULL, bits};
        }
        move_first(&spare_blocks[bits], &arena->blocks);
    }
    arena->left -= bytes;
    return memset(arena->blocks->bytes + arena->left, 0, bytes);
}

void arena_clear(Arena *arena) {
    while (arena->blocks)
        move_first(&arena->blocks, &spare_blocks[arena->blocks->bits]);
}

void list_push(Arena *arena, List *list, void *item) {
    /* The capacity is a power of two. */
    if ((list->count & (list->count - 1)) == 0) {
        void **larger = NEW(arena, void *, list->count ? 2 * list->count : 1);
        for (int i = 0; i < list->count; i++)
            larger[i] = list->at[i];
        list->at = larger;
    }
    list->at[list->count++] = item;
}

typedef struct Entry {
    struct Entry *next;
    const void *owner;
    void *value;
    size_t size;
    char key[];
} Entry;

void **dictionary(const void *owner, const void *key, size_t size) {
    enum { BUCKET_BITS = 19 };
    static Entry *buckets[1 << BUCKET_BITS];
    uint64_t hash = (uintptr_t)owner;
    for (size_t i = 0; i <= size; i++)
        hash = (hash ^ (i < size ? ((const unsigned char *)key)[i] : 0)) * 0x9e3779b97f4a7c15U;
    Entry **link = &buckets[hash >> (64 - BUCKET_BITS)];
    for (; *link; link = &(*link)->next) {
        spend(4);
        if ((*link)->owner == owner && (*link)->size == size && !memcmp((*link)->key, key, size))
            return &(*link)->value;
    }
    *link = allocate(&lasting, 1, sizeof(Entry) + size);
    **link = (Entry){.owner = owner, .size = size};
    memcpy((*link)->key, key, size);
    return &(*link)->value;
}
