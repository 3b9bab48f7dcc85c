#include "bytes/byte-strip.h"

#include "bytes/register-editor.h"
#include "common/paint.h"
#include "common/widgets.h"

#define MAX_CELLS 12
#define GAP 14

struct _MuxByteStrip {
    GtkWidget parent;
    MuxDeviceModel *model;
    GArray *indexes; /* a list of size_t: the control registers */
    size_t first;    /* the position in `indexes` of the register in the first cell */
    size_t n_cells, n_shown;
    MuxRegisterEditor editors[MAX_CELLS];
    GtkWidget *cells[MAX_CELLS];
};

G_DEFINE_FINAL_TYPE(MuxByteStrip, mux_byte_strip, GTK_TYPE_WIDGET)

/* Returns a mask of the bits to highlight in the register at `position`. If the state `after` is
 * given, those are the bits that differ in that state. Otherwise they are the bits of `field`. */
static uint32_t get_bits_to_highlight(MuxByteStrip *strip, const MuxState *after,
                                      const MuxField *field, size_t position)
{
    const size_t index = g_array_index(strip->indexes, size_t, position);
    if (!after)
        return field ? mux_field_get_mask(field, index) : 0;
    return mux_state_get_register(after, index) ^
           mux_state_get_register(mux_device_model_get_expected_state(strip->model), index);
}

static void scroll_to_field(MuxByteStrip *strip, const MuxState *after, const MuxField *field)
{
    const size_t count = strip->indexes->len;
    for (size_t i = 0; i < count; i++) {
        if (!get_bits_to_highlight(strip, after, field, i) &&
            !get_bits_to_highlight(strip, NULL, field, i))
            continue;
        if (i < strip->first || i >= strip->first + strip->n_shown)
            strip->first = MIN(i, count - strip->n_shown);
        return;
    }
}

static void update_strip(MuxByteStrip *strip)
{
    const MuxHint *hint = mux_device_model_get_hint(strip->model);
    g_autoptr(MuxState) after =
        hint->patch ? mux_patch_get_resulting_state(
                          hint->patch, mux_device_model_get_expected_state(strip->model))
                    : NULL;
    const bool in_use = gtk_widget_get_state_flags(GTK_WIDGET(strip)) &
                        (GTK_STATE_FLAG_PRELIGHT | GTK_STATE_FLAG_FOCUS_WITHIN);
    if (hint->title && !in_use)
        scroll_to_field(strip, after, hint->field);
    for (size_t i = 0; i < strip->n_cells; i++) {
        const size_t position = (strip->first + i) % strip->indexes->len;
        mux_register_editor_show(&strip->editors[i],
                                 g_array_index(strip->indexes, size_t, position),
                                 get_bits_to_highlight(strip, after, hint->field, position));
    }
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    MuxByteStrip *strip = MUX_BYTE_STRIP(widget);
    int least = 0, natural = 0;
    for (size_t i = 0; i < strip->n_cells; i++) {
        int own_least, own_natural;
        gtk_widget_measure(strip->cells[i], GTK_ORIENTATION_HORIZONTAL, -1, &own_least,
                           &own_natural, NULL, NULL);
        least = MAX(least, own_least);
        natural = MAX(natural, own_natural);
    }
    const int count = MAX(MIN((width + GAP) / (least + GAP), (int)strip->n_cells), 1);
    const int cell = MIN((width + GAP) / count - GAP, natural);
    strip->n_shown = (size_t)count;
    for (int i = 0; i < (int)strip->n_cells; i++) {
        mux_widget_set_child_visible(strip->cells[i], i < count);
        if (i < count)
            mux_widget_place(strip->cells[i], i * (cell + GAP), 0, cell, height);
    }
}

/* Draws the strip. If some registers do not fit, it adds their number at the right end, as in
 * "+3". */
static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const MuxByteStrip *strip = MUX_BYTE_STRIP(widget);
    GTK_WIDGET_CLASS(mux_byte_strip_parent_class)->snapshot(widget, snapshot);
    if (strip->n_shown >= strip->indexes->len)
        return;
    g_autofree char *text = g_strdup_printf("+%zu", strip->indexes->len - strip->n_shown);
    g_autoptr(PangoLayout) layout = mux_paint_new_layout(widget, false);
    const int x = gtk_widget_get_width(widget) - mux_paint_set_text_and_get_width(layout, text);
    const int line_height = gtk_widget_get_allocated_height(strip->editors[0].hex);
    const GdkRGBA dim = mux_paint_get_text_color(widget, MUX_PAINT_DIM);
    mux_paint_text(snapshot, layout, x, mux_paint_center_baseline(layout, 0, line_height), &dim);
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    const MuxByteStrip *strip = MUX_BYTE_STRIP(widget);
    if (orientation == GTK_ORIENTATION_VERTICAL && strip->n_cells)
        *minimum = *natural = mux_widget_measure(strip->cells[0], orientation, -1);
}

static void add_cell(MuxByteStrip *strip)
{
    MuxRegisterEditor *editor = &strip->editors[strip->n_cells];
    mux_register_editor_init(editor, strip->model);
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 2, "column-spacing", 2, NULL);
    g_object_set(editor->mark, "hexpand", TRUE, "halign", GTK_ALIGN_START, NULL);
    gtk_grid_attach(grid, editor->number, 0, 0, 1, 1);
    gtk_grid_attach(grid, editor->hex, 1, 0, 1, 1);
    gtk_grid_attach(grid, editor->mark, 2, 0, 1, 1);
    gtk_grid_attach(grid, editor->bits, 0, 1, 3, 1);
    gtk_widget_set_parent(strip->cells[strip->n_cells++] = GTK_WIDGET(grid), GTK_WIDGET(strip));
}

static void dispose(GObject *object)
{
    mux_widget_clear(GTK_WIDGET(object));
    g_clear_pointer(&MUX_BYTE_STRIP(object)->indexes, g_array_unref);
    G_OBJECT_CLASS(mux_byte_strip_parent_class)->dispose(object);
}

static void mux_byte_strip_class_init(MuxByteStripClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget->measure = measure;
    widget->snapshot = snapshot;
    widget->size_allocate = size_allocate;
    gtk_widget_class_set_css_name(widget, "bytestrip");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_byte_strip_init(MuxByteStrip *strip)
{
    strip->indexes = g_array_new(FALSE, FALSE, sizeof(size_t));
    g_object_set(strip, "overflow", GTK_OVERFLOW_HIDDEN, "hexpand", FALSE, NULL);
    mux_widget_set_accessible_name(GTK_WIDGET(strip), "Bytes");
}

GtkWidget *mux_byte_strip_new(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    MuxByteStrip *strip = g_object_new(MUX_TYPE_BYTE_STRIP, NULL);
    const MuxChip *chip = mux_device_model_get_shown_device(model)->chip;
    strip->model = model;
    for (size_t i = 0; i < chip->n_registers; i++) {
        const MuxRegister *reg = &chip->registers[i];
        if (reg->kind == MUX_REGISTER_CONTROL && reg->listed && !reg->hidden)
            g_array_append_val(strip->indexes, i);
    }
    while (strip->n_cells < MIN(strip->indexes->len, MAX_CELLS))
        add_cell(strip);
    strip->n_shown = strip->n_cells;
    if (strip->indexes->len > MAX_CELLS)
        scroll_to_field(strip, NULL, &chip->fields[0]);
    mux_widget_update_on_signal_while_shown(strip, model, "changed", G_CALLBACK(update_strip));
    mux_widget_update_on_signal_while_shown(strip, model, "hint-changed", G_CALLBACK(update_strip));
    return GTK_WIDGET(strip);
}
