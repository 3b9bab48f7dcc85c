/* Parses the numbers and ids that users type. */
#pragma once

#include "base/error.h"

/* Parses a number that is decimal, or written like 0x4A, 4Ah or 0b0101. */
bool mux_parse_number(const char *text, uint32_t max, uint32_t *number, GError **error);

/* Parses an address into its 7-bit form. 0x94 and 94h are the datasheets' 8-bit form. A bare 48 is
 * refused as ambiguous. */
bool mux_parse_address(const char *text, uint8_t *address, GError **error);
/* Some addresses can be understood in two ways, such as 4Ah or 0x0a4. For those, this returns a
 * note that tells the user how mux_parse_address reads `text`. Otherwise it returns NULL. Free the
 * result. */
char *mux_explain_how_address_was_read(const char *text);

/* Parses a speed such as 400k, 400 kHz, 1M or 400000. */
bool mux_parse_speed(const char *text, uint32_t *hz, GError **error);

/* Returns a text such as "83.3 kHz". Free the result. */
char *mux_format_speed(uint32_t hz);

/* Returns the normal form of an id, in which ids are compared. For example, "+6 dB" gives "6db",
 * and "16:9" gives "16x9". */
char *mux_id_normalize(const char *text);

/* Returns the `choices` that are most similar to the mistyped word `typed`, as "a or b". Returns
 * NULL if none is similar. `choices` ends with NULL. Free the result. */
char *mux_format_similar_words(const char *typed, const char *const *choices);

/* Returns the remedy for a mistyped word, such as "Did you mean a or b?". It also lists all
 * `choices` if there are only a few, or if none is similar. `choices` ends with NULL. Free the
 * result. */
char *mux_suggest_similar_words(const char *typed, const char *const *choices);
