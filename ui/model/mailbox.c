#include "model/mailbox.h"

#define MAX_BACKLOG 4096
/* After delivering calls for this long, the mailbox returns to the main loop, so that GTK can
 * draw. */
#define SLICE_US 8000
#define WAIT_US 6000
/* After delivering a batch of calls, the mailbox pauses for this time multiplied by their number,
 * up to the limit below. Without the pause, a flood of calls would keep GTK drawing all the time,
 * and clicks would feel slow. */
#define REST_PER_CALL_US 1000
#define LONGEST_REST_US 200000

typedef struct {
    MuxMailFunc func;
    void *data;
    GDestroyNotify free_data;
} Call;

struct MuxMailbox {
    void *target;
    GMutex lock;
    GCond has_room;
    GQueue calls;
    GSource *source; /* a GSource that delivers the queued calls at the scheduled time */
    int64_t rest_end_us;
};

static void free_call(void *data)
{
    g_autofree Call *call = data;
    if (call->free_data)
        call->free_data(call->data);
}

static Call *pop_posted_call(MuxMailbox *mailbox)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mailbox->lock);
    Call *call = g_queue_pop_head(&mailbox->calls);
    if (mailbox->calls.length == MAX_BACKLOG / 2)
        g_cond_broadcast(&mailbox->has_room);
    if (!mailbox->calls.length)
        g_source_set_ready_time(mailbox->source, -1);
    return call;
}

static gboolean run_posted_calls(void *data)
{
    MuxMailbox *mailbox = data;
    const int64_t end = g_get_monotonic_time() + SLICE_US;
    int64_t rest_us = 0;
    for (Call *call; g_get_monotonic_time() < end && (call = pop_posted_call(mailbox));
         free_call(call)) {
        call->func(mailbox->target, call->data);
        rest_us = MIN(rest_us + REST_PER_CALL_US, LONGEST_REST_US);
    }
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mailbox->lock);
    mailbox->rest_end_us = MAX(mailbox->rest_end_us, g_get_monotonic_time() + rest_us);
    return G_SOURCE_CONTINUE;
}

static gboolean dispatch_mailbox_source(GSource *source, GSourceFunc callback, void *data)
{
    return callback(data);
}

MuxMailbox *mux_mailbox_new(void *target)
{
    static GSourceFuncs funcs = { .dispatch = dispatch_mailbox_source };
    MuxMailbox *mailbox = g_new0(MuxMailbox, 1);
    mailbox->target = target;
    g_mutex_init(&mailbox->lock);
    g_cond_init(&mailbox->has_room);
    mailbox->source = g_source_new(&funcs, sizeof(GSource));
    g_source_set_priority(mailbox->source, G_PRIORITY_DEFAULT_IDLE);
    g_source_set_callback(mailbox->source, run_posted_calls, mailbox, NULL);
    g_source_attach(mailbox->source, NULL);
    return mailbox;
}

void mux_mailbox_free(MuxMailbox *mailbox)
{
    g_return_if_fail(mailbox);
    g_source_destroy(mailbox->source);
    g_source_unref(mailbox->source);
    g_queue_clear_full(&mailbox->calls, free_call);
    g_mutex_clear(&mailbox->lock);
    g_cond_clear(&mailbox->has_room);
    g_free(mailbox);
}

void mux_mailbox_post(MuxMailbox *mailbox, MuxMailFunc func, void *data, GDestroyNotify free_data)
{
    g_return_if_fail(mailbox && func);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mailbox->lock);
    while (mailbox->calls.length >= MAX_BACKLOG)
        g_cond_wait(&mailbox->has_room, &mailbox->lock);
    if (!mailbox->calls.length)
        g_source_set_ready_time(mailbox->source,
                                MAX(g_get_monotonic_time() + WAIT_US, mailbox->rest_end_us));
    g_queue_push_tail(
        &mailbox->calls,
        g_memdup2(&(Call){ .func = func, .data = data, .free_data = free_data }, sizeof(Call)));
    if (mailbox->calls.length == MAX_BACKLOG / 2)
        g_source_set_ready_time(mailbox->source, 0);
}

void mux_mailbox_briefly_postpone_queued_calls(MuxMailbox *mailbox)
{
    g_return_if_fail(mailbox);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mailbox->lock);
    const int64_t now_us = g_get_monotonic_time();
    const int64_t ready_us = g_source_get_ready_time(mailbox->source);
    if (ready_us > now_us)
        g_source_set_ready_time(mailbox->source, MAX(ready_us, now_us + WAIT_US));
}

void mux_mailbox_flush(MuxMailbox *mailbox)
{
    g_return_if_fail(mailbox);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mailbox->lock);
    g_source_set_ready_time(mailbox->source, 0);
}
