/* The mailbox passes function calls from other threads to the main thread. It keeps their order,
 * and leaves GTK enough time to draw. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct MuxMailbox MuxMailbox;
typedef void (*MuxMailFunc)(void *target, void *data);

/* Creates a mailbox. Each delivered call gets `target` as its first argument. Free the mailbox only
 * when no thread will post to it again. */
MuxMailbox *mux_mailbox_new(void *target);
/* Frees the mailbox. Any calls that were not delivered are dropped. */
void mux_mailbox_free(MuxMailbox *mailbox);

/* Queues a call of `func` on the main thread. Afterwards `free_data` is called, unless it is NULL.
 * The call is delayed a little, so that several calls are drawn in one frame; under a flood of
 * calls, that delay grows to 0.2 s. This function blocks if the main thread is far behind. */
void mux_mailbox_post(MuxMailbox *mailbox, MuxMailFunc func, void *data, GDestroyNotify free_data);
/* Delays the waiting calls a little more, so that they are drawn in the same frame as a result that
 * is about to come. */
void mux_mailbox_briefly_postpone_queued_calls(MuxMailbox *mailbox);
/* Delivers the queued calls as soon as possible, without the usual delay. Any thread may call
 * it. */
void mux_mailbox_flush(MuxMailbox *mailbox);
