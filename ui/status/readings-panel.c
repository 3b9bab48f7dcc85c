#include "status/readings-panel.h"

#include "common/interaction.h"
#include "common/widgets.h"
#include "status/reading-card.h"

#define WIDTH 229
/* Up to this many pinned readings are shown without scrolling. With more, the list scrolls, and its
 * height stays between MIN_HEIGHT and MAX_HEIGHT. That leaves room for the status and the pins. */
#define MAX_UNSCROLLED 3
#define MIN_HEIGHT 160
#define MAX_HEIGHT 330

#define MUX_TYPE_READINGS_PANEL (mux_readings_panel_get_type())
G_DECLARE_FINAL_TYPE(MuxReadingsPanel, mux_readings_panel, MUX, READINGS_PANEL, GtkBox)

struct _MuxReadingsPanel {
    GtkBox parent;
    MuxReadings *readings;
    GtkLabel *heading;
    /* the cards and the heading are made when the first reading is pinned */
    GtkWidget *scroller, *cards;
};

G_DEFINE_FINAL_TYPE(MuxReadingsPanel, mux_readings_panel, GTK_TYPE_BOX)

static void build_panel(MuxReadingsPanel *self)
{
    GtkBox *head = g_object_new(GTK_TYPE_BOX, "css-name", "deviceheading", NULL);
    self->heading = GTK_LABEL(mux_label_new(NULL, "heading"));
    g_object_set(self->heading, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkWidget *reset =
        g_object_new(GTK_TYPE_BUTTON, "label", "Reset", "has-frame", FALSE, "valign",
                     GTK_ALIGN_CENTER, "tooltip-text", "Reset each minimum and maximum", NULL);
    mux_widget_set_accessible_name(reset, "Reset minimum and maximum");
    g_signal_connect_swapped(reset, "clicked", G_CALLBACK(mux_readings_reset_extremes),
                             self->readings);
    gtk_box_append(head, GTK_WIDGET(self->heading));
    gtk_box_append(head, reset);
    self->cards = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    gtk_widget_add_css_class(self->cards, "status-body");
    self->scroller = mux_scroller_new(self->cards);
    g_object_set(self->scroller, "propagate-natural-height", TRUE, "max-content-height", MAX_HEIGHT,
                 "width-request", WIDTH, "overlay-scrolling", FALSE, NULL);
    gtk_widget_add_css_class(self->scroller, "slim");
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(head));
    gtk_box_append(GTK_BOX(self), self->scroller);
}

static void update_panel(MuxReadingsPanel *self)
{
    if (self->cards &&
        mux_interaction_defer_if_user_is_busy(self->cards, G_CALLBACK(update_panel), self))
        return;
    const GPtrArray *pinned = mux_readings_get_pinned(self->readings);
    gtk_widget_set_visible(GTK_WIDGET(self), pinned->len > 0);
    if (!self->cards && !pinned->len)
        return;
    if (!self->cards)
        build_panel(self);
    gtk_label_set_text(self->heading,
                       mux_readings_are_live(self->readings) ? "Readings" : "Readings in the file");
    const bool scrolls = pinned->len > MAX_UNSCROLLED;
    g_object_set(self->scroller, "vscrollbar-policy",
                 scrolls ? GTK_POLICY_AUTOMATIC : GTK_POLICY_NEVER, "min-content-height",
                 scrolls ? MIN_HEIGHT : -1, NULL);
    mux_widget_clear(self->cards);
    for (guint i = 0; i < pinned->len; i++)
        gtk_box_append(GTK_BOX(self->cards),
                       mux_reading_card_new(self->readings, pinned->pdata[i]));
}

static void mux_readings_panel_class_init(MuxReadingsPanelClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "readings");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_readings_panel_init(MuxReadingsPanel *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", FALSE, NULL);
    mux_widget_set_accessible_name(GTK_WIDGET(self), "Readings");
}

GtkWidget *mux_readings_panel_new(MuxReadings *readings, GtkWidget *below)
{
    g_return_val_if_fail(MUX_IS_READINGS(readings) && GTK_IS_WIDGET(below), NULL);
    MuxReadingsPanel *self = g_object_new(MUX_TYPE_READINGS_PANEL, NULL);
    self->readings = readings;
    mux_widget_update_now_and_on_signal(self, readings, "list-changed", G_CALLBACK(update_panel));
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(column), GTK_WIDGET(self));
    gtk_box_append(GTK_BOX(column), below);
    return column;
}
