#include "common/widgets.h"

#define TOOLTIP_CHARS 64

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
    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 1,
                 "hexpand", TRUE, NULL);
    return label;
}

void mux_label_show(GtkLabel *label, const char *text)
{
    if (text && !g_str_equal(text, gtk_label_get_label(label)))
        gtk_label_set_label(label, text);
    gtk_widget_set_visible(GTK_WIDGET(label), text && *text);
}

GtkWidget *mux_icon_button_new(const char *icon, const char *name)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", name,
                                     "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    mux_widget_set_name(button, name);
    return button;
}

void mux_widget_set_name(GtkWidget *widget, const char *name)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static void name_with_button(GtkWidget *widget, const char *name)
{
    mux_widget_set_name(widget, name);
    GtkWidget *button = gtk_widget_get_first_child(widget);
    mux_widget_set_name(button, name);
    /* Or a screen reader would hear the name twice. */
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
}

void mux_menu_button_set_name(GtkMenuButton *button, const char *name)
{
    name_with_button(GTK_WIDGET(button), name);
}

void mux_drop_down_set_name(GtkDropDown *list, const char *name)
{
    name_with_button(GTK_WIDGET(list), name);
}

void mux_widget_set_description(GtkWidget *widget, const char *description)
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

static void scroll_to(GtkAdjustment *adjustment, double start, double end)
{
    const double least = end - gtk_adjustment_get_page_size(adjustment);
    gtk_adjustment_set_value(adjustment,
                             MAX(MIN(gtk_adjustment_get_value(adjustment), start), least));
}

void mux_widget_reveal(GtkWidget *widget, GtkBorder around)
{
    GtkWidget *viewport = gtk_widget_get_ancestor(widget, GTK_TYPE_VIEWPORT);
    GtkWidget *content = viewport ? gtk_viewport_get_child(GTK_VIEWPORT(viewport)) : NULL;
    graphene_rect_t box;
    if (!content || !gtk_widget_get_width(widget) ||
        !gtk_widget_compute_bounds(widget, content, &box))
        return;
    const double x = (double)box.origin.x + gtk_widget_get_margin_start(content), y = box.origin.y;
    GtkScrollable *scrollable = GTK_SCROLLABLE(viewport);
    scroll_to(gtk_scrollable_get_hadjustment(scrollable), x - around.left,
              x + box.size.width + around.right);
    scroll_to(gtk_scrollable_get_vadjustment(scrollable), y - around.top,
              y + box.size.height + around.bottom);
}

typedef struct {
    MuxPointedFunc func;
    void *data;
} Watch;

static bool is_pointed(GtkStateFlags flags)
{
    const GtkStateFlags keyboard = GTK_STATE_FLAG_FOCUSED | GTK_STATE_FLAG_FOCUS_VISIBLE;
    return flags & GTK_STATE_FLAG_PRELIGHT || (flags & keyboard) == keyboard;
}

static void on_flags_changed(GtkWidget *widget, GtkStateFlags previous, const Watch *watch)
{
    const bool pointed = is_pointed(gtk_widget_get_state_flags(widget));
    if (pointed != is_pointed(previous))
        watch->func(watch->data, widget, pointed);
}

void mux_widget_watch_pointing(GtkWidget *widget, MuxPointedFunc func, void *data)
{
    Watch *watch = g_memdup2(&(Watch){ func, data }, sizeof *watch);
    g_object_set_data_full(G_OBJECT(widget), "watch", watch, g_free);
    g_signal_connect(widget, "state-flags-changed", G_CALLBACK(on_flags_changed), watch);
}

void mux_widget_clear(GtkWidget *widget)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(widget));)
        gtk_widget_unparent(child);
}

void mux_widget_follow(void *widget, MuxSession *session, const char *signal, GCallback func)
{
    g_signal_connect_object(session, signal, func, widget, G_CONNECT_SWAPPED);
    ((void (*)(void *))func)(widget);
}

char *mux_path_shorten(const char *path)
{
    g_autofree char *home = g_strconcat(g_get_home_dir(), "/", NULL);
    g_autofree char *shorter = g_str_has_prefix(path, home)
                                   ? g_strconcat("~/", path + strlen(home), NULL)
                                   : g_strdup(path);
    return g_filename_display_name(shorter);
}

char *mux_tooltip_wrap(const char *text)
{
    char *wrapped = g_strdup(text);
    for (char *at = wrapped, *line = at, *space = NULL; at && *at; at++) {
        space = *at == ' ' ? at : space;
        if (*at == '\n') {
            line = at;
        } else if (at - line > TOOLTIP_CHARS && space && space > line) {
            *space = '\n';
            line = space;
        }
    }
    return wrapped;
}

static void add_line(GString *text, const char *prefix, const char *line)
{
    if (!line)
        return;
    g_autofree char *wrapped = mux_tooltip_wrap(line);
    g_autofree char *markup = g_markup_printf_escaped("\n%s%s", prefix, wrapped);
    g_string_append(text, markup);
}

char *mux_field_describe(const MuxField *field, const char *label)
{
    GString *text = g_string_new(NULL);
    g_autofree char *title = g_markup_printf_escaped("<b>%s</b>  <tt>%s</tt>", label, field->id);
    g_string_append(text, title);
    add_line(text, "", field->help);
    add_line(text, "Pins: ", field->pins);
    if (field->certainty != MUX_CERTAINTY_DOCUMENTED)
        add_line(text, "Certainty: ", mux_certainty_name(field->certainty));
    add_line(text, "", field->doubt);
    return g_string_free(text, FALSE);
}

char *mux_message_split(const char *message, const char **remedy)
{
    const char *end = strchr(message, '\n');
    *remedy = end ? end + 1 : NULL;
    char *cause = g_utf8_make_valid(message, end ? end - message : -1);
    /* A file's name keeps its case. */
    if (strspn(cause, "abcdefghijklmnopqrstuvwxyz") == strcspn(cause, " "))
        cause[0] = g_ascii_toupper(cause[0]);
    return cause;
}
