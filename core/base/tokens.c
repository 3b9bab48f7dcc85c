#include "base/tokens.h"

#include <math.h>

#define LARGEST_SCALED INT64_C(4000000000000000000)

/* A parsed decimal number. Its value is its digits times a power of ten. */
typedef struct {
    bool negative;
    uint64_t digits;
    int exponent;
} Decimal;

static bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t';
}

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

const char *mux_skip_blanks(const char *at)
{
    while (is_blank(*at))
        at++;
    return at;
}

bool mux_consume_text_if_next(const char **at, const char *text)
{
    const char *next = mux_skip_blanks(*at);
    for (; *text; text++, next++)
        if (*next != *text && !((*next ^ *text) == 'a' - 'A' && g_ascii_isalpha(*text)))
            return false;
    *at = next;
    return true;
}

bool mux_consume_word_if_next(const char **at, const char *word)
{
    const char *next = *at;
    if (!mux_consume_text_if_next(&next, word) || g_ascii_isalnum(*next) || *next == '_')
        return false;
    *at = next;
    return true;
}

bool mux_take_number(const char **at, unsigned base, uint64_t max, uint64_t *number)
{
    const char *next = mux_skip_blanks(*at);
    if ((base == 0 || base == 16) && mux_consume_text_if_next(&next, "0x"))
        base = 16;
    else if (base == 0)
        base = mux_consume_text_if_next(&next, "0b") ? 2 : 10;

    const char *first = next;
    uint64_t value = 0;
    for (; g_ascii_isalnum(*next); next++) {
        const unsigned digit = (unsigned)(is_digit(*next) ? *next - '0' : (*next | ' ') - 'a' + 10);
        if (digit >= base || __builtin_mul_overflow(value, base, &value) ||
            __builtin_add_overflow(value, digit, &value))
            return false;
    }
    if (next == first || value > max)
        return false;
    *at = next;
    *number = value;
    return true;
}

static const char *read_exponent(const char *at, int *exponent)
{
    if (*at != 'e' && *at != 'E')
        return at;
    const char *next = at + 1 + (at[1] == '-' || at[1] == '+');
    if (!is_digit(*next))
        return at;
    int size = 0;
    for (; is_digit(*next); next++)
        size = MIN(size * 10 + (*next - '0'), 1000);
    *exponent += at[1] == '-' ? -size : size;
    return next;
}

/* Returns the end of the number, or NULL if there is none. */
static const char *read_decimal(const char *at, Decimal *number)
{
    at = mux_skip_blanks(at);
    *number = (Decimal){ .negative = *at == '-' };
    at += *at == '-' || *at == '+';
    bool in_fraction = false, found = false;
    for (;; at++) {
        if (is_digit(*at)) {
            const bool has_room = number->digits < UINT64_MAX / 10 - 1;
            if (has_room)
                number->digits = number->digits * 10 + (uint64_t)(*at - '0');
            number->exponent += (int)!has_room - (int)in_fraction;
            found = true;
        } else if (!in_fraction && (*at == '.' || (*at == ',' && found && is_digit(at[1])))) {
            in_fraction = true;
        } else {
            return found ? read_exponent(at, &number->exponent) : NULL;
        }
    }
}

bool mux_take_real(const char **at, double *number)
{
    static const double powers[] = { 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9 };
    Decimal decimal;
    const char *end = read_decimal(*at, &decimal);
    if (!end)
        return false;
    const size_t size = (size_t)ABS(decimal.exponent);
    const double power = size < G_N_ELEMENTS(powers) ? powers[size] : pow(10, (double)size);
    const double digits = (double)decimal.digits;
    const double value = decimal.exponent < 0 ? digits / power : digits * power;
    if (!isfinite(value))
        return false;
    *at = end;
    *number = decimal.negative ? -value : value;
    return true;
}

bool mux_take_real_as_scaled_int(const char **at, int exponent, int64_t *number)
{
    Decimal decimal;
    const char *end = read_decimal(*at, &decimal);
    if (!end)
        return false;
    uint64_t value = decimal.digits;
    for (exponent += decimal.exponent; exponent < 0; exponent++) {
        if (!value)
            break;
        value = value / 10 + (exponent == -1 && value % 10 >= 5);
    }
    for (; exponent > 0 && value && value <= LARGEST_SCALED / 10; exponent--)
        value *= 10;
    if (value > LARGEST_SCALED || (value && exponent > 0))
        return false;
    *at = end;
    *number = decimal.negative ? -(int64_t)value : (int64_t)value;
    return true;
}

char *mux_cut_word(char **rest)
{
    char *word = *rest;
    while (g_ascii_isspace(*word))
        word++;
    char *end = word;
    while (*end && !g_ascii_isspace(*end))
        end++;
    *rest = *end ? end + 1 : end;
    *end = '\0';
    return end > word ? word : NULL;
}

/* Copies the quoted text at `*from` to `to`, without its quotes and its leading spaces. A doubled
 * quote becomes one. Moves `*from` past the closing quote, and returns the end of the copy. */
static char *copy_quoted_text(char **from, char *to)
{
    const char *const start = to;
    char *at = *from + 1;
    while (*at && (*at != '"' || at[1] == '"')) {
        const char character = *at;
        at += character == '"' ? 2 : 1;
        if (to > start || !g_ascii_isspace(character))
            *to++ = character;
    }
    *from = *at == '"' ? at + 1 : at;
    return to;
}

char *mux_cut_next_csv_cell(char **rest, char separator)
{
    char *from = *rest;
    while (is_blank(*from) && *from != separator)
        from++;
    char *const cell = from, *to = from;
    const bool is_quoted = *from == '"' && strchr(from + 1, '"');
    if (is_quoted)
        to = copy_quoted_text(&from, to);
    char *end = from;
    while (*end && *end != separator)
        end++;
    if (to < from)
        memmove(to, from, (size_t)(end - from));
    to += end - from;
    *rest = *end ? end + 1 : NULL;
    while (to > cell && g_ascii_isspace(to[-1]))
        to--;
    *to = '\0';
    return cell;
}
