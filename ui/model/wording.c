/* Replaces the ids in a message with labels. A message is plain text, so the ids must be found by
 * searching. An id can also be an ordinary word, such as "volume". So a word is replaced only where
 * it must be an id: in a setting such as "tv_video=enc", and at known places in the core's
 * sentences. */
#include "model/wording.h"

#include "chip/explain.h"
#include "model/remedies.h"

#include <string.h>

#define ID "[a-z][a-z0-9_]*"
/* Matches a setting such as "field=value" in a message. The value may contain "." and ",", but
 * cannot end with them. */
#define SETTING "(?<![\\w./=:-])(" ID ")([+-]?=)([\\w.,+%/-]*[\\w%])"
#define FIRST_WORD "^(?=" ID " (?:has no value|cannot be exactly|of the .* has no input))"
#define AFTER_WORDS "code \\d+ of |position of |values are sent: |not read back: |left out: "
/* Two patterns that find a field's id in a message. One matches the next item in a list of ids, and
 * the other an id that is followed by a reason in brackets. */
#define NEXT_IN_LIST "\\G(?!^), |; (?=" ID " \\()"
#define FIELD_ALONE "(?:" FIRST_WORD "|" AFTER_WORDS "|" NEXT_IN_LIST ")\\K(" ID ")"
#define LINE_OF_FILE "^[^\\n]*\\S:\\d+: "

typedef struct {
    const char *message;
    const GPtrArray *devices;
} Context;

/* The field and the value that an id in a message refers to. */
typedef struct {
    const MuxField *field;
    const MuxValue *value;
    GHashTable *labels;
} MentionedSetting;

/* Rates how clearly the message names the device. A higher number is more certain. */
static int rate_how_clearly_message_names_device(const char *message, const MuxDevice *device)
{
    g_autofree char *described = mux_device_describe(device);
    g_autofree char *prefix = g_strconcat(device->name, ": ", NULL);
    if (strstr(message, described) || g_str_has_prefix(message, prefix))
        return 2;
    return strstr(message, device->chip->name) ? 1 : 0;
}

/* Looks up the field and the value for two ids that were found in a message. `value_id` may be
 * NULL. If the message could be about several devices, the user's labels are not used, because they
 * might belong to the wrong one. */
static MentionedSetting find_mentioned_field(const Context *context, const char *field_id,
                                             const char *value_id)
{
    MentionedSetting meaning = { .field = NULL };
    int best = -1;
    for (guint i = 0; i < context->devices->len; i++) {
        const MuxDevice *device = context->devices->pdata[i];
        const MuxField *field = mux_chip_find_field(device->chip, field_id, NULL);
        if (!field)
            field = mux_chip_find_status_field(device->chip, field_id, NULL);
        const MuxValue *value =
            field && value_id ? mux_field_find_value(field, value_id, NULL) : NULL;
        if (!field || (value_id && !value))
            continue;
        const int rating = rate_how_clearly_message_names_device(context->message, device);
        if (rating > best)
            meaning =
                (MentionedSetting){ .field = field, .value = value, .labels = device->labels };
        else if (rating == best)
            meaning.labels = NULL;
        best = MAX(best, rating);
    }
    return meaning;
}

void mux_wording_append_setting(GString *out, MuxSetting setting, GHashTable *labels)
{
    g_return_if_fail(out && setting.field && setting.value);
    g_string_append_printf(out, "%s: ", mux_get_field_label(setting.field, labels));
    mux_get_value_label(setting.field, setting.value, labels, out);
    if (setting.op != MUX_SET)
        g_string_append(out, setting.op == MUX_ADD ? " joined" : " open");
}

static MuxOperator parse_operator(const char *sign)
{
    if (sign[0] == '=')
        return MUX_SET;
    return sign[0] == '+' ? MUX_ADD : MUX_REMOVE;
}

/* Appends the labels for the ids in `match`. The match has a field's id; for a setting, it also has
 * the operator and the value's id. */
static gboolean append_labels(const GMatchInfo *match, GString *out, void *context)
{
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    const char *sign = parts[2];
    const MentionedSetting meaning =
        find_mentioned_field(context, parts[1], sign ? parts[3] : NULL);
    if (!meaning.field) {
        g_string_append(out, parts[0]);
    } else if (sign) {
        const MuxSetting setting = { .field = meaning.field,
                                     .value = meaning.value,
                                     .op = parse_operator(sign) };
        g_string_append(out, "“");
        mux_wording_append_setting(out, setting, meaning.labels);
        g_string_append(out, "”");
    } else {
        g_string_append(out, mux_get_field_label(meaning.field, meaning.labels));
    }
    return FALSE;
}

/* Free the result. */
static char *replace_ids(const char *text, const char *pattern, Context *context)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_DEFAULT, G_REGEX_MATCH_DEFAULT, NULL);
    return g_regex_replace_eval(regex, text, -1, 0, G_REGEX_MATCH_DEFAULT, append_labels, context,
                                NULL);
}

char *mux_reword_message_for_window(const char *message, const GPtrArray *devices)
{
    g_return_val_if_fail(message && devices, NULL);
    g_autofree char *text = mux_remedies_reword_for_window(message);
    if (g_regex_match_simple(LINE_OF_FILE, text, G_REGEX_DEFAULT, G_REGEX_MATCH_DEFAULT))
        return g_steal_pointer(&text);
    Context context = { .message = message, .devices = devices };
    g_autofree char *with_fields = replace_ids(text, FIELD_ALONE, &context);
    return replace_ids(with_fields, SETTING, &context);
}

char *mux_reword_device_message_for_window(const char *message, MuxDevice *device)
{
    g_return_val_if_fail(message && device, NULL);
    g_autoptr(GPtrArray) devices = g_ptr_array_new();
    g_ptr_array_add(devices, device);
    return mux_reword_message_for_window(message, devices);
}
