/* Delays updates of a widget while the user is pressing it or typing in it. GTK has no signal for
 * the end of that, so a timer checks the widget. The timer runs only while an update is waiting. */
#include "common/interaction.h"

#include "common/value-entry.h"

/* The interval for checking whether the user is still pressing or typing. The update waits until
 * two checks in a row find no activity, because a GtkSwitch acts only after its animation has
 * ended. */
#define LOOK_MS 120
#define WAIT_KEY "interaction-wait"
#define UNFINISHED_KEY "interaction-unfinished"

typedef struct {
    GCallback func;
    void *data;
} Call;

typedef struct {
    GtkWidget *area;
    GArray *calls;
    guint source;
    bool was_in_use; /* whether the user was using the area at the timer's last check */
} DeferredCalls;

static bool is_pressed(GtkWidget *widget)
{
    if (GTK_IS_BUTTON(widget) && gtk_widget_has_css_class(widget, "keyboard-activating"))
        return true;
    /* Also check for an active gesture, because GTK can leave the ACTIVE flag set after a popover
     * has closed. */
    if (!(gtk_widget_get_state_flags(widget) & GTK_STATE_FLAG_ACTIVE))
        return false;
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_GESTURE(controller) && gtk_gesture_is_active(GTK_GESTURE(controller)))
            return true;
    }
    return false;
}

static bool is_being_typed(GtkWidget *widget)
{
    return MUX_IS_VALUE_ENTRY(widget) && mux_value_entry_is_being_typed(MUX_VALUE_ENTRY(widget));
}

static bool is_in_use(GtkWidget *widget)
{
    if (!gtk_widget_get_mapped(widget))
        return false;
    if (GTK_IS_POPOVER(widget) || is_pressed(widget) || is_being_typed(widget) ||
        g_object_get_data(G_OBJECT(widget), UNFINISHED_KEY))
        return true;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child)) {
        if (is_in_use(child))
            return true;
    }
    return false;
}

static void free_deferred_calls(void *data)
{
    g_autofree DeferredCalls *wait = data;
    g_clear_handle_id(&wait->source, g_source_remove);
    g_array_unref(wait->calls);
}

static gboolean run_deferred_calls_if_area_is_idle(void *data)
{
    DeferredCalls *wait = data;
    const bool was_in_use = wait->was_in_use;
    wait->was_in_use = is_in_use(wait->area);
    if (was_in_use || wait->was_in_use)
        return G_SOURCE_CONTINUE;

    g_autoptr(GtkWidget) area = g_object_ref(wait->area);
    g_autoptr(GArray) calls = g_array_ref(wait->calls);
    wait->source = 0;
    g_object_set_data(G_OBJECT(area), WAIT_KEY, NULL);
    for (guint i = 0; i < calls->len; i++) {
        if (!gtk_widget_get_root(area))
            break;
        const Call *call = &g_array_index(calls, Call, i);
        ((void (*)(void *))call->func)(call->data);
    }
    return G_SOURCE_REMOVE;
}

static DeferredCalls *start_timer_for_deferred_calls(GtkWidget *area)
{
    DeferredCalls *wait = g_new(DeferredCalls, 1);
    *wait =
        (DeferredCalls){ .area = area,
                         .calls = g_array_new(FALSE, FALSE, sizeof(Call)),
                         .source = g_timeout_add(LOOK_MS, run_deferred_calls_if_area_is_idle, wait),
                         .was_in_use = true };
    g_object_set_data_full(G_OBJECT(area), WAIT_KEY, wait, free_deferred_calls);
    return wait;
}

bool mux_interaction_defer_if_user_is_busy(GtkWidget *area, GCallback func, void *data)
{
    g_return_val_if_fail(GTK_IS_WIDGET(area) && func, false);
    DeferredCalls *wait = g_object_get_data(G_OBJECT(area), WAIT_KEY);
    if (!wait && !is_in_use(area))
        return false;
    if (!wait)
        wait = start_timer_for_deferred_calls(area);
    for (guint i = 0; i < wait->calls->len; i++) {
        const Call *call = &g_array_index(wait->calls, Call, i);
        if (call->func == func && call->data == data)
            return true;
    }
    const Call call = { .func = func, .data = data };
    g_array_append_val(wait->calls, call);
    return true;
}

void mux_interaction_set_task_in_progress(GtkWidget *widget, bool unfinished)
{
    g_return_if_fail(GTK_IS_WIDGET(widget));
    g_object_set_data(G_OBJECT(widget), UNFINISHED_KEY, unfinished ? widget : NULL);
}

void mux_interaction_close_popovers(GtkWidget *area)
{
    g_return_if_fail(GTK_IS_WIDGET(area));
    if (!gtk_widget_get_mapped(area))
        return;
    for (GtkWidget *child = gtk_widget_get_first_child(area); child;
         child = gtk_widget_get_next_sibling(child))
        mux_interaction_close_popovers(child);
    if (GTK_IS_POPOVER(area))
        gtk_popover_popdown(GTK_POPOVER(area));
}
