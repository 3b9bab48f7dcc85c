#include "dialogs/listen-options.h"

#include "dialogs/dialog.h"
#include "formats/input/options.h"

typedef struct {
    MuxConnection *connection;
    GtkDropDown *spikes;
} ListenForm;

static const char *const spike_names[] = { "None", "Up to 250 ns, for 400 kHz",
                                           "Up to 500 ns, for 100 kHz", "Up to 1 µs, for 100 kHz",
                                           NULL };
static const int spike_times[] = { MUX_GLITCH_OFF, 0, 500, 1000 };

static void on_accepted(MuxDialog *dialog, const ListenForm *form)
{
    mux_connection_set_spike_filter_ns(form->connection,
                                       spike_times[gtk_drop_down_get_selected(form->spikes)]);
    mux_dialog_close_unless_error(dialog, NULL);
}

void mux_listen_options_show(GtkWidget *parent, MuxConnection *connection)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && MUX_IS_CONNECTION(connection));
    MuxDialog *dialog = mux_dialog_new(parent, "How to Listen", "_Apply", 460);
    ListenForm *form = mux_dialog_new_data(dialog, sizeof *form, NULL);
    form->connection = connection;
    form->spikes = mux_dialog_add_choice(mux_dialog_add_list(dialog, NULL), "Spikes to ignore",
                                         spike_names, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(spike_times); i++) {
        if (spike_times[i] == mux_connection_get_spike_filter_ns(connection))
            gtk_drop_down_set_selected(form->spikes, i);
    }
    g_signal_connect(dialog, "accepted", G_CALLBACK(on_accepted), form);
    gtk_window_present(GTK_WINDOW(dialog));
}
