#include "pins/pin-panel.h"

#include "common/interaction.h"
#include "common/widgets.h"
#include "pins/pin-row.h"
#include "pins/sim-pin-panel.h"

#define WIDTH 229
/* The pin panel's greatest height in pixels. The status panel above it gets the rest. */
#define MAX_HEIGHT 240

#define MUX_TYPE_PIN_PANEL (mux_pin_panel_get_type())
G_DECLARE_FINAL_TYPE(MuxPinPanel, mux_pin_panel, MUX, PIN_PANEL, GtkBox)

struct _MuxPinPanel {
    GtkBox parent;
    MuxConnection *connection;
    MuxPinPoller *poller;
    GtkWidget *status, *section, *arrow, *rows;
    GtkToggleButton *fold;
    GtkScrolledWindow *scroller;
    GtkLabel *held, *note, *problem;
    /* a text that identifies the pins for which the rows were built; the rows are rebuilt when it
     * changes */
    char *layout;
    bool had_board_pins;
};

G_DEFINE_FINAL_TYPE(MuxPinPanel, mux_pin_panel, GTK_TYPE_BOX)

static const char *get_note_for_pin_panel(const MuxBoardView *view, MuxConnectionState state)
{
    if (view->board->pins->len)
        return NULL;
    if (view->board->name)
        return "The board file names no pins. To add pins, choose Edit Board in the main menu.";
    if (state == MUX_CONNECTION_LISTENING)
        return "No pin is driven while the adapter listens.";
    if (state != MUX_CONNECTION_OPEN)
        return "No adapter is connected.";
    if (!view->pins->len)
        return "This adapter has no spare pins.";
    return "These are the adapter's spare pins. A board file can give them names.";
}

static void update_panel(MuxPinPanel *self);

/* Makes sure that the panel has one row for each of the view's pins. Returns whether it now has. */
static bool ensure_row_for_each_pin(MuxPinPanel *self, const MuxBoardView *view)
{
    g_autofree char *layout =
        g_strdup_printf("%u %s", view->pins->len, view->board->text ? view->board->text : "");
    if (g_strcmp0(layout, self->layout) == 0)
        return true;
    if (mux_interaction_defer_if_user_is_busy(self->rows, G_CALLBACK(update_panel), self))
        return false;
    g_free(self->layout);
    self->layout = g_steal_pointer(&layout);
    mux_widget_clear(self->rows);
    for (guint i = 0; i < view->pins->len; i++)
        gtk_box_append(GTK_BOX(self->rows), mux_pin_row_new(view, i));
    return true;
}

static void update_heading(MuxPinPanel *self, const MuxBoardView *view, bool is_unfolded)
{
    guint n_held = 0;
    for (guint i = 0; i < view->pins->len; i++)
        n_held += g_array_index(view->pins, MuxPinState, i).is_held;
    g_autofree char *held = n_held ? g_strdup_printf("%u held", n_held) : NULL;
    mux_label_set_text_or_hide(self->held, held);
    mux_widget_set_class(self->arrow, "unfolded", is_unfolded);
    gtk_widget_set_visible(GTK_WIDGET(self->scroller), is_unfolded);
    g_object_set(self->poller, "reads-spare", (gboolean)is_unfolded, NULL);
}

/* Updates the panel. The pins' rows are built only when the user unfolds them, so that the window
 * starts quickly. */
static void update_panel(MuxPinPanel *self)
{
    const MuxBoardView *view = mux_connection_get_board(self->connection);
    const bool has_board_pins = view->board->pins->len > 0;
    if (has_board_pins != self->had_board_pins) {
        self->had_board_pins = has_board_pins;
        gtk_toggle_button_set_active(self->fold, has_board_pins);
    }
    const bool is_unfolded = gtk_toggle_button_get_active(self->fold);
    update_heading(self, view, is_unfolded);
    if (!is_unfolded || !ensure_row_for_each_pin(self, view))
        return;
    const MuxConnectionState state = mux_connection_get_state(self->connection);
    gtk_widget_set_sensitive(self->rows, state == MUX_CONNECTION_OPEN);
    mux_label_set_text_or_hide(self->note, get_note_for_pin_panel(view, state));
    g_autofree char *problem = NULL;
    g_object_get(self->poller, "problem", &problem, NULL);
    const char *remedy;
    g_autofree char *cause = problem ? mux_message_split_cause_and_remedy(problem, &remedy) : NULL;
    mux_label_set_text_or_hide(self->problem, cause);
    GtkWidget *row = gtk_widget_get_first_child(self->rows);
    for (guint i = 0; row; i++, row = gtk_widget_get_next_sibling(row))
        mux_pin_row_show(MUX_PIN_ROW(row), &g_array_index(view->pins, MuxPinState, i));
}

/* Divides the height between the status and the pins. If no status is shown, the pins move to the
 * top and may use the whole height. */
static void divide_height_between_status_and_pins(MuxPinPanel *self)
{
    const bool has_status = adw_bin_get_child(ADW_BIN(self->status)) != NULL;
    gtk_widget_set_vexpand(self->status, has_status);
    gtk_widget_set_vexpand(self->section, !has_status);
    mux_widget_set_class(self->section, "below-status", has_status);
    gtk_scrolled_window_set_max_content_height(self->scroller, has_status ? MAX_HEIGHT : -1);
}

static GtkWidget *new_heading(MuxPinPanel *self)
{
    self->arrow = gtk_image_new_from_icon_name("pan-end-symbolic");
    self->held = GTK_LABEL(mux_label_new(NULL, "dim-label small"));
    g_object_set(self->held, "hexpand", TRUE, "xalign", 1.0, NULL);
    GtkBox *face = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));
    gtk_box_append(face, mux_label_new("Pins", "heading"));
    gtk_box_append(face, self->arrow);
    gtk_box_append(face, GTK_WIDGET(self->held));
    self->fold = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", face, "has-frame", FALSE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->fold), "fold");
    mux_widget_set_accessible_name(GTK_WIDGET(self->fold), "Show the pins");
    g_signal_connect_swapped(self->fold, "toggled", G_CALLBACK(update_panel), self);
    return GTK_WIDGET(self->fold);
}

static GtkWidget *new_body(MuxPinPanel *self, MuxSimControls *simulator)
{
    self->rows = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    self->note = GTK_LABEL(mux_paragraph_new(NULL, "dim-label small"));
    self->problem = GTK_LABEL(mux_paragraph_new(NULL, "badge notice"));
    GtkBox *body = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 4));
    gtk_widget_add_css_class(GTK_WIDGET(body), "status-body");
    gtk_box_append(body, GTK_WIDGET(self->problem));
    gtk_box_append(body, GTK_WIDGET(self->note));
    gtk_box_append(body, self->rows);
    gtk_box_append(body, mux_sim_pin_panel_new(simulator));
    self->scroller = GTK_SCROLLED_WINDOW(mux_scroller_new(GTK_WIDGET(body)));
    g_object_set(self->scroller, "propagate-natural-height", TRUE, "width-request", WIDTH,
                 "overlay-scrolling", FALSE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->scroller), "slim");
    return GTK_WIDGET(self->scroller);
}

static void finalize(GObject *object)
{
    g_free(MUX_PIN_PANEL(object)->layout);
    G_OBJECT_CLASS(mux_pin_panel_parent_class)->finalize(object);
}

static void mux_pin_panel_class_init(MuxPinPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void mux_pin_panel_init(MuxPinPanel *self)
{
    self->section = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "css-name",
                                 "pins", "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    mux_widget_set_accessible_name(self->section, "Pins");
}

GtkWidget *mux_pin_panel_new(GtkWidget *status, MuxConnection *connection, MuxPinPoller *poller,
                             MuxSimControls *simulator)
{
    g_return_val_if_fail(ADW_IS_BIN(status) && MUX_IS_CONNECTION(connection), NULL);
    MuxPinPanel *self =
        g_object_new(MUX_TYPE_PIN_PANEL, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    self->status = status;
    self->connection = connection;
    self->poller = poller;
    gtk_box_append(GTK_BOX(self->section), new_heading(self));
    gtk_box_append(GTK_BOX(self->section), new_body(self, simulator));
    gtk_box_append(GTK_BOX(self), status);
    gtk_box_append(GTK_BOX(self), self->section);
    mux_widget_update_now_and_on_signal(self, status, "notify::child",
                                        G_CALLBACK(divide_height_between_status_and_pins));
    mux_widget_update_now_and_on_signal(self, connection, "pins-changed", G_CALLBACK(update_panel));
    mux_widget_update_now_and_on_signal(self, connection, "notify::state",
                                        G_CALLBACK(update_panel));
    mux_widget_update_now_and_on_signal(self, poller, "notify::problem", G_CALLBACK(update_panel));
    return GTK_WIDGET(self);
}

void mux_pin_panel_show_pins(GtkWidget *panel, bool shown)
{
    g_return_if_fail(MUX_IS_PIN_PANEL(panel));
    gtk_widget_set_visible(MUX_PIN_PANEL(panel)->section, shown);
}
