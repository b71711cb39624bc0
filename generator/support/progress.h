/* One line of progress on standard error, if that is a terminal. Any thread may call these. */
#ifndef ODECERT_PROGRESS_H
#define ODECERT_PROGRESS_H

#include <stdbool.h>

/* If verbose, there are lasting notes instead, wherever standard error goes. */
void progress_start(bool verbose);
void progress_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Replaces the line; calls that follow each other quickly are dropped. */
void progress_show(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Call it before any other output. */
void progress_clear(void);

#endif
