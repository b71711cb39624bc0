#include "support/progress.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool enabled, shown, noting;
static double last_time;

void progress_start(bool verbose) {
    noting = verbose;
    enabled = !verbose && isatty(STDERR_FILENO) != 0;
}

void progress_note(const char *format, ...) {
    if (noting) {
        va_list arguments;
        va_start(arguments, format);
        pthread_mutex_lock(&lock);
        vfprintf(stderr, format, arguments);
        fputc('\n', stderr);
        pthread_mutex_unlock(&lock);
        va_end(arguments);
    }
}

void progress_show(const char *format, ...) {
    if (!enabled) {
        return;
    }
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + (double)clock.tv_nsec / 1e9;
    pthread_mutex_lock(&lock);
    if (!shown || now > last_time + 0.1) {
        char line[80]; /* a longer line could wrap, and could not be replaced */
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(line, sizeof line, format, arguments);
        va_end(arguments);
        fprintf(stderr, "\r\033[K%s", line);
        shown = true;
        last_time = now;
    }
    pthread_mutex_unlock(&lock);
}

void progress_clear(void) {
    pthread_mutex_lock(&lock);
    if (shown) {
        fputs("\r\033[K", stderr);
    }
    shown = false;
    pthread_mutex_unlock(&lock);
}
