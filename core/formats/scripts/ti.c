/* Reads Texas Instruments' evaluation scripts. Their lines look like "w 30 00 01", "> 02", "r 30 00
 * 01" and "d 15". */
#include "formats/scripts/formats.h"

static bool append_bytes(GByteArray *bytes, char **words, GError **error)
{
    for (uint8_t byte = 0; *words; words++) {
        if (!mux_builder_parse_hex(*words, &byte, error))
            return false;
        g_byte_array_append(bytes, &byte, 1);
    }
    return true;
}

/* Appends the bytes from the following lines that start with ">", which continue a write. Comments
 * between those lines are skipped. */
static bool append_continuation_lines(MuxScriptBuilder *builder, GByteArray *bytes, GError **error)
{
    for (MuxScriptBuilder ahead = *builder; *ahead.rest;) {
        g_autofree char *line = mux_builder_take_line(&ahead);
        g_auto(GStrv) words = mux_builder_split_line_into_words(line + (*line == '>'));
        if (*line != '>' && words[0])
            break;
        *builder = ahead;
        if (!append_bytes(bytes, words, error))
            return false;
    }
    return true;
}

static bool read_transfer(MuxScriptBuilder *builder, char **words, bool read, GError **error)
{
    if (read ? g_strv_length(words) != 3 : g_strv_length(words) < 2)
        return mux_fail(error, MUX_ERROR_INPUT, "the line has too few or too many bytes\nWrite %s.",
                        read ? "r ADDRESS REGISTER COUNT" : "w ADDRESS REGISTER BYTE...");
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    uint8_t address = 0;
    if (!mux_builder_parse_8_bit_address(builder, words[0], read, &address, error) ||
        !append_bytes(bytes, words + 1, error))
        return false;
    mux_builder_add_txn(builder, MUX_PRINT_BYTES);
    if (!read && !append_continuation_lines(builder, bytes, error))
        return false;
    MuxMessage *message =
        mux_builder_add_message(builder, address, false, read ? 1 : bytes->len, error);
    if (!message)
        return false;
    memcpy(message->data, bytes->data, message->length);
    return !read || mux_builder_add_message(builder, address, true, bytes->data[1], error);
}

static bool read_speed_from_interface_name(MuxScript *script, const char *name, GError **error)
{
    const bool fast = g_ascii_strcasecmp(name, "i2cfast") == 0;
    if (!fast && g_ascii_strcasecmp(name, "i2cstd") != 0)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the interface \"%.40s\" is not I2C\n"
                        "Remove the lines for that interface, and set those pins in another way.",
                        name);
    script->max_hz = MIN(script->max_hz, fast ? 400000 : 100000);
    return true;
}

static bool read_command(MuxScriptBuilder *builder, char **words, GError **error)
{
    g_autofree char *rest = g_strjoinv(" ", words + 1);
    const bool is_command =
        !words[0][1] || words[0][0] == '>' || g_ascii_strcasecmp(words[0], "delay") == 0;
    const int command = is_command ? g_ascii_tolower(words[0][0]) : '\0';
    switch (command) {
    case 'w':
    case 'r':
        return read_transfer(builder, words + 1, command == 'r', error);
    case 'd':
        return mux_builder_add_wait(builder, rest, 1e3, error);
    case 'i':
        return read_speed_from_interface_name(builder->script, rest, error);
    case '>':
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "a line that starts with > continues a write, but it does not directly follow one\n"
            "Move the line directly below its write, or write it as w ADDRESS REGISTER BYTES.");
    case 'f':
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "the command f waits for a flag, which muxbench does not support in a script\n"
            "Replace it with a delay that is long enough, such as d 100.");
    case 'b':
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "the command b waits for the user, which muxbench does not support in a script\n"
            "Remove it, or split the script in two at this line.");
    default:
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%.40s\" is not a command of a Texas Instruments script\nUse w, r, d, i "
                        "or >, and put # before a comment.",
                        words[0]);
    }
}

static bool read_script(MuxScriptBuilder *builder, GError **error)
{
    while (*builder->rest) {
        g_autofree char *line = mux_builder_take_line(builder);
        g_auto(GStrv) words = mux_builder_split_line_into_words(line);
        mux_builder_warn_of_command_in_comment(builder, line);
        if (words[0] && !read_command(builder, words, error))
            return false;
    }
    return true;
}

const MuxScriptFormat mux_ti_script = {
    .name = "Texas Instruments script",
    .pattern = "[wr] +(0x)?[0-9a-f]{2} +(0x)?[0-9a-f]{1,2}\\b|i +(i2c|spi|gpio)",
    .read = read_script,
};
