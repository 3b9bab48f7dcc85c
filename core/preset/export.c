#include "preset/export.h"

#include "board/references.h"
#include "chip/guesses.h"
#include "chip/parameters.h"
#include "chip/plan.h"
#include "chip/route.h"
#include "i2c/scan.h"
#include "preset/export-c.h"
#include "preset/steps.h"

#include <string.h>

/* Whether the character is a zero-width joiner or non-joiner. These are invisible, but Persian
 * words and some emoji need them. */
static bool is_zero_width_joiner(gunichar c)
{
    return c == 0x200c || c == 0x200d;
}

GStrv mux_export_split_lines(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    g_autoptr(GString) plain = g_string_new(NULL);
    for (const char *at = g_strchomp(valid); *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        const bool is_lone_return = c == '\r' && at[1] != '\n';
        const bool is_unicode_line_break = c == 0x85 || c == 0x2028 || c == 0x2029;
        if (c == '\n' || is_lone_return || is_unicode_line_break)
            g_string_append_c(plain, '\n');
        else
            g_string_append_unichar(plain,
                                    g_unichar_isprint(c) || is_zero_width_joiner(c) ? c : ' ');
    }
    return g_strsplit(plain->str, "\n", -1);
}

/* Removes control characters from the user's text, because they could end a comment. */
static void remove_control_characters(char **text)
{
    g_auto(GStrv) lines = mux_export_split_lines(*text);
    g_free(*text);
    *text = g_strjoinv(" ", lines);
}

static char *format_warning_of_guessed_bits(const MuxPresetDevice *device, const MuxPatch *patch)
{
    const uint8_t address = mux_preset_get_path(device).address;
    g_autoptr(MuxState) before = mux_state_new(device->chip, MUX_SOURCE_POWER_ON);
    g_autoptr(GPtrArray) writes = mux_plan_build(before, address, patch, MUX_PLAN_EVERYTHING, NULL);
    return writes ? mux_guesses_describe_bits_outside_fields(before, address, writes) : NULL;
}

char *mux_preset_format_export_warnings(const MuxPreset *preset)
{
    g_return_val_if_fail(preset, NULL);
    GString *out = g_string_new(NULL);
    for (size_t i = 0; i < preset->devices->len; i++) {
        g_autoptr(MuxPatch) patch = mux_preset_get_patch(preset->devices->pdata[i], false);
        g_autofree char *warning = mux_patch_format_simulated_position_warning(patch, NULL);
        if (warning)
            g_string_append_printf(out, "%s%s", out->len ? "\n" : "", warning);
        g_autofree char *guesses = format_warning_of_guessed_bits(preset->devices->pdata[i], patch);
        if (guesses)
            g_string_append_printf(out, "%s%s", out->len ? "\n" : "", guesses);
    }
    return g_string_free(out, out->len == 0);
}

/* Returns the lines for the comment at the top of an exported header or script. Free the result. */
static GStrv make_top_comment_lines(const MuxPreset *preset)
{
    g_autoptr(GString) text = g_string_new(preset->name);
    if (preset->note)
        g_string_append_printf(text, "\n%s", preset->note);
    g_string_set_size(text, strlen(g_strchomp(text->str)));
    g_autofree char *warning = mux_preset_format_export_warnings(preset);
    if (warning)
        g_string_append_printf(text, "\n\nWarning: %s", warning);
    bool is_whole = true;
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        is_whole = is_whole && device->chip->write_all;
    }
    if (!is_whole)
        g_string_append(text, "\n\nWhole registers are written. A bit that no field describes gets "
                              "its power-on value.");
    g_string_append(
        text, "\n\n"
              "Nothing is read from the chips. On a board that is in use, an output that already\n"
              "has the right input may be disconnected or muted for a moment.");
    return mux_export_split_lines(text->str);
}

static void append_sh_comment(GString *out, const char *line)
{
    g_string_append_printf(out, "#%s%s\n", *line ? " " : "", line);
}

static void append_sh_step(GString *out, const MuxExportStep *step)
{
    if (step->heading)
        append_sh_comment(g_string_append_c(out, '\n'), step->heading);
    if (step->txn->wait_us) {
        char seconds[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(seconds, sizeof seconds, "%.6f", step->txn->wait_us / 1e6);
        while (g_str_has_suffix(seconds, "0") && !g_str_has_suffix(seconds, ".0"))
            seconds[strlen(seconds) - 1] = '\0';
        g_string_append_printf(out, "sleep %s\n", seconds);
    }
    for (char **comment = step->comments; *comment; comment++)
        if (**comment)
            append_sh_comment(out, *comment);
    const uint8_t address = step->txn->messages[0].address;
    const bool reserved = address < MUX_SCAN_FIRST || address > MUX_SCAN_LAST;
    g_string_append_printf(out, "i2ctransfer -y %s\"$BUS\" ", reserved ? "-a " : "");
    mux_txn_print(step->txn, out);
    g_string_append_c(out, '\n');
}

static char *export_sh(GStrv preface, const GPtrArray *steps)
{
    GString *out = g_string_new("#!/bin/sh\n");
    for (char **line = preface; *line; line++)
        append_sh_comment(out, *line);
    /* The script has no default bus number, so the user must give one. A default would be
     * dangerous, because on the wrong bus these addresses belong to other chips. */
    g_string_append(out, "#\n"
                         "# Exported by muxbench. Run it as `sh FILE BUS`, or `muxctl run FILE`.\n"
                         "# Keep the order and the waits. It stops at the first failure.\n"
                         "set -e\n"
                         "BUS=\"${1:?give the number of the I2C bus; i2cdetect -l lists them}\"\n");
    for (size_t i = 0; i < steps->len; i++)
        append_sh_step(out, steps->pdata[i]);
    return g_string_free(out, FALSE);
}

static void append_word(GString *out, const char *word)
{
    static const char plain[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-+=./@:,";
    g_autofree char *quoted = word[strspn(word, plain)] ? g_shell_quote(word) : NULL;
    g_string_append_printf(out, " %s", quoted ? quoted : word);
}

static void append_set_command(GString *out, const MuxPreset *preset, const MuxPresetDevice *device,
                               const MuxPatch *patch)
{
    if (mux_patch_count(patch) == 0)
        return;
    g_autofree char *name = mux_make_chip_reference_for_file(device->chip, NULL);
    g_autoptr(GHashTable) parameters = mux_chip_list_given_parameters(device->chip);
    g_autofree char *chip = mux_format_chip_id_with_parameters(name, parameters);
    g_autofree char *target =
        g_strdup_printf("%s@0x%02x", chip, mux_preset_get_path(device).address);
    g_string_append(out, out->len ? " && muxctl set" : "muxctl set");
    append_word(out, target);
    if (device->via.depth) {
        const size_t last = device->via.depth - 1U;
        const MuxPresetDevice *parent = mux_preset_find_switch(preset, &device->via, last);
        const MuxPath path = mux_preset_get_path(parent);
        g_autofree char *parent_chip = mux_make_chip_reference_for_file(parent->chip, NULL);
        g_autofree char *where = mux_path_format(&path);
        g_autofree char *via =
            g_strdup_printf("--via=%s@%s:%s", parent_chip, where, device->via.hops[last].channel);
        append_word(out, via);
    }
    for (size_t i = 0; i < mux_patch_count(patch); i++) {
        g_autofree char *setting = mux_setting_format(mux_patch_nth(patch, i));
        append_word(out, setting);
    }
}

/* Exports the preset as `muxctl set` commands. The commands name every field, because `set` does
 * not change other fields. The first commands turn off all bus switches; muxbench also learns from
 * them where the switches are. */
static char *export_muxctl(const MuxPreset *preset)
{
    GString *out = g_string_new(NULL);
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < preset->devices->len; i++) {
            const MuxPresetDevice *device = preset->devices->pdata[i];
            if (device->serves_devices != (pass == 0))
                continue;
            g_autoptr(MuxPatch) patch = mux_export_get_patch(device);
            if (device->serves_devices)
                mux_patch_set(patch, mux_route_get_off_setting(device->chip->channels));
            append_set_command(out, preset, device, patch);
        }
    }
    g_autoptr(GPtrArray) switches = mux_export_list_switches(preset);
    for (size_t i = 0; i < switches->len; i++) {
        const MuxPresetDevice *device = switches->pdata[i];
        g_autoptr(MuxPatch) patch = mux_patch_new(device->chip);
        mux_patch_set(patch, mux_export_get_final_switch_setting(device));
        append_set_command(out, preset, device, patch);
    }
    g_string_append_c(out, '\n');
    return g_string_free(out, FALSE);
}

static bool preset_lists_every_switch_it_needs(const MuxPreset *preset)
{
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        for (size_t level = 0; level < device->via.depth; level++)
            if (!mux_preset_find_switch(preset, &device->via, level))
                return false;
    }
    return true;
}

char *mux_preset_export(const MuxPreset *preset, MuxExportFormat format, GError **error)
{
    g_return_val_if_fail(preset && preset_lists_every_switch_it_needs(preset), NULL);
    g_autoptr(GPtrArray) steps = mux_export_list_steps(preset, error);
    if (!steps)
        return NULL;
    if (steps->len == 0) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "there is nothing to export\nAdd a chip, and set a field.");
        return NULL;
    }
    if (format == MUX_EXPORT_MUXCTL)
        return export_muxctl(preset);
    for (size_t i = 0; i < steps->len; i++) {
        MuxExportStep *step = steps->pdata[i];
        if (step->heading)
            remove_control_characters(&step->heading);
        for (char **comment = step->comments; *comment; comment++)
            remove_control_characters(comment);
    }
    g_auto(GStrv) preface = make_top_comment_lines(preset);
    return format == MUX_EXPORT_C ? mux_export_c(preset->name, preface, steps)
                                  : export_sh(preface, steps);
}
