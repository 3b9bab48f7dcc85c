#include "bars/bar.h"

#include "common/widgets.h"

struct _MuxBar {
    GtkBox parent;
    GtkImage *icon;
    GtkLabel *title, *text;
    GtkWidget *progress, *details, *close;
    GtkWidget *buttons[MUX_BAR_BUTTONS];
    char *whole_text;
    guint source;
};

G_DEFINE_FINAL_TYPE(MuxBar, mux_bar, GTK_TYPE_BOX)

static void fill_details(GtkMenuButton *button, void *data)
{
    const MuxBar *bar = data;
    GtkWidget *label = mux_label_new(bar->whole_text, "details");
    /* The text can be selected, because a remedy may contain a command to copy. */
    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 90,
                 "selectable", TRUE, "focusable", FALSE, NULL);
    gtk_menu_button_set_popover(button, g_object_new(GTK_TYPE_POPOVER, "child", label, NULL));
}

static bool is_ellipsized(GtkLabel *label)
{
    return gtk_widget_get_visible(GTK_WIDGET(label)) &&
           pango_layout_is_ellipsized(gtk_label_get_layout(label));
}

static void update_details(void *data)
{
    MuxBar *bar = data;
    bar->source = 0;
    gtk_widget_set_visible(bar->details, is_ellipsized(bar->title) || is_ellipsized(bar->text));
}

/* Draws the bar. Only now is it known whether the text fits, and so whether the Details button is
 * needed. That button is shown or hidden a moment later, because GTK does not allow it during
 * drawing. */
static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MuxBar *bar = MUX_BAR(widget);
    GTK_WIDGET_CLASS(mux_bar_parent_class)->snapshot(widget, snapshot);
    if (!bar->source && (is_ellipsized(bar->title) || is_ellipsized(bar->text)) !=
                            (bool)gtk_widget_get_visible(bar->details))
        bar->source = g_idle_add_once(update_details, bar);
}

static GtkLabel *new_line(const char *classes)
{
    GtkWidget *label = mux_label_new(NULL, classes);
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "hexpand", TRUE, NULL);
    return GTK_LABEL(label);
}

static void build_bar(MuxBar *bar)
{
    GtkBox *box = GTK_BOX(bar);
    bar->icon = GTK_IMAGE(gtk_image_new());
    bar->title = new_line("bar-title");
    bar->text = new_line(NULL);
    GtkBox *texts = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                 GTK_ALIGN_CENTER, NULL);
    gtk_box_append(texts, GTK_WIDGET(bar->title));
    gtk_box_append(texts, GTK_WIDGET(bar->text));
    bar->progress = g_object_new(GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_CENTER, NULL);
    mux_widget_set_accessible_name(bar->progress, "Progress");
    bar->details =
        g_object_new(GTK_TYPE_MENU_BUTTON, "label", "Details", "direction", GTK_ARROW_UP,
                     "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, "visible", FALSE, NULL);
    mux_menu_button_set_accessible_name(GTK_MENU_BUTTON(bar->details), "Details");
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(bar->details), fill_details, bar, NULL);
    gtk_box_append(box, GTK_WIDGET(bar->icon));
    gtk_box_append(box, GTK_WIDGET(texts));
    gtk_box_append(box, bar->details);
    gtk_box_append(box, bar->progress);
    for (size_t i = 0; i < MUX_BAR_BUTTONS; i++) {
        bar->buttons[i] = g_object_new(GTK_TYPE_BUTTON, "valign", GTK_ALIGN_CENTER, NULL);
        gtk_box_append(box, bar->buttons[i]);
    }
    bar->close = mux_icon_button_new("window-close-symbolic", "Dismiss");
    gtk_box_append(box, bar->close);
}

static void set_action(GtkWidget *button, const char *action)
{
    /* Clear the focus before hiding the button. Otherwise GTK would move the focus to the header
     * bar. With no focus, the window chooses a better place itself. */
    if (!action && gtk_widget_is_focus(button))
        gtk_root_set_focus(gtk_widget_get_root(button), NULL);
    gtk_widget_set_visible(button, action != NULL);
    if (action && g_strcmp0(action, gtk_actionable_get_action_name(GTK_ACTIONABLE(button))) != 0)
        gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
}

void mux_bar_show(MuxBar *bar, const MuxBarContent *content)
{
    static const char *const styles[] = { "info", "warning", "error", "quiet" };
    g_return_if_fail(MUX_IS_BAR(bar));
    gtk_widget_set_visible(GTK_WIDGET(bar), content != NULL);
    if (!content)
        return;
    if (!bar->icon)
        build_bar(bar);
    for (size_t i = 0; i < G_N_ELEMENTS(styles); i++)
        mux_widget_set_class(GTK_WIDGET(bar), styles[i], g_strcmp0(styles[i], content->style) == 0);
    gtk_widget_set_visible(GTK_WIDGET(bar->icon), content->icon != NULL);
    if (g_strcmp0(content->icon, gtk_image_get_icon_name(bar->icon)) != 0)
        gtk_image_set_from_icon_name(bar->icon, content->icon);
    g_autofree char *title = g_strdup(content->title);
    g_autofree char *text = g_strdup(content->text);
    mux_label_set_text_or_hide(bar->title, g_strdelimit(title, "\n", ' '));
    mux_label_set_text_or_hide(bar->text, text ? g_strdelimit(text, "\n", ' ') : NULL);
    g_free(bar->whole_text);
    bar->whole_text = g_strjoin("\n", content->title, content->text, NULL);
    gtk_widget_set_visible(bar->progress, content->has_progress);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(bar->progress), content->progress);
    for (size_t i = 0; i < MUX_BAR_BUTTONS; i++) {
        GtkButton *button = GTK_BUTTON(bar->buttons[i]);
        const char *label = content->buttons[i].label;
        const bool is_last = i + 1 == MUX_BAR_BUTTONS || !content->buttons[i + 1].label;
        set_action(bar->buttons[i], content->buttons[i].action);
        if (label && g_strcmp0(label, gtk_button_get_label(button)) != 0)
            gtk_button_set_label(button, label);
        mux_widget_set_class(bar->buttons[i], "suggested-action",
                             is_last && content->suggests_last);
    }
    set_action(bar->close, content->close_action);
}

static void dispose(GObject *object)
{
    MuxBar *bar = MUX_BAR(object);
    g_clear_handle_id(&bar->source, g_source_remove);
    g_clear_pointer(&bar->whole_text, g_free);
    G_OBJECT_CLASS(mux_bar_parent_class)->dispose(object);
}

static void mux_bar_class_init(MuxBarClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_ALERT);
}

static void mux_bar_init(MuxBar *bar)
{
    gtk_widget_add_css_class(GTK_WIDGET(bar), "bar");
}

MuxBar *mux_bar_new(const char *name)
{
    MuxBar *bar = g_object_new(MUX_TYPE_BAR, "spacing", 8, "visible", FALSE, NULL);
    mux_widget_set_accessible_name(GTK_WIDGET(bar), name);
    return bar;
}
