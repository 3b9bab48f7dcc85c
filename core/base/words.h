/* Numbers and ids as people type them. */
#pragma once

#include "base/error.h"

/* Parses a number that is decimal, or written like 0x4A, 4Ah or 0b0101. */
bool mux_parse_number(const char *text, uint32_t max, uint32_t *number, GError **error);

/* Parses an address into its 7-bit form. 0x94 and 94h are the datasheets' 8-bit form. A bare 48 is
 * refused as ambiguous. */
bool mux_parse_address(const char *text, uint8_t *address, GError **error);
/* Returns a sentence that says how mux_parse_address reads `text`, if people could mean another
 * address by it, as with 4Ah or 0x0a4; else NULL. Show it as a note. Free the result. */
char *mux_explain_how_address_was_read(const char *text);

/* Parses a speed such as 400k, 400 kHz, 1M or 400000. */
bool mux_parse_speed(const char *text, uint32_t *hz, GError **error);

/* Returns a text such as "83.3 kHz". Free the result. */
char *mux_format_speed(uint32_t hz);

/* The spelling under which ids are compared: "+6 dB" gives "6db", "16:9" gives "16x9". */
char *mux_id_normalize(const char *text);

/* The choices that are nearest to a mistyped word, as "a or b"; NULL if none is near. `choices`
 * ends with NULL. Free the result. */
char *mux_format_similar_words(const char *typed, const char *const *choices);

/* A remedy for a mistyped word: "Did you mean a or b?", and the choices if they are few or none is
 * near. `choices` ends with NULL. Free the result. */
char *mux_suggest_similar_words(const char *typed, const char *const *choices);
