#include "input.h"

#include "base/text.h"
#include "fields.h"

#define MAX_INPUT_BYTES (1 << 20)

static const MuxValue *find_value(const GArray *settings, const MuxField *field)
{
    for (size_t i = 0; i < settings->len; i++)
        if (g_array_index(settings, MuxSetting, i).field == field)
            return g_array_index(settings, MuxSetting, i).value;
    return NULL;
}

static bool add_setting(const MuxChip *chip, const char *text, GArray *settings, GError **error)
{
    MuxSetting setting;
    if (!mux_chip_parse_setting(chip, text, &setting, error))
        return false;
    const MuxValue *earlier = find_value(settings, setting.field);
    if (!earlier)
        g_array_append_val(settings, setting);
    return !earlier || earlier == setting.value ||
           mux_fail(error, MUX_ERROR_INPUT, "%s is given as both %s and %s\nKeep one.",
                    setting.field->id, earlier->id, setting.value->id);
}

/* Whether it is what `get` prints for a field of unknown value, which asks for no change. */
static bool is_unknown(const MuxChip *chip, const char *line)
{
    g_auto(GStrv) parts = g_strsplit(line, "=", 2);
    if (!parts[1] || g_ascii_strcasecmp(g_strstrip(parts[1]), MUX_WORD_UNKNOWN) != 0)
        return false;
    const MuxField *field = mux_chip_find_field(chip, g_strstrip(parts[0]), NULL);
    return field && !mux_field_find_value(field, parts[1], NULL);
}

/* One setting, whose value may hold spaces ("-10 dB"), or several as on a command line. */
static bool add_line(const MuxChip *chip, const char *line, GArray *settings, GError **error)
{
    g_auto(GStrv) texts = g_regex_split_simple("\\s+(?=\\w+\\s*=)", line, 0, 0);
    for (char **text = texts; *text; text++)
        if (!is_unknown(chip, *text) && !add_setting(chip, *text, settings, error))
            return false;
    return true;
}

/* Whether `line` still has the value that `get` assumed for a register that is left alone. */
static bool is_at_rest(const MuxChip *chip, const char *line, const char *remarks)
{
    MuxState power_on;
    mux_state_init(&power_on, chip, MUX_SOURCE_POWER_ON);
    MuxSetting setting;
    return strstr(remarks, MUX_REMARK_LEFT_ALONE) &&
           mux_chip_parse_setting(chip, line, &setting, NULL) &&
           mux_state_get_value(&power_on, setting.field) == setting.value;
}

static bool add_standard_input(const MuxChip *chip, GArray *settings, GArray *resting,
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
        if (!add_line(chip, line, is_at_rest(chip, line, remarks) ? resting : settings, error)) {
            g_prefix_error(error, "<stdin>:%zu: ", i + 1);
            return false;
        }
    }
    /* Most likely the command before it in a pipe failed. */
    return any || mux_fail(error, MUX_ERROR_INPUT,
                           "standard input holds no settings\n"
                           "Give it FIELD=VALUE lines, as muxctl get prints them.");
}

GArray *mux_input_parse_settings(const MuxChip *chip, const char *const *words, GArray *resting,
                                 GError **error)
{
    g_autoptr(GArray) settings = g_array_new(FALSE, FALSE, sizeof(MuxSetting));
    for (const char *const *word = words; *word; word++)
        if (g_str_equal(*word, "-") ? !add_standard_input(chip, settings, resting, error)
                                    : !add_setting(chip, *word, settings, error))
            return NULL;
    if (!*words || settings->len || resting->len)
        return g_steal_pointer(&settings);
    mux_fail(error, MUX_ERROR_INPUT,
             "every value on standard input is unknown\nGive at least one field a value.");
    return NULL;
}

void mux_input_wake_settings(GArray *settings, const GArray *resting)
{
    for (size_t i = 0; i < resting->len; i++) {
        const MuxSetting setting = g_array_index(resting, MuxSetting, i);
        if (!find_value(settings, setting.field))
            g_array_append_val(settings, setting);
    }
}

const MuxDevice *mux_input_attach(MuxCli *cli, const MuxChip *chip, int address, GError **error)
{
    if (!mux_bench_get_bus(cli->bench) && !mux_cli_connect(cli, error))
        return NULL;
    return mux_bench_add(cli->bench, chip, address, error);
}
