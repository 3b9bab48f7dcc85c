#include "dialogs/save-preset.h"

#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "dialogs/files.h"
#include "preset/library.h"

typedef struct {
    MuxShownDevices *devices;
    MuxMessages *messages;
    bool has_staged;
    MuxDevice *device; /* the device that was selected when the dialog opened, or NULL */
    MuxDialog *dialog;
    GtkEditable *name, *note;
    GtkSwitch *all;
    GtkLabel *doubts;
    bool replace; /* true once the dialog has asked about replacing an existing preset */
} Saver;

static void free_saver_members(void *data)
{
    Saver *saver = data;
    g_clear_pointer(&saver->device, mux_device_unref);
}

static MuxPreset *make_preset(const Saver *saver, char **doubts, GError **error)
{
    const MuxDevice *shown = mux_shown_devices_get_selected_device(saver->devices);
    const bool shows_another = shown && saver->device && !mux_device_is_same(shown, saver->device);
    if (shows_another && !gtk_switch_get_active(saver->all)) {
        g_autofree char *device = mux_device_describe(saver->device);
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s was removed from the bench\n"
                 "Add it again, or cancel.",
                 device);
        return NULL;
    }
    g_autofree char *name = mux_entry_get_trimmed(saver->name);
    return mux_shown_devices_make_preset(saver->devices, name, gtk_editable_get_text(saver->note),
                                         gtk_switch_get_active(saver->all), doubts, error);
}

static void on_edited(Saver *saver)
{
    g_autofree char *doubts = NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxPreset) preset = make_preset(saver, &doubts, &error);
    g_autofree char *text = g_strconcat(
        saver->has_staged ? "Staged edits are not saved: apply them first.\n" : "", doubts, NULL);
    mux_label_set_text_or_hide(saver->doubts, g_strchomp(text));
    mux_dialog_show_error(saver->dialog, preset ? NULL : error->message);
    mux_dialog_set_accept_label(saver->dialog, "_Save", FALSE);
    saver->replace = false;
}

/* Saves the preset in the file `path`. If `path` is NULL, it saves it in the library. */
static void save_preset(Saver *saver, const char *path, bool replace)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *doubts = NULL;
    g_autoptr(MuxPreset) preset = make_preset(saver, &doubts, &error);
    if (preset && !*preset->name)
        mux_fail(&error, MUX_ERROR_INPUT, "The preset needs a name");
    g_autofree char *own =
        preset && !error && !path ? mux_library_make_path(preset->name, &error) : NULL;
    if (preset && !error && mux_preset_save(preset, path ? path : own, replace, &error))
        mux_messages_notify(saver->messages, "Saved “%s”", preset->name);
    saver->replace = preset && g_error_matches(error, MUX_ERROR, MUX_ERROR_EXISTS);
    if (saver->replace) {
        g_clear_error(&error);
        mux_fail(&error, MUX_ERROR_EXISTS,
                 "You already have a preset named “%s”\nReplace it, or give this one another name.",
                 preset->name);
        mux_dialog_set_accept_label(saver->dialog, "_Replace", TRUE);
    }
    mux_dialog_close_unless_error(saver->dialog, error);
}

static void on_accepted(Saver *saver)
{
    save_preset(saver, NULL, saver->replace);
}

static void on_file_chosen(const char *path, void *saver)
{
    save_preset(saver, path, true);
}

static void on_save_elsewhere(Saver *saver)
{
    const char *typed = gtk_editable_get_text(saver->name);
    g_autofree char *name = g_strconcat(*typed ? typed : "preset", ".yaml", NULL);
    mux_file_chooser_show_save(GTK_WIDGET(saver->dialog), "Save Preset",
                               g_strdelimit(name, "/", '-'), on_file_chosen, saver);
}

void mux_save_preset_show(GtkWidget *parent, MuxShownDevices *devices, MuxMessages *messages,
                          bool has_staged)
{
    const bool earlier = mux_shown_devices_get_shown_log_row(devices) != MUX_LOG_NO_ROW;
    MuxDialog *dialog =
        mux_dialog_new(parent, earlier ? "Save That Moment" : "Save Preset", "_Save", 460);
    Saver *saver = mux_dialog_new_data(dialog, sizeof *saver, free_saver_members);
    GtkListBox *list = mux_dialog_add_list(dialog, NULL);
    *saver = (Saver){
        .devices = devices, .messages = messages, .has_staged = has_staged, .dialog = dialog
    };
    saver->name = mux_dialog_add_entry(dialog, list, "Name", NULL);
    saver->note = mux_dialog_add_entry(dialog, list, "Note", NULL);

    MuxDevice *shown = mux_shown_devices_get_selected_device(devices);
    saver->device = shown ? mux_device_ref(shown) : NULL;
    g_autofree char *device = shown ? mux_device_describe(shown) : NULL;
    g_autofree char *only = shown ? g_strdup_printf("Otherwise only %s", device) : NULL;
    AdwActionRow *row = mux_dialog_add_row(list, "The whole bench", only);
    saver->all = g_object_new(GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, "active",
                              mux_shown_devices_shows_board(devices), NULL);
    mux_widget_set_accessible_name(GTK_WIDGET(saver->all), "The whole bench");
    adw_action_row_add_suffix(row, GTK_WIDGET(saver->all));
    adw_action_row_set_activatable_widget(row, GTK_WIDGET(saver->all));
    gtk_widget_set_visible(GTK_WIDGET(row), mux_shown_devices_get(devices, 1) != NULL);

    saver->doubts = GTK_LABEL(mux_paragraph_new(NULL, "dim-label note"));
    mux_dialog_add(dialog, GTK_WIDGET(saver->doubts));
    GtkWidget *elsewhere = gtk_button_new_with_mnemonic("Save to a _File Instead…");
    gtk_widget_set_halign(elsewhere, GTK_ALIGN_START);
    mux_dialog_add(dialog, elsewhere);

    g_signal_connect_swapped(elsewhere, "clicked", G_CALLBACK(on_save_elsewhere), saver);
    g_signal_connect_swapped(saver->name, "changed", G_CALLBACK(on_edited), saver);
    g_signal_connect_swapped(saver->all, "notify::active", G_CALLBACK(on_edited), saver);
    g_signal_connect_swapped(dialog, "accepted", G_CALLBACK(on_accepted), saver);
    on_edited(saver);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(saver->name));
}
