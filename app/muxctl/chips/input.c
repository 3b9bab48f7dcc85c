#include "input.h"

#include "base/text.h"
#include "chip/settings.h"
#include "fields.h"

#define MAX_INPUT_BYTES (1 << 20)

typedef struct {
    MuxCli *cli;
    const char *device_text;
    const MuxChip *chip;
    GHashTable *labels; /* the device's labels; NULL until they are first needed */
    GPtrArray *notes;
} Parser;

/* Gets the device's labels without claiming the adapter. An unknown device has no labels. */
static GHashTable *find_labels(MuxCli *cli, const char *device_text)
{
    g_autoptr(MuxDevice) device =
        mux_cli_open_bench(cli, NULL)
            ? mux_bench_find_device(cli->bench, device_text, cli->via, NULL)
            : NULL;
    return device ? g_hash_table_ref(device->labels) : mux_labels_new();
}

/* The setting is first parsed with ids only, because an id has priority over a label. The device's
 * labels are loaded only if that fails. */
static bool add_setting(Parser *parser, const char *text, MuxPatch *settings, GError **error)
{
    if (mux_settings_add(settings, NULL, text, parser->notes, NULL))
        return true;
    if (!parser->labels)
        parser->labels = find_labels(parser->cli, parser->device_text);
    return mux_settings_add(settings, parser->labels, text, parser->notes, error);
}

/* Whether the line sets a field to "unknown", as `muxctl get` prints it. Such a line changes
 * nothing. */
static bool line_has_the_value_unknown(const MuxChip *chip, const char *line)
{
    g_auto(GStrv) parts = g_strsplit(line, "=", 2);
    if (!parts[1] || g_ascii_strcasecmp(g_strstrip(parts[1]), MUX_WORD_UNKNOWN) != 0)
        return false;
    const MuxField *field = mux_chip_find_field(chip, g_strstrip(parts[0]), NULL);
    return field && !mux_field_find_value(field, parts[1], NULL);
}

/* Adds the settings from one line. The line has either one setting, whose value may contain spaces
 * ("-10 dB"), or several settings. */
static bool add_settings_from_line(Parser *parser, const char *line, MuxPatch *settings,
                                   GError **error)
{
    /* A line with one "=" is one setting, even if it has spaces: a route's label may have them. */
    if (strchr(line, '=') == strrchr(line, '='))
        return line_has_the_value_unknown(parser->chip, line) ||
               add_setting(parser, line, settings, error);
    g_auto(GStrv) texts = g_regex_split_simple("\\s+(?=[\\w.]+\\s*[+-]?=)", line, 0, 0);
    for (char **text = texts; *text; text++)
        if (!line_has_the_value_unknown(parser->chip, *text) &&
            !add_setting(parser, *text, settings, error))
            return false;
    return true;
}

/* Whether `line` is one that `muxctl get` printed for a field in an optional register, and that the
 * user has not edited. Such a line has the remark "left alone" and the field's power-on value. */
static bool is_unedited_line_of_optional_field(const MuxChip *chip, const char *line,
                                               const char *remarks)
{
    g_autoptr(MuxState) power_on = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    MuxSetting setting;
    return strstr(remarks, MUX_REMARK_LEFT_ALONE) &&
           mux_chip_parse_setting(chip, line, &setting, NULL) &&
           mux_state_get_value(power_on, setting.field) == setting.value;
}

static bool add_standard_input(Parser *parser, MuxPatch *settings, MuxPatch *left_alone,
                               GError **error)
{
    g_autofree char *text = mux_text_load("-", MAX_INPUT_BYTES, error);
    if (!text)
        return false;
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    bool any = false;
    for (size_t i = 0; lines[i]; i++) {
        const char *remarks = lines[i] + strcspn(lines[i], "#");
        g_autofree char *line = g_strstrip(g_strndup(lines[i], (size_t)(remarks - lines[i])));
        if (!*line)
            continue;
        any = true;
        MuxPatch *patch =
            is_unedited_line_of_optional_field(parser->chip, line, remarks) ? left_alone : settings;
        if (!add_settings_from_line(parser, line, patch, error)) {
            g_prefix_error(error, "<stdin>:%zu: ", i + 1);
            return false;
        }
    }
    /* The likely cause is that the previous command in a pipe failed. */
    return any || mux_fail(error, MUX_ERROR_INPUT,
                           "standard input holds no settings\n"
                           "Give it FIELD=VALUE lines, as muxctl get prints them.");
}

static bool add_settings_from_arguments(Parser *parser, const char *const *words,
                                        MuxPatch *settings, MuxPatch *left_alone, GError **error)
{
    for (; *words; words++)
        if (g_str_equal(*words, "-") ? !add_standard_input(parser, settings, left_alone, error)
                                     : !add_setting(parser, *words, settings, error))
            return false;
    return true;
}

MuxPatch *mux_input_parse_settings(MuxCli *cli, const char *device_text, const char *const *words,
                                   MuxPatch *left_alone, GError **error)
{
    const MuxChip *chip = mux_patch_get_chip(left_alone);
    g_autoptr(MuxPatch) settings = mux_patch_new(chip);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    Parser parser = { .cli = cli, .device_text = device_text, .chip = chip, .notes = notes };
    const bool parsed = add_settings_from_arguments(&parser, words, settings, left_alone, error);
    g_clear_pointer(&parser.labels, g_hash_table_unref);
    if (!parsed)
        return NULL;
    for (size_t i = 0; i < notes->len; i++)
        mux_cli_print_message("note: %s", (const char *)notes->pdata[i]);
    if (!*words || mux_patch_count(settings) || mux_patch_count(left_alone))
        return g_steal_pointer(&settings);
    mux_fail(error, MUX_ERROR_INPUT,
             "every value on standard input is unknown\nGive at least one field a value.");
    return NULL;
}

void mux_input_add_other_optional_fields(MuxPatch *patch, const MuxPatch *left_alone)
{
    g_autoptr(MuxPatch) all = mux_patch_copy(left_alone);
    mux_patch_merge(all, patch);
    mux_patch_merge(patch, all);
}
