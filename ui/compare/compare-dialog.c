#include "compare/compare-dialog.h"

#include "common/widgets.h"
#include "compare/result-view.h"
#include "dialogs/dialog.h"
#include "dialogs/files.h"
#include "dialogs/headline.h"

#define WINDOW_MARGINS 80
#define LEAST_WIDTH 680
#define MOST_WIDTH 1400

static const struct {
    MuxCompareFlags flag;
    const char *label, *help;
} options[] = {
    { .flag = MUX_COMPARE_TIMES,
      .label = "_Times",
      .help = "Report a different pause before the same transaction" },
    { .flag = MUX_COMPARE_POLLS,
      .label = "_Polls",
      .help = "Compare polls too, like all other rows" },
    { .flag = MUX_COMPARE_RETRIES,
      .label = "_Retries",
      .help = "Report a different number of retries while a chip is busy" },
    { .flag = MUX_COMPARE_MEASURED,
      .label = "_Measured values",
      .help = "Report a different reading of a voltage or a current" },
};

typedef struct {
    MuxComparer *comparer;
    MuxSide side;
    GtkWidget *button;
    GtkLabel *label;
} FileChoice;

typedef struct {
    MuxComparer *comparer;
    MuxHeadline *headline;
    FileChoice files[MUX_N_SIDES];
    GtkCheckButton *options[G_N_ELEMENTS(options)];
    GtkProgressBar *progress;
    GtkWidget *again; /* the button that compares again; during a comparison it cancels */
} CompareWidgets;

static void free_dialog_data_members(void *data)
{
    const CompareWidgets *widgets = data;
    g_object_unref(widgets->comparer);
}

static void show_result(MuxHeadline *headline, MuxComparison *result)
{
    g_autofree char *summary = mux_comparison_summarize(result);
    if (!mux_comparison_differs(result)) {
        mux_headline_set(headline, MUX_HEADLINE_GOOD, "The recordings match", summary);
        return;
    }
    if (!mux_comparison_count_differences(result)) {
        mux_headline_set(headline, MUX_HEADLINE_BAD, "The recordings differ", summary);
        return;
    }
    g_autofree char *first = mux_comparison_describe_pair(
        result, mux_comparison_get_pair_index_of_difference(result, 0));
    g_autofree char *details = g_strdup_printf("First difference: %s\n%s", first, summary);
    mux_headline_set(headline, MUX_HEADLINE_BAD, "The recordings differ", details);
}

static void show_headline(MuxHeadline *headline, MuxComparer *comparer)
{
    switch (mux_comparer_get_state(comparer)) {
    case MUX_COMPARER_NEEDS_FILES:
        mux_headline_set(headline, MUX_HEADLINE_NONE, "Choose two recordings",
                         "Choose one recording of a unit that works, and one of a unit that fails. "
                         "Each may be a log or a capture, in any format that can be opened.");
        break;
    case MUX_COMPARER_RUNNING:
        mux_headline_set(headline, MUX_HEADLINE_NONE, "Comparing…", NULL);
        break;
    case MUX_COMPARER_CANCELLED:
        mux_headline_set(headline, MUX_HEADLINE_WARNING, "The comparison was stopped", NULL);
        break;
    case MUX_COMPARER_FAILED:
        mux_headline_set(headline, MUX_HEADLINE_WARNING, "The recordings were not compared", NULL);
        break;
    case MUX_COMPARER_DONE:
        show_result(headline, mux_comparer_get_result(comparer));
        break;
    }
}

static void show_file(const FileChoice *file)
{
    const bool is_good = file->side == MUX_SIDE_GOOD;
    const char *path = mux_comparer_get_path(file->comparer, file->side);
    g_autofree char *name = path ? g_filename_display_basename(path) : NULL;
    g_autofree char *whole = path ? g_filename_display_name(path) : NULL;
    g_autofree char *text =
        path ? g_strdup_printf("%s: %s", is_good ? "Good" : "Bad", name)
             : g_strdup_printf("Choose the %s Recording…", is_good ? "Good" : "Bad");
    gtk_label_set_text(file->label, text);
    mux_widget_set_accessible_name(file->button, text);
    mux_widget_set_class(file->button, "suggested-action", !path);
    gtk_widget_set_tooltip_text(file->button, whole);
}

static void show_progress(MuxDialog *dialog)
{
    const CompareWidgets *widgets = mux_dialog_get_data(dialog);
    gtk_progress_bar_set_fraction(widgets->progress, mux_comparer_get_progress(widgets->comparer));
}

static void update_dialog(MuxDialog *dialog)
{
    const CompareWidgets *widgets = mux_dialog_get_data(dialog);
    const MuxComparerState state = mux_comparer_get_state(widgets->comparer);
    const GError *error = mux_comparer_get_error(widgets->comparer);
    const bool is_running = state == MUX_COMPARER_RUNNING;
    mux_dialog_show_error(dialog, error ? error->message : NULL);
    show_headline(widgets->headline, widgets->comparer);
    for (MuxSide side = MUX_SIDE_GOOD; side < MUX_N_SIDES; side++)
        show_file(&widgets->files[side]);
    show_progress(dialog);
    gtk_widget_set_visible(GTK_WIDGET(widgets->progress), is_running);
    gtk_button_set_label(GTK_BUTTON(widgets->again), is_running ? "_Stop" : "Compare _Again");
    gtk_widget_set_visible(widgets->again, state != MUX_COMPARER_NEEDS_FILES);
}

static void cancel_if_running_or_else_restart(MuxComparer *comparer)
{
    if (mux_comparer_get_state(comparer) == MUX_COMPARER_RUNNING)
        mux_comparer_cancel(comparer);
    else
        mux_comparer_restart(comparer);
}

static void on_file_chosen(const char *path, void *data)
{
    const FileChoice *file = data;
    mux_comparer_set_path(file->comparer, file->side, path);
}

static void choose_file(FileChoice *file)
{
    mux_file_chooser_show_open(file->button, on_file_chosen, file);
}

static GtkWidget *new_file_button(CompareWidgets *widgets, MuxSide side)
{
    FileChoice *file = &widgets->files[side];
    GtkLabel *label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                   "max-width-chars", 1, NULL);
    *file = (FileChoice){
        .comparer = widgets->comparer,
        .side = side,
        .button = g_object_new(GTK_TYPE_BUTTON, "child", label, "hexpand", TRUE, NULL),
        .label = label,
    };
    g_signal_connect_swapped(file->button, "clicked", G_CALLBACK(choose_file), file);
    return file->button;
}

static GtkWidget *new_file_row(CompareWidgets *widgets)
{
    GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));
    GtkWidget *swap = mux_icon_button_new("object-flip-horizontal-symbolic", "Swap good and bad");
    g_signal_connect_swapped(swap, "clicked", G_CALLBACK(mux_comparer_swap_sides),
                             widgets->comparer);
    gtk_box_append(row, new_file_button(widgets, MUX_SIDE_GOOD));
    gtk_box_append(row, swap);
    gtk_box_append(row, new_file_button(widgets, MUX_SIDE_BAD));
    return GTK_WIDGET(row);
}

static void on_option_toggled(const CompareWidgets *widgets)
{
    MuxCompareFlags flags = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++)
        flags |= gtk_check_button_get_active(widgets->options[i]) ? options[i].flag : 0;
    mux_comparer_set_flags(widgets->comparer, flags);
}

static GtkWidget *new_option_row(CompareWidgets *widgets)
{
    GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
    gtk_box_append(row, mux_label_new("Also compare", NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++) {
        GtkWidget *option = gtk_check_button_new_with_mnemonic(options[i].label);
        gtk_widget_set_tooltip_text(option, options[i].help);
        g_signal_connect_swapped(option, "toggled", G_CALLBACK(on_option_toggled), widgets);
        gtk_box_append(row, option);
        widgets->options[i] = GTK_CHECK_BUTTON(option);
    }
    return GTK_WIDGET(row);
}

void mux_compare_dialog_show(GtkWidget *parent, MuxComparer *comparer)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && MUX_IS_COMPARER(comparer));
    const int room = gtk_widget_get_width(GTK_WIDGET(gtk_widget_get_root(parent))) - WINDOW_MARGINS;
    MuxDialog *dialog =
        mux_dialog_new(parent, "Compare Recordings", NULL, CLAMP(room, LEAST_WIDTH, MOST_WIDTH));
    CompareWidgets *widgets =
        mux_dialog_new_data(dialog, sizeof *widgets, free_dialog_data_members);
    *widgets = (CompareWidgets){ .comparer = g_object_ref(comparer),
                                 .headline = mux_headline_new(),
                                 .progress = GTK_PROGRESS_BAR(gtk_progress_bar_new()),
                                 .again = gtk_button_new_with_mnemonic("Compare _Again") };
    mux_widget_set_accessible_name(GTK_WIDGET(widgets->progress), "Progress");
    mux_dialog_fill_height(dialog);
    mux_dialog_add(dialog, GTK_WIDGET(widgets->headline));
    mux_dialog_add(dialog, new_option_row(widgets));
    mux_dialog_add(dialog, new_file_row(widgets));
    mux_dialog_add(dialog, GTK_WIDGET(widgets->progress));
    mux_dialog_add(dialog, mux_result_view_new(comparer));
    mux_dialog_add_button(dialog, widgets->again);
    g_signal_connect_swapped(widgets->again, "clicked",
                             G_CALLBACK(cancel_if_running_or_else_restart), comparer);
    g_signal_connect_swapped(dialog, "unmap", G_CALLBACK(mux_comparer_cancel), comparer);
    mux_widget_update_now_and_on_signal(dialog, comparer, "changed", G_CALLBACK(update_dialog));
    mux_widget_update_now_and_on_signal(dialog, comparer, "progress", G_CALLBACK(show_progress));
    const bool has_good = mux_comparer_get_path(comparer, MUX_SIDE_GOOD) != NULL;
    gtk_window_set_focus(GTK_WINDOW(dialog),
                         widgets->files[has_good ? MUX_SIDE_BAD : MUX_SIDE_GOOD].button);
    gtk_window_present(GTK_WINDOW(dialog));
}
