#include "common/hint.h"

#include "chip/plan.h"
#include "common/paint.h"
#include "common/widgets.h"
#include "model/wording.h"

#define LINE_HEIGHT 17

/* This widget draws its own text. With a GtkLabel, each move of the pointer would make GTK lay out
 * the whole window again. */
struct _MuxHintLines {
    GtkWidget parent;
    MuxDeviceModel *model;
    const char *advice;
    int n_lines;
    char *markup, *help;
};

G_DEFINE_FINAL_TYPE(MuxHintLines, mux_hint_lines, GTK_TYPE_WIDGET)

char *mux_hint_format_field_help(const MuxField *field, const char *first)
{
    g_return_val_if_fail(field, NULL);
    GString *text = g_string_new(first);
    if (field->certainty != MUX_CERTAINTY_DOCUMENTED)
        g_string_append_printf(text, " * Certainty: %s.", mux_certainty_name(field->certainty));
    if (field->doubt)
        g_string_append_printf(text, " %s", field->doubt);
    if (field->help)
        g_string_append_printf(text, " %s", field->help);
    if (field->pins)
        g_string_append_printf(text, " Pins: %s.", field->pins);
    return g_strchug(g_string_free(text, FALSE));
}

char *mux_hint_add_star_if_uncertain(const char *label, MuxCertainty certainty)
{
    return g_strconcat(label, certainty == MUX_CERTAINTY_DOCUMENTED ? "" : "*", NULL);
}

static void on_field_hovered(MuxDeviceModel *model, GtkWidget *widget)
{
    const MuxField *field = g_object_get_data(G_OBJECT(widget), "hinted-field");
    g_autofree char *title =
        g_strdup_printf("%s (%s)", mux_device_model_name_field(model, field), field->id);
    g_autofree char *help = mux_hint_format_field_help(field, NULL);
    mux_device_model_set_hint(
        model, mux_widget_is_hovered_or_focused(widget)
                   ? &(MuxHint){ .title = title, .help = help, .patch = NULL, .field = field }
                   : NULL);
}

void mux_hint_attach(GtkWidget *widget, MuxDeviceModel *model, const MuxField *field)
{
    g_return_if_fail(GTK_IS_WIDGET(widget) && field);
    g_object_set_data(G_OBJECT(widget), "hinted-field", (void *)field);
    mux_widget_on_hover_or_focus_changed(widget, G_CALLBACK(on_field_hovered), model);
}

static void append_writes(GString *markup, MuxDeviceModel *model, const MuxPatch *patch)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) batch =
        mux_plan_build(mux_device_model_get_expected_state(model),
                       mux_device_model_get_shown_device(model)->path.address, patch, 0, &error);
    if (!batch) {
        const char *remedy;
        g_autofree char *worded = mux_reword_device_message_for_window(
            error->message, mux_device_model_get_device(model));
        g_autofree char *cause = mux_message_split_cause_and_remedy(worded, &remedy);
        g_autofree char *escaped = g_markup_escape_text(cause, -1);
        g_string_append_printf(markup, "   <b>Will be refused.</b> %s", escaped);
        return;
    }
    g_string_append(markup, batch->len ? "   A click sends <tt>" : "   Nothing to send<tt>");
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        g_string_append(markup, i ? "; " : "");
        if (txn->wait_us)
            g_string_append_printf(markup, "wait %g ms; ", txn->wait_us / 1000.0);
        mux_txn_print(txn, markup);
    }
    g_string_append(markup, "</tt>");
}

static char *make_hint_markup(MuxHintLines *lines, const MuxHint *hint)
{
    if (!hint->title)
        return g_strdup("");
    g_autofree char *title = g_markup_printf_escaped("<b>%s</b>", hint->title);
    GString *markup = g_string_new(g_strdelimit(title, "\n", ' '));
    if (hint->patch) {
        g_autoptr(GString) settings = g_string_new(NULL);
        mux_patch_print(hint->patch, settings);
        g_autofree char *escaped = g_markup_escape_text(settings->str, -1);
        g_string_append_printf(markup, "   <tt>%s</tt>", escaped);
        if (mux_device_model_is_editable(lines->model))
            append_writes(markup, lines->model, hint->patch);
        else
            g_string_append(markup, "   It cannot be changed now");
    }
    return g_string_free(markup, FALSE);
}

void mux_hint_lines_show(MuxHintLines *lines, const char *markup, const char *help)
{
    g_return_if_fail(MUX_IS_HINT_LINES(lines) && markup && help);
    if (!*markup)
        help = lines->advice;
    if (g_strcmp0(markup, lines->markup) == 0 && g_strcmp0(help, lines->help) == 0)
        return;
    g_free(lines->markup);
    g_free(lines->help);
    lines->markup = g_strdup(markup);
    lines->help = g_strdup(help);
    g_autofree char *plain = NULL;
    pango_parse_markup(lines->markup, -1, 0, NULL, &plain, NULL, NULL);
    mux_widget_set_accessible_name(GTK_WIDGET(lines), *markup ? plain : help);
    mux_widget_set_accessible_description(GTK_WIDGET(lines), help);
    gtk_widget_queue_draw(GTK_WIDGET(lines));
}

static void update_lines(MuxHintLines *lines)
{
    const MuxHint *hint = mux_device_model_get_hint(lines->model);
    g_autofree char *markup = make_hint_markup(lines, hint);
    mux_hint_lines_show(lines, markup, hint->help ? hint->help : "");
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const MuxHintLines *lines = MUX_HINT_LINES(widget);
    const int line = gtk_widget_get_height(widget) / lines->n_lines;
    const int last = (lines->n_lines - 1) * line;
    const GdkRGBA ink = mux_paint_get_text_color(widget, 1),
                  dim = mux_paint_get_text_color(widget, MUX_PAINT_DIM);
    g_autoptr(PangoLayout) layout = mux_paint_new_layout(widget, false);
    pango_layout_set_width(layout, gtk_widget_get_width(widget) * PANGO_SCALE);
    pango_layout_set_text(layout, lines->help, -1);
    const int baseline = mux_paint_center_baseline(layout, 0, line);
    mux_paint_text(snapshot, layout, 0, baseline + (*lines->markup ? last : last / 2), &dim);
    g_auto(GStrv) parts = g_strsplit(lines->markup, "\n", -1);
    for (int i = 0; parts[i]; i++) {
        pango_layout_set_markup(layout, parts[i], -1);
        mux_paint_text(snapshot, layout, 0, baseline + i * line, &ink);
    }
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_VERTICAL)
        *minimum = *natural = MUX_HINT_LINES(widget)->n_lines *
                              mux_paint_scale_for_font(gtk_widget_get_parent(widget), LINE_HEIGHT);
}

static void finalize(GObject *object)
{
    g_free(MUX_HINT_LINES(object)->markup);
    g_free(MUX_HINT_LINES(object)->help);
    G_OBJECT_CLASS(mux_hint_lines_parent_class)->finalize(object);
}

static void mux_hint_lines_class_init(MuxHintLinesClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget->snapshot = snapshot;
    widget->measure = measure;
    gtk_widget_class_set_css_name(widget, "hintlines");
    /* The role "status" is avoided, because GTK 4.18 then hides the name from a screen reader. */
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_LABEL);
}

static void mux_hint_lines_init(MuxHintLines *lines)
{
}

MuxHintLines *mux_hint_lines_new_blank(int n_lines, const char *advice)
{
    g_return_val_if_fail(n_lines > 1 && advice, NULL);
    MuxHintLines *lines = g_object_new(MUX_TYPE_HINT_LINES, NULL);
    lines->n_lines = n_lines;
    lines->advice = advice;
    mux_hint_lines_show(lines, "", "");
    return lines;
}

GtkWidget *mux_hint_lines_new(MuxDeviceModel *model, const char *advice)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model) && advice, NULL);
    MuxHintLines *lines = mux_hint_lines_new_blank(2, advice);
    lines->model = model;
    mux_widget_update_on_signal_while_shown(lines, model, "changed", G_CALLBACK(update_lines));
    mux_widget_update_on_signal_while_shown(lines, model, "hint-changed", G_CALLBACK(update_lines));
    return GTK_WIDGET(lines);
}
