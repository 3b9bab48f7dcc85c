/* Turns the signals that would kill muxctl in mid-transaction into a cancellation. */
#pragma once

#include <gio/gio.h>

/* Sets up for mux_signals_defer; until that is called, a signal kills at once. */
void mux_signals_watch(GCancellable *cancellable);
/* From now on SIGINT, SIGTERM, SIGHUP and SIGPIPE cancel the cancellable and end standard input.
 * Should the program be stuck, the same again some seconds later kills it. */
void mux_signals_defer(void);
/* The first that came, or 0. */
int mux_signals_get_caught(void);
/* Makes the program, as it exits, die of that signal: only so does a shell leave its loop. */
void mux_signals_pass_on(void);
