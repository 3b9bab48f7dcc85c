#include "formats/recordings/ftrace-line.h"

#include "base/tokens.h"

#include <inttypes.h>

/* Reads the event's name and bus at `*at`, such as "i2c_write: i2c-1". */
static bool take_name(const char **at, MuxFtraceEvent *event)
{
    static const char *const kinds[] = { "write:", "read:", "reply:", "result:" };
    const char *next = *at;
    event->is_smbus = mux_consume_text_if_next(&next, "smbus_");
    if (!event->is_smbus && !mux_consume_text_if_next(&next, "i2c_"))
        return false;
    for (event->kind = MUX_FTRACE_WRITE; !mux_consume_text_if_next(&next, kinds[event->kind]);
         event->kind++)
        if (event->kind == MUX_FTRACE_RESULT)
            return false;
    uint64_t bus = 0;
    if (!mux_consume_text_if_next(&next, "i2c-") || !mux_take_number(&next, 10, UINT32_MAX, &bus))
        return false;
    g_snprintf(event->bus, sizeof event->bus, "i2c-%" PRIu64, bus);
    *at = next;
    return true;
}

/* Finds the last time before `end`, in the form "88.001000:" or "[ 88.001000]". */
static bool find_time(const char *line, const char *end, int64_t *time_ns)
{
    for (const char *word = end - 1; word >= line; word--) {
        const char *at = word;
        const bool starts_word = word == line || strchr(" \t[", word[-1]);
        const bool is_decimal_fraction =
            starts_word && g_ascii_isdigit(*word) && word[strspn(word, "0123456789")] == '.';
        if (!is_decimal_fraction)
            continue;
        if (mux_take_real_as_scaled_int(&at, 9, time_ns) && (*at == ':' || *at == ']'))
            return true;
    }
    return false;
}

/* Reads the data bytes and the closing bracket: "06-18]", or "0618]" in old traces. */
static bool take_data(const char *at, MuxFtraceEvent *event)
{
    for (;; at += 2) {
        at += strspn(at, "- ");
        if (!g_ascii_isxdigit(at[0]) || !g_ascii_isxdigit(at[1]) ||
            event->n_data == MUX_FTRACE_MAX_DATA)
            return *at == ']';
        event->data[event->n_data++] =
            (uint8_t)(g_ascii_xdigit_value(at[0]) << 4 | g_ascii_xdigit_value(at[1]));
    }
}

/* Reads the data bytes in brackets at the end of `line`, and removes them from the line. */
static bool parse_and_strip_data_bytes(char *line, MuxFtraceEvent *event)
{
    char *bracket = strchr(line, '[');
    if (!bracket) {
        event->has_data = false;
        return true;
    }
    const bool carries_bytes = event->kind == MUX_FTRACE_WRITE || event->kind == MUX_FTRACE_REPLY;
    /* Some trace-cmd versions print a pointer, "[0xb6f00000hD]", in place of the bytes. */
    event->has_data = carries_bytes && !strstr(bracket, "hD]");
    if (event->has_data && !take_data(bracket + 1, event))
        return false;
    *bracket = '\0';
    return true;
}

static bool read_fields(char *rest, MuxFtraceEvent *event)
{
    const struct {
        const char *key;
        unsigned base;
        uint64_t *value;
    } fields[] = {
        { "a=", 16, &event->address }, { "#", 10, &event->index },    { "f=", 16, &event->flags },
        { "l=", 10, &event->length },  { "c=", 16, &event->command }, { "n=", 10, &event->count },
    };
    if (!parse_and_strip_data_bytes(rest, event))
        return false;

    bool has_address = false, has_result = false;
    for (const char *word; (word = mux_cut_word(&rest)) && !g_str_equal(word, "#");) {
        if (g_ascii_isupper(*word) && !*event->protocol && !strchr(word, '='))
            event->protocol = word;
        if (mux_consume_text_if_next(&word, "ret=") || mux_consume_text_if_next(&word, "res="))
            has_result = mux_take_real_as_scaled_int(&word, 0, &event->result);
        for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
            if (!mux_consume_text_if_next(&word, fields[i].key))
                continue;
            if (!mux_take_number(&word, fields[i].base, UINT16_MAX, fields[i].value))
                return false;
            has_address = has_address || fields[i].value == &event->address;
        }
    }
    return event->kind == MUX_FTRACE_RESULT ? has_result : has_address;
}

bool mux_ftrace_parse_line(char *line, MuxFtraceEvent *event)
{
    memset(event, 0, offsetof(MuxFtraceEvent, data));
    event->protocol = "";
    for (const char *name = line; (name = strpbrk(name, "isIS")); name++) {
        const char *at = name;
        if (!take_name(&at, event))
            continue;
        event->has_time = name > line && find_time(line, name, &event->time_ns);
        event->time_ns = event->has_time ? event->time_ns : 0;
        event->is_sound = read_fields(line + (at - line), event);
        return true;
    }
    return false;
}
