/* Texts that only the window shows. Each function with `out` appends to it, and returns it. */
#pragma once

#include "i2c/txn.h"

#include <gtk/gtk.h>

/* Pango markup for about `max_bytes` of a transaction: "S 4a W 06 Sr 4a R 18 N P". An acknowledge
 * is shown only if it is missing ("NACK" for the target's first one, in `red`; else "N") or not
 * known ("?"). */
GString *mux_log_append_bytes(GString *out, const MuxTxn *txn, size_t max_bytes,
                              const GdkRGBA *red);
/* "1,024 rows", with `noun` in the singular. */
GString *mux_log_append_count(GString *out, uint64_t count, const char *noun);
/* The first `chars` characters, and an ellipsis if there are more. Free the result. */
char *mux_log_shorten(const char *text, long chars);
