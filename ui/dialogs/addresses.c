#include "dialogs/addresses.h"

#include "common/widgets.h"
#include "dialogs/dialog.h"

typedef struct {
    MuxPreview *preview;
    size_t count;
    GtkEditable *entries[];
} Form;

static void on_accepted(MuxDialog *dialog, const Form *form)
{
    const MuxPreset *preset = mux_preview_get_preset(form->preview);
    g_autoptr(GPtrArray) moves = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    if (preset) {
        for (size_t i = 0; i < MIN(form->count, preset->devices->len); i++) {
            const MuxPresetDevice *device = preset->devices->pdata[i];
            const MuxPath path = mux_preset_get_path(device);
            g_autofree char *old =
                device->address < 0 ? g_strdup(device->chip->id) : mux_path_format(&path);
            g_autofree char *typed = mux_entry_get_trimmed(form->entries[i]);
            g_ptr_array_add(moves, g_strconcat(old, "=", typed, NULL));
        }
    }
    g_autoptr(GError) error = NULL;
    mux_preview_set_addresses(form->preview, (const char *const *)moves->pdata, &error);
    mux_dialog_close_unless_error(dialog, error);
}

void mux_preset_addresses_dialog_show(GtkWidget *parent, MuxPreview *preview)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && mux_preview_get_preset(preview));
    const GPtrArray *devices = mux_preview_get_preset(preview)->devices;
    const GPtrArray *found = mux_preview_get_changes(preview);
    MuxDialog *dialog = mux_dialog_new(parent, "Addresses of the Preset", "_Set", 460);
    Form *form =
        mux_dialog_new_data(dialog, sizeof *form + devices->len * sizeof(GtkEditable *), NULL);
    form->preview = preview;
    form->count = devices->len;
    GtkListBox *list = mux_dialog_add_list(dialog, NULL);
    for (guint i = 0; i < devices->len; i++) {
        const MuxPresetDevice *device = devices->pdata[i];
        const MuxChange *change = i < found->len ? found->pdata[i] : NULL;
        const MuxPath path = change ? change->device->path : mux_preset_get_path(device);
        g_autofree char *label = device->name
                                     ? g_strconcat("Address of ", device->name, NULL)
                                     : g_strconcat("Address of the ", device->chip->name, NULL);
        g_autofree char *address = g_strdup_printf("0x%02x", path.address);
        form->entries[i] = mux_dialog_add_entry(dialog, list, label, address);
        gtk_editable_set_width_chars(form->entries[i], 6);
    }
    mux_dialog_add(dialog, mux_paragraph_new("7-bit as in 0x4a, or 8-bit as in 94h. The preset's "
                                             "file stays as it is.",
                                             "dim-label note"));
    g_signal_connect(dialog, "accepted", G_CALLBACK(on_accepted), form);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(form->entries[0]));
}
