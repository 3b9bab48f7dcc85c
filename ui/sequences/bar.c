#include "sequences/bar.h"

#include "common/interaction.h"
#include "common/widgets.h"

#define MUX_TYPE_SEQUENCE_BAR (mux_sequence_bar_get_type())
G_DECLARE_FINAL_TYPE(MuxSequenceBar, mux_sequence_bar, MUX, SEQUENCE_BAR, AdwBin)

struct _MuxSequenceBar {
    AdwBin parent;
    MuxConnection *connection;
    GtkWidget *buttons;
};

G_DEFINE_FINAL_TYPE(MuxSequenceBar, mux_sequence_bar, ADW_TYPE_BIN)

static char *list_steps(const MuxSequence *sequence)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < sequence->steps->len; i++) {
        const MuxSequenceStep *step = sequence->steps->pdata[i];
        g_string_append_printf(text, "%s%u. %s", i ? "\n" : "", i + 1, step->text);
    }
    return g_string_free(text, FALSE);
}

static void set_action(GtkWidget *button, const char *action, const MuxSequence *sequence)
{
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", sequence->name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
}

static GtkWidget *new_buttons(const MuxSequence *sequence)
{
    GtkBox *face = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5));
    gtk_box_append(face, gtk_image_new_from_icon_name("media-playback-start-symbolic"));
    gtk_box_append(face, gtk_label_new(sequence->name));
    g_autofree char *steps = list_steps(sequence);
    GtkWidget *run = g_object_new(GTK_TYPE_BUTTON, "child", face, "tooltip-text", steps, NULL);
    g_autofree char *run_name = g_strconcat("Run ", sequence->name, NULL);
    mux_widget_set_accessible_name(run, run_name);
    set_action(run, "win.run-sequence", sequence);

    g_autofree char *preview_name = g_strconcat("Preview ", sequence->name, NULL);
    GtkWidget *preview = mux_icon_button_new("view-reveal-symbolic", preview_name);
    gtk_button_set_has_frame(GTK_BUTTON(preview), TRUE);
    set_action(preview, "win.preview-sequence", sequence);

    GtkWidget *pair = g_object_new(GTK_TYPE_BOX, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(pair, "linked");
    gtk_box_append(GTK_BOX(pair), run);
    gtk_box_append(GTK_BOX(pair), preview);
    return pair;
}

static void update_bar(MuxSequenceBar *self)
{
    if (mux_interaction_defer_if_user_is_busy(self->buttons, G_CALLBACK(update_bar), self))
        return;
    const GPtrArray *sequences = mux_connection_get_board(self->connection)->board->sequences;
    mux_widget_clear(self->buttons);
    for (guint i = 0; i < sequences->len; i++)
        gtk_box_append(GTK_BOX(self->buttons), new_buttons(sequences->pdata[i]));
    gtk_widget_set_visible(GTK_WIDGET(self), sequences->len > 0);
}

static void mux_sequence_bar_class_init(MuxSequenceBarClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "sequencebar");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

/* The bar scrolls sideways, so that many sequences do not make the window wider. */
static void mux_sequence_bar_init(MuxSequenceBar *self)
{
    self->buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *scroller = mux_scroller_new(self->buttons);
    g_object_set(scroller, "hscrollbar-policy", GTK_POLICY_AUTOMATIC, "vscrollbar-policy",
                 GTK_POLICY_NEVER, "propagate-natural-width", TRUE, NULL);
    gtk_widget_add_css_class(scroller, "slim");
    adw_bin_set_child(ADW_BIN(self), scroller);
    mux_widget_set_accessible_name(GTK_WIDGET(self), "Sequences");
}

GtkWidget *mux_sequence_bar_new(MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection), NULL);
    MuxSequenceBar *self = g_object_new(MUX_TYPE_SEQUENCE_BAR, NULL);
    self->connection = connection;
    mux_widget_update_now_and_on_signal(self, connection, "board-changed", G_CALLBACK(update_bar));
    return GTK_WIDGET(self);
}
