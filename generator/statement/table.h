/* A hash table from strings of bytes to pointers. It starts as (Table){.arena = ...}. */
#ifndef ODECERT_TABLE_H
#define ODECERT_TABLE_H

#include "statement/arena.h"

typedef struct {
    Arena *arena;
    struct TableEntry **buckets;
    size_t bucket_count, entry_count;
} Table;

/* Where the key's value is kept; NULL is there for a new key. The address never changes. */
void **table_slot(Table *table, const void *key, size_t size);

/* The key's value, or NULL. */
void *table_find(const Table *table, const void *key, size_t size);

#endif
