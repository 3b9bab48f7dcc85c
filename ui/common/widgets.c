#include "common/widgets.h"

/* The minimum width of a wrapping label, in characters. Without it, GTK would also measure the
 * label with one letter on each line. The label would then ask for far too much height, and a long
 * list would take seconds to lay out. */
#define LEAST_PARAGRAPH_CHARS 9

GtkWidget *mux_label_new(const char *text, const char *classes)
{
    GtkWidget *label = gtk_label_new(text);
    gtk_label_set_xalign(GTK_LABEL(label), 0);
    g_auto(GStrv) names = g_strsplit(classes ? classes : "", " ", -1);
    for (size_t i = 0; names[i]; i++)
        gtk_widget_add_css_class(label, names[i]);
    return label;
}

GtkWidget *mux_paragraph_new(const char *text, const char *classes)
{
    GtkWidget *label = mux_label_new(text, classes);
    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "width-chars",
                 LEAST_PARAGRAPH_CHARS, "max-width-chars", 1, "hexpand", TRUE, NULL);
    return label;
}

GtkWidget *mux_caption_new(const char *text, const char *classes, long max_chars)
{
    if (g_utf8_strlen(text, -1) > max_chars)
        return mux_paragraph_new(text, classes);
    GtkWidget *label = mux_label_new(text, classes);
    gtk_widget_set_hexpand(label, TRUE);
    return label;
}

void mux_label_set_text_or_hide(GtkLabel *label, const char *text)
{
    if (text && !g_str_equal(text, gtk_label_get_label(label)))
        gtk_label_set_label(label, text);
    gtk_widget_set_visible(GTK_WIDGET(label), text && *text);
}

GtkWidget *mux_icon_button_new(const char *icon, const char *name)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", name,
                                     "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    mux_widget_set_accessible_name(button, name);
    return button;
}

void mux_widget_set_accessible_name(GtkWidget *widget, const char *name)
{
    /* Remove the link to the widget's visible label. Otherwise a screen reader would read that
     * label too (GTK 4.8), or read only that label (GTK 4.18). */
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static void set_accessible_name_also_on_inner_button(GtkWidget *widget, const char *name)
{
    mux_widget_set_accessible_name(widget, name);
    mux_widget_set_accessible_name(gtk_widget_get_first_child(widget), name);
}

void mux_menu_button_set_accessible_name(GtkMenuButton *button, const char *name)
{
    set_accessible_name_also_on_inner_button(GTK_WIDGET(button), name);
}

void mux_drop_down_set_accessible_name(GtkDropDown *list, const char *name)
{
    set_accessible_name_also_on_inner_button(GTK_WIDGET(list), name);
}

void mux_widget_set_accessible_description(GtkWidget *widget, const char *description)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   description, -1);
}

void mux_widget_set_tooltip(GtkWidget *widget, const char *text)
{
    if (g_strcmp0(text, gtk_widget_get_tooltip_text(widget)) != 0)
        gtk_widget_set_tooltip_text(widget, text);
}

void mux_widget_set_class(GtkWidget *widget, const char *name, bool on)
{
    if (on)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}

typedef struct {
    GCallback func;
    void *data;
} Watch;

static void free_watch(void *watch, GClosure *closure)
{
    g_free(watch);
}

static bool is_hovered_or_focused(GtkStateFlags flags)
{
    const GtkStateFlags keyboard = GTK_STATE_FLAG_FOCUS_WITHIN | GTK_STATE_FLAG_FOCUS_VISIBLE;
    return flags & GTK_STATE_FLAG_PRELIGHT || (flags & keyboard) == keyboard;
}

bool mux_widget_is_hovered_or_focused(GtkWidget *widget)
{
    return is_hovered_or_focused(gtk_widget_get_state_flags(widget));
}

static void on_flags_changed(GtkWidget *widget, GtkStateFlags previous, const Watch *watch)
{
    if (gtk_widget_get_root(widget) &&
        mux_widget_is_hovered_or_focused(widget) != is_hovered_or_focused(previous))
        ((void (*)(void *, GtkWidget *))watch->func)(watch->data, widget);
}

void mux_widget_on_hover_or_focus_changed(GtkWidget *widget, GCallback func, void *data)
{
    g_signal_connect_data(widget, "state-flags-changed", G_CALLBACK(on_flags_changed),
                          g_memdup2(&(Watch){ .func = func, .data = data }, sizeof(Watch)),
                          free_watch, 0);
}

GtkEventController *mux_widget_connect_controller(GtkWidget *widget, void *controller,
                                                  const char *signal, GCallback func, void *data)
{
    g_signal_connect_swapped(controller, signal, func, data);
    gtk_widget_add_controller(widget, controller);
    return controller;
}

void mux_widget_set_child_visible(GtkWidget *widget, bool shown)
{
    if (shown == (bool)gtk_widget_get_child_visible(widget))
        return;
    gtk_widget_set_child_visible(widget, shown);
    gtk_accessible_update_state(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_STATE_HIDDEN, !shown, -1);
}

int mux_widget_measure(GtkWidget *widget, GtkOrientation orientation, int for_size)
{
    int natural;
    gtk_widget_measure(widget, orientation, for_size, NULL, &natural, NULL, NULL);
    return natural;
}

void mux_widget_place(GtkWidget *widget, int x, int y, int width, int height)
{
    int least;
    gtk_widget_measure(widget, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
    width = MAX(width, least);
    gtk_widget_measure(widget, GTK_ORIENTATION_VERTICAL, width, &least, NULL, NULL, NULL);
    gtk_widget_size_allocate(
        widget, &(GtkAllocation){ .x = x, .y = y, .width = width, .height = MAX(height, least) },
        -1);
}

void mux_widget_clear(GtkWidget *widget)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(widget));)
        gtk_widget_unparent(child);
}

void mux_widget_update_now_and_on_signal(void *widget, void *object, const char *signal,
                                         GCallback func)
{
    g_signal_connect_object(object, signal, func, widget, G_CONNECT_SWAPPED);
    ((void (*)(void *))func)(widget);
}

static void call_if_shown(GClosure *closure, GValue *result, guint n_values, const GValue *values,
                          void *hint, void *data)
{
    if (gtk_widget_get_mapped(closure->data))
        ((void (*)(void *))((GCClosure *)closure)->callback)(closure->data);
}

void mux_widget_update_on_signal_while_shown(void *widget, void *object, const char *signal,
                                             GCallback func)
{
    GClosure *closure = g_cclosure_new_object(func, widget);
    g_closure_set_marshal(closure, call_if_shown);
    g_signal_connect_closure(object, signal, closure, FALSE);
    g_signal_connect_after(widget, "map", func, NULL);
}

char *mux_path_shorten(const char *path)
{
    g_autofree char *home = g_strconcat(g_get_home_dir(), "/", NULL);
    g_autofree char *shorter = g_str_has_prefix(path, home)
                                   ? g_strconcat("~/", path + strlen(home), NULL)
                                   : g_strdup(path);
    return g_filename_display_name(shorter);
}

char *mux_message_split_cause_and_remedy(const char *message, const char **remedy)
{
    const char *end = strchr(message, '\n');
    *remedy = end ? end + 1 : NULL;
    char *cause = g_utf8_make_valid(message, end ? end - message : -1);
    /* The first word is capitalised only if it is a plain word, so that a file's name keeps its
     * case. */
    if (strspn(cause, "abcdefghijklmnopqrstuvwxyz") == strcspn(cause, " "))
        cause[0] = g_ascii_toupper(cause[0]);
    return cause;
}

void mux_menu_append_choice(GMenu *menu, const char *label, const char *action, GVariant *target)
{
    g_autoptr(GString) escaped = g_string_new(label);
    g_string_replace(escaped, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(escaped->str, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(menu, item);
}

GtkWidget *mux_scroller_new(GtkWidget *child)
{
    GtkWidget *viewport =
        g_object_new(GTK_TYPE_VIEWPORT, "child", child, "scroll-to-focus", TRUE, NULL);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "hscrollbar-policy",
                        GTK_POLICY_NEVER, "focusable", FALSE, NULL);
}
