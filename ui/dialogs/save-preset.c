/* Saving what is on show as a preset, in the library or in any file. */
#include "dialogs/dialogs.h"

#include "common/widgets.h"
#include "dialogs/files.h"
#include "dialogs/sheet.h"
#include "preset/library.h"

typedef struct {
    MuxSession *session;
    MuxSheet *sheet;
    GtkEditable *name, *note;
    GtkSwitch *all;
    GtkLabel *doubts;
    bool replace; /* the user has been asked */
} Saver;

static MuxPreset *make(const Saver *saver, char **doubts, GError **error)
{
    g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(saver->name)));
    if (!*name && !doubts) {
        mux_fail(error, MUX_ERROR_INPUT, "The preset needs a name");
        return NULL;
    }
    return mux_session_make_preset(saver->session, name, gtk_editable_get_text(saver->note),
                                   gtk_switch_get_active(saver->all), doubts, error);
}

static void on_edited(Saver *saver)
{
    g_autofree char *doubts = NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxPreset) preset = make(saver, &doubts, &error);
    const bool staged = mux_session_count_staged(saver->session) > 0;
    g_autofree char *text =
        g_strconcat(staged ? "Staged edits are not saved: apply them first.\n" : "", doubts, NULL);
    mux_label_show(saver->doubts, g_strchomp(text));
    mux_sheet_complain(saver->sheet, preset ? NULL : error->message);
    mux_sheet_set_verb(saver->sheet, "_Save", FALSE);
    saver->replace = false;
}

/* A NULL `path` is the library. */
static void save(Saver *saver, const char *path, bool replace)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxPreset) preset = make(saver, NULL, &error);
    g_autofree char *own = preset && !path ? mux_library_make_path(preset->name, &error) : NULL;
    if (preset && !error && mux_preset_save(preset, path ? path : own, replace, &error))
        mux_session_notify(saver->session, "Saved “%s”", preset->name);
    saver->replace = preset && g_error_matches(error, MUX_ERROR, MUX_ERROR_EXISTS);
    if (saver->replace) {
        g_clear_error(&error);
        mux_fail(&error, MUX_ERROR_EXISTS,
                 "You already have a preset named “%s”\nReplace it, or give this one another name.",
                 preset->name);
        mux_sheet_set_verb(saver->sheet, "_Replace", TRUE);
    }
    mux_sheet_finish(saver->sheet, error);
}

static void on_accepted(Saver *saver)
{
    save(saver, NULL, saver->replace);
}

static void on_file_chosen(const char *path, void *saver)
{
    save(saver, path, true);
}

static void on_elsewhere(Saver *saver)
{
    const char *typed = gtk_editable_get_text(saver->name);
    g_autofree char *name = g_strconcat(*typed ? typed : "preset", ".yaml", NULL);
    mux_files_save(GTK_WIDGET(saver->sheet), "Save Preset", g_strdelimit(name, "/", '-'),
                   on_file_chosen, saver);
}

void mux_save_preset_show(GtkWidget *parent, MuxSession *session)
{
    const bool earlier = mux_session_get_row(session) != MUX_LOG_NO_ROW;
    MuxSheet *sheet =
        mux_sheet_new(parent, earlier ? "Save That Moment" : "Save Preset", "_Save", 460);
    Saver *saver = mux_sheet_new_data(sheet, sizeof *saver);
    GtkListBox *list = mux_sheet_add_list(sheet, NULL);
    saver->session = session;
    saver->sheet = sheet;
    saver->name = mux_sheet_add_entry(sheet, list, "Name", NULL);
    saver->note = mux_sheet_add_entry(sheet, list, "Note", NULL);

    const MuxChip *chip = mux_session_get_view(session)->device.chip;
    g_autofree char *only = chip ? g_strdup_printf("Otherwise only the %s", chip->name) : NULL;
    AdwActionRow *row = mux_sheet_add_row(list, "The whole bench", only);
    saver->all = g_object_new(GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, NULL);
    mux_widget_set_name(GTK_WIDGET(saver->all), "The whole bench");
    adw_action_row_add_suffix(row, GTK_WIDGET(saver->all));
    adw_action_row_set_activatable_widget(row, GTK_WIDGET(saver->all));
    gtk_widget_set_visible(GTK_WIDGET(row), mux_session_get_units(session)->len > 1);

    saver->doubts = GTK_LABEL(mux_paragraph_new(NULL, "dim-label note"));
    mux_sheet_add(sheet, GTK_WIDGET(saver->doubts));
    GtkWidget *elsewhere = gtk_button_new_with_mnemonic("Save to a _File Instead…");
    gtk_widget_set_halign(elsewhere, GTK_ALIGN_START);
    mux_sheet_add(sheet, elsewhere);

    g_signal_connect_swapped(elsewhere, "clicked", G_CALLBACK(on_elsewhere), saver);
    g_signal_connect_swapped(saver->name, "changed", G_CALLBACK(on_edited), saver);
    g_signal_connect_swapped(saver->all, "notify::active", G_CALLBACK(on_edited), saver);
    g_signal_connect_swapped(sheet, "accepted", G_CALLBACK(on_accepted), saver);
    on_edited(saver);
    gtk_window_present(GTK_WINDOW(sheet));
    gtk_widget_grab_focus(GTK_WIDGET(saver->name));
}
