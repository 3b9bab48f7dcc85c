#include "matrix/inputs.h"

#include "common/paint.h"
#include "common/widgets.h"

#define LABEL_SCALE 0.9
#define GROUP_SCALE 0.76
#define MAX_LABEL 130
#define PADDING 12
#define SLANT_DEGREES 55
#define SLANT_COS 0.574
#define SLANT_SIN 0.819

typedef struct {
    const MuxInput *input;
    char *label;
    int width;       /* of the label */
    size_t run;      /* how many columns its group spans, if it is the first of them */
    int group_width; /* and the width of the group's name */
    int left;
} Column;

struct _MuxInputs {
    GtkWidget parent;
    const MuxBlock *block;
    Column *columns; /* and one more, for the last edge */
    bool grouped;
    int line; /* the height of a line of text; 0 until the texts are measured */
    bool slanted;
    int shift, edge;
    int lit;
};

G_DEFINE_FINAL_TYPE(MuxInputs, mux_inputs, GTK_TYPE_WIDGET)

static PangoLayout *lay_out_label(MuxInputs *inputs, const Column *column, bool bold)
{
    PangoLayout *layout = mux_paint_layout(GTK_WIDGET(inputs), column->label, LABEL_SCALE, bold);
    pango_layout_set_width(layout, mux_paint_grow(GTK_WIDGET(inputs), MAX_LABEL) * PANGO_SCALE);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    return layout;
}

static void measure_texts(MuxInputs *inputs)
{
    if (inputs->line)
        return;
    for (size_t i = 0; i < inputs->block->n_inputs; i++) {
        Column *column = &inputs->columns[i];
        g_autoptr(PangoLayout) layout = lay_out_label(inputs, column, false);
        pango_layout_get_pixel_size(layout, &column->width, &inputs->line);
        if (column->run)
            column->group_width =
                mux_paint_measure(GTK_WIDGET(inputs), column->input->group, GROUP_SCALE, false);
    }
}

static void system_setting_changed(GtkWidget *widget, GtkSystemSetting setting)
{
    GTK_WIDGET_CLASS(mux_inputs_parent_class)->system_setting_changed(widget, setting);
    MUX_INPUTS(widget)->line = 0;
    gtk_widget_queue_resize(widget);
}

static int get_group_height(const MuxInputs *inputs)
{
    return inputs->grouped ? inputs->line + 2 : 0;
}

/* Upright columns are as wide as their labels, and as their group's name. */
static int get_column_width(const MuxInputs *inputs, MuxDensity density, size_t at)
{
    if (density.slanted)
        return density.column;
    int width = MAX(density.column, inputs->columns[at].width + PADDING);
    for (size_t i = 0; inputs->grouped && i <= at; i++)
        if (i + inputs->columns[i].run > at)
            width = MAX(width,
                        (inputs->columns[i].group_width + PADDING) / (int)inputs->columns[i].run);
    return width + width % 2;
}

void mux_inputs_get_size(MuxInputs *inputs, MuxDensity density, int *width, int *overhang,
                         int *height)
{
    measure_texts(inputs);
    int reach = 0, longest = 0;
    *width = 0;
    for (size_t i = 0; i < inputs->block->n_inputs; i++) {
        const int label = inputs->columns[i].width;
        longest = MAX(longest, label);
        reach = MAX(reach, *width + density.column / 2 + (int)(label * SLANT_COS) + 6);
        *width += get_column_width(inputs, density, i);
    }
    *overhang = density.slanted ? MAX(reach - *width, 0) : 0;
    const int slant = (int)(longest * SLANT_SIN + inputs->line * SLANT_COS);
    *height = get_group_height(inputs) + (density.slanted ? slant : inputs->line + 3) + 2;
}

int mux_inputs_get_title_width(MuxInputs *inputs)
{
    return mux_paint_measure(GTK_WIDGET(inputs), inputs->block->label, GROUP_SCALE, true);
}

void mux_inputs_arrange(MuxInputs *inputs, MuxDensity density, int left, int spare)
{
    const size_t count = inputs->block->n_inputs;
    const int ends[] = { inputs->columns[0].left, inputs->columns[count].left };
    inputs->columns[0].left = left;
    bool slanted = false;
    for (size_t i = 0; i < count; i++) {
        const int width = get_column_width(inputs, density, i) + spare;
        inputs->columns[i + 1].left = inputs->columns[i].left + width;
        slanted = slanted || inputs->columns[i].width + PADDING / 2 > width;
    }
    if (inputs->slanted != slanted || ends[0] != left || ends[1] != inputs->columns[count].left)
        gtk_widget_queue_draw(GTK_WIDGET(inputs));
    inputs->slanted = slanted;
}

void mux_inputs_cover(MuxInputs *inputs, int shift, int edge)
{
    if (shift != inputs->shift || edge != inputs->edge)
        gtk_widget_queue_draw(GTK_WIDGET(inputs));
    inputs->shift = shift;
    inputs->edge = edge;
}

int mux_inputs_get_edge(MuxInputs *inputs, size_t column)
{
    return inputs->columns[column].left;
}

void mux_inputs_light(MuxInputs *inputs, int column)
{
    if (column != inputs->lit)
        gtk_widget_queue_draw(GTK_WIDGET(inputs));
    inputs->lit = column;
}

static void put_layout(GtkSnapshot *snapshot, PangoLayout *layout, int x, int y, GdkRGBA color)
{
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)x, (float)y));
    gtk_snapshot_append_layout(snapshot, layout, &color);
    gtk_snapshot_restore(snapshot);
}

static void put_group(MuxInputs *inputs, GtkSnapshot *snapshot, const Column *first)
{
    const int left = MAX(first->left, inputs->edge) + 3, width = first[first->run].left - left - 3;
    if (width <= 0)
        return;
    const GdkRGBA color = mux_paint_kind(first->input->kind);
    gtk_snapshot_append_color(
        snapshot, &color,
        &GRAPHENE_RECT_INIT((float)left, (float)inputs->line - 2, (float)width, 2));
    if (first->group_width > width + 4)
        return;
    g_autoptr(PangoLayout) layout =
        mux_paint_layout(GTK_WIDGET(inputs), first->input->group, GROUP_SCALE, false);
    put_layout(snapshot, layout, left + (width - first->group_width) / 2, 0, color);
}

/* Through cairo, which draws slanted glyphs more sharply than a transformed text node. */
static void put_labels(MuxInputs *inputs, GtkSnapshot *snapshot)
{
    GtkWidget *widget = GTK_WIDGET(inputs);
    const int height = gtk_widget_get_height(widget);
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget), (float)height));
    for (size_t i = 0; i < inputs->block->n_inputs; i++) {
        const Column *column = &inputs->columns[i];
        const bool lit = (int)i == inputs->lit;
        const int middle = (column->left + column[1].left) / 2;
        if (middle < inputs->edge)
            continue;
        g_autoptr(PangoLayout) layout = lay_out_label(inputs, column, lit);
        int width;
        pango_layout_get_pixel_size(layout, &width, NULL);
        const GdkRGBA color = mux_paint_named(widget, lit ? "accent_color" : "view_fg_color", 1);
        gdk_cairo_set_source_rgba(cr, &color);
        cairo_save(cr);
        if (inputs->slanted) {
            cairo_translate(cr, middle - 1, height - 4);
            cairo_rotate(cr, -SLANT_DEGREES * G_PI / 180);
            cairo_move_to(cr, 0, -inputs->line / 2.0);
        } else {
            const int left = middle - width / 2;
            cairo_move_to(cr, left, height - inputs->line - 2);
        }
        pango_cairo_show_layout(cr, layout);
        cairo_restore(cr);
    }
    cairo_destroy(cr);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MuxInputs *inputs = MUX_INPUTS(widget);
    g_autoptr(PangoLayout) title =
        mux_paint_layout(widget, inputs->block->label, GROUP_SCALE, true);
    put_layout(snapshot, title, inputs->shift + 2, 0,
               mux_paint_named(widget, "view_fg_color", 0.65F));
    for (size_t i = 0; inputs->grouped && i < inputs->block->n_inputs; i++)
        if (inputs->columns[i].run)
            put_group(inputs, snapshot, &inputs->columns[i]);
    put_labels(inputs, snapshot);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean keyboard, GtkTooltip *tip)
{
    const MuxInputs *inputs = MUX_INPUTS(widget);
    if (inputs->slanted && y > get_group_height(inputs))
        x -= (int)((gtk_widget_get_height(widget) - y) * SLANT_COS / SLANT_SIN);
    for (size_t i = 0; i < inputs->block->n_inputs; i++) {
        const Column *column = &inputs->columns[i];
        const MuxInput *input = column->input;
        if (x < column->left || x >= column[1].left)
            continue;
        const MuxField like = {
            .id = input->id, .pins = input->pins, .help = input->help, .certainty = input->certainty
        };
        g_autofree char *text = mux_field_describe(&like, column->label);
        gtk_tooltip_set_markup(tip, text);
        return TRUE;
    }
    return FALSE;
}

static void finalize(GObject *object)
{
    MuxInputs *inputs = MUX_INPUTS(object);
    for (size_t i = 0; i < inputs->block->n_inputs; i++)
        g_free(inputs->columns[i].label);
    g_free(inputs->columns);
    G_OBJECT_CLASS(mux_inputs_parent_class)->finalize(object);
}

static void mux_inputs_class_init(MuxInputsClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->snapshot = snapshot;
    widget->query_tooltip = query_tooltip;
    widget->system_setting_changed = system_setting_changed;
    gtk_widget_class_set_css_name(widget, "inputs");
}

static void mux_inputs_init(MuxInputs *inputs)
{
    inputs->lit = -1;
    gtk_widget_set_has_tooltip(GTK_WIDGET(inputs), TRUE);
}

GtkWidget *mux_inputs_new(const MuxView *view, const MuxBlock *block)
{
    MuxInputs *inputs = g_object_new(MUX_TYPE_INPUTS, NULL);
    inputs->block = block;
    inputs->columns = g_new0(Column, block->n_inputs + 1);
    Column *first = NULL;
    size_t groups = 0;
    for (size_t i = 0; i < block->n_inputs; i++) {
        Column *column = &inputs->columns[i];
        const MuxInput *input = column->input = &block->inputs[i];
        column->label = g_strconcat(mux_view_get_input_label(view, input),
                                    input->certainty == MUX_CERTAINTY_DOCUMENTED ? "" : "*", NULL);
        if (!input->group || input->kind == MUX_KIND_NONE) {
            first = NULL;
            continue;
        }
        if (!first || !g_str_equal(first->input->group, input->group)) {
            first = column;
            groups++;
        }
        first->run++;
    }
    inputs->grouped = groups > 1;
    return GTK_WIDGET(inputs);
}
