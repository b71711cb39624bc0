/* A growing list of pointers. */
#ifndef ODECERT_LIST_H
#define ODECERT_LIST_H

#include <stdbool.h>
#include <stdlib.h>

#include "support/memory.h"

typedef struct {
    void **items;
    int count, capacity;
} List;

static inline void list_add(List *list, void *item) {
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 4;
        list->items = reallocate(list->items, (size_t)list->capacity, sizeof *list->items);
    }
    list->items[list->count++] = item;
}

static inline bool list_has(const List *list, const void *item) {
    for (int i = 0; i < list->count; i++) {
        if (list->items[i] == item) {
            return true;
        }
    }
    return false;
}

static inline void list_clear(List *list) {
    free(list->items);
    *list = (List){0};
}

#endif
