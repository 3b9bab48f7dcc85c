#include "log/log-bits.h"

#include "log/bits.h"

#define MAX_BYTES 32

struct _MuxLogBits { /* NOLINT(bugprone-reserved-identifier) */
    AdwBin parent;
};

G_DEFINE_FINAL_TYPE(MuxLogBits, mux_log_bits, ADW_TYPE_BIN)

static void mux_log_bits_class_init(MuxLogBitsClass *klass)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "logbits");
}

static void mux_log_bits_init(MuxLogBits *bits)
{
}

static void add_cell(GtkGrid *grid, int column, int line, const char *text, const char *style)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0F, "yalign", 0.0F, NULL);
    /* Wrapped, since an ellipsis would hide the value, or that it is a guess. */
    if (column)
        g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, NULL);
    else
        gtk_widget_add_css_class(label, "monospace");
    if (style)
        gtk_widget_add_css_class(label, style);
    gtk_grid_attach(grid, label, column, line, 1, 1);
}

/* "···· ·101": the bits from `high` to `low`, each in its place. */
static char *show_bits(uint8_t byte, int high, int low)
{
    GString *text = g_string_new(NULL);
    for (int bit = 7; bit >= 0; bit--) {
        g_string_append(text, bit > high || bit < low ? "·" : byte >> bit & 1 ? "1" : "0");
        g_string_append(text, bit == 4 ? " " : "");
    }
    return g_string_free(text, FALSE);
}

static char *describe_run(const MuxBitRun *run)
{
    const MuxField *field = run->field;
    const char *value = run->value        ? run->value->label
                        : run->prohibited ? "PROHIBITED"
                                          : "not known";
    if (field->certainty == MUX_CERTAINTY_DOCUMENTED)
        return g_strdup_printf("%s: %s", field->label, value);
    return g_strdup_printf("%s: %s (%s)", field->label, value,
                           mux_certainty_name(field->certainty));
}

static void add_run(GtkGrid *grid, int line, const MuxByteBits *byte, const MuxBitRun *run)
{
    const char *style = run->prohibited ? "prohibited"
                        : run->changed  ? "changed"
                        : run->field    ? NULL
                                        : "dim-label";
    g_autofree char *bits = show_bits(byte->byte, run->high, run->low);
    g_autofree char *words = run->field ? describe_run(run) : g_strdup("Not described");
    add_cell(grid, 0, line, bits, style);
    add_cell(grid, 1, line, words, style);
}

static int add_byte(GtkGrid *grid, int line, const MuxByteBits *byte)
{
    g_autofree char *bits = show_bits(byte->byte, 7, 0);
    g_autofree char *heading =
        g_strdup_printf("%02x  %s%s", byte->byte, byte->name,
                        byte->certain ? (byte->read ? ", read" : "") : ", unconfirmed");
    const char *style = byte->n_runs ? (line ? "next-byte" : "byte") : NULL;
    add_cell(grid, 0, line, bits, style);
    add_cell(grid, 1, line++, heading, style);
    for (size_t i = 0; i < byte->n_runs; i++)
        add_run(grid, line++, byte, &byte->runs[i]);
    return line;
}

void mux_log_bits_show(MuxLogBits *bits, const MuxEntry *entry)
{
    adw_bin_set_child(ADW_BIN(bits), NULL);
    if (!entry || !entry->txn)
        return;
    g_autoptr(GArray) bytes = mux_bits_split(entry, MAX_BYTES + 1);
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 10, NULL);
    int line = 0;
    for (guint i = 0; i < MIN(bytes->len, MAX_BYTES); i++)
        line = add_byte(grid, line, &g_array_index(bytes, MuxByteBits, i));
    if (bytes->len > MAX_BYTES)
        add_cell(grid, 1, line, "The rest are in the waveform, and in a copy", "dim-label");
    else if (!bytes->len)
        add_cell(grid, 1, line, "No data bytes", "dim-label");
    adw_bin_set_child(ADW_BIN(bits), GTK_WIDGET(grid));
}
