#include "common/device-view.h"

#include "common/interaction.h"
#include "common/view-state.h"
#include "common/widgets.h"

struct _MuxDeviceView {
    AdwBin parent;
    MuxBuildFunc build;
    GObject *object;
    MuxDeviceModel *model;
    /* the scroll positions and the focus, saved while the content is being rebuilt */
    MuxViewState *saved;
};

G_DEFINE_FINAL_TYPE(MuxDeviceView, mux_device_view, ADW_TYPE_BIN)

static void update_view(MuxDeviceView *view)
{
    AdwBin *bin = ADW_BIN(view);
    if (!view->model)
        return;
    mux_widget_set_class(GTK_WIDGET(view), "past",
                         mux_device_model_describe_past_moment(view->model));
    mux_widget_set_class(GTK_WIDGET(view), "held",
                         mux_device_model_get_shown_device(view->model)->held_by != NULL);
    if (adw_bin_get_child(bin) || !gtk_widget_get_mapped(GTK_WIDGET(view)))
        return;
    adw_bin_set_child(bin, view->build(view->model, view->object));
    g_autoptr(MuxViewState) saved = g_steal_pointer(&view->saved);
    if (saved)
        mux_view_state_restore(saved, GTK_WIDGET(view));
}

static void clear_view(MuxDeviceView *view)
{
    mux_interaction_close_popovers(GTK_WIDGET(view));
    adw_bin_set_child(ADW_BIN(view), NULL);
}

static void on_layout_changed(MuxDeviceView *view)
{
    if (adw_bin_get_child(ADW_BIN(view)))
        view->saved = mux_view_state_save(GTK_WIDGET(view));
    clear_view(view);
}

void mux_device_view_set_model(MuxDeviceView *view, MuxDeviceModel *model)
{
    g_return_if_fail(MUX_IS_DEVICE_VIEW(view));
    if (model == view->model)
        return;
    clear_view(view);
    g_clear_pointer(&view->saved, mux_view_state_free);
    if (view->model) {
        g_signal_handlers_disconnect_by_data(view->model, view);
        mux_device_model_set_hint(view->model, NULL);
    }
    g_set_object(&view->model, model);
    if (!model)
        return;
    g_signal_connect_swapped(model, "layout-changed", G_CALLBACK(on_layout_changed), view);
    g_signal_connect_swapped(model, "changed", G_CALLBACK(update_view), view);
    update_view(view);
}

static GtkWidget *find_child_by_name(GtkWidget *widget, const char *name)
{
    GtkWidget *found = g_str_equal(gtk_widget_get_name(widget), name) ? widget : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child)) {
        if (found)
            break;
        found = find_child_by_name(child, name);
    }
    return found;
}

void mux_device_view_focus(MuxDeviceView *view, const char *name)
{
    g_return_if_fail(MUX_IS_DEVICE_VIEW(view) && name);
    GtkWidget *part = find_child_by_name(GTK_WIDGET(view), name);
    if (!part)
        return;
    gtk_root_set_focus(gtk_widget_get_root(part), NULL);
    gtk_widget_child_focus(part, GTK_DIR_TAB_FORWARD);
}

static void dispose(GObject *object)
{
    mux_device_view_set_model(MUX_DEVICE_VIEW(object), NULL);
    g_clear_object(&MUX_DEVICE_VIEW(object)->object);
    G_OBJECT_CLASS(mux_device_view_parent_class)->dispose(object);
}

static void mux_device_view_class_init(MuxDeviceViewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "deviceview");
}

static void mux_device_view_init(MuxDeviceView *view)
{
    g_signal_connect_after(view, "map", G_CALLBACK(update_view), NULL);
}

GtkWidget *mux_device_view_new(MuxBuildFunc build, void *object)
{
    g_return_val_if_fail(build, NULL);
    MuxDeviceView *view = g_object_new(MUX_TYPE_DEVICE_VIEW, NULL);
    view->build = build;
    g_set_object(&view->object, object);
    return GTK_WIDGET(view);
}
