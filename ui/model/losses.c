#include "model/losses.h"

#include "model/changes.h"

static bool has_device_newly_lost_settings(const GPtrArray *before, const GPtrArray *now)
{
    for (guint i = 0; i < now->len; i++) {
        const MuxDevice *device = now->pdata[i];
        const MuxDevice *was = device->lost_state ? mux_devices_find_same(before, device) : NULL;
        if (device->lost_state && !(was && was->lost_state))
            return true;
    }
    return false;
}

/* Returns the warning's text, or NULL if no chip may have lost its settings. Free the result. */
static char *describe_lost_settings(const GPtrArray *devices)
{
    g_autoptr(GPtrArray) lost = mux_changes_new();
    g_autoptr(GPtrArray) doubted = mux_changes_new();
    for (guint i = 0; i < devices->len; i++) {
        MuxDevice *device = devices->pdata[i];
        if (device->lost_state || device->may_have_lost_state)
            mux_changes_add(device->lost_state ? lost : doubted, device, NULL);
    }
    if (!lost->len && !doubted->len)
        return NULL;
    g_autofree char *lost_names = mux_changes_name_devices(lost);
    g_autofree char *doubted_names = mux_changes_name_devices(doubted);
    if (!lost->len)
        return g_strdup_printf("%s may have lost what was sent\nThe board may have lost power, "
                               "and %s cannot be read.",
                               doubted_names, doubted->len == 1 ? "this chip" : "these chips");
    GString *text = g_string_new(lost_names);
    g_string_append_printf(text,
                           " no longer %s what was sent\nThe board lost power, or another "
                           "controller wrote to it.",
                           lost->len == 1 ? "holds" : "hold");
    if (doubted->len)
        g_string_append_printf(text, " %s cannot be read, and may have lost its settings too.",
                               doubted_names);
    return g_string_free(text, FALSE);
}

bool mux_update_lost_settings_warning(MuxMessages *messages, const GPtrArray *before,
                                      const GPtrArray *now)
{
    g_return_val_if_fail(MUX_IS_MESSAGES(messages) && before && now, false);
    g_autofree char *old_text = describe_lost_settings(before);
    g_autofree char *text = describe_lost_settings(now);
    if (g_strcmp0(old_text, text) == 0)
        return false;
    const bool is_new_loss = has_device_newly_lost_settings(before, now);
    /* A warning that settings may have been lost must not replace an error in the message bar,
     * because that error is probably the cause. */
    const MuxProblem *shown = mux_messages_get_problem(messages);
    const bool has_room = shown->remedy == MUX_REMEDY_RESEND || (!shown->text && !old_text);
    if (!text)
        mux_messages_dismiss_if_remedy_is(messages, MUX_REMEDY_RESEND);
    else if (is_new_loss || has_room)
        mux_messages_warn(messages, MUX_REMEDY_RESEND, "%s", text);
    return is_new_loss;
}
