/* The one error domain. A message's first line is the cause ("FILE:LINE: ..." for input) and any
 * further lines are the remedy, so that each program can lay the two out in its own way. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

#define MUX_ERROR (mux_error_quark())

typedef enum {
    MUX_ERROR_INPUT,  /* bad usage, a bad file or a prohibited state; nothing was sent */
    MUX_ERROR_EXISTS, /* the file is there already and was left alone */
    MUX_ERROR_WRITE,  /* a file could not be written */
    /* no adapter is plugged in, or the named adapter is not among those plugged in */
    MUX_ERROR_NO_ADAPTER,
    MUX_ERROR_ADAPTER,  /* the adapter is there but cannot be used */
    MUX_ERROR_GONE,     /* the adapter was unplugged or stopped answering; the bus must be closed */
    MUX_ERROR_WIRING,   /* a line is held low, or the like */
    MUX_ERROR_SILENT,   /* an address was not acknowledged */
    MUX_ERROR_REFUSED,  /* a data byte was not acknowledged */
    MUX_ERROR_MISMATCH, /* what was read back is not what was written */
    MUX_ERROR_STRETCH,  /* a target held SCL low, and was not waited for or never let go */
    MUX_ERROR_STALE,    /* the chips are no longer as an undo expects them; nothing was sent */
} MuxError;

GQuark mux_error_quark(void);

/* Sets `error` and returns false, for `return mux_fail(...)`. */
bool mux_fail(GError **error, MuxError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The code of any error as a stable word for scripts: "input", "no-adapter", "interrupted". */
const char *mux_error_get_name(const GError *error);
/* Returns an error with the code that mux_error_get_name calls `name`. Free the result. */
GError *mux_error_new_from_name(const char *name, const char *message);
