#include "registers/register-table.h"

#include "common/interaction.h"
#include "common/paint.h"
#include "common/widgets.h"
#include "registers/register-row.h"

/* The table scrolls by whole rows and not by pixels, because rows differ in height. This is the
 * scroll distance that counts as one row. */
#define STEP 28

/* The table manages its own rows, and has only as many as are in view. A GtkColumnView would build
 * 200 rows before it shows any. */
struct _MuxRegisterTable {
    MuxScrollable parent;
    MuxDeviceModel *model;
    const MuxChip *chip;
    MuxReference reference;
    char **words;
    bool only_differences;
    GArray *matches; /* a list of size_t: the indexes of the registers that match the search */
    GArray *indexes; /* a list of size_t: the items of `matches` that the table shows */
    int widths[MUX_N_COLUMNS];
    GtkWidget *header, *titles[MUX_N_COLUMNS], *empty;
    GPtrArray *rows;
    size_t n_shown; /* the number of rows that are fully visible */
};

G_DEFINE_FINAL_TYPE(MuxRegisterTable, mux_register_table, MUX_TYPE_SCROLLABLE)

static GtkAdjustment *get_scroll(MuxRegisterTable *table)
{
    return mux_scrollable_get_adjustment(MUX_SCROLLABLE(table), GTK_ORIENTATION_VERTICAL);
}

static size_t get_first_visible_row(MuxRegisterTable *table)
{
    const size_t first = (size_t)gtk_adjustment_get_value(get_scroll(table)) / STEP;
    return first < table->indexes->len ? first : 0;
}

static void show_row(MuxRegisterTable *table, size_t nth)
{
    const size_t position = get_first_visible_row(table) + nth;
    if (position < table->indexes->len)
        mux_register_row_show(table->rows->pdata[nth],
                              g_array_index(table->indexes, size_t, position), &table->reference);
}

/* Unref the result. */
static GArray *list_shown_register_indexes(MuxRegisterTable *table)
{
    const MuxState *state = mux_device_model_get_state(table->model);
    GArray *indexes = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t i = 0; i < table->matches->len; i++) {
        const size_t index = g_array_index(table->matches, size_t, i);
        if (!table->only_differences ||
            mux_get_bits_that_differ_from_reference(&table->reference, state, index))
            g_array_append_val(indexes, index);
    }
    return indexes;
}

static bool are_same_indexes(const GArray *a, const GArray *b)
{
    return a->len == b->len && (!a->len || memcmp(a->data, b->data, a->len * sizeof(size_t)) == 0);
}

static void update_table(MuxRegisterTable *table)
{
    g_autoptr(GArray) indexes = list_shown_register_indexes(table);
    /* Wait while the user is clicking or typing in a row, so that the row does not suddenly show
     * another register. */
    if (!are_same_indexes(indexes, table->indexes) &&
        !mux_interaction_defer_if_user_is_busy(GTK_WIDGET(table), G_CALLBACK(update_table),
                                               table)) {
        g_array_unref(table->indexes);
        table->indexes = g_steal_pointer(&indexes);
        gtk_widget_queue_resize(GTK_WIDGET(table));
    }
    for (size_t i = 0; i < table->rows->len; i++)
        show_row(table, i);
}

/* The functions below filter the registers by the search text */

static bool register_matches_search(MuxRegisterTable *table, size_t index)
{
    const MuxRegister *reg = &table->chip->registers[index];
    if (reg->hidden || !table->words[0])
        return !reg->hidden;
    g_autofree char *number = mux_chip_format_register_name(table->chip, index);
    g_autoptr(GString) text =
        g_string_new(number + (g_str_has_prefix(number, "register") ? strlen("register") : 0));
    g_string_append_printf(text, " %s", reg->label ? reg->label : "");
    const MuxRegister *owner =
        &table->chip->registers[mux_chip_map_live_to_written_register(table->chip, index)];
    for (size_t i = 0; i < owner->n_fields; i++)
        g_string_append_printf(text, " %s %s", owner->fields[i]->id,
                               mux_device_model_name_field(table->model, owner->fields[i]));
    g_autofree char *folded = g_utf8_casefold(text->str, -1);
    for (char **word = table->words; *word; word++)
        if (!strstr(folded, *word))
            return false;
    return true;
}

static void find_matches(MuxRegisterTable *table, const char *words)
{
    g_autofree char *folded = g_utf8_casefold(words, -1);
    g_strfreev(table->words);
    table->words = g_strsplit(folded, " ", -1);
    g_array_set_size(table->matches, 0);
    for (size_t i = 0; i < table->chip->n_registers; i++)
        if (register_matches_search(table, i))
            g_array_append_val(table->matches, i);
}

void mux_register_table_search(MuxRegisterTable *table, const char *words)
{
    g_return_if_fail(MUX_IS_REGISTER_TABLE(table) && words);
    find_matches(table, words);
    gtk_adjustment_set_value(get_scroll(table), 0);
    update_table(table);
}

static void clear_reference(MuxRegisterTable *table)
{
    g_clear_pointer(&table->reference.state, mux_state_free);
    g_clear_pointer(&table->reference.preset, mux_patch_free);
}

void mux_register_table_set_reference_preset(MuxRegisterTable *table, const MuxPatch *preset)
{
    g_return_if_fail(MUX_IS_REGISTER_TABLE(table));
    g_autoptr(MuxState) power_on = mux_state_new(table->chip, MUX_SOURCE_POWER_ON);
    clear_reference(table);
    table->reference =
        preset ? (MuxReference){ .state = mux_patch_get_resulting_state(preset, power_on),
                                 .preset = mux_patch_copy(preset) }
               : (MuxReference){ .state = g_steal_pointer(&power_on) };
    gtk_label_set_label(GTK_LABEL(table->titles[MUX_COLUMN_REFERENCE]),
                        preset ? "Preset" : "Power-on");
    update_table(table);
}

void mux_register_table_set_only_differences(MuxRegisterTable *table, bool only)
{
    g_return_if_fail(MUX_IS_REGISTER_TABLE(table));
    table->only_differences = only;
    gtk_adjustment_set_value(get_scroll(table), 0);
    update_table(table);
}

/* Layout */

/* Chooses the width of each column. A column that does not fit gets the width 0, and is hidden. */
static void choose_widths(MuxRegisterTable *table)
{
    const MuxChip *chip = table->chip;
    int bits = 0, name = 0;
    bool readable = false, has_status_bytes = false;
    for (const MuxRegister *reg = chip->registers; reg < chip->registers + chip->n_registers;
         reg++) {
        if (reg->hidden)
            continue;
        bits = MAX(bits, reg->width);
        name = MAX(name, (reg->label ? (int)strlen(reg->label) : 0) + (reg->needs_commit ? 9 : 0));
        readable |= reg->readable;
        has_status_bytes |= reg->is_status_byte;
    }
    const int widths[MUX_N_COLUMNS] = {
        [MUX_COLUMN_NUMBER] = has_status_bytes ? 92 : 60,
        [MUX_COLUMN_NAME] = name ? CLAMP(name * 7 + 8, 90, 170) : 0,
        [MUX_COLUMN_HEX] = 20 + MAX((bits + 3) / 4, 2) * 9,
        [MUX_COLUMN_BITS] = bits <= 9 ? MAX(bits, 8) * 18 : bits * 12,
        [MUX_COLUMN_FIELDS] = 180,
        [MUX_COLUMN_SOURCE] = 108,
        [MUX_COLUMN_REFERENCE] = chip->n_fields ? MAX(60, bits / 4 * 9) : 0,
        [MUX_COLUMN_READ] = readable ? 50 : 0,
    };
    memcpy(table->widths, widths, sizeof widths);
}

static void set_widths(MuxRegisterTable *table, GtkWidget *row)
{
    GtkWidget *cell = gtk_widget_get_first_child(row);
    for (size_t i = 0; i < MUX_N_COLUMNS; i++, cell = gtk_widget_get_next_sibling(cell)) {
        gtk_widget_set_size_request(
            cell, mux_paint_scale_for_font(GTK_WIDGET(table), table->widths[i]), -1);
        gtk_widget_set_visible(cell, table->widths[i] > 0);
        gtk_widget_set_hexpand(cell, i == MUX_COLUMN_FIELDS);
    }
}

static GtkWidget *get_row(MuxRegisterTable *table, size_t nth)
{
    if (nth == table->rows->len) {
        GtkWidget *row = mux_register_row_new(table->model);
        set_widths(table, row);
        gtk_widget_set_parent(row, GTK_WIDGET(table));
        g_ptr_array_add(table->rows, row);
    }
    return table->rows->pdata[nth];
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    MuxRegisterTable *table = MUX_REGISTER_TABLE(widget);
    MuxScrollable *scrollable = MUX_SCROLLABLE(widget);
    set_widths(table, table->header);
    const int full = MAX(width, mux_widget_measure(table->header, GTK_ORIENTATION_HORIZONTAL, -1));
    const int x = -mux_scrollable_configure(scrollable, GTK_ORIENTATION_HORIZONTAL, full, width);
    int y = mux_widget_measure(table->header, GTK_ORIENTATION_VERTICAL, full);
    mux_widget_place(table->header, x, 0, full, y);
    mux_widget_set_child_visible(table->empty, !table->indexes->len);
    mux_widget_place(table->empty, 0, y, width, height - y);

    const size_t left = table->indexes->len - get_first_visible_row(table);
    size_t count = 0;
    for (table->n_shown = 0; count < left; count++) {
        if (y >= height)
            break;
        GtkWidget *row = get_row(table, count);
        mux_widget_set_child_visible(row, TRUE);
        show_row(table, count);
        const int own = mux_widget_measure(row, GTK_ORIENTATION_VERTICAL, full);
        mux_widget_place(row, x, y, full, own);
        y += own;
        table->n_shown += y <= height;
    }
    for (size_t i = count; i < table->rows->len; i++)
        mux_widget_set_child_visible(table->rows->pdata[i], FALSE);
    mux_scrollable_configure(scrollable, GTK_ORIENTATION_VERTICAL, (int)table->indexes->len * STEP,
                             (int)MAX(table->n_shown, 1) * STEP);
}

/* Makes every scroll also queue a resize of the table, to avoid a bug in GTK 4.8. The table changes
 * its rows during layout. GTK may then leave a parent widget undrawn, unless a resize makes it lay
 * out the parents too. */
static void on_new_adjustment(MuxRegisterTable *table)
{
    if (get_scroll(table))
        g_signal_connect_object(get_scroll(table), "value-changed",
                                G_CALLBACK(gtk_widget_queue_resize), table, G_CONNECT_SWAPPED);
}

/* The keyboard */

static void scroll_by(MuxRegisterTable *table, double rows)
{
    gtk_adjustment_set_value(get_scroll(table),
                             ((double)get_first_visible_row(table) + rows) * STEP);
    /* Update the rows now, because the next key press may come before the next frame. */
    update_table(table);
}

static void focus_same_column(GtkWidget *from, GtkWidget *to)
{
    GtkWidget *cell = gtk_widget_get_first_child(to);
    for (GtkWidget *at = gtk_widget_get_focus_child(from); (at = gtk_widget_get_prev_sibling(at));)
        cell = gtk_widget_get_next_sibling(cell);
    if (!gtk_widget_grab_focus(cell))
        gtk_widget_child_focus(to, GTK_DIR_TAB_FORWARD);
}

static gboolean on_key(MuxRegisterTable *table, guint key)
{
    GtkWidget *row = gtk_widget_get_focus_child(GTK_WIDGET(table));
    const int step = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
    const int page = (key == GDK_KEY_Page_Down) - (key == GDK_KEY_Page_Up);
    guint at;
    if ((!step && !page) || !g_ptr_array_find(table->rows, row, &at))
        return FALSE;
    const int next = (int)at + step;
    if (step && next >= 0 && next < (int)table->n_shown)
        focus_same_column(row, table->rows->pdata[next]);
    else
        scroll_by(table, step + page * (int)table->n_shown);
    return TRUE;
}

static void finalize(GObject *object)
{
    MuxRegisterTable *table = MUX_REGISTER_TABLE(object);
    clear_reference(table);
    g_strfreev(table->words);
    g_array_unref(table->matches);
    g_array_unref(table->indexes);
    g_ptr_array_unref(table->rows);
    G_OBJECT_CLASS(mux_register_table_parent_class)->finalize(object);
}

static void mux_register_table_class_init(MuxRegisterTableClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "registertable");
}

static void mux_register_table_init(MuxRegisterTable *table)
{
    static const char *const titles[MUX_N_COLUMNS] = { "Register", "Name",   "Hex",      "Bits",
                                                       "Fields",   "Source", "Power-on", "" };
    GtkWidget *widget = GTK_WIDGET(table);
    table->matches = g_array_new(FALSE, FALSE, sizeof(size_t));
    table->indexes = g_array_new(FALSE, FALSE, sizeof(size_t));
    table->rows = g_ptr_array_new();
    table->header = g_object_new(GTK_TYPE_BOX, "css-name", "registerrow", NULL);
    gtk_widget_add_css_class(table->header, "header");
    for (size_t i = 0; i < MUX_N_COLUMNS; i++) {
        table->titles[i] = mux_label_new(titles[i], "block-title");
        gtk_box_append(GTK_BOX(table->header), table->titles[i]);
    }
    gtk_widget_set_parent(table->header, widget);
    table->empty = gtk_label_new("No register matches");
    gtk_widget_add_css_class(table->empty, "dim-label");
    gtk_widget_set_parent(table->empty, widget);
    mux_widget_set_accessible_name(widget, "Register map");
    g_signal_connect(table, "notify::vadjustment", G_CALLBACK(on_new_adjustment), NULL);
    gtk_event_controller_set_propagation_phase(
        mux_widget_connect_controller(widget, gtk_event_controller_key_new(), "key-pressed",
                                      G_CALLBACK(on_key), table),
        GTK_PHASE_CAPTURE);
}

GtkWidget *mux_register_table_new(MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    MuxRegisterTable *table = g_object_new(MUX_TYPE_REGISTER_TABLE, NULL);
    table->model = model;
    table->chip = mux_device_model_get_shown_device(model)->chip;
    table->reference.state = mux_state_new(table->chip, MUX_SOURCE_POWER_ON);
    choose_widths(table);
    find_matches(table, "");
    mux_widget_update_on_signal_while_shown(table, model, "changed", G_CALLBACK(update_table));
    return GTK_WIDGET(table);
}
