#include "dialogs/segment-choice.h"

#include "dialogs/dialog.h"

GtkDropDown *mux_segment_choice_add(GtkListBox *list, const GPtrArray *devices,
                                    const MuxSegment *chosen)
{
    g_return_val_if_fail(GTK_IS_LIST_BOX(list) && devices, NULL);
    GArray *segments = g_array_new(FALSE, TRUE, sizeof(MuxSegment));
    g_array_set_size(segments, 1);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_strv_builder_add(names, "No switch");
    guint selected = 0;
    for (guint i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        const MuxField *channels = device->chip->channels;
        g_autofree char *owner = mux_device_describe(device);
        if (channels) {
            for (size_t k = 0; k < channels->n_crosspoints; k++) {
                const MuxInput *input = channels->crosspoints[k].input;
                MuxSegment segment;
                if (input->kind == MUX_KIND_NONE ||
                    !mux_path_get_segment_behind_channel(&device->path, input->id, &segment, NULL))
                    continue;
                if (chosen &&
                    mux_path_equal(&(MuxPath){ .via = *chosen }, &(MuxPath){ .via = segment }))
                    selected = segments->len;
                g_array_append_val(segments, segment);
                g_autofree char *name = g_strdup_printf("%s, %s", owner, input->id);
                g_strv_builder_add(names, name);
            }
        }
    }
    g_auto(GStrv) choices = g_strv_builder_end(names);
    GtkDropDown *choice = mux_dialog_add_choice(list, "Behind", (const char *const *)choices, NULL);
    gtk_drop_down_set_selected(choice, selected);
    gtk_widget_set_visible(gtk_widget_get_last_child(GTK_WIDGET(list)), segments->len > 1);
    g_object_set_data_full(G_OBJECT(choice), "segments", segments, (GDestroyNotify)g_array_unref);
    return choice;
}

MuxSegment mux_segment_choice_get(GtkDropDown *choice)
{
    const GArray *segments = g_object_get_data(G_OBJECT(choice), "segments");
    return g_array_index(segments, MuxSegment, gtk_drop_down_get_selected(choice));
}
