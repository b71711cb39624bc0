#include "statement/table.h"

#include <stdint.h>
#include <string.h>

typedef struct TableEntry {
    struct TableEntry *next;
    void *value;
    uint32_t hash, size;
    unsigned char key[];
} TableEntry;

/* FNV-1a, with the high half folded into the low bits that choose a bucket. */
static uint32_t hash_bytes(const unsigned char *key, size_t size) {
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ key[i]) * 0x100000001b3U;
    }
    return (uint32_t)(hash ^ hash >> 32U);
}

static TableEntry *find_entry(const Table *table, const void *key, size_t size, uint32_t hash) {
    if (table->bucket_count == 0) {
        return NULL;
    }
    TableEntry *entry = table->buckets[hash & (table->bucket_count - 1)];
    while (entry != NULL &&
           !(entry->hash == hash && entry->size == size && memcmp(entry->key, key, size) == 0)) {
        entry = entry->next;
    }
    return entry;
}

static void link_entry(Table *table, TableEntry *entry) {
    TableEntry **bucket = &table->buckets[entry->hash & (table->bucket_count - 1)];
    entry->next = *bucket;
    *bucket = entry;
}

static void add_buckets(Table *table) {
    Table old = *table;
    table->bucket_count = old.bucket_count == 0 ? 16 : 2 * old.bucket_count;
    table->buckets = arena_allocate(table->arena, table->bucket_count, sizeof(TableEntry *));
    for (size_t i = 0; i < old.bucket_count; i++) {
        while (old.buckets[i] != NULL) {
            TableEntry *entry = old.buckets[i];
            old.buckets[i] = entry->next;
            link_entry(table, entry);
        }
    }
}

void **table_slot(Table *table, const void *key, size_t size) {
    uint32_t hash = hash_bytes(key, size);
    TableEntry *entry = find_entry(table, key, size, hash);
    if (entry == NULL) {
        if (table->entry_count >= table->bucket_count) {
            add_buckets(table);
        }
        entry = arena_allocate(table->arena, 1, sizeof(TableEntry) + size);
        entry->hash = hash;
        entry->size = (uint32_t)size;
        memcpy(entry->key, key, size);
        link_entry(table, entry);
        table->entry_count++;
    }
    return &entry->value;
}

void *table_find(const Table *table, const void *key, size_t size) {
    const TableEntry *entry = find_entry(table, key, size, hash_bytes(key, size));
    return entry != NULL ? entry->value : NULL;
}
