/* muxctl decode: bytes that the user types, as fields. */
#include "status.h"

#include "base/words.h"

static gboolean as_status;

/* Two digits are hexadecimal, as analysers and datasheets print bytes. */
static bool add_byte(GByteArray *bytes, const char *word, GError **error)
{
    const bool bare = g_regex_match_simple("^[0-9a-f]{1,2}$", word, G_REGEX_CASELESS, 0);
    const bool marked = g_regex_match_simple("^0[xb].|h$", word, G_REGEX_CASELESS, 0);
    g_autofree char *text = g_strconcat(bare ? "0x" : "", word, NULL);
    uint32_t number;
    if (!(bare || marked) || !mux_parse_number(text, UINT8_MAX, &number, NULL))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%s\" is not a byte\nWrite it like 4a, 0x4a, 4Ah or 0b01001010.", word);
    g_byte_array_append(bytes, &(const uint8_t){ (uint8_t)number }, 1);
    return true;
}

static GByteArray *parse_bytes(const char *const *args, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (const char *const *arg = args; *arg; arg++) {
        g_auto(GStrv) words = g_strsplit_set(*arg, " \t\r\n,", -1);
        for (char **word = words; *word; word++)
            if (**word && !add_byte(bytes, *word, error))
                return NULL;
    }
    return g_steal_pointer(&bytes);
}

static bool take_status(const MuxChip *chip, const GByteArray *bytes, MuxState *state,
                        GError **error)
{
    if (!mux_status_check(chip, error))
        return false;
    if (bytes->len != chip->n_status_bytes)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the %s has %zu status byte%s, not %u\nGive them as read, with no address.",
                        chip->name, chip->n_status_bytes, chip->n_status_bytes == 1 ? "" : "s",
                        bytes->len);
    memcpy(state->status, bytes->data, bytes->len);
    state->status_read = UINT32_MAX;
    return true;
}

/* All the registers, or all but the optional ones. */
static bool take_registers(const MuxChip *chip, const GByteArray *bytes, MuxState *state,
                           GError **error)
{
    size_t count = 0;
    for (size_t i = 0; i < chip->n_registers; i++) {
        if (chip->registers[i].optional && bytes->len != chip->n_registers)
            continue;
        state->bytes[i] = count < bytes->len ? bytes->data[count] : 0;
        state->sources[i] = MUX_SOURCE_READ;
        count++;
    }
    if (count == bytes->len)
        return true;
    g_autofree char *first = mux_chip_name_register(chip, 0);
    g_autofree char *last = mux_chip_name_register(chip, chip->n_registers - 1);
    g_autofree char *fewer = g_strdup_printf(" (%zu without the optional ones)", count);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "the %s has %zu control byte%s%s, not %u\n"
                    "Give one for each from %s to %s, with no address or register number.%s",
                    chip->name, chip->n_registers, chip->n_registers == 1 ? "" : "s",
                    count == chip->n_registers ? "" : fewer, bytes->len, first, last,
                    chip->n_status_bytes ? "\nFor status bytes, add --status." : "");
}

static MuxExit run_decode(MuxCli *cli, const char *const *args, GError **error)
{
    int address;
    const MuxChip *chip = mux_cli_parse_chip(cli, args[0], &address, error);
    g_autoptr(GByteArray) bytes = chip ? parse_bytes(args + 1, error) : NULL;
    if (!bytes)
        return MUX_EXIT_USAGE;
    MuxState state;
    mux_state_init(&state, chip, MUX_SOURCE_UNKNOWN);
    if (!(as_status ? take_status : take_registers)(chip, bytes, &state, error))
        return MUX_EXIT_USAGE;

    g_autoptr(JsonBuilder) builder = cli->json ? json_builder_new() : NULL;
    if (builder)
        mux_json_begin_chip(builder, chip, -1);
    const MuxView view = { chip, &state, .typed_in = true };
    if (as_status) {
        mux_status_show(builder, view);
    } else {
        g_autoptr(GPtrArray) given = g_ptr_array_new();
        for (size_t i = 0; i < chip->n_fields; i++)
            if (mux_state_get_source(&state, &chip->fields[i]) != MUX_SOURCE_UNKNOWN)
                g_ptr_array_add(given, &chip->fields[i]);
        mux_fields_show(builder, view, given);
    }
    if (builder)
        mux_json_finish(builder);
    return MUX_EXIT_DONE;
}

static const GOptionEntry options[] = {
    { "status", 0, 0, G_OPTION_ARG_NONE, &as_status, "they are status bytes" },
    { NULL },
};

const MuxCommand mux_command_decode = {
    .name = "decode",
    .arguments = "CHIP BYTE...",
    .summary = "turn control or status bytes into fields",
    .help = "Give a byte for each register, first to last, with no address or register number.\n"
            "Bytes are hexadecimal (4a, 0x4a or 4Ah) or binary (0b01001010). To decode whole\n"
            "transactions, see muxctl help log.\n\n"
            "  muxctl decode CHIP --status 91 4a 29 05",
    .options = options,
    .min_args = 2,
    .max_args = -1,
    .run = run_decode,
};
