/* Functions that split the lines of recordings and scripts into words and numbers. They do not
 * allocate memory, and do not depend on the locale. */
#pragma once

#include "base/error.h"

/* Each function below skips blanks and tries to read one item at `*at`. If the item is there, the
 * function moves `*at` past it and returns true. Otherwise nothing changes. */

/* Reads `text`, in upper or lower case. */
bool mux_consume_text_if_next(const char **at, const char *text);
/* Reads `word`, in upper or lower case. It must be a whole word: no letter, digit or underscore may
 * follow it. */
bool mux_consume_word_if_next(const char **at, const char *word);
/* Reads a number in `base` (2, 10 or 16) that is at most `max`. In base 16 it may start with "0x".
 * Base 0 means decimal, unless the number starts with "0x" or "0b". No letter or digit may follow
 * the number. */
bool mux_take_number(const char **at, unsigned base, uint64_t max, uint64_t *number);
/* Reads a real number such as "-1.5e-3". A decimal comma is allowed. */
bool mux_take_real(const char **at, double *number);
/* Reads a real number, multiplies it by ten to the power of `exponent`, and rounds it. It uses no
 * floating point, so no digit is lost. For example, the exponent 9 converts seconds to
 * nanoseconds. */
bool mux_take_real_as_scaled_int(const char **at, int exponent, int64_t *number);

/* Returns the first character that is not a blank. */
const char *mux_skip_blanks(const char *at);

/* Returns the next word of the text at `*rest`, or NULL if there is none. It ends the word with a
 * NUL in place, and moves `*rest` past it. */
char *mux_cut_word(char **rest);
/* Returns the next CSV cell of the row at `*rest`, without outer spaces and quotes. It changes the
 * row in place. `*rest` becomes NULL after the last cell. A quotation mark that is never closed
 * counts as normal text. */
char *mux_cut_next_csv_cell(char **rest, char separator);
