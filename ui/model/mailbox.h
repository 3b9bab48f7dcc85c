/* Carries calls from other threads to the main loop, in order, without holding up drawing. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct MuxMailbox MuxMailbox;
typedef void (*MuxMailFunc)(void *target, void *data);

/* Each call gets `target` as its first argument. Free it, once no thread will post again. */
MuxMailbox *mux_mailbox_new(void *target);
/* Calls that were not delivered are dropped. */
void mux_mailbox_free(MuxMailbox *mailbox);

/* Calls `func` on the main thread, and then `free_data` if that is not NULL. It blocks while the
 * main loop is far behind. The call is delayed a little, so that it is drawn in the same frame as
 * the calls that follow. If very many calls come, the delay grows to a fifth of a second. */
void mux_mailbox_post(MuxMailbox *mailbox, MuxMailFunc func, void *data, GDestroyNotify free_data);
/* Delays the waiting calls a little more, so that they are drawn in the same frame as a result that
 * is about to come. */
void mux_mailbox_briefly_postpone_queued_calls(MuxMailbox *mailbox);
/* Delivers the waiting calls without that delay. Any thread may call it. */
void mux_mailbox_flush(MuxMailbox *mailbox);
