#include "dialogs/file-options.h"

#include "dialogs/dialog.h"

typedef struct {
    MuxOpenFile *file;
    /* each of these is NULL if that option does not apply to the file */
    GtkDropDown *scl, *sda, *bus, *addresses, *spikes;
} Form;

static const char *const address_names[] = { "7-bit, as in 0x4a", "8-bit, as in 94h", NULL };
static const char *const spike_names[] = { "Up to 50 ns, like an I²C chip",
                                           "None",
                                           "Up to 100 ns",
                                           "Up to 250 ns",
                                           "Up to 500 ns",
                                           "Up to 1000 ns",
                                           NULL };
static const int64_t spike_times[] = { 0, MUX_GLITCH_OFF, 100, 250, 500, 1000 };

static const char *get_text(GtkDropDown *choice)
{
    return choice ? mux_drop_down_get_text(choice) : NULL;
}

static void on_accepted(MuxDialog *dialog, const Form *form)
{
    MuxReadOptions choices = { .scl = get_text(form->scl),
                               .sda = get_text(form->sda),
                               .bus = get_text(form->bus) };
    if (form->addresses)
        choices.address_bits = 7 + gtk_drop_down_get_selected(form->addresses);
    if (form->spikes)
        choices.glitch_ns = spike_times[gtk_drop_down_get_selected(form->spikes)];
    /* If the user chose another bus, the channel choices are dropped, because that bus has other
     * channels. */
    if (form->bus && g_strcmp0(choices.bus, mux_open_file_get_info(form->file)->bus) != 0)
        choices.scl = choices.sda = NULL;
    else if (choices.scl)
        choices.bus = NULL;
    mux_open_file_set_read_options(form->file, &choices);
    mux_dialog_close_unless_error(dialog, NULL);
}

static GtkDropDown *add_drop_down_of_names(GtkListBox *list, const char *label,
                                           const GPtrArray *names, const char *chosen)
{
    if (!names)
        return NULL;
    g_autofree const char **choices = g_new0(const char *, names->len + 1);
    for (guint i = 0; i < names->len; i++)
        choices[i] = names->pdata[i];
    return mux_dialog_add_choice(list, label, choices, chosen);
}

void mux_file_options_show(GtkWidget *parent, MuxOpenFile *file)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && MUX_IS_OPEN_FILE(file));
    const MuxFileInfo *info = mux_open_file_get_info(file);
    MuxDialog *dialog = mux_dialog_new(parent, "How to Read the File", "_Read", 460);
    Form *form = mux_dialog_new_data(dialog, sizeof *form, NULL);
    GtkListBox *list = mux_dialog_add_list(dialog, NULL);
    form->file = file;
    form->bus = add_drop_down_of_names(list, "Bus", info->buses, info->bus);
    form->scl = add_drop_down_of_names(list, "SCL", info->channels, info->scl);
    form->sda = add_drop_down_of_names(list, "SDA", info->channels, info->sda);
    if (info->has_address_choice)
        form->addresses = mux_dialog_add_choice(list, "Addresses", address_names,
                                                address_names[info->address_bits == 8]);
    if (info->channels)
        form->spikes = mux_dialog_add_choice(list, "Spikes to ignore", spike_names, NULL);
    if (form->spikes) {
        for (guint i = 0; i < G_N_ELEMENTS(spike_times); i++)
            if (spike_times[i] == mux_open_file_get_read_options(file)->glitch_ns)
                gtk_drop_down_set_selected(form->spikes, i);
    }
    g_signal_connect(dialog, "accepted", G_CALLBACK(on_accepted), form);
    gtk_window_present(GTK_WINDOW(dialog));
}
