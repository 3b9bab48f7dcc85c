/* Texts about log rows that only the window shows. A function with the argument `out` appends to
 * it, and returns it. */
#pragma once

#include "i2c/txn.h"

#include <gtk/gtk.h>

/* Appends a transaction as Pango markup, such as "S 4a W 06 Sr 4a R 18 N P". It stops after about
 * `max_bytes`. An ACK is not shown. The target's first NACK is shown as "NACK" in the color `red`,
 * any other NACK as "N", and an unknown acknowledge as "?". */
GString *mux_log_append_bytes(GString *out, const MuxTxn *txn, size_t max_bytes,
                              const GdkRGBA *red);
/* Appends a count with its noun, such as "1,024 rows". Pass `noun` in the singular. */
GString *mux_log_append_count(GString *out, uint64_t count, const char *noun);
/* Returns the first `chars` characters of `text`, with an ellipsis if it was longer. Free the
 * result. */
char *mux_log_shorten(const char *text, long chars);
