#include "board/route-hint.h"

#include "board/signal-text.h"
#include "common/widgets.h"
#include "model/remedies.h"

static void G_GNUC_PRINTF(2, 3) append_markup(GString *out, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *markup = g_markup_vprintf_escaped(format, args);
    va_end(args);
    g_string_append(out, g_strdelimit(markup, "\n", ' '));
}

/* Returns "Blu-ray → front: Video 1 to Out 1 → monitor". Free the result. */
static char *describe_path(MuxBoardModel *model, MuxBoardRoute route, const MuxSignalPath *path)
{
    if (!route.input)
        return g_strdup_printf("No input of the board reaches %s.", route.output->label);
    const GPtrArray *matched = mux_board_model_get_shown_devices(model);
    GString *text = g_string_new(NULL);
    if (path) {
        for (guint i = 0; i < path->hops->len; i++) {
            const MuxSignalHop *hop = &g_array_index(path->hops, MuxSignalHop, i);
            const MuxDevice *device = matched->pdata[hop->at.device->index];
            g_string_append_printf(
                text, "%s → %s: %s to %s", i ? "" : route.input->label,
                mux_device_get_title(device),
                mux_device_get_label(device, hop->input->id, hop->input->label),
                mux_device_get_label(device, hop->at.route->id, hop->at.route->label));
        }
    }
    if (text->len)
        g_string_append_printf(text, " → %s", route.output->label);
    return g_string_free(text, FALSE);
}

static void append_changes(GString *markup, const GPtrArray *changes)
{
    g_string_append(markup, changes->len ? "A click sends" : "Nothing to change");
    for (guint i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        g_autoptr(GString) settings = g_string_new(NULL);
        mux_patch_print(change->patch, settings);
        append_markup(markup, "%s <b>%s</b> <tt>%s</tt>", i ? ", then" : "",
                      mux_device_get_title(change->device), settings->str);
    }
}

void mux_route_hint_show(MuxHintLines *lines, MuxBoardModel *model, MuxRouteCell *cell,
                         const MuxRoutePlan *plan, const MuxSignalPath *path, const GError *error)
{
    g_return_if_fail(plan || error);
    MuxBoardRoute route;
    if (!mux_route_cell_get_route(cell, &route))
        return;
    const bool is_editable = mux_board_model_is_editable(model);
    g_autofree char *title = mux_route_cell_make_title(cell);
    g_autoptr(GString) markup = g_string_new(NULL);
    append_markup(markup, "<b>%s</b>   <tt>%s</tt>", title, mux_route_cell_get_text(cell));
    if (is_editable && plan && plan->disturbed->len) {
        g_autofree char *effects = mux_signal_text_describe_disturbed(model, plan);
        append_markup(markup, "   <b>No free path:</b> %s", effects);
    }
    g_string_append_c(markup, '\n');
    const char *remedy = NULL;
    g_autofree char *cause =
        plan ? NULL : mux_message_split_cause_and_remedy(error->message, &remedy);
    if (!is_editable)
        g_string_append(markup, "The route cannot be changed now");
    else if (plan)
        append_changes(markup, plan->changes);
    else
        append_markup(markup, "<b>Will be refused.</b> %s", cause);
    g_autofree char *help = plan ? describe_path(model, route, path)
                                 : mux_remedies_reword_for_window(remedy ? remedy : "");
    mux_hint_lines_show(lines, markup->str, help ? g_strdelimit(help, "\n", ' ') : "");
}
