/* Catches the signals that would kill muxctl during a transaction, and cancels the work instead. */
#pragma once

#include <gio/gio.h>

/* Installs the signal handlers. A signal still kills the program at once, until
 * mux_signals_cancel_instead_of_exit is called. */
void mux_signals_install_handlers(GCancellable *cancellable);
/* After this call, SIGINT, SIGTERM, SIGHUP and SIGPIPE cancel the returned cancellable and close
 * standard input. If muxctl is stuck, a second signal some seconds later kills it. */
void mux_signals_cancel_instead_of_exit(void);
/* Returns the first signal that was caught, or 0 if there was none. */
int mux_signals_get_caught(void);
/* Makes the program raise the caught signal again when it exits. A shell stops a loop or a script
 * after Ctrl-C only if the program was killed by the signal. */
void mux_signals_raise_caught_signal_at_exit(void);
