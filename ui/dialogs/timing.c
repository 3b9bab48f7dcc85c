#include "dialogs/timing.h"

#include "base/words.h"
#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "log/format.h"

typedef struct {
    MuxTimeFunc show_time;
    void *data;
} Report;

static void on_time_chosen(GtkWidget *button, const Report *report)
{
    report->show_time(report->data, *(const int64_t *)g_object_get_data(G_OBJECT(button), "time"));
    gtk_window_close(GTK_WINDOW(gtk_widget_get_root(button)));
}

static GtkWidget *new_time_button(Report *report, const char *what, int64_t time_ns)
{
    g_autoptr(GString) text = g_string_new(NULL);
    mux_format_time(time_ns, text);
    if (!mux_time_is_wall_clock(time_ns))
        g_string_append(text, " s");
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", text->str, "has-frame", FALSE,
                                     "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(button, "time-link");
    g_autofree char *name = g_strconcat("Show ", what, NULL);
    mux_widget_set_accessible_name(button, name);
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    g_object_set_data_full(G_OBJECT(button), "time", g_memdup2(&time_ns, sizeof time_ns), g_free);
    g_signal_connect(button, "clicked", G_CALLBACK(on_time_chosen), report);
    return button;
}

static void put_cell(GtkGrid *grid, int column, int row, const char *text, const char *classes)
{
    GtkWidget *label = mux_label_new(text, classes);
    gtk_widget_set_valign(label, row ? GTK_ALIGN_CENTER : GTK_ALIGN_END);
    gtk_grid_attach(grid, label, column, row, 1, 1);
}

static void put_limit_cell(GtkGrid *grid, int column, int row, double shortest_ns, double limit_ns,
                           MuxTimingVerdict verdict)
{
    static const struct {
        const char *word, *classes;
    } looks[] = {
        [MUX_TIMING_NOT_SEEN] = { .word = "", .classes = "dim-label" },
        [MUX_TIMING_OK] = { .word = ", met", .classes = NULL },
        [MUX_TIMING_TOO_CLOSE] = { .word = ", too close to tell", .classes = "warning" },
        [MUX_TIMING_VIOLATED] = { .word = "", .classes = "error" },
    };
    g_autofree char *limit = mux_timing_format_span(limit_ns);
    g_autofree char *text = verdict == MUX_TIMING_VIOLATED
                                ? mux_timing_format_measured_and_required(shortest_ns, limit_ns)
                                : g_strconcat("at least ", limit, looks[verdict].word, NULL);
    put_cell(grid, column, row, text, looks[verdict].classes);
}

static bool have_same_limits(const MuxTimingLimits *a, const MuxTimingLimits *b)
{
    for (size_t kind = 0; kind < MUX_N_TIMES; kind++)
        if (a->limits_ns[kind] != b->limits_ns[kind])
            return false;
    return true;
}

/* Returns the heading of the column for the timing limits `all[first]`. If later entries have the
 * same limits, they share this column, and the heading names them too. Returns NULL if an earlier
 * entry's column already covers this one. */
static char *make_limits_column_heading(const GArray *all, guint first)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < all->len; i++) {
        const MuxTimingLimits *limits = &g_array_index(all, MuxTimingLimits, i);
        if (!have_same_limits(limits, &g_array_index(all, MuxTimingLimits, first)))
            continue;
        if (i < first)
            return NULL;
        g_string_append_printf(names, "%s%s", names->len ? "\n" : "", limits->name);
    }
    return g_strdup(names->str);
}

static GtkWidget *new_table(Report *report, const MuxTiming *timing)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 24, "row-spacing", 2, NULL);
    put_cell(grid, 1, 0, "Shortest", "heading");
    put_cell(grid, 2, 0, "Where", "heading");
    for (int row = 1; row <= MUX_N_TIMES; row++) {
        const MuxMeasuredTime *time = &timing->times[row - 1];
        g_autofree char *shortest = mux_timing_format_span(time->shortest_ns);
        put_cell(grid, 0, row, time->label, "timing-name");
        put_cell(grid, 1, row, time->seen ? shortest : "not seen", time->seen ? NULL : "dim-label");
        if (time->seen)
            gtk_grid_attach(grid, new_time_button(report, time->label, time->at_ns), 2, row, 1, 1);
    }
    int column = 3;
    for (guint i = 0; i < timing->limits->len; i++) {
        const MuxTimingLimits *limits = &g_array_index(timing->limits, MuxTimingLimits, i);
        g_autofree char *names = make_limits_column_heading(timing->limits, i);
        if (!names)
            continue;
        put_cell(grid, column, 0, names, "heading");
        for (int kind = 0; kind < MUX_N_TIMES; kind++)
            put_limit_cell(grid, column, kind + 1, timing->times[kind].shortest_ns,
                           limits->limits_ns[kind], limits->verdicts[kind]);
        column++;
    }
    return GTK_WIDGET(grid);
}

void mux_timing_show(GtkWidget *parent, const MuxTiming *timing, MuxTimeFunc show_time, void *data)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && timing && show_time);
    MuxDialog *dialog = mux_dialog_new(parent, "Timing", NULL, 680);
    Report *report = mux_dialog_new_data(dialog, sizeof *report, NULL);
    *report = (Report){ .show_time = show_time, .data = data };
    g_autofree char *rate = mux_format_speed((uint32_t)(timing->clock_hz + 0.5));
    g_autofree char *clock = g_strconcat("The clock is ", rate, NULL);
    mux_dialog_add(dialog,
                   mux_label_new(timing->clock_hz > 0 ? clock : "There is no clock", "title-4"));
    GtkListBox *list = NULL;
    for (guint i = 0; i < timing->findings->len; i++) {
        const MuxTimingFinding *finding = &g_array_index(timing->findings, MuxTimingFinding, i);
        /* Skip violations of a limit, because the table below shows them. */
        if (g_str_equal(finding->id, "violation"))
            continue;
        list = list ? list : mux_dialog_add_list(dialog, NULL);
        AdwActionRow *row = mux_dialog_add_row(list, finding->text, NULL);
        gtk_widget_set_focusable(GTK_WIDGET(row), FALSE);
        adw_action_row_add_suffix(row, new_time_button(report, finding->id, finding->at_ns));
    }
    mux_dialog_add(dialog, new_table(report, timing));
    g_autofree char *sample = mux_timing_format_span(timing->sample_ns);
    g_autofree char *note =
        g_strdup_printf("No time is known more exactly than the sample period, %s.", sample);
    mux_dialog_add(dialog, mux_paragraph_new(note, "dim-label note"));
    gtk_window_present(GTK_WINDOW(dialog));
}
