/* Turns the signals that would kill muxctl in mid-transaction into a cancellation. */
#pragma once

#include <gio/gio.h>

/* Installs the signal handlers. A signal still kills the program at once, until
 * mux_signals_cancel_instead_of_exit is called. */
void mux_signals_watch(GCancellable *cancellable);
/* From now on SIGINT, SIGTERM, SIGHUP and SIGPIPE cancel the cancellable and end standard input. If
 * the program is stuck, the same signal kills it when it comes again some seconds later. */
void mux_signals_cancel_instead_of_exit(void);
/* Returns the first signal that came, or 0. */
int mux_signals_get_caught(void);
/* Makes the program raise the caught signal again when it exits. A shell stops a loop or a script
 * after Ctrl-C only if the program was killed by the signal. */
void mux_signals_raise_at_exit(void);
