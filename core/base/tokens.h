/* The one tokenizer of recordings and scripts. Nothing here allocates or depends on the locale. */
#pragma once

#include "base/error.h"

/* Each mux_take function skips blanks and reads one item at `*at`. If the item is there, the
 * function moves `*at` past it and returns true. Otherwise nothing changes. */

/* Takes the given text, in upper or lower case. */
bool mux_consume_text_if_next(const char **at, const char *text);
/* Takes the given word, in upper or lower case, if no letter, digit or underscore follows it. */
bool mux_consume_word_if_next(const char **at, const char *word);
/* Takes a number in `base` (2, 10 or 16) that is at most `max`. Base 16 may have "0x" in front.
 * Base 0 is decimal, unless the number has the prefix "0x" or "0b". No letter or digit may
 * follow. */
bool mux_take_number(const char **at, unsigned base, uint64_t max, uint64_t *number);
/* Takes a real number such as "-1.5e-3". A decimal comma is allowed. */
bool mux_take_real(const char **at, double *number);
/* Takes a real number, multiplies it by ten to the power of `exponent`, and rounds it. No digit is
 * lost, so it suits times: the exponent 9 turns seconds into nanoseconds. */
bool mux_take_real_as_scaled_int(const char **at, int exponent, int64_t *number);

/* Returns the first character that is not a blank. */
const char *mux_skip_blanks(const char *at);

/* Cuts the next word out of the text at `*rest`, and moves `*rest` on. NULL if there is none. */
char *mux_cut_word(char **rest);
/* Cuts the next cell out of the row at `*rest`, trimmed and without its quotes. `*rest` becomes
 * NULL after the last cell. A quotation mark that is never closed is part of the text. */
char *mux_cut_next_csv_cell(char **rest, char separator);
