#include "map/plain-page.h"

#include "bytes/register-editor.h"
#include "common/heading.h"
#include "common/hint.h"
#include "common/widgets.h"
#include "map/hex-map.h"

#define REPEAT_MS 250

/* A register value that this page has read, but that the bench does not store, such as one from a
 * multi-register read. `known_then` is the bench's value at that time. The page displays `shown`
 * until the bench's value changes. */
typedef struct {
    MuxMapCell shown, known_then;
} PlainAnswer;

typedef struct {
    GHashTable *answers; /* the PlainAnswer of each register, by its index */
    MuxDeviceModel *model;
    MuxHexMap *map;
    MuxRegisterEditor editor;
    GtkWidget *reading, *range, *repeat, *summary;
    MuxRangeRead read; /* the read that was last requested */
    guint repeat_source;
} PlainPage;

static PlainPage *get_page(GtkWidget *box)
{
    return g_object_get_data(G_OBJECT(box), "page");
}

static void free_page(void *data)
{
    g_autofree PlainPage *page = data;
    g_hash_table_unref(page->answers);
}

static MuxMapCell get_known_cell(MuxDeviceModel *model, size_t index)
{
    const MuxMark mark = mux_device_model_get_register_mark(model, index);
    const MuxState *state = mux_device_model_get_expected_state(model);
    const MuxState *failed = mux_device_model_get_state_of_failed_write(model);
    if (mark == MUX_MARK_FAILED && failed)
        state = failed;
    return (MuxMapCell){ .value = mux_state_get_register(state, index), .mark = mark };
}

static MuxMapCell get_cell(void *data, size_t index)
{
    const PlainPage *page = data;
    const MuxMapCell known = get_known_cell(page->model, index);
    const PlainAnswer *answer = g_hash_table_lookup(page->answers, GSIZE_TO_POINTER(index));
    if (!answer || mux_device_model_describe_past_moment(page->model))
        return known;
    const bool is_current =
        known.mark == answer->known_then.mark && known.value == answer->known_then.value;
    return is_current ? answer->shown : known;
}

static void show_selected_cell(PlainPage *page)
{
    const size_t index = mux_hex_map_get_selected(page->map);
    const MuxMapCell cell = get_cell(page, index);
    g_autofree char *summary =
        cell.mark == MUX_MARK_UNKNOWN
            ? g_strdup(cell.is_refused ? "the chip refused the read" : "unknown")
            : g_strdup_printf("%s, decimal %u", mux_mark_get_name(cell.mark), cell.value);
    mux_register_editor_show(&page->editor, index, 0);
    gtk_label_set_label(GTK_LABEL(page->summary), summary);
}

static void stop_repeated_reads(const PlainPage *page)
{
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(page->repeat), FALSE);
}

static void update_page(GtkWidget *box)
{
    PlainPage *page = get_page(box);
    const bool is_present = !mux_device_model_describe_past_moment(page->model);
    if (!is_present)
        stop_repeated_reads(page);
    gtk_widget_set_sensitive(page->reading, is_present);
    mux_hex_map_update(page->map);
    show_selected_cell(page);
}

/* Stores the result of reading a range of registers. This page reads only the registers that the
 * user names, because a read may act as a write on a chip with no description. */
static void store_read_result(GObject *box, const MuxDump *dump, bool in_bursts)
{
    const PlainPage *page = get_page(GTK_WIDGET(box));
    for (size_t i = 0; i < dump->range.count; i++) {
        const size_t index = dump->range.first + i;
        const bool is_refused = dump->cells[i].mark != MUX_CELL_READ;
        const PlainAnswer answer = {
            .shown = { .value = dump->cells[i].value,
                       .mark = is_refused ? MUX_MARK_UNKNOWN : MUX_MARK_ASSUMED,
                       .is_refused = is_refused },
            .known_then = get_known_cell(page->model, index),
        };
        const bool is_confirmed = answer.known_then.mark == MUX_MARK_READ &&
                                  answer.known_then.value == answer.shown.value;
        if (is_refused || (in_bursts && !is_confirmed))
            g_hash_table_insert(page->answers, GSIZE_TO_POINTER(index),
                                g_memdup2(&answer, sizeof answer));
        else
            g_hash_table_remove(page->answers, GSIZE_TO_POINTER(index));
    }
    update_page(GTK_WIDGET(box));
}

/* Parses the range that the user typed: "FIRST-LAST", or one register. */
static bool parse_range(PlainPage *page, GError **error)
{
    const MuxChip *chip = mux_device_model_get_shown_device(page->model)->chip;
    g_auto(GStrv) ends = g_strsplit(gtk_editable_get_text(GTK_EDITABLE(page->range)), "-", 2);
    const int first = ends[0] ? mux_chip_parse_register(chip, g_strstrip(ends[0]), error) : -1;
    const int last =
        first >= 0 && ends[1] ? mux_chip_parse_register(chip, g_strstrip(ends[1]), error) : first;
    if (*error)
        return false;
    if (first < 0 || last < first)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the range of registers is empty, or its start is above its end\n"
                        "Type the first and the last register, as in 0x00-0x0f.");
    page->read.first = (size_t)first;
    page->read.count = (size_t)last - (size_t)first + 1;
    return true;
}

static bool read_range(PlainPage *page)
{
    g_autoptr(GError) error = NULL;
    if (!parse_range(page, &error)) {
        mux_device_model_show_input_error(page->model, error);
        return false;
    }
    const size_t selected = mux_hex_map_get_selected(page->map);
    if (selected < page->read.first || selected - page->read.first >= page->read.count)
        mux_hex_map_select(page->map, page->read.first);
    mux_hex_map_clear_changes(page->map);
    mux_device_model_request_register_read(page->model, &page->read);
    return true;
}

static void on_bursts_toggled(PlainPage *page, GtkCheckButton *check)
{
    page->read.in_bursts = gtk_check_button_get_active(check);
}

static void on_read_clicked(PlainPage *page)
{
    read_range(page);
}

static gboolean on_repeated_read_due(void *data)
{
    const PlainPage *page = data;
    MuxRangeRead read = page->read;
    read.is_repeat = true;
    /* Stop repeating the read if the chip does not answer, because the failures would fill the
     * log. */
    if (mux_device_model_get_problem(page->model))
        stop_repeated_reads(page);
    else
        mux_device_model_request_register_read(page->model, &read);
    return G_SOURCE_CONTINUE;
}

static void on_repeat_toggled(PlainPage *page, GtkToggleButton *button)
{
    g_clear_handle_id(&page->repeat_source, g_source_remove);
    if (!gtk_toggle_button_get_active(button))
        return;
    if (read_range(page))
        page->repeat_source = g_timeout_add(REPEAT_MS, on_repeated_read_due, page);
    else
        stop_repeated_reads(page);
}

static GtkWidget *new_reading_tools(PlainPage *page)
{
    GtkBox *tools = g_object_new(GTK_TYPE_BOX, "spacing", 8, NULL);
    page->range =
        g_object_new(GTK_TYPE_ENTRY, "name", "search", "text", "0x00-0xff", "placeholder-text",
                     "First-last", "width-chars", 13, "max-width-chars", 13, NULL);
    mux_widget_set_accessible_name(page->range, "Registers to read");
    GtkWidget *read = gtk_button_new_with_label("Read Range");
    page->repeat = gtk_toggle_button_new_with_label("Keep Reading");
    gtk_widget_set_tooltip_text(
        page->repeat,
        "Read the range again and again while this page is in view, and highlight what changes");
    g_signal_connect_swapped(page->range, "activate", G_CALLBACK(on_read_clicked), page);
    g_signal_connect_swapped(read, "clicked", G_CALLBACK(on_read_clicked), page);
    g_signal_connect_swapped(page->repeat, "toggled", G_CALLBACK(on_repeat_toggled), page);
    GtkWidget *bursts = gtk_check_button_new_with_label("In bursts");
    gtk_widget_set_tooltip_text(bursts,
                                "Read 16 registers at a time. This is faster, but the values are "
                                "right only if the chip increments the register number by itself");
    g_signal_connect_swapped(bursts, "toggled", G_CALLBACK(on_bursts_toggled), page);
    gtk_box_append(tools, bursts);
    gtk_box_append(tools, page->range);
    gtk_box_append(tools, read);
    gtk_box_append(tools, page->repeat);
    return GTK_WIDGET(tools);
}

/* Editing */
static void on_activated(const PlainPage *page)
{
    gtk_widget_grab_focus(page->editor.hex);
}

static GtkWidget *new_tools(PlainPage *page)
{
    GtkBox *tools = g_object_new(GTK_TYPE_BOX, "spacing", 8, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(tools), "register-tools");
    mux_register_editor_init(&page->editor, page->model);
    const int n_bits = mux_device_model_get_shown_device(page->model)->chip->registers[0].width;
    gtk_widget_set_size_request(page->editor.bits, n_bits * (n_bits > 8 ? 12 : 18), -1);
    gtk_widget_set_name(page->editor.hex, "bytes");
    page->summary = mux_label_new(NULL, "dim-label");
    g_object_set(page->summary, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    page->reading = new_reading_tools(page);
    GtkWidget *const parts[] = { page->editor.number, page->editor.hex, page->editor.bits,
                                 page->editor.mark,   page->summary,    page->reading };
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        gtk_box_append(tools, parts[i]);
    return GTK_WIDGET(tools);
}

GtkWidget *mux_plain_page_new(MuxDeviceModel *model, GMenuModel *device_menu)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    const MuxChip *chip = mux_device_model_get_shown_device(model)->chip;
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    PlainPage *page = g_new0(PlainPage, 1);
    page->model = model;
    page->answers = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    page->read = (MuxRangeRead){ .take_dump = store_read_result, .owner = G_OBJECT(box) };
    g_object_set_data_full(G_OBJECT(box), "page", page, free_page);
    const MuxMapSource source = { .name = "Register map",
                                  .n_cells = chip->n_registers,
                                  .digits = chip->registers[0].width / 4,
                                  .takes_typing = true,
                                  .get_cell = get_cell,
                                  .data = page };
    gtk_widget_add_css_class(GTK_WIDGET(box), "view");
    gtk_box_append(box, mux_heading_new(model, device_menu));
    gtk_box_append(box, new_tools(page));
    gtk_box_append(box, mux_hex_map_new(&source, &page->map));
    gtk_box_append(box, mux_hint_lines_new(model, "Select a register, then type hex and press "
                                                  "Enter, or click one of its bits. A read can "
                                                  "change a chip: it may clear flags."));
    g_signal_connect_swapped(page->map, "selected", G_CALLBACK(show_selected_cell), page);
    g_signal_connect_swapped(page->map, "activated", G_CALLBACK(on_activated), page);
    g_signal_connect_swapped(page->map, "typed", G_CALLBACK(mux_register_editor_request_hex),
                             &page->editor);
    g_signal_connect_swapped(box, "unmap", G_CALLBACK(stop_repeated_reads), page);
    mux_widget_update_on_signal_while_shown(box, model, "changed", G_CALLBACK(update_page));
    return GTK_WIDGET(box);
}
