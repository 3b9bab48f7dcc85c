#include "settings/settings.h"

#include "common/choice.h"
#include "common/mark-icon.h"
#include "common/widgets.h"

#define GAP 6
#define MAX_COLUMNS 6
/* A row's label and buttons share about this many characters; past it, a list takes less room. */
#define ROW_CHARS 38
#define LABEL_CHARS 28

typedef struct {
    MuxSession *session;
    const MuxField *field;
    GtkWidget *box;
    MuxChoice *choice;
    MuxMarkIcon *mark;
} Row;

struct _MuxSettings {
    GtkWidget parent;
    MuxSession *session;
    GPtrArray *rows;
};

G_DEFINE_FINAL_TYPE(MuxSettings, mux_settings, GTK_TYPE_WIDGET)

void mux_settings_update(MuxSettings *settings)
{
    const MuxView *view = mux_session_get_view(settings->session);
    for (size_t i = 0; i < settings->rows->len; i++) {
        const Row *row = settings->rows->pdata[i];
        const MuxMark mark = mux_view_mark_field(view, row->field);
        mux_choice_set(row->choice, mux_view_get_shown(view, row->field));
        mux_mark_icon_set(row->mark, mark);
        mux_widget_set_class(row->box, "pending", mark == MUX_MARK_PENDING);
    }
}

static void on_chosen(const Row *row, const MuxValue *value)
{
    mux_session_set_hint(row->session, NULL);
    mux_session_set(row->session, (MuxSetting){ row->field, value });
}

static void on_hinted(const Row *row, const MuxValue *value)
{
    MuxWanted wanted = { 0 };
    if (value)
        mux_wanted_set(&wanted, (MuxSetting){ row->field, value });
    mux_session_set_hint(row->session, &wanted);
}

static GtkWidget *new_row(MuxSettings *settings, const MuxField *field)
{
    Row *row = g_new0(Row, 1);
    g_ptr_array_add(settings->rows, row);
    row->session = settings->session;
    row->field = field;
    const size_t chars = (size_t)g_utf8_strlen(field->label, -1);
    row->choice =
        MUX_CHOICE(mux_choice_new(field, field->label, ROW_CHARS - MIN(chars, ROW_CHARS)));
    g_signal_connect_swapped(row->choice, "chosen", G_CALLBACK(on_chosen), row);
    g_signal_connect_swapped(row->choice, "hinted", G_CALLBACK(on_hinted), row);
    row->mark = MUX_MARK_ICON(mux_mark_icon_new(MUX_MARK_UNKNOWN, 12));

    g_autofree char *text =
        g_strconcat(field->label, field->certainty == MUX_CERTAINTY_DOCUMENTED ? "" : "*", NULL);
    g_autofree char *about = mux_field_describe(field, field->label);
    GtkWidget *label = mux_label_new(text, NULL);
    g_object_set(label, "hexpand", TRUE, "tooltip-markup", about, NULL);
    if (chars > LABEL_CHARS)
        g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "width-chars",
                     LABEL_CHARS, NULL);
    row->box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_widget_add_css_class(row->box, "setting");
    gtk_box_append(GTK_BOX(row->box), GTK_WIDGET(row->mark));
    gtk_box_append(GTK_BOX(row->box), label);
    gtk_box_append(GTK_BOX(row->box), GTK_WIDGET(row->choice));
    return row->box;
}

static int get_card_width(GtkWidget *widget)
{
    int widest = 1;
    for (GtkWidget *card = gtk_widget_get_first_child(widget); card;
         card = gtk_widget_get_next_sibling(card)) {
        int width;
        gtk_widget_measure(card, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
        widest = MAX(widest, width);
    }
    return widest;
}

/* Each card goes to the shortest column. Returns the height of the longest. */
static int lay_out(GtkWidget *widget, int width, bool allocate)
{
    const int least = get_card_width(widget);
    const int count = CLAMP((width + GAP) / (least + GAP), 1, MAX_COLUMNS);
    int bottoms[MAX_COLUMNS] = { 0 }, longest = 0;
    for (GtkWidget *card = gtk_widget_get_first_child(widget); card;
         card = gtk_widget_get_next_sibling(card)) {
        int at = 0;
        for (int i = 1; i < count; i++)
            at = bottoms[i] < bottoms[at] ? i : at;
        GtkAllocation box = { at * (width + GAP) / count, bottoms[at] };
        box.width = MAX((at + 1) * (width + GAP) / count - GAP - box.x, least);
        gtk_widget_measure(card, GTK_ORIENTATION_VERTICAL, box.width, NULL, &box.height, NULL,
                           NULL);
        if (allocate)
            gtk_widget_size_allocate(card, &box, -1);
        bottoms[at] += box.height + GAP;
        longest = MAX(longest, box.y + box.height);
    }
    return longest;
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_HORIZONTAL)
        *minimum = get_card_width(widget);
    else
        *minimum = for_size < 0 ? 0 : lay_out(widget, for_size, false);
    *natural = *minimum;
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    lay_out(widget, width, true);
}

/* Tab takes the cards in the description's order, which their places only roughly follow. */
static gboolean focus(GtkWidget *widget, GtkDirectionType direction)
{
    const bool forward = direction == GTK_DIR_TAB_FORWARD;
    if (!forward && direction != GTK_DIR_TAB_BACKWARD)
        return GTK_WIDGET_CLASS(mux_settings_parent_class)->focus(widget, direction);
    GtkWidget *card = gtk_widget_get_focus_child(widget);
    if (!card)
        card = forward ? gtk_widget_get_first_child(widget) : gtk_widget_get_last_child(widget);
    while (card && !gtk_widget_child_focus(card, direction))
        card = forward ? gtk_widget_get_next_sibling(card) : gtk_widget_get_prev_sibling(card);
    return card != NULL;
}

static void dispose(GObject *object)
{
    mux_widget_clear(GTK_WIDGET(object));
    g_clear_pointer(&MUX_SETTINGS(object)->rows, g_ptr_array_unref);
    G_OBJECT_CLASS(mux_settings_parent_class)->dispose(object);
}

static void mux_settings_class_init(MuxSettingsClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget->get_request_mode = get_request_mode;
    widget->measure = measure;
    widget->focus = focus;
    widget->size_allocate = size_allocate;
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_settings_init(MuxSettings *settings)
{
    settings->rows = g_ptr_array_new_with_free_func(g_free);
    mux_widget_set_name(GTK_WIDGET(settings), "Settings");
}

GtkWidget *mux_settings_new(MuxSession *session)
{
    MuxSettings *settings = g_object_new(MUX_TYPE_SETTINGS, NULL);
    const MuxChip *chip = mux_session_get_view(session)->device.chip;
    g_autoptr(GHashTable) cards = g_hash_table_new(g_str_hash, g_str_equal);
    static char ungrouped[] = "Settings";
    settings->session = session;
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *field = &chip->fields[i];
        if (field->block)
            continue;
        char *group = field->group ? field->group : ungrouped;
        GtkWidget *card = g_hash_table_lookup(cards, group);
        if (!card) {
            card = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
            gtk_widget_add_css_class(card, "group");
            gtk_box_append(GTK_BOX(card), mux_paragraph_new(group, "group-title"));
            gtk_widget_set_parent(card, GTK_WIDGET(settings));
            g_hash_table_insert(cards, group, card);
        }
        gtk_box_append(GTK_BOX(card), new_row(settings, field));
    }
    mux_settings_update(settings);
    return GTK_WIDGET(settings);
}
