#include "registers/cell-text.h"

#include "common/paint.h"
#include "common/widgets.h"

#define TAB_WIDTH 224

struct _MuxCellText {
    GtkWidget parent;
    char *markup;
    PangoLayout *layout;
};

G_DEFINE_FINAL_TYPE(MuxCellText, mux_cell_text, GTK_TYPE_WIDGET)

void mux_cell_text_set_markup(MuxCellText *cell, const char *markup)
{
    g_return_if_fail(MUX_IS_CELL_TEXT(cell) && markup);
    if (g_strcmp0(markup, cell->markup) == 0)
        return;
    g_free(cell->markup);
    cell->markup = g_strdup(markup);
    pango_layout_set_markup(cell->layout, markup, -1);
    mux_widget_set_accessible_name(GTK_WIDGET(cell), pango_layout_get_text(cell->layout));
    gtk_widget_queue_resize(GTK_WIDGET(cell));
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    PangoLayout *layout = MUX_CELL_TEXT(widget)->layout;
    if (orientation == GTK_ORIENTATION_HORIZONTAL || for_size < 0)
        return;
    pango_layout_set_width(layout, for_size * PANGO_SCALE);
    pango_layout_get_pixel_size(layout, NULL, natural);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    PangoLayout *layout = MUX_CELL_TEXT(widget)->layout;
    const GdkRGBA ink = mux_paint_get_text_color(widget, 1);
    pango_layout_set_width(layout, gtk_widget_get_width(widget) * PANGO_SCALE);
    mux_paint_text(snapshot, layout, 0,
                   mux_paint_center_baseline(layout, 0, gtk_widget_get_height(widget)), &ink);
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void finalize(GObject *object)
{
    g_free(MUX_CELL_TEXT(object)->markup);
    g_object_unref(MUX_CELL_TEXT(object)->layout);
    G_OBJECT_CLASS(mux_cell_text_parent_class)->finalize(object);
}

static void mux_cell_text_class_init(MuxCellTextClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->measure = measure;
    widget->snapshot = snapshot;
    widget->get_request_mode = get_request_mode;
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_LABEL);
}

static void mux_cell_text_init(MuxCellText *cell)
{
    g_autoptr(PangoTabArray) tabs =
        pango_tab_array_new_with_positions(1, TRUE, PANGO_TAB_LEFT, TAB_WIDTH);
    cell->layout = gtk_widget_create_pango_layout(GTK_WIDGET(cell), NULL);
    pango_layout_set_tabs(cell->layout, tabs);
    pango_layout_set_wrap(cell->layout, PANGO_WRAP_WORD_CHAR);
}

GtkWidget *mux_cell_text_new(void)
{
    return g_object_new(MUX_TYPE_CELL_TEXT, NULL);
}
