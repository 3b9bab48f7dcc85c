#include "model/pins.h"

/* Adds to `rivals` each pin that must never be on together with `pin`. */
static void find_exclusive_pins(const MuxBoard *board, const MuxBoardPin *pin, GPtrArray *rivals)
{
    for (guint i = 0; i < board->exclusives->len; i++) {
        const MuxExclusivePins *group = board->exclusives->pdata[i];
        if (!g_ptr_array_find(group->pins, pin, NULL))
            continue;
        for (guint k = 0; k < group->pins->len; k++) {
            MuxBoardPin *other = group->pins->pdata[k];
            if (other != pin && !g_ptr_array_find(rivals, other, NULL))
                g_ptr_array_add(rivals, other);
        }
    }
}

GStrv mux_pins_list_settings_needed_to_set_pin(const MuxBoard *board, const char *setting)
{
    g_return_val_if_fail(board && setting, NULL);
    g_autoptr(GPtrArray) rivals = g_ptr_array_new();
    MuxPinSetting parsed;
    if (board->name && mux_board_parse_pin_setting(board, setting, &parsed, NULL) && parsed.is_on)
        find_exclusive_pins(board, parsed.pin, rivals);
    g_autoptr(GStrvBuilder) settings = g_strv_builder_new();
    for (guint i = 0; i < rivals->len; i++) {
        const MuxBoardPin *rival = rivals->pdata[i];
        g_autofree char *off = g_strconcat(rival->name, "=off", NULL);
        g_strv_builder_add(settings, off);
    }
    g_strv_builder_add(settings, setting);
    return g_strv_builder_end(settings);
}

char *mux_pins_format_held_list(const MuxBoardView *view)
{
    g_return_val_if_fail(view, NULL);
    guint n_left = 0;
    for (guint i = 0; i < view->pins->len; i++)
        n_left += g_array_index(view->pins, MuxPinState, i).is_held;
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < view->pins->len; i++) {
        const MuxPinState *pin = &g_array_index(view->pins, MuxPinState, i);
        if (!pin->is_held)
            continue;
        n_left--;
        if (text->len)
            g_string_append(text, n_left ? ", " : " and ");
        g_string_append_printf(text, "%s (%s)", pin->name, pin->value);
    }
    return g_string_free(text, text->len == 0);
}

bool mux_pins_has_inputs(const MuxBoard *board)
{
    g_return_val_if_fail(board, false);
    for (guint i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (pin->is_input)
            return true;
    }
    return false;
}

static void append_devices(GString *text, const char *verb, const GPtrArray *devices)
{
    for (guint i = 0; i < devices->len; i++) {
        const MuxBoardDevice *device = devices->pdata[i];
        g_string_append_printf(text, "%s%s", i ? ", " : verb, device->device->name);
    }
}

char *mux_pins_describe(const MuxBoardPin *pin)
{
    g_return_val_if_fail(pin, NULL);
    GString *text = g_string_new(pin->place);
    if (pin->is_input)
        g_string_append(text, pin->is_alarm ? " · alarm input" : " · input");
    if (pin->is_active_low)
        g_string_append(text, " · active low");
    if (pin->is_open_drain)
        g_string_append(text, " · open drain");
    append_devices(text, " · powers ", pin->powers);
    append_devices(text, " · resets ", pin->resets);
    return g_string_free(text, FALSE);
}
