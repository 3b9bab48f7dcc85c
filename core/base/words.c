#include "base/words.h"

#include <math.h>
#include <string.h>

#define FEW_CHOICES 12
#define MOST_CHOICES 24
#define MOST_GUESSES 3
#define LONGEST_WORD 64
#define LONGEST_FOLDED 1024
#define SLOWEST_HZ 1000
#define FASTEST_HZ 10000000

/* Returns the text in lower case and without outer spaces. Look-alike characters become ASCII. */
static char *to_trimmed_lower_case_ascii(const char *text)
{
    /* ASCII text needs no Unicode normalization. This shortcut matters for speed, because each row
     * of a log has an address to parse. */
    if (g_str_is_ascii(text) && strlen(text) <= LONGEST_FOLDED)
        return g_strstrip(g_ascii_strdown(text, -1));
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    /* A very long text is not normalized: no valid word is that long, and normalizing can take
     * quadratic time. */
    if (strlen(valid) > LONGEST_FOLDED)
        return g_steal_pointer(&valid);
    g_autofree char *plain = g_utf8_normalize(valid, -1, G_NORMALIZE_ALL_COMPOSE);
    return g_strstrip(g_utf8_strdown(plain, -1));
}

/* Parses `length` digits in `base`. If the number does not fit in 32 bits, the result is only known
 * to be above UINT32_MAX. */
static bool parse_digits(const char *digits, size_t length, int base, uint64_t *number)
{
    *number = 0;
    for (size_t i = 0; i < length; i++) {
        int digit = g_ascii_xdigit_value(digits[i]);
        if (digit < 0 || digit >= base)
            return false;
        *number = *number > UINT32_MAX ? UINT64_MAX : *number * base + digit;
    }
    return length > 0;
}

static bool parse_normalized_number(const char *word, uint64_t *number)
{
    size_t length = strlen(word);
    if (g_str_has_suffix(word, "h"))
        return parse_digits(word, length - 1, 16, number);
    if (g_str_has_prefix(word, "0x"))
        return parse_digits(word + 2, length - 2, 16, number);
    if (g_str_has_prefix(word, "0b"))
        return parse_digits(word + 2, length - 2, 2, number);
    return parse_digits(word, length, 10, number);
}

bool mux_parse_number(const char *text, uint32_t max, uint32_t *number, GError **error)
{
    g_autofree char *word = to_trimmed_lower_case_ascii(text);
    uint64_t value;
    if (!parse_normalized_number(word + (word[0] == '+'), &value))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "'%s' is not a whole number from 0 to %u\n"
                        "Write it like 74, 0x4a, 4Ah or 0b1001010.",
                        text, max);
    if (value > max)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the number %s is too large\n"
                        "The largest number allowed here is %u (0x%02x).",
                        text, max, max);
    *number = (uint32_t)value;
    return true;
}

static bool fail_address_may_be_hex_or_decimal(const char *word, uint64_t decimal, GError **error)
{
    uint64_t hex;
    parse_digits(word, strlen(word), 16, &hex);
    g_autoptr(GString) remedy = g_string_new("Write it with 0x");
    if (hex <= UINT8_MAX)
        g_string_append_printf(remedy, ": 0x%02x if it is hexadecimal", (unsigned)hex);
    if (decimal <= UINT8_MAX && decimal != hex)
        g_string_append_printf(remedy, "%c 0x%02x if it is decimal", hex <= UINT8_MAX ? ',' : ':',
                               (unsigned)decimal);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "the address '%s' is ambiguous: it could be hexadecimal or decimal\n%s.", word,
                    remedy->str);
}

/* Parses the number of an address. A number that contains a letter, such as 4a, is read as
 * hexadecimal. */
static bool parse_address_number(const char *word, uint64_t *number)
{
    return parse_normalized_number(word, number) || parse_digits(word, strlen(word), 16, number);
}

bool mux_parse_address(const char *text, uint8_t *address, GError **error)
{
    g_autofree char *word = to_trimmed_lower_case_ascii(text);
    uint64_t value;
    if (parse_digits(word, strlen(word), 10, &value))
        return fail_address_may_be_hex_or_decimal(word, value, error);
    if (!parse_address_number(word, &value) || value > UINT8_MAX)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "'%s' is not an I2C address\n"
                        "Write the 7-bit address like 0x4a, or a datasheet's 8-bit form like 94h.",
                        text);
    bool eight_bit = value > 0x7f || g_str_has_suffix(word, "h");
    *address = (uint8_t)(eight_bit ? value >> 1 : value);
    return true;
}

char *mux_explain_how_address_was_read(const char *text)
{
    g_return_val_if_fail(text, NULL);
    g_autofree char *word = to_trimmed_lower_case_ascii(text);
    uint8_t address = 0;
    uint64_t value = 0;
    if (!mux_parse_address(text, &address, NULL) || !parse_address_number(word, &value) ||
        value == address)
        return NULL;
    if (value <= 0x7f)
        return g_strdup_printf("the address %s was read as a datasheet's 8-bit form, which is "
                               "0x%02x; for the 7-bit address, write 0x%02x",
                               text, address, (unsigned)value);
    /* An address with three hexadecimal digits, such as 0x0a4, looks like a 10-bit address. Tell
     * the user that muxbench read it as an 8-bit address. */
    if (g_str_has_prefix(word, "0x0"))
        return g_strdup_printf("the address %s was read as a datasheet's 8-bit form, which is "
                               "0x%02x, and not as a 10-bit address",
                               text, address);
    return NULL;
}

bool mux_parse_speed(const char *text, uint32_t *hz, GError **error)
{
    g_autofree char *word = mux_id_normalize(text);
    char *unit = word + strspn(word, "0123456789.");
    char *end;
    double value = g_ascii_strtod(word, &end);
    bool is_number = end == unit && end != word;
    if (*unit == 'k' || *unit == 'm')
        value *= *unit++ == 'k' ? 1e3 : 1e6;
    if (!is_number || (*unit && strcmp(unit, "hz") != 0))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "'%s' is not a speed\nWrite it like 100k, 400 kHz or 400000.", text);
    if (value < SLOWEST_HZ || value > FASTEST_HZ)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the speed '%s' is not between 1 kHz and 10 MHz\n"
                        "A bare number is in Hz; the usual speeds are 100k and 400k.",
                        text);
    *hz = (uint32_t)lround(value);
    return true;
}

char *mux_format_speed(uint32_t hz)
{
    bool mega = hz >= 999500, kilo = hz >= 1000;
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(number, sizeof number, "%.3g", hz / (mega ? 1e6 : kilo ? 1e3 : 1.0));
    return g_strdup_printf("%s %s", number, mega ? "MHz" : kilo ? "kHz" : "Hz");
}

char *mux_id_normalize(const char *text)
{
    g_autofree char *word = to_trimmed_lower_case_ascii(text);
    GString *id = g_string_new(NULL);
    for (const char *at = word; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        bool after_digit = id->len > 0 && g_ascii_isdigit(id->str[id->len - 1]);
        const bool is_invisible = g_unichar_isspace(c) || g_unichar_type(c) == G_UNICODE_FORMAT;
        const bool is_leading_plus = c == '+' && id->len == 0;
        if (is_invisible || is_leading_plus)
            continue;
        if (c == 0x2212 || g_unichar_type(c) == G_UNICODE_DASH_PUNCTUATION)
            c = '-';
        else if (after_digit && (c == ':' || c == 0xd7))
            c = 'x';
        else if (after_digit && c == ',' && strspn(at + 1, "0123456789") % 3 != 0)
            c = '.'; /* A comma is taken as a decimal comma, as in 1,5. The exception is a comma
                        that may separate thousands, as in 1,000. */
        g_string_append_unichar(id, c);
    }
    return g_string_free(id, FALSE);
}

/* Counts the edits from one word to the other. Swapping two neighbouring letters is one edit. */
static size_t get_edit_distance(const char *a, const char *b)
{
    size_t n = MIN(strlen(a), LONGEST_WORD), m = MIN(strlen(b), LONGEST_WORD);
    size_t edits[LONGEST_WORD + 1][LONGEST_WORD + 1] = { { 0 } };
    for (size_t i = 0; i <= n; i++) {
        for (size_t j = 0; j <= m; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                best = MIN(edits[i - 1][j], edits[i][j - 1]) + 1;
                best = MIN(best, edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    }
    return edits[n][m];
}

/* Returns how different the words are. SIZE_MAX means that they are not similar at all. */
static size_t get_spelling_distance(const char *word, const char *choice)
{
    g_autofree char *id = mux_id_normalize(choice);
    size_t edits = get_edit_distance(word, id), shorter = MIN(strlen(word), strlen(id));
    if (edits < MAX(strlen(word), strlen(id)) && edits <= MAX(1, (strlen(word) + 1) / 3))
        return edits;
    return shorter >= 3 && (strstr(id, word) || strstr(word, id)) ? LONGEST_WORD : SIZE_MAX;
}

static void append_list(GString *out, const char *const *words, size_t count, const char *last)
{
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(out, "%s%s", i == 0 ? "" : i + 1 < count ? ", " : last, words[i]);
}

/* Fills `guesses` with the choices that are nearest to `typed`, and returns their number. */
static size_t find_nearest_choices(const char *typed, const char *const *choices,
                                   const char *guesses[MOST_GUESSES])
{
    g_autofree char *word = mux_id_normalize(typed);
    size_t n_guesses = 0, nearest = SIZE_MAX;
    for (size_t i = 0; choices[i]; i++) {
        size_t distance = get_spelling_distance(word, choices[i]);
        if (distance < nearest) {
            nearest = distance;
            n_guesses = 0;
        }
        if (distance == nearest && distance != SIZE_MAX && n_guesses < MOST_GUESSES)
            guesses[n_guesses++] = choices[i];
    }
    return n_guesses;
}

char *mux_format_similar_words(const char *typed, const char *const *choices)
{
    const char *guesses[MOST_GUESSES];
    const size_t n_guesses = find_nearest_choices(typed, choices, guesses);
    if (n_guesses == 0)
        return NULL;
    GString *out = g_string_new(NULL);
    append_list(out, guesses, n_guesses, " or ");
    return g_string_free(out, FALSE);
}

char *mux_suggest_similar_words(const char *typed, const char *const *choices)
{
    const char *guesses[MOST_GUESSES];
    const size_t n_guesses = find_nearest_choices(typed, choices, guesses);
    size_t count = 0;
    while (choices[count])
        count++;

    GString *out = g_string_new(count == 0 ? "There is nothing to choose from." : NULL);
    if (n_guesses > 0) {
        g_string_append(out, "Did you mean ");
        append_list(out, guesses, n_guesses, " or ");
        g_string_append_c(out, '?');
    }
    if (count > n_guesses && (n_guesses == 0 || count <= FEW_CHOICES)) {
        g_string_append(out, n_guesses > 0 ? " Choose from " : "Choose from ");
        append_list(out, choices, MIN(count, MOST_CHOICES), ", ");
        if (count > MOST_CHOICES)
            g_string_append_printf(out, " and %zu more", count - MOST_CHOICES);
        g_string_append_c(out, '.');
    }
    return g_string_free(out, FALSE);
}
