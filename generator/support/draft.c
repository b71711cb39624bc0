#include "support/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/memory.h"

enum { FILE_MODE = 0666, FOLDER_MODE = 0777, OPEN_FOLDERS = 16 };

struct Draft {
    char *name;   /* the target as the user wrote it */
    char *target; /* with links resolved, so that a link is written through and not replaced */
    char *path;
    FILE *stream;
    Draft *next;
};

/* The lock is held while a draft's files are created, renamed or removed, so that none appears
 * behind the back of remove_all. Nothing that may call exit runs under it. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Draft *open_drafts;
static sigset_t watched_signals;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    (void)remove(path);
    return 0;
}

static void remove_files(const Draft *draft) {
    (void)nftw(draft->path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

/* The program is ending, so the lock stays taken. */
static void remove_all(void) {
    pthread_mutex_lock(&lock);
    for (const Draft *draft = open_drafts; draft != NULL; draft = draft->next)
        remove_files(draft);
}

static void *await_signal(void *unused) {
    int number = SIGTERM;
    (void)sigwait(&watched_signals, &number);
    remove_all();
    pthread_sigmask(SIG_UNBLOCK, &watched_signals, NULL);
    (void)raise(number);
    return unused;
}

void drafts_watch_signals(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    sigemptyset(&watched_signals);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction action;
        /* What nohup ignores stays ignored. */
        if (sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&watched_signals, numbers[i]);
    }
    pthread_t watcher;
    pthread_sigmask(SIG_BLOCK, &watched_signals, NULL);
    if (pthread_create(&watcher, NULL, await_signal, NULL) == 0)
        pthread_detach(watcher);
    else
        pthread_sigmask(SIG_UNBLOCK, &watched_signals, NULL);
    /* These become failed writes, which are reported and cleaned up after. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    (void)atexit(remove_all);
}

static bool complain(const char *name, const char *cause) {
    (void)fprintf(stderr, "odecert: cannot write %s: %s\n", name, cause);
    return false;
}

static void draft_free(Draft *draft) {
    free(draft->name);
    free(draft->target);
    free(draft->path);
    free(draft);
}

/* Returns 0 or the cause of the failure, as do the other functions that run under the lock. */
static int create_file(const char *path, FILE **stream) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, FILE_MODE);
    if (descriptor < 0)
        return errno;
    *stream = fdopen(descriptor, "wb");
    if (*stream != NULL)
        return 0;
    int cause = errno;
    close(descriptor);
    unlink(path);
    return cause;
}

static int create_folder(const char *path) {
    return mkdir(path, FOLDER_MODE) == 0 ? 0 : errno;
}

static char *temporary_beside(const char *target) {
    static atomic_uint serial;
    const char *slash = strrchr(target, '/');
    int folder_length = slash == NULL ? 0 : (int)(slash - target) + 1;
    return format_text("%.*s.odecert-%ld-%u.tmp", folder_length, target, (long)getpid(), serial++);
}

static Draft *draft_create(const char *name, bool is_folder) {
    Draft *draft = allocate(1, sizeof *draft);
    draft->name = format_text("%s", name);
    draft->target = realpath(name, NULL);
    if (draft->target == NULL)
        draft->target = format_text("%s", name);
    for (size_t n = strlen(draft->target); is_folder && n > 1 && draft->target[n - 1] == '/'; n--)
        draft->target[n - 1] = '\0';
    int cause = EEXIST;
    while (cause == EEXIST) {
        free(draft->path);
        draft->path = temporary_beside(draft->target);
        pthread_mutex_lock(&lock);
        cause = is_folder ? create_folder(draft->path) : create_file(draft->path, &draft->stream);
        if (cause == 0) {
            draft->next = open_drafts;
            open_drafts = draft;
        }
        pthread_mutex_unlock(&lock);
    }
    if (cause == 0)
        return draft;
    complain(name, strerror(cause));
    draft_free(draft);
    return NULL;
}

bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

Draft *draft_open(const char *target) {
    struct stat status;
    if (stat(target, &status) == 0 && !S_ISREG(status.st_mode)) {
        complain(target, S_ISDIR(status.st_mode) ? "it is a folder" : "it is not a regular file");
        return NULL;
    }
    return draft_create(target, false);
}

Draft *draft_open_folder(const char *target) {
    return draft_create(target, true);
}

FILE *draft_stream(const Draft *draft) {
    return draft->stream;
}

const char *draft_path(const Draft *draft) {
    return draft->path;
}

static bool flush_stream(FILE *stream, const char *name) {
    if (fflush(stream) != 0)
        return complain(name, strerror(errno));
    return !ferror(stream) || complain(name, "a write failed; the disk may be full");
}

bool draft_flush(Draft *draft) {
    return flush_stream(draft->stream, draft->name);
}

static bool close_durably(FILE *stream, const char *name) {
    bool written = flush_stream(stream, name);
    if (written && fsync(fileno(stream)) != 0 && errno != EINVAL)
        written = complain(name, strerror(errno));
    if (fclose(stream) != 0 && written)
        written = complain(name, strerror(errno));
    return written;
}

bool draft_add_file(Draft *folder, const char *name, const void *bytes, size_t size) {
    char *path = format_text("%s/%s", folder->path, name);
    FILE *stream = NULL;
    pthread_mutex_lock(&lock);
    for (char *letter = path + strlen(folder->path) + 1; *letter != '\0'; letter++) {
        if (*letter == '/') {
            *letter = '\0';
            (void)create_folder(path); /* it may exist; any other failure shows below */
            *letter = '/';
        }
    }
    int cause = create_file(path, &stream);
    pthread_mutex_unlock(&lock);
    free(path);
    char *shown = format_text("%s/%s", folder->name, name);
    bool written = false;
    if (stream == NULL) {
        complain(shown, strerror(cause));
    } else {
        (void)fwrite(bytes, 1, size, stream);
        written = close_durably(stream, shown);
    }
    free(shown);
    return written;
}

static bool draft_end(Draft *draft, bool keep) {
    pthread_mutex_lock(&lock);
    if (keep && rename(draft->path, draft->target) != 0)
        keep = complain(draft->name, strerror(errno));
    if (!keep)
        remove_files(draft);
    Draft **link = &open_drafts;
    while (*link != draft)
        link = &(*link)->next;
    *link = draft->next;
    pthread_mutex_unlock(&lock);
    draft_free(draft);
    return keep;
}

bool draft_commit(Draft *draft) {
    return draft_end(draft, draft->stream == NULL || close_durably(draft->stream, draft->name));
}

void draft_discard(Draft *draft) {
    if (draft->stream != NULL)
        (void)fclose(draft->stream);
    draft_end(draft, false);
}
