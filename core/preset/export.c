#include "preset/export.h"

#include "base/words.h"
#include "chip/observe.h"
#include "chip/plan.h"
#include "preset/internal.h"

#include <string.h>

GPtrArray *mux_export_plan(const MuxPresetDevice *device, GError **error)
{
    MuxState unknown;
    MuxWanted wanted;
    mux_state_init(&unknown, device->chip, MUX_SOURCE_UNKNOWN);
    mux_preset_get_wanted(device, false, &wanted);
    return mux_plan_build(device->chip, mux_preset_get_address(device), &unknown, &wanted, error);
}

/* Invisible, but part of words in Persian and of some emoji. */
static bool is_joiner(gunichar c)
{
    return c == 0x200c || c == 0x200d;
}

GStrv mux_export_split_lines(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    g_autoptr(GString) plain = g_string_new(NULL);
    for (const char *at = g_strchomp(valid); *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (c == '\n' || (c == '\r' && at[1] != '\n') || c == 0x85 || c == 0x2028 || c == 0x2029)
            g_string_append_c(plain, '\n');
        else
            g_string_append_unichar(plain, g_unichar_isprint(c) || is_joiner(c) ? c : ' ');
    }
    return g_strsplit(plain->str, "\n", -1);
}

char *mux_export_describe_device(const MuxPresetDevice *device)
{
    g_autofree char *speed = mux_format_speed(device->chip->max_hz);
    return g_strdup_printf("%s at 0x%02x, on a bus of at most %s", device->chip->name,
                           mux_preset_get_address(device), speed);
}

static void append_name(GString *out, const MuxPresetDevice *device, const char *id)
{
    const char *label = id ? g_hash_table_lookup(device->labels, id) : NULL;
    if (label)
        g_string_append_printf(out, " (%s)", label);
}

static char *describe_register(const MuxPresetDevice *device, const MuxAccess *access,
                               const MuxState *state)
{
    const MuxChip *chip = device->chip;
    g_autofree char *name = mux_chip_name_register(chip, access->index);
    GString *out = g_string_new(name);
    const char *separator = ": ";
    for (const MuxField *field = chip->fields; field < chip->fields + chip->n_fields; field++) {
        if (!mux_field_get_mask(field, access->index))
            continue;
        g_string_append_printf(out, "%s%s", separator, field->id);
        separator = " ";
        /* Where a field spans registers, its value is only there once the last is written. */
        const MuxValue *value = mux_state_get_value(state, field);
        if (!value) {
            g_string_append(out, " (in part)");
            continue;
        }
        append_name(out, device, field->block ? field->id : NULL);
        g_string_append_printf(out, "=%s", value->id);
        append_name(out, device, value->input ? value->input->id : NULL);
    }
    return g_string_free(out, FALSE);
}

typedef struct {
    const MuxPresetDevice *device;
    GStrvBuilder *lines;
} Description;

static void describe_byte(const MuxAccess *access, const MuxState *state, void *data)
{
    const Description *description = data;
    g_autofree char *text = access->kind == MUX_ACCESS_WRITE
                                ? describe_register(description->device, access, state)
                                : NULL;
    g_auto(GStrv) parts = mux_export_split_lines(text);
    g_autofree char *line = g_strjoinv(" ", parts);
    g_strv_builder_add(description->lines, line);
}

GStrv mux_export_describe(const MuxPresetDevice *device, MuxState *state, MuxTxn *txn)
{
    MuxMessage *message = &txn->messages[0];
    message->address_ack = MUX_ACK_YES;
    memset(message->acks, MUX_ACK_YES, message->length);
    mux_txn_settle(txn);
    g_autoptr(GStrvBuilder) lines = g_strv_builder_new();
    mux_observe(device->chip, message->address, state, txn, describe_byte,
                &(Description){ device, lines });
    return g_strv_builder_end(lines);
}

static void append_sh_comment(GString *out, const char *text)
{
    g_auto(GStrv) lines = mux_export_split_lines(text);
    for (char **line = lines; *line; line++)
        g_string_append_printf(out, "#%s%s\n", **line ? " " : "", *line);
}

static void append_sh_write(GString *out, const MuxPresetDevice *device, MuxState *state,
                            MuxTxn *txn)
{
    if (txn->wait_us) {
        char seconds[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(seconds, sizeof seconds, "%.6f", txn->wait_us / 1e6);
        while (g_str_has_suffix(seconds, "0") && !g_str_has_suffix(seconds, ".0"))
            seconds[strlen(seconds) - 1] = '\0';
        g_string_append_printf(out, "sleep %s\n", seconds);
    }
    g_auto(GStrv) comments = mux_export_describe(device, state, txn);
    for (char **comment = comments; *comment; comment++)
        append_sh_comment(out, *comment);
    uint8_t address = txn->messages[0].address;
    bool reserved = address < MUX_SCAN_FIRST || address > MUX_SCAN_LAST;
    g_string_append_printf(out, "i2ctransfer -y %s\"$BUS\" ", reserved ? "-a " : "");
    mux_txn_print(txn, out);
    g_string_append_c(out, '\n');
}

static char *export_sh(const MuxPreset *preset, GError **error)
{
    g_autoptr(GString) out = g_string_new("#!/bin/sh\n");
    append_sh_comment(out, preset->name);
    append_sh_comment(out, preset->note);
    /* There is no default bus: on the wrong one these addresses are other chips. */
    g_string_append(out, "#\n"
                         "# Exported by muxbench. Run it as `sh FILE BUS`, or `muxctl run FILE`.\n"
                         "# Keep the order and the waits. It stops at the first failure.\n"
                         "set -e\n"
                         "BUS=\"${1:?give the number of the I2C bus; i2cdetect -l lists them}\"\n");
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        g_autoptr(GPtrArray) batch = mux_export_plan(device, error);
        if (!batch)
            return NULL;
        g_autofree char *title = mux_export_describe_device(device);
        append_sh_comment(g_string_append_c(out, '\n'), title);
        MuxState state;
        mux_state_init(&state, device->chip, MUX_SOURCE_UNKNOWN);
        for (size_t t = 0; t < batch->len; t++)
            append_sh_write(out, device, &state, batch->pdata[t]);
    }
    return g_string_free(g_steal_pointer(&out), FALSE);
}

static void append_word(GString *out, const char *word)
{
    static const char plain[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-+=./@:,";
    g_autofree char *quoted = word[strspn(word, plain)] ? g_shell_quote(word) : NULL;
    g_string_append_printf(out, " %s", quoted ? quoted : word);
}

/* Every field is named, since `set` keeps the others. */
static char *export_muxctl(const MuxPreset *preset)
{
    GString *out = g_string_new(NULL);
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        const MuxChip *chip = device->chip;
        g_autofree char *name = mux_preset_refer_to_chip(chip);
        g_autofree char *target =
            g_strdup_printf("%s@0x%02x", name, mux_preset_get_address(device));
        g_string_append(out, i ? " && muxctl set" : "muxctl set");
        append_word(out, target);
        for (const MuxField *field = chip->fields; field < chip->fields + chip->n_fields; field++) {
            const MuxValue *value = mux_preset_get_value(device, field, false);
            g_autofree char *setting = value ? g_strjoin("=", field->id, value->id, NULL) : NULL;
            if (setting)
                append_word(out, setting);
        }
    }
    g_string_append_c(out, '\n');
    return g_string_free(out, FALSE);
}

char *mux_preset_export(const MuxPreset *preset, MuxExportFormat format, GError **error)
{
    if (preset->devices->len == 0) {
        mux_fail(error, MUX_ERROR_INPUT, "there is no chip to export\nAdd one first.");
        return NULL;
    }
    return format == MUX_EXPORT_C    ? mux_export_c(preset, error)
           : format == MUX_EXPORT_SH ? export_sh(preset, error)
                                     : export_muxctl(preset);
}
