/* Reads a value change dump (VCD, IEEE 1364). Each one-bit variable becomes a channel, and so does
 * each bit of a short vector. */
#include "base/tokens.h"
#include "formats/recordings/recordings.h"
#include "formats/signals/capture.h"
#include "formats/signals/samples.h"

#define MAX_TEXT 255 /* the maximum number of characters of a section's text that are kept */
#define MAX_PATH 512
#define MAX_VARIABLES 100000
/* The maximum number of bits of a VCD vector. It is also used to number the channels: variable
 * index * MAX_BITS + bit number. */
#define MAX_BITS 64
#define DAMAGE_REMEDY "\nThe VCD is damaged: export it again."

typedef struct {
    MuxSignalTrace trace;
    GStringChunk *names;
    GHashTable *variables;     /* the number of each variable, from 1, by its identifier code */
    uint32_t short_codes[256]; /* the same for codes of one letter, as an array for speed */
    size_t n_declared;
    /* a list of MuxChannel: one for each bit of a vector; they are listed after the one-bit
     * variables */
    GArray *vector_bits;
    char *word, *rest; /* the present word, and the rest of its line */
    char nothing[1];
} Dump;

typedef struct {
    const MuxWatch *watch;
    uint64_t *masks; /* for each VCD variable, a mask of the watched channels that it provides */
    uint64_t high, unknown, tick;
    bool moved;
} LevelReader;

/* Whether the line is one of sigrok-cli's extra lines that are not VCD, such as "A0: -1.25 V DC"
 * for an analog sample. */
static bool is_non_vcd_line_from_sigrok(const char *text)
{
    if (*text == '#' || !text[1] || !text[2] || strchr(text, '$'))
        return false;
    const char *value = strrchr(text, ':');
    if (!value || value[1] != ' ')
        return g_str_has_prefix(text, "FRAME-");
    double number = 0;
    value++;
    return mux_take_real(&value, &number) && (*value == ' ' || !*value);
}

static bool next_word(Dump *dump)
{
    while (!(dump->word = mux_cut_word(&dump->rest))) {
        char *line = mux_infile_next_line(dump->trace.input);
        dump->rest = line && *line && !is_non_vcd_line_from_sigrok(line) ? line : dump->nothing;
        if (!line)
            return false;
    }
    return true;
}

static bool current_word_is(const Dump *dump, const char *word)
{
    return strcmp(dump->word, word) == 0;
}

static bool fail_damaged(const Dump *dump, const char *cause)
{
    return mux_infile_fail(dump->trace.input, dump->trace.input->line, "%s" DAMAGE_REMEDY, cause);
}

static bool fail_unexpected_word(const Dump *dump, const char *fault)
{
    g_autofree char *cause = g_strdup_printf("\"%.20s\" %s", dump->word, fault);
    return fail_damaged(dump, cause);
}

/* Reads the rest of a section, up to "$end". If `text` is not NULL, it gets the section's first
 * words. */
static bool read_section(Dump *dump, GString *text)
{
    const uint64_t line = dump->trace.input->line;
    while (next_word(dump)) {
        if (current_word_is(dump, "$end"))
            return true;
        if (text && text->len < MAX_TEXT)
            g_string_append_printf(text, "%s%.*s", text->len ? " " : "", MAX_TEXT, dump->word);
    }
    return mux_infile_fail(dump->trace.input, line, "this section has no $end" DAMAGE_REMEDY);
}

static bool read_timescale(Dump *dump, const char *text)
{
    static const struct {
        const char *name;
        double ns;
    } units[] = { { "s", 1e9 }, { "ms", 1e6 },  { "us", 1e3 },
                  { "ns", 1 },  { "ps", 1e-3 }, { "fs", 1e-6 } };
    const char *at = text;
    double count = 0;
    const bool is_sound =
        mux_take_real(&at, &count) && count <= 1e12 && (count == 0 || count >= 1e-6);
    if (is_sound) {
        for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
            if (mux_consume_word_if_next(&at, units[i].name)) {
                dump->trace.tick_ns = count * units[i].ns;
                return true;
            }
        }
    }
    return mux_infile_fail(dump->trace.input, dump->trace.input->line,
                           "the timescale \"%.20s\" is not valid\n"
                           "A timescale should read like \"10 ns\".",
                           text);
}

/* Adds one channel for each bit of a vector. For example, "PORTC [7:4]" gives PORTC[7] to
 * PORTC[4]. */
static void add_vector(Dump *dump, const char *name, MuxChannel channel, int64_t width)
{
    const char *bracket = strrchr(name, '['), *at = bracket ? bracket + 1 : "";
    int64_t left = 0, right = 0;
    const bool has_range = mux_take_real_as_scaled_int(&at, 0, &left) &&
                           mux_consume_text_if_next(&at, ":") &&
                           mux_take_real_as_scaled_int(&at, 0, &right);
    g_autofree char *base =
        g_strchomp(g_strndup(name, has_range ? (size_t)(bracket - name) : MAX_TEXT));
    for (int64_t bit = 0; bit < width; bit++, channel.source++) {
        const int64_t index = !has_range ? bit : left >= right ? right + bit : right - bit;
        g_autofree char *full = g_strdup_printf("%s[%" G_GINT64_FORMAT "]", base, index);
        channel.name = g_string_chunk_insert_const(dump->names, full);
        g_array_append_val(dump->vector_bits, channel);
    }
}

/* Reads a $var section such as "wire 1 ! SCL". The name may have spaces, as sigrok writes it. */
static bool read_variable(Dump *dump, char *rest, const char *scope)
{
    const char *type = mux_cut_word(&rest), *size = mux_cut_word(&rest);
    const char *code = mux_cut_word(&rest);
    if (!code)
        return fail_damaged(dump, "this $var is incomplete");
    if (++dump->n_declared > MAX_VARIABLES)
        return mux_infile_fail(dump->trace.input, dump->trace.input->line,
                               "the file has over %d variables\n"
                               "Export only SCL and SDA.",
                               MAX_VARIABLES);
    uint32_t number = GPOINTER_TO_UINT(g_hash_table_lookup(dump->variables, code));
    if (!number) {
        number = g_hash_table_size(dump->variables) + 1;
        g_hash_table_insert(dump->variables, g_string_chunk_insert(dump->names, code),
                            GUINT_TO_POINTER(number));
    }
    if (!code[1])
        dump->short_codes[(uint8_t)*code] = number;

    uint64_t width = 0;
    if (g_str_has_prefix(type, "real") || g_str_equal(type, "string") ||
        !mux_take_number(&size, 10, MAX_BITS, &width))
        return true;
    g_autoptr(GString) name = g_string_new(*rest ? rest : code);
    g_string_replace(name, " [", "[", 0);
    MuxChannel channel = { .scope = *scope ? g_string_chunk_insert_const(dump->names, scope) : NULL,
                           .source = number * MAX_BITS };
    if (width == 1) {
        channel.name = g_string_chunk_insert_const(dump->names, name->str);
        g_array_append_val(dump->trace.channels, channel);
    } else if (dump->vector_bits->len < MAX_VARIABLES && !g_str_equal(type, "parameter") &&
               !g_str_equal(type, "integer")) {
        add_vector(dump, name->str, channel, (int64_t)width);
    }
    return true;
}

/* Notes which program wrote the file, if the section says so. */
static void detect_program_that_wrote_file(MuxSignalTrace *trace, const char *keyword,
                                           const char *text)
{
    const char *rate = strstr(text, "channels at "); /* sigrok's */
    if (g_str_equal(keyword, "comment") && rate)
        mux_parse_sample_rate(rate + strlen("channels at "), &trace->sample_ns);
    if (g_str_equal(keyword, "version") && g_str_has_prefix(text, "muxbench "))
        trace->is_reconstructed = true;
}

/* Handles a $scope section: appends its name to the path `scope`. The path's old length is saved in
 * `outer`, for leaving the scope. */
static bool enter_scope(Dump *dump, const char *section, GString *scope, GArray *outer)
{
    if (outer->len == MAX_VARIABLES)
        return fail_damaged(dump, "the $scope sections are nested too deeply");
    g_array_append_val(outer, scope->len);
    const char *last_word = strrchr(section, ' ');
    if (scope->len < MAX_PATH)
        g_string_append_printf(scope, "%s%s", scope->len ? "." : "",
                               last_word ? last_word + 1 : section);
    return true;
}

/* Reads the sections of the header. Any words between the sections are skipped. */
static bool read_header(Dump *dump)
{
    g_autoptr(GString) scope = g_string_new(NULL);
    /* a stack with the earlier lengths of `scope`, so that $upscope can remove the last name */
    g_autoptr(GArray) outer = g_array_new(FALSE, FALSE, sizeof(gsize));
    g_autoptr(GString) text = g_string_new(NULL);
    while (next_word(dump)) {
        if (dump->word[0] != '$')
            continue;
        g_autofree char *keyword = g_strdup(dump->word + 1);
        if (!read_section(dump, g_string_truncate(text, 0)))
            return false;

        if (g_str_equal(keyword, "enddefinitions"))
            return true;
        if ((g_str_equal(keyword, "timescale") && !read_timescale(dump, text->str)) ||
            (g_str_equal(keyword, "var") && !read_variable(dump, text->str, scope->str)))
            return false;
        detect_program_that_wrote_file(&dump->trace, keyword, text->str);
        if (g_str_equal(keyword, "scope") && !enter_scope(dump, text->str, scope, outer))
            return false;
        if (g_str_equal(keyword, "upscope") && outer->len) {
            g_string_truncate(scope, g_array_index(outer, gsize, outer->len - 1));
            g_array_set_size(outer, outer->len - 1);
        }
    }
    return fail_damaged(dump, "the file ends before $enddefinitions");
}

static bool deliver_levels(LevelReader *reader)
{
    const bool moved = reader->moved;
    reader->moved = false;
    return !moved ||
           reader->watch->func(reader->tick, reader->high, reader->unknown, reader->watch->data);
}

static bool read_time(const Dump *dump, LevelReader *reader)
{
    uint64_t tick = 0;
    const char *at = dump->word + 1;
    const bool is_number = mux_take_number(&at, 10, UINT64_MAX - 1, &tick) && !*at;
    if (is_number && tick == reader->tick)
        return true;
    if (!deliver_levels(reader))
        return false;
    if (!is_number || tick < reader->tick)
        return fail_unexpected_word(dump, is_number ? "is earlier than the time before it"
                                                    : "is not a time");
    reader->tick = tick;
    return true;
}

/* Converts a VCD value letter to a level. An undriven line (z) counts as high, because of the
 * pull-up. The letters l and h are VHDL's weak levels. */
static MuxLevel get_level(char letter)
{
    const char lower = g_ascii_tolower(letter);
    return lower == '0' || lower == 'l'                   ? MUX_LEVEL_LOW
           : lower == '1' || lower == 'z' || lower == 'h' ? MUX_LEVEL_HIGH
                                                          : MUX_LEVEL_UNKNOWN;
}

/* Sets the variable `code` to `value`, which has `length` letters, with the highest bit first.
 * Missing high bits are 0, unless the first letter is x or z. */
static bool set_value(const Dump *dump, LevelReader *reader, const char *code, const char *value,
                      size_t length)
{
    const uint32_t number = *code && !code[1]
                                ? dump->short_codes[(uint8_t)*code]
                                : GPOINTER_TO_UINT(g_hash_table_lookup(dump->variables, code));
    if (!number)
        return fail_unexpected_word(dump, "names no variable");
    for (uint64_t left = length ? reader->masks[number] : 0; left; left &= left - 1) {
        const uint64_t mask = left & -left;
        const size_t bit = reader->watch->sources[__builtin_ctzll(left)] % MAX_BITS;
        const MuxLevel level = bit < length    ? get_level(value[length - 1 - bit])
                               : *value == '1' ? MUX_LEVEL_LOW
                                               : get_level(*value);
        reader->high = level == MUX_LEVEL_HIGH ? reader->high | mask : reader->high & ~mask;
        reader->unknown =
            level == MUX_LEVEL_UNKNOWN ? reader->unknown | mask : reader->unknown & ~mask;
        reader->moved = true;
    }
    return true;
}

/* Reads a vector's value. Its identifier code is a separate word, and may be on the next line. */
static bool read_vector(Dump *dump, LevelReader *reader)
{
    char value[MAX_BITS];
    const size_t whole = strlen(dump->word + 1), length = MIN(whole, sizeof value);
    memcpy(value, dump->word + 1 + whole - length, length);
    return next_word(dump) ? set_value(dump, reader, dump->word, value, length)
                           : fail_damaged(dump, "the file ends within a value");
}

static bool read_change(Dump *dump, LevelReader *reader)
{
    const char first = dump->word[0];
    if (first == '#')
        return read_time(dump, reader);
    if (first == '0' || first == '1' || strchr("xXzZlLhHuUwW-", first))
        return set_value(dump, reader, dump->word + 1, dump->word, 1);
    if (strchr("bBrRsS", first))
        return read_vector(dump, reader);
    if (first != '$')
        return fail_unexpected_word(dump, "is neither a time nor a value");
    /* Keywords such as $dumpvars only enclose normal value changes, so just skip the keyword. */
    return current_word_is(dump, "$end") || g_str_has_prefix(dump->word, "$dump") ||
           read_section(dump, NULL);
}

static uint64_t report_level_changes(MuxSignalTrace *trace, const MuxWatch *watch)
{
    Dump *dump = (Dump *)trace;
    g_autofree uint64_t *masks = g_new0(uint64_t, g_hash_table_size(dump->variables) + 1);
    LevelReader reader = { .watch = watch, .masks = masks, .unknown = UINT64_MAX };
    for (size_t i = 0; i < watch->count; i++)
        masks[watch->sources[i] / MAX_BITS] |= UINT64_C(1) << i;

    mux_infile_rewind(trace->input);
    dump->rest = dump->nothing;
    for (bool in_header = true; in_header && next_word(dump);) {
        in_header = !current_word_is(dump, "$enddefinitions");
        if (dump->word[0] == '$')
            read_section(dump, NULL);
    }
    while (next_word(dump))
        if (!read_change(dump, &reader))
            return reader.tick;
    deliver_levels(&reader);
    return reader.tick;
}

static void read_file(MuxInfile *input)
{
    g_autoptr(GArray) channels = g_array_new(FALSE, FALSE, sizeof(MuxChannel));
    g_autoptr(GArray) vector_bits = g_array_new(FALSE, FALSE, sizeof(MuxChannel));
    g_autoptr(GStringChunk) names = g_string_chunk_new(1024);
    g_autoptr(GHashTable) variables = g_hash_table_new(g_str_hash, g_str_equal);
    Dump dump = {
        .trace = { .input = input, .channels = channels, .walk = report_level_changes },
        .names = names,
        .variables = variables,
        .vector_bits = vector_bits,
    };
    dump.rest = dump.nothing;
    input->splits_lines = true;
    if (!read_header(&dump))
        return;
    g_array_append_vals(channels, vector_bits->data, vector_bits->len);
    mux_capture_decode(&dump.trace);
}

static bool is_line_in_this_format(char *line)
{
    static const char *const keywords[] = { "$date",  "$version", "$comment",        "$timescale",
                                            "$scope", "$var",     "$enddefinitions", NULL };
    const char *word = mux_cut_word(&line);
    return word && g_strv_contains(keywords, word);
}

const MuxReader mux_vcd_reader = {
    .id = "vcd",
    .name = "value change dump (.vcd)",
    .recognize = is_line_in_this_format,
    .read = read_file,
};
