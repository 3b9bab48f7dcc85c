/* A GIO module that the tests load into the window. It corrects two things that GTK 4.18 tells
 * AT-SPI, and that GTK 4.8 tells correctly. It changes nothing that is drawn. */
#include <gtk/gtk.h>

#if GTK_CHECK_VERSION(4, 10, 0)
static gboolean (*get_gtk_bounds)(GtkAccessible *accessible, int *x, int *y, int *width,
                                  int *height);

/* GTK adds up the places of a widget's ancestors. It measures each from the parent's content, and
 * so loses every border and padding: a click would miss. This measures from the parent's border. */
static gboolean get_true_bounds(GtkAccessible *accessible, int *x, int *y, int *width, int *height)
{
    if (!get_gtk_bounds(accessible, x, y, width, height))
        return FALSE;
    GtkWidget *widget = GTK_WIDGET(accessible), *parent = gtk_widget_get_parent(widget);
    graphene_rect_t border;
    if (!parent) {
        /* As in GTK 4.8, a window is only its content. */
        *x = *y = 0;
        *width = gtk_widget_get_width(widget);
        *height = gtk_widget_get_height(widget);
    } else if (!GTK_IS_ROOT(parent) && gtk_widget_compute_bounds(parent, parent, &border)) {
        *x -= (int)border.origin.x;
        *y -= (int)border.origin.y;
    }
    return TRUE;
}

/* GTK names an item of a menu after a label that it hides from AT-SPI, so the name is empty. */
static gboolean name_menu_item(GSignalInvocationHint *hint, guint count, const GValue *values,
                               gpointer data)
{
    GtkAccessible *widget = g_value_get_object(&values[0]);
    if (g_str_equal(G_OBJECT_TYPE_NAME(widget), "GtkModelButton")) {
        g_autofree char *text = NULL;
        g_object_get(widget, "text", &text, NULL);
        gtk_accessible_reset_relation(widget, GTK_ACCESSIBLE_RELATION_LABELLED_BY);
        gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
    }
    return TRUE;
}
#endif

void g_io_module_load(GIOModule *module)
{
#if GTK_CHECK_VERSION(4, 10, 0)
    GtkWidgetClass *class = g_type_class_ref(GTK_TYPE_WIDGET);
    /* By name, because the build allows only the functions of GTK 4.8. */
    GtkAccessibleInterface *accessible =
        g_type_interface_peek(class, g_type_from_name("GtkAccessible"));
    get_gtk_bounds = accessible->get_bounds;
    accessible->get_bounds = get_true_bounds;
    g_signal_add_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), 0, name_menu_item, NULL,
                               NULL);
    /* GIO would otherwise unload it at once. */
    g_type_module_use(G_TYPE_MODULE(module));
#endif
}

void g_io_module_unload(GIOModule *module)
{
}
