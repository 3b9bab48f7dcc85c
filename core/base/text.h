/* Loads a text file in any common encoding and with any line ends. */
#pragma once

#include "base/error.h"

/* Converts UTF-8, UTF-16 or Windows-1252 to UTF-8 with "\n" line ends and no byte-order mark.
 * `name` is for messages. Free the result. */
char *mux_text_decode(const uint8_t *bytes, size_t length, const char *name, GError **error);

/* Reads a file ("-" is standard input) and converts it as mux_text_decode does. It refuses a file
 * over `limit` bytes. Free the result. */
char *mux_text_load(const char *path, size_t limit, GError **error);

/* Returns a file's bytes as they are ("-" is standard input). It refuses a file over `limit` bytes.
 * Unref the result. */
GBytes *mux_bytes_load(const char *path, size_t limit, GError **error);
