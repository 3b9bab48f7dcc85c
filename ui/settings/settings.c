#include "settings/settings.h"

#include "chip/quantity.h"
#include "common/choice.h"
#include "common/hint.h"
#include "common/mark.h"
#include "common/paint.h"
#include "common/widgets.h"

#define COLUMN_WIDTH 280
#define MAX_COLUMN_WIDTH 400
#define MAX_COLUMNS 8
#define MAX_CARD_ROWS 8
#define GAP 10
#define ROW_CHARS 37
/* A chip may have thousands of settings, so their rows are built in batches of this size. */
#define BATCH 48

typedef struct {
    MuxDeviceModel *model;
    const MuxField *field;
    GtkWidget *box, *mark, *choice;
} Row;

struct _MuxSettingsPanel {
    GtkWidget parent;
    MuxDeviceModel *model;
    GPtrArray *fields; /* the fields, in the order in which they are shown */
    /* The row widgets (a list of Row) that have been built so far. Row n is for field n of
     * `fields`. */
    GPtrArray *rows;
    size_t n_card_rows; /* the number of rows in the last card */
    GtkWidget *more;
    GtkWidget *note; /* a note on what is uncertain about the chip, or NULL */
};

G_DEFINE_FINAL_TYPE(MuxSettingsPanel, mux_settings_panel, GTK_TYPE_WIDGET)

static MuxPatch *make_patch(const MuxField *field, const MuxValue *value)
{
    MuxPatch *patch = mux_patch_new(field->chip);
    mux_patch_set(patch, (MuxSetting){ .field = field, .value = value });
    return patch;
}

/* Returns the label for the field's row. If the user sets the field through a physical amount, such
 * as a maximum current, that amount's label is used. */
static const char *get_label(const MuxField *field)
{
    const MuxQuantity *quantity = mux_field_get_quantity(field);
    return quantity ? quantity->label : field->label;
}

static void on_value_chosen(const Row *row, const MuxValue *value, gboolean dragged)
{
    g_autoptr(MuxPatch) patch = make_patch(row->field, value);
    g_autofree char *title = g_strdup_printf("%s: %s", row->field->label, value->label);
    mux_device_model_request_patch(row->model, patch, title, dragged ? MUX_EDIT_DRAG : 0);
}

static void update_hint(const Row *row)
{
    const MuxField *field = row->field;
    const MuxValue *value = mux_choice_get_hovered_value(MUX_CHOICE(row->choice));
    g_autoptr(MuxPatch) patch = value ? make_patch(field, value) : NULL;
    g_autofree char *help = mux_hint_format_field_help(field, NULL);
    g_autofree char *title =
        value ? g_strdup_printf("%s: %s", field->label, value->label)
              : g_strdup_printf(
                    "%s (%s, %s)", field->label, field->id,
                    mux_mark_get_name(mux_device_model_get_field_mark(row->model, field)));
    mux_device_model_set_hint(
        row->model, mux_widget_is_hovered_or_focused(row->box)
                        ? &(MuxHint){ .title = title, .help = help, .patch = patch, .field = field }
                        : NULL);
}

static void update_panel(MuxSettingsPanel *panel)
{
    const bool editable = mux_device_model_is_editable(panel->model);
    for (size_t i = 0; i < panel->rows->len; i++) {
        const Row *row = panel->rows->pdata[i];
        const MuxMark mark = mux_device_model_get_field_mark(panel->model, row->field);
        mux_mark_icon_set(MUX_MARK_ICON(row->mark), mark,
                          mux_device_model_should_draw_source_icon(panel->model, mark));
        mux_choice_set(MUX_CHOICE(row->choice),
                       mux_device_model_get_value(panel->model, row->field));
        gtk_widget_set_sensitive(row->choice, editable);
    }
}

static const char *get_group(const MuxField *field)
{
    return field->group ? field->group : "Settings";
}

static bool is_same_group(const MuxField *a, const MuxField *b)
{
    return g_str_equal(get_group(a), get_group(b));
}

static GtkWidget *new_card(const char *title)
{
    GtkWidget *card = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                   "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    gtk_widget_add_css_class(card, "settings-card");
    mux_widget_set_accessible_name(card, title);
    gtk_box_append(GTK_BOX(card), mux_caption_new(title, "block-title", ROW_CHARS));
    return card;
}

static void add_row(MuxSettingsPanel *panel)
{
    const MuxField *field = panel->fields->pdata[panel->rows->len];
    const Row *last = panel->rows->len ? panel->rows->pdata[panel->rows->len - 1] : NULL;
    GtkWidget *card = last ? gtk_widget_get_parent(last->box) : NULL;
    /* Split a long group of settings over several cards, but do not start a new card for only a few
     * remaining rows. */
    const size_t ahead = panel->rows->len + 2;
    const bool is_full = panel->n_card_rows == MAX_CARD_ROWS && ahead < panel->fields->len &&
                         is_same_group(field, panel->fields->pdata[ahead]);
    if (!last || is_full || !is_same_group(field, last->field)) {
        panel->n_card_rows = 0;
        GtkWidget *previous = card;
        card = new_card(get_group(field));
        gtk_widget_insert_after(card, GTK_WIDGET(panel), previous);
    }
    g_autofree char *label = mux_hint_add_star_if_uncertain(get_label(field), field->certainty);
    const size_t chars = (size_t)g_utf8_strlen(label, -1);
    Row *row = g_new(Row, 1);
    *row = (Row){ .model = panel->model,
                  .field = field,
                  .box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4),
                  .mark = mux_mark_icon_new(),
                  .choice = mux_choice_new(field, get_label(field),
                                           ROW_CHARS - MIN(chars, ROW_CHARS / 2 - 1)) };
    g_ptr_array_add(panel->rows, row);
    panel->n_card_rows++;
    gtk_widget_add_css_class(row->box, "setting");
    gtk_box_append(GTK_BOX(row->box), mux_caption_new(label, NULL, ROW_CHARS / 2 + 3));
    gtk_box_append(GTK_BOX(row->box), row->mark);
    gtk_box_append(GTK_BOX(row->box), row->choice);
    gtk_box_append(GTK_BOX(card), row->box);
    g_signal_connect_swapped(row->choice, "chosen", G_CALLBACK(on_value_chosen), row);
    g_signal_connect_swapped(row->choice, "pointed", G_CALLBACK(update_hint), row);
    g_signal_connect_swapped(row->choice, "rounded", G_CALLBACK(mux_device_model_show_input_note),
                             panel->model);
    g_signal_connect_swapped(row->choice, "refused", G_CALLBACK(mux_device_model_show_input_error),
                             panel->model);
    mux_widget_on_hover_or_focus_changed(row->box, G_CALLBACK(update_hint), row);
}

static void add_rows(MuxSettingsPanel *panel)
{
    const size_t first = panel->rows->len, left = panel->fields->len - first;
    for (size_t i = left < 2 * (size_t)BATCH ? left : BATCH; i > 0; i--)
        add_row(panel);
    if (!panel->more)
        return;
    g_autofree char *label =
        g_strdup_printf("Show More (%u left)", panel->fields->len - panel->rows->len);
    gtk_button_set_label(GTK_BUTTON(panel->more), label);
    if (first) {
        update_panel(panel);
        gtk_widget_child_focus(((Row *)panel->rows->pdata[first])->box, GTK_DIR_TAB_FORWARD);
    }
    gtk_widget_set_visible(panel->more, panel->rows->len < panel->fields->len);
}

static void list_fields(MuxSettingsPanel *panel, const MuxChip *chip)
{
    g_autoptr(GPtrArray) groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    for (MuxField *field = chip->fields; field < chip->fields + chip->n_fields; field++) {
        if (field->block)
            continue;
        GPtrArray *group = g_hash_table_lookup(by_name, get_group(field));
        if (!group) {
            g_ptr_array_add(groups, group = g_ptr_array_new());
            g_hash_table_insert(by_name, (char *)get_group(field), group);
        }
        g_ptr_array_add(group, field);
    }
    for (size_t i = 0; i < groups->len; i++)
        g_ptr_array_extend(panel->fields, groups->pdata[i], NULL, NULL);
}

static void on_action_clicked(MuxDeviceModel *model, GObject *button)
{
    mux_device_model_request_action(model, g_object_get_data(button, "action"));
}

static void on_action_hovered(MuxDeviceModel *model, GtkWidget *button)
{
    const MuxAction *action = g_object_get_data(G_OBJECT(button), "action");
    g_autofree char *title =
        g_strdup_printf("%s: this action is sent at once, and cannot be undone", action->label);
    mux_device_model_set_hint(model, mux_widget_is_hovered_or_focused(button)
                                         ? &(MuxHint){ .title = title, .help = action->help }
                                         : NULL);
}

static void add_actions(MuxSettingsPanel *panel, const MuxChip *chip)
{
    GtkWidget *card = new_card("Actions");
    gtk_widget_set_parent(card, GTK_WIDGET(panel));
    for (MuxAction *action = chip->actions; action < chip->actions + chip->n_actions; action++) {
        GtkWidget *button =
            g_object_new(GTK_TYPE_BUTTON, "label", action->label, "halign", GTK_ALIGN_START, NULL);
        g_object_set_data(G_OBJECT(button), "action", action);
        gtk_widget_add_css_class(button, "action");
        g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_action_clicked), panel->model);
        mux_widget_on_hover_or_focus_changed(button, G_CALLBACK(on_action_hovered), panel->model);
        gtk_box_append(GTK_BOX(card), button);
    }
}

/* Arranges the cards in columns, each in the column that is shortest so far. Any other children go
 * below the columns. Returns the total height. */
static int arrange_cards(MuxSettingsPanel *panel, int width, bool place)
{
    GtkWidget *widget = GTK_WIDGET(panel), *child;
    int least = mux_paint_scale_for_font(widget, COLUMN_WIDTH), heights[MAX_COLUMNS] = { 0 },
        bottom = 0;
    for (child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child)) {
        int own;
        gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &own, NULL, NULL, NULL);
        least = MAX(least, own);
    }
    const int count = CLAMP((width + GAP) / (least + GAP), 1, MAX_COLUMNS);
    const int column = MAX(least, MIN((width + GAP) / count - GAP, MAX_COLUMN_WIDTH));
    for (child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child)) {
        if (!gtk_widget_get_visible(child))
            continue;
        const bool below = child == panel->more || child == panel->note;
        int shortest = 0;
        if (!below) {
            for (int i = 1; i < count; i++)
                shortest = heights[i] < heights[shortest] ? i : shortest;
        }
        const int y = below ? bottom : heights[shortest];
        const int own_width = child == panel->note ? MAX(width, least) : column;
        const int height = mux_widget_measure(child, GTK_ORIENTATION_VERTICAL, own_width);
        if (place)
            mux_widget_place(child, shortest * (column + GAP), y, own_width, height);
        heights[shortest] = y + height + GAP;
        bottom = MAX(bottom, heights[shortest]);
    }
    return bottom;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_VERTICAL)
        *natural = arrange_cards(MUX_SETTINGS_PANEL(widget), for_size, false);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    arrange_cards(MUX_SETTINGS_PANEL(widget), width, true);
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void dispose(GObject *object)
{
    mux_widget_clear(GTK_WIDGET(object));
    g_clear_pointer(&MUX_SETTINGS_PANEL(object)->rows, g_ptr_array_unref);
    g_clear_pointer(&MUX_SETTINGS_PANEL(object)->fields, g_ptr_array_unref);
    G_OBJECT_CLASS(mux_settings_panel_parent_class)->dispose(object);
}

static void mux_settings_panel_class_init(MuxSettingsPanelClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget->measure = measure;
    widget->size_allocate = size_allocate;
    widget->get_request_mode = get_request_mode;
    gtk_widget_class_set_css_name(widget, "settings");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_settings_panel_init(MuxSettingsPanel *panel)
{
    panel->fields = g_ptr_array_new();
    panel->rows = g_ptr_array_new_with_free_func(g_free);
    mux_widget_set_accessible_name(GTK_WIDGET(panel), "Settings");
}

GtkWidget *mux_settings_panel_new(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    MuxSettingsPanel *panel = g_object_new(MUX_TYPE_SETTINGS_PANEL, NULL);
    const MuxChip *chip = mux_device_model_get_shown_device(model)->chip;
    panel->model = model;
    list_fields(panel, chip);
    if (chip->n_actions)
        add_actions(panel, chip);
    if (panel->fields->len >= 2 * BATCH) {
        gtk_widget_set_parent(panel->more = gtk_button_new(), GTK_WIDGET(panel));
        g_signal_connect_swapped(panel->more, "clicked", G_CALLBACK(add_rows), panel);
    }
    if (chip->doubt)
        gtk_widget_set_parent(panel->note = mux_paragraph_new(chip->doubt, "small dim-label"),
                              GTK_WIDGET(panel));
    add_rows(panel);
    mux_widget_update_on_signal_while_shown(panel, model, "changed", G_CALLBACK(update_panel));
    return GTK_WIDGET(panel);
}
