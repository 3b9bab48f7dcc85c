#include "bars/bar.h"

#include "common/widgets.h"

struct _MuxBar {
    GtkBox parent;
    GtkImage *icon;
    GtkLabel *title, *text;
    GtkWidget *progress, *close;
    GtkWidget *buttons[MUX_BAR_BUTTONS];
};

G_DEFINE_FINAL_TYPE(MuxBar, mux_bar, GTK_TYPE_BOX)

static void aim_button(GtkWidget *button, const char *action)
{
    gtk_widget_set_visible(button, action != NULL);
    if (action)
        gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
}

void mux_bar_show(MuxBar *bar, const MuxBarContent *content)
{
    static const char *const styles[] = { "info", "warning", "error" };
    gtk_widget_set_visible(GTK_WIDGET(bar), content != NULL);
    if (!content)
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(styles); i++)
        mux_widget_set_class(GTK_WIDGET(bar), styles[i], g_str_equal(styles[i], content->style));
    if (g_strcmp0(content->icon, gtk_image_get_icon_name(bar->icon)) != 0)
        gtk_image_set_from_icon_name(bar->icon, content->icon);
    mux_label_show(bar->title, content->title);
    mux_label_show(bar->text, content->text);
    g_autofree char *whole = content->brief ? mux_tooltip_wrap(content->text) : NULL;
    gtk_label_set_lines(bar->text, content->brief ? 2 : -1);
    gtk_label_set_ellipsize(bar->text, content->brief ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
    gtk_widget_set_tooltip_text(GTK_WIDGET(bar->text), whole);
    gtk_widget_set_visible(bar->progress, content->progress >= 0);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(bar->progress), CLAMP(content->progress, 0, 1));
    for (size_t i = 0; i < MUX_BAR_BUTTONS; i++) {
        GtkButton *button = GTK_BUTTON(bar->buttons[i]);
        const char *label = content->buttons[i].label;
        const bool main = i + 1 == MUX_BAR_BUTTONS || !content->buttons[i + 1].label;
        aim_button(bar->buttons[i], content->buttons[i].action);
        if (label && g_strcmp0(label, gtk_button_get_label(button)) != 0)
            gtk_button_set_label(button, label);
        mux_widget_set_class(bar->buttons[i], "suggested-action", main);
    }
    aim_button(bar->close, content->close_action);
}

static void mux_bar_class_init(MuxBarClass *class)
{
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_ALERT);
}

static void mux_bar_init(MuxBar *bar)
{
    GtkBox *box = GTK_BOX(bar);
    gtk_widget_add_css_class(GTK_WIDGET(bar), "bar");
    bar->icon = GTK_IMAGE(gtk_image_new());
    bar->title = GTK_LABEL(mux_paragraph_new(NULL, "heading"));
    bar->text = GTK_LABEL(mux_paragraph_new(NULL, NULL));
    /* A remedy may be a command to copy. */
    g_object_set(bar->text, "selectable", TRUE, "focusable", FALSE, NULL);
    GtkWidget *texts = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                    GTK_ALIGN_CENTER, NULL);
    gtk_box_append(GTK_BOX(texts), GTK_WIDGET(bar->title));
    gtk_box_append(GTK_BOX(texts), GTK_WIDGET(bar->text));
    bar->progress = g_object_new(GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_CENTER, NULL);
    mux_widget_set_name(bar->progress, "Progress");
    gtk_box_append(box, GTK_WIDGET(bar->icon));
    gtk_box_append(box, texts);
    gtk_box_append(box, bar->progress);
    for (size_t i = 0; i < MUX_BAR_BUTTONS; i++) {
        bar->buttons[i] = g_object_new(GTK_TYPE_BUTTON, "valign", GTK_ALIGN_CENTER, NULL);
        gtk_box_append(box, bar->buttons[i]);
    }
    bar->close = mux_icon_button_new("window-close-symbolic", "Dismiss");
    gtk_box_append(box, bar->close);
}

GtkWidget *mux_bar_new(const char *name)
{
    GtkWidget *bar = g_object_new(MUX_TYPE_BAR, "spacing", 8, "visible", FALSE, NULL);
    mux_widget_set_name(bar, name);
    return bar;
}
