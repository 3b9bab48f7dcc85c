/* muxctl place: finds and saves the bit position of a status signal, where the datasheet gives
 * none. */
#include "fields.h"
#include "position.h"

#include "base/words.h"

#include <stdio.h>

static gboolean forget;

/* The user is searching for the position of a signal in the status bytes. This is the progress of
 * that search, for one bit of the signal. */
typedef struct {
    /* the remaining candidates: a mask of the status bits that have equalled this bit in every
     * read */
    uint8_t fits[MUX_MAX_STATUS];
    bool seen[2]; /* whether this bit has been 0, and whether it has been 1 */
} BitSearch;

static bool fail_bad_position(const char *text, GError **error)
{
    return mux_fail(error, MUX_ERROR_INPUT,
                    "\"%s\" is not a bit position\n"
                    "Write BYTE.BIT: 2.7 is the top bit of byte 2.",
                    text);
}

static bool parse_bit(const MuxChip *chip, const MuxField *field, const char *text, MuxBit *bit,
                      GError **error)
{
    const char *dot = strrchr(text, '.');
    g_autofree char *head = dot ? g_strndup(text, (size_t)(dot - text)) : NULL;
    const bool in_bytes = field->is_status && chip->n_status_bytes;
    uint32_t byte = 0, number;
    if (!dot || !mux_parse_number(dot + 1, MUX_MAX_WIDTH - 1, &number, NULL) ||
        (!chip->has_pages && !mux_parse_number(head, UINT16_MAX, &byte, NULL)))
        return fail_bad_position(text, error);
    const int index = in_bytes ? (byte < chip->n_status_bytes ? chip->status_registers[byte] : -1)
                      : chip->has_pages ? mux_chip_parse_register(chip, head, NULL)
                                        : mux_chip_find_register(chip, 0, byte);
    if (index < 0)
        return mux_fail(error, MUX_ERROR_INPUT, "the %s has no %s %s\nSee muxctl describe %s.",
                        chip->name, in_bytes ? "status byte" : chip->register_noun, head, chip->id);
    *bit = (MuxBit){ .index = (uint16_t)index, .bit = (uint8_t)number };
    return number < chip->registers[index].width || fail_bad_position(text, error);
}

static bool parse_bits(const MuxChip *chip, const MuxField *field, const char *const *texts,
                       MuxBit *bits, GError **error)
{
    const unsigned count = g_strv_length((GStrv)texts);
    if (count != field->width)
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "the field %s has %u bit%s, but %u %s given\n"
            "Give one position for each bit, as BYTE.BIT, starting with the most significant bit.",
            field->id, field->width, field->width == 1 ? "" : "s", count,
            count == 1 ? "was" : "were");
    for (size_t i = 0; i < count; i++) {
        if (!parse_bit(chip, field, texts[i], &bits[i], error))
            return false;
        for (size_t k = 0; k < i; k++)
            if (bits[k].index == bits[i].index && bits[k].bit == bits[i].bit)
                return mux_fail(error, MUX_ERROR_INPUT,
                                "the bit %s is given twice\n"
                                "Give each bit once.",
                                texts[i]);
    }
    return true;
}

/* Asks the user, and returns the answer's first letter, or 0 if there is no answer. */
static bool ask_user_for_one_letter(MuxCli *cli, const char *question, char *letter, GError **error)
{
    fprintf(stderr, "%s ", question);
    int c;
    for (*letter = 0; (c = getchar()) != EOF && c != '\n';)
        if (!*letter && !g_ascii_isspace(c))
            *letter = g_ascii_tolower((char)c);
    if (c != EOF || *letter)
        return true;
    fputc('\n', stderr);
    return mux_cli_check_not_interrupted(cli, error) &&
           mux_fail(error, MUX_ERROR_INPUT,
                    "the question got no answer from standard input, so nothing was saved\n"
                    "Run the command in a terminal, or give the positions as BYTE.BIT.");
}

/* Appends " BYTE.BIT" to `text` for each 1 bit in `bytes`, and returns the number of those bits.
 * `last` receives the position of the last one. */
static size_t append_positions_of_set_bits(const uint8_t *bytes, size_t length, GString *text,
                                           MuxBit *last)
{
    size_t count = 0;
    for (size_t n = 0; n < 8 * length; n++) {
        const MuxBit bit = { .index = (uint8_t)(n / 8), .bit = (uint8_t)(7 - n % 8) };
        if (bytes[bit.index] >> bit.bit & 1) {
            g_string_append_printf(text, " %u.%u", bit.index, bit.bit);
            *last = bit;
            count++;
        }
    }
    return count;
}

static void rule_out_status_bits_that_do_not_match(BitSearch *searches, const MuxField *field,
                                                   uint32_t code, const uint8_t *status)
{
    for (size_t i = 0; i < field->width; i++) {
        const bool one = code >> (field->width - 1 - i) & 1;
        searches[i].seen[one] = true;
        for (size_t k = 0; k < MUX_MAX_STATUS; k++)
            searches[i].fits[k] &= one ? status[k] : ~status[k];
    }
}

/* Returns true if the search is complete: each bit of the signal has changed, and exactly one
 * status bit has changed with it. */
static bool identify_status_bits_of_signal(const BitSearch *searches, const MuxChip *chip,
                                           const MuxField *field, MuxBit *bits)
{
    g_autoptr(GString) unused = g_string_new(NULL);
    for (size_t i = 0; i < field->width; i++)
        if (!searches[i].seen[0] || !searches[i].seen[1] ||
            append_positions_of_set_bits(searches[i].fits, chip->n_status_bytes, unused,
                                         &bits[i]) != 1)
            return false;
    for (size_t i = 0; i < field->width; i++)
        bits[i].index = chip->status_registers[bits[i].index];
    return true;
}

static bool fail_bit_search(const MuxChip *chip, const MuxField *field, const uint8_t *moved,
                            GError **error)
{
    g_autoptr(GString) list = g_string_new(NULL);
    MuxBit last;
    if (!append_positions_of_set_bits(moved, chip->n_status_bytes, list, &last))
        return mux_fail(error, MUX_ERROR_MISMATCH,
                        "no status bit changed, so nothing was saved\n"
                        "Check that the change reaches the chip%s%s.",
                        field->pins ? " at pin " : "", field->pins ? field->pins : "");
    return mux_fail(
        error, MUX_ERROR_MISMATCH,
        "the bits that changed do not identify %s, so nothing was saved:%s\n"
        "Try again, and change only this one signal. Or give the positions as BYTE.BIT.",
        field->id, list->str);
}

/* Asks the user to give the signal each of its values, until its status bits are identified. */
static bool search_for_bits(MuxCli *cli, MuxDevice *device, const MuxField *field, MuxBit *bits,
                            GError **error)
{
    BitSearch searches[MUX_MAX_WIDTH] = { 0 };
    for (size_t i = 0; i < field->width; i++)
        memset(searches[i].fits, UINT8_MAX, sizeof searches[i].fits);
    uint8_t moved[MUX_MAX_STATUS] = { 0 }, status[MUX_MAX_STATUS] = { 0 };
    for (size_t n = 0; n < field->n_values; n++) {
        const MuxValue *value = mux_field_get_nth_value(field, n);
        g_autofree char *question =
            g_strdup_printf("Make %s \"%s\", then press Enter:", field->label, value->label);
        char letter;
        g_autoptr(MuxDevice) now =
            ask_user_for_one_letter(cli, question, &letter, error)
                ? mux_bench_refresh_device_state(cli->bench, device,
                                                 MUX_READ_STATUS | MUX_READ_CLEARING, error)
                : NULL;
        if (!now)
            return false;
        for (size_t k = 0; k < now->chip->n_status_bytes; k++) {
            const uint8_t byte =
                (uint8_t)mux_state_get_register(now->state, now->chip->status_registers[k]);
            moved[k] |= n ? status[k] ^ byte : 0;
            status[k] = byte;
        }
        rule_out_status_bits_that_do_not_match(searches, field, value->code, status);
        if (identify_status_bits_of_signal(searches, device->chip, field, bits))
            return true;
    }
    return fail_bit_search(device->chip, field, moved, error);
}

static bool find_field_bits_by_asking_user(MuxCli *cli, const char *text, const MuxChip *chip,
                                           const MuxField *field, MuxBit *bits, GError **error)
{
    if (!field->is_status || !chip->n_status_bytes)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is not a status signal%s, so muxctl cannot search for its bits\n"
                        "Give its position yourself, as REGISTER.BIT.",
                        field->id, field->is_status ? " in a run of bytes" : "");
    g_autoptr(MuxDevice) named = mux_cli_connect_and_get_device(cli, text, chip, error);
    g_autoptr(MuxDevice) read =
        named ? mux_bench_refresh_device_state(cli->bench, named, MUX_READ_REGISTERS, error) : NULL;
    if (!read)
        return false;
    g_autoptr(MuxDevice) device = mux_device_copy_with_description(read, chip);
    if (!mux_state_status_is_valid(device->state, field))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the signal %s is not valid with the present settings: %s\n"
                        "Change the setting %s first.",
                        field->id, field->invalid_why, field->valid.field->id);
    MuxField found = *field;
    found.placed = true;
    found.bits = bits;
    if (!search_for_bits(cli, device, field, bits, error))
        return false;
    g_autofree char *position = mux_field_format_position(&found);
    g_autofree char *question =
        g_strdup_printf("The signal changed %s. Save that position? [y/N]", position);
    char letter;
    return ask_user_for_one_letter(cli, question, &letter, error) &&
           (letter == 'y' || mux_fail(error, MUX_ERROR_INPUT, "nothing was saved"));
}

static void report_placement(const MuxCli *cli, const MuxChip *old, const MuxChip *chip,
                             const char *id)
{
    const MuxField *field = mux_fields_find_control_or_status(chip, id, NULL);
    for (size_t i = 0; i < chip->n_status_fields; i++)
        if (old->status_fields[i].placed && !chip->status_fields[i].placed &&
            &chip->status_fields[i] != field)
            mux_cli_print_message("another signal, %s, was guessed to use the same bits, so its "
                                  "position is now unknown",
                                  chip->status_fields[i].id);
    if (field->certainty == MUX_CERTAINTY_SIMULATED)
        mux_cli_print_message(
            "this position is marked as simulated, and the real chip may use other bits\n"
            "The position applies on every adapter, until you run muxctl place --forget.");
    if (!cli->json) {
        g_autofree char *position = mux_field_format_position(field);
        printf("%s: %s%s%s\n", id, position, field->placed ? "; " : "",
               field->placed ? mux_certainty_name(field->certainty) : "");
        return;
    }
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_begin_chip(json, chip, -1);
    mux_json_add_text(json, "field", id);
    mux_field_add_position(json, field);
    mux_json_add_text(json, "certainty", mux_certainty_name(field->certainty));
    mux_json_close_and_print(json);
}

static MuxExit run_place(MuxCli *cli, const char *const *args, GError **error)
{
    const MuxChip *chip = mux_cli_find_chip(cli, args[0], error);
    const MuxField *field = chip ? mux_fields_find_control_or_status(chip, args[1], error) : NULL;
    if (!field)
        return MUX_EXIT_USAGE;
    if (forget && args[2]) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "--forget cannot be used together with positions\n"
                 "Leave out --forget, or leave out the positions.");
        return MUX_EXIT_USAGE;
    }
    MuxBit bits[MUX_MAX_WIDTH] = { 0 };
    if (!forget &&
        !(args[2] ? parse_bits(chip, field, args + 2, bits, error)
                  : find_field_bits_by_asking_user(cli, args[0], chip, field, bits, error)))
        return MUX_EXIT_FAILED;

    /* If the user typed the positions, the adapter was never opened. In that case the name given
     * with -a shows whether the adapter is the simulator. */
    const char *adapter = cli->bench ? mux_bench_get_info(cli->bench)->id : cli->adapter;
    const bool simulated = g_ascii_strcasecmp(adapter, "sim") == 0;
    const MuxChip *placed = mux_catalog_save_bit_position(cli->catalog, chip, field,
                                                          forget ? NULL : bits, simulated, error);
    if (!placed)
        return MUX_EXIT_FAILED;
    report_placement(cli, chip, placed, field->id);
    return MUX_EXIT_DONE;
}

static const GOptionEntry options[] = {
    { "forget", 0, 0, G_OPTION_ARG_NONE, &forget,
      "forget the saved position, and use the one from the chip's description" },
    { NULL },
};

const MuxCliCommand mux_command_place = {
    .name = "place",
    .arguments = "CHIP SIGNAL [BYTE.BIT...]",
    .summary = "find out which status bit shows a signal, and save that position",
    .help =
        "Some datasheets do not say which bit shows a status signal. To find that bit, name only\n"
        "the signal. muxctl then asks you to change the signal, for example by plugging a cable\n"
        "in and out. It finds the bits that changed, and saves them if you confirm.\n\n"
        "  muxctl place CHIP s1_plug\n\n"
        "If you know the bits, list them as BYTE.BIT, starting with the most significant bit.\n"
        "This example means bits 5 and 4 of status byte 2:\n\n"
        "  muxctl place CHIP s1_aspect 2.5 2.4\n\n"
        "For a control field whose position is only a guess, list its bits as REGISTER.BIT.\n"
        "A position that you find on the simulator is marked \"simulated\".",
    .options = options,
    .min_args = 2,
    .max_args = -1,
    .run = run_place,
};
