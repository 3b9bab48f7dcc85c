#include "common/legend.h"

#include "common/mark-icon.h"
#include "common/widgets.h"

#define GAP 9

static int get_width(GtkWidget *widget)
{
    int width;
    gtk_widget_measure(widget, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &width, NULL, NULL);
    return width;
}

/* The children are a mark, its name, the next mark, and so on. */
static GtkWidget *get_next_mark(GtkWidget *mark)
{
    return gtk_widget_get_next_sibling(gtk_widget_get_next_sibling(mark));
}

static void measure(GtkWidget *legend, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_VERTICAL) {
        gtk_widget_measure(gtk_widget_get_last_child(legend), orientation, -1, minimum, natural,
                           NULL, NULL);
        return;
    }
    *minimum = *natural = 0;
    for (GtkWidget *mark = gtk_widget_get_first_child(legend); mark; mark = get_next_mark(mark)) {
        *minimum += GAP + get_width(mark);
        *natural += GAP + get_width(mark) + get_width(gtk_widget_get_next_sibling(mark));
    }
}

static int place(GtkWidget *child, int x, int height)
{
    const int width = get_width(child);
    gtk_widget_size_allocate(child, &(GtkAllocation){ x, 0, width, height }, -1);
    return x + width;
}

static void allocate(GtkWidget *legend, int width, int height, int baseline)
{
    int least, all;
    measure(legend, GTK_ORIENTATION_HORIZONTAL, -1, &least, &all, NULL, NULL);
    for (GtkWidget *mark = gtk_widget_get_first_child(legend); mark; mark = get_next_mark(mark)) {
        GtkWidget *name = gtk_widget_get_next_sibling(mark);
        gtk_widget_set_child_visible(name, all <= width);
        all -= all <= width ? 0 : get_width(name);
    }
    int x = width - all;
    for (GtkWidget *mark = gtk_widget_get_first_child(legend); mark; mark = get_next_mark(mark)) {
        GtkWidget *name = gtk_widget_get_next_sibling(mark);
        x = place(mark, x + GAP, height);
        if (gtk_widget_get_child_visible(name))
            x = place(name, x, height);
    }
}

GtkWidget *mux_legend_new(void)
{
    GtkWidget *legend = g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, NULL);
    gtk_widget_add_css_class(legend, "legend");
    gtk_widget_set_layout_manager(legend, gtk_custom_layout_new(NULL, measure, allocate));
    for (MuxMark mark = MUX_MARK_IMPOSSIBLE; mark <= MUX_MARK_FAILED; mark++) {
        GtkWidget *name = mux_label_new(mux_mark_get_name(mark), "dim-label");
        gtk_widget_set_tooltip_text(name, mux_mark_get_meaning(mark));
        gtk_box_append(GTK_BOX(legend), mux_mark_icon_new(mark, 14));
        gtk_box_append(GTK_BOX(legend), name);
    }
    return legend;
}
