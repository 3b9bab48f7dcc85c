/* The GError domain of all muxbench errors. The first line of a message gives the cause; for a
 * mistake in a file it starts with "FILE:LINE:". Further lines give the remedy. Each program can
 * then show the two parts in its own way. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

#define MUX_ERROR (mux_error_quark())

typedef enum {
    MUX_ERROR_INPUT,  /* bad usage, a bad file or a prohibited state; nothing was sent */
    MUX_ERROR_EXISTS, /* the file already exists, and was not changed */
    MUX_ERROR_WRITE,  /* a file could not be written */
    /* no adapter is plugged in, or the named adapter is not among those plugged in */
    MUX_ERROR_NO_ADAPTER,
    MUX_ERROR_ADAPTER,  /* the adapter is there but cannot be used */
    MUX_ERROR_GONE,     /* the adapter was unplugged or stopped answering; the bus must be closed */
    MUX_ERROR_WIRING,   /* a wiring problem, such as a line that is held low */
    MUX_ERROR_SILENT,   /* an address was not acknowledged */
    MUX_ERROR_REFUSED,  /* a data byte was not acknowledged */
    MUX_ERROR_MISMATCH, /* what was read back is not what was written */
    /* a target stretched the clock, and either the adapter did not wait or the target never
     * released SCL */
    MUX_ERROR_STRETCH,
    /* an undo was refused, because the chips have changed since; nothing was sent */
    MUX_ERROR_STALE,
} MuxError;

GQuark mux_error_quark(void);

/* Sets `error` and returns false, so that a function can end with `return mux_fail(...)`. */
bool mux_fail(GError **error, MuxError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Returns a name for the error's code, such as "input", "no-adapter" or "interrupted". Scripts rely
 * on these names, so they never change. */
const char *mux_error_get_name(const GError *error);
/* The reverse of mux_error_get_name: returns a new error whose code has the name `name`. Free the
 * result. */
GError *mux_error_new_from_name(const char *name, const char *message);
