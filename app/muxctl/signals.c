#include "signals.h"

#include <errno.h>
#include <fcntl.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <unistd.h>

/* How long muxctl waits for a running transaction after a signal. The longest possible I²C message
 * takes less time than this, even at 100 kHz. */
#define GRACE_SECONDS 12

static atomic_int caught;
static atomic_bool deferring, grace_over;
static bool passing_on;
static sem_t arrived;
static int nothing = -1;

static void exit_by_signal(int number)
{
    signal(number, SIG_DFL);
    raise(number);
}

static void on_signal(int number)
{
    const int saved = errno;
    int none = 0;
    if (deferring && atomic_compare_exchange_strong(&caught, &none, number)) {
        /* Replace standard input with /dev/null. A read that is waiting for the keyboard then ends
         * with end-of-file. */
        dup2(nothing, STDIN_FILENO);
        sem_post(&arrived);
    } else if (!deferring || (grace_over && number != SIGPIPE)) {
        exit_by_signal(number);
    }
    errno = saved;
}

/* A thread does the cancelling, because cancelling takes locks, and a signal handler must not take
 * locks. */
static void *cancel_on_signal(void *cancellable)
{
    while (sem_wait(&arrived) != 0)
        continue;
    g_cancellable_cancel(cancellable);
    g_usleep(GRACE_SECONDS * G_TIME_SPAN_SECOND);
    grace_over = true;
    return NULL;
}

static void on_exiting(void)
{
    if (passing_on)
        exit_by_signal(caught);
}

void mux_signals_install_handlers(GCancellable *cancellable)
{
    /* If standard input, output or error is closed, open /dev/null in its place. Otherwise a log
     * file or the adapter could get that file descriptor, and printed text would go there. */
    do
        nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    while (nothing >= 0 && nothing <= STDERR_FILENO);
    sem_init(&arrived, 0, 0);
    g_thread_unref(g_thread_new("signals", cancel_on_signal, g_object_ref(cancellable)));
    /* Register this handler first. Exit handlers run in reverse order, so it runs after those of
     * the libraries. */
    atexit(on_exiting);

    const struct sigaction action = { .sa_handler = on_signal, .sa_flags = SA_RESTART };
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGPIPE, &action, NULL);
    /* If SIGHUP is already ignored, as under nohup, keep ignoring it. */
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN)
        sigaction(SIGHUP, &action, NULL);
    /* Ignore the signal for "file too large". Such a write then fails with an error, as on a full
     * disk, and does not kill the program. */
    signal(SIGXFSZ, SIG_IGN);
}

void mux_signals_cancel_instead_of_exit(void)
{
    deferring = true;
}

int mux_signals_get_caught(void)
{
    return caught;
}

void mux_signals_raise_caught_signal_at_exit(void)
{
    passing_on = caught != 0;
}
