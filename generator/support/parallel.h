/* Independent pieces of work on several threads. */
#ifndef ODECERT_PARALLEL_H
#define ODECERT_PARALLEL_H

/* Calls task(context, i) for each i below count, starting them in ascending order. */
void parallel_for(int threads, int count, void (*task)(void *, int), void *context);
int available_cores(void);

#endif
