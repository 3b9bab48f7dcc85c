/* Writes JSON into a GString, one value after another.
 *
 * A function with a `key` adds a member to the object that is open in `out`. If `key` is NULL, it
 * adds an item to the open array, or starts the document. There is no writer object: the last
 * character of `out` shows whether a comma is needed. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Starts an object or an array: `bracket` is '{' or '['. */
void mux_json_open(GString *out, const char *key, char bracket);
/* Ends the innermost object or array: `bracket` is '}' or ']'. */
void mux_json_close(GString *out, char bracket);

void mux_json_add_null(GString *out, const char *key);
/* Adds a string. A NULL `text` is written as null. Bytes that are not UTF-8 become U+FFFD. */
void mux_json_add_text(GString *out, const char *key, const char *text);
void mux_json_add_int(GString *out, const char *key, int64_t number);
/* Writes enough digits to read the number back exactly, and always writes it as a real number.
 * Infinity and NaN are written as null. */
void mux_json_add_real(GString *out, const char *key, double number);
void mux_json_add_flag(GString *out, const char *key, bool flag);
/* Writes an array of numbers. */
void mux_json_add_bytes(GString *out, const char *key, const uint8_t *bytes, size_t count);

/* Adds a string. If `text` is NULL, the key is left out. */
void mux_json_add_optional_text(GString *out, const char *key, const char *text);
/* Adds the value true. If `flag` is false, the key is left out. */
void mux_json_add_flag_if_true(GString *out, const char *key, bool flag);

/* Writes the JSON so far to `stream` and removes it from `out`, so that a long document needs
 * little memory. The caller keeps adding to `out`, and prints the rest at the end. */
void mux_json_flush(GString *out, FILE *stream);
