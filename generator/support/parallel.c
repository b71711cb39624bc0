#include "support/parallel.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/arb.h"
#include "support/memory.h"

enum { STACK_BYTES = 64 << 20 }; /* evaluation recurses over the height of the graph */

typedef struct {
    atomic_int next;
    int count;
    void (*task)(void *, int);
    void *context;
} Queue;

static void drain(Queue *queue) {
    for (int i = queue->next++; i < queue->count; i = queue->next++) {
        queue->task(queue->context, i);
    }
}

static void *helper(void *queue) {
    drain(queue);
    flint_cleanup();
    return NULL;
}

void parallel_for(int threads, int count, void (*task)(void *, int), void *context) {
    Queue queue = {0, count, task, context};
    int wanted = FLINT_MAX(FLINT_MIN(threads, count) - 1, 0);
    pthread_t *helpers = allocate((size_t)wanted, sizeof *helpers);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    /* If a thread cannot be had, the others do its share. */
    int started = 0;
    while (started < wanted &&
           pthread_create(&helpers[started], &attributes, helper, &queue) == 0) {
        started++;
    }
    drain(&queue);
    for (int i = 0; i < started; i++) {
        pthread_join(helpers[i], NULL);
    }
    pthread_attr_destroy(&attributes);
    free(helpers);
}

int available_cores(void) {
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores < 1 ? 1 : (int)FLINT_MIN(cores, 1024);
}
