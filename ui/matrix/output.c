#include "matrix/output.h"

#include "common/paint.h"
#include "common/widgets.h"

#define NAME_SCALE 0.92
#define SOURCE_SCALE 0.74
#define MAX_WIDTH 160
#define MARGIN 4

struct _MuxOutput {
    GtkWidget parent;
    char *name, *source, *spoken;
    GPtrArray *sources; /* all that `source` may come to be */
    int width;          /* 0 until measured */
    MuxMark mark;
    bool lit;
};

G_DEFINE_FINAL_TYPE(MuxOutput, mux_output, GTK_TYPE_WIDGET)

static const MuxValue *find_origin(const MuxField *field, const MuxState *state)
{
    MuxRoute route;
    mux_route_trace(field, state, &route);
    for (size_t i = 0; i < route.n_blockers; i++)
        if (route.blockers[i]->forces)
            return route.blockers[i]->forces;
    /* A switch whose inputs nobody knows has only numbers, and its own name says more. */
    const MuxValue *last = route.chain[route.length - 1].value;
    return last && !last->input && route.length > 1 ? route.chain[route.length - 2].value : last;
}

static char *say_source(const MuxView *view, const MuxField *field, MuxMark mark)
{
    const MuxState *state = &view->device.state;
    const MuxValue *origin = find_origin(field, state);
    if (origin)
        return g_strdup_printf("%s%s", mux_view_get_value_label(view, origin),
                               mark == MUX_MARK_BLOCKED ? ", blocked" : "");
    const bool prohibited = mux_state_get_source(state, field) != MUX_SOURCE_UNKNOWN &&
                            !mux_state_get_value(state, field);
    return g_strdup(prohibited ? "prohibited code" : "unknown");
}

void mux_output_update(MuxOutput *output, const MuxView *view, const MuxField *field)
{
    MuxRoute route;
    mux_route_trace(field, &view->device.state, &route);
    const bool cut = route.n_blockers && !route.blockers[0]->forces;
    const MuxMark source = mux_source_get_mark(mux_state_get_source(&view->device.state, field));
    const MuxMark mark = cut ? MUX_MARK_BLOCKED : source;
    g_autofree char *text = say_source(view, field, mark);
    g_autofree char *full =
        g_strdup_printf("%s: %s (%s)", output->name, text, mux_mark_get_name(source));
    if (g_strcmp0(full, output->spoken) == 0)
        return;
    mux_widget_set_name(GTK_WIDGET(output), full);
    g_free(output->spoken);
    g_free(output->source);
    output->spoken = g_steal_pointer(&full);
    output->source = g_steal_pointer(&text);
    output->mark = mark;
    gtk_widget_queue_draw(GTK_WIDGET(output));
}

int mux_output_get_width(MuxOutput *output)
{
    GtkWidget *widget = GTK_WIDGET(output);
    if (!output->width) {
        int widest = mux_paint_measure(widget, output->name, NAME_SCALE, true);
        for (size_t i = 0; i < output->sources->len; i++) {
            const int width =
                mux_paint_measure(widget, output->sources->pdata[i], SOURCE_SCALE, false);
            widest = MAX(widest, width);
        }
        output->width = MIN(widest, mux_paint_grow(widget, MAX_WIDTH)) + 2 * MARGIN;
    }
    return output->width;
}

static void put_line(GtkWidget *widget, GtkSnapshot *snapshot, PangoLayout *layout, int y,
                     GdkRGBA color)
{
    pango_layout_set_width(layout, (gtk_widget_get_width(widget) - 2 * MARGIN) * PANGO_SCALE);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pango_layout_set_alignment(layout, PANGO_ALIGN_RIGHT);
    const int top = y - pango_layout_get_baseline(layout) / PANGO_SCALE;
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(MARGIN, (float)top));
    gtk_snapshot_append_layout(snapshot, layout, &color);
    gtk_snapshot_restore(snapshot);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const MuxOutput *output = MUX_OUTPUT(widget);
    const int middle = gtk_widget_get_height(widget) / 2;
    g_autoptr(PangoLayout) name = mux_paint_layout(widget, output->name, NAME_SCALE, true);
    g_autoptr(PangoLayout) source = mux_paint_layout(widget, output->source, SOURCE_SCALE, false);
    put_line(widget, snapshot, name, middle - 1,
             mux_paint_named(widget, output->lit ? "accent_color" : "view_fg_color", 1));
    put_line(widget, snapshot, source, middle + pango_layout_get_baseline(source) / PANGO_SCALE,
             output->mark == MUX_MARK_BLOCKED ? mux_paint_named(widget, "warning_color", 1)
                                              : mux_paint_named(widget, "view_fg_color", 0.7F));
}

void mux_output_light(MuxOutput *output, bool lit)
{
    if (lit != output->lit)
        gtk_widget_queue_draw(GTK_WIDGET(output));
    output->lit = lit;
}

static void system_setting_changed(GtkWidget *widget, GtkSystemSetting setting)
{
    GTK_WIDGET_CLASS(mux_output_parent_class)->system_setting_changed(widget, setting);
    MUX_OUTPUT(widget)->width = 0;
}

static void finalize(GObject *object)
{
    MuxOutput *output = MUX_OUTPUT(object);
    g_free(output->name);
    g_free(output->source);
    g_free(output->spoken);
    g_ptr_array_unref(output->sources);
    G_OBJECT_CLASS(mux_output_parent_class)->finalize(object);
}

static void mux_output_class_init(MuxOutputClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->snapshot = snapshot;
    widget->system_setting_changed = system_setting_changed;
    gtk_widget_class_set_css_name(widget, "output");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_ROW_HEADER);
}

static void mux_output_init(MuxOutput *output)
{
    output->sources = g_ptr_array_new_with_free_func(g_free);
}

static void list_sources(MuxOutput *output, const MuxView *view, const MuxField *field,
                         const char *suffix, int depth)
{
    for (size_t i = 0; i < field->n_values && depth < MUX_MAX_CHAIN; i++) {
        const MuxValue *value = &field->values[i];
        if (value->input && value->input->from)
            list_sources(output, view, value->input->from, suffix, depth + 1);
        if (!value->input || !value->input->from || !value->input->from->block)
            g_ptr_array_add(output->sources,
                            g_strconcat(mux_view_get_value_label(view, value), suffix, NULL));
    }
}

GtkWidget *mux_output_new(const MuxView *view, const MuxField *field)
{
    MuxOutput *output = g_object_new(MUX_TYPE_OUTPUT, NULL);
    const char *label = mux_view_get_field_label(view, field);
    output->name =
        g_strconcat(label, field->certainty == MUX_CERTAINTY_DOCUMENTED ? "" : "*", NULL);
    g_ptr_array_add(output->sources, g_strdup("prohibited code"));
    list_sources(output, view, field, field->n_blockers ? ", blocked" : "", 0);
    g_autofree char *about = mux_field_describe(field, label);
    gtk_widget_set_tooltip_markup(GTK_WIDGET(output), about);
    mux_output_update(output, view, field);
    return GTK_WIDGET(output);
}
