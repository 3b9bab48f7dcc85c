#include "compare/pair-list.h"

#include "common/widgets.h"

#include <inttypes.h>
#include <string.h>

#define LEAST_CHARS 6
/* A list with at most this many lines gets no scrollbar, because the scrollbar's minimum height
 * would make the list taller. */
#define MOST_LINES_WITHOUT_SCROLLBAR 2

/* A list model whose items are empty. The list needs only each line's position. */

#define MUX_TYPE_BLANK_LIST (mux_blank_list_get_type())
G_DECLARE_FINAL_TYPE(MuxBlankList, mux_blank_list, MUX, BLANK_LIST, GObject)

struct _MuxBlankList {
    GObject parent;
    guint count;
};

static GType get_item_type(GListModel *model)
{
    return G_TYPE_OBJECT;
}

static guint get_n_items(GListModel *model)
{
    return MUX_BLANK_LIST(model)->count;
}

static void *get_item(GListModel *model, guint position)
{
    return position < get_n_items(model) ? g_object_new(G_TYPE_OBJECT, NULL) : NULL;
}

static void init_list_model(GListModelInterface *interface)
{
    interface->get_item_type = get_item_type;
    interface->get_n_items = get_n_items;
    interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(MuxBlankList, mux_blank_list, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, init_list_model))

static void mux_blank_list_class_init(MuxBlankListClass *class)
{
}

static void mux_blank_list_init(MuxBlankList *list)
{
}

/* The widget */

struct _MuxPairList {
    AdwBin parent;
    MuxPairLineFunc fill;
    void *data;
    GtkListView *view;
    GtkSingleSelection *selection; /* owned by `view` */
    size_t count;
    guint scroll_tick;
    bool is_laid_out; /* true once a frame was drawn after the lines were replaced */
};

G_DEFINE_FINAL_TYPE(MuxPairList, mux_pair_list, ADW_TYPE_BIN)

typedef struct {
    GtkLabel *numbers[2], *texts[2], *mark;
} LineLabels;

static GtkWidget *new_side_of_row(LineLabels *labels, size_t side)
{
    GtkWidget *number = mux_label_new(NULL, "dim-label numeric");
    GtkWidget *text = mux_label_new(NULL, NULL);
    gtk_label_set_xalign(GTK_LABEL(number), 1);
    /* Both halves ask for the same width, whatever their texts, so that the lines align. */
    g_object_set(text, "ellipsize", PANGO_ELLIPSIZE_END, "single-line-mode", TRUE, "hexpand", TRUE,
                 "width-chars", LEAST_CHARS, "max-width-chars", LEAST_CHARS, NULL);
    labels->numbers[side] = GTK_LABEL(number);
    labels->texts[side] = GTK_LABEL(text);
    GtkWidget *half = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
    gtk_box_append(GTK_BOX(half), number);
    gtk_box_append(GTK_BOX(half), text);
    return half;
}

static void set_up_line(GtkListItemFactory *factory, GtkListItem *item)
{
    LineLabels *labels = g_new(LineLabels, 1);
    labels->mark = g_object_new(GTK_TYPE_LABEL, "width-chars", 3, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(labels->mark), "pair-mark");
    GtkBox *line = g_object_new(GTK_TYPE_BOX, "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    gtk_box_append(line, new_side_of_row(labels, 0));
    gtk_box_append(line, GTK_WIDGET(labels->mark));
    gtk_box_append(line, new_side_of_row(labels, 1));
    g_object_set_data_full(G_OBJECT(line), "labels", labels, g_free);
    gtk_list_item_set_child(item, GTK_WIDGET(line));
    gtk_list_item_set_activatable(item, FALSE);
}

static void bind_line(GtkListItemFactory *factory, GtkListItem *item, const MuxPairList *list)
{
    g_autoptr(GString) left = g_string_new(NULL);
    g_autoptr(GString) right = g_string_new(NULL);
    MuxPairLine line = { .halves = { { .text = left }, { .text = right } } };
    list->fill(gtk_list_item_get_position(item), &line, list->data);

    GtkWidget *widget = gtk_list_item_get_child(item);
    const LineLabels *labels = g_object_get_data(G_OBJECT(widget), "labels");
    g_autofree char *largest = g_strdup_printf("%zu", list->count);
    const bool has_numbers = line.halves[0].number || line.halves[1].number;
    for (size_t side = 0; side < G_N_ELEMENTS(line.halves); side++) {
        const MuxLineHalf *half = &line.halves[side];
        g_autofree char *number = g_strdup_printf("%" PRIu32, half->number);
        gtk_widget_set_visible(GTK_WIDGET(labels->numbers[side]), has_numbers);
        gtk_label_set_width_chars(labels->numbers[side], (int)strlen(largest) + 1);
        gtk_label_set_text(labels->numbers[side], half->number ? number : "");
        gtk_label_set_text(labels->texts[side], half->text->str);
    }
    gtk_label_set_text(labels->mark, line.mark ? line.mark : "");
    gtk_widget_set_css_classes(widget, (const char *[]){ "pair", line.style, NULL });
    g_autofree char *name =
        g_strdup_printf("%s %s %s", left->str, line.mark ? line.mark : "|", right->str);
    mux_widget_set_accessible_name(gtk_widget_get_parent(widget), name);
}

static void on_selected(MuxPairList *list)
{
    g_signal_emit_by_name(list, "selected");
}

void mux_pair_list_set_count(MuxPairList *list, size_t count)
{
    g_return_if_fail(MUX_IS_PAIR_LIST(list) && count < G_MAXUINT);
    g_autoptr(MuxBlankList) lines = g_object_new(MUX_TYPE_BLANK_LIST, NULL);
    lines->count = (guint)count;
    g_autoptr(GtkSingleSelection) selection =
        g_object_new(GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, NULL);
    gtk_single_selection_set_model(selection, G_LIST_MODEL(lines));
    g_signal_connect_object(selection, "notify::selected", G_CALLBACK(on_selected), list,
                            G_CONNECT_SWAPPED);
    list->count = count;
    list->selection = selection;
    list->is_laid_out = false;
    gtk_scrolled_window_set_policy(
        GTK_SCROLLED_WINDOW(adw_bin_get_child(ADW_BIN(list))), GTK_POLICY_NEVER,
        count > MOST_LINES_WITHOUT_SCROLLBAR ? GTK_POLICY_AUTOMATIC : GTK_POLICY_EXTERNAL);
    gtk_list_view_set_model(list->view, GTK_SELECTION_MODEL(selection));
}

bool mux_pair_list_get_selected(MuxPairList *list, size_t *index)
{
    *index = gtk_single_selection_get_selected(list->selection);
    return *index != GTK_INVALID_LIST_POSITION;
}

/* Scrolls to the selected line. Its position is calculated from the total height, because all lines
 * have the same height. */
static gboolean scroll_to_selected(GtkWidget *widget, GdkFrameClock *clock, void *data)
{
    MuxPairList *list = MUX_PAIR_LIST(widget);
    if (!list->is_laid_out) {
        list->is_laid_out = true;
        return G_SOURCE_CONTINUE;
    }
    list->scroll_tick = 0;
    size_t index;
    if (!mux_pair_list_get_selected(list, &index))
        return G_SOURCE_REMOVE;
    GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(list->view));
    const double line_height = gtk_adjustment_get_upper(scroll) / (double)list->count;
    const double middle = ((double)index + 0.5) * line_height;
    gtk_adjustment_set_value(scroll, middle - gtk_adjustment_get_page_size(scroll) / 2);
    return G_SOURCE_REMOVE;
}

void mux_pair_list_select(MuxPairList *list, size_t index)
{
    g_return_if_fail(MUX_IS_PAIR_LIST(list) && index < list->count);
    gtk_single_selection_set_selected(list->selection, (guint)index);
    if (!list->scroll_tick)
        list->scroll_tick =
            gtk_widget_add_tick_callback(GTK_WIDGET(list), scroll_to_selected, NULL, NULL);
}

static void mux_pair_list_class_init(MuxPairListClass *class)
{
    g_signal_new("selected", MUX_TYPE_PAIR_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void mux_pair_list_init(MuxPairList *list)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_line), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_line), list);
    list->view = GTK_LIST_VIEW(gtk_list_view_new(NULL, factory));
    adw_bin_set_child(ADW_BIN(list), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                                  GTK_POLICY_NEVER, "child", list->view, NULL));
    gtk_widget_set_overflow(GTK_WIDGET(list), GTK_OVERFLOW_HIDDEN);
    gtk_widget_set_css_classes(GTK_WIDGET(list), (const char *[]){ "card", "pairs", NULL });
    mux_pair_list_set_count(list, 0);
}

MuxPairList *mux_pair_list_new(const char *name, MuxPairLineFunc fill, void *data)
{
    g_return_val_if_fail(name && fill, NULL);
    MuxPairList *list = g_object_new(MUX_TYPE_PAIR_LIST, NULL);
    list->fill = fill;
    list->data = data;
    mux_widget_set_accessible_name(GTK_WIDGET(list->view), name);
    return list;
}
