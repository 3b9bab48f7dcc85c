#include "formats/input/rows.h"

#include "base/tokens.h"

#define NS_PER_S INT64_C(1000000000)
/* the limit on a time; it is small enough that any two times can be added or subtracted */
#define LAST_SECOND INT64_C(4600000000)
#define LONGEST_NAME 32
#define LONGEST_DATE 64

static const struct {
    const char *symbol, *word;
    int exponent;
} units[] = {
    { "s", "second", 9 },       { "sec", "second", 9 },     { "ms", "millisecond", 6 },
    { "us", "microsecond", 3 }, { "µs", "microsecond", 3 }, { "μs", "microsecond", 3 },
    { "ns", "nanosecond", 0 },  { "ps", "picosecond", -3 },
};

static size_t count_char_outside_quotes(const char *line, char letter)
{
    size_t count = 0;
    for (const char *at = line; *at; at++) {
        const char *closing = *at == '"' ? strchr(at + 1, '"') : NULL;
        count += *at == letter;
        at = closing ? closing : at;
    }
    return count;
}

/* Returns the line's separator: a comma, a semicolon, a tab or a bar. With `splits_words`, it may
 * also be a space. */
static char find_separator(const char *line, bool splits_words)
{
    /* Prefer any other separator to the comma, because such files may have decimal commas in their
     * cells. */
    const size_t commas = count_char_outside_quotes(line, ',');
    for (const char *other = ";\t|"; *other; other++) {
        const size_t count = count_char_outside_quotes(line, *other);
        if (commas ? count >= 2 && count + 1 >= commas : count > 0)
            return *other;
    }
    if (!commas && splits_words)
        return ' ';
    return ',';
}

void mux_row_split(MuxRow *row, char *line)
{
    row->used = row->separator;
    if (!row->used)
        row->used = find_separator(line, row->splits_words);
    for (row->count = 0; line && row->count < MUX_MAX_CELLS;) {
        char *cell =
            row->used == ' ' ? mux_cut_word(&line) : mux_cut_next_csv_cell(&line, row->used);
        if (!cell)
            break;
        row->cells[row->count++] = cell;
    }
}

const char *mux_row_get(const MuxRow *row, size_t column)
{
    return column < row->count ? row->cells[column] : "";
}

bool mux_row_is_blank(const MuxRow *row)
{
    for (size_t i = 0; i < row->count; i++)
        if (*row->cells[i])
            return false;
    return true;
}

static bool is_one_of(const char *cell, const char *names)
{
    char plain[LONGEST_NAME];
    size_t length = 0;
    for (; *cell && *cell != '[' && *cell != '(' && length < sizeof plain; cell++)
        if (g_ascii_isalnum(*cell))
            plain[length++] = g_ascii_tolower(*cell);
    for (const char *name = names;; name++) {
        const char *end = strchrnul(name, '|');
        if ((size_t)(end - name) == length && memcmp(name, plain, length) == 0)
            return true;
        if (!*(name = end))
            return false;
    }
}

size_t mux_row_find_column_by_name(const MuxRow *row, size_t start, const char *names)
{
    for (size_t column = start; column < row->count; column++)
        if (is_one_of(row->cells[column], names))
            return column;
    return MUX_NO_COLUMN;
}

static bool take_unit(const char **at, int *exponent)
{
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        if (mux_consume_word_if_next(at, units[i].symbol) ||
            mux_consume_text_if_next(at, units[i].word)) {
            *exponent = units[i].exponent;
            return true;
        }
    }
    return false;
}

bool mux_parse_time_unit(const char *name, int *exponent)
{
    for (const char *word = name; *word; word++)
        if ((word == name || strchr(" _-/[(", word[-1])) && take_unit(&word, exponent))
            return true;
    return false;
}

/* Parses the date in the first `length` bytes of `text`. Returns -1 if that is not a date. The last
 * result is cached, because GLib's parser is slow and many rows of a log are in the same second. */
static int64_t parse_whole_seconds(const char *text, size_t length, const char *zone)
{
    static _Thread_local char last_text[LONGEST_DATE + 1];
    static _Thread_local int64_t last_seconds = -1;
    if (!*zone && strlen(last_text) == length && memcmp(last_text, text, length) == 0)
        return last_seconds;
    g_autofree char *joined = g_strdup_printf("%.*s%s", (int)length, text, zone);
    g_autofree char *iso = g_ascii_strup(g_strchomp(joined), -1);
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    g_autoptr(GDateTime) date = g_date_time_new_from_iso8601(iso, utc);
    const int64_t seconds = date ? g_date_time_to_unix(date) : -1;
    if (!*zone) {
        g_strlcpy(last_text, text, length + 1);
        last_seconds = seconds;
    }
    return seconds;
}

/* The decimals are parsed here and not by GLib, because GLib keeps only microseconds. */
static bool parse_date(const char *text, int64_t *time_ns)
{
    const char *at = text + strcspn(text, ".,ZzUu");
    const size_t whole = MIN((size_t)(at - text), LONGEST_DATE);
    int64_t nanos = 0;
    if (*at == '.' || *at == ',') {
        at++;
        for (int64_t weight = NS_PER_S / 10; g_ascii_isdigit(*at); at++, weight /= 10)
            nanos += (*at - '0') * weight;
    }
    mux_consume_word_if_next(&at, "UTC");
    const int64_t seconds = parse_whole_seconds(text, whole, mux_skip_blanks(at));
    if (seconds < 0 || seconds > LAST_SECOND)
        return false;
    *time_ns = seconds * NS_PER_S + nanos;
    return true;
}

bool mux_parse_time(const char *text, int exponent, int64_t *time_ns)
{
    /* Try to parse a date first, because most logs have dates. Then try a plain number, and a
     * number with a unit. */
    const size_t n_digits = strspn(text, G_CSET_DIGITS);
    if (n_digits && text[n_digits] == '-')
        return parse_date(text, time_ns);
    const char *at = text;
    if (mux_take_real_as_scaled_int(&at, exponent, time_ns) && !*at)
        return true;
    double number = 0;
    at = text;
    if (!mux_take_real(&at, &number))
        return false;
    if (*at == '-')
        return parse_date(text, time_ns);
    return take_unit(&at, &exponent) && !*at &&
           mux_take_real_as_scaled_int(&text, exponent, time_ns);
}
