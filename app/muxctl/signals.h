/* Turns the signals that would kill muxctl in mid-transaction into a cancellation. */
#pragma once

#include <gio/gio.h>

/* Sets up for mux_signals_cancel_instead_of_exit; until that is called, a signal kills at once. */
void mux_signals_watch(GCancellable *cancellable);
/* From now on SIGINT, SIGTERM, SIGHUP and SIGPIPE cancel the cancellable and end standard input. If
 * the program is stuck, the same signal kills it when it comes again some seconds later. */
void mux_signals_cancel_instead_of_exit(void);
/* Returns the first signal that came, or 0. */
int mux_signals_get_caught(void);
/* Makes the program die of the caught signal when it exits. Only then does a shell stop its
 * loop. */
void mux_signals_raise_at_exit(void);
