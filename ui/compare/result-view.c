#include "compare/result-view.h"

#include "common/widgets.h"
#include "compare/pair-list.h"
#include "log/format.h"

#define LEAST_ROWS_HEIGHT 150
#define LINE_HEIGHT 26 /* must match the style sheet */
#define MOST_STATE_LINES 4

struct _MuxResultView {
    GtkBox parent;
    MuxComparer *comparer;
    MuxPairList *rows, *states;
    GtkWidget *previous, *next;
    GtkLabel *position, *description, *details[MUX_N_SIDES], *states_title, *notes;
};

G_DEFINE_FINAL_TYPE(MuxResultView, mux_result_view, GTK_TYPE_BOX)

/* The lines */

static void describe_entry(const MuxEntry *entry, GString *text)
{
    g_autofree char *device = mux_format_device(entry);
    g_autoptr(GString) meaning = g_string_new(NULL);
    mux_format_meaning_and_test_prohibited(entry, meaning);
    if (!meaning->len && entry->txn)
        mux_format_bytes(entry->txn, meaning);
    g_string_append_printf(text, "%s%s%s", device, *device ? " · " : "", meaning->str);
}

static void fill_row(size_t index, MuxPairLine *line, void *data)
{
    static const struct {
        const char *mark, *style;
    } looks[] = {
        [MUX_PAIR_SAME] = { .mark = NULL },
        [MUX_PAIR_IGNORED] = { .style = "ignored" },
        [MUX_PAIR_CHANGED] = { .mark = "≠", .style = "different" },
        [MUX_PAIR_ONLY_GOOD] = { .mark = "−", .style = "different" },
        [MUX_PAIR_ONLY_BAD] = { .mark = "+", .style = "different" },
        [MUX_PAIR_TIME] = { .mark = "Δt", .style = "different" },
    };
    const MuxResultView *view = data;
    MuxComparison *result = mux_comparer_get_result(view->comparer);
    const MuxPair pair = mux_comparison_get_pair(result, index);
    line->mark = looks[pair.kind].mark;
    line->style = looks[pair.kind].style;
    for (MuxSide side = MUX_SIDE_GOOD; side < MUX_N_SIDES; side++) {
        const MuxEntry *entry = mux_comparison_get_entry_of_pair(result, index, side);
        line->halves[side].number = pair.rows[side];
        if (entry)
            describe_entry(entry, line->halves[side].text);
    }
}

static void fill_final_state_line(size_t index, MuxPairLine *line, void *data)
{
    const MuxResultView *view = data;
    const MuxStateDifference *state =
        mux_comparison_get_final_states(mux_comparer_get_result(view->comparer))->pdata[index];
    line->mark = "≠";
    for (MuxSide side = MUX_SIDE_GOOD; side < MUX_N_SIDES; side++)
        g_string_printf(line->halves[side].text, "%s · %s: %s", state->device, state->label,
                        state->texts[side]);
}

/* The functions below show the selected pair of rows */

/* Returns how many of the differences come before the pair at `index`. */
static size_t count_differences_before(const MuxComparison *result, size_t index)
{
    size_t low = 0, high = mux_comparison_count_differences(result);
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (mux_comparison_get_pair_index_of_difference(result, middle) < index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The position of the selected line among the differences, which are counted from 0. */
typedef struct {
    size_t n_before; /* the number of differences before the selected pair */
    /* the index of the first difference after the selected row; the count if there is none */
    size_t next;
} DifferencePosition;

static DifferencePosition find_position_among_differences(const MuxResultView *view,
                                                          const MuxComparison *result)
{
    size_t index;
    if (!mux_pair_list_get_selected(view->rows, &index))
        return (DifferencePosition){ .n_before = 0, .next = 0 };
    return (DifferencePosition){ .n_before = count_differences_before(result, index),
                                 .next = count_differences_before(result, index + 1) };
}

/* Shows the details of one side of the selected pair. `entry` is NULL if that side has no row. */
static void show_detail(GtkLabel *label, const MuxEntry *entry)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (entry && mux_entry_has_time(entry)) {
        mux_format_time(entry->time_ns, text);
        g_string_append(text, "  ");
    }
    if (entry && entry->txn)
        mux_format_bytes(entry->txn, text);
    gtk_label_set_text(label, text->str);
    gtk_widget_set_tooltip_text(GTK_WIDGET(label), text->len ? text->str : NULL);
}

static void show_selected_pair(MuxResultView *view)
{
    MuxComparison *result = mux_comparer_get_result(view->comparer);
    if (!result)
        return;
    size_t index;
    const bool is_selected = mux_pair_list_get_selected(view->rows, &index);
    for (MuxSide side = MUX_SIDE_GOOD; side < MUX_N_SIDES; side++)
        show_detail(view->details[side],
                    is_selected ? mux_comparison_get_entry_of_pair(result, index, side) : NULL);
    g_autofree char *description = is_selected ? mux_comparison_describe_pair(result, index) : NULL;
    gtk_label_set_text(view->description, description ? description : "");
    gtk_widget_set_tooltip_text(GTK_WIDGET(view->description), description);

    const size_t count = mux_comparison_count_differences(result);
    const DifferencePosition place = find_position_among_differences(view, result);
    const bool is_at_difference = place.next > place.n_before;
    g_autofree char *position = g_strdup_printf("Difference %zu of %zu", place.next, count);
    mux_label_set_text_or_hide(view->position, is_at_difference ? position : NULL);
    /* Keep the buttons enabled even at the ends of the list. A disabled button would lose the
     * keyboard's focus. */
    gtk_widget_set_visible(view->previous, count > 0);
    gtk_widget_set_visible(view->next, count > 0);
}

/* Selects the next or the previous difference. After the last one, it continues at the first. */
static void step_to_difference(const MuxResultView *view, bool is_forward)
{
    const MuxComparison *result = mux_comparer_get_result(view->comparer);
    const size_t count = result ? mux_comparison_count_differences(result) : 0;
    if (!count)
        return;
    const DifferencePosition place = find_position_among_differences(view, result);
    const size_t n = is_forward ? place.next : place.n_before + count - 1;
    mux_pair_list_select(view->rows,
                         mux_comparison_get_pair_index_of_difference(result, n % count));
}

static void go_to_next_difference(MuxResultView *view)
{
    step_to_difference(view, true);
}

static void go_to_previous_difference(MuxResultView *view)
{
    step_to_difference(view, false);
}

/* The whole */

static void show_notes(const MuxResultView *view, const MuxComparison *result)
{
    g_autoptr(GString) text = g_string_new(mux_comparer_get_notices(view->comparer));
    const GPtrArray *notes = mux_comparison_get_notes(result);
    for (guint i = 0; i < notes->len; i++)
        g_string_append_printf(text, "%s%s", text->len ? " " : "", (const char *)notes->pdata[i]);
    mux_label_set_text_or_hide(view->notes, text->str);
}

static void update_view(MuxResultView *view)
{
    const MuxComparison *result = mux_comparer_get_result(view->comparer);
    const guint n_states = result ? mux_comparison_get_final_states(result)->len : 0;
    mux_pair_list_set_count(view->rows, result ? mux_comparison_count_pairs(result) : 0);
    mux_pair_list_set_count(view->states, n_states);
    gtk_widget_set_visible(GTK_WIDGET(view), result != NULL);
    if (!result)
        return;
    g_autofree char *title = g_strdup_printf("The final states differ in %u %s", n_states,
                                             n_states == 1 ? "place" : "places");
    gtk_label_set_text(view->states_title,
                       n_states ? title : "No difference was found in the final states");
    gtk_widget_set_visible(GTK_WIDGET(view->states), n_states > 0);
    /* An extra half line is shown, so that the user can see that the list continues. */
    const double n_lines = MIN(n_states, MOST_STATE_LINES + 0.5);
    gtk_widget_set_size_request(GTK_WIDGET(view->states), -1, (int)(n_lines * LINE_HEIGHT));
    show_notes(view, result);
    go_to_next_difference(view);
    show_selected_pair(view);
}

static GtkLabel *add_line_label(GtkBox *box, const char *classes)
{
    GtkWidget *label = mux_label_new(NULL, classes);
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, "hexpand", TRUE,
                 "selectable", TRUE, "focusable", FALSE, NULL);
    gtk_box_append(box, label);
    return GTK_LABEL(label);
}

static GtkWidget *add_navigation_button(MuxResultView *view, GtkBox *box, const char *icon,
                                        const char *name, GCallback func)
{
    GtkWidget *button = mux_icon_button_new(icon, name);
    g_signal_connect_swapped(button, "clicked", func, view);
    gtk_box_append(box, button);
    return button;
}

static void add_selected_pair(MuxResultView *view)
{
    GtkBox *details =
        g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "spacing", 24, "margin-start", 10, NULL);
    for (MuxSide side = MUX_SIDE_GOOD; side < MUX_N_SIDES; side++)
        view->details[side] = add_line_label(details, "monospace dim-label note");
    gtk_box_append(GTK_BOX(view), GTK_WIDGET(details));
}

static void add_difference_navigation(MuxResultView *view)
{
    GtkBox *steps = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    view->previous = add_navigation_button(view, steps, "go-up-symbolic", "Previous difference",
                                           G_CALLBACK(go_to_previous_difference));
    view->next = add_navigation_button(view, steps, "go-down-symbolic", "Next difference",
                                       G_CALLBACK(go_to_next_difference));
    view->position = GTK_LABEL(mux_label_new(NULL, "heading numeric"));
    gtk_widget_set_margin_end(GTK_WIDGET(view->position), 6);
    gtk_box_append(steps, GTK_WIDGET(view->position));
    view->description = add_line_label(steps, NULL);
    gtk_box_append(GTK_BOX(view), GTK_WIDGET(steps));
}

static void finalize(GObject *object)
{
    g_object_unref(MUX_RESULT_VIEW(object)->comparer);
    G_OBJECT_CLASS(mux_result_view_parent_class)->finalize(object);
}

static void mux_result_view_class_init(MuxResultViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void mux_result_view_init(MuxResultView *view)
{
    GtkBox *box = GTK_BOX(view);
    view->rows = mux_pair_list_new("Aligned rows", fill_row, view);
    g_object_set(view->rows, "vexpand", TRUE, "height-request", LEAST_ROWS_HEIGHT, NULL);
    g_signal_connect_swapped(view->rows, "selected", G_CALLBACK(show_selected_pair), view);
    gtk_box_append(box, GTK_WIDGET(view->rows));
    add_selected_pair(view);
    add_difference_navigation(view);
    view->states_title = GTK_LABEL(mux_label_new(NULL, "heading"));
    gtk_widget_set_margin_top(GTK_WIDGET(view->states_title), 4);
    gtk_box_append(box, GTK_WIDGET(view->states_title));
    view->states = mux_pair_list_new("Final states", fill_final_state_line, view);
    gtk_box_append(box, GTK_WIDGET(view->states));
    view->notes = GTK_LABEL(mux_paragraph_new(NULL, "dim-label note"));
    gtk_box_append(box, GTK_WIDGET(view->notes));
}

GtkWidget *mux_result_view_new(MuxComparer *comparer)
{
    g_return_val_if_fail(MUX_IS_COMPARER(comparer), NULL);
    MuxResultView *view = g_object_new(MUX_TYPE_RESULT_VIEW, "orientation",
                                       GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    view->comparer = g_object_ref(comparer);
    mux_widget_update_now_and_on_signal(view, comparer, "changed", G_CALLBACK(update_view));
    return GTK_WIDGET(view);
}
