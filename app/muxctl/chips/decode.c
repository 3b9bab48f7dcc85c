/* muxctl decode: shows the fields that the typed bytes contain. */
#include "status.h"

#include "base/words.h"

#define USE_LOG "To decode the bytes of a transaction, see muxctl help log."

static gboolean as_status;

/* A number with no prefix is hexadecimal, because analysers and datasheets print bytes in that
 * way. */
static bool parse_register_value(MuxState *state, size_t index, const char *word, GError **error)
{
    const MuxRegister *reg = &mux_state_get_chip(state)->registers[index];
    const size_t length = strlen(word);
    const bool bare = length && length <= (reg->width + 7U) / 8 * 2 &&
                      length == strspn(word, G_CSET_DIGITS "abcdefABCDEF");
    const bool marked = g_regex_match_simple("^0[xb].|h$", word, G_REGEX_CASELESS, 0);
    g_autofree char *text = g_strconcat(bare ? "0x" : "", word, NULL);
    uint32_t value;
    if (!(bare || marked) ||
        !mux_parse_number(text, (uint32_t)((UINT64_C(1) << reg->width) - 1), &value, NULL))
        return reg->width == 8
                   ? mux_fail(error, MUX_ERROR_INPUT,
                              "\"%s\" is not a byte\nWrite it like 4a, 0x4a, 4Ah or 0b01001010.",
                              word)
                   : mux_fail(error, MUX_ERROR_INPUT,
                              "\"%s\" is not a value of %u bits\nWrite each register as one "
                              "hexadecimal number.",
                              word, reg->width);
    mux_state_set_register(state, index, value, MUX_SOURCE_READ);
    if (reg->needs_commit)
        mux_state_set_register(state, reg->counterpart, value, MUX_SOURCE_READ);
    return true;
}

static GPtrArray *split_words(const char *const *args)
{
    GPtrArray *all = g_ptr_array_new_with_free_func(g_free);
    for (const char *const *arg = args; *arg; arg++) {
        g_auto(GStrv) words = g_strsplit_set(*arg, " \t\r\n,", -1);
        for (char **word = words; *word; word++)
            if (**word)
                g_ptr_array_add(all, g_strdup(*word));
    }
    return all;
}

/* "REGISTER=VALUE" */
static bool parse_register_assignments(MuxState *state, const GPtrArray *words, GError **error)
{
    for (size_t i = 0; i < words->len; i++) {
        g_auto(GStrv) parts = g_strsplit(words->pdata[i], "=", 2);
        if (!parts[1])
            return mux_fail(error, MUX_ERROR_INPUT,
                            "\"%s\" names no register\n"
                            "Write every argument as REGISTER=VALUE.",
                            parts[0]);
        const MuxChip *chip = mux_state_get_chip(state);
        const int index = mux_chip_parse_register(chip, parts[0], error);
        if (index >= 0 && chip->registers[index].kind == MUX_REGISTER_COMMAND)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "%s only takes commands, so it has no value to decode\n" USE_LOG,
                            parts[0]);
        if (index < 0 || !parse_register_value(state, (size_t)index, parts[1], error))
            return false;
    }
    return true;
}

static bool parse_status_bytes(MuxState *state, const GPtrArray *words, GError **error)
{
    const MuxChip *chip = mux_state_get_chip(state);
    const size_t count = chip->n_status_registers;
    if (words->len != count)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the %s has %zu status %s%s, not %u\n"
                        "Give the bytes as the chip returned them, with no address.",
                        chip->name, count, count == chip->n_status_bytes ? "byte" : "register",
                        count == 1 ? "" : "s", words->len);
    for (size_t i = 0; i < count; i++)
        if (!parse_register_value(state, chip->status_registers[i], words->pdata[i], error))
            return false;
    return true;
}

static bool fail_wrong_number_of_values(const MuxChip *chip, const GArray *all, size_t fewer,
                                        size_t given, GError **error)
{
    if (!all->len || chip->is_plain)
        return mux_fail(error, MUX_ERROR_INPUT, "the %s has no list of control registers\n%s",
                        chip->name, chip->is_plain ? "Give REGISTER=VALUE." : USE_LOG);
    g_autofree char *first = mux_chip_format_register_name(chip, g_array_index(all, size_t, 0));
    g_autofree char *last =
        mux_chip_format_register_name(chip, g_array_index(all, size_t, all->len - 1));
    g_autofree char *without = g_strdup_printf(" (%zu without the optional ones)", fewer);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "the %s has %u control %s%s%s, not %zu\n"
                    "Give one value for each register from %s to %s, with no address or register "
                    "number.%s%s\n" USE_LOG,
                    chip->name, all->len, chip->registers[0].width == 8 ? "byte" : "register",
                    all->len == 1 ? "" : "s", fewer == all->len ? "" : without, given, first, last,
                    chip->number_bits ? " Or give only some registers, each as REGISTER=VALUE."
                                      : "",
                    chip->n_status_registers ? "\nFor status bytes, add --status." : "");
}

/* Parses `words` as register values. There must be one word for every control register, or one for
 * every control register that is not optional. */
static bool parse_values_of_all_registers(MuxState *state, const GPtrArray *words, GError **error)
{
    const MuxChip *chip = mux_state_get_chip(state);
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(size_t));
    size_t fewer = 0;
    for (size_t i = 0; i < chip->n_registers; i++) {
        if (chip->registers[i].kind == MUX_REGISTER_CONTROL && !chip->registers[i].hidden) {
            g_array_append_val(all, i);
            fewer += !chip->registers[i].optional;
        }
    }
    if (!words->len || (words->len != all->len && words->len != fewer))
        return fail_wrong_number_of_values(chip, all, fewer, words->len, error);
    for (size_t i = 0, taken = 0; i < all->len; i++) {
        const size_t index = g_array_index(all, size_t, i);
        if ((words->len == all->len || !chip->registers[index].optional) &&
            !parse_register_value(state, index, words->pdata[taken++], error))
            return false;
    }
    return true;
}

/* Appends each of `fields` to the array `known`, if `state` knows that field's value. */
static void add_known_fields(GPtrArray *known, const MuxState *state, MuxField *fields,
                             size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (mux_state_get_source(state, &fields[i]) != MUX_SOURCE_UNKNOWN)
            g_ptr_array_add(known, &fields[i]);
}

static MuxExit run_decode(MuxCli *cli, const char *const *args, GError **error)
{
    const MuxChip *chip = mux_cli_find_chip(cli, args[0], error);
    if (!chip || (as_status && !mux_require_chip_has_status(chip, error)))
        return MUX_EXIT_USAGE;
    g_autoptr(GPtrArray) words = split_words(args + 1);
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_UNKNOWN);
    const bool pairs = words->len && strchr(words->pdata[0], '=');
    if (!(pairs       ? parse_register_assignments
          : as_status ? parse_status_bytes
                      : parse_values_of_all_registers)(state, words, error))
        return MUX_EXIT_USAGE;

    g_autoptr(GString) json = cli->json ? g_string_new(NULL) : NULL;
    if (json)
        mux_json_begin_chip(json, chip, -1);
    const MuxView view = { .chip = chip, .state = state, .typed_in = true };
    if (as_status && !pairs) {
        mux_status_show(json, view);
    } else {
        g_autoptr(GPtrArray) given = g_ptr_array_new();
        add_known_fields(given, state, chip->fields, chip->n_fields);
        if (pairs)
            add_known_fields(given, state, chip->status_fields, chip->n_status_fields);
        mux_fields_show(json, view, given);
    }
    if (json)
        mux_json_close_and_print(json);
    return MUX_EXIT_DONE;
}

static const GOptionEntry options[] = {
    { "status", 0, 0, G_OPTION_ARG_NONE, &as_status, "decode the bytes as status bytes" },
    { NULL },
};

const MuxCliCommand mux_command_decode = {
    .name = "decode",
    .arguments = "CHIP BYTE...",
    .summary = "decode control or status bytes into field values",
    .help = "Give one byte for each register, in order, with no address or register number.\n"
            "To decode only some registers, write each as REGISTER=VALUE.\n"
            "Bytes are hexadecimal (4a, 0x4a or 4Ah) or binary (0b01001010).\n"
            "To decode whole transactions, see muxctl help log.\n\n"
            "  muxctl decode CHIP 0x06=18\n"
            "  muxctl decode CHIP --status 91 4a 29 05",
    .options = options,
    .min_args = 2,
    .max_args = -1,
    .run = run_decode,
};
