/* Aiming the previewed preset's chips at other addresses. */
#include "dialogs/dialogs.h"

#include "base/words.h"
#include "common/widgets.h"
#include "dialogs/sheet.h"

typedef struct {
    MuxSession *session;
    size_t count;
    GtkEditable *entries[];
} Aim;

static void on_accepted(MuxSheet *sheet, const Aim *aim)
{
    g_autofree uint8_t *addresses = g_new0(uint8_t, aim->count);
    g_autoptr(GError) error = NULL;
    for (size_t i = 0; !error && i < aim->count; i++)
        mux_parse_address(gtk_editable_get_text(aim->entries[i]), &addresses[i], &error);
    if (!error)
        mux_session_aim(aim->session, addresses, aim->count, &error);
    mux_sheet_finish(sheet, error);
}

void mux_aim_show(GtkWidget *parent, MuxSession *session)
{
    const GPtrArray *devices = mux_session_get_preview(session)->devices;
    MuxSheet *sheet = mux_sheet_new(parent, "Aim the Preset", "_Aim", 460);
    Aim *aim = mux_sheet_new_data(sheet, sizeof *aim + devices->len * sizeof(GtkEditable *));
    aim->session = session;
    aim->count = devices->len;
    GtkListBox *list = mux_sheet_add_list(sheet, NULL);
    for (size_t i = 0; i < devices->len; i++) {
        const MuxPresetDevice *device = devices->pdata[i];
        g_autofree char *label = g_strdup_printf("Address of the %s", device->chip->name);
        g_autofree char *address = g_strdup_printf("0x%02x", mux_session_get_aim(session, i));
        aim->entries[i] = mux_sheet_add_entry(sheet, list, label, address);
        gtk_editable_set_width_chars(aim->entries[i], 6);
    }
    mux_sheet_add(sheet,
                  mux_paragraph_new("7-bit as in 0x4a, or 8-bit as in 94h. The preset's file "
                                    "stays as it is.",
                                    "dim-label note"));
    g_signal_connect(sheet, "accepted", G_CALLBACK(on_accepted), aim);
    gtk_window_present(GTK_WINDOW(sheet));
    gtk_widget_grab_focus(GTK_WIDGET(aim->entries[0]));
}
