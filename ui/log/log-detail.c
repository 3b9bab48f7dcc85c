#include "log/log-detail.h"

#include "common/widgets.h"
#include "log/bits.h"
#include "log/format.h"
#include "log/log-text.h"
#include "log/summary.h"

#define MAX_REGISTERS 24
/* The limit on a note's length. A file's note can be very long, and wrapping it would freeze the
 * window. */
#define MAX_CHARS 1000
#define DUMP_COLUMNS 8
#define MAX_DUMPED 2048

typedef struct {
    GtkGrid *grid;
    int line;
} Table;

static Table add_table(GtkBox *box)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 10, "row-spacing", 1, NULL);
    gtk_box_append(box, GTK_WIDGET(grid));
    return (Table){ .grid = grid };
}

/* Adds a line to the table. A long text is wrapped and not cut, because its end may have a value,
 * or say that the value is a guess. */
static void add_line(Table *table, const char *key, const char *key_classes, const char *text,
                     const char *classes)
{
    g_autofree char *shown = mux_log_shorten(text, MAX_CHARS);
    GtkWidget *label = mux_label_new(key, key_classes), *value = mux_paragraph_new(shown, classes);
    gtk_widget_set_valign(label, GTK_ALIGN_START);
    gtk_widget_set_hexpand(value, TRUE);
    gtk_grid_attach(table->grid, label, 0, table->line, 1, 1);
    gtk_grid_attach(table->grid, value, 1, table->line++, 1, 1);
}

/* Adds `text` as a line of the table, unless it is empty. It then clears `text`, for reuse. */
static void add_line_unless_empty(Table *table, const char *name, GString *text)
{
    if (text->len)
        add_line(table, name, "dim-label", text->str, NULL);
    g_string_truncate(text, 0);
}

static GString *append_separator(GString *text)
{
    return g_string_append(text, text->len ? ", " : "");
}

static void append_what_is_unknown_of_txn(const MuxTxn *txn, GString *out)
{
    bool has_unknown_ack = false;
    for (const MuxMessage *message = txn->messages; message < txn->messages + txn->n_messages;
         message++)
        has_unknown_ack |= (!message->headless && message->address_ack == MUX_ACK_UNKNOWN) ||
                           memchr(message->acks, MUX_ACK_UNKNOWN, message->length);
    if (txn->time_unknown)
        g_string_append(out, "its time");
    if (has_unknown_ack)
        g_string_append(append_separator(out), "the acknowledges marked ?");
    if (txn->stop_unknown)
        g_string_append(append_separator(out), "whether a STOP ended it");
}

static void add_device_detail_lines(Table *table, const MuxEntry *entry)
{
    const MuxTxn *txn = entry->txn;
    g_autoptr(GString) text = g_string_new(NULL);
    if (entry->chip && entry->device)
        g_string_append(text, entry->device);
    if (entry->chip)
        g_string_append(append_separator(text), entry->chip->name);
    add_line_unless_empty(table, "Device", text);
    if (txn && txn->n_messages && !txn->messages[0].headless) {
        const MuxPath path = { .via = entry->via, .address = txn->messages[0].address };
        g_autofree char *address = mux_path_format(&path);
        g_string_printf(text, "%s (8-bit form 0x%02x)", address, path.address << 1);
    }
    add_line_unless_empty(table, "Address", text);
}

static void add_pin_detail_lines(Table *table, const MuxPinState *pin)
{
    g_autoptr(GString) text = g_string_new(pin->place);
    add_line_unless_empty(table, "Pin", g_string_append(text, pin->is_input ? ", an input" : ""));
    g_string_append(text,
                    pin->level == MUX_PIN_UNSET ? "not driven" : mux_format_pin_level(pin->level));
    if (pin->level == MUX_PIN_LOW || pin->level == MUX_PIN_HIGH)
        g_string_append(append_separator(text), mux_source_name(pin->source));
    add_line_unless_empty(table, "Level", text);
}

static void add_entry_details_table(GtkBox *box, MuxLog *log, const MuxEntry *entry)
{
    static const char *const kinds[MUX_ENTRY_PIN + 1] = { [MUX_ENTRY_POLL] = "polling",
                                                          [MUX_ENTRY_RAW] = "sent raw",
                                                          [MUX_ENTRY_SCAN] = "a scan",
                                                          [MUX_ENTRY_HEARD] =
                                                              "another controller" };
    Table table = add_table(box);
    g_autoptr(GString) text = g_string_new(NULL);
    const MuxTxn *txn = entry->txn;
    if (mux_log_has_times(log))
        mux_format_time(entry->time_ns, text);
    if (txn && txn->duration_ns) {
        const size_t sign = g_string_append(append_separator(text), "for ")->len;
        mux_format_gap(txn->duration_ns, text);
        g_string_erase(text, (gssize)sign, 1);
    }
    add_line_unless_empty(&table, "Time", text);
    /* This is for a row with one chip. If a row addressed several chips, each is named later, in a
     * heading above its fields. */
    if (!entry->others)
        add_device_detail_lines(&table, entry);
    if (entry->pin.place)
        add_pin_detail_lines(&table, &entry->pin);
    if (entry->author && entry->kind != MUX_ENTRY_HEARD)
        g_string_append(text, entry->author);
    if (kinds[entry->kind])
        g_string_append(append_separator(text), kinds[entry->kind]);
    add_line_unless_empty(&table, "By", text);
    add_line_unless_empty(&table, "Clock",
                          g_string_assign(text, txn && txn->stretched ? "stretched" : ""));
    if (txn)
        append_what_is_unknown_of_txn(txn, text);
    add_line_unless_empty(&table, "Not known", text);
}

static void add_fields(GtkBox *box, const MuxEntry *entry)
{
    static const char *const classes[] = { [MUX_BITS_REGISTER] = "register",
                                           [MUX_BITS_FIELD] = "field",
                                           [MUX_BITS_CHANGED] = "changed",
                                           [MUX_BITS_PROHIBITED] = "error",
                                           [MUX_BITS_UNDESCRIBED] = "dim-label" };
    g_autoptr(GArray) lines = mux_bits_list_lines_for_entry(entry, MAX_REGISTERS + 1);
    if (!lines->len)
        return;
    Table table = add_table(box);
    for (guint i = 0, registers = 0; i < lines->len; i++) {
        const MuxBitsLine *line = &g_array_index(lines, MuxBitsLine, i);
        g_autofree char *bits_classes = g_strconcat("monospace ", classes[line->kind], NULL);
        if (line->kind == MUX_BITS_REGISTER && registers++ == MAX_REGISTERS) {
            add_line(&table, "…", "dim-label", "The other values are shown only in the hex dump",
                     "dim-label");
            break;
        }
        add_line(&table, line->bits, bits_classes, line->text, classes[line->kind]);
    }
}

static void dump_message(const MuxMessage *message, size_t limit, GString *out)
{
    g_string_append_printf(out, "%s<b>%s 0x%02x, ", out->len ? "\n\n" : "",
                           message->read ? "Read from" : "Written to", message->address);
    g_string_append(mux_log_append_count(out, message->length, "byte"), "</b>");
    for (size_t at = 0; at < MIN(message->length, limit); at += DUMP_COLUMNS) {
        char letters[DUMP_COLUMNS + 1] = "";
        g_string_append_printf(out, "\n<span alpha='55%%'>%04zx</span> ", at);
        for (size_t k = 0; k < DUMP_COLUMNS; k++) {
            if (at + k >= message->length) {
                g_string_append(out, "   ");
                continue;
            }
            const char byte = (char)message->data[at + k];
            g_string_append_printf(out, " %02x", message->data[at + k]);
            letters[k] = g_ascii_isprint(byte) ? byte : '.';
        }
        g_autofree char *escaped = g_markup_escape_text(letters, -1);
        g_string_append_printf(out, "  <span alpha='55%%'>%s</span>", escaped);
    }
    if (message->length > limit)
        g_string_append(out, "\n"
                             "… Copy the row to get all its bytes.");
}

static void add_dump(GtkBox *box, const MuxTxn *txn)
{
    size_t total = 0, left = MAX_DUMPED;
    for (size_t i = 0; i < txn->n_messages; i++)
        total += txn->messages[i].length;
    if (total < DUMP_COLUMNS)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < txn->n_messages; i++) {
        if (!left)
            break;
        dump_message(&txn->messages[i], left, text);
        left -= MIN(left, txn->messages[i].length + DUMP_COLUMNS);
    }
    GtkWidget *label = mux_label_new(NULL, "monospace");
    gtk_label_set_markup(GTK_LABEL(label), text->str);
    gtk_label_set_selectable(GTK_LABEL(label), TRUE);
    gtk_box_append(box, label);
}

static GtkWidget *new_buttons(void)
{
    static const char *const buttons[][2] = { { "Send Again", "log.send-again" },
                                              { "Copy", "log.copy" } };
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    for (size_t i = 0; i < G_N_ELEMENTS(buttons); i++)
        gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_BUTTON, "label", buttons[i][0],
                                                  "action-name", buttons[i][1], NULL));
    GtkWidget *close = mux_icon_button_new("window-close-symbolic", "Close the Details");
    g_object_set(close, "action-name", "log.unselect", "hexpand", TRUE, "halign", GTK_ALIGN_END,
                 NULL);
    gtk_box_append(GTK_BOX(box), close);
    return box;
}

GtkWidget *mux_log_detail_new(MuxLogModel *model, guint position)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model), NULL);
    MuxLog *log = mux_log_model_get_log(model);
    g_autoptr(GArray) rows = mux_log_model_list_rows(model, position, 1);
    g_auto(MuxLogSummary) summary =
        mux_log_summarize(log, rows, !mux_log_model_get_line(model, position).is_child);
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 10,
                               "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    mux_widget_set_accessible_name(GTK_WIDGET(box), "Details");
    gtk_box_append(box, new_buttons());
    g_autofree char *meaning = mux_log_shorten(summary.meaning, MAX_CHARS);
    if (*meaning)
        gtk_box_append(box, mux_paragraph_new(meaning, strlen(meaning) < 120 ? "heading" : NULL));

    MuxEntry entry = *mux_log_peek(log, summary.main_row);
    if (summary.n_main > 1)
        entry = (MuxEntry){ .kind = entry.kind, .time_ns = entry.time_ns, .author = entry.author };
    add_entry_details_table(box, log, &entry);
    for (size_t i = 0; i < mux_entry_count_chips(&entry); i++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(&entry, i);
        if (entry.others) {
            g_autofree char *name = mux_format_chip_at_path(&single);
            gtk_box_append(box, mux_paragraph_new(name, "heading"));
        }
        add_fields(box, &single);
    }
    if (entry.txn)
        add_dump(box, entry.txn);
    if (rows->len > 1) {
        g_autoptr(GString) text =
            g_string_new(summary.n_main > 1 ? "It has " : "This is one of the group's ");
        g_string_append(mux_log_append_count(text, rows->len, summary.row_noun), ".");
        gtk_box_append(box, mux_paragraph_new(text->str, "dim-label"));
    }
    return GTK_WIDGET(box);
}
